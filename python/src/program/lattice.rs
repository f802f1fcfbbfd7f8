//! The class `Lattice`: a program's sorts and the order among them, as text, JSON or a picture.

use pyo3::prelude::*;

/// Sorts and the order among them.
#[pyclass(frozen, module = "cil_lang")]
pub struct Lattice(pub cil_lang::Lattice);

#[pymethods]
impl Lattice {
    /// The lattice in Graphviz's DOT.
    fn dot(&self) -> String {
        self.0.dot()
    }

    /// The lattice as JSON.
    fn json(&self) -> String {
        self.0.json()
    }

    /// The lattice as an SVG picture.
    fn svg(&self, py: Python) -> String {
        py.detach(|| self.0.svg().to_string())
    }

    fn __repr__(&self) -> String {
        self.0.text()
    }

    fn _repr_svg_(&self, py: Python) -> String {
        self.svg(py)
    }
}
