//! Reading, adding and removing clauses (ISO 8.8 and 8.9).

use std::rc::Rc;

use super::prelude::*;
use crate::PredicateId;
use crate::database::{Clause, Definition, End};

builtins!(
    /// `assertz(:Clause)`: adds a clause after the others of a dynamic predicate.
    #[iso(Predicate, "8.9.2")]
    fn assertz(call: &mut Call) -> Outcome {
        add(call, End::Last).map(|_| true)
    }

    /// `assert(:Clause)`: the same as `assertz/1`.
    fn assert(call: &mut Call) -> Outcome {
        add(call, End::Last).map(|_| true)
    }

    /// `asserta(:Clause)`: adds a clause before the others of a dynamic predicate.
    #[iso(Predicate, "8.9.1")]
    fn asserta(call: &mut Call) -> Outcome {
        add(call, End::First).map(|_| true)
    }

    /// `retract(:Clause)`: removes each clause that unifies, in turn.
    #[iso(Predicate, "8.9.3")]
    fn retract(call: &mut Call) -> Outcome {
        let (module, clause) = call.qualified(0)?;
        let [head, body] = call.store().matches(clause, Atom::NECK).unwrap_or([clause, Atom::TRUE.into()]);
        let (entry, head) = call.program().entry_of_head(module, head)?;
        let entry = outer_entry(call, entry).unwrap_or(entry);
        let Some(predicate) = call.program().dynamic_predicate(entry)? else { return Ok(false) };
        call.each_clause(predicate, head, &[body], |call, clause, arity| {
            let is_found = matches(call, clause, arity)?;
            if is_found {
                call.program().erase(clause);
            }
            Ok(is_found)
        })
    }

    /// `retractall(:Head)`: removes every clause whose head unifies; a new predicate becomes dynamic.
    #[iso(Predicate, "8.9.5")]
    fn retractall(call: &mut Call) -> Outcome {
        let head = call.arg(0);
        let (entry, head) = call.program().entry_of_head(Atom::USER, head)?;
        let entry = outer_entry(call, entry).unwrap_or(entry);
        let predicate = call.program().make_dynamic(entry)?;
        call.or_else(|_| Ok(true), &[]);
        call.each_clause(predicate, head, &[], |call, clause, arity| {
            if call.unify_head(clause, arity).is_some() {
                call.program().erase(clause);
            }
            Ok(false)
        })
    }

    /// `abolish(:Indicator)`: removes a dynamic predicate altogether.
    #[iso(Predicate, "8.9.4")]
    fn abolish(call: &mut Call) -> Outcome {
        let (module, functor) = decode::indicator(call.store(), Atom::USER, call.arg(0))?;
        let entry = call.program().predicate_in(module, functor);
        let entry = outer_entry(call, entry).unwrap_or(entry);
        if let Some(predicate) = call.program().dynamic_predicate(entry)? {
            call.program().undefine(predicate);
        }
        Ok(true)
    }

    /// `clause(:Head, ?Body)`: each clause of a predicate that is dynamic or public.
    #[iso(Predicate, "8.8.1")]
    fn clause(call: &mut Call) -> Outcome {
        let Some((id, head)) = readable(call)? else { return Ok(false) };
        call.each_clause(id, head, &[call.arg(1)], matches)
    }

    /// `'$clause'(:Head, ?Body)`: each clause of any predicate that has clauses.
    fn any_clause(call: &mut Call) -> Outcome {
        let Some((id, head)) = defined(call)? else { return Ok(false) };
        call.each_clause(id, head, &[call.arg(1)], matches)
    }
);

#[inline]
pub(super) fn add(call: &mut Call, end: End) -> Result<Rc<Clause>> {
    let clause = call.arg(0);
    let (mut entry, mut clause) = call.program().prepare_clause(Atom::USER, clause)?;
    if let Some(outer) = outer_entry(call, entry) {
        // The head moves out of the scope, and the body stays in it.
        let (inner, owner) = (call.name_of(entry).0, call.name_of(outer).0);
        let [head, body] = call.store().matches(clause, Atom::NECK).unwrap_or([clause, Atom::TRUE.into()]);
        let head = call.compound(Atom::COLON, &[owner.into(), head]);
        let moved = call.compound(Atom::NECK, &[head, body]);
        (entry, clause) = call.program().prepare_clause(inner, moved)?;
    }
    let predicate = call.program().make_dynamic(entry)?;
    call.program().add_clause(predicate, clause, end)
}

/// The entry that is changed in the place of one of a scope, if the scope does not define the predicate itself. So a
/// test can assert and retract the facts of the program that it tests.
#[inline]
fn outer_entry(call: &mut Call, entry: PredicateId) -> Option<PredicateId> {
    let further = |call: &mut Call, entry: PredicateId| {
        let (module, functor) = call.name_of(entry);
        let is_undefined = matches!(call.database()[entry].definition, Definition::Elsewhere);
        let outer = is_undefined.then(|| call.loader().enclosing(module))??;
        Some(call.program().predicate_in(outer, functor))
    };
    std::iter::successors(further(call, entry), |&entry| further(call, entry)).last()
}

/// The predicate that the first argument calls, and that head without its module.
fn defined(call: &mut Call) -> Result<Option<(PredicateId, Cell)>> {
    let head = call.arg(0);
    let (entry, head) = call.program().entry_of_head(Atom::USER, head)?;
    Ok(call.program().resolve(entry).map(|id| (id, head)))
}

/// As [`defined`], for those who may only read what is dynamic or public.
pub(super) fn readable(call: &mut Call) -> Result<Option<(PredicateId, Cell)>> {
    let found = defined(call)?;
    if call.arg(1).is_number() {
        return Err(Error::type_of("callable", call.arg(1)).in_argument(1));
    }
    found.map_or(Ok(()), |(id, _)| check_readable(call, id)).map(|()| found)
}

pub(super) fn check_readable(call: &mut Call, id: PredicateId) -> Result<()> {
    let (predicate, shows_all) = (&call.database()[id], call.flags().shows_static_code);
    let reason = match predicate.module {
        Atom::SYSTEM => "it is built in",
        _ if predicate.is_dynamic() || predicate.is_public || shows_all => return Ok(()),
        _ => "declare it dynamic or public, or set the flag protect_static_code to false",
    };
    let (module, functor) = (predicate.module, predicate.functor);
    let indicator = call.program().qualified_indicator(module, functor);
    Err(Error::permission("access", "private_procedure", indicator).because(reason))
}

#[inline]
pub(super) fn matches(call: &mut Call, clause: &Rc<Clause>, arity: usize) -> Outcome {
    call.unify_head(clause, arity).map_or(Ok(false), |body| call.unify(arity, body))
}
