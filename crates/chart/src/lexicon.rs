//! Finds the entries for the words of a sentence.

use std::borrow::Cow;

use cil_parsing::{WordEdge, WordLattice, WordLookup};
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
    lookup: WordLookup,
}

impl Lexicon {
    /// To ignore case, the words of the rules are put in lower case.
    pub fn new(rules: &mut RuleSet, ignores_case: bool) -> Self {
        let (mut entries, mut known) = (Vec::new(), FixedBitSet::with_capacity(rules.names.len()));
        let words = rules.rules.iter().flat_map(|rule| rule.words()).map(|word| &rules.names[word]);
        let lookup = WordLookup::new(words, ignores_case);
        for (index, rule) in rules.rules.iter_mut().enumerate() {
            for daughter in &mut rule.daughters {
                let Daughter::Word(word) = daughter else { continue };
                if let Cow::Owned(spelling) = lookup.key(&rules.names[*word]) {
                    *word = rules.names.intern(&spelling);
                }
                known.grow_and_insert(word.index());
            }
            entries.extend(
                rule.words().next().filter(|_| rule.is_entry()).map(|word| (word, RuleId(index as u32))),
            );
        }
        entries.sort_unstable();
        Self { entries, known, lookup }
    }

    pub fn entries(&self) -> impl ExactSizeIterator<Item = RuleId> {
        self.entries.iter().map(|&(_, entry)| entry)
    }

    pub fn words<'a>(&self, rules: &'a RuleSet) -> impl Iterator<Item = &'a str> {
        rules.names.iter().filter(|name| self.known.contains(name.index())).map(|name| &rules.names[name])
    }

    pub fn find(&self, rules: &RuleSet, word: &str) -> Option<Name> {
        self.lookup.find(word, |key| rules.names.get(key).filter(|name| self.known.contains(name.index())))
    }

    /// The entries that fit the sentence, in the order of their starts.
    pub fn matches(&self, rules: &RuleSet, words: &[Option<Name>]) -> Vec<Match> {
        let (mut matches, mut start) = (Vec::new(), 0);
        while let Some(&word) = words.get(start) {
            let fitting = self.starting_with(word).filter_map(|entry| {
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

    /// The entries that fit some path through a lattice, in the order of their starts.
    pub fn matches_in(&self, rules: &RuleSet, lattice: &WordLattice) -> Vec<Match> {
        let (name, mut matches) = (|edge: &WordEdge| self.find(rules, &edge.word), Vec::new());
        for first in &lattice.edges {
            for entry in self.starting_with(name(first)) {
                let follow =
                    |at, word| Some(lattice.edges_from(at).iter().find(|edge| name(edge) == Some(word))?.end);
                let end = rules[entry].words().skip(1).try_fold(first.end, follow);
                matches.extend(end.map(|end| Match { start: first.start, end, entry }));
            }
        }
        matches
    }

    fn starting_with(&self, word: Option<Name>) -> impl Iterator<Item = RuleId> + Clone {
        let first = self.entries.partition_point(|entry| Some(entry.0) < word);
        self.entries[first..].iter().take_while(move |entry| Some(entry.0) == word).map(|entry| entry.1)
    }
}
