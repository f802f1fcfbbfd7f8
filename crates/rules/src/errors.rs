//! Turning what has gone wrong in a grammar's engine into the error of a parser.

use cil_engine::Stop;
use cil_parsing::{Exceeded, Limits};
use cil_syntax::Diagnostic;

/// The limit or the error that has stopped a goal.
pub fn stopped(stop: Stop, limits: &Limits) -> Exceeded {
    match stop {
        Stop::Interrupted => Exceeded::Cancelled,
        Stop::TimedOut => Exceeded::Time(limits.time.unwrap_or_default()),
        Stop::Halt(_) => Exceeded::Goal("a goal of the grammar calls halt".to_owned()),
        Stop::Error { diagnostic, .. } => failure(Some(&diagnostic)),
    }
}

/// An error on one line.
pub fn failure(diagnostic: Option<&Diagnostic>) -> Exceeded {
    Exceeded::Goal(diagnostic.map_or(String::new(), |diagnostic| {
        let place = |label: &cil_syntax::Label| {
            format!(" ({}:{})", label.source.name(), label.source.line_of(label.span.start))
        };
        format!("{}{}", diagnostic.message, diagnostic.labels.first().map(place).unwrap_or_default())
    }))
}
