//! Text, tokens, trees and diagnostics for cil.
//!
//! Bytes become a [`Source`] through [`decode`]. A [`Reader`] takes its clauses one at a time, under a
//! [`Syntax`], into a flat [`Tree`]. Every complaint about a source is a [`Diagnostic`].
//!
//! ```
//! use cil_syntax::{Dialect, Node, Syntax, read_one};
//!
//! let tree = read_one("girl{age/5}", &Syntax::new(Dialect::Cil)).unwrap();
//! assert!(matches!(tree.node(tree.root()), Node::Record(Some("girl"), [_label, _value])));
//! ```
#![forbid(unsafe_code)]

mod diagnostic;
mod dialect;
mod encoding;
mod error;
mod lexer;
mod operators;
mod reader;
mod source;
mod suggest;
mod tree;

pub use diagnostic::{Diagnostic, Label, Severity, printable};
pub use dialect::{Dialect, Syntax};
pub use encoding::{Decoded, Encoding, decode, normalize};
pub use error::SyntaxError;
pub use lexer::{Fault, Lexer, Literal, Token, TokenKind, chars, parse_number};
pub use operators::{Fixity, Operator, Operators, Specifier};
pub use reader::{Reader, clause_end, read_one};
pub use source::{Location, Source, Span};
pub use suggest::nearest;
pub use tree::{Node, NodeId, Tree, Variable};
