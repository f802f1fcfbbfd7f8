//! Turning an error that nothing has caught into a message for a person.
//!
//! `error(type_error(integer, a), succ/2)` becomes "succ/2: expected integer, found a", and an unknown predicate
//! gets the names that are nearest to it. `callers` adds the clauses that led there.

use cil_syntax::{Diagnostic, nearest};
use cil_terms::{Atom, Cell, Copying, Functor, Template};

use crate::callers::with_callers;
use crate::error::Cause;
use crate::streams::StreamId;
use crate::write::{WriteOptions, term_text};
use crate::{Engine, Error, decode, library_modules};

/// Why a query or a load has ended early.
#[derive(Debug)]
pub enum Stop {
    /// The program has called `halt/1`.
    Halt(i32),
    /// Nothing has caught this term.
    Error {
        ball: Template,
        diagnostic: Box<Diagnostic>,
    },
    Interrupted,
    TimedOut,
}

impl From<Stop> for Error {
    fn from(stop: Stop) -> Error {
        match stop {
            Stop::Halt(status) => Error::halt(status),
            Stop::Error { ball, .. } => Error::stored(ball),
            Stop::Interrupted => Error::interrupted(),
            Stop::TimedOut => Error::timed_out(),
        }
    }
}

impl Engine {
    /// Has warnings and notes go to a function, rather than to the standard error.
    pub fn on_warning(&mut self, listener: impl FnMut(&Diagnostic) + Send + 'static) {
        self.listener = Some(Box::new(listener));
    }

    pub fn warn(&mut self, diagnostic: Diagnostic) {
        // A stream that cannot be written says so when the program next uses it.
        let _ = self.streams.flush(StreamId::OUTPUT);
        match &mut self.listener {
            Some(listener) => listener(&diagnostic),
            None => _ = self.streams.write(StreamId::ERROR, &format!("{diagnostic}\n")),
        }
    }

    /// Explains an error. Call this before the engine runs anything else.
    pub fn stop(&mut self, mut error: Error) -> Stop {
        match error.cause() {
            Cause::Halt(status) => return Stop::Halt(*status),
            Cause::TimedOut => return Stop::TimedOut,
            _ => {}
        }
        let Some(ball) = error.store_ball(self) else { return Stop::Interrupted };
        if let Some(remark) = error.remark() {
            self.remark = Some((ball.clone(), remark));
        }
        let diagnostic = self.tentatively(|engine| {
            let thrown = engine.store.instantiate(&ball);
            describe(engine, thrown)
        });
        let diagnostic = Box::new(with_callers(self, diagnostic, &error, &ball));
        Stop::Error { ball, diagnostic }
    }

    /// A term as a message shows it: quoted, and cut short if it is large.
    pub fn brief_text(&mut self, term: Cell) -> String {
        let syntax = self.syntax().clone();
        term_text(&mut self.store, &syntax, term, &WriteOptions::brief()).unwrap_or_else(|_| "...".into())
    }
}

/// Says in words what a thrown term means.
pub fn describe(engine: &mut Engine, ball: Cell) -> Diagnostic {
    let Some([formal, context]) = engine.store.matches(ball, Atom::ERROR) else {
        return Diagnostic::error(format!("nothing caught {}", engine.brief_text(ball)));
    };
    let name = engine.store.atom("context");
    let [predicate, remark] = engine.store.matches(context, name).unwrap_or([context, Atom::EMPTY.into()]);
    let mut diagnostic = describe_formal(engine, formal);
    if let Ok((_, functor)) = decode::indicator(&engine.store, Atom::USER, predicate)
        && unknown_predicate(engine, formal).is_none()
        && !engine.store.name(functor.name()).starts_with('$')
    {
        diagnostic.message =
            format!("{}: {}", engine.indicator_text(Atom::USER, functor), diagnostic.message);
    }
    let stored = engine.store.template(ball, Copying::WITH_ATTRIBUTES);
    let known = engine.remark.as_ref().filter(|(ball, _)| *ball == stored).map(|(_, remark)| &remark[..]);
    let given = remark.as_atom().map(|remark| engine.store.name(remark));
    if let Some(remark) = known.or(given).filter(|remark| !remark.is_empty()) {
        diagnostic.message += &format!(" ({remark})");
    }
    diagnostic
}

/// The predicate that an error says is not defined.
fn unknown_predicate(engine: &Engine, formal: Cell) -> Option<(Atom, Functor)> {
    let [kind, indicator] = engine.store.matches(formal, engine.store.find_atom("existence_error")?)?;
    decode::indicator(&engine.store, Atom::USER, indicator)
        .ok()
        .filter(|_| kind.as_atom() == engine.store.find_atom("procedure"))
}

fn describe_formal(engine: &mut Engine, formal: Cell) -> Diagnostic {
    if let Some((module, functor)) = unknown_predicate(engine, formal) {
        return describe_unknown(engine, module, functor);
    }
    let name =
        engine.store.functor(formal).map_or("", |functor| engine.store.name(functor.name())).to_owned();
    let parts =
        engine.store.as_compound(formal).map_or(Vec::new(), |formal| engine.store.args(formal).to_vec());
    let word = |at: usize| {
        let atom = parts.get(at).and_then(|&part| engine.store.deref(part).as_atom());
        atom.map_or("?".into(), |atom| engine.store.name(atom).replace('_', " "))
    };
    let (first, second) = (word(0), word(1));
    let culprit = engine.brief_text(parts.last().copied().unwrap_or(formal));
    Diagnostic::error(match (&name[..], parts.len()) {
        ("instantiation_error", 0) => "an argument is not bound enough".into(),
        ("uninstantiation_error", 1) => format!("expected an unbound variable, found {culprit}"),
        ("type_error", 2) if first == "evaluable" => format!("{culprit} is not an arithmetic function"),
        ("type_error" | "domain_error", 2) => format!("expected {first}, found {culprit}"),
        ("existence_error", 2) if first == "source sink" => format!("there is no file {culprit}"),
        ("existence_error", 2) => format!("there is no {first} {culprit}"),
        ("permission_error", 3) => format!("no permission to {first} {second} {culprit}"),
        ("representation_error", 1) => format!("beyond what can be represented: {first}"),
        ("evaluation_error", 1) => format!("arithmetic error: {first}"),
        ("resource_error", 1) if first == "integer size" => {
            format!("the integer is too large: one has at most {} bits", crate::arith::MAX_INTEGER_BITS)
        }
        ("resource_error", 1) if first == "text length" => "the text is too long".into(),
        ("resource_error", 1) if first == "nesting" => "too much nesting".into(),
        ("resource_error", 1) => format!("not enough {first}"),
        ("format", 1) => first,
        ("assertion_failed", 1) => format!("this assertion fails: {culprit}"),
        ("syntax_error", 1) => format!("syntax error: {first}"),
        _ => engine.brief_text(formal),
    })
}

pub(crate) fn describe_unknown(engine: &mut Engine, module: Atom, functor: Functor) -> Diagnostic {
    let mut diagnostic =
        Diagnostic::error(format!("{} is not defined", engine.indicator_text(module, functor)));
    if engine.catalogued(functor).is_some_and(|entry| !engine.is_visible(entry)) {
        return diagnostic.with_help("if CIL's is meant, add `:- use_module(library(cil)).`");
    }
    let defined = engine.database.predicates().map(|(_, predicate)| predicate);
    let (own, foreign): (Vec<_>, Vec<_>) = defined
        .filter(|predicate| predicate.has_clauses() && predicate.module != Atom::SYSTEM)
        .partition(|predicate| predicate.module == module);
    if let Some(other) = foreign.iter().find(|predicate| predicate.functor == functor) {
        let owner = engine.store.name(other.module);
        diagnostic = diagnostic.with_help(format!("the module {owner} has it: export and import it"));
    }
    let (name, mut visible) = (engine.store.name(functor.name()), engine.visible_predicates());
    for entry in library_modules().iter().filter(|it| (it.name, it.arity) == (name, functor.arity())) {
        let library = entry.topic;
        diagnostic =
            diagnostic.with_help(format!("if the library's is meant, add `:- use_module({library}).`"));
    }
    visible.extend(own.iter().map(|own| (engine.store.name(own.functor.name()), own.functor.arity())));
    let mut names = nearest(name, visible.iter().map(|predicate| predicate.0));
    if visible.iter().any(|predicate| predicate.0 == name) {
        names = vec![name];
    }
    let mut near: Vec<_> = visible.iter().filter(|predicate| names.contains(&predicate.0)).collect();
    near.sort_by_key(|&&(name, arity)| (arity.abs_diff(functor.arity()), name, arity));
    near.dedup();
    diagnostic.with_suggestions(
        &near.iter().take(4).map(|(name, arity)| format!("{name}/{arity}")).collect::<Vec<_>>(),
    )
}
