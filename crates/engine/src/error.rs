//! The errors that a built-in raises, such as `type_error(atom, f(x))` (ISO 7.12).
//!
//! An error becomes a term only when it is thrown, so making one needs no store. `halt/1`, an interruption and
//! the end of the time allowed travel as errors too, but no `catch/3` catches them.

use cil_terms::{Atom, Cell, Copying, Functor, Template};

use crate::Engine;

pub type Result<T> = std::result::Result<T, Error>;

/// Whether a goal has succeeded.
pub type Outcome = Result<bool>;

#[derive(Debug)]
pub struct Error(Box<Details>);

#[derive(Debug)]
struct Details {
    cause: Cause,
    predicate: Option<Functor>,
    argument: Option<usize>,
    reason: Option<String>,
    /// The addresses of the code that was running, and of its callers.
    trace: Vec<u64>,
    /// The goals of the query that it has ended first.
    query: Vec<Mention>,
}

/// A goal as it stands in a body or a query.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Mention {
    pub callee: Functor,
    /// The goal that has this one in a meta-argument, or else this one.
    pub outermost: Functor,
    pub is_last: bool,
}

#[derive(Debug)]
pub(crate) enum Cause {
    /// `error(name(words..., culprit), Context)`
    Standard {
        name: &'static str,
        words: Vec<String>,
        culprit: Option<Cell>,
    },
    /// `error(Formal, Context)`
    Formal(Cell),
    Ball(Cell),
    /// A ball that has left the heap.
    Thrown(Template),
    Halt(i32),
    Interrupted,
    TimedOut,
}

impl Error {
    #[cold]
    fn new(cause: Cause) -> Error {
        Error(Box::new(Details {
            cause,
            predicate: None,
            argument: None,
            reason: None,
            trace: Vec::new(),
            query: Vec::new(),
        }))
    }

    #[cold]
    fn standard(name: &'static str, words: &[&str], culprit: Option<Cell>) -> Error {
        Error::new(Cause::Standard { name, words: words.iter().map(|&word| word.into()).collect(), culprit })
    }

    pub fn instantiation() -> Error {
        Error::standard("instantiation_error", &[], None)
    }

    pub fn uninstantiation(culprit: Cell) -> Error {
        Error::standard("uninstantiation_error", &[], Some(culprit))
    }

    pub fn type_of(expected: &str, culprit: Cell) -> Error {
        Error::standard("type_error", &[expected], Some(culprit))
    }

    pub fn domain(expected: &str, culprit: Cell) -> Error {
        Error::standard("domain_error", &[expected], Some(culprit))
    }

    pub fn existence(kind: &str, culprit: Cell) -> Error {
        Error::standard("existence_error", &[kind], Some(culprit))
    }

    pub fn permission(action: &str, kind: &str, culprit: Cell) -> Error {
        Error::standard("permission_error", &[action, kind], Some(culprit))
    }

    pub fn representation(limit: &str) -> Error {
        Error::standard("representation_error", &[limit], None)
    }

    pub fn evaluation(fault: &str) -> Error {
        Error::standard("evaluation_error", &[fault], None)
    }

    pub fn resource(resource: &str) -> Error {
        Error::standard("resource_error", &[resource], None)
    }

    pub fn syntax(message: impl AsRef<str>) -> Error {
        Error::standard("syntax_error", &[message.as_ref()], None)
    }

    pub fn system(message: impl Into<String>) -> Error {
        Error::standard("system_error", &[], None).because(message)
    }

    /// `error(Formal, Context)`, for a first argument that is built already.
    pub fn formal(formal: Cell) -> Error {
        Error::new(Cause::Formal(formal))
    }

    pub fn throw(ball: Cell) -> Error {
        Error::new(Cause::Ball(ball))
    }

    pub(crate) fn stored(ball: Template) -> Error {
        Error::new(Cause::Thrown(ball))
    }

    pub fn halt(status: i32) -> Error {
        Error::new(Cause::Halt(status))
    }

    pub fn interrupted() -> Error {
        Error::new(Cause::Interrupted)
    }

    pub fn timed_out() -> Error {
        Error::new(Cause::TimedOut)
    }

    /// Names the argument at fault, counted from zero.
    pub fn in_argument(mut self, position: usize) -> Error {
        self.0.argument = Some(position);
        self
    }

    /// Names the predicate at fault, if it is not the running built-in.
    pub fn in_predicate(mut self, predicate: Functor) -> Error {
        self.0.predicate = Some(predicate);
        self
    }

    /// Adds words for a person.
    pub fn because(mut self, reason: impl Into<String>) -> Error {
        self.0.reason = Some(reason.into());
        self
    }

    pub(crate) fn cause(&self) -> &Cause {
        &self.0.cause
    }

    pub(crate) fn trace(&self) -> &[u64] {
        &self.0.trace
    }

    pub(crate) fn query(&self) -> &[Mention] {
        &self.0.query
    }

    pub(crate) fn in_query(mut self, goals: impl FnOnce() -> Vec<Mention>) -> Error {
        if self.0.query.is_empty() {
            self.0.query = goals();
        }
        self
    }

    pub(crate) fn has_trace(&self) -> bool {
        !self.0.trace.is_empty()
    }

    pub(crate) fn set_trace(&mut self, trace: Vec<u64>) {
        self.0.trace = trace;
    }

    /// Moves the ball off the heap and gives it, unless this is a stop that nothing can catch.
    pub(crate) fn store_ball(&mut self, engine: &mut Engine) -> Option<Template> {
        let ball = match &self.0.cause {
            Cause::Standard { name, words, culprit } => {
                let words = words.iter().map(|word| engine.store.transient_atom(word).into());
                let arguments: Vec<Cell> = words.chain(*culprit).collect();
                let formal = engine.store.named(name, &arguments);
                self.with_context(engine, formal)
            }
            Cause::Formal(formal) => self.with_context(engine, *formal),
            Cause::Ball(ball) => *ball,
            Cause::Thrown(ball) => return Some(ball.clone()),
            Cause::Halt(_) | Cause::Interrupted | Cause::TimedOut => return None,
        };
        let ball = engine.store.template(ball, Copying::WITH_ATTRIBUTES);
        if !matches!(self.0.cause, Cause::Ball(_)) {
            engine.remark = self.remark().map(|remark| (ball.clone(), remark));
        }
        self.0.cause = Cause::Thrown(ball.clone());
        Some(ball)
    }

    /// What a person should know beyond the term: the argument at fault, and the reason.
    pub(crate) fn remark(&self) -> Option<String> {
        let argument = self.0.argument.map(|position| format!("argument {}", position + 1));
        argument.into_iter().chain(self.0.reason.clone()).reduce(|first, second| format!("{first}: {second}"))
    }

    /// `error(Formal, Name/Arity)`, with a variable if the predicate is not known.
    fn with_context(&self, engine: &mut Engine, formal: Cell) -> Cell {
        let context = match self.0.predicate.or(engine.running_functor()) {
            Some(functor) => engine.indicator_term(functor),
            None => engine.store.var(),
        };
        engine.store.compound(Atom::ERROR, &[formal, context])
    }
}
