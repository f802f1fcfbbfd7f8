//! The instructions for tests that bind nothing, such as `atom/1` and `==/2`. When one does not hold it can
//! jump, so an if-then-else on it needs no choice point.

use std::cmp::Ordering;

use cil_terms::{Cell, Tag};

use super::{BACKTRACK, expected};
use crate::machine::Ip;
use crate::machine::cpu::{Cpu, Flow, Instruction};
use crate::machine::operands::Term;
use crate::{Engine, Outcome};

/// How many words to skip when a test does not hold; zero to fail.
#[derive(Clone, Copy)]
pub struct Otherwise(pub u32);

impl Otherwise {
    #[inline(always)]
    fn target(self, cpu: &Cpu) -> Ip {
        if self.0 == 0 { BACKTRACK.ip() } else { cpu.ip.plus(self.0 as usize) }
    }

    #[inline(always)]
    pub(super) fn unless(self, holds: bool, cpu: &mut Cpu) -> Flow {
        if holds {
            cpu.next_of::<expected::AfterTest>()
        } else if self.0 == 0 {
            cpu.fail()
        } else {
            cpu.jump(cpu.ip.plus(self.0 as usize))
        }
    }

    /// Leaves a comparison to a function that ends with [`Engine::branch_on`].
    #[inline(always)]
    pub(super) fn outside(
        self,
        cpu: &mut Cpu,
        pair: (Cell, Cell),
        orders: Orders,
        native: crate::Native,
    ) -> Flow {
        let otherwise = self.target(cpu);
        let machine = cpu.machine();
        (machine.operands[0], machine.detail, machine.otherwise) = (pair, orders.0.into(), otherwise);
        cpu.outside(native)
    }
}

/// A set of outcomes of a comparison.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Orders(pub u8);

impl Orders {
    pub const LESS: u8 = 1;
    pub const EQUAL: u8 = 2;
    pub const GREATER: u8 = 4;
    pub const UNEQUAL: u8 = Orders::LESS | Orders::GREATER;

    #[inline(always)]
    pub(super) fn contains(self, order: Ordering) -> bool {
        self.0 >> (order as i8 + 1) & 1 == 1
    }
}

impl Engine {
    /// Ends a comparison. Without an order, as with a NaN, only inequality holds.
    pub(super) fn branch_on(&mut self, order: Option<Ordering>) -> Outcome {
        let orders = Orders(self.machine.detail as u8);
        if !order.map_or(orders.0 == Orders::UNEQUAL, |order| orders.contains(order)) {
            self.machine.ip = self.machine.otherwise;
        }
        Ok(true)
    }
}

/// A set of types: a bit for each tag, and one more that tells floats from big integers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Types(u32);

impl Types {
    pub const FLOAT: Types = Types(1 << 8);

    pub const fn of(tags: &[Tag]) -> Types {
        match tags {
            [] => Types(0),
            [tag, rest @ ..] => Types(1 << *tag as u32).or(Types::of(rest)),
        }
    }

    pub const fn or(self, other: Types) -> Types {
        Types(self.0 | other.0)
    }

    pub const fn others(self) -> Types {
        Types(!self.0)
    }

    #[inline(always)]
    pub(super) fn contains(self, cpu: &mut Cpu, term: Cell) -> bool {
        let is_float = term.is(Tag::Boxed) && *cpu.at(term.bits() & !7) == Cell::FLOAT_HEADER;
        self.0 >> if is_float { 8 } else { term.bits() & 7 } & 1 == 1
    }
}

/// Tests that a term has one of these types.
#[derive(Clone, Copy)]
pub struct HasType<A>(pub A, pub Types, pub Otherwise);

impl<A: Term> Instruction for HasType<A> {
    #[inline(always)]
    fn run(&self, cpu: &mut Cpu) -> Flow {
        let term = self.0.dereferenced(cpu);
        self.2.unless(self.1.contains(cpu, term), cpu)
    }
}

/// Tests that two terms stand in one of these places of the standard order.
#[derive(Clone, Copy)]
pub struct InOrder<A, B>(pub A, pub B, pub Orders, pub Otherwise);

impl<A: Term, B: Term> Instruction for InOrder<A, B> {
    #[inline(always)]
    fn run(&self, cpu: &mut Cpu) -> Flow {
        let (a, b, orders) = (self.0.dereferenced(cpu), self.1.dereferenced(cpu), self.2);
        if a == b || a.is(Tag::Int) && b.is(Tag::Int) {
            return self.3.unless(orders.contains((a.bits() as i64).cmp(&(b.bits() as i64))), cpu);
        }
        let plainly_differ = a.tag() != b.tag() || !a.is_pointer() || a.is_var();
        if plainly_differ && matches!(orders.0, Orders::EQUAL | Orders::UNEQUAL) {
            return self.3.unless(orders.0 == Orders::UNEQUAL, cpu);
        }
        self.3.outside(cpu, (a, b), orders, |engine| {
            let (a, b) = engine.machine.operands[0];
            let order = engine.store.compare(a, b);
            engine.branch_on(Some(order))
        })
    }
}
