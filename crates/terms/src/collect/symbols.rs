//! Garbage collection of symbols: the atoms, record shapes and labels that no term holds any more.
//!
//! Terms also lie outside the heap, in clauses and tables. So the store marks the symbols of its heap and
//! trail, its owner marks those of the other terms, and then the store frees the rest.

use fixedbitset::FixedBitSet;

use crate::cell::marker;
use crate::{Cell, Header, Shape, Store};

/// The symbols that are known to be in use.
pub struct Live {
    atoms: FixedBitSet,
    shapes: FixedBitSet,
    labels: FixedBitSet,
    interned: FixedBitSet,
    /// The interned terms whose own symbols have yet to be kept.
    unread: Vec<usize>,
    /// How many cells have been looked at, which is what a sweep costs.
    work: usize,
}

impl Live {
    /// Keeps the symbols in a run of cells, such as a [`Template`](crate::Template).
    pub fn keep(&mut self, cells: &[Cell]) {
        self.work += cells.len();
        let mut index = 0;
        while let Some(&cell) = cells.get(index) {
            match cell.marker() {
                marker::ATOM | marker::FUNCTOR => self.atoms.insert(cell.number() as usize),
                marker::RECORD => self.shapes.insert(Header::from_cell(cell).shape().number() as usize),
                marker::LABEL => self.labels.insert(cell.number() as usize),
                marker::INTERNED if !self.interned.put(cell.number() as usize) => {
                    self.unread.push(cell.number() as usize)
                }
                _ => {}
            }
            index += 1 + cell.raw_words();
        }
    }
}

impl Store {
    /// The bytes, roughly, that symbols which may be garbage have taken since the last sweep.
    pub fn fresh_symbol_bytes(&self) -> usize {
        self.atoms.fresh_bytes + self.shapes.fresh_bytes + self.labels.fresh_bytes + self.interned.fresh_bytes
    }

    /// The bytes, roughly, that all atoms, shapes, labels, sorts and interned terms take.
    pub fn symbol_bytes(&self) -> usize {
        self.atoms.bytes + self.shapes.bytes + self.labels.bytes + self.sorts.bytes() + self.interned.bytes
    }

    /// The symbols on the heap and the trail, to which the caller adds those that it keeps elsewhere.
    pub fn live_symbols(&self) -> Live {
        let mut live = Live {
            atoms: FixedBitSet::with_capacity(self.atoms.len()),
            shapes: FixedBitSet::with_capacity(self.shapes.len()),
            labels: FixedBitSet::with_capacity(self.labels.len()),
            interned: FixedBitSet::with_capacity(self.interned.nodes.len()),
            unread: Vec::new(),
            work: 0,
        };
        live.keep(&self.heap);
        self.trail.iter().for_each(|change| live.keep(&[change.old]));
        live
    }

    /// Gives back every other symbol. Tells the bytes of all that was looked at, and of the atoms that stay.
    pub fn sweep_symbols(&mut self, mut live: Live) -> (usize, usize) {
        while let Some(number) = live.unread.pop() {
            live.keep(&self.interned.nodes[number].cells);
        }
        for shape in live.shapes.clone().ones() {
            for label in self.shapes.labels(Shape::from_number(shape as u32)) {
                live.keep(&[label.word()]);
            }
        }
        for label in live.labels.clone().ones() {
            live.keep(self.labels.term(label));
        }
        self.shapes.sweep(&live.shapes);
        self.labels.sweep(&live.labels);
        self.interned.sweep(&live.interned);
        (8 * live.work, self.atoms.sweep(&live.atoms))
    }
}
