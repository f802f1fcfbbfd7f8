//! Helpers for the dialect CIL 1985 (ICOT's report TR-113), whose data are *complex indeterminates*.
//!
//! An indeterminate is a term with named roles, as in `X with agent := john`. It is kept as a record whose fields
//! are the roles, with one more field for the term's own value.

use cil_terms::{Label, Sort, Store, Tag};
use rustc_hash::FxHashSet;

use super::delays::retry_when_bound;
use super::fields;
use super::merging::enter;
use super::prelude::*;
use crate::rewrite::rewrite;

/// How many pairs a unification enters before it starts to note them, so as to end on cycles.
const UNNOTED_PAIRS: usize = 256;

builtins!(
    /// `'$indeterminate'(?Term, -Indeterminate)`: the indeterminate that a term is or that a variable becomes,
    /// or else a new one with the term for its value.
    fn indeterminate(call: &mut Call) -> Outcome {
        let (term, store) = (call.arg(0), call.store_mut());
        let indeterminate = indeterminate_of(store, term);
        call.unify(1, indeterminate)
    }

    /// `'$unify85'(?A, ?B)`: two indeterminates become one; against any other term only the value unifies.
    fn unify_with_values(call: &mut Call) -> Outcome {
        let (a, b) = (call.arg(0), call.arg(1));
        unify(call, a, b)
    }

    /// `'$role85'(?Name, ?Term, ?Filler)`: a role of an indeterminate, once its name is ground.
    fn role(call: &mut Call) -> Outcome {
        let (name, term, filler) = (call.arg(0), call.arg(1), call.arg(2));
        let (name, holder) = (values(call.store_mut(), name), indeterminate_of(call.store_mut(), term));
        call.set_args(&[name]);
        let accessor = Functor::new(Atom::CUT, 2);
        match fields::label(call, 0).map_err(|error| error.in_predicate(accessor))? {
            Ok(label) => {
                let present = call.store_mut().field_or_add(holder, label);
                keep_indeterminate(call.store_mut(), holder, label, [present, filler]);
                unify(call, present, filler)
            }
            Err(variable) => {
                let goal = call.named("$role85", &[name, holder, filler]);
                retry_when_bound(call, variable, goal);
                Ok(true)
            }
        }
    }

    /// `'$value'(?Term, -Value)`: the value of an indeterminate; any other term is its own.
    fn value(call: &mut Call) -> Outcome {
        let term = call.arg(0);
        let value = if term.is(Tag::Record) { value_of(call.store_mut(), term) } else { term };
        call.unify(1, value)
    }

    /// `'$call85'(+Goal)`: calls a goal; a predicate of the system sees values only.
    fn call_with_values(call: &mut Call) -> Outcome {
        let (module, goal) = call.qualified(0)?;
        let (entry, _) = call.program().entry_of_head(module, goal)?;
        let is_built_in =
            call.program().resolve(entry).is_some_and(|found| call.database()[found].module == Atom::SYSTEM);
        let goal = if is_built_in { values(call.store_mut(), goal) } else { goal };
        call.then_in(module, goal)
    }

    /// `'$with_roles'(@Term, -Shown)`: the term with `Value with Name := Filler, ...` for each indeterminate.
    fn with_roles(call: &mut Call) -> Outcome {
        let term = call.arg(0);
        let shown =
            rewrite(call.store_mut(), term, |store, node| node.is(Tag::Record).then(|| spelled(store, node)));
        call.unify(1, shown)
    }
);

fn value_of(store: &mut Store, indeterminate: Cell) -> Cell {
    store.field_or_add(indeterminate, Atom::VALUE.into())
}

/// A term with the value of each indeterminate in its place.
fn values(store: &mut Store, term: Cell) -> Cell {
    match store.find_node(term, |node| node.is(Tag::Record)) {
        Some(_) => rewrite(store, term, |store, node| node.is(Tag::Record).then(|| value_of(store, node))),
        None => term,
    }
}

fn indeterminate_of(store: &mut Store, term: Cell) -> Cell {
    let term = store.deref(term);
    if term.is(Tag::Record) {
        return term;
    }
    let value = if term.is_var() { store.var() } else { term };
    let indeterminate = store.record_of_distinct(Sort::TOP, vec![(Atom::VALUE.into(), value)]);
    if term.is_var() {
        store.bind(term, indeterminate);
    }
    indeterminate
}

fn spelled(store: &mut Store, indeterminate: Cell) -> Cell {
    let value = value_of(store, indeterminate);
    let mut roles = None;
    for (label, filler) in store.sorted_fields(indeterminate).into_iter().rev() {
        if label != Atom::VALUE.into() {
            let name = store.label_term(label);
            let role = store.named(":=", &[name, filler]);
            roles = Some(roles.map_or(role, |later| store.compound(Atom::COMMA, &[role, later])));
        }
    }
    roles.map_or(value, |roles| store.named("with", &[value, roles]))
}

/// Of two fillers of one role, an indeterminate is the one to keep, for it has roles of its own.
fn keep_indeterminate(store: &mut Store, holder: Cell, label: Label, fillers: [Cell; 2]) {
    let [a, b] = fillers.map(|filler| store.deref(filler));
    if let Some(slot) = store.slot(holder, label)
        && a.is(Tag::Record) != b.is(Tag::Record)
        && !(a.is_var() || b.is_var())
    {
        store.assign(slot, if a.is(Tag::Record) { a } else { b });
    }
}

fn unify(call: &mut Call, a: Cell, b: Cell) -> Outcome {
    let (mut pending, mut seen, mut steps) = (vec![(a, b)], FxHashSet::default(), 0);
    while let Some((a, b)) = pending.pop() {
        call.check_pairs(seen.len())?;
        let store = call.store_mut();
        let (a, b) = (store.resolve(a), store.resolve(b));
        if a.is_var() || b.is_var() {
            store.unify(a, b);
            continue;
        }
        steps += 1;
        if a == b || steps > UNNOTED_PAIRS && !seen.insert((a, b)) {
            continue;
        }
        match (a.is(Tag::Record), b.is(Tag::Record)) {
            (true, true) => {
                let common: Vec<_> = store
                    .fields(a)
                    .filter_map(|(label, x)| Some((label, [x, store.field(b, label)?])))
                    .collect();
                if !store.merge_without_values(a, b) {
                    return Ok(false);
                }
                for (label, fillers) in common {
                    keep_indeterminate(store, a, label, fillers);
                    pending.push(fillers.into());
                }
            }
            (true, false) => pending.push((value_of(store, a), b)),
            (false, true) => pending.push((a, value_of(store, b))),
            (false, false) if enter(store, a, b, &mut pending) => {}
            (false, false) => return Ok(false),
        }
    }
    Ok(true)
}
