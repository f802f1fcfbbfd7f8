//! From cells to a graph.

use cil_syntax::Operators;
use cil_terms::{Cell, Functor, Sort, Store, View};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::{Graph, Id, Node, Operator};

/// Copies `roots` into a new graph, with all that they share, and gives the node of each.
/// Variables have no names, and `[]` is the list without items.
pub fn export(store: &mut Store, operators: &Operators, roots: &[Cell]) -> (Graph, Vec<Id>) {
    let joints = shared_compounds(store, roots);
    let (graph, nodes, pending) = Default::default();
    let mut export = Export { store, operators, joints, graph, nodes, pending };
    let ids = roots.iter().map(|&root| export.place(root)).collect();
    while let Some((cell, id)) = export.pending.pop() {
        export.graph[id] = export.node(cell);
    }
    (export.graph, ids)
}

/// The compounds that are reached twice. A list is one node up to the first of these.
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

struct Export<'a> {
    store: &'a mut Store,
    operators: &'a Operators,
    joints: FxHashSet<Cell>,
    graph: Graph,
    nodes: FxHashMap<Cell, Id>,
    /// The nodes that are reserved but not filled in.
    pending: Vec<(Cell, Id)>,
}

impl Export<'_> {
    fn place(&mut self, cell: Cell) -> Id {
        let cell = self.store.resolve(cell);
        *self.nodes.entry(cell).or_insert_with(|| {
            let id = self.graph.reserve();
            self.pending.push((cell, id));
            id
        })
    }

    fn node(&mut self, cell: Cell) -> Node {
        match self.store.view(cell) {
            _ if cell == Cell::NIL => Node::List { items: Vec::new(), tail: None },
            View::Var(_) => Node::Variable(None),
            View::Atom(atom) => Node::Atom(self.store.name(atom).to_owned()),
            View::Int(value) => Node::Integer(value.to_string()),
            View::Big(big) => Node::Integer(self.store.big_value(big).to_string()),
            View::Float(value) => Node::Float(value),
            View::Compound(compound) if compound.functor == Functor::LIST => self.list(cell),
            View::Compound(compound) => {
                let name = self.store.name(compound.name()).to_owned();
                let arguments =
                    (0..compound.arity()).map(|n| self.place(self.store.arg(compound, n))).collect();
                Node::Compound { operator: self.operator(&name, compound.arity()), name, arguments }
            }
            View::Record(record) => {
                let sort = Some(self.store.sort_of(record)).filter(|&sort| sort != Sort::TOP);
                let sort = sort.map(|sort| self.store.sorts.name(sort).to_owned());
                let fields = self.store.sorted_fields(record).into_iter().map(|(label, value)| {
                    let label = self.store.label_term(label);
                    (self.place(label), self.place(value))
                });
                Node::Record { sort, fields: fields.collect() }
            }
        }
    }

    fn list(&mut self, mut cell: Cell) -> Node {
        let mut items = Vec::new();
        while let Some([head, tail]) = self.store.matches(cell, Functor::LIST.name()) {
            items.push(self.place(head));
            cell = self.store.resolve(tail);
            if self.joints.contains(&cell) {
                break;
            }
        }
        Node::List { items, tail: (cell != Cell::NIL).then(|| self.place(cell)) }
    }

    fn operator(&self, name: &str, arity: usize) -> Option<Operator> {
        let operators = self.operators;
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
}
