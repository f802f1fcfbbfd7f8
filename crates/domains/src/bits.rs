//! The holes of a narrow domain, as one bit for each integer, in the term `'$domain'(Base, Word, ...)`.
//!
//! Only the bits between the variable's bounds mean anything, so moving a bound leaves them alone. Both bounds
//! are always in the set, which ends every search for a bit.

use cil_terms::{Atom, Cell, Store};

/// The bits of a word, which is a small integer.
const WORD: usize = 60;
const FULL: u64 = (1 << WORD) - 1;
/// A domain that is wider than this keeps a list of ranges.
pub(crate) const WIDEST: i64 = 64 * WORD as i64;

/// The index on the heap of a set of bits.
#[derive(Clone, Copy)]
pub(crate) struct Bits(pub usize);

impl Bits {
    /// Builds the set of some ranges, which are in order.
    pub fn build(store: &mut Store, ranges: &[(i64, i64)]) -> Cell {
        let (base, top) = (ranges[0].0, ranges[ranges.len() - 1].1);
        let mut cells = vec![Cell::int(0); 2 + (top - base) as usize / WORD];
        cells[0] = Cell::int(base);
        for &(low, high) in ranges {
            for (word, mask) in masks((low - base) as usize, (high - base) as usize) {
                cells[1 + word] = Cell::int((cells[1 + word].index() as u64 | mask) as i64);
            }
        }
        store.compound(Atom::DOMAIN, &cells)
    }

    #[inline(always)]
    fn position(self, heap: &[Cell], value: i64) -> usize {
        (value - (heap[self.0 + 1].bits() as i64 >> 3)) as usize
    }

    #[inline(always)]
    fn word(self, heap: &[Cell], number: usize) -> u64 {
        heap[self.0 + 2 + number].bits() >> 3
    }

    #[inline(always)]
    pub fn has(self, heap: &[Cell], value: i64) -> bool {
        let at = self.position(heap, value);
        self.word(heap, at / WORD) >> (at % WORD) & 1 == 1
    }

    #[inline(always)]
    pub fn remove(self, store: &mut Store, value: i64) {
        let at = self.position(store.heap(), value);
        let word = self.word(store.heap(), at / WORD) & !(1 << (at % WORD));
        store.assign(self.0 + 2 + at / WORD, Cell::int(word as i64));
    }

    /// The least member that is at least `value`.
    #[inline]
    pub fn at_or_above(self, heap: &[Cell], mut value: i64) -> i64 {
        loop {
            let at = self.position(heap, value);
            match self.word(heap, at / WORD) >> (at % WORD) {
                0 => value += (WORD - at % WORD) as i64,
                word => return value + i64::from(word.trailing_zeros()),
            }
        }
    }

    /// The greatest member that is at most `value`.
    #[inline]
    pub fn at_or_below(self, heap: &[Cell], mut value: i64) -> i64 {
        loop {
            let at = self.position(heap, value);
            match self.word(heap, at / WORD) << (63 - at % WORD) {
                0 => value -= (at % WORD + 1) as i64,
                word => return value - i64::from(word.leading_zeros()),
            }
        }
    }

    pub fn count(self, heap: &[Cell], low: i64, high: i64) -> i64 {
        let words = masks(self.position(heap, low), self.position(heap, high));
        words.map(|(word, mask)| i64::from((self.word(heap, word) & mask).count_ones())).sum()
    }

    pub fn members(self, heap: &[Cell], low: i64, high: i64) -> impl Iterator<Item = i64> {
        std::iter::successors(Some(low), move |&last| (last < high).then(|| self.at_or_above(heap, last + 1)))
    }
}

/// The words that some positions lie in, each with a mask of those positions.
fn masks(first: usize, last: usize) -> impl Iterator<Item = (usize, u64)> {
    (first / WORD..last / WORD + 1).map(move |word| {
        let (from, to) = (first.saturating_sub(word * WORD), (last - word * WORD).min(WORD - 1));
        (word, FULL >> (WORD - 1 - to) & FULL << from)
    })
}
