//! Whether a loaded program has a `main` that is yet to run.

use std::rc::Rc;

use cil_syntax::Diagnostic;
use cil_terms::{Atom, View};

use crate::Engine;
use crate::database::Clause;

impl Engine {
    /// Whether `main` can be called, and no directive has called it. Warns of one that is out of reach.
    pub fn awaits_main(&mut self) -> bool {
        let name = self.store.atom("main");
        let is_defined = self.defines("main", 0) || self.has_rules_named(name);
        let mut clauses = self.rules_of(Some(name));
        for (_, predicate) in self.database.predicates() {
            let is_main = predicate.functor.name() == name && (predicate.functor.arity() == 0 || !is_defined);
            if is_main && predicate.module != Atom::SYSTEM {
                clauses.extend(predicate.clauses.iter());
            }
        }
        // A rule is compiled when it is first called.
        let has_run = clauses.iter().any(|clause| clause.compiled().is_some());
        if let Some(idle) = clauses.first().filter(|_| !is_defined && !has_run) {
            let warning = self.at(Diagnostic::warning("this `main` is not run"), idle.place);
            self.warn(warning.with_help("define and export main/0, or add `:- initialization(main, main).`"));
        }
        is_defined && !has_run
    }

    /// The rules of Inheritance Grammar whose heads have this symbol, or any.
    pub(crate) fn rules_of(&mut self, symbol: Option<Atom>) -> Vec<Rc<Clause>> {
        let holder = self.database.predicates().find(|&(id, _)| self.holds_rules(id));
        let mut rules: Vec<_> =
            holder.into_iter().flat_map(|(_, predicate)| predicate.clauses.iter()).collect();
        rules.retain(|rule| {
            symbol.is_none_or(|symbol| self.tentatively(|engine| engine.is_rule_of(rule, symbol)))
        });
        rules
    }

    fn is_rule_of(&mut self, rule: &Clause, symbol: Atom) -> bool {
        let (clause, store) = (self.store.instantiate(&rule.term), &self.store);
        let holder = store.matches(clause, Atom::NECK).map_or(clause, |[head, _]| head);
        let head = store.as_compound(holder).map(|holder| store.view(store.arg(holder, 0)));
        matches!(head, Some(View::Record(head)) if store.sorts.name(store.sort_of(head)) == store.name(symbol))
    }
}
