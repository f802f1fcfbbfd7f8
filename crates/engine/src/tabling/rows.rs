//! Sets of rows, where a row is a term that has been copied into a run of cells. A set keeps the order in
//! which its rows were added, which is the order of a table's answers.

use std::hash::BuildHasher;

use cil_terms::Cell;
use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

/// Up to this many rows are searched one by one.
const UNINDEXED: usize = 4;

#[derive(Default)]
pub struct Rows {
    cells: Vec<Cell>,
    ends: Vec<usize>,
    /// The number of each row, with the part of its hash that places it, so that growing reads no row.
    index: HashTable<(u32, u32)>,
}

fn spread(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

fn hash(row: &[Cell]) -> u32 {
    FxBuildHasher.hash_one(row) as u32
}

impl Rows {
    /// What a row takes beside its cells.
    pub const OVERHEAD: usize = 24;

    #[inline]
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    pub fn is_empty(&self) -> bool {
        self.ends.is_empty()
    }

    pub fn cells(&self) -> &[Cell] {
        &self.cells
    }

    #[inline]
    pub fn get(&self, number: usize) -> &[Cell] {
        &self.cells[number.checked_sub(1).map_or(0, |before| self.ends[before])..self.ends[number]]
    }

    /// Adds a row without looking for an equal one. Rows take either this or [`Rows::insert`].
    #[inline]
    pub fn push(&mut self, row: &[Cell]) -> usize {
        self.cells.extend_from_slice(row);
        self.ends.push(self.cells.len());
        self.len() - 1
    }

    /// The number of a row, and whether it is new.
    #[inline]
    pub fn insert(&mut self, row: &[Cell]) -> (usize, bool) {
        if self.len() < UNINDEXED {
            let found = (0..self.len()).find(|&number| self.get(number) == row);
            return found.map_or_else(|| (self.push(row), true), |number| (number, false));
        }
        for number in self.index.len()..self.len() {
            self.note(number, hash(self.get(number)));
        }
        let hash = hash(row);
        match self.index.find(spread(hash), |&(number, _)| self.get(number as usize) == row) {
            Some(&(number, _)) => (number as usize, false),
            None => {
                self.note(self.len(), hash);
                (self.push(row), true)
            }
        }
    }

    #[inline]
    fn note(&mut self, number: usize, hash: u32) {
        self.index.insert_unique(spread(hash), (number as u32, hash), |&(_, hash)| spread(hash));
    }

    /// Lets go of what only adding needs.
    pub fn seal(&mut self) {
        self.index = HashTable::new();
    }
}
