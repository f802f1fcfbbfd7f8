//! Declaring tabled predicates, and dropping their tables.

use super::prelude::*;
use crate::tabling::Mode;
use crate::{MAX_ARITY, PredicateId};

builtins!(
    /// `table(:Predicates)`: remembers the answers of each call, so that left recursion ends and equal answers
    /// come once. Each is `Name/Arity`, `Name//Arity`, `{}` for the clauses whose heads are records, or a head
    /// whose arguments are `_`, `min`, `max`, `first`, `last` or `lattice(Name/3)`.
    fn table(call: &mut Call) -> Outcome {
        for (module, item) in items_of(call.store(), Atom::USER, call.arg(0))? {
            let (predicate, modes) = declaration(call, module, item)?;
            call.program().check_definable(predicate)?;
            call.tabling().declare_table(predicate, modes);
        }
        Ok(true)
    }

    /// `tnot(0:Goal)`: the same as `\+`, under the name that other systems have for tabled goals.
    fn tnot(call: &mut Call) -> Outcome {
        let goal = call.compound(Atom::NOT_PROVABLE, &[call.arg(0)]);
        call.then(goal)
    }

    /// `abolish_all_tables`: forgets every complete table, so that later calls see the clauses as they are then.
    fn abolish_all_tables(call: &mut Call) -> Outcome {
        call.tabling().abolish_all();
        Ok(true)
    }
);

fn declaration(call: &mut Call, module: Atom, item: Cell) -> Result<(PredicateId, Vec<(usize, Mode)>)> {
    if let Some(predicate) = indicated(call, module, item)? {
        return Ok((predicate, Vec::new()));
    }
    let head = match call.store().view(item) {
        View::Record(_) => return Ok((call.program().entry_of_head(module, item)?.0, Vec::new())),
        View::Compound(head) if head.arity() <= MAX_ARITY / 2 => head,
        View::Atom(name) => {
            return Ok((call.program().predicate_in(module, Functor::new(name, 0)), Vec::new()));
        }
        _ => return Err(not_a("predicate_indicator", item)),
    };
    let mut modes = Vec::new();
    for position in 0..head.arity() {
        modes.extend(mode(call, module, call.store().arg(head, position))?.map(|mode| (position, mode)));
    }
    Ok((call.program().predicate_in(module, head.functor), modes))
}

/// The predicate of `Name/Arity` or `Name//Arity`, if the item has either form.
fn indicated(call: &mut Call, module: Atom, item: Cell) -> Result<Option<PredicateId>> {
    if [Atom::SLASH, Atom::DOUBLE_SLASH].iter().all(|&slash| call.store().matches::<2>(item, slash).is_none())
    {
        return Ok(None);
    }
    let (module, functor) = decode::indicator(call.store(), module, item)?;
    Ok(Some(call.program().predicate_in(module, functor)))
}

fn mode(call: &mut Call, module: Atom, term: Cell) -> Result<Option<Mode>> {
    let refuse = || {
        Error::domain("table_mode", term)
            .because("the modes are _, min, max, first, last and lattice(Name/3)")
    };
    let Some(functor) = call.store().functor(term) else {
        return term.is_var().then_some(None).ok_or_else(refuse);
    };
    Ok(Some(match (call.store().name(functor.name()), functor.arity()) {
        ("index" | "+", 0) => return Ok(None),
        ("first" | "-", 0) => Mode::First,
        ("last", 0) => Mode::Last,
        ("min", 0) => Mode::Min,
        ("max", 0) => Mode::Max,
        ("lattice", 1) => {
            let (module, join) =
                decode::strip_module(call.store(), module, call.store().heap()[term.index() + 1])?;
            let named = join.as_atom().map(|name| call.program().predicate_in(module, Functor::new(name, 3)));
            let join = named.or(indicated(call, module, join)?);
            Mode::Lattice(join.filter(|&join| call.database()[join].functor.arity() == 3).ok_or_else(refuse)?)
        }
        _ => return Err(refuse()),
    }))
}
