//! Moves terms between the heap, where they are cells, and a [`Graph`](crate::Graph), which outlives it.
//!
//! `copier` is the walk over the heap that every back end uses, `export` applies it to the terms of a
//! program, and `import` goes the other way.

mod copier;
mod export;
mod import;

pub use copier::{Copier, Destination};
pub use export::export;
pub use import::{BadTerm, Import};
