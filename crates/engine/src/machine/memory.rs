//! Managing memory: when the heap grows, when garbage is collected, and when a program has used up its limit.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

use cil_terms::Live;

use super::cpu::internals;
use super::{SLACK, choice};
use crate::{Engine, Error, Result};

/// What a run may use.
#[derive(Clone)]
pub struct Limits {
    /// In bytes, for terms, stacks, clauses, atoms and tables together.
    pub memory: usize,
    pub deadline: Option<Instant>,
    /// Stops the run for as long as it is set.
    pub interrupt: Arc<AtomicBool>,
    /// Is asked now and then whether to stop.
    pub poll: Option<Arc<dyn Fn() -> bool + Send + Sync>>,
}

impl Default for Limits {
    fn default() -> Limits {
        Limits { memory: 2 << 30, deadline: None, interrupt: Arc::default(), poll: None }
    }
}

impl Limits {
    pub(crate) fn usable_memory(&self) -> usize {
        self.memory.min(8 * MAX_CELLS)
    }

    pub(crate) fn out_of_memory(&self) -> Error {
        let limit = self.usable_memory() as f64 / f64::from(1 << 20);
        Error::resource("memory").because(format!("the limit is {limit:.0} MB"))
    }

    /// Stops one long step, which holds this many bytes, if memory or time has run out.
    pub(crate) fn allow(&self, bytes: usize) -> Result<()> {
        if bytes > self.usable_memory() { Err(self.out_of_memory()) } else { self.check() }
    }

    /// Stops a run that has been interrupted, or whose time is up.
    #[cold]
    pub fn check(&self) -> Result<()> {
        if self.interrupt.load(Ordering::Relaxed) {
            return Err(Error::interrupted());
        }
        if self.deadline.is_some_and(|deadline| cil_host::clock::now() >= deadline) {
            return Err(Error::timed_out());
        }
        if self.poll.as_ref().is_some_and(|is_interrupted| is_interrupted()) {
            return Err(Error::interrupted());
        }
        Ok(())
    }
}

/// The least growth of the heap, in cells, between two collections.
const NURSERY: usize = 1 << 19;
/// The least bytes of new symbols between two sweeps.
const SYMBOL_NURSERY: usize = 4 << 20;
/// The most cells that a heap can have, since walks number them in 32 bits.
const MAX_CELLS: usize = u32::MAX as usize;

pub struct Memory {
    /// The lengths of heap and trail, and the bytes of new symbols, at which to collect next.
    heap_due: usize,
    trail_due: usize,
    symbols_due: usize,
    /// The bytes that have been charged, as for solutions and tables.
    stored: usize,
    /// The bytes that the last sweep of symbols had to look through.
    swept: usize,
    pub collections: u64,
    /// Collects at every chance, to show up faults.
    pub is_stressed: bool,
}

impl Default for Memory {
    fn default() -> Memory {
        Memory {
            heap_due: NURSERY,
            trail_due: NURSERY / 2,
            symbols_due: SYMBOL_NURSERY,
            stored: 0,
            swept: 0,
            collections: 0,
            is_stressed: false,
        }
    }
}

impl Engine {
    /// Makes ready to run compiled code, after Rust code that may have bound variables and used memory.
    #[inline]
    pub(super) fn top_up(&mut self) {
        if self.store.may_have_woken() {
            self.machine.raise_alarm();
        }
        if self.machine.needs_topping_up(self.store.heap().len(), self.store.trail().len()) {
            self.grow();
        }
    }

    #[cold]
    fn grow(&mut self) {
        fn room<T>(items: &mut Vec<T>) -> usize {
            if items.capacity() - items.len() <= SLACK {
                items.reserve_exact(items.len() / 4 + 2 * SLACK);
            }
            items.capacity() - SLACK
        }
        self.machine.heap_alarm = room(internals(&mut self.store).heap()).min(self.memory.heap_due);
        self.machine.trail_alarm = room(internals(&mut self.store).trail()).min(self.memory.trail_due);
        if self.is_collection_due() {
            // The step that has filled the heap may have been a long one.
            self.machine.until_clock = 0;
            self.machine.raise_alarm();
        }
    }

    fn is_collection_due(&self) -> bool {
        self.store.heap().len() >= self.memory.heap_due || self.store.trail().len() >= self.memory.trail_due
    }

    pub fn memory_used(&self) -> usize {
        let words = self.store.heap().len() + self.machine.stack_top();
        8 * words + size_of_val(self.store.trail()) + self.stored_bytes() + self.store.symbol_bytes()
    }

    /// Refuses to build a term of this many cells if memory would not hold it.
    pub fn reserve(&mut self, cells: usize) -> Result<()> {
        let fits = self.memory_used().saturating_add(cells.saturating_mul(8)) <= self.limits.usable_memory();
        if fits && self.store.try_reserve(cells) { Ok(()) } else { Err(self.limits.out_of_memory()) }
    }

    /// Counts bytes that are stored off the heap. They count even when this refuses them.
    #[inline]
    pub fn charge(&mut self, bytes: usize) -> Result<()> {
        self.memory.stored += bytes;
        self.check_room(0)
    }

    /// Refuses to store this many more bytes off the heap if memory would not hold them.
    #[inline]
    pub(crate) fn check_room(&self, bytes: usize) -> Result<()> {
        if self.stored_bytes() + bytes > self.limits.usable_memory() {
            Err(self.limits.out_of_memory())
        } else {
            Ok(())
        }
    }

    #[inline]
    fn stored_bytes(&self) -> usize {
        self.memory.stored + self.database.bytes()
    }

    #[inline]
    pub fn refund(&mut self, bytes: usize) {
        self.memory.stored -= bytes;
    }

    /// Asks for a collection at the next pause. A sweep of symbols must look through all clauses and tables, so
    /// it is included only if the symbols that are new since the last one pay for that.
    pub fn request_collection(&mut self) {
        self.memory.heap_due = 0;
        if self.store.fresh_symbol_bytes() >= self.memory.swept / 64 {
            self.memory.symbols_due = 0;
        }
        self.machine.raise_alarm();
    }

    /// Makes the collector run at every chance, or as usual.
    pub fn stress_collector(&mut self, is_stressed: bool) {
        (self.memory.is_stressed, self.memory.swept) = (is_stressed, 0);
        self.request_collection();
    }

    /// Does what is due at a pause where the first `arity` arguments are live.
    #[inline]
    pub(super) fn manage_memory(&mut self, arity: usize) -> Result<()> {
        let mut is_full = self.memory_used() > self.limits.usable_memory();
        if self.database.retired.is_due(is_full) {
            self.database.retired.free_unused(&self.machine.code_in_use());
            is_full = self.memory_used() > self.limits.usable_memory();
        }
        let symbols_due = self.store.fresh_symbol_bytes() >= self.memory.symbols_due;
        if is_full || symbols_due || self.is_collection_due() {
            self.collect(arity, is_full || symbols_due);
            // With less than this to gain, the collector would run all the time.
            if is_full && self.memory_used() > self.limits.usable_memory() / 4 * 3 {
                return Err(self.limits.out_of_memory());
            }
        }
        self.check_room_for_sorts()
    }

    #[cold]
    fn collect(&mut self, arity: usize, with_symbols: bool) {
        self.collect_heap(arity);
        self.memory.collections += 1;
        if with_symbols {
            let mut live = self.store.live_symbols();
            self.machine.keep_symbols(arity, &mut live);
            self.keep_symbols(&mut live);
            let (examined, kept) = self.store.sweep_symbols(live);
            let least = if self.memory.is_stressed { 1 } else { SYMBOL_NURSERY };
            (self.memory.swept, self.memory.symbols_due) = (examined, least.max(kept + examined / 4));
        }
        self.plan_collection();
    }

    /// Lets the heap grow by a multiple of the work that a collection takes, and gives back what is spare.
    pub(crate) fn plan_collection(&mut self) {
        let Engine { machine, store, memory, .. } = self;
        let floor = machine.word(machine.bottom, choice::HEAP) / 8;
        let (heap, trail) = (store.heap().len(), store.trail().len());
        let work = heap - floor + floor / 32 + machine.stack_top() + trail;
        let growth = if memory.is_stressed { 1 + work / 64 } else { NURSERY.max(2 * work) };
        (memory.heap_due, memory.trail_due) = (heap + growth, trail + growth.div_ceil(2));
        (machine.heap_alarm, machine.trail_alarm) = (0, 0);
        if internals(store).heap().capacity() > 4 * (memory.heap_due + SLACK) {
            internals(store).heap().shrink_to(memory.heap_due + 2 * SLACK);
            internals(store).trail().shrink_to(memory.trail_due + 2 * SLACK);
        }
        if machine.stack.len() > 8 * (machine.stack_top() + SLACK) {
            machine.resize_stack(2 * (machine.stack_top() + SLACK));
        }
    }

    /// Keeps the symbols of every term that is stored off the heap.
    fn keep_symbols(&self, live: &mut Live) {
        self.database.keep_symbols(live);
        self.held.iter().for_each(|held| held.what.keep_symbols(live));
        self.keep_symbols_of_parts(live);
    }
}
