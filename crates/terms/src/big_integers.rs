//! Adding big integers, and multiplying one by a small integer, directly on the heap.
//!
//! These operations take time in proportion to the length of the number. So does converting a number to the
//! big-integer library's type and back, which would more than double their cost. Each copies one operand to
//! the top of the heap and changes the copy in place. All other arithmetic is left to the library.

use std::ops::Range;

use crate::{Cell, Store};

/// How many words are handled without a loop's test between them, so that the carry stays in its flag.
const STRIDE: usize = 16;

impl Store {
    /// The sum of two dereferenced integers of any size, or with `subtracts` their difference.
    pub fn add_integers(&mut self, a: Cell, b: Cell, subtracts: bool) -> Cell {
        let (a_is_negative, b_is_negative) = (self.is_negative(a), self.is_negative(b) != subtracts);
        let (a, b) = (self.magnitude(a), self.magnitude(b));
        let from_top = |words: &Range<usize>| self.heap[words.clone()].iter().rev();
        let a_is_less = a.len().cmp(&b.len()).then_with(|| from_top(&a).cmp(from_top(&b))).is_lt();
        let (larger, smaller, is_negative) =
            if a_is_less { (b, a, b_is_negative) } else { (a, b, a_is_negative) };
        let start = self.copy_words(larger);
        let (older, result) = self.heap.split_at_mut(start + 1);
        if a_is_negative == b_is_negative {
            combine(result, &older[smaller], u64::carrying_add);
        } else {
            combine(result, &older[smaller], u64::borrowing_sub);
        }
        self.box_words(start, is_negative)
    }

    /// The product of a dereferenced integer of any size and a small one.
    pub fn multiply_integer(&mut self, a: Cell, factor: i64) -> Cell {
        let (words, is_negative) = (self.magnitude(a), self.is_negative(a) != (factor < 0));
        let (start, mut carry) = (self.copy_words(words), 0);
        for cell in &mut self.heap[start + 1..] {
            let low;
            (low, carry) = cell.bits().carrying_mul(factor.unsigned_abs(), carry);
            *cell = Cell::from_bits(low);
        }
        self.box_words(start, is_negative)
    }

    /// Where the words of an integer lie, from the least significant. A small one is boxed for the purpose.
    fn magnitude(&mut self, integer: Cell) -> Range<usize> {
        let Some(small) = integer.as_int() else {
            return integer.index() + 1..integer.index() + self.boxed(integer).len();
        };
        let first = self.float(f64::from_bits(small.unsigned_abs())).index() + 1;
        first..first + 1
    }

    /// Pushes a cell for a header, a copy of some words, and a word for the last carry. Gives the header's index.
    fn copy_words(&mut self, words: Range<usize>) -> usize {
        let start = self.heap.len();
        self.heap.push(Cell::from_bits(0));
        self.heap.extend_from_within(words);
        self.heap.push(Cell::from_bits(0));
        start
    }
}

/// Adds the words of `other` to those of `result`, which has more, or subtracts them.
#[inline(always)]
fn combine(result: &mut [Cell], other: &[Cell], step: impl Fn(u64, u64, bool) -> (u64, bool)) {
    let apply = |carry: bool, (cell, other): (&mut Cell, &Cell)| {
        let (word, carry) = step(cell.bits(), other.bits(), carry);
        *cell = Cell::from_bits(word);
        carry
    };
    let (low, high) = result.split_at_mut(other.len());
    let ((strides, rest), (other_strides, other_rest)) =
        (low.as_chunks_mut::<STRIDE>(), other.as_chunks::<STRIDE>());
    let mut carry = false;
    for (stride, other) in strides.iter_mut().zip(other_strides) {
        carry = stride.iter_mut().zip(other).fold(carry, apply);
    }
    carry = rest.iter_mut().zip(other_rest).fold(carry, apply);
    for cell in high {
        if !carry {
            break;
        }
        carry = apply(carry, (cell, &Cell::from_bits(0)));
    }
}
