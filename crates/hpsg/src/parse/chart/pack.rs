//! Packs each new edge into one of its cell that subsumes it, or packs into it those that it subsumes.
//!
//! The vectors of the quick check rule out most pairs, and the rest are walked. Some grammars keep in each structure
//! how it was built, as the Grammar Matrix's appended lists do, so that hardly any two can be packed, and to walk all
//! pairs would cost far more than the parse. So a walk that finds nothing uses up credit, which each edge adds a
//! little to, and each success much. Packing only saves work: the readings are the same without it.

use std::ops::Range;

use cil_parsing::Exceeded;
use cil_terms::typed::Node;

use super::fill::Filler;
use super::{Edge, EdgeId};
use crate::grammar::Sign;
use crate::parse::AnalysisId;
use crate::parse::quick::QuickCheck;

pub const FIRST_CREDIT: usize = 100;
const CREDIT_OF_A_SUCCESS: usize = 20;

impl Filler<'_> {
    /// Adds an edge whose structure is the last on the heap, and packs it or packs others into it.
    pub fn add(
        &mut self,
        sign: Sign,
        word: Option<AnalysisId>,
        daughters: Range<u32>,
        node: Node,
    ) -> Result<(), Exceeded> {
        let (id, vector) = (self.chart.edges.len() as EdgeId, self.extract(node));
        let is_unary = daughters.len() == 1;
        let chain = if is_unary {
            self.chart.edge(self.chart.daughters[daughters.start as usize]).chain + 1
        } else {
            0
        };
        let vertices = self.vertices.clone();
        self.chart.edges.push(Edge {
            sign,
            vertices,
            word,
            node,
            daughters,
            next_packed: None,
            vector,
            chain,
        });
        self.budget.edge()?;
        self.budget.work(self.cell.hosts.len())?;

        self.credit += 1;
        let mut at = 0;
        while let Some(&host) = self.cell.hosts.get(at).filter(|_| self.credit > 0) {
            let (theirs, ours) = (self.vector(self.chart.edge(host).vector), self.vector(vector));
            let heap = &mut self.workspace.heap;
            let mut possible =
                QuickCheck::compare(heap, &self.chart.vectors[theirs], &self.chart.vectors[ours]);
            possible.second_subsumes &= at >= self.used;
            if possible.holds() {
                possible = heap.subsumption(self.chart.edge(host).node, node, possible);
                self.credit =
                    if possible.holds() { self.credit + CREDIT_OF_A_SUCCESS } else { self.credit - 1 };
                self.budget.work(100)?;
            }
            if possible.first_subsumes && !(is_unary && self.is_built_on(id, host)) {
                self.pack(id, host);
                self.workspace.heap.shrink_to(node.index());
                self.chart.vectors.truncate(vector as usize);
                return self.budget.allocate(size_of::<Edge>());
            } else if possible.second_subsumes {
                self.pack(host, id);
                self.cell.hosts.remove(at);
            } else {
                at += 1;
            }
        }
        self.cell.hosts.push(id);
        self.budget.allocate(
            size_of::<Edge>() + 8 * (self.workspace.heap.size() - node.index()) + 4 * self.quick.width(),
        )
    }

    /// Puts an edge, with those that are packed into it, among the alternatives of a host.
    fn pack(&mut self, edge: EdgeId, host: EdgeId) {
        let last = self.chart.alternatives(edge).last().unwrap_or(edge);
        self.chart.edges[last as usize].next_packed =
            self.chart.edges[host as usize].next_packed.replace(edge);
    }

    /// Whether unary rules lead from a host to an edge. To pack the edge there would give the forest a cycle.
    fn is_built_on(&self, edge: EdgeId, host: EdgeId) -> bool {
        let (mut reached, mut next) = (vec![edge], 0);
        while let Some(&above) = reached.get(next).filter(|&&above| above != host) {
            for alternative in self.chart.alternatives(above) {
                if let &[daughter] = self.chart.daughters(alternative)
                    && !reached.contains(&daughter)
                {
                    reached.push(daughter);
                }
            }
            next += 1;
        }
        next < reached.len()
    }
}
