//! Frames and choice points, as instructions make and read them, without checks of bounds. `machine::stack`
//! gives their layout.

use cil_terms::Cell;

use super::{Cpu, keep_rolled};
use crate::machine::{Ip, Level, choice, frame};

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

impl Cpu {
    /// A word of the current frame, by its negative distance from the end.
    #[inline(always)]
    pub fn y(&mut self, offset: i32) -> &mut u64 {
        debug_assert!(offset < 0 && self.frame().checked_add_signed(offset as isize).is_some());
        // SAFETY: see the top of `cpu`.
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
        // SAFETY: see the top of `cpu`.
        let set = |field: usize, word: u64| unsafe { end.sub(field).write_volatile(word) };
        set(choice::ARITY, arity as u64);
        set(choice::ALTERNATIVE, alternative.address());
        set(choice::PREVIOUS, self.machine().b.cell().bits());
        set(choice::CONTINUATION, continuation.unwrap_or(self.machine().cp).address());
        set(choice::FRAME, (end.addr() - self.e.addr()) as u64);
        set(choice::HEAP, self.h);
        set(choice::TRAIL, self.internals().trail().len() as u64);
        each_register::<ROOM>(arity, |register| {
            set(choice::SIZE + register, self.x_alone(register as u32).bits())
        });
        self.machine().b = Level::at_bytes(end.addr() - self.machine().stack.as_ptr().addr());
        *self.internals().boundary() = self.h;
    }

    /// A word of a choice point.
    #[inline(always)]
    pub fn word(&mut self, choice: Level, field: usize) -> &mut u64 {
        debug_assert!((field..=self.machine().stack.len()).contains(&choice.index()));
        // SAFETY: see the top of `cpu`.
        unsafe { &mut *self.machine().stack.as_mut_ptr().add(choice.index()).sub(field) }
    }

    /// An argument that a choice point keeps, read alone as in [`Cpu::x_alone`].
    #[inline(always)]
    pub fn kept(&mut self, choice: *const u64, register: usize) -> Cell {
        // SAFETY: see the top of `cpu`.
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
        // SAFETY: see the top of `cpu`.
        let word = |field: usize| unsafe { end.sub(field).read_volatile() };
        self.undo_trail(word(choice::TRAIL) as usize);
        self.machine().cp = Ip::from_address(word(choice::CONTINUATION));
        (self.h, self.e) = (word(choice::HEAP), end.wrapping_byte_sub(word(choice::FRAME) as usize));
        Ip::from_address(word(choice::ALTERNATIVE))
    }
}
