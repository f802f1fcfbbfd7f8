//! The place where two terms differ, as programs and grammars both report it.

use std::fmt;

use super::Term;
use crate::{Notation, Printer, escape};

/// Why two terms do not unify: the nearest place at which they differ.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Clash {
    /// The labels that lead there. An argument or an item of a list has its position, from 1.
    pub path: Vec<String>,
    /// The first term's value there.
    pub left: Term,
    /// The second term's.
    pub right: Term,
    /// The condition that does not hold, if that is why. The path is then empty.
    pub condition: Option<Term>,
}

impl Clash {
    /// The clash of two terms whose values would unify, but for a condition.
    pub(crate) fn of_condition([left, right]: [&Term; 2], condition: Option<Term>) -> Self {
        Self { path: Vec::new(), left: left.clone(), right: right.clone(), condition }
    }

    /// One line of JSON, with the keys `path`, `left` and `right`, and `condition` if there is one.
    pub fn json(&self) -> String {
        let path: Vec<String> = self.path.iter().map(|label| escape::json(label)).collect();
        let [left, right] = self.values(|printer, term| printer.json(term.id()));
        let condition = self.condition.iter().map(|goal| format!(r#","condition":{}"#, goal.json()));
        let condition = String::from_iter(condition);
        format!(r#"{{"path":[{}],"left":{left},"right":{right}{condition}}}"#, path.join(","))
    }

    fn values(&self, print: impl Fn(&mut Printer, &Term) -> String) -> [String; 2] {
        [&self.left, &self.right].map(|term| print(&mut Printer::new(term.graph(), [term.id()]), term))
    }
}

impl fmt::Display for Clash {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        if let Some(condition) = &self.condition {
            return write!(f, "clash: the condition {condition} does not hold");
        }
        let [left, right] = self.values(|printer, term| printer.operand(term.id(), 699));
        let step = if self.left.graph().notation() == Notation::Tdl { "." } else { "!" };
        match &self.path[..] {
            [] => write!(f, "clash: {left} against {right}"),
            path => write!(f, "clash at {}: {left} against {right}", escape::visible(&path.join(step))),
        }
    }
}
