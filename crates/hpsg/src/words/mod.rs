//! From a sentence to the entries and spelling rules that can make its words. Nothing here unifies.

mod input;
mod letters;
mod lexicon;
mod pattern;
mod repp;
mod spelling;
mod tagger;

use std::borrow::Cow;

use unicode_normalization::UnicodeNormalization;

pub use self::input::{InputToken, looks_like_yy, read_yy, write_yy};
pub use self::letters::Letters;
pub use self::lexicon::{Entry, EntryId, Lexicon};
pub use self::pattern::Pattern;
pub use self::repp::Repp;
pub use self::spelling::{Chains, Forms, Irregular, Spelling, SpellingRule};
pub use self::tagger::Tagger;
use crate::tdl::lowercase;

/// A word as it is looked up: in small letters, and with its accents composed.
pub fn key(word: &str) -> Cow<'_, str> {
    if word.is_ascii() { lowercase(word) } else { word.to_lowercase().nfc().collect::<String>().into() }
}

/// The number of a rule, lexical or not.
pub type RuleId = u32;
