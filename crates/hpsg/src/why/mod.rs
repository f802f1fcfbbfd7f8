//! Finds why a sentence has no parse, with no guess from the user.
//!
//! The sentence is parsed again, and this time a rule may be forced on words that do not suit it, at a cost (`faults`).
//! The cheapest derivation (`near`) is built in full, and its faults are told with the lines of TDL behind them
//! (`blame`, `order`). A word whose affixes do not go together is explained without the rest of the sentence (`words`).

mod blame;
mod faults;
mod near;
mod order;
mod words;

use cil_parsing::{Budget, Exceeded, Miss};

use self::faults::{Cost, Tariff, VALUE};
use self::near::{Search, is_admitted};
pub use self::order::Order;
pub use self::words::{is_known, respellings};
use crate::parse::{Parser, Word};
use crate::words::InputToken;

/// Only the innermost faults of a derivation are told.
const MOST_TOLD: usize = 2;
/// The search is given up when it has taken so many bytes.
const MOST_MEMORY: usize = 200 << 20;
/// A longer sentence is not searched, since the time grows with the cube of its length.
const MOST_TOKENS: u32 = 70;

/// The most that a derivation may cost, in each round of a search: one small fault, two wrong values, two small
/// faults, an argument too many, and several of these. A lower bound makes a round quicker.
const ROUNDS: [Cost; 5] = [32, 41, 51, 64, 110];

/// The clash of a sentence that has one wrong value, such as a case, or of a word that cannot be made.
pub fn small_miss(
    parser: &mut Parser,
    input: &[InputToken],
    budget: &mut Budget,
) -> Result<Vec<Miss>, Exceeded> {
    let misses = told(parser, budget, |parser, budget| nearest(parser, input, &[VALUE], budget))?;
    Ok(if misses.len() == 1 || parser.gap().is_some() { misses } else { Vec::new() })
}

/// The faults of any sentence. If its words would parse in another `order`, that is blamed rather than dear faults.
pub fn forced_misses(
    parser: &mut Parser,
    input: &[InputToken],
    order: Option<Order>,
    budget: &mut Budget,
) -> Result<Vec<Miss>, Exceeded> {
    // To move one stretch of words cuts their sequence at most three times.
    let cuts = |order: &Order| order.positions.windows(2).filter(|pair| pair[0] + 1 != pair[1]).count();
    let rounds = &ROUNDS[..order.as_ref().map_or(ROUNDS.len(), |order| if cuts(order) <= 3 { 2 } else { 3 })];
    let misses = told(parser, budget, |parser, budget| nearest(parser, input, rounds, budget))?;
    match order.filter(|_| misses.is_empty()) {
        Some(order) => told(parser, budget, |parser, budget| order::misses(parser, input, &order, budget)),
        None => Ok(misses),
    }
}

/// The first few misses that a search finds within its memory.
fn told(
    parser: &mut Parser,
    budget: &mut Budget,
    search: impl FnOnce(&mut Parser, &mut Budget) -> Result<Vec<Miss>, Exceeded>,
) -> Result<Vec<Miss>, Exceeded> {
    let found = budget.search(MOST_MEMORY, |budget| search(parser, budget));
    parser.workspace.ignore(&[]);
    Ok(found?.into_iter().flatten().take(MOST_TOLD).collect())
}

fn nearest(
    parser: &mut Parser,
    input: &[InputToken],
    rounds: &[Cost],
    budget: &mut Budget,
) -> Result<Vec<Miss>, Exceeded> {
    let grammar = parser.workspace.grammar.clone();
    let mut tariff = Tariff::new(&grammar.types);
    parser.look_up(input, budget)?;
    let start = |word: &Word| parser.analyses[word.analysis].vertices.start;
    let is_usable = |word: &&Word| word.form == 0 && is_admitted(word);
    let is_stuck = |&vertex: &u32| parser.words.iter().filter(is_usable).all(|word| start(word) != vertex);
    if let Some(vertex) = parser.gap().map(|token| token.vertices.start).filter(is_stuck) {
        return words::unfinished(parser, input, vertex, &mut tariff, budget);
    } else if !parser.words.iter().any(|word| is_usable(&word)) || parser.analyses.last_vertex() > MOST_TOKENS
    {
        return Ok(Vec::new());
    }
    let mut search = Search::new(parser, &grammar, &mut tariff, budget)?;
    let found = rounds.iter().find_map(|&most| search.run(most, budget).transpose()).transpose()?;
    found.map_or(Ok(Vec::new()), |found| blame::misses(parser, input, found, &mut tariff, budget))
}
