//! Merging two records: the one definition that every dialect and grammar uses.
//!
//! One record is forwarded to the other, or both to a new one, before their values are unified; that is why
//! cycles end. A record forwards to a larger shape, or within its shape to a higher rank, so chains are short.

use crate::unify::Surface;
use crate::{Cell, Header, Join, Shape, Sort, Store, Tag};

impl Store {
    /// Merges two dereferenced records. Pairs of values that must be entered are left to the caller.
    #[inline(always)]
    pub(crate) fn merge(&mut self, a: Cell, b: Cell) -> bool {
        self.merge_with(a, b, |store, x, y| {
            if x == y {
                return true;
            }
            match store.unify_surface(x, y) {
                Surface::Unified => true,
                Surface::Clash => false,
                Surface::Inside(x, y) => {
                    store.scratch.pairs.push((x, y));
                    true
                }
            }
        })
    }

    /// Merges two dereferenced records and leaves the values of their common labels as they are.
    pub fn merge_without_values(&mut self, a: Cell, b: Cell) -> bool {
        self.merge_with(a, b, |_, _, _| true)
    }

    /// Merges, and gives `common` the two values of each label that both have, until it says no.
    #[inline(always)]
    fn merge_with(
        &mut self,
        a: Cell,
        b: Cell,
        mut common: impl FnMut(&mut Store, Cell, Cell) -> bool,
    ) -> bool {
        let (a, b) = (self.representative(a), self.representative(b));
        if a == b {
            return true;
        }
        let (first, second) = (self.header(a), self.header(b));
        let Some(sort) = self.sorts.meet(first.sort(), second.sort()) else { return false };
        let join = self.shapes.join(first.shape(), second.shape());
        if join.shape == Shape::WIDE {
            let pairs = self.merge_wide(a, b, sort);
            return pairs.into_iter().all(|(x, y)| common(self, x, y));
        }
        let (part, whole, mut places) = match (join.shape == first.shape(), join.shape == second.shape()) {
            (false, false) => return self.merge_into_new(a, b, sort, join, common),
            (true, true) if self.outranks(a, b) => (b, a, join.right),
            (true, false) => (b, a, join.right),
            (_, true) => (a, b, join.left),
        };
        self.assign(part.index(), whole);
        self.set_sort(whole, sort);
        let mut slot = part.index();
        while places != 0 {
            slot += 1;
            let other = whole.index() + 1 + places.trailing_zeros() as usize;
            if !common(self, self.heap[slot], self.heap[other]) {
                return false;
            }
            places &= places - 1;
        }
        true
    }

    #[inline(always)]
    fn merge_into_new(
        &mut self,
        a: Cell,
        b: Cell,
        sort: Sort,
        join: Join,
        mut common: impl FnMut(&mut Store, Cell, Cell) -> bool,
    ) -> bool {
        let union = Cell::pointer(Tag::Record, self.heap.len());
        self.heap.push(Header::new(sort, join.shape).cell());
        self.assign(a.index(), union);
        self.assign(b.index(), union);
        let (mut left, mut right) = (join.left, join.right);
        let (mut x, mut y, mut fits) = (a.index(), b.index(), true);
        while left | right != 0 {
            x += (left & 1) as usize;
            y += (right & 1) as usize;
            let value = self.heap[if left & 1 == 1 { x } else { y }];
            self.heap.push(value);
            if left & right & 1 == 1 && fits {
                fits = common(self, value, self.heap[y]);
            }
            (left, right) = (left >> 1, right >> 1);
        }
        fits
    }

    /// Which of two records of one shape should stay; of equals, the older, whose rank then rises.
    /// That is not trailed: a rank that is too high does no harm.
    #[inline(always)]
    fn outranks(&mut self, a: Cell, b: Cell) -> bool {
        let (first, second) = (self.header(a), self.header(b));
        if first.rank() != second.rank() {
            return first.rank() > second.rank();
        }
        let older = a.min(b);
        self.heap[older.index()] = self.header(older).with_rank(first.rank().saturating_add(1)).cell();
        older == a
    }

    /// Gives a representative another sort, until backtracking undoes it.
    #[inline(always)]
    pub fn set_sort(&mut self, record: Cell, sort: Sort) {
        let header = self.header(record);
        if header.sort() != sort {
            self.assign(record.index(), Header::new(sort, header.shape()).with_rank(header.rank()).cell());
        }
    }
}
