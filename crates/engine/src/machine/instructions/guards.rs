//! The instruction that makes a clause's first test before the clause is tried, so that it needs no choice
//! point. `compile::guard` says when that is right.

use cil_terms::{Cell, Tag};

use super::{Orders, Types, expected};
use crate::machine::Ip;
use crate::machine::cpu::{Cpu, Flow, Instruction};
use crate::machine::operands::{Absent, Term, X};

/// The word at some distance from where the dereferenced compound in a register points.
#[derive(Clone, Copy)]
pub struct Within(pub X, pub i32);

impl Term for Within {
    #[inline(always)]
    fn get(self, cpu: &mut Cpu) -> Cell {
        let compound = self.0.get(cpu);
        *cpu.at(compound.bits().wrapping_add_signed(self.1.into()))
    }
}

/// A test whose outcome may be plain before the head has bound the `outputs`.
pub trait Condition: Copy + 'static {
    fn decide(&self, cpu: &mut Cpu, outputs: [Cell; 2]) -> Option<bool>;
}

impl Condition for Absent {
    #[inline(always)]
    fn decide(&self, _: &mut Cpu, _: [Cell; 2]) -> Option<bool> {
        Some(true)
    }
}

#[derive(Clone, Copy)]
pub struct IsOfType<A>(pub A, pub Types);

impl<A: Term> Condition for IsOfType<A> {
    #[inline(always)]
    fn decide(&self, cpu: &mut Cpu, outputs: [Cell; 2]) -> Option<bool> {
        let term = self.0.dereferenced(cpu);
        (term != outputs[0] && term != outputs[1]).then(|| self.1.contains(cpu, term))
    }
}

#[derive(Clone, Copy)]
pub struct AreInOrder<A, B>(pub A, pub B, pub Orders);

impl<A: Term, B: Term> Condition for AreInOrder<A, B> {
    #[inline(always)]
    fn decide(&self, cpu: &mut Cpu, _: [Cell; 2]) -> Option<bool> {
        let (a, b) = (self.0.dereferenced(cpu), self.1.dereferenced(cpu));
        let are_small = Cell::from_bits(a.bits() & b.bits()).is(Tag::Int);
        are_small.then(|| self.2.contains((a.bits() as i64).cmp(&(b.bits() as i64))))
    }
}

/// Whether two terms are identical, or with `false`, whether they are not.
#[derive(Clone, Copy)]
pub struct AreSame<A, B>(pub A, pub B, pub bool);

impl<A: Term, B: Term> Condition for AreSame<A, B> {
    #[inline(always)]
    fn decide(&self, cpu: &mut Cpu, _: [Cell; 2]) -> Option<bool> {
        let (a, b) = (self.0.dereferenced(cpu), self.1.dereferenced(cpu));
        (a == b || !a.is_pointer() && !b.is_pointer()).then_some((a == b) == self.2)
    }
}

/// Jumps by the outcome of a test. It goes straight on if that is not plain, or if the `outputs` (those
/// other than register 0) are not distinct variables without attributes.
#[derive(Clone, Copy)]
pub struct Guard<C> {
    pub outputs: [X; 2],
    pub condition: C,
    pub if_so: Ip,
    pub if_not: Ip,
}

impl<C: Condition> Instruction for Guard<C> {
    #[inline(always)]
    fn run(&self, cpu: &mut Cpu) -> Flow {
        let mut outputs = [Cell::NOTHING; 2];
        for place in 0..2 {
            if self.outputs[place].0 == 0 {
                break;
            }
            let output = self.outputs[place].dereferenced(cpu);
            if !output.is(Tag::Var) || output == outputs[0] {
                return cpu.next();
            }
            outputs[place] = output;
        }
        match self.condition.decide(cpu, outputs) {
            Some(true) => cpu.jump_to::<expected::Clause>(self.if_so),
            Some(false) => cpu.jump_to::<expected::Clause>(self.if_not),
            None => cpu.next(),
        }
    }
}
