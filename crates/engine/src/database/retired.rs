//! Retired code: that of clauses which have been erased, and of trees of switches which are out of date.
//!
//! A running call may still return into such code. So it is freed only once no address on the stack points
//! into it.

use std::rc::Rc;

use cil_terms::Live;

use super::Clause;
use super::tree::Tree;
use crate::machine::{Code, Ip};

#[derive(Default)]
pub struct Retired {
    clauses: Vec<Rc<Clause>>,
    trees: Vec<Tree>,
    /// How many of both there may be before it is worth looking at the stack.
    allowance: usize,
    /// While this is not zero, addresses of code are held off the stack, and nothing is freed.
    pub holds: usize,
    pub(super) bytes: usize,
}

impl Retired {
    pub fn add_clause(&mut self, clause: Rc<Clause>) {
        self.bytes += clause.bytes();
        self.clauses.push(clause);
    }

    pub(super) fn add_tree(&mut self, tree: Tree) {
        self.bytes += tree.bytes;
        self.trees.push(tree);
    }

    /// Whether it is time for [`Retired::free_unused`].
    #[inline]
    pub fn is_due(&self, is_memory_full: bool) -> bool {
        (is_memory_full || self.clauses.len() + self.trees.len() > self.allowance + 256) && self.holds == 0
    }

    pub(super) fn keep_symbols(&self, live: &mut Live) {
        let in_trees = self.trees.iter().flat_map(|tree| &tree.clauses);
        self.clauses.iter().chain(in_trees).for_each(|clause| live.keep(&clause.term));
    }

    /// Frees what holds none of the addresses that the machine may come to, which must be in order.
    #[cold]
    pub fn free_unused(&mut self, addresses: &[Ip]) {
        let is_running = |code: &Code| {
            let first = addresses.partition_point(|&address| address < code.start());
            addresses.get(first).is_some_and(|&address| address <= code.end())
        };
        self.trees.retain(|tree| tree.code.iter().any(is_running));
        // Whoever else has a clause may yet run it.
        self.clauses.retain(|clause| {
            Rc::strong_count(clause) > 1
                || clause.compiled().is_some_and(|compiled| is_running(&compiled.code))
        });
        let clauses = self.clauses.iter().map(|clause| clause.bytes());
        self.bytes = clauses.chain(self.trees.iter().map(|tree| tree.bytes)).sum();
        self.allowance = 2 * (self.clauses.len() + self.trees.len()) + addresses.len() / 4;
    }
}
