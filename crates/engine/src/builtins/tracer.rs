//! Turning the tracer on and off, and telling it where to stop.

use cil_syntax::Diagnostic;

use super::prelude::*;
use crate::tracer::{Port, SpyPoint};

builtins!(
    /// `trace`: shows each port from here on, and at the start of each later query.
    fn trace(call: &mut Call) -> Outcome {
        call.tracing().set_tracing(true);
        Ok(true)
    }

    /// `notrace`: stops showing each port. Spy points stay in force.
    fn notrace(call: &mut Call) -> Outcome {
        call.tracing().set_tracing(false);
        Ok(true)
    }

    /// `debug`: enters debug mode, in which the tracer stops at spy points, and errors show every caller.
    fn debug(call: &mut Call) -> Outcome {
        call.tracing().set_debugging(true);
        Ok(true)
    }

    /// `nodebug`: leaves debug mode and stops tracing, so that the program runs at full speed.
    fn nodebug(call: &mut Call) -> Outcome {
        call.tracing().set_debugging(false);
        Ok(true)
    }

    /// `spy(+Points)`: enters debug mode, and stops at the goals of `Name`, `Name/Arity` or `Name//Arity`, or
    /// of a list of these. A sort stands for the record goals at or below it, and `{}` for all of them.
    fn spy(call: &mut Call) -> Outcome {
        for point in spy_points(call)? {
            if !is_known(call, point) {
                let text = point_text(call, point);
                call.warn(Diagnostic::warning(format!("the spy point {text} is on nothing that is defined")));
            }
            call.keep_name(Atom::SYSTEM, point.0)?;
            call.tracing().settings().spy_points.retain(|&old| old != point);
            call.tracing().settings().spy_points.push(point);
        }
        debug(call)
    }

    /// `nospy(+Points)`: takes spy points away.
    fn nospy(call: &mut Call) -> Outcome {
        for (name, arity) in spy_points(call)? {
            call.tracing()
                .settings()
                .spy_points
                .retain(|old| old.0 != name || arity.is_some() && old.1 != arity);
        }
        Ok(true)
    }

    /// `nospyall`: takes every spy point away.
    fn nospyall(call: &mut Call) -> Outcome {
        call.tracing().settings().spy_points.clear();
        Ok(true)
    }

    /// `leash(+Ports)`: the ports at which the tracer waits for a command: a list of `call`, `exit`, `redo`,
    /// `fail` and `exception`, or `all` or `none`. `+Port` adds one, and `-Port` takes one away.
    fn leash(call: &mut Call) -> Outcome {
        let old = call.tracing().settings().leashed;
        call.tracing().settings().leashed = ports(call, old)?;
        Ok(true)
    }

    /// `visible(+Ports)`: what the tracer shows, named as for `leash/1`. Beside the ports there are `match`,
    /// `clash`, `freeze`, `wake` and `wait`.
    fn visible(call: &mut Call) -> Outcome {
        let old = call.tracing().settings().visible;
        call.tracing().settings().visible = ports(call, old)?;
        Ok(true)
    }

    /// `debugging`: writes the tracer's mode and spy points to the standard error.
    fn debugging(call: &mut Call) -> Outcome {
        let mode = call
            .tracing()
            .debug_mode()
            .map_or("The tracer is off.".into(), |mode| format!("The mode is {mode}."));
        let points: Vec<String> =
            call.tracing().settings().spy_points.clone().into_iter().map(|it| point_text(call, it)).collect();
        let points = if points.is_empty() { "none".into() } else { points.join(", ") };
        call.tracing().say(&format!("{mode} Spy points: {points}.\n")).map(|()| true)
    }

    /// `'$woken'(?Value, +Name, +Attribute, 0:Goal)`: runs the goal that an attribute wakes, in debug mode.
    fn woken(call: &mut Call) -> Outcome {
        let goal = call.arg(3);
        let (value, name, attribute) = (call.arg(0), call.atom(1)?, call.arg(2));
        call.tracing().trace_delay(Port::Wake, value, name, attribute)?;
        call.then(goal)
    }
);

fn spy_points(call: &Call) -> Result<Vec<SpyPoint>> {
    let point = |(module, item): (Atom, Cell)| match call.store().view(item) {
        View::Atom(name) => Ok((name, None)),
        View::Record(record) if call.store().field_count(record) == 0 => Ok((Atom::CURLY, None)),
        _ => decode::indicator(call.store(), module, item)
            .map(|(_, functor)| (functor.name(), Some(functor.arity()))),
    };
    let points = items_of(call.store(), Atom::USER, call.arg(0))
        .and_then(|items| items.into_iter().map(point).collect());
    points.map_err(|error| error.in_argument(0))
}

fn is_known(call: &Call, (name, arity): SpyPoint) -> bool {
    let text = call.store().name(name);
    let fits = |found: &str, count: usize| found == text && arity.is_none_or(|arity| arity == count);
    let mut own = call.database().predicates().map(|(_, own)| own).filter(|own| own.has_clauses());
    name == Atom::CURLY
        || call.store().sorts.find(text).is_some()
        || own.any(|own| fits(call.store().name(own.functor.name()), own.functor.arity()))
        || call.visible_predicates().into_iter().any(|(found, count)| fits(found, count))
}

fn point_text(call: &mut Call, (name, arity): SpyPoint) -> String {
    match arity {
        Some(arity) => call.program().indicator_text(Atom::USER, Functor::new(name, arity)),
        None if name == Atom::CURLY => "{}".into(),
        None => call.brief_text(name.into()),
    }
}

/// The set that the first argument makes of another. A port without a sign starts it anew.
fn ports(call: &Call, old: u16) -> Result<u16> {
    let items = items_of(call.store(), Atom::USER, call.arg(0))?;
    let signed = |item: Cell| {
        let with = |sign| call.store().matches(item, sign).map(|[port]| (Some(sign), port));
        with(Atom::PLUS).or_else(|| with(Atom::MINUS)).unwrap_or((None, item))
    };
    let start = if items.first().is_some_and(|&(_, first)| signed(first).0.is_some()) { old } else { 0 };
    items.into_iter().try_fold(start, |set, (_, item)| {
        let (sign, port) = signed(item);
        let bits = match call.store().name(port.as_atom().ok_or_else(|| not_a("atom", port))?) {
            "all" | "full" => u16::MAX,
            "none" | "off" => 0,
            name => {
                1 << Port::NAMES.iter().position(|&known| known == name).ok_or_else(|| {
                    Error::domain("port", port).because(format!("the ports are {}", Port::NAMES.join(", ")))
                })?
            }
        };
        Ok(if sign == Some(Atom::MINUS) { set & !bits } else { set | bits })
    })
}
