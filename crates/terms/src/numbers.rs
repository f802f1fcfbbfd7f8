//! Floats and big integers, which lie on the heap as a header and raw words.
//!
//! An integer that fits a cell is never boxed, so equal numbers have equal words.

use dashu_int::{IBig, Sign, UBig, Word};

use crate::cell::kind;
use crate::{Cell, Store, Tag};

const FLOAT: u64 = 0;
const POSITIVE: u64 = 1 << 8;
const NEGATIVE: u64 = 2 << 8;

const fn header(class: u64, words: usize) -> Cell {
    Cell::from_bits(Cell::symbol(kind::BOX, words as u32).bits() | class)
}

impl Cell {
    /// The first word of a float.
    pub const FLOAT_HEADER: Cell = header(FLOAT, 1);

    /// How many raw words follow this cell on the heap: none unless it is the header of a box.
    #[inline(always)]
    pub const fn raw_words(self) -> usize {
        if self.kind() == kind::BOX { self.number() as usize } else { 0 }
    }
}

impl Store {
    #[inline]
    pub fn float(&mut self, value: f64) -> Cell {
        let term = Cell::pointer(Tag::Boxed, self.heap.len());
        self.heap.extend([Cell::FLOAT_HEADER, Cell::from_bits(value.to_bits())]);
        term
    }

    #[inline]
    pub fn integer(&mut self, value: i64) -> Cell {
        Cell::try_int(value).unwrap_or_else(|| self.big(&IBig::from(value)))
    }

    /// An integer of any size.
    pub fn big(&mut self, value: &IBig) -> Cell {
        if let Some(small) = i64::try_from(value).ok().and_then(Cell::try_int) {
            return small;
        }
        let (sign, words) = value.as_sign_words();
        let term = Cell::pointer(Tag::Boxed, self.heap.len());
        self.heap.push(header(if sign == Sign::Negative { NEGATIVE } else { POSITIVE }, words.len()));
        self.heap.extend(words.iter().map(|&word| Cell::from_bits(word)));
        term
    }

    /// The value of a dereferenced term, if it is a float.
    #[inline]
    pub fn as_float(&self, term: Cell) -> Option<f64> {
        let is_float = term.is(Tag::Boxed) && self.heap[term.index()] == Cell::FLOAT_HEADER;
        is_float.then(|| f64::from_bits(self.heap[term.index() + 1].bits()))
    }

    /// Whether a dereferenced term is an integer of any size.
    #[inline]
    pub fn is_integer(&self, term: Cell) -> bool {
        term.is(Tag::Int) || term.is(Tag::Boxed) && self.heap[term.index()] != Cell::FLOAT_HEADER
    }

    /// The value of a dereferenced integer of any size.
    pub fn big_value(&self, term: Cell) -> IBig {
        if let Some(small) = term.as_int() {
            return small.into();
        }
        let cells = self.boxed(term);
        let words: Vec<Word> = cells[1..].iter().map(|word| word.bits()).collect();
        let sign = if cells[0].bits() & NEGATIVE == 0 { Sign::Positive } else { Sign::Negative };
        IBig::from_parts(sign, UBig::from_words(&words))
    }

    /// The header and the words of a box.
    #[inline]
    pub fn boxed(&self, term: Cell) -> &[Cell] {
        let start = term.index();
        &self.heap[start..=start + self.heap[start].raw_words()]
    }
}
