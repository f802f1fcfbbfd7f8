//! The table of interned ground terms, in which equal terms are stored once and known by a number
//! (hash-consing).
//!
//! Each node is one compound or box, whose arguments are constants or the words that stand for other nodes.
//! So the tails of a list share their nodes with it. Nodes are swept as atoms are, once no stored copy names
//! them.

use std::hash::BuildHasher;

use fixedbitset::FixedBitSet;
use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use super::sightings::Sightings;
use crate::Cell;
use crate::cell::marker;
use crate::cycles::Visits;

#[derive(Clone, Default)]
pub(crate) struct Node {
    /// A functor and its arguments, or the words of a box.
    pub cells: Box<[Cell]>,
    /// How many cells the whole term takes when nothing in it is shared.
    pub size: usize,
    /// How many nodes were made before it.
    pub age: u64,
}

impl Node {
    fn bytes(&self) -> usize {
        size_of::<Node>() + size_of_val(&*self.cells) + 16
    }
}

#[derive(Clone, Default)]
pub(crate) struct Interned {
    pub nodes: Vec<Node>,
    by_cells: HashTable<u32>,
    free: Vec<u32>,
    /// How many nodes have ever been made.
    pub made: u64,
    pub sightings: Sightings,
    /// The compounds that the present copy has found it cannot replace.
    pub refused: Visits,
    /// The bytes, roughly, that nodes have taken since the last sweep, and that all of them take.
    pub fresh_bytes: usize,
    pub bytes: usize,
}

impl Interned {
    pub fn is_empty(&self) -> bool {
        self.by_cells.is_empty()
    }

    /// The node that a word stands for, if it stands for one.
    pub fn node_of(&self, word: Cell) -> Option<&Node> {
        (word.marker() == marker::INTERNED).then(|| &self.nodes[word.number() as usize])
    }

    /// The word for the node with these cells, if there is one.
    pub fn find(&self, cells: &[Cell]) -> Option<Cell> {
        let is_it = |&number: &u32| *self.nodes[number as usize].cells == *cells;
        let number = self.by_cells.find(FxBuildHasher.hash_one(cells), is_it)?;
        Some(Cell::symbol(marker::INTERNED, *number))
    }

    /// Adds a node that is not there yet, and gives the word for it.
    pub fn add(&mut self, cells: &[Cell]) -> Cell {
        let inside = cells[1 + cells[0].raw_words()..].iter().filter_map(|&word| self.node_of(word));
        let size = inside.fold(cells.len(), |size, node| size.saturating_add(node.size));
        let node = Node { cells: cells.into(), size, age: self.made };
        self.made += 1;
        self.fresh_bytes += node.bytes();
        self.bytes += node.bytes();
        let number = self.free.pop().unwrap_or(self.nodes.len() as u32);
        match self.nodes.get_mut(number as usize) {
            Some(place) => *place = node,
            None => self.nodes.push(node),
        }
        let rehash = |&number: &u32| FxBuildHasher.hash_one(&*self.nodes[number as usize].cells);
        self.by_cells.insert_unique(FxBuildHasher.hash_one(cells), number, rehash);
        Cell::symbol(marker::INTERNED, number)
    }

    pub fn sweep(&mut self, live: &FixedBitSet) {
        self.sightings.retain(|term, word| live.contains(word.number() as usize).then_some(term));
        self.by_cells.retain(|&mut number| {
            let is_live = live.contains(number as usize);
            if !is_live {
                self.bytes -= std::mem::take(&mut self.nodes[number as usize]).bytes();
                self.free.push(number);
            }
            is_live
        });
        self.fresh_bytes = 0;
    }
}
