//! The generator's chart (Kay 1996; Carroll and Oepen 2005). Where a parser's edge spans some words, an edge here
//! *covers* some of the goal's predications, and two edges can be joined if they have none in common.
//!
//! Edges are taken up in the order of how much they cover. So most of those that cover the same have been packed
//! together before anything is built on them. As in the parser, a rule is begun by its key daughter, and an active
//! edge keeps no structure.
//!
//! | module | job |
//! |---|---|
//! | `fill` | applies the rules |
//! | `pack` | adds an edge, packs it, and cuts off rules that apply without end |
//! | `access` | finds the phrases that hide a variable which the rest of the sentence needs |

mod access;
mod fill;
mod pack;

use std::collections::VecDeque;

use cil_terms::typed::{Node, Stored};
use rustc_hash::FxHashMap;

pub use self::fill::Filler;
use super::goal::Set;
use crate::parse::{EdgeId, Forest, Signature};
use crate::words::RuleId;

/// A rule as it is used for one goal. One that adds predications has a production for each way to cover some.
pub struct Production {
    pub rule: RuleId,
    pub covers: Set,
    pub root: Node,
    /// From left to right.
    pub daughters: Vec<Node>,
}

/// What the chart knows of an edge of the forest.
#[derive(Clone, Copy)]
struct Item {
    covers: Set,
    node: Node,
    /// The number of its signature.
    signature: u32,
    /// Whether it is an entry, with lexical rules at most.
    is_word: bool,
    state: State,
}

#[derive(Clone, Copy, PartialEq)]
enum State {
    Waiting,
    /// The rules have been tried on it.
    Used,
    /// It is packed into another edge, or dropped.
    Gone,
}

/// A production with some of its daughters.
#[derive(Clone, Copy)]
struct Active {
    covers: Set,
    production: u32,
    /// How many daughters it has, the last of them, and the active edge with the others.
    found: u32,
    edge: EdgeId,
    before: u32,
    /// The slot that it fills next, and how many of the edges that fit there it has met.
    wanted: u32,
    met: u32,
    check: Check,
}

/// What is known of the next daughter of an active edge.
#[derive(Clone, Copy, PartialEq)]
enum Check {
    Untried,
    /// The daughters so far do not unify with the rule.
    Failed,
    Signature(u32),
}

#[derive(Default)]
pub struct Chart {
    pub forest: Forest,
    /// The rules that could have applied again and again, and were cut off.
    pub endless: Vec<RuleId>,
    items: Vec<Item>,
    actives: Vec<Active>,
    /// The hosts that cover each set of predications.
    cells: FxHashMap<Set, Vec<EdgeId>>,
    /// The edges that wait, by how many predications they cover.
    agenda: Vec<VecDeque<EdgeId>>,
    /// For each slot that is not a key, the hosts that may fill it, with what they cover.
    fitting: Vec<Vec<(Set, EdgeId)>>,
    /// The structures of the hosts that cover nothing.
    empty_edges: FxHashMap<EdgeId, Stored>,
    signatures: Vec<Signature>,
    /// Results that wait, off the heap, for the unification of their active edge to be undone.
    staged: Vec<(Stored, EdgeId)>,
    walk: access::Walk,
}

impl Chart {
    pub fn clear(&mut self) {
        self.forest.clear();
        self.endless.clear();
        self.items.clear();
        self.actives.clear();
        self.cells.clear();
        self.agenda.clear();
        self.fitting.iter_mut().for_each(Vec::clear);
        self.empty_edges.clear();
        self.signatures.clear();
    }

    /// The restricted structure of a host.
    pub fn node(&self, host: EdgeId) -> Node {
        self.items[host as usize].node
    }

    /// The hosts that cover just these predications.
    pub fn hosts(&self, covers: Set) -> &[EdgeId] {
        self.cells.get(&covers).map_or(&[], Vec::as_slice)
    }

    /// Each set of predications that some edge covers, the largest first.
    pub fn covered_sets(&self) -> Vec<Set> {
        let mut sets: Vec<Set> = self.cells.keys().copied().collect();
        sets.sort_unstable_by_key(|set| (set.count_zeros(), *set));
        sets
    }

    pub fn host_count(&self) -> usize {
        self.cells.values().map(Vec::len).sum()
    }

    pub fn active_count(&self) -> usize {
        self.actives.iter().filter(|active| matches!(active.check, Check::Signature(_))).count()
    }
}
