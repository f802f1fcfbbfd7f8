//! The `cil` command, as a function that the binary and the Python package both call.
//!
//! Each command is a struct of its options, with a `run` method that calls the library and prints what it
//! gives. No command decides anything about the language or a grammar itself.

mod ace;
mod arguments;
mod check;
mod complete;
mod console;
mod generate;
mod grammar;
mod parallel;
mod parse;
mod program;
mod progress;
mod quantities;
mod realise;
#[cfg(feature = "server")]
mod serve;
mod test;
mod toplevel;
mod tracer;
mod watchdog;

use std::ffi::OsString;
use std::io::{self, Write};

use clap::{CommandFactory, Parser};

use crate::{Error, Result};
use arguments::{Arguments, Command};

/// How a command ends. The worst of several is the greatest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Status {
    Yes = 0,
    No = 1,
    Error = 2,
}

impl From<bool> for Status {
    fn from(yes: bool) -> Self {
        if yes { Self::Yes } else { Self::No }
    }
}

/// Runs the command line `arguments`, the first of which is the command's own name, on the standard
/// streams. Returns the exit status: 0 for yes, 1 for no, 2 for an error, or what `halt/1` was given.
pub fn main(arguments: impl IntoIterator<Item = impl Into<OsString>>) -> u8 {
    let arguments: Vec<OsString> = arguments.into_iter().map(Into::into).collect();
    let outcome = match ace::Ace::arguments_among(&arguments) {
        Some(arguments) => ace::Ace::try_parse_from(arguments).map(ace::Ace::run),
        None => Arguments::try_parse_from(arguments).map(run),
    };
    let outcome = match outcome {
        Ok(outcome) => outcome,
        Err(usage) if usage.use_stderr() => usage.print().map(|()| Status::Error).or(Ok(Status::Error)),
        Err(help) => help.print().map(|()| Status::Yes).map_err(Error::Io),
    };
    match outcome.and_then(|status| Ok(console::output().flush().map(|()| status)?)) {
        Ok(status) => status as u8,
        Err(Error::Halt(status)) => status as u8,
        Err(Error::Io(error)) if error.kind() == io::ErrorKind::BrokenPipe => Status::Yes as u8,
        Err(error) => {
            console::report_error(&error);
            Status::Error as u8
        }
    }
}

fn run(Arguments { command, files, common }: Arguments) -> Result<Status> {
    match command {
        None => toplevel::run(&files, &common),
        Some(Command::Run(command)) => command.run(&common),
        Some(Command::Query(command)) => command.run(&common),
        Some(Command::Unify(command)) => command.run(&common),
        Some(Command::Sorts(command)) => command.run(&common),
        Some(Command::Parse(command)) => command.run(&common),
        Some(Command::Generate(command)) => command.run(&common),
        Some(Command::Complete(command)) => command.run(&common),
        Some(Command::Test(command)) => command.run(&common),
        Some(Command::Check(command)) => command.run(&common),
        Some(Command::Ace(command)) => command.run(),
        #[cfg(feature = "server")]
        Some(Command::Serve(command)) => command.run(&common),
        Some(Command::Completions { shell }) => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "cil", &mut script);
            console::output().write_all(&script)?;
            Ok(Status::Yes)
        }
        Some(Command::Manual) => {
            arguments::write_manual(&mut console::output())?;
            Ok(Status::Yes)
        }
    }
}
