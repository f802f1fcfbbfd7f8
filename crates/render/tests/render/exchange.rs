//! Values that go into a store and come back.

use cil_render::{Graph, Id, Import, Node, Printer, export};
use cil_syntax::{Dialect, Operators};
use cil_terms::Store;

use crate::{atoms, check, record};

fn round_trip(graph: &Graph, root: Id) -> String {
    let mut store = Store::new();
    match Import::new(graph).term(&mut store, root) {
        Ok(cell) => {
            let (graph, ids) = export(&mut store, &Operators::of(Dialect::Cil), &[cell]);
            Printer::new(&graph, [ids[0]]).line(ids[0])
        }
        Err(fault) => fault.to_string(),
    }
}

#[test]
fn sharing_and_cycles_are_kept() {
    let mut graph = Graph::new();
    let (ring, variable, big) = (graph.reserve(), graph.reserve(), graph.add(Node::Integer("9".repeat(30))));
    graph[ring] = Node::List { items: vec![variable, variable], tail: Some(ring) };
    let list = graph.add(Node::List { items: vec![big], tail: Some(ring) });
    let inner = atoms(&mut graph, &[("n", "sg")]);
    let sum = graph.add(Node::Compound { name: "+".into(), arguments: vec![inner, inner], operator: None });
    let root = record(&mut graph, &[("z", sum), ("list", list)]);
    check(round_trip(&graph, root), "{list/[999999999999999999999999999999|_A#[_B, _B|_A]], z/_C#{n/sg}+_C}");
}

#[test]
fn a_repeated_label_unifies_its_values() {
    let mut graph = Graph::new();
    let (a, b) = (atoms(&mut graph, &[("a", "x")]), atoms(&mut graph, &[("b", "y")]));
    let merged = record(&mut graph, &[("k", a), ("k", b)]);
    check(round_trip(&graph, merged), "{k/{a/x, b/y}}");
    let clashing = atoms(&mut graph, &[("k", "x"), ("k", "y")]);
    check(round_trip(&graph, clashing), "a label is repeated with values that do not unify");
}
