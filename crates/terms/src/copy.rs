//! Copying a term off the heap and back, with its sharing and cycles. Whatever must outlast backtracking is
//! stored as such a copy: a clause, a solution of `findall/3`, an answer in a table.
//!
//! A copy is a run of cells that points only into itself, with the term in the first. It is made
//! breadth first in the manner of Cheney's collector, and comes back by adding one offset to its pointers.

mod abbreviate;
mod interned;
mod sightings;

use std::borrow::Borrow;
use std::ops::Deref;

pub(crate) use self::interned::Interned;
use crate::cell::marker;
use crate::{Cell, Header, Shape, Store, Tag};

/// A term that is stored outside the heap.
///
/// Two made with [`Copying::canonical`] are equal exactly if their terms are variants: alike but for the
/// names of variables, and with the same sharing of records.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Template(Box<[Cell]>);

impl Deref for Template {
    type Target = [Cell];

    #[inline(always)]
    fn deref(&self) -> &[Cell] {
        &self.0
    }
}

impl Borrow<[Cell]> for Template {
    fn borrow(&self) -> &[Cell] {
        &self.0
    }
}

/// From cells that [`Store::flatten`] wrote.
impl From<&[Cell]> for Template {
    fn from(cells: &[Cell]) -> Template {
        Template(cells.into())
    }
}

/// How to copy.
#[derive(Clone, Copy, Debug)]
pub struct Copying {
    keeps_attributes: bool,
    /// Up to this size a shared compound is copied each time it is met, which is quicker and canonical.
    unfolds_to: usize,
}

impl Copying {
    /// Attributed variables become plain ones.
    pub const PLAIN: Copying = Copying { keeps_attributes: false, unfolds_to: 1 << 10 };
    /// Attributed variables keep their attributes, and so their waiting goals.
    pub const WITH_ATTRIBUTES: Copying = Copying { keeps_attributes: true, ..Copying::PLAIN };

    /// Variants get equal copies, up to a million cells; beyond, only if they also share compounds alike.
    pub const fn canonical(self) -> Copying {
        Copying { unfolds_to: 1 << 20, ..self }
    }
}

/// Ends a copy that has raw words in it, which must not be taken for pointers.
const HAS_BOXES: Cell = Cell::from_bits(Cell::NOTHING.bits() | 1 << 8);

#[inline(always)]
fn seen_as(copy: Cell) -> Cell {
    Cell::from_bits(copy.bits() << 8 | marker::SEEN as u64)
}

#[inline(always)]
fn copy_of(seen: Cell) -> Cell {
    Cell::from_bits(seen.bits() >> 8)
}

impl Store {
    pub fn template(&mut self, term: Cell, how: Copying) -> Template {
        self.with_flat(term, how, |_, cells| Template::from(cells))
    }

    /// A copy of a term on the heap, with new variables and records.
    pub fn copy(&mut self, term: Cell, how: Copying) -> Cell {
        self.with_flat(term, how, |store, cells| store.instantiate(cells))
    }

    #[inline]
    fn with_flat<T>(&mut self, term: Cell, how: Copying, then: impl FnOnce(&mut Store, &[Cell]) -> T) -> T {
        let mut cells = std::mem::take(&mut self.scratch.cells);
        self.flatten(term, how, &mut cells);
        let result = then(self, &cells);
        cells.clear();
        cells.shrink_to(1 << 16);
        self.scratch.cells = cells;
        result
    }

    /// Appends to `out` what the [`Template`] of a term would hold, for those who keep many in one vector.
    pub fn flatten(&mut self, term: Cell, how: Copying, out: &mut Vec<Cell>) {
        self.flatten_with(term, how, out, |_, _| None);
        self.restore_overwritten();
    }

    /// Flattens, but writes what `stand_in` gives in the place of a compound or a box. The variables and
    /// records that were copied are left overwritten.
    #[inline]
    fn flatten_with(
        &mut self,
        term: Cell,
        how: Copying,
        out: &mut Vec<Cell>,
        mut stand_in: impl FnMut(&mut Store, Cell) -> Option<Cell>,
    ) {
        let start = out.len();
        if !self.try_flatten::<false>(term, how, out, &mut stand_in) {
            self.restore_overwritten();
            out.truncate(start);
            self.scratch.visits.prepare(self.heap.len());
            self.try_flatten::<true>(term, how, out, &mut stand_in);
            self.scratch.visits.clear();
        }
    }

    /// Without `SHARES`, gives up when the copy grows past the size to which compounds are unfolded.
    fn try_flatten<const SHARES: bool>(
        &mut self,
        term: Cell,
        how: Copying,
        out: &mut Vec<Cell>,
        stand_in: &mut impl FnMut(&mut Store, Cell) -> Option<Cell>,
    ) -> bool {
        let start = out.len();
        let (mut scan, mut has_boxes) = (start, false);
        out.push(term);
        while let Some(&cell) = out.get(scan) {
            let (cell, end) = (self.resolve(cell), out.len() - start);
            out[scan] = match cell.tag() {
                Tag::Symbol if cell.marker() == marker::SEEN => copy_of(cell),
                Tag::Symbol | Tag::Int => {
                    scan += cell.raw_words();
                    if cell.raw_words() > 0 { out[scan] } else { cell }
                }
                Tag::Attributed if how.keeps_attributes && self.attributes(cell) != Cell::NIL => {
                    let copy = Cell::pointer(Tag::Attributed, end);
                    out.extend([seen_as(copy), self.attributes(cell)]);
                    self.remember(cell, copy)
                }
                Tag::Var | Tag::Attributed => self.remember(cell, Cell::pointer(Tag::Var, scan - start)),
                Tag::Record if self.heap[cell.index()].marker() == marker::SEEN => {
                    copy_of(self.heap[cell.index()])
                }
                Tag::Record => {
                    self.flatten_record(cell, how, start, out);
                    self.remember(cell, Cell::pointer(Tag::Record, end))
                }
                tag if SHARES && self.scratch.visits.get(cell) != 0 => {
                    Cell::pointer(tag, self.scratch.visits.get(cell) as usize)
                }
                _ if !SHARES && end > how.unfolds_to => break,
                _ if scan > start
                    && let Some(word) = stand_in(self, cell) =>
                {
                    word
                }
                tag => {
                    if SHARES {
                        self.scratch.visits.set(cell, end as u32);
                    }
                    has_boxes |= tag == Tag::Boxed;
                    match tag {
                        Tag::List => out.extend([self.heap[cell.index()], self.heap[cell.index() + 1]]),
                        Tag::Boxed => out.extend_from_slice(self.boxed(cell)),
                        _ => out.extend_from_slice(&self.heap[cell.index()..][..=self.parts(cell).arity()]),
                    }
                    Cell::pointer(tag, end)
                }
            };
            scan += 1;
        }
        let is_whole = scan == out.len();
        if has_boxes {
            out.push(HAS_BOXES);
        }
        is_whole
    }

    #[inline(always)]
    fn remember(&mut self, node: Cell, copy: Cell) -> Cell {
        self.overwrite(node.index(), seen_as(copy));
        copy
    }

    #[inline]
    fn flatten_record(&mut self, record: Cell, how: Copying, start: usize, out: &mut Vec<Cell>) {
        let header = self.header(record);
        if header.shape() == Shape::WIDE {
            let table = Cell::pointer(Tag::Struct, out.len() - start + 4);
            let watcher = self.watcher(record).filter(|_| how.keeps_attributes);
            self.flatten_wide(record, watcher, seen_as(table), out);
        } else {
            out.push(Header::new(header.sort(), header.shape()).cell());
            out.extend_from_slice(&self.heap[record.index() + 1..][..self.shapes.slots(header.shape())]);
        }
    }

    /// Builds on the heap a new instance of a [`Template`], or of what [`Store::flatten`] wrote.
    #[inline]
    pub fn instantiate(&mut self, cells: &[Cell]) -> Cell {
        if !cells[0].is_pointer() {
            return cells[0];
        }
        // Only a variable needs the first cell as its home.
        let skipped = usize::from(!cells[0].is(Tag::Var));
        let offset = ((self.heap.len() as u64) << 3).wrapping_sub((skipped as u64) << 3);
        let moved = move |cell: Cell| {
            Cell::from_bits(cell.bits().wrapping_add(if cell.is_pointer() { offset } else { 0 }))
        };
        match cells {
            [rest @ .., HAS_BOXES] => {
                let mut raw = 0;
                self.heap.extend(rest[skipped..].iter().map(|&cell| {
                    let is_raw = raw > 0;
                    raw = if is_raw { raw - 1 } else { cell.raw_words() };
                    if is_raw { cell } else { moved(cell) }
                }));
            }
            _ => self.heap.extend(cells[skipped..].iter().map(|&cell| moved(cell))),
        }
        moved(cells[0])
    }
}
