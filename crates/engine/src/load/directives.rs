//! Obeying directives. Some steer the reading, such as `:- include(File)` and `:- if(Goal)`. Any other is a goal,
//! which is run at once, or after the file if it is given to `initialization/1`.

use cil_syntax::{Diagnostic, Severity, Span};
use cil_terms::{Atom, Cell, Copying};

use super::files::register;
use super::find::{Found, find, read_file};
use super::modules::begin_module;
use super::report_fault;
use super::text::{Reading, read_text};
use super::undefined::keep_directive;
use crate::database::SourcePosition;
use crate::decode::{atomic_text, items_of};
use crate::{Engine, Error, Outcome, Result, Stop};

/// The goals that are obeyed while a text is only checked.
const DECLARATIONS: &str = ". add_subsort assert asserta assertz autoload begin_tests coinductive compile consult \
    discontiguous dynamic end_tests ensure_loaded export load_files meta_predicate multifile no_style_check op public \
    reconsult reexport set_prolog_flag style_check table thread_local use_module";

/// An `:- if` whose `:- endif` has not come yet.
pub(super) struct Conditional {
    pub place: SourcePosition,
    branch: Branch,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Branch {
    Taken,
    Sought,
    Passed,
}

impl Conditional {
    pub fn is_taken(&self) -> bool {
        self.branch == Branch::Taken
    }
}

/// The name and the arguments of a goal.
fn parts_of(engine: &Engine, goal: Cell) -> (String, Vec<Cell>) {
    let arguments = engine.store.as_compound(goal).map_or(&[][..], |goal| engine.store.args(goal));
    let name = engine.store.functor(goal).map_or("", |functor| engine.store.name(functor.name()));
    (name.to_owned(), arguments.iter().map(|&argument| engine.store.deref(argument)).collect())
}

/// Obeys `:- if`, `:- elif`, `:- else` and `:- endif`, and tells whether the term is one of them.
pub(super) fn take_conditional(engine: &mut Engine, term: Cell, reading: &mut Reading) -> Outcome {
    let Some([goal]) = engine.store.matches(term, Atom::NECK) else { return Ok(false) };
    let (name, arguments) = parts_of(engine, goal);
    let condition = match (&name[..], &arguments[..]) {
        ("if", &[condition]) => {
            let branch = if reading.is_skipping() { Branch::Passed } else { Branch::Sought };
            reading.conditionals.push(Conditional { place: engine.loader.position, branch });
            condition
        }
        ("elif", &[condition]) => condition,
        ("else", []) => Atom::TRUE.into(),
        ("endif", []) if reading.conditionals.pop().is_some() => return Ok(true),
        ("endif", []) => goal,
        _ => return Ok(false),
    };
    let lone = || Error::syntax(format!("`:- {name}` has no `:- if` before it"));
    let conditional = reading.conditionals.last_mut().ok_or_else(lone)?;
    conditional.branch = match conditional.branch {
        Branch::Sought if once_in_source_module(engine, condition)? => Branch::Taken,
        Branch::Sought => Branch::Sought,
        Branch::Taken | Branch::Passed => Branch::Passed,
    };
    Ok(true)
}

pub(super) fn take_directive(engine: &mut Engine, goal: Cell, reading: &mut Reading) -> Result<()> {
    let (name, arguments) = parts_of(engine, goal);
    match (&name[..], &arguments[..]) {
        ("include", &[file]) => include(engine, file, reading),
        ("module", &[name, exports]) => begin_module(engine, name, exports, reading),
        ("dialect", &[name]) => {
            let dialect = atomic_text(&engine.store, name)?.parse();
            engine.set_dialect(
                dialect.map_err(|reason: String| Error::domain("dialect", name).because(reason))?,
            );
            Ok(())
        }
        // The encoding has been told from the bytes by now.
        ("encoding", [_]) => Ok(()),
        _ if engine.loader.is_checking && !is_declaration(engine, goal) => keep_directive(engine, goal),
        _ => run_directive(engine, goal),
    }
}

fn is_declaration(engine: &Engine, goal: Cell) -> bool {
    let is_known = |goal| {
        let name = parts_of(engine, goal).0;
        DECLARATIONS.split(' ').any(|known| known == name)
    };
    is_known(goal)
        || items_of(&engine.store, Atom::USER, goal)
            .is_ok_and(|goals| goals.iter().all(|&(_, goal)| is_known(goal)))
}

fn once_in_source_module(engine: &mut Engine, goal: Cell) -> Outcome {
    let goal = engine.store.compound(Atom::COLON, &[engine.loader.module.into(), goal]);
    engine.once(goal)
}

fn run_directive(engine: &mut Engine, goal: Cell) -> Result<()> {
    if !once_in_source_module(engine, goal)? {
        engine.warn(engine.loader.at(Diagnostic::warning("this directive failed"), engine.loader.position));
    }
    Ok(())
}

fn include(engine: &mut Engine, name: Cell, reading: &mut Reading) -> Result<()> {
    let Found::File(path) = find(engine, name)? else { return Err(Error::existence("source_sink", name)) };
    if engine.loader.is_open(&*engine.host, &path) || engine.loader.open.len() > 100 {
        return Err(Error::permission("include", "source_sink", name).because("the file includes itself"));
    }
    let Some(source) = read_file(engine, &path)? else { return Ok(()) };
    let place = engine.loader.position;
    let (module, dialect) = (engine.loader.module, engine.syntax().dialect);
    let file = register(engine, module, &source, dialect, Some(reading.file))?;
    let read = read_text(engine, file, reading);
    engine.loader.position = place;
    read
}

/// Keeps a goal until the file has been loaded, and tells whether one is being loaded.
pub(crate) fn postpone(engine: &mut Engine, goal: Cell) -> Outcome {
    let Some(last) = engine.loader.postponed.len().checked_sub(1).filter(|_| !engine.loader.open.is_empty())
    else {
        return Ok(false);
    };
    let goal = engine.store.template(goal, Copying::PLAIN);
    engine.keep(postponed_bytes(&goal))?;
    engine.loader.postponed[last].push((goal, engine.loader.position));
    Ok(true)
}

pub(super) fn postponed_bytes(goal: &[Cell]) -> usize {
    64 + size_of_val(goal)
}

pub(super) fn run_postponed(engine: &mut Engine) -> Result<()> {
    let mut next = 0;
    while let Some((goal, place)) = engine.loader.postponed.last().and_then(|goals| goals.get(next).cloned())
    {
        (engine.loader.position, next) = (place, next + 1);
        engine.tentatively(|engine| {
            let goal = engine.store.instantiate(&goal);
            let goal = engine.store.compound(Atom::COLON, &[Atom::USER.into(), goal]);
            run_directive(engine, goal)
                .or_else(|error| report_and_go_on(engine, error, engine.loader.span_at(place)))
        })?;
    }
    Ok(())
}

/// Reports an error of the term that is being handled, unless it is one that ends the loading.
pub(super) fn report_and_go_on(engine: &mut Engine, error: Error, span: Span) -> Result<()> {
    let (ball, mut diagnostic) = match engine.stop(error) {
        Stop::Error { ball, diagnostic } => (ball, *diagnostic),
        other => return Err(other.into()),
    };
    if let Some(source) = engine.loader.source(engine.loader.position) {
        let first_line = source.line_span(source.line_of(span.start));
        let is_called = !diagnostic.labels.is_empty();
        let span = Span { end: span.end.min(first_line.end), ..span };
        diagnostic = diagnostic.with_label(source, span, if is_called { "while loading this" } else { "" });
        let thrown = engine.store.instantiate(&ball);
        let formal = engine.store.matches(thrown, Atom::ERROR).map_or(thrown, |[formal, _]| formal);
        let (name, parts) = parts_of(engine, formal);
        let parts: Vec<String> = parts.into_iter().map(|part| parts_of(engine, part).0).collect();
        // What another Prolog would have known is no reason not to run the program.
        let is_unknown = match (&name[..], &parts.iter().map(String::as_str).collect::<Vec<_>>()[..]) {
            ("existence_error", ["procedure", _] | ["source_sink", "library"]) => true,
            ("domain_error", ["prolog_flag" | "flag_value", _]) => true,
            ("resource_error", _) if !is_called => return Err(Error::stored(ball)),
            _ => false,
        };
        if is_unknown && !is_called {
            diagnostic.severity = Severity::Warning;
        }
    }
    report_fault(engine, diagnostic);
    Ok(())
}
