//! The spelling of atoms.

use std::borrow::Cow;
use std::fmt::Write;

use cil_syntax::chars;

/// Whether a name is a letter-digit atom.
pub fn is_word(name: &str) -> bool {
    name.starts_with(chars::starts_atom) && name.chars().all(chars::is_alphanumeric)
}

/// A name as it must be written to read back.
pub fn quote_if_needed(name: &str) -> Cow<'_, str> {
    let is_symbolic =
        !name.is_empty() && name.chars().all(chars::is_symbol) && name != "." && !name.starts_with("/*");
    if is_word(name) || is_symbolic || matches!(name, "[]" | "{}" | "!" | ";") {
        name.into()
    } else {
        quote(name).into()
    }
}

pub fn quote(name: &str) -> String {
    let mut text = String::from('\'');
    for c in name.chars() {
        match "'\\\x07\x08\t\n\x0b\x0c\r".find(c) {
            Some(index) => text.extend(['\\', char::from(b"'\\abtnvfr"[index])]),
            None if c.is_control() => _ = write!(text, "\\{:o}\\", c as u32),
            None => text.push(c),
        }
    }
    text.push('\'');
    text
}

/// The name that `numbervars` gives a number: `A` to `Z`, then `A1` and on.
pub fn variable_name(number: u64) -> String {
    let letter = char::from(b'A' + (number % 26) as u8);
    if number < 26 { letter.into() } else { format!("{letter}{}", number / 26) }
}

/// Whether two tokens would read as one if nothing stood between their characters.
pub fn would_join(last: char, first: char) -> bool {
    (chars::is_alphanumeric(last) && chars::is_alphanumeric(first))
        || (chars::is_symbol(last) && chars::is_symbol(first))
        || (first == '\'' && (last == '\'' || last.is_ascii_digit()))
}
