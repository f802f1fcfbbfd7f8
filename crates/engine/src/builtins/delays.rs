//! Delayed goals: `freeze/2`, and the steps from which library/delays.pl and library/constraints.pl build.
//!
//! A goal that waits for a value is kept in the attribute `freeze`. One that must also hear of two variables
//! becoming one is kept in `'$touched'`. A record is waited on through its watcher.

use cil_terms::{Store, Tag};

use super::merging::{common_values, each_pair, enter, equations, may_merge};
use super::prelude::*;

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

    /// `'$unifier'(@A, @B, -Equations, ?Tail)`: what unifying would do, as equations between a variable and
    /// its value or between two records.
    fn unifier(call: &mut Call) -> Outcome {
        let (a, b) = (call.arg(0), call.arg(1));
        let Some(bindings) = call.store_mut().unifier(a, b) else { return Ok(false) };
        let equations = equations(call.store_mut(), bindings);
        let tail = call.arg(3);
        let equations = call.store_mut().list_with_tail(equations, tail);
        call.unify(2, equations)
    }

    /// `'$on_touch'(+Watched, +Scope, +Goal)`: makes a step that runs when a variable or record of the list, or
    /// a side of an equation in it, next changes.
    fn on_touch(call: &mut Call) -> Outcome {
        let parts = [call.store_mut().var(), call.arg(1), call.arg(2)];
        let step = call.compound(Atom::STEP, &parts);
        for item in call.list(0)? {
            for node in call.store().matches(item, Atom::EQUALS).unwrap_or([item, Cell::NIL]) {
                let node = call.store().deref(node);
                let variable = if node.is(Tag::Record) { call.store_mut().watch(node) } else { node };
                if variable.is_var() {
                    add_step(call.store_mut(), variable, step);
                }
            }
        }
        if call.flags().debug {
            let steps = call.store_mut().cons(step, Cell::NIL);
            let shown =
                call.store().as_compound(parts[1]).map_or(Cell::NIL, |scope| call.store().arg(scope, 2));
            call.tracing().trace_freeze(shown, Atom::TOUCHED, steps);
        }
        Ok(true)
    }

    /// `'$match'(@Value, @Pattern, -Variables=Parts, -Values=Patterns)`: matches one way as far as the value is
    /// known. Gives the pattern's variables with their parts of the value, and the pairs that must wait.
    fn match_one_way(call: &mut Call) -> Outcome {
        let (pair, mut bindings, mut open) = ((call.arg(0), call.arg(1)), Vec::new(), Vec::new());
        let fits = each_pair(call.store_mut(), pair, |store, value, pattern, pending| {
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
        });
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

/// Puts a step first in a variable's list, in the place of those at the front that are spent.
fn add_step(store: &mut Store, variable: Cell, step: Cell) {
    let mut steps = store.attribute(variable, Atom::TOUCHED).unwrap_or(Cell::NIL);
    while let Some([first, rest]) = store.matches(steps, Atom::DOT)
        && (first == step || is_spent(store, first))
    {
        steps = rest;
    }
    let steps = store.cons(step, steps);
    store.put_attribute(variable, Atom::TOUCHED, steps);
}

/// Whether a step has run, or its scope has ended.
fn is_spent(store: &Store, step: Cell) -> bool {
    let Some([done, scope, _]) = store.matches(step, Atom::STEP) else { return true };
    let mut ends = store.as_compound(scope).into_iter().flat_map(|scope| store.args(scope)).take(2);
    !done.is_var() || ends.any(|&end| !store.deref(end).is_var())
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
