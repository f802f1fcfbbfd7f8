//! The program's predicates and clauses, as built-ins read and change them.
//!
//! Each module has an *entry* for every predicate that it mentions. An entry may hold the definition, or lead to one
//! that is imported, in `user`, or in the system; [`Program::resolve`] follows it there.

use std::rc::Rc;

use cil_terms::{Atom, Cell, Functor};

use super::{Builtin, Call, native};
use crate::database::{Clause, Database, Definition, End, Module, Predicate, SourcePosition};
use crate::{Engine, Entry, Error, Outcome, PredicateId, Result, catalogue, checkpoint};

/// What a built-in does with each clause that [`Call::each_clause`] finds. It is also told the predicate's arity.
pub(crate) type ClauseVisitor = fn(&mut Call, &Rc<Clause>, usize) -> Outcome;

impl Call {
    /// The predicates and their clauses, for reading.
    #[inline]
    pub(crate) fn database(&self) -> &Database {
        &self.0.database
    }

    /// The operations on predicates and clauses.
    #[inline]
    pub fn program(&mut self) -> Program<'_> {
        Program(&mut self.0)
    }

    /// The predicate that is running: the built-in itself, or the one that it wraps.
    #[inline]
    pub fn predicate(&self) -> PredicateId {
        self.0.predicate()
    }

    /// Whether the module `user` has a predicate of its own, or imports one.
    pub fn defines(&self, name: &str, arity: usize) -> bool {
        self.0.defines(name, arity)
    }

    pub(crate) fn visible_predicates(&self) -> Vec<(&str, usize)> {
        self.0.visible_predicates()
    }

    /// Every predicate that the system provides to this engine.
    pub(crate) fn catalogue(&self) -> impl Iterator<Item = &'static Entry> + use<> {
        catalogue::entries(&self.0)
    }

    /// Goes on with a predicate's own clauses, past any wrapper, for the arguments of this call.
    #[inline]
    pub fn then_clauses(&mut self, predicate: PredicateId) -> Outcome {
        self.0.enter_clauses(predicate)
    }

    /// Visits in turn, on backtracking, each clause whose head may unify with `head`. The visitor's arguments are
    /// those of the head, and then the terms in `more`.
    #[inline]
    #[allow(unsafe_code)]
    pub(crate) fn each_clause(
        &mut self,
        predicate: PredicateId,
        head: Cell,
        more: &[Cell],
        visit: ClauseVisitor,
    ) -> Outcome {
        self.load_arguments(head, more);
        // SAFETY: as in `native`, the two types of function differ only in a transparent wrapper.
        let visit = unsafe {
            std::mem::transmute::<ClauseVisitor, fn(&mut Engine, &Rc<Clause>, usize) -> Outcome>(visit)
        };
        self.0.each_clause(predicate, more.len(), visit)
    }

    /// Replaces the arguments with those of a head, and some more terms after them.
    #[inline]
    pub(super) fn load_arguments(&mut self, head: Cell, more: &[Cell]) {
        let Engine { store, machine, .. } = &mut self.0;
        let arguments = store.as_compound(head).map_or(&[][..], |head| store.args(head));
        for (register, &term) in machine.x[1..].iter_mut().zip(arguments.iter().chain(more)) {
            *register = term;
        }
    }

    /// Unifies a copy of a clause's head with the first arguments, and gives the body of the copy.
    #[inline]
    pub(crate) fn unify_head(&mut self, clause: &Clause, arity: usize) -> Option<Cell> {
        self.0.unify_head(clause, arity)
    }
}

/// The operations on a program's predicates and clauses.
pub struct Program<'e>(&'e mut Engine);

impl Program<'_> {
    forward! {
        /// A module's entry for a predicate, which is made if this is its first mention.
        pub fn predicate_in(module: Atom, functor: Functor) -> PredicateId = Engine::predicate_in;
        /// The entry with the definition that calls through this one reach.
        pub fn resolve(entry: PredicateId) -> Option<PredicateId> = Engine::resolve;
        /// The entry for the predicate of a head, and the head without its module.
        pub(crate) fn entry_of_head(module: Atom, head: Cell) -> Result<(PredicateId, Cell)> = Engine::entry_of_head;
        /// The entry that a clause belongs to, and the term to store for it.
        pub(crate) fn prepare_clause(module: Atom, clause: Cell) -> Result<(PredicateId, Cell)> = Engine::prepare_clause;
        /// The dynamic predicate that an entry stands for, if it is defined at all. A static one is an error.
        pub(crate) fn dynamic_predicate(entry: PredicateId) -> Result<Option<PredicateId>> = Engine::dynamic_predicate;
        /// Refuses a predicate that programs may not define.
        pub(crate) fn check_definable(entry: PredicateId) -> Result<()> = Engine::check_definable;
        /// The error for changing a static predicate.
        pub(crate) fn static_procedure(entry: PredicateId) -> Error = Engine::static_procedure;
        /// `Module:Name/Arity`, without the module if that is `user` or `system`.
        pub(crate) fn qualified_indicator(module: Atom, functor: Functor) -> Cell = Engine::qualified_indicator;
        pub(crate) fn indicator_text(module: Atom, functor: Functor) -> String = Engine::indicator_text;
    }
}

/// The changes, each of which first saves what it replaces if the engine has a checkpoint.
impl<'e> Program<'e> {
    /// Adds a clause that [`Program::prepare_clause`] gave, to a predicate that has clauses.
    #[inline]
    pub(crate) fn add_clause(self, predicate: PredicateId, term: Cell, end: End) -> Result<Rc<Clause>> {
        let clause = self.0.add_clause(predicate, term, end, SourcePosition::NOWHERE)?;
        checkpoint::note_added(self.0, &clause);
        Ok(clause)
    }

    /// Erases a clause, and tells whether it was still there.
    #[inline]
    pub(crate) fn erase(self, clause: &Rc<Clause>) -> bool {
        checkpoint::save_erased(self.0, clause);
        self.0.database.erase(clause)
    }

    /// Takes away a predicate's clauses and declarations.
    pub(crate) fn undefine(self, predicate: PredicateId) {
        if self.0.database[predicate].is_wrapped() {
            checkpoint::give_up(self.0);
        }
        checkpoint::save_declarations(self.0, predicate);
        let clauses: Vec<_> = self.0.database[predicate].clauses.iter().collect();
        clauses.iter().for_each(|clause| _ = Program(self.0).erase(clause));
        self.0.database.undefine(predicate);
    }

    pub(crate) fn set_definition(self, entry: PredicateId, definition: Definition) {
        checkpoint::save_declarations(self.0, entry);
        self.0.database.set_definition(entry, definition);
    }

    /// As [`Program::dynamic_predicate`], but an undefined predicate becomes dynamic.
    #[inline]
    pub(crate) fn make_dynamic(self, entry: PredicateId) -> Result<PredicateId> {
        Ok(self.0.dynamic_predicate(entry)?.unwrap_or_else(|| {
            self.set_definition(entry, Definition::Dynamic);
            entry
        }))
    }

    /// Makes the callers of a predicate find its definition anew, after a declaration has changed it.
    pub(crate) fn unlink(self, predicate: PredicateId) {
        self.0.database.unlink(predicate);
    }

    /// A predicate, for changing its declarations.
    pub(crate) fn declarations(self, predicate: PredicateId) -> &'e mut Predicate {
        checkpoint::save_declarations(self.0, predicate);
        &mut self.0.database[predicate]
    }

    /// A module, for changing its syntax. It is made now if need be.
    pub(crate) fn module(self, name: Atom) -> &'e mut Module {
        checkpoint::save_syntax(self.0, name);
        self.0.module(name)
    }

    /// Makes calls of a predicate run a built-in, which can go on with [`Call::then_clauses`].
    pub fn wrap(self, predicate: PredicateId, wrapper: Builtin) {
        checkpoint::give_up(self.0);
        self.0.database.wrap(predicate, native(wrapper));
    }
}
