//! The streams of a program, as built-ins open, fill and close them. An open stream counts as memory, with all the text
//! that it holds.

use super::Call;
use crate::Result;
use crate::streams::{Direction, Stream, StreamId, Streams, io_error, output_error};

/// What an alias takes beside its name.
const ALIAS_BYTES: usize = 96;

impl Call {
    pub(crate) fn streams(&self) -> &Streams {
        &self.0.streams
    }

    pub(crate) fn streams_mut(&mut self) -> &mut Streams {
        &mut self.0.streams
    }

    /// Adds a stream to those that are open.
    pub(crate) fn add_stream(&mut self, mut stream: Stream) -> Result<StreamId> {
        stream.counted = stream.bytes();
        self.keep(stream.counted)?;
        Ok(self.0.streams.add(stream))
    }

    /// Forgets a stream, unless it is a standard one. The caller flushes it first.
    pub(crate) fn remove_stream(&mut self, id: StreamId) -> Option<Stream> {
        let stream = self.0.streams.remove(id)?;
        self.refund(stream.counted);
        Some(stream)
    }

    pub(crate) fn set_alias(&mut self, alias: &str, id: StreamId) -> Result<()> {
        if self.0.streams.by_alias(alias).is_none() {
            self.count_for_stream(id, ALIAS_BYTES + alias.len())?;
        }
        self.0.streams.set_alias(alias, id);
        Ok(())
    }

    /// Writes to an output stream.
    pub(crate) fn write_to(&mut self, id: StreamId, text: &str) -> Result<()> {
        if id > StreamId::ERROR && self.0.streams.get(id).is_some_and(|stream| stream.gathers_text()) {
            self.count_for_stream(id, text.len())?;
        }
        self.0.streams.write(id, text).map_err(|error| output_error(id, error))
    }

    /// Fetches more of an input stream into its buffer. False at the end.
    pub(crate) fn fetch_from(&mut self, id: StreamId) -> Result<bool> {
        self.tick()?;
        let Some(Stream { direction: Direction::In(input), .. }) = self.0.streams.get(id) else {
            return Ok(false);
        };
        let (before, needed) = (input.bytes(), input.bytes_to_fetch());
        self.check_room(needed)?;
        let Some(Stream { direction: Direction::In(input), .. }) = self.0.streams.get(id) else {
            return Ok(false);
        };
        let has_more = input.fetch().map_err(io_error)?;
        let growth = input.bytes().saturating_sub(before);
        self.count_for_stream(id, growth).map(|()| has_more)
    }

    /// Counts bytes until a stream is closed.
    fn count_for_stream(&mut self, id: StreamId, bytes: usize) -> Result<()> {
        self.keep(bytes)?;
        self.0.streams.get(id).into_iter().for_each(|stream| stream.counted += bytes);
        Ok(())
    }
}
