//! Putting the streams back as they were, for an engine that goes back to a checkpoint.

use std::collections::BTreeMap;

use super::{Position, Stream, StreamId, Streams};

/// The state of the streams at one moment.
pub(crate) struct StreamsMark {
    /// The streams that the program had opened, each with its position if it is for reading.
    open: Vec<(StreamId, Option<Position>)>,
    aliases: BTreeMap<String, StreamId>,
    next: u64,
    current: (StreamId, StreamId),
}

fn reading_position(stream: &Stream) -> Option<Position> {
    stream.is_input().then(|| stream.position())
}

impl Streams {
    pub(crate) fn mark(&self) -> StreamsMark {
        let own = self.open.iter().filter(|(id, _)| **id > StreamId::ERROR);
        StreamsMark {
            open: own.map(|(&id, stream)| (id, reading_position(stream))).collect(),
            aliases: self.aliases.clone(),
            next: self.next,
            current: (self.current_input, self.current_output),
        }
    }

    /// Closes the streams that have been opened since a mark, and gives the bytes that they were counted as. Gives
    /// nothing if an older one has been closed or read from.
    pub(crate) fn go_back_to(&mut self, mark: &StreamsMark) -> Option<usize> {
        let is_as_it_was =
            |(id, position): &(_, _)| self.open.get(id).map(reading_position) == Some(*position);
        if !mark.open.iter().all(is_as_it_was) {
            return None;
        }
        if self.aliases != mark.aliases {
            self.aliases = mark.aliases.clone();
        }
        (self.current_input, self.current_output) = mark.current;
        let newer = self.open.extract_if(StreamId(mark.next).., |_, _| true);
        Some(newer.map(|(_, stream)| stream.counted).sum())
    }
}
