//! Finds faults in a grammar without parsing anything, for `cil check`: categories that are missing or out of reach,
//! rules that can never be used, names that look misspelled, and variables or meanings that lead nowhere.

mod categories;
mod index;
mod spelling;
mod usability;
mod variables;

use cil_parsing::{Budget, Exceeded};
use cil_syntax::{Diagnostic, Source, Span};
use rustc_hash::FxHashSet;

use crate::compile::Compiled;
use crate::features::Builder;
use crate::form::{Origin, RuleSet};

/// Warnings, in the order of their places, and then a note for each encoding that was guessed.
pub fn check(
    grammar: &Compiled,
    builder: &mut Builder,
    budget: &mut Budget,
) -> Result<Vec<Diagnostic>, Exceeded> {
    let categories = categories::Categories::new(grammar);
    let mut warnings = categories.warnings();
    warnings.extend(usability::warnings(grammar, &categories, builder, budget)?);
    warnings.extend(spelling::warnings(grammar, budget)?);
    warnings.extend(variables::missing_meanings(grammar, builder, budget)?);
    // A variable of a formula that stands alone has a warning already.
    let place = |warning: &Diagnostic| warning.labels.first().map(|label| label.span);
    let taken: FxHashSet<_> = warnings.iter().map(place).collect();
    warnings.extend(
        variables::used_once(&grammar.rules).into_iter().filter(|warning| !taken.contains(&place(warning))),
    );
    warnings.sort_by_cached_key(|warning| {
        let label = warning.labels.first()?;
        Some((grammar.rules.sources.iter().position(|source| *source == label.source), label.span.start))
    });
    warnings.extend(grammar.rules.sources.iter().filter_map(Source::encoding_note));
    Ok(warnings)
}

/// The last place in a rule where a name is written, or else the whole rule.
fn narrow(rules: &RuleSet, origin: Origin, name: &str) -> Origin {
    let text = rules.sources[origin.source as usize].slice(origin.span);
    let is_part = |c: char| c.is_alphanumeric() || c == '_';
    let is_whole =
        |&at: &usize| !text[..at].ends_with(is_part) && !text[at + name.len()..].starts_with(is_part);
    let start =
        text.rmatch_indices(name).map(|(at, _)| at).find(is_whole).map(|at| origin.span.start as usize + at);
    Origin { span: start.map_or(origin.span, |start| Span::new(start, start + name.len())), ..origin }
}
