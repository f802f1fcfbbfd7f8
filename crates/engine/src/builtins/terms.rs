//! Building terms and taking them apart (ISO 8.5).

use std::hash::{Hash, Hasher};

use cil_terms::Tag;
use rustc_hash::FxHasher;

use super::prelude::*;

builtins!(
    /// `functor(?Term, ?Name, ?Arity)`: the term has this name and this many arguments.
    #[iso(Predicate, "8.5.1")]
    pub(crate) fn functor(call: &mut Call) -> Outcome {
        let (name, arity) = match call.view(0) {
            View::Compound(compound) => (compound.name().into(), compound.arity()),
            View::Var(_) => {
                let (name, _) = (call.nonvar(1)?, call.nonvar(2)?);
                if !name.is_atomic() && !name.is(Tag::Record) {
                    return Err(Error::type_of("atomic", name).in_argument(1));
                }
                let term = match call.size(2)? {
                    0 => name,
                    arity => {
                        let functor = checked_functor(name, arity)?;
                        call.reserve(arity)?;
                        call.store_mut().skeleton(functor)
                    }
                };
                return call.unify(0, term);
            }
            _ => (call.arg(0), 0),
        };
        Ok(call.unify(1, name)? && call.unify_size(2, arity)?)
    }

    /// `arg(+N, +Term, ?Argument)`: the term's argument at a place counted from 1.
    #[iso(Predicate, "8.5.2")]
    pub(crate) fn arg(call: &mut Call) -> Outcome {
        match place(call)? {
            Some(index) => call.unify(2, call.store().heap()[index]),
            None => Ok(false),
        }
    }

    /// `'=..'(?Term, ?List)`: the list is the term's name followed by its arguments.
    #[iso(Predicate, "8.5.3")]
    fn univ(call: &mut Call) -> Outcome {
        call.list_or_partial(1)?;
        let list = match call.view(0) {
            View::Compound(compound) => [&[compound.name().into()], call.store().args(compound)].concat(),
            View::Var(_) => {
                let term = match call.list(1)?[..] {
                    [] => return Err(Error::domain("non_empty_list", Cell::NIL).in_argument(1)),
                    [name] if name.is_var() || name.is_compound() => return Err(not_a("atomic", name)),
                    [name] => name,
                    [name, ref arguments @ ..] => {
                        call.compound(checked_functor(name, arguments.len())?.name(), arguments)
                    }
                };
                return call.unify(0, term);
            }
            _ => vec![call.arg(0)],
        };
        call.unify_list(1, list)
    }

    /// `copy_term(?Term, ?Copy)`: a copy with new variables and records, and the same sharing.
    #[iso(Predicate, "8.5.4")]
    fn copy_term(call: &mut Call) -> Outcome {
        copy(call, Copying::WITH_ATTRIBUTES)
    }

    /// `copy_term_nat(?Term, ?Copy)`: a copy without the goals that wait on the variables.
    fn copy_term_nat(call: &mut Call) -> Outcome {
        copy(call, Copying::PLAIN)
    }

    /// `term_variables(@Term, ?Variables)`: the unbound variables of a term, from the left.
    #[iso(Predicate, "8.5.5")]
    fn term_variables(call: &mut Call) -> Outcome {
        call.list_or_partial(1)?;
        let variables = variables(call);
        call.unify_list(1, variables)
    }

    /// `term_singletons(@Term, ?Variables)`: the variables that occur just once in a term.
    fn term_singletons(call: &mut Call) -> Outcome {
        let repeated = crate::write::repeated(call.store(), call.arg(0));
        let variables = variables(call);
        call.unify_list(1, variables.into_iter().filter(|variable| !repeated.contains(variable)))
    }

    /// `numbervars(?Term, +Start, ?End)`: binds the variables to `'$VAR'(Start)` and on, which print as letters.
    fn numbervars(call: &mut Call) -> Outcome {
        let mut next = call.integer(1)?;
        for variable in variables(call) {
            let number = call.store_mut().integer(next);
            let name = call.compound(Atom::NUMBERED_VARIABLE, &[number]);
            call.store_mut().bind(variable, name);
            next = next.checked_add(1).ok_or_else(|| Error::representation("max_integer"))?;
        }
        let end = call.store_mut().integer(next);
        call.unify(2, end)
    }

    /// `variant_hash(@Term, ?Hash)`: a number that is the same for terms that differ only in their variables.
    fn variant_hash(call: &mut Call) -> Outcome {
        let (term, mut hasher) = (call.arg(0), FxHasher::default());
        call.store_mut().template(term, Copying::PLAIN.canonical()).hash(&mut hasher);
        call.unify_size(1, (hasher.finish() >> 8) as usize)
    }

    /// `setarg(+N, +Term, ?Value)`: replaces an argument, until backtracking undoes it.
    fn setarg(call: &mut Call) -> Outcome {
        let value = call.arg(2);
        Ok(place_to_change(call)?.map(|index| call.store_mut().assign(index, value)).is_some())
    }

    /// `nb_setarg(+N, +Term, +Value)`: replaces an argument by a copy of the value, for good.
    fn nb_setarg(call: &mut Call) -> Outcome {
        let (Some(index), mut value) = (place_to_change(call)?, call.arg(2)) else { return Ok(false) };
        if value.is_pointer() {
            value = call.store_mut().copy(value, Copying::WITH_ATTRIBUTES);
            if !call.keep_as_long_as(index) {
                let reason = "in a term that is older than the running query, only constants can be stored";
                return Err(Error::type_of("constant", value).in_argument(2).because(reason));
            }
        }
        call.store_mut().assign_untrailed(index, value);
        Ok(true)
    }

    /// `length(?List, ?Length)`: the list has this many items.
    fn length(call: &mut Call) -> Outcome {
        let wanted = call.optional(1, Call::size)?;
        match (call.store().length(call.arg(0)), wanted) {
            ((length, ListEnd::Nil), _) => call.unify_size(1, length),
            ((_, ListEnd::Other(_)), _) => Err(Error::type_of("list", call.arg(0)).in_argument(0)),
            ((length, ListEnd::Open(_)), Some(wanted)) => Ok(wanted >= length && close_list(call, wanted)?),
            ((_, ListEnd::Open(tail)), None) if tail == call.arg(1) => Err(Error::resource("finite_memory")),
            ((length, ListEnd::Open(_)), None) => call
                .each(length.., |call, length| Ok(close_list(call, length)? && call.unify_size(1, length)?)),
        }
    }
);

fn checked_functor(name: Cell, arity: usize) -> Result<Functor> {
    let name = name.as_atom().ok_or_else(|| not_a("atom", name))?;
    if arity <= Functor::MAX_ARITY {
        Ok(Functor::new(name, arity))
    } else {
        Err(Error::representation("max_arity"))
    }
}

/// Where on the heap the argument lies that `N` and `Term` name, if there is one.
#[inline]
fn place(call: &Call) -> Result<Option<usize>> {
    let compound = match call.view(1) {
        View::Compound(compound) => compound,
        _ => {
            return Err(call
                .nonvar(0)
                .err()
                .unwrap_or_else(|| not_a("compound", call.arg(1)).in_argument(1)));
        }
    };
    let position = call.size(0)?;
    Ok((1..=compound.arity()).contains(&position).then(|| compound.first + position - 1))
}

fn place_to_change(call: &mut Call) -> Result<Option<usize>> {
    let term = call.arg(1);
    call.store_mut().note_mutation(term);
    place(call)
}

fn copy(call: &mut Call, how: Copying) -> Outcome {
    let term = call.arg(0);
    let copy = call.store_mut().copy(term, how);
    call.unify(1, copy)
}

fn variables(call: &mut Call) -> Vec<Cell> {
    let term = call.arg(0);
    call.store_mut().variables(term)
}

/// Ends the partial list in the first argument with new variables, so that it has this length.
fn close_list(call: &mut Call, wanted: usize) -> Outcome {
    let (length, ListEnd::Open(tail)) = call.store().length(call.arg(0)) else { return Ok(false) };
    let missing = wanted - length;
    call.reserve(missing.min(1 << 48) * 2)?;
    let first = call.store().heap().len();
    let rest = call.store_mut().list((0..missing).map(|item| Cell::pointer(Tag::Var, first + 2 * item)));
    Ok(call.store_mut().unify(tail, rest))
}
