//! Finds why a sentence has no parse, with no guess from the user.
//!
//! The sentence is parsed again with one feature ignored, for one feature after another. Where that gives a reading,
//! its derivation is built in full, which shows the very clash that stood in the way. Of all those near misses, the
//! one with the fewest and likeliest clashes is told, with the lines of TDL behind both of its types (`blame`). A word
//! whose affixes do not go together is explained without the rest of the sentence (`words`).

mod blame;
mod words;

use cil_parsing::backend::Scope;
use cil_parsing::{Budget, Exceeded, Miss};
use cil_terms::Sort;
use cil_terms::typed::{Feature, TypeSystem};

use self::blame::{Near, Verdict};
pub use self::words::{is_known, respellings};
use crate::grammar::Compiled;
use crate::parse::Parser;
use crate::types::{FIRST, Types};
use crate::words::InputToken;

/// How many readings are looked at for each ignored feature.
const MOST_READINGS: usize = 12;
/// What one parse with an ignored feature may take. Some features are all that keeps a grammar from running away.
const MOST_MEMORY: usize = 24 << 20;
/// A near miss with more clashes than this is no explanation.
const MOST_CLASHES: usize = 3;

/// What a feature's values are like, from the likeliest to be at fault to the least.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum FeatureKind {
    /// Types without features, such as a case.
    Atomic,
    /// `+` and `-`, which mostly steer the rules.
    Flag,
    /// A few of those together, such as person, number and gender.
    Bundle,
    /// Anything larger, such as a part of speech or a list of complements.
    Structure,
}

impl FeatureKind {
    fn of(feature: Feature, types: &Types) -> FeatureKind {
        let is_atomic = |sort: Sort| {
            types.hierarchy.below(sort.number()).all(|below| types.layout_of[below as usize] == 0)
        };
        let Some(value) = types.declared_value(feature).filter(|_| feature != FIRST) else {
            return FeatureKind::Structure;
        };
        let mut parts = types.features(types.layout(value)).iter().map(|&part| types.declared_value(part));
        if types.sort_named("+").is_some_and(|plus| value != Sort::TOP && types.is_below(plus, value)) {
            FeatureKind::Flag
        } else if is_atomic(value) {
            FeatureKind::Atomic
        } else if types.layout(value) != 0 && parts.all(|part| part.is_some_and(is_atomic)) {
            FeatureKind::Bundle
        } else {
            FeatureKind::Structure
        }
    }
}

/// The features to ignore in turn. Those that the chart does without, or that only lead to others, are not among them.
fn suspects(grammar: &Compiled, kinds: &[FeatureKind]) -> Vec<Feature> {
    let types = &grammar.types;
    let is_suspect = |&feature: &Feature| {
        !types.introducers.get(feature).is_empty()
            && !grammar.deleted.contains(&feature)
            && kinds.contains(&FeatureKind::of(feature, types))
    };
    (0..types.features.len() as Feature).filter(is_suspect).collect()
}

pub fn misses(
    parser: &mut Parser,
    input: &[InputToken],
    scope: Scope,
    budget: &mut Budget,
) -> Result<Vec<Miss>, Exceeded> {
    let found = nearest(parser, input, scope, budget);
    parser.workspace.ignore(&[]);
    Ok(found?.map(|verdict| verdict.misses).unwrap_or_default())
}

fn nearest(
    parser: &mut Parser,
    input: &[InputToken],
    scope: Scope,
    budget: &mut Budget,
) -> Result<Option<Verdict>, Exceeded> {
    let grammar = parser.workspace.grammar.clone();
    parser.look_up(input, budget)?;
    if let Some(token) = parser.gap() {
        let vertex = token.vertices.start;
        return Ok(budget
            .search(MOST_MEMORY, |budget| words::unfinished(parser, input, vertex, budget))?
            .flatten());
    }
    let stages: &[&[FeatureKind]] = match scope {
        Scope::Sentence => &[&[FeatureKind::Atomic, FeatureKind::Flag], &[FeatureKind::Bundle]],
        Scope::Phrase => &[&[FeatureKind::Structure]],
    };
    let mut best: Option<Verdict> = None;
    for kinds in stages {
        // To ignore more can only give more readings, so a group that gives none clears all its members.
        let mut groups: Vec<Vec<Feature>> = suspects(&grammar, kinds)
            .chunks(if scope == Scope::Sentence { 8 } else { 1 })
            .rev()
            .map(<[_]>::to_vec)
            .collect();
        while let Some(group) = groups.pop() {
            let readings = budget.search(MOST_MEMORY, |budget| {
                parser.workspace.ignore(&group);
                parser.parse(input, budget)?;
                let most = if group.len() == 1 { MOST_READINGS } else { 1 };
                std::iter::from_fn(|| parser.next_reading(budget).transpose())
                    .take(most)
                    .collect::<Result<Vec<_>, _>>()
            })?;
            parser.workspace.ignore(&[]);
            match readings {
                Some(readings) if readings.is_empty() || group.len() == 1 => {
                    for found in readings {
                        Near::Reading(found).judge(parser, &mut best, budget)?;
                    }
                }
                _ if group.len() == 1 => {}
                _ => groups.extend(group.chunks(group.len().div_ceil(2)).rev().map(<[_]>::to_vec)),
            }
        }
        if best.is_some() {
            break;
        }
    }
    Ok(best.filter(|verdict| verdict.misses.len() <= MOST_CLASHES))
}
