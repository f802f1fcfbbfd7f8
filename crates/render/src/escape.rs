//! Keeps users' text from being read as markup, or as commands to a terminal.

use std::borrow::Cow;
use std::fmt::Write;

use cil_syntax::chars::is_unprintable;

/// `text` with each control character spelled out, as `\n` or `\u{1b}`.
pub fn visible(text: &str) -> Cow<'_, str> {
    if !text.contains(is_unprintable) {
        return Cow::Borrowed(text);
    }
    let mut out = String::new();
    for c in text.chars() {
        if is_unprintable(c) { out.extend(c.escape_default()) } else { out.push(c) }
    }
    Cow::Owned(out)
}

/// The visible form of `text`, with the characters that `replacement` knows replaced.
fn replace(text: &str, replacement: impl Fn(char) -> Option<&'static str>) -> String {
    let mut out = String::with_capacity(text.len());
    for c in visible(text).chars() {
        match replacement(c) {
            Some(escaped) => out.push_str(escaped),
            None => out.push(c),
        }
    }
    out
}

/// `text` as the content of an XML or HTML element or attribute.
pub fn xml(text: &str) -> String {
    replace(text, |c| match c {
        '&' => Some("&amp;"),
        '<' => Some("&lt;"),
        '>' => Some("&gt;"),
        '"' => Some("&quot;"),
        '\'' => Some("&#39;"),
        _ => None,
    })
}

/// `text` as LaTeX, to stand inside a group in text mode.
pub fn latex(text: &str) -> String {
    replace(text, |c| match c {
        '\\' => Some(r"\textbackslash{}"),
        '{' => Some(r"\textbraceleft{}"),
        '}' => Some(r"\textbraceright{}"),
        '#' => Some(r"\#"),
        '$' => Some(r"\$"),
        '%' => Some(r"\%"),
        '&' => Some(r"\&"),
        '_' => Some(r"\_"),
        '^' => Some(r"\textasciicircum{}"),
        '~' => Some(r"\textasciitilde{}"),
        '<' => Some(r"\textless{}"),
        '>' => Some(r"\textgreater{}"),
        '|' => Some(r"\textbar{}"),
        '"' => Some(r"\textquotedbl{}"),
        '\'' => Some(r"\textquotesingle{}"),
        '`' => Some(r"\textasciigrave{}"),
        '-' => Some("-{}"),
        '⟨' => Some(r"$\langle$"),
        '⟩' => Some(r"$\rangle$"),
        _ => None,
    })
}

/// `text` as a DOT string, with its quotes.
pub fn dot(text: &str) -> String {
    let escaped = replace(text, |c| match c {
        '\\' => Some(r"\\"),
        '"' => Some("\\\""),
        '&' => Some("&amp;"),
        _ => None,
    });
    format!("\"{escaped}\"")
}

/// `text` as a JSON string, with its quotes.
pub fn json(text: &str) -> String {
    let mut out = String::with_capacity(text.len() + 2);
    out.push('"');
    for c in text.chars() {
        match c {
            '"' | '\\' => out.extend(['\\', c]),
            '\n' => out.push_str("\\n"),
            c if is_unprintable(c) => _ = write!(out, "\\u{:04x}", c as u32),
            c => out.push(c),
        }
    }
    out.push('"');
    out
}
