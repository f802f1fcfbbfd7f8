//! Loading files and importing from modules.

use super::prelude::*;
use crate::load::Reload;

builtins!(
    /// `consult(:Files)`: loads a file or a list of them, in the place of what they defined before.
    fn consult(call: &mut Call) -> Outcome {
        load_all(call, Reload::Always)
    }

    /// `reconsult(:Files)`: the same as `consult/1`.
    fn reconsult(call: &mut Call) -> Outcome {
        consult(call)
    }

    /// `'.'(:File, :Files)`: `[File, ...]` is short for `consult/1`.
    fn consult_list(call: &mut Call) -> Outcome {
        let files = call.store.cons(call.arg(0), call.arg(1));
        call.set_args(&[files]);
        consult(call)
    }

    /// `ensure_loaded(:Files)`: loads the files that are not loaded yet.
    fn ensure_loaded(call: &mut Call) -> Outcome {
        load_all(call, Reload::Never)
    }

    /// `use_module(:Files)`: loads modules if need be, and imports all that they export.
    fn use_module(call: &mut Call) -> Outcome {
        load_all(call, Reload::Never)
    }

    /// `use_module(:File, +Imports)`: imports only some predicates, each as `Name/Arity` or `as(Name/Arity, NewName)`.
    fn use_part_of_module(call: &mut Call) -> Outcome {
        let (importer, file) = call.qualified(0)?;
        let Some(exporter) = call.load_named(importer, file, Reload::Never)? else { return Ok(true) };
        let renaming = call.store.atom("as");
        for item in call.list(1)? {
            let (indicator, name) =
                call.store.matches(item, renaming).map_or((item, None), |[old, new]| (old, new.as_atom()));
            if call.store.functor(item).is_some_and(|functor| functor.arity() == 3) {
                call.import_operators(importer, exporter);
                continue;
            }
            let (_, functor) = call.indicator(exporter, indicator)?;
            let exported = call.predicate_in(exporter, functor);
            call.import(importer, name.unwrap_or(functor.name()), exported)?;
        }
        Ok(true)
    }

    /// `make`: loads again the files that have changed since they were loaded.
    fn make(call: &mut Call) -> Outcome {
        call.reload_changed().map(|()| true)
    }

    /// `initialization(0:Goal)`: runs the goal once the file has been loaded.
    fn initialization(call: &mut Call) -> Outcome {
        let goal = call.callable(0)?;
        if call.postpone(goal) { Ok(true) } else { call.then(goal) }
    }

    /// `'$source_module'(-Module)`: the module that clauses are being loaded into.
    fn source_module(call: &mut Call) -> Outcome {
        call.unify(0, call.loader.module.into())
    }
);

fn load_all(call: &mut Call, reload: Reload) -> Outcome {
    for (importer, file) in call.items_of(Atom::USER, call.arg(0))? {
        if let Some(exporter) = call.load_named(importer, file, reload)? {
            call.import_all(importer, exporter)?;
        }
    }
    Ok(true)
}
