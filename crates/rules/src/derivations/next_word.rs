//! The two ways to ask which words can follow some others: leave the next word unbound, or try each in its place.

use std::collections::BTreeSet;

use cil_engine::{Call, Result};
use cil_terms::{Atom, Cell, Sort, Tag};
use rustc_hash::FxHashMap;

use super::each_root;
use super::unfinished::{fill_tails_with, open_sentence};
use super::words::{split, suffixes};

/// Words in the form of the grammar's dialect.
fn in_dialect(call: &mut Call, words: &[Cell]) -> Vec<Cell> {
    suffixes(call, words).iter().rev().filter_map(|&list| Some(split(call, list)?[0])).collect()
}

/// The positions of the `candidates` that can follow `words` in a sentence of a category, and whether any word can.
pub fn solve_for_next_word(
    call: &mut Call,
    category: Cell,
    words: &[Cell],
    candidates: &[Cell],
) -> Result<(BTreeSet<usize>, bool)> {
    let (candidates, unknown) = (in_dialect(call, candidates), call.store_mut().var());
    let positions: FxHashMap<Cell, usize> = candidates.iter().copied().zip(0..).collect();
    let [sentence, next, end] = open_sentence(call, words, unknown);
    let (mut found, mut takes_any_word, mut outcome) = (BTreeSet::new(), false, Ok(()));
    each_root(call, category, sentence, end, |call| {
        let word = call.store().resolve(next);
        if word.is(Tag::Symbol) || word.is(Tag::Int) {
            return found.extend(positions.get(&word));
        }
        takes_any_word |= word.is_var() || word.is(Tag::Record) && call.store().sort_of(word) == Sort::TOP;
        // The word may be a sort, or a variable that a constraint waits for.
        for (at, &candidate) in candidates.iter().enumerate() {
            if outcome.is_ok() && !found.contains(&at) && call.store_mut().unifiable(next, candidate) {
                let fits = call.tentatively(|call| {
                    let equation = call.compound(Atom::EQUALS, &[next, candidate]);
                    call.once(equation)
                });
                outcome = fits.map(|fits| found.extend(fits.then_some(at)));
            }
        }
    })?;
    outcome.map(|()| (found, takes_any_word))
}

/// The same positions, found by trying each. All later words are among the candidates too.
pub fn try_next_words(
    call: &mut Call,
    category: Cell,
    words: &[Cell],
    candidates: &[Cell],
) -> Result<BTreeSet<usize>> {
    let (later, mut found) = (in_dialect(call, candidates), BTreeSet::new());
    fill_tails_with(call, &later)?;
    for (at, &candidate) in candidates.iter().enumerate() {
        call.tentatively(|call| {
            let [sentence, _, end] = open_sentence(call, words, candidate);
            each_root(call, category, sentence, end, |_| _ = found.insert(at))
        })?;
    }
    Ok(found)
}
