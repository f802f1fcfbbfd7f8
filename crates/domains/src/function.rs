//! The arithmetic functions that are not linear, and their values on known integers.
//!
//! Each is total here: where it is undefined, as `1 // 0` is, its value is zero. That it is defined is a
//! constraint of its own, so that `X // Y #= 2 #<==> B` can have the solution `Y = 0, B = 0`.

use dashu_int::ops::UnsignedAbs;

use crate::int::{Int, ONE, ZERO};

/// The most bits that a product, a power or a shift may have.
pub(crate) const MOST_BITS: usize = 1 << 24;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Function {
    Times,
    Abs,
    Min,
    Max,
    Quotient,
    Div,
    Rem,
    Mod,
    Power,
    ShiftLeft,
    ShiftRight,
    And,
    Or,
    Xor,
    HighestBit,
    LowestBit,
    Ones,
}

/// Each function with its name and arity, in the order of their numbers.
pub(crate) const FUNCTIONS: [(Function, &str, usize); 17] = [
    (Function::Times, "*", 2),
    (Function::Abs, "abs", 1),
    (Function::Min, "min", 2),
    (Function::Max, "max", 2),
    (Function::Quotient, "//", 2),
    (Function::Div, "div", 2),
    (Function::Rem, "rem", 2),
    (Function::Mod, "mod", 2),
    (Function::Power, "^", 2),
    (Function::ShiftLeft, "<<", 2),
    (Function::ShiftRight, ">>", 2),
    (Function::And, "/\\", 2),
    (Function::Or, "\\/", 2),
    (Function::Xor, "xor", 2),
    (Function::HighestBit, "msb", 1),
    (Function::LowestBit, "lsb", 1),
    (Function::Ones, "popcount", 1),
];

impl Function {
    pub fn is_defined(self, x: &Int, y: &Int) -> bool {
        match self {
            Function::Quotient | Function::Div | Function::Rem | Function::Mod => *y != ZERO,
            Function::Power => *y >= ZERO || x.abs() == ONE,
            Function::HighestBit | Function::LowestBit => *x > ZERO,
            Function::Ones => *x >= ZERO,
            _ => true,
        }
    }

    /// The value on finite integers, unless it is too large. A function of one argument ignores the second.
    pub fn apply(self, x: &Int, y: &Int) -> Option<Int> {
        let count = |count: usize| Int::Small(count as i64);
        Some(match self {
            _ if !self.is_defined(x, y) => ZERO,
            Function::Times if matches!(x, Int::Big(_)) && x.bits() + y.bits() > MOST_BITS => return None,
            Function::Times => x * y,
            Function::Abs => x.abs(),
            Function::Min => x.min(y).clone(),
            Function::Max => x.max(y).clone(),
            Function::Quotient => x.div_truncated(y),
            Function::Div => x.div_floor(y),
            Function::Rem => x - &(&x.div_truncated(y) * y),
            Function::Mod => x.modulo(y),
            Function::Power => power(x, y, MOST_BITS)?,
            Function::ShiftLeft => shift(x, y)?,
            Function::ShiftRight => shift(x, &-y)?,
            Function::And => (x.big() & y.big()).into(),
            Function::Or => (x.big() | y.big()).into(),
            Function::Xor => (x.big() ^ y.big()).into(),
            Function::HighestBit => count(x.bits() - 1),
            Function::LowestBit => count(x.big().trailing_zeros()?),
            Function::Ones => count(x.big().unsigned_abs().count_ones()),
        })
    }
}

/// A power, unless it is infinite or has more than about so many bits.
pub(crate) fn power(base: &Int, exponent: &Int, most_bits: usize) -> Option<Int> {
    match base {
        _ if *exponent == ZERO => Some(ONE),
        Int::Small(0 | 1) => Some(base.clone()),
        _ if !base.is_finite() || !exponent.is_finite() => None,
        Int::Small(-1) => Some(if exponent.modulo(&2.into()) == ZERO { ONE } else { base.clone() }),
        _ => {
            let exponent = usize::try_from(exponent.small()?).ok()?;
            (exponent.checked_mul(base.bits() - 1)? <= most_bits).then(|| base.big().pow(exponent).into())
        }
    }
}

/// Shifts to the left, or by a negative count to the right.
fn shift(value: &Int, count: &Int) -> Option<Int> {
    if *value == ZERO || -count > Int::Small(value.bits() as i64) {
        return Some(Int::Small(-i64::from(*value < ZERO)));
    }
    let factor = power(&2.into(), &count.abs(), MOST_BITS)?;
    Some(if *count < ZERO { value.div_floor(&factor) } else { value * &factor })
}
