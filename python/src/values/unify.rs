//! Unifying Python values. The library does the work; this turns its result into a value, or its clash into a
//! `UnificationError`.

use std::sync::{LazyLock, Mutex, PoisonError};

use cil_lang::{Clash, Program, Term};
use pyo3::prelude::*;

use super::convert::{as_given, to_python};
use super::reports::{self, Object, OrRaise};

/// Does some work in a program without clauses or sorts, for a record that belongs to no program.
pub fn without_sorts<T: Send>(
    py: Python,
    work: impl FnOnce(&mut Program) -> cil_lang::Result<T> + Send,
) -> PyResult<T> {
    static EMPTY: LazyLock<Mutex<Program>> = LazyLock::new(Mutex::default);
    py.detach(|| work(&mut EMPTY.lock().unwrap_or_else(PoisonError::into_inner))).or_raise(py)
}

/// The Python value of a unified term, or the exception for a clash. `given` are the values that were unified.
pub fn unified<'py>(py: Python<'py>, given: &[Term], result: Result<Term, Clash>) -> PyResult<Object<'py>> {
    let value = |term: &Term| to_python(py, &as_given(given, term));
    match result {
        Ok(term) => value(&term),
        Err(clash) => {
            let (left, right) = (value(&clash.left)?, value(&clash.right)?);
            Err(reports::exception(py, "UnificationError", (clash.to_string(), &clash.path, left, right)))
        }
    }
}
