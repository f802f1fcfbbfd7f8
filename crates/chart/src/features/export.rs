//! Copies the features of constituents from the heap into a [`Graph`], in the form that users see.
//!
//! On the heap, a category is a feature, a formula is a list of numbers, and a set is a compound. Here they
//! become the sort of a record, a text and a group. The walk itself is [`Copier`]'s.

use cil_render::{Copier, Graph, GroupKind, Id, Node, Notation, Operator};
use cil_terms::{Atom, Cell, Label, View};
use rustc_hash::FxHashSet;

use super::Builder;
use crate::form::RuleSet;
use crate::logic;

const PLUS: Operator = Operator { priority: 500, left: Some(500), right: Some(499) };

/// Copies terms into one graph, in which they share what they share on the heap.
pub struct Exporter<'a> {
    builder: &'a mut Builder,
    rules: &'a RuleSet,
    copier: Copier,
    /// The names that variables have in formulas.
    names: FxHashSet<String>,
    sets: Vec<Id>,
}

impl<'a> Exporter<'a> {
    pub fn new(builder: &'a mut Builder, rules: &'a RuleSet) -> Self {
        let copier = Copier::new(Graph::with_notation(Notation::Features));
        Self { builder, rules, copier, names: FxHashSet::default(), sets: Vec::new() }
    }

    /// The node for the features of a constituent.
    pub fn constituent(&mut self, constituent: Cell) -> Id {
        self.value(self.builder.features(self.rules, constituent))
    }

    /// The category that a constituent's features give it.
    pub fn category(&mut self, constituent: Cell) -> Option<String> {
        let category = self.builder.category(self.rules, constituent)?;
        Some(self.builder.store.name(category).to_owned())
    }

    /// The node for a term. It is filled in by [`finish`](Self::finish).
    pub fn value(&mut self, term: Cell) -> Id {
        let store = &self.builder.store;
        if store.resolve(term).is_pointer() && !self.is_formula(term) {
            self.copier.node_for(store, term)
        } else {
            self.copier.separate_node_for(store, term)
        }
    }

    /// Lets the values that follow use the names of variables again. They must share nothing with those so far.
    pub fn forget_names(&mut self) {
        self.fill_nodes();
        self.names.clear();
    }

    fn fill_nodes(&mut self) {
        while let Some((term, id)) = self.copier.next_unfilled() {
            // The node of a variable is right already, and a formula may have named it.
            if !term.is_var() {
                self.copier.graph[id] = self.node(term, id);
            }
        }
    }

    pub fn finish(mut self) -> Graph {
        self.fill_nodes();
        for &set in &self.sets {
            let mut items: Vec<Id> = self.copier.graph[set].parts().collect();
            items.sort_by_key(|&item| match &self.copier.graph[item] {
                Node::Atom(text) | Node::Integer(text) | Node::Formula(text) => Some(text),
                _ => None,
            });
            self.copier.graph[set] = Node::Group { kind: GroupKind::Set, items };
        }
        self.copier.graph
    }

    fn is_formula(&self, term: Cell) -> bool {
        self.builder.store.functor(term).is_some_and(|functor| functor.name() == self.builder.marks.formula)
    }

    fn node(&mut self, term: Cell, id: Id) -> Node {
        let (term, marks) = (self.builder.compute(term).unwrap_or(term), self.builder.marks);
        if let Some((tokens, fillers)) = self.builder.decode(term) {
            let names = &self.rules.names;
            return Node::Formula(logic::print(&tokens, names, |hole, name| {
                self.filler(fillers[hole], name)
            }));
        }
        if let Some((name, parts)) = self.builder.split(term) {
            return self.composite(name, &parts, id);
        }
        match self.builder.store.view(term) {
            View::Atom(atom)
                if self.rules.conventions.category_is_sort && [marks.yes, marks.no].contains(&atom) =>
            {
                Node::Boolean(atom == marks.yes)
            }
            View::Record(record) => self.record(record),
            _ => self.copier.plain_node(&mut self.builder.store, term),
        }
    }

    /// The text of what is in the hole of a formula. Different variables get different names.
    fn filler(&mut self, filler: Cell, written: &str) -> String {
        let id = match self.builder.store.view(filler) {
            View::Atom(atom) => return self.builder.store.name(atom).to_owned(),
            View::Int(value) => return value.to_string(),
            View::Var(variable) => self.value(variable),
            _ => return written.to_owned(),
        };
        if let Node::Variable(Some(name)) = &self.copier.graph[id] {
            return name.clone();
        }
        let stem = if written.starts_with(['?', '@']) {
            written
        } else {
            written.trim_end_matches(char::is_numeric)
        };
        let mut candidates = std::iter::once(written.to_owned()).chain((2..).map(|n| format!("{stem}{n}")));
        let name = candidates.find(|name| self.names.insert(name.clone())).unwrap_or_default();
        self.copier.graph[id] = Node::Variable(Some(name.clone()));
        name
    }

    fn composite(&mut self, name: Atom, parts: &[Cell], id: Id) -> Node {
        let marks = self.builder.marks;
        let mut items: Vec<Id> = parts.iter().map(|&part| self.value(part)).collect();
        if name == marks.concatenation || name == marks.union {
            let sum =
                |a, b| Node::Compound { name: "+".to_owned(), arguments: vec![a, b], operator: Some(PLUS) };
            items = items.into_iter().reduce(|a, b| self.copier.graph.add(sum(a, b))).into_iter().collect();
        }
        if name == marks.set || name == marks.union {
            self.sets.push(id);
            Node::Group { kind: GroupKind::Set, items }
        } else if name == marks.tuple || name == marks.concatenation {
            Node::Group { kind: GroupKind::Tuple, items }
        } else {
            Node::List { items, tail: None }
        }
    }

    fn record(&mut self, record: Cell) -> Node {
        let conventions = &self.rules.conventions;
        let (mut sort, mut shown) = (None, Vec::new());
        for (label, value) in self.builder.store.sorted_fields(record) {
            let name = self.builder.label_name(self.rules, label);
            match self.builder.store.deref(value).as_atom() {
                _ if name.is_some() && name == conventions.hidden_label => {}
                Some(atom) if conventions.category_is_sort && name == conventions.category_label => {
                    sort = Some(self.builder.store.name(atom).to_owned());
                }
                Some(atom)
                    if atom == self.builder.marks.no && name.is_some() && name == conventions.slash_label => {
                }
                _ => {
                    let listed = conventions.label_order.iter().position(|&other| Some(other) == name);
                    shown.push((
                        (listed.unwrap_or(usize::MAX), name == conventions.slash_label),
                        label,
                        value,
                    ));
                }
            }
        }
        shown.sort_by_key(|field| field.0);
        let field = |(_, label, value)| {
            (self.copier.graph.atom(label_text(self.builder, self.rules, label)), self.value(value))
        };
        Node::Record { sort, fields: shown.into_iter().map(field).collect() }
    }
}

/// A label as it is shown.
pub fn label_text(builder: &Builder, rules: &RuleSet, label: Label) -> String {
    match label.word().as_atom() {
        Some(_)
            if rules
                .conventions
                .slash_label
                .is_some_and(|slash| Some(slash) == builder.label_name(rules, label)) =>
        {
            "SLASH".to_owned()
        }
        Some(atom) => builder.store.name(atom).to_owned(),
        None => label.word().as_int().unwrap_or_default().to_string(),
    }
}
