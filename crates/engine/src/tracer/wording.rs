//! The texts that the tracer shows for goals, clauses and clashes. They undo what the loader has made of a
//! dialect's notations, so that a goal looks as it does in the program.

use cil_syntax::Dialect;
use cil_terms::{Atom, Cell, Clash, Functor, Step, Store, Tag};

use super::names::{give_names, variable_numbers};
use super::ports::Invocation;
use super::record_in;
use crate::Engine;
use crate::database::Clause;
use crate::psi::constant_of_sort;
use crate::rewrite::rewrite;
use crate::write::{WriteOptions, term_text};

/// How many characters of a term are shown, unless it is asked for in full.
const WIDTH: usize = 400;

pub(super) fn goal_text(engine: &mut Engine, call: Invocation, is_in_full: bool) -> String {
    give_names(engine, call.goal);
    engine.tentatively(|engine| {
        let goal = as_in_source(engine, call.goal);
        let goal = match call.module {
            Atom::USER | Atom::SYSTEM => goal,
            module => engine.store.compound(Atom::COLON, &[module.into(), goal]),
        };
        traced_text(engine, goal, is_in_full)
    })
}

/// Undoes what a dialect's reader has made of a goal.
fn as_in_source(engine: &mut Engine, goal: Cell) -> Cell {
    let Some(compound) = engine.store.as_compound(goal) else { return goal };
    match (&*engine.store.shared_name(compound.name()), &engine.store.args(compound).to_vec()[..]) {
        ("$record" | "$ig", &[record]) => record,
        ("$record", arguments) => engine.store.named("phrase", arguments),
        ("$unify85", sides) => engine.store.compound(Atom::EQUALS, sides),
        ("$role85", &[label, holder, value]) => {
            let role = engine.store.named("!", &[label, holder]);
            engine.store.compound(Atom::EQUALS, &[role, value])
        }
        _ => goal,
    }
}

/// A term in the notation of the present dialect. It may leave garbage on the heap.
pub(super) fn traced_text(engine: &mut Engine, term: Cell, is_in_full: bool) -> String {
    let term = match engine.syntax().dialect {
        Dialect::Ig => as_psi_term(engine, term),
        Dialect::Cil85 => with_roles(engine, term),
        _ => term,
    };
    let numbers = variable_numbers(engine);
    let name =
        |variable| (variable, numbers.get(&variable).map_or("_".into(), |number| format!("_{number}")));
    let mut options = WriteOptions {
        names: engine.store.variables(term).into_iter().map(name).collect(),
        ..WriteOptions::brief()
    };
    if is_in_full {
        options.max_depth = 0;
    }
    let (store, syntax) = engine.store_and_syntax();
    let mut text = term_text(store, syntax, term, &options).unwrap_or_else(|_| "...".into());
    if let Some((end, _)) = text.char_indices().nth(WIDTH).filter(|_| !is_in_full) {
        text.replace_range(end.., "...");
    }
    text
}

/// A copy in which each record is an atom, a list, or a compound with `label => value` for arguments.
fn as_psi_term(engine: &mut Engine, term: Cell) -> Cell {
    let spelled = |store: &mut Store, record: Cell| {
        let mut arguments = Vec::new();
        for (at, (label, value)) in (1..).zip(store.sorted_fields(record)) {
            let label = store.label_term(label);
            arguments.push(if label == Cell::int(at) { value } else { store.named("=>", &[label, value]) });
        }
        let symbol = constant_of_sort(store, store.sort_of(record));
        let (words, count) = (engine.psi_names, arguments.len());
        match (store.sort_of(record), store.field(record, words.head), store.field(record, words.tail)) {
            (sort, Some(head), Some(tail)) if sort == words.list && count == 2 => {
                Some(store.cons(head, tail))
            }
            (sort, ..) if count == 0 => Some(if sort == words.nil { Cell::NIL } else { symbol }),
            _ => symbol.as_atom().map(|name| store.compound(name, &arguments)),
        }
    };
    rewrite(&mut engine.store, term, |store, node| node.is(Tag::Record).then(|| spelled(store, node))?)
}

/// A copy with the indeterminates of CIL 1985 in its notation.
fn with_roles(engine: &mut Engine, term: Cell) -> Cell {
    let copy = engine.store.var();
    if matches!(engine.once_in_system("$with_roles", &[term, copy]), Ok(true)) { copy } else { term }
}

pub(super) fn ball_text(engine: &mut Engine, ball: &[Cell]) -> String {
    engine.tentatively(|engine| {
        let ball = engine.store.instantiate(ball);
        let shown = engine.store.matches(ball, Atom::ERROR).map_or(ball, |[formal, _]| formal);
        engine.brief_text(shown)
    })
}

/// Where a clause stands in its file, or else among the clauses of its predicate.
pub(super) fn clause_text(engine: &Engine, clause: &Clause) -> String {
    engine.loader.file_and_line(clause.place).unwrap_or_else(|| {
        let mut clauses = engine.database[clause.predicate].clauses.iter();
        let position = clauses.position(|other| std::ptr::eq(&*other, clause));
        position.map_or("a retracted clause".into(), |position| format!("clause {}", position + 1))
    })
}

/// What follows the place of a clause whose head clashes with a goal.
pub(super) fn head_clash_text(engine: &mut Engine, goal: Cell, clash: Clash) -> String {
    let (argument, inside) = match &clash.path[..] {
        [Step::Argument(_, 0), inside @ ..] if record_in(engine, goal).is_some() => (String::new(), inside),
        [Step::Argument(_, position), inside @ ..] => (format!(", argument {}", position + 1), inside),
        inside => (String::new(), inside),
    };
    let path = if inside.is_empty() { String::new() } else { format!(" at {}", labels_text(engine, inside)) };
    format!("{argument}{path}: {}", sides_text(engine, &clash))
}

pub(super) fn sides_text(engine: &mut Engine, clash: &Clash) -> String {
    format!("{} against {}", traced_text(engine, clash.left, false), traced_text(engine, clash.right, false))
}

/// The labels of a path. An argument, or an item of a list, has its position from 1.
pub(super) fn labels_text(engine: &mut Engine, path: &[Step]) -> String {
    let runs = path.split_inclusive(|&step| step != Step::Argument(Functor::LIST, 1));
    let label = |run: &[Step]| match run[run.len() - 1] {
        Step::Argument(Functor::LIST, position) => (run.len() + position).to_string(),
        Step::Argument(_, position) if run.len() == 1 => (position + 1).to_string(),
        Step::Argument(_, position) => format!("{}!{}", run.len(), position + 1),
        Step::Field(label) => {
            let label = engine.store.label_term(label);
            engine.brief_text(label)
        }
    };
    runs.map(label).collect::<Vec<_>>().join("!")
}
