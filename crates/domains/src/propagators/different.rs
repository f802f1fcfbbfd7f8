//! Constraints that keep values apart: `X #\= Y + C`, `all_different/1` and `circuit/1`.

use cil_terms::Cell;

use crate::int::Int;
use crate::solver::{Failure, Fallible, Propagator, Solver};

impl Solver<'_> {
    /// `X`, `Y` and a small integer `C`: once one variable is known, the other cannot make `X = Y + C`.
    #[inline(always)]
    pub(super) fn differ(&mut self, propagator: Propagator) -> Fallible {
        let [x, y, offset] = self.arguments(propagator);
        let offset = offset.bits() as i64 >> 3;
        let (other, value) = match (x.as_int(), y.as_int()) {
            (Some(x), _) => (y, x - offset),
            (_, Some(y)) => (x, y + offset),
            _ => return self.differ_in_general(x, y, offset),
        };
        let value = self.store.integer(value);
        self.remove(other, value)
    }

    #[cold]
    fn differ_in_general(&mut self, x: Cell, y: Cell, offset: i64) -> Fallible {
        let (other, value) = match (Int::read(self.store, x), Int::read(self.store, y)) {
            (Some(x), _) => (y, &x - &offset.into()),
            (_, Some(y)) => (x, &y + &offset.into()),
            _ => return if x == y && offset == 0 { Err(Failure) } else { Ok(()) },
        };
        let value = value.to_cell(self.store);
        self.remove(other, value)
    }

    /// `Variables` and a `Position`: once the variable there is known, no other has its value.
    pub(super) fn apart(&mut self, propagator: Propagator) -> Fallible {
        let [variables, position] = self.arguments(propagator);
        let (first, count) = (variables.index() + 1, self.cells(variables).len());
        let own = first + position.index();
        let value = self.store.deref(self.store.heap()[own]);
        for place in (first..first + count).filter(|&place| place != own) {
            let other = self.store.heap()[place];
            if !value.is_var() {
                self.remove(other, value)?;
            } else if self.store.deref(other) == value {
                return Err(Failure);
            }
        }
        Ok(())
    }

    /// `Successors`, which differ: no path of known successors closes before it has visited every node.
    pub(super) fn circuit(&mut self, propagator: Propagator) -> Fallible {
        let successors = self.items(self.argument(propagator, 0));
        let count = successors.len();
        let next = |node: usize| {
            successors[node].as_int().map(|it| (it as usize).wrapping_sub(1)).filter(|&it| it < count)
        };
        let mut is_entered = vec![false; count];
        for node in (0..count).filter_map(next) {
            if std::mem::replace(&mut is_entered[node], true) {
                return Err(Failure);
            }
        }
        let path = |start: usize| {
            std::iter::successors(Some(start), move |&node| next(node).filter(|&it| it != start))
        };
        let mut on_paths = 0;
        for start in (0..count).filter(|&node| !is_entered[node]) {
            let (length, end) = path(start).fold((0, start), |(length, _), node| (length + 1, node));
            on_paths += length;
            if length < count {
                self.remove(successors[end], Cell::int(start as i64 + 1))?;
            }
        }
        // A node that is on no path is on a cycle, which must be the whole circuit.
        (on_paths == count || path(0).count() == count).then_some(()).ok_or(Failure)
    }
}
