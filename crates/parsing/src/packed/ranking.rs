//! Trees from the cheapest to the dearest.
//!
//! A tree is the list of its choices in pre-order. As in Lawler's k-best procedure (1972), each tree
//! after the first keeps the start of an earlier one, makes one worse choice, and then the best ones.

use std::cmp::Ordering;
use std::collections::BinaryHeap;
use std::sync::Arc;

use super::{Dag, Derivation, NodeId, Outline, Role};
use crate::limits::{Budget, Exceeded};

pub struct Ranking {
    dag: Arc<Dag>,
    /// For each node, its derivations with the cost of the cheapest tree of each, in ascending order.
    choices: Vec<Vec<(f64, Derivation)>>,
    candidates: BinaryHeap<Candidate>,
}

/// The tree that follows `earlier` up to `position`, and there takes the choice of this rank.
struct Candidate {
    loss: f64,
    earlier: Arc<[usize]>,
    position: usize,
    rank: usize,
}

impl Ranking {
    /// A tree costs the sum of what `cost` gives for each of its derivations.
    pub fn new(dag: Arc<Dag>, cost: impl Fn(Role, &Derivation) -> f64) -> Self {
        let mut choices: Vec<Vec<(f64, Derivation)>> = Vec::new();
        for node in dag.nodes() {
            let priced = |&derivation: &Derivation| {
                let parts: f64 = derivation.parts().map(|part| choices[part.index()][0].0).sum();
                (parts + cost(dag.role(node), &derivation), derivation)
            };
            let mut own: Vec<_> = dag.derivations(node).iter().map(priced).collect();
            own.sort_by(|a, b| a.0.total_cmp(&b.0));
            choices.push(own);
        }
        let best = Candidate { loss: 0.0, earlier: Arc::default(), position: 0, rank: 0 };
        Self { candidates: (!dag.count().is_zero()).then_some(best).into_iter().collect(), dag, choices }
    }

    /// What the next tree costs, if there is one.
    pub fn next_cost(&self) -> Option<f64> {
        Some(self.candidates.peek()?.loss + self.choices[self.dag.top().index()][0].0)
    }

    /// The cheapest tree that has not been given yet.
    pub fn next(&mut self, budget: &mut Budget) -> Result<Option<Outline>, Exceeded> {
        let Some(Candidate { loss, earlier, position, rank }) = self.candidates.pop() else {
            return Ok(None);
        };
        let mut given = earlier[..position].iter().copied().chain([rank]);
        let (mut nodes, mut ranks): (Vec<NodeId>, Vec<usize>) = Default::default();
        let choose = |node: NodeId, ()| {
            let rank = given.next().unwrap_or(0);
            nodes.push(node);
            ranks.push(rank);
            (self.choices[node.index()][rank].1, (), ())
        };
        let outline = budget.briefly(|budget| self.dag.outline((), choose, budget))?;
        let waiting = self.candidates.len();
        let ranks: Arc<[usize]> = ranks.into();
        for position in position..ranks.len() {
            if let [(taken, _), (next, _), ..] = self.choices[nodes[position].index()][ranks[position]..] {
                let (loss, rank) = (loss + next - taken, ranks[position] + 1);
                self.candidates.push(Candidate { loss, earlier: ranks.clone(), position, rank });
            }
        }
        budget.allocate(size_of_val(&*ranks) + (self.candidates.len() - waiting) * size_of::<Candidate>())?;
        Ok(Some(outline))
    }
}

impl Ord for Candidate {
    fn cmp(&self, other: &Self) -> Ordering {
        other.loss.total_cmp(&self.loss)
    }
}

impl PartialOrd for Candidate {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Candidate {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Candidate {}
