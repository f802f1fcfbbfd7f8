//! Opening, choosing and closing streams (ISO 8.11).

use std::io::ErrorKind;

use cil_host::Access;

use crate::builtins::io::{capture, deliver, stream_number, stream_term};
use crate::builtins::prelude::*;
use crate::builtins::{files, io};
use crate::call::GivenOption;
use crate::streams::{
    Decoding, Direction, EofAction, Input, Output, Stream, StreamId, file_error, output_error,
};

builtins!(
    /// `current_input(?Stream)`: the stream that input comes from.
    #[iso(Predicate, "8.11.1")]
    fn current_input(call: &mut Call) -> Outcome {
        unify_current(call, call.streams().current_input)
    }

    /// `current_output(?Stream)`: the stream that output goes to.
    #[iso(Predicate, "8.11.2")]
    fn current_output(call: &mut Call) -> Outcome {
        unify_current(call, call.streams().current_output)
    }

    /// `set_input(+Stream)`: makes input come from a stream.
    #[iso(Predicate, "8.11.3")]
    fn set_input(call: &mut Call) -> Outcome {
        call.streams_mut().current_input = io::input(call, Some(0))?.id;
        Ok(true)
    }

    /// `set_output(+Stream)`: makes output go to a stream.
    #[iso(Predicate, "8.11.4")]
    fn set_output(call: &mut Call) -> Outcome {
        call.streams_mut().current_output = io::output(call, Some(0))?.id;
        Ok(true)
    }

    /// `open(+File, +Mode, -Stream)`: opens a file to `read`, `write` or `append`.
    #[iso(Predicate, "8.11.5")]
    fn open(call: &mut Call) -> Outcome {
        open_file(call, &[])
    }

    /// `open(+File, +Mode, -Stream, +Options)`: the options are `type(text|binary)`, `alias(Name)`,
    /// `eof_action(error|eof_code|reset)`, `reposition(Bool)` and `encoding(Name)`.
    #[iso(Predicate, "8.11.5")]
    fn open_with(call: &mut Call) -> Outcome {
        call.nonvar(0).and(call.nonvar(1))?;
        open_file(call, &call.options(3, "stream_option")?)
    }

    /// `open_string(+Text, -Stream)`: a stream that reads a text.
    fn open_string(call: &mut Call) -> Outcome {
        let input = Input::from_text(call.any_text(0)?.to_string());
        let id =
            call.add_stream(Stream { eof_action: EofAction::Code, ..Stream::new(Direction::In(input)) })?;
        let stream = stream_term(call, id);
        call.unify(1, stream)
    }

    /// `close(+Stream)`: closes a stream.
    #[iso(Predicate, "8.11.6")]
    fn close(call: &mut Call) -> Outcome {
        let id = io::stream(call, 0)?.id;
        let flushed = call.streams_mut().flush(id);
        call.remove_stream(id);
        flushed.map(|()| true).map_err(|error| output_error(id, error))
    }

    /// `close(+Stream, +Options)`: with `force(true)`, a failed write or a closed stream is no error.
    #[iso(Predicate, "8.11.6")]
    fn close_with(call: &mut Call) -> Outcome {
        let mut force = false;
        call.nonvar(0)?;
        for option in call.options(1, "close_option")? {
            force = if &*option.name == "force" { option.boolean()? } else { return Err(option.unknown()) };
        }
        let names_stream = call.arg(0).as_atom().is_some() || stream_number(call, call.arg(0)).is_some();
        close(call).or_else(|error| if force && names_stream { Ok(true) } else { Err(error) })
    }

    /// `flush_output`: passes on what waits to go to the current output.
    #[iso(Predicate, "8.11.7")]
    fn flush_output(call: &mut Call) -> Outcome {
        flush(call, None)
    }

    /// `flush_output(+Stream)`: passes on what waits to go to a stream.
    #[iso(Predicate, "8.11.7")]
    fn flush_stream(call: &mut Call) -> Outcome {
        flush(call, Some(0))
    }

    /// `is_stream(@Term)`: the term is an open stream or the alias of one.
    fn is_stream(call: &mut Call) -> Outcome {
        Ok(io::stream(call, 0).is_ok())
    }

    /// `with_output_to(+Sink, 0:Goal)`: runs a goal once, and gives its output as `atom(A)`, `codes(Cs)` or
    /// `chars(Cs)`.
    fn with_output_to(call: &mut Call) -> Outcome {
        let sink = io::sink(call, 0)?;
        capture(call, call.arg(1))?.map_or(Ok(false), |text| deliver(call, sink, &text))
    }
);

fn unify_current(call: &mut Call, current: StreamId) -> Outcome {
    let given = call.arg(0);
    if !given.is_var() && stream_number(call, given).and_then(|id| call.streams_mut().get(id)).is_none() {
        return Err(Error::domain("stream", given).in_argument(0));
    }
    let stream = stream_term(call, current);
    call.unify(0, stream)
}

fn flush(call: &mut Call, at: Option<usize>) -> Outcome {
    let id = io::output(call, at)?.id;
    call.streams_mut().flush(id).map(|()| true).map_err(|error| output_error(id, error))
}

/// What the options of `open/4` ask for.
struct OpenOptions<'o> {
    is_binary: bool,
    decoding: Decoding,
    eof_action: EofAction,
    reposition: Option<&'o GivenOption>,
    aliases: Vec<&'o GivenOption>,
}

pub(super) fn eof_action(option: &GivenOption) -> Result<EofAction> {
    EofAction::ALL.into_iter().find(|action| action.name() == &*option.word).ok_or_else(|| option.refuse())
}

fn open_options(options: &[GivenOption], reads: bool) -> Result<OpenOptions<'_>> {
    let mut asked = OpenOptions {
        is_binary: false,
        decoding: Decoding::Guess,
        eof_action: EofAction::Error,
        reposition: None,
        aliases: Vec::new(),
    };
    for option in options {
        match (&*option.name, &*option.word) {
            ("type", "text" | "binary") => asked.is_binary = &*option.word == "binary",
            ("alias", _) if option.value.as_atom().is_some() => asked.aliases.push(option),
            ("eof_action", _) => asked.eof_action = eof_action(option)?,
            ("reposition", _) => asked.reposition = option.boolean()?.then_some(option),
            ("encoding", "text") | ("bom", "false") => {}
            ("bom", "true") if reads => {}
            ("encoding", "octet" | "iso_latin_1" | "ascii") => asked.decoding = Decoding::Bytes,
            ("encoding", name) if reads || name == "utf8" => {
                asked.decoding = Decoding::Stated(name.parse().map_err(|_| option.refuse())?)
            }
            ("type" | "alias" | "encoding", _) => return Err(option.refuse()),
            _ => return Err(option.unknown()),
        }
    }
    if asked.is_binary {
        asked.decoding = Decoding::Bytes;
    }
    Ok(asked)
}

fn open_file(call: &mut Call, options: &[GivenOption]) -> Outcome {
    let (name, mode) = (call.nonvar(0)?, call.text(1)?);
    if !call.arg(2).is_var() {
        return Err(Error::uninstantiation(call.arg(2)).in_argument(2));
    }
    let path = files::path(call, 0)?;
    let access = match &*mode {
        "read" => Access::Read,
        "write" => Access::Write,
        "append" => Access::Append,
        _ => return Err(Error::domain("io_mode", call.arg(1)).in_argument(1)),
    };
    let (reads, appends) = (access == Access::Read, access == Access::Append);
    let OpenOptions { is_binary, decoding, eof_action, reposition, aliases } = open_options(options, reads)?;
    let can_reposition = !appends && call.host().metadata(&path).map_or(true, |metadata| metadata.is_file());
    let taken = aliases.iter().copied().find(|alias| call.streams().by_alias(&alias.word).is_some());
    if let Some(option) = taken.or(reposition.filter(|_| !can_reposition)) {
        return Err(Error::permission("open", "source_sink", option.whole));
    }
    let opened = call.host().open(&path, access).and_then(|file| match reads {
        true => Input::from_file(file, decoding, call.room()).map(Direction::In),
        false => Ok(Direction::Out(Output::to_file(file, decoding == Decoding::Bytes))),
    });
    let direction = opened.map_err(|error| match error.kind() {
        ErrorKind::OutOfMemory => call.out_of_memory(),
        _ => file_error("open", name, &error),
    })?;
    let refuses = options.iter().any(|option| &*option.name == "reposition") && reposition.is_none();
    let (file_name, can_reposition) = (Some(path.to_string_lossy().into_owned()), can_reposition && !refuses);
    let id = call.add_stream(Stream {
        file_name,
        is_binary,
        appends,
        can_reposition,
        eof_action,
        ..Stream::new(direction)
    })?;
    aliases.iter().try_for_each(|alias| call.set_alias(&alias.word, id))?;
    let stream = stream_term(call, id);
    call.unify(2, stream)
}
