//! Earley's algorithm over the words so far. The column after a word depends only on the words up to there, so a
//! question about other words keeps all the columns of the beginning that they share.

use std::collections::VecDeque;

use cil_parsing::{Budget, Exceeded};
use rustc_hash::{FxHashMap, FxHashSet};

use super::deduction::{Deduction, Goal, Next, State};
use crate::form::Name;

/// A goal at a position, by its place among all of them.
pub type CallId = usize;
/// A rule under way, with the call that it is to answer.
pub type Item = (State, CallId);

/// The call that the state for a whole sentence answers.
pub const SENTENCE: CallId = 0;

#[derive(Default)]
pub struct Call {
    /// The items that wait for it, with the one that first asked for it in front.
    pub waiting: Vec<Item>,
    /// For the states that answer it: whether the sentence can be finished from there, where that is known.
    pub verdicts: FxHashMap<State, bool>,
}

#[derive(Default)]
struct Column {
    first_call: CallId,
    /// The goal of each call that begins here.
    goals: Vec<Goal>,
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
        self.columns
            .last()
            .into_iter()
            .flat_map(|column| column.goals.iter().copied().zip(column.first_call..))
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
            items.extend(deduction.advance(state, State::BARE_ANSWER, budget)?.map(|state| (state, call)));
        }
        Ok(items)
    }

    /// Adds the column that has these items, and all that follow from them without a word.
    fn add_column(
        &mut self,
        mut agenda: VecDeque<Item>,
        deduction: &mut Deduction,
        budget: &mut Budget,
    ) -> Result<(), Exceeded> {
        let mut column = Column { first_call: self.calls.len(), ..Column::default() };
        let (mut seen, mut calls) = (FxHashSet::default(), FxHashMap::default());
        // For each call that begins here, its answers without words.
        let mut empties: Vec<Vec<State>> = Vec::new();
        while let Some(item @ (state, call)) = agenda.pop_front() {
            if !seen.insert(item) {
                continue;
            }
            budget.edge()?;
            match deduction.next(state) {
                Next::Word(word) => column.readers.push((word, item)),
                Next::Nothing => {
                    column.is_sentence |= call == SENTENCE;
                    call.checked_sub(column.first_call).into_iter().for_each(|own| empties[own].push(state));
                    for &(waiter, caller) in &self.calls[call].waiting {
                        agenda.extend(deduction.advance(waiter, state, budget)?.map(|next| (next, caller)));
                    }
                }
                Next::Goal(goal) => {
                    let callee = *calls.entry(goal).or_insert(self.calls.len());
                    if callee == self.calls.len() {
                        self.calls.push(Call::default());
                        column.goals.push(goal);
                        empties.push(Vec::new());
                        let mut number = 0;
                        while let Some(state) = deduction.expand(goal, number, budget)? {
                            agenda.extend(state.map(|state| (state, callee)));
                            number += 1;
                        }
                    }
                    self.calls[callee].waiting.push(item);
                    for &answer in &empties[callee - column.first_call] {
                        agenda.extend(deduction.advance(state, answer, budget)?.map(|next| (next, call)));
                    }
                }
            }
        }
        self.columns.push(column);
        Ok(())
    }
}
