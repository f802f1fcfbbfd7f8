//! Reads the features that generated sentences must have.

use cil_syntax::{Diagnostic, Source};

use crate::compile::{Compiled, Start};
use crate::features::Builder;
use crate::form::RuleSet;

/// The grammar's start with the features of `text`; or another start, if the text names a category.
pub fn read(grammar: &Compiled, text: &str, builder: &mut Builder) -> Result<Start, Diagnostic> {
    let (names, conventions) = (grammar.rules.names.clone(), grammar.rules.conventions.clone());
    let mut rules = RuleSet { names, conventions, ..RuleSet::default() };
    let source = Source::new("--where", text.trim());
    let wanted = crate::structures::read(&source, &mut rules)?;
    let refuse = |message: String| Diagnostic::error(message).at(&source, 0..source.text().len());
    if !grammar.has_features {
        return Err(
            refuse("this grammar has no features".to_owned()).with_help("to choose a category, use --start")
        );
    }
    let (mut labels, mut unknown) = (grammar.labels(), None);
    labels.extend(grammar.rules.conventions.category_label);
    for description in wanted.descriptions() {
        rules.values.walk(None, description, &mut |label, _| {
            unknown = unknown.or(label.filter(|l| !labels.contains(l)))
        });
    }
    if let Some(label) = unknown.map(|label| &rules.names[label]) {
        let near = cil_syntax::nearest(label, labels.iter().map(|&label| &rules.names[label]));
        return Err(refuse(format!("the grammar has no feature `{label}`")).with_suggestions(&near));
    }
    let constraint =
        builder.template(&rules, &wanted).ok_or_else(|| refuse("these features clash".to_owned()))?;
    let start = match wanted.mother.category.map(|name| grammar.category(&rules.names[name])).transpose()? {
        Some(symbol) if symbol != grammar.start.symbol => Start { symbol, features: None, constraint: None },
        _ => grammar.start.clone(),
    };
    Ok(Start { constraint: Some(constraint), ..start })
}
