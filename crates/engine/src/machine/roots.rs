//! The roots of garbage collection: the terms, symbols and code that the registers and the stack still refer
//! to.
//!
//! The collector itself is in `cil_terms`. This file shows it each root, and updates the roots after terms
//! have moved.

use cil_terms::{Cell, Live};
use fixedbitset::FixedBitSet;

use super::cpu::internals;
use super::{Frame, Ip, Level, Machine, choice};
use crate::Engine;

impl Machine {
    /// Visits a frame and those that it returns to, until one that was reached before. That one is visited
    /// too, since it may be at another site now.
    fn each_new_frame(&self, first: Frame, reached: &mut FixedBitSet, mut visit: impl FnMut(Frame)) {
        for frame in self.frames(first) {
            visit(frame);
            if reached.put(frame.end) {
                break;
            }
        }
    }

    /// Visits the frames of every open query.
    fn each_frame(&self, mut visit: impl FnMut(Frame)) {
        let mut reached = FixedBitSet::with_capacity(self.stack_top() + 1);
        for first in [self.current_frame()].into_iter().chain(self.choices().map(|b| self.frame_of(b))) {
            self.each_new_frame(first, &mut reached, &mut visit);
        }
    }

    /// The indexes on the stack of the arguments that a choice point keeps.
    fn kept_slots(&self, choice: Level) -> std::ops::Range<usize> {
        let end = choice.index() - choice::SIZE;
        end - self.word(choice, choice::ARITY)..end
    }

    /// Every address of code that the machine may come to, in order.
    pub fn code_in_use(&self) -> Vec<Ip> {
        let mut addresses = vec![self.ip];
        addresses.extend(self.choices().map(|b| self.alternative(b)));
        self.each_frame(|frame| addresses.push(self.suspended_code(frame).unwrap_or(frame.resume)));
        addresses.sort_unstable();
        addresses
    }

    pub(super) fn keep_symbols(&self, arity: usize, live: &mut Live) {
        live.keep(&self.x[1..=arity]);
        let mut keep = |index: usize| live.keep(&[Cell::from_bits(self.stack[index])]);
        self.choices().flat_map(|b| self.kept_slots(b)).for_each(&mut keep);
        self.each_frame(|frame| self.live_slots(frame).for_each(&mut keep));
    }
}

impl Engine {
    /// Collects the garbage that the newest query has made. The first `arity` arguments are live.
    pub(super) fn collect_heap(&mut self, arity: usize) {
        let Engine { machine, store, .. } = self;
        let tops = |b: Level| (machine.word(b, choice::HEAP) / 8, machine.word(b, choice::TRAIL));
        let choices: Vec<Level> = machine.choices().take_while(|&b| b > machine.bottom).collect();
        let floor = tops(machine.bottom);
        let mut collector = internals(store).collector(floor.0, floor.1);
        let mut reached = FixedBitSet::with_capacity(machine.stack_top() + 1);
        let mut roots = FixedBitSet::with_capacity(machine.stack_top());

        machine.x[1..=arity].iter().for_each(|&argument| collector.mark(argument));
        for choice in [None].into_iter().chain(choices.iter().copied().map(Some)) {
            if let Some((heap, trail)) = choice.map(tops) {
                collector.sift_trail(trail, heap);
            }
            let mut mark = |index: usize| {
                roots.insert(index);
                collector.mark(Cell::from_bits(machine.stack[index]));
            };
            choice.into_iter().flat_map(|b| machine.kept_slots(b)).for_each(&mut mark);
            let first = choice.map_or(machine.current_frame(), |b| machine.frame_of(b));
            machine
                .each_new_frame(first, &mut reached, |frame| machine.live_slots(frame).for_each(&mut mark));
        }
        collector.sift_trail(floor.1, floor.0);

        let moves = collector.compact();
        machine.x[1..=arity].iter_mut().for_each(|argument| *argument = moves.term(*argument));
        for index in roots.ones() {
            machine.stack[index] = moves.term(Cell::from_bits(machine.stack[index])).bits();
        }
        for end in choices.into_iter().map(Level::index) {
            let words = &mut machine.stack[..end];
            words[end - choice::HEAP] = 8 * moves.heap_top(words[end - choice::HEAP] as usize / 8) as u64;
            words[end - choice::TRAIL] = moves.trail_top(words[end - choice::TRAIL] as usize) as u64;
        }
    }
}
