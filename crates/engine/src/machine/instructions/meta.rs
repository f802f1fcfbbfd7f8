//! The instructions that run `call/N` and `between/3` without leaving the machine, in their usual cases.

use cil_terms::{Atom, Cell, Functor, Tag};

use super::{Discard, Execute, Outside, Proceed, Straight};
use crate::machine::cpu::{Cpu, Flow, Instruction, keep_rolled};
use crate::machine::operands::{Term, X};
use crate::machine::{Ip, Routine, Site, choice};

/// The gates of the predicates that were last called as terms, one for each hash. Gates last for ever.
pub struct Callees([(Functor, Atom, Option<Ip>); 256]);

impl Callees {
    pub fn new() -> Callees {
        Callees([(Functor::LIST, Atom::NIL, None); 256])
    }

    #[inline(always)]
    fn place(functor: Functor) -> usize {
        (functor.cell().bits().wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 56) as usize
    }

    #[inline(always)]
    pub fn find(&self, module: Atom, functor: Functor) -> Option<Ip> {
        let (found, owner, gate) = self.0[Callees::place(functor)];
        if found == functor && owner == module { gate } else { None }
    }

    pub fn add(&mut self, module: Atom, functor: Functor, gate: Ip) {
        self.0[Callees::place(functor)] = (functor, module, Some(gate));
    }
}

/// Calls the first argument with the others added, if that is one of the [`Callees`]; else runs the built-in.
#[derive(Clone, Copy)]
pub struct CallTerm(pub Outside);

impl Instruction for CallTerm {
    #[inline(always)]
    fn run(&self, cpu: &mut Cpu) -> Flow {
        let (mut module, mut goal, more) = (Atom::USER, X(1).dereferenced(cpu), self.0.detail - 1);
        let word =
            |cpu: &mut Cpu, goal: Cell, place: u64| *cpu.at(goal.bits() - Tag::Struct as u64 + 8 * place);
        if goal.is(Tag::Struct) && word(cpu, goal, 0) == Functor::new(Atom::COLON, 2).cell() {
            let (prefix, inner) = (word(cpu, goal, 1), word(cpu, goal, 2));
            let Some(name) = prefix.as_atom() else { return self.0.run(cpu) };
            (module, goal) = (name, cpu.deref(inner));
        }
        let functor = match goal.as_atom() {
            Some(name) => Functor::new(name, 0),
            None if goal.is(Tag::Struct) => Functor::from_cell(word(cpu, goal, 0)),
            None => return self.0.run(cpu),
        };
        let own = functor.arity().min(Functor::MAX_ARITY - 8) as u32;
        let whole = Functor::new(functor.name(), (own + more) as usize);
        let Some(gate) = cpu.machine().callees.find(module, whole) else { return self.0.run(cpu) };
        for place in 0..if own == 1 { 0 } else { more } {
            keep_rolled();
            let place = if own == 0 { place } else { more - 1 - place };
            *cpu.x(own + 1 + place) = *cpu.x(2 + place);
        }
        for place in 1..own + 1 {
            keep_rolled();
            *cpu.x(place) = word(cpu, goal, place.into());
        }
        Execute(gate).run(cpu)
    }
}

pub static NEXT_INTEGER: Routine<NextInteger> = Routine::new(Site::NO_FRAME, NextInteger);

/// The alternative of `between/3`, whose choice point keeps the last integer, the highest, and the variable.
#[derive(Clone, Copy)]
pub struct NextInteger;

impl Instruction for NextInteger {
    #[inline(always)]
    fn run(&self, cpu: &mut Cpu) -> Flow {
        let (b, end) = (cpu.machine().b, cpu.newest_choice());
        let (next, variable) = (Cell::from_bits(cpu.kept(end, 1).bits() + 8), cpu.kept(end, 3));
        *cpu.word(b, choice::SIZE + 1) = next.bits();
        if next == cpu.kept(end, 2) {
            Discard.perform(cpu);
        }
        // A loop of nothing but this and a failure must still come to a pause.
        cpu.machine().fuel -= 1;
        if cpu.unify_constant(variable, next) { Proceed.run(cpu) } else { cpu.fail() }
    }
}
