//! The top level, where a person types queries and steps through their answers.
//!
//! The loop is the same for a keyboard (`terminal`) and for a pipe (`pipe`). Each supplies lines of text, and
//! after an answer says whether another is wanted. An error is reported, and the loop goes on.

mod completion;
mod pipe;
mod terminal;

use std::cell::RefCell;
use std::io::Write;
use std::mem::ManuallyDrop;
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use cil_host::{Host, System};
use signal_hook::consts::SIGINT;

use super::arguments::CommonOptions;
use super::{Status, console, program, tracer};
use crate::{Answers, Diagnostic, Error, Exceeded, Limits, Program, Result};

const GREETING: &str = concat!(
    "cil ",
    env!("CARGO_PKG_VERSION"),
    ". End a query with a full stop. `help.` helps, and Ctrl-D leaves."
);

type SharedProgram = Rc<RefCell<ManuallyDrop<Program>>>;

/// What a person types, or a script stands in for.
trait Input {
    fn line(&mut self, is_continued: bool) -> Result<InputEvent>;
    /// Asks what to do after an answer that may not be the last.
    fn choice(&mut self) -> Result<Choice>;
    /// Keeps a whole query for later.
    fn remember(&mut self, _query: &str) {}
}

enum InputEvent {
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
    program: SharedProgram,
    input: Box<dyn Input>,
    interrupt: Arc<AtomicBool>,
    /// What has been typed and not yet run.
    text: String,
}

pub(super) fn run(files: &[PathBuf], common: &CommonOptions) -> Result<Status> {
    let (mut program, interrupt) = (program::new_program(common), Arc::new(AtomicBool::new(false)));
    let limits = Limits { cancel: Some(interrupt.clone()), ..program.limits().clone() };
    program.set_limits(limits);
    let pipe = (!console::input_is_terminal()).then(|| pipe::Pipe::new(common.encoding));
    if let Some(pipe) = &pipe {
        let mut commands = pipe.clone();
        program.on_trace_port(move || tracer::echo(commands.trace_command()));
        program.set_input(pipe.clone());
    } else {
        signal_hook::flag::register(SIGINT, interrupt.clone())?;
        program.set_input(terminal::Keyboard(interrupt.clone()));
        console::say(GREETING);
    }
    if let Some(absent) = files.iter().find(|file| System.metadata(file).is_err()) {
        program.read_file(absent).map_err(|error| with_commands(error, absent))?;
    }
    let mut status = Status::Yes;
    for file in files.chunks(1) {
        status =
            status.max(report_and_go_on(program::load(&mut program, file, common, Program::load_source))?);
    }
    let (program, is_terminal) = (Rc::new(RefCell::new(program)), pipe.is_none());
    let input: Box<dyn Input> = match pipe {
        Some(pipe) => Box::new(pipe),
        None => Box::new(terminal::Terminal::new(program.clone())?),
    };
    let status = status.max(TopLevel { program, input, interrupt, text: String::new() }.run()?);
    Ok(if is_terminal { Status::Yes } else { status })
}

/// A file that is not there, and has no extension, is most often a command that was mistyped.
fn with_commands(error: Error, file: &Path) -> Error {
    match error {
        Error::Source(mut errors) if file.extension().is_none() => {
            errors[0].help.push("if a command was meant, `cil --help` lists them".into());
            errors.into()
        }
        other => other,
    }
}

/// Reports an error that the top level outlives, and passes any other on.
fn report_and_go_on(result: Result<()>) -> Result<Status> {
    match result {
        Ok(()) => return Ok(Status::Yes),
        Err(fatal @ (Error::Halt(_) | Error::Io(_))) => return Err(fatal),
        Err(Error::Limit(Exceeded::Cancelled)) => console::say("\nInterrupted."),
        Err(error) => console::report_error(&error),
    }
    Ok(Status::Error)
}

/// Cuts the lines that would flood a terminal.
fn abridged(text: &str) -> String {
    const LONGEST_LINE: usize = 2000;
    let cut = |line: &str| match line.char_indices().nth(LONGEST_LINE) {
        Some((end, _)) => {
            format!(
                "{}... ({} more characters; print/1 shows all)",
                &line[..end],
                line[end..].chars().count()
            )
        }
        None => line.to_owned(),
    };
    text.lines().map(cut).collect::<Vec<_>>().join("\n")
}

impl TopLevel {
    fn run(mut self) -> Result<Status> {
        let mut status = Status::Yes;
        while let Some(query) = self.read_query()? {
            self.input.remember(&query);
            self.interrupt.store(false, Ordering::Relaxed);
            let program = self.program.clone();
            let result = program.borrow_mut().query(&query).and_then(|answers| self.print_answers(answers));
            let is_interrupted = result.is_err() && self.interrupt.load(Ordering::Relaxed);
            status = status.max(report_and_go_on(if is_interrupted {
                Err(Exceeded::Cancelled.into())
            } else {
                result
            })?);
            writeln!(console::output())?;
        }
        if !self.program.borrow().is_blank(&self.text) {
            let error = Diagnostic::error(format!("the input ends inside a query: {}", self.text.trim()));
            console::report(&error.with_help("end each query with a full stop"));
            return Ok(Status::Error);
        }
        Ok(status)
    }

    fn read_query(&mut self) -> Result<Option<String>> {
        // Neither question is asked again of a long query for each of its lines.
        let (mut may_be_whole, mut has_begun) = (true, false);
        loop {
            if may_be_whole && let Some(end) = self.program.borrow().clause_end(&self.text) {
                return Ok(Some(self.text.drain(..end).collect::<String>().trim().to_owned()));
            }
            has_begun =
                has_begun && !self.text.starts_with("/*") || !self.program.borrow().is_blank(&self.text);
            if !has_begun {
                self.text.clear();
            }
            match self.input.line(has_begun)? {
                InputEvent::Line(line) => {
                    may_be_whole = line.contains('.');
                    self.text.extend([&line, "\n"]);
                }
                InputEvent::Interrupt => (self.text, has_begun) = Default::default(),
                InputEvent::End => return Ok(None),
            }
        }
    }

    fn print_answers(&mut self, mut answers: Answers) -> Result<()> {
        let (mut out, mut choice) = (console::output(), Choice::Next);
        while choice != Choice::Stop {
            let answer = answers.next();
            answers.finish_line()?;
            let Some(answer) = answer.transpose()? else { return Ok(writeln!(out, "false.")?) };
            let text = match console::width() {
                Some(width) => abridged(&answer.text(width.saturating_sub(2))),
                None => answer.text(78),
            };
            if !answers.may_have_more() {
                // A full stop that touches a symbol would be read as part of it.
                let space = if cil_syntax::spelling::would_join(&text, ".") { " " } else { "" };
                return Ok(writeln!(out, "{text}{space}.")?);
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
