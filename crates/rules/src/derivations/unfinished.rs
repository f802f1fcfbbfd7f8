//! Runs the rules on a sentence that is not finished: some words, the next one, and then an unbound tail.
//!
//! What a phrase takes from that tail is forgotten, since each rule binds a tail of its own. So all places beyond the
//! next word are one place, with one table for each call, and the run ends however long a sentence may be.

use std::hash::BuildHasher;

use cil_engine::{Call, Outcome, Result, write_row};
use cil_terms::{Atom, Cell, Copying, Sort, Tag, Template};
use rustc_hash::FxBuildHasher;

use super::words::{split, suffixes};
use super::{so_far, so_far_and_store};

/// The name under which a grammar's engine has [`fill_with_words`].
pub const FILL_WITH_WORDS: &str = "$fill_with_words";

/// Real words for the tail, so that goals which test a word are given one.
pub(super) struct Filling {
    /// A variable that calls [`fill_with_words`] when it is bound.
    pub tail: Template,
    pub words: Vec<Template>,
}

/// From now on, each word that a rule takes from the tail is one of these.
pub fn fill_tails_with(call: &mut Call, words: &[Cell]) -> Result<()> {
    let tail = call.store_mut().var();
    let fill = call.store_mut().named(FILL_WITH_WORDS, &[tail]);
    let freeze = call.store_mut().named("freeze", &[tail, fill]);
    call.once(freeze)?;
    let (derived, store) = so_far_and_store(call);
    let words = words.iter().map(|&word| store.template(word, Copying::PLAIN)).collect();
    derived.filling = Some(Filling { tail: store.template(tail, Copying::WITH_ATTRIBUTES), words });
    Ok(())
}

/// Gives the first cell of a list each word in turn, unless it has one, and waits for the next cell.
pub fn fill_with_words(call: &mut Call) -> Outcome {
    let filling = call.extension::<super::Derivations>().and_then(|derived| derived.filling.as_ref());
    let count = filling.map(|filling| filling.words.len());
    let (Some(count), Some([word, rest])) = (count, split(call, call.arg(0))) else { return Ok(true) };
    let tail = new_tail(call);
    if !call.store_mut().unify(rest, tail) {
        return Ok(false);
    } else if !call.store().deref(word).is_var() {
        return Ok(true);
    }
    call.each(0..count, |call, number| {
        let cell = split(call, call.arg(0));
        let (derived, store) = so_far_and_store(call);
        let word = derived.filling.as_ref().map(|filling| store.instantiate(&filling.words[number]));
        Ok(cell.zip(word).is_some_and(|([place, _], word)| store.unify(place, word)))
    })
}

fn new_tail(call: &mut Call) -> Cell {
    let (derived, store) = so_far_and_store(call);
    if let Some(filling) = &derived.filling { store.instantiate(&filling.tail) } else { store.var() }
}

/// The same words as a table keeps them: if the list is open, with a plain tail that nothing shares.
#[inline]
pub(super) fn stored(call: &mut Call, list: Cell) -> Cell {
    if so_far(call).is_unfinished() { reopened(call, list, |call| call.store_mut().var()) } else { list }
}

/// The same words as a rule gets them: if the list is open, with a new tail to take words from.
#[inline]
pub(super) fn offered(call: &mut Call, list: Cell) -> Cell {
    if so_far(call).is_unfinished() { reopened(call, list, new_tail) } else { list }
}

fn reopened(call: &mut Call, list: Cell, tail: fn(&mut Call) -> Cell) -> Cell {
    let (cells, end) = cells_of(call, list);
    let end = call.store().resolve(end);
    if !(end.is_var() || end.is(Tag::Record) && call.store().sort_of(end) == Sort::TOP) {
        return list;
    }
    let tail = tail(call);
    rebuilt(call, &cells, tail)
}

/// Each cell of a list with its word, and what follows the last.
fn cells_of(call: &Call, mut list: Cell) -> (Vec<[Cell; 2]>, Cell) {
    let mut cells = Vec::new();
    while let Some([word, rest]) = split(call, list).filter(|_| cells.len() < call.store().heap().len()) {
        cells.push([call.store().resolve(list), word]);
        list = rest;
    }
    (cells, list)
}

fn rebuilt(call: &mut Call, cells: &[[Cell; 2]], tail: Cell) -> Cell {
    let (names, store) = (call.psi_names(), call.store_mut());
    cells.iter().rev().fold(tail, |rest, &[cell, word]| {
        if cell.is(Tag::Record) {
            store.record_of_distinct(store.sort_of(cell), vec![(names.head, word), (names.tail, rest)])
        } else {
            store.compound(Atom::DOT, &[word, rest])
        }
    })
}

/// A number that the answers of a table share if they have the same words and leave the same ones. Each such kind of
/// answer has its own width, so that no next word crowds out another.
pub(super) fn kind_of_answer(call: &mut Call, places: [Cell; 2]) -> usize {
    let (pair, mut row) = (call.compound(Atom::CALL, &places), Vec::new());
    write_row(call.store_mut(), pair, &mut row);
    FxBuildHasher.hash_one(row) as usize
}

/// Some words and then one more as an open list in the grammar's dialect; that last word; and the empty list.
pub(super) fn open_sentence(call: &mut Call, words: &[Cell], next: Cell) -> [Cell; 3] {
    let lists = suffixes(call, &[words, &[next]].concat());
    let ((cells, _), tail) = (cells_of(call, lists[words.len() + 1]), call.store_mut().var());
    [rebuilt(call, &cells, tail), cells[words.len()][1], lists[0]]
}
