//! The built-ins that work on two records without making them one, as unification would.
//!
//! After `merge({a/1}, R)`, for example, `R` has the field `a/1`, but the first record gains none of `R`'s. They
//! follow appendix B.3 of CIL's manual, ICOT's report TR-540.

use cil_terms::{Label, Sort, Store, Subsumption, Tag};
use rustc_hash::FxHashSet;

use super::delays::retry_when_bound;
use super::fields;
use super::fields::record_or_unbound;
use super::prelude::*;

builtins!(
    /// `merge(+From, ?Into)`: gives the second record every field of the first, which stays as it is.
    fn merge(call: &mut Call) -> Outcome {
        let (from, into) = (call.record(0)?, target(call, 1)?);
        Ok(merge_part(call.store_mut(), from, into, |_, _| true))
    }

    /// `masked_merge(+From, +Mask, ?Into)`: `merge/2` for the fields whose labels the mask lacks.
    fn masked_merge(call: &mut Call) -> Outcome {
        let (from, mask, into) = (call.record(0)?, call.record(1)?, target(call, 2)?);
        Ok(merge_part(call.store_mut(), from, into, |store, label| store.slot(mask, label).is_none()))
    }

    /// `'$delete'(?Label, +From, ?Into)`: `delete/3` for records.
    fn delete(call: &mut Call) -> Outcome {
        let name = call.store_mut().atom("delete");
        let blame = |error: Error| error.in_predicate(Functor::new(name, 3));
        let deleted = fields::label(call, 0).map_err(blame)?;
        record_or_unbound(call, 1).and(record_or_unbound(call, 2)).map_err(blame)?;
        if let Err(variable) = deleted {
            let goal = call.compound(name, &[call.arg(0), call.arg(1), call.arg(2)]);
            retry_when_bound(call, variable, goal);
            return Ok(true);
        }
        let (from, into) = (call.record(1).map_err(blame)?, target(call, 2)?);
        Ok(merge_part(call.store_mut(), from, into, |_, label| Ok(label) != deleted))
    }

    /// `d_merge(+Defaults, ?Into)`: `merge/2`, but a field whose values do not unify is skipped, whole.
    fn d_merge(call: &mut Call) -> Outcome {
        let (from, into) = (call.record(0)?, target(call, 1)?);
        let store = call.store_mut();
        let mut values = common_values(store, from, into);
        let sort = store.sorts.meet(store.sort_of(from), store.sort_of(into)).unwrap_or(Sort::TOP);
        let absent = store.fields(from).filter(|&(label, _)| store.slot(into, label).is_none()).collect();
        let absent = store.record_of_distinct(sort, absent);
        store.unify(absent, into);
        while let Some(&(default, value)) = values.last() {
            match store.unifier(default, value) {
                // A goal that waits may yet refuse the value, so the rest is left to the machine.
                Some(changes) if changes.iter().any(|&(a, b)| store.is_awaited(a) || store.is_awaited(b)) => {
                    let equations = equations(store, values.into_iter().rev());
                    let equations = store.list(equations);
                    let goal = store.named("$unify_each", &[equations]);
                    return call.then_in(Atom::SYSTEM, goal);
                }
                Some(_) => _ = store.unify(default, value),
                None => {}
            }
            values.pop();
        }
        Ok(true)
    }

    /// `t_merge(+From, ?Into)`: `merge/2` at every depth, so that no record of the first gains a field.
    fn t_merge(call: &mut Call) -> Outcome {
        let pair = (call.record(0)?, target(call, 1)?);
        each_pair(call, pair, |store, from, into, pending| {
            if !from.is(Tag::Record) {
                store.unify(from, into)
            } else if !into.is(Tag::Record) {
                merge_part(store, from, into, |_, _| true)
            } else {
                pending.extend(common_values(store, from, into));
                merge_absent(store, from, into)
            }
        })
    }

    /// `glue(+A, +B)`: unifies the values of the labels that both records have.
    fn glue(call: &mut Call) -> Outcome {
        let (a, b) = (call.record(0)?, call.record(1)?);
        Ok(common(call.store_mut(), a, b).into_iter().all(|(_, x, y)| call.store_mut().unify(x, y)))
    }

    /// `extend(+From, ?Into, ?Common)`: gives the second record the fields of the first that it lacks, and
    /// lists the others as `(Label, FromValue, IntoValue)`.
    fn extend(call: &mut Call) -> Outcome {
        let (from, into) = (call.record(0)?, target(call, 1)?);
        call.list_or_partial(2)?;
        let triples = triples(call.store_mut(), from, into);
        let triples = call.store_mut().list(triples);
        Ok(merge_absent(call.store_mut(), from, into) && call.unify(2, triples)?)
    }

    /// `meet(+A, +B, ?List-Tail)`: the fields that both records have, as `(Label, ValueInA, ValueInB)`.
    fn meet(call: &mut Call) -> Outcome {
        let (a, b) = (call.record(0)?, call.record(1)?);
        let triples = triples(call.store_mut(), a, b);
        unify_difference_list(call, 2, triples)
    }

    /// `subpat(+Part, +Whole, ?Common)`: the whole has every label of the part; lists their fields as
    /// `(Label, ValueInPart, ValueInWhole)`.
    fn subpat(call: &mut Call) -> Outcome {
        let (part, whole) = (call.record(0)?, call.record(1)?);
        call.list_or_partial(2)?;
        let triples = triples(call.store_mut(), part, whole);
        let is_part = triples.len() == call.store().field_count(part);
        let triples = call.store_mut().list(triples);
        Ok(is_part && call.unify(2, triples)?)
    }

    /// `t_subpat(+Part, +Whole)`: at every depth the whole has each field of the part, with the same value.
    fn t_subpat(call: &mut Call) -> Outcome {
        let (part, whole) = (call.record(0)?, call.record(1)?);
        let limits = call.limits().clone();
        call.store_mut().subsumes_by(Subsumption::OfFields, part, whole, |bytes| limits.allow(bytes))
    }

    /// `match(@A, @B, ?List-Tail)`: the places where two terms differ, as equations.
    fn match_terms(call: &mut Call) -> Outcome {
        let differences = differences(call)?;
        unify_equations(call, 2, differences)
    }

    /// `frontier(@A, @B, ?List-Tail)`: `match/3`, but fails if two values conflict.
    fn frontier(call: &mut Call) -> Outcome {
        let differences = differences(call)?;
        let conflicts = differences.iter().any(|(a, b)| !a.is_var() && !b.is_var());
        Ok(unify_equations(call, 2, differences)? && !conflicts)
    }
);

/// Unifies `into` with a new record that has the sort of `from`, and those of its fields that are `kept`.
fn merge_part(store: &mut Store, from: Cell, into: Cell, kept: impl Fn(&Store, Label) -> bool) -> bool {
    let fields = store.fields(from).filter(|&(label, _)| kept(store, label)).collect();
    let part = store.record_of_distinct(store.sort_of(from), fields);
    store.unify(part, into)
}

fn merge_absent(store: &mut Store, from: Cell, into: Cell) -> bool {
    merge_part(store, from, into, |store, label| store.slot(into, label).is_none())
}

/// The labels that two records share, in order, with their values. The time goes by the smaller record.
fn common(store: &mut Store, a: Cell, b: Cell) -> Vec<(Label, Cell, Cell)> {
    let smaller = if store.field_count(a) <= store.field_count(b) { a } else { b };
    let fields = store.sorted_fields(smaller).into_iter();
    fields.filter_map(|(label, _)| Some((label, store.field(a, label)?, store.field(b, label)?))).collect()
}

/// The pairs of values of [`common`], last first, as a stack wants them.
pub(super) fn common_values(store: &mut Store, a: Cell, b: Cell) -> Vec<(Cell, Cell)> {
    common(store, a, b).into_iter().rev().map(|(_, x, y)| (x, y)).collect()
}

fn triples(store: &mut Store, a: Cell, b: Cell) -> Vec<Cell> {
    let fields = common(store, a, b).into_iter();
    fields
        .map(|(label, x, y)| {
            let (label, values) = (store.label_term(label), store.compound(Atom::COMMA, &[x, y]));
            store.compound(Atom::COMMA, &[label, values])
        })
        .collect()
}

pub(super) fn equations(store: &mut Store, pairs: impl IntoIterator<Item = (Cell, Cell)>) -> Vec<Cell> {
    pairs.into_iter().map(|(a, b)| store.compound(Atom::EQUALS, &[a, b])).collect()
}

/// Walks two terms together while `visit` agrees. It gets two different, resolved terms and the stack of
/// pairs to come. Two compounds or records are visited once, so the walk ends on cycles.
pub(super) fn each_pair(
    call: &mut Call,
    first: (Cell, Cell),
    mut visit: impl FnMut(&mut Store, Cell, Cell, &mut Vec<(Cell, Cell)>) -> bool,
) -> Outcome {
    let (mut pending, mut seen) = (vec![first], FxHashSet::default());
    let has_parts = |node: Cell| !node.is_var() && !node.is_atomic();
    while let Some((a, b)) = pending.pop() {
        call.check_pairs(seen.len())?;
        let store = call.store_mut();
        let (a, b) = (store.resolve(a), store.resolve(b));
        let is_new = a != b && (!has_parts(a) || !has_parts(b) || seen.insert((a, b)));
        if is_new && !visit(store, a, b, &mut pending) {
            return Ok(false);
        }
    }
    Ok(true)
}

/// Whether two terms agree at the top as constants or compounds. If so, their arguments go on the stack.
pub(super) fn enter(store: &mut Store, a: Cell, b: Cell, pending: &mut Vec<(Cell, Cell)>) -> bool {
    match (store.as_compound(a), store.as_compound(b)) {
        (Some(x), Some(y)) if x.functor == y.functor => {
            pending.extend(store.args(x).iter().copied().zip(store.args(y).iter().copied()).rev());
            true
        }
        _ => a.is_atomic() && store.identical(a, b),
    }
}

/// Whether both are records, of sorts that meet.
pub(super) fn may_merge(store: &mut Store, a: Cell, b: Cell) -> bool {
    a.is(Tag::Record) && b.is(Tag::Record) && store.sorts.meet(store.sort_of(a), store.sort_of(b)).is_some()
}

/// The outermost pairs at which the first two arguments differ.
fn differences(call: &mut Call) -> Result<Vec<(Cell, Cell)>> {
    let (pair, mut found) = ((call.arg(0), call.arg(1)), Vec::new());
    each_pair(call, pair, |store, a, b, pending| {
        if may_merge(store, a, b) {
            pending.extend(common_values(store, a, b));
        } else if !enter(store, a, b, pending) {
            found.push((a, b));
        }
        true
    })?;
    Ok(found)
}

/// The record that is to gain fields. A variable becomes an empty one.
fn target(call: &mut Call, position: usize) -> Result<Cell> {
    Ok(record_or_unbound(call, position)?.unwrap_or_else(|| {
        let record = call.store_mut().empty_record(Sort::TOP);
        let variable = call.arg(position);
        call.store_mut().bind(variable, record);
        record
    }))
}

fn unify_equations(call: &mut Call, position: usize, pairs: Vec<(Cell, Cell)>) -> Outcome {
    let equations = equations(call.store_mut(), pairs);
    unify_difference_list(call, position, equations)
}

fn unify_difference_list(call: &mut Call, position: usize, items: Vec<Cell>) -> Outcome {
    let given = call.arg(position);
    if !given.is_var() && call.store().matches::<2>(given, Atom::MINUS).is_none() {
        return Err(Error::type_of("pair", given).in_argument(position));
    }
    let tail = call.store_mut().var();
    let list = call.store_mut().list_with_tail(items, tail);
    let pair = call.compound(Atom::MINUS, &[list, tail]);
    call.unify(position, pair)
}
