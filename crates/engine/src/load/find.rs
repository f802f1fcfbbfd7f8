//! Finding the file that a term names, such as `words`, `data/words` or `library(lists)`, and reading its text.
//! The loader asks the host for a text nowhere else.

use std::path::{Path, PathBuf};

use cil_host::is_refusal;
use cil_syntax::{Dialect, Source};
use cil_terms::Cell;

use super::report_fault;
use crate::catalogue::MODULES;
use crate::decode::path_text;
use crate::streams::file_error;
use crate::{Engine, Error, Result};

const EXTENSIONS: [&str; 7] = ["pl", "cil", "pro", "prolog", "P", "cil85", "ig"];

/// The libraries that programs ask for, and whose predicates are there without an import.
const ALWAYS_THERE: &str = "aggregate apply apply_macros assoc backcomp basics between charsio cil codesio dcgs debug \
    dif edinburgh error format freeze gensym iso_ext listing lists main occurs option ordsets pairs quintus random \
    readutil solution_sequences sort statistics strings system tabling terms time when writef yall";

/// What a name stands for.
pub(super) enum Found {
    AlwaysThere,
    /// A module of the library, and the dialect that it is written in.
    Module(Source, Dialect),
    File(PathBuf),
}

/// Looks for `name`, `folder/name` or `alias(name)`.
pub(super) fn find(engine: &mut Engine, name: Cell) -> Result<Found> {
    let name = engine.store.deref(name);
    let Some(aliased) = engine.store.as_compound(name).filter(|compound| compound.arity() == 1) else {
        return find_among(engine, &[path_text(&engine.store, name)?], name);
    };
    let text = path_text(&engine.store, engine.store.arg(aliased, 0))?;
    if engine.store.name(aliased.name()) == "library" {
        engine.loader.wants_cil |= text == "cil";
        if ALWAYS_THERE.split(' ').any(|known| known == text) {
            return Ok(Found::AlwaysThere);
        }
        if let Some(module) = MODULES.iter().find(|module| module.topic == format!("library({text})")) {
            let dialect = Dialect::of_path(module.name).unwrap_or_default();
            return Ok(Found::Module(Source::new(module.topic, module.text), dialect));
        }
    }
    let paths = engine.store.var();
    engine.once_in_system("$aliased_paths", &[name, paths])?;
    let paths = engine.store.items(paths).0.into_iter().map(|path| path_text(&engine.store, path));
    find_among(engine, &paths.collect::<Result<Vec<_>>>()?, name)
}

/// The path of a file that a program names, found as one to load is.
pub fn find_file(engine: &mut Engine, name: Cell) -> Result<PathBuf> {
    match find(engine, name)? {
        Found::File(path) => Ok(path),
        Found::AlwaysThere | Found::Module(..) => Err(Error::existence("source_sink", name)),
    }
}

/// Looks beside the file that is being loaded and then in the working folder, with and without extensions.
fn find_among(engine: &Engine, stems: &[String], name: Cell) -> Result<Found> {
    let beside = engine.loader.innermost().and_then(|file| Path::new(file.source.name()).parent());
    let places = |stem| beside.into_iter().chain([Path::new("")]).map(move |folder| folder.join(stem));
    let spellings = |stem: PathBuf| {
        EXTENSIONS.map(|extension| stem.with_added_extension(extension)).into_iter().chain([stem])
    };
    let mut missing = Error::existence("source_sink", name);
    for path in stems.iter().flat_map(places).flat_map(spellings) {
        match engine.host.metadata(&path) {
            Ok(metadata) if metadata.is_file() => return Ok(Found::File(path)),
            Err(error) if is_refusal(&error) => missing = file_error("access", name, &error),
            _ => {}
        }
    }
    Err(missing)
}

pub(crate) fn can_find(engine: &mut Engine, name: Cell) -> bool {
    find(engine, name).is_ok()
}

/// The text of a file, if memory would hold it. What else keeps it from being read is reported.
pub(super) fn read_file(engine: &mut Engine, path: &Path) -> Result<Option<Source>> {
    let size = engine.host.metadata(path).map_or(0, |metadata| metadata.len);
    engine.check_room_for_work(size.try_into().unwrap_or(usize::MAX))?;
    let read = Source::read_from(&*engine.host, path, engine.loader.encoding);
    let source = read.map_err(|fault| report_fault(engine, fault)).ok();
    source.iter().filter_map(Source::encoding_note).for_each(|note| engine.warn(note));
    Ok(source)
}
