//! Advice about the characters that word processors and papers put in the place of a grammar's own.
//!
//! A rule that was copied from a paper may have `→` for `->`, or curly quotes. The readers ask here when a
//! line cannot be read, so that the error says what to type.

/// What to write for a character that no notation has.
pub fn advice(c: char) -> Option<&'static str> {
    Some(match c {
        '‘' | '’' | '“' | '”' | '„' | '«' | '´' | '`' => {
            "a word processor may have curled these quotes: use straight ones, ' or \""
        }
        '→' | '⟶' | '⇒' | '➔' | '\u{f0e0}' => "write the arrow as `->`",
        '⟨' | '⟩' | '〈' | '〉' | '‹' | '›' => "write angle brackets as `<` and `>`",
        'λ' => "write lambda as a backslash",
        '¬' | '∧' | '∨' | '↔' | '∀' | '∃' => {
            "write these signs of logic as `-`, `&`, `|`, `<->`, `all` and `exists`"
        }
        '\u{ff01}'..='\u{ff0f}' | '：' | '＜'..='？' | '［' | '］' | '｛'..='｝' => {
            "this line has a full-width sign: write the narrow one of ASCII"
        }
        '\u{ad}' | '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{2060}' | '\u{feff}' => {
            "this line has an invisible character: type it again"
        }
        '\x1b' => "this line has the colour codes of a terminal: take them out",
        _ if is_dash(c) => "a word processor may have made this dash: write a hyphen, as in `->` and `-AUX`",
        _ => return None,
    })
}

/// Whether a character looks like a hyphen, and is none.
pub fn is_dash(c: char) -> bool {
    matches!(c, '\u{2010}'..='\u{2015}' | '−')
}
