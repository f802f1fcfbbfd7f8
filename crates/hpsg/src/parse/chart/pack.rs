//! Packs each new edge into a host of its cell that subsumes it, or packs into it those that it subsumes.
//!
//! An edge whose category the cell has seen goes where the last one went. Any other is compared with each host, where
//! signatures rule out most pairs. In some grammars hardly any two edges can be packed, and to compare all pairs would
//! cost far more than the parse. So a search that finds nothing uses up credit, which each edge adds a little to, and
//! each success much. Packing only saves work: the readings are the same without it.

use std::collections::VecDeque;

use cil_parsing::{Budget, Exceeded};
use rustc_hash::FxHashMap;

use super::categories::Category;
use super::{Chart, EdgeId};
use crate::parse::{Forest, Workspace};

/// The credit of a new cell, and what an edge adds, what a search costs and what a success earns.
const FIRST_CREDIT: usize = 1000;
const OF_AN_EDGE: usize = 1;
const OF_A_SEARCH: usize = 10;
const OF_A_SUCCESS: usize = 100;

#[derive(Clone, Copy)]
pub struct Host {
    pub edge: EdgeId,
    pub category: Category,
    /// How many unary rules lie directly below it.
    pub chain: u32,
    /// Whether unary rules have been tried on it, after which it must stay a host.
    is_used: bool,
    /// The host that it has been packed into since.
    successor: Option<usize>,
}

/// The hosts of the cell that is being filled.
#[derive(Default)]
pub struct Hosts {
    all: Vec<Host>,
    /// Those that are still hosts.
    live: Vec<(usize, Category)>,
    /// Where the last edge of each category went.
    homes: FxHashMap<Category, usize>,
    /// For each host, as sets of bits, the slots that the rule filter allows any of its edges, and those of them that
    /// unary rules have not been tried for.
    allowed: Vec<u64>,
    untried: Vec<u64>,
    /// The hosts that have such slots.
    waiting: VecDeque<usize>,
    earned: usize,
    spent: usize,
}

impl Hosts {
    pub fn clear(&mut self) {
        self.all.clear();
        self.live.clear();
        self.homes.clear();
        self.allowed.clear();
        self.untried.clear();
        (self.earned, self.spent) = (0, 0);
    }

    fn bits(&self, host: usize) -> std::ops::Range<usize> {
        let width = self.allowed.len() / self.all.len();
        host * width..(host + 1) * width
    }

    /// Each host, with the slots that the rule filter allows it.
    pub fn iter(&self) -> impl Iterator<Item = (Host, &[u64])> {
        self.live.iter().map(|&(host, _)| (self.all[host], &self.allowed[self.bits(host)]))
    }

    /// A host for the unary rules. The slots to try are put in `slots`.
    pub fn next_untried(&mut self, slots: &mut Vec<u64>) -> Option<Host> {
        let at =
            std::iter::from_fn(|| self.waiting.pop_front()).find(|&at| self.all[at].successor.is_none())?;
        let bits = self.bits(at);
        slots.clear();
        slots.extend(self.untried[bits].iter_mut().map(std::mem::take));
        self.all[at].is_used = true;
        Some(self.all[at])
    }

    /// Takes in an edge, which the rule filter allows some slots.
    pub fn add(
        &mut self,
        (edge, category, chain): (EdgeId, Category, u32),
        slots: &[u64],
        chart: &mut Chart,
        workspace: &mut Workspace,
        budget: &mut Budget,
    ) -> Result<(), Exceeded> {
        let new = Host { edge, category, chain, is_used: false, successor: None };
        let home =
            std::iter::successors(self.homes.get(&category).copied(), |&at| self.all[at].successor).last();
        if home.is_some_and(|home| self.pack(new, slots, home, &mut chart.forest)) {
            return Ok(());
        }
        self.earned += OF_AN_EDGE;
        let compared = if self.spent < FIRST_CREDIT + self.earned { self.live.len() } else { 0 };
        self.spent += if compared > 0 { OF_A_SEARCH } else { 0 };
        budget.work(1 + compared / 4)?;
        let (mut subsumed, own) = (Vec::new(), self.all.len());
        for at in 0..compared {
            let (host, theirs) = self.live[at];
            let holding = chart.memo.categories.subsumption(theirs, category, &mut workspace.heap, budget)?;
            if holding.first_subsumes && self.pack(new, slots, host, &mut chart.forest) {
                self.homes.insert(category, host);
                self.earned += OF_A_SUCCESS;
                return Ok(());
            }
            subsumed.extend((holding.second_subsumes && !self.all[host].is_used).then_some(host));
        }
        self.all.push(new);
        self.allowed.extend(slots);
        self.untried.extend(slots);
        for &host in &subsumed {
            let slots = self.allowed[self.bits(host)].to_vec();
            self.pack(self.all[host], &slots, own, &mut chart.forest);
            self.all[host].successor = Some(own);
        }
        if !subsumed.is_empty() {
            self.earned += OF_A_SUCCESS;
            self.live.retain(|&(host, _)| self.all[host].successor.is_none());
        }
        self.live.push((own, category));
        self.homes.insert(category, own);
        self.waiting.push_back(own);
        Ok(())
    }

    /// Packs an edge into a host, unless it is built on that.
    fn pack(&mut self, new: Host, slots: &[u64], at: usize, forest: &mut Forest) -> bool {
        let (host, bits) = (self.all[at], self.bits(at));
        if new.chain > 0 && host.is_used && forest.is_built_on(new.edge, host.edge) {
            return false;
        }
        forest.pack(new.edge, host.edge);
        let mut has_more = false;
        for (word, slots) in bits.zip(slots) {
            let more = slots & !self.allowed[word];
            self.allowed[word] |= more;
            self.untried[word] |= more;
            has_more |= more != 0;
        }
        self.waiting.extend((has_more && host.is_used).then_some(at));
        true
    }
}
