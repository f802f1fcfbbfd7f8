//! Builds terms from their parts.
//!
//! A term owns its graph, so `f(X, X)` is built by copying `X` into a new graph. For both copies to be one
//! variable, and the same variable as in any other term built from `X`, each copy remembers its origin: the
//! node where it was first made.

use std::collections::HashMap;
use std::hash::{Hash, Hasher};
use std::sync::{Arc, Weak};

use crate::{Graph, Id, Node, Notation, Term};

impl Term {
    /// An atom.
    pub fn atom(name: &str) -> Self {
        Self::of(Node::Atom(name.to_owned()))
    }

    /// A new variable. Its clones are the same variable.
    pub fn variable() -> Self {
        Self::of(Node::Variable(None))
    }

    /// A list that ends in `[]`.
    pub fn list(items: impl IntoIterator<Item = Term>) -> Self {
        Self::with_parts(items, |items, _| Node::List { items, tail: None })
    }

    /// `name(arguments)`.
    pub fn compound(name: &str, arguments: impl IntoIterator<Item = Term>) -> Self {
        Self::with_parts(arguments, |arguments, _| Node::Compound {
            name: name.into(),
            arguments,
            operator: None,
        })
    }

    /// A record of the top sort, with atoms as labels.
    pub fn record<'a>(fields: impl IntoIterator<Item = (&'a str, Term)>) -> Self {
        let (labels, values): (Vec<&str>, Vec<Term>) = fields.into_iter().unzip();
        Self::with_parts(values, |values, graph| {
            let fields = labels.into_iter().map(|label| graph.atom(label)).zip(values).collect();
            Node::Record { sort: None, fields }
        })
    }

    fn of(node: Node) -> Self {
        Self::with_parts([], |_, _| node)
    }

    /// The same terms as parts of one graph.
    pub(crate) fn together(terms: &[Term]) -> Vec<Term> {
        if terms.windows(2).all(|two| Arc::ptr_eq(&two[0].graph, &two[1].graph)) {
            return terms.to_vec();
        }
        Self::list(terms.iter().cloned()).items().unwrap_or_default()
    }

    /// Builds any shape around `parts`. They are copied into one graph, where what they shared is still
    /// shared; `node` is given their places, may add nodes to the graph, and returns the root.
    pub fn with_parts(
        parts: impl IntoIterator<Item = Term>,
        node: impl FnOnce(Vec<Id>, &mut Graph) -> Node,
    ) -> Self {
        let parts: Vec<Term> = parts.into_iter().collect();
        let notation = parts.iter().map(|part| part.graph.notation()).find(|&it| it != Notation::default());
        let mut graph = Graph::with_notation(notation.unwrap_or_default());
        let (mut ids, mut copied) = (vec![None; parts.len()], HashMap::<Origin, Id>::new());
        let mut positions: Vec<usize> = (0..parts.len()).collect();
        positions.sort_by_key(|&at| Arc::as_ptr(&parts[at].graph));
        for group in positions.chunk_by(|&a, &b| Arc::ptr_eq(&parts[a].graph, &parts[b].graph)) {
            let source = &parts[group[0]];
            let mut copies = HashMap::new();
            for &at in group {
                ids[at] = Some(graph.copy_with(&source.graph, parts[at].id, &mut copies, |id| {
                    source.origin(id).and_then(|origin| copied.get(&origin).copied())
                }));
            }
            copied.extend(copies.into_iter().filter_map(|(id, copy)| Some((source.origin(id)?, copy))));
        }
        let node = node(ids.into_iter().flatten().collect(), &mut graph);
        let id = graph.add(node);
        let origins = copied.into_iter().map(|(origin, copy)| (copy, origin)).collect();
        Self { graph: Arc::new(graph), id, origins: Some(Arc::new(origins)) }
    }

    /// What tells a variable or a record from all others. Its copies in the terms built from it have the same.
    pub fn identity(&self) -> Option<impl Eq + Hash + use<>> {
        self.origin(self.id)
    }

    /// Where the node `id` was first made, if it is a variable or a record, which have an identity.
    fn origin(&self, id: Id) -> Option<Origin> {
        matches!(self.graph[id], Node::Variable(_) | Node::Record { .. }).then(|| {
            let copied = self.origins.as_ref().and_then(|origins| origins.get(&id));
            copied.cloned().unwrap_or_else(|| Origin(Arc::downgrade(&self.graph), id))
        })
    }
}

/// A node of some graph. It keeps the graph's address from being used again, but not its nodes.
#[derive(Clone)]
pub(super) struct Origin(Weak<Graph>, Id);

impl PartialEq for Origin {
    fn eq(&self, other: &Self) -> bool {
        self.0.ptr_eq(&other.0) && self.1 == other.1
    }
}

impl Eq for Origin {}

impl Hash for Origin {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.0.as_ptr(), self.1).hash(state);
    }
}

impl From<i64> for Term {
    fn from(value: i64) -> Self {
        Self::of(Node::Integer(value.to_string()))
    }
}

impl From<f64> for Term {
    fn from(value: f64) -> Self {
        Self::of(Node::Float(value))
    }
}

impl From<&str> for Term {
    /// The atom of that name.
    fn from(name: &str) -> Self {
        Self::atom(name)
    }
}
