//! The tracer: the box model of Byrd, "Understanding the control flow of Prolog programs" (1980).
//!
//! Debug mode unlinks every gate, so each call of the program, from whatever code, comes to `ports`, which
//! puts a box around it. The program's clauses then run as terms (`clauses`), so that no goal is hidden by
//! being compiled in line. `dialogue` shows the ports and takes commands, in the words of `wording`.

mod clauses;
mod dialogue;
mod names;
mod ports;
mod wording;

use cil_terms::{Atom, Cell, Functor, Sort, View};

pub(crate) use self::clauses::{show_clashes, trace_clause, trace_clauses, trace_delay, trace_freeze};
pub use self::dialogue::TraceCommand;
pub(crate) use self::dialogue::say;
pub(crate) use self::ports::{trace_call, trace_exception, trace_wait, traced_callers};
use crate::{Engine, PredicateId, checkpoint};

/// The places at which a box is entered and left, and then the things that are only told of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Port {
    Call,
    Exit,
    Redo,
    Fail,
    Exception,
    Match,
    Clash,
    Freeze,
    Wake,
    Wait,
}

impl Port {
    /// In the order of the variants.
    pub const NAMES: [&str; 10] =
        ["call", "exit", "redo", "fail", "exception", "match", "clash", "freeze", "wake", "wait"];

    /// Its bit in a set of ports.
    pub const fn bit(self) -> u16 {
        1 << self as u16
    }
}

/// How far the program runs before the tracer shows it again.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Pace {
    Creep,
    Leap,
    /// Up to the next port of the box with this number.
    Skip(i64),
}

/// The goals with a name, and perhaps an arity. The name of a record is its sort, and `{}` fits every record.
pub type SpyPoint = (Atom, Option<usize>);

/// Where the tracer stops, and what it shows.
pub struct Settings {
    pub spy_points: Vec<SpyPoint>,
    /// The ports that are shown, and those at which a command is asked for.
    pub visible: u16,
    pub leashed: u16,
}

pub struct Tracer {
    /// Whether each query starts by creeping.
    is_tracing: bool,
    /// Whether debug mode stays when tracing ends.
    is_debugging: bool,
    pace: Pace,
    settings: Settings,
    commands: Option<Box<dyn FnMut() -> TraceCommand + Send>>,
    /// The number of the newest box.
    boxes: i64,
    /// The box that is being failed in order to call it again.
    retrying: Option<i64>,
    /// The box that is failing only because its goal waits for a table.
    waiting: Option<i64>,
    /// Whether the tracer is running a goal of its own.
    is_muted: bool,
    /// How much the program had written when the tracer last did.
    written: u64,
}

impl Default for Tracer {
    fn default() -> Tracer {
        Tracer {
            is_tracing: false,
            is_debugging: false,
            pace: Pace::Leap,
            settings: Settings { spy_points: Vec::new(), visible: u16::MAX, leashed: u16::MAX },
            commands: None,
            boxes: 0,
            retrying: None,
            waiting: None,
            is_muted: false,
            written: 0,
        }
    }
}

impl Tracer {
    pub fn settings(&mut self) -> &mut Settings {
        &mut self.settings
    }

    pub(crate) fn restart_pace(&mut self) {
        self.pace = if self.is_tracing { Pace::Creep } else { Pace::Leap };
    }

    fn is_showing(&self, port: Port) -> bool {
        self.pace == Pace::Creep && self.settings.visible & port.bit() != 0 && !self.is_muted
    }
}

impl Engine {
    /// Has the tracer ask a function what to do at a port, once it has written the port's line without its end.
    /// With no such function it creeps on.
    pub fn on_trace_port(&mut self, ask: impl FnMut() -> TraceCommand + Send + 'static) {
        self.tracer.commands = Some(Box::new(ask));
    }

    /// `trace` or `debug`, if the engine is in either mode.
    pub fn debug_mode(&self) -> Option<&'static str> {
        self.flags.debug.then_some(if self.tracer.is_tracing { "trace" } else { "debug" })
    }
}

pub(crate) fn set_tracing(engine: &mut Engine, is_tracing: bool) {
    engine.tracer.is_tracing = is_tracing;
    engine.tracer.restart_pace();
    apply_mode(engine);
}

pub(crate) fn set_debugging(engine: &mut Engine, is_debugging: bool) {
    engine.tracer.is_debugging = is_debugging;
    if is_debugging { apply_mode(engine) } else { set_tracing(engine, false) }
}

fn apply_mode(engine: &mut Engine) {
    checkpoint::give_up(engine);
    let is_on = engine.tracer.is_tracing || engine.tracer.is_debugging;
    if is_on && !engine.flags.debug {
        let entries: Vec<PredicateId> = engine.database.predicates().map(|(id, _)| id).collect();
        entries.into_iter().for_each(|id| engine.database.unlink(id));
    }
    engine.flags.debug = is_on;
}

/// Whether the calls through an entry get a box.
pub(crate) fn is_traced(engine: &mut Engine, entry: PredicateId) -> bool {
    if engine.resolve(entry).is_none_or(|found| engine.database[found].module != Atom::SYSTEM) {
        return true;
    }
    let (module, functor) = (engine.database[entry].module, engine.database[entry].functor);
    let is_own = engine.catalogued(functor).is_some_and(|entry| entry.topic == "Debugging");
    match (engine.store.name(functor.name()), functor.arity()) {
        // These stand for what a dialect's text says.
        ("$ig" | "$unify85" | "$role85", _) | ("role", 3) => true,
        ("," | ";" | "|" | "->" | "*->" | "!" | "true" | "call" | "^", _) | ("freeze", 2) => false,
        (name, _) => module != Atom::SYSTEM && !name.starts_with('$') && !is_own,
    }
}

fn is_spied(engine: &mut Engine, goal: Cell) -> bool {
    if engine.tracer.settings.spy_points.is_empty() {
        return false;
    }
    let Some(record) = record_in(engine, goal) else {
        let fits = |functor: Functor, &(name, arity): &SpyPoint| {
            name == functor.name() && arity.is_none_or(|arity| arity == functor.arity())
        };
        let points = &engine.tracer.settings.spy_points;
        return engine.store.functor(goal).is_some_and(|goal| points.iter().any(|point| fits(goal, point)));
    };
    let own = engine.store.sort_of(record);
    engine.tracer.settings.spy_points.iter().any(|&(name, _)| {
        let spied = if name == Atom::CURLY {
            Some(Sort::TOP)
        } else {
            engine.store.sorts.find(engine.store.name(name))
        };
        spied.is_some_and(|spied| engine.store.sorts.is_below(own, spied))
    })
}

/// The record that a goal or a head stands for, if it is of a record clause or of Inheritance Grammar.
fn record_in(engine: &Engine, goal: Cell) -> Option<Cell> {
    let goal = engine.store.as_compound(goal)?;
    let holds_one = matches!(engine.store.name(goal.name()), "$record" | "$ig" | "$ig_rule");
    match engine.store.view(engine.store.arg(goal, 0)) {
        View::Record(record) if holds_one => Some(record),
        _ => None,
    }
}
