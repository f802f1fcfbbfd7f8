//! Copying a term with some of its parts replaced, as the expansion of a notation and the tracer's display both need.

use cil_terms::{Cell, Store, Tag};
use rustc_hash::FxHashMap;

/// The term with other terms in the place of some compounds and records, or itself if `replace` gives none.
/// It keeps its variables, sharing and cycles, and what is put in is rewritten in its turn.
pub(crate) fn rewrite(
    store: &mut Store,
    term: Cell,
    mut replace: impl FnMut(&mut Store, Cell) -> Option<Cell>,
) -> Cell {
    let (mark, result) = (store.mark(), store.var());
    let (mut copies, mut has_changed) = (FxHashMap::default(), false);
    let mut pending = vec![(term, result.index())];
    while let Some((node, place)) = pending.pop() {
        let node = store.resolve(node);
        let value = if node.is_var() || node.is_atomic() {
            node
        } else if let Some(&copy) = copies.get(&node) {
            copy
        } else if let Some(replacement) = replace(store, node) {
            has_changed = true;
            pending.push((replacement, place));
            *copies.entry(node).or_insert(Cell::pointer(Tag::Var, place))
        } else if let Some(compound) = store.as_compound(node) {
            let copy = store.skeleton(compound.functor);
            let places = store.heap().len() - compound.arity()..store.heap().len();
            pending.extend(store.args(compound).iter().copied().zip(places).rev());
            *copies.entry(node).or_insert(copy)
        } else {
            // The reader builds values from the left, so their places on the heap give the order of the text.
            let mut fields: Vec<_> = store.fields(node).collect();
            fields.sort_by_key(|&(_, value)| std::cmp::Reverse(store.deref(value).index()));
            for (_, value) in &mut fields {
                pending.push((std::mem::replace(value, store.var()), value.index()));
            }
            let copy = store.record_of_distinct(store.sort_of(node), fields);
            *copies.entry(node).or_insert(copy)
        };
        store.assign_untrailed(place, value);
    }
    if has_changed {
        store.commit(mark);
        return store.deref(result);
    }
    store.undo(mark);
    term
}
