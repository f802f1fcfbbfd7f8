//! Sorts, and the lattice in which they meet.
//!
//! Statements give a partial order of symbols. A sort stands for the set of symbols at or below it, so the
//! meet of two is an intersection, as in Porter's Inheritance Grammar (ACL 1987). An intersection that no
//! symbol stands for is a computed sort, named after the least symbols above it: `female&human`. These sets
//! are the Dedekind-MacNeille completion of the order. It can be exponential, so each is made when first met.

mod bounds;
mod diagram;
mod encoding;
mod names;
mod order;
mod spans;

use std::cmp::Ordering;

use bounds::Meets;
pub use diagram::{DiagramSort, TooManySorts};
use encoding::Encoding;
use names::Names;
use order::Order;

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
    pub const fn from_number(number: u32) -> Sort {
        Sort(number)
    }

    #[inline(always)]
    const fn index(self) -> usize {
        self.0 as usize
    }
}

/// Why a statement cannot be added to the order.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum BadStatement {
    /// Each of these sorts would be directly below the next, and the last is the first.
    Cycle(Vec<Sort>),
    /// The lower sort is a computed one, whose place follows from those of its parts.
    Computed,
}

/// The sorts of a store.
#[derive(Clone, Default)]
pub struct Sorts {
    names: Names,
    order: Order,
    /// Made when first needed, and given up when keeping it current has cost more than making it again.
    encoding: Option<Encoding>,
    meets: Meets,
    version: u64,
}

impl Sorts {
    /// The sort with this name; `@` is the top.
    ///
    /// `a&b` is the meet of `a` and `b` while they have one and no statement names it. Otherwise it is a
    /// symbol like any other, such as `AT&T`.
    pub fn named(&mut self, name: &str) -> Sort {
        let sort = self.names.symbol(name);
        self.canonical(sort)
    }

    /// The sort that stands for a number, which differs from the symbol with the same digits.
    pub fn numeral(&mut self, digits: &str) -> Sort {
        self.names.numeral(digits)
    }

    /// The sort with this name, if it has been met before.
    pub fn find(&self, name: &str) -> Option<Sort> {
        self.names.find(name)
    }

    pub fn name(&self, sort: Sort) -> &str {
        self.names.text(sort)
    }

    pub fn is_numeral(&self, sort: Sort) -> bool {
        self.names.is_numeral(sort)
    }

    /// The symbols whose meet a computed sort is; none for any other sort.
    pub fn parts(&mut self, sort: Sort) -> &[Sort] {
        if self.is_computed(sort) { self.names.parts(sort) } else { &[] }
    }

    /// About how much memory the sorts take.
    pub(crate) fn bytes(&self) -> usize {
        self.names.bytes + self.encoding.as_ref().map_or(0, Encoding::bytes)
    }

    /// Whether so many sorts exist that a program must be stopped before their numbers run out.
    pub fn is_nearly_full(&self) -> bool {
        self.names.len() > Names::LIMIT / 2
    }

    /// The greatest lower bound, unless that is the bottom.
    #[inline(always)]
    pub fn meet(&mut self, a: Sort, b: Sort) -> Option<Sort> {
        if a == b || b == Sort::TOP {
            Some(a)
        } else if a == Sort::TOP {
            Some(b)
        } else {
            self.meet_distinct(a, b)
        }
    }

    /// The same, if it is known without any work.
    #[inline(always)]
    pub fn known_meet(&self, a: Sort, b: Sort) -> Option<Option<Sort>> {
        if a == b || b == Sort::TOP {
            Some(Some(a))
        } else if a == Sort::TOP {
            Some(Some(b))
        } else {
            self.known_meet_distinct(a, b)
        }
    }

    /// States that `low` is below `high`, and tells whether that statement is new.
    /// To be below a computed sort is to be below each of its parts.
    pub fn add(&mut self, low: Sort, high: Sort) -> Result<bool, BadStatement> {
        if self.is_computed(low) {
            return Err(BadStatement::Computed);
        }
        if low == Sort::TOP {
            return Err(BadStatement::Cycle(vec![low, high, low]));
        }
        let highs = self.stated_as(high);
        if let Some(path) = highs.iter().find_map(|&high| self.order.path_up(high, low)) {
            return Err(BadStatement::Cycle([low].into_iter().chain(path).collect()));
        }
        let before = self.version;
        for high in highs {
            if self.order.add(low, high) {
                self.changed(|encoding, order, names| encoding.add(order, names, low, high));
            }
        }
        Ok(self.version != before)
    }

    /// Takes a statement back, and tells whether there was one.
    pub fn remove(&mut self, low: Sort, high: Sort) -> bool {
        let before = self.version;
        for high in self.stated_as(high) {
            if self.order.remove(low, high) {
                self.changed(|encoding, order, names| encoding.remove(order, names, high));
            }
        }
        self.version != before
    }

    fn stated_as(&mut self, high: Sort) -> Vec<Sort> {
        match self.parts(high) {
            [] => vec![high],
            parts => parts.to_vec(),
        }
    }

    fn changed(&mut self, mend: impl FnOnce(&mut Encoding, &Order, &Names)) {
        self.version += 1;
        if let Some(encoding) = &mut self.encoding {
            encoding.cover(&self.names);
            mend(encoding, &self.order, &self.names);
        }
        self.encoding.take_if(|encoding| encoding.is_worn());
    }

    /// Grows with every change of the order, so that what was derived from it can be seen to be stale.
    #[inline]
    pub fn version(&self) -> u64 {
        self.version
    }

    /// The symbols that statements name, in the order in which they were first met.
    pub fn stated(&self) -> impl Iterator<Item = Sort> + '_ {
        self.order.sorts()
    }

    /// Every sort that has been met, stated or not.
    pub fn all(&self) -> impl Iterator<Item = Sort> + use<> {
        (0..self.names.len() as u32).map(Sort)
    }

    /// Whether a statement names the sort.
    pub fn is_stated(&self, sort: Sort) -> bool {
        self.order.has(sort)
    }

    /// Whether a sort is a symbol that meets no sort but itself and the top.
    #[inline]
    pub fn is_unrelated(&self, sort: Sort) -> bool {
        sort != Sort::TOP && !self.order.has(sort) && self.names.parts(sort).is_empty()
    }

    /// The sorts that statements put directly above this one.
    pub fn parents(&self, sort: Sort) -> &[Sort] {
        self.order.parents(sort)
    }

    /// The sorts that statements put directly below this one.
    pub fn children(&self, sort: Sort) -> &[Sort] {
        self.order.children(sort)
    }

    /// The standard order: the top first, and the others by name.
    pub fn compare(&self, a: Sort, b: Sort) -> Ordering {
        let key = |sort| (sort != Sort::TOP, self.name(sort), !self.is_numeral(sort));
        key(a).cmp(&key(b))
    }
}
