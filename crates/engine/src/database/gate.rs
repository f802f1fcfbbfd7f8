//! The gate of a predicate: the one address through which all compiled calls reach it.
//!
//! A gate is a jump whose target can be changed. It starts out leading to the linker, which finds the
//! definition and aims the gate at it. When the definition changes, the gate is led back to the linker. So no
//! caller is compiled again when a predicate is redefined, imported or tabled.

use crate::Native;
use crate::machine::instructions::{BACKTRACK, Gate, Outside};
use crate::machine::{Assembler, Code, Instruction, Ip, PredicateId};

/// A [`Gate`] instruction, and after it room for one instruction that it can lead to.
pub struct GateCode(Code);

impl GateCode {
    /// A gate that leads to a Rust function.
    pub fn new(predicate: PredicateId, arity: usize, run: Native) -> GateCode {
        let mut code = Assembler::default();
        code.emit(Gate { target: BACKTRACK.ip(), arity });
        code.emit(Outside::routine(run));
        let gate = GateCode(code.finish());
        gate.lead_to(predicate, run);
        gate
    }

    #[inline]
    pub fn address(&self) -> Ip {
        self.0.start()
    }

    /// Leads to a Rust function, which runs as this predicate.
    pub fn lead_to(&self, predicate: PredicateId, run: Native) {
        let detail = Gate::at(self.address()).arity as u32;
        self.lead_through(Outside { run, predicate, detail });
    }

    /// Leads to an instruction, which must be no larger than [`Outside`].
    pub fn lead_through<I: Instruction>(&self, instruction: I) {
        const { assert!(size_of::<I>() <= size_of::<Outside>()) };
        self.0.patch(Gate::WORDS, |code| code.emit(instruction));
        self.aim(self.address().plus(Gate::WORDS));
    }

    /// Leads to compiled code.
    pub fn aim(&self, target: Ip) {
        self.0.patch(Gate::TARGET, |code| code.data(target));
    }
}
