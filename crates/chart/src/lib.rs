//! The back end for grammars with untyped features: NLTK's `.cfg`, `.pcfg` and `.fcfg`, and PATR-II.
//!
//! ```
//! use cil_parsing::{Loader, Options};
//! use cil_syntax::Source;
//!
//! let rules = "S -> N[NUM=?n] V[NUM=?n]
//!              N[NUM=pl] -> 'dogs'
//!              V[NUM=pl] -> 'bark'
//!              V[NUM=sg] -> 'barks'";
//! let loader = Loader::new(|_| &cil_chart::ChartBackend);
//! let grammar = loader.load_sources(Source::new("dogs.fcfg", rules), vec![], &Options::default()).unwrap();
//! let mut parser = grammar.parser();
//! assert_eq!(parser.parse(&["dogs", "bark"])?.count().to_string(), "1");
//! assert_eq!(parser.why(&["dogs", "barks"])?.misses[0].path, ["NUM"]);
//! # Ok::<(), cil_parsing::Exceeded>(())
//! ```
//!
//! | module | job |
//! |---|---|
//! | `nltk`, `patr`, `logic` | read a notation into the one rule form, `form` |
//! | `compile`, `lexicon` | make rules into a tree of prefixes with quick checks, and index entries |
//! | `features` | build, unify, number and show the features of constituents |
//! | `chart` | find all constituents, and record how each was built |
//! | `replay` | resolve the features of one tree |
//! | `why`, `generate`, `check` | find the clashes of a near parse, the sentences of a length, and faults in a grammar |
//! | `backend`, `parser` | offer all this through the traits of `cil_parsing` |

#![forbid(unsafe_code)]

mod backend;
mod chart;
mod check;
mod compile;
mod features;
mod form;
mod generate;
mod highlight;
mod lexicon;
mod logic;
mod nltk;
mod parser;
mod pasted;
mod patr;
mod replay;
mod structures;
mod why;

pub use backend::ChartBackend;
use cil_parsing::Formalism;
pub use structures::{unify, write_features};
