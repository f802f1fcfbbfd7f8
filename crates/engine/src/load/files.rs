//! Finding files, loading each as a whole, and loading it again.

use std::path::{Path, PathBuf};
use std::time::SystemTime;

use cil_syntax::{Dialect, Source};
use cil_terms::{Atom, Cell};

use super::text::Reading;
use crate::{Engine, Error, Result};

const EXTENSIONS: [&str; 6] = ["pl", "cil", "pro", "prolog", "cil85", "ig"];

/// The libraries that programs ask for and that are always there.
const LIBRARIES: &str = "aggregate apply apply_macros assoc backcomp between charsio cil dcgs debug dif edinburgh error \
    format freeze gensym iso_ext listing lists occurs option ordsets pairs quintus random readutil solution_sequences \
    sort statistics strings system tabling terms time when yall";

pub(super) struct File {
    pub source: Source,
    path: PathBuf,
    modified: Option<SystemTime>,
    dialect: Dialect,
    /// The file that this one is part of: itself, unless it is included.
    pub whole: u32,
    /// The module that it was loaded into, and the one that it declares.
    importer: Atom,
    pub module: Option<Atom>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reload {
    Always,
    Never,
}

fn identity(name: &str) -> PathBuf {
    std::fs::canonicalize(name).unwrap_or_else(|_| name.into())
}

fn modified(path: &Path) -> Option<SystemTime> {
    path.metadata().and_then(|facts| facts.modified()).ok()
}

impl Engine {
    /// Loads the file that a term names, and gives the module that it declares.
    pub(crate) fn load_named(&mut self, importer: Atom, name: Cell, reload: Reload) -> Result<Option<Atom>> {
        let library = self.store.atom("library");
        if let Some([library]) = self.store.matches(name, library) {
            let wanted = self.path_text(library)?;
            self.loader.wants_cil |= wanted == "cil";
            let is_known = LIBRARIES.split(' ').any(|known| known == wanted);
            return if is_known { Ok(None) } else { Err(Error::existence("source_sink", name)) };
        }
        let path = self.find_file(name)?;
        let wanted = identity(&path.to_string_lossy());
        let known =
            (0..).zip(&self.loader.files).find(|(number, file)| file.path == wanted && file.whole == *number);
        if let Some((number, file)) = known
            && (reload == Reload::Never || self.loader.open.contains(&number))
        {
            return Ok(file.module);
        }
        let Some(source) = self.read_file(&path) else { return Ok(None) };
        self.load_source(importer, &source, Dialect::of_path(&path).unwrap_or(self.syntax().dialect))
    }

    /// Whether programs can call a predicate of the system. CIL's are there once a text is in a dialect other
    /// than Prolog, or has asked for `library(cil)`.
    pub(crate) fn is_visible(&self, entry: &crate::Entry) -> bool {
        let mut dialects = self.loader.files.iter().map(|file| file.dialect).chain([self.syntax().dialect]);
        !entry.is_of_cil() || self.loader.wants_cil || dialects.any(|dialect| dialect != Dialect::Prolog)
    }

    /// The text of `name` or `folder/name`.
    fn path_text(&self, mut name: Cell) -> Result<String> {
        let mut parts = Vec::new();
        while let Some([folder, last]) = self.store.matches(name, Atom::SLASH).filter(|_| parts.len() < 256) {
            parts.push(last);
            name = folder;
        }
        let text = |&part: &Cell| match part.as_atom() {
            Some(atom) => Ok(self.store.name(atom).to_owned()),
            None if part.is_var() => Err(Error::instantiation()),
            None => self
                .text_of(part)
                .map(|text| text.to_string())
                .map_err(|_| Error::domain("source_sink", part)),
        };
        Ok([name].iter().chain(parts.iter().rev()).map(text).collect::<Result<Vec<_>>>()?.join("/"))
    }

    /// Looks beside the file that is being loaded and then in the working folder, with and without extensions.
    pub(super) fn find_file(&self, name: Cell) -> Result<PathBuf> {
        let text = self.path_text(name)?;
        self.leave_sandbox(name)?;
        let current =
            self.loader.open.last().map(|&file| Path::new(self.loader.files[file as usize].source.name()));
        let folders = current.and_then(Path::parent).into_iter().chain([Path::new("")]);
        let names = || EXTENSIONS.iter().map(|extension| format!("{text}.{extension}")).chain([text.clone()]);
        let mut paths = folders.flat_map(|folder| names().map(|name| folder.join(name)));
        paths.find(|path| path.is_file()).ok_or_else(|| Error::existence("source_sink", name))
    }

    pub(super) fn read_file(&mut self, path: &Path) -> Option<Source> {
        let source = Source::read(path, self.loader.encoding).map_err(|fault| self.complain(fault)).ok()?;
        source.encoding_note().into_iter().for_each(|note| self.warn(note));
        Some(source)
    }

    /// Gives a text its number. `whole` is the file that includes it, if any does.
    pub(super) fn register(
        &mut self,
        importer: Atom,
        source: &Source,
        dialect: Dialect,
        whole: Option<u32>,
    ) -> u32 {
        let (path, files) = (identity(source.name()), &mut self.loader.files);
        let is_same =
            |(number, file): &(u32, &File)| file.path == path && file.whole == whole.unwrap_or(*number);
        let number = (0..).zip(files.iter()).find(is_same).map_or(files.len() as u32, |(number, _)| number);
        let (source, modified, whole) = (source.clone(), modified(&path), whole.unwrap_or(number));
        let file = File { source, path, modified, dialect, whole, importer, module: None };
        match files.get_mut(number as usize) {
            Some(old) => *old = file,
            None => files.push(file),
        }
        number
    }

    /// Whether a file is being read.
    pub(super) fn is_open(&self, path: &Path) -> bool {
        let path = identity(&path.to_string_lossy());
        self.loader.open.iter().any(|&file| self.loader.files[file as usize].path == path)
    }

    pub(super) fn load_source(
        &mut self,
        importer: Atom,
        source: &Source,
        dialect: Dialect,
    ) -> Result<Option<Atom>> {
        let count = self.loader.files.len();
        let file = self.register(importer, source, dialect, None);
        if (file as usize) < count {
            self.unload(file);
        }
        let outer =
            (self.loader.module, self.loader.place, self.flags.double_quotes, self.loader.error_count());
        self.loader.module = importer;
        let outer_dialect = self.syntax_mut().dialect;
        self.set_dialect(dialect);
        let waiting = self.loader.postponed.replace(Vec::new());
        let is_nested = waiting.is_some();
        self.loader.outer_postponed.extend(waiting);

        let mut loaded = self.read_text(file, &mut Reading::new(file));
        if loaded.is_ok() && self.loader.error_count() == outer.3 {
            loaded = self.run_postponed();
        }

        self.loader.postponed = if is_nested { self.loader.outer_postponed.pop() } else { None };
        self.loader.module = importer;
        self.set_dialect(outer_dialect);
        (self.loader.module, self.loader.place) = (outer.0, outer.1);
        let module = self.loader.files[file as usize].module;
        if is_nested || module.is_some() {
            self.flags.double_quotes = outer.2;
        }
        loaded.map(|()| module)
    }

    /// Takes away what a file has defined.
    fn unload(&mut self, whole: u32) {
        let is_part: Vec<bool> = self.loader.files.iter().map(|file| file.whole == whole).collect();
        self.abolish_tables(|_| true);
        self.undeclare(|file| is_part.get(file as usize) == Some(&true));
        for id in self.database.predicates().map(|(id, _)| id).collect::<Vec<_>>() {
            self.erase_where(id, |clause| is_part.get(clause.place.file as usize) == Some(&true));
            if self.loader.owners.get(&id) == Some(&whole) {
                self.loader.owners.remove(&id);
                if !self.database[id].is_dynamic() && !self.database[id].is_multifile {
                    self.undefine(id);
                }
            }
        }
    }

    pub(crate) fn reload_changed(&mut self) -> Result<()> {
        let files = self.loader.files.iter().filter(|file| modified(&file.path) != file.modified);
        let mut changed: Vec<u32> =
            files.map(|file| file.whole).filter(|file| !self.loader.open.contains(file)).collect();
        changed.sort_unstable();
        changed.dedup();
        for file in changed {
            let File { source, dialect, importer, .. } = &self.loader.files[file as usize];
            let (path, dialect, importer) = (PathBuf::from(source.name()), *dialect, *importer);
            if let Some(source) = self.read_file(&path)
                && let Some(module) = self.load_source(importer, &source, dialect)?
            {
                self.import_all(importer, module)?;
            }
        }
        Ok(())
    }

    pub(crate) fn import_all(&mut self, importer: Atom, exporter: Atom) -> Result<()> {
        self.import_operators(importer, exporter);
        self.module(exporter).exports.clone().into_iter().try_for_each(|functor| {
            let exported = self.predicate_in(exporter, functor);
            self.import(importer, functor.name(), exported)
        })
    }

    pub(crate) fn import_operators(&mut self, importer: Atom, exporter: Atom) {
        for (name, priority, specifier) in self.module(exporter).exported_operators.clone() {
            self.module(importer).syntax.operators.define(&name, priority, specifier);
        }
    }
}
