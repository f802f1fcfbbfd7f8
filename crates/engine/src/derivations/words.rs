//! Lists of words, and places in the sentence.
//!
//! Tables hold a place: the number of the words that remain, or a list itself if it is not the sentence's
//! end. So the size of a call or an answer does not grow with the sentence.

use cil_terms::{Atom, Cell, Tag, View};

use super::calls::number;
use crate::ig::Form;
use crate::psi::constant_of_sort;
use crate::{Engine, ig};

impl Engine {
    /// The lists of the last words, from the empty one on, in the form of the grammar's dialect.
    pub(super) fn suffixes(&mut self, words: &[Cell]) -> Vec<Cell> {
        let mut list = self.store.list(words.iter().copied());
        if self.has_psi_nonterminals() {
            list = ig::convert(self, list, Form::Psi).0;
        }
        let mut suffixes: Vec<Cell> =
            std::iter::successors(Some(list), |&list| Some(self.split(list)?[1])).collect();
        suffixes.reverse();
        suffixes
    }

    /// The first word of a list of either dialect, and the others.
    #[inline]
    pub(super) fn split(&self, list: Cell) -> Option<[Cell; 2]> {
        let (store, words) = (&self.store, self.psi_names);
        match store.deref(list) {
            list if list.is(Tag::Record) => {
                Some([store.field(list, words.head)?, store.field(list, words.tail)?])
            }
            list => store.matches(list, Atom::DOT),
        }
    }

    /// How many words remain at a place.
    #[inline]
    pub(super) fn remaining(&self, place: Cell) -> usize {
        let cells = || std::iter::successors(self.split(place), |cell| self.split(cell[1]));
        place.as_int().map_or_else(|| cells().take(self.store.heap().len()).count(), |count| count as usize)
    }

    #[inline]
    pub(super) fn words_at(&self, place: Cell) -> Cell {
        let suffix = place.as_int().and_then(|count| self.record_so_far().suffixes.get(count as usize));
        suffix.copied().unwrap_or(place)
    }

    /// The place of a list of words, which is most likely at or just after another.
    #[inline]
    pub(super) fn place_of_words(&mut self, words: Cell, likely: Option<Cell>) -> Cell {
        let (words, suffixes) = (self.store.resolve(words), &self.record_so_far().suffixes);
        let most =
            likely.and_then(Cell::as_int).map_or(usize::MAX, |count| count as usize + 1).min(suffixes.len());
        match suffixes[..most].iter().rposition(|&suffix| self.store.resolve(suffix) == words) {
            Some(count) => number(count),
            None => self.place_of_copy(words),
        }
    }

    #[cold]
    fn place_of_copy(&mut self, words: Cell) -> Cell {
        if words.is(Tag::Int) {
            return self.store.compound(Atom::CALL, &[words]);
        }
        let count = self.remaining(words);
        let suffix = self.record_so_far().suffixes.get(count).copied();
        if suffix.is_some_and(|suffix| self.store.identical(suffix, words)) { number(count) } else { words }
    }

    /// The text of a word, unless the term is none.
    pub(super) fn spelling_of(&mut self, word: Cell) -> Option<String> {
        let word = match self.store.view(word) {
            View::Record(record) => {
                let mut sort = self.store.sort_of(record);
                // A sort stands for the words below it.
                while let Some(&below) = self.store.sorts.children(sort).first() {
                    sort = below;
                }
                (sort != cil_terms::Sort::TOP).then(|| constant_of_sort(&mut self.store, sort))?
            }
            _ => self.store.deref(word),
        };
        match word.as_atom() {
            Some(name) => Some(self.store.name(name).to_owned()),
            None => word.is_number().then(|| self.brief_text(word)),
        }
    }
}
