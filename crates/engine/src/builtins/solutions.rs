//! The built-ins that collect all solutions of a goal (ISO 8.10).
//!
//! `bagof/3` and `setof/3` run `findall/3`, and then group the solutions by their *witness*: the values of those
//! variables of the goal that are neither in the template nor hidden by `^`.

use cil_terms::Template;
use rustc_hash::{FxHashMap, FxHashSet};

use super::prelude::*;
use super::sorting::Sorting;

builtins!(
    /// `findall(?Template, 0:Goal, ?List)`: a copy of the template for each solution of the goal.
    #[iso(Predicate, "8.10.1")]
    fn findall(call: &mut Call) -> Outcome {
        call.callable(1)?;
        call.list_or_partial(2)?;
        call.then_collecting(call.arg(0), call.arg(1), call.arg(2), Cell::NIL)
    }

    /// `findall(?Template, 0:Goal, ?List, ?Tail)`: the same, as a list that ends in the tail.
    fn findall_with_tail(call: &mut Call) -> Outcome {
        call.then_collecting(call.arg(0), call.arg(1), call.arg(2), call.arg(3))
    }

    /// `bagof(?Template, ^:Goal, ?Bag)`: the solutions, in one list for each binding of the goal's free
    /// variables; `V^Goal` hides `V`. Fails if there are none.
    #[iso(Predicate, "8.10.2")]
    fn bagof(call: &mut Call) -> Outcome {
        gather(call, Atom::FALSE)
    }

    /// `setof(?Template, ^:Goal, ?Set)`: as `bagof/3`, with each list sorted.
    #[iso(Predicate, "8.10.3")]
    fn setof(call: &mut Call) -> Outcome {
        gather(call, Atom::TRUE)
    }
);

fn gather(call: &mut Call, sorts: Atom) -> Outcome {
    let template = call.arg(0);
    let (goal, hidden) = without_quantifiers(call)?;
    call.list_or_partial(2)?;
    let hidden = call.store_mut().list_with_tail(hidden, template);
    let hidden: FxHashSet<Cell> = call.store_mut().variables(hidden).into_iter().collect();
    let mut free = call.store_mut().variables(goal);
    free.retain(|variable| !hidden.contains(variable));
    let (witness, found) = (call.store_mut().list(free), call.store_mut().var());
    let answer = if witness == Cell::NIL { template } else { call.store_mut().cons(witness, template) };
    let findall = call.named("findall", &[answer, goal, found]);
    call.after(give_groups, &[witness, call.arg(2), found, sorts.into()]);
    call.then(findall)
}

/// The goal within `V^` and `Module:`, and the terms before each `^`.
fn without_quantifiers(call: &mut Call) -> Result<(Cell, Vec<Cell>)> {
    let (mut goal, mut module, mut hidden) = (call.arg(1), Cell::from(Atom::USER), Vec::new());
    for _ in 0..=call.store().heap().len() {
        if let Some([variables, inner]) = call.store().matches(goal, Atom::CARET) {
            hidden.push(variables);
            goal = inner;
        } else if let Some([name, inner]) = call.store().matches(goal, Atom::COLON) {
            (module, goal) = (name, inner);
        } else {
            return Ok((call.compound(Atom::COLON, &[module, goal]), hidden));
        }
    }
    Err(Error::type_of("acyclic_term", goal).in_argument(1))
}

/// Goes on from `findall/3` with the witness, the result, what was found, and whether to sort.
fn give_groups(call: &mut Call) -> Outcome {
    let found = call.list(2)?;
    let bags = match call.arg(0) {
        Cell::NIL if !found.is_empty() => vec![(Cell::NIL, found)],
        _ => group(call, &found),
    };
    let sorts = call.arg(3) == Atom::TRUE.into();
    let row = |(witness, bag)| -> Result<[Cell; 2]> {
        let bag = if sorts { Sorting::AS_SET.sort(call, bag)? } else { bag };
        Ok([witness, call.store_mut().list(bag)])
    };
    match &bags.into_iter().map(row).collect::<Result<Vec<_>>>()?[..] {
        &[[witness, bag]] => Ok(call.unify(0, witness)? && call.unify(1, bag)?),
        rows => call.each_row(rows.to_vec()),
    }
}

/// Groups `[Witness|Answer]` cells whose witnesses are variants, in the order of the witnesses.
fn group(call: &mut Call, found: &[Cell]) -> Vec<(Cell, Vec<Cell>)> {
    let store = call.store_mut();
    let mut bags: Vec<(Cell, Vec<Cell>)> = Vec::new();
    let mut places: FxHashMap<Template, usize> = FxHashMap::default();
    for &pair in found {
        let Some([witness, answer]) = store.matches(pair, Atom::DOT) else { continue };
        let place = *places.entry(store.template(witness, Copying::PLAIN.canonical())).or_insert(bags.len());
        match bags.get_mut(place) {
            Some((first, bag)) => bag.extend(store.unify(*first, witness).then_some(answer)),
            None => bags.push((witness, vec![answer])),
        }
    }
    bags.sort_by(|a, b| store.compare(a.0, b.0));
    bags
}
