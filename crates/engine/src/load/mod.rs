//! Loading texts: `find` finds them, `text` goes through their terms, and `clauses` stores those.

mod clauses;
mod directives;
mod entry;
mod files;
mod find;
mod goals;
pub mod library;
mod modules;
mod sandbox;
mod text;
mod undefined;

use cil_syntax::{Diagnostic, Dialect, Encoding, Source};
use cil_terms::{Atom, Live, Template};
use rustc_hash::FxHashMap;

use self::files::File;
pub use self::files::Reload;
pub use self::goals::Goal;
use crate::database::Place;
use crate::{Engine, PredicateId, Stop};

pub struct Loader {
    /// The module that clauses go into, and whose operators hold.
    pub module: Atom,
    /// Every text that has been read; a [`Place`] has the index.
    files: Vec<File>,
    /// The texts that are being read, the innermost last.
    open: Vec<u32>,
    /// The start of the term that is being handled.
    pub place: Place,
    /// The file that defines each predicate.
    owners: FxHashMap<PredicateId, u32>,
    /// For each file that is being loaded, the goals to run after it.
    postponed: Vec<Vec<(Template, Place)>>,
    promises: Vec<modules::Promise>,
    /// The errors so far, if whoever loads wants them.
    errors: Option<Vec<Diagnostic>>,
    encoding: Option<Encoding>,
    /// All that a sandboxed program can load.
    offered: Vec<Source>,
    /// Only declarations are obeyed.
    is_checking: bool,
    /// A text has asked for `library(cil)`, or turned to a dialect that has it.
    pub wants_cil: bool,
    pub(crate) nonterminals: crate::derivations::Nonterminals,
}

impl Default for Loader {
    fn default() -> Loader {
        Loader {
            module: Atom::USER,
            files: Vec::new(),
            open: Vec::new(),
            place: Place::NOWHERE,
            owners: FxHashMap::default(),
            postponed: Vec::new(),
            promises: Vec::new(),
            errors: None,
            encoding: None,
            offered: Vec::new(),
            is_checking: false,
            wants_cil: false,
            nonterminals: Default::default(),
        }
    }
}

impl Loader {
    pub fn keep_symbols(&self, live: &mut Live) {
        self.postponed.iter().flatten().for_each(|(goal, _)| live.keep(goal));
    }

    pub fn source(&self, place: Place) -> Option<&Source> {
        self.files.get(place.file as usize).map(|file| &file.source)
    }

    fn error_count(&self) -> usize {
        self.errors.as_ref().map_or(0, Vec::len)
    }
}

impl Engine {
    /// Loads a text into the module `user`, in the place of any earlier one of its name, and gives its errors.
    /// Warnings go to [`Engine::on_warning`].
    pub fn load(&mut self, source: &Source, dialect: Dialect) -> Result<Vec<Diagnostic>, Stop> {
        let outer = self.loader.errors.replace(Vec::new());
        let loaded = self.load_source(Atom::USER, source, dialect);
        let imported =
            loaded.and_then(|module| module.map_or(Ok(()), |module| self.import_all(Atom::USER, module)));
        let errors = std::mem::replace(&mut self.loader.errors, outer).unwrap_or_default();
        match imported.map_err(|error| self.stop(error)) {
            Err(Stop::Halt(_)) if !errors.is_empty() => Ok(errors),
            Err(stop) => {
                errors.into_iter().for_each(|error| self.warn(error));
                Err(stop)
            }
            Ok(()) => Ok(errors),
        }
    }

    /// As [`Engine::load`], but of the directives it obeys only the declarations.
    pub fn check(&mut self, source: &Source, dialect: Dialect) -> Result<Vec<Diagnostic>, Stop> {
        let was_checking = std::mem::replace(&mut self.loader.is_checking, true);
        let errors = self.load(source, dialect);
        self.loader.is_checking = was_checking;
        errors
    }

    /// The encoding of the files that a program loads itself; otherwise it is guessed.
    pub fn set_encoding(&mut self, encoding: Option<Encoding>) {
        self.loader.encoding = encoding;
    }

    /// Reports a fault of the text that is being loaded.
    fn complain(&mut self, diagnostic: Diagnostic) {
        match &mut self.loader.errors {
            Some(errors) if diagnostic.is_error() => errors.push(diagnostic),
            _ => self.warn(diagnostic),
        }
    }
}
