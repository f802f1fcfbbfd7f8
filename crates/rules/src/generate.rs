//! Finds the sentences of one length, by running the rules on a list of unbound words.
//!
//! Tables are kept narrow at first, and are widened when the sentences that they gave are used up.

use std::collections::VecDeque;
use std::sync::Arc;

use cil_parsing::backend::Generator;
use cil_parsing::{Budget, Exceeded, Generation};
use cil_syntax::Diagnostic;
use fastrand::Rng;
use rustc_hash::FxHashSet;

use crate::derivations::{self, Purpose};
use crate::errors::failure;
use crate::rules::Rules;
use crate::session::{exceeded, recording};

/// How many answers a table holds at first.
const FIRST_WIDTH: usize = 8;
/// A draw that finds no sentence is widened up to here.
const WIDEST_DRAW: usize = 512;

type Sentence = Vec<String>;

pub struct RulesGenerator {
    rules: Arc<Rules>,
    constraint: Option<String>,
    /// What the last run has found and is still to be given.
    found: VecDeque<Sentence>,
    /// The width of the next run, unless the last one has found all sentences of this length.
    width: Option<usize>,
    /// The sentences of this length that have been tried.
    seen: FxHashSet<Sentence>,
}

impl RulesGenerator {
    pub fn new(rules: Arc<Rules>, options: &Generation) -> Result<Self, Diagnostic> {
        let constraint = options.constraint.clone();
        let start = rules.with_session(&mut Budget::new(&options.limits), |session, _| {
            Ok(session.start_category(constraint.as_deref()))
        });
        start.map_err(|fault| Diagnostic::error(fault.to_string()))??;
        Ok(Self {
            rules,
            constraint,
            found: VecDeque::new(),
            width: Some(FIRST_WIDTH),
            seen: FxHashSet::default(),
        })
    }

    /// Some sentences of a length, and whether there may be others.
    fn run(
        &self,
        length: usize,
        width: usize,
        seed: Option<u64>,
        budget: &mut Budget,
    ) -> Result<(Vec<Sentence>, bool), Exceeded> {
        budget.begin_chart();
        self.rules.with_session(budget, |session, budget| {
            let start =
                session.start_category(self.constraint.as_deref()).map_err(|fault| failure(Some(&fault)))?;
            recording(
                session.engine.as_call(),
                &[],
                Purpose::Generate { width, seed },
                budget,
                |call, budget| {
                    let sentences = derivations::generate(call, start, length)
                        .map_err(|error| exceeded(call, error, budget.limits()))?;
                    Ok((sentences, derivations::so_far(call).is_sampled()))
                },
            )
        })
    }

    /// A cut or a negation may let unbound words through where it stops real ones, so each sentence is parsed.
    fn parses(&self, sentence: &Sentence, budget: &mut Budget) -> Result<bool, Exceeded> {
        budget.begin_chart();
        self.rules.accepts(&sentence.iter().map(String::as_str).collect::<Vec<_>>(), budget)
    }
}

impl Generator for RulesGenerator {
    fn next(&mut self, length: usize, budget: &mut Budget) -> Result<Option<Sentence>, Exceeded> {
        loop {
            while let Some(sentence) = self.found.pop_front() {
                if self.seen.insert(sentence.clone()) && self.parses(&sentence, budget)? {
                    return Ok(Some(sentence));
                }
            }
            let Some(width) = self.width else { break };
            let (sentences, has_more) = self.run(length, width, None, budget)?;
            (self.found, self.width) = (sentences.into(), has_more.then_some(4 * width));
        }
        self.width = Some(FIRST_WIDTH);
        self.seen.clear();
        Ok(None)
    }

    fn draw(
        &mut self,
        length: usize,
        random: &mut Rng,
        budget: &mut Budget,
    ) -> Result<Option<Sentence>, Exceeded> {
        let mut width = FIRST_WIDTH;
        loop {
            let (mut sentences, has_more) = self.run(length, width, Some(random.u64(..)), budget)?;
            random.shuffle(&mut sentences);
            for sentence in sentences {
                if self.parses(&sentence, budget)? {
                    return Ok(Some(sentence));
                }
            }
            if !has_more || width >= WIDEST_DRAW {
                return Ok(None);
            }
            width *= 4;
        }
    }

    /// Goals make it impossible to show that a language has ended, so the search gives up sooner than usual.
    fn longest_gap(&self) -> usize {
        40
    }
}
