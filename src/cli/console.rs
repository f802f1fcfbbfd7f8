//! The standard streams and the environment, as the commands use them. Results go to the standard output.
//! Errors, warnings and notes go to the standard error, in colour if a person is reading.

use std::ffi::OsString;
use std::io::{self, IsTerminal, Read, Write};

use cil_host::{Host, System};

use crate::{Diagnostic, Error, Exceeded};

/// The standard input.
pub(super) fn input() -> impl Read + Send {
    System.input()
}

/// The standard output, where results go.
pub(super) fn output() -> impl Write {
    System.output()
}

#[expect(clippy::disallowed_methods, reason = "only the commands ask what the standard input is")]
pub(super) fn input_is_terminal() -> bool {
    io::stdin().is_terminal()
}

pub(super) fn output_is_terminal() -> bool {
    System.output_is_terminal()
}

#[expect(clippy::disallowed_methods, reason = "only the commands ask what the standard error is")]
pub(super) fn messages_go_to_terminal() -> bool {
    io::stderr().is_terminal()
}

/// The value of a variable of the environment, if it is set.
pub(super) fn variable(name: &str) -> Option<OsString> {
    System.variable(name.as_ref()).ok()?
}

fn wants_colour() -> bool {
    let is_refused = variable("NO_COLOR").is_some_and(|value| !value.is_empty());
    messages_go_to_terminal() && !is_refused && variable("TERM").is_none_or(|name| name != "dumb")
}

/// The number of columns, if results go to a terminal.
pub(super) fn width() -> Option<usize> {
    let columns = || ::console::Term::stdout().size_checked().map_or(80, |(_, columns)| columns.into());
    output_is_terminal().then(columns)
}

pub(super) fn render(diagnostic: &Diagnostic) -> String {
    diagnostic.render(wants_colour())
}

/// Writes to standard error. If that fails, there is nowhere left to say so.
pub(super) fn show(text: &str) {
    let _ = System.error_output().write_all(text.as_bytes());
}

/// Writes a line to standard error.
pub(super) fn say(text: &str) {
    show(&format!("{text}\n"));
}

pub(super) fn report(diagnostic: &Diagnostic) {
    say(&render(diagnostic));
}

pub(super) fn report_error(error: &Error) {
    match error {
        Error::Source(diagnostics) => diagnostics.iter().for_each(report),
        Error::Exception { diagnostic, .. } if error.is_out_of_memory() => {
            report(&diagnostic.clone().with_help("--memory sets this limit"));
        }
        Error::Exception { diagnostic, .. } => report(diagnostic),
        Error::Io(error) => report(&Diagnostic::error(format!("cannot write the output: {error}"))),
        Error::Limit(exceeded) => report(&over_limit("", exceeded)),
        _ => report(&Diagnostic::error(error.to_string())),
    }
}

/// The error for a limit, after `prefix`, with the option that raises it.
pub(super) fn over_limit(prefix: &str, exceeded: &Exceeded) -> Diagnostic {
    let error = Diagnostic::error(format!("{prefix}{exceeded}"));
    match exceeded {
        Exceeded::Time(..) => error.with_help("--timeout sets this limit"),
        Exceeded::Memory(..) | Exceeded::Pictures(..) => error.with_help("--memory sets this limit"),
        Exceeded::Edges(..) => error.with_help("--edges sets this limit"),
        _ => error,
    }
}
