//! Parses sentences on one chart, one after another.

use std::sync::Arc;

use crate::chart::{Chart, Input, Pruning};
use crate::features::Strictness;
use crate::form::Name;
use crate::limits::Budget;
use crate::parser::owned;
use crate::replay::Sentence;
use crate::why::Inquiry;
use crate::{Exceeded, Explanation, Forest, Grammar, Limits, Piece};

/// Up to this many bytes a chart holds meanings, so that one with no normal form is refused at once.
const MEANINGFUL_CHART: usize = 1 << 20;
/// The most bytes of a chart that are kept for the next sentence.
const MOST_KEPT: usize = 32 << 20;

pub struct ChartParser {
    grammar: Grammar,
    pub limits: Limits,
    chart: Chart,
}

impl ChartParser {
    pub fn new(grammar: &Grammar) -> Self {
        Self { grammar: grammar.clone(), limits: Limits::default(), chart: Chart::new(grammar.compiled()) }
    }

    pub fn parse(&mut self, words: &[impl AsRef<str>]) -> Result<Forest, Exceeded> {
        self.trim();
        let (names, grammar) = (self.look_up(words), self.grammar.compiled());
        let sentence = Arc::new(Sentence { grammar: self.grammar.clone(), words: owned(words) });
        let input = names.iter().all(Option::is_some).then(|| Input::new(grammar, &names));
        let mut parse = |strictness, budget: &mut Budget| {
            let mut roots = Vec::new();
            if let Some(input) = &input {
                roots = self.chart.parse(
                    grammar,
                    input,
                    &grammar.start,
                    (strictness, Pruning::default()),
                    budget,
                )?;
                self.chart.merge_twins(grammar, &roots, budget)?;
            }
            Forest::new(&self.chart.packed, &roots, sentence.clone(), budget)
        };
        let mut budget = Budget::new(&self.limits);
        if grammar.has_inert_meanings() {
            if let Some(forest) =
                budget.within(MEANINGFUL_CHART, |budget| parse(Strictness::EXACT, budget))?
            {
                return Ok(forest);
            }
            // On a cycle, only the meanings tell whether a constituent contains itself.
            let forest = parse(Strictness::Meaningless(0), &mut budget)?;
            if !forest.had_cycles() {
                return Ok(forest);
            }
        }
        parse(Strictness::EXACT, &mut budget)
    }

    pub fn why(&mut self, words: &[impl AsRef<str>]) -> Result<Explanation, Exceeded> {
        self.inquiry(words).explain()
    }

    pub fn chart(&mut self, words: &[impl AsRef<str>]) -> Result<Vec<Piece>, Exceeded> {
        self.inquiry(words).all_pieces()
    }

    fn inquiry(&mut self, words: &[impl AsRef<str>]) -> Inquiry<'_> {
        self.trim();
        let input = Input::new(self.grammar.compiled(), &self.look_up(words));
        Inquiry {
            grammar: &self.grammar,
            chart: &mut self.chart,
            limits: &self.limits,
            words: owned(words),
            input,
        }
    }

    /// Drops the tables of a very large chart, which would slow down every later sentence.
    fn trim(&mut self) {
        if self.chart.bytes > MOST_KEPT {
            self.chart = Chart::new(self.grammar.compiled());
        }
    }

    fn look_up(&self, words: &[impl AsRef<str>]) -> Vec<Option<Name>> {
        let grammar = self.grammar.compiled();
        words.iter().map(|word| grammar.lexicon.find(&grammar.rules, word.as_ref())).collect()
    }
}
