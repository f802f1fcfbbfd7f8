//! Explains a failure: by the constituents that every nonterminal finds at every place, and by a second run
//! that forgives one clash between a rule and a daughter.

use std::cmp::Reverse;
use std::ops::Range;

use cil_engine::Engine;
use cil_engine::derivations::{self, Origin, Purpose, features, label};
use cil_parsing::backend::{Extent, Scope};
use cil_parsing::{Budget, Exceeded, Limits, Miss, Piece, Witness};
use cil_terms::Cell;

use super::session::{self, Session, exceeded, recording};
use crate::rules::Rules;

/// The most times that a rule may end in the run that forgives.
const FORGIVING_EDGES: usize = 500_000;
/// The most characters of a rule that are quoted.
const QUOTED: usize = 70;

impl Rules {
    /// Runs every nonterminal at every position, and describes the constituents that `choose` picks.
    pub fn constituents(
        &self,
        words: &[&str],
        choose: &mut dyn FnMut(&[Extent]) -> Vec<usize>,
        budget: &mut Budget,
    ) -> Result<Vec<Piece>, Exceeded> {
        self.with_session(budget, |session, budget| {
            let (categories, cells) = (session.categories(), self.terms(&mut session.engine, words));
            recording(&mut session.engine, &cells, Purpose::Parse, budget, |engine, budget| {
                let mut nodes = Vec::new();
                for (remaining, &category) in
                    (0..=words.len()).flat_map(|at| categories.iter().rev().map(move |one| (at, one)))
                {
                    nodes.extend(
                        tolerating_errors(engine, category, remaining, false, budget.limits())?
                            .iter()
                            .map(|root| root.node),
                    );
                }
                let extent = |&node: &usize| {
                    let category = engine.category(node);
                    Extent {
                        span: span(engine, node, words),
                        is_start: label(&mut engine.store, category) == self.start,
                    }
                };
                let extents: Vec<Extent> = nodes.iter().map(extent).collect();
                Ok(choose(&extents)
                    .into_iter()
                    .map(|at| self.piece(engine, nodes[at], extents[at].span.clone()))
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

    /// The clash in a near parse, or in the widest near constituent over words that no sound one covers.
    pub fn miss(
        &self,
        session: &mut Session,
        words: &[&str],
        scope: Scope,
    ) -> Result<Option<Miss>, Exceeded> {
        let Ok(start) = session.start_category(None) else { return Ok(None) };
        let (cells, limits) = (self.terms(&mut session.engine, words), &session.limits);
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
            let fault = match scope {
                Scope::Sentence => roots.iter().find_map(|root| root.fault),
                Scope::Phrase => widest.and_then(|node| node.fault),
            };
            Ok(fault.map(|fault| self.describe(engine, fault, words)))
        })
    }

    fn describe(&self, engine: &mut Engine, fault: usize, words: &[&str]) -> Miss {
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

fn span(engine: &Engine, node: usize, words: &[&str]) -> Range<usize> {
    between(engine.record_so_far().nodes[node].remaining, words)
}

fn between(remaining: [usize; 2], words: &[&str]) -> Range<usize> {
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
