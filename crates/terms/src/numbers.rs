//! The numbers that do not fit in a cell: floats and big integers.
//!
//! Such a number is boxed: it lies on the heap as a header, which gives its length, and then raw words. An
//! integer that fits a cell is never boxed, so equal numbers have equal words.

use dashu_int::{IBig, Sign, UBig, Word};

use crate::cell::marker;
use crate::{Cell, Store, Tag};

const FLOAT: u64 = 0;
const POSITIVE: u64 = 1 << 8;
const NEGATIVE: u64 = 2 << 8;

const fn header(class: u64, words: usize) -> Cell {
    Cell::from_bits(Cell::symbol(marker::BOX, words as u32).bits() | class)
}

impl Cell {
    /// The first word of a float.
    pub const FLOAT_HEADER: Cell = header(FLOAT, 1);

    /// How many raw words follow this cell on the heap: none unless it is the header of a box.
    #[inline(always)]
    pub const fn raw_words(self) -> usize {
        if self.marker() == marker::BOX { self.number() as usize } else { 0 }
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
        let (cells, mut short) = (&self.boxed(term)[1..], [0; 24]);
        let magnitude = match short.get_mut(..cells.len()) {
            Some(words) => {
                words.iter_mut().zip(cells).for_each(|(word, cell)| *word = cell.bits());
                UBig::from_words(words)
            }
            None => UBig::from_words(&cells.iter().map(|cell| cell.bits()).collect::<Vec<Word>>()),
        };
        let sign = if self.is_negative(term) { Sign::Negative } else { Sign::Positive };
        IBig::from_parts(sign, magnitude)
    }

    /// Whether a dereferenced integer of any size is below zero.
    #[inline]
    pub fn is_negative(&self, term: Cell) -> bool {
        term.as_int().map_or_else(|| self.heap[term.index()].bits() & NEGATIVE != 0, |small| small < 0)
    }

    /// Makes an integer of the words at the top of the heap, which follow a spare cell at `start`.
    pub(crate) fn box_words(&mut self, start: usize, is_negative: bool) -> Cell {
        let length =
            self.heap[start + 1..].iter().rposition(|word| word.bits() != 0).map_or(0, |top| top + 1);
        if length > 1 {
            self.heap.truncate(start + 1 + length);
            self.heap[start] = header(if is_negative { NEGATIVE } else { POSITIVE }, length);
            return Cell::pointer(Tag::Boxed, start);
        }
        let magnitude = IBig::from(self.heap[start + 1].bits());
        self.heap.truncate(start);
        self.big(&if is_negative { -magnitude } else { magnitude })
    }

    /// The header and the words of a box.
    #[inline]
    pub fn boxed(&self, term: Cell) -> &[Cell] {
        let start = term.index();
        &self.heap[start..=start + self.heap[start].raw_words()]
    }
}
