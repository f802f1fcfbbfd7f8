//! Derivations as a parser records them: shared, in any order and perhaps cyclic.
//!
//! A derivation has at most two parts. A rule with more daughters goes through *partial* nodes, so `VP -> V NP PP` is
//! recorded as `((V NP) PP)`. This keeps the size of a forest cubic in the length of the sentence.

use std::num::NonZeroU32;

use fixedbitset::FixedBitSet;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct NodeId(NonZeroU32);

impl NodeId {
    pub fn new(index: usize) -> Self {
        Self(NonZeroU32::MIN.saturating_add(index as u32))
    }

    pub fn index(self) -> usize {
        self.0.get() as usize - 1
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// A node of the trees.
    Constituent,
    /// Some daughters of a rule, which are spliced into the node above.
    Partial,
}

/// One way to build a node. What the tag means is up to the parser.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Derivation {
    pub tag: u32,
    pub left: Option<NodeId>,
    pub right: Option<NodeId>,
}

impl Derivation {
    pub fn parts(self) -> impl DoubleEndedIterator<Item = NodeId> {
        self.left.into_iter().chain(self.right)
    }
}

const END: u32 = u32::MAX;
const WORTH_GATHERING: usize = 2048;

#[derive(Clone, Copy)]
pub struct Size {
    nodes: usize,
    links: usize,
}

#[derive(Clone, Debug, Default)]
pub struct Packed {
    roles: Vec<Role>,
    /// The derivations of a node are a linked list that starts with the latest.
    latest: Vec<u32>,
    links: Vec<(Derivation, u32)>,
}

impl Packed {
    pub fn clear(&mut self) {
        self.roles.clear();
        self.latest.clear();
        self.links.clear();
    }

    pub fn node_count(&self) -> usize {
        self.roles.len()
    }

    #[inline]
    pub fn add_node(&mut self, role: Role) -> NodeId {
        self.roles.push(role);
        self.latest.push(END);
        NodeId::new(self.roles.len() - 1)
    }

    #[inline]
    pub fn add_derivation(&mut self, node: NodeId, derivation: Derivation) {
        let earlier = std::mem::replace(&mut self.latest[node.index()], self.links.len() as u32);
        self.links.push((derivation, earlier));
    }

    /// Adds a derivation from any number of daughters, with partial nodes for all but the last two.
    pub fn add_rule(&mut self, node: NodeId, tag: u32, daughters: impl Iterator<Item = NodeId>) {
        let (mut left, mut right) = (None, None);
        for daughter in daughters {
            if left.is_some() {
                let both = self.add_node(Role::Partial);
                self.add_derivation(both, Derivation { tag: 0, left, right });
                right = Some(both);
            }
            (left, right) = (right, Some(daughter));
        }
        self.add_derivation(node, Derivation { tag, left, right });
    }

    pub fn size(&self) -> Size {
        Size { nodes: self.node_count(), links: self.links.len() }
    }

    /// If many derivations were added since the forest had this size, puts those of each node side by side,
    /// where they are quicker to read. They must all belong to nodes that were added since, too.
    pub fn gather(&mut self, Size { nodes: first, links: start }: Size) {
        if self.links.len() - start < WORTH_GATHERING {
            return;
        }
        let mut gathered = Vec::with_capacity(self.links.len() - start);
        for node in (first..self.node_count()).filter(|&node| self.latest[node] != END).collect::<Vec<_>>() {
            let latest = start + gathered.len();
            gathered.extend(self.derivations(NodeId::new(node)).zip(latest as u32 + 1..));
            gathered.last_mut().into_iter().for_each(|earliest| earliest.1 = END);
            self.latest[node] = latest as u32;
        }
        self.links.truncate(start);
        self.links.extend(gathered);
    }

    pub fn remove_derivations(&mut self, node: NodeId) {
        self.latest[node.index()] = END;
    }

    pub fn role(&self, node: NodeId) -> Role {
        self.roles[node.index()]
    }

    /// The derivations of a node, the latest first.
    pub fn derivations(&self, node: NodeId) -> impl Iterator<Item = Derivation> {
        let link = |at: u32| self.links.get(at as usize);
        std::iter::successors(link(self.latest[node.index()]), move |&&(_, earlier)| link(earlier))
            .map(|link| link.0)
    }

    /// The nodes that a node's derivations are made of.
    pub fn parts(&self, node: NodeId) -> impl Iterator<Item = NodeId> {
        self.derivations(node).flat_map(Derivation::parts)
    }

    pub fn reachable(&self, roots: &[NodeId]) -> FixedBitSet {
        let (mut seen, mut pending) = (FixedBitSet::with_capacity(self.node_count()), roots.to_vec());
        while let Some(node) = pending.pop() {
            if !seen.put(node.index()) {
                pending.extend(self.parts(node).filter(|part| !seen[part.index()]));
            }
        }
        seen
    }
}
