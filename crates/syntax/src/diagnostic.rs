//! Errors, warnings and notes for a person to read.
//!
//! A [`Diagnostic`] has a message, the places in source files that it is about, and advice. It is printed as
//! a compiler prints its errors, with the line quoted and the place underlined.

use std::borrow::Cow;
use std::fmt;

use annotate_snippets::{Annotation, AnnotationKind, Group, Level, Origin, Renderer, Snippet};

use crate::{Location, Source, Span};

/// Lines longer than this many bytes are named but not shown.
const LONGEST_SHOWN_LINE: usize = 100_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Severity {
    Note,
    Warning,
    Error,
}

/// A place, with what there is to say about it (perhaps nothing).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Label {
    pub source: Source,
    pub span: Span,
    pub text: String,
}

/// A message for a person. `Display` renders it without colour.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub severity: Severity,
    pub message: String,
    /// The first label is the place of the diagnostic; the others give context.
    pub labels: Vec<Label>,
    pub help: Vec<String>,
}

impl Diagnostic {
    pub fn new(severity: Severity, message: impl Into<String>) -> Self {
        Self { severity, message: message.into(), labels: Vec::new(), help: Vec::new() }
    }

    pub fn error(message: impl Into<String>) -> Self {
        Self::new(Severity::Error, message)
    }

    pub fn warning(message: impl Into<String>) -> Self {
        Self::new(Severity::Warning, message)
    }

    pub fn note(message: impl Into<String>) -> Self {
        Self::new(Severity::Note, message)
    }

    /// Points at a place.
    pub fn at(self, source: &Source, span: impl Into<Span>) -> Self {
        self.with_label(source, span, "")
    }

    /// Points at a place and says something about it.
    pub fn with_label(mut self, source: &Source, span: impl Into<Span>, text: impl Into<String>) -> Self {
        self.labels.push(Label { source: source.clone(), span: span.into(), text: text.into() });
        self
    }

    pub fn with_help(mut self, help: impl Into<String>) -> Self {
        self.help.push(help.into());
        self
    }

    /// Adds "did you mean ...?", unless there is nothing to suggest.
    pub fn with_suggestions(self, names: &[impl AsRef<str>]) -> Self {
        let quoted: Vec<String> = names.iter().map(|name| format!("`{}`", name.as_ref())).collect();
        match quoted.as_slice() {
            [] => self,
            [only] => self.with_help(format!("did you mean {only}?")),
            [most @ .., last] => self.with_help(format!("did you mean {} or {last}?", most.join(", "))),
        }
    }

    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }

    /// The line and column of the first label.
    pub fn location(&self) -> Option<Location> {
        self.labels.first().map(|label| label.source.location(label.span.start))
    }

    /// The message with the lines that it points at, and no final line end.
    pub fn render(&self, colour: bool) -> String {
        let level = match self.severity {
            Severity::Note => Level::NOTE,
            Severity::Warning => Level::WARNING,
            Severity::Error => Level::ERROR,
        };
        let mut group = Group::with_title(level.secondary_title(printable(&self.message)));
        let mut kind = AnnotationKind::Primary;
        for labels in self.labels.chunk_by(|a, b| a.source == b.source) {
            group = match snippet(labels, kind) {
                Some(snippet) => group.element(snippet),
                None => group.element(origin(&labels[0])),
            };
            kind = AnnotationKind::Context;
        }
        let group = group.elements(self.help.iter().map(|help| Level::HELP.message(printable(help))));
        if colour { Renderer::styled() } else { Renderer::plain() }.render(&[group])
    }
}

fn origin(label: &Label) -> Origin<'_> {
    let Location { line, column } = label.source.location(label.span.start);
    Origin::path(printable(label.source.name())).line(line).char_column(column)
}

/// The lines under labels that share a source, unless one of those lines is too long to show.
fn snippet(labels: &[Label], mut kind: AnnotationKind) -> Option<Snippet<'_, Annotation<'_>>> {
    let source = &labels[0].source;
    let line_at = |offset| source.line_span(source.line_of(offset));
    let lines = || labels.iter().flat_map(|label| [line_at(label.span.start), line_at(label.span.end)]);
    if lines().any(|line| line.range().len() > LONGEST_SHOWN_LINE) {
        return None;
    }
    let shown = lines().reduce(Span::to)?;
    let text = source.slice(shown);
    let place = |offset: u32| {
        let offset = text.floor_char_boundary(offset.saturating_sub(shown.start) as usize);
        printable(&text[..offset]).len()
    };
    let first_line = source.line_of(shown.start);
    let mut snippet = Snippet::source(printable(text)).path(printable(source.name())).line_start(first_line);
    for Label { span, text, .. } in labels {
        let annotation = kind.span(place(span.start)..place(span.end.max(span.start)));
        snippet = snippet.annotation(annotation.label((!text.is_empty()).then(|| printable(text))));
        kind = AnnotationKind::Context;
    }
    Some(snippet)
}

/// Replaces the characters that would steer a terminal by visible ones. Line feeds and tabs stay.
pub fn printable(text: &str) -> Cow<'_, str> {
    let visible = |c: char| match c {
        '\n' | '\t' => c,
        '\0'..='\x1f' => char::from_u32(0x2400 + c as u32).unwrap_or(char::REPLACEMENT_CHARACTER),
        '\x7f'..='\u{9f}' | '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => char::REPLACEMENT_CHARACTER,
        _ => c,
    };
    if text.chars().all(|c| visible(c) == c) { text.into() } else { text.chars().map(visible).collect() }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.render(false))
    }
}

impl std::error::Error for Diagnostic {}
