//! The garbage collector of the heap and the trail: it marks cell by cell, then slides what is marked down.
//!
//! Sliding keeps the order of ages, on which backtracking and the order of variables depend. Bindings that
//! only backtracking could see are undone early (Appleby, Carlsson, Haridi and Sahlin, CACM 1988).

mod bitmap;
mod symbols;

use rustc_hash::FxHashSet;

use self::bitmap::{Bitmap, Ranks};
pub use self::symbols::Live;
use crate::cell::marker;
use crate::{Cell, Change, Functor, Header, Store, Tag};

/// One collection. Its user goes from the running state to the oldest choice point, marking the roots of each
/// and sifting the part of the trail between each two; then it compacts, and relocates those same roots.
pub struct Collector<'a> {
    store: &'a mut Store,
    cells: Bitmap,
    changes: Bitmap,
    /// The trail from here on has been sifted.
    sifted: usize,
    pending: Vec<Cell>,
    /// The tops of the heap and the trail below which all stays in place.
    floor: (usize, usize),
    /// The cells below the floor that have changed, and so may point above it.
    changed: Vec<usize>,
}

/// Where things are after a collection.
pub struct Relocation {
    cells: Ranks,
    changes: Ranks,
}

impl Relocation {
    /// A term that was marked.
    #[inline]
    pub fn term(&self, cell: Cell) -> Cell {
        if cell.is_pointer() { Cell::pointer(cell.tag(), self.cells.below(cell.index())) } else { cell }
    }

    /// A top of the heap, in cells.
    pub fn heap_top(&self, top: usize) -> usize {
        self.cells.below(top)
    }

    pub fn trail_top(&self, top: usize) -> usize {
        self.changes.below(top)
    }
}

impl Store {
    /// Starts to collect what is newer than a choice point with these tops.
    /// No goal may be waiting to wake, and no newer [`Mark`](crate::Mark) may be open.
    pub(crate) fn collector(&mut self, heap_top: usize, trail_top: usize) -> Collector<'_> {
        self.expire_sightings();
        let places = self.trail[trail_top..].iter().map(|change| change.place.index());
        let mut changed: Vec<usize> = places.filter(|&index| index < heap_top).collect();
        changed.sort_unstable();
        changed.dedup();
        let mut collector = Collector {
            cells: Bitmap::new(self.heap.len(), heap_top),
            changes: Bitmap::new(self.trail.len(), trail_top),
            sifted: self.trail.len(),
            pending: changed.iter().map(|&index| self.heap[index]).filter(|cell| cell.is_pointer()).collect(),
            floor: (heap_top, trail_top),
            changed,
            store: self,
        };
        collector.mark_pending();
        collector
    }
}

impl Collector<'_> {
    /// Keeps a term and all that it holds.
    #[inline]
    pub fn mark(&mut self, root: Cell) {
        if root.is_pointer() {
            self.pending.push(root);
            self.mark_pending();
        }
    }

    fn mark_pending(&mut self) {
        while let Some(pointer) = self.pending.pop() {
            let start = pointer.index();
            match pointer.tag() {
                Tag::Attributed if self.store.heap[start] == pointer => self.mark_cells(start, 2),
                Tag::Var | Tag::Attributed => self.mark_cells(start, 1),
                Tag::List => self.mark_cells(start, 2),
                _ if self.cells.contains(start) => {}
                Tag::Boxed => self.cells.insert_all(start..start + 1 + self.store.heap[start].raw_words()),
                _ => self.mark_cells(start, 1 + self.cells_after(self.store.heap[start])),
            }
        }
    }

    /// How many terms follow the first word of a structure, a record or a table.
    #[inline]
    fn cells_after(&self, first: Cell) -> usize {
        match first.marker() {
            marker::FUNCTOR => Functor::from_cell(first).arity(),
            marker::RECORD => self.store.shapes.slots(Header::from_cell(first).shape()),
            marker::TABLE => first.number() as usize,
            _ => 0,
        }
    }

    /// The last cell is entered last, so that a list needs little of the stack.
    #[inline(always)]
    fn mark_cells(&mut self, start: usize, count: usize) {
        for index in (start..start + count).rev() {
            let cell = self.store.heap[index];
            if self.cells.insert(index) && cell.is_pointer() {
                self.pending.push(cell);
            }
        }
    }

    /// Goes back over the trail to a choice point with these tops, and keeps only the changes that it needs.
    pub fn sift_trail(&mut self, trail_top: usize, heap_top: usize) {
        let segment = trail_top..std::mem::replace(&mut self.sifted, trail_top);
        let mut assigned = FxHashSet::default();
        for position in segment.clone() {
            // Of several assignments to one place, only the first needs undoing.
            let Change { place, old } = self.store.trail[position];
            let is_binding = old.is_var() && old.index() == place.index();
            if place.index() < heap_top && (is_binding || assigned.insert(place)) {
                self.changes.insert(position);
            }
        }
        for position in segment.rev() {
            let Change { place, old } = self.store.trail[position];
            if !self.changes.contains(position) {
                continue;
            }
            if self.cells.contains(place.index()) {
                // Once the change is undone, a record needs its slots again, and a variable its attributes.
                let was_attributed = old == Cell::pointer(Tag::Attributed, place.index());
                self.mark_cells(place.index() + 1, self.cells_after(old) + usize::from(was_attributed));
                self.mark(old);
                self.mark_pending();
            } else {
                self.store.heap[place.index()] = old;
                self.changes.remove(position);
            }
        }
    }

    pub fn compact(self) -> Relocation {
        let survives =
            |term: Cell| self.cells.contains(term.index()) && self.cells.contains(term.index() + 1);
        self.store.interned.sightings.retain(|term, _| survives(term).then_some(term));
        let moves = Relocation { cells: self.cells.ranks(), changes: self.changes.ranks() };
        self.store.interned.sightings.retain(|term, _| Some(moves.term(term)));
        let Store { heap, trail, boundary, .. } = self.store;
        self.changed.into_iter().for_each(|index| heap[index] = moves.term(heap[index]));
        let (mut top, mut raw) = (self.floor.0, 0);
        moves.cells.each_from(top, |index| {
            let cell = heap[index];
            heap[top] = if raw > 0 { cell } else { moves.term(cell) };
            raw = if raw > 0 { raw - 1 } else { cell.raw_words() };
            top += 1;
        });
        heap.truncate(top);
        let mut top = self.floor.1;
        moves.changes.each_from(top, |position| {
            let Change { place, old } = trail[position];
            trail[top] = Change { place: moves.term(place), old: moves.term(old) };
            top += 1;
        });
        trail.truncate(top);
        *boundary = moves.term(Cell::from_bits(*boundary)).bits();
        self.store.woken_from = usize::MAX;
        moves
    }
}
