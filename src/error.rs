//! The one error type of the library. Whatever stops a load, a query or a parse is an [`Error`], which
//! displays as a message for a person and keeps its parts for a program.

use std::{fmt, io};

use crate::{Diagnostic, Exceeded, Term};

/// A result whose error is, unless said otherwise, an [`Error`].
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// What stopped a load, a query or a parse. It displays as a message for a person.
#[derive(Debug)]
#[non_exhaustive]
pub enum Error {
    /// Faults in a file or another text, each with its place.
    Source(Vec<Diagnostic>),
    /// An exception that the program did not catch.
    Exception {
        /// What was thrown.
        term: Term,
        /// The same in words, with the clauses that were running.
        diagnostic: Box<Diagnostic>,
    },
    /// A limit was reached, or the work was cancelled.
    Limit(Exceeded),
    /// The program called `halt` with this status.
    Halt(i32),
    /// Reading or writing failed.
    Io(io::Error),
}

impl Error {
    /// The error with which a predicate defined in Rust throws `term`.
    pub fn exception(term: Term) -> Self {
        Self::Exception { diagnostic: Diagnostic::error(format!("nothing caught {term}")).into(), term }
    }

    /// The exception `resource_error(memory)`.
    pub(crate) fn out_of_memory(diagnostic: Box<Diagnostic>) -> Self {
        let formal = Term::compound("resource_error", ["memory".into()]);
        Self::Exception { term: Term::compound("error", [formal, Term::variable()]), diagnostic }
    }

    /// Whether the memory limit stopped the work. In a program that is an exception, which it may catch.
    pub fn is_out_of_memory(&self) -> bool {
        let argument = |term: &Term, name| term.as_compound().filter(|it| it.0 == name)?.1.into_iter().next();
        match self {
            Self::Limit(exceeded) => matches!(exceeded, Exceeded::Memory(_)),
            Self::Exception { term, .. } => argument(term, "error")
                .and_then(|formal| argument(&formal, "resource_error"))
                .is_some_and(|resource| matches!(resource.as_atom(), Some("memory" | "table_space"))),
            _ => false,
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Source(diagnostics) => {
                f.write_str(&diagnostics.iter().map(Diagnostic::to_string).collect::<Vec<_>>().join("\n"))
            }
            Self::Exception { diagnostic, .. } => diagnostic.fmt(f),
            Self::Limit(exceeded) => exceeded.fmt(f),
            Self::Halt(status) => write!(f, "the program halted with status {status}"),
            Self::Io(error) => error.fmt(f),
        }
    }
}

impl std::error::Error for Error {}

impl From<Vec<Diagnostic>> for Error {
    fn from(diagnostics: Vec<Diagnostic>) -> Self {
        Self::Source(diagnostics)
    }
}

impl From<Diagnostic> for Error {
    fn from(diagnostic: Diagnostic) -> Self {
        Self::Source(vec![diagnostic])
    }
}

impl From<Exceeded> for Error {
    fn from(exceeded: Exceeded) -> Self {
        Self::Limit(exceeded)
    }
}

impl From<io::Error> for Error {
    fn from(error: io::Error) -> Self {
        Self::Io(error)
    }
}
