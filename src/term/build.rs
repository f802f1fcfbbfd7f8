//! Builds terms from their parts.

use std::collections::HashMap;
use std::sync::Arc;

use crate::{Graph, Id, Node, Term};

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

    /// Copies `parts` into one graph, where what they shared is still shared, and adds a node.
    fn with_parts(
        parts: impl IntoIterator<Item = Term>,
        node: impl FnOnce(Vec<Id>, &mut Graph) -> Node,
    ) -> Self {
        // The parts are all kept until the end, so that no two graphs have one address.
        let parts: Vec<Term> = parts.into_iter().collect();
        let (mut graph, mut copies) = (Graph::new(), HashMap::<_, HashMap<Id, Id>>::new());
        let copy = |part: &Term| {
            graph.copy(part.graph(), part.id(), copies.entry(Arc::as_ptr(part.graph())).or_default())
        };
        let node = node(parts.iter().map(copy).collect(), &mut graph);
        let id = graph.add(node);
        Self::new(graph, id)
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
