//! Finds the parts of a term that its text would show more than once.
//!
//! The writer gives such a record a tag, so that reading the text makes one record again and not two, and so
//! that a cyclic term has a finite text.

use cil_terms::{Cell, Store, Tag};
use rustc_hash::{FxHashMap, FxHashSet};

/// The records and variables that a term's text would show twice, and the compounds that hold themselves.
///
/// A compound is entered at most twice, which is enough to show that all within it repeats.
pub fn repeated(store: &Store, term: Cell) -> FxHashSet<Cell> {
    #[derive(Default)]
    struct Visit {
        times: u8,
        is_open: bool,
    }
    let mut visits: FxHashMap<Cell, Visit> = FxHashMap::default();
    let mut repeated = FxHashSet::default();
    let mut pending = vec![(term, false)];
    while let Some((term, is_leaving)) = pending.pop() {
        let term = store.resolve(term);
        if term.is_atomic() {
            continue;
        }
        let visit = visits.entry(term).or_default();
        if is_leaving {
            visit.is_open = false;
        } else if visit.is_open || (visit.times > 0 && !term.is_compound()) {
            repeated.insert(term);
        } else if visit.times < 2 && !repeated.contains(&term) {
            *visit = Visit { times: visit.times + 1, is_open: true };
            pending.push((term, true));
            if let Some(compound) = store.as_compound(term) {
                pending.extend(store.args(compound).iter().rev().map(|&argument| (argument, false)));
            } else if term.is(Tag::Record) {
                pending.extend(store.fields(term).map(|(_, value)| (value, false)));
            }
        }
    }
    repeated
}

/// The nodes that need a tag: records met twice, and compounds that hold themselves.
pub fn tagged(store: &mut Store, term: Cell) -> FxHashSet<Cell> {
    let is_plain =
        |store: &mut Store| store.find_node(term, |node| !node.is_var()).is_none() && store.is_acyclic(term);
    if store.deref(term).is_atomic() || is_plain(store) {
        return FxHashSet::default();
    }
    let mut nodes = repeated(store, term);
    nodes.retain(|node| !node.is_var());
    nodes
}
