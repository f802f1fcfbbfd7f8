//! Gives equal terms equal numbers, so that the chart can compare and hash features as integers. Terms are equal
//! when they differ only in the names of their variables.

use std::hash::Hasher;

use cil_terms::{Cell, Store};
use hashbrown::HashTable;
use hashbrown::hash_table::Entry;
use rustc_hash::FxHasher;

use super::CANONICAL;

/// Canonical copies of terms, end to end, each followed by a word that also tells it from others.
#[derive(Default)]
pub struct Pool {
    cells: Vec<Cell>,
    ends: Vec<usize>,
    table: HashTable<(u64, u32)>,
}

impl Pool {
    pub fn clear(&mut self) {
        self.cells.clear();
        self.ends.clear();
        self.table.clear();
    }

    /// The number of a term, counted from zero, and whether it is new.
    pub fn intern(&mut self, store: &mut Store, term: Cell, distinction: u64) -> (u32, bool) {
        let start = self.cells.len();
        store.flatten(term, CANONICAL, &mut self.cells);
        self.cells.push(Cell::from_bits(distinction));
        let (cells, ends) = (&self.cells, &self.ends);
        let mut hasher = FxHasher::default();
        cells[start..].iter().for_each(|cell| hasher.write_u64(cell.bits()));
        let hash = hasher.finish();
        let is_same =
            |&(other, number): &(u64, u32)| other == hash && run(cells, ends, number) == &cells[start..];
        match self.table.entry(hash, is_same, |entry| entry.0) {
            Entry::Occupied(known) => {
                self.cells.truncate(start);
                (known.get().1, false)
            }
            Entry::Vacant(place) => {
                let number = self.ends.len() as u32;
                place.insert((hash, number));
                self.ends.push(self.cells.len());
                (number, true)
            }
        }
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.cells[..]) + self.ends.len() * (size_of::<usize>() + size_of::<(u64, u32)>())
    }

    /// The copy of a term, to instantiate.
    pub fn copy(&self, number: u32) -> &[Cell] {
        let cells = run(&self.cells, &self.ends, number);
        &cells[..cells.len() - 1]
    }
}

fn run<'a>(cells: &'a [Cell], ends: &[usize], number: u32) -> &'a [Cell] {
    let start = number.checked_sub(1).map_or(0, |before| ends[before as usize]);
    &cells[start..ends[number as usize]]
}
