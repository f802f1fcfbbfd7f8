//! Global variables, which `nb_setval/2` and `b_setval/2` set.
//!
//! A value that outlasts backtracking is stored off the heap, with a version number that each new value raises. A value
//! that backtracking undoes is a field of one record at the bottom of the heap, as `[Version|Value]`. It counts for as
//! long as no later version has been stored. That record also holds the copy that `nb_getval/2` last built.

use cil_terms::{Atom, Cell, Label, Live, Sort, Store, Template};
use rustc_hash::FxHashMap;

pub struct Globals {
    record: Cell,
    stored: FxHashMap<Atom, Stored>,
}

#[derive(Default)]
struct Stored {
    version: i64,
    value: Option<Template>,
}

impl Globals {
    /// About what a name takes, in a table that may just have doubled.
    pub const NAME_BYTES: usize = 96;

    pub fn new(store: &mut Store) -> Globals {
        Globals { record: store.empty_record(Sort::TOP), stored: FxHashMap::default() }
    }

    pub fn has(&self, name: Atom) -> bool {
        self.stored.contains_key(&name)
    }

    /// Every name that has ever been given a value.
    pub fn names(&self) -> Vec<Atom> {
        self.stored.keys().copied().collect()
    }

    /// Sets or removes a value for good, and gives the one that was stored before.
    pub fn replace(&mut self, name: Atom, value: Option<Template>) -> Option<Template> {
        let stored = self.stored.entry(name).or_default();
        stored.version += 1;
        std::mem::replace(&mut stored.value, value)
    }

    /// Sets a value until backtracking undoes it.
    pub fn assign(&mut self, store: &mut Store, name: Atom, value: Cell) {
        let versioned = store.cons(Cell::int(self.stored.entry(name).or_default().version), value);
        if let Some(slot) = self.slot(store, name) {
            store.assign(slot, versioned);
        }
    }

    pub fn value(&mut self, store: &mut Store, name: Atom) -> Option<Cell> {
        let stored = self.stored.get(&name)?;
        let assigned = store.field(self.record, name.into()).and_then(|pair| store.matches(pair, Atom::DOT));
        if let Some([_, value]) = assigned.filter(|[version, _]| *version == Cell::int(stored.version)) {
            return Some(value);
        }
        let value = store.instantiate(stored.value.as_ref()?);
        if !value.is_atomic() {
            self.assign(store, name, value);
        }
        Some(value)
    }

    /// The index on the heap of the record's field for a name, which is added if need be.
    pub fn slot(&self, store: &mut Store, name: Atom) -> Option<usize> {
        store.field_or_add(self.record, Label::from(name));
        store.slot(self.record, name.into())
    }

    pub fn keep_symbols(&self, live: &mut Live) {
        for (&name, stored) in &self.stored {
            live.keep(&[name.into()]);
            live.keep(stored.value.as_deref().unwrap_or_default());
        }
    }
}
