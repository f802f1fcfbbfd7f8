//! The machine's registers while it runs, and all its unchecked access to memory.
//!
//! The registers are the arguments of every handler, so they stay in the processor's own. Nothing here
//! checks a bound in an optimised build. That is sound because
//! - the compiler emits only registers, slots and jumps that exist, and initialises each before its use;
//! - every pointer in a live register or slot is into the heap, which the collector maintains;
//! - `Engine::top_up` leaves more room on the heap, trail and stack than one tank of fuel can fill.
//!
//! A debug build checks these.
#![allow(unsafe_code)]

mod heap;
mod stack;

use cil_terms::{Cell, Internals, Store};

pub use self::stack::each_register;
use super::instructions::{BACKTRACK, Backtrack, FinishUnifying};
use super::{Ip, Machine};
use crate::{Engine, Native};

/// Takes the engine, the heap, the instruction to run, H and E.
pub type Handler = unsafe fn(*mut Engine, *mut u8, Ip, u64, *mut u64) -> Flow;

/// The handler that comes next, or none when the machine is left for Rust code.
#[derive(Clone, Copy)]
pub struct Flow(Option<Handler>);

/// An instruction is its operands, and what it does with them. The `Cpu`'s `ip` is already past it.
pub trait Instruction: Copy + 'static {
    fn run(&self, cpu: &mut Cpu) -> Flow;
}

/// A list of the instructions that often come next, such as `(A, (B, ()))`. A jump through a pointer that has
/// many targets costs about eight cycles, and a test with a direct jump two.
pub trait Expected {
    fn go(cpu: &mut Cpu, next: Handler) -> Flow;
}

impl Expected for () {
    #[inline(always)]
    fn go(cpu: &mut Cpu, next: Handler) -> Flow {
        cpu.go(next)
    }
}

impl<I: Instruction, Others: Expected> Expected for (I, Others) {
    #[inline(always)]
    fn go(cpu: &mut Cpu, next: Handler) -> Flow {
        let is_expected = cfg!(threaded) && std::ptr::fn_addr_eq(next, handler::<I> as Handler);
        if is_expected { cpu.go(handler::<I>) } else { Others::go(cpu, next) }
    }
}

/// In such a list, an instruction that is small enough to be run in the place of the jump.
pub struct InLine<I>(I);

impl<I: Instruction, Others: Expected> Expected for (InLine<I>, Others) {
    #[inline(always)]
    fn go(cpu: &mut Cpu, next: Handler) -> Flow {
        let is_expected = cfg!(threaded) && std::ptr::fn_addr_eq(next, handler::<I> as Handler);
        if is_expected { cpu.run_here::<I>() } else { Others::go(cpu, next) }
    }
}

pub struct Cpu {
    pub ip: Ip,
    engine: *mut Engine,
    heap: *mut u8,
    /// The top of the heap, in bytes.
    pub h: u64,
    /// The end of the current frame.
    e: *mut u64,
    /// How many unifications this instruction has put off.
    pub deferred: usize,
}

/// The operands of an instruction lie after its handler's address; `ip` points to that address.
#[inline(never)]
pub(super) unsafe fn handler<I: Instruction>(
    engine: *mut Engine,
    heap: *mut u8,
    ip: Ip,
    h: u64,
    e: *mut u64,
) -> Flow {
    Cpu { ip, engine, heap, h, e, deferred: 0 }.run_here::<I>()
}

/// Runs an instruction without operands on behalf of the one that has just run, and leaves `ip` alone.
#[inline(never)]
unsafe fn sequel<I: Instruction + Default>(
    engine: *mut Engine,
    heap: *mut u8,
    ip: Ip,
    h: u64,
    e: *mut u64,
) -> Flow {
    I::default().run(&mut Cpu { ip, engine, heap, h, e, deferred: 0 })
}

/// Backtracking sets the other registers, so a handler that may fail need not keep them.
#[inline(never)]
unsafe fn backtrack(engine: *mut Engine, heap: *mut u8) -> Flow {
    Backtrack.run(&mut Cpu { ip: BACKTRACK.ip(), engine, heap, h: 0, e: std::ptr::null_mut(), deferred: 0 })
}

#[inline(never)]
unsafe fn leave(engine: *mut Engine, heap: *mut u8, ip: Ip, h: u64, e: *mut u64) -> Flow {
    Cpu { ip, engine, heap, h, e, deferred: 0 }.put_away();
    // A result that the compiler knows would keep it from making the calls of this function jumps.
    std::hint::black_box(Flow(None))
}

/// Runs from the machine's `ip` until an instruction leaves for Rust code.
#[inline]
pub(super) fn execute(engine: &mut Engine) {
    let mut next = Some(engine.machine.ip.read::<Handler>());
    while let Some(handler) = next {
        let heap = internals(&mut engine.store).heap();
        let (heap, h) = (heap.as_mut_ptr().cast(), 8 * heap.len() as u64);
        let (ip, e) = (engine.machine.ip, engine.machine.stack.as_mut_ptr().wrapping_add(engine.machine.e));
        // SAFETY: these are the registers as they were last put away.
        next = unsafe { handler(engine, heap, ip, h, e).0 };
    }
}

/// The heap and the trail of an engine's store, to be changed at will. Only the machine can name this.
#[inline(always)]
pub(super) fn internals(store: &mut Store) -> Internals<'_> {
    // SAFETY: every caller is a part of the machine that runs on this store.
    unsafe { store.internals() }
}

/// Keeps the loop that it is in from being unrolled, which would make its handler save registers.
#[inline(always)]
pub fn keep_rolled() {
    #[cfg(threaded)]
    // SAFETY: there is no instruction in it.
    unsafe {
        std::arch::asm!("", options(nomem, nostack, preserves_flags))
    };
}

// SAFETY: what an engine shares by `Rc` or points to, it shares only with itself, so it moves as a whole.
// No public method gives out such an `Rc`, and every closure that another crate can hand in is `Send`.
unsafe impl Send for Engine {}
// SAFETY: the address that it keeps is followed only by the engine that it is given back to.
unsafe impl Send for super::barrier::Suspended {}

impl Cpu {
    #[inline(always)]
    pub fn machine(&mut self) -> &mut Machine {
        // SAFETY: `execute` lends the engine, and each of these borrows ends before the next begins.
        unsafe { &mut (*self.engine).machine }
    }

    /// The store, whose heap may seem shorter than it is.
    #[inline(always)]
    pub fn tables(&mut self) -> &mut Store {
        // SAFETY: as in `machine`.
        unsafe { &mut (*self.engine).store }
    }

    #[inline(always)]
    pub(super) fn internals(&mut self) -> Internals<'_> {
        internals(self.tables())
    }

    #[inline(always)]
    fn publish_heap_top(&mut self) {
        let top = self.h as usize / 8;
        debug_assert!(top <= self.internals().heap().capacity());
        // SAFETY: every cell below H has been written.
        unsafe { self.internals().heap().set_len(top) };
    }

    /// The whole store, to be read.
    #[inline(always)]
    pub fn store(&mut self) -> &Store {
        self.publish_heap_top();
        self.tables()
    }

    /// Lends the whole store to Rust code that does not need the engine.
    #[inline(always)]
    pub fn with_store<T>(&mut self, work: impl FnOnce(&mut Store) -> T) -> T {
        self.publish_heap_top();
        let result = work(self.tables());
        self.heap = self.internals().heap().as_mut_ptr().cast();
        self.h = 8 * self.internals().heap().len() as u64;
        result
    }

    #[inline(always)]
    fn put_away(&mut self) {
        self.publish_heap_top();
        (self.machine().ip, self.machine().e) = (self.ip, self.frame());
    }

    #[inline(always)]
    fn go(&mut self, next: Handler) -> Flow {
        if cfg!(threaded) {
            // SAFETY: the registers are passed on as they are.
            return unsafe { next(self.engine, self.heap, self.ip, self.h, self.e) };
        }
        self.put_away();
        Flow(Some(next))
    }

    /// Runs the instruction at `ip`, whose handler is that of an `I`.
    #[inline(always)]
    fn run_here<I: Instruction>(&mut self) -> Flow {
        // SAFETY: the handler was emitted together with an `I`.
        let instruction =
            unsafe { &*std::ptr::with_exposed_provenance::<I>(self.ip.plus(1).address() as usize) };
        self.ip = self.ip.plus(1 + size_of::<I>().div_ceil(8));
        instruction.run(self)
    }

    /// Goes on to the instruction at `ip`.
    #[inline(always)]
    pub fn next(&mut self) -> Flow {
        self.next_of::<()>()
    }

    #[inline(always)]
    pub fn next_of<E: Expected>(&mut self) -> Flow {
        if self.deferred > 0 {
            self.machine().deferred = self.deferred;
            return self.sequel::<FinishUnifying>();
        }
        self.jump_to::<E>(self.ip)
    }

    #[inline(always)]
    pub fn jump(&mut self, target: Ip) -> Flow {
        self.jump_to::<()>(target)
    }

    #[inline(always)]
    pub fn jump_to<E: Expected>(&mut self, target: Ip) -> Flow {
        self.ip = target;
        E::go(self, target.read())
    }

    #[inline(always)]
    pub fn fail(&mut self) -> Flow {
        // SAFETY: the registers are passed on as they are.
        unsafe { backtrack(self.engine, self.heap) }
    }

    /// Goes on with a rare part of this instruction, which has its own handler to keep the common part lean.
    #[inline(always)]
    pub fn sequel<I: Instruction + Default>(&mut self) -> Flow {
        self.go(sequel::<I>)
    }

    /// Leaves the machine for a Rust function. If that succeeds, the machine goes on from `ip`.
    #[inline(always)]
    pub fn outside(&mut self, native: Native) -> Flow {
        self.machine().native = native;
        // SAFETY: the registers are passed on as they are.
        unsafe { leave(self.engine, self.heap, self.ip, self.h, self.e) }
    }

    #[inline(always)]
    pub fn x(&mut self, register: u32) -> &mut Cell {
        debug_assert!((register as usize) < super::REGISTERS);
        // SAFETY: see the top of the file.
        unsafe { self.machine().x.get_unchecked_mut(register as usize) }
    }

    /// A register, read alone: one wide read of two that were just written would stall the processor.
    #[inline(always)]
    pub fn x_alone(&mut self, register: u32) -> Cell {
        // SAFETY: it is a reference.
        unsafe { std::ptr::read_volatile(self.x(register)) }
    }
}
