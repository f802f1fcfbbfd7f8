//! The arithmetic functions on integers. Each tries machine words first, and goes over to big integers when
//! its result would not fit.

use dashu_int::ops::{Abs, BitTest, DivRem, Gcd, UnsignedAbs};
use dashu_int::{IBig, Sign};

use super::number::Number::{Float, Int};
use super::number::{ArithError, Computed, FLOAT_OVERFLOW, Number, UNDEFINED, ZERO_DIVISOR};

/// The most bits that an integer may have: about twenty million digits.
pub const MAX_INTEGER_BITS: usize = 1 << 26;

pub(super) fn bits(value: &IBig) -> usize {
    value.as_sign_words().1.last().map_or(0, |top| {
        value.as_sign_words().1.len() * dashu_int::Word::BITS as usize - top.leading_zeros() as usize
    })
}

pub(super) fn room_for(bits: usize) -> Result<(), ArithError> {
    if bits <= MAX_INTEGER_BITS { Ok(()) } else { Err(ArithError::TooLarge) }
}

/// Tries `small` on two words, and falls back on `big`.
#[inline(always)]
pub(super) fn either(
    a: Number,
    b: Number,
    small: impl FnOnce(i64, i64) -> Option<i64>,
    big: impl FnOnce(IBig, IBig) -> Result<IBig, ArithError>,
) -> Computed {
    if let (Int(a), Int(b)) = (&a, &b)
        && let Some(value) = small(*a, *b)
    {
        return Ok(Int(value));
    }
    Ok(big(a.into_big()?, b.into_big()?)?.into())
}

fn divisor(value: IBig) -> Result<IBig, ArithError> {
    if value.is_zero() { Err(ZERO_DIVISOR) } else { Ok(value) }
}

/// The remainder with the sign of the divisor.
fn floored_remainder(a: &IBig, b: &IBig) -> IBig {
    let remainder = a % b;
    if !remainder.is_zero() && remainder.sign() != b.sign() { remainder + b } else { remainder }
}

pub(super) fn quotient(a: Number, b: Number) -> Computed {
    either(a, b, i64::checked_div, |a, b| Ok(a / divisor(b)?))
}

/// The float nearest to a quotient. The two integers may be beyond the floats while their quotient is not.
pub(super) fn ratio(a: IBig, b: IBig) -> Computed {
    let sign = if a.sign() == b.sign() { 1.0 } else { -1.0 };
    // The quotient gets more bits than a float has, and its last says whether anything remains.
    let scale = 66 + bits(&b) as i64 - bits(&a) as i64;
    let (a, b) = (a.unsigned_abs() << scale.max(0) as usize, b.unsigned_abs() << (-scale).max(0) as usize);
    let (quotient, rest) = a.div_rem(b);
    let quotient = (quotient | u8::from(!rest.is_zero())).to_f64().value();
    let value = sign * quotient * 2f64.powi((-scale / 2) as i32) * 2f64.powi((scale / 2 - scale) as i32);
    if value.is_finite() { Ok(Float(value)) } else { Err(FLOAT_OVERFLOW) }
}

pub(super) fn remainder(a: Number, b: Number) -> Computed {
    either(a, b, i64::checked_rem, |a, b| Ok(a % divisor(b)?))
}

pub(super) fn modulo(a: Number, b: Number) -> Computed {
    let small = |a: i64, b| a.checked_rem(b).map(|r| if r != 0 && (r < 0) != (b < 0) { r + b } else { r });
    either(a, b, small, |a, b| Ok(floored_remainder(&a, &divisor(b)?)))
}

pub(super) fn floored_quotient(a: Number, b: Number) -> Computed {
    let small = |a: i64, b| a.checked_div(b).map(|q| q - i64::from(a % b != 0 && (a < 0) != (b < 0)));
    either(a, b, small, |a, b| divisor(b).map(|b| (&a - floored_remainder(&a, &b)) / b))
}

pub(super) fn shift_left(a: Number, b: Number) -> Computed {
    let small = |a: i64, b| (0..63).contains(&b).then(|| a << b).filter(|shifted| shifted >> b == a);
    either(a, b, small, shift)
}

pub(super) fn shift_right(a: Number, b: Number) -> Computed {
    either(a, b, |a, b| (b >= 0).then(|| a >> b.min(63)), |a, b| shift(a, -b))
}

fn shift(value: IBig, left: IBig) -> Result<IBig, ArithError> {
    let distance = usize::try_from((&left).unsigned_abs()).unwrap_or(usize::MAX);
    if left.sign() == Sign::Negative || value.is_zero() {
        let distance = distance.min(bits(&value) + 1);
        return Ok(value >> distance);
    }
    room_for(bits(&value).saturating_add(distance))?;
    Ok(value << distance)
}

/// `^` on two integers, ISO Cor.2 9.3.10.
pub(super) fn power(base: Number, exponent: Number) -> Computed {
    let small = |a: i64, b| a.checked_pow(u32::try_from(b).ok()?);
    either(base, exponent, small, |base, exponent| {
        let negative = exponent.sign() == Sign::Negative;
        match i8::try_from(&base) {
            Ok(0) if negative => Err(UNDEFINED),
            Ok(-1) if !exponent.bit(0) => Ok(IBig::ONE),
            Ok(-1..=1) => Ok(base),
            _ if negative => Err(ArithError::Type("float", base.into())),
            _ => {
                let exponent = usize::try_from(exponent).map_err(|_| ArithError::TooLarge)?;
                let each = (&base).abs().to_f64().value().log2().min(bits(&base) as f64);
                room_for((each * exponent as f64) as usize)?;
                Ok(base.pow(exponent))
            }
        }
    })
}

pub(super) fn gcd(a: Number, b: Number, may_go_on: &mut dyn FnMut() -> bool) -> Computed {
    let small = |a: i64, b: i64| (a != 0).then(|| a.unsigned_abs().gcd(b.unsigned_abs()))?.try_into().ok();
    either(a, b, small, |a, b| big_gcd(a, b, may_go_on))
}

pub(super) fn lcm(a: Number, b: Number, may_go_on: &mut dyn FnMut() -> bool) -> Computed {
    let (a, b) = (a.into_big()?, b.into_big()?);
    room_for(bits(&a) + bits(&b))?;
    Ok(if a.is_zero() { a } else { (&a / big_gcd(a.clone(), b.clone(), may_go_on)? * b).abs() }.into())
}

/// The library's gcd takes quadratic time and cannot be stopped. So long numbers are first shortened in rounds,
/// by Lehmer's method: the steps of Euclid's algorithm are found from their leading bits, and applied at once.
fn big_gcd(a: IBig, b: IBig, may_go_on: &mut dyn FnMut() -> bool) -> Result<IBig, ArithError> {
    const LONG: usize = 1 << 19;
    const LEADING: usize = 1 << 13;
    let (mut a, mut b) = (a.abs(), b.abs());
    while bits(&a).min(bits(&b)) > LONG {
        if !may_go_on() {
            return Err(ArithError::TooLarge);
        }
        let shift = bits(&a).max(bits(&b)) - LEADING;
        // Each row is a remainder of the leading bits, and the multiples of `a` and `b` that it is the sum of.
        let mut rows = [[&a >> shift, IBig::ONE, IBig::ZERO], [&b >> shift, IBig::ZERO, IBig::ONE]];
        while bits(&rows[1][0]) > LEADING / 2 + 64 {
            let quotient = &rows[0][0] / &rows[1][0];
            rows.swap(0, 1);
            rows[1] = std::array::from_fn(|at| &rows[1][at] - &quotient * &rows[0][at]);
        }
        let [x, y] = rows.map(|[_, of_a, of_b]| (of_a * &a + of_b * &b).abs());
        // A plain step follows, since the leading bits tell nothing when one number is much the longer.
        (b, a) = if y.is_zero() { (y, x) } else { (x % &y, y) };
    }
    Ok(if a.is_zero() { b } else { a.gcd(b).into() })
}

pub(super) fn most_significant_bit(value: Number) -> Computed {
    if value.sign().is_le() && !value.is_float() {
        return Err(ArithError::Type("not_less_than_one", value));
    }
    Ok(Int(bits(&value.into_big()?) as i64 - 1))
}

pub(super) fn count_ones(value: Number) -> Computed {
    Ok(Int(value.into_big()?.unsigned_abs().count_ones() as i64))
}

/// Rounds a float by `round`; an integer stays.
#[inline]
pub(super) fn rounded(value: Number, round: fn(f64) -> f64) -> Computed {
    match value {
        Float(value) => Number::from_whole(round(value)),
        integer => Ok(integer),
    }
}
