//! The instructions that build terms on the heap and move them between registers, as the WAM's `put`
//! instructions do before a call.

use cil_terms::{Cell, Tag, Template};

use super::Straight;
use crate::machine::Borrowed;
use crate::machine::cpu::{Cpu, Flow, Instruction};
use crate::machine::operands::{Destination, Term, X, Y};
use crate::{Engine, Outcome};

/// Puts one or two terms in registers.
#[derive(Clone, Copy)]
pub struct Put<A, B>(pub A, pub X, pub B, pub X);

impl<A: Term, B: Term> Straight for Put<A, B> {
    #[inline(always)]
    fn perform(&self, cpu: &mut Cpu) {
        let first = self.0.get(cpu);
        self.1.set(cpu, first);
        if B::IS_PRESENT {
            let second = self.2.get(cpu);
            self.3.set(cpu, second);
        }
    }
}

/// Copies a register to a slot.
#[derive(Clone, Copy)]
pub struct Save(pub X, pub Y);

impl Straight for Save {
    #[inline(always)]
    fn perform(&self, cpu: &mut Cpu) {
        let term = self.0.get(cpu);
        self.1.set(cpu, term);
    }
}

/// Adds up to three words to the heap.
#[derive(Clone, Copy)]
pub struct Push<F, A, B>(pub F, pub A, pub B);

impl<F: Term, A: Term, B: Term> Straight for Push<F, A, B> {
    #[inline(always)]
    fn perform(&self, cpu: &mut Cpu) {
        self.0.push(cpu);
        self.1.push(cpu);
        self.2.push(cpu);
    }
}

/// Points a register to the term that has just been pushed.
#[derive(Clone, Copy)]
pub struct Finish {
    to: X,
    from_top: i32,
}

impl Finish {
    pub fn new(to: X, tag: Tag, words: usize) -> Finish {
        Finish { to, from_top: tag as i32 - 8 * words as i32 }
    }
}

impl Straight for Finish {
    #[inline(always)]
    fn perform(&self, cpu: &mut Cpu) {
        let term = Cell::from_bits(cpu.h.wrapping_add_signed(self.from_top.into()));
        self.to.set(cpu, term);
    }
}

/// Builds a stored term, and points a register to it.
#[derive(Clone, Copy)]
pub struct Instantiate(pub Borrowed<Template>, pub X);

impl Instruction for Instantiate {
    #[inline(always)]
    fn run(&self, cpu: &mut Cpu) -> Flow {
        let template = self.0.get();
        let term = cpu.with_store(|store| store.instantiate(template));
        self.1.set(cpu, term);
        Reserve(0).run(cpu)
    }
}

/// Copies the argument at a position of the structure in one register to another.
#[derive(Clone, Copy)]
pub struct Load(pub X, pub u32, pub X);

impl Straight for Load {
    #[inline(always)]
    fn perform(&self, cpu: &mut Cpu) {
        let first = self.0.dereferenced(cpu).bits() - Tag::Struct as u64 + 8;
        let argument = *cpu.at(first + 8 * u64::from(self.1));
        self.2.set(cpu, argument);
    }
}

/// Makes room for a frame of this many slots, and for another stretch of a long clause.
#[derive(Clone, Copy)]
pub struct Reserve(pub u32);

impl Instruction for Reserve {
    #[inline(always)]
    fn run(&self, cpu: &mut Cpu) -> Flow {
        fn reserve(engine: &mut Engine) -> Outcome {
            engine.machine.make_room(engine.machine.detail as usize);
            Ok(true)
        }
        cpu.machine().detail = self.0;
        cpu.outside(reserve)
    }
}
