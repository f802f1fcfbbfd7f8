//! Calls across dialects. A goal of Inheritance Grammar that no rule is named for may be a predicate of Prolog or
//! CIL, and a goal of those that no predicate defines may be one of Inheritance Grammar.

use cil_syntax::Diagnostic;
use cil_terms::{Atom, Cell, Functor, Sort, Tag};

use super::conversion::{Converter, Form};
use super::resolve::{resolve_by_rules, with_words_last};
use super::rules::refresh_rules;
use crate::database::Definition;
use crate::psi::{as_psi, constant_of_sort, positions, sort_of_constant};
use crate::{Engine, Outcome};

/// The topics of the built-ins that need no braces.
const BARE: [&str; 2] = ["Sorts", "Debugging"];

impl Engine {
    /// Copies of some terms as psi-terms, which share what they share.
    pub fn psi_terms(&mut self, terms: &[Cell]) -> Vec<Cell> {
        let mut converter = Converter::new(&mut self.store, self.psi_names, Form::Psi);
        terms.iter().map(|&term| converter.copy(term)).collect()
    }

    /// Whether rules stand in for a predicate of this name that is not defined.
    pub fn has_rules_named(&mut self, name: Atom) -> bool {
        self.rules.exist()
            && sort_of_constant(&mut self.store, name.into()).is_some_and(|sort| has_rules_for(self, sort))
    }
}

/// A copy of a term in a form, and the links to give [`bring_back`] once the copy has been used.
pub(crate) fn convert(engine: &mut Engine, term: Cell, form: Form) -> (Cell, Cell) {
    let mut converter = Converter::new(&mut engine.store, engine.psi_names, form);
    let copy = converter.copy(term);
    let links = converter.links;
    (copy, engine.store.list(links.into_iter().flat_map(|(original, copy)| [original, copy])))
}

/// Tells the originals, which have this form, what their copies have learnt. A goal that waits on a copy
/// wakes when the original is bound.
pub(crate) fn bring_back(engine: &mut Engine, links: Cell, form: Form) -> bool {
    let links: Vec<(Cell, Cell)> =
        engine.store.items(links).0.chunks_exact(2).map(|pair| (pair[0], pair[1])).collect();
    if links.is_empty() {
        return true;
    }
    let mut converter = Converter::new(&mut engine.store, engine.psi_names, form);
    let equations = converter.bring_back(&links);
    for (copy, original) in converter.awaited() {
        let name = if form == Form::Psi { "$tell_prolog" } else { "$tell_psi" };
        let (goal, original) = (engine.store.named(name, &[original, copy]), engine.store.deref(original));
        let earlier = engine.store.attribute(original, Atom::FREEZE);
        let goals = earlier.map_or(goal, |earlier| engine.store.compound(Atom::BOTH, &[earlier, goal]));
        engine.store.put_attribute(original, Atom::FREEZE, goals);
    }
    equations.into_iter().all(|(original, news)| engine.store.unify(original, news))
}

/// Runs a goal as the program's predicate of that name, or as its record clauses, if it has either.
pub(super) fn call_prolog(engine: &mut Engine, goal: Cell) -> Option<Outcome> {
    let words = engine.psi_names;
    let has_words = [words.start, words.end].iter().all(|&label| engine.store.slot(goal, label).is_some());
    let plain = if has_words { with_words_last(engine, goal) } else { goal };
    let sort = engine.store.sort_of(goal);
    let name = constant_of_sort(&mut engine.store, sort).as_atom()?;
    let functor = Functor::new(name, positions(&engine.store, plain));
    let is_predicate = functor.arity() == engine.store.field_count(plain) && can_call(engine, functor);
    let records = engine.database.find(Atom::USER, Functor::new(Atom::RECORD, 1));
    let records = records.filter(|&records| !engine.database[records].clauses.is_empty());
    if !is_predicate && records.is_none() {
        return None;
    }
    let mut converter = Converter::new(&mut engine.store, words, Form::Prolog);
    let copy = if is_predicate { converter.copy(plain) } else { converter.copy_as_record(goal) };
    let links = converter.links;
    let links = engine.store.list(links.into_iter().flat_map(|(original, copy)| [original, copy]));
    if !is_predicate {
        engine.or_else(|engine| resolve_by_rules(engine, engine.arg(0)), &[goal]);
    }
    engine.after(|engine| Ok(bring_back(engine, engine.arg(0), Form::Psi)), &[links]);
    engine.set_args(&[copy]);
    Some(match records {
        Some(records) if !is_predicate => engine.enter_clauses(records),
        _ => engine.then(copy),
    })
}

/// Whether a goal without braces may call a predicate. The first goal that looks like another built-in
/// gets a warning.
fn can_call(engine: &mut Engine, functor: Functor) -> bool {
    let own = engine.database.find(Atom::USER, functor).map(|id| engine.database[id].definition);
    if own.is_some_and(|definition| !matches!(definition, Definition::Elsewhere)) {
        return true;
    }
    let Some(entry) = engine.catalogued(functor) else { return false };
    if !BARE.contains(&entry.topic) && !engine.rules.mistaken.contains(&functor) {
        engine.rules.mistaken.push(functor);
        let warning = Diagnostic::warning(format!("`{}` has no rule, so the goal fails", entry.name));
        engine
            .warn(warning.with_help(format!("to call Prolog's, put it in braces: {{{}}}", entry.signature)));
    }
    BARE.contains(&entry.topic)
}

/// Whether a rule's head has a symbol that meets this sort.
fn has_rules_for(engine: &mut Engine, sort: Sort) -> bool {
    refresh_rules(engine);
    sort != Sort::TOP && engine.rules.group(&mut engine.store, sort).is_named
}

/// Runs a term of Prolog or CIL as a goal of the dialect.
pub(crate) fn call_rules(engine: &mut Engine, goal: Cell) -> Outcome {
    let (copy, links) = convert(engine, goal, Form::Psi);
    engine.after(|engine| Ok(bring_back(engine, engine.arg(0), Form::Prolog)), &[links]);
    refresh_rules(engine);
    as_psi(&mut engine.store, copy).map_or(Ok(false), |goal| resolve_by_rules(engine, goal))
}

/// Makes a record goal with a sort try the rules for it, after the record clauses.
pub(super) fn let_records_call_rules(engine: &mut Engine) {
    let records = engine.predicate_in(Atom::USER, Functor::new(Atom::RECORD, 1));
    if !engine.database[records].is_wrapped() {
        engine.database.wrap(records, |engine| {
            let goal = engine.arg(0);
            if goal.is(Tag::Record) && has_rules_for(engine, engine.store.sort_of(goal)) {
                engine.or_else(|engine| call_rules(engine, engine.arg(0)), &[goal]);
            }
            engine.enter_clauses(engine.predicate())
        });
    }
}
