//! Reading an arithmetic expression as a sum. Each part that is not linear gets a variable and a propagator of
//! its own, so `3*X + X*Y` becomes `3*X + Z`, with `Z = X*Y`.

use cil_terms::{Atom, Cell, Tag};
use dashu_int::ops::Gcd;
use dashu_int::{IBig, UBig};

use super::{Pending, TRUE};
use crate::domain::Domain;
use crate::function::{FUNCTIONS, Function};
use crate::int::{Int, ONE, ZERO};
use crate::propagators::{Relation, Sum};
use crate::solver::{Failure, Fallible, Fault, Kind, Solver};
use crate::variables::Event;

/// How deep the quick evaluation of a known expression goes.
const SHALLOW: usize = 4;

/// What to do next. An operation takes the sums that were read last.
enum Task {
    Read(Cell),
    /// Adds the last sum, times a factor, to the one before.
    Add(i64),
    Apply(Function),
    /// `X rdiv Y`, a division that must leave no remainder.
    DivideExactly,
}

impl Sum {
    fn of(constant: Int) -> Sum {
        Sum { constant, terms: Vec::new() }
    }

    fn of_variable(var: Cell) -> Sum {
        Sum { constant: ZERO, terms: vec![(ONE, var)] }
    }

    fn times(mut self, by: &Int) -> Sum {
        if *by != ONE {
            self.terms.iter_mut().for_each(|(factor, _)| *factor = &*factor * by);
        }
        Sum { constant: &self.constant * by, ..self }
    }

    fn plus(mut self, mut other: Sum) -> Sum {
        if self.terms.len() < other.terms.len() {
            std::mem::swap(&mut self, &mut other);
        }
        self.terms.append(&mut other.terms);
        Sum { constant: &self.constant + &other.constant, ..self }
    }

    /// Whether the sum can be zero as far as common divisors tell: `2*X + 4*Y + 1` cannot.
    pub(super) fn has_integer_root(&self) -> bool {
        if self.terms.is_empty() || self.terms.iter().any(|(factor, _)| factor.abs() == ONE) {
            return true;
        }
        let divisor =
            self.terms.iter().fold(UBig::ZERO, |all, (factor, _)| IBig::from(all).gcd(factor.big()));
        self.constant.big() % IBig::from(divisor) == IBig::ZERO
    }
}

impl Solver<'_> {
    /// The value of a short expression of small integers.
    fn known_value(&self, term: Cell, depth: usize) -> Option<i64> {
        if !term.is(Tag::Struct) || depth == 0 {
            return term.as_int();
        }
        let compound = self.store.as_compound(term).filter(|compound| compound.arity() == 2)?;
        let operation = match compound.name() {
            Atom::PLUS => i64::checked_add,
            Atom::MINUS => i64::checked_sub,
            Atom::STAR => i64::checked_mul,
            _ => return None,
        };
        let operand = |at| self.known_value(self.store.arg(compound, at), depth - 1);
        operation(operand(0)?, operand(1)?)
    }

    /// Posts a comparison that must hold, if it needs no sum, and tells whether it has.
    pub(super) fn post_simply(
        &mut self,
        sides: [Cell; 2],
        relation: Relation,
        offset: i64,
        pending: &mut Pending,
    ) -> Fallible<bool> {
        match sides.map(|side| self.known_value(side, SHALLOW)) {
            [Some(left), Some(right)] => {
                let sign = (i128::from(left) + i128::from(offset)).cmp(&right.into());
                return relation.verdict(sign, sign).filter(|&holds| holds).ok_or(Failure);
            }
            [Some(value), None] | [None, Some(value)] if relation == Relation::Equal => {
                if let Some(&var) = sides.iter().find(|side| side.is(Tag::Var)) {
                    let value = self.store.integer(value);
                    return Ok(self.store.unify(var, value));
                }
            }
            _ => {}
        }
        // `abs(E) #\= C` is two disequations, which remove values where a function would only move bounds.
        let abs = self.store.find_atom("abs").filter(|_| relation == Relation::Unequal);
        for (side, other) in [(sides[0], sides[1]), (sides[1], sides[0])] {
            if let Some([inner]) = abs.and_then(|abs| self.store.matches(side, abs))
                && let Some(distance @ 0..) = self.known_value(other, SHALLOW)
            {
                for value in [distance, -distance] {
                    let value = self.store.integer(value);
                    pending.push((self.store.named("#\\=", &[inner, value]), TRUE));
                }
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// `Left - Right` as a sum. Adds to `conditions` the formulas under which all its functions are defined.
    pub(super) fn read_difference(&mut self, sides: [Cell; 2], conditions: &mut Vec<Cell>) -> Fallible<Sum> {
        let left = self.read_sum(sides[0], conditions)?;
        Ok(left.plus(self.read_sum(sides[1], conditions)?.times(&-&ONE)))
    }

    fn read_sum(&mut self, whole: Cell, conditions: &mut Vec<Cell>) -> Fallible<Sum> {
        if !whole.is_compound() {
            return self.read_leaf(whole);
        }
        let (mut tasks, mut sums, mut parts) = (vec![Task::Read(whole)], Vec::<Sum>::new(), 0);
        while let Some(task) = tasks.pop() {
            if let Task::Read(term) = task {
                self.count_part(whole, &mut parts)?;
                if term.is_compound() {
                    self.plan(term, &mut tasks)?
                } else {
                    sums.push(self.read_leaf(term)?)
                }
                continue;
            }
            let (y, x) = sums.pop().zip(sums.pop()).ok_or(Failure)?;
            sums.push(match task {
                Task::Add(factor) => x.plus(y.times(&factor.into())),
                Task::Apply(function) => self.apply(function, x, y, conditions)?,
                _ => {
                    let rest = self.apply(Function::Mod, x.clone(), y.clone(), conditions)?;
                    let rest = self.as_term(rest)?;
                    conditions.push(self.store.named("#=", &[rest, Cell::int(0)]));
                    self.apply(Function::Div, x, y, conditions)?
                }
            });
        }
        sums.pop().ok_or(Failure)
    }

    fn read_leaf(&mut self, term: Cell) -> Fallible<Sum> {
        let term = self.store.deref(term);
        if term.is_var() {
            return self.integer(term).map(Sum::of_variable);
        }
        Int::read(self.store, term)
            .map(Sum::of)
            .ok_or_else(|| self.fault(Fault::Form("clpfd_expression", term)))
    }

    /// Adds the tasks for a compound. Each operation has two operands, of which one may be a constant that it adds.
    fn plan(&mut self, term: Cell, tasks: &mut Vec<Task>) -> Fallible {
        let compound = self.store.as_compound(term).ok_or(Failure)?;
        let (name, arity) = (self.store.name(compound.name()), compound.arity());
        let (first, last, zero) =
            (self.store.arg(compound, 0), self.store.arg(compound, arity - 1), Cell::int(0));
        let (task, x, y) = match (name, arity) {
            ("+", 2) => (Task::Add(1), first, last),
            ("-", 2) => (Task::Add(-1), first, last),
            ("-", 1) => (Task::Add(-1), zero, first),
            ("+", 1) => (Task::Add(1), zero, first),
            ("\\", 1) => (Task::Add(-1), Cell::int(-1), first),
            ("rdiv", 2) => (Task::DivideExactly, first, last),
            ("#" | "?", 1) => (Task::Add(1), self.integer(first)?, zero),
            _ => match FUNCTIONS.iter().find(|entry| (entry.1, entry.2) == (name, arity)) {
                Some(entry) => (Task::Apply(entry.0), first, if arity == 2 { last } else { zero }),
                None => return Err(self.fault(Fault::Form("clpfd_expression", term))),
            },
        };
        tasks.extend([task, Task::Read(y), Task::Read(x)]);
        Ok(())
    }

    fn apply(
        &mut self,
        function: Function,
        mut x: Sum,
        mut y: Sum,
        conditions: &mut Vec<Cell>,
    ) -> Fallible<Sum> {
        self.simplify(&mut x);
        self.simplify(&mut y);
        match (x.terms.is_empty(), y.terms.is_empty()) {
            (true, true) => {
                conditions.extend((!function.is_defined(&x.constant, &y.constant)).then_some(Cell::int(0)));
                return function
                    .apply(&x.constant, &y.constant)
                    .map(Sum::of)
                    .ok_or_else(|| self.fault(Fault::Size));
            }
            (true, _) if function == Function::Times => return Ok(y.times(&x.constant)),
            (_, true) if function == Function::Times => return Ok(x.times(&y.constant)),
            _ => {}
        }
        let (x, y, z) = (self.as_term(x)?, self.as_term(y)?, self.auxiliary(&Domain::integers())?);
        conditions.extend(self.definedness(function, x, y));
        let event = if matches!(function, Function::Times | Function::Min | Function::Max) {
            Event::Bounds
        } else {
            Event::Any
        };
        self.add(Kind::Function, &[Cell::int(function as i64), x, y, z], &[x, y, z], event);
        Ok(Sum::of_variable(z))
    }

    /// The formula that says what [`Function::is_defined`] does.
    fn definedness(&mut self, function: Function, x: Cell, y: Cell) -> Option<Cell> {
        let (store, zero) = (&mut *self.store, Cell::int(0));
        Some(match function {
            Function::Quotient | Function::Div | Function::Rem | Function::Mod => {
                store.named("#\\=", &[y, zero])
            }
            Function::HighestBit | Function::LowestBit => store.named("#>", &[x, zero]),
            Function::Ones => store.named("#>=", &[x, zero]),
            Function::Power if y.as_int().is_none_or(|exponent| exponent < 0) => {
                let units = store.compound(Atom::BIT_OR, &[Cell::int(-1), Cell::int(1)]);
                let cases = [store.named("#>=", &[y, zero]), store.named("in", &[x, units])];
                store.named("#\\/", &cases)
            }
            _ => return None,
        })
    }

    /// An integer or a variable that is equal to a sum.
    fn as_term(&mut self, mut sum: Sum) -> Fallible<Cell> {
        match &sum.terms[..] {
            [] => Ok(sum.constant.to_cell(self.store)),
            [(Int::Small(1), var)] if sum.constant == ZERO => Ok(*var),
            _ => {
                let var = self.auxiliary(&Domain::integers())?;
                sum.terms.push((-&ONE, var));
                self.post_sum(sum, Relation::Equal, TRUE).map(|()| var)
            }
        }
    }

    /// Moves what is known into the constant, and leaves each variable in one term at most.
    pub(super) fn simplify(&self, Sum { constant, terms }: &mut Sum) {
        terms.retain_mut(|(factor, term)| {
            *term = self.store.deref(*term);
            Int::read(self.store, *term).map(|value| *constant = &*constant + &(&*factor * &value)).is_none()
        });
        terms.sort_unstable_by_key(|term| term.1);
        terms.dedup_by(|next, first| (next.1 == first.1).then(|| first.0 = &first.0 + &next.0).is_some());
        terms.retain(|term| term.0 != ZERO);
    }
}
