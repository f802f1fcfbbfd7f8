//! Reads PATR-II, as SIL's PC-PATR does: a `.grm` file of rules and definitions, and `.lex` files of words.
//!
//! ```text
//! Rule S -> (Det) N V
//!     <N number> = <V number>
//! ```
//!
//! All that can be decided before parsing is expanded into the chart's plain rules and entries. The rule
//! above becomes two, one with `Det` and one without.
//!
//! | module | job |
//! |---|---|
//! | `read`, `syntax` | parse the files into statements and entries |
//! | `symbols`, `split`, `expand`, `rules` | check a rule, and expand its optional constituents and disjunctions |
//! | `definitions`, `entries` | apply templates, defaults and lexical rules |
//! | `graph`, `heap`, `emit` | hold a feature structure meanwhile, unify it, and write it in the rule form |
//! | `hooks`, `constraints`, `foresight` | run priority unions and logical constraints, which must wait for the chart |

mod constraints;
mod definitions;
mod emit;
mod entries;
mod expand;
mod foresight;
mod graph;
mod heap;
mod hooks;
mod read;
mod report;
mod rules;
mod split;
mod symbols;
mod syntax;
#[cfg(test)]
mod tests;

use std::collections::BTreeSet;
use std::sync::Arc;

use cil_syntax::{Diagnostic, Source};
use cil_terms::Atom;

use crate::form::{Constituent, Form, Origin, Rule, RuleSet, Value};
use definitions::{Definition, Definitions};
use graph::{Graph, Id, ROOT};
use hooks::Actions;
use read::Comments;
pub use read::tokens;
use report::Report;
use syntax::{Entry, Field, Name, Statement};

/// The category that stands for any other.
const ANY_CATEGORY: &str = "X";

/// Reads a grammar with its lexicons, or with its own `Word` entries if there are none.
pub fn read(grammar: &Source, lexicons: &[Source]) -> (RuleSet, Vec<Diagnostic>) {
    let mut report = Report::default();
    let comments = Comments::of(grammar, lexicons, &mut report);
    let statements = read::statements(grammar, comments, lexicons.is_empty(), &mut report);
    let parts = split::categories(&statements);
    let statements = split::long_rules(statements, &parts, |rule| symbols::check(grammar, rule, &mut report));
    let mut builder = Builder::new(grammar, lexicons, &statements);
    builder.declare_parts(&parts);
    let words = builder.grammar(statements, &mut report);
    if lexicons.is_empty() && words.is_empty() && !report.has_errors() {
        let warning = Diagnostic::warning(format!("{} has no words", grammar.name()));
        report
            .add(warning.with_help("put a .lex file of the same name beside it, or name one with --lexicon"));
    }
    for entry in &words {
        builder.attempt(&mut report, |builder, report| builder.entry(grammar, 0, entry, report));
    }
    for lexicon in lexicons {
        let number = builder.rules.add_source(lexicon.clone());
        read::entries(
            lexicon,
            Comments::shown_by(lexicon.text()).unwrap_or(comments),
            &mut report,
            |entry, report| {
                builder.attempt(report, |builder, report| builder.entry(lexicon, number, &entry, report));
            },
        );
    }
    (builder.into_rules(), report.finish())
}

/// Reads a matrix or some equations that are not part of a file, as a rule without daughters.
pub fn read_structure(source: &Source, rules: &mut RuleSet) -> Result<Rule, Diagnostic> {
    let (mut definitions, mut report) = (Definitions::new(source, &[]), Report::default());
    let alternatives = definitions.template(&read::description(source)?, &mut report)?;
    let refuse = |message: &str| Diagnostic::error(message).at(source, 0..source.text().len());
    let [graph] = &alternatives[..] else { return Err(refuse("a disjunction cannot stand here")) };
    if !report.finish().is_empty() {
        return Err(refuse("the name of a template cannot stand here"));
    }
    let mut emitter = emit::Emitter::new(rules, &definitions.store, graph, &[ROOT]);
    let mother = Constituent { category: None, features: Some(emitter.value(ROOT)) };
    Ok(Rule { equations: emitter.equations(), ..Rule::new(Origin::default(), mother, []) })
}

struct Builder<'a> {
    rules: RuleSet,
    definitions: Definitions<'a>,
    actions: Actions,
    /// The label of each [`Field`].
    labels: [Atom; 3],
    /// The categories that rules use but do not expand.
    lexical_categories: Vec<String>,
    known_variants: entries::KnownVariants<'a>,
}

impl<'a> Builder<'a> {
    fn new(grammar: &'a Source, lexicons: &[Source], statements: &[Statement]) -> Self {
        let mut labels = ["cat", "lex", "gloss"];
        let (mut mothers, mut daughters) = (BTreeSet::from([ANY_CATEGORY]), BTreeSet::new());
        for statement in statements {
            match statement {
                Statement::Rename(field, label) => labels[*field as usize] = label,
                Statement::Rule(rule) => {
                    mothers.insert(symbols::category(rule.mother.text));
                    daughters.extend(
                        expand::symbols(&rule.daughters).iter().map(|name| symbols::category(name.text)),
                    );
                }
                _ => {}
            }
        }
        let mut rules = RuleSet::default();
        rules.add_source(grammar.clone());
        let category = rules.names.intern(labels[Field::Category as usize]);
        rules.conventions.category_label = Some(category);
        rules.conventions.label_order = vec![category];
        rules.conventions.longest_match = true;
        let mut definitions = Definitions::new(grammar, lexicons);
        let labels = labels.map(|label| definitions.store.atom(label));
        let lexical_categories =
            daughters.difference(&mothers).map(|&category| category.to_owned()).collect();
        Self {
            rules,
            definitions,
            actions: Actions::default(),
            labels,
            lexical_categories,
            known_variants: Default::default(),
        }
    }

    /// Makes known the categories that stand for parts of long rules.
    fn declare_parts(&mut self, parts: &[String]) {
        let RuleSet { names, conventions, .. } = &mut self.rules;
        conventions.partial_categories = parts.iter().map(|part| names.intern(part)).collect();
        conventions.hidden_label = (!parts.is_empty()).then(|| names.intern(split::IS_PART));
    }

    fn label(&self, field: Field) -> Atom {
        self.labels[field as usize]
    }

    fn category_of(&self, graph: &Graph, id: Id) -> Option<&str> {
        let category = graph.follow(id, &[self.label(Field::Category)])?;
        Some(self.definitions.store.name(graph.atom(category)?))
    }

    /// Runs one step and reports its fault. Once the limit on features is reached, nothing more is built.
    fn attempt(
        &mut self,
        report: &mut Report,
        step: impl FnOnce(&mut Self, &mut Report) -> Result<(), Diagnostic>,
    ) {
        if !self.definitions.is_spent()
            && let Err(diagnostic) = step(self, report)
        {
            report.add(diagnostic);
        }
    }

    /// Builds the rules, and returns the `Word` entries, which may use any definition.
    fn grammar(&mut self, statements: Vec<Statement<'a>>, report: &mut Report) -> Vec<Entry<'a>> {
        let (mut expanded, mut words, mut mothers, mut start) = (Vec::new(), Vec::new(), Vec::new(), None);
        for statement in statements {
            self.attempt(report, |builder, report| {
                match statement {
                    Statement::Rule(rule) => {
                        mothers.push(symbols::category(rule.mother.text));
                        expanded.push(builder.expand(&rule, report)?);
                    }
                    Statement::Let(name, description) => {
                        let template = builder.definitions.template(&description, report)?;
                        builder.definitions.define(name, Definition::Template(template))?;
                    }
                    Statement::Define(name, mappings) => {
                        builder.definitions.define(name, Definition::LexicalRule(mappings.into()))?
                    }
                    Statement::Constraint(name, formula) => {
                        if let Some(constraint) = builder.definitions.constraint(&formula, report) {
                            builder.definitions.define(name, Definition::Constraint(constraint))?;
                        }
                    }
                    Statement::AttributeOrder(labels) => {
                        let RuleSet { names, conventions, .. } = &mut builder.rules;
                        conventions.label_order = labels.iter().map(|label| names.intern(label)).collect();
                    }
                    Statement::Start(name) => start = Some(name),
                    Statement::Word(entry) => words.push(entry),
                    Statement::Rename(..) => {}
                }
                Ok(())
            });
        }
        if !report.has_errors() {
            self.attempt(report, |builder, _| builder.set_start(start, &mothers));
            expanded.iter().for_each(|rule| self.add_rule(rule));
        }
        words
    }

    fn set_start(&mut self, named: Option<Name>, mothers: &[&str]) -> Result<(), Diagnostic> {
        let source = self.definitions.grammar;
        let start = match (named, mothers.first()) {
            (_, None) => return Err(Diagnostic::error("this grammar has no `Rule`").at(source, 0..0)),
            (None, Some(first)) => first,
            (Some(name), _) if mothers.contains(&name.text) || mothers.contains(&ANY_CATEGORY) => name.text,
            (Some(name), _) => {
                let error = Diagnostic::error(format!("no rule expands the start symbol `{}`", name.text));
                let near = cil_syntax::nearest(name.text, mothers.iter().copied());
                return Err(error.at(source, name.span).with_suggestions(&near));
            }
        };
        let category = (start != ANY_CATEGORY).then(|| self.rules.names.intern(start));
        let RuleSet { names, values, conventions, .. } = &mut self.rules;
        let mut features = Value::Variable(0);
        // Any category may be the root, but no part of a long rule.
        if let Some(is_part) = conventions.hidden_label.filter(|_| category.is_none()) {
            let record = values.record([(is_part, Value::Atom(names.intern("-")))]);
            features =
                if self.actions.defers { values.composite(Form::List, [record, features]) } else { record };
        }
        self.rules.start = Some(Constituent { category, features: Some(features) });
        Ok(())
    }

    fn into_rules(mut self) -> RuleSet {
        if self.rules.rules.iter().any(|rule| rule.action.is_some()) {
            self.rules.hooks = Some(Arc::new(self.actions));
        }
        self.rules
    }
}
