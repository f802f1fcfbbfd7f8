//! From the term that names a file to its text. The loader opens files nowhere else.

use std::path::{Path, PathBuf};

use cil_syntax::Source;
use cil_terms::{Atom, Cell};

use super::library::MODULES;
use crate::{Engine, Error, Result};

const EXTENSIONS: [&str; 7] = ["pl", "cil", "pro", "prolog", "P", "cil85", "ig"];

/// The libraries that programs ask for, and whose predicates are there without an import.
const ALWAYS_THERE: &str = "aggregate apply apply_macros assoc backcomp basics between charsio cil codesio dcgs debug \
    dif edinburgh error format freeze gensym iso_ext listing lists main occurs option ordsets pairs quintus random \
    readutil solution_sequences sort statistics strings system tabling terms time when writef yall";

/// What a name stands for.
pub(super) enum Found {
    AlwaysThere,
    /// A module of the library.
    Module(Source),
    File(PathBuf),
}

impl Engine {
    /// Looks for `name`, `folder/name` or `alias(name)`.
    pub(super) fn find(&mut self, name: Cell) -> Result<Found> {
        let name = self.store.deref(name);
        let Some(aliased) = self.store.as_compound(name).filter(|compound| compound.arity() == 1) else {
            return self.find_among(&[self.path_text(name)?], name);
        };
        let text = self.path_text(self.store.arg(aliased, 0))?;
        if self.store.name(aliased.name()) == "library" {
            self.loader.wants_cil |= text == "cil";
            if ALWAYS_THERE.split(' ').any(|known| known == text) {
                return Ok(Found::AlwaysThere);
            }
            if let Some(module) = MODULES.iter().find(|module| module.name.strip_suffix(".pl") == Some(&text))
            {
                return Ok(Found::Module(Source::new(module.topic, module.text)));
            }
        }
        let paths = self.store.var();
        self.once_in_system("$aliased_paths", &[name, paths])?;
        let paths = self.store.items(paths).0.into_iter().map(|path| self.path_text(path));
        self.find_among(&paths.collect::<Result<Vec<_>>>()?, name)
    }

    /// The path of a file that a program names, found as one to load is.
    pub fn find_file(&mut self, name: Cell) -> Result<PathBuf> {
        match self.find(name)? {
            Found::File(path) => Ok(path),
            Found::AlwaysThere | Found::Module(_) => Err(Error::existence("source_sink", name)),
        }
    }

    /// Looks beside the file that is being loaded and then in the working folder, with and without extensions.
    fn find_among(&self, stems: &[String], name: Cell) -> Result<Found> {
        let beside = self.loader.innermost().and_then(|file| Path::new(file.source.name()).parent());
        let places = |stem| beside.into_iter().chain([Path::new("")]).map(move |folder| folder.join(stem));
        let spellings = |stem: PathBuf| {
            EXTENSIONS.map(|extension| stem.with_added_extension(extension)).into_iter().chain([stem])
        };
        let mut paths = stems.iter().flat_map(places).flat_map(spellings);
        if self.flags.sandboxed && !stems.is_empty() {
            let offered = paths.find_map(|path| self.offered(&path));
            return offered.map(|text| Found::File(text.name().into())).ok_or_else(|| Error::sandboxed(name));
        }
        let path = paths.find(|path| path.is_file());
        path.map(Found::File).ok_or_else(|| Error::existence("source_sink", name))
    }

    /// The text of `name` or `folder/name`.
    pub(crate) fn path_text(&self, mut name: Cell) -> Result<String> {
        let mut parts = Vec::new();
        while let Some([folder, last]) = self.store.matches(name, Atom::SLASH).filter(|_| parts.len() < 256) {
            parts.push(last);
            name = folder;
        }
        let text = |&part: &Cell| match part.as_atom() {
            Some(atom) => Ok(self.store.name(atom).to_owned()),
            None if part.is_var() => Err(Error::instantiation()),
            None => match self.text_of(part) {
                Ok(text) => Ok(text.to_string()),
                Err(_) => Err(Error::domain("source_sink", part)),
            },
        };
        Ok([name].iter().chain(parts.iter().rev()).map(text).collect::<Result<Vec<_>>>()?.join("/"))
    }

    pub(crate) fn can_find(&mut self, name: Cell) -> bool {
        self.find(name).is_ok()
    }

    /// The text of a file. What keeps it from being read is reported.
    pub(super) fn read_file(&mut self, path: &Path) -> Option<Source> {
        if self.flags.sandboxed {
            return self.offered(path).cloned();
        }
        let source = Source::read(path, self.loader.encoding).map_err(|fault| self.complain(fault)).ok()?;
        source.encoding_note().into_iter().for_each(|note| self.warn(note));
        Some(source)
    }
}
