//! A clause as it is stored, and how one is run.
//!
//! A clause is kept as a term, for `clause/2` and `retract/1`. It is compiled when it is first called, and
//! then keeps its code too.

use std::cell::{self, OnceCell};
use std::rc::Rc;

use cil_terms::{Atom, Cell, Functor, Store, Tag, Template};

use super::{Key, Path, PredicateId};
use crate::compile::{Compiled, Context, compile};
use crate::machine::Ip;
use crate::{Engine, Outcome};

/// Where a clause was read: the loader's number for the file, and the offset in its text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SourcePosition {
    pub file: u32,
    pub offset: u32,
}

impl SourcePosition {
    pub const NOWHERE: SourcePosition = SourcePosition { file: u32::MAX, offset: 0 };
}

pub struct Clause {
    /// `Head :- Body`, or the head alone for a fact.
    pub term: Template,
    pub predicate: PredicateId,
    /// The index in `term` of the head's first argument.
    first_argument: u32,
    pub place: SourcePosition,
    /// Rises from a predicate's first clause to its last.
    pub order: i64,
    /// The generation in which it was erased.
    pub(super) erased: cell::Cell<u64>,
    compiled: OnceCell<Box<Compiled>>,
}

impl Clause {
    pub fn new(term: Template, predicate: PredicateId, place: SourcePosition) -> Clause {
        let head = if Clause::is_rule_term(&term) { term[2] } else { term[0] };
        let first_argument =
            if head.is_pointer() { head.index() + usize::from(head.is(Tag::Struct)) } else { 0 } as u32;
        Clause {
            term,
            predicate,
            first_argument,
            place,
            order: 0,
            erased: u64::MAX.into(),
            compiled: OnceCell::new(),
        }
    }

    #[inline]
    fn is_rule_term(term: &[Cell]) -> bool {
        term[0].is(Tag::Struct) && term[1] == Functor::new(Atom::NECK, 2).cell()
    }

    #[inline]
    pub fn is_rule(&self) -> bool {
        Clause::is_rule_term(&self.term)
    }

    #[inline]
    pub fn is_erased(&self) -> bool {
        self.erased.get() != u64::MAX
    }

    /// The head's arguments and whatever follows them, as cells of `term`.
    #[inline]
    pub fn arguments(&self) -> &[Cell] {
        &self.term[self.first_argument as usize..]
    }

    /// The key of the head at a place.
    #[inline]
    pub(super) fn key_at(&self, store: &Store, path: &Path) -> Key {
        let found = path.follow(store, &self.term, self.arguments()[path.argument]);
        found.map_or_else(|key| key, |term| Key::of(term, |index| self.term[index]))
    }

    /// Whether the head's first arguments have these keys, or variables.
    #[inline]
    pub(super) fn may_match(&self, keys: &[Key]) -> bool {
        keys.iter().zip(self.arguments()).all(|(&key, &argument)| {
            key == Key::ANY || argument.is_var() || key == Key::of(argument, |index| self.term[index])
        })
    }

    pub fn compiled(&self) -> Option<&Compiled> {
        self.compiled.get().map(Box::as_ref)
    }

    /// About what it takes in memory, with its code and its place in the list of clauses.
    pub(super) fn bytes(&self) -> usize {
        8 * self.term.len() + size_of::<Clause>() + 48 + self.compiled().map_or(0, Compiled::bytes)
    }
}

impl Engine {
    /// The code of a clause, which is compiled now if this is its first call.
    #[inline]
    pub(crate) fn code_of(&mut self, clause: &Rc<Clause>) -> Ip {
        if let Some(compiled) = clause.compiled() {
            return compiled.code.start();
        }
        let compiled = Box::new(compile(self, self.database[clause.predicate].module, &clause.term));
        let compiled = clause.compiled.get_or_init(|| compiled);
        if clause.is_erased() {
            self.database.retired.add_clause(clause.clone());
        } else {
            self.database.bytes += compiled.bytes();
        }
        compiled.code.start()
    }

    /// Runs a clause for the arguments in the registers. A fact is matched as it is stored.
    #[inline]
    pub(crate) fn run_clause(&mut self, clause: &Rc<Clause>, arity: usize) -> Outcome {
        if !clause.is_rule() {
            return Ok(self.unify_head(clause, arity).is_some());
        }
        self.machine.ip = self.code_of(clause);
        Ok(true)
    }

    /// Unifies a copy of the head with the arguments in the registers, and gives the body of the copy.
    #[inline]
    pub(crate) fn unify_head(&mut self, clause: &Clause, arity: usize) -> Option<Cell> {
        let (stored, wanted) = (&clause.arguments()[..arity], &self.machine.x[1..=arity]);
        let store = &mut self.store;
        if !clause.is_rule() && !stored.iter().any(|argument| argument.is_pointer()) {
            return stored.iter().zip(wanted).all(|(&a, &b)| store.unify(a, b)).then_some(Atom::TRUE.into());
        }
        // The copy lacks the template's first cell.
        let first = store.heap().len() + (clause.first_argument as usize).saturating_sub(1);
        let copy = store.instantiate(&clause.term);
        let body = if clause.is_rule() { store.heap()[copy.index() + 2] } else { Atom::TRUE.into() };
        (first..).zip(wanted).all(|(index, &wanted)| store.unify(store.heap()[index], wanted)).then_some(body)
    }
}

impl Context for Engine {
    fn store(&mut self) -> &mut Store {
        &mut self.store
    }

    fn gate(&mut self, module: Atom, functor: Functor) -> Ip {
        let entry = self.predicate_in(module, functor);
        self.database[entry].gate()
    }

    fn is_built_in(&mut self, module: Atom, functor: Functor) -> bool {
        let entry = self.predicate_in(module, functor);
        self.resolve(entry).is_some_and(|found| self.database[found].module == Atom::SYSTEM)
    }

    fn meta_arguments(&mut self, module: Atom, functor: Functor) -> Vec<usize> {
        let entry = self.predicate_in(module, functor);
        let meta = self.resolve(entry).map_or(&[][..], |found| &self.database[found].meta);
        meta.iter().map(|&(position, _)| position).collect()
    }

    fn is_body(&mut self, term: Cell) -> bool {
        self.make_body(term).is_ok_and(|body| body == term)
    }
}
