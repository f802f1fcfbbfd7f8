//! Taking values from the domain of a variable, and waking the propagators that wait for that.
//!
//! Each operation has a quick way for small integers, and otherwise works on a whole [`Domain`].

use cil_terms::{Atom, Cell, Tag};

use crate::bits::{Bits, WIDEST};
use crate::domain::{Domain, Range};
use crate::int::{Int, ONE};
use crate::solver::{Failure, Fallible, Fault, Propagator, Solver};
use crate::variables::{Compact, Event, HIDDEN, HOLES, MAX, MIN};

/// `X #> Y, Y #> X, X #> 0` would raise the bounds for ever. So in one propagation, an infinite domain wakes
/// propagators only this often, and only while its bound has few bits.
const MOST_INFINITE_CHANGES: usize = 16;
const MOST_INFINITE_BITS: usize = 1 << 12;

/// No term need be dereferenced.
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
        match (self.compact(term), term.as_int()) {
            (Some(compact), _) => self.move_bounds(term, compact, low, high),
            (_, Some(value)) => (low..=high).contains(&value).then_some(()).ok_or(Failure),
            _ => self.narrow(term, &Domain::between(low.into(), high.into())),
        }
    }

    #[inline(always)]
    fn move_bounds(&mut self, var: Cell, compact: Compact, low: i64, high: i64) -> Fallible {
        let (mut low, mut high) = (low.max(compact.min), high.min(compact.max));
        if let Some(bits) = compact.bits.filter(|_| low <= high) {
            (low, high) =
                (bits.at_or_above(self.store.heap(), low), bits.at_or_below(self.store.heap(), high));
        }
        if low > high {
            return Err(Failure);
        } else if low == high {
            self.set_value(var, Cell::int(low));
            self.wake(compact.state, Event::Value);
        } else if (low, high) != (compact.min, compact.max) {
            for (slot, old, new) in [(MIN, compact.min, low), (MAX, compact.max, high)] {
                if old != new {
                    self.store.assign(compact.state + slot, Cell::int(new));
                }
            }
            self.wake(compact.state, Event::Bounds);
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
        match (self.compact(term), constant.as_int()) {
            (Some(compact), Some(value)) if !self.compact_has(compact, value) => Ok(()),
            (Some(compact), Some(value)) if compact.max - compact.min < WIDEST => {
                self.punch(term, compact, value)
            }
            _ => self.remove_from_set(term, constant),
        }
    }

    #[cold]
    fn remove_from_set(&mut self, term: Cell, constant: Cell) -> Fallible {
        self.narrow(term, &Domain::of_constants(self.store, &[constant]).complement())
    }

    fn punch(&mut self, var: Cell, compact: Compact, value: i64) -> Fallible {
        let Compact { state, min, max, bits } = compact;
        if value == min || value == max {
            return self.move_bounds(
                var,
                compact,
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
