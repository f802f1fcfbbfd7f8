//! How a built-in calls goals, cuts, and leaves choices.
//!
//! A built-in does not wait for the goals that it calls, so deep recursion through `findall/3` or `catch/3` uses no
//! Rust stack. It names the goal to go on with ([`Call::then`]) and returns. What must happen later it leaves on the
//! machine's stack as another built-in: [`Call::after`] for success, and [`Call::or_else`] for backtracking.
//! `once/1`, for example, is `call.after(commit, &[call.level()]); call.then(goal)`.

use cil_host::clock::Instant;
use cil_terms::{Atom, Cell};

use super::{Builtin, Call, native};
use crate::machine::instructions::NEXT_INTEGER;
use crate::{Outcome, Result};

impl Call {
    /// Goes on by calling a goal, in the module `user` unless it is qualified. A cut in it is local.
    #[inline]
    pub fn then(&mut self, goal: Cell) -> Outcome {
        self.0.then(goal)
    }

    /// As [`Call::then`], in a given module.
    #[inline]
    pub fn then_in(&mut self, module: Atom, goal: Cell) -> Outcome {
        self.0.call_in(module, goal)
    }

    /// Goes on as `call/N` does: with the first argument as a goal, to which the `MORE` others are added.
    #[inline]
    pub(crate) fn then_with_arguments<const MORE: usize>(&mut self) -> Outcome {
        let (module, goal) = self.qualified(0)?;
        let more: [Cell; MORE] = std::array::from_fn(|at| self.0.machine.x[at + 2]);
        self.0.call_plain(module, goal, &more)
    }

    /// Goes on as `catch/3` does, with its three arguments.
    #[inline]
    pub(crate) fn then_catching(&mut self) -> Outcome {
        self.0.catch()
    }

    /// When what follows has succeeded, `builtin` runs with these terms for its arguments.
    #[inline]
    pub fn after(&mut self, builtin: Builtin, arguments: &[Cell]) {
        self.0.after(native(builtin), arguments);
    }

    /// On backtracking to here, `builtin` runs with these terms for its arguments.
    #[inline]
    pub fn or_else(&mut self, builtin: Builtin, arguments: &[Cell]) {
        self.0.or_else(native(builtin), arguments);
    }

    /// Stands for the newest choice point. It can be passed on as an argument, for a later [`Call::cut`].
    #[inline]
    pub(crate) fn level(&self) -> Cell {
        self.0.level()
    }

    /// Drops every choice point that is newer than a [`Call::level`].
    #[inline]
    pub(crate) fn cut(&mut self, level: Cell) {
        self.0.cut(level);
    }

    /// Cuts and fails. The clean-ups of what is cut run first, before the failure takes their terms away.
    #[inline]
    pub(crate) fn cut_and_fail(&mut self, level: Cell) -> Outcome {
        self.cut(level);
        if self.0.cleanups.is_empty() {
            return Ok(false);
        }
        self.after(|_| Ok(false), &[]);
        Ok(true)
    }

    /// Tries each item in turn, on backtracking, and leaves no choice point with the last. The arguments are
    /// restored each time. Neither the items nor the closure may hold terms of the heap, since those can move.
    pub fn each<I>(
        &mut self,
        items: I,
        mut attempt: impl FnMut(&mut Call, I::Item) -> Outcome + Send + 'static,
    ) -> Outcome
    where
        I: IntoIterator<IntoIter: Send + 'static, Item: Send + 'static>,
    {
        self.0.each(items, move |engine, item| attempt(engine.as_call(), item))
    }

    /// As [`Call::each`], where finding the next item needs the call too. `attempt` tells whether it has succeeded, and
    /// whether it is worth trying again.
    pub fn each_while(
        &mut self,
        mut attempt: impl FnMut(&mut Call) -> Result<(bool, bool)> + Send + 'static,
    ) -> Outcome {
        let level = self.level();
        self.each(std::iter::repeat(()), move |call, ()| {
            let (holds, has_more) = attempt(call)?;
            if !has_more {
                call.cut(level);
            }
            Ok(holds)
        })
    }

    /// Unifies a pattern with each of some terms in turn.
    pub fn each_of(&mut self, pattern: Cell, terms: Vec<Cell>) -> Outcome {
        self.0.each_of(pattern, terms)
    }

    /// Unifies the first arguments with each of some rows of terms in turn.
    pub(crate) fn each_row<const N: usize>(&mut self, rows: Vec<[Cell; N]>) -> Outcome {
        self.reserve(rows.len() * (N + 3))?;
        let arguments: [Cell; N] = std::array::from_fn(|at| self.arg(at));
        let pattern = self.compound(Atom::MINUS, &arguments);
        let mut rows: Vec<Cell> = rows.iter().map(|row| self.compound(Atom::MINUS, row)).collect();
        rows.retain(|&row| self.0.store.unifiable(pattern, row));
        self.each_of(pattern, rows)
    }

    /// Binds an unbound variable to each small integer of a range in turn. The machine counts without coming back.
    #[inline]
    pub(crate) fn each_integer(&mut self, low: i64, high: i64, variable: Cell) -> Outcome {
        if low < high {
            self.set_args(&[Cell::int(low), Cell::int(high), variable]);
            self.0.push_choice(NEXT_INTEGER.ip(), 3);
        }
        Ok(low <= high && self.0.store.unify(variable, Cell::int(low)))
    }

    /// Runs a goal to its first answer, and waits for it. This uses the Rust stack, so it can nest only so deep.
    pub fn once(&mut self, goal: Cell) -> Outcome {
        self.0.once(goal)
    }

    /// As [`Call::once`], but visits every answer.
    pub fn each_answer(&mut self, goal: Cell, mut visit: impl FnMut(&mut Call) -> Result<()>) -> Result<()> {
        let mut query = self.0.open(goal);
        let outcome = loop {
            match self.0.next(&mut query).and_then(|has_answer| has_answer.then(|| visit(self)).transpose()) {
                Ok(Some(())) => {}
                end => break end,
            }
        };
        self.0.close(query).and(outcome).map(drop)
    }

    /// As [`Call::once`], for a predicate of the system.
    pub fn once_in_system(&mut self, name: &str, arguments: &[Cell]) -> Outcome {
        self.0.once_in_system(name, arguments)
    }

    /// As [`Call::once`], with another deadline for as long as the goal runs.
    pub(crate) fn once_before(&mut self, deadline: Option<Instant>, goal: Cell) -> Outcome {
        let outer = std::mem::replace(&mut self.0.limits.deadline, deadline);
        let outcome = self.once(goal);
        self.0.limits.deadline = outer;
        outcome
    }

    /// Makes every term that exists now outlast backtracking for as long as the cell at an index of the heap does.
    /// Fails if that cell is older than the running query.
    pub(crate) fn keep_as_long_as(&mut self, index: usize) -> bool {
        self.0.keep_as_long_as(index)
    }
}
