//! The kinds of operand that instructions take, under their names in the WAM: a register `X`, a slot `Y` of
//! the frame, and a constant `K`.
//!
//! An instruction is written once, generic over these, and the Rust compiler makes a handler for each mix.

use cil_terms::Cell;

use super::cpu::Cpu;
use super::frame;

/// A register. Arguments are passed in 1, 2, ...; 0 holds the choice point that a cut goes back to.
#[derive(Clone, Copy)]
pub struct X(pub u32);

/// A slot of the current frame.
#[derive(Clone, Copy)]
pub struct Y(i32);

/// A constant.
#[derive(Clone, Copy)]
pub struct K(pub Cell);

/// The first occurrence of a variable, and the register or slot that is to hold it.
#[derive(Clone, Copy)]
pub struct New<P>(pub P);

/// No operand, in an instruction that has room for one more.
#[derive(Clone, Copy)]
pub struct Absent;

impl Y {
    pub fn slot(number: u32) -> Y {
        Y(-1 - frame::SIZE as i32 - number as i32)
    }
}

/// An operand that can be written.
pub trait Destination: Copy + 'static {
    fn set(self, cpu: &mut Cpu, value: Cell);
}

impl Destination for X {
    #[inline(always)]
    fn set(self, cpu: &mut Cpu, value: Cell) {
        *cpu.x(self.0) = value;
    }
}

impl Destination for Y {
    #[inline(always)]
    fn set(self, cpu: &mut Cpu, value: Cell) {
        *cpu.y(self.0) = value.bits();
    }
}

/// An operand that stands for a term.
pub trait Term: Copy + 'static {
    const IS_PRESENT: bool = true;

    fn get(self, cpu: &mut Cpu) -> Cell;

    #[inline(always)]
    fn dereferenced(self, cpu: &mut Cpu) -> Cell {
        let term = self.get(cpu);
        cpu.deref(term)
    }

    /// Becomes the next argument of the term that is being built.
    #[inline(always)]
    fn push(self, cpu: &mut Cpu) {
        let term = self.get(cpu);
        cpu.push(term);
    }

    #[inline(always)]
    fn unify(self, cpu: &mut Cpu, other: Cell) -> bool {
        let term = self.get(cpu);
        cpu.unify(other, term)
    }
}

impl Term for X {
    #[inline(always)]
    fn get(self, cpu: &mut Cpu) -> Cell {
        *cpu.x(self.0)
    }
}

impl Term for Y {
    #[inline(always)]
    fn get(self, cpu: &mut Cpu) -> Cell {
        Cell::from_bits(*cpu.y(self.0))
    }
}

impl Term for K {
    #[inline(always)]
    fn get(self, _: &mut Cpu) -> Cell {
        self.0
    }

    #[inline(always)]
    fn dereferenced(self, _: &mut Cpu) -> Cell {
        self.0
    }

    #[inline(always)]
    fn unify(self, cpu: &mut Cpu, other: Cell) -> bool {
        cpu.unify_constant(other, self.0)
    }
}

impl<P: Destination> Term for New<P> {
    #[inline(always)]
    fn get(self, cpu: &mut Cpu) -> Cell {
        let var = cpu.new_variable();
        self.0.set(cpu, var);
        var
    }

    #[inline(always)]
    fn push(self, cpu: &mut Cpu) {
        self.get(cpu);
    }

    #[inline(always)]
    fn unify(self, cpu: &mut Cpu, other: Cell) -> bool {
        self.0.set(cpu, other);
        true
    }
}

impl Term for Absent {
    const IS_PRESENT: bool = false;

    #[inline(always)]
    fn get(self, _: &mut Cpu) -> Cell {
        Cell::NOTHING
    }

    #[inline(always)]
    fn push(self, _: &mut Cpu) {}

    #[inline(always)]
    fn unify(self, _: &mut Cpu, _: Cell) -> bool {
        true
    }
}
