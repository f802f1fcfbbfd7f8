//! Lists the sentences of a grammar, by parsing a row of blanks that any word may fill.
//!
//! A large grammar has too many constituents for that, so the chart is first kept narrow, and is
//! widened only when the sentences that it gave are used up.

mod blanks;
mod constraint;
mod spellings;

use cil_syntax::Diagnostic;
use rustc_hash::FxHashSet;

use self::blanks::{Blanks, FIRST_WIDTH, Round};
use crate::form::Name;
use crate::limits::{Budget, Exceeded};
use crate::{Grammar, Limits};

/// A language is taken to have ended after this many lengths without a sentence.
const LONGEST_GAP: usize = 100;
/// Random sentences end after this many draws that bring nothing new.
const MOST_REPEATS: usize = 500;

/// Whether to try to show that a language has ended, after so many lengths without a sentence.
fn is_worth_proof(gap: usize) -> bool {
    gap > 0 && gap.is_multiple_of(8)
}

/// Which sentences to generate.
#[derive(Clone, Debug, Default)]
pub struct Generation {
    /// The most words in a sentence.
    pub max_length: Option<usize>,
    /// A seed, to draw sentences at random.
    pub random: Option<u64>,
    /// The limits for finding each sentence.
    pub limits: Limits,
    /// Features of the root: `[NUM=pl]`, `S[+FIN]` or `{NUM/pl}`.
    pub constraint: Option<String>,
}

/// Distinct sentences, shortest first or at random. They end after an error.
pub struct Sentences {
    source: Blanks,
    options: Generation,
    order: Order,
    seen: FxHashSet<Vec<Name>>,
}

enum Order {
    Shortest {
        length: usize,
        last_length: usize,
        round: Option<Round>,
    },
    /// With the lengths that may have sentences, once they are known.
    Random(Option<Vec<usize>>),
    Finished,
}

impl Sentences {
    pub(crate) fn new(grammar: &Grammar, options: &Generation) -> Result<Self, Diagnostic> {
        let order = match options.random {
            Some(_) => Order::Random(None),
            None => Order::Shortest { length: 0, last_length: 0, round: None },
        };
        let source = Blanks::new(grammar, options)?;
        Ok(Self { source, options: options.clone(), order, seen: FxHashSet::default() })
    }

    fn next_shortest(&mut self) -> Result<Option<Vec<Name>>, Exceeded> {
        let Order::Shortest { length, last_length, round: current } = &mut self.order else {
            return Ok(None);
        };
        let mut budget = Budget::new(&self.options.limits);
        let mut width = FIRST_WIDTH;
        while *length <= self.options.max_length.unwrap_or(usize::MAX).min(*last_length + LONGEST_GAP) {
            let round = match current {
                Some(round) => round,
                None => current.insert(self.source.round(*length, width, &mut budget)?),
            };
            let sentence = round.spellings.first(|_| (), &mut budget)?.map(<[Name]>::to_vec);
            let is_new = sentence.as_ref().is_some_and(|words| {
                if round.is_complete { !self.seen.contains(words) } else { self.seen.insert(words.clone()) }
            });
            *last_length = if is_new { *length } else { *last_length };
            if !round.spellings.skip() {
                if round.is_complete {
                    if is_worth_proof(*length - *last_length) && self.source.ends_by(*length, &mut budget)? {
                        return Ok(None);
                    }
                    self.seen.clear();
                    (*length, width) = (*length + 1, FIRST_WIDTH);
                } else {
                    width = round.next_width;
                }
                *current = None;
            }
            if is_new {
                return Ok(sentence);
            }
        }
        Ok(None)
    }

    fn next_random(&mut self) -> Result<Option<Vec<Name>>, Exceeded> {
        let Order::Random(lengths) = &mut self.order else { return Ok(None) };
        let mut budget = Budget::new(&self.options.limits);
        let lengths = match lengths {
            Some(lengths) => lengths,
            None => lengths.insert(self.source.lengths(self.options.max_length, &mut budget)?),
        };
        for _ in 0..MOST_REPEATS {
            let Some(&length) = self.source.random.choice(&*lengths) else { break };
            match self.source.draw(length, &mut budget)? {
                Some(sentence) if self.seen.insert(sentence.clone()) => return Ok(Some(sentence)),
                Some(_) => {}
                None => lengths.retain(|&other| other != length),
            }
        }
        Ok(None)
    }
}

impl Iterator for Sentences {
    type Item = Result<Vec<String>, Exceeded>;

    fn next(&mut self) -> Option<Self::Item> {
        let next = if self.options.random.is_some() { self.next_random() } else { self.next_shortest() };
        if !matches!(next, Ok(Some(_))) {
            self.order = Order::Finished;
        }
        let names = &self.source.grammar.compiled().rules.names;
        Some(next.transpose()?.map(|words| words.iter().map(|&word| names[word].to_owned()).collect()))
    }
}
