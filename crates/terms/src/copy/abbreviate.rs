//! Copies in which each large ground term is abbreviated to one word, which names an interned term.
//!
//! Tabling stores a copy of every call. A tabled walk down a list of n items makes n calls, whose full copies
//! would take time and memory in proportion to n². Abbreviated, the list is read and stored once, as in Zhou
//! and Have, "Efficient tabling of structured data with enhanced hash-consing" (2012).

use super::Copying;
use crate::cell::marker;
use crate::{Atom, Cell, Functor, Store, Tag};

/// A ground term is large if it takes more cells than this.
const LARGE: usize = 512;

/// Which large ground terms are abbreviated.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Scope {
    All,
    /// Those among the first so many that were interned.
    Before(u64),
    /// Those that are known without being read.
    Sighted,
}

impl Store {
    /// Replaces `out` with a canonical copy of a term without attributes, and `nodes` with its variables and
    /// records, in an order that is the same for all variants. If the copy has abbreviations, this gives a
    /// moment for [`Store::flatten_as_of`].
    pub fn flatten_interning(
        &mut self,
        term: Cell,
        out: &mut Vec<Cell>,
        nodes: &mut Vec<Cell>,
    ) -> Option<u64> {
        out.clear();
        self.expire_sightings();
        // Most terms are small, and are copied without a look at the interned ones.
        let (small, mut is_large) = (Copying { unfolds_to: LARGE, ..Copying::PLAIN }, false);
        let mut stop_if_large = |store: &mut Store, term: Cell| {
            is_large =
                is_large || store.own_cells(term).len() > LARGE || store.large_sighting(term).is_some();
            is_large.then_some(Cell::NOTHING)
        };
        let is_whole = self.try_flatten::<false>(term, small, out, &mut stop_if_large);
        let mut is_abbreviated = false;
        // An interned list cell takes three cells and a copied one two, so a shorter copy holds nothing large.
        if !is_whole || is_large || out.len() > LARGE / 2 {
            self.restore_overwritten();
            out.clear();
            is_abbreviated = self.abbreviate(term, Copying::PLAIN.canonical(), Scope::All, out);
        }
        let node = |change: &crate::Change| match change.old.is_var() {
            true => change.old,
            false => Cell::pointer(Tag::Record, change.place.index()),
        };
        nodes.clear();
        nodes.extend(self.scratch.overwritten.iter().map(node));
        self.restore_overwritten();
        is_abbreviated.then_some(self.interned.made)
    }

    /// As [`Store::flatten`], but abbreviates what had been interned by a moment. It interns nothing, and is as
    /// canonical as `how` among the copies that are made as of that moment.
    pub fn flatten_as_of(&mut self, moment: u64, term: Cell, how: Copying, out: &mut Vec<Cell>) {
        self.expire_sightings();
        self.abbreviate(term, how, Scope::Before(moment), out);
        self.restore_overwritten();
    }

    /// As [`Store::flatten`], but abbreviates where that takes no work. The copy is not canonical.
    pub fn flatten_briefly(&mut self, term: Cell, how: Copying, out: &mut Vec<Cell>) {
        if self.interned.is_empty() {
            return self.flatten(term, how, out);
        }
        self.expire_sightings();
        self.abbreviate(term, how, Scope::Sighted, out);
        self.restore_overwritten();
    }

    /// As [`Store::instantiate`], for a copy that may have abbreviations. A large ground term that is on the heap
    /// already may be shared, and not built again.
    #[inline]
    pub fn instantiate_abbreviated(&mut self, cells: &[Cell]) -> Cell {
        let (start, term) = (self.heap.len(), self.instantiate(cells));
        if !self.interned.is_empty() {
            self.expand_from(start);
        }
        term
    }

    /// Replaces the abbreviations from this index of the heap on, and those in the nodes that this builds.
    fn expand_from(&mut self, mut index: usize) {
        self.expire_sightings();
        while let Some(&word) = self.heap.get(index) {
            if word.marker() == marker::INTERNED {
                self.heap[index] =
                    self.interned.sightings.term_for(word).unwrap_or_else(|| self.build_node(word));
            }
            index += 1 + word.raw_words();
        }
        self.confirm_sightings();
    }

    fn build_node(&mut self, word: Cell) -> Cell {
        let node = &self.interned.nodes[word.number() as usize];
        let (tag, cells) = match Functor::try_from_cell(node.cells[0]) {
            Some(Functor::LIST) => (Tag::List, &node.cells[1..]),
            Some(_) => (Tag::Struct, &node.cells[..]),
            None => (Tag::Boxed, &node.cells[..]),
        };
        let (term, is_large) = (Cell::pointer(tag, self.heap.len()), node.size > LARGE);
        self.heap.extend_from_slice(cells);
        self.interned.sightings.add(term, word);
        if is_large {
            self.interned.sightings.offer(term, word);
        }
        term
    }

    /// Flattens, and tells whether anything was abbreviated. The caller restores what is overwritten.
    fn abbreviate(&mut self, term: Cell, how: Copying, scope: Scope, out: &mut Vec<Cell>) -> bool {
        let (mut is_abbreviated, can_intern) = (false, self.can_intern());
        self.interned.refused.prepare(self.heap.len());
        self.flatten_with(term, how, out, |store, term| {
            if can_intern && scope != Scope::Sighted {
                store.recognise(term, scope);
            }
            let word = store.large_sighting(term).filter(|&word| store.is_within(scope, word))?;
            store.interned.sightings.offer(term, word);
            is_abbreviated = true;
            Some(word)
        });
        self.interned.refused.clear();
        self.confirm_sightings();
        is_abbreviated
    }

    #[inline]
    fn large_sighting(&self, term: Cell) -> Option<Cell> {
        let is_large = |&word: &Cell| self.interned.node_of(word).is_some_and(|node| node.size > LARGE);
        self.interned.sightings.word_for(term).filter(is_large)
    }

    fn is_within(&self, scope: Scope, word: Cell) -> bool {
        let Scope::Before(moment) = scope else { return true };
        self.interned.node_of(word).is_some_and(|node| node.age < moment)
    }

    /// The arguments of a compound, or the words of a box.
    #[inline]
    fn own_cells(&self, term: Cell) -> &[Cell] {
        if term.is(Tag::Boxed) { self.boxed(term) } else { self.args(self.parts(term)) }
    }

    /// Reads a compound or a box from the bottom up, and adds a sighting for each part that is interned, or
    /// that the scope lets it intern. It stops at the first part that is not, and refuses all that hold it.
    fn recognise(&mut self, root: Cell, scope: Scope) {
        // The terms that are being read, each with the place in `words` where its node starts.
        let (mut open, mut words) = (Vec::<(Cell, usize)>::new(), Vec::new());
        let mut next = root;
        loop {
            if next.is(Tag::Int) || next.as_atom().is_some() {
                words.push(next);
            } else if !next.is_compound() && !next.is(Tag::Boxed) {
                return;
            } else if let Some(word) = self.interned.sightings.word_for(next) {
                words.push(word);
            } else if self.interned.refused.get(next) != 0 {
                return;
            } else {
                // It counts as refused until it has a sighting, so a cycle ends here too.
                self.interned.refused.set(next, 1);
                open.push((next, words.len()));
                match self.as_compound(next) {
                    // The links of a chain of attributes change in place, and so do finite domains.
                    Some(compound) if compound.name() == Atom::DOMAIN => return,
                    Some(compound) if compound.functor == Functor::new(Atom::ATTRIBUTE, 3) => return,
                    Some(compound) => words.push(compound.functor.cell()),
                    None => words.extend_from_slice(self.boxed(next)),
                }
            }
            next = loop {
                let Some(&(term, start)) = open.last() else { return };
                if let Some(&argument) =
                    self.own_cells(term).get(words.len() - start - 1).filter(|_| term.is_compound())
                {
                    break self.deref(argument);
                }
                let found = self.interned.find(&words[start..]);
                let added = || (scope == Scope::All).then(|| self.interned.add(&words[start..]));
                let Some(word) = found.or_else(added) else { return };
                self.interned.sightings.add(term, word);
                open.pop();
                words.truncate(start);
                words.push(word);
            };
        }
    }
}
