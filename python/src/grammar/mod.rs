//! The class `Grammar`, which loads a grammar, parses with it and generates from it. The library's parsers
//! each belong to one thread, so a grammar keeps a pool of them and lends one to each call.

mod forest;
mod meanings;
mod tree;

use std::path::PathBuf;
use std::sync::{Arc, Mutex};

use cil_lang::{Exceeded, Formalism, Generation, Graph, Notation, Options, Parser, Source};
use pyo3::exceptions::{PyRuntimeError, PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyString};

use crate::interrupt::{Interrupter, in_parallel, lock};
use crate::program::Lattice;
use crate::settings::{self, Settings};
use crate::values::convert::{natural, to_term};
use crate::values::reports::{self, Object, OrRaise};
use crate::values::unify::unified;
pub use forest::{Forest, Trees};
pub use meanings::Realisations;
pub use tree::Tree;

/// A grammar of NLTK (`.cfg`, `.pcfg`, `.fcfg`) or PC-PATR (`.grm`), a typed grammar (`.tdl`), or grammar rules
/// (`.pl`, `.cil`, `.ig`).
///
/// A sentence is a string, or a list of its words. Any number of threads may use one grammar.
#[pyclass(frozen, module = "cil_lang")]
pub struct Grammar {
    grammar: cil_lang::Grammar,
    settings: Settings,
    /// The parsers that no call is using.
    idle: Mutex<Vec<(Parser, Arc<Interrupter>)>>,
}

enum Sentence {
    Text(String),
    Words(Vec<String>),
}

impl<'py> FromPyObject<'_, 'py> for Sentence {
    type Error = PyErr;

    fn extract(sentence: Borrowed<'_, 'py, PyAny>) -> PyResult<Self> {
        if sentence.is_instance_of::<PyString>() {
            return sentence.extract().map(Self::Text);
        }
        let misuse = || PyTypeError::new_err("a sentence is a str, or a list of words that are each a str");
        let word =
            |word: PyResult<Object>| word?.cast::<PyString>().map_err(|_| misuse())?.extract::<String>();
        sentence.try_iter().map_err(|_| misuse())?.map(word).collect::<PyResult<_>>().map(Self::Words)
    }
}

impl Grammar {
    fn build(
        py: Python,
        options: Option<&Bound<PyDict>>,
        read: impl FnOnce(Options) -> Result<cil_lang::Grammar, Vec<cil_lang::Diagnostic>> + Send,
    ) -> PyResult<Self> {
        let (settings, interrupter) = (Settings::new(py, options)?, Interrupter::new());
        let options = Options {
            start: settings.start.clone(),
            ignore_case: settings.ignore_case,
            limits: interrupter.limits(&settings.limits),
            ..Options::default()
        };
        Ok(Self { grammar: interrupter.run(py, || read(options))?, settings, idle: Mutex::default() })
    }

    fn warned(self, py: Python) -> PyResult<Self> {
        reports::warn(py, self.grammar.warnings())?;
        Ok(self)
    }

    fn forest(&self, forest: cil_lang::Forest) -> Forest {
        let is_typed = self.grammar.formalism() == Formalism::Tdl;
        Forest { forest, limits: self.settings.limits.clone(), is_typed }
    }

    /// Features as the grammar reads them.
    fn written(&self, features: &Object) -> PyResult<String> {
        if let Ok(text) = features.cast::<PyString>() {
            return text.extract();
        }
        let term = to_term(features)?;
        let mut graph = Graph::clone(term.graph());
        if self.grammar.formalism() == Formalism::Tdl {
            graph.set_notation(Notation::Tdl);
        }
        Ok(self.grammar.write_features(&graph, term.id()))
    }

    fn with_words<T>(
        &self,
        parser: &mut Parser,
        sentence: &Sentence,
        then: impl FnOnce(&mut Parser, &[&str]) -> Result<T, Exceeded>,
    ) -> Result<T, Exceeded> {
        let tokens;
        let words = match sentence {
            Sentence::Words(words) => words,
            Sentence::Text(text) => {
                tokens = if self.settings.tokenize { parser.tokenize(text) } else { parser.split(text) }?;
                &tokens
            }
        };
        then(parser, &Vec::from_iter(words.iter().map(String::as_str)))
    }

    fn with_parser<T: Send>(
        &self,
        py: Python,
        sentence: &Sentence,
        work: impl FnOnce(&mut Parser, &[&str]) -> Result<T, Exceeded> + Send,
    ) -> PyResult<T> {
        let idle = lock(&self.idle).pop();
        let (mut parser, interrupter) = idle.unwrap_or_else(|| {
            let (mut parser, interrupter) = (self.grammar.parser(), Interrupter::new());
            parser.set_limits(interrupter.limits(&self.settings.limits));
            (parser, interrupter)
        });
        let outcome = interrupter.run(py, || self.with_words(&mut parser, sentence, work));
        lock(&self.idle).push((parser, interrupter));
        outcome
    }

    /// Parses on several threads, and keeps something of each forest.
    fn each<T: Send>(
        &self,
        sentences: &Object,
        (jobs, best): (Option<usize>, Option<usize>),
        keep: impl Fn(cil_lang::Forest) -> T + Sync,
    ) -> PyResult<Vec<T>> {
        if sentences.is_instance_of::<PyString>() {
            return Err(PyTypeError::new_err("expected a list of sentences, not one string"));
        }
        let jobs = jobs.unwrap_or_else(cil_host::threads::available);
        if !(1..=1024).contains(&jobs) {
            return Err(PyValueError::new_err("jobs must be from 1 to 1024"));
        }
        let (py, keep) = (sentences.py(), &keep);
        let sentences = &sentences
            .try_iter()?
            .map(|sentence| sentence?.extract())
            .collect::<PyResult<Vec<Sentence>>>()?;
        let results = in_parallel(py, (sentences.len(), jobs), &self.settings.limits, |limits| {
            let mut parser = self.grammar.parser();
            parser.set_limits(limits);
            move |position| {
                self.with_words(&mut parser, &sentences[position], |parser, words| parse(parser, words, best))
                    .map(keep)
            }
        })?;
        results.map_err(|(position, exceeded)| {
            reports::exception(py, "LimitError", (format!("the sentence at index {position}: {exceeded}"),))
        })
    }
}

fn parse(
    parser: &mut cil_lang::Parser,
    words: &[&str],
    best: Option<usize>,
) -> Result<cil_lang::Forest, cil_lang::Exceeded> {
    match best {
        Some(most) => parser.parse_best(words, most),
        None => parser.parse(words),
    }
}

#[pymethods]
impl Grammar {
    #[new]
    #[pyo3(signature = (path, *, lexicons = None, encoding = None, **options))]
    fn new(
        py: Python,
        path: PathBuf,
        lexicons: Option<Object>,
        encoding: Option<&str>,
        options: Option<&Bound<PyDict>>,
    ) -> PyResult<Self> {
        let paths = |given: Object| given.extract().map(|one| vec![one]).or_else(|_| given.extract());
        let (lexicons, encoding) = (lexicons.map_or(Ok(Vec::new()), paths)?, settings::encoding(encoding)?);
        Self::build(py, options, |options| {
            cil_lang::Grammar::load(path, &Options { lexicons, encoding, ..options })
        })?
        .warned(py)
    }

    /// Reads a grammar from its text. `formalism` is the extension that its file would have, or `"patr"`.
    #[staticmethod]
    #[pyo3(signature = (text, formalism = "fcfg", *, lexicon = None, **options))]
    fn from_string(
        py: Python,
        text: String,
        formalism: &str,
        lexicon: Option<String>,
        options: Option<&Bound<PyDict>>,
    ) -> PyResult<Self> {
        let extension = if formalism == "patr" { "grm" } else { formalism.trim_start_matches('.') };
        let lexicon_name = if extension == "tdl" { "<lexicon>.tdl" } else { "<string>.lex" };
        let lexicons = lexicon.map(|text| (lexicon_name.to_owned(), text));
        Self::_from_sources(py, (format!("<string>.{extension}"), text), Vec::from_iter(lexicons), options)?
            .warned(py)
    }

    /// Reads a grammar from pairs of a name and a text.
    #[staticmethod]
    fn _from_sources(
        py: Python,
        grammar: (String, String),
        lexicons: Vec<(String, String)>,
        options: Option<&Bound<PyDict>>,
    ) -> PyResult<Self> {
        // A typed grammar keeps its accents as they are written, as it does when it is read from files.
        let is_typed = Formalism::of_path(grammar.0.as_ref()) == Some(Formalism::Tdl);
        let source = |(name, text): (String, String)| match is_typed {
            true => Ok(Source::new(name, text.trim_start_matches('\u{feff}').replace("\r\n", "\n"))),
            false => settings::source(py, &name, text),
        };
        let (grammar, lexicons) =
            (source(grammar)?, lexicons.into_iter().map(source).collect::<PyResult<_>>()?);
        Self::build(py, options, |options| cil_lang::Grammar::from_sources(grammar, lexicons, &options))
    }

    /// The category of a sentence.
    #[getter]
    fn start(&self) -> &str {
        self.grammar.start()
    }

    /// Errors and warnings, as `cil check` finds them.
    fn check<'py>(&self, py: Python<'py>) -> PyResult<Vec<Object<'py>>> {
        let interrupter = Interrupter::new();
        let limits = interrupter.limits(&self.settings.limits);
        reports::diagnostics(py, &interrupter.run(py, || self.grammar.check_within(&limits))?)
    }

    /// Whether some rule or entry has the word.
    fn knows(&self, word: &str) -> bool {
        self.grammar.knows(word)
    }

    /// The words that a sentence is cut into.
    fn split(&self, py: Python, sentence: Sentence) -> PyResult<Vec<String>> {
        self.with_parser(py, &sentence, |_, words| Ok(words.iter().map(|&word| word.to_owned()).collect()))
    }

    /// The parses of a sentence. One with an unknown word has none. With `best`, a typed grammar may stop after so many.
    #[pyo3(signature = (sentence, *, best = None))]
    fn parse(&self, py: Python, sentence: Sentence, best: Option<usize>) -> PyResult<Forest> {
        self.with_parser(py, &sentence, |parser, words| parse(parser, words, best))
            .map(|forest| self.forest(forest))
    }

    /// The number of parses of a sentence.
    fn count<'py>(&self, py: Python<'py>, sentence: Sentence) -> PyResult<Object<'py>> {
        natural(py, self.parse(py, sentence, Some(usize::MAX))?.forest.count())
    }

    /// The forest of each sentence, parsed on `jobs` threads: by default, one for each core.
    #[pyo3(signature = (sentences, *, jobs = None, best = None))]
    fn parse_all(
        &self,
        sentences: &Object,
        jobs: Option<usize>,
        best: Option<usize>,
    ) -> PyResult<Vec<Forest>> {
        self.each(sentences, (jobs, best), |forest| self.forest(forest))
    }

    /// The number of parses of each sentence, found on `jobs` threads.
    #[pyo3(signature = (sentences, *, jobs = None))]
    fn count_all<'py>(&self, sentences: &Object<'py>, jobs: Option<usize>) -> PyResult<Vec<Object<'py>>> {
        let counts = self.each(sentences, (jobs, Some(usize::MAX)), |forest| forest.count().clone())?;
        counts.iter().map(|count| natural(sentences.py(), count)).collect()
    }

    /// What stands between a sentence and a parse.
    fn why<'py>(&self, py: Python<'py>, sentence: Sentence) -> PyResult<Object<'py>> {
        reports::explanation(py, &self.with_parser(py, &sentence, |parser, words| parser.why(words))?)
    }

    /// Every constituent of a sentence, whether or not a parse uses it.
    fn chart<'py>(&self, py: Python<'py>, sentence: Sentence) -> PyResult<Vec<Object<'py>>> {
        let pieces = self.with_parser(py, &sentence, |parser, words| parser.chart(words))?;
        pieces.iter().map(|piece| reports::piece(py, piece)).collect()
    }

    /// The words that can come next after the beginning of a sentence, and whether it may end here. The grammar
    /// keeps its work from one call to the next, so an editor can ask after each word.
    #[pyo3(signature = (beginning = Sentence::Words(Vec::new())), text_signature = "($self, beginning='')")]
    fn complete<'py>(&self, py: Python<'py>, beginning: Sentence) -> PyResult<Object<'py>> {
        let (words, interrupter) = (self.split(py, beginning)?, Interrupter::new());
        let limits = interrupter.limits(&self.settings.limits);
        let found = interrupter.run(py, || self.grammar.complete(&words, &limits))?;
        reports::instance(py, "Completion", (found.words, found.can_end, found.doubt))
    }

    /// The hierarchy of a typed grammar: all of it, or all above one type and a few levels below it.
    #[pyo3(signature = (around = None))]
    fn sorts(&self, py: Python, around: Option<&str>) -> PyResult<Lattice> {
        py.detach(|| self.grammar.sorts(around)).or_raise(py).map(Lattice)
    }

    /// One type of a typed grammar: how it is written, and all that holds of it.
    fn sort_definition<'py>(&self, py: Python<'py>, name: &str) -> PyResult<Object<'py>> {
        reports::sort_definition(py, py.detach(|| self.grammar.sort_definition(name)).or_raise(py)?)
    }

    /// Unifies two structures under a typed grammar. Each is a text in TDL, a record or a dict.
    fn unify<'py>(&self, py: Python<'py>, left: &Object, right: &Object) -> PyResult<Object<'py>> {
        let (left, right) = (self.written(left)?, self.written(right)?);
        unified(py, &[], py.detach(|| self.grammar.unify(&left, &right)).or_raise(py)?)
    }

    /// The sentences of the grammar, shortest first, or at random from the seed `random`.
    /// `where` gives features of the root, such as `{"NUM": "pl"}` or `"[NUM=pl]"`.
    #[pyo3(signature = (*, limit = None, max_length = None, random = None, r#where = None))]
    fn generate(
        &self,
        py: Python,
        limit: Option<usize>,
        max_length: Option<usize>,
        random: Option<u64>,
        r#where: Option<Object>,
    ) -> PyResult<Sentences> {
        let interrupter = Interrupter::new();
        let generation = Generation {
            max_length,
            random,
            constraint: r#where.as_ref().map(|features| self.written(features)).transpose()?,
            limits: interrupter.limits(&self.settings.limits),
        };
        let sentences =
            interrupter.run(py, || self.grammar.generate(&generation))?.take(limit.unwrap_or(usize::MAX));
        Ok(Sentences { sentences: Mutex::new(sentences), interrupter })
    }

    /// The sentences that have a meaning: a value that a tree has given, or its text. `path` says where a sentence
    /// has its meaning, if the grammar does not show it.
    #[pyo3(signature = (meaning, *, path = None, limit = None))]
    fn realise(
        &self,
        meaning: &Object,
        path: Option<Vec<String>>,
        limit: Option<usize>,
    ) -> PyResult<Realisations> {
        Realisations::of_meaning(self, meaning, path, limit)
    }

    /// The sentences that mean the same as a tree, or as any parse of a sentence.
    #[pyo3(signature = (sentence, *, limit = None))]
    fn paraphrase(&self, sentence: &Object, limit: Option<usize>) -> PyResult<Realisations> {
        Realisations::of_sentence(self, sentence, self, limit)
    }

    /// The same with the sentences of another grammar, which has the same predicates.
    #[pyo3(signature = (sentence, into, *, limit = None))]
    fn translate(&self, sentence: &Object, into: &Self, limit: Option<usize>) -> PyResult<Realisations> {
        Realisations::of_sentence(self, sentence, into, limit)
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> PyResult<Object<'py>> {
        let sources: Vec<_> =
            self.grammar.sources().iter().map(|source| (source.name(), source.text())).collect();
        if sources.is_empty() {
            return Err(PyValueError::new_err("the texts in this grammar's image are damaged"));
        }
        py.import("cil_lang._pickling")?.call_method1("reduce", (sources, &self.settings.given))
    }

    fn __repr__(&self) -> String {
        let (name, rules) =
            (self.grammar.sources().first().map_or("", |source| source.name()), self.grammar.rule_count());
        format!("<Grammar {name}: {rules} rules, {} entries>", self.grammar.entry_count())
    }
}

/// Generated sentences, each a string with spaces between its words.
#[pyclass(frozen, module = "cil_lang._native")]
pub struct Sentences {
    sentences: Mutex<std::iter::Take<cil_lang::Sentences>>,
    interrupter: Arc<Interrupter>,
}

#[pymethods]
impl Sentences {
    fn __iter__(this: Bound<Self>) -> Bound<Self> {
        this
    }

    fn __next__(&self, py: Python) -> PyResult<Option<String>> {
        py.check_signals()?;
        let mut sentences = self
            .sentences
            .try_lock()
            .map_err(|_| PyRuntimeError::new_err("the generator is already running"))?;
        let sentences = &mut *sentences;
        Ok(self.interrupter.run(py, || sentences.next().transpose())?.map(|words| words.join(" ")))
    }
}
