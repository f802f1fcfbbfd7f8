//! Helpers with which the library in Prolog raises errors that name the predicate and the argument at fault, as
//! the errors of built-ins do.

use super::prelude::*;

builtins!(
    /// `'$blame'(+Formal, +Predicate, +Position)`: raises an error about an argument, counted from 1.
    fn blame(call: &mut Call) -> Outcome {
        Err(blamed(call, Error::formal(call.arg(0)), 1)?)
    }

    /// `'$message_text'(@Ball, -Text)`: what a thrown term means, in words.
    fn message_text(call: &mut Call) -> Outcome {
        let message = call.describe(call.arg(0)).message;
        call.unify_atom(1, &message)
    }

    /// `'$must_be'(+Type, @Term, +Predicate, +Position)`: raises an error unless an argument is a `goal`, a
    /// `record`, a `boolean`, an `atom` or a `list`. With `maybe(Type)` it can also be unbound.
    fn must_be(call: &mut Call) -> Outcome {
        let maybe = call.store().as_compound(call.arg(0)).map(|maybe| call.store().arg(maybe, 0));
        let (kind, term) = (maybe.unwrap_or(call.arg(0)).as_atom().unwrap_or(Atom::EMPTY), call.arg(1));
        let checked = match call.store().name(kind) {
            _ if maybe.is_some() && term.is_var() => Ok(()),
            "goal" if maybe.is_some() && !call.qualified(1).is_ok_and(|(_, goal)| goal.is_number()) => Ok(()),
            "goal" => call.callable(1).map(drop),
            "record" => call.record(1).map(drop),
            "atom" => call.atom(1).map(drop),
            "list" if maybe.is_some() => call.list_or_partial(1),
            "list" => call.list(1).map(drop),
            _ if matches!(term.as_atom(), Some(Atom::TRUE | Atom::FALSE)) => Ok(()),
            _ => Err(not_a("boolean", term)),
        };
        checked.map(|()| true).or_else(|error| Err(blamed(call, error, 2)?))
    }
);

/// Gives an error the predicate and the position that stand in the arguments from `at` on.
#[cold]
fn blamed(call: &Call, error: Error, at: usize) -> Result<Error> {
    let (_, predicate) = decode::indicator(call.store(), Atom::USER, call.arg(at))?;
    Ok(error.in_predicate(predicate).in_argument(call.natural(at + 1)?.saturating_sub(1)))
}
