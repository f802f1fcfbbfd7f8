//! Runs a grammar backwards for Python: the sentences of a meaning, and the paraphrases and translations of a sentence.

use std::sync::{Arc, Mutex, MutexGuard};
use std::time::Duration;

use cil_lang::{Error, Limits, Meaning, Realisation};
use pyo3::exceptions::{PyRuntimeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::PyString;

use super::{Grammar, Tree};
use crate::interrupt::Interrupter;
use crate::values::convert::to_term;
use crate::values::reports::{self, Object, OrRaise};

/// Where sentences come from.
enum Supply {
    OneMeaning(cil_lang::Realisations),
    Parses(Box<dyn Iterator<Item = Result<Realisation, Error>> + Send>),
}

struct Progress {
    supply: Supply,
    /// How many more sentences may be given.
    room: usize,
    spent: Duration,
}

/// The sentences that have a meaning, each a string with spaces between its words.
#[pyclass(frozen, module = "cil_lang._native")]
pub struct Realisations {
    progress: Mutex<Progress>,
    interrupter: Arc<Interrupter>,
    /// The time for all of them, without that which Python takes between them.
    time: Option<Duration>,
}

impl Realisations {
    fn new(
        grammar: &Grammar,
        limit: Option<usize>,
        supply: impl FnOnce(&Limits) -> PyResult<Supply>,
    ) -> PyResult<Self> {
        let (interrupter, limits) = (Interrupter::new(), &grammar.settings.limits);
        let supply = supply(&Limits { time: None, ..interrupter.limits(limits) })?;
        let progress = Progress { supply, room: limit.unwrap_or(usize::MAX), spent: Duration::ZERO };
        Ok(Self { progress: Mutex::new(progress), interrupter, time: limits.time })
    }

    /// The sentences of a value that a tree has given, or of its text.
    pub fn of_meaning(
        grammar: &Grammar,
        meaning: &Object,
        path: Option<Vec<String>>,
        limit: Option<usize>,
    ) -> PyResult<Self> {
        let own = match meaning.cast::<PyString>() {
            Ok(text) => Meaning::from_text(text.to_cow()?),
            Err(_) => to_term(meaning)?.into(),
        };
        Self::realising(meaning.py(), grammar, &path.into_iter().fold(own, Meaning::at), limit)
    }

    fn realising(py: Python, grammar: &Grammar, meaning: &Meaning, limit: Option<usize>) -> PyResult<Self> {
        Self::new(grammar, limit, |limits| {
            py.detach(|| grammar.grammar.realise(meaning, limits)).or_raise(py).map(Supply::OneMeaning)
        })
    }

    /// The sentences of `into` that have the meaning of a tree of `from`, or of any parse of a sentence.
    pub fn of_sentence(
        from: &Grammar,
        sentence: &Object,
        into: &Grammar,
        limit: Option<usize>,
    ) -> PyResult<Self> {
        let py = sentence.py();
        if let Ok(tree) = sentence.cast::<Tree>() {
            let meaning = tree.get().meaning(py, from.grammar.meaning_path())?;
            let meaning = meaning.ok_or_else(|| PyValueError::new_err("this tree has no meaning"))?;
            return Self::realising(py, into, &meaning, limit);
        }
        let forest = from.parse(py, sentence.extract()?, None)?.forest;
        Self::new(into, limit, |limits| {
            Ok(Supply::Parses(Box::new(from.grammar.translate(&forest, &into.grammar, limits))))
        })
    }

    fn progress(&self) -> PyResult<MutexGuard<'_, Progress>> {
        self.progress.try_lock().map_err(|_| PyRuntimeError::new_err("the generator is already running"))
    }
}

#[pymethods]
impl Realisations {
    fn __iter__(this: Bound<Self>) -> Bound<Self> {
        this
    }

    fn __next__(&self, py: Python) -> PyResult<Option<String>> {
        py.check_signals()?;
        let Progress { supply, room, spent } = &mut *self.progress()?;
        let Some(less) = room.checked_sub(1) else { return Ok(None) };
        *room = less;
        let next = self.interrupter.run_for(py, (self.time, spent), || match supply {
            Supply::OneMeaning(sentences) => sentences.next().transpose().map(Ok),
            Supply::Parses(sentences) => match sentences.next().transpose() {
                Err(Error::Limit(exceeded)) => Err(exceeded),
                outcome => Ok(outcome),
            },
        })?;
        Ok(next.or_raise(py)?.map(|sentence| sentence.to_string()))
    }

    /// What the search for one meaning has had to leave out so far.
    #[getter]
    fn notes<'py>(&self, py: Python<'py>) -> PyResult<Vec<Object<'py>>> {
        let Supply::OneMeaning(sentences) = &self.progress()?.supply else { return Ok(Vec::new()) };
        reports::diagnostics(py, &sentences.notes())
    }

    /// Why one meaning has no sentence. There are no reasons if it has one.
    fn why<'py>(&self, py: Python<'py>) -> PyResult<Vec<Object<'py>>> {
        let Supply::OneMeaning(sentences) = &mut self.progress()?.supply else {
            return Err(PyValueError::new_err("a sentence may have many meanings: give one of its trees"));
        };
        let reasons =
            self.interrupter.run_for(py, (self.time, &mut Duration::default()), || sentences.why())?;
        reports::diagnostics(py, &reasons)
    }
}
