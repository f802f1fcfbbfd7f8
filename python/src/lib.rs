//! `cil_lang._native`: Python classes over the public API of `cil-lang`.
//!
//! Exceptions and plain data are defined in Python, in `cil_lang._reports`.

mod convert;
mod forest;
mod grammar;
mod lattice;
mod predicate;
mod program;
mod reports;
mod settings;
mod stream;
mod term;
mod tree;
mod watch;

use pyo3::prelude::*;

#[pymodule]
mod _native {
    use std::ffi::OsString;

    use cil_lang::Source;
    use pyo3::prelude::*;

    #[pymodule_export]
    use crate::forest::{Forest, Trees};
    #[pymodule_export]
    use crate::grammar::{Grammar, Sentences};
    #[pymodule_export]
    use crate::lattice::Lattice;
    #[pymodule_export]
    use crate::program::{Answers, Program};
    use crate::reports::OrRaise;
    #[pymodule_export]
    use crate::term::{Compound, Record, Term, Variable};
    #[pymodule_export]
    use crate::tree::Tree;

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    /// Runs the `cil` command, and returns its exit status.
    #[pyfunction]
    fn main(py: Python, arguments: Vec<OsString>) -> u8 {
        py.detach(|| cil_lang::cli::main(arguments))
    }

    /// The text of a file's bytes, as the `cil` command reads it.
    #[pyfunction]
    fn decode(py: Python, name: &str, data: Vec<u8>, encoding: Option<&str>) -> PyResult<String> {
        let encoding = crate::settings::encoding(encoding)?;
        Ok(py.detach(|| Source::from_bytes(name, data, encoding)).or_raise(py)?.text().to_owned())
    }
}
