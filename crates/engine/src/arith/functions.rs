//! The table of the functions that an expression can use (ISO 9), each with its line of help, and the
//! definitions of those that take floats.

use std::f64::consts;

use dashu_int::IBig;

use super::integer::{self, bits, either, room_for, rounded};
use super::number::Number::{Big, Float, Int};
use super::number::{ArithError, Computed, FLOAT_OVERFLOW, Number, UNDEFINED, ZERO_DIVISOR};
use Function::{Binary, Constant, Lengthy, Unary};

/// A function whose value depends on its arguments alone.
#[derive(Clone, Copy, Debug)]
pub enum Function {
    Constant(fn() -> Number),
    Unary(fn(Number) -> Computed),
    Binary(fn(Number, Number) -> Computed),
    /// A binary function that can take hours on large integers, and so asks now and then whether to go on.
    Lengthy(LengthyFunction),
}

pub type LengthyFunction = fn(Number, Number, &mut dyn FnMut() -> bool) -> Computed;

impl Function {
    pub fn arity(self) -> usize {
        match self {
            Constant(_) => 0,
            Unary(_) => 1,
            Binary(_) | Lengthy(_) => 2,
        }
    }

    pub fn named(name: &str, arity: usize) -> Option<Self> {
        FUNCTIONS.iter().find(|entry| entry.0 == name && entry.1.arity() == arity).map(|entry| entry.1)
    }
}

/// Each function's name, definition and help.
#[rustfmt::skip]
pub const FUNCTIONS: &[(&str, Function, &str)] = &[
    ("+", Binary(add), "The sum."),
    ("-", Binary(subtract), "The difference."),
    ("*", Binary(multiply), "The product."),
    ("/", Binary(divide), "The quotient, always a float."),
    ("//", Binary(integer::quotient), "The integer quotient, rounded toward zero."),
    ("div", Binary(integer::floored_quotient), "The integer quotient, rounded down."),
    ("rem", Binary(integer::remainder), "The remainder of `//`."),
    ("mod", Binary(integer::modulo), "The remainder of `div`."),
    ("-", Unary(negate), "The opposite."),
    ("+", Unary(Ok), "The number itself."),
    ("abs", Unary(abs), "The magnitude."),
    ("sign", Unary(sign), "-1, 0 or 1, in the argument's type."),
    ("copysign", Binary(|a, b| floats(a, b, f64::copysign)), "The first magnitude with the second sign."),
    ("min", Binary(|a, b| Ok(if b.compare(&a).is_some_and(|o| o.is_lt()) { b } else { a })), "The smaller."),
    ("max", Binary(|a, b| Ok(if b.compare(&a).is_some_and(|o| o.is_gt()) { b } else { a })), "The greater."),
    ("succ", Unary(|x| add(x.into_big()?.into(), Int(1))), "The next integer."),
    ("plus", Binary(add), "The sum."),
    ("gcd", Lengthy(integer::gcd), "The greatest common divisor."),
    ("lcm", Lengthy(integer::lcm), "The least common multiple."),
    ("^", Binary(power), "The power; an integer if both arguments are."),
    ("**", Binary(float_power), "The power, always a float."),
    (">>", Binary(integer::shift_right), "Shifts right, keeping the sign."),
    ("<<", Binary(integer::shift_left), "Shifts left."),
    ("/\\", Binary(|a, b| either(a, b, |a, b| Some(a & b), |a, b| Ok(a & b))), "Bitwise and."),
    ("\\/", Binary(|a, b| either(a, b, |a, b| Some(a | b), |a, b| Ok(a | b))), "Bitwise or."),
    ("xor", Binary(xor), "Bitwise exclusive or."),
    ("\\", Unary(|x| xor(x, Int(-1))), "Bitwise complement."),
    ("msb", Unary(integer::most_significant_bit), "The place of the highest set bit."),
    ("popcount", Unary(integer::count_ones), "How many bits of the magnitude are set."),
    ("float", Unary(|x| x.to_float().map(Float)), "The nearest float."),
    ("integer", Unary(|x| rounded(x, f64::round)), "The nearest integer; halves go away from zero."),
    ("round", Unary(|x| rounded(x, half_up)), "The nearest integer; halves go up."),
    ("truncate", Unary(|x| rounded(x, f64::trunc)), "The integer toward zero."),
    ("trunc", Unary(|x| rounded(x, f64::trunc)), "The same as `truncate`."),
    ("floor", Unary(|x| rounded(x, f64::floor)), "The integer at or below."),
    ("ceiling", Unary(|x| rounded(x, f64::ceil)), "The integer at or above."),
    ("float_integer_part", Unary(|x| float(x, f64::trunc)), "The part before the point, as a float."),
    ("float_fractional_part", Unary(|x| float(x, f64::fract)), "The part after the point."),
    ("sqrt", Unary(|x| float(x, f64::sqrt)), "The square root."),
    ("exp", Unary(|x| float(x, f64::exp)), "e to this power."),
    ("log", Unary(|x| logarithm(x, f64::ln)), "The natural logarithm."),
    ("log", Binary(|base, x| divide(logarithm(x, f64::ln)?, logarithm(base, f64::ln)?)), "The logarithm of the second to the base of the first."),
    ("log2", Unary(|x| logarithm(x, f64::log2)), "The logarithm to base 2."),
    ("log10", Unary(|x| logarithm(x, f64::log10)), "The logarithm to base 10."),
    ("sin", Unary(|x| float(x, f64::sin)), "The sine of an angle in radians."),
    ("cos", Unary(|x| float(x, f64::cos)), "The cosine."),
    ("tan", Unary(|x| float(x, f64::tan)), "The tangent."),
    ("cot", Unary(|x| divide(Int(1), float(x, f64::tan)?)), "The cotangent."),
    ("asin", Unary(|x| float(x, f64::asin)), "The arc sine."),
    ("acos", Unary(|x| float(x, f64::acos)), "The arc cosine."),
    ("atan", Unary(|x| float(x, f64::atan)), "The arc tangent."),
    ("atan2", Binary(angle), "The angle of the point (second, first)."),
    ("atan", Binary(angle), "The same as `atan2`."),
    ("sinh", Unary(|x| float(x, f64::sinh)), "The hyperbolic sine."),
    ("cosh", Unary(|x| float(x, f64::cosh)), "The hyperbolic cosine."),
    ("tanh", Unary(|x| float(x, f64::tanh)), "The hyperbolic tangent."),
    ("asinh", Unary(|x| float(x, f64::asinh)), "The inverse of `sinh`."),
    ("acosh", Unary(|x| float(x, f64::acosh)), "The inverse of `cosh`."),
    ("atanh", Unary(|x| float(x, f64::atanh)), "The inverse of `tanh`."),
    ("pi", Constant(|| Float(consts::PI)), "3.14159..."),
    ("e", Constant(|| Float(consts::E)), "2.71828..."),
    ("inf", Constant(|| Float(f64::INFINITY)), "Infinity, written `1.0Inf`."),
    ("nan", Constant(|| Float(f64::NAN)), "Not a number, written `1.5NaN`."),
    ("epsilon", Constant(|| Float(f64::EPSILON)), "The gap between 1.0 and the next float."),
    ("max_integer", Constant(|| Int(i64::MAX)), "The greatest 64-bit integer."),
    ("min_integer", Constant(|| Int(i64::MIN)), "The least 64-bit integer."),
];

/// A float result is an error if it is less of a number than its arguments.
#[inline]
fn checked(result: f64, a: f64, b: f64) -> Computed {
    if result.is_finite() {
        Ok(Float(result))
    } else if result.is_nan() && !a.is_nan() && !b.is_nan() {
        Err(UNDEFINED)
    } else if a.is_finite() && b.is_finite() {
        Err(FLOAT_OVERFLOW)
    } else {
        Ok(Float(result))
    }
}

#[inline]
fn float(x: Number, function: impl FnOnce(f64) -> f64) -> Computed {
    let x = x.to_float()?;
    checked(function(x), x, x)
}

#[inline]
fn floats(a: Number, b: Number, function: impl FnOnce(f64, f64) -> f64) -> Computed {
    let (a, b) = (a.to_float()?, b.to_float()?);
    checked(function(a, b), a, b)
}

#[inline]
pub fn add(a: Number, b: Number) -> Computed {
    if a.is_float() || b.is_float() {
        return floats(a, b, |a, b| a + b);
    }
    either(a, b, i64::checked_add, |a, b| Ok(a + b))
}

#[inline]
pub fn subtract(a: Number, b: Number) -> Computed {
    if a.is_float() || b.is_float() {
        return floats(a, b, |a, b| a - b);
    }
    either(a, b, i64::checked_sub, |a, b| Ok(a - b))
}

#[inline]
pub fn multiply(a: Number, b: Number) -> Computed {
    if a.is_float() || b.is_float() {
        return floats(a, b, |a, b| a * b);
    }
    either(a, b, i64::checked_mul, |a, b| room_for(bits(&a) + bits(&b)).map(|()| a * b))
}

pub fn divide(a: Number, b: Number) -> Computed {
    if b == Int(0) || b == Float(0.0) {
        return Err(if a.sign().is_eq() { UNDEFINED } else { ZERO_DIVISOR });
    }
    match (a, b) {
        (a @ Big(_), b @ (Big(_) | Int(_))) | (a @ Int(_), b @ Big(_)) => {
            integer::ratio(a.into_big()?, b.into_big()?)
        }
        (a, b) => floats(a, b, |a, b| a / b),
    }
}

fn negate(x: Number) -> Computed {
    match x {
        Float(x) => Ok(Float(-x)),
        x => subtract(Int(0), x),
    }
}

fn abs(x: Number) -> Computed {
    match x {
        Float(x) => Ok(Float(x.abs())),
        x if x.sign().is_lt() => negate(x),
        x => Ok(x),
    }
}

fn sign(x: Number) -> Computed {
    Ok(match x {
        Float(x) => Float(if x == 0.0 { x } else { x.signum() }),
        x => Int(x.sign() as i64),
    })
}

fn xor(a: Number, b: Number) -> Computed {
    either(a, b, |a, b| Some(a ^ b), |a: IBig, b| Ok(a ^ b))
}

fn half_up(x: f64) -> f64 {
    if x - x.floor() >= 0.5 { x.ceil() } else { x.floor() }
}

fn power(base: Number, exponent: Number) -> Computed {
    if base.is_float() || exponent.is_float() {
        float_power(base, exponent)
    } else {
        integer::power(base, exponent)
    }
}

fn float_power(base: Number, exponent: Number) -> Computed {
    if base.sign().is_eq() && exponent.sign().is_lt() {
        return Err(UNDEFINED);
    }
    floats(base, exponent, f64::powf)
}

fn logarithm(x: Number, log: fn(f64) -> f64) -> Computed {
    match x {
        x if x.compare(&Int(0)).is_some_and(|order| order.is_le()) => Err(UNDEFINED),
        Big(x) => {
            let excess = bits(&x).saturating_sub(1000);
            float((x >> excess).into(), |top| log(top) + excess as f64 * log(2.0))
        }
        x => float(x, log),
    }
}

fn angle(y: Number, x: Number) -> Result<Number, ArithError> {
    if y.sign().is_eq() && x.sign().is_eq() { Err(UNDEFINED) } else { floats(y, x, f64::atan2) }
}

/// Applies a lengthy function, unless the budget stops it.
pub fn within_budget<E>(
    function: LengthyFunction,
    (a, b): (Number, Number),
    budget: impl Fn() -> Result<(), E>,
) -> Result<Computed, E> {
    let mut verdict = Ok(());
    let value = function(a, b, &mut || {
        verdict = budget();
        verdict.is_ok()
    });
    verdict.map(|()| value)
}
