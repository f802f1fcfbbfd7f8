//! Removes cycles, keeping exactly the trees in which no constituent contains itself.
//!
//! A node on a cycle is copied once for each set of constituents of its component that can stand above it.
//! The rest of the forest is left where it is.

use rustc_hash::FxHashMap;

use super::{Derivation, NodeId, Packed, Role};
use crate::components::components;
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
        let mut unfolded = Self { entries: vec![None; count], ..Self::plain(base) };
        let (mut pending, mut made) = (Vec::new(), FxHashMap::<Visit, NodeId>::default());
        for node in (0..count).filter(|&node| component[node].is_cyclic).map(NodeId::new) {
            let copy = *unfolded.entries[node.index()].insert(unfolded.copies.add_node(base.role(node)));
            pending.push(((node, Vec::new()), copy));
        }
        while let Some(((node, mut above), copy)) = pending.pop() {
            if base.role(node) == Role::Constituent {
                above.insert(above.partition_point(|&other| other < node), node);
            }
            let derivations: Vec<Derivation> = base.derivations(node).collect();
            for derivation in derivations.into_iter().rev() {
                budget.edge()?;
                if derivation.parts().any(|part| above.binary_search(&part).is_ok()) {
                    continue;
                }
                let before = made.len();
                let [left, right] = [derivation.left, derivation.right].map(|part| {
                    if component[part?.index()] != component[node.index()] || above.is_empty() {
                        return part;
                    }
                    let copy = made.entry((part?, above.clone())).or_insert_with_key(|visit| {
                        let copy = unfolded.copies.add_node(base.role(visit.0));
                        pending.push((visit.clone(), copy));
                        copy
                    });
                    Some(NodeId::new(count + copy.index()))
                });
                budget
                    .allocate((made.len() - before) * 2 * (size_of::<Visit>() + size_of_val(&above[..])))?;
                unfolded.copies.add_derivation(copy, Derivation { left, right, ..derivation });
            }
        }
        Ok(unfolded)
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
