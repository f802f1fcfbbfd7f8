//! The part of a packed forest that leads to parses, as a directed acyclic graph with the number of trees at each node.
//!
//! Those numbers give the count of parses without listing them, and lead straight to the tree that has a given number.

use std::ops::Range;

use dashu_int::UBig;
use dashu_int::ops::{BitTest, DivRem};

use super::unfold::Unfolded;
use super::{Derivation, NodeId, Packed, Role};
use crate::limits::{Budget, Exceeded};

/// One tree's constituents in pre-order. The root is the first.
pub type Outline = Vec<OutlineNode>;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct OutlineNode {
    /// The tag of the derivation that built the constituent.
    pub tag: u32,
    /// Positions in the outline.
    pub children: Vec<usize>,
}

#[derive(Debug)]
struct Node {
    role: Role,
    derivations: Range<usize>,
    trees: UBig,
}

/// The last node has a derivation for each root. Every other node has at least one tree.
#[derive(Debug, Default)]
pub struct Dag {
    nodes: Vec<Node>,
    derivations: Vec<Derivation>,
    /// Whether trees were left out, in which a constituent contained itself.
    pub had_cycles: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Progress {
    Unseen,
    Open,
    /// The node's copy, if it has a tree.
    Done(Option<NodeId>),
}

impl Dag {
    pub fn new(packed: &Packed, roots: &[NodeId], budget: &mut Budget) -> Result<Self, Exceeded> {
        if let Some(dag) = Self::unless_cyclic(&Unfolded::plain(packed), roots, budget)? {
            return Ok(dag);
        }
        let unfolded = Unfolded::new(packed, roots, budget)?;
        let dag =
            Self::unless_cyclic(&unfolded, roots, budget)?.expect("every cycle passes through a constituent");
        Ok(Self { had_cycles: true, ..dag })
    }

    fn unless_cyclic(
        forest: &Unfolded,
        roots: &[NodeId],
        budget: &mut Budget,
    ) -> Result<Option<Self>, Exceeded> {
        let mut dag = Self::default();
        let mut progress = vec![Progress::Unseen; if roots.is_empty() { 0 } else { forest.node_count() }];
        let mut pending: Vec<(NodeId, bool)> = roots.iter().map(|&root| (root, false)).collect();
        while let Some((node, parts_are_done)) = pending.pop() {
            let (packed, own) = forest.locate(node);
            if parts_are_done {
                let copy = dag.add(packed.role(own), packed.derivations(own), &progress, budget)?;
                progress[node.index()] =
                    Progress::Done((!dag.nodes[copy.index()].trees.is_zero()).then_some(copy));
            } else if progress[node.index()] == Progress::Unseen {
                progress[node.index()] = Progress::Open;
                pending.push((node, true));
                for part in packed.parts(own) {
                    match progress[part.index()] {
                        Progress::Unseen => pending.push((part, false)),
                        Progress::Open => return Ok(None),
                        Progress::Done(_) => {}
                    }
                }
            }
        }
        let choices = roots.iter().rev().map(|&root| Derivation { tag: 0, left: None, right: Some(root) });
        dag.add(Role::Partial, choices, &progress, budget)?;
        Ok(Some(dag))
    }

    /// Adds a node with those of its derivations, given latest first, whose parts have trees.
    fn add(
        &mut self,
        role: Role,
        derivations: impl Iterator<Item = Derivation>,
        progress: &[Progress],
        budget: &mut Budget,
    ) -> Result<NodeId, Exceeded> {
        let copy = |part: Option<NodeId>| match part.map(|part| progress[part.index()]) {
            None => Some(None),
            Some(Progress::Done(copy @ Some(_))) => Some(copy),
            Some(_) => None,
        };
        let (first, mut trees) = (self.derivations.len(), UBig::ZERO);
        for Derivation { tag, left, right } in derivations {
            if let (Some(left), Some(right)) = (copy(left), copy(right)) {
                self.derivations.push(Derivation { tag, left, right });
                match (left, right) {
                    (Some(_), Some(_)) => trees += self.trees(left) * self.trees(right),
                    _ => trees += self.trees(left.or(right)),
                }
            }
        }
        self.derivations[first..].reverse();
        budget.work(self.derivations.len() - first)?;
        budget.allocate(trees.bit_len() / 8)?;
        self.nodes.push(Node { role, derivations: first..self.derivations.len(), trees });
        Ok(self.top())
    }

    pub fn top(&self) -> NodeId {
        NodeId::new(self.nodes.len() - 1)
    }

    /// Every node, after all of its parts.
    pub fn nodes(&self) -> impl DoubleEndedIterator<Item = NodeId> + Clone + use<> {
        (0..self.nodes.len()).map(NodeId::new)
    }

    pub fn role(&self, node: NodeId) -> Role {
        self.nodes[node.index()].role
    }

    pub fn derivations(&self, node: NodeId) -> &[Derivation] {
        &self.derivations[self.nodes[node.index()].derivations.clone()]
    }

    pub fn count(&self) -> &UBig {
        self.trees(Some(self.top()))
    }

    fn trees(&self, part: Option<NodeId>) -> &UBig {
        static ONE: UBig = UBig::ONE;
        part.map_or(&ONE, |node| &self.nodes[node.index()].trees)
    }

    /// The tree with this number, which is below the count.
    pub fn nth(&self, index: &UBig, budget: &mut Budget) -> Result<Outline, Exceeded> {
        let choose = |node, mut index: UBig| {
            for &derivation in self.derivations(node) {
                let trees = self.trees(derivation.left) * self.trees(derivation.right);
                if index < trees {
                    let (left, right) = index.div_rem(self.trees(derivation.right));
                    return (derivation, left, right);
                }
                index -= trees;
            }
            unreachable!("a node's trees are those of its derivations")
        };
        self.outline(index.clone(), choose, budget)
    }

    /// The tree that `choose` picks, node by node in pre-order. It also hands a state to each part.
    pub fn outline<S>(
        &self,
        state: S,
        mut choose: impl FnMut(NodeId, S) -> (Derivation, S, S),
        budget: &mut Budget,
    ) -> Result<Outline, Exceeded> {
        let mut outline = Outline::new();
        let mut pending = vec![(self.top(), state, None::<usize>)];
        while let Some((node, state, mut parent)) = pending.pop() {
            // Constituents without words can make one tree far larger than its forest.
            budget.allocate(size_of::<OutlineNode>())?;
            let (Derivation { tag, left, right }, left_state, right_state) = choose(node, state);
            if self.role(node) == Role::Constituent {
                let position = outline.len();
                if let Some(parent) = parent.replace(position) {
                    outline[parent].children.push(position);
                }
                outline.push(OutlineNode { tag, children: Vec::new() });
            }
            pending.extend(right.map(|right| (right, right_state, parent)));
            pending.extend(left.map(|left| (left, left_state, parent)));
        }
        Ok(outline)
    }
}
