//! Explains a failure: by the constituents that every nonterminal finds at every place, and by a second run
//! that forgives one clash between a rule and a daughter.

use std::cmp::Reverse;
use std::ops::Range;

use cil_engine::Engine;
use cil_engine::derivations::{self, Origin, Purpose, features, label};
use cil_terms::Cell;

use super::Rules;
use super::session::{self, Session, exceeded};
use crate::{Exceeded, Explanation, Limits, Miss, Piece, UnknownWord, Witness};

/// The most times that a rule may end in the run that forgives.
const FORGIVING_EDGES: usize = 500_000;
/// The most characters of a rule that are quoted.
const QUOTED: usize = 70;

impl Rules {
    pub fn why(
        &self,
        words: Vec<String>,
        unknown: Vec<UnknownWord>,
        limits: &Limits,
    ) -> Result<Explanation, Exceeded> {
        let parses = !self.parse(words.clone(), limits)?.is_empty();
        let unknown = if parses { Vec::new() } else { unknown };
        let pieces = self.pieces(&words, limits, |spans| cover(spans, words.len()))?;
        let is_worth_it = !parses && unknown.is_empty() && self.vocabulary.has_features;
        let misses =
            if is_worth_it { self.with_session(limits, |session| self.miss(session, &words))? } else { None };
        Ok(Explanation {
            words,
            parses,
            unknown,
            misses: misses.into_iter().collect(),
            pieces,
            start: self.start.clone(),
            ..Explanation::default()
        })
    }

    /// Every constituent, by its start and then its end.
    pub fn chart(&self, words: &[String], limits: &Limits) -> Result<Vec<Piece>, Exceeded> {
        self.pieces(words, limits, |spans| {
            let mut all: Vec<usize> = (0..spans.len()).collect();
            all.sort_by_key(|&at| (spans[at].start, spans[at].end));
            all
        })
    }

    /// Those of the constituents that `choose` picks by their spans.
    fn pieces(
        &self,
        words: &[String],
        limits: &Limits,
        choose: impl FnOnce(&[Range<usize>]) -> Vec<usize>,
    ) -> Result<Vec<Piece>, Exceeded> {
        self.with_session(limits, |session| {
            let (categories, cells) = (session.categories(), self.words(&mut session.engine, words));
            session.engine.recording(&cells, Purpose::Parse, limits.edges, |engine| {
                let mut nodes = Vec::new();
                for (remaining, &category) in
                    (0..=words.len()).flat_map(|at| categories.iter().rev().map(move |one| (at, one)))
                {
                    nodes.extend(
                        tolerating_errors(engine, category, remaining, false, limits)?
                            .iter()
                            .map(|root| root.node),
                    );
                }
                let spans: Vec<_> = nodes.iter().map(|&node| span(engine, node, words)).collect();
                Ok(choose(&spans)
                    .into_iter()
                    .map(|at| self.piece(engine, nodes[at], spans[at].clone()))
                    .collect())
            })
        })
    }

    fn piece(&self, engine: &mut Engine, node: usize, span: Range<usize>) -> Piece {
        let category = engine.category(node);
        let record = features(&mut engine.store, category);
        let (graph, ids) = self.export(engine, record.as_slice());
        let rule = first_rule(engine, node).place;
        let place = session::place(engine, rule);
        Piece {
            category: label(&mut engine.store, category),
            span,
            graph,
            features: ids.first().copied(),
            place,
        }
    }

    /// The clash in a near parse; failing that, in the widest near constituent that no sound one matches.
    fn miss(&self, session: &mut Session, words: &[String]) -> Result<Option<Miss>, Exceeded> {
        let Ok(start) = session.start_category(None) else { return Ok(None) };
        let (cells, limits) = (self.words(&mut session.engine, words), &session.limits);
        session.engine.recording(&cells, Purpose::Explain, limits.edges.min(FORGIVING_EDGES), |engine| {
            let roots =
                tolerating_errors(engine, start, words.len(), true, limits).or_else(|stop| match stop {
                    Exceeded::Edges(_) => Ok(Vec::new()),
                    _ => Err(stop),
                })?;
            let nodes = &engine.record_so_far().nodes;
            let sound: rustc_hash::FxHashSet<_> =
                nodes.iter().filter(|node| node.fault.is_none()).map(|node| node.remaining).collect();
            let near = nodes.iter().filter(|node| !sound.contains(&node.remaining));
            let widest = near.min_by_key(|node| Reverse(node.remaining[0].saturating_sub(node.remaining[1])));
            let fault = roots.iter().find_map(|root| root.fault).or(widest.and_then(|node| node.fault));
            Ok(fault.map(|fault| self.describe(engine, fault, words)))
        })
    }

    fn describe(&self, engine: &mut Engine, fault: usize, words: &[String]) -> Miss {
        let derivations::Fault { rule, remaining, .. } = engine.record_so_far().faults[fault];
        let (whole, place) = (between(remaining, words), session::place(engine, rule));
        let quoted = quote(engine, rule);
        let values = engine.fault_origins(fault).map(|Origin { value, node }| {
            let Some(node) = node else {
                let source = if place.is_some() { "this rule" } else { "the start" }.to_owned();
                return Witness { value, source, place: None, span: whole.clone() };
            };
            let (span, rule) = (span(engine, node, words), first_rule(engine, node));
            let source = match quote(engine, rule.place) {
                Some(text) if span.is_empty() || !rule.daughters.is_empty() => format!("the rule {text}"),
                _ => format!("\"{}\"", words[span.clone()].join(" ")),
            };
            Witness { value, source, place: session::place(engine, rule.place), span }
        });
        Miss {
            rule: quoted.unwrap_or(self.start.clone()),
            place,
            span: whole,
            path: engine.fault_path(fault),
            values,
        }
    }
}

impl Session {
    fn categories(&mut self) -> Vec<Cell> {
        self.nonterminals.iter().map(|nonterminal| self.engine.any_category(nonterminal)).collect()
    }
}

/// A category that is more general than any rule asks for may make a goal raise an error; then it has no nodes.
fn tolerating_errors(
    engine: &mut Engine,
    category: Cell,
    remaining: usize,
    is_whole: bool,
    limits: &Limits,
) -> Result<Vec<derivations::Root>, Exceeded> {
    engine.derive(category, remaining, is_whole).or_else(|error| match exceeded(engine, error, limits) {
        Exceeded::Goal(_) => Ok(Vec::new()),
        stop => Err(stop),
    })
}

fn first_rule(engine: &mut Engine, node: usize) -> derivations::Instance {
    let record = engine.record_so_far();
    engine.instance(record.derivations[record.nodes[node].derivation].instance as usize)
}

fn span(engine: &Engine, node: usize, words: &[String]) -> Range<usize> {
    between(engine.record_so_far().nodes[node].remaining, words)
}

fn between(remaining: [usize; 2], words: &[String]) -> Range<usize> {
    let [start, end] = remaining.map(|count| words.len().saturating_sub(count));
    start..end.max(start)
}

/// The text of a rule on one line, cut short if it is long.
fn quote(engine: &Engine, rule: derivations::Place) -> Option<String> {
    let text = engine.source_at(rule)?.text().get(rule.offset as usize..)?;
    let mut quoted = String::new();
    for word in text.split_whitespace() {
        if quoted.chars().count() + word.chars().count() > QUOTED {
            return Some(quoted + "...");
        }
        match word.strip_suffix('.') {
            Some(last) => return Some(quoted + last),
            None => quoted = quoted + word + " ",
        }
    }
    Some(quoted)
}

/// The spans that leave out the fewest words, and then are fewest. Of equal ones, the last.
fn cover(spans: &[Range<usize>], length: usize) -> Vec<usize> {
    let mut order: Vec<usize> = (0..spans.len()).filter(|&at| !spans[at].is_empty()).collect();
    order.sort_by_key(|&at| spans[at].start);
    let mut best: Vec<((usize, usize), Option<usize>)> = vec![((0, 0), None); length + 1];
    for start in (0..length).rev() {
        let (skipped, pieces) = best[start + 1].0;
        best[start] = ((skipped + 1, pieces), None);
        while let Some(at) = order.pop_if(|&mut at| spans[at].start == start) {
            let (skipped, pieces) = best[spans[at].end].0;
            best[start] =
                std::cmp::min_by_key(best[start], ((skipped, pieces + 1), Some(at)), |choice| choice.0);
        }
    }
    let next = |&start: &usize| (start < length).then(|| best[start].1.map_or(start + 1, |at| spans[at].end));
    std::iter::successors(Some(0), next).filter_map(|start| best[start].1).collect()
}
