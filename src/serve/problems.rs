//! Errors and warnings in the form in which the editor marks them.

use serde_json::{Value, json};

use crate::{Diagnostic, Label, Severity};

pub fn describe(problem: &Diagnostic) -> Value {
    let severity = match problem.severity {
        Severity::Error => "error",
        Severity::Warning => "warning",
        Severity::Note => "note",
    };
    let places: Vec<Value> = problem.labels.iter().map(place).collect();
    json!({ "severity": severity, "message": problem.message, "help": problem.help, "places": places })
}

/// A line, and columns from zero in the page's unit, UTF-16. A place ends with its first line.
fn place(Label { source, span, text }: &Label) -> Value {
    let line = source.line_of(span.start);
    let whole = source.line_span(line);
    let column = |offset: u32| {
        let text = source.slice(whole);
        text[..text.floor_char_boundary(offset.saturating_sub(whole.start) as usize)].encode_utf16().count()
    };
    json!({ "file": source.name(), "line": line, "from": column(span.start), "to": column(span.end), "text": text })
}
