//! Cuts the text of a grammar into tokens, to colour it. The text may be broken.

use std::ops::Range;

use crate::{Formalism, nltk, patr};

/// What a token is.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenKind {
    Comment,
    Keyword,
    Category,
    Word,
    Label,
    Value,
    Variable,
    Formula,
    Number,
    Operator,
}

/// Ranges of bytes, in order.
pub type Tokens = Vec<(Range<usize>, TokenKind)>;

impl Formalism {
    /// The tokens of a grammar or a lexicon. Brackets and commas are left out.
    #[doc(hidden)]
    pub fn tokens(self, text: &str, is_lexicon: bool) -> Tokens {
        if self == Self::Patr { patr::tokens(text, is_lexicon) } else { nltk::tokens(self, text) }
    }
}
