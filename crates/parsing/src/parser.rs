//! Parses sentences, one after another, each within the same limits.

use std::sync::Arc;

use crate::backend::{Extent, LoadedGrammar, SentenceParser, Summary};
use crate::explain::explain;
use crate::explanation::{Explanation, Piece};
use crate::forest::Forest;
use crate::limits::{Budget, Exceeded, Limits};

/// A parser for one thread. Nothing that it finds in one sentence is used for another.
pub struct Parser {
    grammar: Arc<dyn LoadedGrammar>,
    summary: Arc<Summary>,
    parser: Box<dyn SentenceParser>,
    limits: Limits,
}

impl Parser {
    pub(crate) fn new(grammar: Arc<dyn LoadedGrammar>, summary: Arc<Summary>) -> Self {
        Self { parser: grammar.clone().parser(), grammar, summary, limits: Limits::default() }
    }

    /// Sets what each sentence may cost.
    pub fn set_limits(&mut self, limits: Limits) {
        self.limits = limits;
    }

    /// The words of a text: those between its blanks, unless the grammar has its own rules for cutting one.
    pub fn split(&mut self, text: &str) -> Result<Vec<String>, Exceeded> {
        let own = self.parser.tokenize(text, &mut Budget::new(&self.limits))?;
        Ok(own.unwrap_or_else(|| text.split_whitespace().map(str::to_owned).collect()))
    }

    /// The words of a text. Where it can be cut in several ways, this looks for one that has a parse.
    pub fn tokenize(&mut self, text: &str) -> Result<Vec<String>, Exceeded> {
        crate::words::tokenize(&*self.grammar, &mut *self.parser, text, &mut Budget::new(&self.limits))
    }

    /// All the parses of a sentence. If a typed grammar allows very many, the forest holds only the best thousand, and
    /// has an [`upper_bound`](Forest::upper_bound).
    pub fn parse(&mut self, words: &[impl AsRef<str>]) -> Result<Forest, Exceeded> {
        self.parser.parse(&borrowed(words), &mut Budget::new(&self.limits)).map(Forest::new)
    }

    /// The parses of a sentence, of which no more than the `most` best are wanted.
    ///
    /// A typed grammar must build each parse in order to count it, so it stops there unless few are left, and gives the
    /// forest an [`upper_bound`](Forest::upper_bound). Any other grammar gives all its parses, which costs no more.
    pub fn parse_best(&mut self, words: &[impl AsRef<str>], most: usize) -> Result<Forest, Exceeded> {
        self.parser.parse_best(&borrowed(words), most, &mut Budget::new(&self.limits)).map(Forest::new)
    }

    /// Finds out why a sentence has no parse.
    pub fn why(&mut self, words: &[impl AsRef<str>]) -> Result<Explanation, Exceeded> {
        let budget = &mut Budget::new(&self.limits);
        explain(&*self.grammar, &self.summary, &mut *self.parser, &borrowed(words), budget)
    }

    /// Every constituent of a sentence, whether or not a parse uses it, by its start and then its end.
    pub fn chart(&mut self, words: &[impl AsRef<str>]) -> Result<Vec<Piece>, Exceeded> {
        let mut all = |extents: &[Extent]| {
            let mut order: Vec<usize> = (0..extents.len()).collect();
            order.sort_by_key(|&at| (extents[at].span.start, extents[at].span.end));
            order
        };
        self.parser.constituents(&borrowed(words), &mut all, &mut Budget::new(&self.limits))
    }
}

fn borrowed(words: &[impl AsRef<str>]) -> Vec<&str> {
    words.iter().map(AsRef::as_ref).collect()
}
