//! Explains a failure: by the constituents that every nonterminal finds at every place, and by a second run
//! that forgives one clash between a rule and a daughter.

use std::cmp::Reverse;
use std::ops::Range;
use std::sync::Arc;

use cil_engine::{Call, SourcePosition};
use cil_parsing::backend::{Extent, Features, Readings, Scope};
use cil_parsing::{Budget, Exceeded, Limits, Miss, Piece, Repair, Witness};
use cil_terms::Cell;
use dashu_int::UBig;

use super::session::{self, Session, exceeded, recording};
use crate::derivations::{self, Argument, Origin, Purpose, features, label};
use crate::rules::Rules;

/// The most times that a rule may end in the run that forgives.
const FORGIVING_EDGES: usize = 500_000;
/// Up to this many bytes of edges, the constituents that are shown on their own have all their arguments.
const UNRESTRICTED_PIECES: usize = 256 << 10;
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
        let untested = &self.vocabulary.untested;
        if !untested.is_empty()
            && let Some(pieces) =
                budget.within(UNRESTRICTED_PIECES, |budget| self.pieces(words, &[], choose, budget))?
        {
            return Ok(pieces);
        }
        self.pieces(words, untested, choose, budget)
    }

    fn pieces(
        &self,
        words: &[&str],
        left_out: &[Argument],
        choose: &mut dyn FnMut(&[Extent]) -> Vec<usize>,
        budget: &mut Budget,
    ) -> Result<Vec<Piece>, Exceeded> {
        self.with_session(budget, |session, budget| {
            let (categories, cells) = (session.categories(), self.terms(session.engine.as_call(), words));
            recording(session.engine.as_call(), &cells, Purpose::Parse, budget, |call, budget| {
                derivations::leave_out(call, left_out);
                let mut nodes = Vec::new();
                for (remaining, &category) in
                    (0..=words.len()).flat_map(|at| categories.iter().rev().map(move |one| (at, one)))
                {
                    nodes.extend(
                        tolerating_errors(call, category, remaining, false, budget.limits())?
                            .iter()
                            .map(|root| root.node),
                    );
                }
                let extent = |&node: &usize| {
                    let category = derivations::category(call, node);
                    Extent {
                        span: span(call, node, words),
                        is_start: label(call.store_mut(), category) == self.start,
                    }
                };
                let extents: Vec<Extent> = nodes.iter().map(extent).collect();
                Ok(choose(&extents)
                    .into_iter()
                    .map(|at| self.piece(call, nodes[at], extents[at].span.clone()))
                    .collect())
            })
        })
    }

    fn piece(&self, call: &mut Call, node: usize, span: Range<usize>) -> Piece {
        let category = derivations::category(call, node);
        let record = features(call.store_mut(), category);
        let (graph, ids) = self.export(call, record.as_slice());
        let rule = first_rule(call, node).place;
        let place = session::place(call, rule);
        Piece {
            category: label(call.store_mut(), category),
            span,
            graph,
            features: ids.first().copied(),
            place,
        }
    }

    /// Parses with an unbound word in the place of `span`, and names the largest constituent that is that word alone.
    pub fn supply(
        &self,
        words: &[&str],
        span: Range<usize>,
        budget: &mut Budget,
    ) -> Result<Option<(usize, Repair)>, Exceeded> {
        let (changed, blank) =
            ([&words[..span.start], &["_"], &words[span.end..]].concat(), span.start..span.start + 1);
        let parses = Arc::new(self.parse_with_blank(&changed, Some(span.start), budget)?);
        if parses.count().is_zero() {
            return Ok(None);
        }
        let nodes = parses.nth(&UBig::ZERO, budget)?.tree(Features::Resolved, budget)?.nodes;
        Ok(nodes.iter().find_map(|mother| {
            let daughters = || mother.children.iter().map(|&child| &nodes[child]);
            let category =
                daughters().find(|daughter| daughter.span == blank && !daughter.is_word)?.label.clone();
            let names: Vec<String> = daughters()
                .map(|one| if one.is_word { format!("[{}]", one.label) } else { one.label.clone() })
                .collect();
            let (rule, place) = (format!("{} --> {}", mother.label, names.join(", ")), mother.rule.clone()?);
            Some((nodes.len(), Repair::Supply { span: span.clone(), category, rule, place }))
        }))
    }

    /// The clash in a near parse, or in the widest near constituent over words that no sound one covers.
    pub fn miss(
        &self,
        session: &mut Session,
        words: &[&str],
        scope: Scope,
    ) -> Result<Option<Miss>, Exceeded> {
        let Ok(start) = session.start_category(None) else { return Ok(None) };
        let left_out = if session.start_has_arguments() { &[] } else { &self.vocabulary.untested[..] };
        let (cells, limits) = (self.terms(session.engine.as_call(), words), &session.limits);
        derivations::keeping_derivations(
            session.engine.as_call(),
            &cells,
            Purpose::Explain,
            limits.edges.min(FORGIVING_EDGES),
            |call| {
                derivations::leave_out(call, left_out);
                let roots =
                    tolerating_errors(call, start, words.len(), true, limits).or_else(|stop| match stop {
                        Exceeded::Edges(_) => Ok(Vec::new()),
                        _ => Err(stop),
                    })?;
                let nodes = &derivations::so_far(call).nodes;
                let sound: rustc_hash::FxHashSet<_> =
                    nodes.iter().filter(|node| node.mismatch.is_none()).map(|node| node.remaining).collect();
                let near = nodes.iter().filter(|node| !sound.contains(&node.remaining));
                let widest =
                    near.min_by_key(|node| Reverse(node.remaining[0].saturating_sub(node.remaining[1])));
                let fault = match scope {
                    Scope::Sentence => derivations::likeliest_mismatch(call, &roots, &sound),
                    Scope::Phrase => widest.and_then(|node| node.mismatch),
                };
                Ok(fault.map(|fault| self.describe(call, fault, words)))
            },
        )
    }

    fn describe(&self, call: &mut Call, fault: usize, words: &[&str]) -> Miss {
        let derivations::Mismatch { rule, remaining, .. } = derivations::so_far(call).mismatches[fault];
        let (whole, place) = (between(remaining, words), session::place(call, rule));
        let quoted = quote(call, rule);
        let values = derivations::mismatch_origins(call, fault).map(|Origin { value, node }| {
            let Some(node) = node else {
                let source = if place.is_some() { "this rule" } else { "the start" }.to_owned();
                return Witness { value, source, place: None, span: whole.clone() };
            };
            let (span, rule) = (span(call, node, words), first_rule(call, node));
            let source = match quote(call, rule.place) {
                Some(text) if span.is_empty() || !rule.daughters.is_empty() => format!("the rule {text}"),
                _ => format!("\"{}\"", words[span.clone()].join(" ")),
            };
            Witness { value, source, place: session::place(call, rule.place), span }
        });
        Miss {
            rule: quoted.unwrap_or(self.start.clone()),
            place,
            span: whole,
            path: derivations::mismatch_path(call, fault),
            values,
        }
    }
}

impl Session {
    fn categories(&mut self) -> Vec<Cell> {
        self.nonterminals
            .iter()
            .map(|nonterminal| derivations::any_category(self.engine.as_call(), nonterminal))
            .collect()
    }
}

/// A category that is more general than any rule asks for may make a goal raise an error; then it has no nodes.
fn tolerating_errors(
    call: &mut Call,
    category: Cell,
    remaining: usize,
    is_whole: bool,
    limits: &Limits,
) -> Result<Vec<derivations::Root>, Exceeded> {
    derivations::derive(call, category, remaining, is_whole).or_else(|error| {
        match exceeded(call, error, limits) {
            Exceeded::Goal(_) => Ok(Vec::new()),
            stop => Err(stop),
        }
    })
}

fn first_rule(call: &mut Call, node: usize) -> derivations::Instance {
    let record = derivations::so_far(call);
    derivations::instance(call, record.derivations[record.nodes[node].derivation].instance as usize)
}

fn span(call: &Call, node: usize, words: &[&str]) -> Range<usize> {
    between(derivations::so_far(call).nodes[node].remaining, words)
}

fn between(remaining: [usize; 2], words: &[&str]) -> Range<usize> {
    let [start, end] = remaining.map(|count| words.len().saturating_sub(count));
    start..end.max(start)
}

/// The text of a rule on one line, cut short if it is long.
fn quote(call: &Call, rule: SourcePosition) -> Option<String> {
    let text = call.loader().source(rule)?.text().get(rule.offset as usize..)?;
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
