//! Filling a table: running its clauses, adding their answers, and resuming the calls that wait for them.
//!
//! An evaluation is a choice point with a frame above it. Each return to the frame adds an answer and
//! fails. When the clauses are used up, the choice point resumes the calls that wait, or waits itself.

use cil_terms::Cell;

use super::answers::{give_answers, unify_row, write_row_as_of};
use super::continuation::{continuation, reinstate};
use super::modes::offer;
use super::rows::Rows;
use super::tables::{Consumer, State, Subject, TABLE_BYTES, Task};
use crate::machine::instructions::Outside;
use crate::machine::{Frame, Holding, Machine, Routine, Site, frame};
use crate::{Engine, Error, Outcome, Result, tracer};

/// Its frame holds the tuple, and the number of the evaluation.
pub(super) static ADD_ANSWER: Routine<Outside> =
    Routine::new(Site { live: 0b11, slots: 2 }, Outside::routine(add_answer));
/// Its choice point keeps the caller's tuple, and the number of the evaluation.
static SCHEDULE: Routine<Outside> = Routine::native(schedule);
/// Its choice point keeps a consumer's tuple, and the numbers of the evaluation and of the consumer.
static CONSUME: Routine<Outside> = Routine::native(consume);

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

/// Starts the newest evaluation. What the following code binds in `own` is an answer for `tuple`.
pub(super) fn begin(engine: &mut Engine, tuple: Cell, own: Cell) -> Result<()> {
    let evaluation = engine.tables.evaluations.len() - 1;
    // Continuations hold addresses of code.
    engine.database.retired.holds += usize::from(evaluation == 0);
    engine.tables.running.push(evaluation);
    let arguments = [engine.machine.x[1], engine.machine.x[2]];
    engine.machine.x[1..3].copy_from_slice(&[tuple, number(evaluation)]);
    engine.hold(SCHEDULE.ip(), 2, Holding::Guard(abandon));
    engine.machine.x[1..3].copy_from_slice(&arguments);
    engine.machine.push_frame(2, ADD_ANSWER.ip()).copy_from_slice(&[number(evaluation).bits(), own.bits()]);
    charge_table(engine, evaluation, TABLE_BYTES + size_of_val(&*engine.tables.row))
}

fn add_answer(engine: &mut Engine) -> Outcome {
    let frame = engine.machine.current_frame();
    let (tuple, evaluation) = (engine.machine.frame_slot(frame, 0), engine.machine.evaluation_of(frame));
    if engine.tables.evaluations[evaluation].best.is_some() {
        return offer(engine, evaluation, tuple);
    }
    let tables = &mut engine.tables;
    let filling = &mut tables.evaluations[evaluation];
    write_row_as_of(&mut engine.store, filling.interned_at, tuple, &mut tables.row);
    if filling.answers.insert(&tables.row).1 {
        note_answer(engine, evaluation)?;
    }
    Ok(false)
}

/// Follows the adding of the row.
#[inline]
pub(super) fn note_answer(engine: &mut Engine, evaluation: usize) -> Result<()> {
    engine.tables.wake(evaluation);
    charge_table(engine, evaluation, Rows::OVERHEAD + size_of_val(&*engine.tables.row))
}

/// Suspends the running call until a table that is being filled has answers for it, and fails.
pub(super) fn wait_for(engine: &mut Engine, evaluation: usize, tuple: Cell) -> Outcome {
    let Some((continuation, owner)) = continuation(engine, tuple) else {
        let subject = engine.tables.subject(evaluation);
        return Err(not_stratified(
            engine,
            subject,
            "all of its own answers, as in findall/3 or call_cleanup/2",
        ));
    };
    if engine.flags.debug {
        tracer::trace_wait(engine)?;
    }
    engine.tables.depend_on(evaluation);
    let (bytes, awaited) = (continuation.bytes(), &mut engine.tables.evaluations[evaluation]);
    let task = Task { evaluation, consumer: awaited.consumers.len() };
    awaited.consumers.push(Consumer { continuation, next: 0 });
    if awaited.answers.is_empty() {
        awaited.idle.push(task.consumer);
    } else {
        engine.tables.agenda.push(task);
    }
    if owner > evaluation {
        engine.tables.evaluations[owner].waits.push(task);
    }
    charge_table(engine, evaluation, bytes)?;
    Ok(false)
}

/// Runs each time the machine comes back to an evaluation's choice point.
fn schedule(engine: &mut Engine) -> Outcome {
    let [tuple, evaluation] = [0, 1].map(|position| engine.machine.kept(engine.machine.b, position));
    let evaluation = evaluation.index();
    check_negations(engine)?;
    let leads = engine.tables.leaders.last().is_some_and(|leader| leader.evaluation == evaluation);
    if leads && let Some(task) = engine.tables.next_task() {
        return resume(engine, task);
    }
    engine.release();
    engine.tables.running.pop();
    if !leads {
        return wait_for(engine, evaluation, tuple);
    }
    let table = engine.tables.evaluations[evaluation].table;
    let bytes = engine.tables.complete(evaluation);
    let State::Complete(answers) = engine.tables.table(table).state.clone() else { return Ok(false) };
    end_evaluations(engine, bytes);
    give_answers(engine, tuple, answers)
}

/// Runs when an exception passes an evaluation's choice point.
fn abandon(engine: &mut Engine) {
    if let Some(evaluation) = engine.tables.running.pop() {
        let bytes = engine.tables.abandon(evaluation);
        end_evaluations(engine, bytes);
    }
}

fn end_evaluations(engine: &mut Engine, bytes: usize) {
    refund_tables(engine, bytes);
    if engine.tables.evaluations.is_empty() {
        engine.database.retired.holds -= 1;
        if engine.extension.is_none() {
            drop_temporary_tables(engine);
        }
    }
}

pub(crate) fn drop_temporary_tables(engine: &mut Engine) {
    let bytes = engine.tables.remove_temporary();
    refund_tables(engine, bytes);
}

fn resume(engine: &mut Engine, Task { evaluation, consumer }: Task) -> Outcome {
    let awaited = &engine.tables.evaluations[evaluation];
    if awaited.consumers[consumer].next >= awaited.answers.len() {
        return Ok(false);
    }
    let continuation = awaited.consumers[consumer].continuation.clone();
    reinstate(engine, &continuation, |engine, tuple| {
        engine.machine.x[1..4].copy_from_slice(&[tuple, number(evaluation), number(consumer)]);
        engine.push_choice(CONSUME.ip(), 3);
    });
    consume(engine)
}

/// Goes on with a consumer's next answer.
fn consume(engine: &mut Engine) -> Outcome {
    let [tuple, evaluation, consumer] =
        [0, 1, 2].map(|position| engine.machine.kept(engine.machine.b, position));
    check_negations(engine)?;
    let awaited = &mut engine.tables.evaluations[evaluation.index()];
    let next = &mut awaited.consumers[consumer.index()].next;
    while *next < awaited.answers.len() {
        let answer = std::mem::replace(next, *next + 1);
        if awaited.best.as_ref().is_none_or(|best| best.stands(answer)) {
            return Ok(unify_row(&mut engine.store, tuple, awaited.answers.get(answer)));
        }
    }
    awaited.idle.push(consumer.index());
    engine.pop_choice();
    Ok(false)
}

/// Notes that a resumed negation has found an answer, after it was taken to have none.
#[cold]
pub(crate) fn refute_negation(engine: &mut Engine) {
    let machine = &engine.machine;
    let consumer = machine.choices().find(|&choice| machine.alternative(choice) == CONSUME.ip());
    if let Some(choice) = consumer {
        engine.tables.negated = Some(engine.tables.subject(machine.kept(choice, 1).index()));
        engine.cut(choice.cell());
    }
}

#[inline]
fn check_negations(engine: &mut Engine) -> Result<()> {
    let how = "its own failure, as in \\+ or a condition";
    engine.tables.negated.take().map_or(Ok(()), |subject| Err(not_stratified(engine, subject, how)))
}

#[cold]
fn not_stratified(engine: &mut Engine, subject: Subject, how: &str) -> Error {
    let culprit = subject_term(engine, subject);
    let reason = format!("the program is not stratified: {} depends on {how}", engine.brief_text(culprit));
    Error::permission("access", "incomplete_table", culprit).because(reason)
}

fn subject_term(engine: &mut Engine, subject: Subject) -> Cell {
    match subject {
        Subject::Predicate(id) | Subject::PartOfPredicate(id, _) => {
            engine.qualified_indicator(engine.database[id].module, engine.database[id].functor)
        }
        Subject::Rules(sort, _) | Subject::PartOfSort(sort, _) => {
            crate::psi::constant_of_sort(&mut engine.store, sort)
        }
    }
}

/// Counts bytes for the table of an evaluation. Tables may take half of the memory.
#[inline]
pub(super) fn charge_table(engine: &mut Engine, evaluation: usize, bytes: usize) -> Result<()> {
    engine.tables.evaluations[evaluation].bytes += bytes;
    engine.tables.bytes += bytes;
    if engine.charge(bytes).is_err() || engine.tables.bytes > engine.limits.memory / 2 {
        return Err(tables_too_large(engine));
    }
    Ok(())
}

/// Counts bytes that are kept beside the tables while one is being filled. They count even when refused.
#[inline]
pub(crate) fn charge_beside_tables(engine: &mut Engine, bytes: usize) -> Result<()> {
    engine
        .charge(bytes)
        .map_err(|error| if engine.tables.evaluations.is_empty() { error } else { tables_too_large(engine) })
}

pub(super) fn refund_tables(engine: &mut Engine, bytes: usize) {
    engine.tables.bytes -= bytes;
    engine.refund(bytes);
}

#[cold]
fn tables_too_large(engine: &mut Engine) -> Error {
    let (subject, calls, answers) = engine.tables.largest();
    let culprit = subject_term(engine, subject);
    let (name, limit) = (engine.brief_text(culprit), (engine.limits.memory / 2).div_ceil(1 << 20));
    let (count, what) = if calls > answers { (calls, "different calls") } else { (answers, "answers") };
    Error::resource("table_space").because(format!(
        "{name} has {count} {what}, and tables may take {limit} MB, half of the memory limit"
    ))
}
