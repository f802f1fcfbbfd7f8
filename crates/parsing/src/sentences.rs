//! Lists the sentences of a grammar, shortest first, or draws them at random.
//!
//! The back end finds the sentences of one length. This module decides which lengths to ask for, and when the
//! language has ended. Where rules have probabilities, random sentences follow them for as long as that brings new ones.

use fastrand::Rng;
use rustc_hash::FxHashSet;

use crate::backend::Generator;
use crate::limits::{Budget, Exceeded, Limits};
use crate::options::Generation;

/// Random sentences have at most this many words more than the shortest, unless a length is given.
const RANDOM_SPREAD: usize = 8;
/// Random sentences end after this many draws in a row that bring nothing new.
const MOST_REPEATS: usize = 500;
/// Probabilities are given up after this many draws in a row that bring nothing new.
const MOST_LIKELY_REPEATS: usize = 10_000;

type Sentence = Vec<String>;

/// Distinct sentences, shortest first or at random. They end after an error.
pub struct Sentences {
    /// There is none once the sentences have ended.
    generator: Option<Box<dyn Generator>>,
    order: Order,
    limits: Limits,
}

enum Order {
    Shortest(Shortest),
    Random(Random),
}

impl Sentences {
    pub(crate) fn new(generator: Box<dyn Generator>, options: &Generation) -> Self {
        let longest = options.max_length;
        let order = match options.random.map(Rng::with_seed) {
            Some(random) => {
                Order::Random(Random { random, longest, lengths: None, seen: FxHashSet::default() })
            }
            None => Order::Shortest(Shortest {
                longest: longest.unwrap_or(usize::MAX),
                length: 0,
                last_length: 0,
            }),
        };
        Self { generator: Some(generator), order, limits: options.limits.clone() }
    }
}

impl Iterator for Sentences {
    type Item = Result<Vec<String>, Exceeded>;

    fn next(&mut self) -> Option<Self::Item> {
        let (generator, budget) = (self.generator.as_deref_mut()?, &mut Budget::new(&self.limits));
        let next = match &mut self.order {
            Order::Shortest(order) => order.next(generator, budget),
            Order::Random(order) => order.next(generator, budget),
        };
        if !matches!(next, Ok(Some(_))) {
            self.generator = None;
        }
        next.transpose()
    }
}

/// Whether to try to show that a language has ended, after so many lengths without a sentence.
fn is_worth_proof(gap: usize) -> bool {
    gap > 0 && gap.is_multiple_of(8)
}

struct Shortest {
    longest: usize,
    /// The length that is being listed, and that of the last sentence.
    length: usize,
    last_length: usize,
}

impl Shortest {
    fn next(
        &mut self,
        generator: &mut dyn Generator,
        budget: &mut Budget,
    ) -> Result<Option<Sentence>, Exceeded> {
        while self.length <= self.longest.min(self.last_length + generator.longest_gap()) {
            if let Some(sentence) = generator.next(self.length, budget)? {
                self.last_length = self.length;
                return Ok(Some(sentence));
            }
            if is_worth_proof(self.length - self.last_length) && generator.ends_by(self.length, budget)? {
                break;
            }
            self.length += 1;
        }
        Ok(None)
    }
}

struct Random {
    random: Rng,
    longest: Option<usize>,
    /// The lengths that may have sentences, once probabilities are given up and the shortest is known.
    lengths: Option<Vec<usize>>,
    seen: FxHashSet<Sentence>,
}

impl Random {
    fn next(
        &mut self,
        generator: &mut dyn Generator,
        budget: &mut Budget,
    ) -> Result<Option<Sentence>, Exceeded> {
        if self.lengths.is_none() {
            for _ in 0..MOST_LIKELY_REPEATS {
                let drawn = generator.draw_by_probability(
                    self.longest.unwrap_or(usize::MAX),
                    &mut self.random,
                    budget,
                )?;
                if let Some(sentence) = drawn.filter(|sentence| self.seen.insert(sentence.clone())) {
                    return Ok(Some(sentence));
                }
            }
        }
        let lengths = match &mut self.lengths {
            Some(lengths) => lengths,
            unknown => unknown.insert(lengths(generator, self.longest, &mut self.random, budget)?),
        };
        for _ in 0..MOST_REPEATS {
            let Some(&length) = self.random.choice(&*lengths) else { break };
            match generator.draw(length, &mut self.random, budget)? {
                Some(sentence) if self.seen.insert(sentence.clone()) => return Ok(Some(sentence)),
                Some(_) => {}
                None => lengths.retain(|&other| other != length),
            }
        }
        Ok(None)
    }
}

/// The lengths to draw from, which begin with that of the shortest sentence.
fn lengths(
    generator: &mut dyn Generator,
    longest: Option<usize>,
    random: &mut Rng,
    budget: &mut Budget,
) -> Result<Vec<usize>, Exceeded> {
    let gap = generator.longest_gap();
    for length in 0..=longest.unwrap_or(gap).min(gap) {
        if generator.draw(length, random, budget)?.is_some() {
            return Ok((length..=longest.unwrap_or(length + RANDOM_SPREAD).min(length + gap)).collect());
        }
        if is_worth_proof(length) && generator.ends_by(length, budget)? {
            break;
        }
    }
    Ok(Vec::new())
}
