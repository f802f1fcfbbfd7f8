#![doc = include_str!("tutorial.md")]
#![forbid(unsafe_code)]
#![warn(missing_docs)]

#[cfg(feature = "commands")]
pub mod cli;
mod error;
mod files;
mod grammar;
mod program;
#[cfg(feature = "server")]
mod serve;
mod term;

pub use cil_engine::TraceCommand;
pub use cil_parsing::{
    Completion, Exceeded, Explanation, Forest, Formalism, Generation, Limits, Meaning, Miss, Options, Parse,
    Parses, Piece, Poll, Realisation, Realisations, Repair, Sentences, SortDefinition, Trees, UnknownWord,
    Witness,
};
pub use cil_render::{
    Detail, Graph, GroupKind, Id, Lattice, LatticeSort, Node, Notation, Operator, Place, Printer, Svg, Tree,
    TreeNode, escape, latex_document,
};
pub use cil_syntax::{Diagnostic, Dialect, Encoding, Label, Location, Severity, Source, Span};
pub use dashu_int::UBig;
pub use error::{Error, Result};
pub use files::{Case, Expected, Line, Lines, Suite, save, save_text};
pub use grammar::{Grammar, Parser, tokenize};
pub use program::{Answer, Answers, Cursor, Names, Program, Unification};
pub use term::{Clash, Term};
