//! Reading and narrowing the domain of a variable.
//!
//! A variable's state is its attribute `'$domain'(Min, Max, Holes, OnValue, OnBounds, OnAny, Hidden)`. `Holes` is
//! `[]`, a set of [`Bits`], or a list of the ends of ranges. Three lists follow, of the propagators that wait for
//! each [`Event`]. A variable that `one_of/2` or `none_of/2` has restricted lists its [`Values`](cil_terms::Values)
//! in an attribute of their own, and has `[]` for its bounds.
//!
//! Each operation has a quick way for small integers, and otherwise works on a whole [`Domain`].

use cil_terms::{Atom, Cell, Functor, Tag};

use crate::bits::{Bits, WIDEST};
use crate::domain::{Domain, Range};
use crate::int::{Int, ONE};
use crate::solver::{Failure, Fallible, Fault, Propagator, Solver};

pub(crate) const MIN: usize = 1;
const MAX: usize = 2;
const HOLES: usize = 3;
/// `true` for a variable that the solver has made for a part of a constraint, and that answers leave out.
pub(crate) const HIDDEN: usize = 7;
const STATE: Functor = Functor::new(Atom::DOMAIN, HIDDEN);

/// `X #> Y, Y #> X, X #> 0` would raise the bounds for ever. So in one propagation, an infinite domain wakes
/// propagators only this often, and only while its bound has few bits.
const MOST_INFINITE_CHANGES: usize = 16;
const MOST_INFINITE_BITS: usize = 1 << 12;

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
pub(crate) struct Narrow {
    state: usize,
    pub min: i64,
    pub max: i64,
    pub bits: Option<Bits>,
}

/// Reading. Each term must be dereferenced.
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
    pub(crate) fn narrow_state(&self, state: usize) -> Option<Narrow> {
        let cells = &self.store.heap()[state..=state + HOLES];
        let bits = cells[HOLES].is(Tag::Struct).then(|| Bits(cells[HOLES].index()));
        let narrow = Narrow { state, min: cells[MIN].as_int()?, max: cells[MAX].as_int()?, bits };
        (!cells[HOLES].is(Tag::List)).then_some(narrow)
    }

    #[inline(always)]
    pub(crate) fn as_narrow(&self, var: Cell) -> Option<Narrow> {
        self.narrow_state(self.state(var)?)
    }

    #[inline(always)]
    pub(crate) fn narrow_has(&self, narrow: Narrow, value: i64) -> bool {
        (narrow.min..=narrow.max).contains(&value)
            && narrow.bits.is_none_or(|bits| bits.has(self.store.heap(), value))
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
        if let Some(Narrow { min, max, bits: Some(bits), .. }) = self.narrow_state(state) {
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
        match (self.as_narrow(term), constant.as_int()) {
            (Some(narrow), Some(value)) => self.narrow_has(narrow, value),
            _ if !term.is_var() && !constant.is_pointer() => term == constant,
            _ => self.domain(term).contains(self.store, constant),
        }
    }
}

/// Narrowing. No term need be dereferenced.
impl Solver<'_> {
    /// Keeps of a term's values those that are in a domain.
    pub fn narrow(&mut self, term: Cell, allowed: &Domain) -> Fallible {
        let term = self.store.deref(term);
        if !term.is_var() {
            return allowed.contains(self.store, term).then_some(()).ok_or(Failure);
        }
        let old = self.domain(term);
        let new = old.intersection(allowed);
        if new == old {
            return Ok(());
        }
        let stays_listed = !old.is_open && self.store.attribute(term, Atom::VALUES).is_some();
        let event = if new.hull() == old.hull() { Event::Any } else { Event::Bounds };
        self.replace(term, &new, stays_listed, event)
    }

    pub(crate) fn within(&mut self, term: Cell, (low, high): Range) -> Fallible {
        let small = |bound: &Int| if *bound < Int::Small(0) { Cell::MIN_INT } else { Cell::MAX_INT };
        match self.small_bounds(self.store.deref(term)) {
            Some((min, max)) if low > max.into() || high < min.into() => Err(Failure),
            Some(_) => {
                let [low, high] = [low, high].map(|bound| bound.small().unwrap_or_else(|| small(&bound)));
                self.within_small(term, low, high)
            }
            None => self.narrow(term, &Domain::between(low, high)),
        }
    }

    #[inline]
    pub(crate) fn within_small(&mut self, term: Cell, low: i64, high: i64) -> Fallible {
        let term = self.store.deref(term);
        match (self.as_narrow(term), term.as_int()) {
            (Some(narrow), _) => self.move_bounds(term, narrow, low, high),
            (_, Some(value)) => (low..=high).contains(&value).then_some(()).ok_or(Failure),
            _ => self.narrow(term, &Domain::between(low.into(), high.into())),
        }
    }

    #[inline(always)]
    fn move_bounds(&mut self, var: Cell, narrow: Narrow, low: i64, high: i64) -> Fallible {
        let (mut low, mut high) = (low.max(narrow.min), high.min(narrow.max));
        if let Some(bits) = narrow.bits.filter(|_| low <= high) {
            (low, high) =
                (bits.at_or_above(self.store.heap(), low), bits.at_or_below(self.store.heap(), high));
        }
        if low > high {
            return Err(Failure);
        } else if low == high {
            self.set_value(var, Cell::int(low));
            self.wake(narrow.state, Event::Value);
        } else if (low, high) != (narrow.min, narrow.max) {
            for (slot, old, new) in [(MIN, narrow.min, low), (MAX, narrow.max, high)] {
                if old != new {
                    self.store.assign(narrow.state + slot, Cell::int(new));
                }
            }
            self.wake(narrow.state, Event::Bounds);
        }
        Ok(())
    }

    /// Gives a term the value of an integer or an atom.
    pub fn fix(&mut self, term: Cell, constant: Cell) -> Fallible {
        match constant.as_int() {
            Some(value) => self.within_small(term, value, value),
            None => self.narrow(term, &Domain::of_constants(self.store, &[constant])),
        }
    }

    /// Takes an integer or an atom from a term's values.
    #[inline(always)]
    pub fn remove(&mut self, term: Cell, constant: Cell) -> Fallible {
        let term = self.store.deref(term);
        if term.is(Tag::Int) {
            return if term == constant { Err(Failure) } else { Ok(()) };
        }
        match (self.as_narrow(term), constant.as_int()) {
            (Some(narrow), Some(value)) if !self.narrow_has(narrow, value) => Ok(()),
            (Some(narrow), Some(value)) if narrow.max - narrow.min < WIDEST => {
                self.punch(term, narrow, value)
            }
            _ => self.remove_from_set(term, constant),
        }
    }

    #[cold]
    fn remove_from_set(&mut self, term: Cell, constant: Cell) -> Fallible {
        self.narrow(term, &Domain::of_constants(self.store, &[constant]).complement())
    }

    fn punch(&mut self, var: Cell, narrow: Narrow, value: i64) -> Fallible {
        let Narrow { state, min, max, bits } = narrow;
        if value == min || value == max {
            return self.move_bounds(
                var,
                narrow,
                min + i64::from(value == min),
                max - i64::from(value == max),
            );
        }
        match bits {
            Some(bits) => bits.remove(self.store, value),
            None => {
                let bits = Bits::build(self.store, &[(min, value - 1), (value + 1, max)]);
                self.store.assign(state + HOLES, bits);
            }
        }
        self.wake(state, Event::Any);
        Ok(())
    }

    /// Gives an unbound, dereferenced variable a domain that is part of the one that it has.
    pub(crate) fn replace(&mut self, var: Cell, new: &Domain, is_listed: bool, event: Event) -> Fallible {
        let (size, old_state) = (new.size(), self.state(var));
        if new.is_empty() {
            return Err(Failure);
        } else if size == ONE {
            let value = new.atoms.first().copied().unwrap_or_else(|| new.ranges[0].0.to_cell(self.store));
            self.set_value(var, value);
            old_state.into_iter().for_each(|state| self.wake(state, Event::Value));
            return Ok(());
        } else if is_listed || !new.has_only_integers() {
            let values = new.to_values().ok_or_else(|| self.fault(Fault::Size))?;
            self.store.set_values(var, values);
            old_state.into_iter().for_each(|state| self.set_domain(state, [Cell::NIL; 3]));
        } else {
            let (cells, state) = (self.integer_cells(new), self.state_or_new(var));
            self.set_domain(state, cells);
            self.store.remove_attribute(self.store.deref(var), Atom::VALUES);
        }
        self.wake_steps(var);
        if let Some(state) = old_state.filter(|_| size.is_finite() || self.may_go_on(var, new)) {
            self.wake(state, event);
        }
        Ok(())
    }

    fn may_go_on(&mut self, var: Cell, infinite: &Domain) -> bool {
        let changes = self.agenda.infinite_changes.entry(var).or_default();
        *changes += 1;
        let is_short = |(low, high): Range| low.bits() + high.bits() <= MOST_INFINITE_BITS;
        *changes <= MOST_INFINITE_CHANGES && infinite.hull().is_none_or(is_short)
    }

    /// The bounds and the holes of a set of integers.
    fn integer_cells(&mut self, domain: &Domain) -> [Cell; 3] {
        let ends = domain.ranges.iter().flat_map(|(low, high)| [low, high]);
        let ends: Vec<Cell> = ends.map(|end| end.to_cell(self.store)).collect();
        let (min, max) = (ends[0], ends[ends.len() - 1]);
        let small: Option<Vec<_>> = domain.ranges.iter().map(|it| it.0.small().zip(it.1.small())).collect();
        let holes = match small {
            _ if ends.len() == 2 => Cell::NIL,
            Some(ranges) if ranges[ranges.len() - 1].1 - ranges[0].0 < WIDEST => {
                Bits::build(self.store, &ranges)
            }
            _ => self.store.list(ends),
        };
        [min, max, holes]
    }

    fn set_domain(&mut self, state: usize, cells: [Cell; 3]) {
        (state + MIN..).zip(cells).for_each(|(slot, cell)| self.store.assign(slot, cell));
    }

    pub(crate) fn state_or_new(&mut self, var: Cell) -> usize {
        self.state(var).unwrap_or_else(|| {
            let state = self.store.compound(Atom::DOMAIN, &[Cell::NIL; HIDDEN]);
            self.store.put_attribute(var, Atom::DOMAIN, state);
            state.index()
        })
    }

    /// Binds a variable. The engine need hear of that only if more than the solver waits on it.
    #[inline]
    fn set_value(&mut self, var: Cell, value: Cell) {
        match self.store.matches(self.store.attributes(var), Atom::ATTRIBUTE) {
            Some([name, _, Cell::NIL]) if name == Atom::DOMAIN.into() => {
                self.store.assign(var.index(), value)
            }
            _ => self.store.bind(var, value),
        }
    }

    /// Lets the engine's waiting goals, such as `either/2`, look at a variable whose values are fewer. They are
    /// moved to a variable of their own, which is then bound.
    fn wake_steps(&mut self, var: Cell) {
        if let Some(steps) = self.store.attribute(var, Atom::TOUCHED) {
            self.store.remove_attribute(var, Atom::TOUCHED);
            let messenger = self.store.var();
            self.store.put_attribute(messenger, Atom::TOUCHED, steps);
            self.store.unify(messenger, Cell::NIL);
        }
    }

    #[inline(always)]
    pub(crate) fn wake(&mut self, state: usize, event: Event) {
        let list = |solver: &Self, event: Event| solver.store.heap()[state + event as usize];
        if event == Event::Value && list(self, Event::Value) != Cell::NIL {
            self.agenda.fixed.push(list(self, Event::Value));
        }
        if event != Event::Any {
            self.schedule_all(list(self, Event::Bounds));
        }
        self.schedule_all(list(self, Event::Any));
    }

    /// Has a propagator run after an event on a term, if that is a variable.
    pub(crate) fn subscribe(&mut self, term: Cell, event: Event, propagator: Propagator) {
        let term = self.store.deref(term);
        if term.is_var() {
            let slot = self.state_or_new(term) + event as usize;
            let list = self.store.cons(Cell::pointer(Tag::Struct, propagator.0), self.store.heap()[slot]);
            self.store.assign(slot, list);
        }
    }
}
