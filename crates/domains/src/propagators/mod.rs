//! The propagators, and the loop that runs them until none can narrow a domain.
//!
//! A propagator never removes a value that is part of a solution, and fails at the latest when all its variables
//! are known and the constraint does not hold. Its own changes wake it again, so none need loop by itself.

mod different;
mod flow;
mod functions;
mod linear;
mod tables;

use cil_terms::Cell;

pub(crate) use self::linear::{Relation, Sum};
use crate::solver::{Fallible, Kind, Propagator, Solver};

/// How many ordinary propagators run between two looks at the limits. A costly one counts for several.
const BATCH: usize = 1024;
const COSTLY: usize = 32;

impl Solver<'_> {
    /// Runs propagators for a while, and tells whether more are waiting.
    pub fn propagate(&mut self) -> Fallible<bool> {
        let (mut work, top) = (0, self.store.heap().len());
        // Large domains and big integers are slow, and show themselves by what they build.
        while work + (self.store.heap().len() - top) / 16 < BATCH {
            if let Some(mut list) = self.agenda.fixed.pop() {
                while let Some((propagator, rest)) = self.split(list) {
                    self.run(propagator)?;
                    list = rest;
                }
                work += 1;
            } else if let Some(propagator) = self.next_scheduled() {
                self.run(propagator)?;
                work += if self.kind(propagator) as usize >= Kind::Element as usize { COSTLY } else { 1 };
            } else {
                return Ok(false);
            }
        }
        Ok(true)
    }

    #[inline(always)]
    fn run(&mut self, propagator: Propagator) -> Fallible {
        match self.kind(propagator) {
            Kind::Differ => self.differ(propagator),
            Kind::Apart => self.apart(propagator),
            _ if self.is_done(propagator) => Ok(()),
            Kind::Linear => self.linear(propagator),
            Kind::Offset => self.offset(propagator),
            Kind::Function => self.function(propagator),
            Kind::Member => self.member(propagator),
            Kind::Element => self.element(propagator),
            Kind::Tuples => self.tuples(propagator),
            Kind::Distinct => self.distinct(propagator),
            Kind::Cardinality => self.cardinality(propagator),
            Kind::Circuit => self.circuit(propagator),
        }
    }

    /// Whether a propagator that is not marked as done has nothing left to say. The cheapest never mark
    /// themselves, which would cost more than running them again.
    pub(crate) fn is_spent(&self, propagator: Propagator) -> bool {
        let has_two_unknown =
            |terms: &[Cell]| terms.iter().filter(|&&it| self.store.deref(it).is_var()).nth(1).is_some();
        match self.kind(propagator) {
            Kind::Differ => !has_two_unknown(&self.arguments::<2>(propagator)),
            Kind::Apart | Kind::Distinct | Kind::Circuit => {
                !has_two_unknown(self.cells(self.argument(propagator, 0)))
            }
            // The equation beside it speaks for both.
            Kind::Offset => true,
            _ => false,
        }
    }
}
