//! The clauses of one predicate, and the hash indexes that find the few which can match a call.
//!
//! Nothing is declared. When calls keep going through many clauses, an index is built on a place at which
//! they are bound: any argument, or a place inside one.

use std::collections::hash_map::Entry;
use std::rc::Rc;

use cil_terms::{Cell, Store};
use rustc_hash::FxHashMap;

use super::cursor::{List, Run};
use super::probe::{Probe, SAMPLES};
use super::{Clause, End, Key};

/// So few clauses are simply gone through.
const FEW: usize = 8;
const MAX_INDEXES: usize = 32;
/// About what an index takes for each clause.
const ENTRY_BYTES: usize = 32;
/// How many calls may do without a good index before one looks for a better.
const SLOW_CALLS: usize = 64;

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
    probe: Probe,
    /// How many clauses have been added.
    entries: usize,
    /// The keys that one clause has, and those that several have.
    single: FxHashMap<Key, Rc<Clause>>,
    shared: FxHashMap<Key, Rc<List>>,
    /// The clauses that fit any key.
    open: Rc<List>,
}

impl Index {
    fn add(&mut self, store: &Store, clause: Rc<Clause>, end: End) {
        self.entries += 1;
        match self.probe.key_of_clause(store, &clause) {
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
        let key = Some(self.probe.key_of_call(store, arguments)).filter(|&key| key != Key::ANY)?;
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

    /// Adds a clause. Here and below, `bytes` is kept up to date with what the indexes take.
    pub(super) fn add(
        &mut self,
        store: &Store,
        mut clause: Clause,
        end: End,
        bytes: &mut usize,
    ) -> Rc<Clause> {
        let (first, last) = &mut self.orders;
        let (order, step) = if end == End::First { (first, -1) } else { (last, 1) };
        *order += step;
        clause.order = *order;
        let clause = Rc::new(clause);
        self.indexes.iter_mut().for_each(|index| index.add(store, clause.clone(), end));
        *bytes += ENTRY_BYTES * self.indexes.len();
        self.all.add(clause.clone(), end);
        self.live += 1;
        clause
    }

    /// Notes that a clause has been erased. Once most are, the lists are built anew, which frees them.
    pub(super) fn note_erased(&mut self, bytes: &mut usize) {
        self.live -= 1;
        self.erased += 1;
        if self.erased > self.live + FEW {
            self.all = List::of(self.iter().collect());
            *bytes -= self.indexes.drain(..).map(|index| ENTRY_BYTES * index.entries).sum::<usize>();
            (self.erased, self.tolerance) = (0, 0);
        }
    }

    /// The clauses that may match a call, in two runs to be merged.
    #[inline]
    pub(super) fn select(&mut self, store: &Store, arguments: &[Cell], bytes: &mut usize) -> [Run; 2] {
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
        self.improve(store, arguments, best, bytes)
    }

    /// Builds indexes on the places where the call is bound, until one leaves few clauses.
    #[cold]
    fn improve(
        &mut self,
        store: &Store,
        arguments: &[Cell],
        mut best: ([Run; 2], usize),
        bytes: &mut usize,
    ) -> [Run; 2] {
        let samples: Vec<_> = best.0.iter().flat_map(|run| run.samples(SAMPLES)).collect();
        for probe in Probe::candidates(store, arguments, &samples) {
            let is_new = self.indexes.iter().all(|index| !index.probe.is_like(&probe));
            if is_new && best.1 > FEW && self.indexes.len() < MAX_INDEXES {
                let mut index = Index { probe, ..Index::default() };
                self.iter().for_each(|clause| index.add(store, clause, End::Last));
                *bytes += ENTRY_BYTES * index.entries;
                best = index.select(store, arguments).filter(|found| found.1 < best.1).unwrap_or(best);
                let place = self.indexes.partition_point(|other| other.key_count() >= index.key_count());
                self.indexes.insert(place, index);
            }
        }
        self.tolerance = if best.1 > FEW { SLOW_CALLS * FEW } else { 0 };
        best.0
    }
}

#[cfg(test)]
mod tests {
    use cil_syntax::{Dialect, Source};

    use super::*;
    use crate::Engine;

    /// How many of 300 clauses are left to try, for a call that has the key of one. `Key` is made from `I`.
    fn candidates(stored: &str, called: &str) -> usize {
        let text = format!(
            "long(I, Tail, Key) :- number_codes(I, C), append(C, Tail, End), append(\"a/long/beginning/\", End, Key).
             :- forall((between(1000, 1299, I), {stored}), assertz(kv(Key)))."
        );
        let mut engine = Engine::new();
        assert!(engine.load(&Source::new("keys", text), Dialect::Cil).unwrap().is_empty());
        let goal = engine.read_goal(&format!("Key = Key, I = 1234, {called}, \\+ \\+ kv(Key)")).unwrap();
        assert!(engine.once(goal.term).unwrap(), "{called}");
        let functor = cil_terms::Functor::new(engine.store.atom("kv"), 1);
        let predicate = engine.predicate_in(cil_terms::Atom::USER, functor);
        let runs = engine.database[predicate].clauses.select(&engine.store, &[goal.variables[0].1], &mut 0);
        runs.iter().map(|run| run.samples(usize::MAX).len()).sum()
    }

    #[test]
    fn long_and_big_keys_are_told_apart() {
        for key in [
            "Key is I << 70",
            "Key is I * 1024.0",
            "long(I, [], Key)",
            "long(I, _, Key)",
            "long(I, [], K), Key = f(_, K)",
            "long(I, [], K), Key = {word/K}",
            "Key = a(b(c(d(e(f(I, _))))))",
            "length(L, 60), append(L, [I], M), Key =.. [f|M]",
            "findall(B, (between(0, 10, P), B is I >> P /\\ 1), Key)",
        ] {
            assert!(candidates(key, key) <= FEW, "{key}");
        }
        assert!(candidates("long(I, _, Key)", "long(I, \"more\", Key)") <= FEW);
    }
}
