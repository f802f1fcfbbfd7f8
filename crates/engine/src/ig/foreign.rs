//! Calls from Inheritance Grammar to Prolog and CIL, and from those to it.

use cil_syntax::Diagnostic;
use cil_terms::{Atom, Cell, Functor, Sort, Tag};

use super::crossing::{Crossing, Form};
use super::{constant_of_sort, sort_of_constant};
use crate::database::Definition;
use crate::{Engine, Outcome};

/// The topics of the built-ins that need no braces.
const BARE: [&str; 2] = ["Sorts", "Debugging"];

impl Engine {
    /// A copy of a term in a form, and the links to give [`Engine::bring_back`] once the copy has been used.
    pub(crate) fn cross(&mut self, term: Cell, form: Form) -> (Cell, Cell) {
        let mut crossing = Crossing::new(&mut self.store, self.rules.words, form);
        let copy = crossing.copy(term);
        let links = crossing.links;
        (copy, self.store.list(links.into_iter().flat_map(|(original, copy)| [original, copy])))
    }

    /// Copies of some terms as psi-terms, which share what they share.
    pub fn psi_terms(&mut self, terms: &[Cell]) -> Vec<Cell> {
        let mut crossing = Crossing::new(&mut self.store, self.rules.words, Form::Psi);
        terms.iter().map(|&term| crossing.copy(term)).collect()
    }

    /// Tells the originals, which have this form, what their copies have learnt. A goal that waits on a copy
    /// wakes when the original is bound.
    pub(crate) fn bring_back(&mut self, links: Cell, form: Form) -> bool {
        let links: Vec<(Cell, Cell)> =
            self.store.items(links).0.chunks_exact(2).map(|pair| (pair[0], pair[1])).collect();
        if links.is_empty() {
            return true;
        }
        let mut crossing = Crossing::new(&mut self.store, self.rules.words, form);
        let equations = crossing.bring_back(&links);
        for (copy, original) in crossing.awaited() {
            let name = if form == Form::Psi { "$tell_prolog" } else { "$tell_psi" };
            let (goal, original) = (self.store.named(name, &[original, copy]), self.store.deref(original));
            let earlier = self.store.attribute(original, Atom::FREEZE);
            let goals = earlier.map_or(goal, |earlier| self.store.compound(Atom::BOTH, &[earlier, goal]));
            self.store.put_attribute(original, Atom::FREEZE, goals);
        }
        equations.into_iter().all(|(original, news)| self.store.unify(original, news))
    }

    /// Runs a goal as the program's predicate of that name, or as its record clauses, if it has either.
    pub(super) fn call_prolog(&mut self, goal: Cell) -> Option<Outcome> {
        let words = self.rules.words;
        let has_words = [words.start, words.end].iter().all(|&label| self.store.slot(goal, label).is_some());
        let plain = if has_words { self.with_words_last(goal) } else { goal };
        let sort = self.store.sort_of(goal);
        let name = constant_of_sort(&mut self.store, sort).as_atom()?;
        let functor = Functor::new(name, self.positions(plain));
        let is_predicate = functor.arity() == self.store.field_count(plain) && self.can_call(functor);
        let records = self.database.find(Atom::USER, Functor::new(Atom::RECORD, 1));
        let records = records.filter(|&records| !self.database[records].clauses.is_empty());
        if !is_predicate && records.is_none() {
            return None;
        }
        let mut crossing = Crossing::new(&mut self.store, words, Form::Prolog);
        let copy = if is_predicate { crossing.copy(plain) } else { crossing.copy_as_record(goal) };
        let links = crossing.links;
        let links = self.store.list(links.into_iter().flat_map(|(original, copy)| [original, copy]));
        if !is_predicate {
            self.or_else(|engine| engine.resolve_by_rules(engine.arg(0)), &[goal]);
        }
        self.after(|engine| Ok(engine.bring_back(engine.arg(0), Form::Psi)), &[links]);
        self.set_args(&[copy]);
        Some(match records {
            Some(records) if !is_predicate => self.enter_clauses(records),
            _ => self.then(copy),
        })
    }

    /// Whether a goal without braces may call a predicate. The first goal that looks like another built-in
    /// gets a warning.
    fn can_call(&mut self, functor: Functor) -> bool {
        let own = self.database.find(Atom::USER, functor).map(|id| self.database[id].definition);
        if own.is_some_and(|definition| !matches!(definition, Definition::Elsewhere)) {
            return true;
        }
        let Some(entry) = self.catalogued(functor) else { return false };
        if !BARE.contains(&entry.topic) && !self.rules.mistaken.contains(&functor) {
            self.rules.mistaken.push(functor);
            let warning = Diagnostic::warning(format!("`{}` has no rule, so the goal fails", entry.name));
            self.warn(
                warning.with_help(format!("to call Prolog's, put it in braces: {{{}}}", entry.signature)),
            );
        }
        BARE.contains(&entry.topic)
    }

    /// Whether a rule's head has a symbol that meets this sort.
    fn has_rules_for(&mut self, sort: Sort) -> bool {
        self.refresh_rules();
        sort != Sort::TOP && self.rules.group(&mut self.store, sort).is_named
    }

    /// Whether rules stand in for a predicate of this name that is not defined.
    pub fn has_rules_named(&mut self, name: Atom) -> bool {
        self.rules.exist()
            && sort_of_constant(&mut self.store, name.into()).is_some_and(|sort| self.has_rules_for(sort))
    }

    /// Runs a term of Prolog or CIL as a goal of the dialect.
    pub(crate) fn call_rules(&mut self, goal: Cell) -> Outcome {
        let (copy, links) = self.cross(goal, Form::Psi);
        self.after(|engine| Ok(engine.bring_back(engine.arg(0), Form::Prolog)), &[links]);
        self.refresh_rules();
        self.as_psi(copy).map_or(Ok(false), |goal| self.resolve_by_rules(goal))
    }

    /// Makes a record goal with a sort try the rules for it, after the record clauses.
    pub(super) fn let_records_call_rules(&mut self) {
        let records = self.predicate_in(Atom::USER, Functor::new(Atom::RECORD, 1));
        if !self.database[records].is_wrapped() {
            self.wrap(records, |engine| {
                let goal = engine.arg(0);
                if goal.is(Tag::Record) && engine.has_rules_for(engine.store.sort_of(goal)) {
                    engine.or_else(|engine| engine.call_rules(engine.arg(0)), &[goal]);
                }
                engine.enter_clauses(engine.predicate())
            });
        }
    }
}
