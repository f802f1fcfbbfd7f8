//! Moves feature structures between a store and a graph.

use cil_terms::{Atom, Cell, Sort, Store, View};
use rustc_hash::FxHashMap;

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

/// A copy of part of a store, which knows where each node came from.
pub struct Snapshot {
    pub graph: Graph,
    pub cells: Vec<Cell>,
    /// The variables and records. Each place that has an atom gets a node of its own.
    ids: FxHashMap<Cell, Id>,
}

impl Snapshot {
    pub fn new() -> Self {
        Self { graph: Graph { nodes: Vec::new() }, cells: Vec::new(), ids: FxHashMap::default() }
    }

    /// Copies all that a cell leads to, and returns its node.
    pub fn add(&mut self, store: &Store, cell: Cell) -> Id {
        let root = self.id(store, cell);
        while let Some(&cell) = self.cells.get(self.graph.nodes.len()) {
            let node = match store.view(cell) {
                View::Atom(atom) => Node::Atom(atom),
                View::Record(record) => {
                    let field = |(label, value): (cil_terms::Label, Cell)| {
                        Some((label.as_constant()?.as_atom()?, self.id(store, value)))
                    };
                    Node::Record(store.fields(record).filter_map(field).collect())
                }
                _ => Node::Free,
            };
            self.graph.add(node);
        }
        root
    }

    /// Gives defaults to the variables that are still free. Two that differ cancel each other.
    pub fn add_defaults(&mut self, store: &Store, defaults: &[(Cell, Atom)]) {
        for &(cell, atom) in defaults {
            let id = self.add(store, cell);
            let node = &mut self.graph.nodes[id];
            match *node {
                Node::Free => *node = Node::Default(atom),
                Node::Default(other) if other != atom => *node = Node::Free,
                _ => {}
            }
        }
    }

    fn id(&mut self, store: &Store, cell: Cell) -> Id {
        let (cell, fresh) = (store.resolve(cell), self.cells.len());
        let id = if cell.is_atomic() { fresh } else { *self.ids.entry(cell).or_insert(fresh) };
        if id == fresh {
            self.cells.push(cell);
        }
        id
    }
}

/// Unifies all the structures. If they clash, the error is the position of the first that does not fit.
pub fn unify<'a>(store: &mut Store, graphs: impl IntoIterator<Item = &'a Graph>) -> Result<Graph, usize> {
    let mark = store.mark();
    let (root, mut defaults) = (store.var(), Defaults::new());
    let misfit = graphs.into_iter().position(|graph| {
        let cell = build(store, graph, &[], &mut defaults)[0];
        !store.unify(root, cell)
    });
    let result = misfit.map_or(Ok(()), Err).map(|()| {
        let mut snapshot = Snapshot::new();
        snapshot.add(store, root);
        defaults.retain(|&(cell, _)| store.deref(cell).is_var());
        snapshot.add_defaults(store, &defaults);
        snapshot.graph
    });
    store.undo(mark);
    result
}
