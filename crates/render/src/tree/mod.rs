//! A parse tree as it is handed to users, with the feature structure of each constituent.
//!
//! The nodes lie in one list and refer to their children by position, so a tree of any depth can be walked
//! and dropped without recursion. `draw` makes pictures of it, and `linear` writes its other forms.

mod draw;
mod linear;

use std::ops::Range;

use crate::{Graph, Id, Layout, Node, Printer};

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

/// What a picture of a tree shows at each node.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Detail {
    Categories,
    /// The category and its matrix.
    Features,
}

/// A move of a walk that goes depth first, from left to right.
#[derive(Clone, Copy)]
enum Move {
    Enter { node: usize, depth: usize, is_last: bool },
    Leave { node: usize, is_last: bool },
}

impl Tree {
    fn walk(&self) -> impl Iterator<Item = Move> {
        let root = Move::Enter { node: 0, depth: 0, is_last: true };
        let mut pending = if self.nodes.is_empty() { vec![] } else { vec![root] };
        std::iter::from_fn(move || {
            let next = pending.pop()?;
            if let Move::Enter { node, depth, is_last } = next {
                pending.push(Move::Leave { node, is_last });
                let enter = |(n, &node)| Move::Enter { node, depth: depth + 1, is_last: n == 0 };
                pending.extend(self.nodes[node].children.iter().rev().enumerate().map(enter));
            }
            Some(next)
        })
    }

    /// The features of each node, spelled out in full, with the tags of the whole tree.
    #[doc(hidden)]
    pub fn layouts(&self) -> impl Iterator<Item = Option<Layout>> {
        let mut printer = self.printer(Detail::Features);
        (0..self.nodes.len()).map(move |node| {
            let features = self.shown(node, Detail::Features)?;
            Some(printer.spell_out_again().for_category(&self.nodes[node].label).layout(features))
        })
    }

    /// The features of `node`, unless there are none to show.
    fn shown(&self, node: usize, detail: Detail) -> Option<Id> {
        let is_empty = |id| match &self.graph[id] {
            Node::Record { sort, fields } => {
                fields.is_empty() && sort.iter().all(|sort| *sort == self.nodes[node].label)
            }
            _ => false,
        };
        self.nodes[node].features.filter(|&id| detail != Detail::Categories && !is_empty(id))
    }

    /// One printer for all nodes, so that their tags agree.
    fn printer(&self, detail: Detail) -> Printer<'_> {
        Printer::new(&self.graph, (0..self.nodes.len()).filter_map(|node| self.shown(node, detail)))
    }
}
