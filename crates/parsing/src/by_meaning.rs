//! Lists the sentences that meet a constraint, when that constraint spells out a meaning.
//!
//! A [`Realiser`] finds them much sooner than trying every sentence does, and it ends. But it leaves sentences out where
//! a meaning has endlessly many, and then they are found in the general way.

use fastrand::Rng;

use crate::backend::{Generator, Realiser};
use crate::limits::{Budget, Exceeded};

/// Random sentences are drawn from the first so many.
const MOST_DRAWN_FROM: usize = 10_000;
/// No meaning that can be written has a longer sentence.
const LONGEST_SENTENCE: usize = 10_000;

type Sentence = Vec<String>;

/// The sentences of a realiser that gives the shortest first, by their lengths.
pub struct ByMeaning {
    realiser: Box<dyn Realiser>,
    general: Box<dyn Generator>,
    /// Whether the realiser has all the sentences, once that is known.
    is_complete: Option<bool>,
    next: Option<Sentence>,
    /// The sentences that were taken from the realiser to draw from.
    pool: Vec<Sentence>,
}

impl ByMeaning {
    pub fn new(realiser: Box<dyn Realiser>, general: Box<dyn Generator>) -> Self {
        Self { realiser, general, is_complete: None, next: None, pool: Vec::new() }
    }

    /// Gives the next sentence, and looks ahead to the one after it.
    fn advance(&mut self, budget: &mut Budget) -> Result<Option<Sentence>, Exceeded> {
        let after = self.realiser.next(budget)?.map(|sentence| sentence.words);
        Ok(std::mem::replace(&mut self.next, after))
    }

    fn is_complete(&mut self, budget: &mut Budget) -> Result<bool, Exceeded> {
        if self.is_complete.is_none() {
            self.advance(budget)?;
        }
        Ok(*self.is_complete.get_or_insert_with(|| self.realiser.notes().is_empty()))
    }

    fn has_within(&self, length: usize) -> bool {
        self.next.as_ref().is_some_and(|words| words.len() <= length)
    }
}

impl Generator for ByMeaning {
    fn next(&mut self, length: usize, budget: &mut Budget) -> Result<Option<Sentence>, Exceeded> {
        match self.is_complete(budget)? {
            true if self.has_within(length) => self.advance(budget),
            true => Ok(None),
            false => self.general.next(length, budget),
        }
    }

    fn draw(
        &mut self,
        length: usize,
        random: &mut Rng,
        budget: &mut Budget,
    ) -> Result<Option<Sentence>, Exceeded> {
        if !self.is_complete(budget)? {
            return self.general.draw(length, random, budget);
        }
        while self.has_within(length) && self.pool.len() < MOST_DRAWN_FROM {
            let sentence = self.advance(budget)?;
            self.pool.extend(sentence);
        }
        let [first, end] =
            [length, length + 1].map(|least| self.pool.partition_point(|words| words.len() < least));
        Ok(random.choice(&self.pool[first..end]).cloned())
    }

    fn ends_by(&mut self, length: usize, budget: &mut Budget) -> Result<bool, Exceeded> {
        if self.is_complete(budget)? { Ok(self.next.is_none()) } else { self.general.ends_by(length, budget) }
    }

    fn longest_gap(&self) -> usize {
        if self.is_complete == Some(false) { self.general.longest_gap() } else { LONGEST_SENTENCE }
    }
}
