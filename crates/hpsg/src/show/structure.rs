//! Copies typed structures into a graph for showing, and leaves out what goes without saying.
//!
//! A feature is left out where its value is shared with nothing and is no more than the feature's declaration allows.
//! A node of which only the type is known shows just that type. Lists become lists. In what the parser has built, the
//! workings of the Grammar Matrix's computing types are left out too, as they would be most of a sign.

use cil_render::{Graph, Id, Node as Shown, Notation};
use cil_terms::Sort;
use cil_terms::typed::{Feature, Node};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::tdl::ListType;
use crate::types::{FIRST, Heap, REST, Strings, Types};

/// The features with which the Grammar Matrix appends lists, combines truth values and ties handles. Each counts only
/// in a grammar that also has the one beside it.
const WORKINGS: [(&str, &str); 9] = [
    ("APPEND", "APPEND-RESULT"),
    ("NEW-LIST", "APPEND-RESULT"),
    ("END-LIST", "APPEND-RESULT"),
    ("OR", "OR-RESULT"),
    ("AND", "AND-RESULT"),
    ("NOT", "RESULT-BOOL"),
    ("RESULT-BOOL", "OTHER-BOOL"),
    ("OTHER-BOOL", "RESULT-BOOL"),
    ("INSTLOC", "HARG"),
];

pub struct Exporter<'a> {
    heap: &'a Heap,
    types: &'a Types,
    strings: &'a Strings,
    hidden: &'a [Feature],
    /// The nodes that are reached in more than one way.
    shared: FxHashSet<Node>,
    /// The fields to show of each node.
    fields: FxHashMap<Node, Vec<(Feature, Node)>>,
}

impl<'a> Exporter<'a> {
    pub fn new_graph() -> Graph {
        Graph::with_notation(Notation::Tdl)
    }

    /// Adds some structures to a graph, with the sharing between them, and gives the node of each.
    pub fn export(heap: &Heap, strings: &Strings, roots: &[Node], graph: &mut Graph) -> Vec<Id> {
        Self::export_without(&[], heap, strings, roots, graph)
    }

    /// The same for signs that the parser has built, and their parts.
    pub fn export_results(heap: &Heap, strings: &Strings, roots: &[Node], graph: &mut Graph) -> Vec<Id> {
        let find = |name| heap.types().features.find(name);
        let workings: Vec<Feature> =
            WORKINGS.iter().filter_map(|pair| find(pair.1).and(find(pair.0))).collect();
        Self::export_without(&workings, heap, strings, roots, graph)
    }

    fn export_without(
        hidden: &[Feature],
        heap: &Heap,
        strings: &Strings,
        roots: &[Node],
        graph: &mut Graph,
    ) -> Vec<Id> {
        let roots: Vec<Node> = roots.iter().map(|&root| heap.resolve(root)).collect();
        let (shared, fields) = Default::default();
        let mut exporter = Exporter { heap, types: heap.types(), strings, hidden, shared, fields };
        for node in exporter.parts_first(&roots) {
            let fields = exporter
                .slots(node)
                .filter(|&(feature, value)| exporter.is_worth_showing(feature, value))
                .collect();
            exporter.fields.insert(node, fields);
        }
        let (mut ids, mut labels, mut unfilled) = (FxHashMap::default(), FxHashMap::default(), Vec::new());
        let mut id_of = |node: Node, graph: &mut Graph, unfilled: &mut Vec<(Node, Id)>| {
            *ids.entry(node).or_insert_with(|| {
                unfilled.push((node, graph.reserve()));
                unfilled[unfilled.len() - 1].1
            })
        };
        let shown_roots = roots.iter().map(|&root| id_of(root, graph, &mut unfilled)).collect();
        while let Some((node, id)) = unfilled.pop() {
            let sort = heap.sort(node);
            graph[id] = if let Some(text) = strings.text(exporter.types, sort) {
                Shown::String(text.to_owned())
            } else if let Some((items, tail)) = exporter.as_list(node) {
                let items = items.into_iter().map(|item| id_of(item, graph, &mut unfilled)).collect();
                Shown::List { items, tail: tail.map(|tail| id_of(tail, graph, &mut unfilled)) }
            } else {
                let field = |&(feature, value): &(Feature, Node)| {
                    let label = *labels
                        .entry(feature)
                        .or_insert_with(|| graph.atom(exporter.types.features.get(feature)));
                    (label, id_of(value, graph, &mut unfilled))
                };
                let fields = exporter.fields[&node].iter().map(field).collect();
                Shown::Record { sort: Some(exporter.strings.spelling(exporter.types, sort)), fields }
            };
        }
        shown_roots
    }

    fn slots(&self, node: Node) -> impl Iterator<Item = (Feature, Node)> {
        self.heap.slots(node).filter(|slot| !self.hidden.contains(&slot.0))
    }

    /// All nodes, each after its values. This also finds those that are shared.
    fn parts_first(&mut self, roots: &[Node]) -> Vec<Node> {
        let (mut order, mut seen) = (Vec::new(), FxHashSet::default());
        let mut pending: Vec<(Node, bool)> = roots.iter().map(|&root| (root, false)).collect();
        while let Some((node, is_done)) = pending.pop() {
            if is_done {
                order.push(node);
            } else if seen.insert(node) {
                pending.push((node, true));
                pending.extend(self.slots(node).map(|slot| (slot.1, false)));
            } else {
                self.shared.insert(node);
            }
        }
        order
    }

    fn is_worth_showing(&self, feature: Feature, value: Node) -> bool {
        let declared = self.types.declared_value(feature);
        let says_more = declared.is_none_or(|declared| !self.types.is_below(declared, self.heap.sort(value)));
        says_more
            || self.shared.contains(&value)
            || self.fields.get(&value).is_none_or(|fields| !fields.is_empty())
    }

    fn is_a(&self, node: Node, kind: ListType) -> bool {
        let sort = self.types.list_types[kind as usize].map(Sort::from_number);
        sort.is_some_and(|sort| self.types.is_below(self.heap.sort(node), sort))
    }

    /// The items and the open tail of a node that is nothing but a list.
    fn as_list(&self, start: Node) -> Option<(Vec<Node>, Option<Node>)> {
        let (mut items, mut cell) = (Vec::new(), start);
        while cell == start && items.is_empty() || !self.shared.contains(&cell) {
            let is_plain = self.fields[&cell].iter().all(|field| field.0 == FIRST || field.0 == REST);
            let slot = |wanted| self.heap.slots(cell).find(|slot| slot.0 == wanted).map(|slot| slot.1);
            match slot(FIRST).zip(slot(REST)) {
                _ if is_plain && self.is_a(cell, ListType::Null) => return Some((items, None)),
                Some((first, rest)) if is_plain && self.is_a(cell, ListType::Cons) => {
                    items.push(first);
                    cell = rest;
                }
                _ => break,
            }
        }
        (!items.is_empty()).then_some((items, Some(cell)))
    }
}
