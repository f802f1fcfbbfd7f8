//! Running a term as a goal, as `call/1` does.
//!
//! A plain goal has its arguments loaded into the registers, and goes on in its predicate. Conjunctions,
//! disjunctions and conditions are taken apart here as they run, without being compiled.

use cil_terms::{Atom, Cell, Functor, Tag, View};

use super::Ip;
use crate::decode::strip_module;
use crate::{Engine, Error, MAX_ARITY, Outcome, PredicateId, Result};

/// The two goals that a control construct joins, if a cut in them is a cut of the clause or of its condition.
fn is_connective(functor: Functor) -> bool {
    functor.arity() == 2
        && matches!(functor.name(), Atom::COMMA | Atom::SEMICOLON | Atom::ARROW | Atom::SOFT_ARROW)
}

impl Engine {
    /// An argument of the running function, dereferenced and counted from zero.
    #[inline]
    pub(crate) fn arg(&self, at: usize) -> Cell {
        self.store.deref(self.machine.x[at + 1])
    }

    /// The name and arity of the running built-in, if one is running.
    pub(crate) fn running_functor(&self) -> Option<Functor> {
        Some(self.machine.predicate).filter(|&id| id != PredicateId::NONE).map(|id| self.database[id].functor)
    }

    /// Replaces the arguments, before going on in another function or predicate.
    #[inline]
    pub(crate) fn set_args(&mut self, arguments: &[Cell]) {
        self.machine.x[1..=arguments.len()].copy_from_slice(arguments);
        self.machine.detail = arguments.len() as u32;
    }

    /// Goes on by calling a goal, in `user` unless it is qualified. A cut in it is local.
    #[inline]
    pub fn then(&mut self, goal: Cell) -> Outcome {
        self.call_in(Atom::USER, goal)
    }

    #[inline]
    pub(crate) fn call_in(&mut self, module: Atom, goal: Cell) -> Outcome {
        let (module, goal) = strip_module(&self.store, module, goal)?;
        match self.store.functor(goal) {
            Some(functor) if is_connective(functor) => {
                let body = self.make_body(goal)?;
                if self.store.may_have_woken() {
                    // Woken goals run first, and not inside the body's first branch.
                    self.after(Engine::solve_alone, &[body, module.into()]);
                    return Ok(true);
                }
                self.solve(module, body, self.level())
            }
            _ => self.call_plain(module, goal, &[]),
        }
    }

    /// Calls a dereferenced goal that has no module, with some more arguments.
    #[inline]
    pub(crate) fn call_plain(&mut self, module: Atom, goal: Cell, more: &[Cell]) -> Outcome {
        let (name, arguments) = match self.store.view(goal) {
            View::Compound(compound) => (compound.name(), self.store.args(compound)),
            View::Atom(name) => (name, &[][..]),
            View::Record(_) if more.is_empty() => {
                let goal = self.store.compound(Atom::RECORD, &[goal]);
                return self.call_plain(Atom::USER, goal, &[]);
            }
            View::Var(_) => return Err(Error::instantiation()),
            _ => return Err(Error::type_of("callable", goal)),
        };
        let arity = arguments.len() + more.len();
        if arity == 2 && !more.is_empty() && (name == Atom::COLON || is_connective(Functor::new(name, 2))) {
            let goal = self.store.compound(name, &[arguments, more].concat());
            return self.call_in(module, goal);
        }
        if arity > MAX_ARITY {
            return Err(Error::representation("max_procedure_arity"));
        }
        for (register, &argument) in self.machine.x[1..].iter_mut().zip(arguments.iter().chain(more)) {
            *register = argument;
        }
        let functor = Functor::new(name, arity);
        self.machine.ip =
            self.machine.callees.find(module, functor).unwrap_or_else(|| self.add_callee(module, functor));
        Ok(true)
    }

    #[cold]
    fn add_callee(&mut self, module: Atom, functor: Functor) -> Ip {
        let predicate = self.predicate_in(module, functor);
        let gate = self.database[predicate].gate();
        self.machine.callees.add(module, functor, gate);
        gate
    }

    /// Goes on in a predicate, with the arguments that are in the registers.
    #[inline]
    pub fn enter(&mut self, predicate: PredicateId) -> Outcome {
        self.machine.ip = self.database[predicate].gate();
        Ok(true)
    }

    /// Checks that a term can be the body of a clause, and wraps its unbound goals in `call/1` (ISO 7.6.2).
    pub(crate) fn make_body(&mut self, term: Cell) -> Result<Cell> {
        let (mut pending, mut next) = (Vec::new(), Some(term));
        let (mut has_variables, mut steps_left) = (false, self.store.heap().len());
        while let Some(goal) = next.take().or_else(|| pending.pop()) {
            match self.store.view(goal) {
                View::Compound(compound) if is_connective(compound.functor) => {
                    steps_left =
                        steps_left.checked_sub(1).ok_or_else(|| Error::type_of("acyclic_term", term))?;
                    let (left, right) = (self.store.arg(compound, 0), self.store.arg(compound, 1));
                    if left.is(Tag::Struct) && !self.store.functor(left).is_some_and(is_connective) {
                        next = Some(right);
                    } else {
                        pending.push(right);
                        next = Some(left);
                    }
                }
                View::Var(_) => has_variables = true,
                View::Compound(_) | View::Atom(_) | View::Record(_) => {}
                _ => return Err(Error::type_of("callable", term)),
            }
        }
        Ok(if has_variables { self.wrap_variables(term) } else { self.store.deref(term) })
    }

    /// Copies the connectives of a body, from the top, and puts `call/1` around each variable between them.
    fn wrap_variables(&mut self, body: Cell) -> Cell {
        let root = self.store.var().index();
        self.store.assign_untrailed(root, body);
        let mut places = vec![root];
        while let Some(place) = places.pop() {
            let goal = self.store.deref(self.store.heap()[place]);
            let wrapped = match self.store.view(goal) {
                View::Var(_) => self.store.compound(Atom::CALL, &[goal]),
                View::Compound(compound) if is_connective(compound.functor) => {
                    let parts = [self.store.arg(compound, 0), self.store.arg(compound, 1)];
                    let copy = self.store.compound(compound.name(), &parts);
                    places.extend([copy.index() + 1, copy.index() + 2]);
                    copy
                }
                _ => goal,
            };
            self.store.assign_untrailed(place, wrapped);
        }
        self.store.heap()[root]
    }

    /// Runs a body, in which a cut goes back to `barrier`.
    fn solve(&mut self, module: Atom, mut body: Cell, mut barrier: Cell) -> Outcome {
        loop {
            if body == Atom::CUT.into() {
                self.cut(barrier);
                return Ok(true);
            }
            let Some(mut compound) =
                self.store.as_compound(body).filter(|found| is_connective(found.functor))
            else {
                return match self.store.matches(body, Atom::COLON) {
                    Some([_, _]) => self.solve_qualified(module, body, barrier),
                    None => self.call_plain(module, body, &[]),
                };
            };
            let (level, mut otherwise) = (self.level(), Atom::FAIL.into());
            if compound.name() == Atom::SEMICOLON {
                (body, otherwise) = (self.store.arg(compound, 0), self.store.arg(compound, 1));
                let is_conditional = |functor| {
                    is_connective(functor) && !matches!(functor.name(), Atom::COMMA | Atom::SEMICOLON)
                };
                match self.store.as_compound(body).filter(|left| is_conditional(left.functor)) {
                    Some(conditional) => compound = conditional,
                    None => {
                        self.or_else(Engine::solve_rest, &[otherwise, module.into(), barrier]);
                        continue;
                    }
                }
            }
            let rest = [self.store.arg(compound, 1), module.into(), barrier];
            body = self.store.arg(compound, 0);
            if compound.name() == Atom::COMMA {
                self.after(Engine::solve_rest, &rest);
                continue;
            }
            self.or_else(Engine::solve_rest, &[otherwise, module.into(), barrier]);
            barrier = self.level();
            match compound.name() {
                Atom::ARROW => self.after(Engine::cut_and_solve, &[rest[0], rest[1], rest[2], level]),
                _ => self.after(Engine::soft_cut_and_solve, &[rest[0], rest[1], rest[2], barrier]),
            }
        }
    }

    /// A qualified goal lets a cut through.
    fn solve_qualified(&mut self, module: Atom, goal: Cell, barrier: Cell) -> Outcome {
        let (module, goal) = strip_module(&self.store, module, goal)?;
        let body = self.make_body(goal)?;
        self.solve_after_waking(module, body, barrier)
    }

    pub(crate) fn solve_after_waking(&mut self, module: Atom, body: Cell, barrier: Cell) -> Outcome {
        self.after(Engine::solve_rest, &[body, module.into(), barrier]);
        Ok(true)
    }

    fn solve_rest(&mut self) -> Outcome {
        let (body, module, barrier) = (self.arg(0), self.arg(1).as_atom().unwrap_or(Atom::USER), self.arg(2));
        self.solve(module, body, barrier)
    }

    /// Takes the barrier only now, so that a cut spares the choices of the goals that woke before it.
    fn solve_alone(&mut self) -> Outcome {
        self.solve(self.arg(1).as_atom().unwrap_or(Atom::USER), self.arg(0), self.level())
    }

    fn cut_and_solve(&mut self) -> Outcome {
        self.cut(self.arg(3));
        if self.cleanups.is_empty() {
            return self.solve_rest();
        }
        self.after(Engine::solve_rest, &[self.arg(0), self.arg(1), self.arg(2)]);
        Ok(true)
    }

    fn soft_cut_and_solve(&mut self) -> Outcome {
        self.soft_cut(self.arg(3));
        self.solve_rest()
    }
}
