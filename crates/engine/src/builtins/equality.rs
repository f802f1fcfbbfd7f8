//! Waiting until two terms are known to be one, or known never to unify. `dif/2`, `when/2` on `?=/2`, and the
//! constraint `A = B` are built on this.
//!
//! What keeps the terms apart is a set of equations, such as `X = 1, Y = Z` for `f(X, Y)` and `f(1, Z)`. The
//! terms are one when no equation is left. A few equations share one step, which solves them all again when
//! any changes.
//!
//! Many equations get a step each, so that a change costs only what it touches. They must still be solvable
//! together, and they are as long as no variable is on the left of two, and the equations of each record were
//! last solved together. So a step that would break this rule takes over the equations of its rivals.

use cil_terms::{Label, Sort, Store, Tag};

use super::delays::{make_step, trace_step};
use super::merging::equations;
use super::prelude::*;
use crate::steps::steps_of;

/// Up to this many equations share a step.
const FEW: usize = 16;
/// The label of the number of steps, which is kept in a record because a copy keeps records shared.
const COUNT: Label = Label::position(1);

type Equation = (Cell, Cell);

builtins!(
    /// `'$equate'(+Equations, +Steps, ?Decided, ?Verdict, +Scope)`: once the equations all hold, or cannot, unifies
    /// the verdict with `true` or `false` and binds `Decided`. `Steps` is `[]`, or a record that counts them.
    fn equate(call: &mut Call) -> Outcome {
        let [given, mut steps, decided, verdict, scope] = std::array::from_fn(|at| call.arg(at));
        if !decided.is_var() {
            return Ok(true);
        }
        let store = call.store_mut();
        let slot = steps.is(Tag::Record).then(|| store.slot(steps, COUNT)).flatten();
        let mut others = slot.and_then(|slot| store.heap()[slot].as_int()).map_or(0, |count| count - 1);
        let solved = solve(store, read_equations(store, given), decided, &mut others);
        let Some(open) = solved.as_ref().filter(|open| !open.is_empty() || others > 0) else {
            let truth = if solved.is_some() { Atom::TRUE } else { Atom::FALSE }.into();
            return Ok(store.unify(verdict, truth)
                && (decided == verdict || store.unify(decided, Atom::TRUE.into())));
        };
        let is_few = others == 0 && open.len() <= FEW;
        let count = Cell::int(others + open.len() as i64);
        match slot {
            _ if is_few => steps = Cell::NIL,
            Some(slot) => store.assign(slot, count),
            None => steps = store.record_of_distinct(Sort::TOP, vec![(COUNT, count)]),
        }
        let step_for = |group: &[Equation]| {
            let terms = equations(store, group.iter().copied());
            let arguments = [store.list(terms), steps, decided, verdict, scope];
            let goal = store.compound(Atom::EQUATE, &arguments);
            make_step(store, group.iter().flat_map(|&(left, right)| [left, right]), scope, goal)
        };
        if let Some(step) = open.chunks(if is_few { FEW } else { 1 }).map(step_for).reduce(|first, _| first) {
            trace_step(call, step, scope);
        }
        Ok(true)
    }
);

fn read_equations(store: &Store, list: Cell) -> Vec<Equation> {
    let sides = |item| store.matches(item, Atom::EQUALS).map(|[left, right]| (left, right));
    store.items(list).0.into_iter().filter_map(sides).collect()
}

/// What is left of some equations and those of their rivals, unless they have no solution. `others` counts the
/// other steps that wait for the same decision.
fn solve(
    store: &mut Store,
    mut given: Vec<Equation>,
    decided: Cell,
    others: &mut i64,
) -> Option<Vec<Equation>> {
    loop {
        let (left, right) = match given[..] {
            [only] => only,
            _ => (store.list(given.iter().map(|it| it.0)), store.list(given.iter().map(|it| it.1))),
        };
        let (open, known) = (store.unifier(left, right)?, given.len());
        if *others == 0 {
            return Some(open);
        }
        let records = open.iter().filter(|(left, _)| left.is(Tag::Record)).map(|&(_, right)| right);
        let mut claimed: Vec<Cell> = open.iter().map(|&(left, _)| left).chain(records).collect();
        while let Some(node) = claimed.pop() {
            for (done, (left, right)) in rivals(store, node, decided) {
                store.bind(done, Atom::TRUE.into());
                *others -= 1;
                given.push((left, right));
                // Following a chain of variables here spares a round for each link.
                claimed.extend(right.is_var().then_some(right));
            }
        }
        if given.len() == known {
            return Some(open);
        }
    }
}

/// The steps for a decision whose equation has this variable on the left, or is between this record and another.
/// Each is given as the variable that ends it, and its equation.
fn rivals(store: &Store, node: Cell, decided: Cell) -> Vec<(Cell, Equation)> {
    let is_record = node.is(Tag::Record);
    let Some(variable) = (if is_record { store.watcher(node) } else { Some(node) }) else {
        return Vec::new();
    };
    let rival = |step| {
        let [done, _, goal] = store.matches(step, Atom::STEP)?;
        let [list, _, _, _, _] =
            store.matches(goal, Atom::EQUATE).filter(|parts: &[Cell; 5]| parts[2] == decided)?;
        let [equation, _] = store.matches(list, Atom::DOT)?;
        let [left, right] = store.matches(equation, Atom::EQUALS)?;
        (if is_record { left.is(Tag::Record) } else { left == node }).then_some((done, (left, right)))
    };
    steps_of(store, variable).filter_map(rival).take(if is_record { usize::MAX } else { 1 }).collect()
}
