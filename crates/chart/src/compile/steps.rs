//! Splits each rule into a step for every daughter and one for the mother, joined by their variables.
//!
//! `S[T=?t] -> NP[NUM=?n] VP[NUM=?n, T=?t]` has three steps. The first hands on `?n`, the second takes `?n` and hands
//! on `?t`, and the last builds the mother from `?t`. A rule under way thus keeps only what it still needs, and two
//! uses of it that agree in that are one.

use cil_terms::Cell;

use super::automaton::{self, Finish, Need, State};
use super::quick::QuickCheck;
use super::{Symbol, Symbols};
use crate::features::{Builder, Pool};
use crate::form::{Daughter, Rule, RuleId, RuleSet, Value};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct StepId(pub u32);

/// Terms on the heap that every thread starts with. Equal steps of different rules are one.
#[derive(Clone, Copy)]
pub struct Step {
    /// The variables that have values from earlier steps.
    pub input: Cell,
    pub features: Cell,
    /// The variables that later steps need; for a mother, the rule's action.
    pub output: Cell,
    pub jobs: Cell,
    /// The first rule with this step.
    pub rule: RuleId,
}

/// How a step was made from its rule.
pub struct Recipe {
    rule: RuleId,
    /// The description that its features were built from.
    description: Value,
    /// The numbers of the variables in its input and its output. The first step has no input, and solves the equations.
    takes: Option<Vec<u32>>,
    gives: Vec<u32>,
}

impl Recipe {
    /// Builds the step afresh, under whatever edit the builder is making. Its rule must have no action.
    pub fn build(&self, rules: &RuleSet, builder: &mut Builder) -> Step {
        let (input, features) =
            begin_step(builder, rules, &rules[self.rule], self.takes.as_deref(), self.description)
                .expect("an edit makes a rule more general");
        let (output, jobs) = (variables(builder, &self.gives), builder.take_jobs());
        Step { input, features, output, jobs, rule: self.rule }
    }
}

/// The input and the features of a step, unless they clash.
fn begin_step(
    builder: &mut Builder,
    rules: &RuleSet,
    rule: &Rule,
    takes: Option<&[u32]>,
    description: Value,
) -> Option<(Cell, Cell)> {
    builder.begin();
    let input = match takes {
        Some(numbers) => variables(builder, numbers),
        None => builder.solve(rules, rule).map(|()| Cell::NIL)?,
    };
    Some((input, builder.value(rules, description)?))
}

fn variables(builder: &mut Builder, numbers: &[u32]) -> Cell {
    let variables: Vec<Cell> = numbers.iter().map(|&number| builder.variable(number)).collect();
    builder.bundle(&variables)
}

pub struct Splitter<'a> {
    rules: &'a RuleSet,
    has_features: bool,
    pub builder: Builder,
    pub symbols: Symbols,
    pub automaton: automaton::Builder,
    pub steps: Vec<Step>,
    pub recipes: Vec<Recipe>,
    pub quick_checks: Vec<QuickCheck>,
    pool: Pool,
    /// For each variable of the rule, the position of the last daughter that has it; the mother is last.
    last_uses: Vec<usize>,
    /// The variables that the next step takes; nothing before the first step, which solves the equations.
    live: Option<Vec<u32>>,
}

impl<'a> Splitter<'a> {
    pub fn new(rules: &'a RuleSet, has_features: bool) -> Self {
        let (symbols, automaton, steps, recipes, quick_checks, pool, last_uses, live) = Default::default();
        Self {
            rules,
            has_features,
            builder: Builder::new(rules),
            symbols,
            automaton,
            steps,
            recipes,
            quick_checks,
            pool,
            last_uses,
            live,
        }
    }

    /// Adds a rule, unless its own features clash.
    pub fn add(&mut self, id: RuleId, rule: &Rule) -> Option<()> {
        let symbol = self.symbols.intern(rule.mother.category);
        if rule.is_entry() {
            return Some(());
        }
        let mut slots = self.slots(rule)?.into_iter();
        self.find_last_uses(rule);
        let mut state = State::START;
        for (position, &daughter) in rule.daughters.iter().enumerate() {
            let need = match daughter {
                Daughter::Word(word) => Need { symbol: self.symbols.intern_word(word), step: None, slot: 0 },
                Daughter::Phrase(phrase) => Need {
                    symbol: self.symbols.intern(phrase.category),
                    step: self.step(id, position, phrase.features)?,
                    slot: slots.next().unwrap_or(0),
                },
            };
            state = self.automaton.follow(state, need);
        }
        let finish =
            Finish { rule: id, symbol, step: self.step(id, rule.daughters.len(), rule.mother.features)? };
        if self.rules.conventions.merge_equal_instances {
            let kept = self.automaton.finish_once(state, finish);
            if self.rules[kept.rule].probability < rule.probability {
                kept.rule = id;
            }
        } else {
            self.automaton.finish(state, finish);
        }
        Some(())
    }

    /// Enters each daughter in the quick check of its symbol.
    fn slots(&mut self, rule: &Rule) -> Option<Vec<u32>> {
        if !self.has_features {
            return Some(Vec::new());
        }
        let mark = self.builder.store.mark();
        let slots = self.builder.instance(self.rules, rule).map(|instance| {
            let slot = |(phrase, &features): (crate::form::Constituent, _)| {
                let Symbol(symbol) = self.symbols.intern(phrase.category);
                self.quick_checks.resize_with(self.symbols.len(), QuickCheck::default);
                self.quick_checks[symbol as usize]
                    .add(&self.builder.store, self.builder.features(self.rules, features))
            };
            rule.phrases().zip(&instance.constituents[1..]).map(slot).collect()
        });
        self.builder.store.undo(mark);
        slots
    }

    fn find_last_uses(&mut self, rule: &Rule) {
        self.live = None;
        self.last_uses.clear();
        let daughters = rule.daughters.iter().enumerate().filter_map(|(position, daughter)| match daughter {
            Daughter::Phrase(phrase) => Some((position, phrase.features?)),
            Daughter::Word(_) => None,
        });
        let last =
            rule.mother.features.into_iter().chain(rule.action).map(|value| (rule.daughters.len(), value));
        for (position, value) in daughters.chain(last) {
            self.rules.values.walk(None, value, &mut |_, value| {
                if let Value::Variable(number) = value {
                    self.last_uses.resize(self.last_uses.len().max(number as usize + 1), 0);
                    self.last_uses[number as usize] = position;
                }
            });
        }
    }

    /// The step for the constituent at a position, if it has features.
    fn step(&mut self, rule: RuleId, position: usize, features: Option<Value>) -> Option<Option<StepId>> {
        let Some(description) = features else { return Some(None) };
        let (mark, takes) = (self.builder.store.mark(), self.live.take());
        let parts = self.parts(&self.rules[rule], position, takes.as_deref(), description);
        let interned = parts.map(|parts| {
            let whole = self.builder.bundle(&parts);
            self.pool.intern(&mut self.builder.store, whole, 0)
        });
        self.builder.store.undo(mark);
        let (number, is_new) = interned?;
        if is_new {
            let whole = self.builder.store.instantiate(self.pool.copy(number));
            let [input, features, output, jobs] =
                self.builder.store.matches(whole, self.builder.marks.list)?;
            let gives = self.live.clone().unwrap_or_default();
            self.steps.push(Step { input, features, output, jobs, rule });
            self.recipes.push(Recipe { rule, description, takes, gives });
        }
        Some(Some(StepId(number)))
    }

    fn parts(
        &mut self,
        rule: &Rule,
        position: usize,
        takes: Option<&[u32]>,
        description: Value,
    ) -> Option<[Cell; 4]> {
        let (input, features) = begin_step(&mut self.builder, self.rules, rule, takes, description)?;
        let is_live =
            |&number: &u32| self.last_uses.get(number as usize).is_some_and(|&last| last > position);
        let live: Vec<u32> = self.builder.met.iter().copied().filter(is_live).collect();
        let output = match rule.action {
            Some(action) if position == rule.daughters.len() => self.builder.value(self.rules, action)?,
            _ => variables(&mut self.builder, &live),
        };
        self.live = Some(live);
        Some([input, features, output, self.builder.take_jobs()])
    }
}
