//! Grammar readers and the chart parser.

#![forbid(unsafe_code)]

mod components;
mod forest;
mod form;
mod formalism;
mod limits;
mod logic;
mod nltk;

pub use forest::{Forest, Trees};
pub use formalism::Formalism;
pub use limits::{Exceeded, Limits};
