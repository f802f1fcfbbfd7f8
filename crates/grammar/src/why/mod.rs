//! Explains a failure by parsing again, and forgiving the clashes of one feature, then of two, then three.

mod blame;
mod explanation;

use std::sync::Arc;

pub use explanation::{Explanation, Miss, Piece, UnknownWord, Witness};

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
/// Spellings are suggested for this many unknown words.
const MOST_GUESSES: usize = 20;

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
        let parses = !self.parse(0, Pruning::default(), &mut budget)?.is_empty();
        let (unknown, cover) = (self.unknown_words(), self.cover(self.words.len()));
        let pieces = cover.iter().map(|&(start, found)| self.piece(start, found)).collect();
        let mut misses = Vec::new();
        if !parses && unknown.is_empty() && self.grammar.has_features() {
            misses = self.nearest_misses(&mut budget)?;
        }
        Ok(Explanation {
            words: self.words,
            parses,
            unknown,
            misses,
            pieces,
            start: self.grammar.start().to_owned(),
        })
    }

    pub fn all_pieces(mut self) -> Result<Vec<Piece>, Exceeded> {
        let mut budget = Budget::new(self.limits);
        self.parse(0, Pruning::default(), &mut budget)?;
        let mut all: Vec<_> = self.constituents().collect();
        all.sort_by_key(|&(start, found)| (start, found.end, found.node));
        let piece = |(start, found)| {
            let piece = self.piece(start, found);
            budget.allocate(size_of::<Piece>() + 96 * piece.graph.len()).map(|()| piece)
        };
        all.into_iter().map(piece).collect()
    }

    fn parse(
        &mut self,
        faults: usize,
        pruning: Pruning,
        budget: &mut Budget,
    ) -> Result<Vec<NodeId>, Exceeded> {
        let grammar = self.grammar.compiled();
        self.chart.parse(
            grammar,
            &self.input,
            &grammar.start,
            (Strictness::Forgiving(faults), pruning),
            budget,
        )
    }

    fn constituents(&self) -> impl Iterator<Item = (usize, Found)> {
        self.chart.table.all().filter(|(_, found)| self.chart.packed.role(found.node) == Role::Constituent)
    }

    /// The clashes of the best near parse; failing that, of the widest near constituent that joins pieces.
    fn nearest_misses(&mut self, budget: &mut Budget) -> Result<Vec<Miss>, Exceeded> {
        let grammar = self.grammar.compiled();
        let cover = self.cover(self.words.len().saturating_sub(1));
        let useful = self.chart.useful_spans(grammar, &self.input, &grammar.start, budget)?;
        let mut intact = vec![0; self.words.len()];
        cover.iter().for_each(|&(start, found)| intact[start..found.end as usize].fill(found.end));
        let anywhere = Pruning { useful: useful.as_ref(), ..Pruning::default() };
        let between_pieces = Pruning { intact: &intact, ..anywhere };
        let searches = [(anywhere, WIDE_SEARCH), (between_pieces, NARROW_SEARCH)];
        let mut searches = searches
            .into_iter()
            .filter(|_| useful.as_ref().is_none_or(|useful| !useful.is_empty()))
            .peekable();
        let mut faults = 1;
        while let Some(&(pruning, bytes)) = searches.peek().filter(|_| faults <= MOST_FAULTS) {
            let found = search(budget, bytes, |budget| {
                let roots = self.parse(faults, pruning, budget)?;
                self.blame(&roots, 0, true, budget)
            })?;
            match found {
                Some(misses) if misses.is_empty() => faults += 1,
                Some(misses) => return Ok(misses),
                None => _ = searches.next(),
            }
        }
        let joins_pieces = |start: usize, end: u32| intact.get(start).is_some_and(|&intact| end > intact);
        let local = search(budget, NARROW_SEARCH, |budget| {
            self.parse(1, Pruning { useful: None, ..between_pieces }, budget)?;
            let spans = self.constituents().map(|(start, found)| (start, found.end));
            let widest = spans
                .filter(|&(start, end)| joins_pieces(start, end))
                .min_by_key(|&(start, end)| start as i64 - i64::from(end));
            let over_widest =
                self.constituents().filter(|&(start, found)| Some((start, found.end)) == widest);
            let nodes: Vec<NodeId> = over_widest.map(|(_, found)| found.node).collect();
            self.blame(&nodes, widest.map_or(0, |span| span.0), false, budget)
        })?;
        Ok(local.unwrap_or_default())
    }

    /// The likeliest clashes among the trees that have the fewest.
    fn blame(
        &self,
        roots: &[NodeId],
        first: usize,
        is_whole: bool,
        budget: &mut Budget,
    ) -> Result<Vec<Miss>, Exceeded> {
        let dag = Arc::new(Dag::new(&self.chart.packed, roots, budget)?);
        let cost = |role, step: &Derivation| match role {
            Role::Partial if step.right.is_some() => f64::from(step.tag),
            _ => NODE_COST,
        };
        let mut candidates = Vec::new();
        for outline in Ranking::new(dag, cost).take(MOST_CANDIDATES) {
            let blame = Blame::new(self.grammar.compiled(), &outline, &self.words, first);
            candidates.push(self.grammar.with_builder(|builder| {
                builder.keeps_names = false;
                blame.misses(builder, is_whole)
            }));
            budget.work(WORK_PER_NODE * outline.len())?;
        }
        let best = candidates
            .into_iter()
            .min_by_key(|findings| findings.iter().map(|finding| finding.1).sum::<usize>());
        Ok(best.into_iter().flatten().map(|finding| finding.0).collect())
    }

    /// The constituents of up to `longest` words that leave out the fewest words, and then are fewest.
    /// Of those over one span, it is the last that was built.
    fn cover(&self, longest: usize) -> Vec<(usize, Found)> {
        let length = self.words.len();
        let mut best: Vec<((usize, usize), Option<Found>)> = vec![((0, 0), None); length + 1];
        for start in (0..length).rev() {
            let row = self
                .chart
                .table
                .row(start)
                .iter()
                .filter(|found| (1..=longest).contains(&(found.end as usize - start)));
            let choices =
                row.filter(|found| self.chart.packed.role(found.node) == Role::Constituent).map(|&found| {
                    let (skipped, pieces) = best[found.end as usize].0;
                    ((skipped, pieces + 1), Some(found))
                });
            let (skipped, pieces) = best[start + 1].0;
            let rank = |&(cost, found): &(_, Option<Found>)| {
                (cost, std::cmp::Reverse(found.map(|f| (f.end, f.node))))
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

    fn unknown_words(&self) -> Vec<UnknownWord> {
        let grammar = self.grammar;
        let unknown = self.words.iter().enumerate().filter(|(_, word)| !grammar.knows(word));
        let describe = |(count, (position, word)): (usize, (usize, &String))| {
            let mut unknown = UnknownWord { position, word: word.clone(), ..UnknownWord::default() };
            if count < MOST_GUESSES {
                let bare = word.trim_matches(|c: char| !c.is_alphanumeric());
                let in_other_case = |word: &str| {
                    let lower = word.to_lowercase();
                    let is_alike = |known: &str| known.chars().flat_map(char::to_lowercase).eq(lower.chars());
                    !grammar.knows(word) && grammar.words().any(is_alike)
                };
                unknown.known_in_other_case = in_other_case(word) || (bare != word && in_other_case(bare));
                unknown.known_without_punctuation =
                    bare != word && (grammar.knows(bare) || in_other_case(bare));
                unknown.nearest =
                    cil_syntax::nearest(word, grammar.words()).into_iter().map(str::to_owned).collect();
            }
            unknown
        };
        unknown.enumerate().map(describe).collect()
    }
}

/// Gives nothing if a search runs away, as it may on rules that would not apply if nothing were forgiven.
fn search<T>(
    budget: &mut Budget,
    bytes: usize,
    work: impl FnOnce(&mut Budget) -> Result<T, Exceeded>,
) -> Result<Option<T>, Exceeded> {
    match budget.within(bytes, work) {
        Err(Exceeded::Growth { .. } | Exceeded::Formula { .. }) => Ok(None),
        outcome => outcome,
    }
}
