//! The reading side of a stream. Bytes are fetched in chunks and decoded into a buffer of text, from which
//! built-ins take characters, lines and terms.

use std::io::{self, Read, Seek, SeekFrom};

use cil_host::File;
use cil_syntax::{Encoding, decode};

use super::Position;

const CHUNK: usize = 1 << 14;
const BYTE_ORDER_MARK: char = '\u{feff}';

/// How bytes stand for characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Decoding {
    /// Each byte is the character with its code.
    Bytes,
    /// UTF-8; a file in another encoding is noticed by its first chunk.
    Guess,
    Stated(Encoding),
}

enum Origin {
    /// The buffer holds everything.
    Memory,
    File(Box<dyn File>),
    Reader(Box<dyn Read + Send>),
}

pub struct Input {
    origin: Origin,
    is_bytes: bool,
    buffer: String,
    /// How much of the buffer has been taken.
    taken: usize,
    /// The start of a character that the last chunk cut in two.
    partial: Vec<u8>,
    /// The origin has reported its end.
    drained: bool,
    /// How many bytes the last fetch gave.
    last_fetched: usize,
    pub position: Position,
}

impl Input {
    fn new(origin: Origin, buffer: String) -> Self {
        let (partial, position) = (Vec::new(), Position::default());
        Self { origin, is_bytes: false, buffer, taken: 0, partial, drained: false, last_fetched: 0, position }
    }

    pub fn from_text(text: String) -> Self {
        Self::new(Origin::Memory, text)
    }

    pub fn from_reader(reader: Box<dyn Read + Send>) -> Self {
        Self::new(Origin::Reader(reader), String::new())
    }

    /// A file that is not in UTF-8 is decoded as a whole, and is refused if that needs more than `room` bytes.
    pub fn from_file(mut file: Box<dyn File>, decoding: Decoding, room: usize) -> io::Result<Self> {
        let encoding = match decoding {
            Decoding::Stated(encoding) if encoding.name() != "UTF-8" => Some(Some(encoding)),
            Decoding::Guess if file.metadata()?.is_file() && !starts_as_utf8(&mut file)? => Some(None),
            _ => None,
        };
        if let Some(encoding) = encoding {
            let mut bytes = Vec::new();
            // A byte can become three, and the bytes stay while they are decoded.
            let most = room / 4;
            if (&mut file).take(most as u64 + 1).read_to_end(&mut bytes)? > most {
                return Err(io::ErrorKind::OutOfMemory.into());
            }
            match decode("the file", bytes, encoding) {
                Ok(decoded) => return Ok(Self::from_text(decoded.text)),
                Err(error) if encoding.is_some() => return Err(io::Error::other(error.message)),
                Err(_) => file.rewind()?,
            }
        }
        let is_regular = file.metadata()?.is_file();
        let mut input =
            Self { is_bytes: decoding == Decoding::Bytes, ..Self::new(Origin::File(file), String::new()) };
        if is_regular && input.peek()? == Some(BYTE_ORDER_MARK) {
            input.taken = BYTE_ORDER_MARK.len_utf8();
            input.position.bytes = input.taken as u64;
        }
        Ok(input)
    }

    /// Whether looking ahead might wait for a person.
    pub fn may_block(&self) -> bool {
        matches!(self.origin, Origin::Reader(_)) && self.rest().is_empty() && !self.drained
    }

    /// What has been fetched and not taken.
    pub fn rest(&self) -> &str {
        &self.buffer[self.taken..]
    }

    /// The size of its buffer.
    pub(crate) fn bytes(&self) -> usize {
        self.buffer.capacity()
    }

    /// The most memory that the next [`Self::fetch`] can need: for the bytes, and for them as text.
    pub(crate) fn bytes_to_fetch(&self) -> usize {
        if self.drained || matches!(self.origin, Origin::Memory) {
            0
        } else {
            3 * CHUNK.max(self.rest().len())
        }
    }

    /// Fetches more, up to as much again as there is. False at the end.
    pub fn fetch(&mut self) -> io::Result<bool> {
        let reader: &mut dyn Read = match &mut self.origin {
            Origin::File(file) if !self.drained => file,
            Origin::Reader(reader) if !self.drained => reader,
            _ => return Ok(false),
        };
        self.buffer.drain(..std::mem::take(&mut self.taken));
        let mut bytes = std::mem::take(&mut self.partial);
        let kept = bytes.len();
        // A pipe gives little at a time, so a larger request would only be cleared again and again.
        bytes.resize(kept + CHUNK.max(self.buffer.len().min(4 * self.last_fetched)), 0);
        let count = loop {
            match reader.read(&mut bytes[kept..]) {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                result => break result?,
            }
        };
        bytes.truncate(kept + count);
        (self.drained, self.last_fetched) = (count == 0, count);
        self.append(&bytes);
        Ok(!bytes.is_empty())
    }

    /// Bytes that are not UTF-8 are taken as Latin-1.
    fn append(&mut self, bytes: &[u8]) {
        if self.is_bytes {
            return self.buffer.extend(bytes.iter().copied().map(char::from));
        }
        let mut chunks = bytes.utf8_chunks().peekable();
        while let Some(chunk) = chunks.next() {
            self.buffer.push_str(chunk.valid());
            if chunks.peek().is_none() && !self.drained {
                self.partial = chunk.invalid().to_vec();
            } else {
                self.buffer.extend(chunk.invalid().iter().copied().map(char::from));
            }
        }
    }

    #[inline]
    pub fn peek(&mut self) -> io::Result<Option<char>> {
        while self.rest().is_empty() && self.fetch()? {}
        Ok(self.rest().chars().next())
    }

    /// Takes the first `length` bytes of [`Self::rest`].
    #[inline]
    pub fn take(&mut self, length: usize) -> &str {
        let text = &self.buffer[self.taken..self.taken + length];
        self.taken += length;
        let before = self.position;
        self.position.advance(text);
        if self.is_bytes {
            self.position.bytes = before.bytes + self.position.chars - before.chars;
        }
        text
    }

    /// Lets a terminal go on after it has reported an end.
    pub fn reset(&mut self) {
        self.drained = false;
    }

    pub fn seek(&mut self, position: Position) -> io::Result<()> {
        match &mut self.origin {
            Origin::Memory => self.taken = self.buffer.floor_char_boundary(position.bytes as usize),
            Origin::Reader(_) => return Err(io::ErrorKind::NotSeekable.into()),
            Origin::File(file) => {
                file.seek(SeekFrom::Start(position.bytes))?;
                (self.buffer, self.taken, self.partial, self.drained) = Default::default();
            }
        }
        self.position = position;
        Ok(())
    }
}

fn starts_as_utf8(file: &mut Box<dyn File>) -> io::Result<bool> {
    let mut start = Vec::new();
    file.take(CHUNK as u64).read_to_end(&mut start)?;
    file.rewind()?;
    Ok(str::from_utf8(&start)
        .map_or_else(|error| error.error_len().is_none() && start.len() == CHUNK, |_| true))
}
