//! Machine code as it lies in memory, and the assembler that writes it. Each instruction is the address of
//! its handler, followed by its operands.
//!
//! Addresses of code are plain pointers. They stay good because a predicate's gate lives as long as the
//! engine, and other code is freed only by `database::retired`, once nothing on the stack points into it.
#![allow(unsafe_code)]

use std::cell::UnsafeCell;
use std::mem::MaybeUninit;

use cil_terms::Cell;

use super::cpu::{Handler, Instruction, handler};
use super::instructions::Outside;
use crate::Native;

/// Operands may have padding, and jumps are patched, so a word is neither initialised nor constant.
type Word = UnsafeCell<MaybeUninit<u64>>;

/// The address of an instruction.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[repr(transparent)]
pub struct Ip(*const u64);

impl Ip {
    #[inline(always)]
    pub fn address(self) -> u64 {
        self.0.expose_provenance() as u64
    }

    #[inline(always)]
    pub(super) fn from_address(address: u64) -> Ip {
        Ip(std::ptr::with_exposed_provenance(address as usize))
    }

    #[inline(always)]
    pub fn plus(self, words: usize) -> Ip {
        Ip(self.0.wrapping_add(words))
    }

    /// Reads what the assembler wrote here.
    #[inline(always)]
    pub(super) fn read<T: Copy>(self) -> T {
        // SAFETY: the code is alive (see above), and callers read it as the type that was emitted.
        unsafe { self.0.cast::<T>().read() }
    }

    /// The site that ends just before this return address.
    pub fn site(self) -> Site {
        self.before()
    }

    /// The gate of the call that returns to this address. After a pause it is a word that is no gate.
    pub fn gate_called(self) -> Ip {
        self.before::<super::instructions::Call>().0
    }

    #[inline(always)]
    pub(super) fn before<T: Copy>(self) -> T {
        Ip(self.0.wrapping_byte_sub(size_of::<T>())).read()
    }
}

/// What the frame of a clause holds at a place that the machine comes back to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(C)]
pub struct Site {
    /// Which of the first 64 slots are still needed. All later ones are.
    pub live: u64,
    pub slots: u64,
}

impl Site {
    /// How many slots `live` speaks of.
    pub const TRACKED: usize = 64;
    /// There is no frame: the clause needs none, or the query ends here.
    pub const NO_FRAME: Site = Site { live: 0, slots: u64::MAX };
    /// The frame holds saved registers, and its first slot tells how many.
    pub const SAVED: Site = Site { live: u64::MAX, slots: u64::MAX - 1 };
}

/// Data that an instruction refers to, which the owner of the code keeps for as long as the code.
pub struct Borrowed<T>(*const T);

impl<T> Clone for Borrowed<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Borrowed<T> {}

impl<T> Borrowed<T> {
    pub fn new(data: &std::rc::Rc<T>) -> Self {
        Borrowed(std::rc::Rc::as_ptr(data))
    }

    #[inline(always)]
    pub(super) fn get(&self) -> &T {
        // SAFETY: the instruction that holds this is running, so its code and the data are alive.
        unsafe { &*self.0 }
    }
}

/// A finished run of instructions.
pub struct Code(Vec<Word>);

impl Code {
    pub fn start(&self) -> Ip {
        Ip(self.0.as_ptr().cast())
    }

    pub fn end(&self) -> Ip {
        self.start().plus(self.0.len())
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&*self.0)
    }

    /// Overwrites one operand or instruction.
    pub fn patch(&self, word: usize, write: impl FnOnce(&mut Assembler)) {
        let mut patch = Assembler::default();
        write(&mut patch);
        for (place, new) in self.0[word..].iter().zip(patch.0) {
            // SAFETY: the words are in cells, and the machine does not run while Rust code does.
            unsafe { *place.get() = new.into_inner() };
        }
    }
}

#[derive(Default)]
pub struct Assembler(Vec<Word>);

impl Assembler {
    /// How many words have been written.
    pub fn len(&self) -> usize {
        self.0.len()
    }

    #[inline]
    pub fn emit<I: Instruction>(&mut self, instruction: I) {
        self.data(handler::<I> as Handler);
        self.data(instruction);
    }

    #[inline]
    pub fn data<T: Copy>(&mut self, data: T) {
        const { assert!(align_of::<T>() <= 8) };
        let place = self.grow(size_of::<T>().div_ceil(8));
        // SAFETY: the new words are enough for a `T`, and aligned for it.
        unsafe { place.cast::<T>().write(data) };
    }

    #[inline(never)]
    fn grow(&mut self, words: usize) -> *mut Word {
        let start = self.0.len();
        self.0.resize_with(start + words, || Word::new(MaybeUninit::new(0)));
        self.0[start..].as_mut_ptr()
    }

    /// Reverses the words from this one on, for code that is assembled from its end.
    pub fn reverse_from(&mut self, word: usize) {
        self.0[word..].reverse();
    }

    pub fn finish(mut self) -> Code {
        self.0.shrink_to_fit();
        Code(self.0)
    }
}

/// One instruction that belongs to no predicate, with the site before it.
#[repr(C)]
pub struct Routine<I> {
    site: Site,
    handler: Handler,
    instruction: I,
}

impl<I: Instruction> Routine<I> {
    pub const fn new(site: Site, instruction: I) -> Self {
        Routine { site, handler: handler::<I>, instruction }
    }

    #[inline(always)]
    pub fn ip(&'static self) -> Ip {
        Ip(std::ptr::from_ref(self).cast()).plus(size_of::<Site>() / 8)
    }
}

impl Routine<Outside> {
    /// A routine that runs a Rust function, as an alternative or at the end of a query.
    pub const fn native(run: Native) -> Self {
        Routine::new(Site::NO_FRAME, Outside::routine(run))
    }
}

/// A function as a term, so that it can wait on the stack.
pub(super) fn native_to_cell(native: Native) -> Cell {
    Cell::int((native as *const ()).expose_provenance() as i64)
}

pub(super) fn native_from_cell(cell: Cell) -> Native {
    // SAFETY: callers pass only cells from `native_to_cell`, which they put on the stack themselves.
    unsafe { std::mem::transmute::<*const (), Native>(std::ptr::with_exposed_provenance(cell.index())) }
}
