//! Decides when a word of a sentence is the same as a word of the grammar.
//!
//! Accents are always composed first. To ignore case, words are compared in lower case and then by Unicode's case
//! folding, so `STRASSE` finds `straße`. Words that differ in lower case stay apart, as `Masse` and `Maße` do.
//!
//! In Turkish and Azerbaijani, the capital of `i` is `İ`, and `I` is the capital of `ı`. A grammar is taken to
//! follow that rule if one of its words has an `ı` or an `İ`.

use std::borrow::Cow;

use caseless::default_case_fold_str;
use cil_syntax::normalize;
use rustc_hash::FxHashMap;

/// How the words of one grammar are looked up. The default minds case.
#[derive(Clone, Debug, Default)]
pub struct WordLookup {
    ignores_case: bool,
    is_turkic: bool,
    /// The key of each word that case folding changes further, by its folded form.
    folded: FxHashMap<String, String>,
}

impl WordLookup {
    /// The look-up for a grammar with these words.
    pub fn new<'a>(words: impl IntoIterator<Item = &'a str>, ignores_case: bool) -> Self {
        if !ignores_case {
            return Self::default();
        }
        let words: Vec<&str> = words.into_iter().filter(|word| !word.is_ascii()).collect();
        let is_turkic = words.iter().any(|word| word.contains(['ı', 'İ']));
        let mut lookup = Self { ignores_case, is_turkic, folded: FxHashMap::default() };
        for word in words {
            let key = lookup.key(word).into_owned();
            let folded = fold(&key);
            if folded != key {
                lookup.folded.entry(folded).or_insert(key);
            }
        }
        lookup
    }

    /// The spelling under which a grammar files one of its words.
    pub fn key<'a>(&self, word: &'a str) -> Cow<'a, str> {
        if word.is_ascii() && !(self.ignores_case && word.contains(|c: char| c.is_ascii_uppercase())) {
            return word.into();
        }
        let word = normalize(word.to_owned());
        if self.ignores_case { lower_case(&word, self.is_turkic) } else { word }.into()
    }

    /// Looks a word of a sentence up. `find` is given each key that the word may have, the likeliest first.
    pub fn find<T>(&self, word: &str, find: impl Fn(&str) -> Option<T>) -> Option<T> {
        let key = self.key(word);
        if !self.ignores_case {
            return find(&key);
        }
        let find_or_fold = |key: &str| {
            find(key).or_else(|| {
                let folded = fold(key);
                find(self.folded.get(&folded).unwrap_or(&folded))
            })
        };
        // A keyboard without `İ`, or a foreign word, has `I` for the capital of `i` in Turkish too.
        let with_plain_i = || find_or_fold(&lower_case(&normalize(word.to_owned()), false));
        find_or_fold(&key).or_else(|| self.is_turkic.then(with_plain_i)?)
    }
}

fn lower_case(word: &str, is_turkic: bool) -> String {
    normalize(word.replace('I', if is_turkic { "ı" } else { "i" }).replace('İ', "i").to_lowercase())
}

fn fold(word: &str) -> String {
    normalize(default_case_fold_str(word))
}

#[cfg(test)]
mod tests {
    use super::WordLookup;

    /// `expected` has the word of the lexicon that each word of the sentence finds, or `?`.
    #[track_caller]
    fn check(lexicon: &str, sentence: &str, expected: &str) {
        let lookup = WordLookup::new(lexicon.split(' '), true);
        let known = |key: &str| lexicon.split(' ').find(|word| lookup.key(word) == key);
        let found: Vec<_> = sentence.split(' ').map(|word| lookup.find(word, known).unwrap_or("?")).collect();
        assert_eq!(found.join(" "), expected);
    }

    #[test]
    fn turkish_has_two_letters_i() {
        check("insan ırmak", "İnsan Irmak IRMAK I\u{307}NSAN INSAN irmak", "insan ırmak ırmak insan insan ?");
        check("kır kir Irak İzmir", "KIR KİR kir ırak izmir", "kır kir kir Irak İzmir");
        check("insan I", "İnsan i", "insan I");
    }

    #[test]
    fn case_is_folded() {
        check("straße οδός fin", "STRASSE STRAẞE ΟΔΌΣ οδόσ ﬁn", "straße straße οδός οδός fin");
        check("STRASSE", "Straße", "STRASSE");
        check("Masse Maße", "masse maße", "Masse Maße");
    }
}
