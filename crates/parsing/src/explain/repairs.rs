//! Tries small changes, to find those with which a sentence would parse.
//!
//! For "dog the barks" it finds that the first two words can be swapped.

use std::ops::Range;

use rustc_hash::FxHashSet;

use crate::backend::SentenceParser;
use crate::explanation::Repair;
use crate::limits::{Budget, Exceeded};

/// The bytes that the charts for one kind of change may take together.
const BYTES: usize = 32 << 20;
/// The most changes of one kind that are reported.
const MOST_SHOWN: usize = 2;
/// The most words in two stretches that change places.
const LONGEST_MOVE: usize = 8;
/// The most orders that are tried. Six words have 720.
const MOST_ORDERS: usize = 1000;

pub struct Repairer<'a> {
    pub parser: &'a mut dyn SentenceParser,
    pub words: &'a [&'a str],
}

impl Repairer<'_> {
    /// The constituents that could be added, and the words that could be removed or swapped.
    pub fn small_changes(self, budget: &mut Budget) -> Result<Vec<Repair>, Exceeded> {
        let Self { parser, words } = self;
        let differs_from_next = |&at: &usize| words.get(at + 1) != Some(&words[at]);
        let added = cheapest(0..=words.len(), budget, |at, budget| parser.supply(words, at..at, budget))?;
        let removed = cheapest((0..words.len()).filter(differs_from_next), budget, |position, budget| {
            let shorter = [&words[..position], &words[position + 1..]].concat();
            Ok(parser.accepts(&shorter, budget)?.then_some((0, Repair::Remove { position })))
        })?;
        let pairs = (0..words.len().saturating_sub(1)).filter(differs_from_next);
        let swapped = cheapest(pairs, budget, |position, budget| {
            let mut words = words.to_vec();
            words.swap(position, position + 1);
            Ok(parser.accepts(&words, budget)?.then_some((0, Repair::Swap { position })))
        })?;
        Ok([added, removed, swapped].concat())
    }

    /// The shortest stretches of words that could change places with the stretch after them.
    pub fn moves(self, budget: &mut Budget) -> Result<Vec<Repair>, Exceeded> {
        let Self { parser, words } = self;
        let moves: Vec<_> =
            exchanges(words.len()).filter(|(span, after)| span.len() + after.len() > 2).collect();
        let mut shortest = usize::MAX;
        cheapest(0..moves.len(), budget, |at, budget| {
            let (span, after) = moves[at].clone();
            let length = span.len() + after.len();
            let is_found = length <= shortest && parser.accepts(&exchanged(words, &span, &after), budget)?;
            shortest = if is_found { length } else { shortest };
            Ok(is_found.then_some((0, Repair::Move { span, after })))
        })
    }

    /// An order of the words that several such moves reach, the fewer the better.
    pub fn reordering(self, budget: &mut Budget) -> Result<Vec<Repair>, Exceeded> {
        let Self { parser, words } = self;
        let (moves, mut orders) =
            (Vec::from_iter(exchanges(words.len())), vec![Vec::from_iter(0..words.len())]);
        let (mut tried, mut is_found) = (FxHashSet::default(), false);
        let steps = if words.len() <= LONGEST_MOVE { MOST_ORDERS * moves.len() } else { 0 };
        cheapest(0..steps, budget, |step, budget| {
            let (first, second) = &moves[step % moves.len()];
            let Some(earlier) =
                orders.get(step / moves.len()).filter(|_| !is_found && orders.len() < MOST_ORDERS)
            else {
                return Ok(None);
            };
            let order = exchanged(earlier, first, second);
            let reordered: Vec<&str> = order.iter().map(|&position| words[position]).collect();
            if tried.insert(reordered.clone()) {
                is_found = parser.accepts(&reordered, budget)?;
                orders.push(order.clone());
            }
            Ok(is_found.then_some((0, Repair::Reorder { order })))
        })
    }

    /// The constituents that could take the place of a word.
    pub fn replacements(self, budget: &mut Budget) -> Result<Vec<Repair>, Exceeded> {
        cheapest(0..self.words.len(), budget, |at, budget| self.parser.supply(self.words, at..at + 1, budget))
    }
}

/// The positions of so many words in the order that a repair gives them, if it is one that only moves them.
pub fn order(repair: &Repair, words: usize) -> Option<Vec<usize>> {
    let positions = Vec::from_iter(0..words);
    match *repair {
        Repair::Swap { position: at } => Some(exchanged(&positions, &(at..at + 1), &(at + 1..at + 2))),
        Repair::Move { ref span, ref after } => Some(exchanged(&positions, span, after)),
        Repair::Reorder { ref order } => Some(order.clone()),
        _ => None,
    }
}

/// The words that a repair removes or moves, unless it changes the whole order or does something else.
pub fn changed(repair: &Repair) -> Option<Range<usize>> {
    match *repair {
        Repair::Remove { position } => Some(position..position + 1),
        Repair::Swap { position } => Some(position..position + 2),
        Repair::Move { ref span, ref after } => Some(span.start..after.end),
        _ => None,
    }
}

/// Each two neighbouring stretches of a sentence, the shortest together first.
fn exchanges(words: usize) -> impl Iterator<Item = (Range<usize>, Range<usize>)> {
    let together = (2..=words.min(LONGEST_MOVE))
        .flat_map(move |length| (0..=words - length).map(move |start| start..start + length));
    together
        .flat_map(|both| (both.start + 1..both.end).map(move |middle| (both.start..middle, middle..both.end)))
}

fn exchanged<T: Clone>(items: &[T], first: &Range<usize>, second: &Range<usize>) -> Vec<T> {
    let mut items = items.to_vec();
    items[first.start..second.end].rotate_left(first.len());
    items
}

/// The cheapest repairs that `attempt` finds at these positions, before the bytes run out.
fn cheapest(
    mut positions: impl Iterator<Item = usize>,
    budget: &mut Budget,
    mut attempt: impl FnMut(usize, &mut Budget) -> Result<Option<(usize, Repair)>, Exceeded>,
) -> Result<Vec<Repair>, Exceeded> {
    let mut found = Vec::new();
    let mut try_at = |at, budget: &mut Budget| match attempt(at, budget) {
        // A goal of the grammar may raise an error on words that nobody gave it.
        Err(Exceeded::Goal(_)) => Ok(()),
        outcome => outcome.map(|repair| found.extend(repair)),
    };
    budget.search(BYTES, |budget| positions.try_for_each(|at| try_at(at, budget)))?;
    found.sort_by_key(|&(cost, _)| cost);
    Ok(found.into_iter().take(MOST_SHOWN).map(|(_, repair)| repair).collect())
}
