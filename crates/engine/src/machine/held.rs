//! Choice points that hold something outside the stack, such as the solutions that `findall/3` has so far, or
//! a goal of `call_cleanup/2`.
//!
//! A cut drops other choice points by moving one register. These it must visit, to let go of what they hold.

use cil_terms::{Cell, Live};

use super::instructions::Outside;
use super::{Ip, Level, Routine};
use crate::{Engine, Outcome};

pub struct Held {
    pub level: Level,
    pub what: Holding,
}

pub enum Holding {
    /// The answers that a built-in has yet to try; none while it is trying one.
    Answers(Option<NextAnswer>),
    Bag(Bag),
    /// The choice point's first argument is a goal that must run when it goes.
    Cleanup,
    /// A function to call if the choice point is cut, or an exception passes it.
    Guard(fn(&mut Engine)),
}

type NextAnswer = Box<dyn FnMut(&mut Engine) -> Outcome>;

/// The solutions that `findall/3` has collected, one copy after another.
#[derive(Default)]
pub struct Bag {
    pub cells: Vec<Cell>,
    pub ends: Vec<u32>,
}

impl Bag {
    pub fn bytes(&self) -> usize {
        8 * self.cells.len() + 4 * self.ends.len()
    }
}

impl Holding {
    pub(super) fn keep_symbols(&self, live: &mut Live) {
        if let Holding::Bag(bag) = self {
            live.keep(&bag.cells);
        }
    }
}

static NEXT_ANSWER: Routine<Outside> = Routine::native(|engine| {
    engine.machine.detail = engine.machine.restore_arguments() as u32;
    engine.tick()?;
    engine.next_answer()
});

impl Engine {
    /// Makes a choice point that keeps the first arguments, and holds something.
    #[inline]
    pub(crate) fn hold(&mut self, alternative: Ip, arity: usize, what: Holding) {
        self.push_choice(alternative, arity);
        self.machine.guarded = self.machine.b;
        self.held.push(Held { level: self.machine.b, what });
    }

    /// Drops the newest choice point, and gives what it held.
    #[inline]
    pub(crate) fn release(&mut self) -> Option<Holding> {
        self.pop_choice();
        self.pop_held().map(|held| held.what)
    }

    #[inline]
    fn pop_held(&mut self) -> Option<Held> {
        let held = self.held.pop();
        self.machine.guarded = self.held.last().map_or(Level::at(0), |held| held.level);
        held
    }

    /// Drops every choice point that is newer than a [`Engine::level`]. Their clean-ups run at the next pause.
    #[inline]
    pub fn cut(&mut self, level: Cell) {
        let level = Level::from_cell(level);
        if level == Level::RESUMED_NEGATION {
            return self.refute_negation();
        }
        while self.machine.guarded > level
            && let Some(held) = self.pop_held()
        {
            match held.what {
                Holding::Cleanup => {
                    self.cleanups.push(self.machine.kept(held.level, 0));
                    self.machine.raise_alarm();
                }
                Holding::Bag(bag) => self.refund(bag.bytes()),
                Holding::Guard(abandon) => abandon(self),
                Holding::Answers(_) => {}
            }
        }
        self.set_level(level.min(self.machine.b));
    }

    /// Tries each item in turn, on backtracking, and leaves no choice point with the last. The built-in's
    /// arguments are restored each time; neither the items nor the closure may hold terms of the heap.
    pub fn each<I>(
        &mut self,
        items: I,
        attempt: impl FnMut(&mut Engine, I::Item) -> Outcome + Send + 'static,
    ) -> Outcome
    where
        I: IntoIterator<IntoIter: Send + 'static, Item: Send + 'static>,
    {
        self.each_local(items, attempt)
    }

    /// As [`Engine::each`], for items and closures that are not `Send` only because they share an `Rc` with
    /// this engine's own tables. They must hold nothing that code outside the engine can reach.
    pub(crate) fn each_local<I>(
        &mut self,
        items: I,
        mut attempt: impl FnMut(&mut Engine, I::Item) -> Outcome + 'static,
    ) -> Outcome
    where
        I: IntoIterator<IntoIter: 'static, Item: 'static>,
    {
        let mut items = items.into_iter().peekable();
        let Some(first) = items.next() else { return Ok(false) };
        if items.peek().is_none() {
            return attempt(self, first);
        }
        let (predicate, mut first) = (self.machine.predicate, Some(first));
        let next = move |engine: &mut Engine| {
            let item = first.take().or_else(|| items.next());
            if items.peek().is_none() {
                engine.release();
            }
            engine.machine.predicate = predicate;
            item.map_or(Ok(false), |item| attempt(engine, item))
        };
        self.hold(NEXT_ANSWER.ip(), self.machine.detail as usize, Holding::Answers(Some(Box::new(next))));
        self.next_answer()
    }

    fn next_answer(&mut self) -> Outcome {
        let index = self.held.len() - 1;
        let Holding::Answers(place) = &mut self.held[index].what else { return Ok(false) };
        let Some(mut next) = place.take() else { return Ok(false) };
        let outcome = next(self);
        if let Some(Held { what: Holding::Answers(place @ None), .. }) = self.held.get_mut(index) {
            *place = Some(next);
        }
        outcome
    }

    /// Unifies a pattern with each of some terms in turn.
    pub fn each_of(&mut self, pattern: Cell, terms: Vec<Cell>) -> Outcome {
        fn member(engine: &mut Engine) -> Outcome {
            let pattern = engine.arg(0);
            let Some([first, rest]) = engine.store.matches(engine.arg(1), cil_terms::Atom::DOT) else {
                return Ok(false);
            };
            if rest != Cell::NIL {
                engine.or_else(member, &[pattern, rest]);
            }
            Ok(engine.store.unify(pattern, first))
        }
        let list = self.store.list(terms);
        self.set_args(&[pattern, list]);
        member(self)
    }
}
