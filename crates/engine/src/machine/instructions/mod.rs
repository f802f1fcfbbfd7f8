//! The instruction set. An instruction is a Rust type whose fields are its operands, and the first line of
//! its comment gives its meaning.
//!
//! Only an instruction's last field may be a [`Site`](super::Site), which the return address then follows.

mod arithmetic;
mod building;
mod calls;
mod choices;
mod expected;
mod guards;
mod inspecting;
mod matching;
mod meta;
mod records;
mod switching;
mod testing;

pub use arithmetic::*;
pub use building::*;
pub use calls::*;
pub use choices::*;
pub use guards::*;
pub use inspecting::*;
pub use matching::*;
pub use meta::*;
pub use records::*;
pub use switching::*;
pub use testing::*;

use super::cpu::{Cpu, Flow, Instruction};
use super::operands::Absent;

/// An instruction that always goes straight on to the next, and so can be merged with it.
pub trait Straight: Copy + 'static {
    fn perform(&self, cpu: &mut Cpu);
}

impl<S: Straight> Instruction for S {
    #[inline(always)]
    fn run(&self, cpu: &mut Cpu) -> Flow {
        self.perform(cpu);
        cpu.next()
    }
}

impl Straight for Absent {
    #[inline(always)]
    fn perform(&self, _: &mut Cpu) {}
}

/// One instruction and then another, for the price of one.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct Then<S, I>(pub S, pub I);

impl<S: Straight, I: Instruction> Instruction for Then<S, I> {
    #[inline(always)]
    fn run(&self, cpu: &mut Cpu) -> Flow {
        self.0.perform(cpu);
        self.1.run(cpu)
    }
}
