//! The table of the constituents that the chart has found. It answers the one question that the parser asks: which
//! constituents of this category start at this position?

use std::ops::Range;

use cil_parsing::packed::NodeId;

use super::StructureId;
use crate::compile::{Symbol, Symbols, equal_range};

/// A constituent, or a word that rules name.
#[derive(Clone, Copy, Debug)]
pub struct Found {
    pub symbol: Symbol,
    pub structure: StructureId,
    pub end: u32,
    pub node: NodeId,
}

/// Rows are added from the last position to the first.
#[derive(Default)]
pub struct Table {
    found: Vec<Found>,
    /// For each row, where each column's constituents start in `found`, and then where they all end.
    starts: Vec<u32>,
    stride: usize,
    last: usize,
}

impl Table {
    pub fn reset(&mut self, symbols: &Symbols, length: usize) {
        self.found.clear();
        self.starts.clear();
        (self.stride, self.last) = (symbols.len() + 2, length);
    }

    /// Adds the row before those so far, and returns the bytes that its index takes.
    pub fn add_row(&mut self, row: &[Found]) -> usize {
        let (first, base) = (self.starts.len(), self.found.len());
        self.starts.resize(first + self.stride, 0);
        let (starts, words) = (&mut self.starts[first..], self.stride - 2);
        row.iter().for_each(|found| starts[found.symbol.index().min(words)] += 1);
        let mut end = base as u32;
        for start in starts.iter_mut() {
            end += *start;
            *start = end;
        }
        self.found.extend_from_slice(row);
        for &found in row.iter().rev() {
            let start = &mut starts[found.symbol.index().min(words)];
            *start -= 1;
            self.found[*start as usize] = found;
        }
        self.found[starts[words] as usize..].sort_unstable_by_key(|found| found.symbol);
        size_of_val(starts)
    }

    /// Where the candidates for a daughter are. Those for [`Symbol::ANY`] are all but the words.
    #[inline]
    pub fn candidates(&self, position: u32, symbol: Symbol) -> Range<usize> {
        let (row, words) = ((self.last - position as usize) * self.stride, self.stride - 2);
        let first = row + symbol.index().min(words);
        let last = first + if symbol == Symbol::ANY { words } else { 1 };
        let column = self.starts[first] as usize..self.starts[last] as usize;
        if !symbol.is_word() {
            return column;
        }
        let own = equal_range(&self.found[column.clone()], symbol, |found| found.symbol);
        column.start + own.start..column.start + own.end
    }

    #[inline]
    pub fn get(&self, index: usize) -> Found {
        self.found[index]
    }

    pub fn row(&self, position: usize) -> &[Found] {
        &self.found[self.candidates(position as u32, Symbol::ANY)]
    }

    /// Every constituent with its start, from left to right.
    pub fn all(&self) -> impl Iterator<Item = (usize, Found)> {
        (0..=self.last).flat_map(move |start| self.row(start).iter().map(move |&found| (start, found)))
    }
}
