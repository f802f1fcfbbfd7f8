//! Reads a file of sentences a line at a time, so that a corpus of any length takes constant memory. The file
//! is decoded as a grammar would be, whatever its encoding and line ends.

use std::collections::VecDeque;
use std::io::{self, Read};
use std::path::Path;

use cil_host::{Access, Host, System};
use cil_syntax::decode;

use crate::{Diagnostic, Encoding, Result, Source};

const BLOCK: usize = 1 << 16;
const LONGEST_LINE: usize = 1 << 24;

/// One of [`Lines`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Line {
    /// Counted from one, blank lines included.
    pub number: usize,
    /// The line without its end.
    pub text: String,
    /// Names the encoding, on the first line after it had to be guessed.
    pub note: Option<Diagnostic>,
}

/// The lines of a file or a pipe, decoded as a [`Source`] is, but a block at a time.
/// Blank lines and a first line that begins with `#!` are left out. An error is the last item.
pub struct Lines {
    name: String,
    input: Box<dyn Read + Send>,
    encoding: Option<Encoding>,
    note: Option<Diagnostic>,
    /// What has been read beyond the last line end.
    bytes: Vec<u8>,
    ready: VecDeque<Line>,
    lines_read: usize,
    /// Whether the last block ended in a carriage return, whose line feed may begin the next.
    after_return: bool,
    keeps_blank_lines: bool,
    is_started: bool,
    is_finished: bool,
}

impl Lines {
    /// Reads `input`, which messages call `name`.
    pub fn new(name: &str, input: impl Read + Send + 'static, encoding: Option<Encoding>) -> Self {
        Self {
            name: name.to_owned(),
            input: Box::new(input),
            encoding,
            note: None,
            bytes: Vec::new(),
            ready: VecDeque::new(),
            lines_read: 0,
            after_return: false,
            keeps_blank_lines: false,
            is_started: false,
            is_finished: false,
        }
    }

    /// Gives the blank lines too.
    pub fn with_blank_lines(self) -> Self {
        Self { keeps_blank_lines: true, ..self }
    }

    /// Opens a file.
    pub fn open(path: impl AsRef<Path>, encoding: Option<Encoding>) -> Result<Self> {
        let path = path.as_ref();
        let name = path.display().to_string();
        match System.open(path, Access::Read) {
            Ok(file) => Ok(Self::new(&name, file, encoding)),
            // `Source` says best why a path cannot be read.
            _ => Ok(Self::new(&name, io::Cursor::new(Source::read(path, encoding)?.text().to_owned()), None)),
        }
    }

    /// Reads once, and decodes the lines that this completes.
    fn read_block(&mut self) -> Result<(), Diagnostic> {
        let start = self.bytes.len();
        self.bytes.resize(start + BLOCK, 0);
        let length = loop {
            match self.input.read(&mut self.bytes[start..]) {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                read => {
                    break read
                        .map_err(|error| self.error(1, &format!("cannot be read: {}", error.kind())))?;
                }
            }
        };
        self.bytes.truncate(start + length);
        self.is_finished = length == 0;
        if !self.is_started && (self.bytes.len() > 2 || self.is_finished || self.bytes.contains(&b'\n')) {
            self.start()?;
        }
        match self.last_line_end(start.saturating_sub(3)) {
            _ if self.is_finished => self.decode(self.bytes.len()),
            Some(end) if self.is_started => self.decode(end),
            _ if self.bytes.len() > LONGEST_LINE => {
                Err(self.error(1, "is longer than 16 MB").with_help("write one sentence a line"))
            }
            _ => Ok(()),
        }
    }

    /// Looks for what must be known before lines can be told apart: a byte-order mark, or UTF-16.
    fn start(&mut self) -> Result<(), Diagnostic> {
        self.is_started = true;
        if let Some((encoding, length)) = encoding_rs::Encoding::for_bom(&self.bytes) {
            self.encoding = encoding.name().parse().ok();
            self.bytes.drain(..length);
        } else if self.encoding.is_none() && self.bytes.contains(&0) {
            let sample = self.bytes[..self.bytes.len() & !1].to_vec();
            self.guess(decode(&self.name, sample, None)?.guessed);
        }
        Ok(())
    }

    fn guess(&mut self, guessed: Option<Encoding>) {
        let Some(encoding) = guessed else { return };
        let note =
            Diagnostic::note(format!("{} is not UTF-8, and was read as {}", self.name, encoding.name()));
        self.note = Some(note.with_help("if that is wrong, name the encoding with --encoding"));
        self.encoding = guessed;
    }

    /// The bytes of a line feed and of a carriage return.
    fn line_ends(&self) -> [&'static [u8]; 2] {
        match self.encoding.map(Encoding::name) {
            Some("UTF-16LE") => [b"\n\0", b"\r\0"],
            Some("UTF-16BE") => [b"\0\n", b"\0\r"],
            _ => [b"\n", b"\r"],
        }
    }

    /// The position after the last line end at or beyond `from`.
    fn last_line_end(&self, from: usize) -> Option<usize> {
        let ends = self.line_ends();
        let (unit, skipped) = (ends[0].len(), from / ends[0].len());
        let last = self.bytes.chunks_exact(unit).skip(skipped).rposition(|bytes| ends.contains(&bytes))?;
        Some((skipped + last + 1) * unit)
    }

    fn decode(&mut self, end: usize) -> Result<(), Diagnostic> {
        let [feed, carriage_return] = self.line_ends();
        let skipped = if self.after_return && self.bytes.starts_with(feed) { feed.len() } else { 0 };
        self.after_return = self.bytes[..end].ends_with(carriage_return);
        let block = self.bytes.drain(..end).skip(skipped).collect();
        let decoded = decode(&self.name, block, self.encoding).map_err(|error| match error.location() {
            Some(place) => {
                Diagnostic { help: error.help, ..self.error(place.line, &error.message.replace("this ", "")) }
            }
            None => error,
        })?;
        self.guess(decoded.guessed);
        for text in decoded.text.lines() {
            self.lines_read += 1;
            if !(text.trim().is_empty() && !self.keeps_blank_lines
                || self.lines_read == 1 && text.starts_with("#!"))
            {
                self.ready.push_back(Line {
                    number: self.lines_read,
                    text: text.to_owned(),
                    note: self.note.take(),
                });
            }
        }
        Ok(())
    }

    /// An error about the line that is so many after the last one decoded.
    fn error(&self, lines_on: usize, what: &str) -> Diagnostic {
        Diagnostic::error(format!("line {} of {} {what}", self.lines_read + lines_on, self.name))
    }
}

impl Iterator for Lines {
    type Item = Result<Line>;

    fn next(&mut self) -> Option<Self::Item> {
        while self.ready.is_empty() && !self.is_finished {
            if let Err(error) = self.read_block() {
                self.is_finished = true;
                return Some(Err(error.into()));
            }
        }
        self.ready.pop_front().map(Ok)
    }

    /// The lower bound is how many lines can be taken without waiting for input.
    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.ready.len(), None)
    }
}
