//! The goals that wait on an answer. A recursion that posts the same goal again must give the same answer,
//! or its table would never be complete.

use cil_terms::{Atom, Cell, Store};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::steps::{attributed_variables, has_attributes, steps_of};

/// Goals on the same variables are compared pair by pair, so only this many are looked at.
const MOST_GOALS: usize = 64;

/// Drops the repeats among the goals that wait on each variable of a term, until backtracking.
#[cold]
pub fn drop_repeated_goals(store: &mut Store, term: Cell) {
    let variables = attributed_variables(store, term);
    // Several steps may stand for one goal. They share a scope, and a repeated goal's scope is ended.
    let mut scopes = Vec::new();
    for &variable in &variables {
        scopes.extend(steps_of(store, variable).filter_map(|step| scope_of_test(store, step)));
    }
    let mut seen = FxHashSet::default();
    scopes.retain(|&(over, _)| seen.insert(over));
    for (over, _) in repeats(store, &scopes, |(_, goal)| goal).into_iter().map(|at| scopes[at]) {
        store.bind(over, Atom::TRUE.into());
    }
    for variable in variables {
        if let Some(goals) = store.attribute(variable, Atom::FREEZE) {
            let mut goals = conjuncts(store, goals);
            repeats(store, &goals, |goal| goal).into_iter().rev().for_each(|at| _ = goals.remove(at));
            let goals = goals.into_iter().reduce(|first, next| store.compound(Atom::BOTH, &[first, next]));
            goals.into_iter().for_each(|goals| store.put_attribute(variable, Atom::FREEZE, goals));
        }
        if store.attribute(variable, Atom::TOUCHED).is_some() {
            let steps: Vec<Cell> = steps_of(store, variable).collect();
            let steps = store.list(steps);
            store.put_attribute(variable, Atom::TOUCHED, steps);
        }
    }
    for variable in store.variables(term) {
        if !has_attributes(store, variable) {
            store.set_attributes(variable, Cell::NIL);
        }
    }
}

fn conjuncts(store: &Store, goals: Cell) -> Vec<Cell> {
    let (mut pending, mut all) = (vec![goals], Vec::new());
    while let Some(goal) = pending.pop() {
        match store.matches(goal, Atom::BOTH).filter(|_| all.len() + pending.len() < MOST_GOALS) {
            Some([first, second]) => pending.extend([second, first]),
            None => all.push(goal),
        }
    }
    all
}

/// For a step of `dif/2`, `when/2` or `either/2`, the variable that ends its scope, and that goal.
fn scope_of_test(store: &Store, step: Cell) -> Option<(Cell, Cell)> {
    let [_, scope, _] = store.matches(step, Atom::STEP)?;
    let scope = store.as_compound(scope)?;
    let (over, goal) = (store.arg(scope, 0), store.arg(scope, 2));
    matches!(store.name(store.functor(goal)?.name()), "dif" | "when" | "either").then_some((over, goal))
}

/// The positions of the items whose goal an earlier one has, on the very same variables and records.
fn repeats<T: Copy>(store: &mut Store, items: &[T], goal_of: fn(T) -> Cell) -> Vec<usize> {
    let (mut seen, mut repeats) = (FxHashMap::<Vec<Cell>, Vec<Cell>>::default(), Vec::new());
    for (position, goal) in items.iter().copied().map(goal_of).enumerate() {
        let others = seen.entry(store.variables_and_records(goal)).or_default();
        if others.iter().any(|&other| store.identical(goal, other)) {
            repeats.push(position);
        } else if others.len() < MOST_GOALS {
            others.push(goal);
        }
    }
    repeats
}
