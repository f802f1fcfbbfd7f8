//! Converts Python values to terms and back: a `str` is an atom, a `list` a list, and a `dict` a record. One
//! Python object stays one part of the term, so sharing and cycles are kept. Both directions keep their own
//! stack, so a value may be nested to any depth.

use std::collections::hash_map::Entry;
use std::collections::{HashMap, HashSet};

use cil_lang::{Graph, Id, Node, Notation, Term, UBig};
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::{PyBool, PyBytes, PyDict, PyFloat, PyInt, PyList, PyMapping, PyString, PyTuple};
use unicode_normalization::UnicodeNormalization;

use super::reports::Object;
use super::term;

/// The key under which a dict holds the sort of its record.
const SORT: &str = "$sort";

pub fn natural<'py>(py: Python<'py>, number: &UBig) -> PyResult<Object<'py>> {
    match u64::try_from(number) {
        Ok(small) => Ok(small.into_pyobject(py)?.into_any()),
        Err(_) => py
            .get_type::<PyInt>()
            .call_method1("from_bytes", (PyBytes::new(py, &number.to_le_bytes()), "little")),
    }
}

/// The size of an integer. It goes by its bytes, because Python limits the digits that it will print.
pub fn magnitude(number: &Object) -> PyResult<UBig> {
    let size = number.abs()?;
    let bits: usize = size.call_method0("bit_length")?.extract()?;
    Ok(UBig::from_le_bytes(
        size.call_method1("to_bytes", (bits.div_ceil(8), "little"))?.cast::<PyBytes>()?.as_bytes(),
    ))
}

/// Terms of one graph, in which they share what the values share.
pub fn to_terms(values: &[Object]) -> PyResult<Vec<Term>> {
    let mut import = FromPython::default();
    let roots = values.iter().map(|value| import.place(value)).collect::<PyResult<Vec<usize>>>()?;
    while let Some((container, place)) = import.pending.pop() {
        import.values[place] = import.container(&container)?;
    }
    Ok(import.build(&roots))
}

pub fn to_term(value: &Object) -> PyResult<Term> {
    if let Ok(term) = value.cast::<term::Term>() {
        return Ok(term.get().0.clone());
    }
    Ok(to_terms(std::slice::from_ref(value))?.remove(0))
}

#[derive(Default)]
struct FromPython<'py> {
    values: Vec<Value>,
    terms: Vec<Term>,
    /// By address. Each container is kept, so that no address comes twice.
    containers: HashMap<usize, (Object<'py>, usize)>,
    pending: Vec<(Object<'py>, usize)>,
}

/// A Python value, whose parts are positions in [`FromPython::values`].
enum Value {
    Constant(Node),
    /// One of [`FromPython::terms`].
    Term(usize),
    List(Vec<usize>),
    Record(Option<String>, Vec<(usize, usize)>),
}

impl<'py> FromPython<'py> {
    fn place(&mut self, object: &Object<'py>) -> PyResult<usize> {
        let place = self.values.len();
        let value = if let Ok(term) = object.cast::<term::Term>() {
            self.terms.push(term.get().0.clone());
            Value::Term(self.terms.len() - 1)
        } else if let Some(node) = constant(object)? {
            Value::Constant(node)
        } else {
            match self.containers.entry(object.as_ptr() as usize) {
                Entry::Occupied(known) => return Ok(known.get().1),
                Entry::Vacant(unknown) => self.pending.push(unknown.insert((object.clone(), place)).clone()),
            }
            Value::List(Vec::new())
        };
        self.values.push(value);
        Ok(place)
    }

    fn container(&mut self, object: &Object<'py>) -> PyResult<Value> {
        if object.is_instance_of::<PyList>() || object.is_instance_of::<PyTuple>() {
            return object
                .try_iter()?
                .map(|item| self.place(&item?))
                .collect::<PyResult<_>>()
                .map(Value::List);
        }
        let Ok(mapping) = object.cast::<PyMapping>() else {
            let hint = if object.is_none() { "; Variable() is an unknown value" } else { "" };
            let class = object.get_type().name()?;
            return Err(PyTypeError::new_err(format!("a {class} cannot be a term{hint}")));
        };
        let (mut sort, mut fields) = (None, Vec::new());
        for item in mapping.items()? {
            let (label, value): (Object, Object) = item.extract()?;
            if label.eq(SORT)? {
                sort = Some(value.extract()?);
            } else {
                fields.push((self.place(&label)?, self.place(&value)?));
            }
        }
        Ok(Value::Record(sort, fields))
    }

    fn build(self, roots: &[usize]) -> Vec<Term> {
        let list = Term::with_parts(self.terms, |terms, graph| {
            let id = |value: &Value| if let Value::Term(at) = value { terms[*at] } else { graph.reserve() };
            let ids: Vec<Id> = self.values.iter().map(id).collect();
            let list =
                |items: &[usize]| Node::List { items: items.iter().map(|&at| ids[at]).collect(), tail: None };
            for (value, &id) in self.values.into_iter().zip(&ids) {
                graph[id] = match value {
                    Value::Term(_) => continue,
                    Value::Constant(node) => node,
                    Value::List(items) => list(&items),
                    Value::Record(sort, fields) => {
                        let fields = fields.iter().map(|&(label, value)| (ids[label], ids[value])).collect();
                        Node::Record { sort, fields }
                    }
                };
            }
            list(roots)
        });
        list.items().unwrap_or_default()
    }
}

fn constant(object: &Object) -> PyResult<Option<Node>> {
    Ok(Some(if let Ok(text) = object.cast::<PyString>() {
        // A program's text is read with its accents composed, and a value must match it.
        Node::Atom(text.to_cow()?.nfc().collect())
    } else if let Ok(flag) = object.cast::<PyBool>() {
        Node::Boolean(flag.is_true())
    } else if let Ok(number) = object.cast::<PyFloat>() {
        if !number.value().is_finite() {
            return Err(PyValueError::new_err(format!("{number} cannot be a term")));
        }
        Node::Float(number.value())
    } else if object.is_instance_of::<PyDict>() || object.is_instance_of::<PyList>() {
        return Ok(None);
    } else if let Ok(small) = object.extract::<i64>() {
        Node::Integer(small.to_string())
    } else if object.is_instance_of::<PyInt>() {
        Node::Integer(format!("{}{}", if object.lt(0)? { "-" } else { "" }, magnitude(object)?))
    } else {
        return Ok(None);
    }))
}

/// A program knows binary features, strings and formulas as atoms. This turns them back in a term that it
/// has made of `sources`, unless these have the atom too, and gives the term their notation.
pub fn as_given(sources: &[Term], term: &Term) -> Term {
    let mut given = HashMap::new();
    for node in sources.iter().flat_map(|source| reachable(source).map(|id| &source.graph()[id])) {
        match node {
            Node::Boolean(flag) => _ = given.entry(if *flag { "true" } else { "false" }).or_insert(node),
            Node::String(text) | Node::Formula(text) => _ = given.entry(text).or_insert(node),
            Node::Atom(text) => _ = given.insert(text, node),
            _ => {}
        }
    }
    let mut graph = Graph::clone(term.graph());
    for id in reachable(term) {
        if let Some(&node) = term.at(id).as_atom().and_then(|text| given.get(text)) {
            graph[id] = node.clone();
        }
    }
    let mut notations = sources.iter().map(|source| source.graph().notation());
    if let Some(notation) = notations.find(|notation| matches!(notation, Notation::Features | Notation::Tdl))
    {
        graph.set_notation(notation);
    }
    Term::new(graph, term.id())
}

fn reachable(term: &Term) -> impl Iterator<Item = Id> {
    let (mut seen, mut pending) = (HashSet::from([term.id()]), vec![term.id()]);
    std::iter::from_fn(move || {
        pending
            .pop()
            .inspect(|&id| pending.extend(term.graph()[id].parts().filter(|&part| seen.insert(part))))
    })
}

/// A term as a Python value, in which a record is a `Record`.
pub fn to_python<'py>(py: Python<'py>, term: &Term) -> PyResult<Object<'py>> {
    ToPython::new(py, false).value(term)
}

/// Converts terms of one graph.
pub struct ToPython<'py> {
    py: Python<'py>,
    records_are_dicts: bool,
    containers: HashMap<Id, Object<'py>>,
    unfilled: Vec<Unfilled<'py>>,
}

enum Unfilled<'py> {
    List(Bound<'py, PyList>, Vec<Term>),
    Dict(Bound<'py, PyDict>, Term),
}

impl<'py> ToPython<'py> {
    pub fn new(py: Python<'py>, records_are_dicts: bool) -> Self {
        Self { py, records_are_dicts, containers: HashMap::new(), unfilled: Vec::new() }
    }

    pub fn value(&mut self, term: &Term) -> PyResult<Object<'py>> {
        let value = self.place(term)?;
        while let Some(unfilled) = self.unfilled.pop() {
            match unfilled {
                Unfilled::List(list, items) => {
                    items.iter().try_for_each(|item| list.append(self.place(item)?))?
                }
                Unfilled::Dict(dict, record) => {
                    record.sort().map(|sort| dict.set_item(SORT, sort)).transpose()?;
                    for (label, value) in record.fields() {
                        dict.set_item(to_label(self.py, &label)?, self.place(&value)?)?;
                    }
                }
            }
        }
        Ok(value)
    }

    fn place(&mut self, term: &Term) -> PyResult<Object<'py>> {
        let py = self.py;
        match term.node() {
            Node::Atom(text) | Node::String(text) | Node::Formula(text) => {
                return Ok(PyString::new(py, text).into_any());
            }
            Node::Boolean(flag) => return Ok(PyBool::new(py, *flag).to_owned().into_any()),
            Node::Float(number) => return Ok(PyFloat::new(py, *number).into_any()),
            Node::Integer(digits) => return integer(py, digits),
            _ => {}
        }
        if let Some(known) = self.containers.get(&term.id()) {
            return Ok(known.clone());
        }
        let value = if let Some(items) = term.items() {
            let list = PyList::empty(py);
            self.unfilled.push(Unfilled::List(list.clone(), items));
            list.into_any()
        } else if self.records_are_dicts && term.is_record() {
            let dict = PyDict::new(py);
            self.unfilled.push(Unfilled::Dict(dict.clone(), term.clone()));
            dict.into_any()
        } else {
            term::wrap(py, term.clone())?
        };
        self.containers.insert(term.id(), value.clone());
        Ok(value)
    }
}

/// A label as a key: one that would be a list stays a term, which can be hashed.
pub fn to_label<'py>(py: Python<'py>, label: &Term) -> PyResult<Object<'py>> {
    if matches!(label.node(), Node::List { .. }) {
        term::wrap(py, label.clone())
    } else {
        to_python(py, label)
    }
}

fn integer<'py>(py: Python<'py>, digits: &str) -> PyResult<Object<'py>> {
    if let Ok(small) = digits.parse::<i64>() {
        return Ok(small.into_pyobject(py)?.into_any());
    }
    let size = digits.trim_start_matches('-').parse().map_err(|_| PyValueError::new_err("not an integer"))?;
    let size = natural(py, &size)?;
    if digits.starts_with('-') { size.neg() } else { Ok(size) }
}
