//! Packs each new edge into one that covers the same predications and subsumes it, or packs into it those that it
//! subsumes.
//!
//! A rule that adds no meaning may apply to its own result, as one that attaches an optional particle does. The meaning
//! then has endlessly many sentences. Such a loop is followed once, and a rule that keeps making new structures a few
//! times.

use cil_parsing::Exceeded;
use cil_terms::typed::{Node, Stored, Subsumption};

use super::{Filler, Item, State};
use crate::generate::goal::Set;
use crate::grammar::Sign;
use crate::parse::{AnalysisId, EdgeId, Forest, Signature};
use crate::words::EntryId;

/// How often one rule may apply in a row of edges that all cover the same.
const MOST_REPEATS: usize = 8;

/// What becomes of a new edge that a host subsumes.
enum Fate {
    Packed,
    Dropped,
    /// It cannot be packed there.
    Apart,
}

impl Filler<'_> {
    /// Adds an entry, with the analysis that it has when it is unpacked.
    pub fn add_word(
        &mut self,
        entry: EntryId,
        analysis: AnalysisId,
        covers: Set,
        structure: &Stored,
    ) -> Result<(), Exceeded> {
        let node = self.workspace.heap.place(structure);
        self.add(Sign::Entry(entry), Some(analysis), &[], covers, node)
    }

    /// Adds an edge whose structure is the last on the heap: an entry, or a rule over some hosts.
    pub(super) fn add(
        &mut self,
        sign: Sign,
        word: Option<AnalysisId>,
        daughters: &[EdgeId],
        covers: Set,
        node: Node,
    ) -> Result<(), Exceeded> {
        let id = self.chart.forest.add(sign, 0..covers.count_ones(), word, daughters);
        let is_word = !matches!(sign, Sign::Rule(rule) if !self.grammar.rule(rule).is_lexical());
        let signature = self.extract(node);
        self.chart.items.push(Item { covers, node, signature, is_word, state: State::Waiting });
        self.budget.edge()?;
        self.budget.allocate(Forest::EDGE_BYTES + size_of::<Item>())?;

        let mut hosts = std::mem::take(self.chart.cells.entry(covers).or_default());
        let (count, is_endless) = (hosts.len(), self.repeats(id) > MOST_REPEATS);
        let is_host = if is_endless { self.cut_off(id) } else { self.compare_with(&mut hosts, id) };
        hosts.extend(is_host.then_some(id));
        self.chart.cells.insert(covers, hosts);
        self.budget.work(2 * count)?;
        if !is_host {
            self.chart.items[id as usize].state = State::Gone;
            self.workspace.heap.shrink_to(node.index());
            self.chart.signatures.truncate(signature as usize);
            return Ok(());
        }
        self.chart.agenda[covers.count_ones() as usize].push_back(id);
        self.budget.allocate(10 * (self.workspace.heap.size() - node.index()) + size_of::<Signature>())
    }

    /// Packs what can be packed, and tells whether the new edge is left as a host.
    fn compare_with(&mut self, hosts: &mut Vec<EdgeId>, id: EdgeId) -> bool {
        let (own, node, mut at) = (self.chart.items[id as usize], self.chart.node(id), 0);
        while let Some(&host) = hosts.get(at) {
            at += 1;
            let (other, heap) = (self.chart.items[host as usize], &mut self.workspace.heap);
            if other.is_word != own.is_word {
                continue;
            }
            let signature = |item: Item| &self.chart.signatures[item.signature as usize];
            let mut possible = signature(other).compare(signature(own));
            possible.second_subsumes &= other.state == State::Waiting;
            if possible.holds() {
                possible = heap.subsumption(self.chart.node(host), node, possible);
            }
            if possible.first_subsumes {
                match self.fate(id, host) {
                    Fate::Packed => self.chart.forest.pack(id, host),
                    Fate::Dropped => {}
                    Fate::Apart => continue,
                }
                return false;
            } else if possible.second_subsumes {
                if !self.is_same_word(id, host) {
                    self.chart.forest.pack(host, id);
                }
                self.chart.items[host as usize].state = State::Gone;
                at -= 1;
                hosts.swap_remove(at);
            }
        }
        true
    }

    /// Whether an edge adds nothing to a host, since it is one entry that two trigger rules have called for.
    fn is_same_word(&self, host: EdgeId, edge: EdgeId) -> bool {
        let (forest, word) = (&self.chart.forest, self.chart.forest.edge(edge).word);
        word.is_some() && forest.alternatives(edge).count() == 1 && forest.edge(host).word == word
    }

    fn fate(&mut self, id: EdgeId, host: EdgeId) -> Fate {
        if self.is_same_word(host, id) {
            return Fate::Dropped;
        } else if self.chart.items[host as usize].state == State::Waiting {
            return Fate::Packed;
        } else if !self.chart.forest.is_built_on(id, host) {
            // The host has been offered only to the slots that the rule filter allows it.
            let misses_a_slot =
                self.allowed_slots(id).iter().zip(self.allowed_slots(host)).any(|(own, its)| own & !its != 0);
            return if misses_a_slot { Fate::Apart } else { Fate::Packed };
        }
        let [own, other] = [id, host].map(|edge| self.chart.node(edge));
        let is_a_loop = self.workspace.heap.subsumption(own, other, Subsumption::BOTH) == Subsumption::BOTH;
        let is_alone = self.chart.forest.alternatives(id).count() == 1;
        if is_a_loop && is_alone && self.repeats(id) > 1 && !self.cut_off(id) {
            Fate::Dropped
        } else {
            Fate::Apart
        }
    }

    /// How often an edge's rule has applied in the row of edges below it that cover what it does.
    fn repeats(&self, id: EdgeId) -> usize {
        let (forest, items) = (&self.chart.forest, &self.chart.items);
        let (mut row, mut count) = (vec![id], 0);
        while let Some(edge) = row.pop().filter(|_| count <= MOST_REPEATS) {
            count += usize::from(forest.edge(edge).sign == forest.edge(id).sign);
            row.extend(
                forest
                    .daughters(edge)
                    .iter()
                    .filter(|&&it| items[it as usize].covers == items[id as usize].covers),
            );
        }
        count
    }

    /// Notes that an edge's rule does not end, and tells that the edge is no host.
    fn cut_off(&mut self, id: EdgeId) -> bool {
        if let Sign::Rule(rule) = self.chart.forest.edge(id).sign
            && !self.chart.endless.contains(&rule)
        {
            self.chart.endless.push(rule);
        }
        false
    }
}
