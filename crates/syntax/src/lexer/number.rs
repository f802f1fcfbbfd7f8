//! Reads the value of a number (ISO 6.4.4 and 6.4.5).
//!
//! The forms are `42`, `1_000`, `0x2a`, `0'a` for the code of a character, DEC-10 Prolog's `8'17` for any
//! radix, and floats such as `1.5e3`. Integers may be of any size.

use std::ops::Neg;

use dashu_int::IBig;

use super::{Lexer, TokenKind, quoted};

/// The value of a number token.
#[derive(Clone, Debug, PartialEq)]
pub enum Literal {
    Integer(i64),
    /// An integer that does not fit 64 bits.
    Big(IBig),
    Float(f64),
}

impl From<IBig> for Literal {
    fn from(value: IBig) -> Self {
        i64::try_from(&value).map_or(Self::Big(value), Self::Integer)
    }
}

impl Neg for Literal {
    type Output = Self;

    fn neg(self) -> Self {
        match self {
            Self::Integer(value) => {
                value.checked_neg().map_or_else(|| Self::Big(-IBig::from(value)), Self::Integer)
            }
            Self::Big(value) => Self::from(-value),
            Self::Float(value) => Self::Float(-value),
        }
    }
}

/// Reads a text as `number_codes/2` does: layout, perhaps a sign, a number, and nothing more.
pub fn parse_number(text: &str, strict: bool) -> Option<Literal> {
    let mut lexer = Lexer { text, at: 0, strict, records: false };
    let mut token = lexer.next_significant();
    let sign = &text[token.span.range()];
    if sign == "-" || (sign == "+" && !strict) {
        token = lexer.next_significant();
    }
    if token.kind != TokenKind::Number || lexer.at != text.len() {
        return None;
    }
    let number = scan(&text[token.span.range()], strict).0?;
    Some(if sign == "-" { -number } else { number })
}

/// Reads the number at the start of `text`, which is a digit: its value if it has one, and its length.
pub(crate) fn scan(text: &str, strict: bool) -> (Option<Literal>, usize) {
    let whole = digits(text, 0, 10, strict);
    let with_radix = |radix: u32| {
        let end = digits(text, whole + 1, radix, strict);
        (end > whole + 1).then(|| (integer(&text[whole + 1..end], radix), end))
    };
    let special = match (&text[..whole], text.as_bytes().get(whole)) {
        ("0", Some(b'\'')) => {
            character(&text[2..], strict).map(|(c, used)| (Some(Literal::Integer(c as i64)), 2 + used))
        }
        ("0", Some(b'x')) => with_radix(16),
        ("0", Some(b'o')) => with_radix(8),
        ("0", Some(b'b')) => with_radix(2),
        (radix, Some(b'\'')) if !strict => {
            radix.parse().ok().filter(|r| (2..=36).contains(r)).and_then(with_radix)
        }
        (_, Some(b'.' | b'e' | b'E')) => float(text, whole, strict),
        _ => None,
    };
    special.unwrap_or_else(|| (integer(&text[..whole], 10), whole))
}

/// The end of the digits from `start`, which may be grouped by `_`.
fn digits(text: &str, start: usize, radix: u32, strict: bool) -> usize {
    let is_digit = |at: usize| text.as_bytes().get(at).is_some_and(|&b| char::from(b).is_digit(radix));
    let mut at = start;
    while is_digit(at)
        || (!strict && at > start && text.as_bytes().get(at) == Some(&b'_') && is_digit(at + 1))
    {
        at += 1;
    }
    at
}

fn integer(digits: &str, radix: u32) -> Option<Literal> {
    match i64::from_str_radix(digits, radix) {
        Ok(value) => Some(Literal::Integer(value)),
        Err(_) => IBig::from_str_radix(digits, radix).ok().map(Literal::from),
    }
}

/// The character after `0'`, and its length.
fn character(text: &str, strict: bool) -> Option<(char, usize)> {
    match text.chars().next()? {
        '\\' => quoted::escape(&text[1..], strict).and_then(|(c, used)| Some((c?, used + 1))),
        '\'' if text.starts_with("''") => Some(('\'', 2)),
        '\n' => None,
        c if strict && (c == '\'' || c.is_control()) => None,
        c => Some((c, c.len_utf8())),
    }
}

fn float(text: &str, whole: usize, strict: bool) -> Option<(Option<Literal>, usize)> {
    let bytes = text.as_bytes();
    let after_digits = |start: usize| Some(digits(text, start, 10, true)).filter(|&end| end > start);
    let mut end = match bytes[whole] {
        b'.' => after_digits(whole + 1)?,
        _ if strict => return None,
        _ => whole,
    };
    for (spelling, value) in [("1.0Inf", f64::INFINITY), ("1.5NaN", f64::NAN)] {
        if text.starts_with(spelling) {
            return Some((Some(Literal::Float(value)), spelling.len()));
        }
    }
    if matches!(bytes.get(end), Some(b'e' | b'E')) {
        let signed = matches!(bytes.get(end + 1), Some(b'+' | b'-'));
        end = after_digits(end + 1 + usize::from(signed)).unwrap_or(end);
    }
    let value = || text[..end].replace('_', "").parse().ok().filter(|value: &f64| value.is_finite());
    (end > whole).then(|| (value().map(Literal::Float), end))
}
