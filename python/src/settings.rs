//! Turns the keyword arguments that `Grammar` and `Program` take, such as `timeout` and `encoding`, into the
//! library's types, and raises Python's usual errors for a wrong one.

use std::time::Duration;

use cil_lang::{Encoding, Limits, Source};
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::values::reports::OrRaise;

pub fn encoding(name: Option<&str>) -> PyResult<Option<Encoding>> {
    name.map(str::parse).transpose().map_err(PyValueError::new_err)
}

/// A text, with its line ends and accents as they would be in a file that is read.
pub fn source(py: Python, name: &str, text: String) -> PyResult<Source> {
    Source::from_bytes(name, text.into_bytes(), encoding(Some("utf-8"))?).or_raise(py)
}

pub fn limits(timeout: Option<f64>, memory: Option<usize>, edges: Option<usize>) -> PyResult<Limits> {
    let time = timeout.map(Duration::try_from_secs_f64).transpose();
    let time =
        time.map_err(|_| PyValueError::new_err("timeout must be a number of seconds, not negative"))?;
    let usual = Limits::default();
    Ok(Limits { time, memory: memory.unwrap_or(usual.memory), edges: edges.unwrap_or(usual.edges), ..usual })
}

/// The options of a `Grammar` that do not say which files to read.
pub struct Settings {
    pub start: Option<String>,
    pub ignore_case: bool,
    pub tokenize: bool,
    pub limits: Limits,
    /// The same as they were given, for pickling.
    pub given: Py<PyDict>,
}

impl Settings {
    pub fn new(py: Python, options: Option<&Bound<PyDict>>) -> PyResult<Self> {
        let given = options.map_or(Ok(PyDict::new(py)), |options| options.copy())?;
        let (mut start, mut ignore_case, mut tokenize) = (None, false, false);
        let (mut timeout, mut memory, mut edges) = (None, None, None);
        for (name, value) in &given {
            match &*name.extract::<String>()? {
                "start" => start = value.extract()?,
                "ignore_case" => ignore_case = value.extract()?,
                "tokenize" => tokenize = value.extract()?,
                "timeout" => timeout = value.extract()?,
                "memory" => memory = value.extract()?,
                "edges" => edges = value.extract()?,
                name => return Err(PyTypeError::new_err(format!("Grammar has no option '{name}'"))),
            }
        }
        Ok(Self {
            start,
            ignore_case,
            tokenize,
            limits: limits(timeout, memory, edges)?,
            given: given.unbind(),
        })
    }
}
