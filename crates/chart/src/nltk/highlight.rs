//! Finds the categories, words, features and comments of an NLTK grammar, so that an editor can colour them.
//!
//! It never fails, because the text is often half typed.

use super::cursor::{Cursor, is_word, logical_lines};
use super::features::{formula_end, is_label, take_prefix};
use super::string::read_string;
use crate::Formalism;
use crate::highlight::{TokenKind, Tokens};

pub fn tokens(formalism: Formalism, text: &str) -> Tokens {
    let (mut tokens, mut done) = (Tokens::new(), 0);
    for line in logical_lines(text).chain(std::iter::once(text.len()..text.len())) {
        let comments = text[done..line.start].trim_start();
        let start = line.start - comments.len();
        tokens.extend(
            (!comments.is_empty()).then(|| (start..start + comments.trim_end().len(), TokenKind::Comment)),
        );
        done = line.end;
        let (mut cursor, mut depth) = (Cursor::new(text, line), 0);
        while let Some(first) = cursor.peek() {
            let start = cursor.position();
            let kind = if depth == 0 { outside(formalism, &mut cursor) } else { inside(&mut cursor) };
            if cursor.position() == start {
                cursor.advance(first.len_utf8());
                depth = (depth + usize::from(first == '[')).saturating_sub(usize::from(first == ']'));
            }
            tokens.extend(kind.map(|kind| (start..cursor.position(), kind)));
            cursor.skip_blanks();
        }
    }
    tokens
}

/// Takes a token outside brackets. It may take nothing, if the token is one character.
fn outside(formalism: Formalism, cursor: &mut Cursor) -> Option<TokenKind> {
    let through = |cursor: &mut Cursor, end: char, kind| {
        cursor.advance(cursor.rest[1..].find(end).map_or(cursor.rest.len(), |at| at + 2));
        Some(kind)
    };
    match cursor.peek()? {
        '#' => through(cursor, '\0', TokenKind::Comment),
        quote @ ('\'' | '"') => through(cursor, quote, TokenKind::Word),
        '[' if formalism == Formalism::Pcfg => through(cursor, ']', TokenKind::Number),
        '%' => {
            cursor.take_spaced("%");
            cursor.take_while(is_word);
            Some(TokenKind::Keyword)
        }
        '|' | '/' => Some(TokenKind::Operator),
        _ if cursor.take("->") => Some(TokenKind::Operator),
        first => {
            let kind = if first == '?' { TokenKind::Variable } else { TokenKind::Category };
            (!take_prefix(cursor).is_empty()).then_some(kind)
        }
    }
}

/// The same among features.
fn inside(cursor: &mut Cursor) -> Option<TokenKind> {
    let mut ahead = *cursor;
    let is_signed = ahead.take("+") || ahead.take("-");
    let label = ahead.take_while(is_label);
    let (after_label, is_name) = (ahead, !label.is_empty() && !label.starts_with(['?', '{']));
    if is_name && (is_signed && label.parse::<u64>().is_err() || ahead.take_spaced("=") || ahead.take("->")) {
        *cursor = after_label;
        return Some(TokenKind::Label);
    }
    Some(match cursor.peek()? {
        '\'' | '"' => {
            _ = read_string(cursor, true);
            TokenKind::Value
        }
        '<' => {
            cursor.advance(formula_end(cursor.rest).map_or(cursor.rest.len(), |end| end + 1));
            TokenKind::Formula
        }
        '=' | '+' | '/' => TokenKind::Operator,
        _ if cursor.take("->") => TokenKind::Operator,
        _ => match take_prefix(cursor) {
            "" => return None,
            name if name.starts_with('?') => TokenKind::Variable,
            _ if cursor.peek() == Some('[') => TokenKind::Category,
            name if name.parse::<i64>().is_ok() => TokenKind::Number,
            _ => TokenKind::Value,
        },
    })
}
