//! The instructions that call a predicate, return from one, and make and drop the frame of a clause.
//!
//! Each call and return burns one unit of fuel. When it runs out, or an alarm makes it negative, the machine
//! stops to wake goals, collect garbage and look at its limits: one test on the fast path serves them all.

use super::{Straight, expected};
use crate::machine::cpu::{Cpu, Flow, Instruction};
use crate::machine::operands::{Destination, X, Y};
use crate::machine::{Ip, Routine, Site, frame};
use crate::{Engine, Native, PredicateId};

pub static PROCEED: Routine<Proceed> = Routine::new(Site::NO_FRAME, Proceed);

/// The gate of a predicate, through which every call goes: continues at the predicate's present code.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct Gate {
    pub target: Ip,
    pub arity: usize,
}

impl Gate {
    /// The word of a gate's code that holds its target.
    pub const TARGET: usize = 1;
    /// How many words a gate's code has.
    pub const WORDS: usize = 3;

    pub fn at(gate: Ip) -> Gate {
        gate.plus(Gate::TARGET).read()
    }
}

impl Instruction for Gate {
    #[inline(always)]
    fn run(&self, cpu: &mut Cpu) -> Flow {
        Execute(Ip::from_address(cpu.ip.address() - 8 * Gate::WORDS as u64)).run(cpu)
    }
}

/// Goes on in the predicate behind this gate, as the last thing that a clause does.
#[derive(Clone, Copy)]
pub struct Execute(pub Ip);

impl Instruction for Execute {
    #[inline(always)]
    fn run(&self, cpu: &mut Cpu) -> Flow {
        let machine = cpu.machine();
        machine.fuel -= 1;
        if machine.fuel < 0 {
            std::hint::cold_path();
            cpu.ip = self.0;
            return cpu.outside(Engine::pause_at_call);
        }
        machine.x[0] = machine.b.cell();
        cpu.jump_to::<expected::Predicate>(self.0.plus(Gate::TARGET).read())
    }
}

/// Calls the predicate behind this gate, and comes back.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct Call(pub Ip, pub Site);

impl Instruction for Call {
    #[inline(always)]
    fn run(&self, cpu: &mut Cpu) -> Flow {
        cpu.machine().cp = cpu.ip;
        Execute(self.0).run(cpu)
    }
}

/// Returns from a clause that has no frame.
#[derive(Clone, Copy)]
pub struct Proceed;

impl Instruction for Proceed {
    #[inline(always)]
    fn run(&self, cpu: &mut Cpu) -> Flow {
        if cpu.machine().fuel < 0 {
            std::hint::cold_path();
            return cpu.outside(Engine::pause_at_return);
        }
        let continuation = cpu.machine().cp;
        cpu.jump(continuation)
    }
}

/// Drops the frame and returns.
#[derive(Clone, Copy)]
pub struct Return;

impl Instruction for Return {
    #[inline(always)]
    fn run(&self, cpu: &mut Cpu) -> Flow {
        Deallocate.perform(cpu);
        cpu.machine().fuel -= 1;
        cpu.machine().burnt_besides += 1;
        Proceed.run(cpu)
    }
}

/// Makes a frame with this many slots, and saves some registers in the first ones.
#[derive(Clone, Copy)]
pub struct Allocate {
    pub slots: u32,
    pub count: u32,
    pub saved: [X; Allocate::MOST_SAVED],
}

impl Allocate {
    pub const MOST_SAVED: usize = 6;
}

impl Straight for Allocate {
    #[inline(always)]
    fn perform(&self, cpu: &mut Cpu) {
        cpu.push_frame(self.slots + frame::SIZE as u32);
        for slot in 0..Allocate::MOST_SAVED {
            if slot == self.count as usize {
                break;
            }
            let term = cpu.x_alone(self.saved[slot].0);
            Y::slot(slot as u32).set(cpu, term);
        }
    }
}

/// Drops the frame.
#[derive(Clone, Copy)]
pub struct Deallocate;

impl Straight for Deallocate {
    #[inline(always)]
    fn perform(&self, cpu: &mut Cpu) {
        cpu.machine().cp = cpu.pop_frame();
    }
}

/// Skips this many words.
#[derive(Clone, Copy)]
pub struct Skip(pub u32);

impl Straight for Skip {
    #[inline(always)]
    fn perform(&self, cpu: &mut Cpu) {
        cpu.ip = cpu.ip.plus(self.0 as usize);
    }
}

/// A place inside a clause where other goals can run: the registers that are live there, and the frame.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct Pause {
    pub registers: u64,
    pub site: Site,
}

/// Runs the goals that have woken, if any.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct Wake(pub Pause);

impl Instruction for Wake {
    #[inline(always)]
    fn run(&self, cpu: &mut Cpu) -> Flow {
        if cpu.machine().fuel < 0 {
            std::hint::cold_path();
            return cpu.outside(Engine::pause_in_clause);
        }
        cpu.next()
    }
}

/// Burns a unit of fuel, and pauses if there is none. It starts the later branch of a disjunction, because
/// a row of disjunctions can backtrack for any length of time without a call.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct Burn(pub Pause);

impl Instruction for Burn {
    #[inline(always)]
    fn run(&self, cpu: &mut Cpu) -> Flow {
        cpu.machine().fuel -= 1;
        cpu.machine().burnt_besides += 1;
        Wake(self.0).run(cpu)
    }
}

/// Runs a Rust function as a predicate, and returns unless the function goes elsewhere.
#[derive(Clone, Copy)]
pub struct Outside {
    pub run: Native,
    pub predicate: PredicateId,
    /// The arity, for a built-in.
    pub detail: u32,
}

impl Outside {
    pub const fn routine(run: Native) -> Outside {
        Outside { run, predicate: PredicateId::NONE, detail: 0 }
    }
}

impl Instruction for Outside {
    #[inline(always)]
    fn run(&self, cpu: &mut Cpu) -> Flow {
        (cpu.machine().predicate, cpu.machine().detail) = (self.predicate, self.detail);
        cpu.ip = PROCEED.ip();
        cpu.outside(self.run)
    }
}
