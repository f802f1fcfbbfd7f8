//! The goals that wait on an answer. A recursion that posts the same goal again must give the same answer,
//! or its table would never be complete.

use cil_terms::{Atom, Cell, Store, Tag};

/// Goals are compared pair by pair, so a variable with more than this many keeps them all.
const MOST_GOALS: usize = 64;

/// Drops the repeats among the goals that wait on each variable of a term, until backtracking.
#[cold]
pub fn drop_repeated_goals(store: &mut Store, term: Cell) {
    for variable in store.variables(term).into_iter().filter(|variable| variable.is(Tag::Attributed)) {
        if let Some(goals) = store.attribute(variable, Atom::FREEZE) {
            let goals = distinct(store, conjuncts(store, goals), |_, goal| Some(goal));
            let goals = goals.into_iter().reduce(|first, next| store.compound(Atom::BOTH, &[first, next]));
            goals.into_iter().for_each(|goals| store.put_attribute(variable, Atom::FREEZE, goals));
        }
        if let Some(steps) = store.attribute(variable, Atom::TOUCHED) {
            let steps = distinct(store, store.items(steps).0, sole_purpose);
            let steps = store.list(steps);
            store.put_attribute(variable, Atom::TOUCHED, steps);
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

/// The goal that a step stands for, if the step has yet to run and is the only one for that goal.
fn sole_purpose(store: &Store, step: Cell) -> Option<Cell> {
    let [done, scope, _] = store.matches(step, Atom::STEP)?;
    let goal = *store.args(store.as_compound(scope)?).last()?;
    (done.is_var() && matches!(store.name(store.functor(goal)?.name()), "dif" | "when")).then_some(goal)
}

/// The items without those whose goal an earlier one has, on the very same variables and records.
fn distinct(store: &mut Store, mut items: Vec<Cell>, goal_of: fn(&Store, Cell) -> Option<Cell>) -> Vec<Cell> {
    let mut seen: Vec<(Cell, Vec<Cell>)> = Vec::new();
    items.retain(|&item| {
        let Some(goal) = goal_of(store, item).filter(|_| seen.len() < MOST_GOALS) else { return true };
        let nodes = store.variables_and_records(goal);
        let is_new = !seen.iter().any(|(other, theirs)| *theirs == nodes && store.identical(goal, *other));
        seen.extend(is_new.then_some((goal, nodes)));
        is_new
    });
    items
}
