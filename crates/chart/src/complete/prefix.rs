//! Earley's algorithm over the words so far. The column after a word depends only on the words up to there, so a
//! question about other words keeps all the columns of the beginning that they share.
//!
//! A large grammar asks for one category in thousands of ways. So a goal is not expanded if a more general one is, and
//! its items wait for the answers of that one.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

use cil_parsing::{Budget, Exceeded};
use rustc_hash::{FxHashMap, FxHashSet};

use super::deduction::{Deduction, Next, State};
use super::goals::{Goal, Signature};
use super::projection::{Asking, Outputs};
use crate::compile::Symbol;
use crate::form::Name;

/// A goal at a position, by its place among all of them.
pub type CallId = usize;
/// A rule under way, with the call that it is to answer.
pub type Item = (State, CallId);

/// The call that the state for a whole sentence answers.
pub const SENTENCE: CallId = 0;

#[derive(Default)]
pub struct Call {
    /// [`SENTENCE`] has none.
    pub goal: Option<Goal>,
    /// The items that wait for it, with the one that first asked for it in front.
    pub waiting: Vec<Item>,
    /// For the states that answer it: whether the sentence can be finished from there, where that is known.
    pub verdicts: FxHashMap<State, bool>,
    /// Whether it is known that no answer leads to the end of the sentence.
    pub is_hopeless: bool,
}

#[derive(Default)]
struct Column {
    first_call: CallId,
    /// The items that wait for a word that their rule names.
    readers: Vec<(Name, Item)>,
    is_sentence: bool,
}

#[derive(Default)]
pub struct Prefix {
    words: Vec<Name>,
    columns: Vec<Column>,
    pub calls: Vec<Call>,
}

impl Prefix {
    /// Makes these the words so far.
    pub fn move_to(
        &mut self,
        words: &[Name],
        deduction: &mut Deduction,
        budget: &mut Budget,
    ) -> Result<(), Exceeded> {
        if self.columns.is_empty() {
            self.calls.push(Call::default());
            let start = deduction.start(budget)?.map(|state| (state, SENTENCE));
            self.add_column(start.into_iter().collect(), deduction, budget)?;
        }
        let shared = self.words.iter().zip(words).take_while(|(old, new)| old == new).count();
        self.calls
            .truncate(self.columns.get(shared + 1).map_or(self.calls.len(), |column| column.first_call));
        self.columns.truncate(shared + 1);
        self.words.truncate(shared);
        for &word in &words[shared..] {
            let items = self.read(word, deduction, budget)?;
            self.add_column(items, deduction, budget)?;
            self.words.push(word);
        }
        Ok(())
    }

    pub fn is_sentence(&self) -> bool {
        self.columns.last().is_some_and(|column| column.is_sentence)
    }

    /// The goals that begin after the last word, each with its call.
    pub fn predictions(&self) -> impl Iterator<Item = (Goal, CallId)> {
        let first = self.columns.last().map_or(0, |column| column.first_call);
        (first..self.calls.len()).filter_map(|call| Some((self.calls[call].goal?, call)))
    }

    /// The items that wait there for a word that their rule names.
    pub fn readers(&self) -> &[(Name, Item)] {
        self.columns.last().map_or(&[], |column| &column.readers)
    }

    /// The items that one more word gives.
    fn read(
        &self,
        word: Name,
        deduction: &mut Deduction,
        budget: &mut Budget,
    ) -> Result<VecDeque<Item>, Exceeded> {
        let (classes, mut items) = (deduction.mothers.classes_of(word).to_vec(), VecDeque::new());
        for (goal, call) in self.predictions() {
            let entries = deduction.entries(goal, budget)?;
            let found =
                classes.iter().filter_map(|class| entries.binary_search_by_key(class, |it| it.0).ok());
            items.extend(found.map(|at| (entries[at].1, call)));
        }
        for &(_, (state, call)) in self.readers().iter().filter(|reader| reader.0 == word) {
            items.extend(
                deduction
                    .advance(state, State::BARE_ANSWER, Asking::AFTER_WORDS, budget)?
                    .map(|state| (state, call)),
            );
        }
        Ok(items)
    }

    /// Adds the column that has these items, and all that follow from them without a word.
    fn add_column(
        &mut self,
        agenda: VecDeque<Item>,
        deduction: &mut Deduction,
        budget: &mut Budget,
    ) -> Result<(), Exceeded> {
        let column = Column { first_call: self.calls.len(), ..Column::default() };
        let (seen, requests, callees, expanded, empties) = Default::default();
        let calls = &mut self.calls;
        let filler =
            Filler { column, calls, deduction, budget, agenda, seen, requests, callees, expanded, empties };
        self.columns.push(filler.fill()?);
        Ok(())
    }
}

struct Filler<'a> {
    column: Column,
    calls: &'a mut Vec<Call>,
    deduction: &'a mut Deduction,
    budget: &'a mut Budget,
    agenda: VecDeque<Item>,
    seen: FxHashSet<Item>,
    /// The items whose goals have no call yet, those with the most general goals first.
    requests: BinaryHeap<Reverse<(u32, Goal, Item)>>,
    /// The call that answers each goal here.
    callees: FxHashMap<Goal, CallId>,
    /// The goals that have calls of their own, by their symbols.
    expanded: FxHashMap<Symbol, Vec<(Signature, Goal)>>,
    /// For each call that begins here, its answers without words.
    empties: Vec<Vec<State>>,
}

impl Filler<'_> {
    fn fill(mut self) -> Result<Column, Exceeded> {
        loop {
            while let Some(item) = self.agenda.pop_front() {
                self.add(item)?;
            }
            let Some(Reverse((_, goal, item))) = self.requests.pop() else { return Ok(self.column) };
            let callee = self.callees.get(&goal).copied().map_or_else(|| self.call_for(goal), Ok)?;
            self.wait(item, callee)?;
        }
    }

    fn add(&mut self, item @ (state, call): Item) -> Result<(), Exceeded> {
        if !self.seen.insert(item) {
            return Ok(());
        }
        match self.deduction.next(state) {
            Next::Word(word) => self.column.readers.push((word, item)),
            Next::Goal(goal) => match self.callees.get(&goal) {
                Some(&callee) => self.wait(item, callee)?,
                None => self.requests.push(Reverse((self.deduction.summary(goal).1.size(), goal, item))),
            },
            Next::Nothing => {
                self.column.is_sentence |= call == SENTENCE;
                call.checked_sub(self.column.first_call)
                    .into_iter()
                    .for_each(|own| self.empties[own].push(state));
                (0..self.calls[call].waiting.len())
                    .try_for_each(|at| self.advance(self.calls[call].waiting[at], state))?;
            }
        }
        self.budget.edge()
    }

    fn wait(&mut self, item: Item, callee: CallId) -> Result<(), Exceeded> {
        self.calls[callee].waiting.push(item);
        let own = callee - self.column.first_call;
        (0..self.empties[own].len()).try_for_each(|at| self.advance(item, self.empties[own][at]))
    }

    fn advance(&mut self, (state, call): Item, answer: State) -> Result<(), Exceeded> {
        let asking =
            if call < self.column.first_call { Asking::AFTER_WORDS } else { Asking::shallow(Outputs::Whole) };
        let advanced = self.deduction.advance(state, answer, asking, self.budget)?;
        self.agenda.extend(advanced.map(|state| (state, call)));
        Ok(())
    }

    /// The call of a more general goal, or else a new one.
    fn call_for(&mut self, goal: Goal) -> Result<CallId, Exceeded> {
        let (symbol, signature) = self.deduction.summary(goal);
        let others = self.expanded.entry(symbol).or_default();
        self.budget.work(others.len() / 16)?;
        let mut likely = others.iter().filter(|other| other.0.is_within(&signature));
        let callee = match likely.find(|other| self.deduction.is_more_general(other.1, goal)) {
            Some((_, general)) => self.callees[general],
            None => {
                others.push((signature, goal));
                self.expand(goal)?
            }
        };
        self.callees.insert(goal, callee);
        Ok(callee)
    }

    fn expand(&mut self, goal: Goal) -> Result<CallId, Exceeded> {
        let (call, mut number) = (self.calls.len(), 0);
        self.calls.push(Call { goal: Some(goal), ..Call::default() });
        self.empties.push(Vec::new());
        while let Some(state) = self.deduction.expand(goal, number, self.budget)? {
            self.agenda.extend(state.map(|state| (state, call)));
            number += 1;
        }
        Ok(call)
    }
}
