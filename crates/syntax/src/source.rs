//! The text of a file with its name, and positions in that text.
//!
//! Readers keep positions as a [`Span`] of bytes. Lines and columns are worked out only when a message needs
//! them.

use std::fmt;
use std::ops::Range;
use std::sync::{Arc, OnceLock};

/// A range of bytes in a text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Span {
    pub start: u32,
    pub end: u32,
}

impl Span {
    pub fn new(start: usize, end: usize) -> Self {
        Self { start: start as u32, end: end as u32 }
    }

    /// The smallest span that covers both.
    pub fn to(self, other: Self) -> Self {
        Self { start: self.start.min(other.start), end: self.end.max(other.end) }
    }

    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

impl From<Range<usize>> for Span {
    fn from(range: Range<usize>) -> Self {
        Self::new(range.start, range.end)
    }
}

/// A line and a column, both counted from 1; the column counts characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Location {
    pub line: usize,
    pub column: usize,
}

/// A text with a name. Clones share the text.
#[derive(Clone)]
pub struct Source(Arc<Shared>);

struct Shared {
    name: String,
    text: String,
    /// The name of the encoding, if that had to be guessed.
    guessed: Option<&'static str>,
    line_starts: OnceLock<Vec<u32>>,
}

impl Source {
    /// The longest text that spans can address, in bytes.
    pub const MAX_LEN: usize = u32::MAX as usize - 1;

    /// Takes a text as it is.
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Self {
        Self::with_guess(name.into(), text.into(), None)
    }

    #[doc(hidden)]
    pub fn with_guess(name: String, text: String, guessed: Option<&'static str>) -> Self {
        Self(Arc::new(Shared { name, text, guessed, line_starts: OnceLock::new() }))
    }

    pub fn name(&self) -> &str {
        &self.0.name
    }

    pub fn text(&self) -> &str {
        &self.0.text
    }

    /// The text under a span; empty if the span does not lie in this text.
    pub fn slice(&self, span: Span) -> &str {
        self.text().get(span.range()).unwrap_or_default()
    }

    #[doc(hidden)]
    pub fn guessed_encoding(&self) -> Option<&'static str> {
        self.0.guessed
    }

    /// Where a byte offset lies.
    pub fn location(&self, offset: u32) -> Location {
        let offset = self.text().floor_char_boundary(offset as usize);
        let line = self.line_of(offset as u32);
        let start = self.line_span(line).start as usize;
        Location { line, column: self.text()[start..offset].chars().count() + 1 }
    }

    /// The number of the line that holds a byte offset.
    pub fn line_of(&self, offset: u32) -> usize {
        self.line_starts().partition_point(|&start| start <= offset)
    }

    /// The span of a line, without its line end.
    pub fn line_span(&self, line: usize) -> Span {
        let (starts, len) = (self.line_starts(), self.text().len() as u32);
        let start = starts.get(line.saturating_sub(1)).copied().unwrap_or(len);
        Span { start, end: starts.get(line.max(1)).map_or(len, |next| next - 1) }
    }

    fn line_starts(&self) -> &[u32] {
        self.0.line_starts.get_or_init(|| {
            let after_line_ends = self.text().match_indices('\n').map(|(at, _)| at as u32 + 1);
            std::iter::once(0).chain(after_line_ends).collect()
        })
    }
}

impl PartialEq for Source {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0) || (self.name() == other.name() && self.text() == other.text())
    }
}

impl Eq for Source {}

impl fmt::Debug for Source {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Source({:?})", self.name())
    }
}
