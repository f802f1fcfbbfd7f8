//! What a formalism adds to plain unification. PATR-II uses these hooks for its priority unions, defaults and
//! logical constraints, which act on a rule once its daughters are found.

use std::fmt::Debug;
use std::sync::Arc;

use cil_terms::{Cell, Store};

use super::Origin;

/// A test that has failed. The work goes on past it, so that an explanation can find a near parse.
#[derive(Clone, Debug)]
pub struct Breach {
    /// Where the test is written.
    pub origin: Origin,
    /// The labels that lead to the value, in its constituent.
    pub path: Arc<[Arc<str>]>,
    pub value: Cell,
}

/// Called in the chart, and again when a tree is resolved. Each call must depend on its arguments alone.
pub trait Hooks: Debug + Send + Sync {
    /// The mother of a rule with an action whose daughters are all found, and the first test that it fails.
    fn complete(&self, store: &mut Store, action: Cell) -> Option<(Cell, Option<Breach>)>;

    /// Gives a rule that has no daughters yet those of the `wanted` features of its mother that its action would
    /// neither test nor overwrite. Says whether the mother may still turn out as wanted.
    fn foresee(&self, store: &mut Store, action: Cell, wanted: Cell) -> bool;

    /// Finishes a constituent that covers the sentence, and gives the first test that it fails.
    fn accept(&self, store: &mut Store, root: Cell) -> Option<Breach>;

    /// The outermost labels that the test which is written here looks at.
    fn tested_labels(&self, test: Origin) -> Vec<Arc<str>>;

    /// The record of a constituent, if the hooks keep more with it.
    fn features(&self, store: &Store, constituent: Cell) -> Cell;
}
