//! The quick check: which daughters of one symbol a constituent may fit, all found in one walk.
//!
//! Kiefer, Krieger, Carroll and Malouf (ACL 1999) compare the values at some paths for each pair.
//! Here each value at each path has a bit for every daughter, and a constituent's verdicts are the
//! conjunction of the bits of its values.

use cil_terms::{Cell, Label, Store, Tag};
use rustc_hash::FxHashMap;

/// Past this many values at paths, or this depth, others are not looked at.
const MAX_VALUES: usize = 2048;
const MAX_DEPTH: usize = 5;

type Path = u32;

const ROOT: Path = 0;

#[derive(Default)]
pub struct QuickCheck {
    paths: FxHashMap<(Path, Label), Path>,
    /// The number of each value of a label below a path, and the path that the label leads to.
    values: FxHashMap<(Path, Label, Cell), (u32, Path)>,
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
        Tag::Struct => Some(store.heap()[term.index()]),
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
            let Some((number, path)) = self.number(above, label, surface) else { continue };
            values.push(number);
            self.collect(store, value, path, depth + 1, values);
        }
    }

    fn number(&mut self, above: Path, label: Label, surface: Cell) -> Option<(u32, Path)> {
        let known = self.values.get(&(above, label, surface)).copied();
        if known.is_some() || self.values.len() == MAX_VALUES {
            return known;
        }
        let next = self.paths.len() as Path + 1;
        let entry = (self.values.len() as u32, *self.paths.entry((above, label)).or_insert(next));
        self.values.insert((above, label, surface), entry);
        Some(entry)
    }

    pub fn finish(&mut self) {
        let words = self.slots.len().div_ceil(64);
        let mut paths = vec![ROOT; self.values.len()];
        self.values.values().for_each(|&(value, path)| paths[value as usize] = path);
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
        if self.words > 0 && record.is(Tag::Record) {
            let (lenient, strict) = verdicts[first..].split_at_mut(forgiven * self.words);
            self.rows_of(store, record, ROOT, &mut |allowed| {
                // Each row allows one clash fewer than the row before it, and the last allows none.
                for index in 0..lenient.len() {
                    let word = index % self.words;
                    let stricter = lenient.get(index + self.words).unwrap_or(&strict[word]);
                    lenient[index] = lenient[index] & allowed[word] | stricter;
                }
                strict.iter_mut().zip(allowed).for_each(|(verdict, allowed)| *verdict &= allowed);
            });
        }
        verdicts.truncate(first + self.words);
    }

    /// Gives the row of bits for each of a record's values.
    fn rows_of(&self, store: &Store, record: Cell, above: Path, give: &mut impl FnMut(&[u64])) {
        for (label, value) in store.fields(record) {
            let value = store.deref(value);
            let Some(surface) = surface(store, value) else { continue };
            let other =
                || self.paths.get(&(above, label)).map(|&path| (self.values.len() as u32 + path, path));
            let Some((row, path)) = self.values.get(&(above, label, surface)).copied().or_else(other) else {
                continue;
            };
            give(&self.rows[row as usize * self.words..][..self.words]);
            if value.is(Tag::Record) {
                self.rows_of(store, value, path, give);
            }
        }
    }
}
