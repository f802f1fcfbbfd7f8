//! Sums of big integers, and their products with small ones, worked out in one pass where they lie on the heap.
//!
//! These take time in proportion to the length, so copying the words out and back would be most of it.

// A `Vec` cannot safely be read while it is appended to.
#![allow(unsafe_code)]

use std::mem::MaybeUninit;
use std::ops::Range;
use std::slice;

use crate::{Cell, Store};

/// The words in a stretch of straight code, along which the processor keeps the carry in its flag.
const SUM_STRIDE: usize = 16;
/// Shorter, so that both halves of every product stay in registers.
const PRODUCT_STRIDE: usize = 8;

impl Store {
    /// The sum of two dereferenced integers of any size, or with `subtracts` their difference.
    pub fn add_integers(&mut self, a: Cell, b: Cell, subtracts: bool) -> Cell {
        let (a_is_negative, b_is_negative) = (self.is_negative(a), self.is_negative(b) != subtracts);
        let (a, b) = (self.magnitude(a), self.magnitude(b));
        let from_top = |words: &Range<usize>| self.heap[words.clone()].iter().rev();
        let a_is_less = a.len().cmp(&b.len()).then_with(|| from_top(&a).cmp(from_top(&b))).is_lt();
        let (larger, smaller, is_negative) =
            if a_is_less { (b, a, b_is_negative) } else { (a, b, a_is_negative) };
        self.new_integer(larger.len() + 1, is_negative, |heap, result| {
            if a_is_negative == b_is_negative {
                combine(&heap[larger], &heap[smaller], result, u64::carrying_add);
            } else {
                combine(&heap[larger], &heap[smaller], result, u64::borrowing_sub);
            }
        })
    }

    /// The product of a dereferenced integer of any size and a small one.
    pub fn multiply_integer(&mut self, a: Cell, factor: i64) -> Cell {
        let (words, is_negative) = (self.magnitude(a), self.is_negative(a) != (factor < 0));
        self.new_integer(words.len() + 1, is_negative, |heap, result| {
            let (strides, rest) = heap[words].as_chunks::<PRODUCT_STRIDE>();
            let mut carry = 0;
            strides.iter().for_each(|words| result.push(multiply(words, factor.unsigned_abs(), &mut carry)));
            rest.iter().for_each(|&word| result.push(multiply(&[word], factor.unsigned_abs(), &mut carry)));
            result.push([carry]);
        })
    }

    /// Where the words of an integer lie. A small one is boxed for the purpose.
    fn magnitude(&mut self, integer: Cell) -> Range<usize> {
        let Some(small) = integer.as_int() else {
            return integer.index() + 1..integer.index() + self.boxed(integer).len();
        };
        let first = self.float(f64::from_bits(small.unsigned_abs())).index() + 1;
        first..first + 1
    }

    /// An integer of so many words, which `fill` writes at the top of the heap while it reads the rest.
    #[inline(always)]
    fn new_integer(
        &mut self,
        words: usize,
        is_negative: bool,
        fill: impl FnOnce(&[Cell], &mut Room),
    ) -> Cell {
        let start = self.heap.len();
        self.heap.reserve(1 + words);
        self.heap.push(Cell::from_bits(0));
        // SAFETY: these cells are initialised, and only the room beyond them is written while they are borrowed.
        let heap = unsafe { slice::from_raw_parts(self.heap.as_ptr(), start) };
        let mut room = Room { cells: self.heap.spare_capacity_mut(), written: 0 };
        fill(heap, &mut room);
        let end = start + 1 + room.written;
        // SAFETY: `Room` has initialised every cell that it counted.
        unsafe { self.heap.set_len(end) };
        self.box_words(start, is_negative)
    }
}

/// The unused cells at the top of the heap, filled from the first on.
struct Room<'a> {
    cells: &'a mut [MaybeUninit<Cell>],
    written: usize,
}

impl Room<'_> {
    #[inline(always)]
    fn push<const N: usize>(&mut self, words: [u64; N]) {
        self.push_each::<N>(|at| words[at]);
    }

    /// Stores each word as soon as it is known, so that none waits in a register.
    #[inline(always)]
    fn push_each<const N: usize>(&mut self, mut word: impl FnMut(usize) -> u64) {
        for (at, cell) in self.cells[self.written..][..N].iter_mut().enumerate() {
            cell.write(Cell::from_bits(word(at)));
        }
        self.written += N;
    }

    #[inline(always)]
    fn copy(&mut self, words: &[Cell]) {
        self.cells[self.written..][..words.len()].write_copy_of_slice(words);
        self.written += words.len();
    }
}

/// Adds or subtracts word by word, and ends with the last carry.
#[inline(always)]
fn combine(
    larger: &[Cell],
    smaller: &[Cell],
    result: &mut Room,
    step: impl Fn(u64, u64, bool) -> (u64, bool),
) {
    let mut carry = false;
    let mut next = |a: Cell, b: Cell| {
        let word;
        (word, carry) = step(a.bits(), b.bits(), carry);
        word
    };
    let (low, mut high) = larger.split_at(smaller.len());
    let ((strides, rest), (other_strides, other_rest)) =
        (low.as_chunks::<SUM_STRIDE>(), smaller.as_chunks::<SUM_STRIDE>());
    for (a, b) in strides.iter().zip(other_strides) {
        result.push_each::<SUM_STRIDE>(|at| next(a[at], b[at]));
    }
    rest.iter().zip(other_rest).for_each(|(&a, &b)| result.push([next(a, b)]));
    while carry && let Some(a) = high.split_off_first() {
        let word;
        (word, carry) = step(a.bits(), 0, carry);
        result.push([word]);
    }
    result.copy(high);
    result.push([u64::from(carry)]);
}

/// Takes all the products before it adds their halves, since a multiplication would spoil the carry flag.
#[inline(always)]
fn multiply<const N: usize>(words: &[Cell; N], factor: u64, carry: &mut u64) -> [u64; N] {
    let mut overflow = false;
    let sums = words.map(|word| word.bits().carrying_mul(factor, 0)).map(|(low, high)| {
        let sum;
        (sum, overflow) = low.carrying_add(std::mem::replace(carry, high), overflow);
        sum
    });
    *carry += u64::from(overflow);
    sums
}
