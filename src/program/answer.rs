//! One solution of a query, and how it is shown: as `X = 1, Y = f(Z)`, as matrices, or as JSON. An answer is
//! a copy, so it stays as it is when the query goes on.

use std::borrow::Cow;
use std::fmt;
use std::sync::Arc;

use unicode_width::UnicodeWidthStr;

use crate::{Graph, Id, Node, Printer, Term, escape};

/// The priority of an operand of `=`.
const VALUE: u16 = 699;
/// The priority of an operand of `,`.
const GOAL: u16 = 999;

/// The values that a solution gives to the variables of a query, and the goals that still wait.
///
/// It displays on one line, as `X = 1, Y = f(Z), freeze(Z, print(Z))` or as `true`.
#[derive(Clone, Debug)]
pub struct Answer {
    graph: Arc<Graph>,
    bindings: Vec<(String, Id)>,
    waiting: Vec<Id>,
}

impl Answer {
    /// All the terms are of one graph.
    pub(super) fn new(bindings: Vec<(String, Term)>, waiting: Vec<Term>) -> Self {
        let first = bindings.first().map(|binding| &binding.1).or(waiting.first());
        Self {
            graph: first.map(|term| term.graph().clone()).unwrap_or_default(),
            bindings: bindings.into_iter().map(|(name, value)| (name, value.id())).collect(),
            waiting: waiting.iter().map(Term::id).collect(),
        }
    }

    /// The value of the variable `name`.
    pub fn get(&self, name: &str) -> Option<Term> {
        self.bindings.iter().find(|binding| binding.0 == name).map(|binding| self.term(binding.1))
    }

    /// The variables whose names do not begin with `_`, in the order of the query, with their values.
    pub fn bindings(&self) -> Vec<(&str, Term)> {
        self.shown().map(|(name, id)| (name, self.term(id))).collect()
    }

    /// The goals that are still frozen on the variables of the answer.
    pub fn waiting(&self) -> Vec<Term> {
        self.waiting.iter().map(|&id| self.term(id)).collect()
    }

    /// One line of JSON: an object with a key for each variable, and `$waiting` if any goals wait.
    pub fn json(&self) -> String {
        let mut printer =
            Printer::new(&self.graph, self.shown().map(|binding| binding.1).chain(self.waiting.clone()));
        let mut members: Vec<String> =
            self.shown().map(|(name, id)| format!("{}:{}", escape::json(name), printer.json(id))).collect();
        if !self.waiting.is_empty() {
            let goals: Vec<String> = self.waiting.iter().map(|&goal| printer.json(goal)).collect();
            members.push(format!("\"$waiting\":[{}]", goals.join(",")));
        }
        format!("{{{}}}", members.join(","))
    }

    /// A binding or goal a line. Records in a line wider than `width` are drawn as matrices.
    pub fn text(&self, width: usize) -> String {
        self.parts(width).join(",\n")
    }

    fn term(&self, id: Id) -> Term {
        Term::new(self.graph.clone(), id)
    }

    fn shown(&self) -> impl Iterator<Item = (&str, Id)> {
        self.bindings.iter().filter(|(name, _)| !is_hidden(name)).map(|(name, id)| (name.as_str(), *id))
    }

    /// The graph as it is shown, and its bindings that say something. A value that would get a tag
    /// is spelled out for the first variable that has it, and goes by that name everywhere else.
    fn rows(&self) -> (Cow<'_, Graph>, Vec<(&str, Id)>) {
        let printer = Printer::new(&self.graph, self.shown().map(|row| row.1).chain(self.waiting.clone()));
        let (mut graph, mut rows) = (Cow::Borrowed(&*self.graph), Vec::new());
        for (name, id) in self.shown() {
            match &graph[id] {
                Node::Variable(Some(own)) if own == name => {}
                _ if printer.is_tagged(id) && !matches!(graph[id], Node::Variable(_)) => {
                    let value = std::mem::replace(&mut graph.to_mut()[id], Node::Variable(Some(name.into())));
                    rows.push((name, graph.to_mut().add(value)));
                }
                _ => rows.push((name, id)),
            }
        }
        (graph, rows)
    }

    fn parts(&self, width: usize) -> Vec<String> {
        let (graph, rows) = self.rows();
        let mut printer = Printer::new(&graph, rows.iter().map(|row| row.1).chain(self.waiting.clone()));
        let mut parts = Vec::new();
        for (name, id) in rows {
            let prefix = format!("{name} = ");
            let before = (width < usize::MAX && holds_fields(&graph, id)).then(|| printer.clone());
            let line = format!("{prefix}{}", printer.operand(id, VALUE));
            parts.push(match before {
                Some(before) if line.width() > width => {
                    printer = before;
                    printer.matrix_after(&prefix, id)
                }
                _ => line,
            });
        }
        parts.extend(self.waiting.iter().map(|&goal| printer.operand(goal, GOAL)));
        if parts.is_empty() { vec!["true".into()] } else { parts }
    }
}

fn holds_fields(graph: &Graph, root: Id) -> bool {
    let (mut seen, mut pending) = (vec![false; graph.len()], vec![root]);
    while let Some(id) = pending.pop() {
        match &graph[id] {
            Node::Record { fields, .. } if !fields.is_empty() => return true,
            node if !std::mem::replace(&mut seen[id.index()], true) => pending.extend(node.parts()),
            _ => {}
        }
    }
    false
}

fn is_hidden(name: &str) -> bool {
    name.starts_with('_')
}

impl fmt::Display for Answer {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.parts(usize::MAX).join(", "))
    }
}
