//! Turns the library's errors, diagnostics and explanations into instances of the plain Python classes in
//! `cil_lang._reports`.

use std::ops::Range;

use cil_lang::{
    Diagnostic, Error, Explanation, Miss, Piece, Place, Repair, Severity, SortDefinition, Term, Witness,
};
use pyo3::call::PyCallArgs;
use pyo3::exceptions::{PyRuntimeError, PySystemExit};
use pyo3::prelude::*;

use super::convert::to_python;

pub type Object<'py> = Bound<'py, PyAny>;

/// An instance of a class of `cil_lang._reports`.
pub fn instance<'py>(py: Python<'py>, name: &str, arguments: impl PyCallArgs<'py>) -> PyResult<Object<'py>> {
    py.import("cil_lang._reports")?.call_method1(name, arguments)
}

pub fn exception<'py>(py: Python<'py>, name: &str, arguments: impl PyCallArgs<'py>) -> PyErr {
    instance(py, name, arguments).map_or_else(|error| error, PyErr::from_value)
}

/// Turns the library's errors into Python's exceptions.
pub trait OrRaise<T> {
    fn or_raise(self, py: Python) -> PyResult<T>;
}

impl<T, E: Into<Error>> OrRaise<T> for Result<T, E> {
    fn or_raise(self, py: Python) -> PyResult<T> {
        let error = match self {
            Ok(value) => return Ok(value),
            Err(error) => error.into(),
        };
        Err(match error {
            Error::Source(all) => exception(py, "SourceError", (diagnostics(py, &all)?,)),
            _ if error.is_out_of_memory() => exception(py, "LimitError", (error.to_string(),)),
            Error::Exception { term, diagnostic } => {
                let diagnostic = diagnostics(py, &[*diagnostic])?.remove(0);
                exception(py, "ProgramError", (diagnostic, to_python(py, &term)?))
            }
            Error::Limit(exceeded) => exception(py, "LimitError", (exceeded.to_string(),)),
            Error::Halt(status) => PySystemExit::new_err(status),
            Error::Io(error) => error.into(),
            other => PyRuntimeError::new_err(other.to_string()),
        })
    }
}

/// The first argument of `error/2`.
pub fn formal(ball: &Term) -> Option<Term> {
    ball.as_compound().filter(|(name, _)| *name == "error")?.1.into_iter().next()
}

pub fn diagnostics<'py>(py: Python<'py>, all: &[Diagnostic]) -> PyResult<Vec<Object<'py>>> {
    let one = |diagnostic: &Diagnostic| {
        let severity = match diagnostic.severity {
            Severity::Error => "error",
            Severity::Warning => "warning",
            Severity::Note => "note",
        };
        let file = diagnostic.labels.first().map(|label| label.source.name());
        let (line, column) = diagnostic.location().map(|place| (place.line, place.column)).unzip();
        instance(
            py,
            "Diagnostic",
            (severity, &diagnostic.message, file, line, column, diagnostic.to_string()),
        )
    };
    all.iter().map(one).collect()
}

/// Gives each diagnostic to Python's `warnings`.
pub fn warn(py: Python, all: &[Diagnostic]) -> PyResult<()> {
    diagnostics(py, all)?.into_iter().try_for_each(|diagnostic| instance(py, "warn", (diagnostic,)).map(drop))
}

pub fn place<'py>(py: Python<'py>, place: &Option<Place>) -> PyResult<Option<Object<'py>>> {
    place.as_ref().map(|place| instance(py, "Place", (&*place.file, place.line))).transpose()
}

pub fn span(range: &Range<usize>) -> (usize, usize) {
    (range.start, range.end)
}

pub fn piece<'py>(py: Python<'py>, piece: &Piece) -> PyResult<Object<'py>> {
    let features = piece.features.map(|id| to_python(py, &Term::new(piece.graph.clone(), id))).transpose()?;
    instance(py, "Piece", (&piece.category, span(&piece.span), features))
}

pub fn sort_definition(py: Python<'_>, definition: SortDefinition) -> PyResult<Object<'_>> {
    let SortDefinition { name, written, graph, constraint, .. } = definition;
    let written = written.into_iter().map(|(at, text)| Ok((place(py, &Some(at))?, text)));
    let written = written.collect::<PyResult<Vec<_>>>()?;
    instance(py, "SortDefinition", (name, written, to_python(py, &Term::new(graph, constraint))?))
}

pub fn explanation<'py>(py: Python<'py>, explanation: &Explanation) -> PyResult<Object<'py>> {
    let witness = |witness: &Witness| {
        instance(
            py,
            "Witness",
            (&witness.value, &witness.source, place(py, &witness.place)?, span(&witness.span)),
        )
    };
    let miss = |miss: &Miss| {
        let values = (witness(&miss.values[0])?, witness(&miss.values[1])?);
        instance(py, "Miss", (&miss.rule, place(py, &miss.place)?, span(&miss.span), &miss.path, values))
    };
    let repair = |repair: &Repair| {
        let (kind, words, category) = match repair {
            Repair::Supply { span, category, .. } => ("supply", span.clone(), Some(category)),
            Repair::Remove { position } => ("remove", *position..position + 1, None),
            Repair::Swap { position } => ("swap", *position..position + 2, None),
            Repair::Move { span, after } => ("move", span.start..after.end, None),
            Repair::Reorder { order } => ("reorder", 0..order.len(), None),
            Repair::Respell { position, .. } => ("respell", *position..position + 1, None),
            _ => return None,
        };
        Some(instance(py, "Repair", (kind, span(&words), category)))
    };
    let Explanation { words, parses, unknown, misses, repairs, pieces, .. } = explanation;
    let repairs = repairs.iter().filter_map(repair).collect::<PyResult<Vec<_>>>()?;
    let unknown =
        unknown.iter().map(|word| instance(py, "UnknownWord", (word.position, &word.word, &word.nearest)));
    let unknown = unknown.collect::<PyResult<Vec<_>>>()?;
    let misses = misses.iter().map(miss).collect::<PyResult<Vec<_>>>()?;
    let pieces = pieces.iter().map(|one| piece(py, one)).collect::<PyResult<Vec<_>>>()?;
    instance(py, "Explanation", (words, parses, unknown, misses, repairs, pieces, explanation.to_string()))
}
