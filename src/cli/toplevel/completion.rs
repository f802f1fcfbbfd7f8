//! What the Tab key does at the top level. Between quotes it completes the name of a file; after `!`, or
//! where a field of a record begins, a label; and elsewhere any name that the program knows.

use rustyline::completion::{Completer, FilenameCompleter, Pair};
use rustyline::{Context, Helper, highlight::Highlighter, hint::Hinter, validate::Validator};

use super::SharedProgram;

pub(super) struct Completion {
    program: SharedProgram,
    files: FilenameCompleter,
}

impl Completion {
    pub fn new(program: SharedProgram) -> Self {
        Self { program, files: FilenameCompleter::new() }
    }
}

impl Completer for Completion {
    type Candidate = Pair;

    fn complete(&self, line: &str, position: usize, _: &Context) -> rustyline::Result<(usize, Vec<Pair>)> {
        let typed = &line[..position];
        if typed.matches('\'').count() % 2 == 1 {
            return self.files.complete_path(line, position);
        }
        let before = typed.trim_end_matches(|c: char| c.is_alphanumeric() || c == '_');
        let names = self.program.borrow().names();
        let mut names = if expects_label(before) {
            names.labels
        } else {
            [names.predicates, names.sorts, names.labels].concat()
        };
        names
            .retain(|name| name.starts_with(&typed[before.len()..]) && name.starts_with(char::is_alphabetic));
        names.sort_unstable();
        names.dedup();
        Ok((
            before.len(),
            names.into_iter().map(|name| Pair { display: name.clone(), replacement: name }).collect(),
        ))
    }
}

/// Whether `text` ends in `!`, or where a field of a record begins.
fn expects_label(text: &str) -> bool {
    let mut open = Vec::new();
    for c in text.chars() {
        match c {
            '(' | '[' | '{' => open.push(c),
            ')' | ']' | '}' => _ = open.pop(),
            _ => {}
        }
    }
    text.ends_with('!') || open.last() == Some(&'{') && text.trim_end().ends_with(['{', ','])
}

impl Hinter for Completion {
    type Hint = String;
}

impl Highlighter for Completion {}
impl Validator for Completion {}
impl Helper for Completion {}
