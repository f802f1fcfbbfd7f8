//! How atoms, strings and floats are written so that the reader reads them back.
//!
//! This is the inverse of the lexer, and the only definition of quoting. `writeq/1`, the answers of the top
//! level, matrices and error messages all spell their tokens here, so they cannot disagree.
//!
//! ```
//! use cil_syntax::spelling;
//!
//! assert_eq!(spelling::atom("dog", false), "dog");
//! assert_eq!(spelling::atom("it's\r", false), r"'it\'s\r'");
//! assert_eq!(spelling::float(1e100), "1.0e100");
//! ```

use std::borrow::Cow;
use std::fmt::Write;

use crate::chars;

/// Whether a name is a small or caseless letter followed by letters and digits, as `dog` and `犬` are.
pub fn is_word(name: &str) -> bool {
    name.starts_with(chars::starts_atom) && name.chars().all(chars::is_alphanumeric)
}

/// Whether a name is made of signs alone, as `=..` is.
pub fn is_symbolic(name: &str) -> bool {
    !name.is_empty() && name.chars().all(chars::is_symbol)
}

/// An atom, in quotes if it needs them. In a dialect that has records, a bare `{}` would be the empty record.
pub fn atom(name: &str, has_records: bool) -> Cow<'_, str> {
    let is_bare = match name {
        "[]" | "!" | ";" => true,
        "{}" => !has_records,
        "." => false,
        _ => is_word(name) || (is_symbolic(name) && !name.starts_with("/*")),
    };
    if is_bare { name.into() } else { quoted(name, '\'').into() }
}

/// The name of a sort. Only a word can stand before the brace of a record without quotes.
pub fn sort(name: &str) -> Cow<'_, str> {
    if is_word(name) { name.into() } else { quoted(name, '\'').into() }
}

/// A text between quotes, with ISO's escape sequences for all that cannot stand there as it is.
pub fn quoted(text: &str, quote: char) -> String {
    let mut out = String::from(quote);
    for c in text.chars() {
        match c {
            '\x07'..='\r' => out.extend(['\\', char::from(b"abtnvfr"[c as usize - 7])]),
            _ if c == quote || c == '\\' => out.extend(['\\', c]),
            _ if chars::is_unprintable(c) => _ = write!(out, "\\{:o}\\", c as u32),
            _ => out.push(c),
        }
    }
    out.push(quote);
    out
}

/// The shortest digits that read back as the same float. There is always a point, as ISO demands.
pub fn float(value: f64) -> String {
    if value.is_nan() {
        "1.5NaN".to_owned()
    } else if value.is_infinite() {
        format!("{:?}Inf", value.signum())
    } else if value == 0.0 || (1e-4..1e15).contains(&value.abs()) {
        format!("{value:?}")
    } else {
        let text = format!("{value:e}");
        if text.contains('.') { text } else { text.replace('e', ".0e") }
    }
}

/// The name that `numbervars/3` gives a number: `A` to `Z`, then `A1` and on.
pub fn variable_name(number: u64) -> String {
    let letter = char::from(b'A' + (number % 26) as u8);
    if number < 26 { letter.into() } else { format!("{letter}{}", number / 26) }
}

/// Whether a token needs a space before it, because it would read as a part of the text that it follows.
pub fn would_join(text: &str, token: &str) -> bool {
    let (Some(last), Some(first)) = (text.chars().next_back(), token.chars().next()) else { return false };
    (chars::is_alphanumeric(last) && chars::is_alphanumeric(first))
        || (chars::is_symbol(last) && chars::is_symbol(first))
        || (first == '\'' && (last == '\'' || last.is_ascii_digit()))
}
