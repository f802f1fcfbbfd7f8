//! The Prolog errors for what the operating system reports about a file or a stream.

use std::io::{self, ErrorKind};

use cil_host::is_refusal;
use cil_terms::Cell;

use super::{MAX_TEXT, StreamId};
use crate::Error;

pub fn io_error(error: io::Error) -> Error {
    if error.kind() == ErrorKind::OutOfMemory {
        Error::text_too_long()
    } else {
        Error::system(error.to_string())
    }
}

pub fn file_error(action: &'static str, file: Cell, error: &io::Error) -> Error {
    match error.kind() {
        _ if is_refusal(error) => Error::permission("access", "source_sink", file).because(error.to_string()),
        ErrorKind::NotFound => Error::existence("source_sink", file),
        kind => Error::permission(action, "source_sink", file).because(kind.to_string()),
    }
}

/// When nobody reads the standard output any more, the program ends quietly.
pub fn output_error(id: StreamId, error: io::Error) -> Error {
    if id <= StreamId::ERROR && error.kind() == ErrorKind::BrokenPipe {
        Error::halt(0)
    } else {
        io_error(error)
    }
}

impl Error {
    pub(crate) fn text_too_long() -> Error {
        Error::resource("text_length").because(format!("a text may have at most {MAX_TEXT} bytes"))
    }
}
