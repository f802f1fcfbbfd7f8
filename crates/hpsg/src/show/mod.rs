//! Turns what the parser found into what people and other programs read: derivations, labelled trees and structures.

mod derivation;
mod labels;
mod structure;

pub use self::derivation::{Derivation, TypeNames};
pub use self::labels::{label, labelled_tree};
pub use self::structure::Exporter;
