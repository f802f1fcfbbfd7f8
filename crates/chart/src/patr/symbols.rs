//! Checks that the paths in a rule start with its symbols.
//!
//! A symbol is a category with an optional index, such as `NP_2`. PC-PATR skips an equation about a symbol
//! that the rule lacks. That is nearly always a slip, so it is warned of.

use cil_syntax::{Diagnostic, Source, Span, nearest};
use rustc_hash::FxHashSet;

use super::expand;
use super::report::Report;
use super::syntax::{Description, PartKind, Path, Rule, Value};

/// The category of a symbol such as `NP_2`.
pub fn category(symbol: &str) -> &str {
    symbol.split_once('_').map_or(symbol, |(category, _)| category)
}

/// Warns of each path that starts with no symbol of its rule, or has a colon in it.
pub fn check(source: &Source, rule: &Rule, report: &mut Report) {
    let symbols: FxHashSet<&str> =
        expand::symbols(&rule.daughters).iter().chain([&rule.mother]).map(|name| name.text).collect();
    let mut sides = Vec::new();
    collect_sides(&rule.equations, &mut sides);
    sides.extend(rule.unions.iter().map(|union| (union.span, &union.target, union.source.path())));
    sides.extend(rule.conditions.iter().map(|condition| (condition.span, &condition.path, None)));
    for (span, left, right) in sides {
        if left.iter().chain(right.into_iter().flatten()).any(|&label| label == ":") {
            let warning = Diagnostic::warning("the colon in this path counts as a feature").at(source, span);
            report.add(warning.with_help("write a matrix as `[f: x]`, and a path as `<A f>`"));
        }
        for symbol in
            [left].into_iter().chain(right).map(|path| path[0]).filter(|symbol| !symbols.contains(symbol))
        {
            let mut near: Vec<&str> =
                symbols.iter().copied().filter(|known| category(known) == category(symbol)).collect();
            near.sort_unstable();
            if near.is_empty() {
                near = nearest(symbol, symbols.iter().copied());
            }
            let warning =
                Diagnostic::warning(format!("this has no effect, because the rule has no `{symbol}`"));
            report.add(warning.at(source, span).with_suggestions(&near));
        }
    }
}

fn collect_sides<'r, 'a>(
    parts: &'r Description<'a>,
    sides: &mut Vec<(Span, &'r Path<'a>, Option<&'r Path<'a>>)>,
) {
    for part in parts {
        match &part.kind {
            PartKind::Choice(path, cases) if path.is_empty() => {
                cases.iter().for_each(|case| collect_sides(case, sides))
            }
            PartKind::Equation(path, value) => sides.push((part.span, path, value.path())),
            PartKind::Named(path, _) | PartKind::Choice(path, _) => sides.push((part.span, path, None)),
        }
    }
}

impl<'a> Value<'a> {
    pub fn path(&self) -> Option<&Path<'a>> {
        if let Value::Path(path) = self { Some(path) } else { None }
    }
}
