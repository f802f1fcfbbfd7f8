//! Running goals from Rust, and defining predicates by Rust closures.
//!
//! Queries nest like brackets: one that is opened while another is open must be closed first. The collector
//! leaves alone all that is older than the newest query, so the terms that its opener holds stay where they are.

use std::rc::Rc;

use cil_terms::{Atom, Cell, Functor};

use crate::callers::mentions;
use crate::database::Definition;
use crate::machine::Suspended;
use crate::{Call, Engine, Error, MAX_ARITY, Outcome, Result, catalogue};

/// How many queries may run inside one another.
const MAX_NESTING: usize = 100;

/// A goal whose answers are being found. It must be closed before any older one is used again.
#[must_use]
pub struct Query {
    outer: Suspended,
    goal: Cell,
    state: State,
}

enum State {
    Unstarted,
    Answered,
    Finished,
}

impl Engine {
    /// Starts a query, in the module `user`.
    pub fn open(&mut self, goal: Cell) -> Query {
        if self.flags.debug && self.machine.previous(self.machine.bottom).index() == 0 {
            self.tracer.restart_pace();
        }
        Query { outer: self.enter_query(), goal, state: State::Unstarted }
    }

    /// Looks for the next answer of the newest query, and binds the goal's variables to it.
    pub fn next(&mut self, query: &mut Query) -> Outcome {
        if self.nesting == MAX_NESTING {
            return Err(Error::resource("nesting")
                .because(format!("at most {MAX_NESTING} queries can run inside one another")));
        }
        let start = match std::mem::replace(&mut query.state, State::Finished) {
            State::Unstarted => self.then(query.goal),
            State::Answered => Ok(false),
            State::Finished => return Ok(false),
        };
        self.nesting += 1;
        let outcome = self.run(start);
        self.nesting -= 1;
        if let Ok(true) = outcome {
            query.state = State::Answered;
        }
        outcome.map_err(|error| error.in_query(|| mentions(self, query.goal)))
    }

    /// Whether it is worth asking the newest query for another answer.
    pub fn may_have_more(&self, query: &Query) -> bool {
        match query.state {
            State::Unstarted => true,
            State::Answered => self.machine.b > self.machine.bottom,
            State::Finished => false,
        }
    }

    /// Ends the newest query and keeps the bindings of its last answer. An error is that of a clean-up.
    pub fn close(&mut self, query: Query) -> Result<()> {
        self.cut(self.machine.bottom.cell());
        let cleaned = self.take_cleanups().map_or(Ok(true), |goal| self.once(goal));
        self.leave_query(query.outer);
        cleaned.map(drop)
    }

    /// Runs a goal to its first answer, and keeps the bindings.
    pub fn once(&mut self, goal: Cell) -> Outcome {
        let mut query = self.open(goal);
        let outcome = self.next(&mut query);
        let closed = self.close(query);
        outcome.and_then(|has_answer| closed.map(|()| has_answer))
    }

    /// Runs a predicate of the system to its first answer.
    pub fn once_in_system(&mut self, name: &str, arguments: &[Cell]) -> Outcome {
        let goal = self.store.named(name, arguments);
        let goal = self.store.compound(Atom::COLON, &[Atom::SYSTEM.into(), goal]);
        self.once(goal)
    }

    /// Does some work, and then takes back all that it has built and bound.
    pub fn tentatively<T>(&mut self, work: impl FnOnce(&mut Engine) -> T) -> T {
        let mark = self.store.mark();
        let result = work(self);
        self.store.undo(mark);
        result
    }

    /// Defines a predicate of the module `user` by a closure, in the place of what it was.
    pub fn define(
        &mut self,
        name: &str,
        arity: usize,
        run: impl Fn(&mut Call) -> Outcome + Send + 'static,
    ) -> Result<()> {
        if arity > MAX_ARITY {
            return Err(Error::representation("max_procedure_arity"));
        }
        let functor = Functor::new(self.store.atom(name), arity);
        let id = self.predicate_in(Atom::USER, functor);
        self.check_definable(id)?;
        self.database.undefine(id);
        self.closures.insert(id, Rc::new(run));
        self.database.set_definition(
            id,
            Definition::Native(|engine| engine.closures[&engine.predicate()].clone()(engine.as_call())),
        );
        Ok(())
    }

    /// Whether goals may wait on the variables or records of a term.
    pub fn has_waiting_goals(&mut self, term: Cell) -> bool {
        let nodes = self.store.variables_and_records(term);
        nodes.into_iter().any(|node| self.store.is_awaited(node))
    }

    /// Whether the module `user` has a predicate of its own, or imports one.
    pub fn defines(&self, name: &str, arity: usize) -> bool {
        let id = self
            .store
            .find_atom(name)
            .and_then(|name| self.database.find(Atom::USER, Functor::new(name, arity)));
        id.is_some_and(|id| !matches!(self.database[id].definition, Definition::Elsewhere))
    }

    /// The names and arities of the predicates that a goal in `user` can call, apart from the system's helpers.
    pub fn visible_predicates(&self) -> Vec<(&str, usize)> {
        let own = self.database.predicates().map(|(_, predicate)| predicate);
        let own =
            own.filter(|own| own.module == Atom::USER && !matches!(own.definition, Definition::Elsewhere));
        let own = own.map(|predicate| (self.store.name(predicate.functor.name()), predicate.functor.arity()));
        let provided = catalogue::entries(self).filter(|entry| self.is_visible(entry));
        let provided = provided.map(|entry| (entry.name, entry.arity));
        own.chain(provided).filter(|(name, _)| !name.starts_with('$')).collect()
    }
}
