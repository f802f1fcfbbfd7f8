//! Declaring modules, and importing from them: `:- module(Name, Exports)`, `use_module/1,2` and `reexport/1,2`.
//!
//! Two modules may import from each other, so an import may have to wait until the predicate has been defined.

use cil_syntax::Diagnostic;
use cil_terms::{Atom, Cell, Functor};

use super::Loader;
use super::text::Reading;
use crate::database::Definition;
use crate::decode::{atomic_text, indicator, items_of};
use crate::{Engine, Error, PredicateId, Result, checkpoint};

/// An import of a predicate whose module is still being loaded, and has yet to define it.
pub(super) struct PendingImport {
    importer: Atom,
    name: Atom,
    exported: PredicateId,
}

pub(super) fn begin_module(engine: &mut Engine, name: Cell, exports: Cell, reading: &Reading) -> Result<()> {
    let name = match name.as_atom() {
        Some(Atom::SYSTEM) => return Err(Error::permission("create", "module", name)),
        Some(name) => name,
        None if name.is_var() => return Err(Error::instantiation()),
        None => return Err(Error::type_of("atom", name)),
    };
    let dialect = engine.syntax().dialect;
    let module = engine.module(name);
    (module.exports, module.exported_operators) = (Vec::new(), Vec::new());
    engine.loader.module = name;
    engine.loader.files[reading.file as usize].module = Some((name, engine.loader.position));
    engine.set_dialect(dialect);
    export(engine, name, exports)
}

impl Loader {
    /// The module that a scope lies in. Nothing for any other module.
    #[inline]
    pub(crate) fn enclosing(&self, module: Atom) -> Option<Atom> {
        self.scopes.get(&module).copied()
    }

    /// The module of the program whose predicates this one inherits.
    pub(crate) fn parent_of(&self, module: Atom) -> Option<Atom> {
        let is_outermost = matches!(module, Atom::USER | Atom::SYSTEM);
        (!is_outermost).then(|| self.enclosing(module).unwrap_or(Atom::USER))
    }
}

/// Loads what follows into a scope: a module inside the present one, as a unit of tests is.
pub(crate) fn begin_scope(engine: &mut Engine, name: Atom) -> Result<()> {
    let (outer, syntax) = (engine.loader.module, engine.syntax().clone());
    let mut around = std::iter::successors(Some(outer), |&module| engine.loader.parent_of(module));
    let is_other_module =
        engine.database.modules.contains_key(&name) && engine.loader.enclosing(name).is_none();
    if is_other_module || name == Atom::SYSTEM || around.any(|module| module == name) {
        return Err(Error::permission("create", "module", name.into()));
    }
    checkpoint::give_up(engine);
    engine.module(name).syntax = syntax;
    engine.loader.scopes.insert(name, outer);
    engine.loader.module = name;
    Ok(())
}

pub(crate) fn end_scope(engine: &mut Engine) {
    engine.loader.module = engine.loader.enclosing(engine.loader.module).unwrap_or(engine.loader.module);
}

/// Adds predicates and operators to those that a module exports.
pub(crate) fn export(engine: &mut Engine, module: Atom, exports: Cell) -> Result<()> {
    checkpoint::give_up(engine);
    for (module, export) in items_of(&engine.store, module, exports)? {
        let Some([priority, specifier, names]) = operator_in(engine, export) else {
            let (_, functor) = indicator(&engine.store, module, export)?;
            export_predicate(engine, module, functor);
            continue;
        };
        engine.once(export)?;
        let (priority, specifier) = (priority.index() as u16, atomic_text(&engine.store, specifier)?.parse());
        for (_, name) in items_of(&engine.store, module, names)? {
            let name = atomic_text(&engine.store, name)?.to_string();
            let operator = specifier.map(|specifier| (name, priority, specifier));
            engine.module(module).exported_operators.extend(operator);
        }
    }
    Ok(())
}

fn export_predicate(engine: &mut Engine, module: Atom, functor: Functor) {
    engine.store.pin(functor.name());
    let exports = &mut engine.module(module).exports;
    if !exports.contains(&functor) {
        exports.push(functor);
    }
}

fn operator_in(engine: &Engine, term: Cell) -> Option<[Cell; 3]> {
    engine.store.matches(term, engine.store.find_atom("op")?)
}

pub(crate) fn import_all(engine: &mut Engine, importer: Atom, exporter: Atom) -> Result<()> {
    import_some(engine, importer, exporter, Atom::EMPTY.into(), false)
}

/// Imports what a list or `except(List)` names; any atom but `[]` names everything.
pub(crate) fn import_some(
    engine: &mut Engine,
    importer: Atom,
    exporter: Atom,
    wanted: Cell,
    is_exported_again: bool,
) -> Result<()> {
    checkpoint::give_up(engine);
    let [except, renaming] = ["except", "as"].map(|name| engine.store.atom(name));
    let (is_exclusion, list) = match engine.store.matches(wanted, except) {
        Some([list]) => (true, list),
        None if wanted.as_atom().is_some() && wanted != Cell::NIL => (true, Cell::NIL),
        None => (false, wanted),
    };
    let (exports, operators) = (&engine.module(exporter).exports, Vec::new());
    let mut names: Vec<_> =
        exports.iter().filter(|_| is_exclusion).map(|&functor| (functor, functor.name())).collect();
    let (mut operators, mut patterns) = (operators, Vec::new());
    for (_, item) in items_of(&engine.store, exporter, list)? {
        if let Some([_, _, name]) = operator_in(engine, item) {
            patterns.push(name.as_atom());
            continue;
        }
        let renamed = engine.store.matches(item, renaming);
        let (_, functor) = indicator(&engine.store, exporter, renamed.map_or(item, |[old, _]| old))?;
        names.retain(|&(other, _)| other != functor);
        match renamed {
            Some([_, new]) => names.push((functor, new.as_atom().ok_or(Error::type_of("atom", new))?)),
            None => names.extend((!is_exclusion).then_some((functor, functor.name()))),
        }
    }
    for operator in engine.module(exporter).exported_operators.clone() {
        let fits = |pattern: &Option<Atom>| pattern.is_none_or(|name| engine.store.name(name) == operator.0);
        if patterns.iter().any(fits) != is_exclusion {
            engine.module(importer).syntax.operators.define(&operator.0, operator.1, operator.2);
            operators.push(operator);
        }
    }
    if is_exported_again {
        engine.module(importer).exported_operators.extend(operators);
    }
    for (functor, name) in names {
        if is_exported_again {
            export_predicate(engine, importer, Functor::new(name, functor.arity()));
        }
        let exported = engine.predicate_in(exporter, functor);
        engine.store.pin(name);
        import_when_defined(engine, PendingImport { importer, name, exported })?;
    }
    Ok(())
}

fn import_when_defined(engine: &mut Engine, import: PendingImport) -> Result<()> {
    if !matches!(engine.database[import.exported].definition, Definition::Elsewhere) {
        return engine.import(import.importer, import.name, import.exported);
    }
    if !engine.loader.open.is_empty() {
        engine.loader.pending_imports.push(import);
    }
    Ok(())
}

/// Makes the imports that had to wait for a file, and warns of the exports that it has not defined.
pub(super) fn end_module(engine: &mut Engine, file: u32) -> Result<()> {
    let Some((module, place)) = engine.loader.files[file as usize].module else { return Ok(()) };
    for import in std::mem::take(&mut engine.loader.pending_imports) {
        import_when_defined(engine, import)?;
    }
    for functor in engine.module(module).exports.clone() {
        let id = engine.predicate_in(module, functor);
        if engine.resolve(id).is_none() && !engine.has_rules_named(functor.name()) {
            let name = engine.indicator_text(Atom::USER, functor);
            engine.warn(
                engine.loader.at(Diagnostic::warning(format!("{name} is exported but not defined")), place),
            );
        }
    }
    Ok(())
}
