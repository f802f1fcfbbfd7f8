//! The properties and positions of streams (ISO 8.11.8 and 8.11.9).

use super::NamedStream;
use super::streams::eof_action;
use crate::builtins::io;
use crate::builtins::io::{refusal, stream_term};
use crate::builtins::prelude::*;
use crate::streams::{Buffering, Direction, Position, Stream, io_error};

const PROPERTIES: [(&str, usize); 10] = [
    ("file_name", 1),
    ("mode", 1),
    ("input", 0),
    ("output", 0),
    ("alias", 1),
    ("position", 1),
    ("end_of_stream", 1),
    ("eof_action", 1),
    ("reposition", 1),
    ("type", 1),
];
const POSITION: &str = "$stream_position";

builtins!(
    /// `stream_property(?Stream, ?Property)`: each open stream's `file_name(F)`, `mode(M)`, `input`, `output`,
    /// `alias(A)`, `position(P)`, `end_of_stream(E)`, `eof_action(A)`, `reposition(B)` and `type(T)`.
    #[iso(Predicate, "8.11.8")]
    fn stream_property(call: &mut Call) -> Outcome {
        let (given, asked) = (call.arg(0), call.arg(1));
        let ids = match io::stream(call, 0) {
            Ok(stream) => vec![stream.id],
            Err(_) if given.is_var() => call.streams().ids(),
            Err(_) => return Err(Error::domain("stream", given).in_argument(0)),
        };
        let wanted =
            call.store().functor(asked).map(|functor| (call.store().name(functor.name()), functor.arity()));
        let names: Vec<_> =
            PROPERTIES.into_iter().filter(|&property| asked.is_var() || wanted == Some(property)).collect();
        if names.is_empty() {
            return Err(Error::domain("stream_property", asked).in_argument(1));
        }
        let mut rows = Vec::new();
        for id in ids {
            let stream = if given.is_var() { stream_term(call, id) } else { given };
            for &(name, arity) in &names {
                for value in values(call, NamedStream { id, name: None }, name)? {
                    rows.push([stream, call.named(name, &[value][..arity])]);
                }
            }
        }
        call.each_row(rows)
    }

    /// `at_end_of_stream`: the current input has nothing left.
    #[iso(Predicate, "8.11.8")]
    fn at_end(call: &mut Call) -> Outcome {
        let stream = io::input(call, None)?;
        is_at_end(io::state(call, stream), true)
    }

    /// `at_end_of_stream(+Stream)`: a stream has nothing left.
    #[iso(Predicate, "8.11.8")]
    fn at_end_of(call: &mut Call) -> Outcome {
        let stream = io::stream(call, 0)?;
        is_at_end(io::state(call, stream), true)
    }

    /// `set_stream_position(+Stream, +Position)`: goes to a position that `stream_property/2` gave.
    #[iso(Predicate, "8.11.9")]
    fn set_stream_position(call: &mut Call) -> Outcome {
        call.nonvar(0)?;
        let position = position_in(call, call.nonvar(1)?)
            .ok_or_else(|| Error::domain("stream_position", call.arg(1)).in_argument(1))?;
        let stream = io::stream(call, 0)?;
        if !io::state(call, stream).can_reposition {
            return Err(refusal(call, "reposition", "stream", stream));
        }
        let state = io::state(call, stream);
        state.is_past_end = false;
        match &mut state.direction {
            Direction::In(input) => input.seek(position),
            Direction::Out(output) => output.seek(position),
        }
        .map(|()| true)
        .map_err(io_error)
    }

    /// `set_stream(+Stream, +Property)`: sets `alias(A)`, `eof_action(A)`, `buffer(full|line|false)` or
    /// `encoding(utf8)`.
    fn set_stream(call: &mut Call) -> Outcome {
        let (stream, option) = (io::stream(call, 0)?, call.option(call.nonvar(1)?, "stream_property")?);
        match (&*option.name, &*option.word, &mut io::state(call, stream).direction) {
            ("alias", alias, _) if !alias.is_empty() => call.set_alias(alias, stream.id)?,
            ("eof_action", ..) => io::state(call, stream).eof_action = eof_action(&option)?,
            ("buffer", "full", Direction::Out(output)) => output.buffering = Buffering::Full,
            ("buffer", "line", Direction::Out(output)) => output.buffering = Buffering::Line,
            ("buffer", "false", Direction::Out(output)) => output.buffering = Buffering::None,
            ("encoding", "utf8", _) => {}
            _ => return Err(option.refuse()),
        }
        Ok(true)
    }
);

fn is_at_end(stream: &mut Stream, may_wait: bool) -> Outcome {
    match &mut stream.direction {
        Direction::In(input) if may_wait || !input.may_block() => {
            Ok(stream.is_past_end || input.peek().map_err(io_error)?.is_none())
        }
        _ => Ok(false),
    }
}

fn position_in(call: &Call, term: Cell) -> Option<Position> {
    let parts: [Cell; 4] = call.store().matches(term, call.store().find_atom(POSITION)?)?;
    let [chars, line, column, bytes] = parts.map(|part| u64::try_from(part.as_int()?).ok());
    Some(Position { chars: chars?, lines: line?.checked_sub(1)?, column: column?, bytes: bytes? })
}

/// The values that a stream has for a property.
fn values(call: &mut Call, stream: NamedStream, property: &str) -> Result<Vec<Cell>> {
    let state = io::state(call, stream);
    let word = match property {
        "alias" => {
            return Ok(call
                .streams()
                .aliases_of(stream.id)
                .iter()
                .map(|alias| call.atom_term(alias))
                .collect());
        }
        "position" => {
            let Position { chars, lines, column, bytes } = state.position();
            return Ok(vec![
                call.named(POSITION, &[chars, lines + 1, column, bytes].map(|part| Cell::int(part as i64))),
            ]);
        }
        "file_name" => return Ok(state.file_name.clone().iter().map(|name| call.atom_term(name)).collect()),
        "mode" if state.is_input() => "read",
        "mode" if state.appends => "append",
        "mode" => "write",
        "input" | "output" if state.is_input() == (property == "input") => property,
        "end_of_stream" if state.is_past_end => "past",
        "end_of_stream" if state.is_input() => ["not", "at"][usize::from(is_at_end(state, false)?)],
        "eof_action" => state.eof_action.name(),
        "reposition" => ["false", "true"][usize::from(state.can_reposition)],
        "type" => ["text", "binary"][usize::from(state.is_binary)],
        _ => return Ok(Vec::new()),
    };
    Ok(vec![call.atom_term(word)])
}
