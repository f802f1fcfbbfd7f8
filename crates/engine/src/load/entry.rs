//! Finding a program's entry point. `cil run` calls `main` after loading, unless a directive has called it
//! already.

use cil_syntax::Diagnostic;
use cil_terms::Atom;

use crate::{Engine, ig};

impl Engine {
    /// Whether `main` can be called, and no directive has called it. Warns of one that is out of reach.
    pub fn awaits_main(&mut self) -> bool {
        let name = self.store.atom("main");
        let is_defined = self.defines("main", 0) || self.has_rules_named(name);
        let mut clauses = ig::rules_of(self, Some(name));
        for (_, predicate) in self.database.predicates() {
            let is_main = predicate.functor.name() == name && (predicate.functor.arity() == 0 || !is_defined);
            if is_main && predicate.module != Atom::SYSTEM {
                clauses.extend(predicate.clauses.iter());
            }
        }
        // A rule is compiled when it is first called.
        let has_run = clauses.iter().any(|clause| clause.compiled().is_some());
        if let Some(idle) = clauses.first().filter(|_| !is_defined && !has_run) {
            let warning = self.loader.at(Diagnostic::warning("this `main` is not run"), idle.place);
            self.warn(warning.with_help("define and export main/0, or add `:- initialization(main, main).`"));
        }
        is_defined && !has_run
    }
}
