//! What commands need to know of the terminal, and how they speak on standard error.

use std::env;
use std::io::{self, IsTerminal, Write};

use crate::{Diagnostic, Error, Exceeded, Term};

fn wants_colour() -> bool {
    let is_refused = env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty());
    io::stderr().is_terminal() && !is_refused && env::var_os("TERM").is_none_or(|name| name != "dumb")
}

/// The number of columns, if results go to a terminal.
pub(super) fn width() -> Option<usize> {
    let columns = || ::console::Term::stdout().size_checked().map_or(80, |(_, columns)| columns.into());
    io::stdout().is_terminal().then(columns)
}

pub(super) fn render(diagnostic: &Diagnostic) -> String {
    diagnostic.render(wants_colour())
}

/// Writes a line to standard error. If that fails, there is nowhere left to say so.
pub(super) fn say(text: &str) {
    let _ = io::stderr().write_all(format!("{text}\n").as_bytes());
}

pub(super) fn report(diagnostic: &Diagnostic) {
    say(&render(diagnostic));
}

pub(super) fn report_error(error: &Error) {
    match error {
        Error::Source(diagnostics) => diagnostics.iter().for_each(report),
        Error::Exception { term, diagnostic } if is_out_of_memory(term) => {
            report(&diagnostic.clone().with_help("--memory sets this limit"));
        }
        Error::Exception { diagnostic, .. } => report(diagnostic),
        Error::Io(error) => report(&Diagnostic::error(format!("cannot write the output: {error}"))),
        Error::Limit(exceeded) => report(&over_limit("", exceeded)),
        _ => report(&Diagnostic::error(error.to_string())),
    }
}

fn is_out_of_memory(ball: &Term) -> bool {
    let first = |term: &Term, name| Some(term.as_compound().filter(|it| it.0 == name)?.1.remove(0));
    let resource = first(ball, "error").and_then(|formal| first(&formal, "resource_error"));
    resource.is_some_and(|resource| resource.as_atom() == Some("memory"))
}

/// The error for a limit, after `prefix`, with the option that raises it.
pub(super) fn over_limit(prefix: &str, exceeded: &Exceeded) -> Diagnostic {
    let error = Diagnostic::error(format!("{prefix}{exceeded}"));
    match exceeded {
        Exceeded::Time(..) => error.with_help("--timeout sets this limit"),
        Exceeded::Memory(..) => error.with_help("--memory sets this limit"),
        Exceeded::Edges(..) => error.with_help("--edges sets this limit"),
        _ => error,
    }
}
