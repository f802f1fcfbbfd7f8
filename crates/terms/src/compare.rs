//! Comparing terms in the standard order, which `==/2`, `compare/3` and `sort/2` use.
//!
//! Variables come first, then floats, integers, atoms, compound terms and records. Compound terms are ordered
//! by arity, then by name, then by their arguments from the left.

use std::cmp::Ordering;

use crate::cycles::Countdown;
use crate::{Cell, Store, Tag, View};

impl Store {
    /// `==/2`: whether two terms have the same structure now. Cycles are compared by bisimulation.
    #[inline]
    pub fn identical(&mut self, a: Cell, b: Cell) -> bool {
        let (a, b) = (self.deref(a), self.deref(b));
        a == b || a.tag() == b.tag() && a.is_pointer() && !a.is_var() && self.compare_inside(a, b).is_eq()
    }

    #[inline]
    pub fn compare(&mut self, a: Cell, b: Cell) -> Ordering {
        let (a, b) = (self.deref(a), self.deref(b));
        match (a.as_int(), b.as_int()) {
            (Some(a), Some(b)) => a.cmp(&b),
            _ => self.compare_inside(a, b),
        }
    }

    fn compare_inside(&mut self, mut a: Cell, mut b: Cell) -> Ordering {
        let mut countdown = Countdown::new();
        // Ordering a record's labels compares terms too, so this walk keeps its state to itself.
        let mut pairs = std::mem::take(&mut self.scratch.pairs);
        let mut assumptions = std::mem::take(&mut self.scratch.assumptions);
        let order = loop {
            (a, b) = (self.resolve(a), self.resolve(b));
            let order = match (self.view(a), self.view(b)) {
                _ if a == b => Ordering::Equal,
                (View::Int(x), View::Int(y)) => x.cmp(&y),
                (View::Atom(x), View::Atom(y)) => self.name(x).cmp(self.name(y)),
                (View::Compound(x), View::Compound(y)) if x.functor == y.functor => {
                    if !assumptions.covers(&mut countdown, a, b) {
                        let later = self.args(x)[1..].iter().zip(&self.args(y)[1..]);
                        pairs.extend(later.rev().map(|(&a, &b)| (a, b)));
                        (a, b) = (self.heap[x.first], self.heap[y.first]);
                        continue;
                    }
                    Ordering::Equal
                }
                (View::Compound(x), View::Compound(y)) => {
                    x.arity().cmp(&y.arity()).then_with(|| self.name(x.name()).cmp(self.name(y.name())))
                }
                (View::Var(x), View::Var(y)) => x.cmp(&y),
                (View::Float(x), View::Float(y)) => x.total_cmp(&y),
                (View::Int(_) | View::Big(_), View::Int(_) | View::Big(_)) => {
                    self.big_value(a).cmp(&self.big_value(b))
                }
                (View::Record(_), View::Record(_)) if !assumptions.join(a, b) => Ordering::Equal,
                (View::Record(_), View::Record(_)) => self.compare_records(a, b, &mut pairs),
                _ => self.class(a).cmp(&self.class(b)),
            };
            match pairs.pop() {
                Some(next) if order.is_eq() => (a, b) = next,
                _ => break order,
            }
        };
        pairs.clear();
        self.scratch.pairs = pairs;
        order
    }

    /// Compares sorts and labels; if those are equal, it adds the values to `pairs`.
    fn compare_records(&mut self, a: Cell, b: Cell, pairs: &mut Vec<(Cell, Cell)>) -> Ordering {
        let (sort_a, sort_b) = (self.sort_of(a), self.sort_of(b));
        if sort_a != sort_b {
            return self.sorts.compare(sort_a, sort_b);
        }
        let (a, b) = (self.sorted_fields(a), self.sorted_fields(b));
        if let Some((x, y)) = a.iter().zip(&b).find(|(x, y)| x.0 != y.0) {
            return self.compare_labels(x.0, y.0);
        }
        pairs.extend(a.iter().zip(&b).rev().map(|(x, y)| (x.1, y.1)));
        a.len().cmp(&b.len())
    }

    fn class(&self, term: Cell) -> u8 {
        match term.tag() {
            Tag::Var | Tag::Attributed => 0,
            Tag::Boxed | Tag::Int => 1 + u8::from(self.is_integer(term)),
            Tag::Symbol => 3,
            Tag::Struct | Tag::List => 4,
            Tag::Record => 5,
        }
    }
}
