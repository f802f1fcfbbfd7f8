//! An encoding of the order of sorts that makes meets quick: for each symbol, the set of all symbols at or
//! below it, as a list of intervals.
//!
//! Symbols are numbered depth first, so those below one in a tree make a single interval, and only multiple
//! inheritance adds more (Agrawal, Borgida and Jagadish, SIGMOD 1989). A change mends the sets above it and
//! keeps the numbers, which slowly breaks the intervals up.

use super::Sort;
use super::names::Names;
use super::order::{Order, post_order};
use super::spans::{Span, Spans};

#[derive(Clone, Default)]
pub(super) struct Encoding {
    codes: Vec<Code>,
    /// By sort, as `codes`, but small enough to stay near the processor.
    outlines: Vec<Outline>,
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

/// A symbol's number, and how many of those just before it are below the symbol.
#[derive(Clone, Copy, Default)]
struct Outline {
    number: u32,
    /// Twice that count, and one more if no other symbol is below.
    extent: u32,
}

impl Outline {
    #[inline(always)]
    fn holds(self, other: Outline) -> bool {
        self.number.wrapping_sub(other.number) <= self.extent >> 1
    }
}

impl Encoding {
    pub fn new(order: &Order, names: &Names) -> Encoding {
        let count = names.len();
        let roots = (0..count as u32).map(Sort).filter(|&sort| order.parents(sort).is_empty());
        let by_number = post_order(roots, |sort| order.children(sort));
        let mut encoding = Encoding { codes: vec![Code::default(); count], ..Encoding::default() };
        encoding.outlines.resize(count, Outline::default());
        for (number, &sort) in by_number.iter().enumerate() {
            encoding.codes[sort.index()].number = number as u32;
            encoding.making += encoding.gather(order, names, sort);
        }
        Encoding { by_number, ..encoding }
    }

    /// At least what its intervals take.
    pub fn bytes(&self) -> usize {
        size_of::<Span>() * (self.making + self.mending)
    }

    /// Gives codes to the sorts that have been named since.
    #[inline]
    pub fn cover(&mut self, names: &Names) {
        for number in self.codes.len() as u32..names.len() as u32 {
            self.outlines.push(Outline { number, extent: names.parts(Sort(number)).is_empty().into() });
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
    fn gather(&mut self, order: &Order, names: &Names, sort: Sort) -> usize {
        let (own, children) = (Spans::single(self.number(sort)), order.children(sort));
        let below = Spans::union(children.iter().map(|&child| self.below(child)).chain([&own]));
        let cost = below.len() + children.len();
        self.set_below(names, sort, below);
        cost
    }

    fn set_below(&mut self, names: &Names, sort: Sort, below: Spans) {
        let number = self.number(sort);
        let own = below.holding(number).unwrap_or(Span { start: number, end: number + 1 });
        let is_all = below.len() == 1 && own.end == number + 1 && names.parts(sort).is_empty();
        self.outlines[sort.index()] =
            Outline { number, extent: 2 * (number - own.start) + u32::from(is_all) };
        self.codes[sort.index()].below = below;
    }

    /// The meet of two sorts other than the top, where their outlines tell it: always in a tree.
    #[inline(always)]
    pub fn plain_meet(&self, a: Sort, b: Sort) -> Option<Option<Sort>> {
        let (&first, &second) = (self.outlines.get(a.index())?, self.outlines.get(b.index())?);
        if first.holds(second) || second.holds(first) {
            return Some(Some(if first.number < second.number { a } else { b }));
        }
        (first.extent & second.extent & 1 == 1).then_some(None)
    }

    pub fn add(&mut self, order: &Order, names: &Names, low: Sort, high: Sort) {
        let added = self.below(low).clone();
        order.climb([high], |sort| {
            let grows = sort != Sort::TOP && !self.below(sort).includes(&added);
            if grows {
                self.set_below(names, sort, Spans::union([self.below(sort), &added]));
                self.mending += self.below(sort).len();
            }
            grows
        });
    }

    pub fn remove(&mut self, order: &Order, names: &Names, high: Sort) {
        for sort in post_order([high], |sort| order.parents(sort)).into_iter().rev() {
            self.mending += self.gather(order, names, sort);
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
        self.below(high).holding(self.number(low)).is_some()
    }
}
