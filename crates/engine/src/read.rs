//! Building a term on the heap from the tree that the reader has made of its text.
//!
//! The term is data: records and tags are built, and nothing is run. Notations that stand for goals, such as
//! `X!number`, stay compounds, and the loader expands them later.

use cil_syntax::{Node, NodeId, Span, Syntax, Tree, clause_end};
use cil_terms::{Atom, Cell, Sort, Store};

/// What quoted text stands for: the flag `double_quotes`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Quotes {
    #[default]
    Codes,
    Chars,
    Atom,
}

impl Quotes {
    pub fn term(self, store: &mut Store, text: &str) -> Cell {
        match self {
            Self::Codes => store.list(text.chars().map(|c| Cell::int(c as i64))),
            Self::Chars => {
                let chars: Vec<Cell> = text.chars().map(|c| char_atom(store, c)).collect();
                store.list(chars)
            }
            Self::Atom => store.transient_atom(text).into(),
        }
    }
}

pub fn char_atom(store: &mut Store, c: char) -> Cell {
    store.transient_atom(c.encode_utf8(&mut [0; 4])).into()
}

/// A term, and its variables in the order of [`Tree::variables`].
pub struct Built {
    pub term: Cell,
    pub variables: Vec<Cell>,
}

/// Why a tree stands for no term.
#[derive(Debug)]
pub struct Unbuildable {
    pub message: &'static str,
    pub span: Span,
}

/// What becomes of tags, and of records that cannot be built yet.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    /// `X#T` is a compound.
    Data,
    /// `X#T` stands for `T`, and binds `X` to it.
    TaggedData,
    /// `X#T` is a compound, and a record whose labels are not distinct and ground is
    /// `'$fields'(Sort, [Label-Value, ...])`.
    Source,
}

/// Builds the term of a tree.
pub fn build(store: &mut Store, tree: &Tree, quotes: Quotes, mode: Mode) -> Result<Built, Unbuildable> {
    let variables: Vec<Cell> = tree.variables().map(|_| store.var()).collect();
    let mut built: Vec<Cell> = Vec::new();
    for id in tree.ids() {
        let first = built.len() - tree.children(id).len();
        let parts = &built[first..];
        let fault = |message| Unbuildable { message, span: tree.span(id) };
        let term = match tree.node(id) {
            Node::Variable(index) => variables[index],
            Node::Atom(name) => store.transient_atom(name).into(),
            Node::Integer(value) => store.integer(value),
            Node::Big(value) => store.big(value),
            Node::Float(value) => store.float(value),
            Node::DoubleQuoted(text) => quotes.term(store, text),
            Node::BackQuoted(text) => Quotes::Codes.term(store, text),
            Node::Compound("#", &[tag, _]) if mode == Mode::TaggedData && is_tag(tree, id, tag) => store
                .unify(parts[0], parts[1])
                .then_some(parts[1])
                .ok_or(fault("this tag names terms that clash"))?,
            Node::Compound(..) if parts.len() > cil_terms::Functor::MAX_ARITY => {
                return Err(fault("too many arguments"));
            }
            Node::Compound(name, _) => {
                let name = store.transient_atom(name);
                store.compound(name, parts)
            }
            Node::List(items, _) => {
                let tail = parts.get(items.len()).copied().unwrap_or(Cell::NIL);
                store.list_with_tail(parts[..items.len()].iter().copied(), tail)
            }
            Node::Record(sort, _) => record(store, sort, parts, mode).map_err(fault)?,
        };
        built.truncate(first);
        built.push(term);
    }
    Ok(Built { term: built[0], variables })
}

/// `X#T` is a tag, and `#(X, T)` a plain compound.
fn is_tag(tree: &Tree, whole: NodeId, left: NodeId) -> bool {
    matches!(tree.node(left), Node::Variable(_)) && tree.span(whole).start == tree.span(left).start
}

fn record(store: &mut Store, sort: Option<&str>, parts: &[Cell], mode: Mode) -> Result<Cell, &'static str> {
    let mut fields: Vec<_> =
        parts.chunks(2).map_while(|field| Some((store.label(field[0]).ok()?, field[1]))).collect();
    fields.sort_by_key(|&(label, _)| label);
    let all_ground = 2 * fields.len() == parts.len();
    if mode == Mode::Source && !(all_ground && fields.windows(2).all(|two| two[0].0 != two[1].0)) {
        let pairs: Vec<Cell> = parts.chunks(2).map(|field| store.compound(Atom::MINUS, field)).collect();
        let arguments = [store.atom(sort.unwrap_or("@")).into(), store.list(pairs)];
        return Ok(store.named("$fields", &arguments));
    }
    if !all_ground {
        return Err("a label must be ground and hold no record");
    }
    let sort = sort.map_or(Sort::TOP, |name| store.sorts.named(name));
    store.record(sort, &mut fields).ok_or("a repeated label has values that clash")
}

/// About how many bytes the term of a tree takes, with what building it needs.
pub(crate) fn bytes_to_build(tree: &Tree) -> usize {
    let bytes = |id| match tree.node(id) {
        Node::DoubleQuoted(text) | Node::BackQuoted(text) => 24 * text.len(),
        _ => 24,
    };
    tree.ids().map(bytes).sum()
}

/// Whether the tree of the first clause of a text fits in some bytes. It is told without making the tree.
pub(crate) fn tree_fits(text: &str, syntax: &Syntax, room: usize) -> bool {
    /// For a node with the reader's stacks, in vectors that may just have doubled.
    const NODE_BYTES: usize = 96;
    if text.len().saturating_mul(NODE_BYTES) <= room {
        return true;
    }
    // A node needs a sign or a space to end it.
    let clause = &text[..clause_end(text, syntax).unwrap_or(text.len())];
    clause.len() + NODE_BYTES * clause.chars().filter(|c| !c.is_alphanumeric()).count() <= room
}
