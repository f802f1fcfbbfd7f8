//! The top level: reads queries from a terminal or a pipe, and prints their answers one by one.

mod completion;
mod pipe;
mod terminal;

use std::cell::RefCell;
use std::io::{self, IsTerminal, Write};
use std::mem::ManuallyDrop;
use std::path::PathBuf;
use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use signal_hook::consts::SIGINT;

use super::arguments::Common;
use super::{Status, console, program};
use crate::{Answers, Diagnostic, Error, Exceeded, Limits, Program, Result};

type Shared = Rc<RefCell<ManuallyDrop<Program>>>;

/// What a person types, or a script stands in for.
trait Input {
    fn line(&mut self, is_continued: bool) -> Result<Typed>;
    /// Asks what to do after an answer that may not be the last.
    fn choice(&mut self) -> Result<Choice>;
    /// Keeps a whole query for later.
    fn remember(&mut self, _query: &str) {}
}

enum Typed {
    Line(String),
    /// Ctrl-C, which drops the query that is being typed.
    Interrupt,
    End,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Choice {
    Next,
    All,
    Stop,
}

struct TopLevel {
    /// Shared with completion, which looks at it only while no query runs.
    program: Shared,
    input: Box<dyn Input>,
    interrupt: Arc<AtomicBool>,
    /// What has been typed and not yet run.
    text: String,
}

pub(super) fn run(files: &[PathBuf], common: &Common) -> Result<Status> {
    let (mut program, interrupt) = (program::new_program(common), Arc::new(AtomicBool::new(false)));
    let limits = Limits { cancel: Some(interrupt.clone()), ..program.limits().clone() };
    program.set_limits(limits);
    program.set_input(pipe::LineByLine);
    let is_terminal = io::stdin().is_terminal();
    if is_terminal {
        signal_hook::flag::register(SIGINT, interrupt.clone())?;
        console::say(concat!(
            "cil ",
            env!("CARGO_PKG_VERSION"),
            ". End a query with a full stop. `help.` helps, and Ctrl-D leaves."
        ));
    }
    let status = match program::load(&mut program, files, common) {
        // A file that cannot be read at all is most often a command that was mistyped.
        Err(error) if files.iter().any(|file| !file.is_file()) => return Err(with_commands(error, files)),
        loaded => survive(loaded)?,
    };
    let program = Rc::new(RefCell::new(program));
    let input: Box<dyn Input> = if is_terminal {
        Box::new(terminal::Terminal::new(program.clone())?)
    } else {
        Box::new(pipe::Pipe::default())
    };
    let status = status.max(TopLevel { program, input, interrupt, text: String::new() }.run()?);
    Ok(if is_terminal { Status::Yes } else { status })
}

fn with_commands(error: Error, files: &[PathBuf]) -> Error {
    match error {
        Error::Source(mut errors) if files[0].extension().is_none() && !files[0].exists() => {
            errors.truncate(1);
            errors[0].help.push("if a command was meant, `cil --help` lists them".into());
            errors.into()
        }
        other => other,
    }
}

/// Reports an error that the top level outlives, and passes any other on.
fn survive(result: Result<()>) -> Result<Status> {
    match result {
        Ok(()) => return Ok(Status::Yes),
        Err(fatal @ (Error::Halt(_) | Error::Io(_))) => return Err(fatal),
        Err(Error::Limit(Exceeded::Cancelled)) => console::say("\nInterrupted."),
        Err(error) => console::report_error(&error),
    }
    Ok(Status::Error)
}

impl TopLevel {
    fn run(mut self) -> Result<Status> {
        let mut status = Status::Yes;
        while let Some(query) = self.read_query()? {
            self.input.remember(&query);
            self.interrupt.store(false, Ordering::Relaxed);
            let program = self.program.clone();
            let result = program.borrow_mut().query(&query).and_then(|answers| self.print_answers(answers));
            status = status.max(survive(result)?);
            writeln!(io::stdout())?;
        }
        if !self.program.borrow().is_blank(&self.text) {
            let error = Diagnostic::error(format!("the input ends inside a query: {}", self.text.trim()));
            console::report(&error.with_help("end each query with a full stop"));
            return Ok(Status::Error);
        }
        Ok(status)
    }

    fn read_query(&mut self) -> Result<Option<String>> {
        loop {
            if let Some(end) = self.program.borrow().clause_end(&self.text) {
                return Ok(Some(self.text.drain(..end).collect::<String>().trim().to_owned()));
            }
            if self.program.borrow().is_blank(&self.text) {
                self.text.clear();
            }
            match self.input.line(!self.text.is_empty())? {
                Typed::Line(line) => self.text.extend([&line, "\n"]),
                Typed::Interrupt => self.text.clear(),
                Typed::End => return Ok(None),
            }
        }
    }

    fn print_answers(&mut self, mut answers: Answers) -> Result<()> {
        let (mut out, mut choice) = (io::stdout(), Choice::Next);
        while choice != Choice::Stop {
            let answer = answers.next();
            answers.finish_line()?;
            let Some(answer) = answer.transpose()? else { return Ok(writeln!(out, "false.")?) };
            let text = answer.text(console::width().unwrap_or(80).saturating_sub(2));
            if !answers.may_have_more() {
                // A full stop that touches a symbol would be read as part of it.
                let is_symbol = |c: char| r"+-*/\^<>=~:.?@#&$".contains(c);
                return Ok(writeln!(out, "{text}{}.", if text.ends_with(is_symbol) { " " } else { "" })?);
            }
            write!(out, "{text} ")?;
            out.flush()?;
            if choice == Choice::Next {
                choice = self.input.choice()?;
            }
            if self.interrupt.load(Ordering::Relaxed) {
                choice = Choice::Stop;
            }
            writeln!(out, "{}", if choice == Choice::Stop { "." } else { ";" })?;
        }
        Ok(())
    }
}
