//! Decides whether terms may leave the engine, before any memory is spent on them.
//!
//! A term can be far larger outside than on the heap. A list that holds one long atom a million times is two
//! million cells, but its text, or its copy in Python, spells the atom out a million times. So the terms are
//! walked once to add up what a copy and its text would take, and refused if that is more than the memory limit.

use cil_engine::{Call, Error, Result};
use cil_terms::{Cell, Store, View};
use rustc_hash::FxHashMap;

/// What one cell becomes in a graph, with the tables that copying and printing keep.
const BYTES_PER_CELL: usize = 100;
/// A shared compound of at most so many parts is written out each time. A larger one gets a tag.
const MOST_PARTS_REPEATED: usize = 200;

/// Raises `resource_error(memory)` if the terms are too large. The walk heeds the time limit and cancelling.
pub(super) fn check_size(call: &mut Call, terms: &[Cell]) -> Result<()> {
    let (mut pending, mut bytes) = (terms.to_vec(), 0usize);
    // The compounds and records that have been met. One that was met twice has the length of each repetition.
    let mut met = FxHashMap::<Cell, Option<usize>>::default();
    while let Some(term) = pending.pop() {
        call.tick()?;
        let store = call.store_mut();
        let (term, waiting) = (store.resolve(term), pending.len());
        if let Some(repetition) = met.get_mut(&term) {
            bytes += *repetition.get_or_insert_with(|| repeated_text(store, term));
        } else {
            match store.view(term) {
                View::Compound(compound) => pending.extend(store.args(compound)),
                View::Record(record) => {
                    for (label, value) in store.fields(record).collect::<Vec<_>>() {
                        pending.extend([store.label_term(label), value]);
                    }
                }
                _ => {}
            }
            if pending.len() > waiting {
                met.insert(term, None);
            }
            bytes += own_text(store, term) + (pending.len() - waiting) * BYTES_PER_CELL;
        }
        if bytes > call.limits().memory {
            return Err(Error::resource("memory").because("the answer is too large"));
        }
    }
    Ok(())
}

/// About how many bytes a term takes to write, without its parts.
fn own_text(store: &Store, term: Cell) -> usize {
    match store.view(term) {
        View::Atom(atom) => store.name(atom).len(),
        View::Compound(compound) => store.name(compound.name()).len(),
        View::Record(record) => store.sorts.name(store.sort_of(record)).len(),
        View::Big(big) => dashu_int::ops::BitTest::bit_len(&store.big_value(big)) * 3 / 10,
        View::Var(_) | View::Int(_) | View::Float(_) => 0,
    }
}

/// About how many bytes a term takes to write when it is met again.
fn repeated_text(store: &Store, term: Cell) -> usize {
    let (mut pending, mut bytes) = (vec![term], 0);
    for _ in 0..=MOST_PARTS_REPEATED {
        let Some(part) = pending.pop().map(|part| store.resolve(part)) else { return bytes };
        match store.view(part) {
            View::Compound(compound) => pending.extend(store.args(compound).iter().take(MOST_PARTS_REPEATED)),
            View::Record(_) => continue,
            _ => {}
        }
        bytes += own_text(store, part) + ", ".len();
    }
    0
}
