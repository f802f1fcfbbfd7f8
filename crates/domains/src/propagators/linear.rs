//! Linear constraints, such as `2*X + Y #=< 7`, with a truth value that may be unknown.
//!
//! The propagator works on bounds: the least that the other terms can add up to limits what one term may be. The
//! connectives are linear too, since `A #\/ B` is `A + B #>= 1`.

use std::cmp::Ordering;

use cil_terms::Cell;

use crate::domain::Range;
use crate::int::{Int, ONE, ZERO};
use crate::solver::{Failure, Fallible, Kind, Propagator, Solver};
use crate::variables::Event;

/// How a sum compares with zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Relation {
    Equal,
    Unequal,
    AtMost,
    Above,
}

const RELATIONS: [Relation; 4] = [Relation::Equal, Relation::Unequal, Relation::AtMost, Relation::Above];

impl Relation {
    pub fn negated(self) -> Relation {
        RELATIONS[self as usize ^ 1]
    }

    /// Whether it holds of a sum whose bounds have these signs, if they tell.
    #[inline(always)]
    pub fn verdict(self, low: Ordering, high: Ordering) -> Option<bool> {
        let holds = match self {
            Relation::Equal | Relation::Unequal if low.is_gt() || high.is_lt() => false,
            Relation::Equal | Relation::Unequal => (low.is_eq() && high.is_eq()).then_some(true)?,
            Relation::AtMost | Relation::Above => (high.is_le() || low.is_gt()).then_some(high.is_le())?,
        };
        Some(holds == matches!(self, Relation::Equal | Relation::AtMost))
    }
}

/// A constant plus some variables, each with a factor.
#[derive(Clone, Debug)]
pub(crate) struct Sum {
    pub constant: Int,
    pub terms: Vec<(Int, Cell)>,
}

// A propagator's arguments are the relation, its truth value and the constant, and then factors and variables.
const TRUTH: usize = 1;
const CONSTANT: usize = 2;
const TERMS: usize = 3;

/// With fewer terms than this, each of fewer bits than that, no sum overflows 64 bits.
const FEW_TERMS: usize = 1 << 16;
const TERM_BITS: u32 = 44;

impl Solver<'_> {
    /// Makes a propagator of a sum, which waits on its variables.
    pub(crate) fn add_linear(
        &mut self,
        kind: Kind,
        sum: &Sum,
        relation: Relation,
        truth: Cell,
        event: Event,
    ) {
        let mut arguments = vec![Cell::int(relation as i64), truth, sum.constant.to_cell(self.store)];
        arguments.extend(sum.terms.iter().flat_map(|(factor, var)| [factor.to_cell(self.store), *var]));
        let propagator = self.propagator(kind, &arguments);
        sum.terms.iter().for_each(|&(_, var)| self.subscribe(var, event, propagator));
        self.subscribe(truth, Event::Bounds, propagator);
        self.schedule(propagator);
    }

    /// A propagator's sum, with the values that are known in its constant.
    fn open_sum(&self, propagator: Propagator) -> Fallible<Sum> {
        let mut sum = Sum { constant: self.integer_argument(propagator, CONSTANT), terms: Vec::new() };
        for at in (TERMS..self.argument_count(propagator)).step_by(2) {
            let (factor, term) = (self.integer_argument(propagator, at), self.argument(propagator, at + 1));
            if term.is_var() {
                sum.terms.push((factor, term));
            } else {
                sum.constant = &sum.constant + &(&factor * &Int::read(self.store, term).ok_or(Failure)?);
            }
        }
        Ok(sum)
    }

    /// After two variables have become one, adds up their factors, so that `X #< Y, X = Y` fails at once.
    pub(crate) fn merge_repeated(&mut self, propagator: Propagator) {
        if self.kind(propagator) != Kind::Linear {
            return;
        }
        let mut first_places = rustc_hash::FxHashMap::default();
        for at in (TERMS..self.argument_count(propagator)).step_by(2) {
            let term = self.argument(propagator, at + 1);
            let first = *first_places.entry(term).or_insert(at);
            if first != at && term.is_var() {
                let factor =
                    &self.integer_argument(propagator, first) + &self.integer_argument(propagator, at);
                let cell = factor.to_cell(self.store);
                self.set_argument(propagator, first, cell);
                self.set_argument(propagator, at + 1, Cell::int(0));
                if factor == ZERO {
                    self.set_argument(propagator, first + 1, Cell::int(0));
                    first_places.remove(&term);
                }
            }
        }
    }

    pub(super) fn linear(&mut self, propagator: Propagator) -> Fallible {
        let [relation, truth] = self.arguments(propagator);
        let (relation, small) = (RELATIONS[relation.index()], self.small_span(propagator));
        let verdict = match small {
            Some((low, high, _)) => relation.verdict(low.cmp(&0), high.cmp(&0)),
            None => {
                let (low, high) = self.spans(&self.open_sum(propagator)?)?.pop().ok_or(Failure)?;
                relation.verdict(low.sign(), high.sign())
            }
        };
        if let Some(holds) = verdict {
            self.retire(propagator);
            return self.fix(truth, Cell::int(holds.into()));
        }
        let required = truth.as_int().map(|truth| if truth == 1 { relation } else { relation.negated() });
        match (required, small) {
            (None, _) if matches!(relation, Relation::AtMost | Relation::Above) => Ok(()),
            (None | Some(Relation::Unequal), _) => self.look_at_last_variable(propagator, relation),
            (Some(required), Some(span)) => self.prune_small(propagator, required, span),
            (Some(required), None) => self.prune(propagator, required),
        }
    }

    /// The bounds of the sum and the width of its widest term, if all numbers are small.
    #[inline(always)]
    fn small_span(&self, propagator: Propagator) -> Option<(i64, i64, i64)> {
        let (count, constant) =
            (self.argument_count(propagator), self.argument(propagator, CONSTANT).as_int()?);
        let (mut low, mut high, mut widest, mut magnitude) = (constant, constant, 0_i64, 0);
        for at in (TERMS..count).step_by(2) {
            let factor = self.argument(propagator, at).as_int()?;
            let (min, max) = self.small_bounds(self.argument(propagator, at + 1))?;
            let (a, b) = (factor.checked_mul(min)?, factor.checked_mul(max)?);
            magnitude |= a.unsigned_abs() | b.unsigned_abs();
            (low, high) = (low.wrapping_add(a.min(b)), high.wrapping_add(a.max(b)));
            widest = widest.max(a.abs_diff(b) as i64);
        }
        (magnitude >> TERM_BITS == 0 && count < FEW_TERMS).then_some((low, high, widest))
    }

    #[inline(always)]
    fn prune_small(&mut self, propagator: Propagator, required: Relation, span: (i64, i64, i64)) -> Fallible {
        // How far a term may rise from its least value, and fall from its greatest.
        let (low, high, widest) = span;
        let (rise, fall) = match required {
            Relation::AtMost => (-low, widest),
            Relation::Above => (widest, high - 1),
            _ => (-low, high),
        };
        if rise.min(fall) >= widest {
            return Ok(());
        }
        for at in (TERMS..self.argument_count(propagator)).step_by(2) {
            let (factor, term) =
                (self.argument(propagator, at).bits() as i64 >> 3, self.argument(propagator, at + 1));
            let Some((min, max)) = self.small_bounds(term) else { continue };
            if (max - min) * factor.abs() > rise.min(fall) {
                let steps = |room: i64| if factor.abs() == 1 { room } else { room / factor.abs() };
                let (up, down) = if factor > 0 { (rise, fall) } else { (fall, rise) };
                self.within_small(term, max - steps(down), min + steps(up))?;
            }
        }
        Ok(())
    }

    fn term_span(&self, (factor, var): &(Int, Cell)) -> Fallible<Range> {
        let (min, max) = self.bounds(self.store.deref(*var))?;
        let (a, b) = (factor * &min, factor * &max);
        Ok(if a <= b { (a, b) } else { (b, a) })
    }

    /// The bounds of the constant, of that with the first term, with the first two, and so on.
    fn spans(&self, sum: &Sum) -> Fallible<Vec<Range>> {
        let mut spans = vec![(sum.constant.clone(), sum.constant.clone())];
        for (at, term) in sum.terms.iter().enumerate() {
            let (low, high) = self.term_span(term)?;
            spans.push((&spans[at].0 + &low, &spans[at].1 + &high));
        }
        Ok(spans)
    }

    /// As [`Solver::prune_small`], for integers of any size and infinite domains.
    fn prune(&mut self, propagator: Propagator, required: Relation) -> Fallible {
        let sum = self.open_sum(propagator)?;
        // What the terms up to the present one must add up to.
        let mut target = match required {
            Relation::AtMost => (Int::Inf, ZERO),
            Relation::Above => (ONE, Int::Sup),
            _ => (ZERO, ZERO),
        };
        for (term @ (factor, var), before) in sum.terms.iter().zip(self.spans(&sum)?).rev() {
            let (low, high) = (&target.0 - &before.1, &target.1 - &before.0);
            let (low, high) = if *factor > ZERO { (low, high) } else { (high, low) };
            self.within(*var, (low.div_ceil(factor), high.div_floor(factor)))?;
            let own = self.term_span(term)?;
            target = (&target.0 - &own.1, &target.1 - &own.0);
        }
        Ok(())
    }

    /// With one variable left, one value at most makes the sum zero. That decides an equation whose truth is
    /// unknown if the variable cannot have it, and must go if the sum is not to be zero.
    fn look_at_last_variable(&mut self, propagator: Propagator, relation: Relation) -> Fallible {
        let Sum { constant, terms } = self.open_sum(propagator)?;
        let ([(factor, var)], truth) = (&terms[..], self.argument(propagator, TRUTH)) else { return Ok(()) };
        let root =
            (constant.modulo(factor) == ZERO).then(|| (-&constant).div_floor(factor).to_cell(self.store));
        match root.filter(|&root| self.admits(*var, root)) {
            Some(_) if truth.is_var() => return Ok(()),
            Some(root) => self.remove(*var, root)?,
            None => self.fix(truth, Cell::int((relation == Relation::Unequal).into()))?,
        }
        self.retire(propagator);
        Ok(())
    }

    /// An equation whose factors are 1 or -1. With two variables left, each has the holes of the other.
    pub(super) fn offset(&mut self, propagator: Propagator) -> Fallible {
        let Sum { constant, terms } = self.open_sum(propagator)?;
        let [first, second] = &terms[..] else { return Ok(()) };
        for ((a, x), (b, y)) in [(first, second), (second, first)] {
            if self.compact(*y).is_none_or(|compact| compact.bits.is_some()) {
                self.narrow(*x, &self.domain(*y).moved(&-&(a * b), &-&(a * &constant)))?;
            }
        }
        Ok(())
    }
}
