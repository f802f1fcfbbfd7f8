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

use cil_terms::{Cell, Change, Store, Tag};

use super::instructions::{BACKTRACK, Backtrack, FinishUnifying};
use super::{Ip, Machine, choice, frame};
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
        let (heap, h) = (engine.store.heap.as_mut_ptr().cast(), 8 * engine.store.heap.len() as u64);
        let (ip, e) = (engine.machine.ip, engine.machine.stack.as_mut_ptr().wrapping_add(engine.machine.e));
        // SAFETY: these are the registers as they were last put away.
        next = unsafe { handler(engine, heap, ip, h, e).0 };
    }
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

/// Visits the registers from 1 to `ROOM`, or to `arity` if that is zero.
#[inline(always)]
pub fn each_register<const ROOM: usize>(arity: usize, mut visit: impl FnMut(usize)) {
    if ROOM > 0 {
        return (1..ROOM + 1).for_each(visit);
    }
    for register in 1..arity + 1 {
        keep_rolled();
        visit(register);
    }
}

// SAFETY: what an engine shares by `Rc` or points to, it shares only with itself, so it moves as a whole.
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
    fn publish_heap_top(&mut self) {
        let top = self.h as usize / 8;
        debug_assert!(top <= self.tables().heap.capacity());
        // SAFETY: every cell below H has been written.
        unsafe { self.tables().heap.set_len(top) };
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
        self.heap = self.tables().heap.as_mut_ptr().cast();
        self.h = 8 * self.tables().heap.len() as u64;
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

    /// A word of the current frame, by its negative distance from the end.
    #[inline(always)]
    pub fn y(&mut self, offset: i32) -> &mut u64 {
        debug_assert!(offset < 0 && self.frame().checked_add_signed(offset as isize).is_some());
        // SAFETY: see the top of the file.
        unsafe { &mut *self.e.offset(offset as isize) }
    }

    /// The index on the stack of the end of the current frame.
    #[inline(always)]
    pub fn frame(&mut self) -> usize {
        (self.e.addr() - self.machine().stack.as_ptr().addr()) / 8
    }

    /// The first free word of the stack.
    #[inline(always)]
    fn stack_top(&mut self) -> *mut u64 {
        self.e.max(self.newest_choice())
    }

    #[inline(always)]
    pub fn push_frame(&mut self, words: u32) {
        let previous = self.e;
        self.e = self.stack_top().wrapping_add(words as usize);
        debug_assert!(self.frame() <= self.machine().stack.len());
        *self.y(-(frame::LINK as i32)) = (self.e.addr() - previous.addr()) as u64;
        *self.y(-(frame::CONTINUATION as i32)) = self.machine().cp.address();
    }

    /// Drops the current frame, and gives its continuation.
    #[inline(always)]
    pub fn pop_frame(&mut self) -> Ip {
        let continuation = Ip::from_address(*self.y(-(frame::CONTINUATION as i32)));
        self.e = self.e.wrapping_byte_sub(*self.y(-(frame::LINK as i32)) as usize);
        continuation
    }

    /// Makes a choice point that keeps `arity` arguments, with room for `ROOM` unless that is zero.
    #[inline(always)]
    pub fn push_choice<const ROOM: usize>(
        &mut self,
        arity: usize,
        alternative: Ip,
        continuation: Option<Ip>,
    ) {
        let end = self.stack_top().wrapping_add(if ROOM > 0 { ROOM } else { arity } + choice::SIZE);
        debug_assert!(end <= self.machine().stack.as_mut_ptr_range().end);
        // SAFETY: see the top of the file.
        let set = |field: usize, word: u64| unsafe { end.sub(field).write_volatile(word) };
        set(choice::ARITY, arity as u64);
        set(choice::ALTERNATIVE, alternative.address());
        set(choice::PREVIOUS, self.machine().b.cell().bits());
        set(choice::CONTINUATION, continuation.unwrap_or(self.machine().cp).address());
        set(choice::FRAME, (end.addr() - self.e.addr()) as u64);
        set(choice::HEAP, self.h);
        set(choice::TRAIL, self.tables().trail.len() as u64);
        each_register::<ROOM>(arity, |register| {
            set(choice::SIZE + register, self.x_alone(register as u32).bits())
        });
        self.machine().b = super::Level::at_bytes(end.addr() - self.machine().stack.as_ptr().addr());
        self.tables().boundary = self.h;
    }

    /// A word of a choice point.
    #[inline(always)]
    pub fn word(&mut self, choice: super::Level, field: usize) -> &mut u64 {
        debug_assert!((field..=self.machine().stack.len()).contains(&choice.index()));
        // SAFETY: see the top of the file.
        unsafe { &mut *self.machine().stack.as_mut_ptr().add(choice.index()).sub(field) }
    }

    /// An argument that a choice point keeps, read alone as in [`Cpu::x_alone`].
    #[inline(always)]
    pub fn kept(&mut self, choice: *const u64, register: usize) -> Cell {
        // SAFETY: see the top of the file.
        Cell::from_bits(unsafe { choice.sub(choice::SIZE + register).read_volatile() })
    }

    /// The end of the newest choice point.
    #[inline(always)]
    pub fn newest_choice(&mut self) -> *mut u64 {
        let b = self.machine().b.index();
        self.machine().stack.as_mut_ptr().wrapping_add(b)
    }

    /// Goes back to the state that the newest choice point keeps, apart from the arguments. Gives its alternative.
    #[inline(always)]
    pub fn rewind(&mut self) -> Ip {
        let end = self.newest_choice();
        // SAFETY: see the top of the file.
        let word = |field: usize| unsafe { end.sub(field).read_volatile() };
        self.undo_trail(word(choice::TRAIL) as usize);
        self.machine().cp = Ip::from_address(word(choice::CONTINUATION));
        (self.h, self.e) = (word(choice::HEAP), end.wrapping_byte_sub(word(choice::FRAME) as usize));
        Ip::from_address(word(choice::ALTERNATIVE))
    }

    /// The cell that lies `bytes` into the heap.
    #[inline(always)]
    pub fn at(&mut self, bytes: u64) -> &mut Cell {
        debug_assert!(bytes.is_multiple_of(8) && (bytes as usize) < 8 * self.tables().heap.capacity());
        // SAFETY: see the top of the file.
        unsafe { &mut *self.heap.add(bytes as usize).cast() }
    }

    #[inline(always)]
    pub fn push(&mut self, cell: Cell) {
        *self.at(self.h) = cell;
        self.h += 8;
    }

    #[inline(always)]
    pub fn new_variable(&mut self) -> Cell {
        let var = Cell::from_bits(self.h);
        self.push(var);
        var
    }

    #[inline(always)]
    pub fn deref(&mut self, mut cell: Cell) -> Cell {
        while cell.is_var() {
            let value = *self.at(cell.bits() & !7);
            if value == cell {
                break;
            }
            cell = value;
        }
        cell
    }

    #[inline(always)]
    pub fn trail(&mut self, place: u64, old: Cell) {
        let trail = &mut self.tables().trail;
        debug_assert!(trail.len() < trail.capacity());
        // SAFETY: see the top of the file.
        unsafe {
            let length = trail.len();
            trail.set_len(length + 1);
            trail.as_mut_ptr().add(length).write(Change { place: Cell::from_bits(place), old });
        }
    }

    #[inline(always)]
    fn undo_trail(&mut self, length: usize) {
        let (changes, mut top) = (self.tables().trail.as_ptr(), self.tables().trail.len());
        debug_assert!(length <= top);
        while top > length {
            keep_rolled();
            top -= 1;
            // SAFETY: the index is below the trail's length.
            let Change { place, old } = unsafe { changes.add(top).read() };
            *self.at(place.bits()) = old;
        }
        // SAFETY: it only gets shorter.
        unsafe { self.tables().trail.set_len(length) };
    }

    /// Binds a dereferenced variable, as [`Store::bind`] does.
    #[inline(always)]
    pub fn bind(&mut self, var: Cell, value: Cell) {
        if var.bits() & Tag::Attributed as u64 == 0 {
            *self.at(var.bits()) = value;
            if var.bits() < self.tables().boundary {
                self.trail(var.bits(), var);
            }
        } else {
            std::hint::cold_path();
            *self.at(var.bits() & !7) = value;
            if self.tables().trail.len() < self.tables().woken_from {
                self.tables().woken_from = self.tables().trail.len();
            }
            self.trail(var.bits() & !7, var);
            self.machine().raise_alarm();
        }
    }

    /// Unifies two terms, or tells that they clash. What must be entered is put off to the instruction's end.
    #[inline(always)]
    pub fn unify(&mut self, a: Cell, b: Cell) -> bool {
        let (a, b) = (self.deref(a), self.deref(b));
        if a == b {
            return true;
        }
        if a.is(Tag::Var) && !(b.is(Tag::Var) && a < b) {
            self.bind(a, b);
        } else if b.is(Tag::Var) {
            self.bind(b, a);
        } else if a.is_var() || b.is_var() || a.tag() == b.tag() && a.is_pointer() {
            let count = self.deferred;
            self.machine().operands[count % super::DEFERRED] = (a, b);
            self.deferred += 1;
        } else {
            return false;
        }
        true
    }

    #[inline(always)]
    pub fn unify_constant(&mut self, term: Cell, constant: Cell) -> bool {
        let term = self.deref(term);
        if term.is_var() {
            self.bind(term, constant);
            return true;
        }
        term == constant
    }
}
