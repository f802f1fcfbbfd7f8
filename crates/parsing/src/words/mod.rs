//! From a sentence as people write it to the words of a grammar.
//!
//! | module | job |
//! |---|---|
//! | `lookup` | matches a word with the grammar's own, whatever its accents' encoding and perhaps its capitals |
//! | `cut` | cuts a text into words by the lexicon alone |
//! | `choose` | finds, among the ways to cut a text without spaces, one that has a parse |

mod choose;
mod cut;
mod lookup;

pub(crate) use choose::tokenize;
pub(crate) use cut::{is_dropped, likeliest_words};
pub use lookup::WordLookup;
