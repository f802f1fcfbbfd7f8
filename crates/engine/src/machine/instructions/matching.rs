//! Unifying with the terms of a clause: each is read if it is there, and built if a variable is.

use cil_terms::{Cell, Tag};

use super::Reserve;
use crate::machine::cpu::{Cpu, Flow, Instruction};
use crate::machine::operands::{Absent, K, Term, X};

/// The value of S while a term is being built.
pub(super) const BUILDING: u64 = 0;

/// Unifies two terms.
#[derive(Clone, Copy)]
pub struct Equal<A, B>(pub A, pub B);

impl<A: Term, B: Term> Instruction for Equal<A, B> {
    #[inline(always)]
    fn run(&self, cpu: &mut Cpu) -> Flow {
        let first = self.0.get(cpu);
        if self.1.unify(cpu, first) { cpu.next() } else { cpu.fail() }
    }
}

/// Unifies the pairs that the last instruction has put off.
#[derive(Clone, Copy, Default)]
pub struct FinishUnifying;

impl Instruction for FinishUnifying {
    #[inline(always)]
    fn run(&self, cpu: &mut Cpu) -> Flow {
        #[inline(never)]
        fn unify(store: &mut cil_terms::Store, a: Cell, b: Cell) -> bool {
            store.unify(a, b)
        }
        let ([(a, b), (c, d)], count) = (cpu.machine().operands, cpu.machine().deferred);
        let unified = cpu.with_store(|store| unify(store, a, b) && (count == 1 || unify(store, c, d)));
        if !unified {
            return cpu.fail();
        }
        let (heap, trail) = (cpu.h as usize / 8, cpu.tables().trail.len());
        if cpu.machine().needs_topping_up(heap, trail) || cpu.tables().may_have_woken() {
            return Reserve(0).run(cpu);
        }
        cpu.next()
    }
}

/// What a compound starts with: the functor of a structure, or nothing for a list cell.
pub trait Principal: Term {
    const TAG: Tag;
}

impl Principal for K {
    const TAG: Tag = Tag::Struct;
}

impl Principal for Absent {
    const TAG: Tag = Tag::List;
}

/// Unifies a register with a compound, as far as its first two arguments.
#[derive(Clone, Copy)]
pub struct Get<F, A, B>(pub X, pub F, pub A, pub B);

impl<F: Principal, A: Term, B: Term> Instruction for Get<F, A, B> {
    #[inline(always)]
    fn run(&self, cpu: &mut Cpu) -> Flow {
        let mut term = self.0.get(cpu);
        while !term.is(F::TAG) {
            if !term.is_var() {
                return cpu.fail();
            }
            let value = *cpu.at(term.bits() & !7);
            if value == term {
                let compound = Cell::from_bits(cpu.h + F::TAG as u64);
                self.1.push(cpu);
                self.2.push(cpu);
                self.3.push(cpu);
                cpu.bind(term, compound);
                cpu.s = BUILDING;
                return cpu.next();
            }
            term = value;
        }
        cpu.s = term.bits() - F::TAG as u64;
        if F::IS_PRESENT && InRow::next(cpu) != self.1.get(cpu) {
            return cpu.fail();
        }
        read::<InRow, _, _>(cpu, &self.2, &self.3)
    }
}

/// How the arguments of a matched term are found.
pub trait Layout: Copy + 'static {
    fn next(cpu: &mut Cpu) -> Cell;
}

/// One after another, from S on.
#[derive(Clone, Copy)]
pub struct InRow;

impl Layout for InRow {
    #[inline(always)]
    fn next(cpu: &mut Cpu) -> Cell {
        cpu.s += 8;
        *cpu.at(cpu.s - 8)
    }
}

/// Goes on with the next two arguments or fields of the term that is being read or built.
#[derive(Clone, Copy)]
pub struct Unify<L, A, B>(pub L, pub A, pub B);

impl<L: Layout, A: Term, B: Term> Instruction for Unify<L, A, B> {
    #[inline(always)]
    fn run(&self, cpu: &mut Cpu) -> Flow {
        if cpu.s != BUILDING {
            return read::<L, _, _>(cpu, &self.1, &self.2);
        }
        self.1.push(cpu);
        self.2.push(cpu);
        cpu.next()
    }
}

#[inline(always)]
fn read<L: Layout, A: Term, B: Term>(cpu: &mut Cpu, a: &A, b: &B) -> Flow {
    let first = L::next(cpu);
    if !a.unify(cpu, first) {
        return cpu.fail();
    }
    if B::IS_PRESENT {
        let second = L::next(cpu);
        if !b.unify(cpu, second) {
            return cpu.fail();
        }
    }
    cpu.next()
}
