//! Loading the text of a program: its clauses go into the database, and its directives are run.
//!
//! [`Loader`] holds what has been loaded and what is being loaded now. The steps need the whole engine, since a
//! directive can run any goal, so they are functions:
//!
//! | file | step |
//! |---|---|
//! | `find` | finds the file that a term such as `library(lists)` names |
//! | `files` | loads a file as a whole, and takes back what it defined when it is loaded again |
//! | `text` | reads the terms of a text in turn, and expands their notations |
//! | `clauses`, `directives`, `modules` | store a clause, obey a directive, import and export |
//! | `goals` | reads a query |
//! | `entry`, `undefined` | look at a loaded program, for its `main` and for calls of what nothing defines |
//! | `positions` | says where in a text something stands |

mod clauses;
mod directives;
mod entry;
mod files;
mod find;
mod goals;
mod modules;
mod positions;
mod text;
mod undefined;

use std::cmp::Ordering;

use cil_syntax::{Diagnostic, Dialect, Encoding, Source};
use cil_terms::{Atom, Live, Template};
use rustc_hash::FxHashMap;

pub(crate) use self::clauses::shared_original;
pub(crate) use self::directives::postpone;
use self::files::File;
pub use self::files::Reload;
pub(crate) use self::files::{load_named, load_source, reload_changed};
pub(crate) use self::find::{can_find, find_file};
pub use self::goals::Goal;
pub(crate) use self::modules::{begin_scope, end_scope, export, import_all, import_some};
use crate::database::SourcePosition;
use crate::{Engine, PredicateId, Stop};

/// How many errors of one load are kept.
const MOST_ERRORS: usize = 10_000;

/// What has been loaded, and what is being loaded now.
pub struct Loader {
    /// The module that clauses go into, and whose operators hold.
    module: Atom,
    /// Every text that has been read; a [`SourcePosition`] has the index.
    files: Vec<File>,
    /// The texts that are being read, the innermost last.
    open: Vec<u32>,
    /// The start of the term that is being handled.
    position: SourcePosition,
    /// The file that defines each predicate.
    owners: FxHashMap<PredicateId, u32>,
    /// For each file that is being loaded, the goals to run after it.
    postponed: Vec<Vec<(Template, SourcePosition)>>,
    pending_imports: Vec<modules::PendingImport>,
    /// The modules that lie inside another, each with that one.
    scopes: FxHashMap<Atom, Atom>,
    /// The errors so far, if whoever loads wants them.
    errors: Option<Vec<Diagnostic>>,
    errors_left_out: usize,
    encoding: Option<Encoding>,
    /// Only declarations are obeyed.
    is_checking: bool,
    /// A text has asked for `library(cil)`, or turned to a dialect that has it.
    wants_cil: bool,
    /// The predicates that grammar rules have given clauses, each with the file of those rules.
    nonterminals: Vec<(PredicateId, u32)>,
}

impl Default for Loader {
    fn default() -> Loader {
        Loader {
            module: Atom::USER,
            files: Vec::new(),
            open: Vec::new(),
            position: SourcePosition::NOWHERE,
            owners: FxHashMap::default(),
            postponed: Vec::new(),
            pending_imports: Vec::new(),
            scopes: FxHashMap::default(),
            errors: None,
            errors_left_out: 0,
            encoding: None,

            is_checking: false,
            wants_cil: false,
            nonterminals: Vec::new(),
        }
    }
}

impl Loader {
    /// The module that clauses go into, and whose operators hold.
    pub fn module(&self) -> Atom {
        self.module
    }

    /// The start of the term that is being loaded.
    pub fn position(&self) -> SourcePosition {
        self.position
    }

    /// The predicates that grammar rules have given clauses, in the order of the texts, each with the file of those
    /// rules. One whose rules do not stand together comes more than once.
    pub fn nonterminals(&self) -> &[(PredicateId, u32)] {
        &self.nonterminals
    }

    fn note_nonterminal(&mut self, predicate: PredicateId) {
        let noted = (predicate, self.position.file);
        if predicate != PredicateId::NONE && self.nonterminals.last() != Some(&noted) {
            self.nonterminals.push(noted);
        }
    }

    /// Whether a text is in a dialect other than Prolog, or has asked for `library(cil)`.
    pub(crate) fn has_seen_cil(&self) -> bool {
        self.wants_cil || self.files.iter().any(|file| file.dialect != Dialect::Prolog)
    }

    /// Notes that a text turns from one dialect to another.
    pub(crate) fn note_dialect(&mut self, old: Dialect, new: Dialect) {
        self.wants_cil |= old == Dialect::Prolog && new != Dialect::Prolog;
    }

    /// Whether the file that is being read has given a predicate its clauses.
    pub(crate) fn is_being_defined(&self, id: PredicateId) -> bool {
        self.owners.get(&id).is_some_and(|file| self.open.contains(file))
    }

    pub fn keep_symbols(&self, live: &mut Live) {
        self.postponed.iter().flatten().for_each(|(goal, _)| live.keep(goal));
    }

    fn error_count(&self) -> usize {
        self.errors.as_ref().map_or(0, |errors| errors.len() + self.errors_left_out)
    }
}

impl Engine {
    /// Loads a text into the module `user`, in the place of any earlier one of its name, and gives its errors.
    /// Warnings go to [`Engine::on_warning`].
    pub fn load(&mut self, source: &Source, dialect: Dialect) -> Result<Vec<Diagnostic>, Stop> {
        let outer = self.loader.errors.replace(Vec::new());
        let loaded = load_source(self, Atom::USER, source, dialect);
        let imported =
            loaded.and_then(|module| module.map_or(Ok(()), |module| import_all(self, Atom::USER, module)));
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

    /// Whether a text has been loaded or included.
    pub fn has_read(&self, text: &Source) -> bool {
        self.loader.files.iter().any(|file| file.source == *text)
    }

    /// The encoding of the files that a program loads itself; otherwise it is guessed.
    pub fn set_encoding(&mut self, encoding: Option<Encoding>) {
        self.loader.encoding = encoding;
    }
}

/// Reports a fault of the text that is being loaded.
fn report_fault(engine: &mut Engine, diagnostic: Diagnostic) {
    match &mut engine.loader.errors {
        Some(errors) if diagnostic.is_error() => match errors.len().cmp(&MOST_ERRORS) {
            Ordering::Less => errors.push(diagnostic),
            Ordering::Equal => errors
                .push(Diagnostic::error(format!("the errors after the first {MOST_ERRORS} are left out"))),
            Ordering::Greater => engine.loader.errors_left_out += 1,
        },
        _ => engine.warn(diagnostic),
    }
}
