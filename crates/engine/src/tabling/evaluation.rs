//! Filling a table.
//!
//! An evaluation is a choice point with a frame above it. Each return to the frame adds an answer and
//! fails. When the clauses are used up, the choice point resumes the calls that wait, or waits itself.

use cil_terms::Cell;

use super::answers::{unify_row, write_row};
use super::rows::Rows;
use super::tables::{Consumer, State, Subject, TABLE_BYTES, Task};
use crate::machine::instructions::Outside;
use crate::machine::{Frame, Holding, Machine, Routine, Site, frame};
use crate::{Engine, Error, Outcome, Result};

/// Its frame holds the tuple, and the number of the evaluation.
pub(super) static ADD_ANSWER: Routine<Outside> =
    Routine::new(Site { live: 0b11, slots: 2 }, Outside::routine(Engine::add_answer));
/// Its choice point keeps the caller's tuple, and the number of the evaluation.
static SCHEDULE: Routine<Outside> = Routine::native(Engine::schedule);
/// Its choice point keeps a consumer's tuple, and the numbers of the evaluation and of the consumer.
static CONSUME: Routine<Outside> = Routine::native(Engine::consume);

fn number(index: usize) -> Cell {
    Cell::int(index as i64)
}

impl Machine {
    fn frame_slot(&self, frame: Frame, slot: usize) -> Cell {
        Cell::from_bits(self.stack[frame.end - frame::SIZE - 1 - slot])
    }

    /// The evaluation that a frame of [`ADD_ANSWER`] adds to.
    pub(super) fn evaluation_of(&self, frame: Frame) -> usize {
        self.frame_slot(frame, 1).index()
    }
}

impl Engine {
    /// Starts the newest evaluation. What the following code binds in `own` is an answer for `tuple`.
    pub(super) fn begin(&mut self, tuple: Cell, own: Cell) -> Result<()> {
        let evaluation = self.tables.evaluations.len() - 1;
        // Continuations hold addresses of code.
        self.database.retired.holds += usize::from(evaluation == 0);
        self.tables.running.push(evaluation);
        let arguments = [self.machine.x[1], self.machine.x[2]];
        self.machine.x[1..3].copy_from_slice(&[tuple, number(evaluation)]);
        self.hold(SCHEDULE.ip(), 2, Holding::Guard(Engine::abandon));
        self.machine.x[1..3].copy_from_slice(&arguments);
        self.machine.push_frame(2, ADD_ANSWER.ip()).copy_from_slice(&[number(evaluation).bits(), own.bits()]);
        self.charge_table(evaluation, TABLE_BYTES + size_of_val(&*self.tables.row))
    }

    fn add_answer(&mut self) -> Outcome {
        let frame = self.machine.current_frame();
        let (tuple, evaluation) = (self.machine.frame_slot(frame, 0), self.machine.evaluation_of(frame));
        if self.tables.evaluations[evaluation].best.is_some() {
            return self.offer(evaluation, tuple);
        }
        let tables = &mut self.tables;
        write_row(&mut self.store, tuple, &mut tables.row);
        if tables.evaluations[evaluation].answers.insert(&tables.row).1 {
            self.note_answer(evaluation)?;
        }
        Ok(false)
    }

    /// Follows the adding of the row.
    #[inline]
    pub(super) fn note_answer(&mut self, evaluation: usize) -> Result<()> {
        self.tables.wake(evaluation);
        self.charge_table(evaluation, Rows::OVERHEAD + size_of_val(&*self.tables.row))
    }

    /// Suspends the running call until a table that is being filled has answers for it, and fails.
    pub(super) fn wait_for(&mut self, evaluation: usize, tuple: Cell) -> Outcome {
        let Some((continuation, owner)) = self.continuation(tuple) else {
            let subject = self.tables.subject(evaluation);
            return Err(
                self.not_stratified(subject, "all of its own answers, as in findall/3 or call_cleanup/2")
            );
        };
        if self.flags.debug {
            self.trace_wait()?;
        }
        self.tables.depend_on(evaluation);
        let (bytes, awaited) = (continuation.bytes(), &mut self.tables.evaluations[evaluation]);
        let task = Task { evaluation, consumer: awaited.consumers.len() };
        awaited.consumers.push(Consumer { continuation, next: 0 });
        if awaited.answers.is_empty() {
            awaited.idle.push(task.consumer);
        } else {
            self.tables.agenda.push(task);
        }
        if owner > evaluation {
            self.tables.evaluations[owner].waits.push(task);
        }
        self.charge_table(evaluation, bytes)?;
        Ok(false)
    }

    /// Runs each time the machine comes back to an evaluation's choice point.
    fn schedule(&mut self) -> Outcome {
        let [tuple, evaluation] = [0, 1].map(|position| self.machine.kept(self.machine.b, position));
        let evaluation = evaluation.index();
        self.check_negations()?;
        let leads = self.tables.leaders.last().is_some_and(|leader| leader.evaluation == evaluation);
        if leads && let Some(task) = self.tables.next_task() {
            return self.resume(task);
        }
        self.release();
        self.tables.running.pop();
        if !leads {
            return self.wait_for(evaluation, tuple);
        }
        let table = self.tables.evaluations[evaluation].table;
        let bytes = self.tables.complete(evaluation);
        let State::Complete(answers) = self.tables.table(table).state.clone() else { return Ok(false) };
        self.end_evaluations(bytes);
        self.give_answers(tuple, answers)
    }

    /// Runs when an exception passes an evaluation's choice point.
    fn abandon(&mut self) {
        if let Some(evaluation) = self.tables.running.pop() {
            let bytes = self.tables.abandon(evaluation);
            self.end_evaluations(bytes);
        }
    }

    fn end_evaluations(&mut self, bytes: usize) {
        self.refund_tables(bytes);
        if self.tables.evaluations.is_empty() {
            self.database.retired.holds -= 1;
            if self.record.is_none() {
                self.drop_passing_tables();
            }
        }
    }

    pub(crate) fn drop_passing_tables(&mut self) {
        let bytes = self.tables.remove_passing();
        self.refund_tables(bytes);
    }

    fn resume(&mut self, Task { evaluation, consumer }: Task) -> Outcome {
        self.tick()?;
        let awaited = &self.tables.evaluations[evaluation];
        if awaited.consumers[consumer].next >= awaited.answers.len() {
            return Ok(false);
        }
        let continuation = awaited.consumers[consumer].continuation.clone();
        self.reinstate(&continuation, |engine, tuple| {
            engine.machine.x[1..4].copy_from_slice(&[tuple, number(evaluation), number(consumer)]);
            engine.push_choice(CONSUME.ip(), 3);
        });
        self.consume()
    }

    /// Goes on with a consumer's next answer.
    fn consume(&mut self) -> Outcome {
        let [tuple, evaluation, consumer] =
            [0, 1, 2].map(|position| self.machine.kept(self.machine.b, position));
        self.check_negations()?;
        let awaited = &mut self.tables.evaluations[evaluation.index()];
        let next = &mut awaited.consumers[consumer.index()].next;
        while *next < awaited.answers.len() {
            let answer = std::mem::replace(next, *next + 1);
            if awaited.best.as_ref().is_none_or(|best| best.stands(answer)) {
                return Ok(unify_row(&mut self.store, tuple, awaited.answers.get(answer)));
            }
        }
        awaited.idle.push(consumer.index());
        self.pop_choice();
        Ok(false)
    }

    /// Notes that a resumed negation has found an answer, after it was taken to have none.
    #[cold]
    pub(crate) fn refute_negation(&mut self) {
        let machine = &self.machine;
        let consumer = machine.choices().find(|&choice| machine.alternative(choice) == CONSUME.ip());
        if let Some(choice) = consumer {
            self.tables.negated = Some(self.tables.subject(machine.kept(choice, 1).index()));
            self.cut(choice.cell());
        }
    }

    #[inline]
    fn check_negations(&mut self) -> Result<()> {
        let how = "its own failure, as in \\+ or a condition";
        self.tables.negated.take().map_or(Ok(()), |subject| Err(self.not_stratified(subject, how)))
    }

    #[cold]
    fn not_stratified(&mut self, subject: Subject, how: &str) -> Error {
        let culprit = self.subject_term(subject);
        let reason = format!("the program is not stratified: {} depends on {how}", self.brief_text(culprit));
        Error::permission("access", "incomplete_table", culprit).because(reason)
    }

    fn subject_term(&mut self, subject: Subject) -> Cell {
        match subject {
            Subject::Predicate(id) | Subject::Nonterminal(id, _) => {
                self.qualified_indicator(self.database[id].module, self.database[id].functor)
            }
            Subject::Rules(sort, _) | Subject::Phrases(sort, _) => {
                crate::ig::constant_of_sort(&mut self.store, sort)
            }
        }
    }

    /// Counts bytes for the table of an evaluation. Tables may take half of the memory.
    #[inline]
    pub(super) fn charge_table(&mut self, evaluation: usize, bytes: usize) -> Result<()> {
        self.tables.evaluations[evaluation].bytes += bytes;
        self.tables.bytes += bytes;
        if self.charge(bytes).is_err() || self.tables.bytes > self.limits.memory / 2 {
            return Err(self.tables_too_large());
        }
        Ok(())
    }

    /// Counts bytes that are kept beside the tables while one is being filled. They count even when refused.
    #[inline]
    pub(crate) fn charge_beside_tables(&mut self, bytes: usize) -> Result<()> {
        self.charge(bytes)
            .map_err(|error| if self.tables.evaluations.is_empty() { error } else { self.tables_too_large() })
    }

    pub(super) fn refund_tables(&mut self, bytes: usize) {
        self.tables.bytes -= bytes;
        self.refund(bytes);
    }

    #[cold]
    fn tables_too_large(&mut self) -> Error {
        let (subject, calls, answers) = self.tables.largest();
        let culprit = self.subject_term(subject);
        let (name, limit) = (self.brief_text(culprit), (self.limits.memory / 2).div_ceil(1 << 20));
        let (count, what) = if calls > answers { (calls, "different calls") } else { (answers, "answers") };
        Error::resource("table_space").because(format!(
            "{name} has {count} {what}, and tables may take {limit} MB, half of the memory limit"
        ))
    }
}
