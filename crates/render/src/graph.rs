//! Terms and feature structures as they are handed to users: a graph of nodes that owns its text.
//!
//! Nodes refer to each other by [`Id`]. A value that two features share is one node with two edges to it, and
//! a cyclic value has an edge that leads back. Nothing here points into a heap.

use std::collections::{BTreeSet, HashMap};
use std::ops::{Index, IndexMut};

/// The place of a [`Node`] in its [`Graph`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Id(u32);

impl Id {
    /// The position of the node, counted from zero in the order of [`Graph::add`].
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// One value. Its parts are other nodes of the same graph.
#[derive(Clone, Debug, PartialEq)]
pub enum Node {
    /// An unbound variable. Its name is shown as given; one without a name gets a tag if shared.
    Variable(Option<String>),
    /// A symbol, without quotes.
    Atom(String),
    /// An integer of any size, in decimal.
    Integer(String),
    Float(f64),
    /// A string, without quotes.
    String(String),
    /// The value of a binary feature, `+AUX` or `-AUX`.
    Boolean(bool),
    /// Text in a notation of its own, such as a lambda term.
    Formula(String),
    /// Pairs of a label and a value, shown in this order. A label is most often an atom.
    Record {
        sort: Option<String>,
        fields: Vec<(Id, Id)>,
    },
    /// `name(arguments)`, or the same written with an operator.
    Compound {
        name: String,
        arguments: Vec<Id>,
        operator: Option<Operator>,
    },
    /// `[items | tail]`. A tail that is itself a list is shown as more items.
    List {
        items: Vec<Id>,
        tail: Option<Id>,
    },
    /// Values between brackets that are not a list.
    Group {
        kind: GroupKind,
        items: Vec<Id>,
    },
}

/// What the items of a [`Node::Group`] are to each other.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum GroupKind {
    /// `(a, b)`
    Tuple,
    /// `{a, b}`
    Set,
    /// `{a | b}`
    Alternatives,
}

/// How a compound is written as an operation, in Prolog's priorities.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Operator {
    pub priority: u16,
    /// The highest priority of the operand on the left; none for a prefix operator.
    pub left: Option<u16>,
    /// The highest priority of the operand on the right; none for a postfix operator.
    pub right: Option<u16>,
}

impl Node {
    /// The values directly below this one, in the order shown. Labels are not among them.
    pub fn parts(&self) -> impl DoubleEndedIterator<Item = Id> + '_ {
        let (fields, items, tail): (&[(Id, Id)], &[Id], Option<Id>) = match self {
            Node::Record { fields, .. } => (fields, &[], None),
            Node::Compound { arguments: items, .. } | Node::Group { items, .. } => (&[], items, None),
            Node::List { items, tail } => (&[], items, *tail),
            _ => (&[], &[], None),
        };
        fields.iter().map(|field| field.1).chain(items.iter().copied()).chain(tail)
    }
}

/// How values are written on a line.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Notation {
    /// `_A#{name/'Kim', self/_A}`, which CIL reads back.
    #[default]
    Cil,
    /// As CIL, but `{a/1}` is also the curly term, which ISO Prolog reads back.
    Prolog,
    /// `(1)[NAME=Kim, +PROPER, SELF->(1)]`, as in NLTK's grammars. Nothing is quoted.
    Features,
    /// `_A:person(name => kim, self => _A)`, which Inheritance Grammar reads back.
    Psi,
    /// `#1 & person & [ NAME "Kim", SELF #1 ]`, as in typed grammars.
    Tdl,
}

/// Any number of values that may share parts. To make a cycle, or to fill a graph from a work
/// list, [`reserve`](Graph::reserve) a node and assign to `graph[id]` later.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Graph {
    nodes: Vec<Node>,
    notation: Notation,
    /// The nodes that stand for a variable and show the values that it may take, as `{acc | nom}` does.
    pub(crate) domains: BTreeSet<Id>,
}

impl Graph {
    pub fn new() -> Self {
        Self::default()
    }

    /// An empty graph whose values are shown in `notation`.
    pub fn with_notation(notation: Notation) -> Self {
        Self { notation, ..Self::default() }
    }

    pub fn set_notation(&mut self, notation: Notation) {
        self.notation = notation;
    }

    pub fn notation(&self) -> Notation {
        self.notation
    }

    pub fn add(&mut self, node: Node) -> Id {
        let id = u32::try_from(self.nodes.len()).expect("memory runs out before 2^32 nodes");
        self.nodes.push(node);
        Id(id)
    }

    /// Adds a variable without a name.
    pub fn reserve(&mut self) -> Id {
        self.add(Node::Variable(None))
    }

    pub fn atom(&mut self, name: impl Into<String>) -> Id {
        self.add(Node::Atom(name.into()))
    }

    /// Copies the value `root` of `other` into this graph. `copies` holds the nodes of `other` that
    /// are here already, and gains the rest.
    pub fn copy(&mut self, other: &Graph, root: Id, copies: &mut HashMap<Id, Id>) -> Id {
        self.copy_with(other, root, copies, |_| None)
    }

    /// As [`copy`](Self::copy), but asks `known` whether a node is here already under another name.
    #[doc(hidden)]
    pub fn copy_with(
        &mut self,
        other: &Graph,
        root: Id,
        copies: &mut HashMap<Id, Id>,
        known: impl Fn(Id) -> Option<Id>,
    ) -> Id {
        let mut pending = Vec::new();
        let mut place = |graph: &mut Graph, id: &mut Id, pending: &mut Vec<(Id, Id)>| {
            *id = *copies.entry(*id).or_insert_with(|| {
                known(*id).unwrap_or_else(|| {
                    let copy = graph.reserve();
                    pending.push((*id, copy));
                    copy
                })
            });
        };
        let mut root = root;
        place(self, &mut root, &mut pending);
        while let Some((original, copy)) = pending.pop() {
            let mut node = other[original].clone();
            let ids: Vec<&mut Id> = match &mut node {
                Node::Record { fields, .. } => {
                    fields.iter_mut().flat_map(|(label, value)| [label, value]).collect()
                }
                Node::Compound { arguments: items, .. } | Node::Group { items, .. } => {
                    items.iter_mut().collect()
                }
                Node::List { items, tail } => items.iter_mut().chain(tail).collect(),
                _ => Vec::new(),
            };
            ids.into_iter().for_each(|id| place(self, id, &mut pending));
            self[copy] = node;
            self.domains.extend(other.domains.contains(&original).then_some(copy));
        }
        root
    }

    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    pub fn is_empty(&self) -> bool {
        self.nodes.is_empty()
    }

    /// The value of the field of `record` whose label is the atom or integer written `label`.
    pub fn field(&self, record: Id, label: &str) -> Option<Id> {
        let Node::Record { fields, .. } = &self[record] else { return None };
        let named = |id: Id| matches!(&self[id], Node::Atom(name) | Node::Integer(name) if name == label);
        fields.iter().find(|field| named(field.0)).map(|field| field.1)
    }
}

impl Index<Id> for Graph {
    type Output = Node;

    fn index(&self, id: Id) -> &Node {
        &self.nodes[id.index()]
    }
}

impl IndexMut<Id> for Graph {
    fn index_mut(&mut self, id: Id) -> &mut Node {
        &mut self.nodes[id.index()]
    }
}
