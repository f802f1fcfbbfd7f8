//! Reads text in quotes, with its escape sequences such as `\n` and `\x41\` (ISO 6.4.2).
//!
//! [`spelling::quoted`](crate::spelling::quoted) is the inverse.

use super::TokenError;
use crate::Span;

/// Reads what follows a backslash: the character, if it stands for one, and the bytes used.
pub(super) fn escape(text: &str, strict: bool) -> Option<(Option<char>, usize)> {
    let first = text.chars().next()?;
    let simple = match first {
        'a' => '\x07',
        'b' => '\x08',
        'f' => '\x0c',
        'n' => '\n',
        'r' => '\r',
        't' => '\t',
        'v' => '\x0b',
        '\\' | '\'' | '"' | '`' => first,
        '\n' => return Some((None, 1)),
        '\r' if text.starts_with("\r\n") => return Some((None, 2)),
        'x' => return numeric(text, 1, 16, strict),
        '0'..='7' => return numeric(text, 0, 8, strict),
        _ if strict => return None,
        'e' => '\x1b',
        's' => ' ',
        'u' | 'U' => {
            let end = if first == 'u' { 5 } else { 9 };
            return Some((Some(code_point(text.get(1..end)?, 16)?), end));
        }
        _ => return None,
    };
    Some((Some(simple), 1))
}

fn numeric(text: &str, start: usize, radix: u32, strict: bool) -> Option<(Option<char>, usize)> {
    let end = start + text[start..].chars().take_while(|c| c.is_digit(radix)).count();
    let closed = text[end..].starts_with('\\');
    let c = code_point(&text[start..end], radix).filter(|_| closed || !strict)?;
    Some((Some(c), end + usize::from(closed)))
}

fn code_point(digits: &str, radix: u32) -> Option<char> {
    char::from_u32(u32::from_str_radix(digits, radix).ok().filter(|_| !digits.starts_with('+'))?)
}

/// Walks the quoted token at the start of `text`, giving each piece of its content to `piece`.
/// Returns the token's length, and its first fault with the place of that fault in `text`.
pub(crate) fn scan(
    text: &str,
    strict: bool,
    mut piece: impl FnMut(&str),
) -> (usize, Option<(TokenError, Span)>) {
    let bytes = text.as_bytes();
    let quote = bytes[0];
    let (mut at, mut fault) = (1, None);
    loop {
        let plain = bytes[at..].iter().take_while(|&&b| b != quote && b != b'\\' && b >= b' ').count();
        piece(&text[at..at + plain]);
        at += plain;
        match bytes.get(at) {
            None | Some(b'\n') => return (at, Some((TokenError::OpenQuote, Span::new(0, at)))),
            Some(b'\\') => match escape(&text[at + 1..], strict) {
                Some((c, used)) => {
                    c.into_iter().for_each(|c| piece(c.encode_utf8(&mut [0; 4])));
                    at += used;
                }
                None => {
                    fault =
                        fault.or(Some((TokenError::Escape, Span::new(at, text.ceil_char_boundary(at + 2)))));
                }
            },
            Some(&b) if b == quote && bytes.get(at + 1) != Some(&quote) => return (at + 1, fault),
            Some(&b) => {
                if b != quote && strict {
                    fault = fault.or(Some((TokenError::Character, Span::new(at, at + 1))));
                }
                piece(&text[at..at + 1]);
                at += usize::from(b == quote);
            }
        }
        at += 1;
    }
}
