//! Open records, which are CIL's feature structures: sets of labelled values, such as `{num/sg, per/3}`, that
//! gain fields when they are unified.
//!
//! A record is a [`Header`] and one slot for each label of its [`Shape`]. When it merges into another, its
//! header is overwritten with a pointer to that one. Every function here that takes a record follows bound
//! variables and such pointers first.

mod labels;
mod merge;
mod shapes;
mod watch;
mod wide;

pub(crate) use labels::Labels;
pub use labels::{Label, NotALabel};
pub(crate) use merge::Policy;
pub(crate) use shapes::Shapes;
pub use shapes::{Join, Shape};

use crate::cell::marker;
use crate::{Cell, Sort, Store, Tag};

/// The first word of a record that has not merged into another: its rank, sort and shape.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Header(u64);

impl Header {
    const RANK: u64 = 0xFF << 8;

    #[inline(always)]
    pub const fn new(sort: Sort, shape: Shape) -> Header {
        Header(marker::RECORD as u64 | (sort.number() as u64) << 16 | (shape.number() as u64) << 40)
    }

    #[inline(always)]
    pub const fn from_cell(cell: Cell) -> Header {
        debug_assert!(cell.marker() == marker::RECORD);
        Header(cell.bits())
    }

    /// The header that a word is, if it is one.
    #[inline(always)]
    pub const fn try_from_cell(cell: Cell) -> Option<Header> {
        if cell.marker() == marker::RECORD { Some(Header(cell.bits())) } else { None }
    }

    #[inline(always)]
    pub const fn cell(self) -> Cell {
        Cell::from_bits(self.0)
    }

    #[inline(always)]
    pub const fn sort(self) -> Sort {
        Sort::from_number((self.0 >> 16) as u32 & 0xFF_FFFF)
    }

    #[inline(always)]
    pub const fn shape(self) -> Shape {
        Shape::from_number((self.0 >> 40) as u32)
    }

    /// About the length of the longest chain of records of this shape that have merged into this one.
    #[inline(always)]
    pub(crate) const fn rank(self) -> u8 {
        (self.0 >> 8) as u8
    }

    #[inline(always)]
    pub(crate) const fn with_rank(self, rank: u8) -> Header {
        Header(self.0 & !Header::RANK | (rank as u64) << 8)
    }
}

impl Store {
    /// A new record. A repeated label unifies its values, and gives `None` if they clash.
    pub fn record(&mut self, sort: Sort, fields: &mut [(Label, Cell)]) -> Option<Cell> {
        fields.sort_by_key(|&(label, _)| label);
        let groups = || fields.chunk_by(|a, b| a.0 == b.0);
        if !groups().all(|group| group[1..].iter().all(|other| self.unify(group[0].1, other.1))) {
            return None;
        }
        let count = groups().count();
        if count > Shape::MAX_LABELS {
            let fields: Vec<_> = groups().map(|group| group[0]).collect();
            return Some(self.wide_record(sort, &fields));
        }
        let mut labels = [Label::NONE; Shape::MAX_LABELS];
        labels.iter_mut().zip(groups()).for_each(|(label, group)| *label = group[0].0);
        let record = Cell::pointer(Tag::Record, self.heap.len());
        self.heap.push(Header::new(sort, self.shapes.intern(&labels[..count])).cell());
        self.heap.extend(groups().map(|group| group[0].1));
        Some(record)
    }

    /// A new record without fields.
    pub fn empty_record(&mut self, sort: Sort) -> Cell {
        self.heap.push(Header::new(sort, Shape::EMPTY).cell());
        Cell::pointer(Tag::Record, self.heap.len() - 1)
    }

    /// The record that a dereferenced one has merged into, or itself.
    #[inline(always)]
    pub fn representative(&self, mut record: Cell) -> Cell {
        loop {
            let first = self.heap[record.index()];
            if !first.is(Tag::Record) {
                return record;
            }
            record = first;
        }
    }

    /// The header of a representative.
    #[inline(always)]
    pub fn header(&self, record: Cell) -> Header {
        Header::from_cell(self.heap[record.index()])
    }

    #[inline]
    pub fn sort_of(&self, record: Cell) -> Sort {
        self.header(self.resolve(record)).sort()
    }

    /// The index on the heap of the slot with this label.
    #[inline]
    pub fn slot(&self, record: Cell, label: Label) -> Option<usize> {
        let record = self.resolve(record);
        match self.header(record).shape() {
            Shape::WIDE => self.wide_slot(record, label),
            shape => Some(record.index() + 1 + self.shapes.labels(shape).iter().position(|&l| l == label)?),
        }
    }

    /// The dereferenced value of a field.
    #[inline]
    pub fn field(&self, record: Cell, label: Label) -> Option<Cell> {
        self.slot(record, label).map(|slot| self.deref(self.heap[slot]))
    }

    /// The dereferenced value of a field, which is added with a new variable if it is absent.
    pub fn field_or_add(&mut self, record: Cell, label: Label) -> Cell {
        self.field(record, label).unwrap_or_else(|| {
            let (record, value) = (self.resolve(record), self.var());
            if self.header(record).shape() == Shape::WIDE {
                self.wide_insert(record, label, value);
            } else {
                let single = Cell::pointer(Tag::Record, self.heap.len());
                self.heap.extend([Header::new(Sort::TOP, self.shapes.intern(&[label])).cell(), value]);
                self.merge(record, single);
            }
            value
        })
    }

    pub fn field_count(&self, record: Cell) -> usize {
        let record = self.resolve(record);
        match self.header(record).shape() {
            Shape::WIDE => self.wide_count(record),
            shape => self.shapes.labels(shape).len(),
        }
    }

    /// The labels and their values, not dereferenced, in an order that means nothing.
    #[inline]
    pub fn fields(&self, record: Cell) -> impl Iterator<Item = (Label, Cell)> + '_ {
        let record = self.resolve(record);
        let shape = self.header(record).shape();
        let slots = self.heap[record.index() + 1..].iter().copied();
        let table = if shape == Shape::WIDE { self.table(record) } else { &[] };
        self.shapes.labels(shape).iter().copied().zip(slots).chain(wide::entries(table))
    }

    /// The labels and their values, in the standard order of the labels.
    pub fn sorted_fields(&mut self, record: Cell) -> Vec<(Label, Cell)> {
        let mut fields: Vec<_> = self.fields(record).collect();
        fields.sort_unstable_by(|a, b| self.compare_labels(a.0, b.0));
        fields
    }
}
