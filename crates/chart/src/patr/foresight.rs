//! Tells a rule with a priority union what its mother is wanted to be, before it has any daughters.
//!
//! A rule that ends with `<NP head num> <= pl` can never give a singular, and the daughters that it takes need not be
//! plural. But a case that is wanted of the mother holds for them as in any other rule. Finding the next word needs this.

use cil_terms::{Cell, Label, Sort, Store, Tag};
use rustc_hash::FxHashSet;

use super::hooks::{Action, UnionSource};

/// Hands the atoms of `wanted` to the mother in a frame, if the action does no more than overwrite some atoms.
pub fn foresee(store: &mut Store, action: &Action, frame: Cell, wanted: Cell) -> bool {
    let field = |store: &mut Store, record: Cell, name: &str| {
        let (record, label) = (store.resolve(record), store.atom(name).into());
        record.is(Tag::Record).then(|| store.field(record, label)).flatten()
    };
    let mut overwritten: Vec<Label> = Vec::new();
    for (target, source) in &action.unions {
        let ([_, .., label], UnionSource::Atom(_)) = (&target[..], source) else { return true };
        overwritten.push(store.atom(label).into());
    }
    if let Some((target, UnionSource::Atom(value))) =
        action.unions.last().filter(|last| last.0[0] == action.mother)
    {
        let asked = target[1..].iter().try_fold(wanted, |record, name| field(store, record, name));
        if asked
            .and_then(|asked| store.deref(asked).as_atom())
            .is_some_and(|asked| store.name(asked) != &**value)
        {
            return false;
        }
    }
    let Some(mother) = field(store, frame, &action.mother).filter(|_| action.checks.is_empty()) else {
        return true;
    };
    let (mut pending, mut seen) = (vec![(wanted, mother)], FxHashSet::default());
    while let Some((wanted, own)) = pending.pop().map(|(wanted, own)| (store.resolve(wanted), own)) {
        if wanted.is_atomic() && !store.unify(own, wanted) {
            return false;
        } else if wanted.is(Tag::Record) && seen.insert(wanted) {
            let record = store.empty_record(Sort::TOP);
            if store.unify(own, record) {
                let fields: Vec<_> =
                    store.fields(wanted).filter(|field| !overwritten.contains(&field.0)).collect();
                pending.extend(
                    fields
                        .into_iter()
                        .map(|(label, value)| (value, store.field_or_add(store.resolve(own), label))),
                );
            }
        }
    }
    true
}
