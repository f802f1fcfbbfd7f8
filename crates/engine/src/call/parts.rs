//! What built-ins may ask of the loader, the tables, the tracer and the rules of Inheritance Grammar.
//!
//! Each part has a handle that borrows the engine for one operation, as in `call.loading().reload_changed()`. The
//! operations are described where they are defined.

use std::path::PathBuf;
use std::rc::Rc;

use cil_syntax::{Dialect, Source};
use cil_terms::{Atom, Cell};

use super::Call;
use crate::database::Clause;
use crate::ig::{self, Declared, Form};
use crate::load::{self, Loader, Reload};
use crate::psi::PsiNames;
use crate::tabling::{self, Mode};
use crate::tracer::{self, Port, Settings};
use crate::{Engine, Outcome, PredicateId, Result, checkpoint};

impl Call {
    /// What has been loaded, and what is being loaded now.
    pub fn loader(&self) -> &Loader {
        &self.0.loader
    }

    pub fn loading(&mut self) -> Loading<'_> {
        Loading(&mut self.0)
    }

    pub fn tabling(&mut self) -> Tabling<'_> {
        Tabling(&mut self.0)
    }

    pub(crate) fn tracing(&mut self) -> Tracing<'_> {
        Tracing(&mut self.0)
    }

    pub fn psi_rules(&mut self) -> PsiRules<'_> {
        PsiRules(&mut self.0)
    }

    /// The sorts and labels that have a meaning in Inheritance Grammar.
    #[inline]
    pub fn psi_names(&self) -> PsiNames {
        self.0.psi_names
    }
}

/// The operations of the loader.
pub struct Loading<'e>(&'e mut Engine);

impl Loading<'_> {
    forward! {
        /// The path of a file that a program names, found as one to load is.
        pub fn find_file(name: Cell) -> Result<PathBuf> = load::find_file;
        pub(crate) fn can_find(name: Cell) -> bool = load::can_find;
        pub(crate) fn load_named(importer: Atom, name: Cell, reload: Reload) -> Result<Option<Atom>> = load::load_named;
        pub(crate) fn load_source(importer: Atom, source: &Source, dialect: Dialect)
            -> Result<Option<Atom>> = load::load_source;
        pub(crate) fn reload_changed() -> Result<()> = load::reload_changed;
        pub(crate) fn begin_scope(name: Atom) -> Result<()> = load::begin_scope;
        pub(crate) fn end_scope() = load::end_scope;
        pub(crate) fn export(module: Atom, exports: Cell) -> Result<()> = load::export;
        pub(crate) fn import_all(importer: Atom, exporter: Atom) -> Result<()> = load::import_all;
        pub(crate) fn import_some(importer: Atom, exporter: Atom, wanted: Cell, is_exported_again: bool)
            -> Result<()> = load::import_some;
        pub(crate) fn postpone(goal: Cell) -> Outcome = load::postpone;
        pub(crate) fn shared_original(entry: PredicateId) -> PredicateId = load::shared_original;
    }
}

/// The operations on tables.
pub struct Tabling<'e>(pub(super) &'e mut Engine);

impl Tabling<'_> {
    pub(crate) fn declare_table(self, predicate: PredicateId, modes: Vec<(usize, Mode)>) {
        checkpoint::give_up(self.0);
        tabling::declare_table(self.0, predicate, modes);
    }

    /// Forgets every complete table of a tabled predicate.
    pub fn abolish_all(self) {
        tabling::abolish_tables(self.0, |_| true);
    }
}

/// The operations of the tracer.
pub(crate) struct Tracing<'e>(&'e mut Engine);

impl<'e> Tracing<'e> {
    forward! {
        pub fn set_tracing(is_tracing: bool) = tracer::set_tracing;
        pub fn set_debugging(is_debugging: bool) = tracer::set_debugging;
        pub fn debug_mode() -> Option<&'static str> = Engine::debug_mode;
        pub fn say(text: &str) -> Result<()> = tracer::say;
        pub fn trace_freeze(variable: Cell, name: Atom, value: Cell) = tracer::trace_freeze;
        pub fn trace_delay(port: Port, variable: Cell, name: Atom, value: Cell) -> Result<()> = tracer::trace_delay;
    }

    /// Where the tracer stops, and what it shows.
    pub fn settings(self) -> &'e mut Settings {
        checkpoint::give_up(self.0);
        self.0.tracer.settings()
    }
}

/// The operations on the rules of Inheritance Grammar.
pub struct PsiRules<'e>(pub(super) &'e mut Engine);

impl<'e> PsiRules<'e> {
    forward! {
        pub(crate) fn prepare_for_rules() = ig::prepare_for_rules;
        pub(crate) fn rules_of(symbol: Option<Atom>) -> Vec<Rc<Clause>> = ig::rules_of;
        pub(crate) fn resolve_goal(goal: Cell) -> Outcome = ig::resolve_goal;
        pub(crate) fn call_rules(goal: Cell) -> Outcome = ig::call_rules;
        pub(crate) fn convert(term: Cell, form: Form) -> (Cell, Cell) = ig::convert;
        pub(crate) fn bring_back(links: Cell, form: Form) -> bool = ig::bring_back;
    }

    /// A copy of a term of Prolog as a psi-term.
    pub fn psi_term(self, term: Cell) -> Cell {
        ig::convert(self.0, term, Form::Psi).0
    }

    /// The declarations of the file that is being loaded.
    pub(crate) fn declared(self) -> &'e mut Declared {
        checkpoint::give_up(self.0);
        self.0.rules.declared_by(self.0.loader.position().file)
    }
}
