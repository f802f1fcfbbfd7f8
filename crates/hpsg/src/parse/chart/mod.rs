//! The chart: finds all the edges of a sentence, narrowest first, and packs each into one that subsumes it.
//!
//! A rule is begun by its key daughter. The rule with the daughters found so far is an *active* edge, and has no
//! structure of its own: they are unified again whenever a next daughter passes the quick check, which costs less
//! than a copy. Since a cell is finished before any wider one uses it, packing (Oepen and Carroll 2000) never has to
//! take back what was built on an edge.

mod fill;
mod pack;

use std::ops::Range;

use cil_terms::Sort;
use cil_terms::typed::Stored;

use super::{Edge, EdgeId, Forest};
use crate::grammar::Slot;
use crate::words::RuleId;

#[derive(Clone, Copy)]
struct Facts {
    /// Where an edge's vector begins.
    vector: u32,
    /// How many unary rules lie directly below it.
    chain: u32,
}

#[derive(Clone, Copy)]
struct Active {
    rule: RuleId,
    /// How many daughters it has.
    found: u32,
    /// The last of them, and the active edge with the others.
    edge: EdgeId,
    before: u32,
    /// The slot that it fills next.
    wanted: Slot,
    check: Check,
}

/// What is known of the next daughter of an active edge.
#[derive(Clone, Copy, PartialEq)]
enum Check {
    Untried,
    /// The daughters so far do not unify with the rule.
    Failed,
    Vector(u32),
}

/// What lies between two vertices.
#[derive(Default)]
struct Cell {
    /// The edges that are not packed into others.
    hosts: Vec<EdgeId>,
    /// The active edges that want a daughter on their right, and those that want one on their left.
    actives: [Vec<u32>; 2],
    /// The hosts that may fill a slot that is not a key, by slot.
    fitting: Vec<(Slot, EdgeId)>,
    /// Where those of each slot begin, if there are any at all.
    starts: Vec<u32>,
}

impl Cell {
    #[inline]
    fn fitting(&self, slot: Slot) -> &[(Slot, EdgeId)] {
        match self.starts.get(slot as usize..slot as usize + 2) {
            Some(&[start, end]) => &self.fitting[start as usize..end as usize],
            _ => &[],
        }
    }
}

#[derive(Default)]
pub struct Chart {
    pub forest: Forest,
    facts: Vec<Facts>,
    actives: Vec<Active>,
    vectors: Vec<Sort>,
    cells: Vec<Cell>,
    last_vertex: u32,
    /// Results that wait, off the heap, for the unification of their active edge to be undone.
    staged: Vec<(Stored, EdgeId)>,
}

impl Chart {
    pub fn clear(&mut self) {
        self.forest.clear();
        self.facts.clear();
        self.actives.clear();
        self.vectors.clear();
        self.cells.clear();
        self.last_vertex = 0;
    }

    pub fn edge(&self, id: EdgeId) -> &Edge {
        self.forest.edge(id)
    }

    /// All the edges that are not packed into others, each after its daughters.
    pub fn hosts(&self) -> impl Iterator<Item = EdgeId> {
        self.cells.iter().flat_map(|cell| &cell.hosts).copied()
    }

    /// The hosts over the whole sentence.
    pub fn spanning(&self) -> &[EdgeId] {
        self.cells.last().map_or(&[], |cell| &cell.hosts)
    }

    pub fn active_count(&self) -> usize {
        self.actives.iter().filter(|active| matches!(active.check, Check::Vector(_))).count()
    }

    /// Cells lie in the order in which they are filled: by width, and then from the left.
    fn cell_index(&self, vertices: Range<u32>) -> usize {
        let (narrower, last) = (vertices.len() - 1, self.last_vertex as usize);
        narrower * last - narrower * narrower.saturating_sub(1) / 2 + vertices.start as usize
    }
}
