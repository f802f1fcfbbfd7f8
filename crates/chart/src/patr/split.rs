//! Splits a rule that has very many optional constituents into a chain of short rules.
//!
//! Each optional constituent doubles the number of plain rules that a rule stands for, so twenty would give a
//! million. Instead, each constituent or bracket gets a rule of its own, which adds it to the *part* before it:
//!
//! ```text
//! S -> N (A) (B) V      becomes      S -> P4     P4 -> P3 V     P3 -> P2 (B)     P2 -> P1 (A)     P1 -> N
//! ```
//!
//! A part carries the features of those symbols that later equations need. An equation goes to the step that has
//! the last of its optional symbols. It holds only if they are all present, so a part also says which of those that
//! it carries are. The parts are left out of trees, and the parses are the same as if the rule had been expanded.

use std::collections::{BTreeMap, BTreeSet};

use cil_syntax::Span;

use super::expand;
use super::symbols::category;
use super::syntax::{Description, Element, Name, Part, PartKind, Path, Rule, Statement, Value};

/// A rule that stands for more sequences than this is split.
const MOST_SEQUENCES: usize = 1024;
/// The most earlier optional symbols that the equations of one step may depend on. Each doubles the step.
const MOST_DEPENDENCIES: usize = 12;

/// The feature that is `+` in a part, and `-` in a daughter `X`, so that no part is taken for a phrase.
pub const IS_PART: &str = "{part}";
/// The feature of a part that has each symbol that it carries.
const SYMBOLS: &str = "{symbols}";
/// The feature of a part that has `+` or `-` for each optional symbol that it carries.
const PRESENT: &str = "{present}";

/// A new category for each part that [`long_rules`] will make. No written category has braces.
pub fn categories(statements: &[Statement]) -> Vec<String> {
    let rules = statements.iter().filter_map(|statement| match statement {
        Statement::Rule(rule) => Some((rule, plan(rule)?)),
        _ => None,
    });
    let mothers = rules.flat_map(|(rule, chains)| {
        std::iter::repeat_n(category(rule.mother.text), chains.iter().map(|chain| chain.steps).sum())
    });
    mothers.zip(1..).map(|(mother, number)| format!("{{part {number} of {mother}}}")).collect()
}

/// Puts a chain in the place of each long rule. `check` is shown every rule as it was written.
pub fn long_rules<'a>(
    statements: Vec<Statement<'a>>,
    mut categories: &'a [String],
    mut check: impl FnMut(&Rule),
) -> Vec<Statement<'a>> {
    let mut result = Vec::new();
    for statement in statements {
        let chains = match &statement {
            Statement::Rule(rule) => Some(rule).inspect(|rule| check(rule)).and_then(plan),
            _ => None,
        };
        let Some(chains) = chains else {
            result.push(statement);
            continue;
        };
        for chain in chains {
            let parts = categories.split_off(..chain.steps).expect("there is a category for each part");
            let steps = (0..chain.steps).flat_map(|step| chain.rules_of_step(step, parts));
            result.extend(std::iter::once(chain.last_rule(parts)).chain(steps).map(Statement::Rule));
        }
    }
    result
}

/// A chain for each alternative of a rule, if the rule is long and splitting it helps.
fn plan<'r, 'a>(rule: &'r Rule<'a>) -> Option<Vec<Chain<'r, 'a>>> {
    if expand::count_sequences(&rule.daughters) <= MOST_SEQUENCES {
        return None;
    }
    let chains: Vec<Chain> = rule.daughters.iter().map(|elements| Chain::new(rule, elements)).collect();
    let is_short = |chain: &Chain, step| {
        let dependencies = chain.dependencies(step).len();
        dependencies <= MOST_DEPENDENCIES
            && expand::count_sequences(&chain.daughters(step)) << dependencies <= 1 << MOST_DEPENDENCIES
    };
    chains.iter().all(|chain| (0..chain.steps).all(|step| is_short(chain, step))).then_some(chains)
}

/// How one alternative of a rule is split. There is a step for each of its elements.
struct Chain<'r, 'a> {
    rule: &'r Rule<'a>,
    elements: &'r [Element<'a>],
    steps: usize,
    symbols: BTreeMap<&'a str, Symbol>,
    /// The equations and disjunctions of each step.
    equations: Vec<Vec<&'r Part<'a>>>,
}

#[derive(Clone, Copy)]
struct Symbol {
    /// The step that has it as a daughter. For the mother, it is one past the last.
    step: usize,
    is_optional: bool,
    /// The first and the last step that speak of it. The parts from one to the other carry it.
    first: usize,
    last: usize,
}

impl<'r, 'a> Chain<'r, 'a> {
    fn new(rule: &'r Rule<'a>, elements: &'r [Element<'a>]) -> Self {
        let steps = elements.len().max(1);
        let symbol = |step, is_optional| Symbol { step, is_optional, first: step, last: step };
        let symbols = BTreeMap::from([(rule.mother.text, symbol(steps, false))]);
        let mut chain = Self { rule, elements, steps, symbols, equations: vec![Vec::new(); steps] };
        for (step, element) in elements.iter().enumerate() {
            for name in expand::symbols(&chain.daughters(step)) {
                chain
                    .symbols
                    .entry(name.text)
                    .or_insert(symbol(step, matches!(element, Element::Group { .. })));
            }
        }
        for part in &rule.equations {
            let names = symbols_of(part);
            let known = || names.iter().filter_map(|name| chain.symbols.get(name));
            let daughter = known().filter(|it| it.step < steps).max_by_key(|it| (it.is_optional, it.step));
            let step = daughter.map_or(steps - 1, |symbol| symbol.step);
            chain.equations[step].push(part);
            names.into_iter().for_each(|name| chain.need(name, step));
        }
        let unions =
            rule.unions.iter().flat_map(|union| [Some(&union.target), union.source.path()]).flatten();
        for path in unions.chain(rule.conditions.iter().map(|condition| &condition.path)) {
            chain.need(path[0], steps);
        }
        chain
    }

    fn need(&mut self, name: &str, step: usize) {
        if let Some(symbol) = self.symbols.get_mut(name) {
            (symbol.first, symbol.last) = (symbol.first.min(step), symbol.last.max(step));
        }
    }

    fn daughters(&self, step: usize) -> Vec<Vec<Element<'a>>> {
        vec![self.elements.get(step).cloned().into_iter().collect()]
    }

    /// The optional symbols of earlier steps that the equations of a step speak of.
    fn dependencies(&self, step: usize) -> Vec<&'a str> {
        let is_earlier =
            |name: &&str| self.symbols.get(name).is_some_and(|it| it.is_optional && it.step < step);
        let names = self.equations[step].iter().flat_map(|part| symbols_of(part)).filter(is_earlier);
        names.collect::<BTreeSet<_>>().into_iter().collect()
    }

    /// A rule for each sequence of the step's element, and each choice of which of its dependencies are present.
    fn rules_of_step(&self, step: usize, parts: &'a [String]) -> Vec<Rule<'a>> {
        let (dependencies, span, mut rules) = (self.dependencies(step), self.rule.span, Vec::new());
        let (part, before) = (parts[step].as_str(), step.checked_sub(1).map(|step| parts[step].as_str()));
        let sign = |is_present| Value::Atom(if is_present { "+" } else { "-" });
        for sequence in expand::sequences(&self.daughters(step)) {
            for choice in 0..1_u32 << dependencies.len() {
                let is_present = |name: &str| match dependencies.iter().position(|&other| other == name) {
                    Some(bit) => choice >> bit & 1 == 1,
                    None => self.symbols.get(name).is_some_and(|symbol| {
                        !symbol.is_optional || sequence.iter().any(|daughter| daughter.text == name)
                    }),
                };
                let mut links = vec![(vec![part, IS_PART], sign(true))];
                for (&name, symbol) in self.symbols.iter().filter(|(_, symbol)| symbol.first < symbol.last) {
                    if let Some(before) = before.filter(|_| symbol.first < step && step <= symbol.last) {
                        let carried =
                            [SYMBOLS, PRESENT].into_iter().take(1 + usize::from(symbol.is_optional));
                        links.extend(
                            carried.map(|it| (vec![part, it, name], Value::Path(vec![before, it, name]))),
                        );
                    }
                    if symbol.is_optional && (symbol.step == step || dependencies.contains(&name)) {
                        links.push((vec![part, PRESENT, name], sign(is_present(name))));
                    }
                    if symbol.step == step && is_present(name) {
                        links.push((vec![part, SYMBOLS, name], Value::Path(vec![name])));
                    }
                }
                let mut equations: Description = links.into_iter().map(|link| equation(span, link)).collect();
                let moved = |path: &Path<'a>| is_present(path[0]).then(|| self.path_at(step, part, path));
                equations.extend(self.equations[step].iter().filter_map(|part| with_paths(part, &moved)));
                let daughters =
                    before.map(|text| Name { text, span }).into_iter().chain(sequence.iter().copied());
                rules.push(Rule {
                    mother: Name { text: part, span },
                    daughters: vec![daughters.map(Element::Symbol).collect()],
                    equations,
                    unions: Vec::new(),
                    conditions: Vec::new(),
                    ..*self.rule
                });
            }
        }
        rules
    }

    /// The rule that makes the mother of the last part, and has the priority unions and logical constraints.
    fn last_rule(&self, parts: &'a [String]) -> Rule<'a> {
        let (rule, part) = (self.rule, parts[self.steps - 1].as_str());
        let moved = |path: &mut Path<'a>| *path = self.path_at(self.steps, part, path);
        let (mut unions, mut conditions) = (rule.unions.clone(), rule.conditions.clone());
        for union in &mut unions {
            moved(&mut union.target);
            if let Value::Path(source) = &mut union.source {
                moved(source);
            }
        }
        conditions.iter_mut().for_each(|condition| moved(&mut condition.path));
        let mother = (vec![rule.mother.text], Value::Path(vec![part, SYMBOLS, rule.mother.text]));
        let daughters = vec![vec![Element::Symbol(Name { text: part, span: rule.span })]];
        Rule { daughters, equations: vec![equation(rule.span, mother)], unions, conditions, ..*rule }
    }

    /// A path as a step must write it: through its part, unless the step has the symbol itself.
    fn path_at(&self, step: usize, part: &'a str, path: &Path<'a>) -> Path<'a> {
        let is_own = self.symbols.get(path[0]).is_some_and(|symbol| symbol.step == step);
        if is_own { path.clone() } else { [&[part, SYMBOLS], &path[..]].concat() }
    }
}

fn equation<'a>(span: Span, (path, value): (Path<'a>, Value<'a>)) -> Part<'a> {
    Part { span, kind: PartKind::Equation(path, value) }
}

/// The symbols that the paths of an equation or a disjunction start with.
fn symbols_of<'a>(part: &Part<'a>) -> Vec<&'a str> {
    match &part.kind {
        PartKind::Equation(path, value) => {
            [path].into_iter().chain(value.path()).map(|path| path[0]).collect()
        }
        PartKind::Named(path, _) => vec![path[0]],
        PartKind::Choice(_, cases) => cases.iter().flatten().flat_map(symbols_of).collect(),
    }
}

/// An equation or a disjunction with other paths. An equation is left out if `moved` has no path for it.
fn with_paths<'a>(part: &Part<'a>, moved: &impl Fn(&Path<'a>) -> Option<Path<'a>>) -> Option<Part<'a>> {
    let kind = match &part.kind {
        PartKind::Equation(path, Value::Path(other)) => {
            PartKind::Equation(moved(path)?, Value::Path(moved(other)?))
        }
        PartKind::Equation(path, value) => PartKind::Equation(moved(path)?, value.clone()),
        PartKind::Named(path, name) => PartKind::Named(moved(path)?, name),
        PartKind::Choice(path, cases) => {
            let case =
                |case: &Description<'a>| case.iter().filter_map(|part| with_paths(part, moved)).collect();
            PartKind::Choice(
                if path.is_empty() { Vec::new() } else { moved(path)? },
                cases.iter().map(case).collect(),
            )
        }
    };
    Some(Part { span: part.span, kind })
}
