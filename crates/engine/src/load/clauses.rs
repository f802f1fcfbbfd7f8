//! Storing the clauses of a text.

use cil_syntax::Diagnostic;
use cil_terms::{Atom, Cell, Functor};

use super::text::Reading;
use crate::database::{Definition, End};
use crate::{Engine, PredicateId, Result};

/// The predicates that the system calls if a program defines them. Any file may add to them, at any time.
const HOOKS: [(&str, usize); 6] = [
    ("term_expansion", 2),
    ("goal_expansion", 2),
    ("portray", 1),
    ("message_hook", 3),
    ("file_search_path", 2),
    ("library_directory", 1),
];

impl Engine {
    pub(super) fn take_clause(&mut self, term: Cell, reading: &mut Reading) -> Result<()> {
        let (id, clause) = self.prepare_clause(self.loader.module, term)?;
        let mut id = self.shared_original(id);
        if id != reading.last {
            let functor = self.database[id].functor;
            if self.database[id].module == Atom::SYSTEM && self.is_hook(functor) {
                id = self.predicate_in(Atom::USER, functor);
            }
            // Old programs bring their own `once/1` or `ground/1`, and run well on the standard's.
            if self.catalogued(functor).is_some_and(|entry| entry.is_reserved() && !entry.is_control()) {
                let warning = self.warning_about(id, "no permission to define the built-in ", "anew");
                if std::mem::replace(&mut reading.refused, id) != id {
                    self.warn(
                        warning.with_help("these clauses are left out; give them another name to use them"),
                    );
                }
                return Ok(());
            }
            self.begin_clauses(id, reading.file)?;
            reading.last = id;
        }
        self.add_clause(id, clause, End::Last, self.loader.place).map(drop)
    }

    fn is_hook(&self, functor: Functor) -> bool {
        HOOKS.contains(&(self.store.name(functor.name()), functor.arity()))
    }

    /// The predicate that an entry imports, if others may add to it; else the entry itself.
    pub(crate) fn shared_original(&self, entry: PredicateId) -> PredicateId {
        match self.database[entry].definition {
            Definition::Imported(id) if self.database[id].is_dynamic() || self.database[id].is_multifile => {
                id
            }
            _ => entry,
        }
    }

    /// Makes ready for a run of clauses of one predicate.
    fn begin_clauses(&mut self, id: PredicateId, file: u32) -> Result<()> {
        self.check_definable(id)?;
        let functor = self.database[id].functor;
        if self.is_hook(functor) {
            self.database[id].is_multifile = true;
            self.set_definition(id, Definition::Dynamic);
        }
        let (predicate, warnings) = (&self.database[id], self.flags.warnings);
        let is_open = predicate.is_multifile || predicate.is_dynamic();
        let first = predicate.clauses.iter().next().map(|clause| clause.place).filter(|_| !is_open);
        match (self.loader.owners.insert(id, file), first, predicate.definition) {
            (Some(owner), Some(first), _) if owner != file => {
                if warnings.redefinitions {
                    let warning = self.warning_about(id, "", "is defined anew");
                    let warning = self.labelled(warning, first, "this definition is dropped");
                    self.warn(warning.with_help("declare it `multifile` in both files to keep both"));
                }
                self.erase_where(id, |_| true);
            }
            (Some(_), Some(first), _) if !predicate.is_discontiguous && warnings.scattered_clauses => {
                let warning = self.warning_about(id, "the clauses of ", "do not stand together");
                let name = self.indicator_text(Atom::USER, functor);
                let warning = self.labelled(warning, first, "the first is here");
                self.warn(warning.with_help(format!("if that is meant, declare `:- discontiguous {name}.`")));
                self.database[id].is_discontiguous = true;
            }
            (_, _, Definition::Imported(source)) if warnings.redefinitions => {
                let exporter = self.store.name(self.database[source].module).to_owned();
                let warning = self.warning_about(id, "", &format!("hides the one imported from {exporter}"));
                self.warn(warning);
            }
            _ => {}
        }
        if !self.database[id].has_clauses() {
            self.set_definition(id, Definition::Static);
        }
        Ok(())
    }

    fn warning_about(&mut self, id: PredicateId, before: &str, after: &str) -> Diagnostic {
        let name = self.indicator_text(self.database[id].module, self.database[id].functor);
        self.at(Diagnostic::warning(format!("{before}{name} {after}")), self.loader.place)
    }

    /// Whether the file that is being read has given a predicate its clauses.
    pub(crate) fn is_being_defined(&self, id: PredicateId) -> bool {
        self.loader.owners.get(&id).is_some_and(|file| self.loader.open.contains(file))
    }
}
