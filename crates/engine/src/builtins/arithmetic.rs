//! Arithmetic evaluation and comparison (ISO 8.6 and 8.7), and relations between integers.

use std::cmp::Ordering;

use super::prelude::*;
use crate::arith::{self, Computed, Number};

builtins!(
    /// `is(?Value, +Expression)`: the value of an arithmetic expression.
    #[iso(Predicate, "8.6.1")]
    fn is(call: &mut Call) -> Outcome {
        let value = call.value_of(call.arg(1))?;
        call.unify_number(0, &value)
    }

    /// `'=:='(+A, +B)`: the values are equal.
    #[iso(Predicate, "8.7.1")]
    fn equal(call: &mut Call) -> Outcome {
        holds(call, Ordering::is_eq)
    }

    /// `'=\='(+A, +B)`: the values differ.
    #[iso(Predicate, "8.7.1")]
    fn unequal(call: &mut Call) -> Outcome {
        Ok(!equal(call)?)
    }

    /// `'<'(+A, +B)`: the first value is less.
    #[iso(Predicate, "8.7.1")]
    fn less(call: &mut Call) -> Outcome {
        holds(call, Ordering::is_lt)
    }

    /// `'>'(+A, +B)`: the first value is greater.
    #[iso(Predicate, "8.7.1")]
    fn greater(call: &mut Call) -> Outcome {
        holds(call, Ordering::is_gt)
    }

    /// `'=<'(+A, +B)`: the first value is less or equal.
    #[iso(Predicate, "8.7.1")]
    fn at_most(call: &mut Call) -> Outcome {
        holds(call, Ordering::is_le)
    }

    /// `'>='(+A, +B)`: the first value is greater or equal.
    #[iso(Predicate, "8.7.1")]
    fn at_least(call: &mut Call) -> Outcome {
        holds(call, Ordering::is_ge)
    }

    /// `succ(?N, ?Next)`: two natural numbers, the second one more than the first.
    fn succ(call: &mut Call) -> Outcome {
        match (call.optional(0, natural)?, call.optional(1, natural)?) {
            (Some(number), _) => unify_result(call, 1, arith::add(number, Number::Int(1))),
            (None, Some(Number::Int(0))) => Ok(false),
            (None, Some(next)) => unify_result(call, 0, arith::subtract(next, Number::Int(1))),
            (None, None) => Err(Error::instantiation()),
        }
    }

    /// `plus(?A, ?B, ?Sum)`: three integers, of which any two give the third.
    fn plus(call: &mut Call) -> Outcome {
        let known = |at| call.optional(at, Call::whole_number);
        match (known(0)?, known(1)?, known(2)?) {
            (Some(a), Some(b), _) => unify_result(call, 2, arith::add(a, b)),
            (Some(a), None, Some(sum)) => unify_result(call, 1, arith::subtract(sum, a)),
            (None, Some(b), Some(sum)) => unify_result(call, 0, arith::subtract(sum, b)),
            _ => Err(Error::instantiation()),
        }
    }

    /// `divmod(+Dividend, +Divisor, ?Quotient, ?Remainder)`: the values of `div` and `mod`.
    fn divmod(call: &mut Call) -> Outcome {
        let operands = [call.arg(0), call.arg(1)];
        let [quotient, remainder] = ["div", "mod"].map(|name| call.named(name, &operands));
        let (quotient, remainder) = (call.value_of(quotient)?, call.value_of(remainder)?);
        Ok(call.unify_number(2, &quotient)? && call.unify_number(3, &remainder)?)
    }

    /// `between(+Low, +High, ?N)`: each integer from low to high, which may be `inf`.
    fn between(call: &mut Call) -> Outcome {
        if let (Some(low), Some(high), true) =
            (call.arg(0).as_int(), call.arg(1).as_int(), call.arg(2).is_var())
        {
            return call.each_integer(low, high, call.arg(2));
        }
        let low = call.whole_number(0)?;
        let is_endless = call.text(1).is_ok_and(|name| matches!(&*name, "inf" | "infinite"));
        let high = if is_endless { Number::Float(f64::INFINITY) } else { call.whole_number(1)? };
        let in_order = |a: &Number, b: &Number| a.compare(b).is_some_and(Ordering::is_le);
        if let Some(number) = call.optional(2, Call::whole_number)? {
            return Ok(in_order(&low, &number) && in_order(&number, &high));
        }
        let numbers = std::iter::successors(Some(low), |last| arith::add(last.clone(), Number::Int(1)).ok());
        call.each(numbers.take_while(move |number| in_order(number, &high)), |call, number| {
            call.unify_number(2, &number)
        })
    }

    /// `set_random(+Option)`: `seed(N)` makes the random numbers repeatable; `seed(random)` does not.
    fn set_random(call: &mut Call) -> Outcome {
        let (name, option) = (call.store_mut().atom("seed"), call.nonvar(0)?);
        let [seed] =
            call.store().matches(option, name).ok_or_else(|| Error::domain("random_option", option))?;
        call.seed_random(seed.as_int().map(|seed| seed as u64));
        Ok(true)
    }
);

fn holds(call: &mut Call, test: fn(Ordering) -> bool) -> Outcome {
    let (a, b) = (call.value_of(call.arg(0))?, call.value_of(call.arg(1))?);
    Ok(a.compare(&b).is_some_and(test))
}

fn natural(call: &Call, at: usize) -> Result<Number> {
    call.size(at).and_then(|_| call.whole_number(at))
}

fn unify_result(call: &mut Call, at: usize, result: Computed) -> Outcome {
    let number = result.map_err(|error| Error::formal(error.formal(call.store_mut())))?;
    call.unify_number(at, &number)
}
