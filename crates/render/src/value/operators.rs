//! Writes a compound, with its operator if it has one: `a-b`, `\+a` or `f(a, b)`.
//!
//! A graph has no table of operators, only what each compound says of itself. So where a space or a parenthesis
//! might be needed for the text to read back, it is written.

use cil_syntax::spelling;

use super::write::{Step, Writer};
use crate::{Id, Node, Operator};

impl Writer<'_, '_> {
    pub fn compound(&mut self, name: &str, arguments: &[Id], operator: Option<Operator>, priority: u16) {
        let symbol = self.symbol(name);
        let graph = self.printer.graph;
        // The steps of the operation, the last first.
        let steps = match (operator.map(|operator| (operator.left, operator.right)), arguments) {
            (Some((Some(left), Some(right))), &[a, b]) => {
                let infix = match name {
                    "," => Step::Comma,
                    "|" => Step::Text(" | "),
                    ":-" | "-->" | "->" => Step::Token(format!(" {name} ")),
                    _ if spelling::is_symbolic(name) || name == ";" => Step::Token(symbol),
                    _ => Step::Token(format!(" {symbol} ")),
                };
                vec![Step::Operand(b, right), infix, Step::Operand(a, left)]
            }
            (Some((None, Some(right))), &[a])
                if !(matches!(name, "-" | "+") && begins_with_number(graph, a)) =>
            {
                // Without a space, a bracket would open arguments, and a brace a sorted record.
                let is_simple =
                    matches!(&graph[a], Node::Variable(_) | Node::Compound { operator: None, .. })
                        || matches!(&graph[a], Node::Atom(name) if !is_operator(name));
                let space = if is_simple && !self.printer.tags.is_shared(a) { "" } else { " " };
                vec![Step::Operand(a, right), Step::Token(symbol + space)]
            }
            (Some((Some(left), None)), &[a]) => vec![Step::Token(symbol), Step::Operand(a, left)],
            (_, &[a]) if name == "{}" && (self.is_iso() || !begins_with_field(graph, a)) => {
                self.text("{");
                return self.steps.extend([Step::Text("}"), Step::Value(a, 1200)]);
            }
            _ => {
                self.token(&symbol);
                return self.sequence("(", arguments, None, ")");
            }
        };
        if operator.is_some_and(|operator| operator.priority > priority) {
            self.text("(");
            self.steps.push(Step::Text(")"));
        }
        self.steps.extend(steps);
    }
}

/// Whether an atom could be taken for an operator where it stands beside one.
pub(super) fn is_operator(name: &str) -> bool {
    const WORDS: [&str; 9] = ["is", "mod", "rem", "div", "xor", "not", "dynamic", "table", ";"];
    WORDS.contains(&name) || spelling::is_symbolic(name)
}

/// Whether a sign before the term would be read as part of a number.
fn begins_with_number(graph: &crate::Graph, mut id: Id) -> bool {
    const DEEPEST: usize = 100;
    for _ in 0..DEEPEST {
        match &graph[id] {
            Node::Compound { arguments, operator: Some(Operator { left: Some(_), .. }), .. }
                if !arguments.is_empty() =>
            {
                id = arguments[0];
            }
            node => return matches!(node, Node::Integer(_) | Node::Float(_)),
        }
    }
    true
}

/// Whether braces around the term would be read as a record.
fn begins_with_field(graph: &crate::Graph, mut id: Id) -> bool {
    for _ in 0..graph.len() {
        match &graph[id] {
            Node::Compound { name, arguments, operator: Some(_) } if arguments.len() == 2 && name == "/" => {
                return true;
            }
            Node::Compound { arguments, operator: Some(_), .. } if !arguments.is_empty() => id = arguments[0],
            _ => break,
        }
    }
    false
}
