//! Pauses, in which the machine runs the goals that have woken, collects garbage and looks at its limits.
//!
//! The machine counts down its fuel as it makes calls, and pauses when that is below zero. Whatever wants an
//! earlier pause raises the alarm, which makes the fuel negative. So compiled code makes one test for all of
//! them.

use std::sync::atomic::Ordering;

use cil_terms::{Atom, Cell};

use super::TANK;
use super::instructions::{Gate, PROCEED, Pause};
use crate::{Engine, Error, Outcome, Result};

/// A built-in or a unification can take as long as its terms are large. The time limit is looked at after this
/// many of them, which makes the cost of reading the clock small, and at once after one that fills the heap.
pub(super) const STEPS_PER_LOOK: i32 = 32;
/// How many such steps the clean-ups of a stopped query may take, although its time is up.
pub(super) const STEPS_TO_CLEAN_UP: i32 = 4096;
/// What a tank of fuel counts for among those steps.
const STEPS_PER_TANK: i32 = 8;

impl Engine {
    pub(super) fn pause_at_call(&mut self) -> Outcome {
        // The gate burns this call's fuel again.
        self.machine.fuel += 1;
        self.pause(Gate::at(self.machine.ip).arity, 1)
    }

    pub(super) fn pause_at_return(&mut self) -> Outcome {
        self.machine.ip = PROCEED.ip();
        self.pause(0, 0)
    }

    /// Saves the clause's registers, and pauses as at a return.
    pub(super) fn pause_in_clause(&mut self) -> Outcome {
        self.suspend_clause();
        self.pause_at_return()
    }

    pub(super) fn pause_at_cut(&mut self) -> Outcome {
        let level = self.machine.operands[0].0;
        if self.machine.fuel < 0 {
            self.suspend_clause();
            self.after(Engine::cut_to_argument, &[level]);
            return self.pause_at_return();
        }
        self.cut(level);
        if self.cleanups.is_empty() { Ok(true) } else { self.pause_in_clause() }
    }

    fn cut_to_argument(&mut self) -> Outcome {
        self.cut(self.arg(0));
        Ok(true)
    }

    fn suspend_clause(&mut self) {
        let machine = &mut self.machine;
        let Pause { registers, site } = machine.ip.before();
        let count = (u64::BITS - registers.leading_zeros()) as usize;
        (0..count).filter(|dead| registers >> dead & 1 == 0).for_each(|dead| machine.x[dead] = Cell::NOTHING);
        if site != super::Site::NO_FRAME {
            machine.cp = machine.ip;
        }
        machine.suspend(count);
    }

    /// A pause at which the first `arity` arguments are live, and after which the machine needs some fuel.
    fn pause(&mut self, arity: usize, needed: i64) -> Outcome {
        self.machine.fuel = i64::from(self.machine.fuel as i32);
        if let Some(goal) = self.due_goals() {
            if self.machine.ip != PROCEED.ip() {
                self.machine.suspend(1 + arity);
                self.machine.ip = PROCEED.ip();
            }
            return self.then(goal);
        }
        if self.machine.fuel < needed {
            self.machine.burnt += (TANK - self.machine.fuel) as u64;
            self.machine.fuel = TANK;
            self.machine.make_room(0);
            self.machine.until_clock -= STEPS_PER_TANK;
        }
        self.manage_memory(arity)?;
        Ok(true)
    }

    /// Stops a long computation if it has been interrupted or its time is up.
    #[inline]
    pub fn tick(&mut self) -> Result<()> {
        self.ticks = self.ticks.wrapping_add(1);
        if self.limits.interrupt.load(Ordering::Relaxed) {
            return Err(Error::interrupted());
        }
        if self.ticks.is_multiple_of(16) { self.limits.check() } else { Ok(()) }
    }

    #[cold]
    pub(super) fn look_at_limits(&mut self) -> Result<()> {
        self.machine.until_clock = STEPS_PER_LOOK;
        self.limits.check()
    }

    /// The clean-ups of what has been cut, and the goals of the variables that have been bound, as one goal.
    fn due_goals(&mut self) -> Option<Cell> {
        if !self.store.may_have_woken() && self.cleanups.is_empty() {
            return None;
        }
        let mut all = self.take_cleanups();
        let mut woken = std::mem::take(&mut self.woken);
        self.store.take_woken(&mut woken);
        for var in woken.drain(..) {
            let (mut chain, other) = (self.store.attributes(var), self.store.deref(var));
            while let Some([name, value, rest]) = self.store.matches(chain, Atom::ATTRIBUTE) {
                if let Some(goal) = name.as_atom().and_then(|name| self.hook(name, value, other)) {
                    let goal = if self.flags.debug {
                        self.store.named("$woken", &[other, name, value, goal])
                    } else {
                        goal
                    };
                    all = Some(self.both(all, goal));
                }
                chain = rest;
            }
        }
        self.woken = woken;
        all
    }

    /// The clean-ups that are due, as one goal that always succeeds.
    pub(crate) fn take_cleanups(&mut self) -> Option<Cell> {
        if self.cleanups.is_empty() {
            return None;
        }
        std::mem::take(&mut self.cleanups).into_iter().fold(None, |all, cleanup| {
            let goal = self.store.named("$clean_up", &[cleanup]);
            Some(self.both(all, goal))
        })
    }

    pub(super) fn both(&mut self, first: Option<Cell>, second: Cell) -> Cell {
        first.map_or(second, |first| self.store.compound(Atom::BOTH, &[first, second]))
    }

    /// The goal to run for one attribute of a variable that has been bound to `other`.
    fn hook(&mut self, name: Atom, value: Cell, other: Cell) -> Option<Cell> {
        if name != Atom::FREEZE {
            let (module, hook) = match self.store.name(name).starts_with('$') {
                true => (Atom::SYSTEM, name),
                false => (name, self.store.atom("attr_unify_hook")),
            };
            let goal = self.store.compound(hook, &[value, other]);
            return Some(self.store.compound(Atom::COLON, &[module.into(), goal]));
        }
        if !other.is_var() {
            return Some(value);
        }
        let goals = self.both(self.store.attribute(other, Atom::FREEZE), value);
        self.store.put_attribute(other, Atom::FREEZE, goals);
        None
    }
}
