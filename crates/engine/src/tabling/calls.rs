//! From a tabled call to its table. Calls that are variants of each other, such as `p(X, a)` and `p(Y, a)`,
//! have equal rows, by which their one table is found.

use cil_terms::{Atom, Cell, Copying, Tag};

use super::answers::give_answers;
use super::evaluation::{begin, refund_tables, wait_for};
use super::modes::call_moded;
use super::tables::{State, Subject};
use crate::{Engine, Outcome, PredicateId};

/// Up to this many variables of a call are told apart by searching.
const FEW: usize = 8;

/// Runs in the place of a tabled predicate's clauses.
pub(super) fn call_tabled(engine: &mut Engine) -> Outcome {
    let predicate = engine.predicate();
    let arity = engine.database[predicate].functor.arity();
    call_table(engine, Subject::Predicate(predicate), arity, |engine| engine.enter_clauses(predicate))
}

/// Tables a predicate, and forgets what tables it had.
pub(crate) fn declare_table(engine: &mut Engine, predicate: PredicateId, modes: Vec<(usize, super::Mode)>) {
    abolish_tables(engine, |subject| subject == Subject::Predicate(predicate));
    engine.database.wrap(predicate, if modes.is_empty() { call_tabled } else { call_moded });
    engine.tables.modes.insert(predicate, modes.into());
}

/// Gives each answer for the arguments in the registers once. If they have no table yet, `produce` finds
/// their answers, on backtracking.
#[inline]
pub(crate) fn call_table(
    engine: &mut Engine,
    subject: Subject,
    arity: usize,
    produce: impl FnOnce(&mut Engine) -> Outcome,
) -> Outcome {
    call_table_with(engine, subject, arity, 0, produce)
}

/// The same, where the last `outputs` cells of the tuple are the registers that follow the arguments.
#[inline]
pub(super) fn call_table_with(
    engine: &mut Engine,
    subject: Subject,
    arity: usize,
    outputs: usize,
    produce: impl FnOnce(&mut Engine) -> Outcome,
) -> Outcome {
    let (tuple, is_bare) = describe_call(engine, arity, outputs);
    enter_table(engine, subject, tuple, (!is_bare).then_some(arity + outputs), produce)
}

/// Gives a tuple of variables each answer of the table for a term, which is no goal.
pub(crate) fn call_table_for(
    engine: &mut Engine,
    subject: Subject,
    call: Cell,
    tuple: Cell,
    produce: impl FnOnce(&mut Engine) -> Outcome,
) -> Outcome {
    engine.tables.row.clear();
    engine.tables.interned_at = None;
    engine.store.flatten(call, Copying::PLAIN.canonical(), &mut engine.tables.row);
    enter_table(engine, subject, tuple, None, produce)
}

/// Goes on with the table for the row. Goals may wait on the tuple and on this many registers.
#[inline]
fn enter_table(
    engine: &mut Engine,
    subject: Subject,
    tuple: Cell,
    awaited: Option<usize>,
    produce: impl FnOnce(&mut Engine) -> Outcome,
) -> Outcome {
    if engine.tables.sorts_version != engine.store.sorts.version() {
        engine.tables.sorts_version = engine.store.sorts.version();
        abolish_tables(engine, |_| true);
    }
    match engine.tables.find_or_begin(subject) {
        Some(State::Complete(answers)) => give_answers(engine, tuple, answers),
        Some(State::Filling(evaluation)) => wait_for(engine, evaluation, tuple),
        None => {
            let own = awaited.map_or(tuple, |count| without_waiting_goals(engine, tuple, count));
            begin(engine, tuple, own)?;
            produce(engine)
        }
    }
}

/// Writes the call's row, and gives its tuple and whether it is sure that no goal waits on that.
#[inline]
fn describe_call(engine: &mut Engine, arity: usize, outputs: usize) -> (Cell, bool) {
    let Engine { machine, store, tables, .. } = engine;
    let (arguments, outputs) = machine.x[1..=arity + outputs].split_at(arity);
    let (row, unknown) = (&mut tables.row, &mut tables.unknown);
    row.clear();
    unknown.clear();
    tables.interned_at = None;
    for &argument in arguments {
        let argument = store.deref(argument);
        if !argument.is_pointer() {
            row.push(argument);
        } else if argument.is_var() && arity <= FEW {
            let number = unknown.iter().position(|&seen| seen == argument).unwrap_or(unknown.len());
            unknown.extend((number == unknown.len()).then_some(argument));
            row.push(Cell::pointer(Tag::Var, number));
        } else {
            let call = store.compound(Atom::CALL, arguments);
            tables.interned_at = store.flatten_interning(call, row, unknown);
            break;
        }
    }
    let is_bare = unknown.iter().all(|node| node.is(Tag::Var));
    if unknown.iter().any(|node| node.is(Tag::Record)) {
        unknown.clear();
        unknown.extend(arguments);
    }
    unknown.extend(outputs);
    (store.compound(Atom::CALL, unknown), is_bare)
}

/// Replaces the registers with a copy on which nothing waits, and gives the tuple of the copy. So a table
/// serves every caller, whose own goals wake when it takes an answer.
fn without_waiting_goals(engine: &mut Engine, tuple: Cell, count: usize) -> Cell {
    let Engine { machine, store, .. } = engine;
    machine.x[0] = tuple;
    let all = store.compound(Atom::CALL, &machine.x[..=count]);
    let mut cells = Vec::with_capacity(64);
    store.flatten_briefly(all, Copying::PLAIN, &mut cells);
    let copy = store.instantiate_abbreviated(&cells).index();
    machine.x[..=count].copy_from_slice(&store.heap()[copy + 1..][..=count]);
    machine.x[0]
}

/// Drops the complete tables of some subjects.
pub(crate) fn abolish_tables(engine: &mut Engine, is_doomed: impl Fn(Subject) -> bool) {
    let bytes = engine.tables.remove_complete(is_doomed);
    refund_tables(engine, bytes);
}
