//! From a sentence as people write it to the words of a grammar.
//!
//! | module | job |
//! |---|---|
//! | `lookup` | matches a word with the grammar's own, whatever its accents' encoding and perhaps its capitals |
//! | `cut` | cuts a text into words by the lexicon alone |
//! | `lattice` | holds all the ways to cut a text that has no spaces |
//! | `choose` | finds one of those ways that has a parse |

mod choose;
mod cut;
mod lattice;
mod lookup;

pub(crate) use choose::tokenize;
pub(crate) use cut::likeliest_words;
pub use lattice::{WordEdge, WordLattice};
pub use lookup::WordLookup;
