//! Continuations: what is left to do after a call, up to the adding of an answer. A call that must wait for a
//! table has its continuation copied off the stack, and put back when there are answers.
//!
//! The choice points that a continuation would cut are gone when it is resumed. A clause's cut then prunes
//! only what has been tried for the present answer. The cut that ends a negation or a condition would undo
//! a conclusion that has been drawn already: it is noticed, and reported as negation that is not stratified.

use std::ops::Range;
use std::rc::Rc;

use cil_terms::{Atom, Cell, Copying, Functor, Tag, Template};

use super::evaluation::ADD_ANSWER;
use crate::Engine;
use crate::machine::{Frame, Holding, Ip, Level, Machine, frame};

/// Stands in a stored frame for the level of a clause's cut.
const CUT: Level = Level::at(0);

/// The term in which the library counts a goal's solutions, as for `aggregate_all/3` and `limit/2`. A resumed
/// call would count in a copy of it.
const COUNTER: Functor = Functor::new(Atom::COUNTER, 1);

enum Step {
    Frame {
        resume: Ip,
        slots: usize,
    },
    /// A running `catch/3`, with its catcher and its recovery for slots.
    Catch,
}

pub struct Continuation {
    /// From the outermost.
    steps: Box<[Step]>,
    /// The tuple of the call, and the slots of each step.
    terms: Template,
    has_cut: bool,
}

impl Continuation {
    pub fn bytes(&self) -> usize {
        2 * size_of::<Self>() + size_of_val(&*self.steps) + size_of_val(&*self.terms)
    }

    pub fn terms(&self) -> &[Cell] {
        &self.terms
    }
}

impl Machine {
    /// The indexes on the stack of a frame's slots.
    fn slot_range(&self, frame: Frame) -> Range<usize> {
        frame.end - frame::SIZE - self.slot_count(frame)..frame.end - frame::SIZE
    }

    /// Whether the cut to a level that a frame holds would take away another branch of that frame's code.
    fn is_negation(&self, frame: Frame, level: Level) -> bool {
        let is_branch = |choice: Level| {
            let owner = self.frame_of(choice);
            let is_compiled = owner.end == frame.end && owner.resume == self.alternative(choice);
            is_compiled || self.is_native_choice(choice) && choice.index() == self.slot_range(frame).start
        };
        let mut newer = self.choices().take_while(|&choice| choice >= level);
        level == Level::RESUMED_NEGATION
            || newer.any(|choice| (choice == level || self.previous(choice) == level) && is_branch(choice))
    }
}

/// The continuation of the running call and the evaluation that it finds answers for, unless something
/// between the two needs all the call's answers at once.
pub(super) fn continuation(engine: &mut Engine, tuple: Cell) -> Option<(Rc<Continuation>, usize)> {
    let machine = &engine.machine;
    let mut frames = Vec::new();
    let owner = machine.frames(machine.current_frame()).find(|&frame| {
        frames.push(frame);
        frame.resume == ADD_ANSWER.ip()
    })?;
    let mut inside = engine.held.iter().rev().take_while(|held| held.level.index() > owner.end);
    if inside.any(|held| matches!(held.what, Holding::Bag(_) | Holding::Cleanup)) {
        return None;
    }
    let (mut steps, mut values, mut has_cut) = (Vec::with_capacity(frames.len()), vec![tuple], false);
    for &frame in frames.iter().rev() {
        if let Some(catch) = machine.catch_of(frame) {
            values.extend([machine.kept(catch, 1), machine.kept(catch, 2)]);
            steps.push(Step::Catch);
            continue;
        }
        let (slots, first) = (machine.slot_range(frame), values.len());
        values.resize(first + slots.len(), Cell::NIL);
        for slot in machine.live_slots(frame) {
            let mut value = engine.store.deref(Cell::from_bits(machine.stack[slot]));
            if Level::is_level(value) {
                let is_negation = machine.is_negation(frame, Level::from_cell(value));
                has_cut |= !is_negation;
                value = if is_negation { Level::RESUMED_NEGATION } else { CUT }.cell();
            } else if value.is(Tag::Struct) && engine.store.heap()[value.index()] == COUNTER.cell() {
                return None;
            }
            values[first + slot - slots.start] = value;
        }
        steps.push(Step::Frame { resume: frame.resume, slots: slots.len() });
    }
    let evaluation = machine.evaluation_of(owner);
    let all = engine.store.compound(Atom::CALL, &values);
    let cells = &mut engine.tables.row;
    cells.clear();
    engine.store.flatten_briefly(all, Copying::WITH_ATTRIBUTES, cells);
    let terms = Template::from(&cells[..]);
    Some((Rc::new(Continuation { steps: steps.into(), terms, has_cut }), evaluation))
}

/// Puts a continuation on the stack. `choose` gets its tuple, and makes the choice point that its cuts
/// go back to.
pub(super) fn reinstate(
    engine: &mut Engine,
    continuation: &Continuation,
    choose: impl FnOnce(&mut Engine, Cell),
) {
    let tuple = engine.store.instantiate_abbreviated(&continuation.terms).index() + 1;
    let (mut next, mut cuts) = (tuple + 1, Vec::new());
    for step in &continuation.steps {
        let Step::Frame { resume, slots } = *step else {
            engine.machine.x[1..4].copy_from_slice(&[
                Cell::NIL,
                engine.store.heap()[next],
                engine.store.heap()[next + 1],
            ]);
            engine.open_catch();
            next += 2;
            continue;
        };
        let values = &engine.store.heap()[next..next + slots];
        let words = engine.machine.push_frame(slots, resume);
        words.iter_mut().zip(values).for_each(|(word, value)| *word = value.bits());
        if continuation.has_cut {
            let places = engine.machine.e - frame::SIZE - slots..;
            cuts.extend(
                places.zip(values).filter(|&(_, &value)| value == CUT.cell()).map(|(place, _)| place),
            );
        }
        next += slots;
    }
    choose(engine, engine.store.heap()[tuple]);
    cuts.into_iter().for_each(|place| engine.machine.stack[place] = engine.machine.b.cell().bits());
}
