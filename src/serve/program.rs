//! Checks and runs a project's program, in a sandbox that holds the project's texts and nothing else.
//!
//! Checking runs no directive, so it can be done at every pause in the typing. The program is started when a view
//! first needs it, and then lives on from request to request with whatever its queries have asserted. Its grammar
//! rules are loaded apart from that, as `cil parse` loads them.

use std::collections::HashSet;
use std::sync::{Mutex, MutexGuard, TryLockError};
use std::time::Duration;

use cil_host::clock;

use super::output::Output;
use super::routes::{Job, Refusal, Reply};
use super::workspace::load_grammar;
use crate::{Cursor, Diagnostic, Dialect, Error, Formalism, Grammar, Options, Program, Source};

/// How long a request sleeps between two looks at whether the program is free.
const WAIT: Duration = Duration::from_millis(5);

/// The texts of a program that has no errors, and what has been started from them.
pub struct ProgramFiles {
    sources: Vec<Source>,
    /// Those of the sources that no earlier one loads or includes.
    roots: Vec<Source>,
    /// The dialect of goals and terms.
    pub dialect: Dialect,
    /// The warnings that the editor shows, which need not be printed again.
    known_warnings: HashSet<String>,
    options: Options,
    pub output: Output,
    running: Mutex<Option<Running>>,
    /// With the request that loaded it.
    grammar: Mutex<Option<(Grammar, Job)>>,
}

pub struct Running {
    pub program: Program,
    /// The goal that may have more answers.
    pub query: Option<(String, Cursor)>,
}

impl ProgramFiles {
    /// Finds the errors and warnings without running anything.
    pub fn check(job: &Job, sources: Vec<Source>, options: Options) -> (Self, Vec<Diagnostic>) {
        let mut program = sandboxed(job, &sources, &Output::default());
        let (mut roots, mut problems) = (Vec::new(), Vec::new());
        for source in &sources {
            if program.has_read(source) {
                continue;
            }
            roots.push(source.clone());
            match program.check_source(source.clone(), dialect_of(job, source)) {
                Ok(()) => {}
                Err(Error::Source(errors)) => problems.extend(errors),
                Err(other) => problems.push(Diagnostic::error(Refusal::from(other).message)),
            }
        }
        let undefined = if problems.is_empty() { program.undefined() } else { Vec::new() };
        problems.extend(program.take_warnings().into_iter().chain(undefined));
        let files = Self {
            sources,
            roots,
            dialect: program.dialect(),
            known_warnings: problems.iter().map(Diagnostic::to_string).collect(),
            options,
            output: Output::default(),
            running: Mutex::default(),
            grammar: Mutex::default(),
        };
        (files, problems)
    }

    /// The program's grammar rules as a grammar.
    pub fn grammar(&self, job: &Job) -> Reply<Grammar> {
        let mut kept = wait_for(job, &self.grammar)?;
        // A grammar loads its texts again for each thread, under the limits of its first load. So one whose first
        // request has been cancelled cannot be used further.
        if let Some((grammar, first)) = &*kept
            && first.ensure_wanted().is_ok()
        {
            return Ok(grammar.clone());
        }
        let formalism = self.roots.first().map(|first| Formalism::Rules(dialect_of(job, first)));
        let options = Options { formalism, limits: job.limits.clone(), ..self.options.clone() };
        let loaded = load_grammar(&self.roots, &self.sources, &options);
        job.ensure_wanted()?;
        let grammar = loaded.map_err(|problems| {
            let errors = problems.iter().filter(|problem| problem.is_error());
            Refusal::new(errors.map(Diagnostic::to_string).collect::<Vec<_>>().join("\n"))
        })?;
        *kept = Some((grammar.clone(), job.clone()));
        Ok(grammar)
    }

    /// Does some work with the running program, once no other request does. A query gives the ticket under
    /// which its [`Output`] is kept.
    pub fn with<T>(
        &self,
        job: &Job,
        ticket: Option<String>,
        work: impl FnOnce(&mut Running) -> Reply<T>,
    ) -> Reply<T> {
        let mut running = wait_for(job, &self.running)?;
        if let Some(ticket) = ticket {
            self.output.begin(ticket);
        }
        let running = match &mut *running {
            Some(running) => running,
            unstarted => unstarted.insert(self.start(job)?),
        };
        running.program.set_limits(job.limits.clone());
        work(running)
    }

    fn start(&self, job: &Job) -> Reply<Running> {
        // An earlier start may have been stopped half way.
        self.output.clear();
        let mut program = sandboxed(job, &self.sources, &self.output);
        let (output, known) = (self.output.clone(), self.known_warnings.clone());
        program.on_warning(move |warning| {
            if !known.contains(&warning.to_string()) {
                output.say(warning);
            }
        });
        for source in &self.sources {
            if program.has_read(source) {
                continue;
            }
            match program.load_source(source.clone(), dialect_of(job, source)) {
                Ok(()) => {}
                Err(Error::Limit(exceeded)) => return Err(exceeded.into()),
                Err(error) => self.output.say(&error),
            }
        }
        Ok(Running { program, query: None })
    }
}

fn sandboxed(job: &Job, sources: &[Source], output: &Output) -> Program {
    let mut program = Program::confined(sources);
    program.set_unbuffered_output(output.clone());
    program.set_error_output(output.clone());
    program.set_limits(job.limits.clone());
    program
}

fn dialect_of(job: &Job, source: &Source) -> Dialect {
    job.workbench.dialect.or(Dialect::of_path(source.name())).unwrap_or_default()
}

/// Takes a lock, unless the request is given up first.
fn wait_for<'a, T>(job: &Job, mutex: &'a Mutex<Option<T>>) -> Reply<MutexGuard<'a, Option<T>>> {
    loop {
        job.ensure_wanted()?;
        match mutex.try_lock() {
            Ok(guard) => return Ok(guard),
            Err(TryLockError::WouldBlock) => clock::sleep(WAIT),
            Err(TryLockError::Poisoned(broken)) => {
                // A panic may have left the value in any state.
                *broken.into_inner() = None;
                mutex.clear_poison();
            }
        }
    }
}
