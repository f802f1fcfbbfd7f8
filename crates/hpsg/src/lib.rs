//! The back end for DELPH-IN's typed grammars, such as those of the Grammar Matrix.
//!
//! Such a grammar is a hierarchy of types, each with a constraint, and rules and entries that are instances of those
//! types. It is written in TDL, and a configuration file in ACE's format holds it together.
//!
//! | module | job |
//! |---|---|
//! | `tdl`, `files` | read the notation, and find the files |
//! | `types` | the hierarchy, descriptions of structures, and the search for the line behind a clash |
//! | `words` | tokens, spelling rules and the lexicon |
//! | `mapping` | rules that rewrite a lattice of tokens or words |
//! | `mrs` | meanings |
//! | `rank` | the model that tells which reading is likeliest |
//! | `grammar`, `compile`, `image`, `cache`, `load` | the compiled grammar, how it is made, and how it is stored |
//! | `parse`, `generate` | the parser, and the generator that finds the sentences of a meaning |
//! | `show`, `why`, `check`, `inspect` | results for people: trees, explanations, faults, and types looked at by hand |
//! | `backend`, [`ace`] | the two ways in: the `Backend` trait, and ACE's formats |
//!
//! The structures themselves, and their unification, are in [`cil_terms::typed`].

#![forbid(unsafe_code)]

pub mod ace;
mod backend;
mod cache;
mod check;
mod compile;
mod files;
mod generate;
mod grammar;
mod image;
mod inspect;
mod load;
mod mapping;
mod mrs;
mod parse;
mod rank;
mod show;
mod tables;
mod tdl;
mod types;
mod why;
mod words;

pub use backend::HpsgBackend;
pub use grammar::Compiled;
pub use image::is_image;
pub use load::Loaded;
