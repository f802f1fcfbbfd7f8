//! Which terms on the heap are known to equal which interned ones, so that no term is read or built twice.
//!
//! A sighting holds only until backtracking drops its term, or unbinds a variable in it. The machine is not
//! asked to report that. Instead each sighting has a time, and the present time is kept in a cell of the
//! heap, whose changes are trailed. Backtracking turns that clock back, and the sightings that are then in
//! the future are forgotten.

use rustc_hash::FxHashMap;

use crate::{Cell, Store};

#[derive(Clone, Default)]
pub(crate) struct Sightings {
    /// The word that stands for each term.
    words: FxHashMap<Cell, Cell>,
    /// For the words of some large terms, a term on the heap.
    terms: FxHashMap<Cell, Cell>,
    /// The terms with the times at which they were seen, from the earliest.
    log: Vec<(Cell, i64)>,
    /// The index of the clock on the heap, and a time that is later than any it has shown.
    clock: Option<usize>,
    next_time: i64,
}

impl Sightings {
    #[inline]
    pub fn word_for(&self, term: Cell) -> Option<Cell> {
        if self.log.is_empty() { None } else { self.words.get(&term).copied() }
    }

    pub fn term_for(&self, word: Cell) -> Option<Cell> {
        self.terms.get(&word).copied()
    }

    pub fn add(&mut self, term: Cell, word: Cell) {
        self.words.insert(term, word);
        self.log.push((term, self.next_time));
    }

    /// Lets a term that has been added be used wherever its word is instantiated.
    pub fn offer(&mut self, term: Cell, word: Cell) {
        self.terms.entry(word).or_insert(term);
    }

    /// Keeps the sightings for which `place` gives a term, under that term. None stays on offer, because the
    /// collector may have undone bindings in a term that only a choice point can reach.
    pub fn retain(&mut self, place: impl Fn(Cell, Cell) -> Option<Cell>) {
        let old = std::mem::take(&mut self.words);
        self.terms = FxHashMap::default();
        self.log.retain_mut(|(term, _)| {
            let word = old[term];
            place(*term, word).map(|new| (*term, _) = (new, self.words.insert(new, word))).is_some()
        });
    }
}

impl Store {
    /// Lets the store remember sightings, without which it interns nothing. It must be called before the first
    /// mark or choice point.
    pub fn enable_interning(&mut self) {
        assert_eq!(self.boundary, 0, "the clock must be older than anything that can be undone");
        self.interned.sightings.clock = Some(self.heap.len());
        self.interned.sightings.next_time = 1;
        self.heap.push(Cell::int(0));
    }

    /// Must be told before an argument of a compound is replaced, as `setarg/3` does.
    #[inline]
    pub fn note_mutation(&mut self, compound: Cell) {
        if self.interned.sightings.word_for(compound).is_some() {
            self.interned.sightings.retain(|_, _| None);
        }
    }

    pub(super) fn can_intern(&self) -> bool {
        self.interned.sightings.clock.is_some()
    }

    /// Forgets the sightings that backtracking has undone.
    #[inline]
    pub(crate) fn expire_sightings(&mut self) {
        let Sightings { words, terms, log, clock: Some(clock), .. } = &mut self.interned.sightings else {
            return;
        };
        while let Some((term, _)) = log.pop_if(|&mut (_, time)| Some(time) > self.heap[*clock].as_int()) {
            if let Some(word) = words.remove(&term).filter(|word| terms.get(word) == Some(&term)) {
                terms.remove(&word);
            }
        }
    }

    /// Moves the clock up to the sightings that have just been added.
    pub(super) fn confirm_sightings(&mut self) {
        let sightings = &mut self.interned.sightings;
        if let (Some(clock), Some(&(_, time))) = (sightings.clock, sightings.log.last())
            && time == sightings.next_time
        {
            sightings.next_time += 1;
            self.assign(clock, Cell::int(time));
        }
    }
}
