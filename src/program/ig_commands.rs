//! Lets the top level's commands be typed as they are in Inheritance Grammar. A goal of Prolog needs braces
//! in that dialect, so `listing` would look for a rule of that name. Here it is read as `{listing}`.

use cil_engine::{Engine, Goal, Stop};
use cil_syntax::{Node, read_one};

use crate::Dialect;

const COMMANDS: &str = "apropos consult debug debugging halt help listing make nodebug nospy nospyall notrace spy statistics trace";

/// Reads a query. One that is a single command means that command, unless a rule has its name.
pub(super) fn read_query(engine: &mut Engine, text: &str) -> Result<Goal, Stop> {
    let tree = (engine.syntax().dialect == Dialect::Ig).then(|| read_one(text, engine.syntax()).ok());
    let Some(tree) = tree.flatten() else { return engine.read_goal(text) };
    let (name, arguments) = match tree.node(tree.root()) {
        Node::Atom(name) => (name, &[][..]),
        Node::Compound(name, arguments) => (name, arguments),
        Node::List(..) => ("consult", &[][..]),
        _ => return engine.read_goal(text),
    };
    let symbol = engine.store.transient_atom(name);
    match (name, arguments) {
        _ if engine.has_rules_named(symbol) || engine.defines(name, arguments.len()) => {
            engine.read_goal(text)
        }
        ("time", &[inner]) => {
            let goal = engine.read_goal(&text[tree.span(inner).range()])?;
            Ok(Goal { term: engine.store.named("time", &[goal.term]), ..goal })
        }
        _ if COMMANDS.split(' ').any(|command| command == name) => {
            engine.read_goal(&format!("{{{}}}", &text[tree.span(tree.root()).range()]))
        }
        _ => engine.read_goal(text),
    }
}
