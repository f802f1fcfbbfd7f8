//! Mode-directed tabling, in which a table keeps one answer for each binding of its other arguments. With `:-
//! table distance(_, _, min)`, it keeps the least distance between each two places.

use std::rc::Rc;

use cil_terms::{Atom, Cell};

use super::answers::{unify_row, write_row};
use super::calls::call_table_with;
use super::evaluation::note_answer;
use super::rows::Rows;
use super::tables::Subject;
use crate::{Engine, Outcome, PredicateId};

/// How a further value of an argument is combined with the one that the table has.
#[derive(Clone, Copy)]
pub enum Mode {
    First,
    Last,
    Min,
    Max,
    /// By a predicate of the old value, the new one and the result.
    Lattice(PredicateId),
}

/// The positions of a predicate's arguments that have a mode.
pub type Modes = Rc<[(usize, Mode)]>;

/// Which of an evaluation's answers stand. Their tuples end with the arguments that have a mode.
pub struct Best {
    modes: Modes,
    /// The rows of the tuples without those arguments.
    keys: Rows,
    /// The answer that stands for each key.
    standing: Vec<usize>,
    /// The key of each answer.
    key_of: Vec<usize>,
}

impl Best {
    pub fn stands(&self, answer: usize) -> bool {
        self.standing[self.key_of[answer]] == answer
    }

    pub fn survivors(&self, answers: &Rows) -> Rows {
        let mut survivors = Rows::default();
        self.standing.iter().for_each(|&answer| _ = survivors.push(answers.get(answer)));
        survivors
    }
}

/// Runs in the place of the clauses of a predicate with modes. Those arguments are called unbound.
pub(super) fn call_moded(engine: &mut Engine) -> Outcome {
    let predicate = engine.predicate();
    let (arity, modes) =
        (engine.database[predicate].functor.arity(), engine.tables.modes[&predicate].clone());
    let given: Vec<Cell> = modes.iter().map(|&(position, _)| engine.machine.x[position + 1]).collect();
    let found: Vec<Cell> = modes.iter().map(|_| engine.store.var()).collect();
    let pair = [given, found.clone()].map(|values| engine.store.list(values));
    engine.after(|engine| Ok(engine.store.unify(engine.arg(0), engine.arg(1))), &pair);
    modes.iter().for_each(|&(position, _)| engine.machine.x[position + 1] = Cell::NIL);
    engine.machine.x[arity + 1..][..found.len()].copy_from_slice(&found);
    call_table_with(engine, Subject::Predicate(predicate), arity, found.len(), |engine| {
        for (register, &(position, _)) in (arity + 1..).zip(&*modes) {
            engine.machine.x[position + 1] = engine.machine.x[register];
        }
        if let Some(evaluation) = engine.tables.evaluations.last_mut() {
            let (keys, standing, key_of) = Default::default();
            evaluation.best = Some(Box::new(Best { modes, keys, standing, key_of }));
        }
        engine.enter_clauses(predicate)
    })
}

/// Combines an answer with the one that stands for its key, and fails.
pub(super) fn offer(engine: &mut Engine, evaluation: usize, tuple: Cell) -> Outcome {
    let Engine { store, tables, .. } = engine;
    let filling = &mut tables.evaluations[evaluation];
    let (Some(best), Some(new)) = (&mut filling.best, store.as_compound(tuple)) else { return Ok(false) };
    let (modes, mut values) = (best.modes.clone(), store.args(new).to_vec());
    let first = values.len() - modes.len();
    let key = store.compound(Atom::CALL, &values[..first]);
    write_row(store, key, &mut tables.row);
    let (number, is_new) = best.keys.insert(&tables.row);
    let (mut goals, numbers) = (None, [evaluation, number].map(|number| Cell::int(number as i64)));
    if !is_new {
        let olds: Vec<Cell> = modes.iter().map(|_| store.var()).collect();
        let old = store.compound(Atom::CALL, &[&values[..first], &olds].concat());
        unify_row(store, old, filling.answers.get(best.standing[number]));
        for ((value, old), &(_, mode)) in values[first..].iter_mut().zip(olds).zip(&*modes) {
            *value = combine(engine, mode, old, *value, &mut goals);
        }
    }
    let arguments = [numbers[0], numbers[1], engine.store.compound(Atom::CALL, &values)];
    let Some(goals) = goals else {
        engine.set_args(&arguments);
        return improve(engine);
    };
    engine.after(improve, &arguments);
    let once = engine.store.compound(Atom::ONCE, &[goals]);
    engine.then(once)
}

/// The value that two come to, once the goals have run.
fn combine(engine: &mut Engine, mode: Mode, old: Cell, new: Cell, goals: &mut Option<Cell>) -> Cell {
    let store = &mut engine.store;
    match mode {
        Mode::Last => new,
        Mode::Min if store.compare(new, old).is_lt() => new,
        Mode::Max if store.compare(new, old).is_gt() => new,
        Mode::First | Mode::Min | Mode::Max => old,
        Mode::Lattice(join) => {
            let (join, result) = (&engine.database[join], store.var());
            let goal = store.compound(join.functor.name(), &[old, new, result]);
            let goal = store.compound(Atom::COLON, &[join.module.into(), goal]);
            *goals = Some(goals.map_or(goal, |first| store.compound(Atom::COMMA, &[first, goal])));
            result
        }
    }
}

/// For the numbers of an evaluation and a key, makes a tuple the answer that stands, and fails.
fn improve(engine: &mut Engine) -> Outcome {
    let (evaluation, key, tuple) = (engine.arg(0).index(), engine.arg(1).index(), engine.arg(2));
    let Engine { store, tables, .. } = engine;
    write_row(store, tuple, &mut tables.row);
    let filling = &mut tables.evaluations[evaluation];
    let Some(best) = &mut filling.best else { return Ok(false) };
    if best.standing.get(key).is_none_or(|&old| filling.answers.get(old) != tables.row) {
        best.standing.resize(best.keys.len(), 0);
        best.standing[key] = filling.answers.push(&tables.row);
        best.key_of.push(key);
        note_answer(engine, evaluation)?;
    }
    Ok(false)
}
