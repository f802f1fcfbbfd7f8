//! The chart of a sentence, which holds every constituent that the parser found, used or not. The page draws one
//! bar for each stretch of words, and asks for the constituents behind a bar when it is chosen.

use std::sync::Arc;

use cil_render::{Bar, Chart};
use serde::Deserialize;
use serde_json::{Value, json};

use super::parse::{Sentence, place, span};
use super::pictures::{self, Format};
use super::routes::{Job, Reply};
use super::workspace::Workspace;
use crate::Piece;

const MOST_BARS: usize = 1500;
/// How many categories a bar names for each word that it covers.
const NAMES_PER_WORD: usize = 2;
const MOST_NAMES: usize = 6;
const CONSTITUENTS_AT_ONCE: usize = 20;

fn pieces(job: &Job, workspace: &Workspace, words: &[String]) -> Reply<Arc<Vec<Piece>>> {
    workspace.chart.of(words, || Ok(workspace.parser(job)?.chart(words)?))
}

#[derive(Deserialize)]
pub struct WhichChart {
    #[serde(flatten)]
    sentence: Sentence,
    export: Option<Format>,
}

pub fn chart(job: &Job, request: WhichChart) -> Reply {
    let (workspace, words) = request.sentence.open(job)?;
    let pieces = pieces(job, &workspace, &words)?;
    let mut spans: Vec<&[Piece]> =
        pieces.chunk_by(|a, b| a.span == b.span).filter(|pieces| !pieces[0].span.is_empty()).collect();
    spans.sort_by_key(|pieces| pieces[0].span.len());
    let left_out = spans.len().saturating_sub(MOST_BARS);
    let chart = Chart { words, bars: spans.into_iter().take(MOST_BARS).map(bar).collect() };
    if let Some(format) = request.export {
        return Ok(format.export(|| chart.svg(), || chart.latex()));
    }
    let bars: Value =
        chart.bars.iter().map(|bar| json!({ "label": bar.label, "span": span(&bar.span) })).collect();
    Ok(json!({ "svg": chart.svg().to_string(), "bars": bars, "leftOut": left_out }))
}

/// The categories over one span, the last built first.
fn bar(pieces: &[Piece]) -> Bar {
    let (span, mut seen) = (pieces[0].span.clone(), std::collections::HashSet::new());
    let categories = pieces.iter().rev().map(|piece| &*piece.category);
    let names: Vec<&str> = categories.filter(|&category| seen.insert(category)).collect();
    let shown = names.len().min(MOST_NAMES).min(NAMES_PER_WORD * span.len());
    let rest = if shown < names.len() { format!(" +{}", names.len() - shown) } else { String::new() };
    Bar { label: names[..shown].join(", ") + &rest, span }
}

#[derive(Deserialize)]
pub struct WhichSpan {
    #[serde(flatten)]
    sentence: Sentence,
    span: (usize, usize),
    /// How many the page has already.
    from: usize,
}

pub fn constituents(job: &Job, request: WhichSpan) -> Reply {
    let (workspace, words) = request.sentence.open(job)?;
    let pieces = pieces(job, &workspace, &words)?;
    let grammar = workspace.grammar(job)?;
    let over_span = pieces.iter().rev().filter(|piece| (piece.span.start, piece.span.end) == request.span);
    let describe = |piece: &Piece| {
        json!({
            "label": piece.category,
            "span": span(&piece.span),
            "rule": place(&piece.place),
            "matrix": piece.features.map(|id| pictures::matrix(&piece.graph, id, Some(&piece.category))),
            "text": piece.features.map(|id| grammar.write_features(&piece.graph, id)),
        })
    };
    let shown: Value =
        over_span.clone().skip(request.from).take(CONSTITUENTS_AT_ONCE).map(describe).collect();
    Ok(json!({ "constituents": shown, "total": over_span.count() }))
}
