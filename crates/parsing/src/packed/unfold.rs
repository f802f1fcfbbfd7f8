//! Removes the cycles of a forest, and keeps exactly the trees in which no constituent contains itself.
//!
//! Rules such as `A -> B` and `B -> A` give a sentence infinitely many trees. A node on such a cycle is copied once for
//! each set of constituents of the cycle that can stand above it. The rest of the forest is left where it is.

use rustc_hash::FxHashMap;

use super::{Derivation, NodeId, Packed, Role};
use crate::components::{Component, components};
use crate::limits::{Budget, Exceeded};

/// A node, and in ascending order the constituents above it that it could lead back to.
type Visit = (NodeId, Vec<NodeId>);

/// A forest with copies laid over it. They are numbered after its own nodes, and may have no derivation.
pub struct Unfolded<'a> {
    base: &'a Packed,
    copies: Packed,
    /// For each node of the base that is on a cycle, the copy that has nothing of that cycle above it.
    entries: Vec<Option<NodeId>>,
}

impl<'a> Unfolded<'a> {
    /// The forest as it is.
    pub fn plain(base: &'a Packed) -> Self {
        Self { base, copies: Packed::default(), entries: Vec::new() }
    }

    pub fn new(base: &'a Packed, roots: &[NodeId], budget: &mut Budget) -> Result<Self, Exceeded> {
        let count = base.node_count();
        let parts = |node| base.parts(NodeId::new(node)).map(NodeId::index);
        let component = components(count, roots.iter().map(|root| root.index()), parts);
        let (copies, divided, made, pending) = Default::default();
        let (mut unfolder, mut entries) =
            (Unfolder { base, component, copies, divided, made, pending }, vec![None; count]);
        for node in (0..count).map(NodeId::new) {
            if unfolder.component[node.index()].is_cyclic {
                unfolder.divide(node, budget)?;
                entries[node.index()] = Some(unfolder.copy((node, Vec::new())));
            }
        }
        while let Some((visit, copy)) = unfolder.pending.pop() {
            unfolder.fill(visit, copy, budget)?;
        }
        Ok(Self { base, copies: unfolder.copies, entries })
    }

    pub fn node_count(&self) -> usize {
        self.base.node_count() + self.copies.node_count()
    }

    /// Where a node's role and derivations are kept.
    #[inline]
    pub fn locate(&self, node: NodeId) -> (&Packed, NodeId) {
        match (node.index().checked_sub(self.base.node_count()), self.entries.get(node.index())) {
            (Some(copy), _) => (&self.copies, NodeId::new(copy)),
            (None, Some(&Some(entry))) => (&self.copies, entry),
            (None, _) => (self.base, node),
        }
    }
}

struct Unfolder<'a> {
    base: &'a Packed,
    component: Vec<Component>,
    copies: Packed,
    /// For each node on a cycle, a node with its derivations that leave the cycle, and the others.
    divided: FxHashMap<NodeId, (NodeId, Vec<Derivation>)>,
    made: FxHashMap<Visit, NodeId>,
    pending: Vec<(Visit, NodeId)>,
}

impl Unfolder<'_> {
    /// Sets apart the derivations that all copies of a node can share.
    fn divide(&mut self, node: NodeId, budget: &mut Budget) -> Result<(), Exceeded> {
        let returns = |derivation: &Derivation| derivation.parts().any(|part| self.may_return(part, node));
        let (mut returning, leaving): (Vec<_>, Vec<_>) = self.base.derivations(node).partition(returns);
        returning.reverse();
        let exit = self.copies.add_node(self.base.role(node));
        leaving.iter().rev().for_each(|&derivation| self.copies.add_derivation(exit, derivation));
        self.divided.insert(node, (exit, returning));
        budget.allocate(size_of_val(&leaving[..]) + 128)
    }

    fn may_return(&self, part: NodeId, node: NodeId) -> bool {
        self.component[part.index()] == self.component[node.index()]
    }

    fn copy(&mut self, visit: Visit) -> NodeId {
        *self.made.entry(visit).or_insert_with_key(|visit| {
            let copy = self.copies.add_node(Role::Partial);
            self.pending.push((visit.clone(), copy));
            copy
        })
    }

    /// Makes a copy a choice between leaving the cycle, and going on to what is not above it.
    fn fill(&mut self, (node, mut above): Visit, copy: NodeId, budget: &mut Budget) -> Result<(), Exceeded> {
        let (role, count) = (self.base.role(node), self.base.node_count());
        let numbered = |copy: NodeId| NodeId::new(count + copy.index());
        if role == Role::Constituent {
            above.insert(above.partition_point(|&other| other < node), node);
        }
        let ((exit, returning), onward) = (self.divided[&node].clone(), self.copies.add_node(role));
        for choice in [exit, onward] {
            self.copies
                .add_derivation(copy, Derivation { tag: 0, left: None, right: Some(numbered(choice)) });
        }
        for derivation in returning {
            budget.edge()?;
            if derivation.parts().all(|part| above.binary_search(&part).is_err()) {
                let [left, right] = [derivation.left, derivation.right].map(|part| {
                    Some(if self.may_return(part?, node) {
                        numbered(self.copy((part?, above.clone())))
                    } else {
                        part?
                    })
                });
                self.copies.add_derivation(onward, Derivation { left, right, ..derivation });
                budget.allocate(size_of_val(&above[..]))?;
            }
        }
        budget.allocate(256)
    }
}
