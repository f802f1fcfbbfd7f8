//! The rules as a tree of prefixes, so that rules which begin alike are followed as one.
//!
//! `VP -> V NP` and `VP -> V NP PP` share the states after `V` and after `V NP`. A *transition* leads from a state
//! over one daughter to the next state, and a *finish* is a rule that is complete in a state.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::{StepId, Symbol, Symbols};
use crate::form::RuleId;

/// A prefix of the daughters of some rules.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct State(pub u32);

impl State {
    pub const START: Self = Self(0);
}

/// What the next daughter must be.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Need {
    pub symbol: Symbol,
    /// The daughter's features, if it has any.
    pub step: Option<StepId>,
    /// Its place in the quick check of its symbol.
    pub slot: u32,
}

#[derive(Clone, Copy, Debug)]
pub struct Transition {
    pub need: Need,
    pub target: State,
}

/// A rule whose daughters are all found.
#[derive(Clone, Copy, Debug)]
pub struct Finish {
    pub rule: RuleId,
    pub symbol: Symbol,
    /// The mother's features, if it has any.
    pub step: Option<StepId>,
}

#[derive(Default)]
pub struct Builder {
    targets: FxHashMap<(State, Need), State>,
    transitions: Vec<(State, Transition)>,
    finishes: Vec<(State, Finish)>,
    finish_numbers: FxHashMap<(State, Symbol, Option<StepId>), usize>,
}

impl Builder {
    pub fn follow(&mut self, from: State, need: Need) -> State {
        *self.targets.entry((from, need)).or_insert_with(|| {
            let target = State(self.transitions.len() as u32 + 1);
            self.transitions.push((from, Transition { need, target }));
            target
        })
    }

    pub fn finish(&mut self, state: State, finish: Finish) {
        self.finishes.push((state, finish));
    }

    /// Adds a finish, or returns the earlier one that does the same.
    pub fn finish_once(&mut self, state: State, finish: Finish) -> &mut Finish {
        let number = *self.finish_numbers.entry((state, finish.symbol, finish.step)).or_insert_with(|| {
            self.finishes.push((state, finish));
            self.finishes.len() - 1
        });
        &mut self.finishes[number].1
    }

    pub fn build(self, symbols: &Symbols) -> Automaton {
        let states = self.transitions.len() + 1;
        let (mut first, later): (Vec<_>, Vec<_>) =
            self.transitions.into_iter().partition(|pair| pair.0 == State::START);
        first.sort_by_key(|(_, transition)| transition.need.symbol);
        let by_column =
            |(_, transition): (_, Transition)| (symbols.column(transition.need.symbol), transition);
        Automaton {
            openings: Grouped::new(first.into_iter().map(by_column), symbols.len() + 1),
            transitions: Grouped::new(later.into_iter().map(|(from, to)| (from.0 as usize, to)), states),
            finishes: Grouped::new(
                self.finishes.into_iter().map(|(state, finish)| (state.0 as usize, finish)),
                states,
            ),
        }
    }
}

pub struct Automaton {
    /// The transitions from the start, by the columns of their symbols.
    openings: Grouped<Transition>,
    transitions: Grouped<Transition>,
    finishes: Grouped<Finish>,
}

impl Automaton {
    /// The first daughters that have this symbol.
    #[inline]
    pub fn openings(&self, symbols: &Symbols, symbol: Symbol) -> &[Transition] {
        let column = self.openings.get(symbols.column(symbol));
        if symbol.is_word() {
            &column[equal_range(column, symbol, |first| first.need.symbol)]
        } else {
            column
        }
    }

    /// The daughters that may follow. Those of the start are left to [`openings`](Self::openings).
    #[inline]
    pub fn transitions(&self, State(state): State) -> &[Transition] {
        self.transitions.get(state as usize)
    }

    #[inline]
    pub fn finishes(&self, State(state): State) -> &[Finish] {
        self.finishes.get(state as usize)
    }
}

/// Where a symbol is, among items in the order of their symbols.
pub fn equal_range<T>(items: &[T], symbol: Symbol, of: impl Fn(&T) -> Symbol) -> Range<usize> {
    items.partition_point(|item| of(item) < symbol)..items.partition_point(|item| of(item) <= symbol)
}

/// Numbered lists, end to end.
struct Grouped<T> {
    items: Vec<T>,
    starts: Vec<u32>,
}

impl<T> Grouped<T> {
    fn new(pairs: impl Iterator<Item = (usize, T)>, groups: usize) -> Self {
        let mut pairs: Vec<_> = pairs.collect();
        pairs.sort_by_key(|pair| pair.0);
        let mut starts = vec![0; groups + 1];
        pairs.iter().for_each(|(group, _)| starts[group + 1] += 1);
        (0..groups).for_each(|group| starts[group + 1] += starts[group]);
        Self { items: pairs.into_iter().map(|pair| pair.1).collect(), starts }
    }

    #[inline]
    fn get(&self, group: usize) -> &[T] {
        &self.items[self.starts[group] as usize..self.starts[group + 1] as usize]
    }
}
