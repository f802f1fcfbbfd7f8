//! Posting a constraint: reading the goal that a program wrote, and making the propagators for it.
//!
//! A formula is taken apart from the top. Each part gets a truth value, 0 or 1 or a variable for those, so that
//! `X #= 1 #\/ Y #= 2` becomes `A + B #>= 1`, where `A` and `B` are the truth values of the two equations.

mod expressions;
mod globals;
mod sets;

use cil_terms::{Atom, Cell, ListEnd};

use crate::domain::Domain;
use crate::int::{ONE, ZERO};
use crate::propagators::{Relation, Sum};
use crate::solver::{Fallible, Fault, Kind, Solver};
use crate::variables::{Event, MIN};

const FALSE: Cell = Cell::int(0);
const TRUE: Cell = Cell::int(1);

/// Formulas that are still to be posted, each with its truth value.
type Pending = Vec<(Cell, Cell)>;

/// A term is checked for cycles when so many of its parts have been read.
const MANY_PARTS: usize = 1 << 10;

/// A comparison as `Left - Right + offset` against zero.
fn comparison(name: &str) -> Option<(Relation, i64)> {
    Some(match name {
        "#=" => (Relation::Equal, 0),
        "#\\=" => (Relation::Unequal, 0),
        "#=<" => (Relation::AtMost, 0),
        "#<" => (Relation::AtMost, 1),
        "#>" => (Relation::Above, 0),
        "#>=" => (Relation::Above, 1),
        _ => return None,
    })
}

/// A connective as `A + factor * B + offset` against zero, where `A` and `B` are truth values.
fn connective(name: &str) -> Option<(i64, i64, Relation)> {
    Some(match name {
        "#/\\" => (1, -1, Relation::Above),
        "#\\/" => (1, 0, Relation::Above),
        "#\\" => (1, -1, Relation::Equal),
        "#<==>" => (-1, 0, Relation::Equal),
        "#==>" => (-1, 0, Relation::AtMost),
        "#<==" => (-1, 1, Relation::Above),
        _ => return None,
    })
}

impl Solver<'_> {
    /// Posts a constraint of `library(clpfd)`, or `one_of/2` or `none_of/2`. While it waits, answers have the goal
    /// `shown` for it. Its consequences are drawn by [`Solver::propagate`].
    pub fn post(&mut self, goal: Cell, shown: Cell) -> Fallible {
        self.shown = shown;
        if self.post_global(goal)? {
            return Ok(());
        }
        let (mut pending, mut parts) = (Pending::new(), 0);
        self.post_formula(goal, TRUE, &mut pending)?;
        while let Some((formula, truth)) = pending.pop() {
            self.count_part(goal, &mut parts)?;
            self.post_formula(formula, truth, &mut pending)?;
        }
        Ok(())
    }

    fn post_formula(&mut self, formula: Cell, truth: Cell, pending: &mut Pending) -> Fallible {
        let (formula, truth) = (self.store.deref(formula), self.store.deref(truth));
        let unknown = Fault::Form("clpfd_reifiable_expression", formula);
        if formula.is_var() || formula == TRUE || formula == FALSE {
            return self.within_small(formula, 0, 1).and_then(|()| self.equate(formula, truth));
        }
        let compound = self.store.as_compound(formula).ok_or_else(|| self.fault(unknown))?;
        let (name, left) = (self.store.name(compound.name()), self.store.arg(compound, 0));
        let right = self.store.arg(compound, compound.arity() - 1);
        match (name, compound.arity()) {
            (_, 2) if let Some((relation, offset)) = comparison(name) => {
                self.post_comparison([left, right], relation, offset, truth, pending)
            }
            ("#/\\", 2) if truth == TRUE => {
                pending.extend([(right, TRUE), (left, TRUE)]);
                Ok(())
            }
            ("#<==>", 2) if truth == TRUE => {
                let (first, second) = if right.is_compound() { (left, right) } else { (right, left) };
                let shared = self.truth_of(first, pending)?;
                pending.push((second, shared));
                Ok(())
            }
            (_, 2) if let Some((factor, offset, relation)) = connective(name) => {
                let (b, a) = (self.truth_of(right, pending)?, self.truth_of(left, pending)?);
                let sum = Sum { constant: offset.into(), terms: vec![(ONE, a), (factor.into(), b)] };
                self.post_sum(sum, relation, truth)
            }
            ("#\\", 1) => {
                let sum = Sum { constant: ZERO, terms: vec![(ONE, self.truth_of(left, pending)?)] };
                self.post_sum(sum, Relation::Equal, truth)
            }
            ("#" | "?", 1) => {
                pending.push((self.integer(left)?, truth));
                Ok(())
            }
            ("in" | "in_set", 2) => {
                let set = self.read_ranges(right)?;
                let term = if truth == TRUE && left.is_var() { left } else { self.integer(left)? };
                if truth == TRUE { self.narrow(term, &set) } else { self.post_member(term, &set, truth) }
            }
            ("one_of" | "none_of", 2) => {
                let listed = self.read_constants(right)?;
                let set = if compound.name() == Atom::NONE_OF { listed.complement() } else { listed };
                if truth == TRUE {
                    self.narrow_and_list(left, &set)
                } else {
                    self.post_member(left, &set, truth)
                }
            }
            _ => Err(self.fault(unknown)),
        }
    }

    /// The truth value of a formula, which is posted later.
    fn truth_of(&mut self, formula: Cell, pending: &mut Pending) -> Fallible<Cell> {
        if formula.is_var() || formula == TRUE || formula == FALSE {
            return self.within_small(formula, 0, 1).map(|()| formula);
        }
        let truth = self.auxiliary(&Domain::between(ZERO, ONE))?;
        pending.push((formula, truth));
        Ok(truth)
    }

    fn post_comparison(
        &mut self,
        sides: [Cell; 2],
        relation: Relation,
        offset: i64,
        truth: Cell,
        pending: &mut Pending,
    ) -> Fallible {
        if truth == TRUE && self.post_simply(sides, relation, offset, pending)? {
            return Ok(());
        }
        let mut conditions = Vec::new();
        let mut sum = self.read_difference(sides, &mut conditions)?;
        sum.constant = &sum.constant + &offset.into();
        if truth == TRUE || conditions.is_empty() {
            pending.extend(conditions.into_iter().map(|condition| (condition, TRUE)));
            return self.post_sum(sum, relation, truth);
        }
        // A comparison with an undefined part is false.
        let own = self.auxiliary(&Domain::between(ZERO, ONE))?;
        let all =
            conditions.into_iter().fold(own, |all, condition| self.store.named("#/\\", &[all, condition]));
        pending.push((all, truth));
        self.post_sum(sum, relation, own)
    }

    /// Posts that a sum compares so with zero just if `truth` is 1, with the cheapest propagators that can say it.
    fn post_sum(&mut self, mut sum: Sum, relation: Relation, truth: Cell) -> Fallible {
        let (relation, truth) = match self.store.deref(truth) {
            FALSE => (relation.negated(), TRUE),
            truth => (relation, truth),
        };
        self.simplify(&mut sum);
        let is_equation = matches!(relation, Relation::Equal | Relation::Unequal);
        if is_equation && !sum.has_integer_root() {
            return self.fix(truth, if relation == Relation::Equal { FALSE } else { TRUE });
        }
        let is_unit = truth == TRUE && sum.terms.iter().all(|(factor, _)| factor.abs() == ONE);
        if let [(a, x), (b, y)] = &sum.terms[..]
            && is_unit
            && a != b
        {
            match (relation, (b * &sum.constant).small()) {
                (Relation::Equal, Some(0)) => return self.equate(*x, *y),
                (Relation::Unequal, Some(offset)) => {
                    let differ = self.propagator(Kind::Differ, &[*x, *y, Cell::int(offset)]);
                    [*x, *y].into_iter().for_each(|var| self.subscribe(var, Event::Value, differ));
                    return Ok(());
                }
                _ => {}
            }
        }
        let event = match sum.terms.len() {
            _ if relation == Relation::Unequal && truth == TRUE => Event::Value,
            1 | 2 if is_equation && truth != TRUE => Event::Any,
            _ => Event::Bounds,
        };
        self.add_linear(Kind::Linear, &sum, relation, truth, event);
        // Holes matter most where they pass through a function, as in `abs(X - Y) #= 1`.
        let is_inner = || sum.terms.iter().any(|&(_, var)| self.is_hidden(var));
        if relation == Relation::Equal
            && is_unit
            && (sum.terms.len() == 2 || sum.terms.len() == 3 && is_inner())
        {
            self.add_linear(Kind::Offset, &sum, relation, truth, Event::Any);
        }
        Ok(())
    }

    fn post_member(&mut self, term: Cell, set: &Domain, truth: Cell) -> Fallible {
        if set.is_empty() {
            return self.fix(truth, FALSE);
        }
        let holder = self.auxiliary(set)?;
        self.add(Kind::Member, &[term, holder, truth], &[term, truth], Event::Any);
        Ok(())
    }

    /// Makes a propagator that runs now, and after an event on any of some terms.
    fn add(&mut self, kind: Kind, arguments: &[Cell], watched: &[Cell], event: Event) {
        let propagator = self.propagator(kind, arguments);
        watched.iter().for_each(|&term| self.subscribe(term, event, propagator));
        self.schedule(propagator);
    }

    /// A new variable for a part of a constraint.
    fn auxiliary(&mut self, domain: &Domain) -> Fallible<Cell> {
        let var = self.store.var();
        self.hide(var);
        self.narrow(var, domain)?;
        Ok(self.store.deref(var))
    }

    /// Checks that a term is an integer or a variable, which can then be nothing else.
    fn integer(&mut self, term: Cell) -> Fallible<Cell> {
        let term = self.store.deref(term);
        if !term.is_var() && !self.store.is_integer(term) {
            return Err(self.fault(Fault::Type("integer", term)));
        }
        if term.is_var() && self.state(term).is_none_or(|state| self.store.heap()[state + MIN] == Cell::NIL) {
            self.narrow(term, &Domain::integers())?;
        }
        Ok(self.store.deref(term))
    }

    /// The items of a proper list.
    fn list(&mut self, list: Cell) -> Fallible<Vec<Cell>> {
        match self.store.items(list) {
            (items, ListEnd::Nil) => self.spend(items.len()).map(|()| items),
            (_, ListEnd::Open(_)) => Err(self.fault(Fault::Unbound)),
            _ => Err(self.fault(Fault::Type("list", list))),
        }
    }

    fn spend(&mut self, parts: usize) -> Fallible {
        self.agenda.parts_left =
            self.agenda.parts_left.checked_sub(parts).ok_or_else(|| self.fault(Fault::Memory))?;
        Ok(())
    }

    /// Counts one more part of a term that is being read.
    fn count_part(&mut self, whole: Cell, parts: &mut usize) -> Fallible {
        *parts += 1;
        if *parts == MANY_PARTS && !self.store.is_acyclic(whole) {
            return Err(self.fault(Fault::Type("acyclic_term", whole)));
        }
        self.spend(1)
    }
}
