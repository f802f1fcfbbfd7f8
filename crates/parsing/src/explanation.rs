//! Why a sentence has no parse, as data and as text.

use std::fmt;
use std::ops::Range;

use cil_render::escape::visible;
use cil_render::{Graph, Id, Node, Place};

/// What stands between a sentence and a parse. `Display` says it in a few lines.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Explanation {
    /// The sentence.
    pub words: Vec<String>,
    /// Whether the sentence does parse, so that there is nothing to explain.
    pub parses: bool,
    /// The words that no entry or rule has.
    pub unknown: Vec<UnknownWord>,
    /// The features that clash in the nearest thing to a parse, innermost first.
    pub misses: Vec<Miss>,
    /// Unless one clash is to blame, small changes with which the sentence would parse.
    pub repairs: Vec<Repair>,
    /// The fewest constituents that cover as much of the sentence as can be, from left to right.
    pub pieces: Vec<Piece>,
    /// The category that the sentence should have had.
    pub start: String,
}

/// A word that the grammar does not have.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct UnknownWord {
    /// Its place in the sentence, counted from zero.
    pub position: usize,
    /// The word as it was given.
    pub word: String,
    /// Known words that it may be a slip for.
    pub nearest: Vec<String>,
    /// Whether the grammar has it with other capitals, perhaps once its punctuation is taken off.
    pub known_in_other_case: bool,
    /// Whether the grammar has it without the punctuation around it, perhaps with other capitals.
    pub known_without_punctuation: bool,
}

/// A rule whose categories were all there, and two values that kept it from applying.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Miss {
    /// The rule without its features, `NP -> Det N`, or the start category.
    pub rule: String,
    /// Where the rule is written; nowhere for the start category.
    pub place: Option<Place>,
    /// The words that the rule would have covered.
    pub span: Range<usize>,
    /// The labels that lead to the values, in the daughter that did not fit.
    pub path: Vec<String>,
    /// What was wanted, and what that daughter had.
    pub values: [Witness; 2],
}

/// A value, and where it came from.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Witness {
    /// The value on one line.
    pub value: String,
    /// `"these"` for an entry, or `the rule S -> NP VP`.
    pub source: String,
    /// Where that entry or rule is written.
    pub place: Option<Place>,
    /// The words that it covers.
    pub span: Range<usize>,
}

/// A change to a sentence. Positions are counted from zero.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Repair {
    /// A rule needs a daughter where the sentence has nothing, or has a word that does not suit.
    Supply {
        /// No word, or the one to replace.
        span: Range<usize>,
        /// The category of the daughter.
        category: String,
        /// The rule without its features.
        rule: String,
        /// Where the rule is written.
        place: Place,
    },
    /// A word is too many.
    Remove {
        /// Where it is.
        position: usize,
    },
    /// Some words belong after those that follow them.
    Move {
        /// The words that come too early.
        span: Range<usize>,
        /// Those that they should follow.
        after: Range<usize>,
    },
    /// The words belong in another order.
    Reorder {
        /// Their positions, in that order.
        order: Vec<usize>,
    },
    /// An unknown word is nearly one that the grammar makes of a stem and its affixes.
    Respell {
        /// Where it is.
        position: usize,
        /// The word that the grammar makes.
        spelling: String,
        /// How it makes that, and which part of the unknown word differs.
        analysis: String,
    },
    /// A word belongs after the next.
    Swap {
        /// Where it is.
        position: usize,
    },
}

/// A constituent, with the features that its own words give it.
#[derive(Clone, Debug, PartialEq)]
pub struct Piece {
    /// Its category.
    pub category: String,
    /// The words that it covers.
    pub span: Range<usize>,
    /// Holds its features.
    pub graph: Graph,
    /// Its record in `graph`, if the grammar has features.
    pub features: Option<Id>,
    /// Where a rule or entry that builds it is written.
    pub place: Option<Place>,
}

impl Explanation {
    fn text(&self, span: &Range<usize>) -> String {
        self.words[span.clone()].join(" ")
    }

    /// A word in quotes, with its number if the sentence has it twice.
    fn quote(&self, position: usize) -> String {
        let word = &self.words[position];
        let is_alone = self.words.iter().filter(|other| *other == word).count() == 1;
        if is_alone { format!("\"{word}\"") } else { format!("\"{word}\" (word {})", position + 1) }
    }

    fn repair_line(&self, repair: &Repair) -> String {
        match *repair {
            Repair::Remove { position } => format!("  it parses without {}", self.quote(position)),
            Repair::Respell { ref spelling, ref analysis, .. } => format!("  \"{spelling}\" is {analysis}"),
            Repair::Move { ref span, ref after } => {
                format!("  it parses with \"{}\" after \"{}\"", self.text(span), self.text(after))
            }
            Repair::Reorder { ref order } => {
                let words: Vec<&str> = order.iter().map(|&position| self.words[position].as_str()).collect();
                format!("  it parses in the order \"{}\"", words.join(" "))
            }
            Repair::Swap { position } => {
                format!("  it parses with {} after {}", self.quote(position), self.quote(position + 1))
            }
            Repair::Supply { ref span, ref category, ref rule, ref place } => {
                let spot = match span.start.checked_sub(1) {
                    _ if !span.is_empty() => format!("in the place of {}", self.quote(span.start)),
                    Some(before) => format!("after {}", self.quote(before)),
                    None => "at the beginning".to_owned(),
                };
                format!("  it parses with {category} {spot}, by {rule} ({}:{})", place.file, place.line)
            }
        }
    }

    fn lines(&self) -> Vec<String> {
        if self.parses {
            return vec!["the sentence parses".to_owned()];
        }
        let mut lines = Vec::new();
        for word in &self.unknown {
            let respells = |repair: &&Repair| matches!(repair, Repair::Respell { position, .. } if *position == word.position);
            lines.push(word.line());
            lines.extend(self.repairs.iter().filter(respells).map(|repair| self.repair_line(repair)));
        }
        let flags = [
            self.unknown.iter().any(|word| word.known_without_punctuation).then_some("--tokenize"),
            self.unknown.iter().any(|word| word.known_in_other_case).then_some("--ignore-case"),
        ];
        let flags: Vec<&str> = flags.into_iter().flatten().collect();
        lines.extend((!flags.is_empty()).then(|| format!("try {}", flags.join(" "))));
        if !self.unknown.is_empty() {
            return lines;
        }
        for miss in &self.misses {
            let [wanted, found] = &miss.values;
            let feature = if miss.path.is_empty() { "a daughter".to_owned() } else { miss.path.join(".") };
            lines.push(format!("{}{} fails on \"{}\":", miss.rule, at(&miss.place), self.text(&miss.span)));
            lines.push(format!(
                "  {feature} is {} from {}{}",
                wanted.value,
                wanted.source,
                at(&wanted.place)
            ));
            lines.push(format!("  but {} from {}{}", found.value, found.source, at(&found.place)));
        }
        if self.misses.is_empty() {
            lines.push(format!("the rules do not make these words into {}", self.start));
        }
        lines.extend(self.repairs.iter().map(|repair| self.repair_line(repair)));
        let piece = |piece: &Piece| format!("[{} {}]", piece.label(), self.text(&piece.span));
        let pieces: Vec<String> = self.pieces.iter().map(piece).collect();
        lines.extend((!pieces.is_empty()).then(|| format!("largest pieces: {}", pieces.join(" "))));
        lines
    }
}

impl Piece {
    /// The category, with what follows its slash.
    fn label(&self) -> String {
        match self.features.and_then(|record| self.graph.field(record, "SLASH")).map(|gap| &self.graph[gap]) {
            Some(Node::Record { sort: Some(gap), .. }) => format!("{}/{gap}", self.category),
            _ => self.category.clone(),
        }
    }
}

impl UnknownWord {
    fn line(&self) -> String {
        let quoted: Vec<String> = self.nearest.iter().map(|word| format!("\"{word}\"")).collect();
        let guess = if quoted.is_empty() {
            String::new()
        } else {
            format!("; did you mean {}?", quoted.join(" or "))
        };
        format!("unknown word \"{}\"{guess}", self.word)
    }
}

fn at(place: &Option<Place>) -> String {
    place.as_ref().map(|place| format!(" ({}:{})", place.file, place.line)).unwrap_or_default()
}

impl fmt::Display for Explanation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let lines: Vec<String> = self.lines().iter().map(|line| visible(line).to_string()).collect();
        f.write_str(&lines.join("\n"))
    }
}
