//! Unification, without an occurs check. Records merge: see `records::merge`.

use crate::cycles::Countdown;
use crate::{Cell, Functor, Store, Tag};

/// What unifying two terms comes to without looking inside them.
pub(crate) enum Surface {
    Unified,
    Clash,
    /// Two different nodes with the same tag.
    Inside(Cell, Cell),
}

impl Store {
    /// Makes two terms one. After a failure some changes remain, until they are undone.
    #[inline]
    pub fn unify(&mut self, a: Cell, b: Cell) -> bool {
        match self.unify_surface(a, b) {
            Surface::Unified => true,
            Surface::Clash => false,
            Surface::Inside(a, b) => self.unify_inside(a, b),
        }
    }

    /// Whether two terms would unify. Nothing changes, and no waiting goal is asked.
    pub fn unifiable(&mut self, a: Cell, b: Cell) -> bool {
        let (mark, woken_from) = (self.mark(), self.woken_from);
        let unified = self.unify(a, b);
        self.undo(mark);
        self.woken_from = woken_from;
        unified
    }

    #[inline(always)]
    pub(crate) fn unify_surface(&mut self, a: Cell, b: Cell) -> Surface {
        let (a, b) = (self.deref(a), self.deref(b));
        if a == b {
            return Surface::Unified;
        }
        match (a.is_var(), b.is_var()) {
            (false, false) if a.tag() == b.tag() && a.is_pointer() => return Surface::Inside(a, b),
            (false, false) => return Surface::Clash,
            // A plain variable gives way to an attributed one, and otherwise the younger to the older.
            (true, true) if if a.tag() == b.tag() { a < b } else { b.is(Tag::Var) } => self.bind(b, a),
            (true, _) => self.bind(a, b),
            (false, true) => self.bind(b, a),
        }
        Surface::Unified
    }

    fn unify_inside(&mut self, mut a: Cell, mut b: Cell) -> bool {
        let mut countdown = Countdown::new();
        let unified = 'pairs: loop {
            let mut next = match a.tag() {
                Tag::Record if self.merge(a, b) => Surface::Unified,
                Tag::Record => Surface::Clash,
                Tag::Boxed if self.boxed(a) == self.boxed(b) => Surface::Unified,
                Tag::Boxed => Surface::Clash,
                _ if self.scratch.assumptions.covers(&mut countdown, a, b) => Surface::Unified,
                Tag::List => self.unify_arguments(a.index(), b.index(), 2),
                _ => match (self.heap[a.index()], self.heap[b.index()]) {
                    (f, g) if f != g => Surface::Clash,
                    (f, _) => {
                        self.unify_arguments(a.index() + 1, b.index() + 1, Functor::from_cell(f).arity())
                    }
                },
            };
            (a, b) = loop {
                match next {
                    Surface::Inside(a, b) => break (a, b),
                    Surface::Clash => break 'pairs false,
                    Surface::Unified => match self.scratch.pairs.pop() {
                        Some((a, b)) => next = self.unify_surface(a, b),
                        None => break 'pairs true,
                    },
                }
            };
        };
        self.scratch.pairs.clear();
        self.scratch.assumptions.clear();
        unified
    }

    /// Unifies arguments from the left up to the first pair that must be entered, and puts off the rest.
    #[inline(always)]
    fn unify_arguments(&mut self, a: usize, b: usize, count: usize) -> Surface {
        for position in 0..count {
            match self.unify_surface(self.heap[a + position], self.heap[b + position]) {
                Surface::Unified => {}
                Surface::Clash => return Surface::Clash,
                inside => {
                    for later in (position + 1..count).rev() {
                        self.scratch.pairs.push((self.heap[a + later], self.heap[b + later]));
                    }
                    return inside;
                }
            }
        }
        Surface::Unified
    }
}
