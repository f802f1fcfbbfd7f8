//! Turns a rule as it is written into the plain rules that it stands for.
//!
//! For each case that `expand` lists, the equations are unified into a *frame*: one record that has each
//! constituent under its symbol, such as `[S: [cat: S], NP: [cat: NP, num: sg]]`. The frame is then written
//! in the rule form.

use std::sync::Arc;

use cil_syntax::{Diagnostic, Span};
use rustc_hash::FxHashSet;

use super::definitions::{Definition, MOST_ALTERNATIVES, too_many};
use super::emit::Emitter;
use super::graph::{Graph, Id, Node, ROOT};
use super::hooks::{Action, Check, UnionSource};
use super::report::Report;
use super::symbols::category;
use super::syntax::{self, Condition, Field, Name, Test, Value};
use super::{ANY_CATEGORY, Builder, expand, split};
use crate::form::{self, Constituent, Daughter, Origin, Rule};

/// A rule whose cases are known, but not yet written in the rule form.
pub struct Expanded<'a> {
    name: Option<&'a str>,
    span: Span,
    /// Its position in the grammar's actions.
    action: usize,
    /// Whether a priority union may give the mother another category.
    is_recategorised: bool,
    cases: Vec<Case<'a>>,
}

struct Case<'a> {
    /// A record that has each constituent under its symbol.
    frame: Graph,
    /// The category and the node of the mother, and then of each daughter.
    constituents: Vec<(&'a str, Id)>,
}

impl<'a> Builder<'a> {
    pub(super) fn expand(
        &mut self,
        rule: &syntax::Rule<'a>,
        report: &mut Report,
    ) -> Result<Expanded<'a>, Diagnostic> {
        let place = (self.definitions.grammar, rule.span);
        let clauses = expand::clauses(&mut self.definitions, &rule.equations, report)?;
        let count = expand::count_sequences(&rule.daughters) * expand::count_cases(&clauses);
        if count > MOST_ALTERNATIVES {
            let help = "each disjunction, and each optional constituent inside brackets, multiplies their number: move some into a rule of their own";
            return Err(too_many(place, "this rule").with_help(help));
        }
        let size = expand::symbols(&rule.daughters).len() + expand::count_equations(&clauses);
        self.definitions.spend(place, count.saturating_mul(size))?;
        let mut cases = Vec::new();
        for daughters in expand::sequences(&rule.daughters) {
            cases.extend(self.cases(rule, &daughters, &clauses, report)?);
        }
        self.actions.defers |=
            cases.iter().flat_map(|case| &case.frame.nodes).any(|node| matches!(node, Node::Default(_)));
        let category_path = [rule.mother.text, self.definitions.store.name(self.label(Field::Category))];
        let is_recategorised = rule.unions.iter().any(|union| category_path.starts_with(&union.target));
        Ok(Expanded {
            name: rule.name,
            span: rule.span,
            action: self.action(rule, report),
            is_recategorised,
            cases,
        })
    }

    fn cases(
        &mut self,
        rule: &syntax::Rule<'a>,
        daughters: &[Name<'a>],
        clauses: &[expand::Clause],
        report: &mut Report,
    ) -> Result<Vec<Case<'a>>, Diagnostic> {
        let (source, category_label) = (self.definitions.grammar, self.label(Field::Category));
        let (mut present, mut labels, mut fields) = (FxHashSet::default(), Vec::new(), Vec::new());
        let mut skeleton = Graph::leaf(Node::Free);
        for (position, symbol) in [&rule.mother].into_iter().chain(daughters).enumerate() {
            let mut label = symbol.text.to_owned();
            if !present.insert(symbol.text) {
                label = format!("{label} {position}");
                if !clauses.is_empty() {
                    let warning =
                        Diagnostic::warning(format!("equations speak only of the first `{}`", symbol.text));
                    report.add(
                        warning
                            .at(source, symbol.span)
                            .with_help("tell them apart with an index, as in `NP_1`"),
                    );
                }
            }
            let node = match category(symbol.text) {
                ANY_CATEGORY if position > 0 && self.rules.conventions.hidden_label.is_some() => {
                    let label = self.definitions.store.atom(split::IS_PART);
                    skeleton.append(&self.definitions.feature(label, "-"))
                }
                ANY_CATEGORY => skeleton.add(Node::Free),
                category => skeleton.append(&self.definitions.feature(category_label, category)),
            };
            let label = self.definitions.store.atom(&label);
            labels.push(category(symbol.text));
            fields.push((label, node));
        }
        skeleton.nodes[ROOT] = Node::Record(fields.clone());

        let (mut cases, mut clash) = (Vec::new(), rule.span);
        for equations in expand::cases(clauses, &|symbol| present.contains(symbol)) {
            let graphs: Vec<&Graph> =
                [&skeleton].into_iter().chain(equations.iter().map(|equation| equation.1)).collect();
            match self.definitions.unify((source, rule.span), &graphs)? {
                Ok(frame) => {
                    let nodes: rustc_hash::FxHashMap<_, _> = frame.fields(ROOT).iter().copied().collect();
                    let constituents = labels
                        .iter()
                        .zip(&fields)
                        .map(|(&category, field)| (category, nodes[&field.0]))
                        .collect();
                    cases.push(Case { frame, constituents });
                }
                Err(position) => clash = equations[position - 1].0,
            }
        }
        if cases.is_empty() {
            let symbols: Vec<&str> = daughters.iter().map(|name| name.text).collect();
            let message = format!("the rule `{} -> {}` can never apply", rule.mother.text, symbols.join(" "));
            report.add(Diagnostic::warning(message).with_label(
                source,
                clash,
                "this contradicts what stands before it",
            ));
        }
        Ok(cases)
    }

    /// Registers the priority unions and logical constraints of a rule.
    fn action(&mut self, rule: &syntax::Rule, report: &mut Report) -> usize {
        let texts = |path: &[&str]| path.iter().map(|&label| Arc::from(label)).collect();
        let unions = rule.unions.iter().filter_map(|union| match &union.source {
            Value::Path(path) => Some((texts(&union.target), UnionSource::Path(texts(path)))),
            Value::Atom(text) => Some((texts(&union.target), UnionSource::Atom(Arc::from(*text)))),
            Value::Default(_) | Value::Empty => None,
        });
        let mut action =
            Action { mother: rule.mother.text.into(), unions: unions.collect(), checks: Vec::new() };
        for Condition { path, test, test_span, .. } in &rule.conditions {
            let constraint = match test {
                Test::Formula(formula) => self.definitions.constraint(formula, report),
                Test::Named(name) => self.named_constraint(*name).map_err(|error| report.add(error)).ok(),
            };
            let Some(constraint) = constraint else { continue };
            // PC-PATR finds the constraints to check again by the category of the finished node.
            let is_rechecked = path[0] == category(rule.mother.text)
                && path[0] == rule.mother.text
                && path[0] != ANY_CATEGORY;
            self.actions.defers |= is_rechecked;
            action.checks.push((self.actions.checks.len(), is_rechecked));
            self.actions.checks.push(Check {
                path: texts(path),
                constraint,
                origin: Origin { source: 0, span: *test_span },
            });
        }
        self.actions.actions.push(action);
        self.actions.actions.len() - 1
    }

    fn named_constraint(&self, name: Name) -> Result<Arc<super::constraints::Constraint>, Diagnostic> {
        if let Some(Definition::Constraint(constraint)) = self.definitions.get(name.text) {
            return Ok(Arc::clone(constraint));
        }
        let error = Diagnostic::error(format!("no earlier `Constraint` defines `{}`", name.text));
        let error = error
            .at(self.definitions.grammar, name.span)
            .with_help("to equate a path with an atom, write `=`");
        Err(self.definitions.with_suggestions(error, name.text))
    }

    pub(super) fn add_rule(&mut self, rule: &Expanded) {
        let on_one_line = |name: &str| name.trim().lines().map(str::trim).collect::<Vec<_>>().join(" ");
        let name = rule.name.map(|name| self.rules.names.intern(&on_one_line(name)));
        let origin = Origin { source: 0, span: rule.span };
        for case in &rule.cases {
            let plain = self.plain_rule(origin, rule, case);
            self.rules.rules.push(Rule { name, ..plain });
        }
    }

    fn plain_rule(&mut self, origin: Origin, rule: &Expanded, Case { frame, constituents }: &Case) -> Rule {
        let (defers, action) = (self.actions.defers, &self.actions.actions[rule.action]);
        let has_action = defers || !action.unions.is_empty() || !action.checks.is_empty();
        let (store, label) = (&self.definitions.store, self.label(Field::Category));
        let mut categories: Vec<_> = constituents.iter().map(|constituent| constituent.0).collect();
        if rule.is_recategorised {
            categories[0] = ANY_CATEGORY;
        } else if let Some(&Node::Atom(atom)) =
            frame.follow(constituents[0].1, &[label]).map(|id| &frame.nodes[id])
        {
            categories[0] = store.name(atom);
        }

        let mut roots: Vec<Id> = constituents.iter().map(|constituent| constituent.1).collect();
        roots.extend(has_action.then_some(ROOT));
        let mut emitter = Emitter::new(&mut self.rules, store, frame, &roots);
        let (mut phrases, mut deferred) = (Vec::new(), Vec::new());
        for (position, (category, &id)) in categories.into_iter().zip(&roots).enumerate() {
            // Nothing is known in advance of a mother that is overwritten.
            let is_known = position > 0 || action.unions.is_empty();
            let mut features = if is_known { emitter.value(id) } else { emitter.variable() };
            if defers {
                let own = emitter.variable();
                deferred.extend((position > 0).then_some(own));
                features = emitter.list([features, own]);
            }
            let category = (category != ANY_CATEGORY).then(|| emitter.rules.names.intern(category));
            phrases.push(Constituent { category, features: Some(features) });
        }
        let action = has_action.then(|| {
            deferred.push(emitter.defaults());
            let position = form::Value::Atom(emitter.rules.names.intern(&rule.action.to_string()));
            let parts = [position, emitter.value(ROOT), emitter.list(deferred)];
            emitter.list(parts)
        });
        let daughters: Vec<_> = phrases[1..].iter().copied().map(Daughter::Phrase).collect();
        Rule { equations: emitter.equations(), action, ..Rule::new(origin, phrases[0], daughters) }
    }
}
