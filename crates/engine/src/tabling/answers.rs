//! Answers as rows.
//!
//! An answer is a tuple of what a call can learn: the values of its variables, or all its arguments if they
//! hold records. A tuple of constants is stored as those, and any other as a flat copy.

use cil_terms::{Cell, Copying, Store};

use super::rows::Rows;
use crate::{Engine, Outcome};

/// Replaces `row` with the row for a tuple.
#[inline]
pub fn write_row(store: &mut Store, tuple: Cell, row: &mut Vec<Cell>) {
    row.clear();
    let values = store.as_compound(tuple).map_or(&[][..], |tuple| store.args(tuple));
    row.extend(values.iter().map(|&value| store.deref(value)));
    if row.iter().any(|value| value.is_pointer()) {
        row.clear();
        store.flatten(tuple, Copying::WITH_ATTRIBUTES.canonical(), row);
    }
}

#[inline]
pub fn unify_row(store: &mut Store, tuple: Cell, row: &[Cell]) -> bool {
    if row.first().is_some_and(|first| first.is_pointer()) {
        let answer = store.instantiate(row);
        return store.unify(tuple, answer);
    }
    row.iter().zip(tuple.index() + 1..).all(|(&value, place)| store.unify(store.heap[place], value))
}

impl Engine {
    /// Unifies a tuple with each answer of a complete table in turn.
    pub(super) fn give_answers(&mut self, tuple: Cell, answers: std::rc::Rc<Rows>) -> Outcome {
        if answers.len() == 1 {
            return Ok(unify_row(&mut self.store, tuple, answers.get(0)));
        }
        self.set_args(&[tuple]);
        self.each(0..answers.len(), move |engine, number| {
            let tuple = engine.arg(0);
            Ok(unify_row(&mut engine.store, tuple, answers.get(number)))
        })
    }
}
