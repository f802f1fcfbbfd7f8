//! Storing the clauses of a text, with the warnings that go with that: for clauses of one predicate that stand
//! apart, for a predicate that another file has defined, and for one that the standard reserves.

use cil_syntax::Diagnostic;
use cil_terms::{Atom, Cell, Functor};

use super::text::Reading;
use crate::database::{Definition, End};
use crate::{Engine, Iso, PredicateId, Result};

/// The predicates that the system calls if a program defines them. Any file may add to them, at any time.
const HOOKS: [(&str, usize); 6] = [
    ("term_expansion", 2),
    ("goal_expansion", 2),
    ("portray", 1),
    ("message_hook", 3),
    ("file_search_path", 2),
    ("library_directory", 1),
];

pub(super) fn take_clause(engine: &mut Engine, term: Cell, reading: &mut Reading) -> Result<()> {
    let (id, clause) = engine.prepare_clause(engine.loader.module, term)?;
    let mut id = shared_original(engine, id);
    if id != reading.last {
        let functor = engine.database[id].functor;
        if engine.database[id].module == Atom::SYSTEM && is_hook(engine, functor) {
            id = engine.predicate_in(Atom::USER, functor);
        }
        // Old programs bring their own `once/1` or `ground/1`, and run well on the standard's.
        if engine.catalogued(functor).is_some_and(|entry| matches!(entry.iso, Some(Iso::Predicate(_)))) {
            let warning = warning_about(engine, id, "no permission to define the built-in ", "anew");
            if std::mem::replace(&mut reading.refused, id) != id {
                engine.warn(
                    warning.with_help("these clauses are left out; give them another name to use them"),
                );
            }
            return Ok(());
        }
        begin_clauses(engine, id, reading.file)?;
        reading.last = id;
    }
    engine.add_clause(id, clause, End::Last, engine.loader.position).map(drop)
}

fn is_hook(engine: &Engine, functor: Functor) -> bool {
    HOOKS.contains(&(engine.store.name(functor.name()), functor.arity()))
}

/// The predicate that an entry imports, if others may add to it; else the entry itself.
pub(crate) fn shared_original(engine: &Engine, entry: PredicateId) -> PredicateId {
    match engine.database[entry].definition {
        Definition::Imported(id) if engine.database[id].is_dynamic() || engine.database[id].is_multifile => {
            id
        }
        _ => entry,
    }
}

/// Makes ready for a run of clauses of one predicate.
fn begin_clauses(engine: &mut Engine, id: PredicateId, file: u32) -> Result<()> {
    engine.check_definable(id)?;
    let functor = engine.database[id].functor;
    if is_hook(engine, functor) {
        engine.database[id].is_multifile = true;
        engine.database.set_definition(id, Definition::Dynamic);
    }
    let (predicate, warnings) = (&engine.database[id], engine.flags.warnings);
    let is_open = predicate.is_multifile || predicate.is_dynamic();
    let first = predicate.clauses.iter().next().map(|clause| clause.place).filter(|_| !is_open);
    match (engine.loader.owners.insert(id, file), first, predicate.definition) {
        (Some(owner), Some(first), _) if owner != file => {
            if warnings.redefinitions {
                let warning = warning_about(engine, id, "", "is defined anew");
                let warning = engine.loader.labelled(warning, first, "this definition is dropped");
                engine.warn(warning.with_help("declare it `multifile` in both files to keep both"));
            }
            engine.database.erase_where(id, |_| true);
        }
        (Some(_), Some(first), _) if !predicate.is_discontiguous && warnings.scattered_clauses => {
            let warning = warning_about(engine, id, "the clauses of ", "do not stand together");
            let name = engine.indicator_text(Atom::USER, functor);
            let warning = engine.loader.labelled(warning, first, "the first is here");
            engine.warn(warning.with_help(format!("if that is meant, declare `:- discontiguous {name}.`")));
            engine.database[id].is_discontiguous = true;
        }
        (_, _, Definition::Imported(source)) if warnings.redefinitions => {
            let exporter = engine.store.name(engine.database[source].module).to_owned();
            let warning = warning_about(engine, id, "", &format!("hides the one imported from {exporter}"));
            engine.warn(warning);
        }
        _ => {}
    }
    if !engine.database[id].has_clauses() {
        engine.database.set_definition(id, Definition::Static);
    }
    Ok(())
}

fn warning_about(engine: &mut Engine, id: PredicateId, before: &str, after: &str) -> Diagnostic {
    let name = engine.indicator_text(engine.database[id].module, engine.database[id].functor);
    engine.loader.at(Diagnostic::warning(format!("{before}{name} {after}")), engine.loader.position)
}
