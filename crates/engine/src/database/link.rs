//! Linking: finding the definition that a call means, and leading the caller's gate to it.
//!
//! A module's own definition comes first, or the one that it imports. Then comes that of the module `user`,
//! and then the system's.

use cil_syntax::Diagnostic;
use cil_terms::{Atom, Cell, Functor};

use super::tree::tree_root;
use super::{Database, Definition, PredicateId, tree};
use crate::flags::Unknown;
use crate::machine::instructions::{CallTerm, Gate, Outside};
use crate::{Engine, Error, Native, Outcome};

impl Database {
    /// Makes the gate of a predicate, and those that lead through it, find their definition anew.
    pub(crate) fn unlink(&mut self, id: PredicateId) {
        let mut pending = vec![id];
        if let Some(tree) = self[id].tree.take() {
            self.bytes -= tree.bytes;
            self.retired.add_tree(tree);
        }
        while let Some(id) = pending.pop() {
            self[id].gate.lead_to(id, link);
            pending.append(&mut self[id].dependents);
        }
    }

    /// Makes calls of a predicate run a function, which can go on with [`Engine::enter_clauses`].
    pub fn wrap(&mut self, id: PredicateId, wrapper: Native) {
        self[id].wrapper = Some(wrapper);
        if !self[id].has_clauses() {
            self[id].definition = Definition::Static;
        }
        self.unlink(id);
    }

    fn has_tree(&self, id: PredicateId) -> bool {
        !self[id].is_dynamic() && self[id].clauses.len() <= tree::MAX_CLAUSES
    }

    /// The system takes an unqualified goal to be the user's, and qualifies its own when it compiles them.
    fn must_qualify(&self, entry: PredicateId, found: PredicateId) -> bool {
        let (caller, callee) = (&self[entry], &self[found]);
        let is_plain = callee.module == Atom::SYSTEM && matches!(caller.module, Atom::USER | Atom::SYSTEM);
        !callee.meta.is_empty() && !is_plain
    }
}

impl Engine {
    /// The predicate that is running as a Rust function.
    #[inline]
    pub fn predicate(&self) -> PredicateId {
        self.machine.predicate
    }

    /// The entry that has the definition which calls through this one reach. Reads the library if need be.
    pub fn resolve(&mut self, mut id: PredicateId) -> Option<PredicateId> {
        loop {
            match next_entry(self, id)? {
                same if same == id => return Some(id),
                next => id = next,
            }
        }
    }

    /// Goes on with a predicate's own clauses, for the arguments in the registers.
    #[inline]
    pub fn enter_clauses(&mut self, id: PredicateId) -> Outcome {
        if self.flags.debug && self.database[id].module != Atom::SYSTEM {
            return self.trace_clauses(id);
        }
        if !self.database.has_tree(id) {
            return self.each_clause(id, 0, Engine::run_clause);
        }
        self.machine.x[0] = self.level();
        self.machine.ip = tree_root(self, id);
        Ok(true)
    }

    /// Goes on in the definition of an entry, with the meta-arguments marked with the caller's module.
    pub(crate) fn call_unlinked(&mut self, entry: PredicateId) -> Outcome {
        self.machine.predicate = entry;
        let Some(found) = self.resolve(entry) else { return call_unknown(self, entry) };
        let module = self.database[entry].module;
        let meta =
            if self.database.must_qualify(entry, found) { &self.database[found].meta[..] } else { &[] };
        for &(position, _) in meta {
            let argument = &mut self.machine.x[position + 1];
            if self.store.matches::<2>(*argument, Atom::COLON).is_none() {
                *argument = self.store.compound(Atom::COLON, &[module.into(), *argument]);
            }
        }
        self.machine.predicate = found;
        match (self.database[found].wrapper, self.database[found].definition) {
            (Some(run), _) | (None, Definition::Native(run)) => run(self),
            _ => self.enter_clauses(found),
        }
    }

    /// `Name/Arity`
    pub fn indicator_term(&mut self, functor: Functor) -> Cell {
        self.store.compound(Atom::SLASH, &[functor.name().into(), Cell::int(functor.arity() as i64)])
    }

    /// `Module:Name/Arity`, without the module if that is `user` or `system`.
    pub fn qualified_indicator(&mut self, module: Atom, functor: Functor) -> Cell {
        let indicator = self.indicator_term(functor);
        match module {
            Atom::USER | Atom::SYSTEM => indicator,
            _ => self.store.compound(Atom::COLON, &[module.into(), indicator]),
        }
    }

    pub fn indicator_text(&mut self, module: Atom, functor: Functor) -> String {
        let indicator = self.qualified_indicator(module, functor);
        self.brief_text(indicator)
    }
}

/// The entry itself if it has a definition, or else where to look next.
fn next_entry(engine: &mut Engine, id: PredicateId) -> Option<PredicateId> {
    let (module, functor) = (engine.database[id].module, engine.database[id].functor);
    match engine.database[id].definition {
        Definition::Imported(exported) => Some(exported),
        Definition::Elsewhere if module == Atom::SYSTEM => engine.define_from_catalogue(id).then_some(id),
        Definition::Elsewhere if module == Atom::USER => {
            engine.catalogued(functor).filter(|entry| engine.is_visible(entry))?;
            Some(engine.predicate_in(Atom::SYSTEM, functor))
        }
        Definition::Elsewhere => Some(engine.predicate_in(engine.loader.parent_of(module)?, functor)),
        _ => Some(id),
    }
}

/// Runs on the first call through a gate.
pub(super) fn link(engine: &mut Engine) -> Outcome {
    let id = engine.predicate();
    if engine.flags.debug && engine.is_traced(id) {
        return engine.trace_call(id);
    }
    let Some(found) = engine.resolve(id) else { return call_unknown(engine, id) };
    let mut passed = id;
    while let Some(next) = next_entry(engine, passed).filter(|&next| next != passed) {
        if !engine.database[next].dependents.contains(&id) {
            engine.database[next].dependents.push(id);
        }
        passed = next;
    }
    let (caller, callee) = (&engine.database[id], &engine.database[found]);
    match (callee.wrapper, callee.definition) {
        _ if engine.database.must_qualify(id, found) => {
            caller.gate.lead_to(id, |engine| engine.call_unlinked(engine.predicate()))
        }
        (None, Definition::Native(run))
            if callee.module == Atom::SYSTEM && callee.functor.name() == Atom::CALL =>
        {
            let built_in = Outside { run, predicate: found, detail: callee.functor.arity() as u32 };
            caller.gate.lead_through(CallTerm(built_in));
        }
        (Some(run), _) | (None, Definition::Native(run)) => caller.gate.lead_to(found, run),
        _ if engine.database.has_tree(found) => {
            let root = tree_root(engine, found);
            engine.database[id].gate.aim(root);
        }
        _ => caller.gate.lead_to(found, |engine| engine.enter_clauses(engine.predicate())),
    }
    engine.machine.ip = Gate::at(engine.database[id].gate()).target;
    Ok(true)
}

#[cold]
fn call_unknown(engine: &mut Engine, id: PredicateId) -> Outcome {
    let (module, functor) = (engine.database[id].module, engine.database[id].functor);
    if engine.has_rules_named(functor.name()) {
        let goal = engine.store.compound(functor.name(), &engine.machine.x[1..=functor.arity()]);
        return engine.call_rules(goal);
    }
    match engine.flags.unknown {
        Unknown::Fail => Ok(false),
        Unknown::Warning => {
            let name = engine.indicator_text(module, functor);
            engine.warn(Diagnostic::warning(format!("{name} is not defined")));
            Ok(false)
        }
        Unknown::Error => Err(Error::existence("procedure", engine.qualified_indicator(module, functor))),
    }
}
