//! Names for variables, `_1`, `_2`, ..., in the order in which the tracer shows them.
//!
//! A variable's place on the heap would not do: it changes when a goal freezes on it, and in a collection.
//! The named variables are a list of `[Number|Variable]`, newest first, in a global that backtracking undoes.

use cil_terms::{Atom, Cell};
use rustc_hash::FxHashMap;

use crate::Engine;

/// How many of the latest names are remembered. An older variable gets another.
const REMEMBERED: usize = 1000;

/// The place on the heap of the list.
fn names_slot(engine: &mut Engine) -> Option<usize> {
    let name = engine.store.atom("$variable_names");
    engine.globals.slot(&mut engine.store, name)
}

fn named(engine: &Engine, slot: usize) -> impl Iterator<Item = [Cell; 2]> + '_ {
    let split = |list: Cell| engine.store.matches::<2>(list, Atom::DOT);
    let cells = std::iter::successors(split(engine.store.heap()[slot]), move |&[_, rest]| split(rest));
    cells.filter_map(move |[pair, _]| split(pair)).take(REMEMBERED)
}

/// The number of each variable that has one. Of two that have become one, the older name stays.
pub(super) fn variable_numbers(engine: &mut Engine) -> FxHashMap<Cell, usize> {
    let Some(slot) = names_slot(engine) else { return FxHashMap::default() };
    named(engine, slot).filter(|[_, it]| it.is_var()).map(|[number, it]| (it, number.index())).collect()
}

/// Gives a name to each variable of a term that has none.
pub(super) fn give_names(engine: &mut Engine, term: Cell) {
    let (known, Some(slot)) = (variable_numbers(engine), names_slot(engine)) else { return };
    let last = named(engine, slot).next().map_or(0, |[number, _]| number.index() as i64);
    let new = engine.store.variables(term).into_iter().filter(|variable| !known.contains_key(variable));
    for (number, variable) in (last + 1..).zip(new.take(REMEMBERED)) {
        let pair = engine.store.cons(Cell::int(number), variable);
        let older = if number == 1 { Cell::NIL } else { engine.store.heap()[slot] };
        let list = engine.store.cons(pair, older);
        engine.store.assign(slot, list);
    }
}
