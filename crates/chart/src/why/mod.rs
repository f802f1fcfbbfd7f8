//! Finds the clashes that keep a sentence from parsing. It parses the sentence again, and forgives the clashes of
//! one feature, then of two, then of three. The trees that this lets through are *near parses*.

mod blame;

use std::cmp::Reverse;
use std::ops::Range;
use std::sync::Arc;

use cil_parsing::backend::Scope;
use cil_parsing::packed::{Dag, Derivation, NodeId, Ranking, Role};
use cil_parsing::{Budget, Exceeded, Miss};

use self::blame::Blame;
use crate::chart::{Chart, Input, Pruning, Strictness};
use crate::compile::Compiled;

/// The most features whose clashes are forgiven.
const MOST_FAULTS: usize = 3;
/// The bytes for a search that forgives clashes anywhere. Past them, it forgives only between the pieces.
const WIDE_SEARCH: usize = 2 << 20;
/// The bytes for that narrower search. Past them, a smaller miss is reported.
const NARROW_SEARCH: usize = 32 << 20;
/// How many near parses are compared.
const MOST_CANDIDATES: usize = 100;
/// Of trees with as many clashes, the smaller come first.
const NODE_COST: f64 = 1e-6;
const WORK_PER_NODE: usize = 256;

pub struct NearParser<'a> {
    grammar: &'a Compiled,
    chart: &'a mut Chart,
    words: &'a [&'a str],
    input: Input,
    phrases: &'a [Range<usize>],
}

impl<'a> NearParser<'a> {
    pub fn new(
        grammar: &'a Compiled,
        chart: &'a mut Chart,
        words: &'a [&'a str],
        input: Input,
        phrases: &'a [Range<usize>],
    ) -> Self {
        Self { grammar, chart, words, input, phrases }
    }

    pub fn misses(mut self, scope: Scope, budget: &mut Budget) -> Result<Vec<Miss>, Exceeded> {
        let intact = self.intact();
        match scope {
            Scope::Sentence => self.whole_misses(&intact, budget),
            Scope::Phrase => self.local_misses(&intact, budget),
        }
    }

    fn parse(
        &mut self,
        faults: usize,
        pruning: Pruning,
        budget: &mut Budget,
    ) -> Result<Vec<NodeId>, Exceeded> {
        let grammar = self.grammar;
        self.chart.parse(
            grammar,
            &self.input,
            &grammar.start,
            (Strictness::cheapest(grammar, faults), pruning),
            budget,
        )
    }

    /// For each word, the end of the largest piece that has it and is not the whole sentence.
    fn intact(&self) -> Vec<u32> {
        let mut intact = vec![0; self.words.len()];
        self.phrases.iter().for_each(|span| intact[span.clone()].fill(span.end as u32));
        intact
    }

    /// The clashes of the best near parse.
    fn whole_misses(&mut self, intact: &[u32], budget: &mut Budget) -> Result<Vec<Miss>, Exceeded> {
        let grammar = self.grammar;
        let useful = self.chart.useful_spans(grammar, &self.input, &grammar.start, budget)?;
        let anywhere = Pruning { useful: useful.as_ref(), ..Pruning::default() };
        let between_pieces = Pruning { intact, ..anywhere };
        let searches = [(anywhere, WIDE_SEARCH), (between_pieces, NARROW_SEARCH)];
        let mut searches = searches
            .into_iter()
            .filter(|_| useful.as_ref().is_none_or(|useful| !useful.is_empty()))
            .peekable();
        let mut faults = 1;
        while let Some(&(pruning, bytes)) = searches.peek().filter(|_| faults <= MOST_FAULTS) {
            let found = budget.search(bytes, |budget| {
                let roots = self.parse(faults, pruning, budget)?;
                self.blame(&roots, None, intact, budget)
            })?;
            match found {
                Some(misses) if misses.is_empty() => faults += 1,
                Some(misses) => return Ok(misses),
                None => _ = searches.next(),
            }
        }
        Ok(Vec::new())
    }

    /// The clashes of the widest near constituent that joins pieces.
    fn local_misses(&mut self, intact: &[u32], budget: &mut Budget) -> Result<Vec<Miss>, Exceeded> {
        let local = budget.search(NARROW_SEARCH, |budget| {
            self.parse(1, Pruning { intact, ..Pruning::default() }, budget)?;
            let spans = self.chart.table.all().map(|(start, found)| start..found.end as usize);
            let widest =
                spans.filter(|span| joins_pieces(intact, span)).min_by_key(|span| Reverse(span.len()));
            let Some(widest) = widest else { return Ok(Vec::new()) };
            let over_widest =
                self.chart.table.row(widest.start).iter().filter(|found| found.end as usize == widest.end);
            let nodes: Vec<NodeId> = over_widest.map(|found| found.node).collect();
            self.blame(&nodes, Some(widest.start), intact, budget)
        })?;
        Ok(local.unwrap_or_default())
    }

    /// The likeliest clashes among the trees that have the fewest.
    /// The trees are parses, or else parts that start at the word `first`.
    fn blame(
        &self,
        roots: &[NodeId],
        first: Option<usize>,
        intact: &[u32],
        budget: &mut Budget,
    ) -> Result<Vec<Miss>, Exceeded> {
        let dag = Arc::new(Dag::new(&self.chart.packed, roots, budget)?);
        let cost = |role, step: &Derivation| match role {
            Role::Partial if step.right.is_some() => f64::from(step.tag),
            _ => NODE_COST,
        };
        let mut candidates = Vec::new();
        let mut ranking = Ranking::new(dag, cost);
        while candidates.len() < MOST_CANDIDATES
            && let Some(outline) = ranking.next(budget)?
        {
            let blame = Blame::new(self.grammar, &outline, self.words, first.unwrap_or(0));
            candidates.push(self.grammar.with_builder(|builder| {
                builder.keeps_names = false;
                blame.misses(builder, first.is_none())
            }));
            budget.work(WORK_PER_NODE * outline.len())?;
        }
        // Words that also parse in some other way are less likely to be at fault.
        let doubt =
            |(miss, doubt): &(Miss, usize)| 2 * doubt + usize::from(!joins_pieces(intact, &miss.span));
        let best = candidates.into_iter().min_by_key(|findings| findings.iter().map(doubt).sum::<usize>());
        Ok(best.into_iter().flatten().map(|finding| finding.0).collect())
    }
}

fn joins_pieces(intact: &[u32], span: &Range<usize>) -> bool {
    intact.get(span.start).is_some_and(|&end| span.end > end as usize)
}
