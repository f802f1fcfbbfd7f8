//! A [`Program`] is the library's face of the engine: clauses, and a machine that runs them.
//!
//! This file has the type and its settings. Its other methods are grouped by what they do:
//!
//! | file | does |
//! |---|---|
//! | `load` | loads and checks files and texts |
//! | `query`, `answer` | runs goals, and shows their answers |
//! | `unify`, `equation` | unifies terms that are given as data, or as text with paths and conditions |
//! | `define` | lets a Rust function be a predicate |
//! | `introspection` | tells the program's names and sorts |
//! | `exchange`, `size` | copies terms into and out of the engine, unless they are too large |

mod answer;
mod define;
mod equation;
mod exchange;
mod ig_commands;
mod introspection;
mod load;
mod query;
mod size;
mod unify;
#[cfg(feature = "server")]
mod workbench;

use std::io::{Read, Write};
use std::sync::{Arc, Mutex, PoisonError};
use std::{fmt, io, mem};

use cil_engine::streams::Buffering;
use cil_engine::{Engine, Stop};

use crate::{Diagnostic, Dialect, Encoding, Error, Exceeded, Limits, Result, TraceCommand};
pub use answer::Answer;
pub use equation::Unification;
pub use introspection::Names;
use query::OpenQuery;
pub use query::{Answers, Cursor};

/// Clauses in any of the dialects, and a machine that runs them.
///
/// A program shares nothing with any other, and can move to another thread. The
/// [tutorial](crate#programs) shows it at work.
pub struct Program {
    engine: Box<Engine>,
    limits: Limits,
    encoding: Option<Encoding>,
    /// Whether the dialect of goals has been chosen, by [`Self::set_dialect`] or the first text.
    has_dialect: bool,
    /// The queries that have not ended, the newest last.
    open: Vec<OpenQuery>,
    warnings: Arc<Mutex<Vec<Diagnostic>>>,
}

impl Program {
    /// The memory that a new program may use, for its clauses, terms, stacks and tables together.
    pub const MEMORY: usize = 2 << 30;
    /// How many warnings wait for [`Self::take_warnings`]. Later ones are dropped.
    const WARNINGS: usize = 10_000;

    /// A program without clauses, on the standard streams of the process.
    pub fn new() -> Self {
        let (mut engine, warnings) = (Box::new(Engine::new()), Arc::<Mutex<Vec<Diagnostic>>>::default());
        cil_rules::define_predicates(&mut engine, crate::grammar::backends::loader().backend);
        let kept = Arc::clone(&warnings);
        engine.on_warning(move |warning| {
            let mut kept = kept.lock().unwrap_or_else(PoisonError::into_inner);
            if kept.len() < Self::WARNINGS {
                kept.push(warning.clone());
            }
        });
        let limits = Limits { memory: Self::MEMORY, ..Limits::default() };
        Self { engine, limits, encoding: None, has_dialect: false, open: Vec::new(), warnings }
    }

    /// Has the tracer ask a function what to do, once it has written a port's line to `user_error`.
    /// Without one it creeps on.
    pub fn on_trace_port(&mut self, ask: impl FnMut() -> TraceCommand + Send + 'static) {
        self.engine.on_trace_port(ask);
    }

    /// `trace` or `debug`, if the program is in either mode.
    pub fn debug_mode(&self) -> Option<&'static str> {
        self.engine.debug_mode()
    }

    /// The limits in force.
    pub fn limits(&self) -> &Limits {
        &self.limits
    }

    /// Sets the limits. The time is that of each load, and of the search for each answer.
    ///
    /// Time and cancelling end the work with [`Error::Limit`], which no program can catch. Memory that
    /// runs out is the exception `resource_error(memory)`, as in ISO Prolog.
    pub fn set_limits(&mut self, limits: Limits) {
        self.limits = limits;
    }

    /// The dialect in which goals and terms are read.
    pub fn dialect(&self) -> Dialect {
        self.engine.syntax().dialect
    }

    /// Chooses the dialect of goals and terms. Otherwise it is that of the first text loaded, or CIL.
    pub fn set_dialect(&mut self, dialect: Dialect) {
        self.engine.set_dialect(dialect);
        self.has_dialect = true;
    }

    /// Names the encoding of files that have no byte-order mark. With `None` it is UTF-8, or else guessed.
    pub fn set_encoding(&mut self, encoding: Option<Encoding>) {
        self.engine.set_encoding(encoding);
        self.encoding = encoding;
    }

    /// Sets the flag `argv`.
    pub fn set_arguments(&mut self, arguments: impl IntoIterator<Item = impl Into<String>>) {
        self.engine.flags.argv = arguments.into_iter().map(Into::into).collect();
    }

    /// Connects `user_input` to a reader.
    pub fn set_input(&mut self, reader: impl Read + Send + 'static) {
        self.engine.streams.set_standard_input(Box::new(reader));
    }

    /// Connects `user_output` to a writer, which has all of it by the time a load or an answer returns.
    pub fn set_output(&mut self, writer: impl Write + Send + 'static) {
        self.engine.streams.set_standard_output(Box::new(writer), Buffering::Full);
    }

    /// Connects `user_error` to a writer.
    pub fn set_error_output(&mut self, writer: impl Write + Send + 'static) {
        self.engine.streams.set_standard_error(Box::new(writer));
    }

    /// Forbids clauses and goals to reach files, the environment and the shell, and empties
    /// `user_input`. This cannot be undone. [`Self::load`] still reads the file that it is given.
    pub fn sandbox(&mut self) {
        self.engine.set_host(cil_host::Sandbox::default().shared());
        self.set_input(io::empty());
    }

    /// Has warnings and notes go to a function as they come, and not to [`Self::take_warnings`].
    pub fn on_warning(&mut self, listener: impl FnMut(&Diagnostic) + Send + 'static) {
        self.engine.on_warning(listener);
    }

    /// The warnings and notes since the last call, up to 10,000 of them.
    pub fn take_warnings(&mut self) -> Vec<Diagnostic> {
        mem::take(&mut self.warnings.lock().unwrap_or_else(PoisonError::into_inner))
    }

    /// Does a piece of work under the limits, and passes on all that it has written.
    fn work<T>(&mut self, work: impl FnOnce(&mut Engine) -> Result<T, Stop>) -> Result<T> {
        self.engine.limits = cil_rules::engine_limits(&cil_parsing::Budget::new(&self.limits));
        let outcome = work(&mut self.engine).map_err(|stop| self.error(stop));
        match (outcome, self.engine.streams.flush_all()) {
            (Ok(_) | Err(Error::Halt(_)), Err(error)) => Err(error.into()),
            (outcome, _) => outcome,
        }
    }

    /// Does some work, and then takes back all the terms that it has built and bound.
    fn tentatively<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let mark = self.engine.store.mark();
        let result = work(self);
        self.engine.store.undo(mark);
        result
    }

    fn error(&mut self, stop: Stop) -> Error {
        match stop {
            Stop::Halt(status) => Error::Halt(status),
            Stop::Interrupted => Exceeded::Cancelled.into(),
            Stop::TimedOut => Exceeded::Time(self.limits.time.unwrap_or_default()).into(),
            Stop::Error { ball, diagnostic } => {
                let term = self.engine.tentatively(|engine| {
                    let ball = engine.store.instantiate(&ball);
                    let is_small = size::check_size(engine.as_call(), &[ball]);
                    is_small.map(|()| exchange::export(engine.as_call(), &[ball], &[]).remove(0))
                });
                match term {
                    Ok(term) => Error::Exception { term, diagnostic },
                    Err(refusal) => match self.engine.stop(refusal) {
                        Stop::Error { diagnostic, .. } => Error::out_of_memory(diagnostic),
                        limit => self.error(limit),
                    },
                }
            }
        }
    }
}

impl Default for Program {
    fn default() -> Self {
        Self::new()
    }
}

impl fmt::Debug for Program {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Program").field("dialect", &self.dialect()).finish_non_exhaustive()
    }
}

/// Runs a goal to its first answer, and keeps the bindings.
fn succeeds(engine: &mut Engine, goal: cil_terms::Cell) -> Result<bool, Stop> {
    engine.once(goal).map_err(|error| engine.stop(error))
}

/// Runs a predicate of the engine's library to its first answer.
fn call_library(engine: &mut Engine, name: &str, arguments: &[cil_terms::Cell]) -> Result<bool, Stop> {
    engine.once_in_system(name, arguments).map_err(|error| engine.stop(error))
}
