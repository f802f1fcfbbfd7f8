//! Writes records as the ψ-terms of Inheritance Grammar, such as `person(name => kim)`.
//!
//! That dialect has no other kind of term: numbers are sorts, and a list is a chain of records of the sort
//! `list`. Both are written here as their users wrote them.

use cil_syntax::spelling;

use super::write::{ARGUMENT, Step, Writer};
use crate::{Graph, Id, Node};

enum List {
    Nil,
    Pair(Id, Id),
}

fn as_list(graph: &Graph, id: Id) -> Option<List> {
    let Node::Record { sort: Some(sort), fields } = &graph[id] else { return None };
    match (sort.as_str(), fields.len()) {
        ("nil", 0) => Some(List::Nil),
        ("list", 2) => Some(List::Pair(graph.field(id, "head")?, graph.field(id, "tail")?)),
        _ => None,
    }
}

/// Whether the name of a sort is a number, for which it stands in this notation.
pub(crate) fn is_numeral(sort: &str) -> bool {
    sort.ends_with(|c: char| c.is_ascii_digit())
        && !sort.starts_with(['+', '.'])
        && sort.parse::<f64>().is_ok()
}

/// A sort as it is written: a numeral, a symbol, or a greatest lower bound of symbols such as `female&human`.
fn sort_text(sort: &str) -> String {
    if is_numeral(sort) {
        return sort.to_owned();
    }
    let is_bound = sort.split('&').all(|symbol| !symbol.is_empty());
    if is_bound {
        sort.split('&').map(spelling::sort).collect::<Vec<_>>().join("&")
    } else {
        spelling::sort(sort).into_owned()
    }
}

impl Writer<'_, '_> {
    /// Writes a record, unless it is to be a matrix.
    pub fn psi_term(&mut self, id: Id) -> bool {
        let graph = self.printer.graph;
        let Node::Record { sort, fields } = &graph[id] else { return false };
        match as_list(graph, id) {
            Some(List::Nil) => self.list(&[], None),
            Some(List::Pair(head, tail)) => self.list(&[head], Some(tail)),
            None if fields.is_empty() => self.token(&sort.as_deref().map_or("@".into(), sort_text)),
            None if self.nesting.is_some_and(|nesting| nesting > 0) => return false,
            None => {
                self.token(&(sort.as_deref().map(sort_text).unwrap_or_default() + "("));
                let is_at = |position: usize, label: Id| graph[label] == Node::Integer(position.to_string());
                let unlabelled =
                    (1..).zip(fields).take_while(|(n, field)| sort.is_some() && is_at(*n, field.0)).count();
                self.steps.push(Step::Text(")"));
                for (position, &(label, value)) in fields.iter().enumerate().rev() {
                    self.steps.push(Step::Value(value, 699));
                    if position >= unlabelled {
                        self.steps.extend([Step::Text(" => "), Step::Operand(label, 0)]);
                    }
                    self.steps.extend((position > 0).then_some(Step::Comma));
                }
            }
        }
        true
    }

    /// Writes the rest of a list, if `id` is one and needs no tag.
    pub fn psi_tail(&mut self, id: Id) -> bool {
        let list = as_list(self.printer.graph, id).filter(|_| !self.printer.tags.is_shared(id));
        if let Some(List::Pair(head, tail)) = list {
            self.steps.extend([Step::Tail(tail), Step::Value(head, ARGUMENT), Step::Comma]);
        }
        list.is_some()
    }
}
