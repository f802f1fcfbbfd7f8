//! A packed forest: how each edge was built, and which edges stand for others.
//!
//! An edge that others are *packed* into is their *host*. Only hosts are daughters, so a few edges hold very many
//! derivations. The forest has no cycles.

use std::ops::Range;

use cil_parsing::{Budget, Exceeded};
use dashu_int::UBig;
use rustc_hash::FxHashMap;

use super::AnalysisId;
use crate::grammar::Sign;

pub type EdgeId = u32;

pub struct Edge {
    pub sign: Sign,
    pub vertices: Range<u32>,
    /// The word that it is, unless a rule of the syntax built it.
    pub word: Option<AnalysisId>,
    daughters: Range<u32>,
    /// The next of the edges that are packed together.
    next_packed: Option<EdgeId>,
}

/// How many of the best readings to build of a forest with so many derivations, if nobody has said. No memory would hold
/// all those of a very large one.
pub fn usual_limit(derivations: &UBig) -> usize {
    if *derivations > 1_000_000u32.into() { 1000 } else { usize::MAX }
}

#[derive(Default)]
pub struct Forest {
    edges: Vec<Edge>,
    daughters: Vec<EdgeId>,
}

impl Forest {
    /// What an edge takes.
    pub const EDGE_BYTES: usize = size_of::<Edge>() + 8;

    pub fn clear(&mut self) {
        self.edges.clear();
        self.daughters.clear();
    }

    pub fn len(&self) -> usize {
        self.edges.len()
    }

    /// Adds a host: a word, or a rule over some hosts, which are listed from left to right.
    pub fn add(
        &mut self,
        sign: Sign,
        vertices: Range<u32>,
        word: Option<AnalysisId>,
        daughters: &[EdgeId],
    ) -> EdgeId {
        let start = self.daughters.len() as u32;
        self.daughters.extend(daughters);
        let daughters = start..self.daughters.len() as u32;
        self.edges.push(Edge { sign, vertices, word, daughters, next_packed: None });
        self.edges.len() as EdgeId - 1
    }

    #[inline]
    pub fn edge(&self, id: EdgeId) -> &Edge {
        &self.edges[id as usize]
    }

    /// From left to right.
    #[inline]
    pub fn daughters(&self, id: EdgeId) -> &[EdgeId] {
        let range = &self.edge(id).daughters;
        &self.daughters[range.start as usize..range.end as usize]
    }

    /// A host, and the edges that are packed into it.
    pub fn alternatives(&self, host: EdgeId) -> impl Iterator<Item = EdgeId> + Clone {
        std::iter::successors(Some(host), |&edge| self.edge(edge).next_packed)
    }

    /// Puts an edge that is no daughter yet, with those that are packed into it, among the alternatives of a host.
    pub fn pack(&mut self, edge: EdgeId, host: EdgeId) {
        let last = self.alternatives(edge).last().unwrap_or(edge);
        self.edges[last as usize].next_packed = self.edges[host as usize].next_packed.replace(edge);
    }

    /// Whether an edge is built on a host with the same vertices. To pack the edge there would give the forest a cycle.
    pub fn is_built_on(&self, edge: EdgeId, host: EdgeId) -> bool {
        let (mut reached, mut next) = (vec![edge], 0);
        while let Some(&above) = reached.get(next).filter(|&&above| above != host) {
            for alternative in self.alternatives(above) {
                for &daughter in self.daughters(alternative) {
                    if self.edge(daughter).vertices == self.edge(edge).vertices
                        && !reached.contains(&daughter)
                    {
                        reached.push(daughter);
                    }
                }
            }
            next += 1;
        }
        next < reached.len()
    }

    /// How many derivations some hosts have. Not all of them need unify in full.
    pub fn count(&self, hosts: &[EdgeId], budget: &mut Budget) -> Result<UBig, Exceeded> {
        let (mut counts, mut pending) = (FxHashMap::<EdgeId, UBig>::default(), hosts.to_vec());
        while let Some(&host) = pending.last() {
            let (before, edges) = (pending.len(), self.alternatives(host));
            if !counts.contains_key(&host) {
                let below = edges.clone().flat_map(|edge| self.daughters(edge));
                pending.extend(below.filter(|daughter| !counts.contains_key(daughter)));
            }
            budget.work(4 + pending.len() - before)?;
            if pending.len() == before {
                pending.pop();
                if !counts.contains_key(&host) {
                    let ways =
                        |edge| self.daughters(edge).iter().map(|below| &counts[below]).product::<UBig>();
                    counts.insert(host, edges.map(ways).sum());
                }
            }
        }
        Ok(hosts.iter().map(|host| &counts[host]).sum())
    }
}
