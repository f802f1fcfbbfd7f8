//! Grammar readers and the chart parser.
//!
//! ```
//! use cil_chart::{Grammar, Options};
//! use cil_syntax::Source;
//!
//! let rules = "S -> N[NUM=?n] V[NUM=?n]
//!              N[NUM=pl] -> 'dogs'
//!              V[NUM=pl] -> 'bark'
//!              V[NUM=sg] -> 'barks'";
//! let grammar = Grammar::from_sources(Source::new("dogs.fcfg", rules), vec![], &Options::default()).unwrap();
//! let mut parser = grammar.parser();
//! assert_eq!(parser.parse(&["dogs", "bark"])?.count().to_string(), "1");
//! assert_eq!(parser.why(&["dogs", "barks"])?.misses[0].path, ["NUM"]);
//! # Ok::<(), cil_chart::Exceeded>(())
//! ```
//!
//! | module | job |
//! |---|---|
//! | `nltk`, `patr`, `logic` | read a notation into the one rule form, `form` |
//! | `compile`, `lexicon` | make rules into a tree of prefixes with quick checks, and index entries |
//! | `features` | build, unify, number and show the features of constituents |
//! | `chart` | find all constituents, and record how each was built |
//! | `forest`, `replay` | count and pick trees, and resolve the features of one |
//! | `why`, `generate`, `check` | explain a failure, list sentences, find faults in a grammar |
//! | `clauses` | do all of that for the grammar rules of a program, which the engine runs |

#![forbid(unsafe_code)]

mod chart;
mod check;
mod clauses;
mod compile;
mod components;
mod features;
mod forest;
mod form;
mod formalism;
mod generate;
mod grammar;
mod highlight;
mod lexicon;
mod limits;
mod logic;
mod nltk;
mod parser;
mod pasted;
mod patr;
mod replay;
mod sentences;
mod typed;
mod why;

pub use clauses::define_predicates;
pub use forest::{Forest, Trees};
pub use formalism::Formalism;
pub use generate::Generation;
pub use grammar::{Grammar, Options};
pub use highlight::TokenKind;
pub use limits::{Exceeded, Limits, Poll};
pub use parser::Parser;
pub use sentences::Sentences;
pub use typed::{FeatureClash, Unification};
pub use why::{Explanation, Miss, Piece, Repair, UnknownWord, Witness};
