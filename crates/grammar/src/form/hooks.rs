//! What a formalism adds to plain unification.

use std::fmt::Debug;

use cil_terms::{Cell, Store};

/// Called in the chart, and again when a tree is resolved. Each call must depend on its arguments alone.
pub trait Hooks: Debug + Send + Sync {
    /// The mother of a rule with an action whose daughters are all found, or nothing if the rule fails.
    fn complete(&self, store: &mut Store, mother: Cell, action: Cell) -> Option<Cell>;

    /// Whether a constituent that covers the sentence may be its parse.
    fn accept(&self, store: &mut Store, root: Cell) -> bool;

    /// The record of a constituent, if the hooks keep more with it.
    fn features(&self, store: &Store, constituent: Cell) -> Cell;
}
