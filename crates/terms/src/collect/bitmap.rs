//! The garbage collector's mark bits, one for each cell of the heap or entry of the trail.
//!
//! Counting the set bits below an index gives the place that a surviving cell slides down to.

use std::ops::Range;

pub struct Bitmap(Vec<u64>);

impl Bitmap {
    /// A map of this length in which the first `set` bits are set.
    pub fn new(length: usize, set: usize) -> Bitmap {
        let mut bitmap = Bitmap(vec![0; length / 64 + 1]);
        bitmap.insert_all(0..set);
        bitmap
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
        let (from_start, below_end) = (u64::MAX << (indices.start % 64), (1 << (indices.end % 64)) - 1);
        match &mut self.0[indices.start / 64..=indices.end / 64] {
            [first, between @ .., last] => {
                *first |= from_start;
                between.fill(u64::MAX);
                *last |= below_end;
            }
            only => only[0] |= from_start & below_end,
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

#[cfg(test)]
mod tests {
    use super::Bitmap;

    #[test]
    fn a_range_sets_its_own_bits_and_keeps_the_others() {
        for (start, end) in (0..=192).flat_map(|end| (0..=end).map(move |start| (start, end))) {
            let mut bitmap = Bitmap::new(192, start / 2);
            bitmap.insert(191);
            bitmap.insert_all(start..end);
            for index in 0..=192 {
                let is_set = index < start / 2 || index == 191 || (start..end).contains(&index);
                assert_eq!(bitmap.contains(index), is_set, "bit {index} after {start}..{end}");
            }
        }
    }
}
