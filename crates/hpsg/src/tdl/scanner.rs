//! The tokens of TDL: names, strings, comments and marks.

use cil_syntax::{Diagnostic, Source, Span};

use super::Position;
use crate::files::FileId;

pub type Result<T> = std::result::Result<T, Diagnostic>;

pub struct Scanner<'a> {
    source: &'a Source,
    text: &'a str,
    file: FileId,
    pub offset: usize,
    /// An offset that is not after any later position, and its line.
    counted: (usize, u32),
}

pub fn is_name_character(c: char) -> bool {
    match c {
        '!' | '"' | '#' | '$' | '%' | '&' | '\'' | '(' | ')' | ',' | '.' | '/' => false,
        ':' | ';' | '<' | '=' | '>' | '[' | ']' | '^' | '|' => false,
        _ => !c.is_whitespace() && !c.is_control(),
    }
}

pub fn name_length(text: &str) -> usize {
    text.find(|c| !is_name_character(c)).unwrap_or(text.len())
}

/// The length of a text that begins with `open`, up to and with the first `close` that no backslash escapes.
pub fn quoted_length(text: &str, open: &str, close: &str) -> Option<usize> {
    let (bytes, mut at) = (text.as_bytes(), open.len());
    while at < bytes.len() {
        if bytes[at..].starts_with(close.as_bytes()) {
            return Some(at + close.len());
        }
        at += if bytes[at] == b'\\' { 2 } else { 1 };
    }
    None
}

/// The length of a `#| … |#` comment, which may hold others.
pub fn comment_length(text: &str) -> Option<usize> {
    let (bytes, mut at, mut depth) = (text.as_bytes(), 2, 1);
    while depth > 0 {
        match bytes.get(at..at + 2)? {
            b"|#" => (at, depth) = (at + 2, depth - 1),
            b"#|" => (at, depth) = (at + 2, depth + 1),
            _ => at += 1,
        }
    }
    Some(at)
}

/// The length of the name, tag, string or single character that a text begins with.
pub fn token_length(text: &str) -> usize {
    match text.chars().next() {
        Some('"') => quoted_length(text, "\"", "\"").unwrap_or(1),
        Some('#' | '\'' | ':' | '%') => 1 + name_length(&text[1..]),
        Some(c) if is_name_character(c) => name_length(text),
        other => other.map_or(0, char::len_utf8),
    }
}

impl<'a> Scanner<'a> {
    pub fn new(source: &'a Source, file: FileId) -> Self {
        Self { source, text: source.text(), file, offset: 0, counted: (0, 1) }
    }

    pub fn rest(&self) -> &'a str {
        &self.text[self.offset..]
    }

    pub fn position(&mut self) -> Position {
        let (from, line) = if self.counted.0 <= self.offset { self.counted } else { (0, 1) };
        let line_ends = self.text.as_bytes()[from..self.offset].iter().filter(|&&byte| byte == b'\n').count();
        self.counted = (self.offset, line + line_ends as u32);
        Position { file: self.file, line: self.counted.1, offset: self.offset as u32 }
    }

    /// Skips blanks and comments.
    pub fn skip(&mut self) -> Result<()> {
        loop {
            let rest = self.rest().trim_start();
            self.offset = self.text.len() - rest.len();
            if rest.starts_with(';') {
                self.offset += rest.find('\n').unwrap_or(rest.len());
            } else if rest.starts_with("#|") {
                self.take_quoted(comment_length(rest), "this comment has no closing `|#`")?;
            } else {
                return Ok(());
            }
        }
    }

    /// Takes a mark, if it comes next.
    pub fn take(&mut self, mark: &str) -> Result<bool> {
        self.skip()?;
        let is_next = self.rest().starts_with(mark);
        self.offset += if is_next { mark.len() } else { 0 };
        Ok(is_next)
    }

    /// Takes a keyword such as `:begin`, in any case, if it comes next.
    pub fn take_keyword(&mut self, keyword: &str) -> Result<bool> {
        self.skip()?;
        let is_next = self.rest()[..token_length(self.rest())].eq_ignore_ascii_case(keyword);
        self.offset += if is_next { keyword.len() } else { 0 };
        Ok(is_next)
    }

    pub fn expect(&mut self, mark: &str, wanted: &str) -> Result<()> {
        if self.take(mark)? { Ok(()) } else { Err(self.expected(wanted)) }
    }

    pub fn name(&mut self, wanted: &str) -> Result<&'a str> {
        self.skip()?;
        let name = &self.rest()[..name_length(self.rest())];
        self.offset += name.len();
        if name.is_empty() { Err(self.expected(wanted)) } else { Ok(name) }
    }

    /// Takes a text of this length. Without one, the opening mark is never closed.
    pub fn take_quoted(&mut self, length: Option<usize>, complaint: &str) -> Result<&'a str> {
        let Some(length) = length else {
            let error = Diagnostic::error(complaint).at(self.source, Span::new(self.offset, self.offset + 1));
            self.offset = self.text.len();
            return Err(error);
        };
        self.offset += length;
        Ok(&self.text[self.offset - length..self.offset])
    }

    /// Takes a string in double quotes, and gives what it stands for.
    pub fn string(&mut self, wanted: &str) -> Result<String> {
        self.skip()?;
        if !self.rest().starts_with('"') {
            return Err(self.expected(wanted));
        }
        let quoted =
            self.take_quoted(quoted_length(self.rest(), "\"", "\""), "this string is never closed")?;
        let mut characters = quoted[1..quoted.len() - 1].chars();
        Ok(std::iter::from_fn(|| {
            characters.next().and_then(|c| if c == '\\' { characters.next() } else { Some(c) })
        })
        .collect())
    }

    /// Skips the documentation strings that come next, and tells whether there was one.
    pub fn skip_documentation(&mut self) -> Result<bool> {
        let mut found = false;
        while self.skip().map(|()| self.rest().starts_with("\"\"\""))? {
            let length = quoted_length(self.rest(), "\"\"\"", "\"\"\"");
            self.take_quoted(length, "this documentation string is never closed")?;
            found = true;
        }
        Ok(found)
    }

    /// An error at the token that comes next.
    pub fn error(&self, message: impl Into<String>) -> Diagnostic {
        self.error_at(self.offset, message)
    }

    /// An error that marks the token at an offset.
    pub fn error_at(&self, offset: usize, message: impl Into<String>) -> Diagnostic {
        Diagnostic::error(message)
            .at(self.source, Span::new(offset, offset + token_length(&self.text[offset..])))
    }

    pub fn expected(&self, wanted: &str) -> Diagnostic {
        let token = &self.rest()[..token_length(self.rest())];
        match token {
            "" => self.error(format!("expected {wanted}, but the text ends")),
            _ if token.starts_with('"') => self.error(format!("expected {wanted}, but found a string")),
            _ => self.error(format!("expected {wanted}, but found `{token}`")),
        }
    }

    /// After an error in the statement that began at `start`, goes on to the next line that begins another.
    pub fn recover(&mut self, start: usize) {
        if self.offset == self.text.len() {
            return;
        }
        let line_start = self.text[..self.offset].rfind('\n').map_or(0, |end| end + 1);
        self.offset = line_start.max(start);
        while self.offset < self.text.len() && (self.offset == start || !begins_statement(self.rest())) {
            self.offset += self.rest().find('\n').map_or(self.rest().len(), |end| end + 1);
        }
    }
}

/// Whether a text begins with `name :=` or the like, or with `:begin`, `:end` or `:include`.
pub fn begins_statement(text: &str) -> bool {
    let text = text.trim_start_matches([' ', '\t']);
    let (name, rest) = text.split_at(name_length(text));
    let marks: &[&str] =
        if name.is_empty() { &[":begin", ":end", ":include", "%("] } else { &[":=", ":+", ":<"] };
    marks.iter().any(|mark| rest.trim_start_matches([' ', '\t']).starts_with(mark))
}
