//! Running the rules for a goal, in the order of the text. Tabled rules that stand together share a table.
//!
//! A nonterminal's words are its features `start` and `end`, or else its last two unlabelled arguments.
//! A goal that has them one way is put in the other form for the rules that need it.

use std::ops::Range;
use std::rc::Rc;

use cil_terms::{Cell, Label, Sort, Tag};

use super::index::Numbers;
use super::rules::Rule;
use crate::database::Clause;
use crate::tabling::Subject;
use crate::{Engine, Outcome};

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

impl Engine {
    /// Runs a goal of the dialect. One that no rule has the name for may be a predicate's.
    pub(crate) fn resolve_goal(&mut self, goal: Cell) -> Outcome {
        self.refresh_rules();
        let sort = self.store.sort_of(goal);
        if !self.rules.group(&mut self.store, sort).is_named
            && let Some(outcome) = self.call_prolog(goal)
        {
            return outcome;
        }
        self.resolve_by_rules(goal)
    }

    pub(super) fn resolve_by_rules(&mut self, goal: Cell) -> Outcome {
        let (sort, labels) = (self.store.sort_of(goal), self.rules.words);
        if self.record.is_some()
            && self.rules.group(&mut self.store, sort).has_nonterminals
            && let [Some(words), Some(rest)] =
                [labels.start, labels.end].map(|label| self.store.field(goal, label))
        {
            return self.call_psi_nonterminal(goal, [words, rest]);
        }
        let (candidates, other) = self.candidates(goal);
        if self.flags.debug {
            self.show_clashes(|engine| engine.rules_with_goals(&candidates, [goal, other]))?;
        }
        let level = self.level();
        self.set_args(&[goal, other]);
        self.each_local(candidates.clone().runs(), move |engine, run| {
            let goal = engine.arg(candidates.form(run.start));
            if !candidates.rule(run.start).is_tabled {
                return engine.run_rule(candidates.rule(run.start), goal, level);
            }
            let (subject, candidates) =
                (Subject::Rules(sort, candidates.numbers[run.start]), candidates.clone());
            engine.set_args(&[goal]);
            engine.call_table(subject, 1, move |engine| {
                let level = engine.level();
                engine.machine.detail = 1;
                engine.each_local(run, move |engine, at| {
                    engine.run_rule(candidates.rule(at), engine.arg(0), level)
                })
            })
        })
    }

    /// Runs each rule for a goal whose derivations are recorded.
    pub(crate) fn try_each_rule(&mut self, goal: Cell) -> Outcome {
        let ((candidates, other), level) = (self.candidates(goal), self.level());
        self.set_args(&[goal, other]);
        self.each_local(0..candidates.numbers.len(), move |engine, at| {
            engine.name_rule(candidates.rule(at).clause.place);
            engine.run_rule(candidates.rule(at), engine.arg(candidates.form(at)), level)
        })
    }

    /// The rules that may apply to a goal, and its other form if some need that.
    fn candidates(&mut self, goal: Cell) -> (Candidates, Cell) {
        let (sort, words) = (self.store.sort_of(goal), self.rules.words);
        let group = self.rules.group(&mut self.store, sort);
        let (has_nonterminals, has_others, members) =
            (group.has_nonterminals, group.has_others, group.members.clone());
        let (other, record) =
            match [words.start, words.end].map(|label| self.store.slot(goal, label).is_some()) {
                [false, false] if has_nonterminals && self.positions(goal) >= 2 => {
                    (Other::Nonterminals, self.with_words_labelled(goal))
                }
                [true, true] if has_others => {
                    (Other::Clauses(self.positions(goal) + 2), self.with_words_last(goal))
                }
                _ => (Other::None, goal),
            };
        let is_uniform = other == Other::None || !has_others;
        let numbers = if is_uniform { self.rules.candidates(&mut self.store, record) } else { members };
        (Candidates { all: self.rules.all.clone(), numbers, other }, record)
    }

    /// Runs one rule, in which a cut goes back to `level`.
    fn run_rule(&mut self, rule: &Rule, goal: Cell, level: Cell) -> Outcome {
        if rule.clause.is_erased() {
            return Ok(false);
        }
        self.machine.x[..3].copy_from_slice(&[level, goal, rule.clause.arguments()[1]]);
        if self.flags.debug { self.trace_clause(&rule.clause, 2) } else { self.run_clause(&rule.clause, 2) }
    }

    /// For the tracer: every rule for a goal's sort, with the call that it would get.
    fn rules_with_goals(&mut self, candidates: &Candidates, forms: [Cell; 2]) -> Vec<(Cell, Rc<Clause>)> {
        let sort = self.store.sort_of(forms[0]);
        let all = Candidates {
            numbers: self.rules.group(&mut self.store, sort).members.clone(),
            ..candidates.clone()
        };
        let pair = |at| {
            let clause = all.rule(at).clause.clone();
            (self.store.named("$ig_rule", &[forms[all.form(at)], clause.arguments()[1]]), clause)
        };
        (0..all.numbers.len()).map(pair).collect()
    }

    /// How many of the labels 1, 2, ... a record has.
    pub(crate) fn positions(&self, record: Cell) -> usize {
        (1..).take_while(|&number| self.store.slot(record, Label::position(number)).is_some()).count()
    }

    fn with_words_labelled(&mut self, goal: Cell) -> Cell {
        let (last, words) = (self.positions(goal) as u32, self.rules.words);
        self.relabelled(goal, [last - 1, last].map(Label::position), Some([words.start, words.end]))
    }

    pub(super) fn with_words_last(&mut self, goal: Cell) -> Cell {
        let (last, words) = (self.positions(goal) as u32, self.rules.words);
        self.relabelled(goal, [words.start, words.end], Some([last + 1, last + 2].map(Label::position)))
    }

    /// A new record with the values of another, of which two get other labels or are left out.
    pub(crate) fn relabelled(&mut self, record: Cell, old: [Label; 2], new: Option<[Label; 2]>) -> Cell {
        let relabel = |(label, value)| match old.iter().position(|&old| old == label) {
            Some(at) => Some((new?[at], value)),
            None => Some((label, value)),
        };
        let mut fields: Vec<_> = self.store.fields(record).filter_map(relabel).collect();
        self.store.record(self.store.sort_of(record), &mut fields).unwrap_or(record)
    }

    /// The record that a term of the dialect is: an unbound one becomes the top.
    pub(crate) fn as_psi(&mut self, term: Cell) -> Option<Cell> {
        let term = self.store.resolve(term);
        if term.is_var() {
            let top = self.store.empty_record(Sort::TOP);
            self.store.bind(term, top);
            return Some(top);
        }
        term.is(Tag::Record).then_some(term)
    }
}
