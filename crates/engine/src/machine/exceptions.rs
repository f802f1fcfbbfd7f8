//! `catch/3` and `throw/1`.
//!
//! A catch is a choice point that keeps its arguments, with a frame just above it. It is running, and so
//! catches, while that frame is among those that the machine will return to.

use cil_terms::{Cell, Copying, Template};

use super::instructions::{Backtrack, Discard, PROCEED, Then};
use super::{Frame, Holding, Ip, Level, Machine, Routine, Site};
use crate::{Engine, Error, Outcome, Result};

static CATCH: Routine<Then<Discard, Backtrack>> = Routine::new(Site::NO_FRAME, Then(Discard, Backtrack));

/// How many callers an error remembers.
pub const TRACE_DEPTH: usize = 32;

impl Machine {
    /// The catch that a frame belongs to, if it is the frame of one.
    pub fn catch_of(&self, frame: Frame) -> Option<Level> {
        let below = self.choices().find(|choice| choice.index() < frame.end)?;
        (self.alternative(below) == CATCH.ip() && Machine::frame_above(below, 1) == frame.end)
            .then_some(below)
    }
}

impl Engine {
    /// Runs `catch/3` for the arguments in the registers.
    pub(crate) fn catch(&mut self) -> Outcome {
        self.open_catch();
        self.then(self.arg(0))
    }

    /// Makes a catch for the arguments in the registers, around what follows.
    #[inline]
    pub(crate) fn open_catch(&mut self) {
        self.push_choice(CATCH.ip(), 3);
        self.after(Engine::leave_catch, &[self.level()]);
    }

    fn leave_catch(&mut self) -> Outcome {
        if self.level() == self.arg(0) && self.machine.alternative(self.machine.b) == CATCH.ip() {
            self.pop_choice();
        }
        Ok(true)
    }

    /// Goes back to the newest catch that takes an error, and starts its recovery. If the query has none,
    /// it is undone and the error is handed on.
    #[cold]
    pub(super) fn unwind(&mut self, mut error: Error) -> Result<Outcome> {
        if !error.has_trace() {
            let traced = if self.flags.debug { self.traced_callers(TRACE_DEPTH) } else { Vec::new() };
            let callers = self.machine.frames(self.machine.current_frame()).take(TRACE_DEPTH);
            let addresses = callers.map(|frame| self.machine.suspended_code(frame).unwrap_or(frame.resume));
            error.set_trace(
                [self.machine.ip].into_iter().chain(traced).chain(addresses).map(Ip::address).collect(),
            );
        }
        let ball = error.store_ball(self);
        let mut cleanups = Vec::new();
        let mut frame = self.machine.frames(self.machine.current_frame()).next();
        while let Some(ball) = &ball
            && let Some(catch) = self.running_catch(&mut frame)
        {
            if let Some(outcome) = self.trace_exception(catch, ball) {
                return Ok(self.after_cleanups(&cleanups, outcome));
            }
            self.abandon_to(catch, &mut cleanups);
            let [catcher, recovery] = [1, 2].map(|position| self.machine.kept(catch, position));
            let copy = self.store.instantiate(ball);
            let is_caught = self.store.unify(catcher, copy);
            // The clean-ups come before any goal that the catcher wakes, so it is then bound after them.
            let binds_later = !cleanups.is_empty() && self.store.may_have_woken();
            if !is_caught || binds_later {
                self.rewind();
            }
            self.pop_choice();
            if is_caught {
                let mut first = self.revive(&cleanups);
                if binds_later {
                    let copy = self.store.instantiate(ball);
                    let binding = self.store.named("=", &[catcher, copy]);
                    first = Some(self.both(first, binding));
                }
                let goal = self.both(first, recovery);
                self.machine.ip = PROCEED.ip();
                self.plan_collection();
                return Ok(self.then(goal));
            }
        }
        if let Some(outcome) = ball.as_ref().and_then(|ball| self.trace_exception(self.machine.bottom, ball))
        {
            return Ok(self.after_cleanups(&cleanups, outcome));
        }
        self.abandon_to(self.machine.bottom, &mut cleanups);
        self.plan_collection();
        if let Some(goal) = self.revive(&cleanups) {
            // The ball waits on the heap, so that its atoms stay. It wins over any error of a clean-up.
            ball.iter().for_each(|ball| _ = self.store.instantiate(ball));
            let _ = self.once(goal);
        }
        Err(error)
    }

    /// The newest catch of this query whose frame is `frame` or above it. Moves `frame` up to there.
    fn running_catch(&self, frame: &mut Option<Frame>) -> Option<Level> {
        let machine = &self.machine;
        let choices = machine.choices().take_while(|&b| b > machine.bottom);
        choices.filter(|&b| machine.alternative(b) == CATCH.ip()).find(|&catch| {
            let end = Machine::frame_above(catch, 1);
            *frame = frame.and_then(|first| machine.frames(first).find(|frame| frame.end <= end));
            frame.is_some_and(|frame| frame.end == end)
        })
    }

    /// Goes back to a choice point, and copies the clean-ups of the newer ones, each as it was when it was set up.
    fn abandon_to(&mut self, level: Level, cleanups: &mut Vec<Template>) {
        let newer = self.held.iter().rev().take_while(|held| held.level > level);
        let stops: Vec<Level> =
            newer.filter(|held| matches!(held.what, Holding::Cleanup)).map(|held| held.level).collect();
        for stop in stops.into_iter().chain([level]) {
            self.cut(stop.cell());
            cleanups
                .extend(self.take_cleanups().map(|goal| self.store.template(goal, Copying::WITH_ATTRIBUTES)));
            self.rewind();
        }
    }

    /// Goes on where the tracer has stopped an error, once the clean-ups of what it had left have run.
    fn after_cleanups(&mut self, cleanups: &[Template], outcome: Outcome) -> Outcome {
        outcome?;
        self.revive(cleanups).map_or(Ok(true), |goal| self.then(goal))
    }

    fn revive(&mut self, cleanups: &[Template]) -> Option<Cell> {
        cleanups.iter().fold(None, |all, cleanup| {
            let goal = self.store.instantiate(cleanup);
            let ignored = self.store.var();
            let goal = self.store.named("catch", &[goal, ignored, cil_terms::Atom::TRUE.into()]);
            let goal = self.store.compound(cil_terms::Atom::COLON, &[cil_terms::Atom::SYSTEM.into(), goal]);
            Some(self.both(all, goal))
        })
    }
}
