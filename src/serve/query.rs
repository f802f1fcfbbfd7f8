//! Runs a query for the Query view. Each request finds one answer, and the query stays open for the next.

use cil_render::{Item, Layout};
use serde::Deserialize;
use serde_json::{Value, json};

use super::pictures::{counted_matrix, shortened};
use super::program::Running;
use super::routes::{Job, Refusal, Reply};
use crate::{Answer, Node, Printer, Result, Term};

/// The priority of an operand of `=`.
const VALUE: u16 = 699;
const GOAL: u16 = 999;
/// An answer of more nodes is written on lines, of which the page gets the beginnings.
const LARGEST_LAID_OUT: usize = 200_000;
const LONGEST_ERROR: usize = 20_000;

#[derive(Deserialize)]
pub struct Query {
    workspace: u64,
    goal: String,
    /// Whether the query has given answers already.
    #[serde(default)]
    continues: bool,
    /// The name under which [`printed`] gives the output while the search runs.
    #[serde(default)]
    ticket: String,
}

pub fn next(job: &Job, request: Query) -> Reply {
    let workspace = job.workbench.workspaces.get(request.workspace)?;
    let files = workspace.program()?;
    files.with(job, Some(request.ticket.clone()), |running| {
        let outcome = advance(running, request);
        // The output of a search that was stopped stays, for the page to ask for.
        job.ensure_wanted()?;
        let answer = outcome.as_ref().ok().and_then(Option::as_ref).map(describe);
        let error = outcome.err().map(|error| shortened(Refusal::from(error).message, LONGEST_ERROR));
        let has_more = running.query.is_some();
        Ok(json!({ "output": files.output.take(), "answer": answer, "error": error, "hasMore": has_more }))
    })
}

#[derive(Deserialize)]
pub struct Search {
    workspace: u64,
    ticket: String,
}

/// What a search has printed so far.
pub fn printed(job: &Job, Search { workspace, ticket }: Search) -> Reply {
    Ok(json!({ "output": job.workbench.workspaces.get(workspace)?.program()?.output.so_far(&ticket) }))
}

fn advance(running: &mut Running, Query { goal, continues, .. }: Query) -> Result<Option<Answer>> {
    let Running { program, query } = running;
    let mut answers = match query.take() {
        Some((open, cursor)) if continues && open == goal => program.resume(cursor)?,
        _ if continues => return Err(crate::Diagnostic::error("the query has ended; run it again").into()),
        open => {
            drop(open.map(|(_, cursor)| program.resume(cursor)));
            program.query(&cil_syntax::normalize(goal.trim_start().trim_start_matches("?-").to_owned()))?
        }
    };
    let answer = answers.next().transpose();
    if answers.may_have_more() {
        *query = Some((goal, answers.detach()));
    }
    answer
}

/// Rows of a variable's name and its value, or of no name and a goal that waits.
fn describe(answer: &Answer) -> Value {
    let is_itself = |name, value: &Term| matches!(value.node(), Node::Variable(Some(own)) if own == name);
    let bindings = answer.bindings().into_iter().filter(|(name, value)| !is_itself(*name, value));
    let waiting = answer.waiting().into_iter().map(|goal| (None, goal));
    let rows: Vec<(Option<&str>, Term)> =
        bindings.map(|(name, value)| (Some(name), value)).chain(waiting).collect();
    let Some((_, first)) = rows.first() else { return json!([]) };

    let mut printer = Printer::new(first.graph(), rows.iter().map(|row| row.1.id()));
    let mut lines = printer.clone();
    let is_large = first.graph().len() > LARGEST_LAID_OUT;
    let layout = |row: &(_, Term)| if is_large { Layout(Vec::new()) } else { printer.layout(row.1.id()) };
    let layouts: Vec<Layout> = rows.iter().map(layout).collect();
    let has_records =
        layouts.iter().flat_map(|layout| &layout.0).any(|item| matches!(item, Item::Matrix { .. }));
    let row = |((name, value), mut layout): (&(Option<&str>, Term), Layout)| {
        // What has no part in a matrix is written as it would be typed.
        if !has_records || layout.0.iter().all(|item| matches!(item, Item::Text(_) | Item::Break)) {
            layout.0 = vec![Item::Text(lines.operand(value.id(), if name.is_some() { VALUE } else { GOAL }))];
        }
        json!({ "name": name, "value": counted_matrix(layout, &mut 0) })
    };
    rows.iter().zip(layouts).map(row).collect()
}
