//! The machine: a register machine in the line of the WAM, and the Rust code that it leaves for.
//!
//! `cpu` and `instructions` run compiled code. For anything rare or large, an instruction names a Rust
//! function and returns to [`Engine::run`], which calls it and starts the machine again. Built-ins are such
//! functions; they steer the machine through `stack`, `held` and `solve`.

mod barrier;
mod code;
mod cpu;
mod exceptions;
mod held;
pub mod instructions;
mod memory;
pub mod operands;
mod pause;
mod roots;
mod solve;
mod stack;

use cil_terms::Cell;

use self::barrier::ANSWER;
pub use self::barrier::Suspended;
pub use self::code::{Assembler, Borrowed, Code, Ip, Routine, Site};
pub use self::cpu::Instruction;
pub use self::exceptions::TRACE_DEPTH;
pub use self::held::{Bag, Held, Holding};
use self::instructions::{BACKTRACK, Callees};
pub use self::memory::{Limits, Memory};
pub use self::stack::{Frame, Level, choice, frame};
use crate::{Engine, Native, Outcome, PredicateId};

/// The most arguments that a predicate can have.
pub const MAX_ARITY: usize = 1000;
/// The arguments, the temporaries of the largest term that is compiled in line, and a scratch register.
pub const REGISTERS: usize = 1280;
/// The most pairs that an instruction can put off unifying.
const DEFERRED: usize = 128;
/// The calls and returns between two pauses.
const TANK: i64 = 256;
/// The most words that straight code may take from the heap, trail or stack before it reserves more.
pub const STRETCH: usize = 512;
/// The free words that heap, trail and stack always have: more than a tank's worth of stretches and calls.
const SLACK: usize = 1 << 20;

/// The registers and the stack. The fields come in the order of how often instructions use them.
#[repr(C)]
pub struct Machine {
    fuel: i64,
    /// The continuation: where the running predicate returns to.
    pub cp: Ip,
    /// The newest choice point.
    pub b: Level,
    /// The newest choice point with something held beside it, which a cut must not just drop.
    guarded: Level,
    returns: u64,
    /// Frames and choice points, by turns.
    pub stack: Vec<u64>,
    /// The slots of the record at S that the clause has yet to match.
    fields: u64,
    pub ip: Ip,
    /// The end of the current frame.
    pub e: usize,
    /// Where the next argument of a matched term lies, in bytes; or zero while a term is being built.
    s: u64,
    /// The function that the machine was left for, and what the instruction passed to it.
    native: Native,
    pub predicate: PredicateId,
    pub detail: u32,
    deferred: usize,
    otherwise: Ip,
    result: u32,
    /// The lengths of heap and trail past which there is too little slack, or garbage to collect.
    heap_alarm: usize,
    trail_alarm: usize,
    /// The fuel of all earlier tanks.
    burnt: u64,
    /// The choice point at the bottom of the newest query.
    pub bottom: Level,
    finished: Option<bool>,
    operands: [(Cell, Cell); DEFERRED],
    pub x: [Cell; REGISTERS],
    callees: Callees,
}

impl Machine {
    pub fn new() -> Machine {
        Machine {
            fuel: TANK,
            cp: ANSWER.ip(),
            b: Level::at(0),
            guarded: Level::at(0),
            returns: 0,
            stack: vec![0; 2 * SLACK],
            fields: 0,
            ip: ANSWER.ip(),
            e: 0,
            s: 0,
            native: |_| Ok(false),
            predicate: PredicateId::NONE,
            detail: 0,
            operands: [(Cell::NOTHING, Cell::NOTHING); DEFERRED],
            deferred: 0,
            otherwise: ANSWER.ip(),
            result: 0,
            heap_alarm: 0,
            trail_alarm: 0,
            burnt: 0,
            bottom: Level::at(0),
            finished: None,
            x: [Cell::NOTHING; REGISTERS],
            callees: Callees::new(),
        }
    }

    /// Makes the machine pause at its next chance. The low half of the fuel stays as it is.
    #[inline(always)]
    pub fn raise_alarm(&mut self) {
        self.fuel |= -1 << 62;
    }

    #[inline(always)]
    fn needs_topping_up(&self, heap: usize, trail: usize) -> bool {
        heap >= self.heap_alarm || trail >= self.trail_alarm
    }
}

impl Engine {
    /// Runs the newest query, from the outcome of its last step, until it has an answer or no more.
    pub(crate) fn run(&mut self, mut outcome: Outcome) -> Outcome {
        loop {
            match outcome {
                Ok(true) => {}
                Ok(false) => self.machine.ip = BACKTRACK.ip(),
                Err(error) => {
                    outcome = self.unwind(error)?;
                    continue;
                }
            }
            if let Some(has_answer) = self.machine.finished.take() {
                return Ok(has_answer);
            }
            self.top_up();
            cpu::execute(self);
            outcome = (self.machine.native)(self);
        }
    }

    /// How many predicates have been called.
    pub fn inferences(&self) -> u64 {
        let in_this_tank = TANK - i64::from(self.machine.fuel as i32);
        self.machine.burnt + in_this_tank as u64 - self.machine.returns
    }
}
