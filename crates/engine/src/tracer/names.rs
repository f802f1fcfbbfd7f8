//! Names for variables, `_1`, `_2`, ..., in the order in which the tracer shows them.
//!
//! A variable's place on the heap would not do: it changes when a goal freezes on it, and in a collection.
//! The named variables are a list of `[Number|Variable]`, newest first, in a global that backtracking undoes.

use cil_terms::{Atom, Cell, Label};
use rustc_hash::FxHashMap;

use crate::Engine;

/// How many of the latest names are remembered. An older variable gets another.
const REMEMBERED: usize = 1000;

impl Engine {
    /// The place on the heap of the list.
    fn names_slot(&mut self) -> Option<usize> {
        let label = Label::from(self.store.atom("$variable_names"));
        self.store.field_or_add(self.globals, label);
        self.store.slot(self.globals, label)
    }

    fn named(&self, slot: usize) -> impl Iterator<Item = [Cell; 2]> + '_ {
        let split = |list: Cell| self.store.matches::<2>(list, Atom::DOT);
        let cells = std::iter::successors(split(self.store.heap()[slot]), move |&[_, rest]| split(rest));
        cells.filter_map(move |[pair, _]| split(pair)).take(REMEMBERED)
    }

    /// The number of each variable that has one. Of two that have become one, the older name stays.
    pub(super) fn variable_numbers(&mut self) -> FxHashMap<Cell, usize> {
        let Some(slot) = self.names_slot() else { return FxHashMap::default() };
        self.named(slot).filter(|[_, it]| it.is_var()).map(|[number, it]| (it, number.index())).collect()
    }

    /// Gives a name to each variable of a term that has none.
    pub(super) fn give_names(&mut self, term: Cell) {
        let (known, Some(slot)) = (self.variable_numbers(), self.names_slot()) else { return };
        let last = self.named(slot).next().map_or(0, |[number, _]| number.index() as i64);
        let new = self.store.variables(term).into_iter().filter(|variable| !known.contains_key(variable));
        for (number, variable) in (last + 1..).zip(new.take(REMEMBERED)) {
            let pair = self.store.cons(Cell::int(number), variable);
            let older = if number == 1 { Cell::NIL } else { self.store.heap()[slot] };
            let list = self.store.cons(pair, older);
            self.store.assign(slot, list);
        }
    }
}
