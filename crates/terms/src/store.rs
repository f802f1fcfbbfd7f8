//! The store: the heap on which terms are built, and the trail that lets backtracking undo changes to them.
//!
//! New terms go on top of the heap. When an older cell changes, as when a variable is bound, the trail notes
//! its place and old value. Going back to a [`Mark`] restores those values and drops the newer terms.

use crate::atoms::Atoms;
use crate::copy::Interned;
use crate::cycles::{Assumptions, Visits};
use crate::records::{Labels, Shapes};
use crate::{Cell, Sorts, Tag};

/// A heap of terms with the tables that give them meaning. One thread owns it.
///
/// Other crates can read the heap and the trail, but change them only through the methods here. The engine's
/// machine, which works on them in line, is the exception: see [`Store::internals`].
#[derive(Clone)]
pub struct Store {
    pub(crate) heap: Vec<Cell>,
    pub(crate) trail: Vec<Change>,
    /// The heap's top, in bytes, at the newest point that can be gone back to. Changes below are trailed.
    pub(crate) boundary: u64,
    /// The first place on the trail that may hold an attributed variable whose goals have not run.
    pub(crate) woken_from: usize,
    pub sorts: Sorts,
    pub(crate) atoms: Atoms,
    pub(crate) shapes: Shapes,
    pub(crate) labels: Labels,
    pub(crate) interned: Interned,
    pub(crate) scratch: Scratch,
}

/// Room that walks reuse, so that they need not allocate. It is empty between them.
#[derive(Clone, Default)]
pub(crate) struct Scratch {
    pub pairs: Vec<(Cell, Cell)>,
    pub cells: Vec<Cell>,
    /// The cells that a walk has overwritten to remember them.
    pub overwritten: Vec<Change>,
    pub assumptions: Assumptions,
    pub visits: Visits,
    /// Whether a unification is only being tried, so that watchers need not hear of it.
    pub is_trial: bool,
}

/// An entry of the trail: a place on the heap, and what it held.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct Change {
    /// A pointer tagged [`Tag::Var`].
    pub place: Cell,
    pub old: Cell,
}

/// A state to go back to. Marks nest: end the newest first, by [`Store::undo`] or [`Store::commit`].
#[derive(Debug)]
#[must_use]
pub struct Mark {
    heap: usize,
    trail: usize,
    boundary: u64,
}

impl Mark {
    /// The length of the trail when the mark was made.
    pub fn trail(&self) -> usize {
        self.trail
    }
}

impl Default for Store {
    fn default() -> Store {
        Store::new()
    }
}

impl Store {
    pub fn new() -> Store {
        Store {
            heap: Vec::new(),
            trail: Vec::new(),
            boundary: 0,
            sorts: Sorts::default(),
            woken_from: usize::MAX,
            atoms: Atoms::new(),
            shapes: Shapes::new(),
            labels: Labels::default(),
            interned: Interned::default(),
            scratch: Scratch::default(),
        }
    }

    /// Every cell of the heap, from the oldest.
    #[inline(always)]
    pub fn heap(&self) -> &[Cell] {
        &self.heap
    }

    /// The changes that backtracking can undo, from the oldest.
    #[inline(always)]
    pub fn trail(&self) -> &[Change] {
        &self.trail
    }

    /// Makes room for this many more cells, unless the operating system refuses.
    pub fn try_reserve(&mut self, cells: usize) -> bool {
        self.heap.try_reserve(cells).is_ok()
    }

    /// A new unbound variable.
    #[inline]
    pub fn var(&mut self) -> Cell {
        let var = Cell::pointer(Tag::Var, self.heap.len());
        self.heap.push(var);
        var
    }

    /// Follows bound variables to an unbound one or to a value.
    #[inline(always)]
    pub fn deref(&self, mut cell: Cell) -> Cell {
        while cell.is_var() {
            let value = self.heap[cell.index()];
            if value == cell {
                break;
            }
            cell = value;
        }
        cell
    }

    /// Follows bound variables and merged records: two terms are one if their results are `==`.
    #[inline(always)]
    pub fn resolve(&self, cell: Cell) -> Cell {
        let cell = self.deref(cell);
        if cell.is(Tag::Record) { self.representative(cell) } else { cell }
    }

    /// Binds a dereferenced variable.
    #[inline(always)]
    pub fn bind(&mut self, var: Cell, value: Cell) {
        if var.is(Tag::Attributed) {
            self.bind_attributed(var, value);
        } else {
            self.heap[var.index()] = value;
            if var.bits() < self.boundary {
                self.trail.push(Change { place: var, old: var });
            }
        }
    }

    /// Overwrites a cell of the heap, until backtracking undoes it.
    #[inline(always)]
    pub fn assign(&mut self, index: usize, value: Cell) {
        let place = Cell::pointer(Tag::Var, index);
        let old = std::mem::replace(&mut self.heap[index], value);
        if place.bits() < self.boundary {
            self.trail.push(Change { place, old });
        }
    }

    /// Overwrites an argument of a term without trailing it: to fill in a new term, or to make a change that
    /// outlasts backtracking. The value must then live as long as the term does.
    #[inline(always)]
    pub fn assign_untrailed(&mut self, index: usize, value: Cell) {
        self.heap[index] = value;
    }

    #[inline]
    pub fn mark(&mut self) -> Mark {
        let mark = Mark { heap: self.heap.len(), trail: self.trail.len(), boundary: self.boundary };
        self.boundary = Cell::pointer(Tag::Var, mark.heap).bits();
        mark
    }

    /// Undoes every change since the mark and drops every term made since, and keeps the mark.
    #[inline]
    pub fn rewind(&mut self, mark: &Mark) {
        self.undo_trail(mark.trail);
        self.heap.truncate(mark.heap);
    }

    /// Goes back to the mark, and ends it.
    #[inline]
    pub fn undo(&mut self, mark: Mark) {
        self.rewind(&mark);
        self.boundary = mark.boundary;
    }

    /// Ends the mark, and keeps what was done since.
    #[inline]
    pub fn commit(&mut self, mark: Mark) {
        self.boundary = mark.boundary;
    }

    /// Undoes changes until the trail has this length.
    #[inline]
    pub(crate) fn undo_trail(&mut self, length: usize) {
        for change in self.trail[length..].iter().rev() {
            self.heap[change.place.index()] = change.old;
        }
        self.trail.truncate(length);
    }

    /// Drops, of the changes since the trail had this length, those to a place that an earlier one restores.
    /// There must be no choice point or mark among them.
    pub fn squeeze_trail(&mut self, length: usize) {
        let (mut seen, changes) = (rustc_hash::FxHashSet::default(), self.trail.split_off(length));
        self.trail.extend(changes.into_iter().filter(|change| seen.insert(change.place)));
        if self.may_have_woken() {
            self.woken_from = self.woken_from.min(length);
        }
    }

    /// Overwrites a cell for the length of one walk, which ends with [`Store::restore_overwritten`].
    #[inline]
    pub(crate) fn overwrite(&mut self, index: usize, value: Cell) {
        let old = std::mem::replace(&mut self.heap[index], value);
        self.scratch.overwritten.push(Change { place: Cell::pointer(Tag::Var, index), old });
    }

    #[inline]
    pub(crate) fn restore_overwritten(&mut self) {
        for change in self.scratch.overwritten.drain(..) {
            self.heap[change.place.index()] = change.old;
        }
    }
}
