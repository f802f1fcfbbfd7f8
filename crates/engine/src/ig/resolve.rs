//! Running the rules for a goal, in the order of the text. Tabled rules that stand together share a table.
//!
//! A nonterminal's words are its features `start` and `end`, or else its last two unlabelled arguments.
//! A goal that has them one way is put in the other form for the rules that need it.

use std::ops::Range;
use std::rc::Rc;

use cil_terms::{Cell, Label};

use super::foreign::call_prolog;
use super::index::Numbers;
use super::rules::{Rule, refresh_rules};
use crate::database::Clause;
use crate::psi::{positions, relabelled};
use crate::tabling::Subject;
use crate::{Engine, Outcome, tabling, tracer};

/// The rules that get a goal in its other form.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Other {
    None,
    Nonterminals,
    /// Those that are not, and have this many unlabelled arguments.
    Clauses(usize),
}

#[derive(Clone)]
struct Candidates {
    all: Rc<[Rule]>,
    numbers: Numbers,
    other: Other,
}

impl Candidates {
    fn rule(&self, at: usize) -> &Rule {
        &self.all[self.numbers[at] as usize]
    }

    /// The argument that holds the goal in the form that a rule needs.
    fn form(&self, at: usize) -> usize {
        let rule = self.rule(at);
        usize::from(match self.other {
            Other::None => false,
            Other::Nonterminals => rule.is_nonterminal,
            Other::Clauses(positions) => !rule.is_nonterminal && rule.positions == positions,
        })
    }

    /// Each rule that is not tabled, and each run of those that are.
    fn runs(self) -> impl Iterator<Item = Range<usize>> {
        let mut next = 0;
        std::iter::from_fn(move || {
            let first = (next < self.numbers.len()).then_some(next)?;
            let joins = |&at: &usize| self.rule(at).is_tabled && self.form(at) == self.form(first);
            next += (first..self.numbers.len()).take_while(joins).count().max(1);
            Some(first..next)
        })
    }
}

/// Runs a goal of the dialect. One that no rule has the name for may be a predicate's.
pub(crate) fn resolve_goal(engine: &mut Engine, goal: Cell) -> Outcome {
    refresh_rules(engine);
    let sort = engine.store.sort_of(goal);
    if !engine.rules.group(&mut engine.store, sort).is_named
        && let Some(outcome) = call_prolog(engine, goal)
    {
        return outcome;
    }
    resolve_by_rules(engine, goal)
}

pub(super) fn resolve_by_rules(engine: &mut Engine, goal: Cell) -> Outcome {
    let (sort, labels) = (engine.store.sort_of(goal), engine.psi_names);
    if let Some(wrapper) = engine.rules.nonterminal_wrapper
        && engine.rules.group(&mut engine.store, sort).has_nonterminals
        && let [Some(words), Some(rest)] =
            [labels.start, labels.end].map(|label| engine.store.field(goal, label))
    {
        engine.set_args(&[goal, words, rest]);
        return wrapper(engine);
    }
    run_rules(engine, goal)
}

/// Runs the rules for a goal in the order of the text, past any wrapper.
pub(crate) fn run_rules(engine: &mut Engine, goal: Cell) -> Outcome {
    let sort = engine.store.sort_of(goal);
    let (candidates, other) = candidates(engine, goal);
    if engine.flags.debug {
        tracer::show_clashes(engine, |engine| rules_with_goals(engine, &candidates, [goal, other]))?;
    }
    let level = engine.level();
    engine.set_args(&[goal, other]);
    engine.each_local(candidates.clone().runs(), move |engine, run| {
        let goal = engine.arg(candidates.form(run.start));
        if !candidates.rule(run.start).is_tabled {
            return run_rule(engine, candidates.rule(run.start), goal, level);
        }
        let (subject, candidates) = (Subject::Rules(sort, candidates.numbers[run.start]), candidates.clone());
        engine.set_args(&[goal]);
        tabling::call_table(engine, subject, 1, move |engine| {
            let level = engine.level();
            engine.machine.detail = 1;
            engine.each_local(run, move |engine, at| {
                run_rule(engine, candidates.rule(at), engine.arg(0), level)
            })
        })
    })
}

/// Runs each rule for a goal without tables, and tells the extension of each.
pub(crate) fn try_each_rule(engine: &mut Engine, goal: Cell) -> Outcome {
    let ((candidates, other), level) = (candidates(engine, goal), engine.level());
    engine.set_args(&[goal, other]);
    engine.each_local(0..candidates.numbers.len(), move |engine, at| {
        engine.announce_clause(candidates.rule(at).clause.place);
        run_rule(engine, candidates.rule(at), engine.arg(candidates.form(at)), level)
    })
}

/// The rules that may apply to a goal, and its other form if some need that.
fn candidates(engine: &mut Engine, goal: Cell) -> (Candidates, Cell) {
    let (sort, words) = (engine.store.sort_of(goal), engine.psi_names);
    let group = engine.rules.group(&mut engine.store, sort);
    let (has_nonterminals, has_others, members) =
        (group.has_nonterminals, group.has_others, group.members.clone());
    let (other, record) = match [words.start, words.end].map(|label| engine.store.slot(goal, label).is_some())
    {
        [false, false] if has_nonterminals && positions(&engine.store, goal) >= 2 => {
            (Other::Nonterminals, with_words_labelled(engine, goal))
        }
        [true, true] if has_others => {
            (Other::Clauses(positions(&engine.store, goal) + 2), with_words_last(engine, goal))
        }
        _ => (Other::None, goal),
    };
    let is_uniform = other == Other::None || !has_others;
    let numbers = if is_uniform { engine.rules.candidates(&mut engine.store, record) } else { members };
    (Candidates { all: engine.rules.all.clone(), numbers, other }, record)
}

/// Runs one rule, in which a cut goes back to `level`.
fn run_rule(engine: &mut Engine, rule: &Rule, goal: Cell, level: Cell) -> Outcome {
    if rule.clause.is_erased() {
        return Ok(false);
    }
    engine.machine.x[..3].copy_from_slice(&[level, goal, rule.clause.arguments()[1]]);
    if engine.flags.debug {
        tracer::trace_clause(engine, &rule.clause, 2)
    } else {
        engine.run_clause(&rule.clause, 2)
    }
}

/// For the tracer: every rule for a goal's sort, with the call that it would get.
fn rules_with_goals(
    engine: &mut Engine,
    candidates: &Candidates,
    forms: [Cell; 2],
) -> Vec<(Cell, Rc<Clause>)> {
    let sort = engine.store.sort_of(forms[0]);
    let all = Candidates {
        numbers: engine.rules.group(&mut engine.store, sort).members.clone(),
        ..candidates.clone()
    };
    let pair = |at| {
        let clause = all.rule(at).clause.clone();
        (engine.store.named("$ig_rule", &[forms[all.form(at)], clause.arguments()[1]]), clause)
    };
    (0..all.numbers.len()).map(pair).collect()
}

fn with_words_labelled(engine: &mut Engine, goal: Cell) -> Cell {
    let (last, words) = (positions(&engine.store, goal) as u32, engine.psi_names);
    relabelled(&mut engine.store, goal, [last - 1, last].map(Label::position), Some([words.start, words.end]))
}

pub(super) fn with_words_last(engine: &mut Engine, goal: Cell) -> Cell {
    let (last, words) = (positions(&engine.store, goal) as u32, engine.psi_names);
    relabelled(
        &mut engine.store,
        goal,
        [words.start, words.end],
        Some([last + 1, last + 2].map(Label::position)),
    )
}
