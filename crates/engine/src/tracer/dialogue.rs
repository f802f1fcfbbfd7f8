//! The tracer's dialogue with a person: it shows a port, such as `Call: (2) member(_1, [a])`, and obeys a command
//! such as `skip` or `retry`. All of it goes to the standard error.

use cil_terms::Cell;

use super::ports::{Invocation, innermost_box};
use super::wording::{ball_text, goal_text};
use super::{Pace, Port, is_spied, set_debugging};
use crate::machine::Level;
use crate::streams::{StreamId, output_error};
use crate::{Engine, Result};

/// How many of the goals around a port the command `goals` lists.
const SHOWN_GOALS: usize = 20;

/// What a person can tell the tracer at a port.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum TraceCommand {
    Creep,
    Skip,
    Up,
    Leap,
    Retry,
    Fail,
    Goals,
    Write,
    Nodebug,
    Abort,
    Help,
}

/// In the order of the variants. The first letter of a name is its key.
const COMMANDS: [(TraceCommand, &str, &str); 11] = [
    (TraceCommand::Creep, "creep", "go on to the next port; so do space and Enter"),
    (TraceCommand::Skip, "skip", "go on to the next port of this goal"),
    (TraceCommand::Up, "up", "go on to the next port of the goal that called this one"),
    (TraceCommand::Leap, "leap", "go on to the next spy point"),
    (TraceCommand::Retry, "retry", "undo this goal, and call it again"),
    (TraceCommand::Fail, "fail", "make this goal fail"),
    (TraceCommand::Goals, "goals", "list the goals that led here, with their clauses"),
    (TraceCommand::Write, "write", "write this goal in full"),
    (TraceCommand::Nodebug, "nodebug", "leave debug mode, and go on"),
    (TraceCommand::Abort, "abort", "end the query"),
    (TraceCommand::Help, "help", "list the commands"),
];

impl TraceCommand {
    /// The command that has this name or this first letter. No text at all is `creep`.
    pub fn parse(text: &str) -> Option<TraceCommand> {
        match text.trim() {
            "" => Some(TraceCommand::Creep),
            "?" => Some(TraceCommand::Help),
            text => {
                COMMANDS.iter().find(|(_, name, _)| [*name, &name[..1]].contains(&text)).map(|found| found.0)
            }
        }
    }

    pub fn name(self) -> &'static str {
        COMMANDS[self as usize].1
    }
}

/// What the machine is to do after a port. A level is the box's choice point.
pub enum Order {
    GoOn,
    Retry(Level),
    Fail(Level),
    Abort,
}

pub(super) fn show_port(
    engine: &mut Engine,
    port: Port,
    call: Invocation,
    ball: Option<&[Cell]>,
) -> Result<Order> {
    let is_spied = engine.flags.debug && is_spied(engine, call.goal);
    let stops = match engine.tracer.pace {
        Pace::Skip(number) if number == call.number => true,
        Pace::Skip(_) => return Ok(Order::GoOn),
        Pace::Creep | Pace::Leap => is_spied,
    };
    if !stops && !engine.tracer.is_showing(port) {
        return Ok(Order::GoOn);
    }
    engine.tracer.pace = Pace::Creep;
    let mut is_in_full = false;
    loop {
        let mut text = goal_text(engine, call, std::mem::take(&mut is_in_full));
        text.extend(ball.map(|ball| format!(" raises {}", ball_text(engine, ball))));
        say(engine, &line(if is_spied { '*' } else { ' ' }, port, call.depth, &text))?;
        let ask = engine
            .tracer
            .commands
            .as_mut()
            .filter(|_| stops || engine.tracer.settings.leashed & port.bit() != 0);
        let command = ask.map_or(TraceCommand::Creep, |ask| ask());
        say(engine, "\n")?;
        is_in_full = command == TraceCommand::Write;
        if let Some(order) = obey(engine, command, port, call)? {
            return Ok(order);
        }
    }
}

/// Gives no order if the port is to be shown again.
fn obey(engine: &mut Engine, command: TraceCommand, port: Port, call: Invocation) -> Result<Option<Order>> {
    match command {
        TraceCommand::Skip if matches!(port, Port::Call | Port::Redo) => {
            engine.tracer.pace = Pace::Skip(call.number)
        }
        TraceCommand::Creep | TraceCommand::Skip => {}
        TraceCommand::Up => {
            let outer = engine.machine.open_boxes().find(|(outer, _)| outer.depth < call.depth);
            engine.tracer.pace = outer.map_or(Pace::Leap, |(outer, _)| Pace::Skip(outer.number));
        }
        TraceCommand::Leap => engine.tracer.pace = Pace::Leap,
        TraceCommand::Nodebug => set_debugging(engine, false),
        TraceCommand::Abort => return Ok(Some(Order::Abort)),
        TraceCommand::Fail if port == Port::Fail => {}
        TraceCommand::Retry | TraceCommand::Fail => {
            let order = if command == TraceCommand::Retry { Order::Retry } else { Order::Fail };
            let choice = engine.machine.choice_of(call);
            if choice.is_none() {
                say(engine, "A table has resumed this goal, so it cannot be undone.\n")?;
            }
            return Ok(choice.map(order));
        }
        TraceCommand::Goals => return list_goals(engine, call).map(|()| None),
        TraceCommand::Write => return Ok(None),
        TraceCommand::Help => {
            let row = |(_, name, help): (_, &str, _)| format!("    {}  {name:8} {help}\n", &name[..1]);
            return say(engine, &COMMANDS.map(row).concat()).map(|()| None);
        }
    }
    Ok(Some(Order::GoOn))
}

fn list_goals(engine: &mut Engine, call: Invocation) -> Result<()> {
    let outer = engine.machine.open_boxes().filter(|(outer, _)| outer.depth < call.depth);
    for (outer, place) in outer.take(SHOWN_GOALS).collect::<Vec<_>>() {
        let place = engine.loader.file_and_line(place).map_or(String::new(), |place| format!(" at {place}"));
        let goal = goal_text(engine, outer, false);
        say(engine, &format!("{:>11} ({}) {goal}{place}\n", "in", outer.depth))?;
    }
    match call.depth - 1 - SHOWN_GOALS as i64 {
        ..=0 => Ok(()),
        more => say(engine, &format!("{:>11} {more} more\n", "and")),
    }
}

/// Tells of something that happens in the innermost box, if that is wanted. What `texts` binds is undone.
pub(super) fn note(
    engine: &mut Engine,
    port: Port,
    texts: impl FnOnce(&mut Engine) -> Vec<String>,
) -> Result<()> {
    if !engine.tracer.is_showing(port) {
        return Ok(());
    }
    let depth = innermost_box(engine).map_or(0, |call| call.depth);
    engine.tracer.is_muted = true;
    let texts = engine.tentatively(texts);
    engine.tracer.is_muted = false;
    texts.iter().try_for_each(|text| say(engine, &(line(' ', port, depth, text) + "\n")))
}

/// Writes some text, after ending any line that the program has begun.
pub(crate) fn say(engine: &mut Engine, text: &str) -> Result<()> {
    let output = engine.streams.get(StreamId::OUTPUT).map(|output| output.position()).unwrap_or_default();
    let is_begun =
        std::mem::replace(&mut engine.tracer.written, output.chars) != output.chars && output.column > 0;
    let text = format!("{}{text}", if is_begun { "\n" } else { "" });
    engine.streams.write(StreamId::ERROR, &text).map_err(|error| output_error(StreamId::ERROR, error))
}

fn line(mark: char, port: Port, depth: i64, text: &str) -> String {
    format!("{mark}{:>9}: ({depth}) {text}", format!("{port:?}"))
}
