//! Parses sentences, one after another.

use std::sync::Arc;

use crate::chart::ChartParser;
use crate::clauses::Rules;
use crate::{Exceeded, Explanation, Forest, Grammar, Limits, Piece};

/// A parser for one thread. Nothing that it finds in one sentence is used for another.
pub struct Parser {
    grammar: Grammar,
    method: Method,
}

enum Method {
    Chart(Box<ChartParser>),
    Resolution(Arc<Rules>, Limits),
}

impl Parser {
    pub(crate) fn new(grammar: &Grammar) -> Self {
        let method = match grammar.clauses() {
            Some(rules) => Method::Resolution(rules.clone(), Limits::default()),
            None => Method::Chart(Box::new(ChartParser::new(grammar))),
        };
        Self { grammar: grammar.clone(), method }
    }

    /// The grammar that it parses with.
    pub fn grammar(&self) -> &Grammar {
        &self.grammar
    }

    /// Sets what each sentence may cost.
    pub fn set_limits(&mut self, limits: Limits) {
        match &mut self.method {
            Method::Chart(parser) => parser.limits = limits,
            Method::Resolution(_, own) => *own = limits,
        }
    }

    /// All the parses of a sentence. One with an unknown word has none, unless a goal takes that word.
    pub fn parse(&mut self, words: &[impl AsRef<str>]) -> Result<Forest, Exceeded> {
        match &mut self.method {
            Method::Chart(parser) => parser.parse(words),
            Method::Resolution(rules, limits) => rules.parse(owned(words), limits),
        }
    }

    /// Finds out why a sentence has no parse. This parses it again, several times and more slowly.
    pub fn why(&mut self, words: &[impl AsRef<str>]) -> Result<Explanation, Exceeded> {
        match &mut self.method {
            Method::Chart(parser) => parser.why(words),
            Method::Resolution(rules, limits) => {
                let words = owned(words);
                let unknown = crate::why::unknown_words(&self.grammar, &words);
                rules.why(words, unknown, limits)
            }
        }
    }

    /// Every constituent of a sentence, whether or not a parse uses it, by its start and then its end.
    pub fn chart(&mut self, words: &[impl AsRef<str>]) -> Result<Vec<Piece>, Exceeded> {
        match &mut self.method {
            Method::Chart(parser) => parser.chart(words),
            Method::Resolution(rules, limits) => rules.chart(&owned(words), limits),
        }
    }
}

pub fn owned(words: &[impl AsRef<str>]) -> Vec<String> {
    words.iter().map(|word| word.as_ref().to_owned()).collect()
}
