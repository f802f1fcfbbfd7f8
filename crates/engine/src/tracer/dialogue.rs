//! Showing a port, and taking commands at it. All of it goes to the standard error.

use cil_terms::Cell;

use super::ports::Invocation;
use super::{Pace, Port};
use crate::machine::Level;
use crate::streams::StreamId;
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

impl Engine {
    pub(super) fn converse(&mut self, port: Port, call: Invocation, ball: Option<&[Cell]>) -> Result<Order> {
        let is_spied = self.flags.debug && self.is_spied(call.goal);
        let stops = match self.tracer.pace {
            Pace::Skip(number) if number == call.number => true,
            Pace::Skip(_) => return Ok(Order::GoOn),
            Pace::Creep | Pace::Leap => is_spied,
        };
        if !stops && !self.is_showing(port) {
            return Ok(Order::GoOn);
        }
        self.tracer.pace = Pace::Creep;
        let mut is_in_full = false;
        loop {
            let mut text = self.goal_text(call, std::mem::take(&mut is_in_full));
            text.extend(ball.map(|ball| format!(" raises {}", self.ball_text(ball))));
            self.say(&line(if is_spied { '*' } else { ' ' }, port, call.depth, &text))?;
            let ask =
                self.tracer.commands.as_mut().filter(|_| stops || self.tracer.leashed & port.bit() != 0);
            let command = ask.map_or(TraceCommand::Creep, |ask| ask());
            self.say("\n")?;
            is_in_full = command == TraceCommand::Write;
            if let Some(order) = self.obey(command, port, call)? {
                return Ok(order);
            }
        }
    }

    /// Gives no order if the port is to be shown again.
    fn obey(&mut self, command: TraceCommand, port: Port, call: Invocation) -> Result<Option<Order>> {
        match command {
            TraceCommand::Skip if matches!(port, Port::Call | Port::Redo) => {
                self.tracer.pace = Pace::Skip(call.number)
            }
            TraceCommand::Creep | TraceCommand::Skip => {}
            TraceCommand::Up => {
                let outer = self.machine.open_boxes().find(|(outer, _)| outer.depth < call.depth);
                self.tracer.pace = outer.map_or(Pace::Leap, |(outer, _)| Pace::Skip(outer.number));
            }
            TraceCommand::Leap => self.tracer.pace = Pace::Leap,
            TraceCommand::Nodebug => self.set_debugging(false),
            TraceCommand::Abort => return Ok(Some(Order::Abort)),
            TraceCommand::Fail if port == Port::Fail => {}
            TraceCommand::Retry | TraceCommand::Fail => {
                let order = if command == TraceCommand::Retry { Order::Retry } else { Order::Fail };
                let choice = self.machine.choice_of(call);
                if choice.is_none() {
                    self.say("A table has resumed this goal, so it cannot be undone.\n")?;
                }
                return Ok(choice.map(order));
            }
            TraceCommand::Goals => return self.list_goals(call).map(|()| None),
            TraceCommand::Write => return Ok(None),
            TraceCommand::Help => {
                let row = |(_, name, help): (_, &str, _)| format!("    {}  {name:8} {help}\n", &name[..1]);
                return self.say(&COMMANDS.map(row).concat()).map(|()| None);
            }
        }
        Ok(Some(Order::GoOn))
    }

    fn list_goals(&mut self, call: Invocation) -> Result<()> {
        let outer = self.machine.open_boxes().filter(|(outer, _)| outer.depth < call.depth);
        for (outer, place) in outer.take(SHOWN_GOALS).collect::<Vec<_>>() {
            let place = self.place_text(place).map_or(String::new(), |place| format!(" at {place}"));
            let goal = self.goal_text(outer, false);
            self.say(&format!("{:>11} ({}) {goal}{place}\n", "in", outer.depth))?;
        }
        match call.depth - 1 - SHOWN_GOALS as i64 {
            ..=0 => Ok(()),
            more => self.say(&format!("{:>11} {more} more\n", "and")),
        }
    }

    pub(super) fn is_showing(&self, port: Port) -> bool {
        self.tracer.pace == Pace::Creep && self.tracer.visible & port.bit() != 0 && !self.tracer.is_muted
    }

    /// Tells of something that happens in the innermost box, if that is wanted. What `texts` binds is undone.
    pub(super) fn note(&mut self, port: Port, texts: impl FnOnce(&mut Engine) -> Vec<String>) -> Result<()> {
        if !self.is_showing(port) {
            return Ok(());
        }
        let depth = self.innermost_box().map_or(0, |call| call.depth);
        self.tracer.is_muted = true;
        let texts = self.tentatively(texts);
        self.tracer.is_muted = false;
        texts.iter().try_for_each(|text| self.say(&(line(' ', port, depth, text) + "\n")))
    }

    /// Writes some text, after ending any line that the program has begun.
    pub(crate) fn say(&mut self, text: &str) -> Result<()> {
        let output = self.streams.get(StreamId::OUTPUT).map(|output| output.position()).unwrap_or_default();
        let is_begun =
            std::mem::replace(&mut self.tracer.written, output.chars) != output.chars && output.column > 0;
        self.write_to_standard_error(&format!("{}{text}", if is_begun { "\n" } else { "" }))
    }
}

fn line(mark: char, port: Port, depth: i64, text: &str) -> String {
    format!("{mark}{:>9}: ({depth}) {text}", format!("{port:?}"))
}
