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
//! Each module imports only those that stand above it here.
//!
//! | module | job |
//! |---|---|
//! | `names`, `logic`, `form` | interned text, formulas, and the one form that rules have once they are read |
//! | `nltk`, `patr` | read a notation into that form |
//! | `features` | build, compute and export the features of constituents |
//! | `lexicon`, `compile` | index the entries, and make the rules into a tree of prefixes with quick checks |
//! | `chart` | find all constituents, and record how each was built |
//! | `replay` | resolve the features of one tree |
//! | `why`, `generate`, `check` | find the clashes of a near parse, the sentences of a length, and faults in a grammar |
//! | `complete` | find the words that can come next |
//! | `structures` | read, write and unify feature structures outside a grammar |
//! | `realise` | find the sentences that have a meaning |
//! | `backend`, `parser` | offer all this through the traits of `cil_parsing` |

#![forbid(unsafe_code)]

mod backend;
mod chart;
mod check;
mod compile;
mod complete;
mod features;
mod form;
mod generate;
mod highlight;
mod lexicon;
mod logic;
mod names;
mod nltk;
mod parser;
mod pasted;
mod patr;
mod realise;
mod replay;
mod structures;
mod why;

pub use backend::ChartBackend;
use cil_parsing::Formalism;
pub use structures::{unify, write_features};

/// How deep a value or a formula may nest as it is written. Readers refuse more, so walks over values may recurse.
const MAX_NESTING: usize = 200;
