//! Which characters can make up an atom, a variable or a sign (ISO 6.5).
//!
//! The classes are extended to all of Unicode. A letter without case starts an atom, so `犬` needs no quotes.

/// A character of names such as `=..`.
#[inline]
pub fn is_symbol(c: char) -> bool {
    matches!(
        c,
        '+' | '-' | '*' | '/' | '\\' | '^' | '<' | '>' | '=' | '~' | ':' | '.' | '?' | '@' | '#' | '&' | '$'
    )
}

/// A letter, a digit or `_`.
#[inline]
pub fn is_alphanumeric(c: char) -> bool {
    if c.is_ascii() { c.is_ascii_alphanumeric() || c == '_' } else { unicode_ident::is_xid_continue(c) }
}

/// A small letter, or a letter without case.
#[inline]
pub fn starts_atom(c: char) -> bool {
    if c.is_ascii() { c.is_ascii_lowercase() } else { unicode_ident::is_xid_start(c) && !c.is_uppercase() }
}

/// A capital letter or `_`.
#[inline]
pub fn starts_variable(c: char) -> bool {
    c == '_' || (c.is_uppercase() && is_alphanumeric(c))
}

/// White space, with the invisible spaces that editors leave.
#[inline]
pub fn is_layout(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}')
}

/// Whether a character would move the cursor, reorder a line or be refused by XML if it were shown as it is.
pub fn is_unprintable(c: char) -> bool {
    c.is_control() || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{fffe}' | '\u{ffff}')
}

/// The ASCII sign that a word processor or an input method may have turned into `c`.
pub fn ascii_original(c: char) -> Option<&'static str> {
    Some(match c {
        '‘' | '’' | '‚' | '´' => "'",
        '“' | '”' | '„' => "\"",
        '→' | '⟶' => "-->",
        '←' | '⟵' => ":-",
        '⇒' => "=>",
        '–' | '—' | '−' => "-",
        '≤' => "=<",
        '≥' => ">=",
        '≠' => "\\=",
        '×' => "*",
        '…' => "...",
        '，' | '、' => ",",
        '．' | '。' => ".",
        '（' => "(",
        '）' => ")",
        '［' => "[",
        '］' => "]",
        '｛' => "{",
        '｝' => "}",
        '／' => "/",
        '：' => ":",
        '；' => ";",
        '＝' => "=",
        _ => return None,
    })
}
