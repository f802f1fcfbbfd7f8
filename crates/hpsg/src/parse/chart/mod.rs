//! The chart: finds all the edges of a sentence, narrowest first, and packs each into one that subsumes it.
//!
//! | module | does |
//! |---|---|
//! | `categories` | numbers the structures of edges |
//! | `memo` | applies the rules to those, and remembers the results |
//! | `fill` | joins narrower cells to make the edges of each wider one |
//! | `pack` | gathers the edges of one cell into few hosts |
//!
//! A rule is begun by its key daughter. The rule with the daughters found so far is an *active* edge. Since a cell is
//! finished before any wider one uses it, packing (Oepen and Carroll 2000) never has to take back what was built on
//! an edge.

mod categories;
mod fill;
mod memo;
mod pack;

use std::ops::Range;

use cil_terms::typed::Stored;

use self::categories::Category;
use self::memo::{Memo, PartialId};
use super::{Edge, EdgeId, Forest};
use crate::grammar::Slot;
use crate::words::RuleId;

#[derive(Clone, Copy)]
struct Active {
    rule: RuleId,
    /// The rule with its daughters. That is looked up when a key daughter first meets a candidate, as most never do.
    partial: Option<PartialId>,
    /// Its last daughter, with the category of that, and the active edge with the others.
    edge: EdgeId,
    category: Category,
    before: u32,
}

/// What lies between two vertices.
#[derive(Default)]
struct Cell {
    /// The edges that are not packed into others.
    hosts: Vec<(EdgeId, Category)>,
    /// The active edges that want a daughter on their right, and those that want one on their left, each with the
    /// slot of that daughter.
    actives: [Vec<(Slot, u32)>; 2],
    /// The hosts that may fill a slot that is not a key, and their categories, by slot.
    fitting: Vec<EdgeId>,
    categories: Vec<Category>,
    /// Where those of each slot begin, if there are any at all.
    starts: Vec<u32>,
}

impl Cell {
    #[inline]
    fn fitting(&self, slot: Slot) -> Range<usize> {
        match self.starts.get(slot as usize..slot as usize + 2) {
            Some(&[start, end]) => start as usize..end as usize,
            _ => 0..0,
        }
    }
}

#[derive(Default)]
pub struct Chart {
    pub forest: Forest,
    /// The edges over the whole sentence that a root may accept. Nothing is packed into them.
    pub tops: Vec<EdgeId>,
    memo: Memo,
    actives: Vec<Active>,
    cells: Vec<Cell>,
    last_vertex: u32,
}

impl Chart {
    pub fn clear(&mut self) {
        self.forest.clear();
        self.tops.clear();
        self.actives.clear();
        self.cells.clear();
        self.last_vertex = 0;
    }

    /// All the edges that are not packed into others, each after its daughters, with their restricted structures.
    pub fn hosts(&self) -> impl Iterator<Item = (&Edge, &Stored)> {
        let hosts = self.cells.iter().flat_map(|cell| &cell.hosts);
        hosts.map(|&(edge, category)| (self.forest.edge(edge), self.memo.categories.structure(category)))
    }

    pub fn active_count(&self) -> usize {
        self.actives.len()
    }

    /// Cells lie in the order in which they are filled: by width, and then from the left.
    fn cell_index(&self, vertices: Range<u32>) -> usize {
        let (narrower, last) = (vertices.len() - 1, self.last_vertex as usize);
        narrower * last - narrower * narrower.saturating_sub(1) / 2 + vertices.start as usize
    }
}
