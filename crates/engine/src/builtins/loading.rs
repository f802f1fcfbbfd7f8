//! The built-ins that load files and import from modules, such as `consult/1` and `use_module/2`. The work is the
//! loader's.

use cil_syntax::Source;

use super::prelude::*;
use crate::load::Reload;

builtins!(
    /// `consult(:Files)`: loads a file or a list of them, in the place of what they defined before. The file
    /// `user` is the standard input, up to `end_of_file.`
    fn consult(call: &mut Call) -> Outcome {
        load_all(call, Reload::Always, false)
    }

    /// `reconsult(:Files)`: the same as `consult/1`.
    fn reconsult(call: &mut Call) -> Outcome {
        consult(call)
    }

    /// `compile(:Files)`: the same as `consult/1`.
    fn compile(call: &mut Call) -> Outcome {
        consult(call)
    }

    /// `'.'(:File, :Files)`: `[File, ...]` is short for `consult/1`.
    fn consult_list(call: &mut Call) -> Outcome {
        let files = call.compound(Atom::DOT, &[call.arg(0), call.arg(1)]);
        call.set_args(&[files]);
        consult(call)
    }

    /// `ensure_loaded(:Files)`: loads the files that are not loaded yet.
    fn ensure_loaded(call: &mut Call) -> Outcome {
        load_all(call, Reload::Never, false)
    }

    /// `use_module(:Files)`: loads modules if need be, and imports all that they export.
    fn use_module(call: &mut Call) -> Outcome {
        load_all(call, Reload::Never, false)
    }

    /// `use_module(:File, +Imports)`: imports only those of a list, or all `except(List)`. Each is
    /// `Name/Arity`, `as(Name/Arity, NewName)` or `op(Priority, Specifier, Name)`.
    fn use_part_of_module(call: &mut Call) -> Outcome {
        load_part(call, false)
    }

    /// `reexport(:Files)`: as `use_module/1`, and exports what it imports.
    fn reexport(call: &mut Call) -> Outcome {
        load_all(call, Reload::Never, true)
    }

    /// `reexport(:File, +Imports)`: as `use_module/2`, and exports what it imports.
    fn reexport_part(call: &mut Call) -> Outcome {
        load_part(call, true)
    }

    /// `export(:Indicators)`: adds to what a module exports.
    fn export(call: &mut Call) -> Outcome {
        let exports = call.arg(0);
        call.loading().export(Atom::USER, exports).map(|()| true)
    }

    /// `make`: loads again the files that have changed since they were loaded.
    fn make(call: &mut Call) -> Outcome {
        call.loading().reload_changed().map(|()| true)
    }

    /// `initialization(0:Goal)`: runs the goal once the file has been loaded.
    fn initialization(call: &mut Call) -> Outcome {
        let goal = call.callable(0)?;
        if call.loading().postpone(goal)? { Ok(true) } else { call.then(goal) }
    }

    /// `exists_source(+File)`: `consult/1` would find the file, which may be `library(Name)`.
    fn exists_source(call: &mut Call) -> Outcome {
        let name = call.nonvar(0)?;
        Ok(call.loading().can_find(name))
    }

    /// `source_file(?Path)`: each file that has been loaded.
    fn source_file(call: &mut Call) -> Outcome {
        let paths: Vec<String> = call.loader().paths().collect();
        let rows = paths.iter().map(|path| [call.atom_term(path)]).collect();
        call.each_row(rows)
    }

    /// `source_location(?Path, ?Line)`: where the term stands that is being loaded.
    fn source_location(call: &mut Call) -> Outcome {
        let Some((path, line)) = call.loader().location() else { return Ok(false) };
        Ok(call.unify_atom(0, &path)? && call.unify_size(1, line)?)
    }

    /// `'$source_module'(-Module)`: the module that clauses are being loaded into.
    fn source_module(call: &mut Call) -> Outcome {
        call.unify(0, call.loader().module().into())
    }

    /// `'$begin_scope'(+Name)`: loads what follows into a new module, which sees all that the present one sees.
    fn begin_scope(call: &mut Call) -> Outcome {
        let name = call.atom(0)?;
        call.loading().begin_scope(name).map(|()| true)
    }

    /// `'$end_scope'`: goes back to the module in which `'$begin_scope'/1` was called.
    fn end_scope(call: &mut Call) -> Outcome {
        call.loading().end_scope();
        Ok(true)
    }

    /// `'$whole_source'(-Path)`: the file that is being loaded, rather than one that it includes.
    fn whole_source(call: &mut Call) -> Outcome {
        call.loader().whole_path().map_or(Ok(false), |path| call.unify_atom(0, &path))
    }

    /// `'$path_text'(+Path, -Atom)`: the text of `name` or `folder/name`.
    fn path_text(call: &mut Call) -> Outcome {
        call.unify_atom(1, &decode::path_text(call.store(), call.arg(0))?)
    }

    /// `'$load_text'(:Name, +Text)`: loads a text as if it were a file.
    fn load_text(call: &mut Call) -> Outcome {
        let (importer, name) = call.qualified(0)?;
        let source = Source::new(decode::path_text(call.store(), name)?, &*call.any_text(1)?);
        let dialect = call.syntax().dialect;
        if let Some(exporter) = call.loading().load_source(importer, &source, dialect)? {
            call.loading().import_all(importer, exporter)?;
        }
        Ok(true)
    }
);

fn load_all(call: &mut Call, reload: Reload, is_exported_again: bool) -> Outcome {
    for (importer, file) in items_of(call.store(), Atom::USER, call.arg(0))? {
        if file == Atom::USER.into() {
            call.once_in_system("$consult_user", &[importer.into()])?;
        } else if let Some(exporter) = call.loading().load_named(importer, file, reload)? {
            call.loading().import_some(importer, exporter, Atom::EMPTY.into(), is_exported_again)?;
        }
    }
    Ok(true)
}

fn load_part(call: &mut Call, is_exported_again: bool) -> Outcome {
    let ((importer, file), wanted) = (call.qualified(0)?, call.nonvar(1)?);
    if let Some(exporter) = call.loading().load_named(importer, file, Reload::Never)? {
        call.loading().import_some(importer, exporter, wanted, is_exported_again)?;
    }
    Ok(true)
}
