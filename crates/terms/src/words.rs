//! Sums of big integers, and their products with small ones, worked out where they lie on the heap.
//!
//! These take time in proportion to the length, so copying the words out and back would be most of it.

use std::ops::Range;

use crate::{Cell, Store};

/// The words in a stretch of straight code, along which the processor keeps the carry in its flag.
const STRIDE: usize = 8;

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
        let (words, mut carry) = (self.magnitude(a), 0);
        let start = self.copy_words(words);
        for word in &mut self.heap[start + 1..] {
            let low;
            (low, carry) = word.bits().carrying_mul(factor.unsigned_abs(), carry);
            *word = Cell::from_bits(low);
        }
        self.box_words(start, self.is_negative(a) != (factor < 0))
    }

    /// Where the words of an integer lie. A small one is boxed for the purpose.
    fn magnitude(&mut self, integer: Cell) -> Range<usize> {
        let Some(small) = integer.as_int() else {
            return integer.index() + 1..integer.index() + self.boxed(integer).len();
        };
        let first = self.float(f64::from_bits(small.unsigned_abs())).index() + 1;
        first..first + 1
    }

    /// Copies words to the top of the heap, between a spare cell, whose place it gives, and a zero.
    fn copy_words(&mut self, words: Range<usize>) -> usize {
        let start = self.heap.len();
        self.heap.extend_from_within(words.start - 1..words.end);
        self.heap.push(Cell::from_bits(0));
        start
    }
}

/// Adds or subtracts word by word. The result is long enough to take the last carry.
#[inline(always)]
fn combine(result: &mut [Cell], other: &[Cell], step: impl Fn(u64, u64, bool) -> (u64, bool)) {
    let apply = |carry, (word, other): (&mut Cell, &Cell)| {
        let (value, carry) = step(word.bits(), other.bits(), carry);
        *word = Cell::from_bits(value);
        carry
    };
    let (low, high) = result.split_at_mut(other.len());
    let ((strides, rest), (other_strides, other_rest)) =
        (low.as_chunks_mut::<STRIDE>(), other.as_chunks::<STRIDE>());
    let stride =
        |carry, (words, others): (&mut [Cell; STRIDE], _)| words.iter_mut().zip(others).fold(carry, apply);
    let carry = strides.iter_mut().zip(other_strides).fold(false, stride);
    let mut carry = rest.iter_mut().zip(other_rest).fold(carry, apply);
    for word in high {
        if !carry {
            break;
        }
        carry = apply(carry, (word, &Cell::from_bits(0)));
    }
}
