//! The quick check: which daughters of one symbol a constituent may fit, all found in one walk.
//!
//! Kiefer, Krieger, Carroll and Malouf (ACL 1999) compare the values at some paths for each pair.
//! Here each value at each path has a bit for every daughter, and a constituent's verdicts are the
//! conjunction of the bits of its values.

use cil_terms::{Cell, Label, Store, Tag};
use rustc_hash::FxHashMap;

/// Past these numbers of paths, and of values at paths, others are not looked at.
const MAX_PATHS: usize = 256;
const MAX_VALUES: usize = 2048;
const MAX_DEPTH: usize = 5;

type Path = u32;

const ROOT: Path = 0;

#[derive(Default)]
pub struct QuickCheck {
    paths: FxHashMap<(Path, Label), Path>,
    values: FxHashMap<(Path, Cell), u32>,
    /// For each distinct daughter, the numbers of its values; dropped by [`finish`](Self::finish).
    slots: FxHashMap<Vec<u32>, u32>,
    /// The length of a row of bits.
    words: usize,
    /// For each value, the daughters that allow it; then for each path, those that allow any value.
    rows: Vec<u64>,
}

/// What must be equal in two terms that unify; nothing for a variable.
#[inline]
fn surface(store: &Store, term: Cell) -> Option<Cell> {
    match term.tag() {
        Tag::Symbol | Tag::Int => Some(term),
        Tag::Var | Tag::Attributed => None,
        Tag::Struct => Some(store.heap[term.index()]),
        tag => Some(Cell::pointer(tag, 0)),
    }
}

impl QuickCheck {
    /// Adds a daughter, and returns the number of its bit.
    pub fn add(&mut self, store: &Store, daughter: Cell) -> u32 {
        let mut values = Vec::with_capacity(32);
        self.collect(store, store.deref(daughter), ROOT, 1, &mut values);
        let next = self.slots.len() as u32;
        *self.slots.entry(values).or_insert(next)
    }

    fn collect(&mut self, store: &Store, record: Cell, above: Path, depth: usize, values: &mut Vec<u32>) {
        if !record.is(Tag::Record) || depth > MAX_DEPTH {
            return;
        }
        for (label, value) in store.fields(record) {
            let value = store.deref(value);
            let Some(surface) = surface(store, value) else { continue };
            let Some(path) = number(&mut self.paths, (above, label), 1, MAX_PATHS) else { continue };
            values.extend(number(&mut self.values, (path, surface), 0, MAX_VALUES));
            self.collect(store, value, path, depth + 1, values);
        }
    }

    pub fn finish(&mut self) {
        let words = self.slots.len().div_ceil(64);
        let mut paths = vec![ROOT; self.values.len()];
        self.values.iter().for_each(|(&(path, _), &value)| paths[value as usize] = path);
        let mut open = vec![u64::MAX; (self.paths.len() + 1) * words];
        self.rows = vec![0; paths.len() * words];
        for (values, slot) in std::mem::take(&mut self.slots) {
            let (word, bit) = (slot as usize / 64, 1 << (slot % 64));
            for value in values {
                self.rows[value as usize * words + word] |= bit;
                open[paths[value as usize] as usize * words + word] &= !bit;
            }
        }
        for (index, bits) in self.rows.iter_mut().enumerate() {
            *bits |= open[paths[index / words] as usize * words + index % words];
        }
        self.rows.extend(open);
        self.words = words;
    }

    /// Appends a bit for each daughter, which is set unless more than `forgiven` paths clash.
    pub fn judge(&self, store: &Store, record: Cell, forgiven: usize, verdicts: &mut Vec<u64>) {
        let first = verdicts.len();
        verdicts.resize(first + (forgiven + 1) * self.words, u64::MAX);
        if self.words > 0 {
            self.narrow(store, record, ROOT, &mut verdicts[first..]);
        }
        verdicts.truncate(first + self.words);
    }

    /// Each row of `verdicts` allows one clash fewer than the row before it, and the last allows none.
    fn narrow(&self, store: &Store, record: Cell, above: Path, verdicts: &mut [u64]) {
        if !record.is(Tag::Record) {
            return;
        }
        store.fields(record).for_each(|(label, value)| {
            let value = store.deref(value);
            let Some(surface) = surface(store, value) else { return };
            let Some(&path) = self.paths.get(&(above, label)) else { return };
            let row = self
                .values
                .get(&(path, surface))
                .map_or(self.values.len() + path as usize, |&row| row as usize);
            let allowed = &self.rows[row * self.words..][..self.words];
            let last = verdicts.len() - self.words;
            for index in 0..last {
                verdicts[index] =
                    verdicts[index] & allowed[index % self.words] | verdicts[index + self.words];
            }
            verdicts[last..].iter_mut().zip(allowed).for_each(|(verdict, allowed)| *verdict &= allowed);
            self.narrow(store, value, path, verdicts);
        });
    }
}

/// The number of a key, counted from `first`, unless it is new and there are `most` already.
fn number<K: Eq + std::hash::Hash>(
    numbers: &mut FxHashMap<K, u32>,
    key: K,
    first: u32,
    most: usize,
) -> Option<u32> {
    let next = numbers.len() as u32 + first;
    if numbers.len() < most { Some(*numbers.entry(key).or_insert(next)) } else { numbers.get(&key).copied() }
}
