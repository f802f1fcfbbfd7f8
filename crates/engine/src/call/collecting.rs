//! Running a goal above a choice point that holds something for it: the solutions that `findall/3` has collected
//! so far, or the clean-up of `call_cleanup/2`.

use cil_terms::{Cell, Copying};

use super::Call;
use crate::machine::instructions::Outside;
use crate::machine::{Bag, Held, Holding, Routine};
use crate::{Engine, Outcome};

impl Call {
    /// Goes on as `findall/4` does. Each solution is copied into a bag, and the last failure delivers the list.
    #[inline]
    pub(crate) fn then_collecting(&mut self, template: Cell, goal: Cell, list: Cell, tail: Cell) -> Outcome {
        let engine = &mut self.0;
        let bag = Cell::int(engine.held.len() as i64);
        engine.set_args(&[list, tail]);
        engine.hold(DELIVER.ip(), 2, Holding::Bag(Bag::default()));
        engine.after(collect, &[template, bag]);
        engine.then(goal)
    }

    /// Goes on as `call_cleanup/2` does.
    pub(crate) fn then_cleaning_up(&mut self, goal: Cell, cleanup: Cell) -> Outcome {
        let engine = &mut self.0;
        engine.set_args(&[cleanup]);
        engine.hold(CLEAN_UP_AND_FAIL.ip(), 1, Holding::Cleanup);
        engine.after(clean_up_if_last, &[cleanup, engine.level()]);
        engine.then(goal)
    }

    /// Goes on with a goal's first solution, and succeeds even if it has none.
    #[inline]
    pub(crate) fn then_ignoring(&mut self, goal: Cell) -> Outcome {
        let level = self.level();
        self.or_else(|_| Ok(true), &[]);
        self.after(commit, &[level]);
        self.then(goal)
    }
}

fn commit(call: &mut Call) -> Outcome {
    call.cut(call.arg(0));
    Ok(true)
}

fn collect(engine: &mut Engine) -> Outcome {
    let (template, place) = (engine.arg(0), engine.arg(1).index());
    let Some(Held { what: Holding::Bag(bag), .. }) = engine.held.get_mut(place) else { return Ok(false) };
    let before = bag.bytes();
    engine.store.flatten(template, Copying::WITH_ATTRIBUTES, &mut bag.cells);
    bag.ends.push(bag.cells.len() as u32);
    let added = bag.bytes() - before;
    engine.charge(added).map(|()| false)
}

static DELIVER: Routine<Outside> = Routine::native(|engine| {
    engine.machine.restore_arguments();
    let Some(Holding::Bag(bag)) = engine.release() else { return Ok(false) };
    engine.refund(bag.bytes());
    engine.reserve(bag.cells.len() + bag.ends.len())?;
    let (mut list, mut end) = (engine.arg(1), bag.cells.len());
    for start in bag.ends.iter().rev().skip(1).map(|&end| end as usize).chain((end > 0).then_some(0)) {
        let item = engine.store.instantiate(&bag.cells[start..end]);
        (list, end) = (engine.store.cons(item, list), start);
    }
    engine.as_call().unify(0, list)
});

static CLEAN_UP_AND_FAIL: Routine<Outside> = Routine::native(|engine| {
    engine.machine.restore_arguments();
    engine.release();
    engine.after(|_| Ok(false), &[]);
    let cleanup = engine.arg(0);
    engine.as_call().then_ignoring(cleanup)
});

/// Follows a solution of the goal. If that has left no choice, the clean-up is due.
fn clean_up_if_last(engine: &mut Engine) -> Outcome {
    let cleanup = engine.arg(0);
    if engine.level() != engine.arg(1) {
        return Ok(true);
    }
    engine.release();
    engine.as_call().then_ignoring(cleanup)
}
