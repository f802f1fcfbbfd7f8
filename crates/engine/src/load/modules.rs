//! Declaring modules, and importing from them.

use cil_syntax::Diagnostic;
use cil_terms::{Atom, Cell, Functor};

use super::text::Reading;
use crate::database::Definition;
use crate::{Engine, Error, PredicateId, Result};

/// An import of a predicate whose module is still being loaded, and has yet to define it.
pub(super) struct Promise {
    importer: Atom,
    name: Atom,
    exported: PredicateId,
}

impl Engine {
    pub(super) fn begin_module(&mut self, name: Cell, exports: Cell, reading: &Reading) -> Result<()> {
        let name = match name.as_atom() {
            Some(Atom::SYSTEM) => return Err(Error::permission("create", "module", name)),
            Some(name) => name,
            None if name.is_var() => return Err(Error::instantiation()),
            None => return Err(Error::type_of("atom", name)),
        };
        let dialect = self.syntax().dialect;
        let module = self.module(name);
        (module.exports, module.exported_operators) = (Vec::new(), Vec::new());
        self.loader.module = name;
        self.loader.files[reading.file as usize].module = Some((name, self.loader.place));
        self.set_dialect(dialect);
        self.export(name, exports)
    }

    /// Adds predicates and operators to those that a module exports.
    pub(crate) fn export(&mut self, module: Atom, exports: Cell) -> Result<()> {
        for (module, export) in self.items_of(module, exports)? {
            let Some([priority, specifier, names]) = self.operator_in(export) else {
                let (_, functor) = self.indicator(module, export)?;
                self.export_predicate(module, functor);
                continue;
            };
            self.once(export)?;
            let (priority, specifier) = (priority.index() as u16, self.atomic_text(specifier)?.parse());
            for (_, name) in self.items_of(module, names)? {
                let name = self.atomic_text(name)?.to_string();
                let operator = specifier.map(|specifier| (name, priority, specifier));
                self.module(module).exported_operators.extend(operator);
            }
        }
        Ok(())
    }

    fn export_predicate(&mut self, module: Atom, functor: Functor) {
        self.store.pin(functor.name());
        let exports = &mut self.module(module).exports;
        if !exports.contains(&functor) {
            exports.push(functor);
        }
    }

    fn operator_in(&self, term: Cell) -> Option<[Cell; 3]> {
        self.store.matches(term, self.store.find_atom("op")?)
    }

    pub(crate) fn import_all(&mut self, importer: Atom, exporter: Atom) -> Result<()> {
        self.import_some(importer, exporter, Atom::EMPTY.into(), false)
    }

    /// Imports what a list or `except(List)` names; any atom but `[]` names everything.
    pub(crate) fn import_some(
        &mut self,
        importer: Atom,
        exporter: Atom,
        wanted: Cell,
        is_exported_again: bool,
    ) -> Result<()> {
        let [except, renaming] = ["except", "as"].map(|name| self.store.atom(name));
        let (is_exclusion, list) = match self.store.matches(wanted, except) {
            Some([list]) => (true, list),
            None if wanted.as_atom().is_some() && wanted != Cell::NIL => (true, Cell::NIL),
            None => (false, wanted),
        };
        let (exports, operators) = (&self.module(exporter).exports, Vec::new());
        let mut names: Vec<_> =
            exports.iter().filter(|_| is_exclusion).map(|&functor| (functor, functor.name())).collect();
        let (mut operators, mut patterns) = (operators, Vec::new());
        for (_, item) in self.items_of(exporter, list)? {
            if let Some([_, _, name]) = self.operator_in(item) {
                patterns.push(name.as_atom());
                continue;
            }
            let renamed = self.store.matches(item, renaming);
            let (_, functor) = self.indicator(exporter, renamed.map_or(item, |[old, _]| old))?;
            names.retain(|&(other, _)| other != functor);
            match renamed {
                Some([_, new]) => names.push((functor, new.as_atom().ok_or(Error::type_of("atom", new))?)),
                None => names.extend((!is_exclusion).then_some((functor, functor.name()))),
            }
        }
        for operator in self.module(exporter).exported_operators.clone() {
            let fits =
                |pattern: &Option<Atom>| pattern.is_none_or(|name| self.store.name(name) == operator.0);
            if patterns.iter().any(fits) != is_exclusion {
                self.module(importer).syntax.operators.define(&operator.0, operator.1, operator.2);
                operators.push(operator);
            }
        }
        if is_exported_again {
            self.module(importer).exported_operators.extend(operators);
        }
        for (functor, name) in names {
            if is_exported_again {
                self.export_predicate(importer, Functor::new(name, functor.arity()));
            }
            let exported = self.predicate_in(exporter, functor);
            self.store.pin(name);
            self.import_or_promise(Promise { importer, name, exported })?;
        }
        Ok(())
    }

    fn import_or_promise(&mut self, promise: Promise) -> Result<()> {
        if !matches!(self.database[promise.exported].definition, Definition::Elsewhere) {
            return self.import(promise.importer, promise.name, promise.exported);
        }
        if !self.loader.open.is_empty() {
            self.loader.promises.push(promise);
        }
        Ok(())
    }

    /// Makes the imports that had to wait for a file, and warns of the exports that it has not defined.
    pub(super) fn end_module(&mut self, file: u32) -> Result<()> {
        let Some((module, place)) = self.loader.files[file as usize].module else { return Ok(()) };
        for promise in std::mem::take(&mut self.loader.promises) {
            self.import_or_promise(promise)?;
        }
        for functor in self.module(module).exports.clone() {
            let id = self.predicate_in(module, functor);
            if self.resolve(id).is_none() && !self.has_rules_named(functor.name()) {
                let name = self.indicator_text(Atom::USER, functor);
                self.warn(self.at(Diagnostic::warning(format!("{name} is exported but not defined")), place));
            }
        }
        Ok(())
    }
}
