//! `cil_lang._native`, the compiled part of the Python package: classes that wrap the public API of
//! `cil-lang`.
//!
//! | module | has |
//! |---|---|
//! | `grammar` | `Grammar`, with its forests, trees and generated sentences |
//! | `program` | `Program`, with its answers and its predicates in Python |
//! | `values` | what both hand out: terms, diagnostics and exceptions |
//! | `settings`, `interrupt` | the keyword arguments that both take; stopping either by Ctrl-C |
//!
//! Classes that only hold data are written in Python, in `cil_lang._reports`.

mod grammar;
mod interrupt;
mod program;
mod settings;
mod values;

use pyo3::prelude::*;

#[pymodule]
mod _native {
    use std::ffi::OsString;

    use cil_lang::Source;
    use pyo3::prelude::*;

    #[pymodule_export]
    use crate::grammar::{Forest, Grammar, Realisations, Sentences, Tree, Trees};
    #[pymodule_export]
    use crate::program::{Answers, Lattice, Program};
    use crate::values::reports::OrRaise;
    #[pymodule_export]
    use crate::values::term::{Compound, Record, Term, Variable};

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
