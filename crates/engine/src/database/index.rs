//! The clauses of one predicate, and the hash indexes that find the few which can match a call.
//!
//! Nothing is declared. When calls keep going through many clauses, an index is built on a place at which
//! they are bound: any argument, or a place inside one.

use std::collections::hash_map::Entry;
use std::rc::Rc;

use cil_terms::{Cell, Store};
use rustc_hash::FxHashMap;

use super::cursor::{List, Run};
use super::{Clause, End, Key, Path};

/// So few clauses are simply gone through.
const FEW: usize = 8;
const MAX_INDEXES: usize = 24;
/// How many calls may do without a good index before one looks for a better.
const PATIENCE: usize = 64;

#[derive(Default)]
pub struct Clauses {
    all: Rc<List>,
    live: usize,
    /// How many have been erased since the lists were last built anew.
    erased: usize,
    /// The orders of the first and the last clause.
    orders: (i64, i64),
    indexes: Vec<Index>,
    /// The work, in clauses, that calls may still waste before better indexes are looked for.
    tolerance: usize,
}

/// The clauses by their keys at one place, or at several together.
#[derive(Default)]
struct Index {
    paths: Vec<Path>,
    /// The keys that one clause has, and those that several have.
    single: FxHashMap<Key, Rc<Clause>>,
    shared: FxHashMap<Key, Rc<List>>,
    /// The clauses that fit any key.
    open: Rc<List>,
}

impl Index {
    #[inline]
    fn key(&self, at: impl Fn(&Path) -> Key) -> Key {
        let mut whole = at(&self.paths[0]);
        for path in &self.paths[1..] {
            whole = match (whole, at(path)) {
                (Key::ANY, _) | (_, Key::ANY) => Key::ANY,
                (Key(a), Key(b)) => Key((a.wrapping_mul(0x9E37_79B9_7F4A_7C15).rotate_left(29) ^ b) | 1),
            };
        }
        whole
    }

    fn add(&mut self, store: &Store, clause: Rc<Clause>, end: End) {
        match self.key(|path| clause.key_at(store, path)) {
            Key::ANY => self.open.add(clause, end),
            Key::OFF_PATH => {}
            key if let Some(list) = self.shared.get(&key) => list.add(clause, end),
            key => match self.single.entry(key) {
                Entry::Occupied(first) if !first.get().is_erased() => {
                    let list = List::of([first.remove()].into());
                    list.add(clause, end);
                    self.shared.insert(key, list);
                }
                entry => _ = entry.insert_entry(clause),
            },
        }
    }

    fn key_count(&self) -> usize {
        self.single.len() + self.shared.len()
    }

    /// The clauses for a call and about how many they are, unless it is unbound here.
    #[inline]
    fn select(&mut self, store: &Store, arguments: &[Cell]) -> Option<([Run; 2], usize)> {
        let key = Some(self.key(|path| path.key_in_call(store, arguments))).filter(|&key| key != Key::ANY)?;
        let (keyed, count) = match self.shared.get_mut(&key) {
            Some(list) => (Run::over(list), list.len()),
            None => self.single.get(&key).map_or((Run::default(), 0), |clause| (Run::single(clause), 1)),
        };
        Some(([keyed, Run::over(&mut self.open)], count + self.open.len()))
    }
}

impl Clauses {
    pub fn len(&self) -> usize {
        self.live
    }

    pub fn is_empty(&self) -> bool {
        self.live == 0
    }

    /// Differs after any change, as long as clauses are only added last.
    pub fn version(&self) -> (usize, i64) {
        (self.live, self.orders.1)
    }

    pub fn iter(&self) -> impl Iterator<Item = Rc<Clause>> + '_ {
        self.all.iter().filter(|clause| !clause.is_erased())
    }

    /// The clause with this order, unless it has been erased.
    pub fn find(&self, order: i64) -> Option<Rc<Clause>> {
        self.all.find(order).filter(|clause| !clause.is_erased())
    }

    pub(super) fn add(&mut self, store: &Store, mut clause: Clause, end: End) -> Rc<Clause> {
        let (first, last) = &mut self.orders;
        let (order, step) = if end == End::First { (first, -1) } else { (last, 1) };
        *order += step;
        clause.order = *order;
        let clause = Rc::new(clause);
        self.indexes.iter_mut().for_each(|index| index.add(store, clause.clone(), end));
        self.all.add(clause.clone(), end);
        self.live += 1;
        clause
    }

    /// Notes that a clause has been erased. Once most are, the lists are built anew, which frees them.
    pub(super) fn note_erased(&mut self) {
        self.live -= 1;
        self.erased += 1;
        if self.erased > self.live + FEW {
            self.all = List::of(self.iter().collect());
            self.indexes.clear();
            (self.erased, self.tolerance) = (0, 0);
        }
    }

    /// The clauses that may match a call, in two runs to be merged.
    #[inline]
    pub(super) fn select(&mut self, store: &Store, arguments: &[Cell]) -> [Run; 2] {
        let mut best = ([Run::over(&mut self.all), Run::default()], self.all.len());
        if self.live <= FEW {
            return best.0;
        }
        for index in &mut self.indexes {
            if let Some(found) = index.select(store, arguments).filter(|found| found.1 < best.1) {
                best = found;
                if best.1 <= FEW {
                    return best.0;
                }
            }
        }
        if let Some(left) = self.tolerance.checked_sub(best.1) {
            self.tolerance = left;
            return best.0;
        }
        self.improve(store, arguments, best)
    }

    /// Builds indexes on the places where the call is bound, until one leaves few clauses.
    #[cold]
    fn improve(&mut self, store: &Store, arguments: &[Cell], mut best: ([Run; 2], usize)) -> [Run; 2] {
        let bound = Path::bound_in(store, arguments);
        let is_atomic = |path: &&Path| {
            path.follow(store, store.heap(), arguments[path.argument]).is_ok_and(|term| term.is_atomic())
        };
        let together: Vec<Path> = bound.iter().filter(is_atomic).take(4).cloned().collect();
        let mut wanted: Vec<Vec<Path>> = bound.iter().map(|path| vec![path.clone()]).collect();
        wanted.insert(bound.len().min(6), together);
        for paths in wanted {
            let is_new = !paths.is_empty() && self.indexes.iter().all(|index| index.paths != paths);
            if is_new && best.1 > FEW && self.indexes.len() < MAX_INDEXES {
                let mut index = Index { paths, ..Index::default() };
                self.iter().for_each(|clause| index.add(store, clause, End::Last));
                best = index.select(store, arguments).filter(|found| found.1 < best.1).unwrap_or(best);
                let place = self.indexes.partition_point(|other| other.key_count() >= index.key_count());
                self.indexes.insert(place, index);
            }
        }
        self.tolerance = if best.1 > FEW { PATIENCE * FEW } else { 0 };
        best.0
    }
}
