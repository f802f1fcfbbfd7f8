//! The abstract machine that runs compiled clauses: a register machine in the line of Warren's (the WAM),
//! with the Rust code that does its rarer work.
//!
//! `cpu` and `instructions` run compiled code. For anything rare or large, an instruction names a Rust
//! function and returns to [`Engine::run`], which calls it and starts the machine again. Built-ins are such
//! functions; they steer the machine through `stack`, `held` and `solve`.
//!
//! The registers have their names from the WAM: `x` for the arguments and temporaries, `e` for the current frame,
//! `b` for the newest choice point, `cp` for the continuation, `h` for the top of the heap, and `ip` for the
//! instruction to run.

mod barrier;
mod code;
mod cpu;
mod exceptions;
mod held;
pub mod instructions;
mod keys;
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
pub use self::keys::{Key, Path, resolve};
pub use self::memory::{Limits, Memory};
use self::pause::{STEPS_PER_LOOK, STEPS_TO_CLEAN_UP};
pub use self::stack::{Frame, Level, choice, frame};
use crate::{Engine, MAX_ARITY, Native, Outcome};

/// The arguments, the temporaries of the largest term that is compiled in line, and a scratch register.
pub const REGISTERS: usize = 1280;
/// The most pairs that an instruction can put off unifying.
const DEFERRED: usize = 128;
/// A full tank of fuel: how many calls and returns the machine makes between two pauses.
const TANK: i64 = 256;
/// How many words of the heap, the trail or the stack a clause may take between two calls, before it must
/// ask for more room. The code that takes them is called a stretch.
pub const STRETCH: usize = 512;
/// The most words that one operation takes. The last operation of a stretch may go over by this much.
pub const LARGEST_OPERATION: usize = 256;
/// The free words that the heap, the trail and the stack have whenever the machine starts to run.
const SLACK: usize = 1 << 20;

// One unit of fuel pays for a choice point, a frame, a stretch of the clause that is called, and a stretch of the
// clause that it returns to. The machine finishes what the last unit paid for before it finds the tank empty.
const _: () = {
    let (choice, frame) = (choice::SIZE + MAX_ARITY, frame::SIZE + STRETCH);
    let unit = choice + frame + 2 * (STRETCH + LARGEST_OPERATION) + DEFERRED;
    assert!((TANK as usize + 2) * unit <= SLACK, "the slack must cover a tank of fuel");
};

/// The number of a predicate's entry in the database. The machine only passes it on to the functions that it runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct PredicateId(pub(crate) u32);

impl PredicateId {
    pub const NONE: PredicateId = PredicateId(u32::MAX);
}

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
    /// The fuel that has gone on other things than calls.
    burnt_besides: u64,
    /// How many more steps of unknown length may be taken before the time limit is looked at.
    until_clock: i32,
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
    has_missed_a_jump: bool,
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
            burnt_besides: 0,
            until_clock: STEPS_PER_LOOK,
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
            has_missed_a_jump: false,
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
        self.check_store();
        loop {
            match outcome {
                Ok(true) => {}
                Ok(false) => self.machine.ip = BACKTRACK.ip(),
                Err(error) => {
                    let until_clock = std::mem::replace(&mut self.machine.until_clock, STEPS_TO_CLEAN_UP);
                    let unwound = self.unwind(error);
                    self.machine.until_clock = until_clock;
                    outcome = unwound?;
                    continue;
                }
            }
            if let Some(has_answer) = self.machine.finished.take() {
                return Ok(has_answer);
            }
            self.machine.until_clock -= 1;
            if self.machine.until_clock < 0
                && let Err(error) = self.look_at_limits()
            {
                outcome = Err(error);
                continue;
            }
            self.top_up();
            cpu::execute(self);
            outcome = (self.machine.native)(self);
        }
    }

    /// Other code has had the store since the machine last ran. This makes sure that all that the newest choice
    /// point goes back to is still there, and has the free room measured again.
    fn check_store(&mut self) {
        let (machine, store) = (&mut self.machine, &self.store);
        assert!(
            machine.word(machine.b, choice::HEAP) <= 8 * store.heap().len()
                && machine.word(machine.b, choice::TRAIL) <= store.trail().len(),
            "the store was replaced or rewound under an open query"
        );
        machine.heap_alarm = 0;
    }

    /// How many predicates have been called.
    pub fn inferences(&self) -> u64 {
        let in_this_tank = TANK - i64::from(self.machine.fuel as i32);
        self.machine.burnt + in_this_tank as u64 - self.machine.burnt_besides
    }
}
