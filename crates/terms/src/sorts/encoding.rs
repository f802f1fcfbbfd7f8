//! The symbols at or below each symbol, as intervals.
//!
//! Symbols are numbered depth first, so those below one in a tree make a single interval, and only multiple
//! inheritance adds more (Agrawal, Borgida and Jagadish, SIGMOD 1989). A change mends the sets above it and
//! keeps the numbers, which slowly breaks the intervals up.

use super::Sort;
use super::order::{Order, post_order};
use super::spans::Spans;

#[derive(Clone, Default)]
pub(super) struct Encoding {
    codes: Vec<Code>,
    by_number: Vec<Sort>,
    /// The intervals written in making the encoding, and in mending it since.
    making: usize,
    mending: usize,
}

#[derive(Clone, Default)]
struct Code {
    number: u32,
    below: Spans,
}

impl Encoding {
    pub fn new(order: &Order, count: usize) -> Encoding {
        let roots = (0..count as u32).map(Sort).filter(|&sort| order.parents(sort).is_empty());
        let by_number = post_order(roots, |sort| order.children(sort));
        let mut encoding = Encoding { codes: vec![Code::default(); count], ..Encoding::default() };
        for (number, &sort) in by_number.iter().enumerate() {
            encoding.codes[sort.index()].number = number as u32;
            encoding.making += encoding.gather(order, sort);
        }
        Encoding { by_number, ..encoding }
    }

    /// Gives codes to the sorts that have been named since, up to this many in all.
    #[inline]
    pub fn cover(&mut self, count: usize) {
        for number in self.codes.len() as u32..count as u32 {
            self.codes.push(Code { number, below: Spans::single(number) });
            self.by_number.push(Sort(number));
            self.making += 1;
        }
    }

    #[inline]
    pub fn covers(&self, sort: Sort) -> bool {
        sort.index() < self.codes.len()
    }

    /// Derives the set of a symbol from those of its children, and tells what that cost.
    fn gather(&mut self, order: &Order, sort: Sort) -> usize {
        let (own, children) = (Spans::single(self.number(sort)), order.children(sort));
        let below = Spans::union(children.iter().map(|&child| self.below(child)).chain([&own]));
        let cost = below.len() + children.len();
        self.codes[sort.index()].below = below;
        cost
    }

    pub fn add(&mut self, order: &Order, low: Sort, high: Sort) {
        let added = self.below(low).clone();
        order.climb([high], |sort| {
            let below = &mut self.codes[sort.index()].below;
            let grows = sort != Sort::TOP && !below.includes(&added);
            if grows {
                *below = Spans::union([&*below, &added]);
                self.mending += below.len();
            }
            grows
        });
    }

    pub fn remove(&mut self, order: &Order, high: Sort) {
        for sort in post_order([high], |sort| order.parents(sort)).into_iter().rev() {
            self.mending += self.gather(order, sort);
        }
    }

    /// Whether mending has cost several times what a new encoding would.
    pub fn is_worn(&self) -> bool {
        self.mending > 8 * self.making
    }

    #[inline]
    pub fn number(&self, sort: Sort) -> u32 {
        self.codes[sort.index()].number
    }

    pub fn sort(&self, number: u32) -> Sort {
        self.by_number[number as usize]
    }

    #[inline]
    pub fn below(&self, sort: Sort) -> &Spans {
        &self.codes[sort.index()].below
    }

    /// Whether one symbol is at or below another.
    #[inline]
    pub fn is_below(&self, low: Sort, high: Sort) -> bool {
        self.below(high).contains(self.number(low))
    }
}
