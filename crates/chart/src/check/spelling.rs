//! Features and values that are written once, and are close to one that is written more often;
//! and other slips of the pen.

use cil_parsing::{Budget, Exceeded, misspellings};
use cil_syntax::Diagnostic;
use rustc_hash::{FxHashMap, FxHashSet};

use super::narrow;
use crate::compile::Compiled;
use crate::form::{Composite, Form, Name, Origin, Rule, RuleSet, Value};

/// For each name, the last rule that has it and the number of rules that do.
type Uses = FxHashMap<Name, (Origin, usize)>;

pub fn warnings(grammar: &Compiled, budget: &mut Budget) -> Result<Vec<Diagnostic>, Exceeded> {
    let rules = &grammar.rules;
    // A value that is also a word or a category is no slip.
    let is_used_otherwise =
        |name: &str| grammar.find_category(name).is_some() || grammar.lexicon.find(rules, name).is_some();
    let (mut labels, mut values) = (Uses::default(), FxHashMap::<Name, Uses>::default());
    let mut written = FxHashSet::default();
    for rule in &rules.rules {
        budget.work(16)?;
        let mut own = FxHashSet::default();
        let mut count = |uses: &mut Uses, key: (Name, Option<Name>), is_first: bool| {
            let (last, count) = uses.entry(key.1.unwrap_or(key.0)).or_insert((rule.origin, 0));
            let is_again = !own.insert(key);
            *count += usize::from(is_first && (*count == 0 || *last != rule.origin || is_again));
            *last = if is_first { rule.origin } else { *last };
        };
        // The labels of an action are the names of the rule's constituents.
        for description in rule.descriptions().filter(|&description| Some(description) != rule.action) {
            let is_first = written.insert(description);
            rules.values.walk(None, description, &mut |label, value| {
                let Some(label) = label.filter(|&label| Some(label) != rules.conventions.category_label)
                else {
                    return;
                };
                count(&mut labels, (label, None), is_first);
                if let Value::Atom(name) = value {
                    count(values.entry(label).or_default(), (label, Some(name)), is_first);
                }
            });
        }
    }
    let mut warnings = slips(rules, &labels, |name| Some(format!("the feature `{name}`")), budget)?;
    let alternatives = rules.rules.chunk_by(|a, b| a.mother == b.mother);
    warnings.extend(alternatives.flat_map(|line| line.iter().find_map(|rule| idle_hole(rules, rule))));
    for (&label, uses) in &values {
        warnings.extend(uses.iter().filter_map(|(&name, &(origin, _))| false_minus(rules, name, origin)));
        let (rare, all) =
            (uses.values().filter(|uses| uses.1 == 1).count(), uses.values().map(|uses| uses.1).sum());
        if 2 * rare <= all {
            warnings.extend(slips(
                rules,
                uses,
                |name| {
                    (!is_used_otherwise(name))
                        .then(|| format!("the value `{name}` of `{}`", &rules.names[label]))
                },
                budget,
            )?);
        }
    }
    Ok(warnings)
}

/// A warning for a variable of a formula that stands nowhere else in its rule.
fn idle_hole(rules: &RuleSet, rule: &Rule) -> Option<Diagnostic> {
    let (mut holes, mut uses) = (Vec::new(), FxHashMap::<Value, isize>::default());
    for description in rule.descriptions() {
        rules.values.walk(None, description, &mut |_, value| match value {
            Value::Variable(_) => *uses.entry(value).or_default() += 1,
            Value::Composite(id)
                if let Composite { form: Form::Formula(tokens), parts } = rules.values.parts(id) =>
            {
                let names = tokens.iter().filter_map(|token| token.variable_name());
                holes.extend(names.zip(parts.iter().copied()));
                parts.iter().for_each(|&part| *uses.entry(part).or_default() -= 1);
            }
            _ => {}
        });
    }
    let (name, _) =
        holes.into_iter().find(|(name, hole)| uses[hole] == 0 && rules.names[*name].starts_with('?'))?;
    let name = &rules.names[name];
    let warning = Diagnostic::warning(format!("`{name}` never gets a value: no feature of this rule has it"));
    Some(rules.point_at(warning, narrow(rules, rule.origin, name)))
}

/// A warning for a value that only looks like `-`.
fn false_minus(rules: &RuleSet, value: Name, origin: Origin) -> Option<Diagnostic> {
    let text = &rules.names[value];
    text.parse().is_ok_and(crate::pasted::is_dash).then(|| {
        let warning = Diagnostic::warning(format!("the value `{text}` is a dash, and differs from `-`"));
        rules.point_at(warning, narrow(rules, origin, text))
    })
}

fn slips(
    rules: &RuleSet,
    uses: &Uses,
    describe: impl Fn(&str) -> Option<String>,
    budget: &mut Budget,
) -> Result<Vec<Diagnostic>, Exceeded> {
    let (counts, origins): (Vec<_>, Vec<_>) =
        uses.iter().map(|(&name, &(origin, count))| ((&rules.names[name], count), origin)).unzip();
    let warning = |(at, near): (usize, Vec<&str>)| {
        let warning = Diagnostic::warning(format!("{} is used only here", describe(counts[at].0)?));
        Some(rules.point_at(warning.with_suggestions(&near), narrow(rules, origins[at], counts[at].0)))
    };
    Ok(misspellings(&counts, budget)?.into_iter().filter_map(warning).collect())
}
