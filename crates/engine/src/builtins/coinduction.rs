//! Declaring coinductive predicates, which can succeed on cyclic terms such as `X = [1|X]`. Their calls go
//! through `'$coinduce'/1` of library/coinduction.pl.

use cil_terms::Tag;

use super::prelude::*;

builtins!(
    /// `coinductive(:Indicators)`: a goal of these predicates succeeds by unifying with one of its ancestors,
    /// and tries its clauses only if none unifies. `{}` stands for the clauses whose heads are records.
    fn coinductive(call: &mut Call) -> Outcome {
        for (module, item) in
            items_of(call.store(), Atom::USER, call.arg(0)).map_err(|error| error.in_argument(0))?
        {
            let is_braces =
                item == Atom::CURLY.into() || item.is(Tag::Record) && call.store().field_count(item) == 0;
            let (module, functor) = match is_braces {
                true => (Atom::USER, Functor::new(Atom::RECORD, 1)),
                false => {
                    decode::indicator(call.store(), module, item).map_err(|error| error.in_argument(0))?
                }
            };
            let predicate = call.program().predicate_in(module, functor);
            call.program().check_definable(predicate)?;
            call.program().wrap(predicate, coinduce);
        }
        Ok(true)
    }

    /// `'$call_clauses'(+Goal)`: calls the clauses of a predicate, past its wrapper.
    fn call_clauses(call: &mut Call) -> Outcome {
        let head = call.arg(0);
        let (predicate, head) = call.program().entry_of_head(Atom::USER, head)?;
        let arguments =
            call.store().as_compound(head).map_or(Vec::new(), |head| call.store().args(head).to_vec());
        call.set_args(&arguments);
        Ok(call.database()[predicate].has_clauses() && call.then_clauses(predicate)?)
    }
);

fn coinduce(call: &mut Call) -> Outcome {
    let predicate = &call.database()[call.predicate()];
    let (module, functor) = (predicate.module, predicate.functor);
    let arguments: Vec<Cell> = (0..functor.arity()).map(|at| call.arg(at)).collect();
    let goal = call.compound(functor.name(), &arguments);
    let goal = call.compound(Atom::COLON, &[module.into(), goal]);
    let goal = call.named("$coinduce", &[goal]);
    call.then_in(Atom::SYSTEM, goal)
}
