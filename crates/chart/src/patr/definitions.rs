//! Keeps what a grammar defines by name, and works out the feature structures that a description stands for.
//!
//! After `Let pl be <number> = plural`, the description `pl <case> = {nom acc}` stands for two structures,
//! one for each case. A few lines of templates can stand for billions, so all of this work is counted against
//! a limit.

use std::rc::Rc;
use std::sync::Arc;

use cil_syntax::{Diagnostic, Source, Span, nearest};
use cil_terms::{Atom, Store};
use rustc_hash::FxHashMap;

use super::constraints::Constraint;
use super::graph::{Graph, Node, ROOT};
use super::heap;
use super::report::Report;
use super::syntax::{Description, Formula, Mapping, Name, Part, PartKind, Pattern, Value};

/// The most alternatives that one rule, template or entry may stand for.
pub const MOST_ALTERNATIVES: usize = 16_384;

/// The most features of one structure.
const MOST_FEATURES: usize = 100_000;

/// Reading a grammar may build this many features, and [`WORK_PER_BYTE`] more for each byte of it.
const FREE_WORK: usize = 10_000_000;
const WORK_PER_BYTE: usize = 200;

/// The structures that a description stands for: none if it contradicts itself.
pub type Alternatives = Rc<[Graph]>;

pub enum Definition<'a> {
    Template(Alternatives),
    LexicalRule(Rc<[Mapping<'a>]>),
    Constraint(Arc<Constraint>),
}

pub struct Definitions<'a> {
    pub store: Store,
    pub grammar: &'a Source,
    table: FxHashMap<&'a str, (Span, Definition<'a>)>,
    work_left: usize,
}

/// A place in the grammar or in a lexicon.
pub type SourceSpan<'a> = (&'a Source, Span);

pub fn too_many((source, span): SourceSpan, what: &str) -> Diagnostic {
    Diagnostic::error(format!("{what} stands for more than {MOST_ALTERNATIVES} alternatives"))
        .at(source, span)
}

impl<'a> Definitions<'a> {
    pub fn new(grammar: &'a Source, lexicons: &[Source]) -> Self {
        let bytes: usize = lexicons.iter().chain([grammar]).map(|source| source.text().len()).sum();
        let work_left = FREE_WORK.saturating_add(bytes.saturating_mul(WORK_PER_BYTE));
        Self { store: Store::new(), grammar, table: FxHashMap::default(), work_left }
    }

    pub fn get(&self, name: &str) -> Option<&Definition<'a>> {
        self.table.get(name).map(|(_, definition)| definition)
    }

    pub fn define(&mut self, name: Name<'a>, definition: Definition<'a>) -> Result<(), Diagnostic> {
        match self.table.insert(name.text, (name.span, definition)) {
            None => Ok(()),
            Some((first, _)) => Err(Diagnostic::error(format!("`{}` is defined twice", name.text))
                .at(self.grammar, name.span)
                .with_label(self.grammar, first, "first here")),
        }
    }

    /// Adds to a complaint about a name the defined names that it may be a slip for.
    pub fn with_suggestions(&self, diagnostic: Diagnostic, name: &str) -> Diagnostic {
        diagnostic.with_suggestions(&nearest(name, self.table.keys().copied()))
    }

    pub fn path(&mut self, labels: &[&str]) -> Vec<Atom> {
        labels.iter().map(|label| self.store.atom(label)).collect()
    }

    /// The structure that has an atom under a label, and nothing else.
    pub fn feature(&mut self, label: Atom, text: &str) -> Graph {
        Graph::leaf(Node::Atom(self.store.atom(text))).under(&[label])
    }

    /// Counts features against the limit: a few lines of templates can stand for billions.
    pub fn spend(&mut self, (source, span): SourceSpan, features: usize) -> Result<(), Diagnostic> {
        self.work_left = self.work_left.saturating_sub(features);
        if self.is_spent() {
            let error = Diagnostic::error(
                "the templates and alternatives of this grammar expand to too many features",
            );
            return Err(error.with_label(source, span, "the limit is reached here"));
        }
        Ok(())
    }

    pub fn is_spent(&self) -> bool {
        self.work_left == 0
    }

    /// See [`heap::unify`].
    pub fn unify(
        &mut self,
        place: SourceSpan,
        graphs: &[&Graph],
    ) -> Result<Result<Graph, usize>, Diagnostic> {
        self.spend(place, graphs.iter().map(|graph| graph.nodes.len()).sum())?;
        match heap::unify(&mut self.store, graphs.iter().copied()) {
            Ok(graph) if graph.nodes.len() > MOST_FEATURES => {
                self.work_left = 0;
                Err(Diagnostic::error(format!("this description has more than {MOST_FEATURES} features"))
                    .at(place.0, place.1))
            }
            outcome => Ok(outcome),
        }
    }

    /// Each of `left` unified with each of `right` that it fits.
    pub fn combine(
        &mut self,
        place: SourceSpan,
        left: &[Graph],
        right: &[Graph],
    ) -> Result<Vec<Graph>, Diagnostic> {
        let mut results = Vec::new();
        for pair in left.iter().flat_map(|left| right.iter().map(move |right| [left, right])) {
            results.extend(self.unify(place, &pair)?);
            if results.len() > MOST_ALTERNATIVES {
                return Err(too_many(place, "this description"));
            }
        }
        Ok(results)
    }

    /// The body of a `Let`. As in PC-PATR, a name that is not defined is only warned of.
    pub fn template(
        &mut self,
        description: &Description,
        report: &mut Report,
    ) -> Result<Alternatives, Diagnostic> {
        let mut alternatives = vec![Graph::leaf(Node::Free)];
        for part in description {
            match self.part(self.grammar, part) {
                Err(warning) if !warning.is_error() => report.add(warning),
                outcome => {
                    alternatives = self.combine((self.grammar, part.span), &alternatives, &outcome?)?
                }
            }
            if alternatives.is_empty() {
                return Err(
                    Diagnostic::error("this contradicts the features before it").at(self.grammar, part.span)
                );
            }
        }
        Ok(alternatives.into())
    }

    pub fn constraint(&mut self, formula: &Formula<Pattern>, report: &mut Report) -> Option<Arc<Constraint>> {
        let constraint = formula.try_map(&mut |pattern: &Pattern| {
            let alternatives =
                self.template(&pattern.description, report).map_err(|error| report.add(error)).ok()?;
            if alternatives.len() > 1 {
                let warning = Diagnostic::warning(
                    "PC-PATR skips a disjunction in a logical constraint, but here it counts",
                );
                report.add(
                    warning
                        .at(self.grammar, pattern.span)
                        .with_help("for both, join whole matrices with `/`"),
                );
            }
            let subsumes = |graph: &Graph| Formula::Subsumes(graph.map(|atom| self.store.shared_name(atom)));
            Some(Formula::Any(alternatives.iter().map(subsumes).collect()))
        });
        constraint.map(Arc::new)
    }

    /// What one part stands for. The complaint about an unknown name is a warning.
    pub fn part(&mut self, source: &Source, part: &Part) -> Result<Alternatives, Diagnostic> {
        let place = (source, part.span);
        match &part.kind {
            PartKind::Equation(path, value) => Ok(Rc::from([self.equation(place, path, value)?])),
            PartKind::Named(path, name) => {
                let Some(Definition::Template(template)) = self.get(name) else {
                    let warning =
                        Diagnostic::warning(format!("`{name}` is ignored: no earlier `Let` defines it"));
                    return Err(self.with_suggestions(warning.at(source, part.span), name));
                };
                let (template, path) = (template.clone(), self.path(path));
                self.spend(place, template.iter().map(|graph| graph.nodes.len() + path.len()).sum())?;
                Ok(if path.is_empty() {
                    template
                } else {
                    template.iter().map(|graph| graph.under(&path)).collect()
                })
            }
            PartKind::Choice(_, disjuncts) => {
                let mut alternatives = Vec::new();
                for disjunct in disjuncts {
                    alternatives.extend(self.disjunct(source, disjunct)?);
                    if alternatives.len() > MOST_ALTERNATIVES {
                        return Err(too_many(place, "this disjunction"));
                    }
                }
                Ok(alternatives.into())
            }
        }
    }

    /// Here an unknown name is an error, since without it the disjunct would allow anything.
    fn disjunct(&mut self, source: &Source, parts: &Description) -> Result<Vec<Graph>, Diagnostic> {
        parts.iter().try_fold(vec![Graph::leaf(Node::Free)], |alternatives, part| {
            if let PartKind::Named(_, name) = part.kind
                && !matches!(self.get(name), Some(Definition::Template(_)))
            {
                let error = Diagnostic::error(format!("no earlier `Let` defines `{name}`"));
                return Err(self.with_suggestions(error.at(source, part.span), name));
            }
            let more = self.part(source, part)?;
            self.combine((source, part.span), &alternatives, &more)
        })
    }

    fn equation(&mut self, place: SourceSpan, path: &[&str], value: &Value) -> Result<Graph, Diagnostic> {
        let path = self.path(path);
        let leaf = match value {
            Value::Empty => Node::Free,
            Value::Atom(text) => Node::Atom(self.store.atom(text)),
            Value::Default(text) => Node::Default(self.store.atom(text)),
            Value::Path(other) => {
                let other = self.path(other);
                if path.len() != other.len() && (path.starts_with(&other) || other.starts_with(&path)) {
                    return Err(Diagnostic::error("this makes a value a part of itself").at(place.0, place.1));
                }
                let mut graph = Graph::leaf(Node::Free).under(&path);
                graph.assign(ROOT, &other, path.len());
                return Ok(graph);
            }
        };
        Ok(Graph::leaf(leaf).under(&path))
    }
}
