//! The machine's registers while it runs, and all its unchecked access to memory.
//!
//! The registers are the arguments of every handler, so they stay in the processor's own. In an optimised
//! build nothing here checks a bound. That rests on three conditions:
//!
//! - Compiled code uses only registers, slots and jumps that exist, and sets each before it reads it.
//!   In a debug build, `compile::verify` checks this of every clause.
//! - The heap, the trail and the stack have more free room than the machine can fill between two pauses.
//!   An assertion beside `SLACK` checks this when the crate is compiled. Safe code cannot shorten the heap or
//!   the trail, except by going back to a mark, and `Engine::run` checks the store whenever a query goes on.
//! - Every cell that the machine is given is a term of its own store, which backtracking or the collector has
//!   not taken away since.
//!
//! The types do not enforce the last condition: a `Cell` is a plain word, which can be kept for too long or
//! made up. Code that breaks it can corrupt memory without saying `unsafe`. So can code that swaps or rewinds
//! the store from inside a built-in, or that gives a query to another engine or closes it out of turn. This
//! crate is therefore for `cil-lang`'s own use, whose public API gives out no cell and no store. A debug
//! build checks each access against the bounds of its memory.
#![allow(unsafe_code)]

mod dispatch;
mod heap;
mod stack;

use cil_terms::{Cell, Internals, Store};

pub use self::dispatch::{Flow, Handler, InLine, Instruction, execute, handler};
pub use self::stack::each_register;
use super::{Ip, Machine};
use crate::Engine;

/// The registers of the running machine. An instruction reaches the heap and the stack through its methods.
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
