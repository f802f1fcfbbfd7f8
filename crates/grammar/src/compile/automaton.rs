//! The rules as a tree of prefixes: rules that begin alike are followed as one.

use std::ops::{Index, Range};

use rustc_hash::FxHashMap;

use super::PieceId;
use crate::form::{Name, RuleId};

/// A category, or a word that stands among the daughters of a rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Symbol(pub u32);

impl Symbol {
    /// As a daughter, any category; as a mother, none.
    pub const ANY: Self = Self(0);

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Spelling {
    Any,
    Category(Name),
    Word(Name),
}

impl From<Option<Name>> for Spelling {
    fn from(category: Option<Name>) -> Self {
        category.map_or(Self::Any, Self::Category)
    }
}

pub struct Symbols {
    spellings: Vec<Spelling>,
    numbers: FxHashMap<Spelling, Symbol>,
}

impl Default for Symbols {
    fn default() -> Self {
        Self { spellings: vec![Spelling::Any], numbers: [(Spelling::Any, Symbol::ANY)].into_iter().collect() }
    }
}

impl Symbols {
    pub fn intern(&mut self, spelling: impl Into<Spelling>) -> Symbol {
        *self.numbers.entry(spelling.into()).or_insert_with_key(|&spelling| {
            self.spellings.push(spelling);
            Symbol(self.spellings.len() as u32 - 1)
        })
    }

    pub fn get(&self, spelling: impl Into<Spelling>) -> Option<Symbol> {
        self.numbers.get(&spelling.into()).copied()
    }

    pub fn len(&self) -> usize {
        self.spellings.len()
    }

    pub fn iter(&self) -> impl Iterator<Item = (Symbol, Spelling)> {
        (0..).map(Symbol).zip(self.spellings.iter().copied())
    }

    pub fn is_word(&self, symbol: Symbol) -> bool {
        matches!(self[symbol], Spelling::Word(_))
    }
}

impl Index<Symbol> for Symbols {
    type Output = Spelling;

    fn index(&self, symbol: Symbol) -> &Spelling {
        &self.spellings[symbol.index()]
    }
}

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
    pub piece: Option<PieceId>,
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
    pub piece: Option<PieceId>,
}

#[derive(Default)]
pub struct Builder {
    targets: FxHashMap<(State, Need), State>,
    transitions: Vec<(State, Transition)>,
    finishes: Vec<(State, Finish)>,
    finish_numbers: FxHashMap<(State, Symbol, Option<PieceId>), usize>,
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
        let number = *self.finish_numbers.entry((state, finish.symbol, finish.piece)).or_insert_with(|| {
            self.finishes.push((state, finish));
            self.finishes.len() - 1
        });
        &mut self.finishes[number].1
    }

    pub fn build(self) -> Automaton {
        let states = self.transitions.len() + 1;
        Automaton {
            transitions: ByState::new(self.transitions, states),
            finishes: ByState::new(self.finishes, states),
        }
    }
}

pub struct Automaton {
    transitions: ByState<Transition>,
    finishes: ByState<Finish>,
}

impl Automaton {
    #[inline]
    pub fn transitions(&self, state: State) -> &[Transition] {
        &self.transitions.items[self.transitions.range(state)]
    }

    #[inline]
    pub fn finishes(&self, state: State) -> &[Finish] {
        &self.finishes.items[self.finishes.range(state)]
    }
}

struct ByState<T> {
    items: Vec<T>,
    starts: Vec<u32>,
}

impl<T> ByState<T> {
    fn new(mut pairs: Vec<(State, T)>, states: usize) -> Self {
        pairs.sort_by_key(|pair| pair.0);
        let mut starts = vec![0; states + 1];
        pairs.iter().for_each(|(state, _)| starts[state.0 as usize + 1] += 1);
        (0..states).for_each(|state| starts[state + 1] += starts[state]);
        Self { items: pairs.into_iter().map(|pair| pair.1).collect(), starts }
    }

    #[inline]
    fn range(&self, State(state): State) -> Range<usize> {
        self.starts[state as usize] as usize..self.starts[state as usize + 1] as usize
    }
}
