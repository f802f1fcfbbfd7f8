//! Cuts a sentence, as people write it, into the words of a grammar.

use crate::Grammar;

/// The most parts that one word may have, where a part ends wherever a word could.
const LONGEST: usize = 32;

/// The words of `text`.
///
/// A word that the grammar knows stays whole, like `p.m.`. Punctuation is cut off any other, and
/// dropped unless the grammar knows it too. Endings such as `n't` and `'s`, and scripts that are
/// written without spaces, are cut where that gives the fewest unknown words.
pub fn tokenize(grammar: &Grammar, text: &str) -> Vec<String> {
    words(text, |word| grammar.knows(word))
}

fn words(text: &str, knows: impl Fn(&str) -> bool) -> Vec<String> {
    let mut words = Vec::new();
    for chunk in text.split_whitespace() {
        if knows(chunk) {
            words.push(chunk.to_owned());
        } else {
            words.extend(cut(chunk, &knows));
        }
    }
    words
}

/// The cheapest way to cut `chunk`, by dynamic programming over the places where a word may end.
fn cut(chunk: &str, knows: &impl Fn(&str) -> bool) -> Vec<String> {
    let places = boundaries(chunk);
    // For each place: the cost of the text before it, where its last piece starts, and that word.
    let mut best: Vec<(usize, usize, Option<String>)> = vec![(0, 0, None)];
    for end in 1..places.len() {
        let choices = (end.saturating_sub(LONGEST)..end).map(|start| {
            let (cost, word) = weigh(&chunk[places[start]..places[end]], knows);
            (best[start].0 + cost, start, word)
        });
        best.extend(choices.min_by_key(|choice| choice.0));
    }
    let (mut words, mut end) = (Vec::new(), places.len() - 1);
    while end > 0 {
        words.extend(best[end].2.take());
        end = best[end].1;
    }
    words.reverse();
    words
}

/// The cost of `piece` as one word, and the word unless it is dropped.
fn weigh(piece: &str, knows: &impl Fn(&str) -> bool) -> (usize, Option<String>) {
    let (straight, length) =
        (piece.replace(['‘', '’'], "'").replace(['“', '”'], "\""), piece.chars().count());
    if knows(piece) {
        (1, Some(piece.to_owned()))
    } else if straight != piece && knows(&straight) {
        (1, Some(straight))
    } else if piece.chars().all(is_punctuation) {
        (2 * length, None)
    } else {
        (1000 + 100 * length, Some(piece.to_owned()))
    }
}

fn boundaries(chunk: &str) -> Vec<usize> {
    let chars: Vec<(usize, char)> = chunk.char_indices().collect();
    let is_digit = |at: usize| chars.get(at).is_some_and(|c| c.1.is_numeric());
    let stands_alone = |at: usize| {
        let (c, in_number) = (chars[at].1, is_digit(at.wrapping_sub(1)) && is_digit(at + 1));
        is_unspaced(c)
            || !(in_number && ".,:".contains(c))
                && (is_punctuation(c) || c.is_ascii_punctuation() && c != '_')
    };
    let is_negation = |at: usize| ["n't", "n’t"].iter().any(|not| chunk[chars[at].0..].starts_with(not));
    let inner = (1..chars.len()).filter(|&at| stands_alone(at - 1) || stands_alone(at) || is_negation(at));
    [0].into_iter().chain(inner.map(|at| chars[at].0)).chain([chunk.len()]).collect()
}

/// The marks that a sentence can lose without losing a word.
fn is_punctuation(c: char) -> bool {
    ".,;:!?\"'()[]-–—…‘’“”„«»‹›¿¡。、・「」『』（）！？，．：；،؛؟।".contains(c)
}

/// Thai, Lao, Burmese, Khmer, kana and Han. The marks that voice a decomposed kana are left out.
fn is_unspaced(c: char) -> bool {
    matches!(c, '\u{e00}'..='\u{eff}' | '\u{1000}'..='\u{109f}' | '\u{1780}'..='\u{17ff}')
        || matches!(c, '\u{3040}'..='\u{3096}' | '\u{309b}'..='\u{9fff}' | '\u{20000}'..='\u{2ffff}')
}

#[cfg(test)]
mod tests {
    #[track_caller]
    fn check(lexicon: &str, text: &str, expected: &str) {
        let words = super::words(text, |word| lexicon.split(' ').any(|known| known == word));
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
    fn text_without_spaces_is_cut_by_the_lexicon() {
        check("犬 が 吠える 子 子犬", "子犬が吠える。", "子犬 が 吠える");
        check("が 走る", "ネコが走る", "ネコ が 走る");
    }
}
