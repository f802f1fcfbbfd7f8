//! Matrices, trees and lattices as text, SVG, LaTeX and JSON.
//!
//! The engine and the parser hand out a [`Graph`] of values, a [`Tree`] or a [`Lattice`]. These are
//! flat and owned, so that they can be of any depth and outlive what made them. Each is laid out
//! once, as a drawing in the units of a medium, and the drawing becomes text or SVG.

#![forbid(unsafe_code)]

mod chart;
mod drawing;
pub mod escape;
mod exchange;
mod graph;
mod latex;
mod lattice;
mod svg;
mod text;
mod tikz;
mod tree;
mod value;

pub use exchange::{BadTerm, Import, export};
pub use graph::{Graph, GroupKind, Id, Node, Notation, Operator};
pub use latex::latex_document;
pub use lattice::{Lattice, LatticeSort};
pub use svg::Svg;
pub use tree::{Detail, Place, Tree, TreeNode};
pub use value::Printer;
#[doc(hidden)]
pub use {
    chart::{Bar, Chart},
    value::{Item, Layout},
};
