//! Finds the entries for the words of a sentence.

use std::borrow::Cow;

use fixedbitset::FixedBitSet;

use crate::form::{Daughter, Name, RuleId, RuleSet};

/// An entry that covers the words from `start` up to `end`.
#[derive(Clone, Copy, Debug)]
pub struct Match {
    pub start: usize,
    pub end: usize,
    pub entry: RuleId,
}

pub struct Lexicon {
    /// Entries, ordered by their first words.
    entries: Vec<(Name, RuleId)>,
    /// The names that are words, of entries or of other rules.
    known: FixedBitSet,
    ignores_case: bool,
}

impl Lexicon {
    /// To ignore case, the words of the rules are put in lower case.
    pub fn new(rules: &mut RuleSet, ignores_case: bool) -> Self {
        let (mut entries, mut known) = (Vec::new(), FixedBitSet::with_capacity(rules.names.len()));
        for (index, rule) in rules.rules.iter_mut().enumerate() {
            for daughter in &mut rule.daughters {
                let Daughter::Word(word) = daughter else { continue };
                if let Cow::Owned(spelling) = spell(&rules.names[*word], ignores_case) {
                    *word = rules.names.intern(&spelling);
                }
                known.grow_and_insert(word.index());
            }
            entries.extend(
                rule.words().next().filter(|_| rule.is_entry()).map(|word| (word, RuleId(index as u32))),
            );
        }
        entries.sort_unstable();
        Self { entries, known, ignores_case }
    }

    pub fn entries(&self) -> impl ExactSizeIterator<Item = RuleId> {
        self.entries.iter().map(|&(_, entry)| entry)
    }

    pub fn words<'a>(&self, rules: &'a RuleSet) -> impl Iterator<Item = &'a str> {
        rules.names.iter().filter(|name| self.known.contains(name.index())).map(|name| &rules.names[name])
    }

    pub fn find(&self, rules: &RuleSet, word: &str) -> Option<Name> {
        rules.names.get(&spell(word, self.ignores_case)).filter(|name| self.known.contains(name.index()))
    }

    /// The entries that fit the sentence, in the order of their starts.
    pub fn matches(&self, rules: &RuleSet, words: &[Option<Name>]) -> Vec<Match> {
        let (mut matches, mut start) = (Vec::new(), 0);
        while let Some(&word) = words.get(start) {
            let first = self.entries.partition_point(|entry| Some(entry.0) < word);
            let candidates = self.entries[first..].iter().take_while(|entry| Some(entry.0) == word);
            let fitting = candidates.filter_map(|&(_, entry)| {
                let end = start + rules[entry].daughters.len();
                let found = words.get(start..end)?.iter().copied();
                rules[entry].words().map(Some).eq(found).then_some(Match { start, end, entry })
            });
            let longest =
                rules.conventions.longest_match.then(|| fitting.clone().map(|m| m.end).max()).flatten();
            matches.extend(fitting.filter(|found| longest.is_none_or(|end| found.end == end)));
            start = longest.unwrap_or(start + 1);
        }
        matches
    }
}

/// A word as it is looked up: with composed accents, and perhaps in lower case.
fn spell(word: &str, ignores_case: bool) -> Cow<'_, str> {
    if word.is_ascii() && !(ignores_case && word.contains(|c: char| c.is_ascii_uppercase())) {
        return word.into();
    }
    cil_syntax::normalize(if ignores_case { word.to_lowercase() } else { word.to_owned() }).into()
}
