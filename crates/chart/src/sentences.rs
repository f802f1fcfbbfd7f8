//! The sentences of a grammar of either kind.

use cil_syntax::Diagnostic;

use crate::{Exceeded, Generation, Grammar, clauses, generate};

/// Distinct sentences, shortest first or at random. They end after an error.
pub struct Sentences(Source);

enum Source {
    Chart(Box<generate::Sentences>),
    Resolution(Box<clauses::Sentences>),
}

impl Sentences {
    pub(crate) fn new(grammar: &Grammar, options: &Generation) -> Result<Self, Diagnostic> {
        Ok(Self(match grammar.clauses() {
            Some(rules) => Source::Resolution(Box::new(clauses::Sentences::new(rules, options)?)),
            None => Source::Chart(Box::new(generate::Sentences::new(grammar, options)?)),
        }))
    }
}

impl Iterator for Sentences {
    type Item = Result<Vec<String>, Exceeded>;

    fn next(&mut self) -> Option<Self::Item> {
        match &mut self.0 {
            Source::Chart(sentences) => sentences.next(),
            Source::Resolution(sentences) => sentences.next(),
        }
    }
}
