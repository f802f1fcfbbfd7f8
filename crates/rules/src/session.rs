//! An engine with a grammar loaded, and its limits and errors as those of a parser.

use std::io;
use std::path::Path;
use std::sync::{Arc, mpsc};

use cil_engine::streams::Buffering;
use cil_engine::{Call, Engine, Error, SourcePosition, Stop};
use cil_host::Sandbox;
use cil_parsing::{Budget, Exceeded, Limits, Loader, Options, Poll};
use cil_render::Place;
use cil_syntax::{Diagnostic, Dialect, Source};
use cil_terms::Cell;

use crate::derivations::{self, Nonterminal, Purpose};
use crate::errors::stopped;

/// How many warnings of one text are kept.
const MOST_WARNINGS: usize = 1000;

pub struct Session {
    pub engine: Box<Engine>,
    pub nonterminals: Vec<Nonterminal>,
    /// The category of a sentence, as it was given.
    pub start: Option<String>,
    pub limits: Limits,
}

impl Session {
    /// Only the first of a grammar's sessions shows what loading prints. Goals print to the standard error.
    pub fn load(
        sources: &[Source],
        dialect: Dialect,
        options: &Options,
        loader: &Loader,
        budget: &Budget,
        is_first: bool,
    ) -> Result<(Self, Vec<Diagnostic>), Vec<Diagnostic>> {
        let host = if options.sandboxed { Sandbox::default().shared() } else { loader.host.clone() };
        let (mut engine, (sender, warnings)) =
            (Box::new(Engine::with_host(host)), mpsc::sync_channel(MOST_WARNINGS));
        engine.on_warning(move |warning| sender.try_send(warning.clone()).unwrap_or_default());
        engine.set_encoding(options.encoding);
        engine.set_dialect(dialect);
        engine.streams.set_standard_input(Box::new(io::empty()));
        crate::predicates::define_predicates(&mut engine, loader.backend);
        engine
            .define(derivations::FILL_WITH_WORDS, 1, derivations::fill_with_words)
            .expect("this name is free");
        let mut session = Self {
            engine,
            nonterminals: Vec::new(),
            start: options.start.clone(),
            limits: Limits::default(),
        };
        session.set_limits(budget);
        session.show_output(is_first);
        let mut diagnostics = Vec::new();
        for (at, source) in sources.iter().enumerate() {
            let own = Dialect::of_path(Path::new(source.name())).filter(|_| at > 0);
            let errors = match session.engine.load(source, own.unwrap_or(dialect)) {
                Ok(errors) => errors,
                // A script that runs its `main` and halts has been read to its end by then.
                Err(Stop::Halt(_)) => Vec::new(),
                Err(Stop::Error { diagnostic, .. }) => vec![*diagnostic],
                Err(stop) => vec![Diagnostic::error(format!(
                    "while loading {}: {}",
                    source.name(),
                    session.stopped(stop)
                ))],
            };
            diagnostics.extend(source.encoding_note().into_iter().chain(warnings.try_iter()).chain(errors));
        }
        session.show_output(true);
        session.nonterminals = derivations::wrap_nonterminals(session.engine.as_call());
        if !diagnostics.iter().any(Diagnostic::is_error) {
            let mark = session.engine.store.mark();
            diagnostics.extend(match session.nonterminals[..] {
                [] => Some(Diagnostic::error(format!("{} has no grammar rules", sources[0].name()))),
                _ => session.start_category(None).err(),
            });
            session.engine.store.undo(mark);
        }
        session.engine.set_checkpoint();
        if diagnostics.iter().any(Diagnostic::is_error) {
            Err(diagnostics)
        } else {
            Ok((session, diagnostics))
        }
    }

    fn show_output(&mut self, is_shown: bool) {
        let host = self.engine.as_call().host().clone();
        let writer = || -> Box<dyn io::Write + Send> {
            if is_shown { host.error_output() } else { Box::new(io::sink()) }
        };
        self.engine.streams.set_standard_output(writer(), Buffering::None);
        self.engine.streams.set_standard_error(writer());
    }

    pub fn set_limits(&mut self, budget: &Budget) {
        self.engine.limits = engine_limits(budget);
        self.limits = budget.limits().clone();
    }

    fn stopped(&mut self, stop: Stop) -> Exceeded {
        stopped(stop, &self.limits)
    }
}

/// The limits under which an engine keeps to a budget.
pub fn engine_limits(budget: &Budget) -> cil_engine::Limits {
    let limits = budget.limits();
    let poll = limits.poll.clone().map(|Poll(poll)| -> Arc<dyn Fn() -> bool + Send + Sync> {
        Arc::new(move || {
            poll();
            false
        })
    });
    let interrupt = limits.cancel.clone().unwrap_or_default();
    cil_engine::Limits { memory: limits.memory, deadline: budget.deadline(), interrupt, poll }
}

/// Runs `work` while the derivations over these words are kept, and charges their edges to the budget.
pub fn recording<T>(
    call: &mut Call,
    words: &[Cell],
    purpose: Purpose,
    budget: &mut Budget,
    work: impl FnOnce(&mut Call, &mut Budget) -> Result<T, Exceeded>,
) -> Result<T, Exceeded> {
    // With one edge too many, the budget refuses the run even if a goal has caught the error for running out.
    let allowed = budget.edges_left().saturating_add(1);
    derivations::keeping_derivations(call, words, purpose, allowed, |call| {
        let outcome = work(call, budget)?;
        budget.edges(allowed - derivations::so_far(call).edges_left).map(|()| outcome)
    })
}

/// Call this while derivations are kept, and before the engine runs anything else.
pub fn exceeded(call: &mut Call, error: Error, limits: &Limits) -> Exceeded {
    if derivations::so_far(call).edges_left == 0 {
        Exceeded::Edges(limits.edges)
    } else {
        stopped(call.stop(error), limits)
    }
}

pub fn place(call: &Call, place: SourcePosition) -> Option<Place> {
    call.loader()
        .source(place)
        .map(|source| Place { file: source.name().into(), line: source.line_of(place.offset) })
}
