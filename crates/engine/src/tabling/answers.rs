//! The answers of a table, and how they are stored as rows of cells.
//!
//! An answer is a tuple of what a call can learn: the values of its variables, or all its arguments if they
//! hold records. A tuple of constants is stored as those, and any other as a flat copy.

use cil_terms::{Cell, Copying, Store, Tag};

use super::rows::Rows;
use super::waiting::drop_repeated_goals;
use crate::{Engine, Outcome};

/// Replaces `row` with the row for a tuple.
#[inline]
pub fn write_row(store: &mut Store, tuple: Cell, row: &mut Vec<Cell>) {
    write_row_as_of(store, None, tuple, row);
}

/// The same, but given a moment, it abbreviates the large ground terms that had been interned by then.
#[inline]
pub fn write_row_as_of(store: &mut Store, moment: Option<u64>, tuple: Cell, row: &mut Vec<Cell>) {
    row.clear();
    let values = store.as_compound(tuple).map_or(&[][..], |tuple| store.args(tuple));
    row.extend(values.iter().map(|&value| store.deref(value)));
    if row.iter().any(|value| value.is_pointer()) {
        write_flat_row(store, moment, tuple, row);
    }
}

fn write_flat_row(store: &mut Store, moment: Option<u64>, tuple: Cell, row: &mut Vec<Cell>) {
    let flatten = |store: &mut Store, row: &mut Vec<Cell>| {
        let how = Copying::WITH_ATTRIBUTES.canonical();
        row.clear();
        match moment {
            Some(moment) => store.flatten_as_of(moment, tuple, how, row),
            None => store.flatten(tuple, how, row),
        }
    };
    flatten(store, row);
    if row.iter().any(|cell| cell.is(Tag::Attributed)) {
        drop_repeated_goals(store, tuple);
        flatten(store, row);
    }
}

#[inline]
pub fn unify_row(store: &mut Store, tuple: Cell, row: &[Cell]) -> bool {
    if row.first().is_some_and(|first| first.is_pointer()) {
        let answer = store.instantiate_abbreviated(row);
        return store.unify(tuple, answer);
    }
    row.iter().zip(tuple.index() + 1..).all(|(&value, place)| store.unify(store.heap()[place], value))
}

/// Builds the values of a row's tuple.
pub fn values_of_row(store: &mut Store, row: &[Cell]) -> Vec<Cell> {
    let tuple = row.first().is_some_and(|first| first.is_pointer()).then(|| store.instantiate(row));
    tuple.and_then(|tuple| store.as_compound(tuple)).map_or(row, |tuple| store.args(tuple)).to_vec()
}

/// Unifies a tuple with each answer of a complete table in turn.
pub(super) fn give_answers(engine: &mut Engine, tuple: Cell, answers: std::rc::Rc<Rows>) -> Outcome {
    if answers.len() == 1 {
        return Ok(unify_row(&mut engine.store, tuple, answers.get(0)));
    }
    engine.set_args(&[tuple]);
    engine.each_local(0..answers.len(), move |engine, number| {
        let tuple = engine.arg(0);
        Ok(unify_row(&mut engine.store, tuple, answers.get(number)))
    })
}
