//! The leaves of a predicate's tree of switches. Each is a chain, which tries in turn the clauses that no
//! switch tells apart, as the WAM's `try`, `retry` and `trust` do.
//!
//! Where a clause's first test can decide without the clause being tried, that test comes before the chain.

use std::rc::Rc;

use super::Clause;
use super::tree::Tree;
use crate::Engine;
use crate::compile::Criterion;
use crate::machine::instructions::{BACKTRACK, Retry, Trust, Try};
use crate::machine::{Assembler, Ip};

/// How many clauses of a chain may be decided on without being tried.
const MOST_GUARDS: usize = 6;

impl Tree {
    fn add_chain(&mut self, clauses: &[Ip], arity: usize) -> Ip {
        match *clauses {
            [] => BACKTRACK.ip(),
            [only] => only,
            _ => {
                let mut code = Assembler::default();
                emit_chain(&mut code, clauses, arity);
                self.add_code(code.finish())
            }
        }
    }
}

/// Tries each of two or more clauses in turn.
fn emit_chain(code: &mut Assembler, clauses: &[Ip], arity: usize) {
    fn with<const ROOM: usize>(code: &mut Assembler, clauses: &[Ip], arity: usize) {
        for (number, &clause) in clauses.iter().enumerate() {
            match number {
                0 => code.emit(Try::<ROOM>(clause, arity)),
                _ if number + 1 < clauses.len() => code.emit(Retry::<ROOM>(clause, arity)),
                _ => code.emit(Trust::<ROOM>(clause, arity)),
            }
        }
    }
    match arity {
        0..=4 => with::<4>(code, clauses, arity),
        5..=7 => with::<7>(code, clauses, arity),
        8..=10 => with::<10>(code, clauses, arity),
        _ => with::<0>(code, clauses, arity),
    }
}

/// Code for some clauses. At the `switched` arguments, calls have the keys of these clauses.
pub(super) fn leaf(engine: &mut Engine, tree: &mut Tree, clauses: &[Rc<Clause>], switched: &[usize]) -> Ip {
    let arity = clauses.first().map_or(0, |clause| engine.database[clause.predicate].functor.arity());
    let code: Vec<Ip> = clauses.iter().map(|clause| engine.code_of(clause)).collect();
    let (store, call) = (&mut engine.store, &engine.machine.x[1..=arity]);
    let rules = clauses.iter().take(MOST_GUARDS).take_while(|clause| clause.is_rule());
    let criteria: Vec<_> = rules.map_while(|rule| Criterion::of(store, &rule.term, call, switched)).collect();
    let guarded = criteria.len().min(code.len().saturating_sub(1));
    let mut rest = tree.add_chain(&code[guarded..], arity);
    for (number, criterion) in criteria[..guarded].iter().enumerate().rev() {
        let is_left = |&later: &usize| {
            !criterion.commits && !criteria.get(later).is_some_and(|other| criterion.excludes(other))
        };
        let left = [number].into_iter().chain((number + 1..code.len()).filter(is_left));
        let if_so = tree.add_chain(&left.map(|number| code[number]).collect::<Vec<_>>(), arity);
        rest = if criterion.is_certain() {
            if_so
        } else {
            let mut guard = Assembler::default();
            criterion.emit(&mut guard, [if_so, rest]);
            emit_chain(&mut guard, &code[number..], arity);
            tree.add_code(guard.finish())
        };
    }
    rest
}
