//! Sorting a list of terms in the standard order, for `sort/2` and its like.
//!
//! The start of each term is written as a key: some bytes that compare as the terms do. Databases call these
//! normalised keys. Most comparisons then look at the keys alone, which lie side by side, and not at terms all
//! over the heap. Only terms with equal keys are compared in full.

use std::cmp::Ordering;

use cil_terms::{Cell, Store, View};

use crate::{Call, Result};

/// The bytes of a key. One more says whether they spell the whole term.
const LENGTH: usize = 23;

// The first byte of each kind of term. An integer's also holds its sign and its length.
const VARIABLE: u8 = 1;
const FLOAT: u8 = 2;
const BIG_NEGATIVE: u8 = 3;
const ZERO: u8 = 16;
const BIG_POSITIVE: u8 = 32;
const ATOM: u8 = 33;
const COMPOUND: u8 = 34;
const RECORD: u8 = 35;

/// Writes the start of a term as a key. Each method gives `None` when the key is full, or when it meets a part that
/// keys cannot stand for, so that `?` ends the writing there.
#[derive(Default)]
struct KeyWriter {
    /// With room for a last number to hang over.
    bytes: [u8; LENGTH + 9],
    length: usize,
}

impl KeyWriter {
    fn byte(&mut self, byte: u8) -> Option<()> {
        self.number(byte, 0, 0)
    }

    /// A byte, and the last `length` bytes of a number.
    #[inline]
    fn number(&mut self, first: u8, number: u64, length: usize) -> Option<()> {
        self.bytes[self.length] = first;
        let leading = number.unbounded_shl(64 - 8 * length as u32);
        self.bytes[self.length + 1..][..8].copy_from_slice(&leading.to_be_bytes());
        self.length += 1 + length;
        (self.length <= LENGTH).then_some(())
    }

    /// No byte of UTF-8 is 255, so there is room for the zero that ends a name.
    fn name(&mut self, name: &str) -> Option<()> {
        name.bytes().try_for_each(|byte| self.byte(byte + 1))?;
        self.byte(0)
    }

    /// Each level takes some bytes, so this recurses only a few deep.
    fn term(&mut self, store: &Store, term: Cell) -> Option<()> {
        match store.view(term) {
            View::Var(variable) => self.number(VARIABLE, variable.bits(), 5),
            View::Float(value) => {
                let flipped = if value.is_sign_negative() { u64::MAX } else { 1 << 63 };
                self.number(FLOAT, value.to_bits() ^ flipped, 8)
            }
            View::Int(value) => {
                let length = (64 - value.unsigned_abs().leading_zeros()).div_ceil(8) as u8;
                self.number(
                    if value < 0 { ZERO - length } else { ZERO + length },
                    value as u64,
                    length.into(),
                )
            }
            View::Atom(name) => self.byte(ATOM).and_then(|()| self.name(store.name(name))),
            View::Compound(compound) => {
                self.number(COMPOUND, compound.arity().min(255) as u64, 1)
                    .filter(|()| compound.arity() < 255)?;
                self.name(store.name(compound.name()))?;
                store.args(compound).iter().try_for_each(|&argument| self.term(store, argument))
            }
            View::Big(big) if store.is_negative(big) => self.byte(BIG_NEGATIVE).and(None),
            View::Big(_) => self.byte(BIG_POSITIVE).and(None),
            View::Record(_) => self.byte(RECORD).and(None),
        }
    }
}

#[derive(Clone, Copy)]
struct Keyed {
    key: [u64; 3],
    item: Cell,
}

/// How to sort.
#[derive(Clone, Copy, Default)]
pub(super) struct Sorting {
    /// The argument to sort by, which every item has, counted from 1; or 0 for the whole item.
    pub position: usize,
    pub descends: bool,
    pub drops_equals: bool,
}

impl Sorting {
    pub const AS_SET: Sorting = Sorting { position: 0, descends: false, drops_equals: true };

    fn part(self, store: &Store, item: Cell) -> Cell {
        let compound = store.as_compound(item).filter(|_| self.position > 0);
        compound.map_or(item, |compound| store.arg(compound, self.position - 1))
    }

    fn keyed(self, store: &Store, item: Cell) -> Keyed {
        let mut writer = KeyWriter::default();
        writer.bytes[LENGTH] = writer.term(store, self.part(store, item)).is_some().into();
        let (words, mask) = (writer.bytes.as_chunks().0, if self.descends { u64::MAX } else { 0 });
        Keyed { key: std::array::from_fn(|at| u64::from_be_bytes(words[at]) ^ mask), item }
    }

    /// The items in order. Equal ones keep the order that they had.
    pub fn sort(self, call: &mut Call, items: Vec<Cell>) -> Result<Vec<Cell>> {
        call.check_room(items.len() * size_of::<Keyed>())?;
        let store = call.store();
        let mut keyed: Vec<Keyed> = items.into_iter().map(|item| self.keyed(store, item)).collect();
        keyed
            .sort_by_key(|keyed| ((u128::from(keyed.key[0]) << 64) | u128::from(keyed.key[1]), keyed.key[2]));
        let mut sorted = Vec::with_capacity(keyed.len());
        for run in keyed.chunk_by(|a, b| a.key == b.key) {
            let items = run.iter().map(|keyed| keyed.item);
            let is_whole = (run[0].key[2] & 1 == 1) != self.descends;
            if is_whole || run.len() == 1 {
                sorted.extend(items.take(if self.drops_equals { 1 } else { run.len() }));
            } else {
                sorted.extend(self.sort_by_comparing(call, items.collect())?);
            }
        }
        Ok(sorted)
    }

    /// A merge sort that can stop when the time is up, since each comparison can walk two large terms.
    fn sort_by_comparing(self, call: &mut Call, mut items: Vec<Cell>) -> Result<Vec<Cell>> {
        let mut order = |a: Cell, b: Cell| -> Result<Ordering> {
            let [a, b] = [a, b].map(|item| self.part(call.store(), item));
            call.tick()?;
            let order = call.store_mut().compare(a, b);
            Ok(if self.descends { order.reverse() } else { order })
        };
        let (mut merged, mut width) = (Vec::with_capacity(items.len()), 1);
        while width < items.len() {
            for both in items.chunks(2 * width) {
                let (mut left, mut right) = both.split_at(width.min(both.len()));
                let is_in_order = width > 2 && !right.is_empty() && order(left[width - 1], right[0])?.is_le();
                while let (false, [a, ..], [b, ..]) = (is_in_order, left, right) {
                    let side = if order(*a, *b)?.is_le() { &mut left } else { &mut right };
                    merged.extend(side.split_off_first());
                }
                merged.extend(left.iter().chain(right));
            }
            items.clear();
            std::mem::swap(&mut items, &mut merged);
            width *= 2;
        }
        for item in items {
            match merged.last() {
                Some(&last) if self.drops_equals && order(last, item)?.is_eq() => {}
                _ => merged.push(item),
            }
        }
        Ok(merged)
    }
}
