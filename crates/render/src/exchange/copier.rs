//! The one walk that copies terms from the heap into a graph.
//!
//! A [`Copier`] gives each term that it meets a node, and gives the same node when it meets the term again. That
//! is how sharing and cycles survive. Its caller decides what each node looks like, since a back end may want to
//! hide a feature or to show a compound as a formula:
//!
//! ```
//! # use cil_render::{Copier, Graph, Printer};
//! # let mut store = cil_terms::Store::new();
//! # let variable = store.var();
//! # let term = store.named("f", &[variable, variable]);
//! let mut copier = Copier::new(Graph::new());
//! let root = copier.node_for(&store, term);
//! while let Some((term, id)) = copier.next_unfilled() {
//!     copier.graph[id] = copier.plain_node(&mut store, term);
//! }
//! assert_eq!(Printer::new(&copier.graph, [root]).line(root), "f(_A, _A)");
//! ```

use std::collections::VecDeque;

use cil_terms::{Cell, Sort, Store, View};
use rustc_hash::FxHashMap;

use crate::{Graph, Id, Node};

/// A graph that terms can be copied into.
pub trait Destination {
    type Id: Copy;

    /// Adds an empty node, which will be filled with the copy of `original`.
    fn reserve_for(&mut self, original: Cell) -> Self::Id;
}

impl Destination for Graph {
    type Id = Id;

    fn reserve_for(&mut self, _: Cell) -> Id {
        self.reserve()
    }
}

/// Copies terms breadth first, without recursion. The heap must not be collected or undone meanwhile.
pub struct Copier<G: Destination = Graph> {
    pub graph: G,
    shared: FxHashMap<Cell, G::Id>,
    unfilled: VecDeque<(Cell, G::Id)>,
}

impl<G: Destination> Copier<G> {
    pub fn new(graph: G) -> Self {
        Self { graph, shared: FxHashMap::default(), unfilled: VecDeque::new() }
    }

    /// The one node for a term, wherever it occurs. A new node is left for the caller to fill.
    pub fn node_for(&mut self, store: &Store, term: Cell) -> G::Id {
        let term = store.resolve(term);
        *self.shared.entry(term).or_insert_with(|| {
            let id = self.graph.reserve_for(term);
            self.unfilled.push_back((term, id));
            id
        })
    }

    /// A node for this occurrence of a term alone. The term must not contain itself.
    pub fn separate_node_for(&mut self, store: &Store, term: Cell) -> G::Id {
        let term = store.resolve(term);
        let id = self.graph.reserve_for(term);
        self.unfilled.push_back((term, id));
        id
    }

    /// The next node that the caller must fill, with its term.
    pub fn next_unfilled(&mut self) -> Option<(Cell, G::Id)> {
        self.unfilled.pop_front()
    }
}

impl Copier {
    /// A term just as it is: a record with its sort and all of its fields, and a compound without an operator.
    pub fn plain_node(&mut self, store: &mut Store, term: Cell) -> Node {
        match store.view(term) {
            View::Var(_) => Node::Variable(None),
            View::Atom(atom) => Node::Atom(store.name(atom).to_owned()),
            View::Int(value) => Node::Integer(value.to_string()),
            View::Big(big) => Node::Integer(store.big_value(big).to_string()),
            View::Float(value) => Node::Float(value),
            View::Compound(compound) => Node::Compound {
                name: store.name(compound.name()).to_owned(),
                arguments: store.args(compound).iter().map(|&part| self.node_for(store, part)).collect(),
                operator: None,
            },
            View::Record(record) => {
                let sort = Some(store.sort_of(record)).filter(|&sort| sort != Sort::TOP);
                let sort = sort.map(|sort| store.sorts.name(sort).to_owned());
                let fields = store.sorted_fields(record).into_iter().map(|(label, value)| {
                    let label = store.label_term(label);
                    (self.node_for(store, label), self.node_for(store, value))
                });
                Node::Record { sort, fields: fields.collect() }
            }
        }
    }
}
