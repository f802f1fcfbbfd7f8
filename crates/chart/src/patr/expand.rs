//! Lists the plain cases that a rule stands for.
//!
//! `S -> (A) {B / C}` stands for four *sequences* of symbols. An equation holds only in the sequences that
//! have its symbols, and each disjunction of equations divides a sequence into further *cases*.

use cil_syntax::{Diagnostic, Span};

use super::definitions::{Alternatives, Definitions, MOST_ALTERNATIVES};
use super::graph::Graph;
use super::report::Report;
use super::syntax::{self, Description, Element, Name, PartKind, Value};

/// How many sequences there are, or a number above the limit.
pub fn count_sequences(alternatives: &syntax::Alternatives) -> usize {
    let element = |element: &Element| match element {
        Element::Symbol(_) => 1,
        Element::Group { optional, alternatives } => count_sequences(alternatives) + usize::from(*optional),
    };
    let sequence = |elements: &Vec<Element>| elements.iter().map(element).fold(1, usize::saturating_mul);
    alternatives.iter().map(sequence).fold(0, usize::saturating_add).min(MOST_ALTERNATIVES + 1)
}

pub fn sequences<'a>(alternatives: &syntax::Alternatives<'a>) -> Vec<Vec<Name<'a>>> {
    let choices = |element: &Element<'a>| match element {
        Element::Symbol(name) => vec![vec![*name]],
        Element::Group { optional, alternatives } => {
            optional.then(Vec::new).into_iter().chain(sequences(alternatives)).collect()
        }
    };
    alternatives.iter().flat_map(|elements| product(elements.iter().map(choices))).collect()
}

/// Each symbol once for each place where it is written.
pub fn symbols<'a>(alternatives: &syntax::Alternatives<'a>) -> Vec<Name<'a>> {
    let of = |element: &Element<'a>| match element {
        Element::Symbol(name) => vec![*name],
        Element::Group { alternatives, .. } => symbols(alternatives),
    };
    alternatives.iter().flatten().flat_map(of).collect()
}

/// Every way to join one choice from each factor.
fn product<T: Clone>(factors: impl Iterator<Item = Vec<Vec<T>>>) -> Vec<Vec<T>> {
    factors.fold(vec![Vec::new()], |mut heads, tails| match &tails[..] {
        [tail] => {
            heads.iter_mut().for_each(|head| head.extend_from_slice(tail));
            heads
        }
        _ => heads.iter().flat_map(|head| tails.iter().map(move |tail| [&head[..], tail].concat())).collect(),
    })
}

pub enum Clause<'a> {
    /// Holds in the sequences that have both symbols, and is left out of the others.
    Equation {
        symbols: [&'a str; 2],
        span: Span,
        alternatives: Alternatives,
    },
    Cases(Vec<Vec<Clause<'a>>>),
}

pub fn clauses<'a>(
    definitions: &mut Definitions,
    parts: &Description<'a>,
    report: &mut Report,
) -> Result<Vec<Clause<'a>>, Diagnostic> {
    let mut found = Vec::new();
    for part in parts {
        let symbols = match &part.kind {
            PartKind::Choice(path, cases) if path.is_empty() => {
                let cases = cases.iter().map(|case| clauses(definitions, case, report));
                found.push(Clause::Cases(cases.collect::<Result<_, _>>()?));
                continue;
            }
            PartKind::Equation(path, Value::Path(other)) => [path[0], other[0]],
            PartKind::Equation(path, _) | PartKind::Named(path, _) | PartKind::Choice(path, _) => {
                [path[0]; 2]
            }
        };
        match definitions.part(definitions.grammar, part) {
            Err(warning) if !warning.is_error() => report.add(warning),
            alternatives => {
                found.push(Clause::Equation { symbols, span: part.span, alternatives: alternatives? })
            }
        }
    }
    Ok(found)
}

/// The most cases that any sequence has, or a number above the limit.
pub fn count_cases(clauses: &[Clause]) -> usize {
    let count = |clause: &Clause| match clause {
        Clause::Equation { alternatives, .. } => alternatives.len().max(1),
        Clause::Cases(cases) => cases.iter().map(|case| count_cases(case)).sum(),
    };
    clauses.iter().map(count).fold(1, usize::saturating_mul).min(MOST_ALTERNATIVES + 1)
}

/// How many equations there are, in all cases together.
pub fn count_equations(clauses: &[Clause]) -> usize {
    let count = |clause: &Clause| match clause {
        Clause::Equation { .. } => 1,
        Clause::Cases(cases) => cases.iter().map(|case| count_equations(case)).sum(),
    };
    clauses.iter().map(count).sum()
}

/// For each case, the structures that its frame is the unification of.
pub fn cases<'c>(clauses: &'c [Clause], is_present: &impl Fn(&str) -> bool) -> Vec<Vec<(Span, &'c Graph)>> {
    product(clauses.iter().map(|clause| match clause {
        Clause::Equation { symbols, span, alternatives }
            if symbols.iter().all(|symbol| is_present(symbol)) =>
        {
            alternatives.iter().map(|graph| vec![(*span, graph)]).collect()
        }
        Clause::Equation { .. } => vec![Vec::new()],
        Clause::Cases(all) => all.iter().flat_map(|case| cases(case, is_present)).collect(),
    }))
}
