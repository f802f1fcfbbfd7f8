//! Finds why a sentence has no parse, with no guess from the user.
//!
//! The sentence is parsed again with one feature ignored, for one feature after another. Where that gives a reading,
//! its derivation is built in full, which shows the very clash that stood in the way. Of all those near misses, the
//! one with the fewest and likeliest clashes is told, with the lines of TDL behind both of its types (`blame`). A word
//! whose affixes do not go together is explained without the rest of the sentence (`words`). If no small value
//! is to blame, the roots and the rules are also tried on the widest edges that the sentence does have (`last_step`).

mod blame;
mod last_step;
mod words;

use cil_parsing::backend::Scope;
use cil_parsing::{Budget, Exceeded, Miss};
use cil_terms::Sort;
use cil_terms::typed::{Feature, TypeSystem};

use self::blame::{Near, Verdict};
pub use self::words::{is_known, respellings};
use crate::parse::{Found, Parser};
use crate::types::Types;
use crate::words::InputToken;

/// How many readings are looked at for each ignored feature.
const MOST_READINGS: usize = 12;
/// A last step with more clashes than this is no explanation. Only the first few of any are told.
const MOST_CLASHES: usize = 4;
const MOST_TOLD: usize = 2;
/// A parse with an ignored feature may take so many times the memory of the sentence's own, and this much more. Some
/// features are all that keeps a grammar from running away.
const GROWTH: usize = 10;
const LEAST_MEMORY: usize = 1 << 19;

/// What a feature's values are like, from the likeliest to be at fault to the least.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum FeatureKind {
    /// Types without features, such as a case.
    Atomic,
    /// `+` and `-`, which mostly steer the rules.
    Flag,
    /// A few of those together, such as person, number and gender.
    Bundle,
    /// A list, or something larger than a bundle, such as a part of speech.
    Structure,
    /// What only leads to structures, such as SYNSEM. To ignore it would let anything parse.
    Container,
}

impl FeatureKind {
    fn of(feature: Feature, types: &Types) -> FeatureKind {
        let is_atomic = |sort: Sort| {
            types.hierarchy.below(sort.number()).all(|below| types.layout_of[below as usize] == 0)
        };
        let parts = |sort: Sort| {
            types.features(types.layout(sort)).iter().filter_map(|&part| types.declared_value(part))
        };
        let is_bundle = |sort: Sort| types.layout(sort) != 0 && parts(sort).all(is_atomic);
        let is_a_flag =
            |sort| types.sort_named("+").is_some_and(|plus| sort != Sort::TOP && types.is_below(plus, sort));
        match types.declared_value(feature) {
            Some(Sort::TOP) | None => FeatureKind::Container,
            Some(value) if is_a_flag(value) => FeatureKind::Flag,
            Some(value) if is_atomic(value) => FeatureKind::Atomic,
            Some(value) if is_bundle(value) => FeatureKind::Bundle,
            Some(value) if parts(value).all(|part| types.layout(part) == 0 || is_bundle(part)) => {
                FeatureKind::Structure
            }
            Some(_) => FeatureKind::Container,
        }
    }
}

/// One round of the search.
struct Stage {
    /// The features to ignore.
    kinds: &'static [FeatureKind],
    /// How many of them are first ignored together.
    together: usize,
    /// The most clashes that make an explanation, and the least likely kind that they may be at.
    most_clashes: usize,
    worst: FeatureKind,
}

const SMALL: &[FeatureKind] = &[FeatureKind::Atomic, FeatureKind::Flag];

/// Small values come before any change to the sentence is tried, and structures after.
fn stages(scope: Scope) -> &'static [Stage] {
    match scope {
        Scope::Sentence => &[
            Stage { kinds: SMALL, together: 8, most_clashes: 2, worst: FeatureKind::Flag },
            Stage { kinds: &[FeatureKind::Bundle], together: 1, most_clashes: 3, worst: FeatureKind::Flag },
        ],
        Scope::Phrase => &[
            Stage { kinds: SMALL, together: usize::MAX, most_clashes: 2, worst: FeatureKind::Flag },
            Stage {
                kinds: &[FeatureKind::Structure],
                together: 1,
                most_clashes: 1,
                worst: FeatureKind::Container,
            },
        ],
    }
}

pub fn misses(
    parser: &mut Parser,
    input: &[InputToken],
    scope: Scope,
    budget: &mut Budget,
) -> Result<Vec<Miss>, Exceeded> {
    let found = nearest(parser, input, scope, budget);
    parser.workspace.ignore(&[]);
    Ok(found?.into_iter().flat_map(|verdict| verdict.misses).take(MOST_TOLD).collect())
}

fn nearest(
    parser: &mut Parser,
    input: &[InputToken],
    scope: Scope,
    budget: &mut Budget,
) -> Result<Option<Verdict>, Exceeded> {
    let (grammar, before) = (parser.workspace.grammar.clone(), budget.bytes());
    let own_bytes = budget.briefly(|budget| parser.parse(input, budget).map(|()| budget.bytes() - before))?;
    let memory = LEAST_MEMORY + GROWTH * own_bytes;
    if let Some(vertex) = parser.gap().map(|token| token.vertices.start) {
        let unfinished = |budget: &mut Budget| words::unfinished(parser, input, vertex, budget);
        return Ok(budget.search(GROWTH * memory, unfinished)?.flatten());
    }
    let last_step = |budget: &mut Budget| last_step::nearest(parser, budget);
    let last_step =
        if scope == Scope::Phrase { budget.search(GROWTH * memory, last_step)?.flatten() } else { None };
    if last_step.as_ref().is_some_and(|verdict| verdict.misses.len() == 1) {
        return Ok(last_step);
    }
    for stage in stages(scope) {
        let is_suspect = |feature: &Feature| {
            !grammar.deleted.contains(feature)
                && stage.kinds.contains(&FeatureKind::of(*feature, &grammar.types))
        };
        let suspects: Vec<Feature> =
            (0..grammar.types.features.len() as Feature).filter(is_suspect).collect();
        let (mut groups, mut best): (Vec<_>, _) = (suspects.chunks(stage.together).rev().collect(), None);
        while let Some(group) = groups.pop() {
            let readings = readings_without(group, parser, input, memory, budget)?;
            // To ignore more can only give more readings, so a group that gives none clears all its members.
            if group.len() > 1 && readings.as_ref().is_none_or(|readings| !readings.is_empty()) {
                groups.extend(group.chunks(group.len().div_ceil(2)).rev());
            }
            for found in readings.into_iter().flatten() {
                Near::Reading(found).judge(parser, &mut best, stage.worst, budget)?;
            }
        }
        if let Some(verdict) = best.filter(|verdict| verdict.misses.len() <= stage.most_clashes) {
            return Ok(Some(verdict));
        }
    }
    Ok(last_step.filter(|verdict| verdict.misses.len() <= MOST_CLASHES))
}

/// Some readings that a sentence has when these features are ignored, unless its parse runs away.
fn readings_without(
    features: &[Feature],
    parser: &mut Parser,
    input: &[InputToken],
    memory: usize,
    budget: &mut Budget,
) -> Result<Option<Vec<Found>>, Exceeded> {
    parser.workspace.ignore(features);
    let mut readings = Vec::new();
    let is_whole = budget.search(memory, |budget| {
        parser.parse(input, budget)?;
        while readings.len() < MOST_READINGS
            && let Some(found) = parser.next_reading(budget)?
        {
            readings.push(found);
        }
        Ok(())
    })?;
    parser.workspace.ignore(&[]);
    Ok((is_whole.is_some() || !readings.is_empty()).then_some(readings))
}
