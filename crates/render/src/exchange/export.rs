//! Copies the terms of a program into a graph, with their lists as lists and their operators as operators.

use cil_syntax::Operators;
use cil_terms::{Cell, Functor, Store, Values, View};
use rustc_hash::FxHashSet;

use super::Copier;
use crate::{Graph, GroupKind, Id, Node, Operator};

/// Copies `roots` into a new graph, with all that they share, and gives the node of each.
/// Variables have no names, one with listed values shows those, and `[]` is the list without items.
pub fn export(store: &mut Store, operators: &Operators, roots: &[Cell]) -> (Graph, Vec<Id>) {
    let (mut copier, shared) = (Copier::new(Graph::new()), shared_compounds(store, roots));
    let ids = roots.iter().map(|&root| copier.node_for(store, root)).collect();
    while let Some((term, id)) = copier.next_unfilled() {
        if let Some(values) = store.values(term) {
            copier.graph[id] = domain(&mut copier, store, &values);
            copier.graph.domains.insert(id);
            continue;
        }
        let is_list = term == Cell::NIL || store.functor(term) == Some(Functor::LIST);
        let mut node =
            if is_list { list(&mut copier, store, term, &shared) } else { copier.plain_node(store, term) };
        if let Node::Compound { name, arguments, operator } = &mut node {
            *operator = operator_of(operators, name, arguments.len());
        }
        copier.graph[id] = node;
    }
    (copier.graph, ids)
}

/// The values that a variable may take, as `{acc | nom}` or `not({dat | gen})`.
fn domain(copier: &mut Copier, store: &Store, values: &Values) -> Node {
    let items = values.constants.iter().map(|&constant| copier.node_for(store, constant)).collect();
    let listed = Node::Group { kind: GroupKind::Alternatives, items };
    if values.are_excluded {
        Node::Compound { name: "not".into(), arguments: vec![copier.graph.add(listed)], operator: None }
    } else {
        listed
    }
}

/// The compounds that are reached twice.
fn shared_compounds(store: &Store, roots: &[Cell]) -> FxHashSet<Cell> {
    let (mut seen, mut shared, mut pending) = (FxHashSet::default(), FxHashSet::default(), roots.to_vec());
    while let Some(cell) = pending.pop() {
        let cell = store.resolve(cell);
        match store.view(cell) {
            View::Compound(compound) if seen.insert(cell) => pending.extend(store.args(compound)),
            View::Compound(_) => _ = shared.insert(cell),
            View::Record(_) if seen.insert(cell) => pending.extend(store.fields(cell).map(|field| field.1)),
            _ => {}
        }
    }
    shared
}

/// A chain of list cells as one node. It ends at a cell that is shared, since that needs a node of its own.
fn list(copier: &mut Copier, store: &Store, mut rest: Cell, shared: &FxHashSet<Cell>) -> Node {
    let mut items = Vec::new();
    while let Some([head, tail]) = store.matches(rest, Functor::LIST.name()) {
        items.push(copier.node_for(store, head));
        rest = store.resolve(tail);
        if shared.contains(&rest) {
            break;
        }
    }
    Node::List { items, tail: (rest != Cell::NIL).then(|| copier.node_for(store, rest)) }
}

fn operator_of(operators: &Operators, name: &str, arity: usize) -> Option<Operator> {
    let (operator, has_left, has_right) = match arity {
        1 => operators
            .prefix(name)
            .map(|op| (op, false, true))
            .or(operators.postfix(name).map(|op| (op, true, false)))?,
        2 => (operators.infix(name)?, true, true),
        _ => return None,
    };
    let (left, right) = (has_left.then(|| operator.left()), has_right.then(|| operator.right()));
    Some(Operator { priority: operator.priority, left, right })
}
