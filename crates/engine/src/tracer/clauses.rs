//! What the tracer shows between the ports of a goal: the clause whose head matches, the heads that clash with
//! the goal and where they do, and the goals that freeze and wake.

use std::rc::Rc;

use cil_terms::{Atom, Cell, Clash};

use super::Port;
use super::dialogue::note;
use super::names::give_names;
use super::wording::{clause_text, head_clash_text, labels_text, sides_text, traced_text};
use crate::database::Clause;
use crate::{Engine, Outcome, PredicateId, Result};

/// How many clashes are shown for one call: those that lie deepest, since their heads come nearest.
const SHOWN_CLASHES: usize = 5;

/// Goes on with the clauses of one of the program's predicates, for the arguments in the registers.
#[cold]
pub(crate) fn trace_clauses(engine: &mut Engine, id: PredicateId) -> Outcome {
    show_clashes(engine, |engine| {
        let functor = engine.database[id].functor;
        let goal = engine.store.compound(functor.name(), &engine.machine.x[1..=functor.arity()]);
        engine.database[id].clauses.iter().map(|clause| (goal, clause)).collect()
    })?;
    engine.each_clause(id, 0, trace_clause)
}

/// Runs a clause as a term. Its cut goes back to the level in the first register.
pub(crate) fn trace_clause(engine: &mut Engine, clause: &Rc<Clause>, arity: usize) -> Outcome {
    let barrier = engine.machine.x[0];
    let Some(body) = engine.unify_head(clause, arity) else { return Ok(false) };
    engine.machine.note_clause(clause.place);
    note(engine, Port::Match, |engine| vec![clause_text(engine, clause)])?;
    engine.solve_after_waking(engine.database[clause.predicate].module, body, barrier)
}

/// Tells which of some clauses have heads that do not unify with the goal beside them, and why.
pub(crate) fn show_clashes(
    engine: &mut Engine,
    pairs: impl FnOnce(&mut Engine) -> Vec<(Cell, Rc<Clause>)>,
) -> Result<()> {
    note(engine, Port::Clash, |engine| {
        let pairs = pairs(engine);
        let depth = |(goal, clause): &(Cell, Rc<Clause>)| {
            engine.tentatively(|engine| head_clash(engine, *goal, clause).map(|clash| clash.path.len()))
        };
        let depths = pairs.iter().map(depth).enumerate();
        let mut clashes: Vec<_> = depths.filter_map(|(at, depth)| Some((at, depth?))).collect();
        clashes.sort_by_key(|&(_, depth)| std::cmp::Reverse(depth));
        let kept = if clashes.len() > SHOWN_CLASHES { SHOWN_CLASHES - 1 } else { clashes.len() };
        let others = clashes.split_off(kept).len();
        clashes.sort_unstable();
        let text = |(at, _): (usize, usize)| {
            let (goal, clause) = &pairs[at];
            engine.tentatively(|engine| {
                let clash = head_clash(engine, *goal, clause)?;
                Some(format!("{}{}", clause_text(engine, clause), head_clash_text(engine, *goal, clash)))
            })
        };
        let mut texts: Vec<String> = clashes.into_iter().filter_map(text).collect();
        texts.extend((others > 0).then(|| format!("and {others} more heads")));
        texts
    })
}

fn head_clash(engine: &mut Engine, goal: Cell, clause: &Clause) -> Option<Clash> {
    let copy = engine.store.instantiate(&clause.term);
    let head = engine.store.matches(copy, Atom::NECK).map_or(copy, |[head, _]| head);
    engine.store.unify_or_clashes(goal, head, 1).pop()
}

/// Tells where the sides of an equation differ, if they do so below their tops.
pub(super) fn show_clash_of_equation(engine: &mut Engine, goal: Cell) -> Result<()> {
    let Some([left, right]) = engine.store.matches(goal, Atom::EQUALS) else { return Ok(()) };
    note(engine, Port::Clash, |engine| {
        let clashes = engine.store.unify_or_clashes(left, right, SHOWN_CLASHES);
        let deep = clashes.iter().filter(|clash| !clash.path.is_empty());
        deep.map(|clash| format!("at {}: {}", labels_text(engine, &clash.path), sides_text(engine, clash)))
            .collect()
    })
}

/// For a step, `variable` is the goal that it belongs to. If this cannot be written, the next port says so.
#[inline]
pub(crate) fn trace_freeze(engine: &mut Engine, variable: Cell, name: Atom, value: Cell) {
    if engine.flags.debug {
        let _ = trace_delay(engine, Port::Freeze, variable, name, value);
    }
}

/// Tells of the goals in one attribute of a variable, which have just begun to wait or are about to run.
#[cold]
pub(crate) fn trace_delay(
    engine: &mut Engine,
    port: Port,
    variable: Cell,
    name: Atom,
    value: Cell,
) -> Result<()> {
    if port == Port::Freeze && engine.tracer.is_showing(port) {
        // A step has variables of its own, which are not shown.
        let shown = engine.store.cons(variable, if name == Atom::FREEZE { value } else { Cell::NIL });
        give_names(engine, shown);
    }
    note(engine, port, |engine| {
        let attribute = engine.store.compound(Atom::ATTRIBUTE, &[name.into(), value, Cell::NIL]);
        let (dialect, goals) = (engine.store.atom(engine.syntax().dialect.name()).into(), engine.store.var());
        let is_found = engine.once_in_system("$goals_in_attributes", &[dialect, attribute, variable, goals]);
        let goals = if matches!(is_found, Ok(true)) { engine.store.items(goals).0 } else { Vec::new() };
        goals.into_iter().map(|goal| traced_text(engine, goal, false)).collect()
    })
}
