//! Input and output of characters, bytes and lines (ISO 8.12 and 8.13).

use crate::builtins::io;
use crate::builtins::io::{check_type, ready};
use crate::builtins::prelude::*;
use crate::read::Quotes;
use crate::streams::io_error;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Unit {
    Char,
    Code,
    Byte,
}

builtins!(
    /// `get_char(?Char)`: takes the next character of the current input, or `end_of_file`.
    #[iso(Predicate, "8.12.1")]
    fn get_char(call: &mut Call) -> Outcome {
        get(call, None, Unit::Char, true)
    }

    /// `get_char(+Stream, ?Char)`: the same, from a stream.
    #[iso(Predicate, "8.12.1")]
    fn get_char_from(call: &mut Call) -> Outcome {
        get(call, Some(0), Unit::Char, true)
    }

    /// `peek_char(?Char)`: as `get_char/1`, but leaves it to be read.
    #[iso(Predicate, "8.12.2")]
    fn peek_char(call: &mut Call) -> Outcome {
        get(call, None, Unit::Char, false)
    }

    /// `peek_char(+Stream, ?Char)`: the same, from a stream.
    #[iso(Predicate, "8.12.2")]
    fn peek_char_from(call: &mut Call) -> Outcome {
        get(call, Some(0), Unit::Char, false)
    }

    /// `put_char(+Char)`: writes one character to the current output.
    #[iso(Predicate, "8.12.3")]
    fn put_char(call: &mut Call) -> Outcome {
        put(call, None, Unit::Char)
    }

    /// `put_char(+Stream, +Char)`: the same, to a stream.
    #[iso(Predicate, "8.12.3")]
    fn put_char_to(call: &mut Call) -> Outcome {
        put(call, Some(0), Unit::Char)
    }

    /// `get_code(?Code)`: takes the next character's code of the current input, or -1.
    #[iso(Predicate, "8.12.1")]
    fn get_code(call: &mut Call) -> Outcome {
        get(call, None, Unit::Code, true)
    }

    /// `get_code(+Stream, ?Code)`: the same, from a stream.
    #[iso(Predicate, "8.12.1")]
    fn get_code_from(call: &mut Call) -> Outcome {
        get(call, Some(0), Unit::Code, true)
    }

    /// `peek_code(?Code)`: as `get_code/1`, but leaves it to be read.
    #[iso(Predicate, "8.12.2")]
    fn peek_code(call: &mut Call) -> Outcome {
        get(call, None, Unit::Code, false)
    }

    /// `peek_code(+Stream, ?Code)`: the same, from a stream.
    #[iso(Predicate, "8.12.2")]
    fn peek_code_from(call: &mut Call) -> Outcome {
        get(call, Some(0), Unit::Code, false)
    }

    /// `put_code(+Code)`: writes one character, given its code, to the current output.
    #[iso(Predicate, "8.12.3")]
    fn put_code(call: &mut Call) -> Outcome {
        put(call, None, Unit::Code)
    }

    /// `put_code(+Stream, +Code)`: the same, to a stream.
    #[iso(Predicate, "8.12.3")]
    fn put_code_to(call: &mut Call) -> Outcome {
        put(call, Some(0), Unit::Code)
    }

    /// `get_byte(?Byte)`: takes the next byte of the current input, or -1.
    #[iso(Predicate, "8.13.1")]
    fn get_byte(call: &mut Call) -> Outcome {
        get(call, None, Unit::Byte, true)
    }

    /// `get_byte(+Stream, ?Byte)`: the same, from a stream.
    #[iso(Predicate, "8.13.1")]
    fn get_byte_from(call: &mut Call) -> Outcome {
        get(call, Some(0), Unit::Byte, true)
    }

    /// `peek_byte(?Byte)`: as `get_byte/1`, but leaves it to be read.
    #[iso(Predicate, "8.13.2")]
    fn peek_byte(call: &mut Call) -> Outcome {
        get(call, None, Unit::Byte, false)
    }

    /// `peek_byte(+Stream, ?Byte)`: the same, from a stream.
    #[iso(Predicate, "8.13.2")]
    fn peek_byte_from(call: &mut Call) -> Outcome {
        get(call, Some(0), Unit::Byte, false)
    }

    /// `put_byte(+Byte)`: writes one byte to the current output.
    #[iso(Predicate, "8.13.3")]
    fn put_byte(call: &mut Call) -> Outcome {
        put(call, None, Unit::Byte)
    }

    /// `put_byte(+Stream, +Byte)`: the same, to a stream.
    #[iso(Predicate, "8.13.3")]
    fn put_byte_to(call: &mut Call) -> Outcome {
        put(call, Some(0), Unit::Byte)
    }

    /// `nl`: ends the line on the current output.
    #[iso(Predicate, "8.12.3")]
    fn nl(call: &mut Call) -> Outcome {
        let stream = io::output(call, None)?;
        io::put(call, stream, "\n")
    }

    /// `nl(+Stream)`: ends the line on a stream.
    #[iso(Predicate, "8.12.3")]
    fn nl_to(call: &mut Call) -> Outcome {
        let stream = io::output(call, Some(0))?;
        io::put(call, stream, "\n")
    }

    /// `read_line_to_codes(+Stream, ?Codes)`: the next line without its end, or `end_of_file`.
    fn read_line_to_codes(call: &mut Call) -> Outcome {
        read_line(call, Quotes::Codes)
    }

    /// `read_line_to_string(+Stream, ?Atom)`: the next line as an atom, or `end_of_file`.
    fn read_line_to_string(call: &mut Call) -> Outcome {
        read_line(call, Quotes::Atom)
    }

    /// `read_stream_to_codes(+Stream, ?Codes)`: all that a stream has left.
    fn read_stream_to_codes(call: &mut Call) -> Outcome {
        let stream = io::input(call, Some(0))?;
        let is_binary = io::state(call, stream).is_binary;
        ready(call, stream, is_binary)?;
        while call.fetch_from(stream.id)? {}
        let input = ready(call, stream, is_binary)?;
        let text = input.take(input.rest().len()).to_owned();
        call.unify_text(1, Quotes::Codes, &text)
    }
);

fn byte(term: Cell) -> Option<char> {
    u8::try_from(term.as_int()?).ok().map(char::from)
}

fn get(call: &mut Call, at: Option<usize>, unit: Unit, takes: bool) -> Outcome {
    let (stream, result) = (io::input(call, at)?, usize::from(at.is_some()));
    let (given, end) =
        (call.arg(result), if unit == Unit::Char { Atom::END_OF_FILE.into() } else { Cell::int(-1) });
    match unit {
        _ if given.is_var() || given == end => {}
        Unit::Char if char_of(call.store(), given).is_none() => {
            return Err(Error::type_of("in_character", given));
        }
        Unit::Byte if byte(given).is_none() => return Err(Error::type_of("in_byte", given)),
        Unit::Code if call.code(result).is_err() => {
            return call.whole_number(result).and(Err(Error::representation("in_character_code")));
        }
        _ => {}
    }
    let input = ready(call, stream, unit == Unit::Byte)?;
    let Some(c) = input.peek().map_err(io_error)? else {
        io::state(call, stream).is_past_end |= takes;
        return call.unify(result, end);
    };
    if takes {
        input.take(c.len_utf8());
    }
    let found = call.char_term(if unit == Unit::Char { Quotes::Chars } else { Quotes::Codes }, c);
    call.unify(result, found)
}

fn put(call: &mut Call, at: Option<usize>, unit: Unit) -> Outcome {
    let (stream, item) = (io::output(call, at)?, usize::from(at.is_some()));
    let c = match unit {
        Unit::Char => call.character(item)?,
        Unit::Code => call.code(item)?,
        Unit::Byte => byte(call.arg(item)).ok_or_else(|| not_a("byte", call.arg(item)))?,
    };
    check_type(call, "output", stream, unit == Unit::Byte)?;
    call.write_to(stream.id, c.encode_utf8(&mut [0; 4])).map(|()| true)
}

fn read_line(call: &mut Call, form: Quotes) -> Outcome {
    let stream = io::input(call, Some(0))?;
    let mut searched = 0;
    let end = loop {
        let rest = ready(call, stream, false)?.rest();
        if let Some(at) = rest[searched..].find('\n') {
            break searched + at + 1;
        }
        searched = rest.len();
        if !call.fetch_from(stream.id)? {
            break searched;
        }
    };
    let line = ready(call, stream, false)?.take(end).lines().next().map(str::to_owned);
    match line {
        Some(line) => call.unify_text(1, form, &line),
        None => call.unify(1, Atom::END_OF_FILE.into()),
    }
}
