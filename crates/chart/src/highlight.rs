//! Cuts the text of a grammar into tokens, to colour it. The text may be broken.

pub use cil_parsing::{TokenKind, Tokens};
