//! Moves terms between a store, where they are cells, and a graph, which outlives it.

mod export;
mod import;

pub use export::export;
pub use import::{BadTerm, Import};
