//! Removes cycles, keeping exactly the trees in which no constituent contains itself.
//!
//! A node on a cycle is copied once for each set of constituents of its component that can stand above it.

use rustc_hash::FxHashMap;

use super::{Derivation, NodeId, Packed, Role};
use crate::components::components;
use crate::limits::{Budget, Exceeded};

/// A node, and in ascending order the constituents above it that it could lead back to.
type Visit = (NodeId, Vec<NodeId>);

#[derive(Default)]
struct Copies {
    packed: Packed,
    made: FxHashMap<Visit, NodeId>,
    pending: Vec<(Visit, NodeId)>,
}

impl Copies {
    fn of(&mut self, visit: Visit, role: Role) -> NodeId {
        *self.made.entry(visit).or_insert_with_key(|visit| {
            let copy = self.packed.add_node(role);
            self.pending.push((visit.clone(), copy));
            copy
        })
    }
}

/// An acyclic forest and its roots. Some of its nodes may have no derivation.
pub fn unfold(
    packed: &Packed,
    roots: &[NodeId],
    budget: &mut Budget,
) -> Result<(Packed, Vec<NodeId>), Exceeded> {
    let parts = |node| packed.parts(NodeId::new(node)).map(NodeId::index);
    let component = components(packed.node_count(), roots.iter().map(|root| root.index()), parts);
    let mut copies = Copies::default();
    let roots = roots.iter().map(|&root| copies.of((root, Vec::new()), packed.role(root))).collect();
    while let Some(((node, mut above), copy)) = copies.pending.pop() {
        if packed.role(node) == Role::Constituent {
            above.insert(above.partition_point(|&other| other < node), node);
        }
        let derivations: Vec<Derivation> = packed.derivations(node).collect();
        for derivation in derivations.into_iter().rev() {
            budget.edge()?;
            budget.allocate(size_of::<Visit>() + size_of_val(&above[..]))?;
            if derivation.parts().any(|part| above.binary_search(&part).is_ok()) {
                continue;
            }
            let [left, right] = [derivation.left, derivation.right].map(|part| {
                let may_return = component[part?.index()] == component[node.index()];
                Some(
                    copies
                        .of((part?, if may_return { above.clone() } else { Vec::new() }), packed.role(part?)),
                )
            });
            copies.packed.add_derivation(copy, Derivation { left, right, ..derivation });
        }
    }
    Ok((copies.packed, roots))
}
