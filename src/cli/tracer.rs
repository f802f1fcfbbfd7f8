//! Asks the user what the tracer should do next. At a terminal a command is one key, and from a pipe it is a
//! line.

use std::io::{self, BufRead};

use ::console::{Key, Term};

use super::console::{self, show};
use crate::TraceCommand;

/// Asks for a command after the line of a port.
pub(super) fn ask() -> TraceCommand {
    if !console::input_is_terminal() {
        return echo(from_line());
    }
    let Some(terminal) = [Term::stderr(), Term::stdout()].into_iter().find(Term::is_term) else {
        return TraceCommand::Creep;
    };
    show(" ? ");
    let command = from_key(&terminal);
    show(command.name());
    command
}

/// Shows the command that a pipe has given, as if it had been typed. With none the tracer creeps.
pub(super) fn echo(command: Option<TraceCommand>) -> TraceCommand {
    command.inspect(|command| show(&format!(" ? {}", command.name()))).unwrap_or(TraceCommand::Creep)
}

fn from_key(terminal: &Term) -> TraceCommand {
    match terminal.read_key_raw() {
        Ok(Key::Enter) => TraceCommand::Creep,
        Ok(Key::CtrlC | Key::Char('\x04')) | Err(_) => TraceCommand::Abort,
        Ok(Key::Char(key)) => TraceCommand::parse(&key.to_string()).unwrap_or(TraceCommand::Help),
        Ok(_) => TraceCommand::Help,
    }
}

/// Takes the next line if it is a command. Any other is left for the program.
#[expect(
    clippy::disallowed_methods,
    reason = "a line is looked at in the buffer that the program reads from"
)]
fn from_line() -> Option<TraceCommand> {
    let mut input = io::stdin().lock();
    let line = input.fill_buf().ok()?.split_inclusive(|&byte| byte == b'\n').next()?;
    let (command, length) = (TraceCommand::parse(str::from_utf8(line).ok()?)?, line.len());
    input.consume(length);
    Some(command)
}
