//! Lets a Python function be a predicate. Its arguments arrive as Python values, and each tuple that it
//! yields is one solution. An exception that it raises is thrown in the program as `error(python_error(Class,
//! Message), _)`.

use std::sync::{Arc, Mutex};

use cil_lang::{Error, Exceeded, Term};
use pyo3::exceptions::{PyException, PyTypeError};
use pyo3::prelude::*;
use pyo3::types::{PyBool, PyIterator, PyList, PyTuple};

use crate::interrupt::{Interrupter, lock};
use crate::values::convert::{ToPython, to_terms};
use crate::values::reports::{Object, formal};
use crate::values::term::wrap;

const PYTHON_ERROR: &str = "python_error";

/// The last exception that a predicate last_exception, to be raised again unless the program catches it.
#[derive(Default)]
pub struct LastException(Mutex<Option<PyErr>>);

impl LastException {
    /// The Python exception that an uncaught error stands for.
    pub fn original(&self, error: &Error) -> Option<PyErr> {
        let Error::Exception { term, .. } = error else { return None };
        if formal(term)?.as_compound()?.0 == PYTHON_ERROR { lock(&self.0).take() } else { None }
    }
}

pub struct Predicate {
    pub function: Py<PyAny>,
    pub interrupter: Arc<Interrupter>,
    pub last_exception: Arc<LastException>,
}

type Solution = cil_lang::Result<Vec<Term>>;

impl Predicate {
    /// The arguments of each solution, which is taken from the function when it is asked for.
    pub fn call(
        self: &Arc<Self>,
        arguments: &[Term],
    ) -> cil_lang::Result<impl Iterator<Item = Solution> + use<>> {
        let (this, arity) = (Arc::clone(self), arguments.len());
        let rows = self.in_python(|py| self.rows(py, arguments).map(Bound::unbind))?;
        let next =
            move |py: Python| rows.bind(py).clone().next().map(|row| solution(&row?, arity)).transpose();
        Ok(std::iter::from_fn(move || this.in_python(&next).transpose()))
    }

    fn rows<'py>(&self, py: Python<'py>, arguments: &[Term]) -> PyResult<Bound<'py, PyIterator>> {
        let mut export = ToPython::new(py, false);
        let values = arguments.iter().map(|argument| export.value(argument)).collect::<PyResult<Vec<_>>>()?;
        let result = self.function.bind(py).call1(PyTuple::new(py, values)?)?;
        if !(result.is_none() || result.is_instance_of::<PyBool>()) {
            return result.try_iter().map_err(|_| misuse(arguments.len()));
        }
        let unchanged = arguments.iter().map(|_| wrap(py, Term::variable())).collect::<PyResult<Vec<_>>>()?;
        PyList::new(py, (result.is_none() || result.is_truthy()?).then_some(unchanged))?.try_iter()
    }

    /// An `Exception` is thrown in the program, and anything else, such as Ctrl-C, stops it.
    fn in_python<T>(&self, work: impl FnOnce(Python) -> PyResult<T>) -> cil_lang::Result<T> {
        Python::attach(|py| {
            work(py).map_err(|error| {
                if !error.is_instance_of::<PyException>(py) {
                    self.interrupter.stop(error);
                    return Error::Limit(Exceeded::Cancelled);
                }
                let class = error.get_type(py).name().map(|name| name.to_string()).unwrap_or_default();
                let parts = [&class, &error.value(py).to_string()].map(|text| Term::atom(text));
                let _earlier = lock(&self.last_exception.0).replace(error);
                Error::exception(Term::compound(
                    "error",
                    [Term::compound(PYTHON_ERROR, parts), Term::variable()],
                ))
            })
        })
    }
}

/// How many arguments a function takes by position.
pub fn parameters(function: &Object) -> PyResult<usize> {
    let signature = function.py().import("inspect")?.call_method1("signature", (function,))?;
    let mut count = 0;
    for parameter in signature.getattr("parameters")?.call_method0("values")?.try_iter()? {
        match &*parameter?.getattr("kind")?.getattr("name")?.extract::<String>()? {
            "VAR_POSITIONAL" => return Err(PyTypeError::new_err("a function with *args needs an arity")),
            kind => count += usize::from(kind.starts_with("POSITIONAL")),
        }
    }
    Ok(count)
}

fn solution(row: &Object, arity: usize) -> PyResult<Vec<Term>> {
    if !(row.is_instance_of::<PyTuple>() || row.is_instance_of::<PyList>()) || row.len()? != arity {
        return Err(misuse(arity));
    }
    to_terms(&row.extract::<Vec<_>>()?)
}

fn misuse(arity: usize) -> PyErr {
    PyTypeError::new_err(format!(
        "a predicate must return a bool, or yield a tuple of {arity} for each solution"
    ))
}
