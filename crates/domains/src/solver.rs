//! The solver's working state: the propagators that must run, and what a propagator looks like on the heap.
//!
//! A propagator is the term `'$propagator'(Kind, Done, Queued, Shown, Argument, ...)`. `Done` is a variable that
//! is bound once the constraint must hold whatever happens. `Shown` is the goal that the program wrote, which
//! answers show. `Queued` is set only while the solver runs, so it is not trailed.

use std::collections::VecDeque;

use cil_terms::{Atom, Cell, Functor, Store, Tag};
use rustc_hash::FxHashMap;

use crate::int::{Int, ZERO};

/// The constraints have no solution, or else [`Agenda::finish`] gives the fault that stopped the work.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Failure;

pub type Fallible<T = ()> = Result<T, Failure>;

/// What is wrong with a goal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fault {
    Unbound,
    /// A term is not of the type with this name.
    Type(&'static str, Cell),
    /// A term is not of the form with this name.
    Form(&'static str, Cell),
    /// An integer is too large.
    Size,
    Memory,
}

/// The kinds of propagator. Each one's arguments are described where it runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Differ,
    Apart,
    Linear,
    Offset,
    Function,
    Member,
    // From here on they are costly, and run only when no other waits.
    Element,
    Tuples,
    Distinct,
    Cardinality,
    Circuit,
}

const KINDS: [Kind; 11] = {
    use Kind::*;
    [Differ, Apart, Linear, Offset, Function, Member, Element, Tuples, Distinct, Cardinality, Circuit]
};

/// The index on the heap of a propagator.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Propagator(pub usize);

const KIND: usize = 1;
const DONE: usize = 2;
const QUEUED: usize = 3;
const SHOWN: usize = 4;
const ARGUMENTS: usize = 5;
const NO: Cell = Cell::int(0);
const YES: Cell = Cell::int(1);

/// What lasts from the posting of a constraint until all its consequences are drawn.
#[derive(Default)]
pub struct Agenda {
    /// Lists of the propagators that waited for a variable to get its value. They are cheap, and run first.
    pub(crate) fixed: Vec<Cell>,
    /// The ordinary propagators, and the costly ones.
    queues: [VecDeque<Propagator>; 2],
    /// How often each variable's domain has shrunk and stayed infinite.
    pub(crate) infinite_changes: FxHashMap<Cell, usize>,
    /// How many more parts of goals may be read. A small term with shared parts can be a huge expression.
    pub(crate) parts_left: usize,
    fault: Option<Fault>,
}

impl Agenda {
    /// An agenda for work that may use about this many bytes.
    pub fn new(room: usize) -> Agenda {
        Agenda { parts_left: room / 256, ..Agenda::default() }
    }

    /// Ends the work, however it went, and gives its fault if it had one.
    pub fn finish(self, store: &mut Store) -> Option<Fault> {
        self.queues.iter().flatten().for_each(|waiting| store.assign_untrailed(waiting.0 + QUEUED, NO));
        self.fault
    }
}

/// Works on the variables of a store. The heap must not be collected or undone before [`Agenda::finish`].
pub struct Solver<'a> {
    pub store: &'a mut Store,
    pub(crate) agenda: &'a mut Agenda,
    /// The goal that new propagators stand for.
    pub(crate) shown: Cell,
}

impl<'a> Solver<'a> {
    pub fn new(store: &'a mut Store, agenda: &'a mut Agenda) -> Self {
        Solver { store, agenda, shown: Cell::NIL }
    }

    #[cold]
    pub(crate) fn fault(&mut self, fault: Fault) -> Failure {
        self.agenda.fault = Some(fault);
        Failure
    }

    /// Makes a propagator, which waits on no variable yet.
    pub(crate) fn propagator(&mut self, kind: Kind, arguments: &[Cell]) -> Propagator {
        let term = self.store.skeleton(Functor::new(Atom::PROPAGATOR, SHOWN + arguments.len()));
        let own = [(KIND, Cell::int(kind as i64)), (QUEUED, NO), (SHOWN, self.shown)];
        for (slot, value) in own.into_iter().chain((ARGUMENTS..).zip(arguments.iter().copied())) {
            self.store.assign_untrailed(term.index() + slot, value);
        }
        Propagator(term.index())
    }

    #[inline(always)]
    pub(crate) fn kind(&self, propagator: Propagator) -> Kind {
        KINDS[self.store.heap()[propagator.0 + KIND].index()]
    }

    pub(crate) fn goal_of(&self, propagator: Propagator) -> Cell {
        self.store.deref(self.store.heap()[propagator.0 + SHOWN])
    }

    pub(crate) fn argument_count(&self, propagator: Propagator) -> usize {
        Functor::from_cell(self.store.heap()[propagator.0]).arity() - SHOWN
    }

    /// A dereferenced argument, counted from zero.
    #[inline(always)]
    pub(crate) fn argument(&self, propagator: Propagator, at: usize) -> Cell {
        self.store.deref(self.store.heap()[propagator.0 + ARGUMENTS + at])
    }

    #[inline(always)]
    pub(crate) fn arguments<const N: usize>(&self, propagator: Propagator) -> [Cell; N] {
        let cells = &self.store.heap()[propagator.0 + ARGUMENTS..][..N];
        std::array::from_fn(|at| self.store.deref(cells[at]))
    }

    pub(crate) fn integer_argument(&self, propagator: Propagator, at: usize) -> Int {
        Int::read(self.store, self.argument(propagator, at)).unwrap_or(ZERO)
    }

    pub(crate) fn set_argument(&mut self, propagator: Propagator, at: usize, value: Cell) {
        self.store.assign(propagator.0 + ARGUMENTS + at, value);
    }

    /// Several terms as one argument.
    pub(crate) fn tuple(&mut self, items: &[Cell]) -> Cell {
        self.store.compound(Atom::CALL, items)
    }

    /// The items of a [`Solver::tuple`], not dereferenced.
    #[inline]
    pub(crate) fn cells(&self, tuple: Cell) -> &[Cell] {
        self.store.as_compound(tuple).map_or(&[], |tuple| self.store.args(tuple))
    }

    pub(crate) fn items(&self, tuple: Cell) -> Vec<Cell> {
        self.cells(tuple).iter().map(|&item| self.store.deref(item)).collect()
    }

    #[inline(always)]
    pub(crate) fn is_done(&self, propagator: Propagator) -> bool {
        !self.store.deref(self.store.heap()[propagator.0 + DONE]).is_var()
    }

    /// Ends a propagator, until backtracking.
    #[inline]
    pub(crate) fn retire(&mut self, propagator: Propagator) {
        let done = self.store.deref(self.store.heap()[propagator.0 + DONE]);
        if done.is_var() {
            self.store.bind(done, YES);
        }
    }

    /// The first of a list of propagators, and the rest.
    #[inline(always)]
    pub(crate) fn split(&self, list: Cell) -> Option<(Propagator, Cell)> {
        let heap = self.store.heap();
        list.is(Tag::List).then(|| (Propagator(heap[list.index()].index()), heap[list.index() + 1]))
    }

    /// The propagators of a list that are not done.
    pub(crate) fn waiting(&self, list: Cell) -> impl Iterator<Item = Propagator> {
        let all = std::iter::successors(self.split(list), |&(_, rest)| self.split(rest));
        all.map(|(first, _)| first).filter(|&propagator| !self.is_done(propagator))
    }

    #[inline(always)]
    pub(crate) fn schedule(&mut self, propagator: Propagator) {
        if self.store.heap()[propagator.0 + QUEUED] == NO && !self.is_done(propagator) {
            self.store.assign_untrailed(propagator.0 + QUEUED, YES);
            let is_costly = self.store.heap()[propagator.0 + KIND].index() >= Kind::Element as usize;
            self.agenda.queues[usize::from(is_costly)].push_back(propagator);
        }
    }

    #[inline]
    pub(crate) fn schedule_all(&mut self, mut list: Cell) {
        while let Some((propagator, rest)) = self.split(list) {
            self.schedule(propagator);
            list = rest;
        }
    }

    #[inline(always)]
    pub(crate) fn next_scheduled(&mut self) -> Option<Propagator> {
        let [ordinary, costly] = &mut self.agenda.queues;
        let next = ordinary.pop_front().or_else(|| costly.pop_front())?;
        self.store.assign_untrailed(next.0 + QUEUED, NO);
        Some(next)
    }
}
