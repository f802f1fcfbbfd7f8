//! From a call to the definition: through the module's imports, `user`, and then the system.

use cil_syntax::Diagnostic;
use cil_terms::{Atom, Cell, Functor};

use super::{Definition, PredicateId, tree};
use crate::flags::Unknown;
use crate::machine::instructions::{CallTerm, Gate, Outside};
use crate::machine::{Assembler, Code, Instruction, Ip};
use crate::{Engine, Error, Native, Outcome};

pub(super) fn unlinked_door(predicate: PredicateId, arity: usize) -> Code {
    let mut door = Assembler::default();
    door.emit(Gate { target: crate::machine::instructions::BACKTRACK.ip(), arity });
    door.emit(Outside::routine(Engine::link));
    let door = door.finish();
    lead_to(&door, predicate, Engine::link);
    door
}

/// Makes a gate lead to a Rust function.
fn lead_to(door: &Code, predicate: PredicateId, run: Native) {
    let detail = Gate::at(door.start()).arity as u32;
    lead_through(door, Outside { run, predicate, detail });
}

/// Makes a gate lead to an instruction, which is no larger than [`Outside`].
fn lead_through(door: &Code, instruction: impl Instruction) {
    door.patch(Gate::WORDS, |code| code.emit(instruction));
    aim(door, door.start().plus(Gate::WORDS));
}

fn aim(door: &Code, target: Ip) {
    door.patch(Gate::TARGET, |code| code.data(target));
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
            match self.next_entry(id)? {
                same if same == id => return Some(id),
                next => id = next,
            }
        }
    }

    /// The entry itself if it has a definition, or else where to look next.
    fn next_entry(&mut self, id: PredicateId) -> Option<PredicateId> {
        let (module, functor) = (self.database[id].module, self.database[id].functor);
        match self.database[id].definition {
            Definition::Imported(exported) => Some(exported),
            Definition::Elsewhere if module == Atom::SYSTEM => self.define_from_catalogue(id).then_some(id),
            Definition::Elsewhere if module == Atom::USER => {
                self.catalogued(functor).filter(|entry| self.is_visible(entry))?;
                Some(self.predicate_in(Atom::SYSTEM, functor))
            }
            Definition::Elsewhere => Some(self.predicate_in(Atom::USER, functor)),
            _ => Some(id),
        }
    }

    /// Makes the gate of a predicate, and those that lead through it, find their definition anew.
    pub(crate) fn unlink(&mut self, id: PredicateId) {
        let mut pending = vec![id];
        if let Some(tree) = self.database[id].tree.take() {
            self.database.retired.add_tree(tree);
        }
        while let Some(id) = pending.pop() {
            lead_to(&self.database[id].door, id, Engine::link);
            pending.append(&mut self.database[id].dependents);
        }
    }

    /// Runs on the first call through a gate.
    fn link(&mut self) -> Outcome {
        let id = self.predicate();
        if self.flags.debug && self.is_traced(id) {
            return self.trace_call(id);
        }
        let Some(found) = self.resolve(id) else { return self.call_unknown(id) };
        let mut passed = id;
        while let Some(next) = self.next_entry(passed).filter(|&next| next != passed) {
            if !self.database[next].dependents.contains(&id) {
                self.database[next].dependents.push(id);
            }
            passed = next;
        }
        let (caller, callee) = (&self.database[id], &self.database[found]);
        match (callee.wrapper, callee.definition) {
            _ if self.must_qualify(id, found) => {
                lead_to(&caller.door, id, |engine| engine.call_unlinked(engine.predicate()))
            }
            (None, Definition::Native(run))
                if callee.module == Atom::SYSTEM && callee.functor.name() == Atom::CALL =>
            {
                let built_in = Outside { run, predicate: found, detail: callee.functor.arity() as u32 };
                lead_through(&caller.door, CallTerm(built_in));
            }
            (Some(run), _) | (None, Definition::Native(run)) => lead_to(&caller.door, found, run),
            _ if self.has_tree(found) => {
                let root = self.tree_root(found);
                aim(&self.database[id].door, root);
            }
            _ => lead_to(&caller.door, found, |engine| engine.enter_clauses(engine.predicate())),
        }
        self.machine.ip = Gate::at(self.database[id].gate()).target;
        Ok(true)
    }

    fn has_tree(&self, id: PredicateId) -> bool {
        !self.database[id].is_dynamic() && self.database[id].clauses.len() <= tree::MAX_CLAUSES
    }

    /// Goes on with a predicate's own clauses, for the arguments in the registers.
    #[inline]
    pub fn enter_clauses(&mut self, id: PredicateId) -> Outcome {
        if self.flags.debug && self.database[id].module != Atom::SYSTEM {
            return self.trace_clauses(id);
        }
        if !self.has_tree(id) {
            return self.each_clause(id, 0, Engine::run_clause);
        }
        self.machine.x[0] = self.level();
        self.machine.ip = self.tree_root(id);
        Ok(true)
    }

    /// The system takes an unqualified goal to be the user's, and qualifies its own when it compiles them.
    fn must_qualify(&self, entry: PredicateId, found: PredicateId) -> bool {
        let (caller, callee) = (&self.database[entry], &self.database[found]);
        let is_plain = callee.module == Atom::SYSTEM && matches!(caller.module, Atom::USER | Atom::SYSTEM);
        !callee.meta.is_empty() && !is_plain
    }

    /// Goes on in the definition of an entry, with the meta-arguments marked with the caller's module.
    pub(crate) fn call_unlinked(&mut self, entry: PredicateId) -> Outcome {
        self.machine.predicate = entry;
        let Some(found) = self.resolve(entry) else { return self.call_unknown(entry) };
        let module = self.database[entry].module;
        let meta = if self.must_qualify(entry, found) { &self.database[found].meta[..] } else { &[] };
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

    /// Makes calls of a predicate run a function, which can go on with [`Engine::enter_clauses`].
    pub fn wrap(&mut self, id: PredicateId, wrapper: Native) {
        self.database[id].wrapper = Some(wrapper);
        if !self.database[id].has_clauses() {
            self.database[id].definition = Definition::Static;
        }
        self.unlink(id);
    }

    #[cold]
    fn call_unknown(&mut self, id: PredicateId) -> Outcome {
        let (module, functor) = (self.database[id].module, self.database[id].functor);
        if self.has_rules_named(functor.name()) {
            let goal = self.store.compound(functor.name(), &self.machine.x[1..=functor.arity()]);
            return self.call_rules(goal);
        }
        match self.flags.unknown {
            Unknown::Fail => Ok(false),
            Unknown::Warning => {
                let name = self.indicator_text(module, functor);
                self.warn(Diagnostic::warning(format!("{name} is not defined")));
                Ok(false)
            }
            Unknown::Error => Err(Error::existence("procedure", self.qualified_indicator(module, functor))),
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
