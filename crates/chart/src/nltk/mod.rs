//! Reads the three kinds of grammar file of the Natural Language Toolkit into the chart's rule form.
//!
//! ```text
//! NP -> Det N | 'Kim'                      a .cfg has context-free rules
//! NP -> Det N [0.7] | 'Kim' [0.3]          a .pcfg adds probabilities
//! NP[NUM=?n] -> Det[NUM=?n] N[NUM=?n]      a .fcfg adds features
//! ```
//!
//! Each line is read on its own, so one error does not hide the next. This file reads the shape of a rule,
//! `features` reads a category with its features, and `hints` guesses at the cause of an error.

mod cursor;
mod features;
mod highlight;
mod hints;
mod string;

use cil_syntax::{Diagnostic, Source, Span};
use rustc_hash::FxHashMap;

pub use cursor::is_word;
use cursor::{Cursor, Parsed, logical_lines};
use features::FeatureReader;
pub use features::{TYPE, formula_end, is_label};
pub use highlight::tokens;

use crate::Formalism;
use crate::form::{Constituent, Daughter, Origin, Rule, RuleSet};

/// Reading a file stops after this many errors.
const MAX_ERRORS: usize = 100;
const MAX_DAUGHTERS: usize = 1000;
/// How far from 1 the probabilities of a category's rules may sum, as in NLTK.
const TOLERANCE: f64 = 0.01;

/// Reads files of rules as one grammar.
pub fn read(formalism: Formalism, sources: &[Source]) -> (RuleSet, Vec<Diagnostic>) {
    let (mut rules, mut diagnostics) = (RuleSet::default(), Vec::new());
    rules.conventions.merge_equal_instances = true;
    rules.conventions.quotes_words = true;
    rules.conventions.probabilistic = formalism == Formalism::Pcfg;
    if formalism == Formalism::Fcfg {
        rules.conventions.category_label = Some(rules.names.intern(TYPE));
        rules.conventions.category_is_sort = true;
    }
    for source in sources {
        diagnostics.extend(read_file(formalism, source, &mut rules));
    }
    if diagnostics.is_empty() {
        diagnostics.extend(unmatchable_words(&rules));
        diagnostics
            .extend(rules.conventions.probabilistic.then(|| improper_sums(&rules)).into_iter().flatten());
    }
    (rules, diagnostics)
}

/// Adds the rules of a file, and gives its errors. A file that is in another formalism has just one.
fn read_file(formalism: Formalism, source: &Source, rules: &mut RuleSet) -> Vec<Diagnostic> {
    let (text, number) = (source.text(), rules.add_source(source.clone()));
    let mut reader = Reader { features: FeatureReader::new(rules), formalism, source: number };
    let (mut errors, mut foreign, mut lines) = (Vec::new(), None, 0);
    for range in logical_lines(text) {
        lines += 1;
        let Err(error) = reader.line(Cursor::new(text, range.clone())) else { continue };
        let (line, rest) = (&text[range.clone()], &text[error.span.start..range.end]);
        let other = hints::other_formalism(formalism, line, rest);
        foreign = foreign.or(other.and(Some(errors.len())));
        let error = Diagnostic::error(error.message).at(source, error.span);
        errors
            .push(other.or_else(|| hints::advice(line, rest)).into_iter().fold(error, Diagnostic::with_help));
        if errors.len() == MAX_ERRORS {
            errors.push(Diagnostic::note(format!("only the first {MAX_ERRORS} errors are shown")));
            break;
        }
    }
    match foreign {
        Some(first) if errors.len() > 3 && 3 * errors.len() > lines => vec![errors.swap_remove(first)],
        _ => errors,
    }
}

/// Reads a category with features, such as `S[+FIN]`, that is not part of a file.
pub fn read_start(source: &Source, rules: &mut RuleSet) -> Result<Constituent, Diagnostic> {
    let mut reader = Reader { features: FeatureReader::new(rules), formalism: Formalism::Fcfg, source: 0 };
    reader.features.start_line(Cursor::new(source.text(), 0..source.text().len()));
    reader.start().map_err(|error| Diagnostic::error(error.message).at(source, error.span))
}

/// Reads the same with tags, as a rule without daughters.
pub fn read_structure(source: &Source, rules: &mut RuleSet) -> Result<Rule, Diagnostic> {
    let mut reader = Reader { features: FeatureReader::new(rules), formalism: Formalism::Fcfg, source: 0 };
    reader.features.start_line(Cursor::new(source.text(), 0..source.text().len()));
    let mother = reader.alone().map_err(|error| Diagnostic::error(error.message).at(source, error.span))?;
    Ok(Rule { equations: reader.features.equations.into(), ..Rule::new(Origin::default(), mother, []) })
}

struct Reader<'a, 'r> {
    features: FeatureReader<'a, 'r>,
    formalism: Formalism,
    source: u32,
}

impl<'a> Reader<'a, '_> {
    fn cursor(&mut self) -> &mut Cursor<'a> {
        &mut self.features.cursor
    }

    fn line(&mut self, cursor: Cursor<'a>) -> Parsed<()> {
        self.features.start_line(cursor);
        if !self.cursor().take_spaced("%") {
            return self.production();
        }
        if self.cursor().take_while(is_word) != "start" {
            return self
                .cursor()
                .fail_from(cursor.position(), "the only directive is `%start`; a comment starts with `#`");
        }
        self.features.rules.start = Some(self.start()?);
        Ok(())
    }

    fn alone(&mut self) -> Parsed<Constituent> {
        let constituent = self.constituent()?;
        if self.cursor().is_finished() {
            Ok(constituent)
        } else {
            self.cursor().fail("expected nothing after the category")
        }
    }

    fn start(&mut self) -> Parsed<Constituent> {
        let start = self.cursor().position();
        let constituent = self.alone()?;
        if !self.features.equations.is_empty() {
            return self
                .cursor()
                .fail_from(start, "a start category may not have tags; share values by variables");
        }
        Ok(constituent)
    }

    /// `mother -> daughters | daughters ...`
    fn production(&mut self) -> Parsed<()> {
        let line = *self.cursor();
        let mut start = line.position();
        let mother = self.constituent()?;
        if !self.cursor().take_spaced("->") {
            return self.cursor().fail("expected `->`");
        }
        let (shared, mut daughters) = (self.features.equations.len(), Vec::new());
        loop {
            daughters.clear();
            let probability = self.alternative(&mut daughters)?;
            let length = line.rest[..self.cursor().position() - line.position()].trim_end().len();
            let origin =
                Origin { source: self.source, span: Span::new(start, start.max(line.position() + length)) };
            let equations = self.features.equations[..].into();
            self.features.rules.rules.push(Rule {
                equations,
                probability,
                ..Rule::new(origin, mother, &daughters[..])
            });
            self.features.equations.truncate(shared);
            if !self.cursor().take_spaced("|") {
                return Ok(());
            }
            start = self.cursor().position();
        }
    }

    /// Reads the daughters of one alternative, and returns its probability.
    fn alternative(&mut self, daughters: &mut Vec<Daughter>) -> Parsed<f64> {
        let mut probability = if self.formalism == Formalism::Pcfg { 0.0 } else { 1.0 };
        while !self.cursor().is_finished() {
            match self.cursor().peek() {
                Some('|') => break,
                _ if daughters.len() == MAX_DAUGHTERS => {
                    return self.cursor().fail(format!("a rule may have at most {MAX_DAUGHTERS} daughters"));
                }
                Some(quote @ ('\'' | '"')) => daughters.push(self.word(quote)?),
                Some('[') if self.formalism == Formalism::Pcfg => probability = self.probability()?,
                Some('[') if self.formalism == Formalism::Fcfg && self.follows_bare_category(daughters) => {
                    return self.cursor().fail("a space may not come between a category and its features");
                }
                _ => daughters.push(Daughter::Phrase(self.constituent()?)),
            }
        }
        Ok(probability)
    }

    fn follows_bare_category(&self, daughters: &[Daughter]) -> bool {
        let text = self.features.rules.sources[self.source as usize].text();
        !daughters.is_empty() && text[..self.features.cursor.position()].trim_end().ends_with(is_word)
    }

    fn word(&mut self, quote: char) -> Parsed<Daughter> {
        let Some(length) = self.cursor().rest[1..].find(quote) else {
            return self.cursor().fail("this word has no closing quote");
        };
        let word = &self.cursor().advance(length + 2)[1..=length];
        Ok(Daughter::Word(self.features.rules.names.intern(word)))
    }

    fn probability(&mut self) -> Parsed<f64> {
        let cursor = self.cursor();
        let start = cursor.position();
        cursor.take_spaced("[");
        match cursor.take_while(|c| c.is_ascii_digit() || ".eE+-".contains(c)).parse() {
            Ok(probability) if cursor.take_spaced("]") && (0.0..=1.0).contains(&probability) => {
                Ok(probability)
            }
            _ => cursor.fail_from(start, "expected a probability from 0 to 1, such as [0.25]"),
        }
    }

    fn constituent(&mut self) -> Parsed<Constituent> {
        if self.formalism == Formalism::Fcfg {
            return self.features.constituent();
        }
        self.cursor().skip_blanks();
        let mut ahead = *self.cursor();
        if !ahead.rest.starts_with(|c| is_word(c) || c == '/') {
            return ahead.fail("expected a category");
        }
        let name = ahead.take_while(|c| is_word(c) || matches!(c, '/' | '^' | '<' | '>' | '-'));
        let is_spaced = ahead.take_spaced("->");
        let name = self.cursor().advance(name.find("->").filter(|_| !is_spaced).unwrap_or(name.len()));
        Ok(Constituent { category: Some(self.features.rules.names.intern(name)), features: None })
    }
}

/// A warning for each category whose rules' probabilities do not sum to 1.
fn improper_sums(rules: &RuleSet) -> Vec<Diagnostic> {
    let mut sums = FxHashMap::default();
    for rule in &rules.rules {
        *sums.entry(rule.mother.category).or_insert(0.0) += rule.probability;
    }
    if let Some(first) = rules.rules.first().filter(|_| sums.values().all(|&sum| sum == 0.0)) {
        let warning = Diagnostic::warning("no rule has a probability");
        return vec![rules.point_at(warning.with_help("a grammar without them ends in .cfg"), first.origin)];
    }
    let warning = |rule: &Rule| {
        let sum: f64 = sums.remove(&rule.mother.category).filter(|sum| (sum - 1.0_f64).abs() >= TOLERANCE)?;
        let message =
            format!("the probabilities of `{}` sum to {sum:.3}, not 1", rules.category_text(rule.mother));
        Some(rules.point_at(Diagnostic::warning(message), rule.origin))
    };
    rules.rules.iter().filter_map(warning).collect()
}

/// A warning for the first empty word, and for the first with a space: no sentence is cut into such words.
fn unmatchable_words(rules: &RuleSet) -> Vec<Diagnostic> {
    let first = |is_odd: fn(&str) -> bool| {
        let mut words =
            rules.rules.iter().flat_map(|rule| rule.words().map(|word| (rule.origin, &rules.names[word])));
        words.find(|(_, word)| is_odd(word))
    };
    let empty = first(str::is_empty).map(|(origin, _)| {
        let warning = Diagnostic::warning("an empty word is not the absence of a word");
        rules.point_at(
            warning.with_help("for a category without words, write nothing after the arrow"),
            origin,
        )
    });
    let spaced = first(|word| word.contains(char::is_whitespace)).map(|(origin, word)| {
        let warning = Diagnostic::warning(format!("'{word}' is one word, but sentences are cut at spaces"));
        let advice = word.chars().filter(|_| word.contains('|')).find_map(crate::pasted::advice);
        rules.point_at(warning.with_help(advice.unwrap_or("give each part its own quotes")), origin)
    });
    empty.into_iter().chain(spaced).collect()
}
