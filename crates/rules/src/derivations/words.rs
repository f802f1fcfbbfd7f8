//! Lists of words, and places in the sentence.
//!
//! Tables hold a place: the number of the words that remain, or a list itself if it is not the sentence's
//! end. So the size of a call or an answer does not grow with the sentence.

use cil_engine::Call;
use cil_engine::psi::constant_of_sort;
use cil_terms::{Atom, Cell, Tag, View};

use super::calls::number;
use super::nonterminals::has_psi_nonterminals;
use super::so_far;

/// The lists of the last words, from the empty one on, in the form of the grammar's dialect.
pub(super) fn suffixes(call: &mut Call, words: &[Cell]) -> Vec<Cell> {
    let mut list = call.store_mut().list(words.iter().copied());
    if has_psi_nonterminals(call) {
        list = call.psi_rules().psi_term(list);
    }
    let mut suffixes: Vec<Cell> =
        std::iter::successors(Some(list), |&list| Some(split(call, list)?[1])).collect();
    suffixes.reverse();
    suffixes
}

/// The first word of a list of either dialect, and the others.
#[inline]
pub(super) fn split(call: &Call, list: Cell) -> Option<[Cell; 2]> {
    let (store, words) = (call.store(), call.psi_names());
    match store.deref(list) {
        list if list.is(Tag::Record) => {
            Some([store.field(list, words.head)?, store.field(list, words.tail)?])
        }
        list => store.matches(list, Atom::DOT),
    }
}

/// How many words remain at a place.
#[inline]
pub(super) fn remaining(call: &Call, place: Cell) -> usize {
    let cells = || std::iter::successors(split(call, place), |cell| split(call, cell[1]));
    place.as_int().map_or_else(|| cells().take(call.store().heap().len()).count(), |count| count as usize)
}

#[inline]
pub(super) fn words_at(call: &Call, place: Cell) -> Cell {
    let suffix = place.as_int().and_then(|count| so_far(call).suffixes.get(count as usize));
    suffix.copied().unwrap_or(place)
}

/// The place of a list of words, which is most likely at or just after another.
#[inline]
pub(super) fn place_of_words(call: &mut Call, words: Cell, likely: Option<Cell>) -> Cell {
    let (words, suffixes) = (call.store().resolve(words), &so_far(call).suffixes);
    let most =
        likely.and_then(Cell::as_int).map_or(usize::MAX, |count| count as usize + 1).min(suffixes.len());
    match suffixes[..most].iter().rposition(|&suffix| call.store().resolve(suffix) == words) {
        Some(count) => number(count),
        None => place_of_copy(call, words),
    }
}

#[cold]
fn place_of_copy(call: &mut Call, words: Cell) -> Cell {
    if words.is(Tag::Int) {
        return call.compound(Atom::CALL, &[words]);
    }
    let count = remaining(call, words);
    let suffix = so_far(call).suffixes.get(count).copied();
    if suffix.is_some_and(|suffix| call.store_mut().identical(suffix, words)) { number(count) } else { words }
}

/// The text of a word, unless the term is none.
pub(super) fn spelling_of(call: &mut Call, word: Cell) -> Option<String> {
    let word = match call.store().view(word) {
        View::Record(record) => {
            let mut sort = call.store().sort_of(record);
            // A sort stands for the words below it.
            while let Some(&below) = call.store().sorts.children(sort).first() {
                sort = below;
            }
            (sort != cil_terms::Sort::TOP).then(|| constant_of_sort(call.store_mut(), sort))?
        }
        _ => call.store().deref(word),
    };
    match word.as_atom() {
        Some(name) => Some(call.store().name(name).to_owned()),
        None => word.is_number().then(|| call.brief_text(word)),
    }
}
