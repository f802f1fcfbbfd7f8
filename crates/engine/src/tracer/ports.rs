//! The boxes of the box model, as the machine's stack holds them.
//!
//! Each call of a goal is a box, which is entered by the ports `call` and `redo`, and left by `exit`, `fail` and
//! `exception`. On the stack it is a choice point, which backtracking reaches for the `fail` port, with a frame
//! just above it, which the goal returns to for the `exit` port. An exit that leaves no other choice point drops
//! the box's own, so a program is as determinate as it is untraced.

use cil_terms::{Atom, Cell, Functor};

use super::Port;
use super::clauses::show_clash_of_equation;
use super::dialogue::{Order, note, show_port};
use super::wording::goal_text;
use crate::database::SourcePosition;
use crate::machine::instructions::{Outside, PROCEED};
use crate::machine::{Frame, Ip, Level, Machine, Routine, Site, frame};
use crate::{Engine, Error, Outcome, PredicateId, Result};

/// The cells of an [`Invocation`], which the choice point keeps too, and the place of the running clause.
const SLOTS: usize = 6;

static EXIT: Routine<Outside> =
    Routine::new(Site { live: (1 << SLOTS) - 1, slots: SLOTS as u64 }, Outside::routine(exit_box));
static FAIL: Routine<Outside> = Routine::native(fail_box);

/// One call of a goal.
#[derive(Clone, Copy)]
pub struct Invocation {
    pub module: Atom,
    pub goal: Cell,
    pub number: i64,
    pub depth: i64,
}

impl Invocation {
    fn cells(self) -> [Cell; 4] {
        [self.module.into(), self.goal, Cell::int(self.number), Cell::int(self.depth)]
    }

    fn read(cell: impl Fn(usize) -> Cell) -> Invocation {
        let [number, depth] = [2, 3].map(|at| cell(at).index() as i64);
        Invocation { module: cell(0).as_atom().unwrap_or(Atom::USER), goal: cell(1), number, depth }
    }
}

impl Machine {
    fn box_slot(&self, frame: Frame, slot: usize) -> Cell {
        Cell::from_bits(self.stack[frame.end - frame::SIZE - SLOTS + slot])
    }

    fn box_frames(&self) -> impl Iterator<Item = Frame> + '_ {
        self.frames(self.current_frame()).filter(|frame| frame.resume == EXIT.ip())
    }

    fn open_box(&self, frame: Frame) -> (Invocation, SourcePosition) {
        let [file, offset] = [4, 5].map(|slot| self.box_slot(frame, slot).index() as u32);
        (Invocation::read(|slot| self.box_slot(frame, slot)), SourcePosition { file, offset })
    }

    /// The boxes that the machine is inside, from the innermost, each with the place of its clause.
    pub(super) fn open_boxes(&self) -> impl Iterator<Item = (Invocation, SourcePosition)> + '_ {
        self.box_frames().map(|frame| self.open_box(frame))
    }

    /// The frames of the open boxes that are newer than a level. It holds wherever an error is raised,
    /// although the continuation may then not be that of the current frame.
    fn frames_of_boxes_above(&self, level: Level) -> impl Iterator<Item = Frame> + '_ {
        let mut ends = self.frames(self.current_frame()).map(|frame| frame.end).peekable();
        let choices = self.choices().take_while(move |&choice| choice > level);
        choices.filter(|&choice| self.alternative(choice) == FAIL.ip()).filter_map(move |choice| {
            let end = choice.index() + SLOTS + frame::SIZE;
            while ends.next_if(|&other| other > end).is_some() {}
            ends.next_if_eq(&end).map(|end| Frame { end, resume: EXIT.ip() })
        })
    }

    /// The choice point of a box. One that a table has resumed has none.
    pub(super) fn choice_of(&self, call: Invocation) -> Option<Level> {
        let is_box = |&choice: &Level| self.alternative(choice) == FAIL.ip();
        let number = |&choice: &Level| self.kept(choice, 2).index() as i64;
        self.choices()
            .filter(is_box)
            .find(|choice| number(choice) <= call.number)
            .filter(|it| number(it) == call.number)
    }

    pub(super) fn note_clause(&mut self, place: SourcePosition) {
        let Some(end) = self.box_frames().next().map(|frame| frame.end - frame::SIZE) else { return };
        self.stack[end - 2..end]
            .copy_from_slice(&[place.file, place.offset].map(|it| Cell::int(it.into()).bits()));
    }
}

/// Runs the call that is in the registers, in a box.
#[cold]
pub(crate) fn trace_call(engine: &mut Engine, entry: PredicateId) -> Outcome {
    let outer = innermost_box(engine);
    let is_built_in =
        engine.resolve(entry).is_some_and(|found| engine.database[found].module == Atom::SYSTEM);
    if engine.tracer.is_muted || is_built_in && outer.is_some_and(|outer| is_opaque(engine, outer)) {
        return engine.call_unlinked(entry);
    }
    let (module, functor) = (engine.database[entry].module, engine.database[entry].functor);
    let goal = engine.store.compound(functor.name(), &engine.machine.x[1..=functor.arity()]);
    enter_box(engine, Invocation { module, goal, number: 0, depth: outer.map_or(1, |outer| outer.depth + 1) })
}

/// The box that the machine is inside, or else the built-in that has started this query.
pub(super) fn innermost_box(engine: &Engine) -> Option<Invocation> {
    let machine = &engine.machine;
    let around = machine.frames(machine.frame_of(machine.bottom)).take(if engine.nesting > 1 {
        usize::MAX
    } else {
        0
    });
    let mut frames = machine.frames(machine.current_frame()).chain(around);
    frames.find(|frame| frame.resume == EXIT.ip()).map(|frame| machine.open_box(frame).0)
}

/// Whether a box is that of a built-in whose own calls these are: `\=`, or one that has started this query.
fn is_opaque(engine: &mut Engine, outer: Invocation) -> bool {
    let is_outside = engine.machine.open_boxes().next().is_none();
    engine.store.functor(outer.goal) == Some(Functor::new(Atom::NOT_EQUALS, 2))
        || is_outside
            && definition_of(engine, outer).is_some_and(|found| engine.database[found].module == Atom::SYSTEM)
}

fn definition_of(engine: &mut Engine, call: Invocation) -> Option<PredicateId> {
    let entry = engine.predicate_in(call.module, engine.store.functor(call.goal)?);
    engine.resolve(entry)
}

fn enter_box(engine: &mut Engine, call: Invocation) -> Outcome {
    engine.tracer.boxes += 1;
    let call = Invocation { number: engine.tracer.boxes, ..call };
    engine.set_args(&call.cells());
    engine.push_choice(FAIL.ip(), call.cells().len());
    let slots = engine.machine.push_frame(SLOTS, EXIT.ip());
    slots[..4].copy_from_slice(&call.cells().map(Cell::bits));
    engine.machine.note_clause(SourcePosition::NOWHERE);
    if let Some(outcome) = pass(engine, Port::Call, call, None) {
        return outcome;
    }
    show_clash_of_equation(engine, call.goal)?;
    let (entry, _) = engine.entry_of_head(call.module, call.goal)?;
    let arguments =
        engine.store.as_compound(call.goal).map_or(Vec::new(), |goal| engine.store.args(goal).to_vec());
    engine.set_args(&arguments);
    engine.call_unlinked(entry)
}

fn exit_box(engine: &mut Engine) -> Outcome {
    let frame = engine.machine.current_frame();
    let (call, _) = engine.machine.open_box(frame);
    if let Some(outcome) = pass(engine, Port::Exit, call, None) {
        return outcome;
    }
    let (machine, parent) = (&engine.machine, engine.machine.parent(frame));
    let is_determinate =
        machine.alternative(machine.b) == FAIL.ip() && machine.kept(machine.b, 2) == Cell::int(call.number);
    (engine.machine.e, engine.machine.cp) = (parent.end, parent.resume);
    if is_determinate {
        engine.pop_choice();
    } else if engine.flags.debug {
        engine.or_else(redo_box, &call.cells());
    }
    Ok(true)
}

fn redo_box(engine: &mut Engine) -> Outcome {
    pass(engine, Port::Redo, Invocation::read(|at| engine.arg(at)), None).unwrap_or(Ok(false))
}

fn fail_box(engine: &mut Engine) -> Outcome {
    let call = Invocation::read(|at| engine.machine.kept(engine.machine.b, at));
    if engine.tracer.retrying.take() == Some(call.number) {
        engine.pop_choice();
        return enter_box(engine, call);
    }
    let has_waited = engine.tracer.waiting.take().is_some_and(|waiting| waiting == call.number);
    if !has_waited && let Some(outcome) = pass(engine, Port::Fail, call, None) {
        return outcome;
    }
    engine.pop_choice();
    Ok(false)
}

/// Tells of a tabled goal that must wait for answers. It goes on to its exit port once for each.
#[cold]
pub(crate) fn trace_wait(engine: &mut Engine) -> Result<()> {
    let Some((call, _)) = engine.machine.open_boxes().next() else { return Ok(()) };
    engine.tracer.waiting = Some(call.number);
    note(engine, Port::Wait, |engine| vec![goal_text(engine, call, false)])
}

/// Passes the exception ports of the boxes that an error leaves on its way to a level. Gives what to do
/// in its place, if a command says so.
pub(crate) fn trace_exception(engine: &mut Engine, level: Level, ball: &[Cell]) -> Option<Outcome> {
    if !engine.flags.debug {
        return None;
    }
    let frames: Vec<Frame> = engine.machine.frames_of_boxes_above(level).collect();
    frames.into_iter().find_map(|frame| {
        (engine.machine.e, engine.machine.cp) = (frame.end, frame.resume);
        pass(engine, Port::Exception, engine.machine.open_box(frame).0, Some(ball))
    })
}

/// An address in the code of each clause that is running in a box, from the innermost.
#[cold]
pub(crate) fn traced_callers(engine: &mut Engine, most: usize) -> Vec<Ip> {
    let frames = engine.machine.frames_of_boxes_above(engine.machine.bottom).take(most);
    let boxes: Vec<_> = frames.map(|frame| engine.machine.open_box(frame)).collect();
    let address = |(call, place): (Invocation, SourcePosition)| {
        let found = definition_of(engine, call).filter(|_| place != SourcePosition::NOWHERE)?;
        let is_rule = engine.database[found].module == Atom::SYSTEM;
        let owner = if is_rule {
            engine.database.find(Atom::USER, Functor::new(engine.store.find_atom("$ig_rule")?, 2))?
        } else {
            found
        };
        let clause = engine.database[owner].clauses.iter().find(|clause| clause.place == place)?;
        Some(engine.code_of(&clause))
    };
    boxes.into_iter().filter_map(address).collect()
}

/// Shows a port if that is wanted. Gives what to do if the program is not simply to go on.
fn pass(engine: &mut Engine, port: Port, call: Invocation, ball: Option<&[Cell]>) -> Option<Outcome> {
    let choice = match show_port(engine, port, call, ball) {
        Ok(Order::GoOn) => return None,
        Ok(Order::Abort) => return Some(Err(Error::interrupted())),
        Ok(Order::Fail(choice)) => choice,
        Ok(Order::Retry(choice)) => {
            engine.tracer.retrying = Some(call.number);
            choice
        }
        Err(error) => return Some(Err(error)),
    };
    // The clean-ups of what is cut run before the failure.
    let caller = engine.machine.frame_of(choice);
    engine.cut(choice.cell());
    (engine.machine.e, engine.machine.cp, engine.machine.ip) = (caller.end, caller.resume, PROCEED.ip());
    engine.after(|_| Ok(false), &[]);
    Some(Ok(true))
}
