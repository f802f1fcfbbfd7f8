//! The lexer, which cuts the text of a program into tokens (ISO 6.4).
//!
//! `likes(X, 'Kim').` is a word, a bracket, a variable, a comma, a quoted atom, a bracket and a full stop. A
//! token is only a kind and a span, and its value is worked out when the reader asks. The lexer never fails,
//! so it also serves to colour text that is being edited.

pub mod chars;
pub(crate) mod number;
pub(crate) mod quoted;

pub use number::{Literal, parse_number};

use crate::{Span, Syntax};

/// Why some text is no token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenError {
    /// A quote that its line does not close.
    OpenQuote,
    /// A `/*` without its `*/`.
    OpenComment,
    /// Quoted text with an unknown escape sequence.
    Escape,
    /// A character that can be no part of a program.
    Character,
    /// A float too large to hold.
    Overflow,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenKind {
    /// An atom of letters and digits.
    Word,
    /// An atom such as `=..`, `!` or `;`.
    Symbol,
    QuotedAtom,
    Variable,
    Number,
    DoubleQuoted,
    BackQuoted,
    /// One of `( ) [ ] { } , |`.
    Punctuation(u8),
    FullStop,
    Comment,
    Invalid(TokenError),
    /// The end of the text, at which the lexer as an iterator stops.
    End,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Token {
    pub kind: TokenKind,
    pub span: Span,
}

/// The tokens of a text, comments among them. It takes any text: what is no token is `Invalid`.
#[derive(Clone, Debug)]
pub struct Lexer<'s> {
    text: &'s str,
    pub(crate) at: usize,
    strict: bool,
    records: bool,
}

impl<'s> Lexer<'s> {
    pub fn new(text: &'s str, syntax: &Syntax) -> Self {
        Self { text, at: 0, strict: syntax.strict, records: syntax.has_records() }
    }

    /// The next token that is not a comment.
    #[inline]
    pub(crate) fn next_significant(&mut self) -> Token {
        loop {
            let token = self.token();
            if token.kind != TokenKind::Comment {
                return token;
            }
        }
    }

    fn token(&mut self) -> Token {
        let before = self.at;
        self.at += run(&self.text[before..], chars::is_layout);
        let start = self.at;
        let rest = &self.text[start..];
        let line = || rest.find('\n').unwrap_or(rest.len());
        let Some(first) = rest.chars().next() else {
            return Token { kind: TokenKind::End, span: Span::new(start, start) };
        };
        let (kind, length) = match first {
            '(' | ')' | '[' | ']' | '{' | '}' | ',' | '|' => (TokenKind::Punctuation(first as u8), 1),
            _ if chars::starts_atom(first) => (TokenKind::Word, run(rest, chars::is_alphanumeric)),
            _ if chars::starts_variable(first) => (TokenKind::Variable, run(rest, chars::is_alphanumeric)),
            '0'..='9' => match number::scan(rest, self.strict) {
                (Some(_), length) => (TokenKind::Number, length),
                (None, length) => (TokenKind::Invalid(TokenError::Overflow), length),
            },
            '\'' | '"' | '`' => self.quoted(rest),
            '%' => (TokenKind::Comment, line()),
            '#' if start == 0 && rest.starts_with("#!") => (TokenKind::Comment, line()),
            '/' if rest.starts_with("/*") && !(start == before && self.is_star_value(start)) => {
                match rest[2..].find("*/") {
                    Some(end) => (TokenKind::Comment, end + 4),
                    None => (TokenKind::Invalid(TokenError::OpenComment), rest.len()),
                }
            }
            '.' if rest[1..].chars().next().is_none_or(|c| c == '%' || chars::is_layout(c)) => {
                (TokenKind::FullStop, 1)
            }
            _ if chars::is_symbol(first) => (TokenKind::Symbol, run(rest, chars::is_symbol)),
            _ if first.is_control() || matches!(chars::ascii_original(first), Some("'" | "\"")) => {
                (TokenKind::Invalid(TokenError::Character), first.len_utf8())
            }
            _ => (TokenKind::Symbol, first.len_utf8()),
        };
        self.at += length;
        Token { kind, span: Span::new(start, self.at) }
    }

    /// In `{op/*}` the star is a value, and opens no comment.
    fn is_star_value(&self, slash: usize) -> bool {
        self.records
            && self.text[slash + 2..].starts_with([',', '}'])
            && self.text[..slash].ends_with(|c| c == '\'' || chars::is_alphanumeric(c))
    }

    fn quoted(&self, rest: &str) -> (TokenKind, usize) {
        let (length, fault) = quoted::scan(rest, self.strict, |_| ());
        let kind = match (fault, rest.as_bytes()[0]) {
            (Some((fault, _)), _) => TokenKind::Invalid(fault),
            (None, b'\'') => TokenKind::QuotedAtom,
            (None, b'"') => TokenKind::DoubleQuoted,
            (None, _) => TokenKind::BackQuoted,
        };
        (kind, length)
    }
}

impl Iterator for Lexer<'_> {
    type Item = Token;

    fn next(&mut self) -> Option<Token> {
        Some(self.token()).filter(|token| token.kind != TokenKind::End)
    }
}

/// The length of the characters of one class at the start of a text.
#[inline]
fn run(text: &str, class: impl Fn(char) -> bool) -> usize {
    let ascii = text.bytes().take_while(|&byte| byte.is_ascii() && class(char::from(byte))).count();
    if text.as_bytes().get(ascii).is_none_or(u8::is_ascii) {
        return ascii;
    }
    text.find(|c| !class(c)).unwrap_or(text.len())
}
