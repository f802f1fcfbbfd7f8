//! From a position in a loaded text to what a message shows: the file and the line, or the line itself.

use cil_syntax::{Diagnostic, Source, Span};

use super::Loader;
use crate::database::SourcePosition;

impl Loader {
    /// The text that a position is in.
    pub fn source(&self, position: SourcePosition) -> Option<&Source> {
        self.files.get(position.file as usize).map(|file| &file.source)
    }

    /// Such as `lists.pl:12`.
    pub(crate) fn file_and_line(&self, position: SourcePosition) -> Option<String> {
        self.source(position).map(|source| format!("{}:{}", source.name(), source.line_of(position.offset)))
    }

    /// From a position to the end of its line.
    pub(crate) fn span_at(&self, position: SourcePosition) -> Span {
        let end = self.source(position).map(|source| source.line_span(source.line_of(position.offset)).end);
        Span { start: position.offset, end: end.unwrap_or(position.offset) }
    }

    /// Makes a message point at a position.
    pub fn at(&self, diagnostic: Diagnostic, position: SourcePosition) -> Diagnostic {
        self.labelled(diagnostic, position, "")
    }

    /// The same, with some words beside the mark.
    pub(crate) fn labelled(
        &self,
        diagnostic: Diagnostic,
        position: SourcePosition,
        text: &str,
    ) -> Diagnostic {
        match self.source(position) {
            Some(source) => diagnostic.with_label(source, self.span_at(position), text),
            None => diagnostic,
        }
    }
}
