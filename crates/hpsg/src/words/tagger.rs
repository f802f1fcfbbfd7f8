//! The part-of-speech tagger, whose tags choose the generic entries for words that the lexicon lacks.
//!
//! It is a hidden Markov model over trigrams of tags, in the file that `post-model-path` names. That has three parts,
//! with natural logarithms of probabilities:
//!
//! | part | for each item | and then, for each of its lines |
//! |---|---|---|
//! | `tags N` | number, tag, count, log P(tag) | |
//! | `words N` | number, "word", count, lines | `>`, a tag's number, the tag, log P(tag \| word) |
//! | `hmm states N` | `state`, a tag, the tag before it, lines | `>`, the tag before both, log P(tag \| those two) |

use cil_syntax::{Diagnostic, Source};
use serde::{Deserialize, Serialize};

use crate::tables::{Lists, Names};

/// A logarithm of a probability, in millionths, which is how exact the file is.
type Weight = i32;
const NEVER: Weight = Weight::MIN;
const MOST_TAGS: usize = 255;

#[derive(Serialize, Deserialize)]
pub struct Tagger {
    tags: Names,
    priors: Vec<Weight>,
    /// By their [keys](key).
    words: Names,
    /// For each word, its tags in rising order.
    emissions: Lists<(u8, Weight)>,
    /// For each three tags in a row.
    transitions: Vec<Weight>,
}

/// The model leaves out punctuation, and minds the case of a word's last six bytes only.
fn key(word: &str) -> String {
    let mut key: String = word.chars().filter(|&c| !is_left_out(c)).collect();
    let start = (0..=key.len().saturating_sub(6)).rev().find(|&at| key.is_char_boundary(at));
    key[..start.unwrap_or(0)].make_ascii_lowercase();
    key
}

fn is_left_out(c: char) -> bool {
    r#".?![]",'|{}()\/"#.contains(c)
}

fn weight(logarithm: f64) -> Weight {
    (logarithm * 1e6).round() as Weight
}

/// The best way to reach two tags in a row.
struct State {
    tags: [u8; 2],
    score: i64,
    /// The state before it.
    back: usize,
}

impl Tagger {
    /// The likeliest tag of each word of a sentence, by Viterbi's algorithm.
    pub fn tag<'a>(&self, words: impl Iterator<Item = &'a str>) -> Vec<&str> {
        let (count, stop) = (self.tags.len(), self.tags.find(".").unwrap_or(0) as u8);
        let mut states = vec![State { tags: [stop; 2], score: 0, back: 0 }];
        let (mut column, mut length) = (0..1, 0);
        for word in words {
            for (tag, emission) in self.candidates(word, length == 0) {
                // The states of a column are sorted by their last tag, and then by the one before.
                let first = states.len();
                for back in column.clone() {
                    let State { tags: [before, last], score, .. } = states[back];
                    let step =
                        self.transitions[(before as usize * count + last as usize) * count + tag as usize];
                    // A step that the model has never seen is taken only if there is no other.
                    let score =
                        score + i64::from(step) + i64::from(emission) - i64::from(self.priors[tag as usize]);
                    let state = State { tags: [last, tag], score, back };
                    match states[first..].last_mut().filter(|rival| rival.tags == state.tags) {
                        Some(rival) if score >= rival.score => *rival = state,
                        Some(_) => {}
                        None => states.push(state),
                    }
                }
            }
            (column, length) = (column.end..states.len(), length + 1);
        }
        let best = column.rev().max_by_key(|&state| states[state].score);
        let path = std::iter::successors(best, |&state| Some(states[state].back)).take(length);
        let mut tags: Vec<&str> = path.map(|state| self.tags.get(states[state].tags[1].into())).collect();
        tags.reverse();
        tags
    }

    /// The tags that a word may have. There is at least one.
    fn candidates(&self, word: &str, is_first: bool) -> Vec<(u8, Weight)> {
        let key = key(word);
        if let Some(known) =
            self.words.find(&key).map(|at| self.emissions.get(at)).filter(|all| !all.is_empty())
        {
            return known.to_vec();
        }
        // The shares by which the models in use guess an English word from its shape.
        let ends = |suffix: &str| key.len() > suffix.len() && key.ends_with(suffix);
        let is_capital = word.trim_start_matches(is_left_out).starts_with(|c: char| c.is_ascii_uppercase());
        let (name, plural) = if is_first { (4.0, 2.0) } else { (39.0, 19.0) };
        let guesses: [(bool, &[(&str, f64)]); 7] = [
            (true, &[("NN", 1.5), ("JJ", 0.75), ("RB", 0.25), ("VB", 0.5)]),
            (is_capital && !key.ends_with('s'), &[("NNP", name)]),
            (
                is_capital && key.ends_with('s'),
                &[("NNPS", plural), ("NNP", if is_first { 2.0 } else { 17.0 })],
            ),
            (ends("ly"), &[("RB", 3.0)]),
            (ends("ed"), &[("VBN", 2.0), ("VBD", 2.0), ("JJ", 1.5)]),
            (ends("ing"), &[("VBG", 5.0), ("JJ", 2.0)]),
            (ends("s"), &[("NNS", 4.0), ("VBZ", 3.0)]),
        ];
        let mut shares = vec![0.0; self.tags.len()];
        for &(tag, share) in guesses.iter().filter(|guess| guess.0).flat_map(|guess| guess.1) {
            self.tags.find(tag).into_iter().for_each(|tag| shares[tag as usize] += share);
        }
        let sum: f64 = shares.iter().sum();
        if sum == 0.0 {
            return self.priors.iter().zip(0..).map(|(&prior, tag)| (tag, prior)).collect();
        }
        let shares = shares.into_iter().zip(0..).filter(|share| share.0 > 0.0);
        shares.map(|(share, tag)| (tag, weight((share / sum).ln()))).collect()
    }

    pub fn read(source: &Source) -> Result<Tagger, Diagnostic> {
        let mut lines = Lines { rest: source.text().lines(), number: 0, expected: "" };
        lines.tagger().ok_or_else(|| {
            let error = Diagnostic::error(format!("the tagger's model should have {} here", lines.expected));
            error.at(source, source.line_span(lines.number.max(1)))
        })
    }
}

struct Lines<'a> {
    rest: std::str::Lines<'a>,
    number: usize,
    /// What the last line should have been.
    expected: &'static str,
}

impl<'a> Lines<'a> {
    fn next(&mut self, expected: &'static str) -> Option<&'a str> {
        self.expected = expected;
        self.rest.by_ref().inspect(|_| self.number += 1).find(|line| !line.is_empty())
    }

    fn fields<const N: usize>(&mut self, expected: &'static str) -> Option<[&'a str; N]> {
        let mut fields = self.next(expected)?.split_ascii_whitespace();
        let all = [(); N].map(|()| fields.next().unwrap_or(""));
        (!all[N - 1].is_empty() && fields.next().is_none()).then_some(all)
    }

    fn count(&mut self, heading: &str, expected: &'static str) -> Option<usize> {
        self.next(expected)?.strip_prefix(heading)?.trim().parse().ok()
    }

    fn tagger(&mut self) -> Option<Tagger> {
        let count = self.count("tags", "`tags` and their number, from 1 to 255")?;
        (1..=MOST_TAGS).contains(&count).then_some(())?;
        let tag = |text: &str| text.parse::<usize>().ok().filter(|&tag| tag < count);
        let logarithm = |text: &str| text.parse().ok().map(weight);
        let (mut tags, mut priors) = (Vec::new(), Vec::new());
        for _ in 0..count {
            let [_, name, _, prior] = self.fields("a number, a tag, a count and a logarithm")?;
            tags.push(name);
            priors.push(logarithm(prior)?);
        }

        let mut words = Vec::new();
        for _ in 0..self.count("words", "`words` and their number")? {
            let line = self.next("a number, a word in quotes, a count and a number of tags")?;
            let (word, rest) = line.split_once('"')?.1.rsplit_once('"')?;
            let mut own = Vec::new();
            for _ in 0..rest.split_ascii_whitespace().nth(1)?.parse().ok()? {
                let [_, number, _, value] =
                    self.fields("`>`, the number of a tag, the tag and a logarithm")?;
                own.push((tag(number)? as u8, logarithm(value)?));
            }
            own.sort_unstable();
            // A word with punctuation in it is never asked for.
            words.extend(Some((key(word), own)).filter(|known| known.0.len() == word.len()));
        }
        words.sort_by(|a, b| a.0.cmp(&b.0));
        words.dedup_by(|a, b| a.0 == b.0);

        let mut transitions = vec![NEVER; count * count * count];
        for _ in 0..self.count("hmm states", "`hmm states` and their number")? {
            let [_, next, last, lines] =
                self.fields("`state`, the numbers of two tags and a number of lines")?;
            let (next, last) = (tag(next)?, tag(last)?);
            for _ in 0..lines.parse().ok()? {
                let [_, before, value] = self.fields("`>`, the number of a tag and a logarithm")?;
                transitions[(tag(before)? * count + last) * count + next] = logarithm(value)?;
            }
        }
        Some(Tagger {
            tags: tags.into_iter().collect(),
            priors,
            words: words.iter().map(|word| &word.0).collect(),
            emissions: words.into_iter().map(|word| word.1).collect(),
            transitions,
        })
    }
}
