//! Delayed goals: `freeze/2`, and the steps from which library/delays.pl and library/constraints.pl build.
//!
//! A goal that waits for a value is kept in the attribute `freeze`. One that must also hear of two variables
//! becoming one is kept in `'$touched'`. A record is waited on through its watcher.

use cil_terms::Store;

use super::merging::{common_values, each_pair, enter, may_merge};
use super::prelude::*;
use crate::steps::add_step;

builtins!(
    /// `freeze(?Variable, 0:Goal)`: calls the goal as soon as the variable is bound.
    fn freeze(call: &mut Call) -> Outcome {
        let (variable, goal) = (call.arg(0), call.arg(1));
        if goal.is_number() {
            return Err(Error::type_of("callable", goal).in_argument(1));
        }
        if !variable.is_var() {
            return call.then(goal);
        }
        append_goal(call.store_mut(), variable, goal);
        call.tracing().trace_freeze(variable, Atom::FREEZE, goal);
        Ok(true)
    }

    /// `'?='(@A, @B)`: the two terms are one already, or can never unify.
    fn is_decided(call: &mut Call) -> Outcome {
        let (a, b) = (call.arg(0), call.arg(1));
        Ok(call.store_mut().unifier(a, b).is_none_or(|bindings| bindings.is_empty()))
    }

    /// `'$wait'(-Variable, +Goal)`: calls a goal of the library again when the variable is bound.
    fn wait(call: &mut Call) -> Outcome {
        if !call.arg(0).is_var() {
            return Err(Error::uninstantiation(call.arg(0)).in_argument(0));
        }
        retry_when_bound(call, call.arg(0), call.arg(1));
        Ok(true)
    }

    /// `'$on_touch'(+Watched, +Scope, +Goal)`: makes a step that runs when a variable or record of the list
    /// next changes.
    fn on_touch(call: &mut Call) -> Outcome {
        let (watched, scope, goal) = (call.list(0)?, call.arg(1), call.arg(2));
        let step = make_step(call.store_mut(), watched, scope, goal);
        trace_step(call, step, scope);
        Ok(true)
    }

    /// `'$match'(@Value, @Pattern, -Variables=Parts, -Values=Patterns)`: matches one way as far as the value is
    /// known. Gives the pattern's variables with their parts of the value, and the pairs that must wait.
    fn match_one_way(call: &mut Call) -> Outcome {
        let (pair, mut bindings, mut open) = ((call.arg(0), call.arg(1)), Vec::new(), Vec::new());
        let fits = each_pair(call, pair, |store, value, pattern, pending| {
            if pattern.is_var() {
                bindings.push((pattern, value));
            } else if value.is_var() {
                open.push((value, pattern));
            } else if may_merge(store, value, pattern) {
                pending.extend(common_values(store, value, pattern));
                open.extend(unmatched(store, value, pattern).map(|rest| (value, rest)));
            } else {
                return enter(store, value, pattern, pending);
            }
            true
        })?;
        let [bindings, open] = [bindings, open].map(|pairs| {
            let (left, right): (Vec<_>, Vec<_>) = pairs.into_iter().unzip();
            let sides = [call.store_mut().list(left), call.store_mut().list(right)];
            call.compound(Atom::EQUALS, &sides)
        });
        Ok(fits && call.unify(2, bindings)? && call.unify(3, open)?)
    }
);

#[inline]
fn append_goal(store: &mut Store, variable: Cell, goal: Cell) {
    let goals =
        store.attribute(variable, Atom::FREEZE).map_or(goal, |old| store.compound(Atom::BOTH, &[old, goal]));
    store.put_attribute(variable, Atom::FREEZE, goals);
}

/// Makes a step that waits on some terms.
pub(super) fn make_step(
    store: &mut Store,
    watched: impl IntoIterator<Item = Cell>,
    scope: Cell,
    goal: Cell,
) -> Cell {
    let done = store.var();
    let step = store.compound(Atom::STEP, &[done, scope, goal]);
    watched.into_iter().for_each(|term| add_step(store, term, step));
    step
}

/// Tells the tracer that the goal of a scope waits.
pub(super) fn trace_step(call: &mut Call, step: Cell, scope: Cell) {
    if call.flags().debug {
        let steps = call.store_mut().cons(step, Cell::NIL);
        let shown = call.store().as_compound(scope).map_or(Cell::NIL, |scope| call.store().arg(scope, 2));
        call.tracing().trace_freeze(shown, Atom::TOUCHED, steps);
    }
}

/// What a record lacks of a pattern, if it lacks anything.
fn unmatched(store: &mut Store, value: Cell, pattern: Cell) -> Option<Cell> {
    let sort = store.sort_of(pattern);
    let absent: Vec<_> =
        store.fields(pattern).filter(|&(label, _)| store.slot(value, label).is_none()).collect();
    let lacks = !absent.is_empty() || !store.sorts.is_below(store.sort_of(value), sort);
    lacks.then(|| store.record_of_distinct(sort, absent))
}

/// Calls a goal of the library again when the variable is bound. Until then answers show it as it is.
pub(super) fn retry_when_bound(call: &mut Call, variable: Cell, goal: Cell) {
    let step = call.named("$retry", &[goal]);
    let step = call.compound(Atom::COLON, &[Atom::SYSTEM.into(), step]);
    append_goal(call.store_mut(), variable, step);
    call.tracing().trace_freeze(variable, Atom::FREEZE, step);
}
