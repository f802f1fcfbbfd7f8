//! The syntax tree of one clause, with the place in the source of each node.
//!
//! The nodes lie in one vector, and children come before their parent: `f(a, X)` is stored as `a`, `X`, `f`.
//! So a plain loop can build a term from the bottom up, and no depth of nesting overflows the stack. One tree
//! is reused for clause after clause.

use dashu_int::IBig;
use rustc_hash::FxHashMap;

use crate::{Literal, Span};

/// Up to this many variables are found by a scan, and the rest by hashing.
const FEW_VARIABLES: usize = 24;

/// A node's place in its [`Tree`]. Children come before their parent.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct NodeId(u32);

impl NodeId {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// What a node is.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Node<'t> {
    /// An index into [`Tree::variables`].
    Variable(usize),
    Atom(&'t str),
    Integer(i64),
    /// An integer that does not fit 64 bits.
    Big(&'t IBig),
    Float(f64),
    DoubleQuoted(&'t str),
    BackQuoted(&'t str),
    /// A name and its arguments, however they were written; `{G}` has the name `{}`.
    Compound(&'t str, &'t [NodeId]),
    /// One or more items, and the tail if a `|` gives one.
    List(&'t [NodeId], Option<NodeId>),
    /// The sort if one is written, and the labels and values by turns.
    Record(Option<&'t str>, &'t [NodeId]),
}

/// A variable of a clause. Each `_` is one of its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Variable<'t> {
    pub name: &'t str,
    pub occurrences: usize,
    /// The first occurrence.
    pub span: Span,
}

/// A [`Node`] without its children, and with names as spans of the tree's own text.
#[derive(Clone, Copy, Debug)]
pub(crate) enum StoredNode {
    Variable(usize),
    Atom(Span),
    Integer(i64),
    Big(usize),
    Float(f64),
    DoubleQuoted(Span),
    BackQuoted(Span),
    Compound(Span),
    List { has_tail: bool },
    Record(Option<Span>),
}

#[derive(Clone, Debug)]
struct Entry {
    kind: StoredNode,
    children: Span,
    span: Span,
    parenthesised: bool,
    quoted: bool,
}

#[derive(Clone, Debug)]
struct VariableEntry {
    name: Span,
    occurrences: usize,
    span: Span,
}

/// The term that a [`Reader`](crate::Reader) read last.
#[derive(Clone, Debug, Default)]
pub struct Tree {
    entries: Vec<Entry>,
    children: Vec<NodeId>,
    pub(crate) names: String,
    bigs: Vec<IBig>,
    variables: Vec<VariableEntry>,
    later_variables: FxHashMap<Box<str>, usize>,
}

impl Tree {
    pub fn new() -> Self {
        Self::default()
    }

    /// The whole term. The tree must not be empty.
    pub fn root(&self) -> NodeId {
        NodeId(self.entries.len() as u32 - 1)
    }

    pub fn len(&self) -> usize {
        self.entries.len()
    }

    pub fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }

    /// Every node, children before their parent and from left to right.
    pub fn ids(&self) -> impl DoubleEndedIterator<Item = NodeId> + use<> {
        (0..self.entries.len() as u32).map(NodeId)
    }

    #[inline]
    pub fn node(&self, id: NodeId) -> Node<'_> {
        let children = self.children(id);
        match self.entries[id.index()].kind {
            StoredNode::Variable(index) => Node::Variable(index),
            StoredNode::Atom(name) => Node::Atom(self.name(name)),
            StoredNode::Integer(value) => Node::Integer(value),
            StoredNode::Big(index) => Node::Big(&self.bigs[index]),
            StoredNode::Float(value) => Node::Float(value),
            StoredNode::DoubleQuoted(text) => Node::DoubleQuoted(self.name(text)),
            StoredNode::BackQuoted(text) => Node::BackQuoted(self.name(text)),
            StoredNode::Compound(name) => Node::Compound(self.name(name), children),
            StoredNode::List { has_tail } => match children.split_last() {
                Some((&tail, items)) if has_tail => Node::List(items, Some(tail)),
                _ => Node::List(children, None),
            },
            StoredNode::Record(sort) => Node::Record(sort.map(|sort| self.name(sort)), children),
        }
    }

    pub fn children(&self, id: NodeId) -> &[NodeId] {
        &self.children[self.entries[id.index()].children.range()]
    }

    /// Where a node was written, without any parentheses round it.
    pub fn span(&self, id: NodeId) -> Span {
        self.entries[id.index()].span
    }

    pub fn is_parenthesised(&self, id: NodeId) -> bool {
        self.entries[id.index()].parenthesised
    }

    /// Whether an atom was written in quotes.
    pub fn is_quoted(&self, id: NodeId) -> bool {
        self.entries[id.index()].quoted
    }

    /// The variables in the order of their first occurrences.
    pub fn variables(&self) -> impl ExactSizeIterator<Item = Variable<'_>> {
        self.variables.iter().map(|entry| Variable {
            name: self.name(entry.name),
            occurrences: entry.occurrences,
            span: entry.span,
        })
    }

    /// The variables that occur once, though their names do not begin with `_`.
    pub fn singletons(&self) -> impl Iterator<Item = Variable<'_>> {
        self.variables().filter(|variable| variable.occurrences == 1 && !variable.name.starts_with('_'))
    }

    pub(crate) fn name(&self, name: Span) -> &str {
        &self.names[name.range()]
    }

    pub(crate) fn clear(&mut self) {
        self.entries.clear();
        self.children.clear();
        self.names.clear();
        self.bigs.clear();
        self.variables.clear();
        if !self.later_variables.is_empty() {
            self.later_variables = FxHashMap::default();
        }
    }

    pub(crate) fn add_name(&mut self, name: &str) -> Span {
        self.names.push_str(name);
        Span::new(self.names.len() - name.len(), self.names.len())
    }

    pub(crate) fn add(&mut self, kind: StoredNode, children: &[NodeId], span: Span) -> NodeId {
        let range = Span::new(self.children.len(), self.children.len() + children.len());
        self.children.extend_from_slice(children);
        self.entries.push(Entry { kind, children: range, span, parenthesised: false, quoted: false });
        self.root()
    }

    pub(crate) fn number(&mut self, number: Literal) -> StoredNode {
        match number {
            Literal::Integer(value) => StoredNode::Integer(value),
            Literal::Float(value) => StoredNode::Float(value),
            Literal::Big(value) => {
                self.bigs.push(value);
                StoredNode::Big(self.bigs.len() - 1)
            }
        }
    }

    /// Counts an occurrence of a variable.
    pub(crate) fn variable(&mut self, name: &str, span: Span) -> StoredNode {
        let known = || {
            let first =
                self.variables.iter().take(FEW_VARIABLES).position(|entry| self.name(entry.name) == name);
            first.or_else(|| self.later_variables.get(name).copied())
        };
        let index = (name != "_").then(known).flatten().unwrap_or_else(|| {
            if self.variables.len() >= FEW_VARIABLES && name != "_" {
                self.later_variables.insert(name.into(), self.variables.len());
            }
            let name = self.add_name(name);
            self.variables.push(VariableEntry { name, occurrences: 0, span });
            self.variables.len() - 1
        });
        self.variables[index].occurrences += 1;
        StoredNode::Variable(index)
    }

    pub(crate) fn mark_parenthesised(&mut self, id: NodeId) {
        self.entries[id.index()].parenthesised = true;
    }

    pub(crate) fn mark_quoted(&mut self, id: NodeId) {
        self.entries[id.index()].quoted = true;
    }

    /// Moves every span, for a tree that was read from a copy of part of the source.
    pub(crate) fn move_spans(&mut self, moved: impl Fn(Span) -> Span) {
        self.entries.iter_mut().for_each(|entry| entry.span = moved(entry.span));
        self.variables.iter_mut().for_each(|entry| entry.span = moved(entry.span));
    }
}
