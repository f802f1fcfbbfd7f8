//! All the parses of a sentence.

use std::sync::Mutex;

use cil_lang::{Detail, Svg, UBig};
use pyo3::IntoPyObjectExt;
use pyo3::exceptions::{PyIndexError, PyOverflowError};
use pyo3::prelude::*;
use pyo3::types::PyInt;

use crate::convert::{magnitude, natural};
use crate::reports::Object;
use crate::tree::Tree;
use crate::watch::lock;

/// How many trees of a forest a notebook shows.
const TREES_SHOWN: usize = 4;

/// The parses of a sentence, packed. A tree is built only when it is asked for.
#[pyclass(frozen, module = "cil_lang")]
pub struct Forest(pub cil_lang::Forest);

#[pymethods]
impl Forest {
    /// The number of parses, however large.
    #[getter]
    fn count<'py>(&self, py: Python<'py>) -> PyResult<Object<'py>> {
        natural(py, self.0.count())
    }

    /// The probability of the sentence under a `.pcfg`.
    #[getter]
    fn probability(&self) -> Option<f64> {
        self.0.probability()
    }

    /// The most probable parse under a `.pcfg`, and otherwise the first.
    fn best(&self, py: Python) -> Option<Tree> {
        py.detach(|| self.0.best()).map(Tree::from)
    }

    /// The same parses, in which each node has only the features that its own words give it.
    fn unresolved(&self) -> Self {
        Self(self.0.unresolved())
    }

    fn __len__(&self) -> PyResult<usize> {
        let length = isize::try_from(self.0.count()).map(isize::unsigned_abs);
        length.map_err(|_| PyOverflowError::new_err("too many parses for len(); use .count"))
    }

    fn __bool__(&self) -> bool {
        !self.0.is_empty()
    }

    fn __getitem__<'py>(&self, index: &Object<'py>) -> PyResult<Object<'py>> {
        let py = index.py();
        // A range knows negative indices and slices, at any size.
        let all = py.import("builtins")?.call_method1("range", (self.count(py)?,))?;
        let chosen = all.get_item(index).map_err(|error| match error.is_instance_of::<PyIndexError>(py) {
            true => no_such_parse(),
            false => error,
        })?;
        if chosen.is_instance_of::<PyInt>() {
            return self.tree(&chosen)?.into_bound_py_any(py);
        }
        chosen
            .try_iter()?
            .map(|index| self.tree(&index?))
            .collect::<PyResult<Vec<_>>>()?
            .into_bound_py_any(py)
    }

    fn __iter__(&self) -> Trees {
        Trees(Mutex::new(self.0.trees()))
    }

    fn __repr__(&self) -> String {
        format!("<Forest of {}>", self.size())
    }

    fn _repr_svg_(&self) -> String {
        let is_cut = self.0.count() > &UBig::from(TREES_SHOWN);
        let caption =
            if is_cut { format!("the first {TREES_SHOWN} of {}", self.size()) } else { self.size() };
        let trees = self.0.trees().take(TREES_SHOWN).map(|tree| tree.svg(Detail::Categories));
        Svg::stack([Svg::caption(&caption)].into_iter().chain(trees)).to_string()
    }
}

fn no_such_parse() -> PyErr {
    PyIndexError::new_err("the forest has no such parse")
}

impl Forest {
    fn tree(&self, index: &Object) -> PyResult<Tree> {
        let (py, index) = (index.py(), magnitude(index)?);
        py.check_signals()?;
        py.detach(|| self.0.tree(&index)).map(Tree::from).ok_or_else(no_such_parse)
    }

    fn size(&self) -> String {
        format!("{} parse{}", self.0.count(), if self.0.count().is_one() { "" } else { "s" })
    }
}

/// The trees of a forest, one at a time.
#[pyclass(frozen, module = "cil_lang._native")]
pub struct Trees(Mutex<cil_lang::Trees>);

#[pymethods]
impl Trees {
    fn __iter__(this: Bound<Self>) -> Bound<Self> {
        this
    }

    fn __next__(&self, py: Python) -> PyResult<Option<Tree>> {
        py.check_signals()?;
        Ok(py.detach(|| lock(&self.0).next()).map(Tree::from))
    }
}
