//! `findall/3`: solutions are copied into a bag that the choice point beneath the goal holds.

use super::prelude::*;
use crate::machine::instructions::Outside;
use crate::machine::{Bag, Held, Holding, Routine};

builtins!(
    /// `findall(?Template, 0:Goal, ?List)`: a copy of the template for each solution of the goal. ISO 8.10.1.
    fn findall(call: &mut Call) -> Outcome {
        call.callable(1)?;
        call.list_or_partial(2)?;
        gather(call, Cell::NIL)
    }

    /// `findall(?Template, 0:Goal, ?List, ?Tail)`: the same, as a list that ends in the tail.
    fn findall_with_tail(call: &mut Call) -> Outcome {
        gather(call, call.arg(3))
    }
);

fn gather(call: &mut Call, tail: Cell) -> Outcome {
    let (template, goal, place) = (call.arg(0), call.arg(1), Cell::int(call.held.len() as i64));
    call.set_args(&[call.arg(2), tail]);
    call.hold(DELIVER.ip(), 2, Holding::Bag(Bag::default()));
    call.after(collect, &[template, place]);
    call.then(goal)
}

fn collect(call: &mut Call) -> Outcome {
    let (template, place) = (call.arg(0), call.arg(1).index());
    let Some(Held { what: Holding::Bag(bag), .. }) = call.held.get_mut(place) else { return Ok(false) };
    let before = bag.bytes();
    call.store.flatten(template, Copying::WITH_ATTRIBUTES, &mut bag.cells);
    bag.ends.push(bag.cells.len() as u32);
    let added = bag.bytes() - before;
    call.charge(added).map(|()| false)
}

static DELIVER: Routine<Outside> = Routine::native(|call| {
    call.machine.restore_arguments();
    let Some(Holding::Bag(bag)) = call.release() else { return Ok(false) };
    call.refund(bag.bytes());
    call.reserve(bag.cells.len() + bag.ends.len())?;
    let (mut list, mut end) = (call.arg(1), bag.cells.len());
    for start in bag.ends.iter().rev().skip(1).map(|&end| end as usize).chain((end > 0).then_some(0)) {
        let item = call.store.instantiate(&bag.cells[start..end]);
        (list, end) = (call.store.cons(item, list), start);
    }
    call.unify(0, list)
});
