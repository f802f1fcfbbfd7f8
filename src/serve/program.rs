//! Checks and runs a project's program, in the sandbox.

use std::io::{self, Write};
use std::sync::atomic::Ordering;
use std::sync::{Arc, Mutex, TryLockError};
use std::time::Duration;
use std::{mem, thread};

use super::lock;
use super::routes::{Job, Refusal, Reply};
use crate::{Cursor, Diagnostic, Dialect, Error, Exceeded, Grammar, Options, Program, Source};

/// The most bytes of a program's output that one request gives.
const MOST_OUTPUT: usize = 100_000;

/// The texts of a program, which is started when it is first needed.
pub struct Texts {
    sources: Vec<Source>,
    options: Options,
    running: Mutex<Option<Running>>,
}

pub struct Running {
    pub program: Program,
    pub output: Output,
    /// The goal that may have more answers.
    pub query: Option<(String, Cursor)>,
}

impl Texts {
    pub fn new(sources: Vec<Source>, options: Options) -> Self {
        Self { sources, options, running: Mutex::default() }
    }

    /// The program's grammar rules as a grammar.
    pub fn grammar(&self, _job: &Job) -> Reply<Grammar> {
        let _ = &self.options;
        Err(Refusal::new("the workbench cannot parse with a program's grammar rules"))
    }

    /// The errors and warnings, found without running anything.
    pub fn check(&self, job: &Job) -> Vec<Diagnostic> {
        let mut program = self.blank(job, &Output::default());
        let mut problems = Vec::new();
        for source in &self.sources {
            match take_in(&mut program, source, job, false) {
                Ok(()) => {}
                Err(Error::Source(errors)) => problems.extend(errors),
                Err(other) => problems.push(Diagnostic::error(Refusal::from(other).message)),
            }
        }
        let undefined = if problems.is_empty() { program.undefined() } else { Vec::new() };
        problems.extend(program.take_warnings().into_iter().chain(undefined));
        problems
    }

    /// Does some work with the program, once no other request does.
    pub fn with<T>(&self, job: &Job, work: impl FnOnce(&mut Running) -> Reply<T>) -> Reply<T> {
        let mut running = loop {
            if job.limits.cancel.as_ref().is_some_and(|cancel| cancel.load(Ordering::Relaxed)) {
                return Err(Exceeded::Cancelled.into());
            }
            match self.running.try_lock() {
                Ok(running) => break running,
                Err(TryLockError::WouldBlock) => thread::sleep(Duration::from_millis(5)),
                Err(TryLockError::Poisoned(broken)) => {
                    // A panic may have left the engine in any state.
                    *broken.into_inner() = None;
                    self.running.clear_poison();
                }
            }
        };
        let running = match &mut *running {
            Some(running) => running,
            unstarted => unstarted.insert(self.start(job)?),
        };
        running.program.set_limits(job.limits.clone());
        work(running)
    }

    fn start(&self, job: &Job) -> Reply<Running> {
        let output = Output::default();
        let mut program = self.blank(job, &output);
        // The editor shows what a check finds. The rest comes of running the directives.
        let known =
            self.check(job).iter().map(Diagnostic::to_string).collect::<std::collections::HashSet<_>>();
        let mut log = output.clone();
        program.on_warning(move |warning| {
            if !known.contains(&warning.to_string()) {
                log.say(warning);
            }
        });
        for source in &self.sources {
            match take_in(&mut program, source, job, true) {
                Ok(()) => {}
                Err(Error::Limit(exceeded)) => return Err(exceeded.into()),
                Err(error) => output.clone().say(&error),
            }
        }
        Ok(Running { program, output, query: None })
    }

    fn blank(&self, job: &Job, output: &Output) -> Program {
        let mut program = Program::confined(&self.sources);
        program.set_output(output.clone());
        program.set_error_output(output.clone());
        program.set_limits(job.limits.clone());
        program
    }
}

fn take_in(program: &mut Program, source: &Source, job: &Job, runs: bool) -> crate::Result<()> {
    let dialect = job.workbench.dialect.or(Dialect::of_path(source.name()));
    program.take_in(source, dialect.unwrap_or_default(), runs)
}

/// Keeps the beginning of what a program writes.
#[derive(Clone, Default)]
pub struct Output(Arc<Mutex<Vec<u8>>>);

impl Output {
    /// What has been written since the last call.
    pub fn take(&self) -> String {
        let bytes = mem::take(&mut *lock(&self.0));
        let rest = if bytes.len() == MOST_OUTPUT { "\n… the rest of the output is left out" } else { "" };
        cil_syntax::printable(&String::from_utf8_lossy(&bytes)).into_owned() + rest
    }

    fn say(&mut self, message: &impl std::fmt::Display) {
        let _ = writeln!(self, "{message}");
    }
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let mut kept = lock(&self.0);
        let room = MOST_OUTPUT - kept.len();
        kept.extend(&bytes[..bytes.len().min(room)]);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
