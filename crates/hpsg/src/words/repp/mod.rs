//! REPP, the regular expression preprocessor: it rewrites a sentence and cuts it into tokens, and remembers which
//! characters of the input each token came from (Dridan and Oepen 2012).
//!
//! | line | means |
//! |---|---|
//! | `!pattern<tabs>replacement` | replace every match, once |
//! | `=pattern` | let no later rule change what matches |
//! | `#1` … `#`, `>1` | define a group of rules; apply it until nothing changes |
//! | `>name` | apply a module, if the configuration enables it |
//! | `<file` | read the lines of a file here |
//! | `:pattern` | what separates tokens |

mod read;

use std::ops::Range;

use cil_parsing::{Budget, Exceeded};
use serde::{Deserialize, Serialize};

use super::pattern::{Match, Pattern};
use super::{InputToken, Letters};

/// A group that has not settled after this many rounds never will.
const MOST_ROUNDS: usize = 1000;
const DEEPEST: usize = 50;

#[derive(Debug, Default, Serialize, Deserialize)]
pub struct Repp {
    /// The rules of the main file, and then those of each group and module.
    groups: Vec<Vec<Rule>>,
    /// Without one, blanks separate tokens.
    separator: Option<Pattern>,
}

#[derive(Debug, Serialize, Deserialize)]
struct Rule {
    action: Action,
    /// `file:line`
    place: String,
}

#[derive(Debug, Serialize, Deserialize)]
enum Action {
    Replace(Pattern, Vec<Piece>),
    Mask(Pattern),
    Repeat(usize),
    Module(usize),
}

#[derive(Debug, Serialize, Deserialize)]
enum Piece {
    Text(String),
    Group(usize),
}

/// What is known of one byte of the rewritten text.
#[derive(Clone, Copy, PartialEq)]
struct Trace {
    from: u32,
    to: u32,
    /// The number of the masked stretch that it lies in, or zero.
    mask: u32,
}

struct Text {
    text: String,
    letters: Letters,
    traces: Vec<Trace>,
    masks: u32,
}

impl Repp {
    /// Whether the grammar has no preprocessor, so that only blanks separate tokens.
    pub fn is_absent(&self) -> bool {
        self.groups.is_empty() && self.separator.is_none()
    }

    pub fn tokenize(&self, sentence: &str, budget: &mut Budget) -> Result<Vec<InputToken>, Exceeded> {
        budget.allocate(sentence.len() * 2 * size_of::<Trace>())?;
        let trace =
            |(c, at): (char, u32)| std::iter::repeat_n(Trace { from: at, to: at + 1, mask: 0 }, c.len_utf8());
        let traces = sentence.chars().zip(0..).flat_map(trace).collect();
        let mut text = Text { text: sentence.to_owned(), letters: Letters::of(sentence), traces, masks: 0 };
        if !self.groups.is_empty() {
            self.apply(0, &mut text, 0, budget)?;
        }
        let gaps: Vec<Range<usize>> = match &self.separator {
            Some(separator) => {
                let matches = separator
                    .matches(&text.text, text.letters)
                    .map_err(|_| stuck("the pattern between tokens"))?;
                matches.iter().map(Match::whole).collect()
            }
            None => {
                text.text.match_indices(char::is_whitespace).map(|(at, gap)| at..at + gap.len()).collect()
            }
        };
        let (mut tokens, mut start) = (Vec::new(), 0);
        for gap in gaps.into_iter().chain(std::iter::once(text.text.len()..text.text.len())) {
            let traces = &text.traces[start..gap.start];
            if let (Some(from), Some(to)) =
                (traces.iter().map(|t| t.from).min(), traces.iter().map(|t| t.to).max())
            {
                let form = text.text[start..gap.start].to_owned();
                tokens.push(InputToken::new(form, from as usize..to as usize));
            }
            start = gap.end;
        }
        Ok(tokens)
    }

    /// Applies the rules of a group once each, and tells whether the text changed.
    fn apply(
        &self,
        group: usize,
        text: &mut Text,
        depth: usize,
        budget: &mut Budget,
    ) -> Result<bool, Exceeded> {
        let mut has_changed = false;
        for Rule { action, place } in &self.groups[group] {
            budget.work(4 + text.text.len())?;
            let stuck = || stuck(&format!("the REPP rule at {place}"));
            match action {
                Action::Repeat(_) | Action::Module(_) if depth > DEEPEST => return Err(stuck()),
                Action::Module(module) => has_changed |= self.apply(*module, text, depth + 1, budget)?,
                Action::Repeat(group) => {
                    let mut rounds = 0;
                    while self.apply(*group, text, depth + 1, budget)? {
                        (has_changed, rounds) = (true, rounds + 1);
                        if rounds > MOST_ROUNDS {
                            return Err(stuck());
                        }
                    }
                }
                Action::Mask(pattern) => {
                    for found in pattern.matches(&text.text, text.letters).map_err(|_| stuck())? {
                        text.masks += 1;
                        let range = found.whole();
                        text.traces[range].iter_mut().for_each(|trace| trace.mask = text.masks);
                    }
                }
                Action::Replace(pattern, pieces) => {
                    let matches = pattern.matches(&text.text, text.letters).map_err(|_| stuck())?;
                    if !matches.is_empty() {
                        let replaced = text.replaced(&matches, pieces, budget)?;
                        has_changed |= replaced.text != text.text;
                        *text = replaced;
                    }
                }
            }
        }
        Ok(has_changed)
    }
}

fn stuck(what: &str) -> Exceeded {
    Exceeded::Goal(format!("{what} does not come to an end on this sentence"))
}

impl Text {
    fn append(&mut self, other: &Text, range: Range<usize>) {
        self.text.push_str(&other.text[range.clone()]);
        self.traces.extend(&other.traces[range]);
    }

    /// Appends text in the place of some bytes of another. Blanks stand for nothing. If both have as many other
    /// characters, those stand for each other, and otherwise each new one stands for all the old.
    fn append_new(&mut self, new: &str, other: &Text, range: Range<usize>) {
        let old = other.text[range.clone()].char_indices().filter(|(_, c)| !c.is_whitespace());
        let old: Vec<_> = old.map(|(at, c)| range.start + at..range.start + at + c.len_utf8()).collect();
        let all = old.first().zip(old.last()).map_or(range, |(first, last)| first.start..last.end);
        let is_as_long = old.len() == new.chars().filter(|c| !c.is_whitespace()).count();
        let mut own = old.into_iter().filter(|_| is_as_long);
        for c in new.chars() {
            let bytes = if c.is_whitespace() { None } else { own.next() };
            self.text.push(c);
            self.traces.resize(self.text.len(), other.trace_of(bytes.unwrap_or(all.clone())));
        }
    }

    fn replaced(&self, matches: &[Match], pieces: &[Piece], budget: &mut Budget) -> Result<Text, Exceeded> {
        let (mut out, mut done) = (Text { text: String::new(), traces: Vec::new(), ..*self }, 0);
        for found in matches {
            let whole = found.whole();
            out.append(self, done..whole.start);
            let group = |piece: &Piece| {
                if let Piece::Group(n) = piece { found.group(*n) } else { None }
            };
            let (start, mut passed) = (out.text.len(), whole.start);
            for (at, piece) in pieces.iter().enumerate() {
                if let Some(range) = group(piece) {
                    passed = range.end;
                    out.append(self, range);
                } else if let Piece::Text(new) = piece {
                    // New text stands for what is dropped between the groups around it.
                    let next = pieces[at..].iter().find_map(group).map_or(whole.end, |range| range.start);
                    out.append_new(new, self, passed..next.max(passed));
                }
            }
            if !self.keeps_masks(whole.clone(), &out.traces[start..]) {
                out.text.truncate(start);
                out.traces.truncate(start);
                out.append(self, whole.clone());
            }
            budget.allocate((out.text.len() - start).saturating_sub(whole.len()) * 2 * size_of::<Trace>())?;
            done = whole.end;
        }
        out.append(self, done..self.text.len());
        Ok(Text { letters: Letters::of(&out.text), ..out })
    }

    /// The trace of new text in the place of these bytes.
    fn trace_of(&self, range: Range<usize>) -> Trace {
        let before = range.end.checked_sub(1).map_or(0, |last| self.traces[last].to);
        let from = self.traces.get(range.start).map_or(before, |first| first.from);
        Trace { from, to: if range.is_empty() { from } else { before.max(from) }, mask: 0 }
    }

    /// Whether each masked stretch is still whole if these bytes are replaced.
    fn keeps_masks(&self, old: Range<usize>, new: &[Trace]) -> bool {
        let (before, after) =
            (&self.traces[old.start.saturating_sub(1)..old.start], self.traces.get(old.end));
        let stretches = |middle: &[Trace]| {
            let traces: Vec<Trace> = before.iter().chain(middle).chain(after).copied().collect();
            let stretches = traces.chunk_by(|a, b| a.mask == b.mask).filter(|stretch| stretch[0].mask != 0);
            stretches.map(<[Trace]>::to_vec).collect::<Vec<_>>()
        };
        self.masks == 0 || stretches(&self.traces[old.clone()]) == stretches(new)
    }
}
