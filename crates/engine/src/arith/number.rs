//! Numbers as arithmetic works with them, off the heap, and the errors that a function can have.

use std::cmp::Ordering;
use std::fmt;

use cil_syntax::Literal;
use dashu_int::IBig;

/// A number. `Big` holds only what does not fit `Int`.
#[derive(Clone, Debug, PartialEq)]
pub enum Number {
    Int(i64),
    Big(IBig),
    Float(f64),
}

/// Why a function has no value.
#[derive(Clone, Debug, PartialEq)]
pub enum ArithError {
    /// `type_error(Type, Number)`.
    Type(&'static str, Number),
    /// `evaluation_error(What)`.
    Evaluation(&'static str),
    /// The result would have more bits than an integer may.
    TooLarge,
}

pub type Computed = Result<Number, ArithError>;

pub(super) const UNDEFINED: ArithError = ArithError::Evaluation("undefined");
pub(super) const ZERO_DIVISOR: ArithError = ArithError::Evaluation("zero_divisor");
pub(super) const FLOAT_OVERFLOW: ArithError = ArithError::Evaluation("float_overflow");

impl Number {
    pub fn is_float(&self) -> bool {
        matches!(self, Self::Float(_))
    }

    /// The memory that a big integer takes, or zero for any other number.
    #[inline]
    pub fn big_bytes(&self) -> usize {
        if let Self::Big(value) = self { size_of_val(value.as_sign_words().1) } else { 0 }
    }

    /// The nearest float.
    #[inline]
    pub fn to_float(&self) -> Result<f64, ArithError> {
        match self {
            Self::Int(value) => Ok(*value as f64),
            Self::Float(value) => Ok(*value),
            Self::Big(value) => {
                Some(value.to_f64().value()).filter(|value| value.is_finite()).ok_or(FLOAT_OVERFLOW)
            }
        }
    }

    /// The value of an integer; a float is a type error.
    pub fn into_big(self) -> Result<IBig, ArithError> {
        match self {
            Self::Int(value) => Ok(value.into()),
            Self::Big(value) => Ok(value),
            Self::Float(_) => Err(ArithError::Type("integer", self)),
        }
    }

    /// The integer that a float without a fraction is equal to.
    pub(super) fn from_whole(value: f64) -> Computed {
        if !value.is_finite() {
            Err(UNDEFINED)
        } else if value.abs() < 2f64.powi(63) {
            Ok(Self::Int(value as i64))
        } else {
            let bits = value.to_bits();
            let mantissa = (bits & ((1 << 52) - 1) | (1 << 52)) as i64 * value.signum() as i64;
            Ok((IBig::from(mantissa) << ((bits >> 52 & 0x7ff) as usize - 1075)).into())
        }
    }

    /// Compares by value. Beside a float, an integer counts as its nearest float, if it has one (ISO 8.7.1).
    /// `None` if either is NaN.
    #[inline]
    pub fn compare(&self, other: &Self) -> Option<Ordering> {
        match (self, other) {
            (Self::Int(a), Self::Int(b)) => Some(a.cmp(b)),
            (Self::Float(a), Self::Float(b)) => a.partial_cmp(b),
            _ => self.compare_mixed(other),
        }
    }

    fn compare_mixed(&self, other: &Self) -> Option<Ordering> {
        match (self, other) {
            (Self::Float(_), _) => other.compare_mixed(self).map(Ordering::reverse),
            (_, Self::Float(b)) if !b.is_finite() => 0.0.partial_cmp(b),
            (_, Self::Float(b)) => self.to_float().map_or(Some(self.sign()), |a| a.partial_cmp(b)),
            _ => Some(self.clone().into_big().ok()?.cmp(&other.clone().into_big().ok()?)),
        }
    }

    pub fn sign(&self) -> Ordering {
        self.compare(&Self::Int(0)).unwrap_or(Ordering::Equal)
    }
}

impl From<IBig> for Number {
    fn from(value: IBig) -> Self {
        i64::try_from(&value).map_or(Self::Big(value), Self::Int)
    }
}

impl From<Literal> for Number {
    fn from(literal: Literal) -> Self {
        match literal {
            Literal::Integer(value) => Self::Int(value),
            Literal::Big(value) => Self::Big(value),
            Literal::Float(value) => Self::Float(value),
        }
    }
}

/// The shortest text that reads back as the same number.
impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Int(value) => value.fmt(f),
            Self::Big(ref value) => value.fmt(f),
            Self::Float(value) => f.write_str(&cil_syntax::spelling::float(value)),
        }
    }
}
