//! Unifies two records that were typed or picked, as the grammar or the program would, and says where they clash.

use serde::Deserialize;
use serde_json::{Value, json};

use super::pictures::{highlighted_matrix, matrix};
use super::routes::{Job, Refusal, Reply};
use super::{notation, problems};
use crate::{Diagnostic, Error, Formalism, Grammar, Graph, Id, Node, Program, Term};

const LONGEST_OPERAND: usize = 1 << 20;

#[derive(Deserialize)]
pub struct Unify {
    workspace: u64,
    left: String,
    right: String,
    /// Whether a variable of one is another than the variable of that name in the other.
    #[serde(default)]
    apart: bool,
    /// Whether a value that clashes inside a list or a compound is to be highlighted in its matrix.
    #[serde(default)]
    highlights: bool,
}

/// What came of unifying, with each value as a node of a graph.
struct Outcome<'a> {
    formalism: Formalism,
    operands: [(&'a Graph, Id); 2],
    result: Option<(&'a Graph, Id)>,
    /// For each clash, its path and the two values there.
    clashes: Vec<(&'a [String], [String; 2])>,
    /// A condition of the records that does not hold.
    condition: Option<String>,
    /// The conditions that cannot be decided yet.
    waiting: Vec<String>,
}

pub fn unify(job: &Job, request: Unify) -> Reply {
    if request.left.len().max(request.right.len()) > LONGEST_OPERAND {
        return Err(Refusal::new(format!("a record may have at most {} MB of text", LONGEST_OPERAND >> 20)));
    }
    let workspace = job.workbench.workspaces.get(request.workspace)?;
    let written = [&*request.left, &*request.right];
    let composed = written.map(|text| cil_syntax::normalize(text.to_owned()));
    let texts = composed.each_ref().map(String::as_str);
    match workspace.plain_grammar() {
        Some(grammar) if grammar.formalism() == Formalism::Tdl => features(grammar, written, &request),
        Some(grammar) => features(grammar, texts, &request),
        None => workspace.program()?.with(job, None, |running| terms(&mut running.program, texts, &request)),
    }
}

fn unreadable(side: usize, problem: &Diagnostic) -> Value {
    json!({ "side": side, "problem": problems::describe(problem) })
}

fn features(grammar: &Grammar, [left, right]: [&str; 2], request: &Unify) -> Reply {
    let found = match grammar.0.unify(left, right) {
        None => return Err(Refusal::new("this kind of grammar has no records to unify")),
        Some(Ok(found)) => found,
        Some(Err(problem)) => {
            let is_right = problem.labels.first().is_some_and(|label| label.source.name() == "right");
            return Ok(unreadable(is_right.into(), &problem));
        }
    };
    let clashes =
        found.clashes.iter().map(|clash| (&clash.path[..], [clash.left.clone(), clash.right.clone()]));
    let outcome = Outcome {
        formalism: grammar.formalism(),
        operands: [(&found.graph, found.left), (&found.graph, found.right)],
        result: found.result.map(|id| (&found.graph, id)),
        clashes: clashes.collect(),
        condition: None,
        waiting: Vec::new(),
    };
    Ok(outcome.describe(request.highlights))
}

fn terms(program: &mut Program, [left, right]: [&str; 2], request: &Unify) -> Reply {
    let found =
        if request.apart { program.unify_texts_apart(left, right) } else { program.unify_texts(left, right) };
    let found = match found {
        Err(Error::Source(problems)) if !problems.is_empty() => {
            let is_right = problems[0].labels.first().is_some_and(|label| label.source.text() != left);
            return Ok(unreadable(is_right.into(), &problems[0]));
        }
        found => found?,
    };
    let clash = found.result.as_ref().err();
    let values = clash.map(|clash| (&clash.path[..], [&clash.left, &clash.right].map(Term::to_string)));
    let outcome = Outcome {
        formalism: Formalism::Rules(program.dialect()),
        operands: [&found.left, &found.right].map(|term| (&**term.graph(), term.id())),
        result: found.result.as_ref().ok().map(|term| (&**term.graph(), term.id())),
        clashes: values.into_iter().collect(),
        condition: clash.and_then(|clash| clash.condition.as_ref()).map(Term::to_string),
        waiting: found.waiting.iter().map(Term::to_string).collect(),
    };
    Ok(outcome.describe(request.highlights))
}

impl Outcome<'_> {
    fn describe(&self, highlights: bool) -> Value {
        let [left, right] = self.operands.map(|(graph, root)| {
            let mut graph = graph.clone();
            let paths = self.clashes.iter().filter(|_| highlights).map(|clash| clash.0);
            let nodes: Vec<Id> = paths.filter_map(|path| single_out(&mut graph, root, path)).collect();
            highlighted_matrix(&graph, root, &nodes)
        });
        let clash = |(path, [left, right]): &(&[String], [String; 2])| json!({ "path": path, "pathText": notation::path(self.formalism, path), "left": left, "right": right });
        json!({
            "left": left,
            "right": right,
            "result": self.result.map(|(graph, id)| matrix(graph, id, None)),
            "clashes": self.clashes.iter().map(clash).collect::<Value>(),
            "condition": self.condition,
            "waiting": self.waiting,
        })
    }
}

/// The last node that a path reaches, if it passes a list or a compound. The page marks other paths by their fields.
fn single_out(graph: &mut Graph, root: Id, path: &[String]) -> Option<Id> {
    let (mut id, mut passes_a_term) = (root, false);
    for label in path {
        passes_a_term |= !matches!(graph[id], Node::Record { .. });
        let Some(&mut part) = part_at(graph, id, label) else { break };
        if graph[part].parts().next().is_some()
            || matches!(graph[part], Node::Variable(_) | Node::Record { .. })
        {
            id = part;
        } else {
            // Equal constants may be one node, and only this occurrence is meant.
            let copy = graph.add(graph[part].clone());
            *part_at(graph, id, label)? = copy;
            id = copy;
        }
    }
    passes_a_term.then_some(id)
}

/// Where a node holds the field with a label, or the argument or item at a position that counts from 1.
fn part_at<'a>(graph: &'a mut Graph, mut id: Id, label: &str) -> Option<&'a mut Id> {
    let mut index = match &graph[id] {
        Node::Record { fields, .. } => fields.iter().position(
            |field| matches!(&graph[field.0], Node::Atom(name) | Node::Integer(name) if name == label),
        )?,
        _ => label.parse::<usize>().ok()?.checked_sub(1)?,
    };
    while let Node::List { items, tail } = &graph[id]
        && (1..=index).contains(&items.len())
    {
        (id, index) = ((*tail)?, index - items.len());
    }
    match &mut graph[id] {
        Node::Record { fields, .. } => fields.get_mut(index).map(|field| &mut field.1),
        Node::Compound { arguments: parts, .. } | Node::List { items: parts, .. } => parts.get_mut(index),
        _ => None,
    }
}
