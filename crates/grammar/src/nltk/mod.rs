//! Reads NLTK's grammars: `.cfg`, `.pcfg` and `.fcfg`.

mod cursor;
mod features;
mod hints;
mod string;

use cil_syntax::{Diagnostic, Source, Span};
use rustc_hash::FxHashMap;

pub use cursor::skip_blanks;
use cursor::{Cursor, Parsed, is_word, logical_lines};
use features::FeatureReader;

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
        rules.conventions.category_label = Some(rules.names.intern(features::TYPE));
        rules.conventions.category_is_sort = true;
    }
    for source in sources {
        let (text, number) = (source.text(), rules.add_source(source.clone()));
        let mut reader = Reader { features: FeatureReader::new(&mut rules), formalism, source: number };
        let errors = logical_lines(text).filter_map(|line| {
            let fault = reader.line(Cursor::new(text, line.clone())).err()?;
            let cure = hints::cure(formalism, &text[line.clone()], &text[fault.span.start..line.end]);
            let error = Diagnostic::error(fault.message).at(source, fault.span);
            Some(cure.into_iter().fold(error, Diagnostic::with_help))
        });
        diagnostics.extend(errors.take(MAX_ERRORS));
    }
    if formalism == Formalism::Pcfg && diagnostics.is_empty() {
        diagnostics.extend(improper_sums(&rules));
    }
    (rules, diagnostics)
}

/// Reads a category with features, such as `S[+FIN]`, that is not part of a file.
pub fn read_start(source: &Source, rules: &mut RuleSet) -> Result<Constituent, Diagnostic> {
    let mut reader = Reader { features: FeatureReader::new(rules), formalism: Formalism::Fcfg, source: 0 };
    reader.features.start_line(Cursor::new(source.text(), 0..source.text().len()));
    reader.start().map_err(|fault| Diagnostic::error(fault.message).at(source, fault.span))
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

    fn start(&mut self) -> Parsed<Constituent> {
        let start = self.cursor().position();
        let constituent = self.constituent()?;
        if !self.cursor().is_finished() {
            return self.cursor().fail("expected nothing after the category");
        }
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
    let warning = |rule: &Rule| {
        let sum: f64 = sums.remove(&rule.mother.category).filter(|sum| (sum - 1.0_f64).abs() >= TOLERANCE)?;
        let message =
            format!("the probabilities of `{}` sum to {sum:.3}, not 1", rules.category_text(rule.mother));
        Some(rules.point_at(Diagnostic::warning(message), rule.origin))
    };
    rules.rules.iter().filter_map(warning).collect()
}
