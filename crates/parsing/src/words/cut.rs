//! Cuts a text into words, by its spaces, its punctuation and the grammar's lexicon.
//!
//! A word that the grammar knows stays whole, like `p.m.`. Punctuation is cut off any other, and dropped unless the
//! grammar knows it too. Endings such as `n't`, and scripts that are written without spaces, are cut where that
//! leaves the least unknown, and then gives the fewest words. A mark that changes a number, as in `-5`, `.5` or
//! `2-3`, is never dropped.

use std::ops::Range;

use crate::backend::LoadedGrammar;
use crate::limits::{Budget, Exceeded};
use crate::word_lattice::{WordEdge, WordLattice};

/// The most parts that one word may have, where a part ends wherever a word could.
const MOST_PARTS: usize = 32;

/// The likeliest cut of a text.
pub fn likeliest_words(
    grammar: &dyn LoadedGrammar,
    text: &str,
    budget: &mut Budget,
) -> Result<Vec<String>, Exceeded> {
    words(text, &|word| grammar.knows(word), budget)
}

/// All the cuts of a text into known words, if there are several. They differ only where it has no spaces.
pub fn lattice_of(
    grammar: &dyn LoadedGrammar,
    text: &str,
    budget: &mut Budget,
) -> Result<Option<WordLattice>, Exceeded> {
    if !text.contains(is_unspaced) {
        return Ok(None);
    }
    let (knows, mut lattice) = (|word: &str| grammar.knows(word), WordLattice::default());
    for chunk in text.split_whitespace().map(Chunk::new) {
        let pieces = chunk.cheapest_cut(&knows, budget)?;
        // What the likeliest cut drops is dropped in all, so each run of words between is cut on its own.
        for run in pieces.chunk_by(|left, right| left.parts.end == right.parts.start) {
            let parts = run[0].parts.start..run[run.len() - 1].parts.end;
            let mut spans: Vec<_> = run.iter().map(|piece| piece.parts.clone()).collect();
            if chunk.text.contains(is_unspaced) {
                let ends = |start: usize| (start + 1..=parts.end.min(start + MOST_PARTS)).rev();
                // A known chunk is one piece however long it is.
                spans.retain(|span| span.len() > MOST_PARTS);
                budget.allocate(parts.len() * MOST_PARTS * size_of::<Range<usize>>())?;
                spans.extend(parts.clone().flat_map(|start| ends(start).map(move |end| start..end)));
            }
            for span in spans {
                budget.work(4)?;
                let Some(word) = known_spelling(chunk.slice(&span), &knows) else { continue };
                let [start, end] = [span.start, span.end].map(|at| lattice.length + at - parts.start);
                budget.allocate(size_of::<WordEdge>() + word.len())?;
                lattice.edges.push(WordEdge { start, end, word });
            }
            lattice.length += parts.len();
        }
    }
    lattice.trim();
    Ok(lattice.first_fork().map(|_| lattice))
}

type Knows<'a> = &'a dyn Fn(&str) -> bool;

fn words(text: &str, knows: Knows, budget: &mut Budget) -> Result<Vec<String>, Exceeded> {
    let mut words = Vec::new();
    for chunk in text.split_whitespace() {
        if knows(chunk) {
            words.push(chunk.to_owned());
        } else {
            words.extend(Chunk::new(chunk).cheapest_cut(knows, budget)?.into_iter().map(|piece| piece.word));
        }
    }
    Ok(words)
}

/// The text between two spaces, as parts that no word ends inside.
struct Chunk<'a> {
    text: &'a str,
    /// Where each part starts, and then where the last one ends.
    bounds: Vec<usize>,
    /// For each part, whether it is a mark that belongs to the number after it.
    is_sign: Vec<bool>,
}

/// A word, and the parts that it is made of.
struct Piece {
    parts: Range<usize>,
    word: String,
}

impl<'a> Chunk<'a> {
    fn new(text: &'a str) -> Self {
        let stands_alone = |at: usize, c: char| {
            let is_mark = is_punctuation(c) || c.is_ascii_punctuation() && c != '_';
            is_unspaced(c) || is_mark && !(".,:．，：".contains(c) && is_sign(text, at))
        };
        let (mut bounds, mut follows_break) = (Vec::new(), true);
        for (at, c) in text.char_indices() {
            let is_negation = ["n't", "n’t"].iter().any(|not| text[at..].starts_with(not));
            let is_alone = stands_alone(at, c);
            bounds.extend((follows_break || is_alone || is_negation).then_some(at));
            follows_break = is_alone;
        }
        let is_sign = bounds.iter().map(|&at| is_sign(text, at)).collect();
        bounds.push(text.len());
        Self { text, bounds, is_sign }
    }

    fn slice(&self, parts: &Range<usize>) -> &'a str {
        &self.text[self.bounds[parts.start]..self.bounds[parts.end]]
    }

    /// The words of the cut that costs least, found by dynamic programming.
    fn cheapest_cut(&self, knows: Knows, budget: &mut Budget) -> Result<Vec<Piece>, Exceeded> {
        let mut end = self.bounds.len() - 1;
        if knows(self.text) {
            return Ok(vec![Piece { parts: 0..end, word: self.text.to_owned() }]);
        }
        // For each bound: the cost of the text before it, where its last piece starts, and that word.
        let mut best: Vec<(usize, usize, Option<String>)> = vec![(0, 0, None)];
        for end in 1..=end {
            budget.work(4 * MOST_PARTS)?;
            budget.allocate(size_of_val(&best[0]) + size_of::<Piece>())?;
            let choices = (end.saturating_sub(MOST_PARTS)..end).map(|start| {
                let (cost, word) = self.weigh(start..end, knows);
                (best[start].0 + cost, start, word)
            });
            best.extend(choices.min_by_key(|choice| choice.0));
        }
        let mut pieces = Vec::new();
        while end > 0 {
            let start = best[end].1;
            pieces.extend(best[end].2.take().map(|word| Piece { parts: start..end, word }));
            end = start;
        }
        pieces.reverse();
        Ok(pieces)
    }

    /// The cost of some parts as one word, and that word unless it is dropped.
    fn weigh(&self, parts: Range<usize>, knows: Knows) -> (usize, Option<String>) {
        const UNKNOWN_WORD: usize = 1000;
        const UNKNOWN_LETTER: usize = 100;
        let text = self.slice(&parts);
        let length = text.chars().count();
        if let Some(word) = known_spelling(text, knows) {
            (1, Some(word))
        } else if text.chars().all(is_punctuation) && !self.is_sign[parts.clone()].contains(&true) {
            (2 * length, None)
        } else {
            // An unknown sign stays with its number, so that the message names `-5` and not `-`.
            let words = if self.is_sign[parts.end - 1] && text.ends_with(is_punctuation) { 10 } else { 1 };
            (words * UNKNOWN_WORD + UNKNOWN_LETTER * length, Some(text.to_owned()))
        }
    }
}

/// The text if the grammar knows it, or else the text with straight quotes if it knows that.
fn known_spelling(text: &str, knows: Knows) -> Option<String> {
    if knows(text) {
        return Some(text.to_owned());
    }
    let straight = || text.replace(['‘', '’'], "'").replace(['“', '”'], "\"");
    text.contains(['‘', '’', '“', '”']).then(straight).filter(|straight| knows(straight))
}

/// Whether the character at a byte is a mark that a cut leaves out unless the grammar knows it.
pub fn is_dropped(text: &str, at: usize) -> bool {
    text[at..].starts_with(is_punctuation) && !is_sign(text, at)
}

/// Whether the character at a byte is a mark that changes a number: a minus, a decimal point, or any mark between
/// two digits. The hyphen of `B-52` and the stop of `No.5` are not.
fn is_sign(text: &str, at: usize) -> bool {
    let (before, mut rest) = (text[..at].chars().next_back(), text[at..].chars());
    let Some(mark) = rest.next().filter(|&mark| is_punctuation(mark)) else { return false };
    let is_number = |text: &str| text.starts_with(char::is_numeric);
    let follows_word = before.is_some_and(|c| c.is_alphabetic() && !is_unspaced(c));
    match mark {
        '。' | '、' => false,
        '-' | '–' => {
            !follows_word && is_number(rest.as_str().strip_prefix(['.', ',']).unwrap_or(rest.as_str()))
        }
        _ if before.is_some_and(char::is_numeric) => is_number(rest.as_str()),
        '.' => !follows_word && before != Some('.') && is_number(rest.as_str()),
        ',' => before.is_none_or(|c| "-–−+(".contains(c)) && is_number(rest.as_str()),
        _ => false,
    }
}

/// The marks that a sentence can lose without losing a word.
fn is_punctuation(c: char) -> bool {
    ".,;:!?\"'()[]-–—…‘’“”„«»‹›¿¡。、・「」『』（）！？，．：；،؛؟।".contains(c)
}

/// Thai, Lao, Tibetan, Burmese, Khmer, kana and Han. The marks that voice a decomposed kana are left out.
fn is_unspaced(c: char) -> bool {
    matches!(c, '\u{e00}'..='\u{109f}' | '\u{1780}'..='\u{17ff}' | '\u{ff66}'..='\u{ff9d}')
        || matches!(c, '\u{3040}'..='\u{3096}' | '\u{309b}'..='\u{9fff}' | '\u{20000}'..='\u{3ffff}')
}

#[cfg(test)]
mod tests {
    #[track_caller]
    fn check(lexicon: &str, text: &str, expected: &str) {
        let knows = |word: &str| lexicon.split(' ').any(|known| known == word);
        let words = super::words(text, &knows, &mut crate::Budget::new(&crate::Limits::NONE)).unwrap();
        assert_eq!(words.join(" "), expected);
    }

    #[test]
    fn punctuation_is_dropped_unless_known() {
        check("the dog barks", "“the dog—barks.”", "the dog barks");
        check("dogs bark ?", "dogs, bark?", "dogs bark ?");
        check("at 5 p.m.", "(at 5 p.m.)", "at 5 p.m.");
    }

    #[test]
    fn endings_are_cut_if_that_helps() {
        check("does n't Kim 's", "Kim's doesn’t", "Kim 's does n't");
        check("doesn't does n't", "doesn’t", "doesn't");
    }

    #[test]
    fn what_is_unknown_stays_whole() {
        check("dog", "dgo. x-ray", "dgo x-ray");
        check("3 14 1 2", "3.14 1+2", "3.14 1 + 2");
    }

    #[test]
    fn a_number_keeps_its_sign_and_its_point() {
        check("5 2 3", "-5 .5 –5. (-.5) ,5 2-3 2’3", "-5 .5 –5 -.5 ,5 2 -3 2 ’3");
        check("5 - . は 度", "-5 .5 は.5度", "- 5 .5 は .5 度");
        check("5 B No", "5. (5) B-5 No.5 ...5 - 5", "5 5 B 5 No 5 5 5");
    }

    #[test]
    fn text_without_spaces_is_cut_by_the_lexicon() {
        check("犬 が 吠える 子 子犬", "子犬が吠える。", "子犬 が 吠える");
        check("が 走る", "ネコが走る", "ネコ が 走る");
    }
}
