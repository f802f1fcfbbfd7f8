//! The parts of a store that only the engine's machine may change.
//!
//! The machine follows pointers into the heap, and pushes onto the heap and the trail, without checking any
//! bound. So whoever can shorten or replace them can corrupt memory, and that takes an `unsafe` call.
#![allow(unsafe_code)]

use crate::{Cell, Change, Collector, Store};

/// Unrestricted access to the heap and the trail of a store.
pub struct Internals<'a>(&'a mut Store);

impl Store {
    /// # Safety
    ///
    /// The caller must be the machine that runs on this store, or know that there is none.
    #[inline(always)]
    pub unsafe fn internals(&mut self) -> Internals<'_> {
        Internals(self)
    }
}

impl<'a> Internals<'a> {
    #[inline(always)]
    pub fn heap(self) -> &'a mut Vec<Cell> {
        &mut self.0.heap
    }

    #[inline(always)]
    pub fn trail(self) -> &'a mut Vec<Change> {
        &mut self.0.trail
    }

    /// The top of the heap, in bytes, at the newest choice point. Changes below it are trailed.
    #[inline(always)]
    pub fn boundary(self) -> &'a mut u64 {
        &mut self.0.boundary
    }

    /// The first place on the trail that may hold an attributed variable whose goals have not run.
    #[inline(always)]
    pub fn woken_from(self) -> &'a mut usize {
        &mut self.0.woken_from
    }

    /// Undoes changes, and drops terms, until the trail and the heap have these lengths.
    #[inline]
    pub fn go_back(self, heap: usize, trail: usize) {
        self.0.undo_trail(trail);
        self.0.heap.truncate(heap);
    }

    /// Starts a garbage collection of all that is newer than these lengths of the heap and the trail.
    pub fn collector(self, heap: usize, trail: usize) -> Collector<'a> {
        self.0.collector(heap, trail)
    }
}
