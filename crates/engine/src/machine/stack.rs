//! The stack, as Rust code sees it. It holds frames and choice points, both addressed from their ends.
//!
//! A frame (the WAM's environment) keeps the variables that a clause needs after a call, and where the clause
//! returns to. A choice point keeps all that backtracking needs to try an alternative.

use cil_terms::Cell;

use super::code::{native_from_cell, native_to_cell};
use super::cpu::internals;
use super::instructions::{EXHAUSTED, Outside};
use super::{Ip, Machine, Routine, SLACK, Site};
use crate::{Engine, Native, Outcome};

/// The words of a frame, by their distance from its end. The slots lie before them, backwards.
pub mod frame {
    /// The distance to the end of the previous frame, in bytes.
    pub const LINK: usize = 1;
    pub const CONTINUATION: usize = 2;
    pub const SIZE: usize = 2;
}

/// The words of a choice point, by their distance from its end. The arguments lie before them, backwards.
pub mod choice {
    pub const PREVIOUS: usize = 1;
    pub const ALTERNATIVE: usize = 2;
    pub const CONTINUATION: usize = 3;
    /// The distance to the end of the frame, in bytes.
    pub const FRAME: usize = 4;
    /// In bytes.
    pub const HEAP: usize = 5;
    pub const TRAIL: usize = 6;
    pub const ARITY: usize = 7;
    pub const SIZE: usize = 7;
}

/// A choice point. As a cell it is a word that no term can be, and that the collector leaves alone.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Level(u64);

impl Level {
    const KIND: u8 = 0x45;
    /// What a negation cuts to once a table has resumed it. It is below every choice point.
    pub const RESUMED_NEGATION: Level = Level::at(1);

    #[inline(always)]
    pub const fn at(end: usize) -> Level {
        Level((end as u64) << 8 | Level::KIND as u64)
    }

    #[inline(always)]
    pub const fn at_bytes(end: usize) -> Level {
        Level(((end as u64) << 5) + Level::KIND as u64)
    }

    #[inline(always)]
    pub fn index(self) -> usize {
        (self.0 >> 8) as usize
    }

    #[inline(always)]
    pub fn cell(self) -> Cell {
        Cell::from_bits(self.0)
    }

    pub fn is_level(cell: Cell) -> bool {
        cell.bits() as u8 == Level::KIND
    }

    #[inline(always)]
    pub fn from_cell(cell: Cell) -> Level {
        debug_assert!(Level::is_level(cell));
        Level(cell.bits())
    }
}

/// A frame, and the address at which its owner goes on, whose site describes it.
#[derive(Clone, Copy, Debug)]
pub struct Frame {
    pub end: usize,
    pub resume: Ip,
}

/// Frames of saved registers hold their number, then what to do with them, then the registers.
const SAVED_HEADER: usize = 2;
static RESUME_CODE: Routine<Outside> = Routine::new(Site::SAVED, Outside::routine(resume_code));
static RESUME_NATIVE: Routine<Outside> = Routine::new(Site::SAVED, Outside::routine(resume_native));
static RETRY_NATIVE: Routine<Outside> = Routine::native(retry_native);

fn resume_code(engine: &mut Engine) -> Outcome {
    engine.machine.ip = Ip::from_address(engine.machine.pop_saved(0).index() as u64);
    Ok(true)
}

fn resume_native(engine: &mut Engine) -> Outcome {
    native_from_cell(engine.machine.pop_saved(1))(engine)
}

fn retry_native(engine: &mut Engine) -> Outcome {
    let count = engine.machine.restore_arguments();
    engine.pop_choice();
    engine.machine.detail = count as u32 - 1;
    native_from_cell(engine.machine.x[count])(engine)
}

impl Machine {
    #[inline]
    pub fn stack_top(&self) -> usize {
        self.e.max(self.b.index())
    }

    /// Makes sure of this many words on the stack, and the slack beyond them.
    #[inline]
    pub fn make_room(&mut self, words: usize) {
        if self.stack_top() + words + SLACK > self.stack.len() {
            self.resize_stack(2 * self.stack_top() + words + SLACK);
        }
    }

    /// A new, zeroed stack costs no memory where it is not used, which a resized one would.
    #[cold]
    pub(super) fn resize_stack(&mut self, words: usize) {
        let (mut stack, top) = (vec![0; words], self.stack_top());
        stack[..top].copy_from_slice(&self.stack[..top]);
        self.stack = stack;
    }

    #[inline]
    pub fn word(&self, choice: Level, field: usize) -> usize {
        self.stack[choice.index() - field] as usize
    }

    pub fn previous(&self, choice: Level) -> Level {
        Level(self.stack[choice.index() - choice::PREVIOUS])
    }

    pub fn alternative(&self, choice: Level) -> Ip {
        Ip::from_address(self.stack[choice.index() - choice::ALTERNATIVE])
    }

    /// Whether [`Engine::or_else`] has made a choice point.
    pub fn is_native_choice(&self, choice: Level) -> bool {
        self.alternative(choice) == RETRY_NATIVE.ip()
    }

    /// An argument that a choice point keeps, counted from zero.
    pub fn kept(&self, choice: Level, position: usize) -> Cell {
        Cell::from_bits(self.stack[choice.index() - choice::SIZE - 1 - position])
    }

    /// The choice points, from the newest.
    pub fn choices(&self) -> impl Iterator<Item = Level> + '_ {
        std::iter::successors(Some(self.b), |&b| (b.index() > 0).then(|| self.previous(b)))
            .filter(|b| b.index() > 0)
    }

    /// Loads the arguments that the newest choice point keeps, and tells how many they are.
    #[inline]
    pub fn restore_arguments(&mut self) -> usize {
        let count = self.word(self.b, choice::ARITY);
        for position in 0..count {
            self.x[position + 1] = self.kept(self.b, position);
        }
        count
    }

    /// The frame of whoever called the running predicate.
    pub fn current_frame(&self) -> Frame {
        Frame { end: self.e, resume: self.cp }
    }

    pub fn frame_of(&self, choice: Level) -> Frame {
        let resume = Ip::from_address(self.word(choice, choice::CONTINUATION) as u64);
        Frame { end: choice.index() - self.word(choice, choice::FRAME) / 8, resume }
    }

    pub fn parent(&self, frame: Frame) -> Frame {
        let resume = Ip::from_address(self.stack[frame.end - frame::CONTINUATION]);
        Frame { end: frame.end - self.stack[frame.end - frame::LINK] as usize / 8, resume }
    }

    /// A frame and those that it returns to, up to the start of its query.
    pub fn frames(&self, first: Frame) -> impl Iterator<Item = Frame> + '_ {
        let real = |frame: Frame| (frame.resume.site() != Site::NO_FRAME).then_some(frame);
        std::iter::successors(real(first), move |&frame| real(self.parent(frame)))
    }

    pub fn slot_count(&self, frame: Frame) -> usize {
        match frame.resume.site() {
            Site::SAVED => SAVED_HEADER + Cell::from_bits(self.stack[frame.end - frame::SIZE - 1]).index(),
            site => site.slots as usize,
        }
    }

    /// The indexes on the stack of the slots that a frame still needs.
    pub fn live_slots(&self, frame: Frame) -> impl Iterator<Item = usize> + use<> {
        let live = frame.resume.site().live;
        let slots =
            (0..self.slot_count(frame)).filter(move |&slot| slot >= Site::TRACKED || live >> slot & 1 == 1);
        slots.map(move |slot| frame.end - frame::SIZE - 1 - slot)
    }

    /// Makes a frame with room for these slots, whose owner will go on at `resume`.
    #[inline]
    pub fn push_frame(&mut self, slots: usize, resume: Ip) -> &mut [u64] {
        self.make_room(slots + frame::SIZE);
        let start = self.stack_top();
        let end = start + slots + frame::SIZE;
        self.stack[end - frame::LINK] = 8 * (end - self.e) as u64;
        self.stack[end - frame::CONTINUATION] = self.cp.address();
        (self.e, self.cp) = (end, resume);
        &mut self.stack[start..start + slots]
    }

    #[inline]
    fn push_saved(&mut self, resume: Ip, action: Cell, count: usize) -> usize {
        let slots = self.push_frame(SAVED_HEADER + count, resume);
        (slots[count + 1], slots[count]) = (Cell::int(count as i64).bits(), action.bits());
        self.e - frame::SIZE - SAVED_HEADER - count
    }

    /// Saves the first `count` registers, so that after the next return the machine goes on at `ip`.
    #[inline]
    pub(super) fn suspend(&mut self, count: usize) {
        let start = self.push_saved(RESUME_CODE.ip(), Cell::int(self.ip.address() as i64), count);
        self.stack[start..].iter_mut().zip(&self.x[..count]).for_each(|(slot, cell)| *slot = cell.bits());
    }

    /// Drops a frame of saved cells, loads them into the registers from `first` on, and gives its action.
    #[inline]
    fn pop_saved(&mut self, first: usize) -> Cell {
        let header = self.e - frame::SIZE - SAVED_HEADER;
        let count = Cell::from_bits(self.stack[header + 1]).index();
        for (register, &slot) in self.x[first..].iter_mut().zip(&self.stack[header - count..header]) {
            *register = Cell::from_bits(slot);
        }
        let parent = self.parent(self.current_frame());
        (self.e, self.cp, self.detail) = (parent.end, parent.resume, count as u32);
        Cell::from_bits(self.stack[header])
    }

    /// The code that a frame of saved registers will go on with.
    pub fn suspended_code(&self, frame: Frame) -> Option<Ip> {
        let action = || Cell::from_bits(self.stack[frame.end - frame::SIZE - SAVED_HEADER]);
        (frame.resume == RESUME_CODE.ip()).then(|| Ip::from_address(action().index() as u64))
    }

    /// The end of the frame that [`Engine::after`] makes for some cells, just above a choice point.
    pub(super) fn frame_above(choice: Level, cells: usize) -> usize {
        choice.index() + cells + SAVED_HEADER + frame::SIZE
    }
}

impl Engine {
    /// When what follows has succeeded, `native` runs with these cells for its arguments.
    #[inline]
    pub fn after(&mut self, native: Native, cells: &[Cell]) {
        let start = self.machine.push_saved(RESUME_NATIVE.ip(), native_to_cell(native), cells.len());
        self.machine.stack[start..].iter_mut().zip(cells).for_each(|(slot, cell)| *slot = cell.bits());
    }

    /// On backtracking to here, `native` runs with these cells for its arguments.
    #[inline]
    pub fn or_else(&mut self, native: Native, cells: &[Cell]) {
        let arguments = self.open_choice(RETRY_NATIVE.ip(), cells.len() + 1);
        let kept = cells.iter().copied().chain([native_to_cell(native)]);
        self.machine.stack[..arguments]
            .iter_mut()
            .rev()
            .zip(kept)
            .for_each(|(word, cell)| *word = cell.bits());
    }

    /// Makes a choice point that keeps the first arguments.
    #[inline]
    pub(crate) fn push_choice(&mut self, alternative: Ip, arity: usize) {
        let arguments = self.open_choice(alternative, arity);
        let Machine { stack, x, .. } = &mut self.machine;
        stack[..arguments].iter_mut().rev().zip(&x[1..=arity]).for_each(|(word, cell)| *word = cell.bits());
    }

    /// Makes a choice point, and tells where the room for its arguments ends.
    #[inline]
    fn open_choice(&mut self, alternative: Ip, arity: usize) -> usize {
        let Engine { machine, store, .. } = self;
        machine.make_room(arity + choice::SIZE);
        let end = machine.stack_top() + arity + choice::SIZE;
        let top = 8 * store.heap().len() as u64;
        *internals(store).boundary() = top;
        let words = &mut machine.stack[end - choice::SIZE..end];
        let mut set = |field: usize, word: u64| words[choice::SIZE - field] = word;
        set(choice::PREVIOUS, machine.b.0);
        set(choice::ALTERNATIVE, alternative.address());
        set(choice::CONTINUATION, machine.cp.address());
        set(choice::FRAME, 8 * (end - machine.e) as u64);
        set(choice::HEAP, top);
        set(choice::TRAIL, store.trail().len() as u64);
        set(choice::ARITY, arity as u64);
        machine.b = Level::at(end);
        end - choice::SIZE
    }

    /// Drops the newest choice point, which holds nothing beside the stack.
    #[inline]
    pub(crate) fn pop_choice(&mut self) {
        self.set_level(self.machine.previous(self.machine.b));
    }

    #[inline]
    pub(super) fn set_level(&mut self, level: Level) {
        self.machine.b = level;
        *internals(&mut self.store).boundary() = self.machine.word(level, choice::HEAP) as u64;
    }

    /// Undoes all that was done since the newest choice point.
    pub(crate) fn rewind(&mut self) {
        let (b, frame) = (self.machine.b, self.machine.frame_of(self.machine.b));
        let (heap, trail) = (self.machine.word(b, choice::HEAP) / 8, self.machine.word(b, choice::TRAIL));
        internals(&mut self.store).go_back(heap, trail);
        (self.machine.e, self.machine.cp) = (frame.end, frame.resume);
    }

    /// Makes all of the heap outlast backtracking for as long as the cell at `index` does, if that cell
    /// belongs to the newest query.
    pub(crate) fn keep_as_long_as(&mut self, index: usize) -> bool {
        let (machine, top) = (&mut self.machine, 8 * self.store.heap().len() as u64);
        let (is_own, mut level) = (machine.word(machine.bottom, choice::HEAP) <= 8 * index, machine.b);
        while is_own && machine.word(level, choice::HEAP) > 8 * index {
            machine.stack[level.index() - choice::HEAP] = top;
            level = machine.previous(level);
        }
        self.set_level(self.machine.b);
        is_own
    }

    /// The newest choice point, for [`Engine::cut`].
    #[inline]
    pub fn level(&self) -> Cell {
        self.machine.b.cell()
    }

    /// Takes the alternative from a choice point that holds nothing beside the stack.
    pub(super) fn soft_cut(&mut self, level: Cell) {
        let level = Level::from_cell(level);
        if level == Level::RESUMED_NEGATION {
            self.refute_negation();
        } else if level == self.machine.b {
            self.pop_choice();
        } else {
            self.machine.stack[level.index() - choice::ALTERNATIVE] = EXHAUSTED.ip().address();
        }
    }
}
