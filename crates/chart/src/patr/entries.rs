//! Turns a lexical entry into rules of the chart.
//!
//! The features of a word come from the template of its category and from its own `\f` field. Each
//! disjunction among them, and each lexical rule that they name, gives further variants of the entry, and
//! each variant is one rule.

use std::rc::Rc;

use cil_syntax::{Diagnostic, Source};
use rustc_hash::{FxHashMap, FxHashSet};

use super::definitions::{Definition, MOST_ALTERNATIVES, SourceSpan, too_many};
use super::emit::Emitter;
use super::graph::{Graph, Node, ROOT};
use super::report::Report;
use super::syntax::{Entry, Field, Mapping, PartKind, Value};
use super::{ANY_CATEGORY, Builder};
use crate::form::{self, Constituent, Daughter, Form, Name, Origin, Rule, RuleSet};

type Built<T> = Result<T, Diagnostic>;

/// The categories of an entry, each with its alternatives.
type Readings = Vec<(String, Vec<Graph>)>;

/// One structure that an entry stands for, in the rule form. It may lack the form and the gloss.
pub struct Variant {
    category: Option<Name>,
    features: form::Value,
    equations: Box<[(form::Value, form::Value)]>,
    size: usize,
}

/// The variants of recent entries, by category and features: most words share theirs with many others.
pub type KnownVariants<'a> = FxHashMap<(Option<&'a str>, &'a str), Rc<[Variant]>>;

const MOST_KNOWN: usize = 4096;

impl<'a> Builder<'a> {
    /// Adds one rule for each distinct structure that the entry stands for.
    pub(super) fn entry(
        &mut self,
        source: &Source,
        number: u32,
        entry: &Entry<'a>,
        report: &mut Report,
    ) -> Built<()> {
        let variants = match self.known_variants.get(&(entry.category, entry.feature_text)) {
            Some(known) => Rc::clone(known),
            None => self.variants(source, entry, report)?,
        };
        for variant in &*variants {
            self.definitions.spend((source, entry.span), variant.size + entry.words.len())?;
            self.add_entry(Origin { source: number, span: entry.span }, entry, variant);
        }
        Ok(())
    }

    fn variants(&mut self, source: &Source, entry: &Entry<'a>, report: &mut Report) -> Built<Rc<[Variant]>> {
        let (mut variants, mut seen, mut suits_any_word) = (Vec::new(), FxHashSet::default(), true);
        for (category, alternatives) in self.readings(source, entry, report)? {
            let has_others = alternatives.len() > 1;
            for mut graph in alternatives {
                if self.constrains_form(&graph) {
                    suits_any_word = false;
                    graph = self.with_form((source, entry.span), entry, &graph, report)?;
                }
                self.finish(&mut graph, &category);
                if !has_others || seen.insert(graph.extract(ROOT)) {
                    variants.push(self.variant(&graph, &category));
                }
            }
        }
        let variants: Rc<[Variant]> = variants.into();
        if self.known_variants.len() == MOST_KNOWN {
            self.known_variants.clear();
        }
        self.known_variants
            .extend(suits_any_word.then(|| ((entry.category, entry.feature_text), variants.clone())));
        Ok(variants)
    }

    fn readings(&mut self, source: &Source, entry: &Entry, report: &mut Report) -> Built<Readings> {
        let mut categories: Vec<String> = entry.category.into_iter().map(str::to_owned).collect();
        if let Some(category) = categories.pop() {
            let alternatives = self.alternatives(source, entry, &category, report)?;
            return Ok(vec![(category, alternatives)]);
        }
        for graph in self.alternatives(source, entry, "", report)? {
            categories.extend(self.category_of(&graph, ROOT).map(str::to_owned));
        }
        if categories.is_empty() {
            let message = "this word has no category feature, so it is taken for every lexical category";
            report.add(Diagnostic::warning(message).at(source, entry.span));
            categories.clone_from(&self.lexical_categories);
        }
        categories.sort_unstable();
        categories.dedup();
        let reading = |category: String| {
            let mut alternatives = self.alternatives(source, entry, &category, report)?;
            alternatives.retain(|graph| self.category_of(graph, ROOT).is_none_or(|own| own == category));
            Ok((category, alternatives))
        };
        categories.into_iter().map(reading).collect()
    }

    fn alternatives(
        &mut self,
        source: &Source,
        entry: &Entry,
        category: &str,
        report: &mut Report,
    ) -> Built<Vec<Graph>> {
        let definitions = &mut self.definitions;
        let mut alternatives = match definitions.get(category) {
            Some(Definition::Template(template)) => template.to_vec(),
            _ => vec![Graph::leaf(Node::Free)],
        };
        let (mut lexical_rules, mut names) = (Vec::new(), FxHashSet::default());
        for part in &entry.features {
            if let PartKind::Named(path, name) = &part.kind
                && path.is_empty()
            {
                if !names.insert(name) {
                    continue;
                } else if let Some(Definition::LexicalRule(mappings)) = definitions.get(name) {
                    lexical_rules.push(Rc::clone(mappings));
                    continue;
                }
            }
            match definitions.part(source, part) {
                Err(warning) if !warning.is_error() => report.add(warning),
                more => match definitions.combine((source, part.span), &alternatives, &more?)? {
                    combined if combined.is_empty() => {
                        let message =
                            "this is ignored, because it contradicts the other features of the entry";
                        report.add(Diagnostic::warning(message).at(source, part.span));
                    }
                    combined => alternatives = combined,
                },
            }
        }
        for mappings in lexical_rules {
            if alternatives.len() * 2 > MOST_ALTERNATIVES {
                return Err(too_many((source, entry.span), "this entry"));
            }
            for position in 0..alternatives.len() {
                let derived = self.derive(&mappings, &alternatives[position], report);
                self.definitions.spend((source, entry.span), derived.nodes.len() + mappings.len())?;
                alternatives.push(derived);
            }
        }
        Ok(alternatives)
    }

    /// Applies a lexical rule: first each `=`, which only fills a gap, and then each `=>`.
    fn derive(&mut self, mappings: &[Mapping], input: &Graph, report: &mut Report) -> Graph {
        let definitions = &mut self.definitions;
        let mut graph = input.under(&definitions.path(&["in"]));
        let stage = |overwrites| mappings.iter().filter(move |mapping| mapping.overwrites == overwrites);
        for mapping in stage(false).chain(stage(true)) {
            let mut value = match &mapping.source {
                Value::Path(path) => match graph.follow(ROOT, &definitions.path(path)) {
                    Some(value) => value,
                    None => continue,
                },
                Value::Atom(text) | Value::Default(text) => {
                    graph.add(Node::Atom(definitions.store.atom(text)))
                }
                Value::Empty => graph.add(Node::Free),
            };
            let target = definitions.path(&mapping.target);
            if let Some(old) = graph.follow(ROOT, &target).filter(|_| !mapping.overwrites) {
                if graph.fields(value).is_empty() && graph.nodes[old] != graph.nodes[value] {
                    let warning =
                        Diagnostic::warning("`=` does not change a feature that an entry already has");
                    report.add(warning.at(definitions.grammar, mapping.span).with_help("`=>` overwrites it"));
                }
                value = if graph.fields(value).is_empty() { old } else { graph.priority_union(value, old) };
            }
            graph.assign(ROOT, &target, value);
        }
        graph
            .follow(ROOT, &definitions.path(&["out"]))
            .map_or(Graph::leaf(Node::Free), |out| graph.extract(out))
    }

    /// Whether features could contradict the form or the gloss of a word.
    fn constrains_form(&self, features: &Graph) -> bool {
        let [category, form, gloss] = self.labels;
        let has_value =
            |label| features.follow(ROOT, &[label]).is_some_and(|id| features.nodes[id] != Node::Free);
        has_value(form)
            || has_value(gloss)
            || features.atom(ROOT).is_some()
            || [form, gloss].contains(&category)
    }

    fn with_form(
        &mut self,
        place: SourceSpan,
        entry: &Entry,
        features: &Graph,
        report: &mut Report,
    ) -> Built<Graph> {
        let mut own = self.definitions.feature(self.label(Field::Form), &entry.words.join(" "));
        if let Some(gloss) = &entry.gloss {
            let gloss = own.add(Node::Atom(self.definitions.store.atom(gloss)));
            own.assign(ROOT, &[self.label(Field::Gloss)], gloss);
        }
        Ok(self.definitions.unify(place, &[&own, features])?.unwrap_or_else(|_| {
            let message =
                "the features of this entry are ignored, because they contradict its form or its gloss";
            report.add(Diagnostic::warning(message).at(place.0, place.1));
            own
        }))
    }

    /// Makes the defaults firm, and adds the category.
    fn finish(&mut self, graph: &mut Graph, category: &str) {
        graph.promote_defaults();
        let (label, category) =
            (self.label(Field::Category), Node::Atom(self.definitions.store.atom(category)));
        match graph.follow(ROOT, &[label]) {
            Some(id) if graph.nodes[id] == Node::Free => graph.nodes[id] = category,
            Some(_) => {}
            None => {
                let category = graph.add(category);
                graph.assign(ROOT, &[label], category);
            }
        }
    }

    fn variant(&mut self, graph: &Graph, category: &str) -> Variant {
        let own = graph.follow(ROOT, &[self.label(Field::Category)]).and_then(|id| graph.atom(id));
        let store = &self.definitions.store;
        let category = own.map_or(category, |atom| store.name(atom));
        let category = (category != ANY_CATEGORY).then(|| self.rules.names.intern(category));
        let mut emitter = Emitter::new(&mut self.rules, store, graph, &[ROOT]);
        Variant {
            category,
            features: emitter.value(ROOT),
            equations: emitter.equations(),
            size: graph.nodes.len(),
        }
    }

    fn add_entry(&mut self, origin: Origin, entry: &Entry, variant: &Variant) {
        let RuleSet { names, values, rules, .. } = &mut self.rules;
        let words: Box<[_]> = entry.words.iter().map(|word| Daughter::Word(names.intern(word))).collect();
        let [_, form, gloss] = self.labels.map(|label| self.definitions.store.name(label));
        let mut field = |label, text: &str| (names.intern(label), form::Value::Atom(names.intern(text)));
        let own =
            [Some(field(form, &entry.words.join(" "))), entry.gloss.as_ref().map(|text| field(gloss, text))];
        let (mut features, mut equations) = (variant.features, variant.equations.to_vec());
        match features {
            form::Value::Record(shared) => features = values.extended(shared, own.into_iter().flatten()),
            variable => equations.push((variable, values.record(own.into_iter().flatten()))),
        }
        if self.actions.defers {
            let nothing = values.composite(Form::List, []);
            features = values.composite(Form::List, [features, nothing]);
        }
        let mother = Constituent { category: variant.category, features: Some(features) };
        rules.push(Rule { equations: equations.into(), ..Rule::new(origin, mother, words) });
    }
}
