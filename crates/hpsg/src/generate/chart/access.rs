//! Index accessibility filtering (Carroll and Oepen 2005).
//!
//! Once "the owl barks" is built, nothing can modify "owl" any more: its variable is no longer anywhere in the phrase's
//! structure. If the goal also says that the owl is old, the phrase is of no use. Dropping such phrases keeps the chart
//! from holding one for each subset of the modifiers.

use cil_terms::typed::{Feature, Node};

use crate::generate::goal::{Goal, Set};
use crate::types::Heap;

/// The memory of the search.
#[derive(Default)]
pub struct Walk {
    /// For each node of the heap, the number of the last search that met it.
    met: Vec<u16>,
    number: u16,
    pending: Vec<Node>,
}

impl Walk {
    /// Whether a structure holds all of some variables, outside the features that its copy will be without.
    pub fn finds(
        &mut self,
        heap: &Heap,
        root: Node,
        (goal, mut missing): (&Goal, Set),
        (deleted, restricted): (&[Feature], &[bool]),
    ) -> bool {
        if self.number == u16::MAX {
            self.met.clear();
            self.number = 0;
        }
        self.number += 1;
        self.met.resize(self.met.len().max(heap.size()), 0);
        self.pending.clear();
        self.pending.push(root);
        // Breadth first, since the variables that are in view are mostly near the root.
        let mut next = 0;
        while missing != 0
            && let Some(&node) = self.pending.get(next)
        {
            for (feature, value) in heap.slots(node) {
                let found = heap.cursor(value);
                if restricted[feature as usize] || next == 0 && deleted.contains(&feature) {
                    continue;
                } else if found.is_leaf() {
                    missing &= !goal.link(found.sort());
                } else if std::mem::replace(&mut self.met[value.index()], self.number) != self.number {
                    self.pending.push(value);
                }
            }
            next += 1;
        }
        missing == 0
    }
}
