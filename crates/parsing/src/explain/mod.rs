//! Explains why a sentence has no parse, in the same way for every back end.
//!
//! The likeliest causes are tried first: an unknown word, then a clash of features in something that is nearly a
//! parse, then a word too many, too few or out of place, then a clash within a phrase, a word of the wrong
//! category, and last several words out of place. The back end finds the clashes. If it can force its rules on the
//! words as they stand, it also tells the clash behind a repair. The largest pieces that did parse are always given.

mod cover;
mod repairs;
mod unknown;

use std::ops::Range;

use self::cover::cover;
use self::repairs::Repairer;
use crate::backend::{Extent, LoadedGrammar, Scope, SentenceParser, Summary};
use crate::explanation::{Explanation, Repair, UnknownWord};
use crate::limits::{Budget, Exceeded};

/// The most repairs that are told beside the faults of a forced parse.
const MOST_BESIDE_MISSES: usize = 2;

pub fn explain(
    grammar: &dyn LoadedGrammar,
    summary: &Summary,
    parser: &mut dyn SentenceParser,
    words: &[&str],
    budget: &mut Budget,
) -> Result<Explanation, Exceeded> {
    let (mut phrases, mut is_covered) = (Vec::new(), vec![false; words.len()]);
    let mut largest = |extents: &[Extent]| {
        extents.iter().for_each(|extent| is_covered[extent.span.clone()].fill(true));
        let proper = cover(extents, words.len(), words.len().saturating_sub(1));
        phrases = proper.into_iter().map(|at| extents[at].span.clone()).collect();
        cover(extents, words.len(), words.len())
    };
    let pieces = parser.constituents(words, &mut largest, budget)?;
    budget.begin_chart();
    let parses = parser.accepts(words, budget)?;
    budget.begin_chart();

    let mut unknown = if parses { Vec::new() } else { unknown::words(grammar, words) };
    let (mut misses, mut repairs) = (Vec::new(), Vec::new());
    if !parses && summary.has_features && (unknown.is_empty() || grammar.makes_words()) {
        misses = parser.misses(words, Scope::Sentence, &phrases, budget)?;
    }
    if grammar.makes_words() {
        unknown.retain(|word| misses.is_empty() && !is_covered[word.position]);
    }
    // Where the grammar has its own rules for cutting a text, it is no cure to ask for punctuation to be cut off.
    if unknown.iter().any(|word| word.known_without_punctuation) && parser.tokenize("", budget)?.is_some() {
        unknown.iter_mut().for_each(|word| word.known_without_punctuation = false);
    }
    for word in unknown.iter_mut().take(unknown::MOST_GUESSES) {
        let respellings = budget.briefly(|budget| parser.respellings(&word.word, word.position, budget))?;
        if !respellings.is_empty() {
            word.nearest = spellings(&respellings);
        }
        repairs.extend(respellings);
    }
    if !parses && unknown.is_empty() {
        if misses.len() != 1 {
            repairs = Repairer { parser, words }.small_changes(budget)?;
        }
        if misses.is_empty() && repairs.iter().all(|repair| matches!(repair, Repair::Remove { .. })) {
            repairs.extend(Repairer { parser, words }.moves(budget)?);
        }
        if misses.is_empty() && repairs.is_empty() && summary.has_features {
            misses = parser.misses(words, Scope::Phrase, &phrases, budget)?;
        }
        if misses.is_empty() && repairs.is_empty() {
            repairs = Repairer { parser, words }.replacements(budget)?;
        }
        if misses.is_empty() && repairs.is_empty() {
            repairs = Repairer { parser, words }.reordering(budget)?;
        }
    }
    if !parses && unknown.is_empty() && misses.is_empty() && repairs.is_empty() {
        // A word that is known and yet in no constituent may be a stray part of an entry of several words.
        for position in (0..words.len()).filter(|&at| !is_covered[at]).take(unknown::MOST_GUESSES) {
            let respellings =
                budget.briefly(|budget| parser.respellings(words[position], position, budget))?;
            if !respellings.is_empty() {
                let (word, nearest) = (words[position].to_owned(), spellings(&respellings));
                unknown.push(UnknownWord { position, word, nearest, ..UnknownWord::default() });
                repairs.extend(respellings);
            }
        }
    }
    if !parses && unknown.is_empty() && misses.is_empty() {
        let order = repairs.iter().find_map(|repair| repairs::order(repair, words.len()));
        misses = parser.forced_misses(words, order.as_deref(), budget)?;
        if !misses.is_empty() {
            // Many changes make a sentence parse by chance. Those among the words that are blamed are likelier to be meant.
            let is_blamed = |span: Range<usize>| {
                misses.iter().any(|it| it.span.start <= span.start && span.end <= it.span.end)
            };
            repairs.retain(|repair| repairs::changed(repair).is_none_or(is_blamed));
            if repairs.iter().any(|repair| repairs::order(repair, words.len()).is_some()) {
                repairs.retain(|repair| !matches!(repair, Repair::Remove { .. }));
            }
            repairs.truncate(MOST_BESIDE_MISSES);
        }
    }
    let words = words.iter().map(|&word| word.to_owned()).collect();
    Ok(Explanation { words, parses, unknown, misses, repairs, pieces, start: summary.start.clone() })
}

fn spellings(repairs: &[Repair]) -> Vec<String> {
    let spelling = |repair: &Repair| {
        if let Repair::Respell { spelling, .. } = repair { Some(spelling.clone()) } else { None }
    };
    repairs.iter().filter_map(spelling).collect()
}
