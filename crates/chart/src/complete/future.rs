//! The answers that goals have over any words at all, as in tabled resolution.
//!
//! A goal may have very many answers, or endlessly many, and one is usually enough. So each table has a *width*. When
//! it has that many answers its tasks are set aside, until someone asks for more.

use cil_parsing::{Budget, Exceeded};
use rustc_hash::FxHashSet;

use super::deduction::{Deduction, Next, State};
use super::goals::Goal;
use super::projection::{Asking, Outputs};

/// How goals are made beyond the words so far.
pub const ASKING: Asking = Asking::shallow(Outputs::Needed);
/// A new answer is dropped if one of the first so many subsumes it.
const MOST_COMPARED: usize = 16;

#[derive(Clone, Copy)]
enum Task {
    /// Take the entry with this number, and then the later ones.
    Entries(usize),
    /// The same for rules.
    Rules(usize),
    /// Give a state an answer.
    Advance(State, State),
}

#[derive(Default)]
struct Table {
    width: usize,
    has_begun: bool,
    /// Whether it is known to have all the answers that it needs.
    is_complete: bool,
    answers: Vec<State>,
    /// The states that wait for those, each with its own goal.
    consumers: Vec<(State, Goal)>,
    /// The goals that its states wait for.
    callees: Vec<Goal>,
    set_aside: Vec<Task>,
}

#[derive(Default)]
pub struct Future {
    tables: Vec<Table>,
    agenda: Vec<(Goal, Task)>,
    seen: FxHashSet<(State, Goal)>,
}

impl Future {
    fn table(&mut self, Goal(goal): Goal) -> &mut Table {
        self.tables.resize_with(self.tables.len().max(goal as usize + 1), Table::default);
        &mut self.tables[goal as usize]
    }

    /// The answers that have been found so far.
    pub fn answers(&mut self, goal: Goal) -> &[State] {
        &self.table(goal).answers
    }

    /// Looks for up to `width` answers, with as many for each goal on the way, until `deduction` has made `last_step`.
    pub fn fill(
        &mut self,
        goal: Goal,
        (width, last_step): (usize, usize),
        deduction: &mut Deduction,
        budget: &mut Budget,
    ) -> Result<(), Exceeded> {
        self.widen(goal, width);
        while let Some((goal, task)) = self.agenda.pop() {
            budget.work(1)?;
            let table = self.table(goal);
            if table.is_complete {
                continue;
            } else if table.answers.len() >= table.width || deduction.steps >= last_step {
                table.set_aside.push(task);
            } else if let Some(state) = self.perform(goal, task, deduction, budget)? {
                self.add(state, goal, deduction, budget)?;
            }
        }
        Ok(())
    }

    /// Makes the next [`fill`](Self::fill) take up the tasks that were set aside for want of steps.
    pub fn forget_widths(&mut self) {
        self.tables.iter_mut().for_each(|table| table.width = 0);
    }

    fn widen(&mut self, goal: Goal, width: usize) {
        let (mut pending, first) = (vec![goal], self.agenda.len());
        while let Some(goal) = pending.pop() {
            let table = self.table(goal);
            if table.is_complete || table.width >= width || table.answers.len() >= width {
                continue;
            } else if !std::mem::replace(&mut table.has_begun, true) {
                table.set_aside.push(Task::Entries(0));
            }
            table.width = width;
            pending.extend(&table.callees);
            let tasks = std::mem::take(&mut table.set_aside);
            self.agenda.extend(tasks.into_iter().map(|task| (goal, task)));
        }
        // The goal's own tasks are done first, since they may make the others needless.
        self.agenda[first..].reverse();
    }

    fn perform(
        &mut self,
        goal: Goal,
        task: Task,
        deduction: &mut Deduction,
        budget: &mut Budget,
    ) -> Result<Option<State>, Exceeded> {
        match task {
            Task::Entries(number) => {
                let answer = deduction.entries(goal, budget)?.get(number).map(|entry| entry.1);
                self.agenda.push((goal, answer.map_or(Task::Rules(0), |_| Task::Entries(number + 1))));
                Ok(answer)
            }
            Task::Rules(number) => {
                let state = deduction.expand(goal, number, budget)?;
                self.agenda.extend(state.map(|_| (goal, Task::Rules(number + 1))));
                Ok(state.flatten())
            }
            Task::Advance(state, answer) => deduction.advance(state, answer, ASKING, budget),
        }
    }

    fn add(
        &mut self,
        state: State,
        goal: Goal,
        deduction: &mut Deduction,
        budget: &mut Budget,
    ) -> Result<(), Exceeded> {
        if !self.seen.insert((state, goal)) {
            return Ok(());
        }
        budget.edge()?;
        match deduction.next(state) {
            Next::Word(_) => self.agenda.push((goal, Task::Advance(state, State::BARE_ANSWER))),
            Next::Goal(callee) => {
                let table = self.table(goal);
                let width = table.width;
                table.callees.push(callee);
                self.table(callee).consumers.push((state, goal));
                self.widen(callee, width);
                let answers = self.tables[callee.0 as usize].answers.iter().rev();
                budget.allocate(answers.len() * size_of::<Task>())?;
                self.agenda.extend(answers.map(|&answer| (goal, Task::Advance(state, answer))));
            }
            Next::Nothing => {
                let table = &mut self.tables[goal.0 as usize];
                if !table.answers.iter().take(MOST_COMPARED).any(|&known| deduction.subsumes(known, state)) {
                    table.answers.push(state);
                    table.is_complete = state == deduction.most_general_answer(goal, budget)?;
                    budget.allocate(table.consumers.len() * size_of::<Task>())?;
                    let tasks =
                        table.consumers.iter().map(|&(waiter, own)| (own, Task::Advance(waiter, state)));
                    self.agenda.extend(tasks);
                }
            }
        }
        Ok(())
    }

    /// Whether these goals have all their answers: no task is set aside for them, or for any goal that they wait for.
    pub fn are_complete(&mut self, mut pending: Vec<Goal>, budget: &mut Budget) -> Result<bool, Exceeded> {
        let mut reached = FxHashSet::default();
        while let Some(goal) = pending.pop() {
            budget.work(1)?;
            let table = self.table(goal);
            if table.is_complete || !reached.insert(goal) {
                continue;
            } else if !table.has_begun || !table.set_aside.is_empty() {
                return Ok(false);
            }
            pending.extend(&table.callees);
        }
        reached.into_iter().for_each(|goal| self.table(goal).is_complete = true);
        Ok(true)
    }
}
