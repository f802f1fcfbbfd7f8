//! Finds faults in a grammar without parsing anything.

mod categories;
mod spelling;
mod usability;

use cil_syntax::{Diagnostic, Source, Span};

use crate::compile::Compiled;
use crate::features::Builder;
use crate::form::{Origin, RuleSet};

/// Warnings, in the order of their places, and then a note for each encoding that was guessed.
pub fn check(grammar: &Compiled, builder: &mut Builder) -> Vec<Diagnostic> {
    let categories = categories::Categories::new(grammar);
    let mut warnings = categories.warnings();
    warnings.extend(usability::warnings(grammar, &categories, builder));
    warnings.extend(spelling::warnings(grammar));
    warnings.sort_by_key(|warning| {
        let label = warning.labels.first()?;
        Some((grammar.rules.sources.iter().position(|source| *source == label.source), label.span.start))
    });
    warnings.extend(grammar.rules.sources.iter().filter_map(Source::encoding_note));
    warnings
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
