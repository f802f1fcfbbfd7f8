//! Whether the values that rules compute can ever make a parse fail.
//!
//! Most grammars only pass meanings up and combine them. Then the chart can leave them out, so that
//! constituents which differ in meaning alone are packed, and they are computed for the trees that are shown.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Compiled;
use crate::form::{Form, Name, Rule, RuleSet, Value};

/// For each label, some others.
type Links = FxHashMap<Name, FxHashSet<Name>>;

/// Where computed values can get to.
#[derive(Default)]
struct Flow {
    /// The labels of the values that rules compute.
    sources: Vec<Name>,
    /// Labels that share a variable.
    aliases: Links,
    /// The same, and from each label to those that it is written inside.
    holders: Links,
}

/// Whether rules compute values, and no daughter, start or other rule is ever compared with one.
pub fn are_inert(grammar: &Compiled) -> bool {
    let (rules, mut flow) = (&grammar.rules, Flow::default());
    if !rules.values.has_composites() || rules.rules.iter().any(|rule| !rule.equations.is_empty()) {
        return false;
    }
    rules.rules.iter().for_each(|rule| flow.add(rules, rule));
    let reach = Reach { rules, computed: flow.closure(&flow.aliases), holding: flow.closure(&flow.holders) };
    let only_passes = |(id, rule): (_, &Rule)| {
        reach.only_names(rule.phrases().filter_map(|phrase| phrase.features), false)
            && rule.mother.features.is_none_or(|value| reach.has_no_repeats(value))
            && (grammar.family(id).is_none() || !rule.descriptions().any(|value| reach.is_within(value)))
    };
    !flow.sources.is_empty()
        && reach.only_names(grammar.rules.start.and_then(|start| start.features), true)
        && rules.iter().all(only_passes)
}

/// Visits each value with the label that it, or the list or tuple around it, has. It does not enter
/// a computed value, and says which are.
fn each_value(
    rules: &RuleSet,
    label: Option<Name>,
    value: Value,
    visit: &mut impl FnMut(Option<Name>, Value, bool),
) {
    let is_plain = |id| matches!(rules.values.parts(id).form, Form::List | Form::Tuple);
    visit(label, value, matches!(value, Value::Composite(id) if !is_plain(id)));
    match value {
        Value::Record(id) => {
            rules.values.fields(id).iter().for_each(|field| each_value(rules, Some(field.0), field.1, visit))
        }
        Value::Composite(id) if is_plain(id) => {
            rules.values.parts(id).parts.iter().for_each(|&part| each_value(rules, label, part, visit));
        }
        _ => {}
    }
}

impl Flow {
    fn add(&mut self, rules: &RuleSet, rule: &Rule) {
        let mut first_labels = FxHashMap::default();
        let mut note = |label: Option<Name>, value, is_computed: bool| match (label, value) {
            (Some(label), Value::Variable(number)) => {
                let first = *first_labels.entry(number).or_insert(label);
                for (from, to) in [(first, label), (label, first)] {
                    self.aliases.entry(from).or_default().insert(to);
                    self.holders.entry(from).or_default().insert(to);
                }
            }
            (Some(label), Value::Record(id)) => {
                rules
                    .values
                    .fields(id)
                    .iter()
                    .for_each(|field| _ = self.holders.entry(field.0).or_default().insert(label));
            }
            _ => self.sources.extend(label.filter(|_| is_computed && !rule.is_entry())),
        };
        rule.descriptions().for_each(|value| each_value(rules, None, value, &mut note));
    }

    fn closure(&self, links: &Links) -> FxHashSet<Option<Name>> {
        let (mut reached, mut pending) = (FxHashSet::default(), self.sources.clone());
        while let Some(label) = pending.pop() {
            if reached.insert(Some(label)) {
                pending.extend(links.get(&label).into_iter().flatten());
            }
        }
        reached
    }
}

struct Reach<'a> {
    rules: &'a RuleSet,
    /// The labels whose values may be computed.
    computed: FxHashSet<Option<Name>>,
    /// Those, and the labels whose values may hold a computed one.
    holding: FxHashSet<Option<Name>>,
}

impl Reach<'_> {
    /// Whether daughters do no more with computed values than to give each a variable of its own.
    /// In the start, a value that is computed from variables stands for anything.
    fn only_names(&self, daughters: impl IntoIterator<Item = Value>, is_start: bool) -> bool {
        let (mut seen, mut only_names) = (FxHashSet::default(), true);
        let is_variable = |part: &Value| matches!(part, Value::Variable(_));
        let mut check = |label, value, is_computed| {
            only_names &= match value {
                Value::Variable(number) => !self.holding.contains(&label) || seen.insert(number),
                Value::Composite(id) if is_computed => {
                    is_start && self.rules.values.parts(id).parts.iter().any(is_variable)
                }
                _ => !self.computed.contains(&label),
            }
        };
        daughters.into_iter().for_each(|value| each_value(self.rules, None, value, &mut check));
        only_names
    }

    /// Whether no record names twice a feature that may hold a computed value.
    fn has_no_repeats(&self, mother: Value) -> bool {
        let mut has_none = true;
        each_value(self.rules, None, mother, &mut |_, value, _| {
            if let Value::Record(id) = value {
                let mut labels: Vec<_> =
                    self.rules.values.fields(id).iter().map(|field| Some(field.0)).collect();
                labels.sort_unstable();
                has_none &=
                    !labels.windows(2).any(|pair| pair[0] == pair[1] && self.holding.contains(&pair[0]));
            }
        });
        has_none
    }

    fn is_within(&self, value: Value) -> bool {
        let mut is_within = false;
        each_value(self.rules, None, value, &mut |label, _, _| is_within |= self.holding.contains(&label));
        is_within
    }
}
