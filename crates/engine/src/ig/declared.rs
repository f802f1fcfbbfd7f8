//! What each file has declared beside its clauses, so that loading it again can take that back.

use cil_terms::Sort;
use rustc_hash::FxHashSet;

use super::Rules;
use crate::Engine;

#[derive(Default)]
pub struct Declared {
    pub statements: Vec<(Sort, Sort)>,
    /// The sorts whose rules are all tabled.
    pub tabled: Vec<Sort>,
    pub is_depth_first: bool,
}

impl Rules {
    /// The declarations of one file, for adding to them.
    pub fn declared_by(&mut self, file: u32) -> &mut Declared {
        self.forget();
        self.declared.entry(file).or_default()
    }
}

/// Takes back what some files have declared, and no other has too.
pub(crate) fn undeclare(engine: &mut Engine, is_gone: impl Fn(u32) -> bool) {
    let declared = &mut engine.rules.declared;
    let gone: Vec<_> =
        declared.extract_if(|&file, _| is_gone(file)).flat_map(|(_, gone)| gone.statements).collect();
    let kept: FxHashSet<_> = declared.values().flat_map(|kept| &kept.statements).collect();
    for &(low, high) in gone.iter().filter(|statement| !kept.contains(statement)) {
        engine.store.sorts.remove(low, high);
    }
    engine.rules.forget();
}
