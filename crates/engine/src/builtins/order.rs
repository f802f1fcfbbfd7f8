//! Comparing and sorting terms (ISO 8.2 and 8.4).

use std::cmp::Ordering;

use super::prelude::*;
use super::sorting::Sorting;

builtins!(
    /// `'=='(@A, @B)`: the terms are identical now.
    #[iso(Predicate, "8.4.1")]
    fn identical(call: &mut Call) -> Outcome {
        let (a, b) = (call.arg(0), call.arg(1));
        Ok(call.store_mut().identical(a, b))
    }

    /// `'\=='(@A, @B)`: the terms are not identical now.
    #[iso(Predicate, "8.4.1")]
    fn not_identical(call: &mut Call) -> Outcome {
        Ok(!identical(call)?)
    }

    /// `'@<'(@A, @B)`: the first comes before the second in the standard order.
    #[iso(Predicate, "8.4.1")]
    fn before(call: &mut Call) -> Outcome {
        Ok(order(call, 0).is_lt())
    }

    /// `'@>'(@A, @B)`: the first comes after the second.
    #[iso(Predicate, "8.4.1")]
    fn after(call: &mut Call) -> Outcome {
        Ok(order(call, 0).is_gt())
    }

    /// `'@=<'(@A, @B)`: the first does not come after the second.
    #[iso(Predicate, "8.4.1")]
    fn not_after(call: &mut Call) -> Outcome {
        Ok(order(call, 0).is_le())
    }

    /// `'@>='(@A, @B)`: the first does not come before the second.
    #[iso(Predicate, "8.4.1")]
    fn not_before(call: &mut Call) -> Outcome {
        Ok(order(call, 0).is_ge())
    }

    /// `compare(?Order, @A, @B)`: the order is `<`, `=` or `>`.
    #[iso(Predicate, "8.4.2")]
    fn compare(call: &mut Call) -> Outcome {
        const ORDERS: [Atom; 3] = [Atom::LESS, Atom::EQUALS, Atom::GREATER];
        if call.optional(0, Call::atom)?.is_some_and(|given| !ORDERS.contains(&given)) {
            return Err(Error::domain("order", call.arg(0)).in_argument(0));
        }
        let found = ORDERS[(order(call, 1) as i8 + 1) as usize];
        call.unify(0, found.into())
    }

    /// `'=@='(@A, @B)`: the terms are alike but for the names of their variables.
    fn variant(call: &mut Call) -> Outcome {
        let [a, b] = [call.arg(0), call.arg(1)].map(|term| call.store_mut().copy(term, Copying::PLAIN));
        Ok(call.store_mut().subsumes(a, b) && call.store_mut().subsumes(b, a))
    }

    /// `'\=@='(@A, @B)`: the terms differ in more than the names of their variables.
    fn not_variant(call: &mut Call) -> Outcome {
        Ok(!variant(call)?)
    }

    /// `unify_with_occurs_check(?A, ?B)`: unifies, unless that makes a cycle.
    #[iso(Predicate, "8.2.2")]
    fn unify_with_occurs_check(call: &mut Call) -> Outcome {
        let (a, b) = (call.arg(0), call.arg(1));
        let both = call.store_mut().cons(a, b);
        if call.store_mut().is_acyclic(both) {
            return Ok(call.store_mut().unify(a, b) && call.store_mut().is_acyclic(a));
        }
        let variables = call.store_mut().variables(both);
        Ok(call.store_mut().unify(a, b)
            && variables.into_iter().all(|variable| call.store_mut().is_acyclic(variable)))
    }

    /// `subsumes_term(@General, @Specific)`: binding only the first term can make them identical.
    #[iso(Predicate, "8.2.4")]
    fn subsumes_term(call: &mut Call) -> Outcome {
        let (general, specific) = (call.arg(0), call.arg(1));
        // The variables of the specific term must stand for themselves, wherever they occur.
        let fixed = call.store_mut().variables(specific);
        let fixed = call.store_mut().list(fixed);
        let (general, specific) =
            (call.store_mut().cons(fixed, general), call.store_mut().cons(fixed, specific));
        let general = call.store_mut().copy(general, Copying::PLAIN);
        Ok(call.store_mut().subsumes(general, specific))
    }

    /// `sort(+List, ?Sorted)`: sorts in the standard order, and drops duplicates.
    #[iso(Predicate, "8.4.3")]
    fn sort(call: &mut Call) -> Outcome {
        sort_list(call, 0, Sorting::AS_SET)
    }

    /// `msort(+List, ?Sorted)`: sorts in the standard order, and keeps duplicates.
    fn msort(call: &mut Call) -> Outcome {
        sort_list(call, 0, Sorting::default())
    }

    /// `keysort(+Pairs, ?Sorted)`: sorts `Key-Value` pairs by key; equal keys keep their order.
    #[iso(Predicate, "8.4.4")]
    fn keysort(call: &mut Call) -> Outcome {
        let (pairs, given) = (to_sort(call, 0)?, call.store().items(call.arg(1)).0);
        let mut all = pairs.iter().chain(given.iter().filter(|pair| !pair.is_var()));
        if let Some(&misfit) = all.find(|&&pair| call.store().matches::<2>(pair, Atom::MINUS).is_none()) {
            return Err(not_a("pair", misfit));
        }
        let sorted = Sorting { position: 1, ..Sorting::default() }.sort(call, pairs)?;
        call.unify_list(1, sorted)
    }

    /// `sort(+Key, +Order, +List, ?Sorted)`: sorts by the argument at `Key` (0 for the whole term). The
    /// order `@<` or `@>` drops items with equal keys; `@=<` or `@>=` keeps them.
    fn sort_on(call: &mut Call) -> Outcome {
        let position = call.size(0)?;
        let (descends, drops_equals) = match call.atom(1)? {
            Atom::BEFORE | Atom::LESS => (false, true),
            Atom::NOT_AFTER | Atom::AT_MOST => (false, false),
            Atom::AFTER | Atom::GREATER => (true, true),
            Atom::NOT_BEFORE | Atom::AT_LEAST => (true, false),
            _ => return Err(Error::domain("order", call.arg(1)).in_argument(1)),
        };
        for item in to_sort(call, 2)?.into_iter().filter(|_| position > 0) {
            if call.store().as_compound(item).ok_or_else(|| not_a("compound", item))?.arity() < position {
                return Err(Error::existence("argument", call.arg(0)));
            }
        }
        sort_list(call, 2, Sorting { position, descends, drops_equals })
    }
);

fn order(call: &mut Call, first: usize) -> Ordering {
    let (a, b) = (call.arg(first), call.arg(first + 1));
    call.store_mut().compare(a, b)
}

/// The items of a list whose sorted form is the next argument.
fn to_sort(call: &Call, at: usize) -> Result<Vec<Cell>> {
    let items = call.list(at)?;
    call.list_or_partial(at + 1)?;
    Ok(items)
}

fn sort_list(call: &mut Call, at: usize, sorting: Sorting) -> Outcome {
    let items = to_sort(call, at)?;
    let sorted = sorting.sort(call, items)?;
    call.unify_list(at + 1, sorted)
}
