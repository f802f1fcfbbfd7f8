//! The classes for terms that have no counterpart in Python: `Record`, `Compound` and `Variable`, and `Term`,
//! from which they derive.

use std::hash::{DefaultHasher, Hash, Hasher};

use cil_lang::Node;
use pyo3::exceptions::{PyKeyError, PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::{PyBool, PyDict, PyIterator, PyList, PyTuple};

use super::convert::{ToPython, to_label, to_python, to_term, to_terms};
use super::reports::Object;
use super::unify::{unified, without_sorts};

/// A term. Those that are of no subclass are lists with an open or circular tail, and alternatives.
#[pyclass(frozen, subclass, module = "cil_lang")]
pub struct Term(pub cil_lang::Term);

pub fn wrap(py: Python<'_>, term: cil_lang::Term) -> PyResult<Object<'_>> {
    let base = PyClassInitializer::from(Term(term.clone()));
    Ok(match term.node() {
        Node::Record { .. } => Bound::new(py, base.add_subclass(Record(term)))?.into_any(),
        Node::Compound { .. } => Bound::new(py, base.add_subclass(Compound(term)))?.into_any(),
        Node::Variable(_) => Bound::new(py, base.add_subclass(Variable))?.into_any(),
        _ => Bound::new(py, base)?.into_any(),
    })
}

#[pymethods]
impl Term {
    /// The term as text, with its records as matrices.
    fn matrix(&self) -> String {
        self.0.matrix()
    }

    /// The term as one line of JSON.
    fn json(&self) -> String {
        self.0.json()
    }

    /// The matrix as LaTeX.
    fn latex(&self) -> String {
        self.0.latex()
    }

    /// The matrix as an SVG picture.
    fn svg(&self) -> String {
        self.0.svg().to_string()
    }

    fn __repr__(&self) -> String {
        self.0.to_string()
    }

    fn __eq__<'py>(&self, other: &Object<'py>) -> Object<'py> {
        let py = other.py();
        let is_comparable = other.is_instance_of::<Self>() || other.is_instance_of::<PyDict>();
        let Some(Ok(other)) = is_comparable.then(|| to_term(other)) else {
            return py.NotImplemented().into_bound(py);
        };
        PyBool::new(py, self.0 == other).to_owned().into_any()
    }

    fn __copy__(this: Bound<Self>) -> Bound<Self> {
        this
    }

    #[pyo3(signature = (_memo, /))]
    fn __deepcopy__<'py>(this: Bound<'py, Self>, _memo: &Object) -> Bound<'py, Self> {
        this
    }

    fn __hash__(&self) -> u64 {
        let mut hasher = DefaultHasher::new();
        self.0.hash(&mut hasher);
        hasher.finish()
    }
}

/// An unknown value. One object is one variable, wherever it stands in the arguments of a call.
#[pyclass(frozen, extends = Term, module = "cil_lang")]
pub struct Variable;

#[pymethods]
impl Variable {
    #[new]
    fn new() -> PyClassInitializer<Self> {
        PyClassInitializer::from(Term(cil_lang::Term::variable())).add_subclass(Self)
    }
}

/// A name with arguments: `Compound("point", 1, 2)` is `point(1, 2)`.
#[pyclass(frozen, extends = Term, module = "cil_lang")]
pub struct Compound(cil_lang::Term);

#[pymethods]
impl Compound {
    #[classattr]
    #[allow(non_upper_case_globals)]
    const __match_args__: (&'static str, &'static str) = ("name", "args");

    #[new]
    #[pyo3(signature = (name, *args))]
    fn new(name: &str, args: Vec<Object>) -> PyResult<PyClassInitializer<Self>> {
        if args.is_empty() {
            return Err(PyValueError::new_err("a compound needs an argument; an atom is a str"));
        }
        let term = cil_lang::Term::compound(name, to_terms(&args)?);
        Ok(PyClassInitializer::from(Term(term.clone())).add_subclass(Self(term)))
    }

    #[getter]
    fn name(&self) -> &str {
        self.0.as_compound().map_or("", |(name, _)| name)
    }

    #[getter]
    fn args<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyTuple>> {
        let mut export = ToPython::new(py, false);
        let args = self.0.node().parts().map(|id| export.value(&self.0.at(id)));
        PyTuple::new(py, args.collect::<PyResult<Vec<_>>>()?)
    }
}

/// An open record, or feature structure: a mapping that does not change. Takes what `dict` takes.
#[pyclass(frozen, extends = Term, mapping, module = "cil_lang")]
pub struct Record(cil_lang::Term);

impl Record {
    /// The value at a label, or at the end of a tuple of labels.
    fn find(&self, key: &Object) -> PyResult<Option<cil_lang::Term>> {
        let labels = key.cast::<PyTuple>().map_or_else(|_| vec![key.clone()], |path| path.iter().collect());
        Ok(to_terms(&labels)?.iter().try_fold(self.0.clone(), |record, label| {
            let Node::Record { fields, .. } = record.node() else { return None };
            let is_label = |id| match (&record.graph()[id], label.node()) {
                (Node::Atom(own), Node::Atom(wanted)) => own == wanted,
                _ => record.at(id) == *label,
            };
            fields.iter().find(|field| is_label(field.0)).map(|field| record.at(field.1))
        }))
    }
}

#[pymethods]
impl Record {
    #[new]
    #[pyo3(signature = (fields = None, /, **more))]
    fn new(
        py: Python,
        fields: Option<Object>,
        more: Option<Bound<PyDict>>,
    ) -> PyResult<PyClassInitializer<Self>> {
        // A mapping that stands alone is not copied, since it may contain itself.
        let value = match (fields, more) {
            (Some(fields), None) if fields.hasattr("keys")? => fields,
            (fields, more) => {
                py.get_type::<PyDict>().call(PyTuple::new(py, Vec::from_iter(fields))?, more.as_ref())?
            }
        };
        let term = to_term(&value)?;
        if !term.is_record() {
            return Err(PyTypeError::new_err("a record is made from a mapping"));
        }
        Ok(PyClassInitializer::from(Term(term.clone())).add_subclass(Self(term)))
    }

    /// The sort, or the category in an NLTK grammar.
    #[getter]
    fn sort(&self) -> Option<&str> {
        self.0.sort()
    }

    /// The record as nested dicts, which share and contain themselves where it does.
    fn to_dict<'py>(&self, py: Python<'py>) -> PyResult<Object<'py>> {
        ToPython::new(py, true).value(&self.0)
    }

    /// A new record with all that both say. Raises `UnificationError`, with the path, if they clash.
    fn unify<'py>(this: &Bound<'py, Self>, other: Object<'py>) -> PyResult<Object<'py>> {
        let (py, terms) = (this.py(), to_terms(&[this.clone().into_any(), other])?);
        unified(py, &terms, without_sorts(py, |program| program.unify(&terms[0], &terms[1]))?)
    }

    /// Whether `other` says all that this record says.
    fn subsumes<'py>(this: &Bound<'py, Self>, other: Object<'py>) -> PyResult<bool> {
        let terms = to_terms(&[this.clone().into_any(), other])?;
        without_sorts(this.py(), |program| program.subsumes(&terms[0], &terms[1]))
    }

    #[pyo3(signature = (key, default = None, /))]
    fn get<'py>(&self, key: &Object<'py>, default: Option<Object<'py>>) -> PyResult<Option<Object<'py>>> {
        Ok(self.find(key)?.map(|value| to_python(key.py(), &value)).transpose()?.or(default))
    }

    fn keys<'py>(this: &Bound<'py, Self>) -> PyResult<Object<'py>> {
        view(this, "KeysView")
    }

    fn values<'py>(this: &Bound<'py, Self>) -> PyResult<Object<'py>> {
        view(this, "ValuesView")
    }

    fn items<'py>(this: &Bound<'py, Self>) -> PyResult<Object<'py>> {
        view(this, "ItemsView")
    }

    fn __getitem__<'py>(&self, key: &Object<'py>) -> PyResult<Object<'py>> {
        self.get(key, None)?.ok_or_else(|| PyKeyError::new_err((key.clone().unbind(),)))
    }

    fn __contains__(&self, key: &Object) -> PyResult<bool> {
        Ok(self.find(key)?.is_some())
    }

    fn __len__(&self) -> usize {
        self.0.node().parts().count()
    }

    fn __iter__<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyIterator>> {
        let labels = self.0.fields().into_iter().map(|(label, _)| to_label(py, &label));
        PyList::new(py, labels.collect::<PyResult<Vec<_>>>()?)?.try_iter()
    }

    fn _repr_svg_(&self) -> String {
        self.0.svg().to_string()
    }
}

fn view<'py>(record: &Bound<'py, Record>, class: &str) -> PyResult<Object<'py>> {
    record.py().import("collections.abc")?.call_method1(class, (record,))
}
