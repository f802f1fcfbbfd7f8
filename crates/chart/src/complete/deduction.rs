//! The steps of Earley deduction (Pereira and Warren 1983), apart from any place in a sentence.
//!
//! A *goal* is a category that is asked for. Expanding it by a rule gives a *state*, which waits for a word or for an
//! answer to another goal. The state of a rule that has all its daughters is an *answer*: the values of its goal's
//! outputs. Equal goals and equal states have one number, and each step is worked out once for all sentences.

use std::sync::Arc;

use cil_parsing::{Budget, Exceeded};
use cil_terms::Cell;
use rustc_hash::FxHashMap;

use super::goals::{Goal, Goals, Signature};
use super::mothers::Mothers;
use super::projection::{Asking, Outputs, Projector};
use crate::compile::{Compiled, Symbol};
use crate::features::{Builder, Pool, TooLarge};
use crate::form::{Daughter, Name, RuleId};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct State(u32);

impl State {
    /// The answer without values, which is also what a word gives.
    pub const BARE_ANSWER: Self = Self(0);
}

/// What a state waits for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Next {
    Word(Name),
    Goal(Goal),
    /// It is an answer.
    Nothing,
}

/// A rule, and the position of its next daughter. A whole sentence has no rule, and the start as its one daughter.
type Dot = (Option<RuleId>, usize);
type Step = Result<Option<State>, Exceeded>;

/// The ways to meet a goal.
struct Ways {
    /// The rules that may fit, each with its state once that has been worked out.
    rules: Vec<(u32, Option<Option<State>>)>,
    /// The classes of entries that fit, in their order, each with its answer.
    entries: Vec<(u32, State)>,
    /// The answer that binds no output, and so makes all others needless.
    most_general: State,
}

/// A state is stored as a list: the outputs of the daughter that it waits for, the outputs of its own goal, its
/// *ending*, the later daughters, and the number of the goal that it waits for. The ending holds what cannot be unified
/// in advance: the values to compute, and the goal, mother and action of a rule that has an action.
pub struct Deduction {
    grammar: Arc<Compiled>,
    builder: Builder,
    pub mothers: Mothers,
    projector: Projector,
    goals: Goals,
    ways: Vec<Option<Ways>>,
    state_pool: Pool,
    states: Vec<(Next, Dot)>,
    advanced: FxHashMap<(State, State, Asking), Option<State>>,
    /// How many unifications have been tried. One with a large result counts as several.
    pub steps: usize,
}

impl Deduction {
    pub fn new(grammar: Arc<Compiled>, budget: &mut Budget) -> Result<Self, Exceeded> {
        let mut builder = grammar.builder.clone();
        let mothers = Mothers::new(&grammar, &mut builder, budget)?;
        let (projector, goals, ways, state_pool, states, advanced, steps) = Default::default();
        let mut new =
            Self { grammar, builder, mothers, projector, goals, ways, state_pool, states, advanced, steps };
        new.answer(Cell::NIL);
        Ok(new)
    }

    pub fn bytes(&self) -> usize {
        let rows = self.goals.len() * 8 + self.states.len() * 2 + self.advanced.len();
        self.goals.bytes() + self.state_pool.bytes() + 32 * rows
    }

    pub fn next(&self, State(state): State) -> Next {
        self.states[state as usize].0
    }

    /// The state that waits for a whole sentence.
    pub fn start(&mut self, budget: &mut Budget) -> Step {
        self.attempt(budget, |this| {
            let (store, start) = (&mut this.builder.store, &this.grammar.start);
            let root =
                if let Some(features) = &start.features { store.instantiate(features) } else { store.var() };
            let ending = if this.grammar.rules.hooks.is_some() { root } else { Cell::NIL };
            this.state((None, 0), &[Cell::NIL, ending, root], Asking::AFTER_WORDS)
        })
    }

    /// The state that a goal's rule with this number leads to, if it fits; or nothing, past the last rule.
    pub fn expand(
        &mut self,
        goal: Goal,
        number: usize,
        budget: &mut Budget,
    ) -> Result<Option<Option<State>>, Exceeded> {
        let Some(&(rule, known)) = self.ways(goal, budget)?.rules.get(number) else { return Ok(None) };
        if known.is_some() {
            return Ok(known);
        }
        let state = self.attempt(budget, |this| this.begin_rule(goal, rule))?;
        self.ways(goal, budget)?.rules[number].1 = Some(state);
        Ok(Some(state))
    }

    /// The classes of entries that fit a goal, in their order, each with its answer.
    pub fn entries(&mut self, goal: Goal, budget: &mut Budget) -> Result<&[(u32, State)], Exceeded> {
        Ok(&self.ways(goal, budget)?.entries)
    }

    pub fn most_general_answer(&mut self, goal: Goal, budget: &mut Budget) -> Result<State, Exceeded> {
        Ok(self.ways(goal, budget)?.most_general)
    }

    /// Gives a state the answer that it waits for. `asking` is for its next goal.
    pub fn advance(&mut self, state: State, answer: State, asking: Asking, budget: &mut Budget) -> Step {
        if let Some(&known) = self.advanced.get(&(state, answer, asking)) {
            return budget.work(1).map(|()| known);
        }
        let advanced = self.attempt(budget, |this| {
            let [term, values] =
                [state, answer].map(|it| this.builder.store.instantiate(this.state_pool.copy(it.0)));
            let (parts, (rule, position)) = (this.items(term), this.states[state.0 as usize].1);
            if this.builder.store.unify(parts[0], values) {
                this.state((rule, position + 1), &parts[1..parts.len() - 1], asking)
            } else {
                Ok(None)
            }
        })?;
        self.advanced.insert((state, answer, asking), advanced);
        Ok(advanced)
    }

    pub fn summary(&self, goal: Goal) -> (Symbol, Signature) {
        (self.goals.symbol(goal), self.goals.signature(goal))
    }

    pub fn is_more_general(&mut self, goal: Goal, other: Goal) -> bool {
        self.goals.subsumes(&mut self.builder.store, goal, other)
    }

    /// Whether one answer allows all that another does.
    pub fn subsumes(&mut self, general: State, specific: State) -> bool {
        let (store, pool) = (&mut self.builder.store, &self.state_pool);
        let mark = store.mark();
        let [general, specific] = [general, specific].map(|answer| store.instantiate(pool.copy(answer.0)));
        let verdict = store.subsumes(general, specific);
        store.undo(mark);
        verdict
    }

    /// Does some work on the heap, undoes it, and charges what was stored meanwhile.
    fn attempt<T>(
        &mut self,
        budget: &mut Budget,
        work: impl FnOnce(&mut Self) -> Result<T, Exceeded>,
    ) -> Result<T, Exceeded> {
        let (mark, bytes) = (self.builder.store.mark(), self.bytes());
        let outcome = work(self);
        self.builder.store.undo(mark);
        self.steps += 1 + (self.bytes() - bytes) / 1024;
        budget.work(32 + self.builder.take_work())?;
        budget.allocate(self.bytes() - bytes)?;
        outcome
    }

    fn items(&self, list: Cell) -> Vec<Cell> {
        self.builder.split(list).map(|(_, items)| items).unwrap_or_default()
    }

    fn ways(&mut self, goal: Goal, budget: &mut Budget) -> Result<&mut Ways, Exceeded> {
        let at = goal.0 as usize;
        if self.ways.get(at).is_none_or(Option::is_none) {
            let ways = self.attempt(budget, |this| Ok(this.find_ways(goal)))?;
            budget.allocate(size_of_val(&ways.rules[..]) + size_of_val(&ways.entries[..]))?;
            self.ways.resize_with(self.goals.len(), || None);
            self.ways[at] = Some(ways);
        }
        Ok(self.ways[at].as_mut().expect("it was just set"))
    }

    fn find_ways(&mut self, goal: Goal) -> Ways {
        let [features, outputs] = self.goals.build(&mut self.builder.store, goal);
        let record = self.builder.features(&self.grammar.rules, features);
        let [rules, classes] = self.mothers.candidates(&self.builder, self.goals.symbol(goal), record);
        let entry = |class: u32| {
            let (mark, entry) = (self.builder.store.mark(), self.mothers.classes[class as usize].features);
            // As a whole, an entry is the same answer to any goal, since whoever waits has the goal's features too.
            let answer = match self.goals.outputs(goal) {
                Outputs::Whole => {
                    self.builder.store.unifiable(features, entry).then(|| self.builder.bundle(&[entry]))
                }
                Outputs::Needed => self.builder.store.unify(features, entry).then_some(outputs),
            };
            let answer = answer.map(|values| (class, self.answer(values)));
            self.builder.store.undo(mark);
            answer
        };
        let entries = classes.into_iter().filter_map(entry).collect();
        Ways {
            rules: rules.into_iter().map(|rule| (rule, None)).collect(),
            entries,
            most_general: self.answer(outputs),
        }
    }

    fn begin_rule(&mut self, goal: Goal, rule: u32) -> Step {
        let [features, outputs] = self.goals.build(&mut self.builder.store, goal);
        let (id, instance) = &self.mothers.rules[rule as usize];
        let (id, mother, jobs) = (*id, instance.constituents[0], instance.jobs);
        let mut parts = [&[outputs, Cell::NIL], &instance.constituents[1..]].concat();
        // An action must not see all that the goal asks for, since it tests and overwrites what the daughters give.
        if let Some((action, hooks)) = instance.action.zip(self.grammar.rules.hooks.as_ref()) {
            if !hooks.foresee(&mut self.builder.store, action, features) {
                return Ok(None);
            }
            parts[1] = self.builder.bundle(&[jobs, features, mother, action]);
        } else if !self.builder.store.unify(features, mother) {
            return Ok(None);
        } else if jobs != Cell::NIL {
            let jobs = self.needed_jobs(jobs, &parts);
            parts[1] = self.builder.bundle(&[jobs]);
        }
        self.state((Some(id), 0), &parts, Asking::shallow(self.goals.outputs(goal)))
    }

    /// The values to compute that some of these terms wait for. As a rule, no meaning is among them.
    fn needed_jobs(&mut self, jobs: Cell, users: &[Cell]) -> Cell {
        let (all, store, mut needed) = (self.items(jobs), &self.builder.store, Vec::new());
        self.projector.begin(store);
        users.iter().for_each(|&user| self.projector.need(store, user));
        for job in all.chunks(2).rev() {
            let is_compared = all.chunks(2).filter(|other| other[0] == job[0]).count() > 1;
            if is_compared || !self.projector.is_idle(store, job[0]) {
                self.projector.need(store, job[1]);
                needed.extend([job[1], job[0]]);
            }
        }
        needed.reverse();
        self.builder.bundle(&needed)
    }

    /// The state with these outputs, ending and remaining daughters.
    fn state(&mut self, dot @ (rule, position): Dot, parts: &[Cell], asking: Asking) -> Step {
        let grammar = &*self.grammar;
        let symbol = match rule.map(|rule| grammar.rules[rule].daughters.get(position)) {
            Some(Some(&Daughter::Word(word))) => {
                return Ok(Some(self.waiting(Next::Word(word), dot, Cell::NIL, parts)));
            }
            Some(Some(&Daughter::Phrase(phrase))) => grammar.symbol(phrase),
            None if position == 0 => grammar.start.symbol,
            _ => return Ok(self.end(rule, parts[1])?.then(|| self.answer(parts[0]))),
        };
        let (store, rest) = (&mut self.builder.store, [&parts[..2], &parts[3..]].concat());
        let features = self.projector.goal(store, parts[2], &rest, asking);
        let [wanted, copies] =
            [&self.projector.wanted, &self.projector.outputs].map(|it| self.builder.bundle(it));
        let goal = self.goals.intern(&mut self.builder.store, (symbol, asking.outputs), [features, copies]);
        Ok(Some(self.waiting(Next::Goal(goal), dot, wanted, &rest)))
    }

    /// Computes the values of a finished rule and runs its action, and says whether all is well.
    fn end(&mut self, rule: Option<RuleId>, ending: Cell) -> Result<bool, Exceeded> {
        let (parts, rules, builder) = (self.items(ending), &self.grammar.rules, &mut self.builder);
        let Some(rule) = rule else {
            return Ok(rules
                .hooks
                .as_ref()
                .is_none_or(|hooks| hooks.accept(&mut builder.store, ending).is_none()));
        };
        let is_well = match parts[..] {
            [jobs, goal, mother, action] => builder.finish(rules, mother, Some(action), jobs).map(|mother| {
                mother.is_some_and(|(mother, breach)| breach.is_none() && builder.store.unify(goal, mother))
            }),
            [jobs] => builder.run_jobs(jobs),
            _ => Ok(true),
        };
        is_well.map_err(|TooLarge| self.grammar.runaway_formula(rule))
    }

    fn waiting(&mut self, next: Next, dot @ (rule, position): Dot, wanted: Cell, rest: &[Cell]) -> State {
        let goal = if let Next::Goal(Goal(goal)) = next { goal } else { 0 };
        let list = self.builder.bundle(&[&[wanted], rest, &[Cell::int(goal.into())]].concat());
        let distinction = u64::from(rule.map_or(0, |rule| rule.0 + 1)) << 32 | (position as u64 + 1);
        let (state, is_new) = self.state_pool.intern(&mut self.builder.store, list, distinction);
        self.states.extend(is_new.then_some((next, dot)));
        State(state)
    }

    fn answer(&mut self, outputs: Cell) -> State {
        let (state, is_new) = self.state_pool.intern(&mut self.builder.store, outputs, 0);
        self.states.extend(is_new.then_some((Next::Nothing, (None, 0))));
        State(state)
    }
}
