//! The built-ins for input and output, and what they share: finding the stream that an argument names, checking
//! that it can be used so, and delivering text to a stream or a term.

pub(super) mod characters;
pub(super) mod format;
pub(super) mod properties;
pub(super) mod reading;
pub(super) mod streams;
pub(super) mod writing;

use super::prelude::*;
use crate::read::Quotes;
use crate::streams::{Direction, EofAction, Input, Output, Stream, StreamId, output_error};

/// An open stream, and the term that named it unless it is a current one.
#[derive(Clone, Copy)]
pub(super) struct NamedStream {
    id: StreamId,
    name: Option<Cell>,
}

/// Where text goes: a stream, or a term such as `atom(A)` or `codes(Codes, Tail)`.
pub(super) enum Sink {
    Stream(NamedStream),
    Term(Quotes, Cell, Cell),
}

fn stream_term(call: &mut Call, id: StreamId) -> Cell {
    call.named("$stream", &[Cell::int(id.0 as i64)])
}

/// The number in a stream term, whether or not that stream is open.
fn stream_number(call: &Call, term: Cell) -> Option<StreamId> {
    let [number] = call.store().matches(term, call.store().find_atom("$stream")?)?;
    Some(StreamId(number.as_int()? as u64))
}

/// The open stream that an argument names, by its term or an alias.
fn stream(call: &mut Call, at: usize) -> Result<NamedStream> {
    let name = call.nonvar(at)?;
    let id = match name.as_atom() {
        Some(alias) => call.streams().by_alias(call.store().name(alias)),
        None => Some(
            stream_number(call, name)
                .ok_or_else(|| Error::domain("stream_or_alias", name).in_argument(at))?,
        ),
    };
    let id = id.filter(|&id| call.streams().is_open(id));
    Ok(NamedStream {
        id: id.ok_or_else(|| Error::existence("stream", name).in_argument(at))?,
        name: Some(name),
    })
}

/// The input stream in an argument, or the current one.
fn input(call: &mut Call, at: Option<usize>) -> Result<NamedStream> {
    let stream =
        at.map_or(Ok(NamedStream { id: call.streams().current_input, name: None }), |at| stream(call, at))?;
    if state(call, stream).is_input() { Ok(stream) } else { Err(refusal(call, "input", "stream", stream)) }
}

/// The output stream in an argument, or the current one.
fn output(call: &mut Call, at: Option<usize>) -> Result<NamedStream> {
    let stream =
        at.map_or(Ok(NamedStream { id: call.streams().current_output, name: None }), |at| stream(call, at))?;
    if state(call, stream).is_input() { Err(refusal(call, "output", "stream", stream)) } else { Ok(stream) }
}

fn state(call: &mut Call, stream: NamedStream) -> &mut Stream {
    call.streams_mut().get(stream.id).expect("a named stream is open")
}

fn refusal(call: &mut Call, action: &'static str, kind: &'static str, stream: NamedStream) -> Error {
    Error::permission(action, kind, stream.name.unwrap_or_else(|| stream_term(call, stream.id)))
}

fn check_type(call: &mut Call, action: &'static str, stream: NamedStream, wants_binary: bool) -> Result<()> {
    match call.streams_mut().get(stream.id).map(|state| state.is_binary) {
        None => Err(Error::existence("stream", stream_term(call, stream.id))),
        Some(true) if !wants_binary => Err(refusal(call, action, "binary_stream", stream)),
        Some(false) if wants_binary => Err(refusal(call, action, "text_stream", stream)),
        _ => Ok(()),
    }
}

/// An input stream that may be read now.
fn ready(call: &mut Call, stream: NamedStream, wants_binary: bool) -> Result<&mut Input> {
    check_type(call, "input", stream, wants_binary)?;
    let Stream { is_past_end, eof_action, .. } = *state(call, stream);
    if is_past_end && eof_action == EofAction::Error {
        return Err(refusal(call, "input", "past_end_of_stream", stream));
    }
    if stream.id == StreamId::INPUT {
        call.streams_mut().flush(StreamId::OUTPUT).map_err(|error| output_error(StreamId::OUTPUT, error))?;
    }
    let Stream { direction: Direction::In(input), is_past_end, eof_action, .. } = state(call, stream) else {
        unreachable!("only an input stream is read");
    };
    if *is_past_end && *eof_action == EofAction::Reset {
        *is_past_end = false;
        input.reset();
    }
    Ok(input)
}

fn put(call: &mut Call, stream: NamedStream, text: &str) -> Outcome {
    check_type(call, "output", stream, false)?;
    call.write_to(stream.id, text).map(|()| true)
}

pub(super) fn sink(call: &mut Call, at: usize) -> Result<Sink> {
    let Some(sink) = call.store().as_compound(call.arg(at)) else {
        return output(call, Some(at)).map(Sink::Stream);
    };
    let form = match (call.store().name(sink.name()), sink.arity()) {
        ("atom" | "string", 1) => Quotes::Atom,
        ("codes", 1 | 2) => Quotes::Codes,
        ("chars", 1 | 2) => Quotes::Chars,
        _ => return output(call, Some(at)).map(Sink::Stream),
    };
    Ok(Sink::Term(
        form,
        call.store().arg(sink, 0),
        call.store().args(sink).get(1).copied().unwrap_or(Cell::NIL),
    ))
}

pub(super) fn deliver(call: &mut Call, sink: Sink, text: &str) -> Outcome {
    match sink {
        Sink::Stream(stream) => put(call, stream, text),
        Sink::Term(form, result, tail) => {
            let mut term = call.text_term(form, text)?;
            if tail != Cell::NIL {
                call.reserve(3 * text.len())?;
                let items = call.store().items(term).0;
                term = call.store_mut().list_with_tail(items, tail);
            }
            Ok(call.store_mut().unify(result, term))
        }
    }
}

/// Runs a goal once, and gives what it wrote to the current output if it succeeded.
fn capture(call: &mut Call, goal: Cell) -> Result<Option<String>> {
    let id = call.add_stream(Stream::new(Direction::Out(Output::to_memory())))?;
    let outer = std::mem::replace(&mut call.streams_mut().current_output, id);
    let outcome = call.once(goal);
    let text = match call.remove_stream(id) {
        Some(Stream { direction: Direction::Out(mut output), .. }) => output.take_text(),
        _ => String::new(),
    };
    call.streams_mut().current_output = if call.streams().is_open(outer) { outer } else { StreamId::OUTPUT };
    Ok(outcome?.then_some(text))
}
