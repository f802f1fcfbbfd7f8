//! The instructions that unify a call's arguments with the terms of a clause, like the WAM's `get` and
//! `unify`.
//!
//! Where the call has a compound, they read it, and the register S points to its next argument. Where it has
//! a variable, they build the clause's term and bind the variable to it.

use cil_terms::{Cell, Functor, Tag};

use super::{Reserve, expected};
use crate::machine::DEFERRED;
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
        if self.1.unify(cpu, first) { cpu.next_of::<expected::AfterMatch>() } else { cpu.fail() }
    }
}

/// Unifies the pairs that the last instruction has put off. Small compounds are gone through here; records,
/// and whatever is large enough to have cycles, are left to the store.
#[derive(Clone, Copy, Default)]
pub struct FinishUnifying;

impl Instruction for FinishUnifying {
    #[inline(always)]
    fn run(&self, cpu: &mut Cpu) -> Flow {
        let mut pairs_left = DEFERRED - 2;
        cpu.deferred = cpu.machine().deferred;
        while let Some(last) = cpu.deferred.checked_sub(1) {
            let (a, b) = cpu.machine().operands[last % DEFERRED];
            let (mut x, mut y, mut count) = (a.bits() & !7, b.bits() & !7, 2);
            if a.is(Tag::Struct) && b.is(Tag::Struct) {
                let functor = *cpu.at(x);
                if functor != *cpu.at(y) {
                    return cpu.fail();
                }
                (x, y, count) = (x + 8, y + 8, Functor::from_cell(functor).arity());
            } else if !(a.is(Tag::List) && b.is(Tag::List)) {
                count = usize::MAX;
            }
            if count > pairs_left {
                cpu.machine().deferred = std::mem::take(&mut cpu.deferred);
                return cpu.sequel::<UnifyInStore>();
            }
            (cpu.deferred, pairs_left) = (last, pairs_left - count);
            for offset in (0..count as u64).rev() {
                let (a, b) = (*cpu.at(x + 8 * offset), *cpu.at(y + 8 * offset));
                if !cpu.unify(a, b) {
                    return cpu.fail();
                }
            }
        }
        if cpu.internals().trail().len() >= cpu.machine().trail_alarm {
            Reserve(0).run(cpu)
        } else {
            cpu.next_of::<expected::AfterMatch>()
        }
    }
}

#[derive(Clone, Copy, Default)]
struct UnifyInStore;

impl Instruction for UnifyInStore {
    #[inline(always)]
    fn run(&self, cpu: &mut Cpu) -> Flow {
        for place in (0..cpu.machine().deferred).rev() {
            let (a, b) = cpu.machine().operands[place];
            if !cpu.with_store(|store| store.unify(a, b)) {
                return cpu.fail();
            }
        }
        if cpu.tables().may_have_woken() {
            cpu.machine().raise_alarm();
        }
        let (heap, trail) = (cpu.h as usize / 8, cpu.internals().trail().len());
        cpu.machine().until_clock -= 1;
        if cpu.machine().until_clock < 0 || cpu.machine().needs_topping_up(heap, trail) {
            Reserve(0).run(cpu)
        } else {
            cpu.next_of::<expected::AfterMatch>()
        }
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
                if F::IS_PRESENT {
                    cpu.machine().s = BUILDING;
                }
                return cpu.next_of::<expected::AfterMatch>();
            }
            term = value;
        }
        let mut s = term.bits() - F::TAG as u64;
        if F::IS_PRESENT {
            if InRow::next(cpu, &mut s) != self.1.get(cpu) {
                return cpu.fail();
            }
            cpu.machine().s = s + 16;
        }
        read::<InRow, _, _>(cpu, s, &self.2, &self.3)
    }
}

/// How the arguments of a matched term are found.
pub trait Layout: Copy + 'static {
    /// How far two arguments move S.
    const STRIDE: u64;

    fn next(cpu: &mut Cpu, s: &mut u64) -> Cell;
}

/// One after another, from S on.
#[derive(Clone, Copy)]
pub struct InRow;

impl Layout for InRow {
    const STRIDE: u64 = 16;

    #[inline(always)]
    fn next(cpu: &mut Cpu, s: &mut u64) -> Cell {
        *s += 8;
        *cpu.at(*s - 8)
    }
}

/// Goes on with the next two arguments or fields of the term that is being read or built.
#[derive(Clone, Copy)]
pub struct Unify<L, A, B>(pub L, pub A, pub B);

impl<L: Layout, A: Term, B: Term> Instruction for Unify<L, A, B> {
    #[inline(always)]
    fn run(&self, cpu: &mut Cpu) -> Flow {
        let s = cpu.machine().s;
        if s != BUILDING {
            cpu.machine().s = s + L::STRIDE;
            return read::<L, _, _>(cpu, s, &self.1, &self.2);
        }
        self.1.push(cpu);
        self.2.push(cpu);
        cpu.next_of::<expected::AfterMatch>()
    }
}

#[inline(always)]
fn read<L: Layout, A: Term, B: Term>(cpu: &mut Cpu, mut s: u64, a: &A, b: &B) -> Flow {
    let first = L::next(cpu, &mut s);
    if !a.unify(cpu, first) {
        return cpu.fail();
    }
    if B::IS_PRESENT {
        let second = L::next(cpu, &mut s);
        if !b.unify(cpu, second) {
            return cpu.fail();
        }
        if cpu.deferred == 2 {
            // They are taken from the top, and goals must wake from left to right.
            cpu.machine().operands.swap(0, 1);
        }
    }
    cpu.next_of::<expected::AfterMatch>()
}
