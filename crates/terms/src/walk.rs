//! Questions that take a walk over one whole term: which variables it has, and whether it is ground or
//! cyclic.
//!
//! A walk goes depth first and from the left. It keeps its own stack, and ends on cyclic terms.

use std::ops::ControlFlow;

use rustc_hash::FxHashSet;

use crate::cell::marker;
use crate::{Cell, Store, Tag};

/// How many compounds a walk enters before it starts to note which it has met.
const UNNOTED_STEPS: usize = 256;

impl Store {
    /// Gives `visit` each unbound variable and each record of a term once, until it breaks.
    /// Fields come in the order of their labels if `ORDERED`.
    fn walk<const ORDERED: bool>(
        &mut self,
        term: Cell,
        mut visit: impl FnMut(Cell) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        let mut pending = std::mem::take(&mut self.scratch.cells);
        let mut records = FxHashSet::default();
        let (mut steps, mut flow) = (0, ControlFlow::Continue(()));
        pending.push(term);
        while let (Some(term), ControlFlow::Continue(())) = (pending.pop(), flow) {
            let term = self.resolve(term);
            if term.is_var() {
                self.overwrite(term.index(), Cell::symbol(marker::SEEN, 0));
                flow = visit(term);
            } else if term.is_compound() {
                steps += 1;
                if steps == UNNOTED_STEPS {
                    self.scratch.visits.prepare(self.heap.len());
                }
                if steps >= UNNOTED_STEPS {
                    if self.scratch.visits.get(term) != 0 {
                        continue;
                    }
                    self.scratch.visits.set(term, 1);
                }
                pending.extend(self.args(self.parts(term)).iter().rev().filter(|arg| arg.is_pointer()));
            } else if term.is(Tag::Record) && records.insert(term) {
                let fields = if ORDERED { self.sorted_fields(term) } else { self.fields(term).collect() };
                pending.extend(fields.iter().rev().map(|&(_, value)| value));
                flow = visit(term);
            }
        }
        self.restore_overwritten();
        self.scratch.visits.clear();
        pending.clear();
        self.scratch.cells = pending;
        flow
    }

    /// The unbound variables and the records of a term, each once, from the left.
    pub fn variables_and_records(&mut self, term: Cell) -> Vec<Cell> {
        let mut found = Vec::new();
        let _ = self.walk::<true>(term, |node| {
            found.push(node);
            ControlFlow::Continue(())
        });
        found
    }

    /// The unbound variables of a term, each once, from the left.
    pub fn variables(&mut self, term: Cell) -> Vec<Cell> {
        let mut found = self.variables_and_records(term);
        found.retain(|node| node.is_var());
        found
    }

    /// Some unbound variable or record of a term that is `wanted`.
    pub fn find_node(&mut self, term: Cell, wanted: impl Fn(Cell) -> bool) -> Option<Cell> {
        let mut found = None;
        let _ = self.walk::<false>(term, |node| {
            found = wanted(node).then_some(node);
            if found.is_some() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        });
        found
    }

    pub fn is_ground(&mut self, term: Cell) -> bool {
        self.find_node(term, Cell::is_var).is_none()
    }

    /// Whether no compound or record of a term holds itself.
    pub fn is_acyclic(&mut self, term: Cell) -> bool {
        const OPEN: u32 = 1;
        const DONE: u32 = 2;
        self.scratch.visits.prepare(self.heap.len());
        let mut pending = vec![(term, false)];
        while let Some(&(term, is_leaving)) = pending.last() {
            let term = self.resolve(term);
            let is_leaf = !term.is_compound() && !term.is(Tag::Record);
            match if is_leaf { DONE } else { self.scratch.visits.get(term) } {
                OPEN if !is_leaving => break,
                OPEN => self.scratch.visits.set(term, DONE),
                DONE => pending.truncate(pending.len() - 1),
                _ => {
                    self.scratch.visits.set(term, OPEN);
                    pending.pop();
                    pending.push((term, true));
                    match self.as_compound(term) {
                        Some(compound) => pending.extend(self.args(compound).iter().map(|&arg| (arg, false))),
                        None => pending.extend(self.fields(term).map(|(_, value)| (value, false))),
                    }
                }
            }
        }
        self.scratch.visits.clear();
        pending.is_empty()
    }
}
