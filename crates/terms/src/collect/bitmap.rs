//! Mark bits, and the counts over them that give each survivor its new place.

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

    pub fn remove(&mut self, index: usize) {
        self.0[index / 64] &= !(1 << (index % 64));
    }

    pub fn ranks(self) -> Ranks {
        let mut before = 0;
        let counted = |word: u64| {
            let entry = (word, before);
            before += word.count_ones() as usize;
            entry
        };
        Ranks(self.0.into_iter().map(counted).collect())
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
