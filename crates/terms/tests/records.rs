//! Holds the unification of records against a naive reference, on random graphs with cycles.

use std::collections::BTreeMap;

use cil_terms::{Cell, Copying, Label, Sort, Store, Tag, View};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

const NODES: usize = 12;

/// A node of a graph; the numbers in it are other nodes.
#[derive(Clone, Debug, PartialEq)]
enum Node {
    Variable,
    Integer(i64),
    Pair(usize, usize),
    Record(BTreeMap<u32, usize>),
}

fn graphs() -> impl Strategy<Value = Vec<Node>> {
    let node = prop_oneof![
        6 => Just(Node::Variable),
        1 => (0..2_i64).prop_map(Node::Integer),
        1 => (0..NODES, 0..NODES).prop_map(|(a, b)| Node::Pair(a, b)),
        16 => prop::collection::btree_map(1..6_u32, 0..NODES, 0..4).prop_map(Node::Record),
        // Two of these together are too wide for a shape.
        2 => (1..40_u32, 0..NODES).prop_map(|(first, value)| Node::Record((first..first + 40).map(|label| (label, value)).collect())),
    ];
    prop::collection::vec(node, NODES)
}

/// The reference: every node that is unified with another is replaced by it, everywhere.
fn naive(graph: &[Node], equations: &[(usize, usize)]) -> Option<(Vec<Node>, Vec<usize>)> {
    let (mut nodes, mut class) = (graph.to_vec(), (0..graph.len()).collect::<Vec<_>>());
    let mut pending = equations.to_vec();
    while let Some((a, b)) = pending.pop() {
        let (a, b) = (class[a], class[b]);
        if a == b {
            continue;
        }
        nodes[a] = match (nodes[a].clone(), nodes[b].clone()) {
            (Node::Variable, node) | (node, Node::Variable) => node,
            (Node::Integer(x), Node::Integer(y)) if x == y => Node::Integer(x),
            (Node::Pair(p, q), Node::Pair(r, s)) => {
                pending.extend([(p, r), (q, s)]);
                Node::Pair(p, q)
            }
            (Node::Record(mut fields), Node::Record(others)) => {
                pending.extend(
                    others.into_iter().map(|(label, value)| (*fields.entry(label).or_insert(value), value)),
                );
                Node::Record(fields)
            }
            _ => return None,
        };
        class.iter_mut().filter(|class| **class == b).for_each(|class| *class = a);
    }
    Some((nodes, class))
}

fn build(store: &mut Store, graph: &[Node]) -> Vec<Cell> {
    let cells: Vec<Cell> = graph.iter().map(|_| store.var()).collect();
    for (node, &cell) in graph.iter().zip(&cells) {
        let term = match node {
            Node::Variable => continue,
            Node::Integer(value) => Cell::int(*value),
            Node::Pair(a, b) => store.cons(cells[*a], cells[*b]),
            Node::Record(fields) => {
                let mut fields: Vec<_> =
                    fields.iter().map(|(&label, &value)| (Label::position(label), cells[value])).collect();
                store.record(Sort::TOP, &mut fields).unwrap()
            }
        };
        store.bind(cell, term);
    }
    cells
}

/// Whether the cells are the reference's nodes: alike in shape, and one exactly where those are.
fn agrees(store: &Store, cells: &[Cell], (nodes, class): &(Vec<Node>, Vec<usize>)) -> bool {
    let mut pending: Vec<(Cell, usize)> = cells.iter().copied().zip(0..).collect();
    let mut seen = Vec::new();
    while let Some((cell, node)) = pending.pop() {
        let pair = (store.resolve(cell), class[node]);
        if seen.contains(&pair) {
            continue;
        }
        let has_identity = pair.0.is_var() || pair.0.is(Tag::Record);
        if has_identity && seen.iter().any(|&(cell, node)| cell == pair.0 || node == pair.1) {
            return false;
        }
        seen.push(pair);
        match (store.view(cell), &nodes[pair.1]) {
            (View::Var(_), Node::Variable) => {}
            (View::Int(x), Node::Integer(y)) if x == *y => {}
            (View::Compound(pair), &Node::Pair(a, b)) => {
                pending.extend([(store.arg(pair, 0), a), (store.arg(pair, 1), b)])
            }
            (View::Record(record), Node::Record(fields)) if store.field_count(record) == fields.len() => {
                for (&label, &node) in fields {
                    let Some(value) = store.field(record, Label::position(label)) else { return false };
                    pending.push((value, node));
                }
            }
            _ => return false,
        }
    }
    true
}

fn config() -> Config {
    Config { cases: 2000, rng_seed: RngSeed::Fixed(540), failure_persistence: None, ..Config::default() }
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn unification_is_the_reference_s_in_any_order_and_is_undone(graph in graphs(), a in 0..NODES, b in 0..NODES, c in 0..NODES) {
        let mut store = Store::new();
        let cells = build(&mut store, &graph);
        let (untouched, expected) = (naive(&graph, &[]).unwrap(), naive(&graph, &[(a, b), (b, c)]));
        let commuted = [(b, a), (c, b)];
        let associated = [(b, c), (a, b)];
        let repeated = [(a, b), (a, a), (a, b), (c, a), (b, c)];
        for equations in [&[(a, b), (b, c)][..], &commuted, &associated, &repeated] {
            let mark = store.mark();
            let is_unified = equations.iter().all(|&(x, y)| store.unify(cells[x], cells[y]));
            prop_assert_eq!(is_unified, expected.is_some());
            prop_assert!(expected.as_ref().is_none_or(|expected| agrees(&store, &cells, expected)));
            store.undo(mark);
            prop_assert!(agrees(&store, &cells, &untouched));
        }
    }

    #[test]
    fn a_copy_keeps_sharing_and_cycles(graph in graphs(), a in 0..NODES, b in 0..NODES) {
        let mut store = Store::new();
        let cells = build(&mut store, &graph);
        if let Some(expected) = naive(&graph, &[(a, b)]) {
            prop_assert!(store.unify(cells[a], cells[b]));
            let all = store.list(cells.iter().copied());
            let copy = store.copy(all, Copying::PLAIN);
            let copies = store.items(copy).0;
            prop_assert!(agrees(&store, &copies, &expected));
            prop_assert!(agrees(&store, &cells, &expected));
            prop_assert!(store.unify(all, copy) && store.identical(all, copy));
        }
    }
}
