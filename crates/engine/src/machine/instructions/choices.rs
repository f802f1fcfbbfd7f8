//! Choice points: making them, going back to them, and cutting them away.

use cil_terms::Cell;

use super::{Pause, Straight};
use crate::Engine;
use crate::machine::cpu::{Cpu, Flow, Instruction};
use crate::machine::operands::{Place, Term, X};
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
        let b = cpu.machine().b.index();
        let [alternative, continuation, frame, heap, trail] = [
            *cpu.stack(b - choice::ALTERNATIVE),
            *cpu.stack(b - choice::CONTINUATION),
            *cpu.stack(b - choice::FRAME),
            *cpu.stack(b - choice::HEAP),
            *cpu.stack(b - choice::TRAIL),
        ];
        cpu.h = heap;
        cpu.set_frame(frame as usize);
        cpu.machine().cp = Ip::from_address(continuation);
        cpu.undo_trail(trail as usize);
        cpu.jump(Ip::from_address(alternative))
    }
}

/// A clause to try, and the arity of its predicate. `N` is the arity too, or zero to read it from here.
#[derive(Clone, Copy)]
pub struct Candidate<const N: usize> {
    pub clause: Ip,
    pub arity: usize,
}

impl<const N: usize> Candidate<N> {
    #[inline(always)]
    fn arity(&self) -> usize {
        if N == 0 { self.arity } else { N }
    }

    /// Brings back the arguments of the call, and the level that a cut in the clause goes back to.
    #[inline(always)]
    fn restore(&self, cpu: &mut Cpu) -> Level {
        let b = cpu.machine().b.index();
        let previous = Cell::from_bits(*cpu.stack(b - choice::PREVIOUS));
        *cpu.x(0) = previous;
        for register in 1..=self.arity() {
            *cpu.x(register as u32) = Cell::from_bits(*cpu.stack(b - choice::SIZE - register));
        }
        Level::from_cell(previous)
    }
}

/// Tries the first of several clauses; the next instruction is the alternative.
#[derive(Clone, Copy)]
pub struct Try<const N: usize>(pub Candidate<N>);

impl<const N: usize> Instruction for Try<N> {
    #[inline(always)]
    fn run(&self, cpu: &mut Cpu) -> Flow {
        let continuation = cpu.machine().cp;
        cpu.push_choice(self.0.arity(), cpu.ip, continuation);
        cpu.jump(self.0.clause)
    }
}

/// Tries a further clause; the next instruction is the alternative.
#[derive(Clone, Copy)]
pub struct Retry<const N: usize>(pub Candidate<N>);

impl<const N: usize> Instruction for Retry<N> {
    #[inline(always)]
    fn run(&self, cpu: &mut Cpu) -> Flow {
        self.0.restore(cpu);
        let b = cpu.machine().b.index();
        *cpu.stack(b - choice::ALTERNATIVE) = cpu.ip.address();
        cpu.jump(self.0.clause)
    }
}

/// Drops the choice point and tries the last clause.
#[derive(Clone, Copy)]
pub struct Trust<const N: usize>(pub Candidate<N>);

impl<const N: usize> Instruction for Trust<N> {
    #[inline(always)]
    fn run(&self, cpu: &mut Cpu) -> Flow {
        let previous = self.0.restore(cpu);
        cut(cpu, previous);
        cpu.jump(self.0.clause)
    }
}

/// Makes a choice point inside a clause, whose alternative lies this many words on, just after a site.
#[derive(Clone, Copy)]
pub struct Branch(pub u32);

impl Straight for Branch {
    #[inline(always)]
    fn perform(&self, cpu: &mut Cpu) {
        let alternative = cpu.ip.plus(self.0 as usize);
        cpu.push_choice(0, alternative, alternative);
    }
}

/// Drops the newest choice point.
#[derive(Clone, Copy)]
pub struct Discard;

impl Straight for Discard {
    #[inline(always)]
    fn perform(&self, cpu: &mut Cpu) {
        let previous = Candidate::<0> { clause: cpu.ip, arity: 0 }.restore(cpu);
        cut(cpu, previous);
    }
}

/// Notes the newest choice point, for a cut to go back to.
#[derive(Clone, Copy)]
pub struct Mark<P>(pub P);

impl<P: Place> Straight for Mark<P> {
    #[inline(always)]
    fn perform(&self, cpu: &mut Cpu) {
        let level = cpu.machine().b;
        self.0.set(cpu, level.cell());
    }
}

#[inline(always)]
fn cut(cpu: &mut Cpu, level: Level) {
    cpu.machine().b = level;
    cpu.tables().boundary = *cpu.stack(level.index() - choice::HEAP);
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
        cpu.next()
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
