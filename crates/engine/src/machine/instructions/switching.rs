//! The switch instruction, which jumps to the clauses that can match what a call has at one place of its
//! arguments.

use cil_terms::{Cell, Tag};

use super::expected;
use crate::machine::cpu::{Cpu, Flow, Instruction};
use crate::machine::operands::{Destination, Term, X};
use crate::machine::{Borrowed, Ip, Key, Path};

/// How a switch finds its term, dereferenced. Where there is none, it gives a variable.
pub trait Locate: Copy + 'static {
    fn locate(&self, cpu: &mut Cpu) -> Cell;
}

const ANY_VARIABLE: Cell = Cell::pointer(Tag::Var, 0);

/// An argument.
impl Locate for X {
    #[inline(always)]
    fn locate(&self, cpu: &mut Cpu) -> Cell {
        let mut term = self.get(cpu);
        if term.is_var() {
            term = cpu.deref(term);
            self.set(cpu, term);
        }
        term
    }
}

/// The first item of the list in an argument, as a grammar rule's next word is.
#[derive(Clone, Copy)]
pub struct FirstItem(pub X);

impl Locate for FirstItem {
    #[inline(always)]
    fn locate(&self, cpu: &mut Cpu) -> Cell {
        let list = self.0.locate(cpu);
        if !list.is(Tag::List) {
            return ANY_VARIABLE;
        }
        let item = *cpu.at(list.bits() - Tag::List as u64);
        cpu.deref(item)
    }
}

/// Any place inside an argument.
impl Locate for Borrowed<Path> {
    #[inline(always)]
    fn locate(&self, cpu: &mut Cpu) -> Cell {
        let path = self.get();
        let argument = *cpu.x(path.argument as u32 + 1);
        let store = cpu.store();
        path.follow(store, store.heap(), argument).unwrap_or(ANY_VARIABLE)
    }
}

/// Jumps by the key of a term. A table of keys and targets follows: `FEW` of them to try in turn, or if
/// that is zero, a hash table with open addressing. The processor guesses its way past a row of tests, and
/// must wait for a hash, so rows are the quicker up to about a dozen keys.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct Switch<L, const FEW: usize> {
    pub on_variable: Ip,
    pub on_list: Ip,
    pub on_other: Ip,
    /// One less than the size of the hash table.
    pub mask: u32,
    /// How many of a hash's low bits are dropped.
    pub shift: u32,
    pub locate: L,
}

impl<L: Locate, const FEW: usize> Instruction for Switch<L, FEW> {
    #[inline(always)]
    fn run(&self, cpu: &mut Cpu) -> Flow {
        let term = self.locate.locate(cpu);
        if term.is(Tag::List) {
            return cpu.jump_to::<expected::Candidates>(self.on_list);
        }
        if term.is_var() {
            return cpu.jump_to::<expected::Candidates>(self.on_variable);
        }
        let key = Key::of(term, |index| *cpu.at(8 * index as u64));
        let table = cpu.ip;
        let entry = |place: usize| (table.plus(2 * place).read::<Key>(), table.plus(2 * place + 1));
        for place in 0..FEW {
            if entry(place).0 == key {
                return cpu.jump_to::<expected::Candidates>(entry(place).1.read());
            }
        }
        let mut place = key.hash(self.shift);
        while FEW == 0 && entry(place).0 != Key::ANY {
            if entry(place).0 == key {
                return cpu.jump_to::<expected::Candidates>(entry(place).1.read());
            }
            place = (place + 1) & self.mask as usize;
        }
        cpu.jump_to::<expected::Candidates>(self.on_other)
    }
}
