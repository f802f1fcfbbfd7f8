//! Input and output, and what its built-ins share: naming streams, and raising their errors.

pub(super) mod characters;
pub(super) mod format;
pub(super) mod properties;
pub(super) mod reading;
pub(super) mod streams;
pub(super) mod writing;

use std::io::{self, ErrorKind};

use super::prelude::*;
use super::readers::too_long;
use crate::read::Quotes;
use crate::streams::{Direction, EofAction, Input, Output, Stream, StreamId};

/// An open stream, and the term that named it unless it is a current one.
#[derive(Clone, Copy)]
pub(super) struct Named {
    id: StreamId,
    name: Option<Cell>,
}

/// Where text goes: a stream, or a term such as `atom(A)` or `codes(Codes, Tail)`.
pub(super) enum Sink {
    Stream(Named),
    Term(Quotes, Cell, Cell),
}

pub(super) fn io_error(error: io::Error) -> Error {
    if error.kind() == ErrorKind::OutOfMemory { too_long() } else { Error::system(error.to_string()) }
}

pub(super) fn file_error(action: &'static str, file: Cell, error: &io::Error) -> Error {
    match error.kind() {
        ErrorKind::NotFound => Error::existence("source_sink", file),
        kind => Error::permission(action, "source_sink", file).because(kind.to_string()),
    }
}

/// When nobody reads the standard output any more, the program ends quietly.
fn output_error(id: StreamId, error: io::Error) -> Error {
    if id <= StreamId::ERROR && error.kind() == ErrorKind::BrokenPipe {
        Error::halt(0)
    } else {
        io_error(error)
    }
}

impl Call {
    pub(crate) fn write_to_standard_error(&mut self, text: &str) -> Result<()> {
        self.streams.write(StreamId::ERROR, text).map_err(|error| output_error(StreamId::ERROR, error))
    }

    fn stream_term(&mut self, id: StreamId) -> Cell {
        self.store.named("$stream", &[Cell::int(id.0 as i64)])
    }

    /// The number in a stream term, whether or not that stream is open.
    fn stream_number(&self, term: Cell) -> Option<StreamId> {
        let [number] = self.store.matches(term, self.store.find_atom("$stream")?)?;
        Some(StreamId(number.as_int()? as u64))
    }

    /// The open stream that an argument names, by its term or an alias.
    fn stream(&mut self, at: usize) -> Result<Named> {
        let name = self.nonvar(at)?;
        let id = match name.as_atom() {
            Some(alias) => self.streams.by_alias(self.store.name(alias)),
            None => Some(
                self.stream_number(name)
                    .ok_or_else(|| Error::domain("stream_or_alias", name).in_argument(at))?,
            ),
        };
        let id = id.filter(|&id| self.streams.get(id).is_some());
        Ok(Named {
            id: id.ok_or_else(|| Error::existence("stream", name).in_argument(at))?,
            name: Some(name),
        })
    }

    /// The input stream in an argument, or the current one.
    fn input(&mut self, at: Option<usize>) -> Result<Named> {
        let stream =
            at.map_or(Ok(Named { id: self.streams.current_input, name: None }), |at| self.stream(at))?;
        if self.state(stream).is_input() { Ok(stream) } else { Err(self.refusal("input", "stream", stream)) }
    }

    /// The output stream in an argument, or the current one.
    fn output(&mut self, at: Option<usize>) -> Result<Named> {
        let stream =
            at.map_or(Ok(Named { id: self.streams.current_output, name: None }), |at| self.stream(at))?;
        if self.state(stream).is_input() { Err(self.refusal("output", "stream", stream)) } else { Ok(stream) }
    }

    fn state(&mut self, stream: Named) -> &mut Stream {
        self.streams.get(stream.id).expect("a named stream is open")
    }

    fn refusal(&mut self, action: &'static str, kind: &'static str, stream: Named) -> Error {
        Error::permission(action, kind, stream.name.unwrap_or_else(|| self.stream_term(stream.id)))
    }

    fn check_type(&mut self, action: &'static str, stream: Named, wants_binary: bool) -> Result<()> {
        match self.streams.get(stream.id).map(|state| state.is_binary) {
            None => Err(Error::existence("stream", self.stream_term(stream.id))),
            Some(true) if !wants_binary => Err(self.refusal(action, "binary_stream", stream)),
            Some(false) if wants_binary => Err(self.refusal(action, "text_stream", stream)),
            _ => Ok(()),
        }
    }

    /// An input stream that may be read now.
    fn ready(&mut self, stream: Named, wants_binary: bool) -> Result<&mut Input> {
        self.check_type("input", stream, wants_binary)?;
        let state = self.state(stream);
        if state.is_past_end && state.eof_action == EofAction::Error {
            return Err(self.refusal("input", "past_end_of_stream", stream));
        }
        if stream.id == StreamId::INPUT {
            self.streams.flush(StreamId::OUTPUT).map_err(|error| output_error(StreamId::OUTPUT, error))?;
        }
        let Stream { direction: Direction::In(input), is_past_end, eof_action, .. } = self.state(stream)
        else {
            unreachable!("only an input stream is read");
        };
        if *is_past_end && *eof_action == EofAction::Reset {
            *is_past_end = false;
            input.reset();
        }
        Ok(input)
    }

    fn put(&mut self, stream: Named, text: &str) -> Outcome {
        self.check_type("output", stream, false)?;
        self.streams.write(stream.id, text).map(|()| true).map_err(|error| output_error(stream.id, error))
    }

    pub(super) fn sink(&mut self, at: usize) -> Result<Sink> {
        let Some(sink) = self.store.as_compound(self.arg(at)) else {
            return self.output(Some(at)).map(Sink::Stream);
        };
        let form = match (self.store.name(sink.name()), sink.arity()) {
            ("atom" | "string", 1) => Quotes::Atom,
            ("codes", 1 | 2) => Quotes::Codes,
            ("chars", 1 | 2) => Quotes::Chars,
            _ => return self.output(Some(at)).map(Sink::Stream),
        };
        Ok(Sink::Term(
            form,
            self.store.arg(sink, 0),
            self.store.args(sink).get(1).copied().unwrap_or(Cell::NIL),
        ))
    }

    pub(super) fn deliver(&mut self, sink: Sink, text: &str) -> Outcome {
        match sink {
            Sink::Stream(stream) => self.put(stream, text),
            Sink::Term(form, result, tail) => {
                let mut term = self.text_term(form, text)?;
                if tail != Cell::NIL {
                    let items = self.store.items(term).0;
                    term = self.store.list_with_tail(items, tail);
                }
                Ok(self.store.unify(result, term))
            }
        }
    }

    /// Runs a goal once, and gives what it wrote to the current output if it succeeded.
    fn capture(&mut self, goal: Cell) -> Result<Option<String>> {
        let id = self.streams.add(Stream::new(Direction::Out(Output::to_memory())));
        let outer = std::mem::replace(&mut self.streams.current_output, id);
        let outcome = self.once(goal);
        let text = match self.streams.remove(id) {
            Some(Stream { direction: Direction::Out(mut output), .. }) => output.take_text(),
            _ => String::new(),
        };
        self.streams.current_output =
            if self.streams.get(outer).is_some() { outer } else { StreamId::OUTPUT };
        Ok(outcome?.then_some(text))
    }
}
