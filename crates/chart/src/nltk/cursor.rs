//! Cuts a grammar file into logical lines, and steps through one.
//!
//! A logical line is a line of the file together with those that a final backslash joins to it. NLTK's
//! notation has no tokens apart from their context, so the readers work on characters, through a [`Cursor`].

use std::ops::Range;

use crate::logic::skip_blanks;

/// What is wrong with a line.
#[derive(Debug)]
pub struct LineError {
    pub span: Range<usize>,
    pub message: String,
}

pub type Parsed<T> = Result<T, LineError>;

/// Positions count from the start of the file.
#[derive(Clone, Copy)]
pub struct Cursor<'a> {
    pub rest: &'a str,
    end: usize,
}

impl<'a> Cursor<'a> {
    pub fn new(text: &'a str, line: Range<usize>) -> Self {
        Self { end: line.end, rest: &text[line] }
    }

    pub fn position(&self) -> usize {
        self.end - self.rest.len()
    }

    pub fn peek(&self) -> Option<char> {
        self.rest.chars().next()
    }

    pub fn advance(&mut self, length: usize) -> &'a str {
        let (taken, rest) = self.rest.split_at(length);
        self.rest = rest;
        taken
    }

    #[inline]
    pub fn skip_blanks(&mut self) {
        self.rest = self.rest.strip_prefix(' ').unwrap_or(self.rest);
        if !matches!(self.rest.as_bytes().first(), Some(b'!'..=b'[' | b']'..=b'~')) {
            self.rest = skip_blanks(self.rest);
        }
    }

    /// Takes `sign` if it comes right here.
    #[inline]
    pub fn take(&mut self, sign: &str) -> bool {
        self.rest.strip_prefix(sign).map(|rest| self.rest = rest).is_some()
    }

    /// Takes `sign` if it comes next, with the blanks around it.
    #[inline]
    pub fn take_spaced(&mut self, sign: &str) -> bool {
        self.skip_blanks();
        let found = self.take(sign);
        if found {
            self.skip_blanks();
        }
        found
    }

    #[inline]
    pub fn take_while(&mut self, accepts: impl Fn(char) -> bool) -> &'a str {
        let is_other = |byte: u8| !byte.is_ascii() || !accepts(char::from(byte));
        let mut length = self.rest.bytes().position(is_other).unwrap_or(self.rest.len());
        if self.rest.as_bytes().get(length).is_some_and(|byte| !byte.is_ascii()) {
            length = self.rest.find(|c| !accepts(c)).unwrap_or(self.rest.len());
        }
        self.advance(length)
    }

    /// Whether only a comment, if anything, is left.
    pub fn is_finished(&mut self) -> bool {
        self.skip_blanks();
        matches!(self.peek(), None | Some('#'))
    }

    /// Complains of the next character.
    pub fn fail<T>(&self, message: impl Into<String>) -> Parsed<T> {
        let start = self.position();
        Err(LineError { span: start..start + self.peek().map_or(0, char::len_utf8), message: message.into() })
    }

    /// Complains of the text from `start` to here.
    pub fn fail_from<T>(&self, start: usize, message: impl Into<String>) -> Parsed<T> {
        Err(LineError { span: start..self.position(), message: message.into() })
    }
}

/// Letters, digits, their accents and `_`.
#[inline]
pub fn is_word(c: char) -> bool {
    if c.is_ascii() {
        c.is_ascii_alphanumeric() || c == '_'
    } else {
        c.is_alphanumeric() || unicode_ident::is_xid_continue(c)
    }
}

/// The lines that are neither blank nor comments, each with those that a final backslash joins to it.
///
/// As in NLTK, a blank line ends a rule even after a backslash, unless what follows cannot stand by itself.
pub fn logical_lines(text: &str) -> impl Iterator<Item = Range<usize>> {
    let ranges = text.split_inclusive('\n').scan(0, |start, line| {
        let end = *start + line.trim_end().len();
        let range = end - line.trim().len()..end;
        *start += line.len();
        Some(range)
    });
    let mut lines = ranges.filter(|line| !line.is_empty()).peekable();
    std::iter::from_fn(move || {
        let mut last = lines.find(|line| !text[line.clone()].starts_with('#'))?;
        let start = last.start;
        while text[last.clone()].ends_with('\\') && !has_comment(&text[last.clone()]) {
            let belongs = |next: &Range<usize>| {
                let (gap, next) = (&text[last.end..next.start], &text[next.clone()]);
                let is_rule = || outside_features(next).collect::<String>().contains("->");
                !next.starts_with('#')
                    && (gap.matches('\n').count() == 1 || !(next.starts_with('%') || is_rule()))
            };
            let Some(next) = lines.next_if(belongs) else { break };
            last = next;
        }
        Some(start..last.end)
    })
}

fn has_comment(line: &str) -> bool {
    outside_features(line).any(|c| c == '#')
}

/// The characters of a line that stand neither in quotes nor in square brackets.
fn outside_features(line: &str) -> impl Iterator<Item = char> {
    let (mut quote, mut depth) = (None, 0_usize);
    line.chars().filter(move |&c| {
        match (c, quote) {
            (_, Some(open)) => quote = (c != open).then_some(open),
            ('\'' | '"', _) => quote = Some(c),
            ('[', _) => depth += 1,
            (']', _) => depth = depth.saturating_sub(1),
            _ => return depth == 0,
        }
        false
    })
}
