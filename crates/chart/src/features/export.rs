//! Turns terms into the values that are handed out.

use cil_render::{Graph, GroupKind, Id, Node, Notation, Operator};
use cil_terms::{Atom, Cell, Label, View};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Builder;
use crate::form::{Name, RuleSet};
use crate::logic;

const PLUS: Operator = Operator { priority: 500, left: Some(500), right: Some(499) };

/// Copies terms into one graph, in which they share what they share on the heap.
pub struct Exporter<'a> {
    builder: &'a mut Builder,
    rules: &'a RuleSet,
    graph: Graph,
    nodes: FxHashMap<Cell, Id>,
    pending: Vec<(Cell, Id)>,
    /// The names that variables have in formulas.
    names: FxHashSet<String>,
    sets: Vec<Id>,
}

impl<'a> Exporter<'a> {
    pub fn new(builder: &'a mut Builder, rules: &'a RuleSet) -> Self {
        let (nodes, pending, names, sets) = Default::default();
        Self { builder, rules, graph: Graph::with_notation(Notation::Features), nodes, pending, names, sets }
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
        let term = self.builder.store.resolve(term);
        let is_shared = term.is_pointer() && !self.is_formula(term);
        if let Some(&known) = self.nodes.get(&term) {
            return known;
        }
        let id = self.graph.reserve();
        if is_shared {
            self.nodes.insert(term, id);
        }
        if !term.is_var() {
            self.pending.push((term, id));
        }
        id
    }

    pub fn finish(mut self) -> Graph {
        let mut next = 0;
        while let Some(&(term, id)) = self.pending.get(next) {
            self.graph[id] = self.node(term, id);
            next += 1;
        }
        for &set in &self.sets {
            let mut items: Vec<Id> = self.graph[set].parts().collect();
            items.sort_by_key(|&item| match &self.graph[item] {
                Node::Atom(text) | Node::Integer(text) | Node::Formula(text) => Some(text),
                _ => None,
            });
            self.graph[set] = Node::Group { kind: GroupKind::Set, items };
        }
        self.graph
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
            View::Atom(atom) => Node::Atom(self.builder.store.name(atom).to_owned()),
            View::Int(value) => Node::Integer(value.to_string()),
            View::Record(record) => self.record(record),
            _ => Node::Variable(None),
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
        if let Node::Variable(Some(name)) = &self.graph[id] {
            return name.clone();
        }
        let mut candidates =
            std::iter::once(written.to_owned()).chain((2..).map(|n| format!("{written}{n}")));
        let name = candidates.find(|name| self.names.insert(name.clone())).unwrap_or_default();
        self.graph[id] = Node::Variable(Some(name.clone()));
        name
    }

    fn composite(&mut self, name: Atom, parts: &[Cell], id: Id) -> Node {
        let marks = self.builder.marks;
        let mut items: Vec<Id> = parts.iter().map(|&part| self.value(part)).collect();
        if name == marks.concatenation || name == marks.union {
            let sum =
                |a, b| Node::Compound { name: "+".to_owned(), arguments: vec![a, b], operator: Some(PLUS) };
            items = items.into_iter().reduce(|a, b| self.graph.add(sum(a, b))).into_iter().collect();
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
            let name = name_of(self.builder, self.rules, label);
            match self.builder.store.deref(value).as_atom() {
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
            (self.graph.atom(label_text(self.builder, self.rules, label)), self.value(value))
        };
        Node::Record { sort, fields: shown.into_iter().map(field).collect() }
    }
}

fn name_of(builder: &Builder, rules: &RuleSet, label: Label) -> Option<Name> {
    rules.names.get(builder.store.name(label.word().as_atom()?))
}

/// A label as it is shown.
pub fn label_text(builder: &Builder, rules: &RuleSet, label: Label) -> String {
    match label.word().as_atom() {
        Some(_)
            if rules
                .conventions
                .slash_label
                .is_some_and(|slash| Some(slash) == name_of(builder, rules, label)) =>
        {
            "SLASH".to_owned()
        }
        Some(atom) => builder.store.name(atom).to_owned(),
        None => label.word().as_int().unwrap_or_default().to_string(),
    }
}
