//! A feature structure as a plain graph, apart from the heap.
//!
//! Templates are kept in this form. Priority unions and lexical rules also work on it, because they overwrite
//! values, which unification never does. To be unified, graphs are moved to the heap: see `heap`.

use cil_terms::Atom;
use rustc_hash::{FxHashMap, FxHashSet};

pub type Id = usize;

/// The node that a structure starts at.
pub const ROOT: Id = 0;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Node<A = Atom> {
    /// `[]`, which may yet become an atom or a record.
    Free,
    /// `!atom`: free, but the atom if nothing else is said.
    Default(A),
    Atom(A),
    Record(Vec<(A, Id)>),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Graph<A = Atom> {
    pub nodes: Vec<Node<A>>,
}

impl Graph {
    pub fn leaf(node: Node) -> Self {
        Self { nodes: vec![node] }
    }

    pub fn add(&mut self, node: Node) -> Id {
        self.nodes.push(node);
        self.nodes.len() - 1
    }

    pub fn fields(&self, id: Id) -> &[(Atom, Id)] {
        if let Node::Record(fields) = &self.nodes[id] { fields } else { &[] }
    }

    pub fn follow(&self, from: Id, path: &[Atom]) -> Option<Id> {
        path.iter()
            .try_fold(from, |id, label| Some(self.fields(id).iter().find(|field| field.0 == *label)?.1))
    }

    /// The atom at a node, be it a default.
    pub fn atom(&self, id: Id) -> Option<Atom> {
        if let Node::Atom(atom) | Node::Default(atom) = self.nodes[id] { Some(atom) } else { None }
    }

    /// The nodes that can be reached from one, itself first.
    pub fn reachable(&self, from: Id) -> Vec<Id> {
        let (mut found, mut seen) = (vec![from], FxHashSet::from_iter([from]));
        let mut next = 0;
        while let Some(&id) = found.get(next) {
            found.extend(self.fields(id).iter().map(|field| field.1).filter(|&value| seen.insert(value)));
            next += 1;
        }
        found
    }

    /// What can be reached from a node, as a graph of its own. Equal structures give equal graphs.
    pub fn extract(&self, from: Id) -> Self {
        let (mut order, mut numbers) = (vec![from], FxHashMap::from_iter([(from, ROOT)]));
        let mut nodes = Vec::new();
        while let Some(&id) = order.get(nodes.len()) {
            let mut node = self.nodes[id].clone();
            if let Node::Record(fields) = &mut node {
                fields.sort_unstable_by_key(|field| field.0);
                for (_, value) in fields {
                    let fresh = order.len();
                    let is_atom = matches!(self.nodes[*value], Node::Atom(_));
                    let number = if is_atom { fresh } else { *numbers.entry(*value).or_insert(fresh) };
                    if number == fresh {
                        order.push(*value);
                    }
                    *value = number;
                }
            }
            nodes.push(node);
        }
        Self { nodes }
    }

    /// Takes in another graph, and returns where its root went.
    pub fn append(&mut self, other: &Self) -> Id {
        let offset = self.nodes.len();
        self.nodes.extend(other.nodes.iter().map(|node| match node {
            Node::Record(fields) => {
                Node::Record(fields.iter().map(|&(label, id)| (label, id + offset)).collect())
            }
            leaf => leaf.clone(),
        }));
        offset
    }

    /// The structure that has this one at the end of a path.
    pub fn under(&self, path: &[Atom]) -> Self {
        let mut graph =
            Self { nodes: (1..).zip(path).map(|(next, &label)| Node::Record(vec![(label, next)])).collect() };
        graph.append(self);
        graph
    }

    /// Makes the path lead to `value`, for all who share the record that it ends in.
    pub fn assign(&mut self, from: Id, path: &[Atom], value: Id) {
        let Some((&last, path)) = path.split_last() else { return };
        let record = path.iter().fold(from, |record, &label| match self.follow(record, &[label]) {
            Some(next) if self.atom(next).is_none() => next,
            _ => {
                let next = self.add(Node::Free);
                self.set(record, label, next);
                next
            }
        });
        self.set(record, last, value);
    }

    fn set(&mut self, record: Id, label: Atom, value: Id) {
        match &mut self.nodes[record] {
            Node::Record(fields) => match fields.iter_mut().find(|field| field.0 == label) {
                Some(field) => field.1 = value,
                None => fields.push((label, value)),
            },
            leaf => *leaf = Node::Record(vec![(label, value)]),
        }
    }

    /// Kaplan's priority union: all that `strong` says, and what `weak` adds without conflict.
    /// The result shares nothing with two records that it merges.
    pub fn priority_union(&mut self, weak: Id, strong: Id) -> Id {
        match (&self.nodes[weak], &self.nodes[strong]) {
            (_, Node::Free) => return weak,
            (Node::Record(_), Node::Record(_)) => {}
            _ => return strong,
        }
        let [result, strong] = [weak, strong].map(|id| self.append(&self.extract(id)));
        let (mut pending, mut seen) = (vec![(result, strong)], FxHashSet::default());
        while let Some((weak, strong)) = pending.pop() {
            if weak == strong || !seen.insert((weak, strong)) {
                continue;
            }
            for (label, new) in self.fields(strong).to_vec() {
                match self.follow(weak, &[label]).map(|old| (old, &self.nodes[old], &self.nodes[new])) {
                    Some((_, _, Node::Free)) => {}
                    Some((old, Node::Record(_), Node::Record(_))) => pending.push((old, new)),
                    _ => self.set(weak, label, new),
                }
            }
        }
        result
    }

    /// The same structure with its atoms and labels in another form.
    pub fn map<A>(&self, convert: impl Fn(Atom) -> A) -> Graph<A> {
        let nodes = self.nodes.iter().map(|node| match node {
            Node::Free => Node::Free,
            Node::Default(atom) => Node::Default(convert(*atom)),
            Node::Atom(atom) => Node::Atom(convert(*atom)),
            Node::Record(fields) => {
                Node::Record(fields.iter().map(|&(label, id)| (convert(label), id)).collect())
            }
        });
        Graph { nodes: nodes.collect() }
    }

    pub fn promote_defaults(&mut self) {
        for node in &mut self.nodes {
            if let Node::Default(atom) = *node {
                *node = Node::Atom(atom);
            }
        }
    }
}
