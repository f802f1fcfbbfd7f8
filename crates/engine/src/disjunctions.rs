//! The goals `either/2` that wait on a term, for those who must explain a failure.
//!
//! library/deciding.pl runs them, and one that has no alternative left just fails. Here that can be seen beforehand.

use cil_domains::Solver;
use cil_terms::{Atom, Cell, Store};
use rustc_hash::FxHashSet;

use crate::steps::{attributed_variables, steps_of};

/// A goal `either(Term, Alternatives)` that waits.
pub struct Disjunction {
    pub term: Cell,
    pub alternatives: Vec<Cell>,
    /// Binding this variable ends the goal.
    over: Cell,
}

impl Disjunction {
    /// Those that are linked to a term.
    pub fn all_on(store: &mut Store, term: Cell) -> Vec<Disjunction> {
        let (variables, mut seen) = (attributed_variables(store, term), FxHashSet::default());
        let steps = variables.into_iter().flat_map(|variable| steps_of(store, variable));
        steps.filter_map(|step| Disjunction::read(store, step)).filter(|one| seen.insert(one.over)).collect()
    }

    fn read(store: &Store, step: Cell) -> Option<Disjunction> {
        let [_, scope, goal] = store.matches(step, Atom::STEP)?;
        let [term, alternatives] = store.matches(goal, store.find_atom("either_step")?)?;
        let over = store.deref(store.arg(store.as_compound(scope)?, 0));
        Some(Disjunction { term, alternatives: store.items(alternatives).0, over })
    }

    /// Whether a term clashes with an alternative, or with a part of one, as `either/2` sees it.
    pub fn clashes(store: &mut Store, term: Cell, alternative: Cell) -> bool {
        Solver::unifier(store, term, alternative).is_none()
    }

    /// Unifies each disjunction that has one alternative left with that one, and ends each that has none, so that it
    /// will not fail. Gives the position of the first of those.
    pub fn forgive(store: &mut Store, all: &[Disjunction]) -> Option<usize> {
        let (mut waiting, mut first): (Vec<usize>, _) = ((0..all.len()).collect(), None);
        loop {
            let before = waiting.len();
            waiting.retain(|&at| {
                let Disjunction { term, ref alternatives, over } = all[at];
                let mut left = alternatives.clone();
                left.retain(|&alternative| !Disjunction::clashes(store, term, alternative));
                match left[..] {
                    [] => first = first.or(Some(at)),
                    [only] => _ = store.unify_or_clashes(term, only, 1),
                    _ => return true,
                }
                store.unify(over, Atom::TRUE.into());
                false
            });
            if waiting.len() == before {
                return first;
            }
        }
    }
}
