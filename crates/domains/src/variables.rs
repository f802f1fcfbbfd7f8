//! Where a variable keeps its domain, and how that is read.
//!
//! A variable's state is its attribute `'$domain'(Min, Max, Holes, OnValue, OnBounds, OnAny, Hidden)`. `Holes` is
//! `[]`, a set of [`Bits`], or a list of the ends of ranges. Three lists follow, of the propagators that wait for
//! each [`Event`]. A variable that `one_of/2` or `none_of/2` has restricted lists its [`Values`](cil_terms::Values)
//! in an attribute of their own, and has `[]` for its bounds.

use cil_terms::{Atom, Cell, Functor, Tag};

use crate::bits::Bits;
use crate::domain::{Domain, Range};
use crate::int::Int;
use crate::solver::{Failure, Fallible, Solver};

pub(crate) const MIN: usize = 1;
pub(crate) const MAX: usize = 2;
pub(crate) const HOLES: usize = 3;
/// `true` for a variable that the solver has made for a part of a constraint, and that answers leave out.
pub(crate) const HIDDEN: usize = 7;
const STATE: Functor = Functor::new(Atom::DOMAIN, HIDDEN);

/// What happens to a domain. Each event implies the later ones. Its number is the place of its list in a state.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Event {
    Value = 4,
    Bounds = 5,
    Any = 6,
}

pub(crate) const EVENTS: [Event; 3] = [Event::Value, Event::Bounds, Event::Any];

/// The domain of a variable whose bounds are small integers, and whose holes are bits if it has any.
#[derive(Clone, Copy)]
pub(crate) struct Compact {
    pub state: usize,
    pub min: i64,
    pub max: i64,
    pub bits: Option<Bits>,
}

/// Each term must be dereferenced.
impl Solver<'_> {
    /// The index on the heap of a variable's state.
    #[inline(always)]
    pub(crate) fn state(&self, var: Cell) -> Option<usize> {
        let heap = self.store.heap();
        let link = var.is(Tag::Attributed).then(|| heap[var.index() + 1])?;
        match link.is(Tag::Struct) && heap[link.index() + 1] == Atom::DOMAIN.into() {
            true => self.as_state(heap[link.index() + 2]),
            false => self.as_state(self.store.attribute(var, Atom::DOMAIN)?),
        }
    }

    #[inline(always)]
    pub(crate) fn as_state(&self, term: Cell) -> Option<usize> {
        (term.is(Tag::Struct) && self.store.heap()[term.index()] == STATE.cell()).then(|| term.index())
    }

    #[inline(always)]
    pub(crate) fn compact_state(&self, state: usize) -> Option<Compact> {
        let cells = &self.store.heap()[state..=state + HOLES];
        let bits = cells[HOLES].is(Tag::Struct).then(|| Bits(cells[HOLES].index()));
        let compact = Compact { state, min: cells[MIN].as_int()?, max: cells[MAX].as_int()?, bits };
        (!cells[HOLES].is(Tag::List)).then_some(compact)
    }

    #[inline(always)]
    pub(crate) fn compact(&self, var: Cell) -> Option<Compact> {
        self.compact_state(self.state(var)?)
    }

    #[inline(always)]
    pub(crate) fn compact_has(&self, compact: Compact, value: i64) -> bool {
        (compact.min..=compact.max).contains(&value)
            && compact.bits.is_none_or(|bits| bits.has(self.store.heap(), value))
    }

    /// The bounds of a variable or an integer, if they are small.
    #[inline(always)]
    pub(crate) fn small_bounds(&self, term: Cell) -> Option<(i64, i64)> {
        if let Some(value) = term.as_int() {
            return Some((value, value));
        }
        let (state, heap) = (self.state(term)?, self.store.heap());
        Some((heap[state + MIN].as_int()?, heap[state + MAX].as_int()?))
    }

    /// The bounds of the integers that a term can be.
    #[inline]
    pub fn bounds(&self, term: Cell) -> Fallible<Range> {
        match self.small_bounds(term) {
            Some((min, max)) => Ok((min.into(), max.into())),
            None => self.domain(term).hull().ok_or(Failure),
        }
    }

    /// The values that a term can take. It need not be dereferenced.
    pub fn domain(&self, term: Cell) -> Domain {
        let term = self.store.deref(term);
        if !term.is_var() {
            return Domain::of_constants(self.store, &[term]);
        }
        let listed = || self.store.values(term).map(|values| Domain::of_values(self.store, &values));
        let own = self.state(term).and_then(|state| self.domain_in(state));
        own.or_else(listed).unwrap_or_else(Domain::everything)
    }

    /// The domain that a state holds, unless the values are listed elsewhere.
    pub(crate) fn domain_in(&self, state: usize) -> Option<Domain> {
        let heap = self.store.heap();
        let bound = |cell| Int::read_bound(self.store, cell);
        let whole = Domain::between(bound(heap[state + MIN])?, bound(heap[state + MAX])?);
        if let Some(Compact { min, max, bits: Some(bits), .. }) = self.compact_state(state) {
            let mut ranges: Vec<Range> = Vec::new();
            for value in bits.members(heap, min, max) {
                match ranges.last_mut() {
                    Some((_, Int::Small(last))) if *last == value - 1 => *last = value,
                    _ => ranges.push((value.into(), value.into())),
                }
            }
            return Some(Domain { ranges, ..whole });
        }
        let ends = self.store.items(heap[state + HOLES]).0;
        let ranges = ends.chunks_exact(2).filter_map(|ends| Some((bound(ends[0])?, bound(ends[1])?)));
        Some(if ends.is_empty() { whole } else { Domain { ranges: ranges.collect(), ..whole } })
    }

    /// Whether a term can be a constant.
    #[inline]
    pub(crate) fn admits(&self, term: Cell, constant: Cell) -> bool {
        match (self.compact(term), constant.as_int()) {
            (Some(compact), Some(value)) => self.compact_has(compact, value),
            _ if !term.is_var() && !constant.is_pointer() => term == constant,
            _ => self.domain(term).contains(self.store, constant),
        }
    }
}
