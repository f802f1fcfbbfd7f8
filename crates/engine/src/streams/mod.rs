//! The streams that a program reads and writes (ISO 7.10): files, texts in memory, and the host's standard
//! streams.
//!
//! A program names a stream by a term `'$stream'(Number)` or by an alias such as `user_output`.

mod errors;
mod input;
mod mark;
mod output;

use std::collections::BTreeMap;
use std::io::{self, Read, Write};

use cil_host::Host;

pub(crate) use errors::{file_error, io_error, output_error};
pub use input::{Decoding, Input};
pub(crate) use mark::StreamsMark;
pub use output::{Buffering, MAX_TEXT, Output};

/// A stream's number. No number is used twice.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct StreamId(pub u64);

impl StreamId {
    pub const INPUT: Self = Self(0);
    pub const OUTPUT: Self = Self(1);
    pub const ERROR: Self = Self(2);
}

const STANDARD: [(&str, StreamId); 3] =
    [("user_input", StreamId::INPUT), ("user_output", StreamId::OUTPUT), ("user_error", StreamId::ERROR)];

/// How far a stream has come, counted from 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Position {
    pub chars: u64,
    pub lines: u64,
    pub column: u64,
    pub bytes: u64,
}

impl Position {
    #[inline]
    pub fn advance(&mut self, text: &str) {
        self.bytes += text.len() as u64;
        for c in text.chars() {
            self.chars += 1;
            match c {
                '\n' => (self.lines, self.column) = (self.lines + 1, 0),
                '\r' => self.column = 0,
                '\t' => self.column = (self.column | 7) + 1,
                ' '..='~' => self.column += 1,
                _ => self.column += unicode_width::UnicodeWidthChar::width(c).unwrap_or(0) as u64,
            }
        }
    }
}

/// What reading past the end does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EofAction {
    Error,
    Code,
    Reset,
}

impl EofAction {
    pub const ALL: [Self; 3] = [Self::Error, Self::Code, Self::Reset];

    pub fn name(self) -> &'static str {
        ["error", "eof_code", "reset"][self as usize]
    }
}

pub enum Direction {
    In(Input),
    Out(Output),
}

pub struct Stream {
    pub direction: Direction,
    pub file_name: Option<String>,
    pub is_binary: bool,
    pub appends: bool,
    pub can_reposition: bool,
    pub eof_action: EofAction,
    pub is_past_end: bool,
    /// The bytes of the program's memory that are counted for it.
    pub(crate) counted: usize,
}

impl Stream {
    pub fn new(direction: Direction) -> Self {
        Self {
            direction,
            file_name: None,
            is_binary: false,
            appends: false,
            can_reposition: false,
            eof_action: EofAction::Error,
            is_past_end: false,
            counted: 0,
        }
    }

    /// About what it takes in memory when it has just been opened.
    pub(crate) fn bytes(&self) -> usize {
        let buffer = match &self.direction {
            Direction::In(input) => input.bytes(),
            Direction::Out(output) => output.bytes(),
        };
        2 * size_of::<Self>() + self.file_name.as_ref().map_or(0, String::len) + buffer
    }

    /// Whether what is written to it stays in memory.
    pub(crate) fn gathers_text(&self) -> bool {
        matches!(&self.direction, Direction::Out(output) if output.is_in_memory())
    }

    pub fn is_input(&self) -> bool {
        matches!(self.direction, Direction::In(_))
    }

    pub fn position(&self) -> Position {
        match &self.direction {
            Direction::In(input) => input.position,
            Direction::Out(output) => output.position,
        }
    }

    pub fn flush(&mut self) -> io::Result<()> {
        match &mut self.direction {
            Direction::In(_) => Ok(()),
            Direction::Out(output) => output.flush(),
        }
    }
}

/// The open streams, their aliases, and which are current.
pub struct Streams {
    open: BTreeMap<StreamId, Stream>,
    aliases: BTreeMap<String, StreamId>,
    next: u64,
    pub current_input: StreamId,
    pub current_output: StreamId,
}

impl Streams {
    /// The standard streams of a host, and no others.
    pub fn new(host: &dyn Host) -> Self {
        let mut streams = Self {
            open: BTreeMap::new(),
            aliases: STANDARD.into_iter().map(|(alias, id)| (alias.to_owned(), id)).collect(),
            next: STANDARD.len() as u64,
            current_input: StreamId::INPUT,
            current_output: StreamId::OUTPUT,
        };
        let buffering = if host.output_is_terminal() { Buffering::Line } else { Buffering::Full };
        streams.set_standard_input(host.input());
        streams.set_standard_output(host.output(), buffering);
        streams.set_standard_error(host.error_output());
        streams
    }

    pub fn set_standard_input(&mut self, reader: Box<dyn Read + Send>) {
        self.set_standard(StreamId::INPUT, Direction::In(Input::from_reader(reader)));
    }

    pub fn set_standard_output(&mut self, writer: Box<dyn Write + Send>, buffering: Buffering) {
        self.set_standard(StreamId::OUTPUT, Direction::Out(Output::to_writer(writer, buffering)));
    }

    pub fn set_standard_error(&mut self, writer: Box<dyn Write + Send>) {
        self.set_standard(StreamId::ERROR, Direction::Out(Output::to_writer(writer, Buffering::None)));
    }

    fn set_standard(&mut self, id: StreamId, direction: Direction) {
        let appends = id != StreamId::INPUT;
        self.open.insert(id, Stream { appends, eof_action: EofAction::Reset, ..Stream::new(direction) });
    }

    pub fn add(&mut self, stream: Stream) -> StreamId {
        let id = StreamId(self.next);
        self.next += 1;
        self.open.insert(id, stream);
        id
    }

    pub fn get(&mut self, id: StreamId) -> Option<&mut Stream> {
        self.open.get_mut(&id)
    }

    pub fn is_open(&self, id: StreamId) -> bool {
        self.open.contains_key(&id)
    }

    pub fn ids(&self) -> Vec<StreamId> {
        self.open.keys().copied().collect()
    }

    pub fn by_alias(&self, alias: &str) -> Option<StreamId> {
        self.aliases.get(alias).copied()
    }

    pub fn aliases_of(&self, id: StreamId) -> Vec<String> {
        self.aliases.iter().filter(|(_, of)| **of == id).map(|(alias, _)| alias.clone()).collect()
    }

    pub fn set_alias(&mut self, alias: &str, id: StreamId) {
        self.aliases.insert(alias.to_owned(), id);
    }

    /// Writes to an output stream. What goes to standard error comes after what went to standard output.
    pub fn write(&mut self, id: StreamId, text: &str) -> io::Result<()> {
        if id == StreamId::ERROR {
            self.flush(StreamId::OUTPUT)?;
        }
        match self.get(id) {
            Some(Stream { direction: Direction::Out(output), .. }) => output.write(text),
            _ => Err(io::ErrorKind::NotConnected.into()),
        }
    }

    pub fn flush(&mut self, id: StreamId) -> io::Result<()> {
        self.get(id).map_or(Ok(()), Stream::flush)
    }

    /// Flushes every stream, and gives the first error.
    pub fn flush_all(&mut self) -> io::Result<()> {
        let results: Vec<_> = self.open.values_mut().map(Stream::flush).collect();
        results.into_iter().collect()
    }

    /// Forgets a stream, unless it is a standard one. The caller flushes it first.
    pub fn remove(&mut self, id: StreamId) -> Option<Stream> {
        if id <= StreamId::ERROR {
            return None;
        }
        self.aliases.retain(|_, of| *of != id);
        for (alias, standard) in STANDARD {
            self.aliases.entry(alias.to_owned()).or_insert(standard);
        }
        if self.current_input == id {
            self.current_input = StreamId::INPUT;
        }
        if self.current_output == id {
            self.current_output = StreamId::OUTPUT;
        }
        self.open.remove(&id)
    }
}
