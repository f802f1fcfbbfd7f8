//! How a built-in keeps to the limits on time and memory.
//!
//! The machine looks at the limits only between calls. That is enough for a built-in whose work and whose allocations
//! are in proportion to terms that the program already holds. Any other must draw on the budget itself:
//!
//! - [`Call::tick`] in a loop that can run longer than that;
//! - [`Call::reserve`] or [`Call::check_room`] before it builds what can be larger, as the list of an atom's characters is;
//! - [`Call::keep`] for what it stores outside the heap.

use cil_terms::Atom;

use super::Call;
use crate::{Engine, Error, Limits, Result};

/// Work on this many bytes is always allowed, so that a program that has run out of memory can still say so.
const SMALL: usize = 1 << 16;

/// About what a name takes in the tables that hold it, beside its text.
const NAME_BYTES: usize = 192;

impl Call {
    pub fn limits(&self) -> &Limits {
        &self.0.limits
    }

    /// Stops the built-in if the run has been interrupted or its time is up. It is cheap enough for every round.
    #[inline]
    pub fn tick(&mut self) -> Result<()> {
        self.0.tick()
    }

    /// As [`Call::tick`], but always looks at the clock.
    pub fn check_time(&self) -> Result<()> {
        self.0.limits.check()
    }

    pub fn memory_used(&self) -> usize {
        self.0.memory_used()
    }

    /// How many bytes the program may still use.
    pub fn room(&self) -> usize {
        self.0.room()
    }

    /// Refuses work that needs this many bytes for a while, if memory would not hold them.
    #[inline]
    pub fn check_room(&mut self, bytes: usize) -> Result<()> {
        self.0.check_room_for_work(bytes)
    }

    /// For each step of a walk over two terms that has noted this many pairs of their parts. With cycles or sharing
    /// the pairs can be as many as the product of the two sizes.
    #[inline]
    pub(crate) fn check_pairs(&mut self, noted: usize) -> Result<()> {
        if noted.is_multiple_of(1024) { self.check_room(40 * noted) } else { Ok(()) }
    }

    pub fn out_of_memory(&self) -> Error {
        self.0.limits.out_of_memory()
    }

    /// Refuses to build a term of this many cells if memory would not hold it.
    #[inline]
    pub fn reserve(&mut self, cells: usize) -> Result<()> {
        self.check_room(cells.saturating_mul(8))?;
        if cells > SMALL / 8 { self.0.reserve(cells) } else { Ok(()) }
    }

    /// Counts bytes that are about to be stored outside the heap, or refuses them.
    pub fn keep(&mut self, bytes: usize) -> Result<()> {
        self.0.keep(bytes)
    }

    /// Keeps an atom for good, as a name in one of a module's tables, and counts it the first time.
    pub(crate) fn keep_name(&mut self, module: Atom, name: Atom) -> Result<()> {
        if !self.0.kept_names.contains(&(module, name)) {
            self.keep(NAME_BYTES + 2 * self.0.store.name(name).len())?;
            self.0.store.pin(name);
            self.0.kept_names.insert((module, name));
        }
        Ok(())
    }

    /// Takes back what [`Call::keep`] has counted.
    #[inline]
    pub fn refund(&mut self, bytes: usize) {
        self.0.refund(bytes);
    }

    pub(crate) fn inferences(&self) -> u64 {
        self.0.inferences()
    }

    pub(crate) fn request_collection(&mut self) {
        self.0.request_collection();
    }

    pub(crate) fn check_room_for_sorts(&self) -> Result<()> {
        self.0.check_room_for_sorts()
    }
}

/// The loader draws on the budget in the same ways.
impl Engine {
    pub(crate) fn room(&self) -> usize {
        self.limits.usable_memory().saturating_sub(self.memory_used()).max(SMALL)
    }

    #[inline]
    pub(crate) fn check_room_for_work(&mut self, bytes: usize) -> Result<()> {
        if bytes <= SMALL {
            return Ok(());
        }
        // The machine pauses after large work, to collect its garbage before more is made.
        self.machine.raise_alarm();
        if bytes <= self.room() { self.limits.check() } else { Err(self.limits.out_of_memory()) }
    }

    pub(crate) fn keep(&mut self, bytes: usize) -> Result<()> {
        self.check_room_for_work(bytes)?;
        self.charge(bytes).inspect_err(|_| self.refund(bytes))
    }
}
