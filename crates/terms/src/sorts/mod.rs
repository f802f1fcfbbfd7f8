//! Sorts, and the order in which they meet.

use std::cmp::Ordering;
use std::sync::Arc;

use rustc_hash::FxHashMap;

/// The sort of a record. Its number fits 24 bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Sort(u32);

impl Sort {
    /// The sort of a plain record, above every other.
    pub const TOP: Sort = Sort(0);

    #[inline(always)]
    pub const fn number(self) -> u32 {
        self.0
    }

    #[inline(always)]
    pub(crate) const fn from_number(number: u32) -> Sort {
        Sort(number)
    }
}

/// The sorts of a store.
#[derive(Clone, Default)]
pub struct Sorts {
    names: Vec<Arc<str>>,
    by_name: FxHashMap<Arc<str>, Sort>,
}

impl Sorts {
    /// The sort with this name; `@` is the top.
    pub fn named(&mut self, name: &str) -> Sort {
        if name == "@" {
            return Sort::TOP;
        }
        *self.by_name.entry(name.into()).or_insert_with_key(|name| {
            self.names.push(name.clone());
            Sort(self.names.len() as u32)
        })
    }

    pub fn name(&self, sort: Sort) -> &str {
        if sort == Sort::TOP { "@" } else { &self.names[sort.0 as usize - 1] }
    }

    /// The greatest lower bound, unless that is the bottom.
    #[inline(always)]
    pub fn meet(&mut self, a: Sort, b: Sort) -> Option<Sort> {
        if a == b || b == Sort::TOP { Some(a) } else { (a == Sort::TOP).then_some(b) }
    }

    /// The standard order: the top first, and the others by name.
    pub fn compare(&self, a: Sort, b: Sort) -> Ordering {
        (a != Sort::TOP, self.name(a)).cmp(&(b != Sort::TOP, self.name(b)))
    }
}
