//! Storing the clauses of a text.

use cil_syntax::Diagnostic;
use cil_terms::Cell;

use super::text::Reading;
use crate::database::{Definition, End};
use crate::{Engine, PredicateId, Result};

impl Engine {
    pub(super) fn take_clause(&mut self, term: Cell, reading: &mut Reading) -> Result<()> {
        let (mut id, clause) = self.prepare_clause(self.loader.module, term)?;
        if let Definition::Imported(source) = self.database[id].definition
            && (self.database[source].is_dynamic() || self.database[source].is_multifile)
        {
            id = source;
        }
        if id != reading.last {
            self.begin_clauses(id, reading.file)?;
            reading.last = id;
        }
        self.add_clause(id, clause, End::Last, self.loader.place).map(drop)
    }

    /// Makes ready for a run of clauses of one predicate.
    fn begin_clauses(&mut self, id: PredicateId, file: u32) -> Result<()> {
        self.check_definable(id)?;
        let predicate = &self.database[id];
        let (module, functor) = (predicate.module, predicate.functor);
        let is_open = predicate.is_multifile || predicate.is_dynamic();
        let first = predicate.clauses.iter().next().map(|clause| clause.place).filter(|_| !is_open);
        match (self.loader.owners.insert(id, file), first) {
            (Some(owner), Some(first)) if owner != file => {
                let warning =
                    Diagnostic::warning(format!("{} is defined anew", self.indicator_text(module, functor)));
                let warning =
                    self.labelled(self.at(warning, self.loader.place), first, "this definition is dropped");
                self.warn(warning.with_help("declare it `multifile` in both files to keep both"));
                self.erase_where(id, |_| true);
            }
            (Some(_), Some(first)) if !predicate.is_discontiguous => {
                let name = self.indicator_text(module, functor);
                let warning = Diagnostic::warning(format!("the clauses of {name} do not stand together"));
                let warning = self.labelled(self.at(warning, self.loader.place), first, "the first is here");
                self.warn(warning.with_help(format!("if that is meant, declare `:- discontiguous {name}.`")));
                self.database[id].is_discontiguous = true;
            }
            _ => {}
        }
        if !self.database[id].has_clauses() {
            self.set_definition(id, Definition::Static);
        }
        Ok(())
    }
}
