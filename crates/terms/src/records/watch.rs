//! Waiting for records to change, as `dif/2` and constraints must.
//!
//! A watched record is made wide, because a wide record has a slot for a variable that is bound when it
//! gains a field or merges. So records that nobody watches pay nothing.

use crate::cell::marker;
use crate::{Cell, Label, Shape, Sort, Store, Tag};

/// The slot of a wide record that holds its watcher, or `[]`.
const WATCHER: usize = 3;

impl Store {
    /// A variable that is bound when the record next gains a field or merges with another.
    pub fn watch(&mut self, record: Cell) -> Cell {
        self.watcher(record).unwrap_or_else(|| {
            let (record, watcher) = (self.widen(self.resolve(record)), self.var());
            self.assign(record.index() + WATCHER, watcher);
            watcher
        })
    }

    /// The variable that [`Store::watch`] gave, while it is unbound.
    pub fn watcher(&self, record: Cell) -> Option<Cell> {
        let record = self.resolve(record);
        let is_wide = self.header(record).shape() == Shape::WIDE;
        is_wide.then(|| self.deref(self.heap[record.index() + WATCHER])).filter(|watcher| watcher.is_var())
    }

    /// Tells whoever watches a representative that it changes.
    #[inline]
    pub(super) fn notify(&mut self, record: Cell) {
        if let Some(watcher) = self.watcher(record).filter(|_| !self.scratch.is_trial) {
            self.bind(watcher, Cell::NIL);
        }
    }

    /// Whether goals may wait on a resolved variable or record.
    pub fn is_awaited(&self, node: Cell) -> bool {
        node.is(Tag::Attributed) || node.is(Tag::Record) && self.watcher(node).is_some()
    }

    /// A new record whose labels are known to differ.
    pub fn record_of_distinct(&mut self, sort: Sort, mut fields: Vec<(Label, Cell)>) -> Cell {
        self.record(sort, &mut fields).expect("only a repeated label can clash")
    }

    /// What unifying two terms would do: each variable with its value, and each record with one that it
    /// would merge with. It is empty if they are one, and `None` if they cannot unify. Nothing changes.
    pub fn unifier(&mut self, a: Cell, b: Cell) -> Option<Vec<(Cell, Cell)>> {
        let (top, mark, woken_from) = (self.heap.len(), self.mark(), self.woken_from);
        self.scratch.is_trial = true;
        let pairs = self.unify(a, b).then(|| self.changes_since(mark.trail(), top));
        self.scratch.is_trial = false;
        self.undo(mark);
        self.woken_from = woken_from;
        pairs
    }

    /// A record made since `top` is about to go, so the first older one that merged into it stands for it.
    fn changes_since(&self, trail: usize, top: usize) -> Vec<(Cell, Cell)> {
        let (mut pairs, mut stand_ins) = (Vec::new(), rustc_hash::FxHashMap::default());
        for change in &self.trail[trail..] {
            let (place, value) = (change.place.index(), self.heap[change.place.index()]);
            if change.old.is_var() && change.old.index() == place {
                pairs.push((change.old, value));
            } else if change.old.marker() == marker::RECORD && value.is(Tag::Record) {
                let (record, merged) = (Cell::pointer(Tag::Record, place), self.representative(value));
                let other =
                    if merged.index() < top { merged } else { *stand_ins.entry(merged).or_insert(record) };
                pairs.extend((other != record).then_some((record, other)));
            }
        }
        pairs
    }
}
