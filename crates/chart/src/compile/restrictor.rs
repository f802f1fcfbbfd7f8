//! Finds the features that rules only build up, and that can never make a parse fail.
//!
//! In `S[TREE=[L=?a, R=?b]] -> S[TREE=?a] S[TREE=?b]` every bracketing has a `TREE` of its own, so no two
//! constituents could be packed. But no rule looks at that feature. The chart can leave it out of its rules, as with
//! a *restrictor* (Shieber 1985), and it is worked out only for the trees that are shown. Meanings are the common case.
//!
//! The analysis goes by labels, wherever they stand. A label is *tested* if a daughter has a value there. It is
//! *compared* if two daughters share its value, and then so is every label that a rule writes inside that value. What
//! holds of a mother's label also holds of the daughter's label that hands it its value. Lexical entries keep all
//! their features, so they play no part.

use cil_terms::{Cell, Tag};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Compiled;
use crate::features::Builder;
use crate::form::{Name, Rule, RuleSet, Value};

/// The rules of a larger family are not compared in pairs, and are taken to be able to become equal.
const LARGEST_FAMILY: usize = 32;

/// The label that a value stands under. A whole constituent has none.
type Label = Option<Name>;

/// How much the value under a label matters. Each need includes the one before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Need {
    Tested,
    Compared,
}

type Fact = (Label, Need);

/// The labels that the chart may leave out of rules. There are none unless that can pack more.
pub fn untested_labels(grammar: &Compiled, builder: &mut Builder) -> FxHashSet<Name> {
    let rules = &grammar.rules;
    // There is no telling which features the hooks look at.
    if rules.rules.iter().any(|rule| rule.action.is_some()) {
        return FxHashSet::default();
    }
    let facts = vec![(None, Need::Tested), (rules.conventions.category_label, Need::Tested)];
    let mut flow = Flow { facts, ..Flow::default() };
    let mut families: FxHashMap<u64, Vec<&Rule>> = FxHashMap::default();
    for (id, rule) in rules.iter().filter(|(_, rule)| !rule.is_entry()) {
        let mark = builder.store.mark();
        flow.add_rule(rules, rule, builder);
        builder.store.undo(mark);
        grammar.family(id).into_iter().for_each(|family| families.entry(family).or_default().push(rule));
    }
    if let Some(start) = &grammar.start.features {
        let start = builder.store.instantiate(start);
        flow.add_daughters(rules, builder, &[start]);
    }
    flow.close();
    if flow.has_untested_structures() {
        // Whether two rules make one parse or two depends on all their values.
        for family in families.values().filter(|family| may_become_equal(rules, family, builder)) {
            for description in family.iter().flat_map(|rule| rule.descriptions()) {
                rules.values.walk(None, description, &mut |label, _| {
                    flow.facts.extend(label.map(|label| (Some(label), Need::Compared)))
                });
            }
        }
        flow.close();
    }
    if !flow.has_untested_structures() {
        return FxHashSet::default();
    }
    flow.labels.iter().copied().filter(|&label| !flow.is_tested(Some(label))).collect()
}

fn may_become_equal(rules: &RuleSet, family: &[&Rule], builder: &mut Builder) -> bool {
    if family.len() > LARGEST_FAMILY {
        return true;
    }
    let whole =
        |rule: &&Rule| builder.instance(rules, rule).map(|instance| builder.bundle(&instance.constituents));
    let terms: Vec<Cell> = family.iter().filter_map(whole).collect();
    (0..terms.len()).any(|at| terms[..at].iter().any(|&other| builder.store.unifiable(other, terms[at])))
}

/// What the rules say about labels.
#[derive(Default)]
struct Flow {
    labels: FxHashSet<Name>,
    /// The labels under which a mother has a record or a computed value.
    structures: FxHashSet<Label>,
    /// What follows from each fact.
    consequences: FxHashMap<Fact, FxHashSet<Fact>>,
    /// The facts whose consequences are still to be drawn, and those whose consequences have been.
    facts: Vec<Fact>,
    known: FxHashSet<Fact>,
}

/// A place where a value stands.
#[derive(Clone, Copy)]
struct Occurrence {
    value: Cell,
    label: Label,
    /// Whether it is a part of a formula, a tuple or a set under that label.
    is_part: bool,
}

impl Flow {
    fn add_rule(&mut self, rules: &RuleSet, rule: &Rule, builder: &mut Builder) {
        rule.descriptions().for_each(|description| self.add_repeats(rules, description));
        let Some(instance) = builder.instance(rules, rule) else { return };
        // A value that is to be computed is put in its place as it is written, to show what it is made of.
        for job in builder.split(instance.jobs).map(|(_, jobs)| jobs).unwrap_or_default().chunks(2) {
            if !builder.store.unify(job[0], job[1]) {
                self.facts.push((None, Need::Compared));
            }
        }
        let givers = self.add_daughters(rules, builder, &instance.constituents[1..]);
        for Occurrence { value, label, is_part } in
            self.occurrences(rules, builder, &instance.constituents[..1])
        {
            if value.is_pointer() && !value.is_var() {
                self.structures.insert(label);
            }
            if let Some(&giver) = givers.get(&value) {
                self.infer(
                    (label, Need::Tested),
                    (giver, if is_part { Need::Compared } else { Need::Tested }),
                );
                self.infer((label, Need::Compared), (giver, Need::Compared));
            }
        }
    }

    /// Notes what daughters ask for, and gives the label under which each of their records and variables stands.
    fn add_daughters(
        &mut self,
        rules: &RuleSet,
        builder: &Builder,
        daughters: &[Cell],
    ) -> FxHashMap<Cell, Label> {
        let mut labels = FxHashMap::default();
        for Occurrence { value, label, is_part } in self.occurrences(rules, builder, daughters) {
            self.facts.extend((!value.is_var()).then_some((label, Need::Tested)));
            self.facts.extend(is_part.then_some((label, Need::Compared)));
            if value.is_pointer()
                && let Some(other) = labels.insert(value, label)
            {
                self.facts.extend([(label, Need::Compared), (other, Need::Compared)]);
            }
        }
        labels
    }

    /// A record that names a feature twice unifies the two values.
    fn add_repeats(&mut self, rules: &RuleSet, description: Value) {
        rules.values.walk(None, description, &mut |_, value| {
            let Value::Record(record) = value else { return };
            let mut seen = FxHashSet::default();
            if rules.values.fields(record).iter().any(|field| !seen.insert(field.0)) {
                self.facts.push((None, Need::Compared));
            }
        });
    }

    /// Every place in some constituents. On the way, it notes which labels are written inside which.
    fn occurrences(&mut self, rules: &RuleSet, builder: &Builder, constituents: &[Cell]) -> Vec<Occurrence> {
        let store = &builder.store;
        let whole = |&value: &Cell| Occurrence { value: store.resolve(value), label: None, is_part: false };
        let (mut found, mut entered): (Vec<_>, _) =
            (constituents.iter().map(whole).collect(), FxHashSet::default());
        let mut next = 0;
        while let Some(&Occurrence { value, label, is_part }) = found.get(next) {
            next += 1;
            let is_new = entered.insert((value, label));
            if value.is(Tag::Record) {
                for (inner, part) in store.fields(value) {
                    let inner = builder.label_name(rules, inner);
                    self.labels.extend(inner);
                    self.infer(
                        (label, if is_part { Need::Tested } else { Need::Compared }),
                        (inner, Need::Compared),
                    );
                    found.extend(is_new.then(|| Occurrence {
                        value: store.resolve(part),
                        label: inner,
                        is_part: false,
                    }));
                }
            } else if let Some(compound) = store.as_compound(value).filter(|_| is_new) {
                let part = |&part: &Cell| Occurrence { value: store.resolve(part), label, is_part: true };
                found.extend(store.args(compound).iter().map(part));
            }
        }
        found
    }

    fn infer(&mut self, premise: Fact, conclusion: Fact) {
        self.consequences.entry(premise).or_default().insert(conclusion);
    }

    fn close(&mut self) {
        while let Some(fact) = self.facts.pop() {
            if self.known.insert(fact) {
                self.facts.push((fact.0, Need::Tested));
                self.facts.extend(self.consequences.get(&fact).into_iter().flatten());
            }
        }
    }

    fn is_tested(&self, label: Label) -> bool {
        self.known.contains(&(label, Need::Tested))
    }

    fn has_untested_structures(&self) -> bool {
        self.structures.iter().any(|&label| !self.is_tested(label))
    }
}
