//! The instructions for backtracking: those that make a choice point, go back to one, and cut them away.

use cil_terms::Cell;

use super::{Pause, Straight, expected};
use crate::Engine;
use crate::machine::cpu::{Cpu, Flow, Instruction, each_register};
use crate::machine::operands::{Destination, Term, X};
use crate::machine::{Ip, Level, Routine, Site, choice};

pub static BACKTRACK: Routine<Backtrack> = Routine::new(Site::NO_FRAME, Backtrack);

/// The alternative of a choice point that has none left.
pub static EXHAUSTED: Routine<super::Then<Discard, Backtrack>> =
    Routine::new(Site::NO_FRAME, super::Then(Discard, Backtrack));

/// Goes back to the newest choice point, and takes its alternative.
#[derive(Clone, Copy)]
pub struct Backtrack;

impl Instruction for Backtrack {
    #[inline(always)]
    fn run(&self, cpu: &mut Cpu) -> Flow {
        let alternative = cpu.rewind();
        cpu.jump_to::<expected::Alternative>(alternative)
    }
}

/// Brings back the arguments of the call, and the level that a cut in the clause goes back to.
#[inline(always)]
fn restore<const ROOM: usize>(cpu: &mut Cpu, arity: usize) -> Level {
    let (b, end) = (cpu.machine().b, cpu.newest_choice());
    let previous = Cell::from_bits(*cpu.word(b, choice::PREVIOUS));
    *cpu.x(0) = previous;
    each_register::<ROOM>(arity, |register| *cpu.x(register as u32) = cpu.kept(end, register));
    Level::from_cell(previous)
}

/// Tries the first of several clauses of this arity; the next instruction is the alternative.
/// It keeps `ROOM` registers, which needs no loop, or as many as the arity if that is zero.
#[derive(Clone, Copy)]
pub struct Try<const ROOM: usize>(pub Ip, pub usize);

impl<const ROOM: usize> Instruction for Try<ROOM> {
    #[inline(always)]
    fn run(&self, cpu: &mut Cpu) -> Flow {
        cpu.push_choice::<ROOM>(self.1, cpu.ip, None);
        cpu.jump_to::<expected::Clause>(self.0)
    }
}

/// Tries a further clause; the next instruction is the alternative.
#[derive(Clone, Copy)]
pub struct Retry<const ROOM: usize>(pub Ip, pub usize);

impl<const ROOM: usize> Instruction for Retry<ROOM> {
    #[inline(always)]
    fn run(&self, cpu: &mut Cpu) -> Flow {
        let b = cpu.machine().b;
        *cpu.word(b, choice::ALTERNATIVE) = cpu.ip.address();
        restore::<ROOM>(cpu, self.1);
        cpu.jump_to::<expected::Clause>(self.0)
    }
}

/// Drops the choice point and tries the last clause.
#[derive(Clone, Copy)]
pub struct Trust<const ROOM: usize>(pub Ip, pub usize);

impl<const ROOM: usize> Instruction for Trust<ROOM> {
    #[inline(always)]
    fn run(&self, cpu: &mut Cpu) -> Flow {
        let previous = restore::<ROOM>(cpu, self.1);
        cut(cpu, previous);
        cpu.jump_to::<expected::Clause>(self.0)
    }
}

/// Makes a choice point inside a clause, whose alternative lies this many words on, just after a site.
#[derive(Clone, Copy)]
pub struct Branch(pub u32);

impl Straight for Branch {
    #[inline(always)]
    fn perform(&self, cpu: &mut Cpu) {
        let alternative = cpu.ip.plus(self.0 as usize);
        cpu.push_choice::<0>(0, alternative, Some(alternative));
    }
}

/// Drops the newest choice point.
#[derive(Clone, Copy)]
pub struct Discard;

impl Straight for Discard {
    #[inline(always)]
    fn perform(&self, cpu: &mut Cpu) {
        let previous = restore::<0>(cpu, 0);
        cut(cpu, previous);
    }
}

/// Notes the newest choice point, for a cut to go back to.
#[derive(Clone, Copy)]
pub struct Mark<P>(pub P);

impl<P: Destination> Straight for Mark<P> {
    #[inline(always)]
    fn perform(&self, cpu: &mut Cpu) {
        let level = cpu.machine().b;
        self.0.set(cpu, level.cell());
    }
}

#[inline(always)]
fn cut(cpu: &mut Cpu, level: Level) {
    cpu.machine().b = level;
    *cpu.internals().boundary() = *cpu.word(level, choice::HEAP);
}

/// Runs the goals that have woken, then drops every choice point newer than the one noted.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct Cut<A>(pub A, pub Pause);

impl<A: Term> Instruction for Cut<A> {
    #[inline(always)]
    fn run(&self, cpu: &mut Cpu) -> Flow {
        let level = Level::from_cell(self.0.get(cpu));
        let machine = cpu.machine();
        if machine.fuel < 0 || level < machine.guarded {
            std::hint::cold_path();
            machine.operands[0].0 = level.cell();
            return cpu.outside(Engine::pause_at_cut);
        }
        debug_assert!(level <= machine.b);
        cut(cpu, level);
        cpu.next_of::<expected::AfterCut>()
    }
}

/// Takes the alternative from the choice point noted, and leaves newer ones alone.
#[derive(Clone, Copy)]
pub struct SoftCut(pub X);

impl Instruction for SoftCut {
    #[inline(always)]
    fn run(&self, cpu: &mut Cpu) -> Flow {
        cpu.machine().operands[0].0 = self.0.get(cpu);
        cpu.outside(|engine| {
            engine.soft_cut(engine.machine.operands[0].0);
            Ok(true)
        })
    }
}
