//! Which constituent of a rule each path starts at.

use cil_syntax::{Diagnostic, Source, Span, nearest};
use rustc_hash::FxHashSet;

use super::expand;
use super::report::Report;
use super::syntax::{Description, PartKind, Path, Rule, Value};

/// The category of a symbol such as `NP_2`.
pub fn category(symbol: &str) -> &str {
    symbol.split_once('_').map_or(symbol, |(category, _)| category)
}

/// Makes every path start with a symbol as the rule spells it, and warns of those that cannot.
pub fn resolve(source: &Source, rule: &mut Rule, report: &mut Report) {
    let daughters = expand::symbols(&rule.daughters).iter().map(|name| name.text).collect();
    let mut symbols = Symbols { source, mother: rule.mother.text, daughters, report };
    symbols.equations(&mut rule.equations);
    for union in &mut rule.unions {
        symbols.sides(union.span, &mut union.target, Some(&mut union.source));
    }
    for condition in &mut rule.conditions {
        symbols.sides(condition.span, &mut condition.path, None);
    }
}

struct Symbols<'a, 'r> {
    source: &'r Source,
    mother: &'a str,
    daughters: FxHashSet<&'a str>,
    report: &'r mut Report,
}

impl<'a> Symbols<'a, '_> {
    fn equations(&mut self, parts: &mut Description<'a>) {
        for part in parts {
            match &mut part.kind {
                PartKind::Equation(path, value) => self.sides(part.span, path, Some(value)),
                PartKind::Named(path, _) => self.sides(part.span, path, None),
                PartKind::Choice(path, cases) => {
                    self.sides(part.span, path, None);
                    cases.iter_mut().for_each(|case| self.equations(case));
                }
            }
        }
    }

    fn sides(&mut self, span: Span, left: &mut Path<'a>, right: Option<&mut Value<'a>>) {
        let Some(symbol) = left.first_mut() else { return };
        if *symbol != self.mother && *symbol == category(self.mother) && self.daughters.contains(symbol) {
            let message = format!("on the left of an equation, `{symbol}` means the mother `{}`", self.mother);
            self.warn(Diagnostic::warning(message).with_help("give the daughter an index too"), span);
            *symbol = self.mother;
        }
        self.symbol(span, symbol);
        if let Some(Value::Path(right)) = right {
            self.symbol(span, &mut right[0]);
        }
    }

    /// A mother with an index also answers to its bare category.
    fn symbol(&mut self, span: Span, symbol: &mut &'a str) {
        if *symbol == self.mother || self.daughters.contains(symbol) {
            return;
        }
        if *symbol == category(self.mother) {
            *symbol = self.mother;
            return;
        }
        let warning = Diagnostic::warning(format!("this has no effect, because the rule has no `{symbol}`"));
        let known = self.daughters.iter().copied().chain([self.mother]);
        self.warn(warning.with_suggestions(&nearest(symbol, known)), span);
    }

    fn warn(&mut self, warning: Diagnostic, span: Span) {
        self.report.add(warning.at(self.source, span));
    }
}
