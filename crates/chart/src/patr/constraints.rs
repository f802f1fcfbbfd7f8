//! Tests a value against a logical constraint, such as `[case: gen] -> ~[definite: +]`.
//!
//! Each matrix in a constraint is a pattern. It is true if it subsumes the value, which means that the value
//! already has all that the pattern says. Unlike an equation, a constraint adds nothing.

use std::sync::Arc;

use cil_terms::{Atom, Store};
use rustc_hash::FxHashSet;

use super::graph::{Graph, Id, Node, ROOT};
use super::syntax::Formula;

/// Its patterns hold text, not atoms, because every parser has a store of its own.
pub type Constraint = Formula<Graph<Arc<str>>>;

/// One test of one value.
struct Evaluation<'a> {
    store: &'a Store,
    graph: &'a Graph,
    value: Id,
    /// The atoms that `^1` to `^9` stand for: each keeps the first that it meets.
    indexed: [Option<Atom>; 9],
}

impl Constraint {
    /// The outermost labels of its patterns.
    pub fn labels(&self) -> Vec<Arc<str>> {
        match self {
            Formula::Subsumes(pattern) => match &pattern.nodes[ROOT] {
                Node::Record(fields) => fields.iter().map(|field| field.0.clone()).collect(),
                _ => Vec::new(),
            },
            Formula::Not(inner) => inner.labels(),
            Formula::All(parts) | Formula::Any(parts) => parts.iter().flat_map(Self::labels).collect(),
            Formula::Implies(pair) | Formula::Iff(pair) => pair.iter().flat_map(Self::labels).collect(),
        }
    }

    pub fn holds(&self, store: &Store, graph: &Graph, value: Id) -> bool {
        Evaluation { store, graph, value, indexed: [None; 9] }.holds(self)
    }
}

impl Evaluation<'_> {
    fn holds(&mut self, formula: &Constraint) -> bool {
        match formula {
            Formula::Subsumes(pattern) => self.subsumes(pattern),
            Formula::Not(inner) => !self.holds(inner),
            Formula::All(parts) => parts.iter().all(|part| self.holds(part)),
            Formula::Any(parts) => parts.iter().any(|part| self.holds(part)),
            Formula::Implies(pair) => !self.holds(&pair[0]) | self.holds(&pair[1]),
            Formula::Iff(pair) => self.holds(&pair[0]) == self.holds(&pair[1]),
        }
    }

    /// Whether the value has every path and atom of the pattern. As in PC-PATR, sharing is not compared.
    fn subsumes(&mut self, pattern: &Graph<Arc<str>>) -> bool {
        let (mut pending, mut seen) = (vec![(ROOT, self.value)], FxHashSet::default());
        while let Some((general, specific)) = pending.pop() {
            match &pattern.nodes[general] {
                Node::Atom(text) | Node::Default(text) if !self.matches(text, specific) => return false,
                Node::Record(fields) if seen.insert((general, specific)) => {
                    for (label, part) in fields {
                        let label = self.store.find_atom(label);
                        let Some(found) = label.and_then(|label| self.graph.follow(specific, &[label]))
                        else {
                            return false;
                        };
                        pending.push((*part, found));
                    }
                }
                _ => {}
            }
        }
        true
    }

    fn matches(&mut self, text: &str, value: Id) -> bool {
        self.graph.atom(value).is_some_and(|atom| match text.as_bytes() {
            [b'^', digit @ b'1'..=b'9'] => {
                atom == *self.indexed[usize::from(digit - b'1')].get_or_insert(atom)
            }
            _ => self.store.name(atom) == text,
        })
    }
}
