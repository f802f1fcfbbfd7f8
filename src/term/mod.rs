//! Terms as Rust values, apart from any program. This file takes them apart and shows them; `build` makes
//! them, and `equality` compares them.

mod build;
mod clash;
mod equality;

use std::collections::HashMap;
use std::fmt;
use std::sync::Arc;

use crate::{Graph, GroupKind, Id, Node, Printer, Svg, Tree};
use build::Origin;
pub use clash::Clash;

/// An atom, number, variable, compound, list or record, apart from any program.
///
/// A term is one [`Node`] of a [`Graph`] that its clones and its parts share, so both are cheap.
/// It displays on one line, in the notation of the program or grammar that it comes from.
///
/// ```
/// use cil_lang::Term;
///
/// let agreement = Term::record([("number", "sg".into()), ("person", 3.into())]);
/// let clause = Term::record([("subject", agreement.clone()), ("verb", agreement)]);
/// assert_eq!(clause.to_string(), "{subject/_A#{number/sg, person/3}, verb/_A}");
/// assert_eq!(clause.path(["verb", "person"]).and_then(|person| person.as_i64()), Some(3));
/// ```
#[derive(Clone)]
pub struct Term {
    graph: Arc<Graph>,
    id: Id,
    /// The variables and records that are copies of those of other graphs.
    origins: Option<Arc<HashMap<Id, Origin>>>,
}

impl Term {
    /// The term that the node `id` of `graph` stands for. This is the way to build a cycle.
    pub fn new(graph: impl Into<Arc<Graph>>, id: Id) -> Self {
        Self { graph: graph.into(), id, origins: None }
    }

    /// The features of a node of a tree, if it has any. The root is node 0.
    pub fn features(tree: &Tree, node: usize) -> Option<Self> {
        Some(Self::new(tree.graph.clone(), tree.nodes.get(node)?.features?))
    }

    /// The graph that holds the term and its parts.
    pub fn graph(&self) -> &Arc<Graph> {
        &self.graph
    }

    /// The term's place in its graph. Two records of one graph are one record if these are equal.
    pub fn id(&self) -> Id {
        self.id
    }

    /// What kind of term this is, to match on.
    pub fn node(&self) -> &Node {
        &self.graph[self.id]
    }

    /// Another term of the same graph.
    pub fn at(&self, id: Id) -> Self {
        Self { id, ..self.clone() }
    }

    /// Whether this is a record.
    pub fn is_record(&self) -> bool {
        matches!(self.node(), Node::Record { .. })
    }

    /// Whether this is an unbound variable.
    pub fn is_variable(&self) -> bool {
        matches!(self.node(), Node::Variable(_))
    }

    /// The name of an atom.
    pub fn as_atom(&self) -> Option<&str> {
        if let Node::Atom(name) = self.node() { Some(name) } else { None }
    }

    /// The text of an atom, a string or a lambda term.
    pub fn as_str(&self) -> Option<&str> {
        match self.node() {
            Node::Atom(text) | Node::String(text) | Node::Formula(text) => Some(text),
            _ => None,
        }
    }

    /// The value of an integer that fits.
    pub fn as_i64(&self) -> Option<i64> {
        if let Node::Integer(digits) = self.node() { digits.parse().ok() } else { None }
    }

    /// The value of a float, or the float nearest to an integer.
    pub fn as_f64(&self) -> Option<f64> {
        match self.node() {
            Node::Float(value) => Some(*value),
            Node::Integer(digits) => digits.parse().ok(),
            _ => None,
        }
    }

    /// The name and the arguments of a compound.
    pub fn as_compound(&self) -> Option<(&str, Vec<Self>)> {
        let Node::Compound { name, arguments, .. } = self.node() else { return None };
        Some((name, arguments.iter().map(|&id| self.at(id)).collect()))
    }

    /// The items of a tuple, a set, or a list that ends in `[]`.
    pub fn items(&self) -> Option<Vec<Self>> {
        let (mut all, mut id) = (Vec::new(), self.id);
        // A list of more pieces than the graph has nodes is cyclic.
        for _ in 0..self.graph.len() {
            let (items, tail) = match &self.graph[id] {
                Node::List { items, tail } => (&items[..], *tail),
                Node::Group { kind: GroupKind::Tuple | GroupKind::Set, items } if id == self.id => {
                    (&items[..], None)
                }
                Node::Atom(name) if name == "[]" => (&[][..], None),
                _ => break,
            };
            all.push(items);
            match tail {
                Some(tail) => id = tail,
                None => return Some(all.concat().into_iter().map(|id| self.at(id)).collect()),
            }
        }
        None
    }

    /// The sort of a record, unless that is the top sort.
    pub fn sort(&self) -> Option<&str> {
        if let Node::Record { sort, .. } = self.node() { sort.as_deref() } else { None }
    }

    /// The labels and values of a record; nothing for any other term.
    pub fn fields(&self) -> Vec<(Self, Self)> {
        let Node::Record { fields, .. } = self.node() else { return Vec::new() };
        fields.iter().map(|&(label, value)| (self.at(label), self.at(value))).collect()
    }

    /// The value of the field whose label is the atom or integer written `label`.
    pub fn get(&self, label: &str) -> Option<Self> {
        self.path([label])
    }

    /// The value that `labels` lead to, one record after another.
    pub fn path(&self, labels: impl IntoIterator<Item = impl AsRef<str>>) -> Option<Self> {
        let end = labels.into_iter().try_fold(self.id, |id, label| self.graph.field(id, label.as_ref()))?;
        Some(self.at(end))
    }

    /// The term with its records drawn as matrices, and tags on what they share.
    pub fn matrix(&self) -> String {
        self.printer().matrix(self.id)
    }

    /// The term as one line of JSON.
    pub fn json(&self) -> String {
        self.printer().json(self.id)
    }

    /// The matrix as LaTeX; [`latex_document`](crate::latex_document) makes a file of it.
    pub fn latex(&self) -> String {
        self.printer().latex(self.id)
    }

    /// The matrix as a picture.
    pub fn svg(&self) -> Svg {
        self.printer().svg(self.id)
    }

    fn printer(&self) -> Printer<'_> {
        Printer::new(&self.graph, [self.id])
    }
}

impl fmt::Display for Term {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.printer().line(self.id))
    }
}

impl fmt::Debug for Term {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "Term({self})")
    }
}
