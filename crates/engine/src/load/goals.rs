//! Reading a query that a person has typed, such as `member(X, [a, b])`, into a goal with named variables.

use cil_syntax::{Diagnostic, Source, read_one};
use cil_terms::Cell;

use super::text::has_notations;
use crate::read::{Mode, build};
use crate::{Engine, Error, Stop};

/// A goal on the heap, with its named variables in the order of the text.
pub struct Goal {
    pub term: Cell,
    pub variables: Vec<(String, Cell)>,
}

impl Engine {
    /// Reads a query in the present dialect, and expands its notations. The full stop may be left out.
    pub fn read_goal(&mut self, text: &str) -> Result<Goal, Stop> {
        let source = Source::new("query", text);
        let tree =
            read_one(text, self.syntax()).map_err(|error| unreadable(self, error.diagnostic(&source)))?;
        let built = build(&mut self.store, &tree, self.flags.double_quotes, Mode::Source)
            .map_err(|fault| unreadable(self, Diagnostic::error(fault.message).at(&source, fault.span)))?;
        let named = tree.variables().zip(built.variables).filter(|(variable, _)| variable.name != "_");
        let variables = named.map(|(variable, cell)| (variable.name.to_owned(), cell)).collect();
        let dialect = self.syntax().dialect;
        if !has_notations(&tree, dialect) {
            return Ok(Goal { term: built.term, variables });
        }
        let (dialect, term) = (self.store.atom(dialect.name()).into(), self.store.var());
        match self.once_in_system("$expand_goal", &[dialect, built.term, term]) {
            Ok(true) => Ok(Goal { term, variables }),
            Ok(false) => Err(self.stop(Error::type_of("callable", built.term))),
            Err(error) => Err(self.stop(error)),
        }
    }
}

fn unreadable(engine: &mut Engine, diagnostic: Diagnostic) -> Stop {
    match engine.stop(Error::syntax(&diagnostic.message)) {
        Stop::Error { ball, .. } => Stop::Error { ball, diagnostic: Box::new(diagnostic) },
        other => other,
    }
}
