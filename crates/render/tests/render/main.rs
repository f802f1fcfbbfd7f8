//! Tests of every form that a value, a tree or a lattice can take.

mod exchange;
mod latex;
mod lattices;
mod trees;
mod values;

use cil_render::{Graph, Id, Node};

fn record(graph: &mut Graph, fields: &[(&str, Id)]) -> Id {
    let fields = fields.iter().map(|&(label, value)| (graph.atom(label), value)).collect();
    graph.add(Node::Record { sort: None, fields })
}

fn atoms(graph: &mut Graph, fields: &[(&str, &str)]) -> Id {
    let fields: Vec<_> = fields.iter().map(|&(label, value)| (label, graph.atom(value))).collect();
    record(graph, &fields)
}

/// Compares with `expected`, which starts on a line of its own if it has several.
#[track_caller]
fn check(actual: impl AsRef<str>, expected: &str) {
    let (actual, expected) = (actual.as_ref(), expected.strip_prefix('\n').unwrap_or(expected));
    assert!(actual == expected, "expected:\n{expected}\nbut got:\n{actual}");
}
