//! Packs each new edge into one of its cell that subsumes it, or packs into it those that it subsumes.
//!
//! The vectors of the quick check rule out most pairs, and the rest are walked. Some grammars keep in each structure
//! how it was built, as the Grammar Matrix's appended lists do, so that hardly any two can be packed, and to walk all
//! pairs would cost far more than the parse. So a walk that finds nothing uses up credit, which each edge adds a
//! little to, and each success much. Packing only saves work: the readings are the same without it.

use cil_parsing::Exceeded;
use cil_terms::typed::Node;

use super::fill::Filler;
use super::{EdgeId, Facts, Forest};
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
        daughters: &[EdgeId],
        node: Node,
    ) -> Result<(), Exceeded> {
        let (id, vector) =
            (self.chart.forest.add(sign, self.vertices.clone(), word, daughters, node), self.extract(node));
        let is_unary = daughters.len() == 1;
        let chain = if is_unary { self.chart.facts[daughters[0] as usize].chain + 1 } else { 0 };
        self.chart.facts.push(Facts { vector, chain });
        self.budget.edge()?;
        self.budget.work(self.cell.hosts.len())?;

        self.credit += 1;
        let mut at = 0;
        while let Some(&host) = self.cell.hosts.get(at).filter(|_| self.credit > 0) {
            let (theirs, ours) = (self.vector(self.chart.facts[host as usize].vector), self.vector(vector));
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
            if possible.first_subsumes && !(is_unary && self.chart.forest.is_built_on(id, host)) {
                self.chart.forest.pack(id, host);
                self.workspace.heap.shrink_to(node.index());
                self.chart.vectors.truncate(vector as usize);
                return self.budget.allocate(Forest::EDGE_BYTES);
            } else if possible.second_subsumes {
                self.chart.forest.pack(host, id);
                self.cell.hosts.remove(at);
            } else {
                at += 1;
            }
        }
        self.cell.hosts.push(id);
        self.budget.allocate(
            Forest::EDGE_BYTES + 8 * (self.workspace.heap.size() - node.index()) + 4 * self.quick.width(),
        )
    }
}
