//! Merging two records: the one definition that every dialect and grammar uses.
//!
//! One record is forwarded to the other, or both to a new one, before their values are unified; that is why
//! cycles end. A record forwards to a larger shape, or within its shape to a higher rank, so chains are short.

use crate::unify::Surface;
use crate::{Cell, Header, Join, Shape, Sort, Store, Tag};

/// What open records and [typed structures](crate::typed) do differently when they merge.
pub(crate) trait Policy {
    /// The greatest lower bound of two sorts, if they have one.
    fn meet(&mut self, store: &mut Store, a: Sort, b: Sort) -> Option<Sort>;

    /// Chooses or makes the record, with this sort, that stands for both, and lets it absorb them.
    fn combine(&mut self, store: &mut Store, a: (Cell, Header), b: (Cell, Header), sort: Sort) -> bool;

    /// Hears of two records whose sorts do not meet, and tells whether to go on all the same.
    #[inline(always)]
    fn clash(&mut self, _a: Cell, _b: Cell) -> bool {
        false
    }
}

/// The policy of open records: any record can have any label. The function gets the two values of each label that
/// both records have, until it says no.
struct Open<F>(F);

impl<F: FnMut(&mut Store, Cell, Cell) -> bool> Policy for Open<F> {
    #[inline(always)]
    fn meet(&mut self, store: &mut Store, a: Sort, b: Sort) -> Option<Sort> {
        store.sorts.meet(a, b)
    }

    #[inline(always)]
    fn combine(&mut self, store: &mut Store, a: (Cell, Header), b: (Cell, Header), sort: Sort) -> bool {
        let (Open(common), (a, first), (b, second)) = (self, a, b);
        let join = store.shapes.join(first.shape(), second.shape());
        if join.shape == Shape::WIDE {
            let pairs = store.merge_wide(a, b, sort);
            return pairs.into_iter().all(|(x, y)| common(store, x, y));
        }
        let (part, whole, mut mask) = match (join.shape == first.shape(), join.shape == second.shape()) {
            (false, false) => return store.merge_into_new(a, b, sort, join, common),
            (true, true) if store.outranks(a, b) => (b, a, join.right),
            (true, false) => (b, a, join.right),
            (_, true) => (a, b, join.left),
        };
        store.set_sort(whole, sort);
        let places = std::iter::from_fn(|| {
            let place = (mask != 0).then(|| mask.trailing_zeros() as usize)?;
            mask &= mask - 1;
            Some(place)
        });
        store.absorb(part, whole, places, |store, x, y| common(store, store.heap[x], store.heap[y]))
    }
}

impl Store {
    /// Merges two dereferenced records. Pairs of values that must be entered are left to the caller.
    #[inline(always)]
    pub(crate) fn merge(&mut self, a: Cell, b: Cell) -> bool {
        let mut policy = Open(|store: &mut Store, x, y| {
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
        });
        self.merge_under(&mut policy, a, b)
    }

    /// Merges two dereferenced records and leaves the values of their common labels as they are.
    pub fn merge_without_values(&mut self, a: Cell, b: Cell) -> bool {
        self.merge_under(&mut Open(|_: &mut Store, _, _| true), a, b)
    }

    /// Merges two dereferenced records under a policy.
    #[inline(always)]
    pub(crate) fn merge_under(&mut self, policy: &mut impl Policy, a: Cell, b: Cell) -> bool {
        let (a, b) = (self.representative(a), self.representative(b));
        if a == b {
            return true;
        }
        let (first, second) = (self.header(a), self.header(b));
        match policy.meet(self, first.sort(), second.sort()) {
            Some(sort) => policy.combine(self, (a, first), (b, second), sort),
            None => policy.clash(a, b),
        }
    }

    /// Forwards `part` to `whole`, which has each of its labels, at the positions that `places` lists. Then gives
    /// `common` the two slots of each label, until it says no.
    #[inline(always)]
    pub(crate) fn absorb(
        &mut self,
        part: Cell,
        whole: Cell,
        places: impl Iterator<Item = usize>,
        mut common: impl FnMut(&mut Store, usize, usize) -> bool,
    ) -> bool {
        self.assign(part.index(), whole);
        let mut slot = part.index();
        for place in places {
            slot += 1;
            if !common(self, slot, whole.index() + 1 + place) {
                return false;
            }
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
