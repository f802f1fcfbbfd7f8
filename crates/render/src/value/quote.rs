//! Atoms, strings and floats as CIL reads them.

use std::borrow::Cow;
use std::fmt::Write;

use crate::escape::is_unprintable;

pub(super) fn is_symbol(c: char) -> bool {
    r"+-*/\^<>=~:.?@#&$".contains(c)
}

pub(super) fn is_letter_or_digit(c: char) -> bool {
    unicode_ident::is_xid_continue(c)
}

/// Whether `name` is a small or caseless letter followed by letters and digits.
pub(super) fn is_word(name: &str) -> bool {
    name.starts_with(|c: char| unicode_ident::is_xid_start(c) && !c.is_uppercase())
        && name.chars().all(is_letter_or_digit)
}

pub(super) fn atom(name: &str) -> Cow<'_, str> {
    let symbolic = !name.is_empty() && name != "." && !name.contains("/*") && name.chars().all(is_symbol);
    if is_word(name) || symbolic || matches!(name, "[]" | "!" | ";") {
        name.into()
    } else {
        quoted(name, '\'').into()
    }
}

pub(super) fn quoted(text: &str, quote: char) -> String {
    let mut out = String::from(quote);
    for c in text.chars() {
        match c {
            '\n' => out.push_str("\\n"),
            '\t' => out.push_str("\\t"),
            c if c == quote || c == '\\' => out.extend(['\\', c]),
            c if is_unprintable(c) => _ = write!(out, "\\x{:x}\\", c as u32),
            c => out.push(c),
        }
    }
    out.push(quote);
    out
}

pub(super) fn float(value: f64) -> String {
    let text = format!("{value:?}").to_lowercase();
    if text.contains('.') { text } else { text.replace('e', ".0e") }
}
