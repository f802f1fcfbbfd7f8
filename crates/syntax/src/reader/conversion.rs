//! Reads a clause while `char_conversion/2` is in force (ISO 8.14.5).
//!
//! That predicate makes one character read as another outside quotes. The clause is copied with its
//! characters converted, the copy is read, and its positions are mapped back to the original. So the ordinary
//! lexer pays nothing for the feature.

use super::{Reader, ends_clause};
use crate::{Lexer, Span, Syntax, SyntaxError, Tree, chars, lexer::quoted};

/// The converted text of one clause.
pub(super) struct Converted {
    text: String,
    /// For each byte of `text`, and for its end, the offset in the original.
    origins: Vec<usize>,
    /// Where in `text` the clause ends, if it does.
    stop: Option<usize>,
}

impl Converted {
    /// Where in the original the clause ends.
    pub(super) fn end(&self) -> Option<usize> {
        self.stop.map(|stop| self.origins[stop])
    }
}

/// Converts ever longer starts of a text until one holds a whole clause.
pub(super) fn convert_clause(original: &str, syntax: &Syntax) -> Converted {
    let mut length = 256;
    loop {
        let part = &original[..original.ceil_char_boundary(length)];
        let (text, origins) = convert(part, syntax);
        let last = Lexer::new(&text, syntax).find(|token| ends_clause(&text, *token, syntax));
        let stop = last.map(|token| token.span.end as usize);
        if part.len() == original.len() || stop.is_some_and(|stop| stop < text.len()) {
            return Converted { text, origins, stop };
        }
        length *= 2;
    }
}

fn convert(original: &str, syntax: &Syntax) -> (String, Vec<usize>) {
    let (mut text, mut origins) = (String::new(), Vec::new());
    let mut at = 0;
    while let Some(c) = original[at..].chars().next() {
        let rest = &original[at..];
        let after_zero =
            || text.strip_suffix('0').is_some_and(|before| !before.ends_with(chars::is_alphanumeric));
        let kept = match c {
            '\'' if after_zero() => {
                rest.ceil_char_boundary(if rest[1..].starts_with(['\'', '\\']) { 3 } else { 2 })
            }
            '\'' | '"' | '`' if !syntax.conversions.contains_key(&c) => {
                quoted::scan(rest, syntax.strict, |_| ()).0
            }
            _ => 0,
        };
        if kept > 0 {
            text.push_str(&rest[..kept]);
            origins.extend(at..at + kept);
            at += kept;
        } else {
            text.push(*syntax.conversions.get(&c).unwrap_or(&c));
            origins.resize(text.len(), at);
            at += c.len_utf8();
        }
    }
    origins.push(at);
    (text, origins)
}

impl Reader<'_> {
    pub(super) fn parse_converted(&mut self, syntax: &Syntax, tree: &mut Tree) -> Result<bool, SyntaxError> {
        let start = self.at;
        let converted = convert_clause(&self.text[start..], syntax);
        let origin = |offset: usize| start + converted.origins[offset];
        let moved = |span: Span| Span::new(origin(span.range().start), origin(span.range().end));
        let mut reader = Reader::new(&converted.text);
        let result = reader.parse(syntax, tree, true);
        self.at = origin(reader.at);
        tree.move_spans(moved);
        result.map_err(|error| SyntaxError {
            span: moved(error.span),
            related: error.related.map(|(span, text)| (moved(span), text)),
            ..error
        })
    }
}
