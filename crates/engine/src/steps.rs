//! Steps: the goals that run once when a variable or a record next changes in any way.
//!
//! `dif/2`, `when/2` and the constraints are made of steps, and library/delays.pl describes their form. A
//! variable keeps its steps in a list, newest first, in the attribute `'$touched'`. A step that waits on
//! several variables is spent once it has run for one of them, or once its constraint has ended. It stays in
//! the other lists, and whatever reads them passes over it.

use cil_terms::{Atom, Cell, Store, Tag, View};
use rustc_hash::FxHashSet;

/// Makes a step wait on a term, if that is a variable or a record. Spent steps at the front of its list go.
pub fn add_step(store: &mut Store, term: Cell, step: Cell) {
    let term = store.deref(term);
    let variable = if term.is(Tag::Record) { store.watch(term) } else { term };
    if !variable.is_var() {
        return;
    }
    let mut steps = store.attribute(variable, Atom::TOUCHED).unwrap_or(Cell::NIL);
    while let Some([first, rest]) = store.matches(steps, Atom::DOT)
        && (first == step || is_spent_step(store, first))
    {
        steps = rest;
    }
    let steps = store.cons(step, steps);
    store.put_attribute(variable, Atom::TOUCHED, steps);
}

/// Whether a term is a step that has run, or whose scope has ended.
fn is_spent_step(store: &Store, term: Cell) -> bool {
    let Some([done, scope, _]) = store.matches(term, Atom::STEP) else { return false };
    let mut ends = store.as_compound(scope).into_iter().flat_map(|scope| store.args(scope)).take(2);
    !done.is_var() || ends.any(|&end| !store.deref(end).is_var())
}

/// The steps of a dereferenced variable that are not spent, from the newest.
pub fn steps_of(store: &Store, variable: Cell) -> impl Iterator<Item = Cell> {
    let split = |list: Cell| store.matches::<2>(list, Atom::DOT);
    let cells =
        std::iter::successors(store.attribute(variable, Atom::TOUCHED).and_then(split), move |cell| {
            split(cell[1])
        });
    cells.take(store.heap().len()).map(|[step, _]| step).filter(|&step| !is_spent_step(store, step))
}

/// Whether a dereferenced term is a variable with an attribute, other than a list of spent steps.
pub fn has_attributes(store: &Store, term: Cell) -> bool {
    match store.matches(store.attributes(term), Atom::ATTRIBUTE) {
        Some([name, _, Cell::NIL]) if name == Atom::TOUCHED.into() => steps_of(store, term).next().is_some(),
        other => other.is_some(),
    }
}

/// The variables of a term that have attributes, and those of their attributes. The term's own come first.
pub fn attributed_variables(store: &mut Store, term: Cell) -> Vec<Cell> {
    let (mut found, mut seen, mut pending) = (Vec::new(), FxHashSet::default(), vec![term]);
    let mut entered = 0;
    loop {
        while let Some(node) = pending.pop() {
            let node = store.resolve(node);
            if node.is_atomic() || is_spent_step(store, node) || node.is(Tag::Var) || !seen.insert(node) {
                continue;
            }
            match store.view(node) {
                View::Compound(compound) => pending.extend(store.args(compound).iter().rev()),
                View::Record(_) => {
                    pending.extend(store.sorted_fields(node).iter().rev().map(|&(_, value)| value));
                    pending.extend(store.watcher(node));
                }
                _ if has_attributes(store, node) => found.push(node),
                _ => {}
            }
        }
        let Some(&variable) = found.get(entered) else { return found };
        pending.push(store.attributes(variable));
        entered += 1;
    }
}
