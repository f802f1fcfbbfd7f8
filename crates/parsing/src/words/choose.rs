//! Chooses, among the ways to cut a text without spaces, one that has a parse.
//!
//! The cut with the fewest words is tried first, and is nearly always right. If it has no parse, a back end that
//! can parse a whole [`WordLattice`] at once is asked which way to go at each fork, which takes polynomial time
//! however many cuts there are. Any other back end is given one cut after another.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::cut::{lattice_of, likeliest_words};
use crate::backend::{LoadedGrammar, SentenceParser};
use crate::limits::{Budget, Exceeded};
use crate::word_lattice::{WordEdge, WordLattice};

/// How many cuts are tried one by one.
const MOST_CUTS: usize = 1000;

/// The words of a text: a cut that has a parse if one is found, and otherwise the likeliest.
pub fn tokenize(
    grammar: &dyn LoadedGrammar,
    parser: &mut dyn SentenceParser,
    text: &str,
    budget: &mut Budget,
) -> Result<Vec<String>, Exceeded> {
    if let Some(words) = parser.tokenize(text, budget)? {
        return Ok(words);
    }
    let likeliest = likeliest_words(grammar, text, budget)?;
    let Some(lattice) = lattice_of(grammar, text, budget)? else { return Ok(likeliest) };
    if accepts(parser, &likeliest, budget)? {
        return Ok(likeliest);
    }
    let found = match budget.briefly(|budget| parser.accepts_a_path(&lattice, budget))? {
        Some(true) => Some(narrow(parser, lattice, budget)?),
        Some(false) => None,
        None => try_each(parser, &lattice, budget)?,
    };
    Ok(found.unwrap_or(likeliest))
}

fn accepts(parser: &mut dyn SentenceParser, words: &[String], budget: &mut Budget) -> Result<bool, Exceeded> {
    let words: Vec<&str> = words.iter().map(String::as_str).collect();
    budget.briefly(|budget| parser.accepts(&words, budget))
}

/// Narrows a lattice in which some path has a parse down to one such path. At each fork from the left, it keeps
/// the longest word with which there is still a parse.
fn narrow(
    parser: &mut dyn SentenceParser,
    mut lattice: WordLattice,
    budget: &mut Budget,
) -> Result<Vec<String>, Exceeded> {
    while let Some(fork) = lattice.first_fork() {
        budget.work(lattice.edges.len())?;
        let (longest, mut trial) = (lattice.edges_from(fork)[0].end, lattice.clone());
        trial.edges.retain(|edge| edge.start != fork || edge.end == longest);
        if budget.briefly(|budget| parser.accepts_a_path(&trial, budget))? == Some(true) {
            lattice = trial;
        } else {
            lattice.edges.retain(|edge| edge.start != fork || edge.end != longest);
        }
        lattice.trim();
    }
    Ok(lattice.edges.into_iter().map(|edge| edge.word).collect())
}

/// The last word of a path from the start.
struct Step<'a> {
    edge: &'a WordEdge,
    before: Option<usize>,
}

/// Tries the paths in the order of their numbers of words. This is an A* search whose estimates are exact.
fn try_each(
    parser: &mut dyn SentenceParser,
    lattice: &WordLattice,
    budget: &mut Budget,
) -> Result<Option<Vec<String>>, Exceeded> {
    let (distances, mut steps, mut tried) = (lattice.distances(), Vec::<Step>::new(), 0);
    // A path is the fewest words that it can end with, the words that it has, and its last step.
    let mut paths = BinaryHeap::from([(Reverse(0), 0, None::<usize>)]);
    while let Some((_, length, last)) = paths.pop().filter(|_| tried < MOST_CUTS) {
        let position = last.map_or(0, |last| steps[last].edge.end);
        for edge in lattice.edges_from(position) {
            budget.allocate(4 * size_of::<Step>())?;
            let fewest = length + 1 + distances[edge.end].unwrap_or_default();
            paths.push((Reverse(fewest), length + 1, Some(steps.len())));
            steps.push(Step { edge, before: last });
        }
        if position == lattice.length {
            let backwards = std::iter::successors(last, |&step| steps[step].before);
            let mut words: Vec<String> = backwards.map(|step| steps[step].edge.word.clone()).collect();
            words.reverse();
            if accepts(parser, &words, budget)? {
                return Ok(Some(words));
            }
            tried += 1;
        }
    }
    Ok(None)
}
