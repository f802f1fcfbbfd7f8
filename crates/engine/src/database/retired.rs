//! Code that has been replaced or erased, and waits until nothing runs it.

use std::rc::Rc;

use cil_terms::Live;

use super::Clause;
use super::tree::Tree;
use crate::Engine;
use crate::machine::Code;

#[derive(Default)]
pub struct Retired {
    clauses: Vec<Rc<Clause>>,
    trees: Vec<Tree>,
    /// How many of both there may be before it is worth looking at the stack.
    allowance: usize,
    /// While this is not zero, addresses of code are held off the stack, and nothing is freed.
    pub holds: usize,
}

impl Retired {
    pub fn add_clause(&mut self, clause: Rc<Clause>) {
        self.clauses.push(clause);
    }

    pub(super) fn add_tree(&mut self, tree: Tree) {
        self.trees.push(tree);
    }

    #[inline]
    pub fn is_due(&self) -> bool {
        self.clauses.len() + self.trees.len() > self.allowance + 256 && self.holds == 0
    }

    pub(super) fn keep_symbols(&self, live: &mut Live) {
        let in_trees = self.trees.iter().flat_map(|tree| &tree.clauses);
        self.clauses.iter().chain(in_trees).for_each(|clause| live.keep(&clause.term));
    }
}

impl Engine {
    #[cold]
    pub(crate) fn free_retired_code(&mut self) {
        let addresses = self.machine.code_in_use();
        let is_running = |code: &Code| {
            let first = addresses.partition_point(|&address| address < code.start());
            addresses.get(first).is_some_and(|&address| address <= code.end())
        };
        let retired = &mut self.database.retired;
        retired.trees.retain(|tree| tree.code.iter().any(is_running));
        // Whoever else has a clause may yet run it.
        retired.clauses.retain(|clause| {
            Rc::strong_count(clause) > 1
                || clause.compiled().is_some_and(|compiled| is_running(&compiled.code))
        });
        retired.allowance = 2 * (retired.clauses.len() + retired.trees.len()) + addresses.len() / 4;
    }
}
