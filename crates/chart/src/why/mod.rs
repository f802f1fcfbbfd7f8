//! Explains a failure by parsing again, and forgiving the clashes of one feature, then of two, then three.
//! If that gives no parse, the fault is in the structure, and small changes to the sentence are tried.

mod blame;
mod explanation;
mod repair;
mod unknown;

use std::cmp::Reverse;
use std::ops::Range;
use std::sync::Arc;

pub use explanation::{Explanation, Miss, Piece, Repair, UnknownWord, Witness};
pub use unknown::words as unknown_words;

use self::blame::Blame;
use crate::chart::{Chart, Found, Input, Pruning};
use crate::features::{Shower, Strictness};
use crate::forest::{Dag, Derivation, NodeId, Ranking, Role};
use crate::form::RuleId;
use crate::limits::{Budget, Exceeded};
use crate::{Grammar, Limits};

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

pub struct Inquiry<'a> {
    pub grammar: &'a Grammar,
    pub chart: &'a mut Chart,
    pub limits: &'a Limits,
    pub words: Vec<String>,
    pub input: Input,
}

impl Inquiry<'_> {
    pub fn explain(mut self) -> Result<Explanation, Exceeded> {
        let mut budget = Budget::new(self.limits);
        let parses = self.parse_exactly(&mut budget)?;
        let (unknown, cover) = (unknown::words(self.grammar, &self.words), self.cover(self.words.len()));
        let pieces = cover.iter().map(|&(start, found)| self.piece(start, found)).collect();
        let (mut misses, mut repairs) = (Vec::new(), Vec::new());
        if !parses && unknown.is_empty() {
            let (intact, has_features) = (self.intact(), self.grammar.has_features());
            if has_features {
                misses = self.whole_misses(&intact, &mut budget)?;
            }
            if misses.len() != 1 {
                repairs = self.repairs(&mut budget)?;
            }
            if misses.is_empty() && repairs.is_empty() && has_features {
                misses = self.local_misses(&intact, &mut budget)?;
            }
            if misses.is_empty() && repairs.is_empty() {
                repairs = self.replacements(&mut budget)?;
            }
        }
        let start = self.grammar.start().to_owned();
        Ok(Explanation { words: self.words, parses, unknown, misses, repairs, pieces, start })
    }

    pub fn all_pieces(mut self) -> Result<Vec<Piece>, Exceeded> {
        let mut budget = Budget::new(self.limits);
        self.parse_exactly(&mut budget)?;
        let mut all: Vec<_> = self.chart.table.all().collect();
        all.sort_by_key(|&(start, found)| (start, found.end, found.node));
        let piece = |(start, found)| {
            let piece = self.piece(start, found);
            budget.allocate(size_of::<Piece>() + 96 * piece.graph.len()).map(|()| piece)
        };
        all.into_iter().map(piece).collect()
    }

    /// Fills the chart, with the meanings unless they are too many, and says whether there is a parse.
    fn parse_exactly(&mut self, budget: &mut Budget) -> Result<bool, Exceeded> {
        let (grammar, nothing) = (self.grammar.compiled(), Pruning::default());
        if grammar.has_inert_meanings()
            && let Some(roots) = budget.within(WIDE_SEARCH, |budget| {
                self.chart.parse(grammar, &self.input, &grammar.start, (Strictness::EXACT, nothing), budget)
            })?
        {
            return Ok(!roots.is_empty());
        }
        Ok(!self.parse(0, nothing, budget)?.is_empty())
    }

    fn parse(
        &mut self,
        faults: usize,
        pruning: Pruning,
        budget: &mut Budget,
    ) -> Result<Vec<NodeId>, Exceeded> {
        let grammar = self.grammar.compiled();
        self.chart.parse(grammar, &self.input, &grammar.start, (grammar.forgiving(faults), pruning), budget)
    }

    /// For each word, the end of the largest piece that has it and is not the whole sentence.
    fn intact(&self) -> Vec<u32> {
        let mut intact = vec![0; self.words.len()];
        for (start, found) in self.cover(self.words.len().saturating_sub(1)) {
            intact[start..found.end as usize].fill(found.end);
        }
        intact
    }

    /// The clashes of the best near parse.
    fn whole_misses(&mut self, intact: &[u32], budget: &mut Budget) -> Result<Vec<Miss>, Exceeded> {
        let grammar = self.grammar.compiled();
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
        for outline in Ranking::new(dag, cost).take(MOST_CANDIDATES) {
            let blame = Blame::new(self.grammar.compiled(), &outline, &self.words, first.unwrap_or(0));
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

    /// The constituents of up to `longest` words that leave out the fewest words, and then are fewest.
    /// Of those over one span, it is the last that was built, but the start category says least.
    fn cover(&self, longest: usize) -> Vec<(usize, Found)> {
        let (length, sentence) = (self.words.len(), self.grammar.compiled().start.symbol);
        let mut best: Vec<((usize, usize), Option<Found>)> = vec![((0, 0), None); length + 1];
        for start in (0..length).rev() {
            let row = self
                .chart
                .table
                .row(start)
                .iter()
                .filter(|found| (1..=longest).contains(&(found.end as usize - start)));
            let choices = row.map(|&found| {
                let (skipped, pieces) = best[found.end as usize].0;
                ((skipped, pieces + 1), Some(found))
            });
            let (skipped, pieces) = best[start + 1].0;
            let rank = |&(cost, found): &(_, Option<Found>)| {
                (cost, Reverse(found.map(|f| (f.end, f.symbol != sentence, f.node))))
            };
            best[start] =
                choices.chain([((skipped + 1, pieces), None)]).min_by_key(rank).unwrap_or(best[start]);
        }
        let next = |&start: &usize| {
            (start < length).then(|| best[start].1.map_or(start + 1, |found| found.end as usize))
        };
        std::iter::successors(Some(0), next).filter_map(|start| Some((start, best[start].1?))).collect()
    }

    fn piece(&mut self, start: usize, found: Found) -> Piece {
        let (grammar, workspace) = (self.grammar.compiled(), &mut self.chart.workspace);
        let mark = workspace.builder.store.mark();
        let term = workspace.instantiate(found.kind);
        let mut shower = Shower::new(&mut workspace.builder, &grammar.rules);
        let features = term.map(|term| shower.constituent(term));
        let graph = shower.finish();
        workspace.builder.store.undo(mark);
        let rule =
            self.chart.packed.derivations(found.node).last().map(|first| &grammar.rules[RuleId(first.tag)]);
        let (category, place) =
            (grammar.symbol_text(found.symbol).to_owned(), rule.map(|rule| grammar.rules.place(rule.origin)));
        Piece { category, span: start..found.end as usize, graph, features, place }
    }
}

fn joins_pieces(intact: &[u32], span: &Range<usize>) -> bool {
    intact.get(span.start).is_some_and(|&end| span.end > end as usize)
}
