//! Finds the sentences of one length, by parsing a row of blanks that any word may fill.
//!
//! A large grammar has too many constituents for that, so the chart is first kept narrow, and is
//! widened only when the sentences that it gave are used up.

mod blanks;
pub mod constraint;
mod spellings;
mod weighted;

use std::sync::Arc;

use cil_parsing::backend::Generator;
use cil_parsing::{Budget, Exceeded, Generation};
use cil_syntax::Diagnostic;
use fastrand::Rng;
use rustc_hash::FxHashSet;

use self::blanks::{Blanks, Round};
use self::weighted::Weights;
use crate::compile::Compiled;
use crate::form::Name;

/// A chart of some width has that many entries of a category at a position, and its square of phrases.
const FIRST_WIDTH: u32 = 8;
/// A chart for one random sentence starts narrower.
const DRAWING_WIDTH: u32 = 4;

pub struct ChartGenerator {
    blanks: Blanks,
    /// The chart that sentences are being listed from, and whether it has more.
    listing: Option<(Round, bool)>,
    /// The sentences that narrower charts of this length gave.
    seen: FxHashSet<Vec<Name>>,
    weights: Option<Weights>,
}

impl ChartGenerator {
    pub fn new(grammar: Arc<Compiled>, options: &Generation) -> Result<Self, Diagnostic> {
        let weights = grammar.rules.conventions.probabilistic.then(|| Weights::new(&grammar));
        Ok(Self {
            weights,
            blanks: Blanks::new(grammar, options)?,
            listing: None,
            seen: FxHashSet::default(),
        })
    }

    fn spell(&self, words: &[Name]) -> Vec<String> {
        words.iter().map(|&word| self.blanks.grammar.rules.names[word].to_owned()).collect()
    }
}

impl Generator for ChartGenerator {
    fn next(&mut self, length: usize, budget: &mut Budget) -> Result<Option<Vec<String>>, Exceeded> {
        loop {
            let width = match &mut self.listing {
                Some((round, has_more @ true)) => {
                    let sentence = round.spellings.first(|_| (), budget)?.map(<[Name]>::to_vec);
                    *has_more = round.spellings.skip();
                    let is_new = |words: &Vec<Name>| {
                        if round.is_complete {
                            !self.seen.contains(words)
                        } else {
                            self.seen.insert(words.clone())
                        }
                    };
                    match sentence.filter(is_new) {
                        Some(words) => return Ok(Some(self.spell(&words))),
                        None => continue,
                    }
                }
                Some((round, _)) if round.is_complete => break,
                Some((round, _)) => round.next_width,
                None => FIRST_WIDTH,
            };
            self.listing = Some((self.blanks.round(length, width, None, budget)?, true));
        }
        self.listing = None;
        self.seen.clear();
        Ok(None)
    }

    fn draw(
        &mut self,
        length: usize,
        random: &mut Rng,
        budget: &mut Budget,
    ) -> Result<Option<Vec<String>>, Exceeded> {
        let mut width = DRAWING_WIDTH;
        loop {
            let mut round = self.blanks.round(length, width, Some(random), budget)?;
            let sentence = round.spellings.first(|words| random.shuffle(words), budget)?;
            if sentence.is_some() || round.is_complete {
                return Ok(sentence.map(|words| self.spell(words)));
            }
            width = round.next_width;
        }
    }

    fn draw_by_probability(
        &mut self,
        longest: usize,
        random: &mut Rng,
        budget: &mut Budget,
    ) -> Result<Option<Vec<String>>, Exceeded> {
        let Some(weights) = &self.weights else { return Ok(None) };
        Ok(weights.draw(&self.blanks.grammar, longest, random, budget)?.map(|words| self.spell(&words)))
    }

    fn ends_by(&mut self, length: usize, budget: &mut Budget) -> Result<bool, Exceeded> {
        self.blanks.ends_by(length, budget)
    }
}
