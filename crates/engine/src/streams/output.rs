//! The writing side of a stream. It counts lines and columns, which `format/2` needs for `~N` and for column
//! stops.

use std::io::{self, BufWriter, Seek, SeekFrom, Write};

use cil_host::File;

use super::Position;

/// The most bytes that text gathered in memory may have.
pub const MAX_TEXT: usize = 1 << 28;

/// When output is passed on without being asked for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Buffering {
    Full,
    Line,
    None,
}

enum Sink {
    Memory(String),
    File(BufWriter<Box<dyn File>>),
    Writer(BufWriter<Box<dyn Write + Send>>),
}

pub struct Output {
    sink: Sink,
    pub buffering: Buffering,
    /// Each character is written as the byte with its code.
    is_bytes: bool,
    pub position: Position,
}

impl Output {
    fn new(sink: Sink, buffering: Buffering) -> Self {
        Self { sink, buffering, is_bytes: false, position: Position::default() }
    }

    pub fn to_memory() -> Self {
        Self::new(Sink::Memory(String::new()), Buffering::Full)
    }

    pub fn to_file(file: Box<dyn File>, is_bytes: bool) -> Self {
        Self { is_bytes, ..Self::new(Sink::File(BufWriter::new(file)), Buffering::Full) }
    }

    pub fn to_writer(writer: Box<dyn Write + Send>, buffering: Buffering) -> Self {
        Self::new(Sink::Writer(BufWriter::new(writer)), buffering)
    }

    pub(super) fn is_in_memory(&self) -> bool {
        matches!(self.sink, Sink::Memory(_))
    }

    /// The size of its buffer.
    pub(super) fn bytes(&self) -> usize {
        match &self.sink {
            Sink::Memory(text) => text.capacity(),
            Sink::File(file) => file.capacity(),
            Sink::Writer(writer) => writer.capacity(),
        }
    }

    pub fn write(&mut self, text: &str) -> io::Result<()> {
        let before = self.position;
        self.position.advance(text);
        let writer: &mut dyn Write = match &mut self.sink {
            Sink::Memory(all) if all.len() + text.len() > MAX_TEXT => {
                return Err(io::ErrorKind::OutOfMemory.into());
            }
            Sink::Memory(all) => {
                all.push_str(text);
                return Ok(());
            }
            Sink::File(file) => file,
            Sink::Writer(writer) => writer,
        };
        if self.is_bytes {
            let bytes: Result<Vec<u8>, _> = text.chars().map(u8::try_from).collect();
            writer.write_all(
                &bytes.map_err(|_| io::Error::other("the stream's encoding lacks this character"))?,
            )?;
            self.position.bytes = before.bytes + self.position.chars - before.chars;
        } else {
            writer.write_all(text.as_bytes())?;
        }
        match self.buffering {
            Buffering::None => writer.flush(),
            Buffering::Line if self.position.lines != before.lines => writer.flush(),
            _ => Ok(()),
        }
    }

    pub fn flush(&mut self) -> io::Result<()> {
        match &mut self.sink {
            Sink::Memory(_) => Ok(()),
            Sink::File(file) => file.flush(),
            Sink::Writer(writer) => writer.flush(),
        }
    }

    pub fn seek(&mut self, position: Position) -> io::Result<()> {
        let Sink::File(file) = &mut self.sink else { return Err(io::ErrorKind::NotSeekable.into()) };
        file.seek(SeekFrom::Start(position.bytes))?;
        self.position = position;
        Ok(())
    }

    /// Takes what has been gathered in memory.
    pub fn take_text(&mut self) -> String {
        match &mut self.sink {
            Sink::Memory(text) => std::mem::take(text),
            _ => String::new(),
        }
    }
}
