//! Records with too many labels for a shape, which people use as dictionaries and arrays.
//!
//! Such a record holds a count and a pointer to labels and values by turns: a hash table with open
//! addressing, at most half full, whose changes are trailed like any other.

use crate::cell::marker;
use crate::{Cell, Header, Label, Shape, Sort, Store, Tag};

pub(super) fn entries(table: &[Cell]) -> impl Iterator<Item = (Label, Cell)> + '_ {
    let used = table.chunks_exact(2).filter(|entry| entry[0] != Cell::NOTHING);
    used.map(|entry| (Label::from_word(entry[0]), entry[1]))
}

/// The index in `table` of the label, or of the free place where it belongs.
/// Labels that are numbered in a row get places in a row, which keeps arrays in the cache.
#[inline]
fn place(table: &[Cell], label: Label) -> usize {
    let word = label.word();
    let number = word.as_int().map_or(word.number().into(), |int| int as u64);
    let scattered = (number >> 6).wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 32;
    let mask = table.len() / 2 - 1;
    let mut place = number.wrapping_add(scattered) as usize & mask;
    while table[2 * place] != word && table[2 * place] != Cell::NOTHING {
        place = (place + 67) & mask;
    }
    2 * place
}

/// Appends a table with room for as many fields again.
fn write_table(fields: &[(Label, Cell)], out: &mut Vec<Cell>) {
    let places = (2 * fields.len() + 2).next_power_of_two();
    out.push(Cell::symbol(marker::TABLE, 2 * places as u32));
    let start = out.len();
    out.resize(start + 2 * places, Cell::NOTHING);
    for &(label, value) in fields {
        let index = start + place(&out[start..], label);
        (out[index], out[index + 1]) = (label.word(), value);
    }
}

impl Store {
    pub(super) fn wide_record(&mut self, sort: Sort, fields: &[(Label, Cell)]) -> Cell {
        let start = self.heap.len();
        let (count, table) = (Cell::int(fields.len() as i64), Cell::pointer(Tag::Struct, start + 4));
        self.heap.extend([Header::new(sort, Shape::WIDE).cell(), count, table, Cell::NIL]);
        write_table(fields, &mut self.heap);
        Cell::pointer(Tag::Record, start)
    }

    /// The wide record that a representative is, or that it is now forwarded to.
    pub(super) fn widen(&mut self, record: Cell) -> Cell {
        let header = self.header(record);
        if header.shape() == Shape::WIDE {
            return record;
        }
        let fields: Vec<_> = self.fields(record).collect();
        let wide = self.wide_record(header.sort(), &fields);
        self.assign(record.index(), wide);
        wide
    }

    #[inline]
    pub(super) fn wide_count(&self, record: Cell) -> usize {
        self.heap[record.index() + 1].index()
    }

    /// Where the labels and values of a wide record lie.
    #[inline]
    fn table_range(&self, record: Cell) -> std::ops::Range<usize> {
        let start = self.heap[record.index() + 2].index() + 1;
        start..start + self.heap[start - 1].number() as usize
    }

    #[inline]
    pub(super) fn table(&self, record: Cell) -> &[Cell] {
        &self.heap[self.table_range(record)]
    }

    pub(super) fn wide_slot(&self, record: Cell, label: Label) -> Option<usize> {
        let index = self.table_range(record).start + place(self.table(record), label);
        (self.heap[index] != Cell::NOTHING).then_some(index + 1)
    }

    /// Adds a field that is absent.
    pub(super) fn wide_insert(&mut self, record: Cell, label: Label, value: Cell) {
        self.notify(record);
        let count = self.wide_count(record) + 1;
        if count.is_power_of_two() {
            let fields: Vec<_> = entries(self.table(record)).chain([(label, value)]).collect();
            self.assign(record.index() + 2, Cell::pointer(Tag::Struct, self.heap.len()));
            write_table(&fields, &mut self.heap);
        } else {
            let index = self.table_range(record).start + place(self.table(record), label);
            self.assign(index, label.word());
            self.assign(index + 1, value);
        }
        self.assign(record.index() + 1, Cell::int(count as i64));
    }

    /// Moves the fields of the smaller representative into the larger, and gives the pairs of common values.
    #[cold]
    pub(super) fn merge_wide(&mut self, a: Cell, b: Cell, sort: Sort) -> Vec<(Cell, Cell)> {
        let weight =
            |record| (self.field_count(record), self.header(record).rank(), std::cmp::Reverse(record));
        let (part, whole) = if weight(a) < weight(b) { (a, b) } else { (b, a) };
        let rank = self.header(whole).rank().max(self.header(part).rank().saturating_add(1));
        self.notify(part);
        self.notify(whole);
        let whole = self.widen(whole);
        let fields: Vec<_> = self.fields(part).collect();
        self.assign(part.index(), whole);
        self.heap[whole.index()] = self.header(whole).with_rank(rank).cell();
        self.set_sort(whole, sort);
        let mut common = Vec::new();
        for (label, value) in fields {
            match self.wide_slot(whole, label) {
                Some(slot) => common.push((self.heap[slot], value)),
                None => self.wide_insert(whole, label, value),
            }
        }
        common
    }

    /// Appends a copy that is laid out the same however the record was filled. Its table would lie at
    /// `table`. Without a watcher to keep, a record that is small enough gets its shape back.
    #[cold]
    pub(crate) fn flatten_wide(
        &mut self,
        record: Cell,
        watcher: Option<Cell>,
        table: Cell,
        out: &mut Vec<Cell>,
    ) {
        let sort = self.header(record).sort();
        let mut fields: Vec<_> = entries(self.table(record)).collect();
        fields.sort_unstable_by_key(|&(label, _)| label);
        if watcher.is_none() && fields.len() <= Shape::MAX_LABELS {
            let labels: Vec<_> = fields.iter().map(|&(label, _)| label).collect();
            out.push(Header::new(sort, self.shapes.intern(&labels)).cell());
            out.extend(fields.iter().map(|&(_, value)| value));
        } else {
            let count = Cell::int(fields.len() as i64);
            out.extend([Header::new(sort, Shape::WIDE).cell(), count, table, watcher.unwrap_or(Cell::NIL)]);
            write_table(&fields, out);
        }
    }
}
