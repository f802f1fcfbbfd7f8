//! The top level when its input is a pipe or a file. The text is written as it would be typed: a line with
//! `;` asks for the next answer, and `read/1` takes the lines that follow its query.

use std::collections::VecDeque;
use std::io::{self, Read};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::{Choice, Input, InputEvent};
use crate::cli::console;
use crate::{Encoding, Lines, Result, TraceCommand};

/// Standard input, which the top level and the program take from a line at a time.
#[derive(Clone)]
pub(super) struct Pipe {
    lines: Arc<Mutex<Lines>>,
    /// What was read in search of a `;` or of a command of the tracer, and is not one.
    ahead: Arc<Mutex<Option<String>>>,
    /// The rest of the line that the program is reading.
    rest: VecDeque<u8>,
}

impl Pipe {
    pub fn new(encoding: Option<Encoding>) -> Self {
        let lines = Lines::new("standard input", console::input(), encoding).with_blank_lines();
        Self { lines: Arc::new(Mutex::new(lines)), ahead: Arc::default(), rest: VecDeque::new() }
    }

    /// Takes the next line if it is a command of the tracer.
    pub fn trace_command(&mut self) -> Option<TraceCommand> {
        let line = self.take_line().ok()??;
        let command = TraceCommand::parse(&line);
        *self.ahead() = command.is_none().then_some(line);
        command
    }

    fn ahead(&self) -> MutexGuard<'_, Option<String>> {
        self.ahead.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn take_line(&mut self) -> Result<Option<String>> {
        if let Some(line) = self.ahead().take() {
            return Ok(Some(line));
        }
        let line = self.lines.lock().unwrap_or_else(PoisonError::into_inner).next().transpose()?;
        line.iter().flat_map(|line| &line.note).for_each(console::report);
        Ok(line.map(|line| line.text))
    }
}

impl Read for Pipe {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.rest.is_empty()
            && let Some(line) = self.take_line().map_err(|error| io::Error::other(error.to_string()))?
        {
            self.rest = (line + "\n").into_bytes().into();
        }
        self.rest.read(buffer)
    }
}

impl Input for Pipe {
    fn line(&mut self, is_continued: bool) -> Result<InputEvent> {
        Ok(match self.take_line()? {
            None => InputEvent::End,
            // More answers were asked for than there were.
            Some(line) if !is_continued && line.chars().all(|c| c == ';' || c.is_whitespace()) => {
                InputEvent::Line(String::new())
            }
            Some(line) => InputEvent::Line(line),
        })
    }

    fn choice(&mut self) -> Result<Choice> {
        let Some(line) = self.take_line()? else { return Ok(Choice::Stop) };
        if let Some(rest) = line.trim().strip_prefix(';') {
            *self.ahead() = (!rest.is_empty()).then(|| rest.to_owned());
            return Ok(Choice::Next);
        }
        match line.trim() {
            "a" => return Ok(Choice::All),
            "" | "." => {}
            _ => *self.ahead() = Some(line),
        }
        Ok(Choice::Stop)
    }
}
