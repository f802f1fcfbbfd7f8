//! Parses a row of blanks, each of which any word may fill.

use std::collections::BTreeMap;
use std::sync::Arc;

use cil_parsing::Generation;
use cil_parsing::packed::Dag;
use cil_parsing::{Budget, Exceeded};
use cil_syntax::Diagnostic;
use fastrand::Rng;

use super::constraint;
use super::spellings::Spellings;
use crate::chart::{Chart, Input, Pruning, Strictness};
use crate::compile::{Compiled, Start, Symbol};
use crate::form::{Rule, RuleId};
use crate::lexicon::Match;

/// The most entries of a category, and the most bytes, with which a language is shown to end.
const PROOF_WIDTH: usize = 256;
const PROOF_BYTES: usize = 4 << 20;

/// The sentences of one length that a chart of some width has.
pub struct Round {
    pub spellings: Spellings,
    /// Whether no wider chart has more.
    pub is_complete: bool,
    pub next_width: u32,
}

pub struct Blanks {
    pub grammar: Arc<Compiled>,
    chart: Chart,
    start: Start,
    strictness: Strictness,
    /// The entries of each category and length.
    entries: BTreeMap<(Symbol, usize), Vec<RuleId>>,
}

impl Blanks {
    pub fn new(grammar: Arc<Compiled>, options: &Generation) -> Result<Self, Diagnostic> {
        let compiled = &*grammar;
        let mut chart = Chart::new(compiled);
        let start = match &options.constraint {
            Some(text) => constraint::read(compiled, text, &mut chart.workspace.builder)?,
            None => compiled.start.clone(),
        };
        // A constraint may ask for a meaning.
        let strictness =
            if start.constraint.is_some() { Strictness::EXACT } else { Strictness::cheapest(compiled, 0) };
        let mut entries: BTreeMap<_, Vec<RuleId>> = BTreeMap::new();
        for id in compiled.lexicon.entries() {
            let entry = &compiled.rules[id];
            entries.entry((compiled.symbol(entry.mother), entry.daughters.len())).or_default().push(id);
        }
        Ok(Self { grammar, chart, start, strictness, entries })
    }

    /// Parses `length` blanks. With `random`, the entries that fill them are drawn at random.
    pub fn round(
        &mut self,
        length: usize,
        width: u32,
        mut random: Option<&mut Rng>,
        budget: &mut Budget,
    ) -> Result<Round, Exceeded> {
        let grammar = &*self.grammar.clone();
        budget.begin_chart();
        let (one_of_each, _) = self.input(length, 1, random.as_deref_mut(), |_| true);
        let useful = self.chart.useful_spans(grammar, &one_of_each, &self.start, budget)?;
        let is_useful = |span| useful.as_ref().is_none_or(|useful| useful.contains(&span));
        let (input, has_all_entries) = self.input(length, width as usize, random, is_useful);
        let pruning =
            Pruning { useful: useful.as_ref(), width: Some(width.saturating_mul(width)), intact: &[] };
        let roots = self.chart.parse(grammar, &input, &self.start, (self.strictness, pruning), budget)?;
        Ok(Round {
            spellings: Spellings::new(grammar, &Dag::new(&self.chart.packed, &roots, budget)?, length),
            is_complete: has_all_entries && !self.chart.is_truncated,
            next_width: width.saturating_mul(2),
        })
    }

    /// Whether it can be shown that no constituent has more than so many words.
    ///
    /// The smallest that had more would be an entry, or be made of daughters that each have at most as
    /// many as the longest in this chart.
    pub fn ends_by(&mut self, length: usize, budget: &mut Budget) -> Result<bool, Exceeded> {
        let (input, has_all_entries) = self.input(length, PROOF_WIDTH, None, |_| true);
        let grammar = &*self.grammar;
        let how = (self.strictness, Pruning::default());
        let parse = |budget: &mut Budget| self.chart.parse(grammar, &input, &self.start, how, budget);
        if !has_all_entries || budget.search(PROOF_BYTES, parse)?.is_none() {
            return Ok(false);
        }
        let longest = self.chart.table.row(0).iter().map(|found| found.end as usize).max().unwrap_or(0);
        let most_words = |rule: &Rule| rule.words().count() + rule.phrases().count() * longest;
        Ok(grammar.rules.rules.iter().all(|rule| most_words(rule) <= length))
    }

    /// Blanks with up to `width` entries of each category for each wanted span, and whether those are all.
    fn input(
        &mut self,
        length: usize,
        width: usize,
        mut random: Option<&mut Rng>,
        is_wanted: impl Fn((Symbol, u32, u32)) -> bool,
    ) -> (Input, bool) {
        let (symbols, (matches, words)) = (&self.grammar.symbols, Default::default());
        let (mut input, mut is_complete) =
            (Input { length, matches, words, blank: None, suspects: Vec::new() }, true);
        for start in 0..length {
            input.words.extend(symbols.words().map(|word| (start, start + 1, word)));
            for (&(symbol, size), entries) in &mut self.entries {
                let (end, count) = (start + size, entries.len());
                if end > length || !is_wanted((symbol, start as u32, end as u32)) {
                    continue;
                }
                is_complete &= count <= width;
                for index in 0..count.min(width) {
                    if let Some(random) = &mut random {
                        entries.swap(index, random.u32(index as u32..count as u32) as usize);
                    }
                    input.matches.push(Match { start, end, entry: entries[index] });
                }
            }
        }
        (input, is_complete)
    }
}
