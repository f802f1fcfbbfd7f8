//! Integers of any size, with the two infinities that bound a domain such as `0..sup`.

use std::cmp::Ordering;
use std::ops::{Add, Mul, Neg, Sub};

use cil_terms::{Atom, Cell, Store};
use dashu_int::IBig;
use dashu_int::ops::{BitTest, UnsignedAbs};

use self::Int::{Big, Inf, Small, Sup};

/// An integer, or an infinity. One that fits 64 bits is never `Big`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Int {
    Inf,
    Small(i64),
    Big(Box<IBig>),
    Sup,
}

pub(crate) const ZERO: Int = Small(0);
pub(crate) const ONE: Int = Small(1);

impl From<i64> for Int {
    fn from(value: i64) -> Int {
        Small(value)
    }
}

impl From<IBig> for Int {
    fn from(value: IBig) -> Int {
        i64::try_from(&value).map_or_else(|_| Big(Box::new(value)), Small)
    }
}

impl Int {
    /// The value of a dereferenced term, if it is an integer.
    #[inline]
    pub(crate) fn read(store: &Store, term: Cell) -> Option<Int> {
        term.as_int().map(Small).or_else(|| store.is_integer(term).then(|| store.big_value(term).into()))
    }

    /// As [`Int::read`], but also takes `inf` and `sup`.
    pub(crate) fn read_bound(store: &Store, term: Cell) -> Option<Int> {
        match term.as_atom() {
            Some(Atom::INF) => Some(Inf),
            Some(Atom::SUP) => Some(Sup),
            _ => Int::read(store, term),
        }
    }

    pub fn to_cell(&self, store: &mut Store) -> Cell {
        match self {
            Inf => Atom::INF.into(),
            Small(value) => store.integer(*value),
            Big(value) => store.big(value),
            Sup => Atom::SUP.into(),
        }
    }

    /// The value, if it fits a cell.
    pub(crate) fn small(&self) -> Option<i64> {
        if let Small(value) = *self { Cell::try_int(value).map(|_| value) } else { None }
    }

    /// The value of a finite integer.
    pub(crate) fn big(&self) -> IBig {
        match self {
            Small(value) => IBig::from(*value),
            Big(value) => IBig::clone(value),
            Inf | Sup => IBig::ZERO,
        }
    }

    pub fn is_finite(&self) -> bool {
        !matches!(self, Inf | Sup)
    }

    /// How many bits the magnitude of a finite integer has.
    pub(crate) fn bits(&self) -> usize {
        self.big().unsigned_abs().bit_len()
    }

    pub(crate) fn sign(&self) -> Ordering {
        match self {
            Inf => Ordering::Less,
            Small(value) => value.cmp(&0),
            Big(value) => IBig::cmp(value, &IBig::ZERO),
            Sup => Ordering::Greater,
        }
    }

    pub(crate) fn abs(&self) -> Int {
        if self.sign().is_lt() { -self } else { self.clone() }
    }

    /// The quotient by a divisor that is not zero, rounded down. By an infinite one it is the limit of that.
    pub(crate) fn div_floor(&self, divisor: &Int) -> Int {
        let is_negative = self.sign() == divisor.sign().reverse();
        match (self, divisor) {
            (Small(a), Small(b)) if *b > 0 => Small(a.div_euclid(*b)),
            (Inf | Sup, _) => self * divisor,
            (_, Inf | Sup) => Small(-i64::from(is_negative)),
            _ => {
                let (a, b) = (self.big(), divisor.big());
                (&a / &b - IBig::from(is_negative && a % b != IBig::ZERO)).into()
            }
        }
    }

    pub(crate) fn div_ceil(&self, divisor: &Int) -> Int {
        -&(-self).div_floor(divisor)
    }

    /// The quotient, rounded towards zero.
    pub(crate) fn div_truncated(&self, divisor: &Int) -> Int {
        if self.sign() == divisor.sign() { self.div_floor(divisor) } else { self.div_ceil(divisor) }
    }

    /// The remainder of finite integers, with the sign of the divisor.
    pub(crate) fn modulo(&self, divisor: &Int) -> Int {
        self - &(&self.div_floor(divisor) * divisor)
    }
}

impl Ord for Int {
    #[inline]
    fn cmp(&self, other: &Int) -> Ordering {
        match (self, other) {
            (Small(a), Small(b)) => a.cmp(b),
            (Inf, Inf) | (Sup, Sup) => Ordering::Equal,
            (Inf, _) | (_, Sup) => Ordering::Less,
            (Sup, _) | (_, Inf) => Ordering::Greater,
            _ => self.big().cmp(&other.big()),
        }
    }
}

impl PartialOrd for Int {
    #[inline]
    fn partial_cmp(&self, other: &Int) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// Bounds of one kind are added, so opposite infinities never meet.
impl Add for &Int {
    type Output = Int;

    #[inline]
    fn add(self, other: &Int) -> Int {
        match (self, other) {
            (Small(a), Small(b)) if let Some(sum) = a.checked_add(*b) => Small(sum),
            (infinite @ (Inf | Sup), _) | (_, infinite @ (Inf | Sup)) => infinite.clone(),
            _ => (self.big() + other.big()).into(),
        }
    }
}

impl Neg for &Int {
    type Output = Int;

    #[inline]
    fn neg(self) -> Int {
        match self {
            Inf => Sup,
            Sup => Inf,
            Small(value) if *value != i64::MIN => Small(-value),
            _ => (-self.big()).into(),
        }
    }
}

impl Sub for &Int {
    type Output = Int;

    #[inline]
    fn sub(self, other: &Int) -> Int {
        self + &-other
    }
}

/// Zero times an infinity is zero, since that stands for ever larger integers.
impl Mul for &Int {
    type Output = Int;

    #[inline]
    fn mul(self, other: &Int) -> Int {
        match (self, other) {
            (Small(a), Small(b)) if let Some(product) = a.checked_mul(*b) => Small(product),
            (Small(0), _) | (_, Small(0)) => ZERO,
            _ if self.is_finite() && other.is_finite() => (self.big() * other.big()).into(),
            _ if self.sign() == other.sign() => Sup,
            _ => Inf,
        }
    }
}
