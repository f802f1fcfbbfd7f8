//! The few requests that go upwards: from the machine and the database to the parts that are built on them.
//!
//! The tracer, the tables, Inheritance Grammar, the loader and the built-ins all use the machine and the database.
//! Those two import none of them, and make every request the other way through a method in this file.

use cil_terms::{Cell, Functor, Live};

use crate::call::native;
use crate::machine::{Ip, Level};
use crate::{
    Engine, Entry, Error, Native, Outcome, PredicateId, Result, builtins, catalogue, ig, tabling, tracer,
};

/// When a call is linked to its definition.
impl Engine {
    /// What the system provides under a name and an arity.
    pub(crate) fn catalogued(&self, functor: Functor) -> Option<&'static Entry> {
        catalogue::find(self, functor)
    }

    /// Whether programs can call a predicate of the system. CIL's are hidden from plain Prolog.
    pub(crate) fn is_visible(&self, entry: &Entry) -> bool {
        !entry.is_of_cil()
            || self.loader.has_seen_cil()
            || self.syntax().dialect != cil_syntax::Dialect::Prolog
    }

    /// Gives an entry of the module `system` its definition, and tells whether there is one.
    pub(crate) fn define_from_catalogue(&mut self, id: PredicateId) -> bool {
        catalogue::define(self, id)
    }

    /// Runs a goal that no predicate defines by the rules of Inheritance Grammar.
    pub(crate) fn call_rules(&mut self, goal: Cell) -> Outcome {
        ig::call_rules(self, goal)
    }

    /// `arg/3` and `functor/3`, for the cases that their instructions leave to the built-ins.
    pub(crate) const ARG: Native = native(builtins::arg);
    pub(crate) const FUNCTOR: Native = native(builtins::functor);
}

/// In debug mode.
impl Engine {
    pub(crate) fn is_traced(&mut self, entry: PredicateId) -> bool {
        tracer::is_traced(self, entry)
    }

    pub(crate) fn trace_call(&mut self, entry: PredicateId) -> Outcome {
        tracer::trace_call(self, entry)
    }

    pub(crate) fn trace_clauses(&mut self, id: PredicateId) -> Outcome {
        tracer::trace_clauses(self, id)
    }

    pub(crate) fn trace_exception(&mut self, level: Level, ball: &[Cell]) -> Option<Outcome> {
        tracer::trace_exception(self, level, ball)
    }

    pub(crate) fn traced_callers(&mut self, most: usize) -> Vec<Ip> {
        tracer::traced_callers(self, most)
    }
}

/// At a cut, and at a pause.
impl Engine {
    /// Tells the tables that a negation which one of them has resumed has found an answer after all.
    pub(crate) fn refute_negation(&mut self) {
        tabling::refute_negation(self);
    }

    /// Keeps the atoms and labels of every term that the parts above the machine have stored.
    pub(crate) fn keep_symbols_of_parts(&self, live: &mut Live) {
        self.loader.keep_symbols(live);
        self.tables.keep_symbols(live);
        self.extension.iter().for_each(|extension| extension.keep_symbols(live));
        self.checkpoint.iter().for_each(|checkpoint| checkpoint.keep_symbols(live));
        self.globals.keep_symbols(live);
        self.flags.created.values().for_each(|value| live.keep(value));
    }

    #[inline]
    pub(crate) fn check_room_for_sorts(&self) -> Result<()> {
        if self.store.sorts.is_nearly_full() {
            return Err(Error::resource("sorts")
                .because("a program can have 8 million, and each number in a psi-term is one"));
        }
        Ok(())
    }
}
