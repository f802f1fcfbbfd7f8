//! Loading each file as a whole, and loading it again.

use std::path::{Path, PathBuf};
use std::time::SystemTime;

use cil_syntax::{Dialect, Source};
use cil_terms::{Atom, Cell};

use super::Loader;
use super::find::Found;
use super::text::Reading;
use crate::database::Place;
use crate::{Engine, Result};

pub(super) struct File {
    pub source: Source,
    path: PathBuf,
    modified: Option<SystemTime>,
    dialect: Dialect,
    /// The file that this one is part of: itself, unless it is included.
    pub whole: u32,
    /// The module that it was loaded into, and the one that it declares, with the declaration's place.
    importer: Atom,
    pub module: Option<(Atom, Place)>,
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

impl Loader {
    /// The text that is being read.
    pub(super) fn innermost(&self) -> Option<&File> {
        self.files.get(self.place.file as usize)
    }

    /// The full path and the line of the term that is being loaded.
    pub fn location(&self) -> Option<(String, usize)> {
        self.innermost().map(|file| (file.path.display().to_string(), file.source.line_of(self.place.offset)))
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

impl Engine {
    /// Loads the file that a term names, and gives the module that it declares.
    pub(crate) fn load_named(&mut self, importer: Atom, name: Cell, reload: Reload) -> Result<Option<Atom>> {
        let found = self.find(name)?;
        let wanted = match &found {
            Found::AlwaysThere => return Ok(None),
            Found::Module(source) => source.name().into(),
            Found::File(path) => identity(&path.to_string_lossy()),
        };
        if let Some((number, file)) = self.loader.wholes().find(|(_, file)| file.path == wanted)
            && (reload == Reload::Never || self.loader.open.contains(&number))
        {
            return Ok(file.module.map(|(module, _)| module));
        }
        match found {
            Found::Module(source) => self.load_source(importer, &source, Dialect::Prolog),
            Found::File(path) => {
                let dialect = Dialect::of_path(&path).unwrap_or(self.syntax().dialect);
                self.read_file(&path).map_or(Ok(None), |source| self.load_source(importer, &source, dialect))
            }
            Found::AlwaysThere => Ok(None),
        }
    }

    /// Whether programs can call a predicate of the system. CIL's are there once a text is in a dialect other
    /// than Prolog, or has asked for `library(cil)`.
    pub(crate) fn is_visible(&self, entry: &crate::Entry) -> bool {
        let mut dialects = self.loader.files.iter().map(|file| file.dialect).chain([self.syntax().dialect]);
        !entry.is_of_cil() || self.loader.wants_cil || dialects.any(|dialect| dialect != Dialect::Prolog)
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

    /// Loads a text, and gives the module that it declares.
    pub(crate) fn load_source(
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
        let (outer_module, outer_place) = (self.loader.module, self.loader.place);
        let (quotes, warnings, errors) =
            (self.flags.double_quotes, self.flags.warnings, self.loader.error_count());
        self.loader.module = importer;
        let outer_dialect = self.syntax_mut().dialect;
        self.set_dialect(dialect);
        self.loader.postponed.push(Vec::new());

        let mut loaded = self.read_text(file, &mut Reading::new(file)).and_then(|()| self.end_module(file));
        if loaded.is_ok() && self.loader.error_count() == errors {
            loaded = self.run_postponed();
        }

        self.loader.postponed.pop();
        self.loader.module = importer;
        self.set_dialect(outer_dialect);
        (self.loader.module, self.loader.place, self.flags.warnings) = (outer_module, outer_place, warnings);
        let module = self.loader.files[file as usize].module.map(|(module, _)| module);
        if !self.loader.postponed.is_empty() || module.is_some() {
            self.flags.double_quotes = quotes;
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
}
