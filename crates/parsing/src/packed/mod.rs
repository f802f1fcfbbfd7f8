//! A packed forest of context-free derivations, which any parser that records them can use for its parses.
//!
//! A forest is *packed* when the ways to build a constituent share one node, so that it stays small although it
//! holds very many trees. A parser fills a [`Packed`] in any order. [`Dag`] keeps the part that leads to parses,
//! without cycles, and counts the trees. One tree of it is an [`Outline`], which the parser's [`Resolver`] turns
//! into a tree with words and features. [`Derived`] puts these together as the parses of a sentence. In generation,
//! [`Phrasings`] lists the sentences of a forest.

mod dag;
mod derivations;
mod derived;
mod phrasings;
mod ranking;
mod unfold;

pub use dag::{Dag, Outline, OutlineNode};
pub use derivations::{Derivation, NodeId, Packed, Role};
pub use derived::{Derived, Resolver};
pub use phrasings::Phrasings;
pub use ranking::Ranking;
