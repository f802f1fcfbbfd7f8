//! The class `Forest`: all the parses of a sentence, as a sequence whose trees are built only when they are
//! asked for. Building them keeps to the grammar's limits.

use std::sync::{Arc, Mutex};
use std::time::Duration;

use cil_lang::{Detail, Limits, Parse, Parses, Svg, UBig};
use pyo3::IntoPyObjectExt;
use pyo3::exceptions::{PyIndexError, PyOverflowError, PyRuntimeError};
use pyo3::prelude::*;
use pyo3::sync::MutexExt;
use pyo3::types::PyInt;

use super::tree::Tree;
use crate::interrupt::Interrupter;
use crate::values::convert::{magnitude, natural};
use crate::values::reports::Object;

/// How many trees of a forest a notebook shows.
const TREES_SHOWN: usize = 4;

/// The parses of a sentence, packed. A tree is built only when it is asked for.
#[pyclass(frozen, module = "cil_lang")]
#[derive(Clone)]
pub struct Forest {
    pub forest: cil_lang::Forest,
    /// Those of its grammar.
    pub limits: Limits,
    pub is_typed: bool,
}

#[pymethods]
impl Forest {
    /// The number of parses, however large.
    #[getter]
    fn count<'py>(&self, py: Python<'py>) -> PyResult<Object<'py>> {
        natural(py, self.forest.count())
    }

    /// If the forest holds only the best parses of its sentence, the most that the sentence can have.
    #[getter]
    fn upper_bound<'py>(&self, py: Python<'py>) -> PyResult<Option<Object<'py>>> {
        self.forest.upper_bound().map(|bound| natural(py, bound)).transpose()
    }

    /// The probability of the sentence under a `.pcfg`.
    #[getter]
    fn probability(&self) -> Option<f64> {
        self.forest.probability()
    }

    /// The most probable parse under a `.pcfg`, and otherwise the first.
    fn best(&self, py: Python) -> PyResult<Option<Tree>> {
        self.__iter__().__next__(py)
    }

    /// The same parses, in which each node has only the features that its own words give it.
    fn unresolved(&self) -> Self {
        Self { forest: self.forest.unresolved(), ..self.clone() }
    }

    fn __len__(&self) -> PyResult<usize> {
        let length = isize::try_from(self.forest.count()).map(isize::unsigned_abs);
        length.map_err(|_| PyOverflowError::new_err("too many parses for len(); use .count"))
    }

    fn __bool__(&self) -> bool {
        !self.forest.is_empty()
    }

    fn __getitem__<'py>(&self, index: &Object<'py>) -> PyResult<Object<'py>> {
        let py = index.py();
        // A range knows negative indices and slices, at any size.
        let all = py.import("builtins")?.call_method1("range", (self.count(py)?,))?;
        let chosen = all.get_item(index).map_err(|error| match error.is_instance_of::<PyIndexError>(py) {
            true => no_such_parse(),
            false => error,
        })?;
        let mut spent = Duration::ZERO;
        if chosen.is_instance_of::<PyInt>() {
            return self.tree(&chosen, &mut spent)?.into_bound_py_any(py);
        }
        chosen
            .try_iter()?
            .map(|index| self.tree(&index?, &mut spent))
            .collect::<PyResult<Vec<_>>>()?
            .into_bound_py_any(py)
    }

    fn __iter__(&self) -> Trees {
        let (interrupter, limits) = self.interruptible();
        let progress = Mutex::new((self.forest.parses(&limits), Duration::ZERO));
        Trees { progress, interrupter, forest: self.clone() }
    }

    fn __repr__(&self) -> String {
        format!("<Forest of {}>", self.size())
    }

    fn _repr_svg_(&self, py: Python) -> PyResult<String> {
        let is_cut = self.forest.count() > &UBig::from(TREES_SHOWN);
        let caption =
            if is_cut { format!("the first {TREES_SHOWN} of {}", self.size()) } else { self.size() };
        let (trees, mut pictures) = (self.__iter__(), vec![Svg::caption(&caption)]);
        for _ in 0..TREES_SHOWN {
            pictures.extend(trees.next_parse(py)?.map(|parse| parse.tree.svg(Detail::Categories)));
        }
        Ok(Svg::stack(pictures).to_string())
    }
}

fn no_such_parse() -> PyErr {
    PyIndexError::new_err("the forest has no such parse")
}

impl Forest {
    /// The limits for building trees, without the time, which [`Interrupter::run_for`] keeps.
    fn interruptible(&self) -> (Arc<Interrupter>, Limits) {
        let interrupter = Interrupter::new();
        let limits = Limits { time: None, ..interrupter.limits(&self.limits) };
        (interrupter, limits)
    }

    fn tree(&self, index: &Object, spent: &mut Duration) -> PyResult<Tree> {
        let (py, index) = (index.py(), magnitude(index)?);
        py.check_signals()?;
        let (interrupter, limits) = self.interruptible();
        let parse =
            interrupter.run_for(py, (self.limits.time, spent), || self.forest.parse(&index, &limits))?;
        parse.map(|parse| Tree::new(parse, self)).ok_or_else(no_such_parse)
    }

    fn size(&self) -> String {
        match (self.forest.count(), self.forest.upper_bound()) {
            (count, Some(bound)) => format!("the best {count} of at most {bound} parses"),
            (count, None) => format!("{count} parse{}", if count.is_one() { "" } else { "s" }),
        }
    }
}

/// The trees of a forest, one at a time.
#[pyclass(frozen, module = "cil_lang._native")]
pub struct Trees {
    /// The parses that are left, and the time that those before them took.
    progress: Mutex<(Parses, Duration)>,
    interrupter: Arc<Interrupter>,
    forest: Forest,
}

impl Trees {
    fn next_parse(&self, py: Python) -> PyResult<Option<Parse>> {
        py.check_signals()?;
        let failed = |_| PyRuntimeError::new_err("the iterator has failed");
        let (parses, spent) = &mut *self.progress.lock_py_attached(py).map_err(failed)?;
        self.interrupter.run_for(py, (self.forest.limits.time, spent), || parses.next().transpose())
    }
}

#[pymethods]
impl Trees {
    fn __iter__(this: Bound<Self>) -> Bound<Self> {
        this
    }

    fn __next__(&self, py: Python) -> PyResult<Option<Tree>> {
        Ok(self.next_parse(py)?.map(|parse| Tree::new(parse, &self.forest)))
    }
}
