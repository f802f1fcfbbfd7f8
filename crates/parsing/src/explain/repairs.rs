//! Tries each change of one word, to find those with which a sentence would parse.
//!
//! For "dog the barks" it finds that the first two words can be swapped.

use crate::backend::SentenceParser;
use crate::explanation::Repair;
use crate::limits::{Budget, Exceeded};

/// The bytes that the charts for one kind of change may take together.
const BYTES: usize = 32 << 20;
/// The most changes of one kind that are reported.
const MOST_SHOWN: usize = 2;

pub struct Repairer<'a> {
    pub parser: &'a mut dyn SentenceParser,
    pub words: &'a [&'a str],
}

impl Repairer<'_> {
    /// The constituents that could be added, and the words that could be removed or swapped.
    pub fn small_changes(self, budget: &mut Budget) -> Result<Vec<Repair>, Exceeded> {
        let Self { parser, words } = self;
        let differs_from_next = |&at: &usize| words.get(at + 1) != Some(&words[at]);
        let added = cheapest(0..=words.len(), budget, |at, budget| parser.supply(words, at..at, budget))?;
        let removed = cheapest((0..words.len()).filter(differs_from_next), budget, |position, budget| {
            let shorter = [&words[..position], &words[position + 1..]].concat();
            Ok(parser.accepts(&shorter, budget)?.then_some((0, Repair::Remove { position })))
        })?;
        let pairs = (0..words.len().saturating_sub(1)).filter(differs_from_next);
        let swapped = cheapest(pairs, budget, |position, budget| {
            let mut words = words.to_vec();
            words.swap(position, position + 1);
            Ok(parser.accepts(&words, budget)?.then_some((0, Repair::Swap { position })))
        })?;
        Ok([added, removed, swapped].concat())
    }

    /// The constituents that could take the place of a word.
    pub fn replacements(self, budget: &mut Budget) -> Result<Vec<Repair>, Exceeded> {
        cheapest(0..self.words.len(), budget, |at, budget| self.parser.supply(self.words, at..at + 1, budget))
    }
}

/// The cheapest repairs that `attempt` finds at these positions, before the bytes run out.
fn cheapest(
    mut positions: impl Iterator<Item = usize>,
    budget: &mut Budget,
    mut attempt: impl FnMut(usize, &mut Budget) -> Result<Option<(usize, Repair)>, Exceeded>,
) -> Result<Vec<Repair>, Exceeded> {
    let mut found = Vec::new();
    let mut try_at = |at, budget: &mut Budget| match attempt(at, budget) {
        // A goal of the grammar may raise an error on words that nobody gave it.
        Err(Exceeded::Goal(_)) => Ok(()),
        outcome => outcome.map(|repair| found.extend(repair)),
    };
    budget.search(BYTES, |budget| positions.try_for_each(|at| try_at(at, budget)))?;
    found.sort_by_key(|&(cost, _)| cost);
    Ok(found.into_iter().take(MOST_SHOWN).map(|(_, repair)| repair).collect())
}
