//! Runs goals, and hands out their answers one at a time.
//!
//! The machine has one stack, so the queries of a program nest like brackets: a new one may start while an
//! older one waits, but when the older one goes on, the newer one ends.

use std::iter::FusedIterator;
use std::sync::atomic::{AtomicU64, Ordering};

use cil_engine::streams::StreamId;
use cil_engine::{Engine, Goal, Query, Stop};
use cil_terms::{Atom, Cell, Mark};

use super::exchange::{export_as_answer, import};
use super::ig_commands::read_query;
use super::{Answer, Program, succeeds};
use crate::{Diagnostic, Dialect, Error, Limits, Result, Term};

/// A query that has not ended.
pub(super) struct OpenQuery {
    /// No two queries of a process have the same.
    number: u64,
    /// The state of the store before the goal was read.
    mark: Mark,
    goal: Goal,
    query: Query,
}

/// The answers to a query, each sought when it is asked for. An error is the last item.
///
/// Dropping this ends the query, as a cut would, and undoes its bindings.
#[derive(Debug)]
#[must_use = "a query does nothing until an answer is asked for"]
pub struct Answers<'p> {
    /// The query is the program's newest, unless it is over.
    program: &'p mut Program,
    is_over: bool,
}

/// A query that has been [set aside](Answers::detach), so that its program is free for others.
#[derive(Debug)]
#[must_use = "the query stays open until it is resumed, or an older one is"]
pub struct Cursor(Option<u64>);

impl Program {
    /// Runs a goal to its first answer, and tells whether it has one.
    pub fn run(&mut self, goal: &str) -> Result<bool> {
        self.tentatively(|program| {
            let goal = program.read_goal(goal, &[])?;
            program.work(|engine| succeeds(engine, goal.term))
        })
    }

    /// Starts a query. The goal's final full stop may be left out.
    pub fn query(&mut self, goal: &str) -> Result<Answers<'_>> {
        self.query_with(goal, &[])
    }

    /// Starts a query whose variables of these names have these values, which no text has to quote.
    pub fn query_with(&mut self, goal: &str, values: &[(&str, Term)]) -> Result<Answers<'_>> {
        static QUERIES: AtomicU64 = AtomicU64::new(0);
        let mark = self.engine.store.mark();
        let goal = match self.read_goal(goal, values) {
            Ok(goal) => goal,
            Err(error) => {
                self.engine.store.undo(mark);
                return Err(error);
            }
        };
        let settled = settled(&mut self.engine, goal.term, goal.term);
        let query = self.engine.open(settled);
        self.open.push(OpenQuery { number: QUERIES.fetch_add(1, Ordering::Relaxed), mark, goal, query });
        Ok(Answers { program: self, is_over: false })
    }

    /// Goes on with a query. Queries nest like brackets, so this ends all that were started after it.
    pub fn resume(&mut self, Cursor(number): Cursor) -> Result<Answers<'_>> {
        let Some(number) = number else { return Ok(Answers { program: self, is_over: true }) };
        let ended = || Diagnostic::error("this query has ended, or is another program's");
        let position = self.open.iter().rposition(|open| open.number == number).ok_or_else(ended)?;
        while self.open.len() > position + 1 {
            self.abandon_query();
        }
        Ok(Answers { program: self, is_over: false })
    }

    fn read_goal(&mut self, text: &str, values: &[(&str, Term)]) -> Result<Goal> {
        let text = cil_syntax::normalize(text.to_owned());
        let goal = self.work(|engine| read_query(engine, &text)).map_err(|error| match error {
            Error::Exception { diagnostic, .. } => Error::from(*diagnostic),
            other => other,
        })?;
        let terms: Vec<Term> = values.iter().map(|value| value.1.clone()).collect();
        let mut cells = import(self.engine.as_call(), &terms)?.0;
        if self.dialect() == Dialect::Ig {
            cells = self.engine.psi_terms(&cells);
        }
        for ((name, _), value) in values.iter().zip(cells) {
            let Some(variable) = goal.variables.iter().find(|variable| variable.0 == *name) else {
                let names = goal.variables.iter().map(|variable| variable.0.as_str());
                let error = Diagnostic::error(format!("the goal has no variable {name}"));
                return Err(error.with_suggestions(&cil_syntax::nearest(name, names)).into());
            };
            if !self.engine.store.unify(variable.1, value) {
                return Err(Diagnostic::error(format!("{name} is given values that clash")).into());
            }
        }
        Ok(goal)
    }

    /// Ends the newest query, and runs its clean-ups.
    fn close_query(&mut self) -> Result<()> {
        let Some(OpenQuery { mark, query, .. }) = self.open.pop() else { return Ok(()) };
        let closed = self.work(|engine| engine.close(query).map_err(|error| engine.stop(error)));
        self.engine.store.undo(mark);
        closed
    }

    /// Ends the newest query where no error can be returned.
    fn abandon_query(&mut self) {
        if let Err(Error::Exception { diagnostic, .. }) = self.close_query() {
            self.engine.warn(*diagnostic);
        }
    }
}

/// The goal, followed by a search for the labels that `query` has left unbound, as in `{Who/tea} = {ann/tea}`.
pub(super) fn settled(engine: &mut Engine, goal: Cell, query: Cell) -> Cell {
    let steps = [engine.store.compound(Atom::CALL, &[goal]), engine.store.named("$settle_labels", &[query])];
    engine.store.compound(Atom::COMMA, &steps)
}

fn next_answer(
    engine: &mut Engine,
    OpenQuery { goal, query, .. }: &mut OpenQuery,
) -> Result<Option<Answer>, Stop> {
    if !engine.next(query).map_err(|error| engine.stop(error))? {
        return Ok(None);
    }
    let (names, values): (Vec<String>, Vec<Cell>) = goal.variables.iter().cloned().unzip();
    let (terms, waiting) = export_as_answer(engine, &values, &goal.variables, goal.term)?;
    Ok(Some(Answer::new(names.into_iter().zip(terms).collect(), waiting)))
}

impl Answers<'_> {
    /// False if it is known that no answer follows. It is true whenever a choice is left open.
    pub fn may_have_more(&self) -> bool {
        let Program { engine, open, .. } = &*self.program;
        !self.is_over && open.last().is_some_and(|open| engine.may_have_more(&open.query))
    }

    /// Sets the program's limits, from the next answer on.
    pub fn set_limits(&mut self, limits: Limits) {
        self.program.set_limits(limits);
    }

    /// Ends the line on `user_output`, if the program has left it unfinished.
    pub fn finish_line(&mut self) -> Result<()> {
        let streams = &mut self.program.engine.streams;
        if streams.get(StreamId::OUTPUT).is_some_and(|output| output.position().column > 0) {
            streams.write(StreamId::OUTPUT, "\n")?;
            streams.flush(StreamId::OUTPUT)?;
        }
        Ok(())
    }

    /// Sets the query aside, until [`Program::resume`].
    pub fn detach(mut self) -> Cursor {
        let was_over = std::mem::replace(&mut self.is_over, true);
        Cursor(self.program.open.last().filter(|_| !was_over).map(|open| open.number))
    }
}

impl Iterator for Answers<'_> {
    type Item = Result<Answer>;

    fn next(&mut self) -> Option<Self::Item> {
        let mut open = self.program.open.pop_if(|_| !self.is_over)?;
        let answer = self.program.work(|engine| next_answer(engine, &mut open));
        self.program.open.push(open);
        if matches!(answer, Ok(Some(_))) && self.may_have_more() {
            return answer.transpose();
        }
        self.is_over = true;
        let closed = self.program.close_query();
        answer.and_then(|answer| closed.map(|()| answer)).transpose()
    }
}

impl FusedIterator for Answers<'_> {}

impl Drop for Answers<'_> {
    fn drop(&mut self) {
        if !self.is_over {
            self.program.abandon_query();
        }
    }
}
