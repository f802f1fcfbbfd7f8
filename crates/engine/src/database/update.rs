//! Changing the program: adding and erasing clauses, as `assertz/1`, `retract/1` and the loader do, and
//! checking that a predicate may be changed.

use std::rc::Rc;

use cil_terms::{Atom, Cell, Copying, Functor, Store, View};

use super::{Clause, Database, Definition, PredicateId, SourcePosition};
use crate::decode::strip_module;
use crate::{Engine, Error, MAX_ARITY, Result};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum End {
    First,
    Last,
}

impl Database {
    #[inline]
    fn add(&mut self, store: &Store, clause: Clause, end: End) -> Rc<Clause> {
        let predicate = clause.predicate;
        self.bytes += clause.bytes();
        self.note_change(predicate);
        self.predicates[predicate.0 as usize].clauses.add(store, clause, end, &mut self.bytes)
    }

    pub(crate) fn set_definition(&mut self, entry: PredicateId, definition: Definition) {
        self[entry].definition = definition;
        self.unlink(entry);
    }

    #[inline]
    fn note_change(&mut self, predicate: PredicateId) {
        if self[predicate].tree.is_some() {
            self.unlink(predicate);
        }
    }

    /// Erases a clause, and tells whether it was still there.
    #[inline]
    pub(crate) fn erase(&mut self, clause: &Rc<Clause>) -> bool {
        if clause.is_erased() {
            return false;
        }
        self.generation += 1;
        clause.erased.set(self.generation);
        if clause.compiled().is_some() {
            self.retired.add_clause(clause.clone());
        }
        self.bytes -= clause.bytes();
        self.note_change(clause.predicate);
        self.predicates[clause.predicate.0 as usize].clauses.note_erased(&mut self.bytes);
        true
    }

    pub(crate) fn erase_where(&mut self, predicate: PredicateId, is_doomed: impl Fn(&Clause) -> bool) {
        let doomed: Vec<_> = self[predicate].clauses.iter().filter(|clause| is_doomed(clause)).collect();
        doomed.iter().for_each(|clause| _ = self.erase(clause));
    }

    /// Takes away a predicate's clauses and declarations.
    pub(crate) fn undefine(&mut self, id: PredicateId) {
        self.erase_where(id, |_| true);
        let predicate = &mut self[id];
        if predicate.functor.name() != Atom::RECORD {
            (predicate.is_discontiguous, predicate.is_multifile, predicate.is_public) = (false, false, false);
            (predicate.wrapper, predicate.meta) = (None, Vec::new());
            self.set_definition(id, Definition::Elsewhere);
        }
    }
}

impl Engine {
    /// The entry for the predicate of a head, and the head without its module. A record is `'$record'(Record)`.
    #[inline]
    pub(crate) fn entry_of_head(&mut self, module: Atom, head: Cell) -> Result<(PredicateId, Cell)> {
        let (module, head) = strip_module(&self.store, module, head)?;
        let (module, functor, head) = match self.store.view(head) {
            View::Compound(compound) if compound.arity() > MAX_ARITY => {
                return Err(Error::representation("max_procedure_arity"));
            }
            View::Compound(compound) => (module, compound.functor, head),
            View::Atom(name) => (module, Functor::new(name, 0), head),
            View::Record(_) => {
                (Atom::USER, Functor::new(Atom::RECORD, 1), self.store.compound(Atom::RECORD, &[head]))
            }
            View::Var(_) => return Err(Error::instantiation()),
            _ => return Err(Error::type_of("callable", head)),
        };
        Ok((self.predicate_in(module, functor), head))
    }

    /// The entry that a clause belongs to, and the term to store for it.
    #[inline]
    pub(crate) fn prepare_clause(&mut self, module: Atom, clause: Cell) -> Result<(PredicateId, Cell)> {
        let (module, clause) = strip_module(&self.store, module, clause)?;
        let Some([head, body]) = self.store.matches(clause, Atom::NECK) else {
            return self.entry_of_head(module, clause);
        };
        let (entry, head) = self.entry_of_head(module, head)?;
        if body == Atom::TRUE.into() {
            return Ok((entry, head));
        }
        let mut body = self.make_body(body)?;
        let owner = match self.database[entry].definition {
            Definition::Imported(source) => source,
            _ => entry,
        };
        if self.database[owner].module != module {
            body = self.store.compound(Atom::COLON, &[module.into(), body]);
        }
        Ok((entry, self.store.compound(Atom::NECK, &[head, body])))
    }

    /// Refuses a predicate that programs may not define.
    pub(crate) fn check_definable(&mut self, entry: PredicateId) -> Result<()> {
        let (module, functor) = (self.database[entry].module, self.database[entry].functor);
        let is_reserved = self.catalogued(functor).is_some_and(|entry| entry.is_reserved());
        if is_reserved || module == Atom::SYSTEM || functor == Functor::new(Atom::NECK, 2) {
            return Err(self.static_procedure(entry).because("it is built in"));
        }
        Ok(())
    }

    pub(crate) fn static_procedure(&mut self, entry: PredicateId) -> Error {
        let indicator = self.qualified_indicator(self.database[entry].module, self.database[entry].functor);
        Error::permission("modify", "static_procedure", indicator)
    }

    /// The dynamic predicate that an entry stands for, if it is defined at all.
    #[inline]
    pub(crate) fn dynamic_predicate(&mut self, entry: PredicateId) -> Result<Option<PredicateId>> {
        match self.database[entry].definition {
            Definition::Dynamic => Ok(Some(entry)),
            Definition::Imported(source) if self.database[source].is_dynamic() => Ok(Some(source)),
            Definition::Elsewhere => self.check_definable(entry).map(|()| None),
            _ => Err(self.static_procedure(entry).because("declare it dynamic to change it")),
        }
    }

    /// Adds a clause that [`Engine::prepare_clause`] gave, to a predicate that has clauses.
    #[inline]
    pub(crate) fn add_clause(
        &mut self,
        predicate: PredicateId,
        term: Cell,
        end: End,
        place: SourcePosition,
    ) -> Result<Rc<Clause>> {
        let clause = Clause::new(self.store.template(term, Copying::PLAIN), predicate, place);
        self.check_room(clause.bytes())?;
        Ok(self.database.add(&self.store, clause, end))
    }
}
