//! An index from a sort to the rules that may apply to it, by the sort that their heads have at one place. Unlike
//! an index of clauses it cannot just look for an equal key, since two different sorts unify if they meet.

use std::rc::Rc;

use cil_terms::{Sort, Sorts};
use rustc_hash::FxHashMap;

/// The numbers of some rules, in order.
pub type Numbers = Rc<[u32]>;

/// How many numbers of rules an index may remember having found.
const MOST_REMEMBERED: usize = 1 << 22;

#[derive(Default)]
pub struct Index {
    by_sort: FxHashMap<Sort, Vec<u32>>,
    /// The rules that have any sort there, or a computed one.
    open: Vec<u32>,
    found: FxHashMap<Sort, Numbers>,
    remembered: usize,
}

impl Index {
    pub fn new(sorts: &mut Sorts, keys: impl IntoIterator<Item = (u32, Sort)>) -> Index {
        let mut index = Index::default();
        for (rule, sort) in keys {
            let is_open = sort == Sort::TOP || sorts.is_computed(sort);
            if is_open { &mut index.open } else { index.by_sort.entry(sort).or_default() }.push(rule);
        }
        index
    }

    /// The rules whose sorts may meet this one.
    pub fn meeting(&mut self, sorts: &mut Sorts, sort: Sort) -> Numbers {
        if let Some(found) = self.found.get(&sort) {
            return found.clone();
        }
        // A symbol with nothing below it meets only what is above it.
        let keys = if sort != Sort::TOP && sorts.children(sort).is_empty() && !sorts.is_computed(sort) {
            sorts.symbols_above(sort)
        } else {
            self.by_sort.keys().copied().filter(|&key| sorts.meet(key, sort).is_some()).collect()
        };
        let keyed = keys.iter().filter_map(|key| self.by_sort.get(key)).flatten();
        let mut rules: Vec<u32> = keyed.chain(&self.open).copied().collect();
        rules.sort_unstable();
        self.remembered += rules.len() + 8;
        if self.remembered > MOST_REMEMBERED {
            (self.found, self.remembered) = Default::default();
        }
        self.found.entry(sort).or_insert(rules.into()).clone()
    }
}
