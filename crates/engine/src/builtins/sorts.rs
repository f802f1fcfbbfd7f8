//! The built-ins that read and change the order of sorts, which statements such as `owl < bird.` define.

use cil_terms::{BadStatement, Sort};

use super::prelude::*;
use crate::psi::{constant_of_sort, sort_of_constant};

builtins!(
    /// `add_subsort(+Low, +High)`: states that one sort is below another, as `Low < High.` does in a file.
    fn add_subsort(call: &mut Call) -> Outcome {
        let (low, high) = (sort(call, 0)?, sort(call, 1)?);
        state_subsort(call, low, high).map(|_| true)
    }

    /// `'$sort_statement'(+Low, +High)`: takes in `Low < High.`, where either side may be a set in braces.
    fn statement(call: &mut Call) -> Outcome {
        let (lows, highs) = (members(call, call.arg(0), false)?, members(call, call.arg(1), true)?);
        for (&low, &high) in lows.iter().flat_map(|low| highs.iter().map(move |high| (low, high))) {
            call.tick()?;
            call.keep(2 * size_of::<(Sort, Sort)>())?;
            state_subsort(call, low, high)?;
            call.psi_rules().declared().statements.push((low, high));
        }
        Ok(true)
    }

    /// `remove_subsort(+Low, +High)`: takes back the statement `Low < High`, and fails if there is none.
    fn remove_subsort(call: &mut Call) -> Outcome {
        let (low, high) = (sort(call, 0)?, sort(call, 1)?);
        Ok(call.store_mut().sorts.remove(low, high))
    }

    /// `subsort(?Low, ?High)`: one sort is at or below another. An unbound argument ranges over the symbols
    /// that statements name.
    fn subsort(call: &mut Call) -> Outcome {
        match (sort_if_bound(call, 0)?, sort_if_bound(call, 1)?) {
            (Some(low), Some(high)) => Ok(call.store_mut().sorts.is_below(low, high)),
            (None, Some(high)) => {
                let lows = call.store_mut().sorts.symbols_below(high);
                each_sort(call, 0, lows)
            }
            (Some(low), None) => {
                let highs = call.store_mut().sorts.symbols_above(low);
                each_sort(call, 1, highs)
            }
            (None, None) => each_stated_then(call, subsort),
        }
    }

    /// `direct_subsort(?Low, ?High)`: there is a statement `Low < High`.
    fn direct_subsort(call: &mut Call) -> Outcome {
        match (sort_if_bound(call, 0)?, sort_if_bound(call, 1)?) {
            (Some(low), Some(high)) => Ok(call.store().sorts.parents(low).contains(&high)),
            (None, Some(high)) => each_sort(call, 0, call.store().sorts.children(high).to_vec()),
            (Some(low), None) => each_sort(call, 1, call.store().sorts.parents(low).to_vec()),
            (None, None) => each_stated_then(call, direct_subsort),
        }
    }

    /// `current_sort(?Symbol)`: a statement names the symbol.
    fn current_sort(call: &mut Call) -> Outcome {
        match sort_if_bound(call, 0)? {
            Some(sort) => Ok(call.store().sorts.is_stated(sort)),
            None => each_sort(call, 0, call.store().sorts.stated().collect()),
        }
    }

    /// `glb(+A, +B, ?Sort)`: the greatest sort below two, which is what they unify to. Fails if there is none.
    fn glb(call: &mut Call) -> Outcome {
        let (a, b) = (sort(call, 0)?, sort(call, 1)?);
        let meet = call.store_mut().sorts.meet(a, b);
        meet.map_or(Ok(false), |meet| unify_sort(call, 2, meet))
    }

    /// `lub(+A, +B, ?Sort)`: the least sort above two; `@` if they have nothing else in common.
    fn lub(call: &mut Call) -> Outcome {
        let (a, b) = (sort(call, 0)?, sort(call, 1)?);
        let join = call.store_mut().sorts.join(a, b);
        unify_sort(call, 2, join)
    }

    /// `sort_of(?Term, ?Sort)`: the sort that a record has now, which is `@` for a plain one; for another term,
    /// that of the psi-term that it stands for. An unbound term becomes a record of that sort.
    fn sort_of(call: &mut Call) -> Outcome {
        if call.arg(0).is_var() && !call.arg(1).is_var() {
            let sort = sort(call, 1)?;
            let record = call.store_mut().empty_record(sort);
            return call.unify(0, record);
        }
        let sort = match call.view(0) {
            View::Var(_) => Sort::TOP,
            View::Atom(Atom::NIL) => call.psi_names().nil,
            View::Compound(compound) if compound.functor == Functor::LIST => call.psi_names().list,
            View::Compound(compound) => sort_named(call, compound.name().into())?,
            _ => sort(call, 0)?,
        };
        unify_sort(call, 1, sort)
    }
);

/// A sort, which is given by its name or by a record that has it.
pub(crate) fn sort(call: &mut Call, position: usize) -> Result<Sort> {
    sort_named(call, call.arg(position)).map_err(|error| error.in_argument(position))
}

fn sort_named(call: &mut Call, term: Cell) -> Result<Sort> {
    if let View::Record(record) = call.store().view(term) {
        return Ok(call.store().sort_of(record));
    }
    call.check_room_for_sorts()?;
    sort_of_constant(call.store_mut(), term).ok_or_else(|| not_a("sort", term))
}

/// The sorts on one side of a statement. To be below `a&b` is to be below both.
fn members(call: &mut Call, side: Cell, is_high: bool) -> Result<Vec<Sort>> {
    let (braces, both) = (call.store_mut().atom("{}"), call.store_mut().atom("&"));
    let set = call
        .store()
        .matches(side, braces)
        .map(|[set]| items_of(call.store(), Atom::USER, set))
        .transpose()?;
    let mut pending: Vec<Cell> =
        set.map_or(vec![side], |set| set.into_iter().rev().map(|item| item.1).collect());
    let (mut sorts, is_acyclic) = (Vec::new(), call.store_mut().is_acyclic(side));
    while let Some(member) = pending.pop() {
        call.check_room(size_of_val(&*sorts))?;
        match call.store().matches(member, both) {
            Some([first, rest]) if is_high && is_acyclic => pending.extend([rest, first]),
            _ => sorts.push(sort_named(call, member)?),
        }
    }
    Ok(sorts)
}

fn sort_if_bound(call: &mut Call, position: usize) -> Result<Option<Sort>> {
    if call.arg(position).is_var() { Ok(None) } else { sort(call, position).map(Some) }
}

fn unify_sort(call: &mut Call, position: usize, sort: Sort) -> Outcome {
    if let Some(given) = sort_if_bound(call, position)? {
        return Ok(call.store_mut().sorts.canonical(given) == call.store_mut().sorts.canonical(sort));
    }
    let name = constant_of_sort(call.store_mut(), sort);
    call.unify(position, name)
}

fn each_sort(call: &mut Call, position: usize, sorts: Vec<Sort>) -> Outcome {
    call.each(sorts, move |call, sort| unify_sort(call, position, sort))
}

/// Binds the first argument to each symbol in turn, and goes on with `native`.
fn each_stated_then(call: &mut Call, native: fn(&mut Call) -> Outcome) -> Outcome {
    call.after(native, &[call.arg(0), call.arg(1)]);
    each_sort(call, 0, call.store().sorts.stated().collect())
}

/// Adds a statement, and tells whether it is new.
fn state_subsort(call: &mut Call, low: Sort, high: Sort) -> Result<bool> {
    call.store_mut().sorts.add(low, high).map_err(|fault| match fault {
        BadStatement::Computed => {
            Error::permission("modify", "computed_sort", constant_of_sort(call.store_mut(), low))
                .because("the place of a computed sort follows from those of its parts")
        }
        BadStatement::Cycle(cycle) => {
            let names: Vec<&str> = cycle.iter().map(|&sort| call.store().sorts.name(sort)).collect();
            let message = format!("the sorts would form a cycle: {}", names.join(" < "));
            let names: Vec<Cell> =
                cycle.iter().map(|&sort| constant_of_sort(call.store_mut(), sort)).collect();
            Error::permission("create", "sort_cycle", call.store_mut().list(names)).because(message)
        }
    })
}
