//! Extending the engine from another crate.
//!
//! An extension is written as built-ins, which it puts in the place of some predicates with `Program::wrap`. This file
//! gives it three things more: state of its own, which the engine holds while a piece of work runs; word of each clause
//! that it has had entered; and tables that last as long as its state does.

use std::any::Any;

use cil_terms::{Cell, Live, Store};

use super::parts::{PsiRules, Tabling};
use super::{Builtin, Call, native};
use crate::database::SourcePosition;
use crate::tabling::{self, Subject};
use crate::{Engine, Outcome, PredicateId, Result, ig};

/// State that another crate keeps in an engine, for its built-ins to find.
pub trait Extension: Any + Send {
    /// Keeps the atoms and labels of every term that the state holds off the heap.
    fn keep_symbols(&self, live: &mut Live);

    /// Hears that [`Call::then_observed_clauses`] or `PsiRules::then_observed_rules` is about to try a clause.
    fn clause_begins(&mut self, store: &mut Store, position: SourcePosition);
}

impl Call {
    /// Does some work with an extension in the engine, and gives the extension back. Its tables go with it.
    pub fn with_extension<E: Extension, T>(
        &mut self,
        extension: E,
        work: impl FnOnce(&mut Call) -> T,
    ) -> (T, E) {
        let outer = self.0.extension.replace(Box::new(extension));
        let result = work(self);
        let extension = std::mem::replace(&mut self.0.extension, outer).map(|own| own as Box<dyn Any>);
        tabling::drop_temporary_tables(&mut self.0);
        (
            result,
            *extension.and_then(|own| own.downcast().ok()).expect("only this method changes the extension"),
        )
    }

    /// The extension, if one of this type is in the engine.
    #[inline]
    pub fn extension<E: Extension>(&self) -> Option<&E> {
        (self.0.extension.as_deref()? as &dyn Any).downcast_ref()
    }

    /// The same for changing it, with the store.
    #[inline]
    pub fn extension_and_store<E: Extension>(&mut self) -> Option<(&mut E, &mut Store)> {
        let extension = self.0.extension.as_deref_mut()? as &mut dyn Any;
        Some((extension.downcast_mut()?, &mut self.0.store))
    }

    /// Goes on with a predicate's own clauses, for the arguments of `head` and then those in `more`. The extension
    /// hears of each clause before it is tried.
    #[inline]
    pub fn then_observed_clauses(&mut self, predicate: PredicateId, head: Cell, more: &[Cell]) -> Outcome {
        self.load_arguments(head, more);
        self.0.each_clause(predicate, 0, |engine, clause, arity| {
            engine.announce_clause(clause.place);
            engine.run_clause(clause, arity)
        })
    }
}

impl Engine {
    #[inline]
    pub(crate) fn announce_clause(&mut self, position: SourcePosition) {
        if let Some(extension) = &mut self.extension {
            extension.clause_begins(&mut self.store, position);
        }
    }
}

impl Tabling<'_> {
    /// Unifies `answer`, a compound whose arguments are variables, with each answer of the table that `subject` has for
    /// the term `key`. If there is no such table yet, `produce` finds its answers, on backtracking.
    #[inline]
    pub fn then_table(
        self,
        subject: Subject,
        key: Cell,
        answer: Cell,
        produce: impl FnOnce(&mut Call) -> Outcome,
    ) -> Outcome {
        tabling::call_table_for(self.0, subject, key, answer, |engine| produce(engine.as_call()))
    }

    /// Whether a table of this subject is being filled.
    pub fn is_filling(&self, subject: Subject) -> bool {
        self.0.tables.is_filling(subject)
    }

    /// Counts bytes that are stored beside the tables, even when it refuses them. If memory runs out while tables
    /// are filled, the error names the largest of them.
    #[inline]
    pub fn charge_beside(self, bytes: usize) -> Result<()> {
        tabling::charge_beside_tables(self.0, bytes)
    }
}

impl PsiRules<'_> {
    /// Makes each goal that has `start` and `end`, and grammar rules for its sort, run a built-in. Its arguments are
    /// the goal and the values of those two features.
    pub fn wrap_nonterminals(self, wrapper: Builtin) {
        self.0.rules.nonterminal_wrapper = Some(native(wrapper));
    }

    /// Goes on with the rules for a goal, past the wrapper.
    pub fn then_rules(self, goal: Cell) -> Outcome {
        ig::run_rules(self.0, goal)
    }

    /// The same without their tables. The extension hears of each rule before it is tried.
    pub fn then_observed_rules(self, goal: Cell) -> Outcome {
        ig::try_each_rule(self.0, goal)
    }
}
