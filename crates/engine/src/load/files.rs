//! Loading a file as a whole. The loader remembers each file, so that loading it again, as `make/0` does, first
//! takes away what it defined before.

use std::path::{Path, PathBuf};
use std::time::SystemTime;

use cil_host::Host;
use cil_syntax::{Dialect, Source};
use cil_terms::{Atom, Cell};

use super::Loader;
use super::directives::{postponed_bytes, run_postponed};
use super::find::{Found, find, read_file};
use super::modules::{end_module, import_all};
use super::text::{Reading, read_text};
use crate::database::SourcePosition;
use crate::{Engine, Result, checkpoint, ig, tabling};

pub(super) struct File {
    pub source: Source,
    path: PathBuf,
    modified: Option<SystemTime>,
    pub dialect: Dialect,
    /// The file that this one is part of: itself, unless it is included.
    pub whole: u32,
    /// The module that it was loaded into, and the one that it declares, with the declaration's place.
    importer: Atom,
    pub module: Option<(Atom, SourcePosition)>,
    /// The bytes of the program's memory that are counted for it.
    pub counted: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reload {
    Always,
    Never,
}

/// The path by which a file is known, however it was named.
fn identity(host: &dyn Host, name: &Path) -> PathBuf {
    host.canonical(name).unwrap_or_else(|_| name.into())
}

fn modified(host: &dyn Host, path: &Path) -> Option<SystemTime> {
    host.metadata(path).ok()?.modified
}

impl Loader {
    /// Gives the number of a text, and the bytes that were counted for an earlier one of its name.
    fn add(
        &mut self,
        host: &dyn Host,
        importer: Atom,
        source: &Source,
        dialect: Dialect,
        whole: Option<u32>,
    ) -> (u32, usize) {
        let (path, files) = (identity(host, source.name().as_ref()), &mut self.files);
        let is_same =
            |(number, file): &(u32, &File)| file.path == path && file.whole == whole.unwrap_or(*number);
        let number = (0..).zip(files.iter()).find(is_same).map_or(files.len() as u32, |(number, _)| number);
        let (source, modified, whole) = (source.clone(), modified(host, &path), whole.unwrap_or(number));
        let file = File { source, path, modified, dialect, whole, importer, module: None, counted: 0 };
        if let Some(old) = files.get_mut(number as usize) {
            return (number, std::mem::replace(old, file).counted);
        }
        files.push(file);
        (number, 0)
    }

    /// Whether a file is being read.
    pub(super) fn is_open(&self, host: &dyn Host, path: &Path) -> bool {
        let path = identity(host, path);
        self.open.iter().any(|&file| self.files[file as usize].path == path)
    }

    /// The text that is being read.
    pub(super) fn innermost(&self) -> Option<&File> {
        self.files.get(self.position.file as usize)
    }

    /// The full path and the line of the term that is being loaded.
    pub fn location(&self) -> Option<(String, usize)> {
        self.innermost()
            .map(|file| (file.path.display().to_string(), file.source.line_of(self.position.offset)))
    }

    pub fn whole_path(&self) -> Option<String> {
        self.innermost().map(|file| self.files[file.whole as usize].path.display().to_string())
    }

    /// The files that have been loaded on their own, with their numbers.
    fn wholes(&self) -> impl Iterator<Item = (u32, &File)> {
        (0..).zip(&self.files).filter(|(number, file)| file.whole == *number)
    }

    pub fn paths(&self) -> impl Iterator<Item = String> {
        self.wholes().map(|(_, file)| file.path.display().to_string())
    }
}

/// Gives a text its number. `whole` is the file that includes it, if any does. The text is kept for messages, and
/// counts as memory if it is the program that asks for it.
pub(super) fn register(
    engine: &mut Engine,
    importer: Atom,
    source: &Source,
    dialect: Dialect,
    whole: Option<u32>,
) -> Result<u32> {
    checkpoint::give_up(engine);
    let is_counted = engine.nesting > 0 || whole.is_some();
    let bytes =
        if is_counted { 4 * size_of::<File>() + 2 * source.name().len() + source.text().len() } else { 0 };
    engine.keep(bytes)?;
    let (number, earlier) = engine.loader.add(&*engine.host, importer, source, dialect, whole);
    engine.loader.files[number as usize].counted = bytes;
    engine.refund(earlier);
    Ok(number)
}

/// Loads the file that a term names, and gives the module that it declares.
pub(crate) fn load_named(
    engine: &mut Engine,
    importer: Atom,
    name: Cell,
    reload: Reload,
) -> Result<Option<Atom>> {
    let found = find(engine, name)?;
    let wanted = match &found {
        Found::AlwaysThere => return Ok(None),
        Found::Module(source, _) => source.name().into(),
        Found::File(path) => identity(&*engine.host, path),
    };
    if let Some((number, file)) = engine.loader.wholes().find(|(_, file)| file.path == wanted)
        && (reload == Reload::Never || engine.loader.open.contains(&number))
    {
        return Ok(file.module.map(|(module, _)| module));
    }
    match found {
        Found::Module(source, dialect) => load_source(engine, importer, &source, dialect),
        Found::File(path) => {
            let dialect = Dialect::of_path(&path).unwrap_or(engine.syntax().dialect);
            read_file(engine, &path)?
                .map_or(Ok(None), |source| load_source(engine, importer, &source, dialect))
        }
        Found::AlwaysThere => Ok(None),
    }
}

/// Loads a text, and gives the module that it declares.
pub(crate) fn load_source(
    engine: &mut Engine,
    importer: Atom,
    source: &Source,
    dialect: Dialect,
) -> Result<Option<Atom>> {
    let count = engine.loader.files.len();
    let file = register(engine, importer, source, dialect, None)?;
    if (file as usize) < count {
        unload(engine, file);
    }
    let (outer_module, outer_place) = (engine.loader.module, engine.loader.position);
    let (quotes, warnings, errors) =
        (engine.flags.double_quotes, engine.flags.warnings, engine.loader.error_count());
    engine.loader.module = importer;
    let outer_dialect = engine.syntax_mut().dialect;
    engine.set_dialect(dialect);
    engine.loader.postponed.push(Vec::new());

    let mut loaded = read_text(engine, file, &mut Reading::new(file)).and_then(|()| end_module(engine, file));
    if loaded.is_ok() && engine.loader.error_count() == errors {
        loaded = run_postponed(engine);
    }

    let postponed = engine.loader.postponed.pop().unwrap_or_default();
    engine.refund(postponed.iter().map(|(goal, _)| postponed_bytes(goal)).sum());
    engine.loader.module = importer;
    engine.set_dialect(outer_dialect);
    (engine.loader.module, engine.loader.position, engine.flags.warnings) =
        (outer_module, outer_place, warnings);
    let module = engine.loader.files[file as usize].module.map(|(module, _)| module);
    if !engine.loader.postponed.is_empty() || module.is_some() {
        engine.flags.double_quotes = quotes;
    }
    loaded.map(|()| module)
}

/// Takes away what a file has defined.
fn unload(engine: &mut Engine, whole: u32) {
    let is_part: Vec<bool> = engine.loader.files.iter().map(|file| file.whole == whole).collect();
    tabling::abolish_tables(engine, |_| true);
    ig::undeclare(engine, |file| is_part.get(file as usize) == Some(&true));
    for id in engine.database.predicates().map(|(id, _)| id).collect::<Vec<_>>() {
        engine.database.erase_where(id, |clause| is_part.get(clause.place.file as usize) == Some(&true));
        if engine.loader.owners.get(&id) == Some(&whole) {
            engine.loader.owners.remove(&id);
            if !engine.database[id].is_dynamic() && !engine.database[id].is_multifile {
                engine.database.undefine(id);
            }
        }
    }
}

pub(crate) fn reload_changed(engine: &mut Engine) -> Result<()> {
    let files =
        engine.loader.files.iter().filter(|file| modified(&*engine.host, &file.path) != file.modified);
    let mut changed: Vec<u32> =
        files.map(|file| file.whole).filter(|file| !engine.loader.open.contains(file)).collect();
    changed.sort_unstable();
    changed.dedup();
    for file in changed {
        let File { source, dialect, importer, .. } = &engine.loader.files[file as usize];
        let (path, dialect, importer) = (PathBuf::from(source.name()), *dialect, *importer);
        if let Some(source) = read_file(engine, &path)?
            && let Some(module) = load_source(engine, importer, &source, dialect)?
        {
            import_all(engine, importer, module)?;
        }
    }
    Ok(())
}
