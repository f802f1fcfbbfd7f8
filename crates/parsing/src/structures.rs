//! What an editor shows of a grammar's notation: its tokens, its sorts, and two structures unified by hand.

use std::ops::Range;

use cil_render::{Graph, Id, Place};

/// What a token is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenKind {
    Comment,
    Keyword,
    Category,
    Word,
    Label,
    Value,
    Variable,
    Formula,
    Number,
    Operator,
}

/// Ranges of bytes, in order.
pub type Tokens = Vec<(Range<usize>, TokenKind)>;

/// Two structures, and what comes of unifying them.
#[derive(Clone, Debug)]
pub struct Unification {
    pub graph: Graph,
    /// The first structure, as it was before.
    pub left: Id,
    /// The second structure, as it was before.
    pub right: Id,
    pub result: Option<Id>,
    pub clashes: Vec<FeatureClash>,
}

/// Two values that do not unify, each on one line.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FeatureClash {
    /// Where they are. If they are the categories of records, this leads to the records.
    pub path: Vec<String>,
    pub left: String,
    pub right: String,
}

/// A sort of a typed grammar.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SortDefinition {
    /// Its name, as the grammar keeps it.
    pub name: String,
    /// Its definition and the addenda to it, each as it is written and with its place. An added sort has none.
    pub written: Vec<(Place, String)>,
    /// Holds `constraint`.
    pub graph: Graph,
    /// All that holds of the sort, with what it inherits.
    pub constraint: Id,
}

impl SortDefinition {
    #[doc(hidden)]
    pub fn new(name: &str, written: Vec<(Place, String)>, graph: Graph, constraint: Id) -> Self {
        Self { name: name.to_owned(), written, graph, constraint }
    }
}
