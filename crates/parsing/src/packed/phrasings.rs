//! The distinct sentences of a forest, shortest first, however many trees each has.
//!
//! This is the lazy search of Huang and Chiang, "Better k-best parsing" (2005), over strings of words in place of
//! trees. Each node lists its strings in order, and only as far as the nodes above have asked. Equal strings come out
//! one after the other, so a node hands each of them up once.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::{Dag, Derivation, NodeId, Packed, Role};
use crate::components::components;
use crate::limits::{Budget, Exceeded};

/// The bytes for finding all trees in which no phrase holds itself. Past them, only the lowest trees of a cycle are kept.
const UNFOLDING: usize = 1 << 20;

/// A derivation of a node, by its position, with the rank of the string that each of its parts contributes.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Choice {
    derivation: usize,
    ranks: [usize; 2],
}

/// A string with its length first, which puts shorter strings before longer ones.
type Candidate<W> = Reverse<(usize, Vec<W>, Option<Choice>)>;

struct Listing<W> {
    found: Vec<Vec<W>>,
    candidates: BinaryHeap<Candidate<W>>,
    /// The choices that become candidates once their parts have listed enough.
    unspelled: Vec<Choice>,
}

impl<W> Listing<W> {
    /// Whether it is known what the string of this rank is, or that there is none.
    fn has_settled(&self, rank: usize) -> bool {
        rank < self.found.len() || self.candidates.is_empty() && self.unspelled.is_empty()
    }
}

/// The sentences of a forest whose words are of type `W`.
pub struct Phrasings<W> {
    dag: Dag,
    listings: Vec<Listing<W>>,
}

impl<W: Ord + Clone> Phrasings<W> {
    /// `words` gives those of a derivation that has no parts. Other derivations have no words of their own.
    pub fn new(
        packed: &Packed,
        roots: &[NodeId],
        words: impl Fn(Role, Derivation) -> Vec<W>,
        budget: &mut Budget,
    ) -> Result<Self, Exceeded> {
        let room = UNFOLDING + 64 * packed.node_count();
        let dag = match budget.within(room, |budget| Dag::new(packed, roots, budget))? {
            Some(dag) => dag,
            None => {
                let mut dag = Dag::new(&without_cycles(packed, roots, budget)?, roots, budget)?;
                dag.had_cycles = true;
                dag
            }
        };
        let listing = |node| {
            let (mut candidates, mut unspelled) = (BinaryHeap::new(), Vec::new());
            for (position, &derivation) in dag.derivations(node).iter().enumerate() {
                if derivation.parts().next().is_some() {
                    unspelled.push(Choice { derivation: position, ranks: [0, 0] });
                } else {
                    let words = words(dag.role(node), derivation);
                    candidates.push(Reverse((words.len(), words, None)));
                }
            }
            Listing { found: Vec::new(), candidates, unspelled }
        };
        Ok(Self { listings: dag.nodes().map(listing).collect(), dag })
    }

    /// Whether sentences were left out, in which a phrase holds another that is just like it.
    pub fn had_cycles(&self) -> bool {
        self.dag.had_cycles
    }

    /// The sentence with this rank, counted from zero.
    pub fn get(&mut self, rank: usize, budget: &mut Budget) -> Result<Option<&[W]>, Exceeded> {
        let mut wanted = vec![(self.dag.top(), rank)];
        while let Some(&(node, rank)) = wanted.last() {
            budget.work(1)?;
            let listing = &self.listings[node.index()];
            if listing.has_settled(rank) {
                wanted.pop();
            } else if let Some(&choice) = listing.unspelled.last() {
                let unsettled =
                    |&(part, rank): &(NodeId, usize)| !self.listings[part.index()].has_settled(rank);
                match self.parts(node, choice).find(unsettled) {
                    Some(part) => wanted.push(part),
                    None => self.spell(node, choice, budget)?,
                }
            } else {
                self.take_best(node);
            }
        }
        Ok(self.listings[self.dag.top().index()].found.get(rank).map(Vec::as_slice))
    }

    fn parts(&self, node: NodeId, choice: Choice) -> impl Iterator<Item = (NodeId, usize)> + use<W> {
        self.dag.derivations(node)[choice.derivation].parts().zip(choice.ranks)
    }

    /// Makes a node's last unspelled choice a candidate, unless a part has too few strings for it.
    fn spell(&mut self, node: NodeId, choice: Choice, budget: &mut Budget) -> Result<(), Exceeded> {
        let string =
            |(part, rank): (NodeId, usize)| self.listings[part.index()].found.get(rank).map(Vec::as_slice);
        let words =
            self.parts(node, choice).map(string).collect::<Option<Vec<_>>>().map(|parts| parts.concat());
        let listing = &mut self.listings[node.index()];
        listing.unspelled.pop();
        let Some(words) = words else { return Ok(()) };
        budget.allocate(size_of::<Candidate<W>>() + size_of_val(&words[..]))?;
        listing.candidates.push(Reverse((words.len(), words, Some(choice))));
        Ok(())
    }

    /// Lists a node's best candidate, and lets its neighbours take its place. Each pair of ranks is reached once.
    fn take_best(&mut self, node: NodeId) {
        let listing = &mut self.listings[node.index()];
        let Some(Reverse((_, words, choice))) = listing.candidates.pop() else { return };
        if listing.found.last() != Some(&words) {
            listing.found.push(words);
        }
        let Some(Choice { derivation, ranks: [first, second] }) = choice else { return };
        if second == 0 {
            listing.unspelled.push(Choice { derivation, ranks: [first + 1, 0] });
        }
        if self.dag.derivations(node)[derivation].parts().count() == 2 {
            listing.unspelled.push(Choice { derivation, ranks: [first, second + 1] });
        }
    }
}

/// The same nodes, of which those on a cycle keep only the derivations from nodes that have lower trees.
fn without_cycles(packed: &Packed, roots: &[NodeId], budget: &mut Budget) -> Result<Packed, Exceeded> {
    let nodes = || (0..packed.node_count()).map(NodeId::new);
    let parts = |node| packed.parts(NodeId::new(node)).map(NodeId::index);
    let cycles = components(packed.node_count(), roots.iter().map(|root| root.index()), parts);
    let (mut heights, mut has_changed) = (vec![usize::MAX; packed.node_count()], true);
    while std::mem::take(&mut has_changed) {
        for (node, derivation) in
            nodes().flat_map(|node| packed.derivations(node).map(move |one| (node, one)))
        {
            budget.work(1)?;
            let height =
                derivation.parts().map(|part| heights[part.index()].saturating_add(1)).max().unwrap_or(0);
            has_changed |= height < heights[node.index()];
            heights[node.index()] = height.min(heights[node.index()]);
        }
    }
    let mut kept = Packed::default();
    nodes().for_each(|node| _ = kept.add_node(packed.role(node)));
    for node in nodes() {
        let (own, height) = (cycles[node.index()], heights[node.index()]);
        let is_below = |part: NodeId| cycles[part.index()] != own || heights[part.index()] < height;
        packed
            .derivations(node)
            .filter(|one| one.parts().all(is_below))
            .for_each(|one| kept.add_derivation(node, one));
    }
    Ok(kept)
}
