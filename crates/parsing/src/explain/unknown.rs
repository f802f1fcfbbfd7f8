//! The words that a grammar does not have, and what may have been meant.

use crate::backend::LoadedGrammar;
use crate::explanation::UnknownWord;
use crate::words::{WordLookup, is_dropped};

/// Spellings are suggested for this many unknown words.
pub const MOST_GUESSES: usize = 20;

pub fn words(grammar: &dyn LoadedGrammar, words: &[&str]) -> Vec<UnknownWord> {
    let unknown = words.iter().copied().enumerate().filter(|(_, word)| !grammar.knows(word));
    let describe = |(count, (position, word)): (usize, (usize, &str))| {
        let mut unknown = UnknownWord { position, word: word.to_owned(), ..UnknownWord::default() };
        if count < MOST_GUESSES {
            let is_mark = |c: char| !c.is_alphanumeric();
            let bare = word.trim_matches(is_mark);
            let in_other_case = |word: &str| {
                let lookup = WordLookup::new(grammar.words(), true);
                let find = |key: &str| grammar.words().find(|known| lookup.key(known) == key);
                !grammar.knows(word) && lookup.find(word, find).is_some()
            };
            unknown.known_in_other_case = in_other_case(word) || (bare != word && in_other_case(bare));
            // Tokenizing keeps some marks, such as the sign of `-5`, and is no cure unless they are words.
            let is_cured = |(at, mark): (usize, &str)| is_dropped(word, at) || grammar.knows(mark);
            let start = word.len() - word.trim_start_matches(is_mark).len();
            let mut marks =
                word.match_indices(is_mark).filter(|(at, _)| !(start..start + bare.len()).contains(at));
            unknown.known_without_punctuation =
                bare != word && (grammar.knows(bare) || in_other_case(bare)) && marks.all(is_cured);
            unknown.nearest =
                cil_syntax::nearest(word, grammar.words()).into_iter().map(str::to_owned).collect();
        }
        unknown
    };
    unknown.enumerate().map(describe).collect()
}
