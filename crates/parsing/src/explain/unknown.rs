//! The words that a grammar does not have, and what may have been meant.

use crate::backend::LoadedGrammar;
use crate::explanation::UnknownWord;
use crate::words::WordLookup;

/// Spellings are suggested for this many unknown words.
pub const MOST_GUESSES: usize = 20;

pub fn words(grammar: &dyn LoadedGrammar, words: &[&str]) -> Vec<UnknownWord> {
    let unknown = words.iter().copied().enumerate().filter(|(_, word)| !grammar.knows(word));
    let describe = |(count, (position, word)): (usize, (usize, &str))| {
        let mut unknown = UnknownWord { position, word: word.to_owned(), ..UnknownWord::default() };
        if count < MOST_GUESSES {
            let bare = word.trim_matches(|c: char| !c.is_alphanumeric());
            let in_other_case = |word: &str| {
                let lookup = WordLookup::new(grammar.words(), true);
                let find = |key: &str| grammar.words().find(|known| lookup.key(known) == key);
                !grammar.knows(word) && lookup.find(word, find).is_some()
            };
            unknown.known_in_other_case = in_other_case(word) || (bare != word && in_other_case(bare));
            unknown.known_without_punctuation = bare != word && (grammar.knows(bare) || in_other_case(bare));
            unknown.nearest =
                cil_syntax::nearest(word, grammar.words()).into_iter().map(str::to_owned).collect();
        }
        unknown
    };
    unknown.enumerate().map(describe).collect()
}
