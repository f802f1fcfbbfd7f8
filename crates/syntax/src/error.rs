//! The error that the reader gives for a clause that is not well formed.
//!
//! It holds only positions, so it is cheap to make. It becomes a [`Diagnostic`] when it is to be shown.

use crate::{Diagnostic, Source, Span};

/// Why a clause does not read.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("syntax error: {message}")]
pub struct SyntaxError {
    pub message: String,
    pub span: Span,
    pub help: Option<String>,
    /// Another place that bears on the error, such as a bracket left open.
    pub related: Option<(Span, &'static str)>,
    /// The text ended too soon: more of it might make a clause.
    pub incomplete: bool,
}

impl SyntaxError {
    pub(crate) fn new(message: impl Into<String>, span: Span) -> Self {
        Self { message: message.into(), span, help: None, related: None, incomplete: false }
    }

    pub(crate) fn with_help(self, help: impl Into<String>) -> Self {
        Self { help: Some(help.into()), ..self }
    }

    /// The error, shown in the source that was being read.
    pub fn diagnostic(&self, source: &Source) -> Diagnostic {
        let mut diagnostic = Diagnostic::error(self.to_string()).at(source, self.span);
        if let Some((span, text)) = self.related {
            diagnostic = diagnostic.with_label(source, span, text);
        }
        diagnostic.help.extend(self.help.clone());
        diagnostic
    }
}
