//! Unifies two records that were typed or picked, as the grammar or the program would.

use std::collections::HashSet;

use serde::Deserialize;
use serde_json::{Value, json};

use super::pictures::matrix;
use super::routes::{Job, Refusal, Reply};
use super::workspace::{Workspace, describe};
use crate::{Diagnostic, Error, Formalism, Graph, Id, Node, Printer, Program, Term};

const LONGEST_OPERAND: usize = 1 << 20;

#[derive(Deserialize)]
pub struct Unify {
    workspace: u64,
    left: String,
    right: String,
    /// Whether a variable of one is another than the variable of that name in the other.
    #[serde(default)]
    apart: bool,
}

/// The features of a constituent, as text that [`unify`] reads.
pub fn operand(workspace: &Workspace, graph: &Graph, id: Id) -> String {
    match workspace.formalism() {
        Some(formalism) => cil_chart::write_features(formalism, graph, id),
        None => Printer::new(graph, [id]).line(id),
    }
}

pub fn unify(job: &Job, request: Unify) -> Reply {
    if request.left.len().max(request.right.len()) > LONGEST_OPERAND {
        return Err(Refusal::new(format!("a record may have at most {} MB of text", LONGEST_OPERAND >> 20)));
    }
    let workspace = job.workbench.workspaces.get(request.workspace)?;
    let texts = [request.left, request.right].map(cil_syntax::normalize);
    let texts = texts.each_ref().map(String::as_str);
    match workspace.formalism() {
        Some(formalism) => Ok(features(formalism, texts)),
        None => workspace.program()?.with(job, |running| terms(&mut running.program, texts, request.apart)),
    }
}

fn unreadable(side: usize, problem: &Diagnostic) -> Value {
    json!({ "side": side, "problem": describe(problem) })
}

fn features(formalism: Formalism, [left, right]: [&str; 2]) -> Value {
    let found = match cil_chart::unify(formalism, left, right) {
        Ok(found) => found,
        Err(problem) => {
            let is_right = problem.labels.first().is_some_and(|label| label.source.name() == "right");
            return unreadable(is_right.into(), &problem);
        }
    };
    let clashes = found
        .clashes
        .iter()
        .map(|clash| json!({ "path": clash.path, "left": clash.left, "right": clash.right }));
    let matrix = |id| matrix(&found.graph, id, None);
    json!({
        "left": matrix(found.left),
        "right": matrix(found.right),
        "result": found.result.map(matrix),
        "clashes": clashes.collect::<Value>(),
    })
}

fn terms(program: &mut Program, texts: [&str; 2], apart: bool) -> Reply {
    let mut alone = Vec::new();
    for (side, text) in texts.iter().enumerate() {
        match program.read(text) {
            Err(Error::Source(problems)) if !problems.is_empty() => {
                return Ok(unreadable(side, &problems[0]));
            }
            term => alone.push(term?),
        }
    }
    let [left, right] =
        if apart { [0, 1].map(|side| anonymous(&alone[side])) } else { program.read_together(texts)? };
    let outcome = program.unify(&left, &right)?;
    let clash = (outcome.as_ref().err())
        .map(|clash| json!({ "path": clash.path, "left": clash.left.to_string(), "right": clash.right.to_string() }));
    let matrix = |term: &Term| matrix(term.graph(), term.id(), None);
    Ok(json!({
        "left": matrix(&left),
        "right": matrix(&right),
        "result": outcome.as_ref().ok().map(matrix),
        "clashes": clash.as_slice(),
    }))
}

/// The term without the names of its variables.
fn anonymous(term: &Term) -> Term {
    let (mut graph, mut seen, mut pending) = (Graph::clone(term.graph()), HashSet::new(), vec![term.id()]);
    while let Some(id) = pending.pop() {
        match &mut graph[id] {
            Node::Variable(name) => *name = None,
            node => pending.extend(node.parts().filter(|&part| seen.insert(part))),
        }
    }
    Term::new(graph, term.id())
}
