//! The class `Tree`, a sequence of trees and words in the manner of NLTK's. A subtree shares the nodes of its
//! whole parse, so going down a tree copies nothing.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::Arc;

use cil_lang::{Detail, Exceeded, Graph, Limits, Meaning, Parse, Term, TreeNode};
use pyo3::exceptions::{PyIndexError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::{PyIterator, PyList, PyString, PyTuple};

use crate::interrupt::Interrupter;
use crate::values::convert::to_python;
use crate::values::reports::{self, Object};

/// A constituent: a category with features, over a sequence of trees and words.
#[pyclass(frozen, sequence, module = "cil_lang")]
pub struct Tree {
    nodes: Arc<[TreeNode]>,
    graph: Arc<Graph>,
    node: usize,
    /// The probability of a whole parse under a `.pcfg`.
    #[pyo3(get)]
    probability: Option<f64>,
    /// For a whole parse of a typed grammar: what its other forms are made from, and the limits on that.
    typed: Option<Arc<(Parse, Limits)>>,
}

impl Tree {
    /// The tree of a parse. Only one of a typed grammar keeps the parse, and with it the forest.
    pub fn new(mut parse: Parse, forest: &super::Forest) -> Self {
        let cil_lang::Tree { nodes, graph, probability } = std::mem::take(&mut parse.tree);
        let typed = forest.is_typed.then(|| Arc::new((parse, forest.limits.clone())));
        Self { nodes: nodes.into(), graph: graph.into(), node: 0, probability, typed }
    }

    /// Asks the parse of a typed grammar for something, within the grammar's limits.
    fn ask<T: Send>(
        &self,
        py: Python,
        question: impl FnOnce(&Parse, &Limits) -> Result<Option<T>, Exceeded> + Send,
    ) -> PyResult<Option<T>> {
        let Some((parse, limits)) = self.typed.as_deref() else { return Ok(None) };
        let interrupter = Interrupter::new();
        let limits = interrupter.limits(limits);
        interrupter.run(py, || question(parse, &limits))
    }

    fn form(&self, py: Python, form: &str) -> PyResult<Option<String>> {
        self.ask(py, |parse, limits| match form.strip_suffix("-svg") {
            Some(form) => Ok(parse.picture(form, limits)?.map(|picture| picture.to_string())),
            None => parse.written(form, limits),
        })
    }

    /// The value that `features` has at a path.
    fn shown_at(&self, path: &[String]) -> Option<Term> {
        Term::new(Arc::clone(&self.graph), self.top().features?).path(path)
    }

    /// The meaning at its grammar's path, or else the MRS.
    pub fn meaning(&self, py: Python, path: Option<&[String]>) -> PyResult<Option<Meaning>> {
        match path {
            Some(path) => Ok(self.shown_at(path).map(Meaning::from)),
            None => Ok(self.form(py, "mrs")?.map(Meaning::from_text)),
        }
    }

    fn top(&self) -> &TreeNode {
        &self.nodes[self.node]
    }

    fn at(&self, node: usize) -> Self {
        let probability = self.probability.filter(|_| node == 0);
        let typed = self.typed.clone().filter(|_| node == 0);
        Self { nodes: Arc::clone(&self.nodes), graph: Arc::clone(&self.graph), node, probability, typed }
    }

    /// This node and those below it, each before its children.
    fn descendants(&self) -> impl Iterator<Item = usize> {
        let mut pending = vec![self.node];
        std::iter::from_fn(move || {
            pending.pop().inspect(|&node| pending.extend(self.nodes[node].children.iter().rev()))
        })
    }

    fn shape(&self) -> impl Iterator<Item = (&str, bool, usize)> {
        self.descendants()
            .map(|node| &self.nodes[node])
            .map(|node| (&*node.label, node.is_word, node.children.len()))
    }

    fn all_features(&self) -> Term {
        let features = self.descendants().filter_map(|node| self.nodes[node].features);
        Term::list(features.map(|id| Term::new(Arc::clone(&self.graph), id)))
    }

    /// The subtree as a tree of its own, to be drawn.
    fn whole(&self) -> cil_lang::Tree {
        let mut numbers = vec![0; self.nodes.len()];
        self.descendants().enumerate().for_each(|(number, node)| numbers[node] = number);
        let nodes = self.descendants().map(|node| &self.nodes[node]).map(|node| TreeNode {
            children: node.children.iter().map(|&child| numbers[child]).collect(),
            ..node.clone()
        });
        cil_lang::Tree {
            nodes: nodes.collect(),
            graph: Graph::clone(&self.graph),
            probability: self.probability,
        }
    }
}

fn detail(features: bool) -> Detail {
    if features { Detail::Features } else { Detail::Categories }
}

#[pymethods]
impl Tree {
    #[getter]
    fn category(&self) -> &str {
        &self.top().label
    }

    /// The features as the whole parse resolved them; `None` under a grammar without any.
    #[getter]
    fn features<'py>(&self, py: Python<'py>) -> PyResult<Option<Object<'py>>> {
        self.top().features.map(|id| to_python(py, &Term::new(Arc::clone(&self.graph), id))).transpose()
    }

    /// The value that some labels lead to, or `None`. In a whole parse of a typed grammar, dots may join the labels,
    /// and this also finds what `features` leaves out.
    #[pyo3(signature = (*labels))]
    fn value<'py>(&self, py: Python<'py>, labels: Vec<String>) -> PyResult<Option<Object<'py>>> {
        let path: Vec<&str> = labels.iter().map(String::as_str).collect();
        let found = self.ask(py, |parse, limits| parse.value(&path, limits))?;
        found
            .map(|(graph, id)| Term::new(graph, id))
            .or_else(|| self.shown_at(&labels))
            .map(|term| to_python(py, &term))
            .transpose()
    }

    /// The meaning of a whole parse under a typed grammar, as SimpleMRS.
    #[getter]
    fn mrs(&self, py: Python) -> PyResult<Option<String>> {
        self.form(py, "mrs")
    }

    /// The same meaning as SimpleDMRS.
    #[getter]
    fn dmrs(&self, py: Python) -> PyResult<Option<String>> {
        self.form(py, "dmrs")
    }

    /// The rules and entries of a whole parse under a typed grammar, in DELPH-IN's form.
    #[getter]
    fn derivation(&self, py: Python) -> PyResult<Option<String>> {
        self.form(py, "derivation")
    }

    /// A whole parse of a typed grammar as `mrs`, `mrs-json`, `dmrs`, `dmrs-svg`, `derivation` or `outline`.
    fn written(&self, py: Python, form: &str) -> PyResult<String> {
        self.form(py, form)?.ok_or_else(|| PyValueError::new_err(format!("this tree has no form {form:?}")))
    }

    #[getter]
    fn children<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyList>> {
        let child = |&child: &usize| match &self.nodes[child] {
            node if node.is_word => Ok(PyString::new(py, &node.label).into_any()),
            _ => Bound::new(py, self.at(child)).map(Bound::into_any),
        };
        PyList::new(py, self.top().children.iter().map(child).collect::<PyResult<Vec<_>>>()?)
    }

    /// The positions of the first word and of the one after the last.
    #[getter]
    fn span(&self) -> (usize, usize) {
        reports::span(&self.top().span)
    }

    /// Where the rule or entry that built this constituent is written.
    #[getter]
    fn rule<'py>(&self, py: Python<'py>) -> PyResult<Option<Object<'py>>> {
        reports::place(py, &self.top().rule)
    }

    /// The words, from left to right.
    fn leaves(&self) -> Vec<&str> {
        self.descendants()
            .map(|node| &self.nodes[node])
            .filter(|node| node.is_word)
            .map(|node| &*node.label)
            .collect()
    }

    /// This tree and all below it, each before its children.
    fn subtrees(&self) -> Vec<Self> {
        self.descendants().filter(|&node| !self.nodes[node].is_word).map(|node| self.at(node)).collect()
    }

    /// The tree drawn in characters; with `features`, as an outline with a matrix at each node.
    #[pyo3(signature = (*, features = false, width = 120))]
    fn text(&self, features: bool, width: usize) -> String {
        if features { self.whole().outline(Detail::Features) } else { self.whole().text(width) }
    }

    /// The tree as one line of JSON.
    fn json(&self) -> String {
        self.whole().json()
    }

    /// The tree for LaTeX's `forest` package.
    #[pyo3(signature = (*, features = true))]
    fn latex(&self, features: bool) -> String {
        self.whole().latex(detail(features))
    }

    /// The tree as an SVG picture.
    #[pyo3(signature = (*, features = true))]
    fn svg(&self, features: bool) -> String {
        self.whole().svg(detail(features)).to_string()
    }

    fn __len__(&self) -> usize {
        self.top().children.len()
    }

    /// A constituent without children is still a tree.
    fn __bool__(&self) -> bool {
        true
    }

    /// A tuple of positions leads down the tree, as in NLTK.
    fn __getitem__<'py>(this: &Bound<'py, Self>, index: &Object<'py>) -> PyResult<Object<'py>> {
        let child = |tree: Object<'py>, index: Object<'py>| match tree.cast::<Self>() {
            Ok(tree) => tree.get().children(tree.py())?.as_any().get_item(index),
            Err(_) => Err(PyIndexError::new_err("a word has no children")),
        };
        let path = index.cast::<PyTuple>().map_or_else(|_| vec![index.clone()], |path| path.iter().collect());
        path.into_iter().try_fold(this.clone().into_any(), child)
    }

    /// Two trees are equal if their shapes, words, categories and features are.
    fn __eq__(&self, other: &Self) -> bool {
        self.shape().eq(other.shape()) && self.all_features() == other.all_features()
    }

    fn __hash__(&self) -> u64 {
        let mut hasher = DefaultHasher::new();
        self.shape().for_each(|node| node.hash(&mut hasher));
        hasher.finish()
    }

    fn __iter__<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyIterator>> {
        self.children(py)?.try_iter()
    }

    fn __repr__(&self) -> String {
        self.whole().brackets()
    }

    fn _repr_svg_(&self) -> String {
        self.svg(true)
    }
}
