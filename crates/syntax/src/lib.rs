//! From the bytes of a file to the syntax trees of its clauses, and from names back to text.
//!
//! [`decode`] turns bytes into text, which a [`Source`] holds with its name. The [`Lexer`] cuts the text into
//! tokens. A [`Reader`] parses one clause at a time into a [`Tree`], under a [`Syntax`], which is a dialect
//! with its operators. [`spelling`] goes the other way, and writes an atom or a number so that it reads back.
//! Every error or warning about a source, in any part of cil, is a [`Diagnostic`].
//!
//! This crate knows nothing of the heap: the engine builds terms from the trees.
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
mod files;
mod lexer;
mod operators;
mod reader;
mod settings;
mod source;
pub mod spelling;
mod suggest;
mod tree;

pub use diagnostic::{Diagnostic, Label, Severity, printable};
pub use dialect::Dialect;
pub use encoding::{Decoded, Encoding, compose, decode, normalize};
pub use error::SyntaxError;
pub use lexer::{Lexer, Literal, Token, TokenError, TokenKind, chars, parse_number};
pub use operators::{Fixity, Operator, Operators, Specifier};
pub use reader::{Reader, clause_end, read_one};
pub use settings::Syntax;
pub use source::{Location, Source, Span};
pub use suggest::nearest;
pub use tree::{Node, NodeId, Tree, Variable};
