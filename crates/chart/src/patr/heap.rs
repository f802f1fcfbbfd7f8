//! Moves feature structures between a [`Graph`] and the heap.
//!
//! There is one unifier, and it works on the heap. So to unify graphs, they are built there, unified, and
//! copied back.

use cil_render::{Copier, Destination};
use cil_terms::{Atom, Cell, Sort, Store, View};

use super::graph::{Graph, Id, Node};

/// A store knows no defaults: there each is a variable, and its atom is kept on the side.
pub type Defaults = Vec<(Cell, Atom)>;

/// Builds each node that has no cell yet, and adds its default to `defaults`.
pub fn build(store: &mut Store, graph: &Graph, known: &[Option<Cell>], defaults: &mut Defaults) -> Vec<Cell> {
    let known = |id: Id| known.get(id).copied().flatten();
    let cell = |(id, node): (Id, &Node)| match (known(id), node) {
        (Some(cell), _) => cell,
        (None, Node::Atom(atom)) => Cell::atom(*atom),
        (None, _) => store.var(),
    };
    let mut cells: Vec<Cell> = graph.nodes.iter().enumerate().map(cell).collect();
    let mut slots = Vec::new();
    // Backwards, so that most records are made after their values and need no variable in between.
    for (id, node) in graph.nodes.iter().enumerate().rev() {
        if let (None, Node::Record(fields)) = (known(id), node) {
            slots.clear();
            slots.extend(fields.iter().map(|&(label, value)| (label.into(), cells[value])));
            let record = store.record(Sort::TOP, &mut slots).expect("the labels of a node differ");
            store.bind(std::mem::replace(&mut cells[id], record), record);
        }
    }
    defaults.extend(graph.nodes.iter().zip(&cells).filter_map(|(node, &cell)| match node {
        Node::Default(atom) => Some((cell, *atom)),
        _ => None,
    }));
    cells
}

/// A graph that knows which cell each of its nodes was copied from.
pub struct Snapshot {
    pub graph: Graph,
    pub cells: Vec<Cell>,
}

impl Destination for Snapshot {
    type Id = Id;

    fn reserve_for(&mut self, original: Cell) -> Id {
        self.cells.push(original);
        self.graph.add(Node::Free)
    }
}

/// Makes a [`Snapshot`] of parts of the heap.
pub struct SnapshotBuilder(Copier<Snapshot>);

impl SnapshotBuilder {
    pub fn new() -> Self {
        Self(Copier::new(Snapshot { graph: Graph { nodes: Vec::new() }, cells: Vec::new() }))
    }

    pub fn finish(self) -> Snapshot {
        self.0.graph
    }

    /// Copies all that a cell leads to, and returns its node.
    pub fn add(&mut self, store: &Store, cell: Cell) -> Id {
        let root = self.node_for(store, cell);
        while let Some((cell, id)) = self.0.next_unfilled() {
            self.0.graph.graph.nodes[id] = match store.view(cell) {
                View::Atom(atom) => Node::Atom(atom),
                View::Record(record) => {
                    let field = |(label, value): (cil_terms::Label, Cell)| {
                        Some((label.as_constant()?.as_atom()?, self.node_for(store, value)))
                    };
                    Node::Record(store.fields(record).filter_map(field).collect())
                }
                _ => Node::Free,
            };
        }
        root
    }

    /// Gives defaults to the variables that are still free. Two that differ cancel each other.
    pub fn add_defaults(&mut self, store: &Store, defaults: &[(Cell, Atom)]) {
        for &(cell, atom) in defaults {
            let id = self.add(store, cell);
            let node = &mut self.0.graph.graph.nodes[id];
            match *node {
                Node::Free => *node = Node::Default(atom),
                Node::Default(other) if other != atom => *node = Node::Free,
                _ => {}
            }
        }
    }

    /// Each place that has an atom gets a node of its own, since one may be overwritten without the others.
    fn node_for(&mut self, store: &Store, cell: Cell) -> Id {
        if store.resolve(cell).is_atomic() {
            self.0.separate_node_for(store, cell)
        } else {
            self.0.node_for(store, cell)
        }
    }
}

/// Unifies all the structures. If they clash, the error is the position of the first that does not fit.
pub fn unify<'a>(store: &mut Store, graphs: impl IntoIterator<Item = &'a Graph>) -> Result<Graph, usize> {
    let mark = store.mark();
    let (root, mut defaults) = (store.var(), Defaults::new());
    let clashing = graphs.into_iter().position(|graph| {
        let cell = build(store, graph, &[], &mut defaults)[0];
        !store.unify(root, cell)
    });
    let result = clashing.map_or(Ok(()), Err).map(|()| {
        let mut snapshot = SnapshotBuilder::new();
        snapshot.add(store, root);
        defaults.retain(|&(cell, _)| store.deref(cell).is_var());
        snapshot.add_defaults(store, &defaults);
        snapshot.finish().graph
    });
    store.undo(mark);
    result
}
