//! Starting and ending a query on the machine.
//!
//! A query starts with a choice point, its *barrier*: backtracking to it means that there are no more answers,
//! and no cut or exception goes past it. A built-in may start a query while another runs, whose state is saved
//! here.

use cil_terms::Cell;

use super::cpu::internals;
use super::instructions::{Outside, PROCEED};
use super::{Ip, Level, Routine};
use crate::{Engine, Outcome, PredicateId};

/// Where a query returns to when it has an answer.
pub(super) static ANSWER: Routine<Outside> = Routine::native(|engine| engine.finish(true));
static NO_MORE_ANSWERS: Routine<Outside> = Routine::native(|engine| engine.finish(false));

/// What the barrier itself does not keep.
pub struct Suspended {
    ip: Ip,
    predicate: PredicateId,
    bottom: Level,
    boundary: u64,
    woken_from: usize,
    cleanups: Vec<Cell>,
}

impl Engine {
    pub(crate) fn push_barrier(&mut self, arity: usize) {
        self.push_choice(NO_MORE_ANSWERS.ip(), arity);
        self.machine.bottom = self.machine.b;
    }

    pub(crate) fn enter_query(&mut self) -> Suspended {
        let outer = Suspended {
            ip: self.machine.ip,
            predicate: self.machine.predicate,
            bottom: self.machine.bottom,
            boundary: *internals(&mut self.store).boundary(),
            woken_from: std::mem::replace(internals(&mut self.store).woken_from(), usize::MAX),
            cleanups: std::mem::take(&mut self.cleanups),
        };
        self.push_barrier(self.machine.detail as usize);
        let machine = &mut self.machine;
        (machine.ip, machine.cp, machine.predicate, machine.detail) =
            (PROCEED.ip(), ANSWER.ip(), PredicateId::NONE, 0);
        outer
    }

    /// Drops the barrier, which is the newest choice point.
    pub(crate) fn leave_query(&mut self, outer: Suspended) {
        let machine = &mut self.machine;
        let frame = machine.frame_of(machine.b);
        machine.detail = machine.restore_arguments() as u32;
        (machine.e, machine.cp, machine.ip) = (frame.end, frame.resume, outer.ip);
        (machine.predicate, machine.bottom) = (outer.predicate, outer.bottom);
        self.pop_choice();
        *internals(&mut self.store).boundary() = outer.boundary;
        *internals(&mut self.store).woken_from() = outer.woken_from;
        self.cleanups = outer.cleanups;
        if !self.cleanups.is_empty() {
            self.machine.raise_alarm();
        }
    }

    fn finish(&mut self, has_answer: bool) -> Outcome {
        self.machine.finished = Some(has_answer);
        Ok(true)
    }
}
