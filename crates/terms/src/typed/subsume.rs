//! Subsumption between typed structures, in both directions in one pass (Oepen and Carroll 2000).
//!
//! A chart asks this of nearly every new edge, so the walk allocates nothing. It is on the safe side in one way: a
//! node with slots is taken to say more than a leaf of its type, although it may not.

use super::{Node, TypeSystem, TypedHeap, is_leaf, resolve};
use crate::cell::marker;
use crate::{Cell, Header, Sort};

/// Which of two structures say no more than the other. If both do, they are equal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Subsumption {
    pub first_subsumes: bool,
    pub second_subsumes: bool,
}

impl Subsumption {
    pub const BOTH: Subsumption = Subsumption { first_subsumes: true, second_subsumes: true };

    #[inline(always)]
    pub fn holds(self) -> bool {
        self.first_subsumes || self.second_subsumes
    }

    /// Takes account of two sorts that stand at the same path, and of their meet.
    #[inline(always)]
    pub fn compare(&mut self, first: Sort, second: Sort, meet: Option<Sort>) {
        self.first_subsumes &= meet == Some(second);
        self.second_subsumes &= meet == Some(first);
    }
}

/// A node that the walk has met. The two structures may share it, so it can have a partner in either role.
pub(super) struct Visit {
    header: Header,
    /// The node of the second structure that lies where this one does in the first, and the other way round.
    partners: [Option<Node>; 2],
}

impl<T: TypeSystem> TypedHeap<T> {
    /// Which of the subsumptions that are still `possible` hold between two structures.
    pub fn subsumption(&mut self, first: Node, second: Node, mut possible: Subsumption) -> Subsumption {
        let mut pairs = std::mem::take(&mut self.store.scratch.pairs);
        let mut is_possible = self.compare_nodes(first.index(), second.index(), &mut possible, &mut pairs);
        // Breadth first, since most structures that differ do so near their roots.
        let mut next = 0;
        while is_possible && let Some(&(a, b)) = pairs.get(next) {
            next += 1;
            is_possible = self.compare_slots(a.index(), b.index(), &mut possible, &mut pairs);
        }
        pairs.clear();
        self.store.scratch.pairs = pairs;
        self.store.restore_overwritten();
        self.visits.clear();
        possible
    }

    /// The number of a node's visit, which stands in the place of its header.
    #[inline(always)]
    fn visit(&mut self, index: usize) -> usize {
        let cell = self.store.heap[index];
        let Some(header) = Header::try_from_cell(cell) else { return cell.number() as usize };
        self.store.overwrite(index, Cell::symbol(marker::SEEN, self.visits.len() as u32));
        self.visits.push(Visit { header, partners: [None; 2] });
        self.visits.len() - 1
    }

    /// Compares the values of two slots, and queues them if their own slots must be compared.
    #[inline(always)]
    fn compare_nodes(
        &mut self,
        a: usize,
        b: usize,
        possible: &mut Subsumption,
        pairs: &mut Vec<(Cell, Cell)>,
    ) -> bool {
        let (a, b) = (Node::at(resolve(&self.store.heap, a)), Node::at(resolve(&self.store.heap, b)));
        let (x, y) = (self.visit(a.index()), self.visit(b.index()));
        let (after, before) = (self.visits[x].partners[0].replace(b), self.visits[y].partners[1].replace(a));
        possible.first_subsumes &= after.is_none_or(|partner| partner == b);
        possible.second_subsumes &= before.is_none_or(|partner| partner == a);
        if after == Some(b) && before == Some(a) {
            return possible.holds();
        }
        let is_new =
            possible.first_subsumes && after.is_none() || possible.second_subsumes && before.is_none();
        let (first, second) = (self.visits[x].header, self.visits[y].header);
        possible.compare(first.sort(), second.sort(), self.meet(first.sort(), second.sort()));
        possible.first_subsumes &= is_leaf(first) || !is_leaf(second);
        possible.second_subsumes &= is_leaf(second) || !is_leaf(first);
        if is_new && !is_leaf(first) && !is_leaf(second) {
            pairs.push((a.cell(), b.cell()));
        }
        possible.holds()
    }

    #[inline(always)]
    fn compare_slots(
        &mut self,
        a: usize,
        b: usize,
        possible: &mut Subsumption,
        pairs: &mut Vec<(Cell, Cell)>,
    ) -> bool {
        let (x, y) = (self.visit(a), self.visit(b));
        let (first, second) =
            (self.visits[x].header.shape().number(), self.visits[y].header.shape().number());
        let widths = (self.types.features(first).len(), self.types.features(second).len());
        if first == second {
            for slot in 1..=widths.0 {
                if !self.compare_nodes(a + slot, b + slot, possible, pairs) {
                    return false;
                }
            }
            return true;
        }
        // The more general type has some of the other's features.
        let (mut i, mut j) = (0, 0);
        while i < widths.0 && j < widths.1 {
            let (f, g) = (self.types.features(first)[i], self.types.features(second)[j]);
            if f == g && !self.compare_nodes(a + 1 + i, b + 1 + j, possible, pairs) {
                return false;
            }
            (i, j) = (i + usize::from(f <= g), j + usize::from(g <= f));
        }
        true
    }
}
