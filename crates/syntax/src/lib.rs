//! Text, tokens, trees and diagnostics for cil.
//!
//! Bytes become a [`Source`] through [`decode`], and every complaint about one is a [`Diagnostic`].
#![forbid(unsafe_code)]

mod diagnostic;
mod encoding;
mod source;
mod suggest;

pub use diagnostic::{Diagnostic, Label, Severity, printable};
pub use encoding::{Decoded, Encoding, decode, normalize};
pub use source::{Location, Source, Span};
pub use suggest::nearest;
