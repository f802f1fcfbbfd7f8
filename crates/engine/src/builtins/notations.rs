//! What the expansion of notations needs from Rust: finding them in a term, and building record literals.

use cil_terms::{Sort, Store, Tag};
use rustc_hash::{FxHashMap, FxHashSet};

use super::prelude::*;

const CIL: &[(&str, usize)] = &[("!", 2), ("?", 1), ("#", 2), (":", 2), ("@", 2), ("@", 1), ("$fields", 2)];
const CIL85: &[(&str, usize)] = &[("!", 2), (":", 2), ("@", 1), ("with", 2), ("where", 2)];

builtins!(
    /// `'$notations'(+Dialect, +Term, -Plain, -Found)`: puts a variable in the place of each outermost
    /// notation, and lists `Notation-Variable` in the order of the text.
    fn notations(call: &mut Call) -> Outcome {
        let names = if &*call.text(0)? == "cil85" { CIL85 } else { CIL };
        let (term, mut found) = (call.arg(1), Vec::new());
        let plain = rewrite(&mut call.store, term, |store, compound| {
            let functor = store.functor(compound)?;
            names.contains(&(store.name(functor.name()), functor.arity())).then(|| {
                let variable = store.var();
                found.push(store.compound(Atom::MINUS, &[compound, variable]));
                variable
            })
        });
        let found = call.store.list(found);
        Ok(call.unify(2, plain)? && call.unify(3, found)?)
    }

    /// `'$record_of'(+Sort, +Fields, -Record, -Others)`: the record of some `Label-Value` pairs, and
    /// the pairs that it lacks because their label is repeated or not ground.
    fn record_of(call: &mut Call) -> Outcome {
        let name = call.text(0)?;
        let sort = if &*name == "@" { Sort::TOP } else { call.store.sorts.named(&name) };
        let (mut fields, mut others, mut labels) = (Vec::new(), Vec::new(), FxHashSet::default());
        for pair in call.list(1)? {
            let [label, value] = call.store.matches(pair, Atom::MINUS).ok_or(Error::type_of("pair", pair))?;
            match call.store.label(label) {
                Ok(label) if labels.insert(label) => fields.push((label, value)),
                _ => others.push(pair),
            }
        }
        let (record, others) = (call.store.record_of_distinct(sort, fields), call.store.list(others));
        Ok(call.unify(2, record)? && call.unify(3, others)?)
    }
);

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
