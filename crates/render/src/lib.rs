//! Shows feature structures, parse trees and sort lattices as text, SVG, LaTeX and JSON.
//!
//! The engine and the parsers hand their results out as a [`Graph`] of values, a [`Tree`] or a [`Lattice`].
//! These own their data and are flat, so they can be of any depth and can outlive the heap that they came
//! from.
//!
//! | module | job |
//! |---|---|
//! | `graph` | the values themselves |
//! | `exchange` | copies terms from the heap into a graph, and back |
//! | `value` | the [`Printer`], which writes a value on a line or as an attribute-value matrix |
//! | `tree`, `lattice`, `chart`, `dependencies` | lay out the other kinds of picture |
//! | `drawing` | what a layout makes: marks at positions, which become text, SVG or TikZ |
//! | `latex` | the document around LaTeX figures, with the fonts that their words need |
//! | [`escape`] | keeps users' text from being taken for markup |

#![forbid(unsafe_code)]

mod chart;
mod dependencies;
mod drawing;
pub mod escape;
mod exchange;
mod graph;
mod latex;
mod lattice;
mod tree;
mod value;

pub use dependencies::{Dependencies, Dependency};
pub use drawing::Svg;
pub use exchange::{BadTerm, Copier, Destination, Import, export};
pub use graph::{Graph, GroupKind, Id, Node, Notation, Operator};
pub use latex::latex_document;
pub use lattice::{Lattice, LatticeSort};
pub use tree::{Detail, Place, Tree, TreeNode};
pub use value::Printer;
#[doc(hidden)]
pub use {
    chart::{Bar, Chart},
    value::{Item, Layout},
};
