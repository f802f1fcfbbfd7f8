//! Reads the value of a feature that is written as a Python string, such as `'to be'`, `"\u00e9"` or `r'\x'`.

use super::cursor::{Cursor, Parsed};

/// Reads from the opening quote. In a raw string, backslashes stay.
pub fn read_string(cursor: &mut Cursor, is_raw: bool) -> Parsed<String> {
    let start = cursor.position();
    let is_triple = cursor.rest.starts_with("'''") || cursor.rest.starts_with("\"\"\"");
    let quote = cursor.advance(if is_triple { 3 } else { 1 });
    let mut text = String::new();
    while !cursor.take(quote) {
        match next_char(cursor) {
            None => return cursor.fail_from(start, "this string has no closing quote"),
            Some('\\') if is_raw => text.extend(std::iter::once('\\').chain(next_char(cursor))),
            Some('\\') => escape(cursor, &mut text)?,
            Some(c) => text.push(c),
        }
    }
    Ok(text)
}

fn next_char(cursor: &mut Cursor) -> Option<char> {
    cursor.peek().inspect(|c| _ = cursor.advance(c.len_utf8()))
}

fn escape(cursor: &mut Cursor, text: &mut String) -> Parsed<()> {
    match next_char(cursor) {
        Some(c @ ('\\' | '\'' | '"')) => text.push(c),
        Some('n') => text.push('\n'),
        Some('r') => text.push('\r'),
        Some('t') => text.push('\t'),
        Some('x') => text.push(code(cursor, 2)?),
        Some('u') => text.push(code(cursor, 4)?),
        Some('U') => text.push(code(cursor, 8)?),
        other => text.extend(std::iter::once('\\').chain(other)),
    }
    Ok(())
}

fn code(cursor: &mut Cursor, digits: usize) -> Parsed<char> {
    let number = cursor.rest.get(..digits).and_then(|text| u32::from_str_radix(text, 16).ok());
    let Some(c) = number.and_then(char::from_u32) else {
        return cursor.fail(format!("expected the code of a character, in {digits} hexadecimal digits"));
    };
    cursor.advance(digits);
    Ok(c)
}
