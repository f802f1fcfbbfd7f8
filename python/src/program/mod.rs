//! The class `Program`, and the iterator over a query's answers. Rust's `Answers` borrows its program, which
//! Python cannot express. So between two answers a query is set aside as a `Cursor`, and the program is free
//! for other calls.

mod lattice;
mod predicate;
mod stream;

use std::path::PathBuf;
use std::sync::{Arc, Mutex, Weak};
use std::thread::{self, ThreadId};

use cil_lang::{Answer, Cursor, Dialect, Term};
use pyo3::exceptions::{PyRuntimeError, PyValueError};
use pyo3::prelude::*;
use pyo3::sync::MutexExt;
use pyo3::types::PyDict;

use crate::interrupt::{Interrupter, lock};
use crate::settings;
use crate::values::convert::{ToPython, to_python, to_terms};
use crate::values::reports::{self, Object, OrRaise};
use crate::values::unify::unified;
pub use lattice::Lattice;
use predicate::{LastException, Predicate, parameters};
use stream::Stream;

/// Clauses in CIL, Prolog or Inheritance Grammar, loaded from the files given.
///
/// `timeout` is in seconds for each answer, and `memory` in bytes. Threads that share a program take turns.
#[pyclass(frozen, module = "cil_lang")]
pub struct Program {
    state: Mutex<State>,
    /// The thread that holds the state. A predicate that called its own program would wait for itself.
    user: Mutex<Option<ThreadId>>,
    interrupter: Arc<Interrupter>,
    last_exception: Arc<LastException>,
}

struct State {
    program: cil_lang::Program,
    /// The queries that may have more answers, the newest last. Each is known by its goal.
    open: Vec<(Weak<Goal>, Cursor)>,
}

struct Goal {
    text: String,
    values: Vec<(String, Term)>,
}

impl State {
    fn start(&mut self, goal: &Goal) -> cil_lang::Result<cil_lang::Answers<'_>> {
        let values: Vec<_> = goal.values.iter().map(|(name, value)| (name.as_str(), value.clone())).collect();
        self.program.query_with(&goal.text, &values)
    }

    /// Ends the newest queries for as long as nobody holds them.
    fn end_abandoned(&mut self) {
        while let Some((_, cursor)) = self.open.pop_if(|(goal, _)| goal.strong_count() == 0) {
            drop(self.program.resume(cursor));
        }
    }

    /// The next answer, and whether another may follow; nothing if an older query has ended this one.
    fn advance(
        &mut self,
        goal: &Arc<Goal>,
        is_started: bool,
    ) -> cil_lang::Result<Option<(Option<Answer>, bool)>> {
        let mut answers = match self.open.iter().rposition(|(open, _)| open.as_ptr() == Arc::as_ptr(goal)) {
            Some(position) => {
                self.open.truncate(position + 1);
                let (_, cursor) = self.open.remove(position);
                self.program.resume(cursor)?
            }
            None if is_started => return Ok(None),
            None => self.start(goal)?,
        };
        let answer = answers.next().transpose()?;
        let cursor = (answer.is_some() && answers.may_have_more()).then(|| answers.detach());
        let has_more = cursor.is_some();
        self.open.extend(cursor.map(|cursor| (Arc::downgrade(goal), cursor)));
        Ok(Some((answer, has_more)))
    }
}

impl Goal {
    fn new(text: String, values: Option<&Bound<PyDict>>) -> PyResult<Self> {
        let (names, values): (Vec<Object>, Vec<Object>) = values.into_iter().flatten().unzip();
        let names = names.iter().map(|name| name.extract()).collect::<PyResult<Vec<String>>>()?;
        Ok(Self { text, values: names.into_iter().zip(to_terms(&values)?).collect() })
    }
}

fn dialect(name: &str) -> PyResult<Dialect> {
    name.parse().map_err(PyValueError::new_err)
}

fn bindings<'py>(py: Python<'py>, answer: &Answer) -> PyResult<Object<'py>> {
    let mut export = ToPython::new(py, false);
    let values = answer.bindings().into_iter().map(|(name, value)| Ok((name, export.value(&value)?)));
    let values = values.collect::<PyResult<Vec<_>>>()?;
    let waiting = answer.waiting().iter().map(|goal| export.value(goal)).collect::<PyResult<Vec<_>>>()?;
    reports::instance(py, "Answer", (values, waiting))
}

impl Program {
    fn with_state<T: Send>(
        &self,
        py: Python,
        work: impl FnOnce(&mut State) -> cil_lang::Result<T> + Send,
    ) -> PyResult<T> {
        let this_thread = Some(thread::current().id());
        if *lock(&self.user) == this_thread && !self.state.is_poisoned() {
            return Err(PyRuntimeError::new_err("a predicate cannot use the program that called it"));
        }
        let mut guard =
            self.state.lock_py_attached(py).map_err(|_| PyRuntimeError::new_err("the program has failed"))?;
        let state = &mut *guard;
        *lock(&self.user) = this_thread;
        let mut original = None;
        let outcome = self.interrupter.run(py, || {
            state.end_abandoned();
            work(state).inspect_err(|error| original = self.last_exception.original(error))
        });
        let warnings = state.program.take_warnings();
        *lock(&self.user) = None;
        drop(guard);
        reports::warn(py, &warnings)?;
        original.map_or(outcome, Err)
    }
}

#[pymethods]
impl Program {
    #[new]
    #[pyo3(signature = (*paths, dialect = None, timeout = None, memory = None))]
    fn new(
        py: Python,
        paths: Vec<PathBuf>,
        dialect: Option<&str>,
        timeout: Option<f64>,
        memory: Option<usize>,
    ) -> PyResult<Self> {
        let (mut program, interrupter) = (cil_lang::Program::new(), Interrupter::new());
        let memory = memory.or(Some(cil_lang::Program::MEMORY));
        program.set_output(Stream::new("stdout", &interrupter));
        program.set_error_output(Stream::new("stderr", &interrupter));
        program.run("set_stream(user_output, buffer(line))").or_raise(py)?;
        program.set_limits(interrupter.limits(&settings::limits(timeout, memory, None)?));
        if let Some(name) = dialect {
            program.set_dialect(self::dialect(name)?);
        }
        let state = Mutex::new(State { program, open: Vec::new() });
        let this = Self { state, user: Mutex::default(), interrupter, last_exception: Arc::default() };
        paths.into_iter().try_for_each(|path| this.load(py, path))?;
        Ok(this)
    }

    /// Loads a file, whose extension tells its dialect, and runs its directives.
    fn load(&self, py: Python, path: PathBuf) -> PyResult<()> {
        self.with_state(py, |state| state.program.load(path))
    }

    /// Loads clauses from a text, by default in the dialect of queries.
    ///
    /// They replace those of an earlier text with the same `name`.
    #[pyo3(signature = (text, dialect = None, *, name = None))]
    fn load_string(
        &self,
        py: Python,
        text: String,
        dialect: Option<&str>,
        name: Option<String>,
    ) -> PyResult<()> {
        use std::sync::atomic::{AtomicUsize, Ordering};
        static UNNAMED: AtomicUsize = AtomicUsize::new(1);
        let name = name.unwrap_or_else(|| format!("<string {}>", UNNAMED.fetch_add(1, Ordering::Relaxed)));
        let (source, dialect) = (settings::source(py, &name, text)?, dialect.map(self::dialect).transpose()?);
        self.with_state(py, |state| {
            state.program.load_source(source, dialect.unwrap_or(state.program.dialect()))
        })
    }

    /// The answers to a goal, found one at a time. Keyword arguments give values to its variables.
    #[pyo3(signature = (goal, /, **values))]
    fn query(this: Bound<Self>, goal: String, values: Option<&Bound<PyDict>>) -> PyResult<Answers> {
        let goal = Goal::new(goal, values)?;
        this.get().with_state(this.py(), |state| state.start(&goal).map(drop))?;
        Ok(Answers { program: this.unbind(), goal: Some(Arc::new(goal)), is_started: false })
    }

    /// The first answer to a goal, or `None`.
    #[pyo3(signature = (goal, /, **values))]
    fn query_one<'py>(
        &self,
        py: Python<'py>,
        goal: String,
        values: Option<&Bound<PyDict>>,
    ) -> PyResult<Option<Object<'py>>> {
        let goal = Goal::new(goal, values)?;
        let answer = self.with_state(py, |state| state.start(&goal)?.next().transpose())?;
        answer.map(|answer| bindings(py, &answer)).transpose()
    }

    /// Reads one term.
    fn read<'py>(&self, py: Python<'py>, text: &str) -> PyResult<Object<'py>> {
        to_python(py, &self.with_state(py, |state| state.program.read(text))?)
    }

    /// Unifies two values under the program's sorts. Raises `UnificationError` if they clash.
    fn unify<'py>(&self, left: Object<'py>, right: Object<'py>) -> PyResult<Object<'py>> {
        let (py, terms) = (left.py(), to_terms(&[left, right])?);
        let result = self.with_state(py, |state| state.program.unify(&terms[0], &terms[1]))?;
        unified(py, &terms, result)
    }

    /// Unifies two written terms as `cil unify` does, with their paths and conditions.
    fn unify_texts<'py>(&self, py: Python<'py>, left: &str, right: &str) -> PyResult<Object<'py>> {
        let unification = self.with_state(py, |state| state.program.unify_texts(left, right))?;
        unified(py, &[], unification.result)
    }

    /// Whether `specific` says all that `general` says, under the program's sorts.
    fn subsumes<'py>(&self, general: Object<'py>, specific: Object<'py>) -> PyResult<bool> {
        let (py, terms) = (general.py(), to_terms(&[general, specific])?);
        self.with_state(py, |state| state.program.subsumes(&terms[0], &terms[1]))
    }

    /// Makes a function a predicate, by default of its own name and number of parameters. Returns the function.
    ///
    /// It returns whether it succeeds, or yields for each solution a tuple that is unified with its arguments.
    #[pyo3(signature = (function, name = None, arity = None))]
    fn define<'py>(
        &self,
        function: Object<'py>,
        name: Option<String>,
        arity: Option<usize>,
    ) -> PyResult<Object<'py>> {
        let py = function.py();
        let name = name.map_or_else(|| function.getattr("__name__")?.extract(), Ok)?;
        let arity = arity.map_or_else(|| parameters(&function), Ok)?;
        let (interrupter, last_exception) = (Arc::clone(&self.interrupter), Arc::clone(&self.last_exception));
        let predicate =
            Arc::new(Predicate { function: function.clone().unbind(), interrupter, last_exception });
        self.with_state(py, |state| {
            state.program.try_define(&name, arity, move |arguments| predicate.call(arguments))
        })?;
        Ok(function)
    }

    /// The lattice of the program's sorts, or its part around one of them.
    #[pyo3(signature = (around = None))]
    fn lattice(&self, py: Python, around: Option<&str>) -> PyResult<Lattice> {
        self.with_state(py, |state| state.program.lattice(around)).map(Lattice)
    }
}

/// The answers to one query. Queries of a program may nest, but not alternate.
#[pyclass(module = "cil_lang._native")]
pub struct Answers {
    program: Py<Program>,
    /// Dropped when there are no more answers.
    goal: Option<Arc<Goal>>,
    is_started: bool,
}

#[pymethods]
impl Answers {
    fn __iter__(this: Bound<Self>) -> Bound<Self> {
        this
    }

    fn __next__<'py>(&mut self, py: Python<'py>) -> PyResult<Option<Object<'py>>> {
        py.check_signals()?;
        let Some(goal) = self.goal.take() else { return Ok(None) };
        let is_started = std::mem::replace(&mut self.is_started, true);
        let Some((answer, has_more)) =
            self.program.get().with_state(py, |state| state.advance(&goal, is_started))?
        else {
            return Err(PyRuntimeError::new_err(
                "this query ended when an older one went on; take its answers with list() first",
            ));
        };
        self.goal = has_more.then_some(goal);
        answer.map(|answer| bindings(py, &answer)).transpose()
    }
}
