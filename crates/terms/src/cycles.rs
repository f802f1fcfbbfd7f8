//! Bookkeeping that lets a walk over terms end on a cycle, as in `X = f(X)`, and enter a shared part only
//! once.
//!
//! Most terms are small trees, so a walk starts without any bookkeeping and takes it up once it has run for
//! long.

use rustc_hash::FxHashMap;

use crate::Cell;

/// The pairs of nodes that a walk over two terms has taken to be equal.
///
/// After Adams and Dybvig, "Efficient nondestructive equality checking for trees and graphs" (ICFP 2008):
/// many unchecked steps take turns with a few that go through a union-find, and a check that finds its pair
/// prolongs the checking. So a walk takes at most a constant times the steps that full checking would.
#[derive(Clone, Default)]
pub(crate) struct Assumptions {
    parents: FxHashMap<Cell, Cell>,
}

/// The steps that are left before checking starts; below zero, the checks made in a row.
pub(crate) struct Countdown(i32);

impl Countdown {
    const UNCHECKED: i32 = 512;
    const CHECKED: i32 = 16;

    #[inline(always)]
    pub fn new() -> Countdown {
        Countdown(Countdown::UNCHECKED)
    }
}

impl Assumptions {
    /// Whether the pair is known to be equal already, so that the walk can skip it.
    #[inline(always)]
    pub fn covers(&mut self, countdown: &mut Countdown, a: Cell, b: Cell) -> bool {
        countdown.0 -= 1;
        if countdown.0 >= 0 {
            return false;
        }
        let known = !self.join(a, b);
        if known {
            countdown.0 = 0;
        } else if countdown.0 < -Countdown::CHECKED {
            *countdown = Countdown::new();
        }
        known
    }

    /// Takes two nodes to be equal, and tells whether that is new.
    #[cold]
    pub fn join(&mut self, a: Cell, b: Cell) -> bool {
        let (a, b) = (self.root(a), self.root(b));
        a != b && self.parents.insert(a, b).is_none()
    }

    fn root(&mut self, mut node: Cell) -> Cell {
        while let Some(&parent) = self.parents.get(&node) {
            let Some(&grandparent) = self.parents.get(&parent) else { return parent };
            self.parents.insert(node, grandparent);
            node = grandparent;
        }
        node
    }

    #[inline(always)]
    pub fn clear(&mut self) {
        if !self.parents.is_empty() {
            *self = Assumptions::default();
        }
    }
}

/// A note beside each cell of the heap, which is zero unless the current walk has set it.
#[derive(Default)]
pub(crate) struct Visits {
    notes: Vec<u32>,
    noted: Vec<u32>,
}

impl Clone for Visits {
    fn clone(&self) -> Visits {
        Visits::default()
    }
}

impl Visits {
    /// Makes room for a heap of this size. Pages that no walk touches cost nothing.
    pub fn prepare(&mut self, cells: usize) {
        if self.notes.len() < cells {
            self.notes = vec![0; cells * 2];
        }
    }

    #[inline]
    pub fn get(&self, node: Cell) -> u32 {
        self.notes[node.index()]
    }

    #[inline]
    pub fn set(&mut self, node: Cell, note: u32) {
        if std::mem::replace(&mut self.notes[node.index()], note) == 0 {
            self.noted.push(node.index() as u32);
        }
    }

    pub fn clear(&mut self) {
        for index in self.noted.drain(..) {
            self.notes[index as usize] = 0;
        }
    }
}
