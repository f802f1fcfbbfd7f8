//! Mark bits, and the counts over them that give each survivor its new place.

use std::ops::Range;

pub struct Bitmap(Vec<u64>);

impl Bitmap {
    /// A map of this length in which the first `set` bits are set.
    pub fn new(length: usize, set: usize) -> Bitmap {
        let mut words = vec![0; length / 64 + 1];
        words[..set / 64].fill(u64::MAX);
        words[set / 64] = (1 << (set % 64)) - 1;
        Bitmap(words)
    }

    #[inline(always)]
    pub fn contains(&self, index: usize) -> bool {
        self.0[index / 64] >> (index % 64) & 1 == 1
    }

    /// Sets a bit, and tells whether it was clear.
    #[inline(always)]
    pub fn insert(&mut self, index: usize) -> bool {
        let was_clear = !self.contains(index);
        self.0[index / 64] |= 1 << (index % 64);
        was_clear
    }

    pub fn insert_all(&mut self, indices: Range<usize>) {
        let mut index = indices.start;
        while index < indices.end {
            let count = (64 - index % 64).min(indices.end - index);
            self.0[index / 64] |= u64::MAX >> (64 - count) << (index % 64);
            index += count;
        }
    }

    pub fn remove(&mut self, index: usize) {
        self.0[index / 64] &= !(1 << (index % 64));
    }

    pub fn ranks(self) -> Ranks {
        let (mut ranks, mut before) = (Vec::with_capacity(self.0.len()), 0);
        // Most of a young heap is garbage, so a run of empty words is counted once.
        for run in self.0.chunk_by(|&a, &b| a | b == 0) {
            ranks.resize(ranks.len() + run.len(), (run[0], before));
            before += run[0].count_ones() as usize;
        }
        Ranks(ranks)
    }
}

/// Each word of a bitmap, with the number of bits set before it.
pub struct Ranks(Vec<(u64, usize)>);

impl Ranks {
    /// How many bits below this one are set.
    #[inline(always)]
    pub fn below(&self, index: usize) -> usize {
        let (word, before) = self.0[index / 64];
        let low = (1 << (index % 64)) - 1;
        before + if word == u64::MAX { index % 64 } else { (word & low).count_ones() as usize }
    }

    /// Visits the set bits in order, from this one on.
    #[inline(always)]
    pub fn each_from(&self, first: usize, mut visit: impl FnMut(usize)) {
        let mut wanted = u64::MAX << (first % 64);
        for (number, &(word, _)) in self.0.iter().enumerate().skip(first / 64) {
            let mut word = word & std::mem::replace(&mut wanted, u64::MAX);
            while word != 0 {
                visit(64 * number + word.trailing_zeros() as usize);
                word &= word - 1;
            }
        }
    }
}
