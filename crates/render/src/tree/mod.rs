//! A parse tree as a flat list of nodes.

use std::ops::Range;

use crate::{Graph, Id};

/// A tree whose root is `nodes[0]`, and in which every node comes before its children.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Tree {
    pub nodes: Vec<TreeNode>,
    /// The features of all nodes, so that two nodes can share a value.
    pub graph: Graph,
    /// The probability of the tree, under a grammar that has them.
    pub probability: Option<f64>,
}

/// A constituent or a word.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct TreeNode {
    /// The category, or the word itself.
    pub label: String,
    pub is_word: bool,
    pub features: Option<Id>,
    /// Positions in [`Tree::nodes`], from left to right.
    pub children: Vec<usize>,
    /// The positions of the words that the node covers.
    pub span: Range<usize>,
    /// Where the rule or entry that built the node is written.
    pub rule: Option<Place>,
}

/// A line of a file, counted from one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Place {
    pub file: std::sync::Arc<str>,
    pub line: usize,
}
