//! References to clauses. One is `'$clause'(Module, Name, Arity, Order)`, and does not keep its clause alive.

use std::rc::Rc;

use super::clauses::{add, check_readable, matches, readable};
use super::prelude::*;
use crate::MAX_ARITY;
use crate::database::{Clause, End};

builtins!(
    /// `assertz(:Clause, -Reference)`: as `assertz/1`, and gives a reference for `erase/1` and `clause/3`.
    fn assertz(call: &mut Call) -> Outcome {
        add_and_refer(call, End::Last)
    }

    /// `assert(:Clause, -Reference)`: the same as `assertz/2`.
    fn assert(call: &mut Call) -> Outcome {
        add_and_refer(call, End::Last)
    }

    /// `asserta(:Clause, -Reference)`: as `asserta/1`, and gives a reference.
    fn asserta(call: &mut Call) -> Outcome {
        add_and_refer(call, End::First)
    }

    /// `clause(:Head, ?Body, ?Reference)`: as `clause/2`, with each clause's reference. Given that, the head
    /// may be unbound.
    fn clause(call: &mut Call) -> Outcome {
        let (head, body, reference) = (call.qualified(0)?.1, call.arg(1), call.arg(2));
        if !reference.is_var() {
            let Some(clause) = referred(call, reference)? else { return Ok(false) };
            check_readable(call, clause.predicate)?;
            let term = call.store_mut().instantiate(&clause.term);
            let parts = call.store().matches(term, Atom::NECK).unwrap_or([term, Atom::TRUE.into()]);
            return Ok(call.store_mut().unify(head, parts[0]) && call.store_mut().unify(body, parts[1]));
        }
        let Some((id, head)) = readable(call)? else { return Ok(false) };
        call.each_clause(id, head, &[body, reference], |call, clause, arity| {
            let reference = reference_to(call, clause);
            Ok(matches(call, clause, arity)? && call.unify(arity + 1, reference)?)
        })
    }

    /// `'$erase_clause'(+Reference)`: removes a clause of a dynamic predicate, if it is still there.
    fn erase_clause(call: &mut Call) -> Outcome {
        let Some(clause) = referred(call, call.arg(0))? else { return Ok(false) };
        call.program().dynamic_predicate(clause.predicate)?;
        Ok(call.program().erase(&clause))
    }
);

fn add_and_refer(call: &mut Call, end: End) -> Outcome {
    if !call.arg(1).is_var() {
        return Err(Error::uninstantiation(call.arg(1)).in_argument(1));
    }
    let clause = add(call, end)?;
    let reference = reference_to(call, &clause);
    call.unify(1, reference)
}

fn reference_to(call: &mut Call, clause: &Clause) -> Cell {
    let (module, functor) =
        (call.database()[clause.predicate].module, call.database()[clause.predicate].functor);
    let parts =
        [module.into(), functor.name().into(), Cell::int(functor.arity() as i64), Cell::int(clause.order)];
    call.named("$clause", &parts)
}

fn referred(call: &Call, reference: Cell) -> Result<Option<Rc<Clause>>> {
    let read = || {
        let [module, name, arity, order] =
            call.store().matches(reference, call.store().find_atom("$clause")?)?;
        let arity = usize::try_from(arity.as_int()?).ok().filter(|&arity| arity <= MAX_ARITY)?;
        let id = call.database().find(module.as_atom()?, Functor::new(name.as_atom()?, arity))?;
        Some(call.database()[id].clauses.find(order.as_int()?))
    };
    read().ok_or_else(|| Error::type_of("db_reference", reference))
}
