//! The database: the predicates of every module, and their clauses.
//!
//! Each module has its own entry for every predicate that it mentions, and compiled calls go through that
//! entry's gate. On the first call the gate is linked to the definition, wherever that is, and any change
//! unlinks it again. Small static predicates choose clauses by `tree`; the others by `index` and `cursor`.

mod chain;
mod clause;
mod cursor;
mod gate;
mod index;
mod link;
mod modules;
mod probe;
mod retired;
mod tree;
mod update;

use std::ops::{Index, IndexMut};

use cil_terms::{Atom, Functor, Live, Store};
use rustc_hash::FxHashMap;

pub use self::clause::{Clause, SourcePosition};
use self::cursor::Cursor;
use self::gate::GateCode;
use self::index::Clauses;
pub use self::modules::{Meta, Module};
use self::retired::Retired;
use self::tree::Tree;
pub use self::update::End;
use crate::machine::{Ip, Key, Path, PredicateId};
use crate::{Engine, Native};

#[derive(Clone, Copy)]
pub enum Definition {
    /// Not in this module.
    Elsewhere,
    Imported(PredicateId),
    Native(Native),
    Static,
    Dynamic,
}

pub struct Predicate {
    pub module: Atom,
    pub functor: Functor,
    pub definition: Definition,
    pub clauses: Clauses,
    /// The positions of the arguments that depend on the caller's module.
    pub meta: Vec<(usize, Meta)>,
    pub is_discontiguous: bool,
    pub is_multifile: bool,
    /// Whether `clause/2` may read it although it is static.
    pub is_public: bool,
    /// What runs in the place of the clauses.
    wrapper: Option<Native>,
    gate: GateCode,
    tree: Option<Tree>,
    /// The entries that were linked to or through this one.
    dependents: Vec<PredicateId>,
}

impl Predicate {
    /// About what an entry takes, with its gate, its empty list of clauses and its place in the table of names.
    const BYTES: usize = size_of::<Predicate>() + 256;

    #[inline]
    pub fn gate(&self) -> Ip {
        self.gate.address()
    }

    pub fn is_dynamic(&self) -> bool {
        matches!(self.definition, Definition::Dynamic)
    }

    pub fn has_clauses(&self) -> bool {
        matches!(self.definition, Definition::Static | Definition::Dynamic)
    }

    pub fn is_wrapped(&self) -> bool {
        self.wrapper.is_some()
    }
}

#[derive(Default)]
pub struct Database {
    predicates: Vec<Predicate>,
    by_name: FxHashMap<(Atom, Functor), PredicateId>,
    pub modules: FxHashMap<Atom, Module>,
    /// How many clauses have been erased. A call sees those that are erased after it starts.
    generation: u64,
    /// The clauses that calls have yet to try: a cursor for each of their choice points, from the oldest.
    cursors: Vec<Cursor>,
    pub retired: Retired,
    /// About how much memory the predicates take, with their clauses, code and indexes.
    bytes: usize,
}

impl Index<PredicateId> for Database {
    type Output = Predicate;

    #[inline]
    fn index(&self, id: PredicateId) -> &Predicate {
        &self.predicates[id.0 as usize]
    }
}

impl IndexMut<PredicateId> for Database {
    #[inline]
    fn index_mut(&mut self, id: PredicateId) -> &mut Predicate {
        &mut self.predicates[id.0 as usize]
    }
}

impl Database {
    #[inline]
    pub fn find(&self, module: Atom, functor: Functor) -> Option<PredicateId> {
        self.by_name.get(&(module, functor)).copied()
    }

    #[cold]
    fn add_entry(&mut self, store: &mut Store, module: Atom, functor: Functor) -> PredicateId {
        let id = PredicateId(self.predicates.len() as u32);
        self.bytes += Predicate::BYTES;
        store.pin(module);
        store.pin(functor.name());
        let is_for_records = (module, functor.name()) == (Atom::USER, Atom::RECORD);
        self.predicates.push(Predicate {
            module,
            functor,
            definition: if is_for_records { Definition::Dynamic } else { Definition::Elsewhere },
            clauses: Clauses::default(),
            meta: Vec::new(),
            is_discontiguous: is_for_records,
            is_multifile: is_for_records,
            is_public: false,
            wrapper: None,
            gate: GateCode::new(id, functor.arity(), link::link),
            tree: None,
            dependents: Vec::new(),
        });
        self.by_name.insert((module, functor), id);
        id
    }

    #[inline]
    pub fn bytes(&self) -> usize {
        self.bytes + self.retired.bytes
    }

    /// Every entry, in the order in which they were first mentioned.
    pub fn predicates(&self) -> impl Iterator<Item = (PredicateId, &Predicate)> {
        (0..).map(PredicateId).zip(&self.predicates)
    }

    pub fn keep_symbols(&self, live: &mut Live) {
        let clauses = self.predicates.iter().flat_map(|predicate| predicate.clauses.iter());
        clauses.for_each(|clause| live.keep(&clause.term));
        self.cursors.iter().for_each(|cursor| cursor.keep_symbols(live));
        self.retired.keep_symbols(live);
    }
}

impl Engine {
    /// A module's entry for a predicate, which is made if this is its first mention.
    #[inline]
    pub fn predicate_in(&mut self, module: Atom, functor: Functor) -> PredicateId {
        self.database
            .find(module, functor)
            .unwrap_or_else(|| self.database.add_entry(&mut self.store, module, functor))
    }
}
