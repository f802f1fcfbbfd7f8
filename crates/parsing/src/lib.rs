//! What all the parsers of cil share.
//!
//! A *back end* reads one family of grammars and parses with them. It implements the traits of [`backend`].
//! Everything that does not depend on the kind of grammar is written once, here, above those traits.
//!
//! | module | job |
//! |---|---|
//! | `formalism`, `options`, `limits`, `sources`, `explanation`, `structures`, `word_lattice` | the data that front ends and back ends exchange |
//! | [`packed`] | a packed forest of context-free derivations, with counting and ranking, for the back ends that want one |
//! | [`backend`] | the traits that a back end implements |
//! | `words` | from a text to words: cutting it, choosing among cuts, and matching capitals |
//! | `forest` | the parses of a sentence: count them, pick one, list them |
//! | `explain` | why a sentence has no parse: unknown words, the largest pieces, clashes and repairs |
//! | `sentences` | the sentences of a grammar, shortest first or at random |
//! | [`meaning`], `realisations`, `by_meaning` | a meaning, and the sentences that have it |
//! | `completion` | the words that can come next |
//! | [`patterns`] | compare meanings, whatever the names of their variables and the order of their conjuncts |
//! | `spelling` | the names in a grammar that look misspelled, for a back end's check |
//! | `suite` | sentences with the number of parses that each should have |
//! | `grammar`, `parser` | a loaded grammar, and a parser for one thread |
//!
//! This crate knows no back end. Whoever makes a [`Loader`] says which one reads each [`Formalism`].

#![forbid(unsafe_code)]

pub mod backend;
mod by_meaning;
mod completion;
pub mod components;
mod explain;
mod explanation;
mod forest;
mod formalism;
mod grammar;
mod limits;
pub mod meaning;
mod options;
pub mod packed;
mod parser;
pub mod patterns;
mod realisations;
mod sentences;
mod sources;
mod spelling;
mod structures;
mod suite;
mod word_lattice;
mod words;

pub use backend::{Backend, Loader};
pub use by_meaning::ByMeaning;
pub use completion::Completion;
pub use explanation::{Explanation, Miss, Piece, Repair, UnknownWord, Witness};
pub use forest::{Forest, Parse, Parses, Trees};
pub use formalism::Formalism;
pub use grammar::Grammar;
pub use limits::{Budget, Exceeded, Limits, Poll};
pub use meaning::{Meaning, Realisation};
pub use options::{Generation, Options};
pub use parser::Parser;
pub use realisations::Realisations;
pub use sentences::Sentences;
pub use sources::Sources;
pub use spelling::misspellings;
pub use structures::{FeatureClash, SortDefinition, TokenKind, Tokens, Unification};
pub use suite::{Case, Expected, Suite};
pub use word_lattice::{WordEdge, WordLattice};
pub use words::WordLookup;
