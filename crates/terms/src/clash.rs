//! Finding out why two terms do not unify.
//!
//! The ordinary unifier only says no. This slower one remembers the path to each pair of values, so that it
//! can say that `{agr/{num/sg}}` and `{agr/{num/pl}}` clash at `agr num`, with `sg` against `pl`.

use std::collections::VecDeque;

use crate::cycles::Assumptions;
use crate::{Cell, Functor, Label, Store, View};

/// One step down into a term.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step {
    Field(Label),
    /// The argument at a position counted from zero.
    Argument(Functor, usize),
}

/// Two values that cannot be one, and the path at which they met.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Clash {
    pub path: Vec<Step>,
    pub left: Cell,
    pub right: Cell,
}

impl Store {
    /// Unifies as [`Store::unify`] does, but breadth first and in the order of labels, and gives the first
    /// clash if there is one. The changes up to it remain, so that its values can be read before an undo.
    pub fn clash(&mut self, left: Cell, right: Cell) -> Option<Clash> {
        self.clashes(left, right, 1).pop()
    }

    /// Unifies all but the values that clash, and gives those, stopping at `most`. It is quick if none do.
    /// Unlike [`Store::unify`], it intersects the [`Values`](crate::Values) of variables itself.
    pub fn unify_or_clashes(&mut self, left: Cell, right: Cell, most: usize) -> Vec<Clash> {
        let mark = self.mark();
        let unified = self.unify(left, right) && !self.has_bound_listed(mark.trail());
        if !unified {
            self.rewind(&mark);
        }
        self.commit(mark);
        if unified { Vec::new() } else { self.clashes(left, right, most) }
    }

    fn clashes(&mut self, left: Cell, right: Cell, most: usize) -> Vec<Clash> {
        let mut clashes = Vec::new();
        // Each step, with the number of the step before it.
        let mut steps: Vec<(Option<usize>, Step)> = Vec::new();
        let mut entered = Assumptions::default();
        let mut pending = VecDeque::from([(None, left, right)]);
        while let Some((last, left, right)) = pending.pop_front() {
            let mut descend = |step, left, right| {
                pending.push_back((Some(steps.len()), left, right));
                steps.push((last, step));
            };
            let (left, right) = (self.resolve(left), self.resolve(right));
            let fits = match (self.view(left), self.view(right)) {
                _ if left == right => true,
                (View::Record(_), View::Record(_)) => {
                    for (label, value) in self.sorted_fields(left) {
                        if let Some(other) = self.field(right, label) {
                            descend(Step::Field(label), value, other);
                        }
                    }
                    self.merge_without_values(left, right)
                }
                (View::Compound(x), View::Compound(y)) if x.functor == y.functor => {
                    for position in (0..x.arity()).take(if entered.join(left, right) { x.arity() } else { 0 })
                    {
                        descend(
                            Step::Argument(x.functor, position),
                            self.arg(x, position),
                            self.arg(y, position),
                        );
                    }
                    true
                }
                _ => self.unify_within_values(left, right),
            };
            if !fits {
                let numbers = std::iter::successors(last, |&number| steps[number].0);
                let mut path: Vec<Step> = numbers.map(|number| steps[number].1).collect();
                path.reverse();
                clashes.push(Clash { path, left, right });
                if clashes.len() == most {
                    break;
                }
            }
        }
        clashes
    }
}
