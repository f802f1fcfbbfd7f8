//! The limits on time and memory that a caller sets, and the [`Budget`] with which work keeps to them.
//!
//! Work reports to its budget as it goes, and stops with [`Exceeded`] when the budget says so. Reporting is cheap, since
//! the clock is read only now and then.

use std::fmt;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use cil_host::clock::{self, Instant};
use cil_render::Place;

/// The clock and the cancellation flag are looked at once in this many units of work.
const WORK_BETWEEN_CHECKS: isize = 4096;

/// Bounds on the work for one sentence, or for one answer of a program.
#[derive(Clone, Debug)]
pub struct Limits {
    /// Time on the clock.
    pub time: Option<Duration>,
    /// The number of edges, each a way to build a constituent or a part of one.
    pub edges: usize,
    /// Bytes for the chart and its features, or for all of a program.
    pub memory: usize,
    /// Work stops soon after this is set.
    pub cancel: Option<Arc<AtomicBool>>,
    /// Called often, on the thread that works, just before `cancel` is read.
    pub poll: Option<Poll>,
}

/// A function for [`Limits::poll`].
#[derive(Clone)]
pub struct Poll(pub Arc<dyn Fn() + Send + Sync>);

impl fmt::Debug for Poll {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Poll")
    }
}

impl Default for Limits {
    fn default() -> Self {
        Self { time: None, edges: 20_000_000, memory: 1 << 30, cancel: None, poll: None }
    }
}

impl Limits {
    /// Limits that are never reached.
    pub(crate) const NONE: Self =
        Self { time: None, edges: usize::MAX, memory: usize::MAX, cancel: None, poll: None };
}

/// The limit that stopped the work.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Exceeded {
    /// [`Limits::time`].
    #[error("the time limit of {0:?} ran out")]
    Time(Duration),
    /// [`Limits::edges`].
    #[error("the chart needs more than {0} edges")]
    Edges(usize),
    /// [`Limits::memory`].
    #[error("the chart needs more than {} MB", .0.div_ceil(1 << 20))]
    Memory(usize),
    /// [`Limits::memory`], for the pictures of parses that are gathered into one document.
    #[error("the pictures need more than {} MB", .0.div_ceil(1 << 20))]
    Pictures(usize),
    /// [`Limits::cancel`] was set.
    #[error("cancelled")]
    Cancelled,
    /// Rules apply to their own results, over the same words, and give new features each time.
    #[error("features grow without end in the rule {rule} ({}:{})", .place.file, .place.line)]
    Growth { rule: String, place: Place },
    /// A formula, tuple or set cannot be computed within the fixed limits on its size and steps.
    #[error("a formula has no normal form, or a value is too large, in the rule {rule} ({}:{})", .place.file, .place.line)]
    Formula { rule: String, place: Place },
    /// A goal of a grammar rule has raised an error, or the rules' tables have outgrown the memory.
    #[error("{0}")]
    Goal(String),
}

/// The account of one piece of work against its [`Limits`].
pub struct Budget {
    limits: Limits,
    deadline: Option<Instant>,
    edges: usize,
    memory: usize,
    /// The memory limit, or less for work that may be given up.
    most_memory: usize,
    until_check: isize,
}

impl Budget {
    /// What an edge takes, with its share of the nodes and tables.
    const EDGE_BYTES: usize = 32;

    pub fn new(limits: &Limits) -> Self {
        let deadline = limits.time.and_then(|time| clock::now().checked_add(time));
        Self {
            limits: limits.clone(),
            deadline,
            edges: 0,
            memory: 0,
            most_memory: limits.memory,
            until_check: 0,
        }
    }

    /// The limits that the work began with.
    pub fn limits(&self) -> &Limits {
        &self.limits
    }

    /// When the time runs out.
    pub fn deadline(&self) -> Option<Instant> {
        self.deadline
    }

    /// How many more edges there may be, for a parser that counts its own and reports them to [`Self::edges`].
    pub fn edges_left(&self) -> usize {
        let room = self.most_memory.saturating_sub(self.bytes()) / Self::EDGE_BYTES;
        let is_whole = self.most_memory == self.limits.memory;
        self.limits.edges.saturating_sub(self.edges).min(if is_whole { usize::MAX } else { room })
    }

    /// Accounts for edges that were made elsewhere.
    pub fn edges(&mut self, count: usize) -> Result<(), Exceeded> {
        self.edges += count;
        self.check()
    }

    /// Does work whose memory is free again afterwards.
    pub fn briefly<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let before = (self.edges, self.memory);
        let outcome = work(self);
        (self.edges, self.memory) = before;
        outcome
    }

    /// Accounts for work that keeps nothing. A unit is some tens of nanoseconds.
    #[inline]
    pub fn work(&mut self, units: usize) -> Result<(), Exceeded> {
        self.until_check -= units as isize;
        if self.until_check < 0 { self.check() } else { Ok(()) }
    }

    #[inline]
    pub fn edge(&mut self) -> Result<(), Exceeded> {
        self.edges += 1;
        if self.edges > self.limits.edges { self.check() } else { self.work(1) }
    }

    pub fn allocate(&mut self, bytes: usize) -> Result<(), Exceeded> {
        self.memory = self.memory.saturating_add(bytes);
        self.work(1 + bytes / 64)
    }

    pub fn bytes(&self) -> usize {
        self.memory.saturating_add(self.edges * Self::EDGE_BYTES)
    }

    /// Does work in less memory, counted afresh, and gives nothing if that or its edges run out.
    pub fn within<T>(
        &mut self,
        memory: usize,
        work: impl FnOnce(&mut Self) -> Result<T, Exceeded>,
    ) -> Result<Option<T>, Exceeded> {
        let (limits, most_memory) = (self.limits.clone(), memory.min(self.most_memory));
        match work(&mut Self {
            limits,
            deadline: self.deadline,
            edges: 0,
            memory: 0,
            most_memory,
            until_check: 0,
        }) {
            Err(Exceeded::Memory(_) | Exceeded::Edges(_)) => Ok(None),
            outcome => outcome.map(Some),
        }
    }

    /// The same, and gives nothing also if the work runs away, as it may where features are left open.
    pub fn search<T>(
        &mut self,
        memory: usize,
        work: impl FnOnce(&mut Self) -> Result<T, Exceeded>,
    ) -> Result<Option<T>, Exceeded> {
        match self.within(memory, work) {
            Err(Exceeded::Growth { .. } | Exceeded::Formula { .. }) => Ok(None),
            outcome => outcome,
        }
    }

    /// Forgets the edges and the memory of earlier charts. The time runs on.
    pub fn begin_chart(&mut self) {
        (self.edges, self.memory) = (0, 0);
    }

    #[cold]
    fn check(&mut self) -> Result<(), Exceeded> {
        self.until_check = WORK_BETWEEN_CHECKS;
        let Limits { time, edges, memory, cancel, poll } = &self.limits;
        poll.iter().for_each(|Poll(poll)| poll());
        if self.edges > *edges {
            Err(Exceeded::Edges(*edges))
        } else if self.bytes() > self.most_memory {
            Err(Exceeded::Memory(*memory))
        } else if cancel.as_ref().is_some_and(|flag| flag.load(Ordering::Relaxed)) {
            Err(Exceeded::Cancelled)
        } else if self.deadline.is_some_and(|deadline| clock::now() >= deadline) {
            Err(Exceeded::Time(time.unwrap_or_default()))
        } else {
            Ok(())
        }
    }
}
