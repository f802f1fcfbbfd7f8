//! What follows when the program unifies a variable that has a domain: with a value, which must be in the
//! domain, or with another variable, which then has the common values and the propagators of both.

use cil_terms::{Cell, Store, Tag};
use rustc_hash::FxHashMap;

use crate::domain::Domain;
use crate::solver::{Agenda, Failure, Fallible, Fault, Propagator, Solver};
use crate::variables::{EVENTS, Event, HIDDEN};

impl Solver<'_> {
    /// A variable whose attribute `'$domain'` was `attribute` has been bound to a dereferenced term.
    pub fn bound(&mut self, attribute: Cell, other: Cell) -> Fallible {
        let state = self.as_state(attribute).ok_or(Failure)?;
        if let Some((compact, value)) = self.compact_state(state).zip(other.as_int()) {
            self.compact_has(compact, value).then_some(()).ok_or(Failure)?;
        } else {
            let domain = self.domain_in(state);
            if other.is_var() {
                self.hand_over(state, other);
            } else if domain.is_some() && !self.store.is_integer(other) {
                return Err(self.fault(Fault::Type("integer", other)));
            }
            domain.map_or(Ok(()), |domain| self.narrow(other, &domain))?;
        }
        self.wake(state, Event::Value);
        Ok(())
    }

    fn hand_over(&mut self, state: usize, var: Cell) {
        if let Some(other) = self.state(var) {
            self.wake(other, Event::Any);
            if self.store.heap()[state + HIDDEN] == Cell::NIL {
                self.store.assign(other + HIDDEN, Cell::NIL);
            }
        }
        for event in EVENTS {
            let waiting: Vec<Propagator> = self.waiting(self.store.heap()[state + event as usize]).collect();
            for propagator in waiting {
                self.subscribe(var, event, propagator);
                self.merge_repeated(propagator);
            }
        }
    }

    /// A variable whose attribute `'$values'` was `attribute` has been bound to a term.
    pub fn bound_listed(&mut self, attribute: Cell, other: Cell) -> Fallible {
        let values = self.store.read_values(attribute).ok_or(Failure)?;
        if !other.is_var() {
            return values.admits(other).then_some(()).ok_or(Failure);
        }
        self.narrow_and_list(other, &Domain::of_values(self.store, &values))
    }

    /// As [`Solver::narrow`], but the values that are left are listed even if they are all integers.
    pub(crate) fn narrow_and_list(&mut self, term: Cell, allowed: &Domain) -> Fallible {
        let term = self.store.deref(term);
        if !term.is_var() || allowed.is_open {
            return self.narrow(term, allowed);
        }
        self.replace(term, &self.domain(term).intersection(allowed), true, Event::Bounds)
    }

    /// What unifying two terms would do, as [`Store::unifier`] gives it, unless they or their domains clash.
    /// No goal or propagator runs, and nothing changes.
    pub fn unifier(store: &mut Store, a: Cell, b: Cell) -> Option<Vec<(Cell, Cell)>> {
        let (pairs, mut agenda) = (store.unifier(a, b)?, Agenda::default());
        let solver = Solver::new(store, &mut agenda);
        // A variable is bound after those that are bound to it, so its domain is complete by its turn.
        let mut narrowed: FxHashMap<Cell, Domain> = FxHashMap::default();
        for &(var, value) in pairs.iter().filter(|pair| pair.0.is(Tag::Attributed)) {
            let domain = narrowed.remove(&var).unwrap_or_else(|| solver.domain(var));
            if value.is_var() {
                let common = narrowed.entry(value).or_insert_with(|| solver.domain(value));
                *common = common.intersection(&domain);
                (!common.is_empty()).then_some(())?;
            } else {
                domain.contains(solver.store, value).then_some(())?;
            }
        }
        Some(pairs)
    }
}
