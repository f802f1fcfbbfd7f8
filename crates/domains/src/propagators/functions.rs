//! `Z = f(X, Y)` for the functions that are not linear. Most narrow bounds, by the arithmetic of intervals.

use cil_terms::Cell;
use dashu_int::ops::UnsignedAbs;

use crate::domain::{Domain, Range};
use crate::function::{FUNCTIONS, Function, MOST_BITS, power};
use crate::int::{Int, ONE, ZERO};
use crate::solver::{Failure, Fallible, Fault, Propagator, Solver};

/// If one argument is known and the other has at most this many values, each of them is tried.
const FEW_VALUES: Int = Int::Small(256);
/// A bound on a power is worth computing up to this many bits.
const BOUND_BITS: usize = 1 << 12;

/// The least range that holds a function's values at the four corners of two ranges.
fn corners(x: &Range, y: &Range, function: impl Fn(&Int, &Int) -> Int) -> Range {
    let mut values = [function(&x.0, &y.0), function(&x.0, &y.1), function(&x.1, &y.0), function(&x.1, &y.1)];
    values.sort_unstable();
    let [low, _, _, high] = values;
    (low, high)
}

fn has_zero(range: &Range) -> bool {
    range.0 <= ZERO && ZERO <= range.1
}

/// The negative and the positive part of a range, where it has them.
fn signed_parts((low, high): &Range) -> impl Iterator<Item = Range> {
    let parts = [(low.clone(), high.clone().min(-&ONE)), (low.clone().max(ONE), high.clone())];
    parts.into_iter().filter(|(low, high)| low <= high)
}

fn hull(ranges: impl Iterator<Item = Range>) -> Fallible<Range> {
    ranges.filter(|(low, high)| low <= high).reduce(|a, b| (a.0.min(b.0), a.1.max(b.1))).ok_or(Failure)
}

/// The bounds of `x mod y` or, if the quotient `is_truncated`, of `x rem y`.
fn remainders(x: &Range, y: &Range, is_truncated: bool) -> Range {
    let most = &y.0.abs().max(y.1.abs()) - &ONE;
    if is_truncated || x.0 >= ZERO && y.0 >= ZERO {
        ((-&most).max(x.0.clone().min(ZERO)), most.min(x.1.clone().max(ZERO)))
    } else {
        ((&y.0 + &ONE).min(ZERO), (&y.1 - &ONE).max(ZERO))
    }
}

/// The root of an integer, rounded down. It is of an odd degree if the integer is negative.
fn root(value: &Int, degree: usize) -> Int {
    if !value.is_finite() {
        return value.clone();
    }
    let root = Int::from(value.big().nth_root(degree));
    if *value < ZERO && Int::from(root.big().pow(degree)) != *value { &root - &ONE } else { root }
}

/// The logarithm of a positive integer, rounded down, to a finite base above one.
fn logarithm(value: &Int, base: &Int) -> Int {
    if value.is_finite() { (value.big().ilog(&base.big().unsigned_abs()) as i64).into() } else { Int::Sup }
}

impl Solver<'_> {
    /// The function's number, `X`, `Y` and `Z`.
    pub(super) fn function(&mut self, propagator: Propagator) -> Fallible {
        let [number, x, y, z] = self.arguments(propagator);
        let (function, xs, ys) = (FUNCTIONS[number.index()].0, self.bounds(x)?, self.bounds(y)?);
        if !x.is_var() && !y.is_var() {
            let value = function.apply(&xs.0, &ys.0).ok_or_else(|| self.fault(Fault::Size))?;
            self.retire(propagator);
            return self.within(z, (value.clone(), value));
        }
        match function {
            Function::Times if x == y => self.fixed_power(x, 2, z),
            Function::Times => self.product(x, y, z),
            Function::Abs => self.absolute(x, z),
            Function::Min => self.maximum([x, y, z], -&ONE),
            Function::Max => self.maximum([x, y, z], ONE),
            _ if self.try_each_value(function, [x, y, z])? => Ok(()),
            Function::Quotient | Function::Div | Function::Rem | Function::Mod => {
                self.division(function, [x, y, z])
            }
            Function::Power => match y.as_int() {
                Some(degree @ 1..=64) => self.fixed_power(x, degree as usize, z),
                _ => self.any_power(x, y, z),
            },
            Function::And if xs.0 >= ZERO && ys.0 >= ZERO => self.within(z, (ZERO, xs.1.min(ys.1))),
            Function::Or | Function::Xor if xs.0 >= ZERO && ys.0 >= ZERO => {
                self.within(z, (ZERO, &xs.1 + &ys.1))
            }
            _ => Ok(()),
        }
    }

    fn current_bounds(&self, term: Cell) -> Fallible<Range> {
        self.bounds(self.store.deref(term))
    }

    /// Keeps just the values that fit, and tells whether there were few enough to try.
    fn try_each_value(&mut self, function: Function, [x, y, z]: [Cell; 3]) -> Fallible<bool> {
        let (var, known) = if x.is_var() { (x, y) } else { (y, x) };
        let (domain, results) = (self.domain(var), self.domain(z));
        let Some(known) = Int::read(self.store, known).filter(|_| domain.size() <= FEW_VALUES) else {
            return Ok(false);
        };
        let (mut arguments, mut values) = (Vec::new(), Vec::new());
        for argument in domain.each_integer() {
            let value =
                if var == x { function.apply(&argument, &known) } else { function.apply(&known, &argument) };
            let Some(value) = value.filter(|value| value.bits() <= BOUND_BITS) else { return Ok(false) };
            if results.has_integer(&value) {
                arguments.push((argument.clone(), argument));
                values.push((value.clone(), value));
            }
        }
        self.narrow(var, &Domain::of_ranges(arguments))?;
        self.narrow(z, &Domain::of_ranges(values)).map(|()| true)
    }

    fn product(&mut self, x: Cell, y: Cell, z: Cell) -> Fallible {
        self.within(z, corners(&self.bounds(x)?, &self.bounds(y)?, |a, b| a * b))?;
        let zs = self.current_bounds(z)?;
        for (factor, other) in [(x, y), (y, x)] {
            let others = self.current_bounds(other)?;
            if !has_zero(&zs) {
                self.remove(factor, Cell::int(0))?;
            } else if has_zero(&others) {
                continue;
            }
            let quotients =
                |part| (corners(&zs, &part, Int::div_ceil).0, corners(&zs, &part, Int::div_floor).1);
            self.within(factor, hull(signed_parts(&others).map(quotients))?)?;
        }
        Ok(())
    }

    fn absolute(&mut self, x: Cell, z: Cell) -> Fallible {
        let mirrored = |domain: Domain| Domain::union([domain.moved(&-&ONE, &ZERO), domain]);
        self.narrow(z, &mirrored(self.domain(x)).intersection(&Domain::between(ZERO, Int::Sup)))?;
        self.narrow(x, &mirrored(self.domain(z)))
    }

    /// With the sign -1, this is the minimum.
    fn maximum(&mut self, [x, y, z]: [Cell; 3], sign: Int) -> Fallible {
        let turned = |(low, high): Range| if sign == ONE { (low, high) } else { (-&high, -&low) };
        let (xs, ys) = (turned(self.bounds(x)?), turned(self.bounds(y)?));
        self.within(z, turned(((&xs.0).max(&ys.0).clone(), (&xs.1).max(&ys.1).clone())))?;
        let zs = turned(self.current_bounds(z)?);
        for (term, other) in [(x, ys), (y, xs)] {
            let low = if other.1 < zs.0 { zs.0.clone() } else { Int::Inf };
            self.within(term, turned((low, zs.1.clone())))?;
        }
        Ok(())
    }

    fn division(&mut self, function: Function, [x, y, z]: [Cell; 3]) -> Fallible {
        if self.admits(y, Cell::int(0)) {
            return Ok(());
        }
        let is_truncated = matches!(function, Function::Quotient | Function::Rem);
        let (xs, ys) = (self.bounds(x)?, self.bounds(y)?);
        let rest = remainders(&xs, &ys, is_truncated);
        if matches!(function, Function::Quotient | Function::Div) {
            let divide = if is_truncated { Int::div_truncated } else { Int::div_floor };
            self.within(z, hull(signed_parts(&ys).map(|part| corners(&xs, &part, divide)))?)?;
            let whole = corners(&self.current_bounds(z)?, &ys, |a, b| a * b);
            return self.within(x, (&whole.0 + &rest.0, &whole.1 + &rest.1));
        }
        self.within(z, rest)?;
        let Some((y, z)) = Int::read(self.store, y).zip(Int::read(self.store, self.store.deref(z))) else {
            return Ok(());
        };
        // Each bound moves in to the nearest integer with that remainder.
        let step = |from: &Int, to: &Int| (to - from).modulo(&y.abs());
        let low = if xs.0.is_finite() { &xs.0 + &step(&xs.0, &z) } else { xs.0 };
        let high = if xs.1.is_finite() { &xs.1 - &step(&z, &xs.1) } else { xs.1 };
        self.within(x, (low, high))
    }

    fn fixed_power(&mut self, x: Cell, degree: usize, z: Cell) -> Fallible {
        let (mut xs, is_even) = (self.bounds(x)?, degree.is_multiple_of(2));
        if is_even {
            let (a, b) = (xs.0.abs(), xs.1.abs());
            xs = (if has_zero(&xs) { ZERO } else { (&a).min(&b).clone() }, a.max(b));
        }
        let raised = |base: &Int| power(base, &(degree as i64).into(), MOST_BITS);
        let least = if xs.0 >= ZERO { ZERO } else { Int::Inf };
        self.within(z, (raised(&xs.0).unwrap_or(least), raised(&xs.1).unwrap_or(Int::Sup)))?;
        let zs = self.current_bounds(z)?;
        let low = if is_even && zs.0 == ZERO { ZERO } else { &root(&(&zs.0 - &ONE), degree) + &ONE };
        let high = root(&zs.1, degree);
        let negative = is_even.then(|| (-&high, -&low));
        self.narrow(x, &Domain::of_ranges([(low, high)].into_iter().chain(negative).collect()))
    }

    fn any_power(&mut self, x: Cell, y: Cell, z: Cell) -> Fallible {
        let (xs, ys) = (self.bounds(x)?, self.bounds(y)?);
        let largest = xs.0.abs().max(xs.1.abs()).max(ONE);
        let most = power(&largest, (&ys.1).max(&ZERO), BOUND_BITS).unwrap_or(Int::Sup);
        if xs.0 < ONE || ys.0 < ZERO {
            return self.within(z, (if xs.0 < ZERO { -&most } else { ZERO }, most));
        }
        self.within(z, (power(&xs.0, &ys.0, BOUND_BITS).unwrap_or(ONE), most))?;
        let zs = self.current_bounds(z)?;
        if xs.0 > ONE {
            let least = if xs.1.is_finite() { logarithm(&zs.0, &xs.1) } else { ZERO };
            self.within(y, (least, logarithm(&zs.1, &xs.0)))?;
        }
        match ys.0.small() {
            Some(degree @ 1..) => self.within(x, (ONE, root(&zs.1, degree.min(64) as usize))),
            _ => Ok(()),
        }
    }
}
