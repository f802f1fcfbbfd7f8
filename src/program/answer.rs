//! One solution of a query, and how it is shown.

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

/// A part of an answer as it is shown.
enum Row<'a> {
    Value(&'a str, Id),
    /// A variable whose value is that of one before it.
    Same(&'a str, &'a str),
    Goal(Id),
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

    fn rows(&self) -> Vec<Row<'_>> {
        let mut rows = Vec::new();
        for (name, id) in self.shown() {
            match (&self.graph[id], self.shown().find(|first| first.1 == id)) {
                (Node::Variable(Some(own)), _) if own == name => {}
                (Node::Record { .. }, Some((first, _))) if first != name => rows.push(Row::Same(name, first)),
                _ => rows.push(Row::Value(name, id)),
            }
        }
        rows.extend(self.waiting.iter().map(|&goal| Row::Goal(goal)));
        rows
    }

    fn parts(&self, width: usize) -> Vec<String> {
        let rows = self.rows();
        let root = |row: &Row| if let Row::Value(_, id) | Row::Goal(id) = row { Some(*id) } else { None };
        let mut printer = Printer::new(&self.graph, rows.iter().filter_map(root));
        let part = |row: &Row| match *row {
            Row::Same(name, first) => format!("{name} = {first}"),
            Row::Goal(goal) => printer.operand(goal, GOAL),
            Row::Value(name, id) => {
                let (before, prefix) = (printer.clone(), format!("{name} = "));
                let line = format!("{prefix}{}", printer.operand(id, VALUE));
                if line.width() <= width || !self.holds_fields(id) {
                    return line;
                }
                printer = before;
                printer.matrix_after(&prefix, id)
            }
        };
        if rows.is_empty() { vec!["true".into()] } else { rows.iter().map(part).collect() }
    }

    fn holds_fields(&self, root: Id) -> bool {
        let (mut seen, mut pending) = (vec![false; self.graph.len()], vec![root]);
        while let Some(id) = pending.pop() {
            match &self.graph[id] {
                Node::Record { fields, .. } if !fields.is_empty() => return true,
                node if !std::mem::replace(&mut seen[id.index()], true) => pending.extend(node.parts()),
                _ => {}
            }
        }
        false
    }
}

fn is_hidden(name: &str) -> bool {
    name.starts_with('_')
}

impl fmt::Display for Answer {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.parts(usize::MAX).join(", "))
    }
}
