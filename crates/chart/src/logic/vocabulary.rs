//! The words and signs of NLTK's logic: which are binders, connectives, variables and constants.
//!
//! Most operators have several spellings, such as `&`, `^` and `and`. A variable is one letter and any digits, so
//! `x` and `P1` are variables, and `dog` is a constant.

use super::{Binder, Connective};

/// Constructs from the tightest to the loosest.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Priority {
    Lambda,
    Not,
    Argument,
    Equals,
    Quantifier,
    Merge,
    And,
    Or,
    Implies,
    Iff,
    Whole,
}

/// Whether the bracket at a byte opens a discourse representation structure. That of `holds([1])` does not.
pub fn opens_structure(text: &str, at: usize) -> bool {
    text[at + 1..].trim_start().starts_with('[') && {
        let word = &text[text[..at].trim_end_matches(char::is_alphanumeric).len()..at];
        !is_name(word) || is_variable(word) || word.eq_ignore_ascii_case("drs")
    }
}

/// The text after any spaces, and any backslashes that continue a line.
pub fn skip_blanks(text: &str) -> &str {
    let mut text = text.trim_start();
    while let Some(rest) = text.strip_prefix('\\') {
        let next = rest.trim_start();
        if !next.is_empty() && !rest[..rest.len() - next.len()].contains('\n') {
            break;
        }
        text = next;
    }
    text
}

/// The length of the sign that a text starts with.
pub fn sign_length(text: &[u8]) -> Option<usize> {
    match text {
        [b'<', b'-' | b'=', b'>', ..] => Some(3),
        [b'-' | b'=', b'>', ..] | [b'=' | b'!', b'=', ..] => Some(2),
        [b'\\' | b'.' | b'(' | b')' | b',' | b'-' | b'!' | b'&' | b'^' | b'|' | b'=', ..] => Some(1),
        _ => None,
    }
}

pub fn connective(word: &str) -> Option<(Connective, Priority)> {
    Some(match word {
        "=" | "==" | "!=" => (Connective::Equals, Priority::Equals),
        "+" => (Connective::Merge, Priority::Merge),
        "&" | "^" | "and" => (Connective::And, Priority::And),
        "|" | "or" => (Connective::Or, Priority::Or),
        "->" | "=>" | "implies" => (Connective::Implies, Priority::Implies),
        "<->" | "<=>" | "iff" => (Connective::Iff, Priority::Iff),
        _ => return None,
    })
}

pub fn binder(word: &str) -> Option<Binder> {
    Some(match word {
        "\\" => Binder::Lambda,
        "exists" | "exist" | "some" => Binder::Exists,
        "all" | "forall" => Binder::All,
        "iota" => Binder::Iota,
        _ => return None,
    })
}

pub fn is_negation(word: &str) -> bool {
    matches!(word, "-" | "!" | "not")
}

pub fn is_name(word: &str) -> bool {
    let reserved = sign_length(word.as_bytes()).is_some() || is_negation(word) || connective(word).is_some();
    !["", "[", "]"].contains(&word) && !reserved && binder(word).is_none()
}

pub fn is_variable(word: &str) -> bool {
    matches!(word.as_bytes(), [first, rest @ ..] if first.is_ascii_alphabetic() && rest.iter().all(u8::is_ascii_digit))
}
