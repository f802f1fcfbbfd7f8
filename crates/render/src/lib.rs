//! Matrices, trees and lattices as text, SVG, LaTeX and JSON.

#![forbid(unsafe_code)]

mod graph;
mod tree;

pub use graph::{Graph, GroupKind, Id, Node, Operator};
pub use tree::{Place, Tree, TreeNode};
