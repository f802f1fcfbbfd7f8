//! Blames the order of the words: names the rule whose daughters stand the wrong way round, or stand apart.
//!
//! The order is told as a clash at ARGS, between the list that the rule wants and the one that the sentence has.

use std::ops::Range;

use cil_parsing::{Budget, Exceeded, Miss, Witness};
use cil_render::Place;

use crate::grammar::{Compiled, Named, Sign};
use crate::parse::{Analyses, AnalysisId, Parser};
use crate::types::{ARGS, Claim, FIRST};
use crate::words::InputToken;

/// The words of a sentence in an order that parses, and where each of them stood.
pub struct Order<'a> {
    pub tokens: Vec<InputToken>,
    pub positions: &'a [usize],
}

/// The innermost rules that a sentence keeps from applying, of those in its parse with the words in another order.
pub fn misses(
    parser: &mut Parser,
    input: &[InputToken],
    order: &Order,
    budget: &mut Budget,
) -> Result<Vec<Miss>, Exceeded> {
    parser.parse(&order.tokens, budget)?;
    let Some(found) = parser.next_reading(budget)? else { return Ok(Vec::new()) };
    let (grammar, analyses) = (&parser.workspace.grammar, &parser.analyses);
    let span_in_sentence = |phrase: AnalysisId| {
        let own = &order.positions[analyses.word_span(&analyses[phrase].vertices)];
        Some(*own.first()?..*own.last()? + 1).filter(|span| span.clone().eq(own.iter().copied()))
    };
    let phrases = analyses.top_down(found.analysis).map(|node| node.0);
    Ok(phrases.filter_map(|phrase| miss(grammar, analyses, input, phrase, span_in_sentence)).collect())
}

/// The miss of a phrase whose daughters, which `span_of` finds among the words, do not follow each other.
pub fn miss(
    grammar: &Compiled,
    analyses: &Analyses,
    input: &[InputToken],
    phrase: AnalysisId,
    span_of: impl Fn(AnalysisId) -> Option<Range<usize>>,
) -> Option<Miss> {
    let Sign::Rule(rule) = analyses[phrase].sign else { return None };
    let wanted: Vec<Range<usize>> =
        analyses.daughters(phrase).iter().map(|&it| span_of(it)).collect::<Option<_>>()?;
    if wanted.windows(2).all(|pair| (pair[0].start..=pair[0].end).contains(&pair[1].start)) {
        return None;
    }
    let mut borders: Vec<usize> = wanted.iter().flat_map(|span| [span.start, span.end]).collect();
    borders.sort_unstable();
    borders.dedup();
    let (span, found) =
        (borders[0]..borders[borders.len() - 1], borders.windows(2).map(|pair| pair[0]..pair[1]));

    let witness = |spans: Vec<Range<usize>>, (source, place)| {
        let text =
            |span: Range<usize>| Vec::from_iter(input[span].iter().map(|token| &*token.form)).join(" ");
        let items: Vec<String> = spans.into_iter().map(|span| format!("\"{}\"", text(span))).collect();
        Witness { value: format!("< {} >", items.join(", ")), source, place, span: span.clone() }
    };
    let rule = &grammar.rule(rule).instance;
    let values = [
        witness(wanted, source_of_order(grammar, rule)),
        witness(found.collect(), ("the order of the words".to_owned(), None)),
    ];
    let (place, path) =
        (grammar.place_of(analyses[phrase].sign), vec![grammar.types.features.get(ARGS).to_owned()]);
    Some(Miss { rule: rule.name.clone(), place, span, path, values })
}

/// Where a rule gets the order of its daughters: where the first is given a tag, or else at the last word on ARGS.
fn source_of_order(grammar: &Compiled, rule: &Named) -> (String, Option<Place>) {
    let types = &grammar.types;
    let above = types.hierarchy.above(types.structure(rule.structure).root().sort().number());
    let inherited =
        above.into_iter().filter_map(|above| Some((Some(above), types.descriptions[above as usize]?)));
    let mention = |(owner, description)| {
        let claims = types.description(description).claims;
        let at = claims.iter().position(|claim| claim.0 == Claim::Enter(ARGS))?;
        let is_tagged = |pair: &[(Claim, _)]| matches!(pair, [(Claim::Enter(FIRST), _), (Claim::Tag(_), _)]);
        Some((!claims[at..].windows(2).take(4).any(is_tagged), owner, claims[at].1))
    };
    let best =
        std::iter::once((None, rule.description)).chain(inherited).filter_map(mention).min_by_key(|it| it.0);
    let by = best.and_then(|best| best.1).map(|owner| format!(", by the type {}", types.names.get(owner)));
    (format!("the rule {}{}", rule.name, by.unwrap_or_default()), best.and_then(|best| grammar.place(best.2)))
}
