//! For each word that is predicted, looks for a way to finish the sentence after it.
//!
//! The search goes depth first from item to item. An item that waits for a daughter takes the answers that the daughter
//! has in the future, and a finished one goes to the items that wait for it. The first round takes one answer for each
//! goal, which settles nearly all words. Each later round is wider, and is about the words that are still open.

use std::collections::VecDeque;
use std::iter::successors;

use cil_parsing::{Budget, Exceeded};
use rustc_hash::{FxHashMap, FxHashSet};

use super::deduction::{Deduction, Next, State};
use super::future::{ASKING, Future};
use super::goals::Goal;
use super::prefix::{Call, CallId, Item, Prefix, SENTENCE};
use crate::form::Name;

/// How many steps the rounds after the first may take together.
const MOST_STEPS: usize = 50_000;
const WIDEST: usize = 1 << 10;
/// For each unit of its width, a round visits so many items from one start, beside those that each call accounts for.
const VISITS: usize = 64;

pub struct Found {
    pub certain: Vec<Name>,
    /// The words for which the search has neither found a way nor run out of ways.
    pub undecided: Vec<Name>,
}

/// What is read to reach an item.
#[derive(Clone, Copy)]
enum Words {
    One(Name),
    Class(u32),
}

pub fn next_words(
    prefix: &mut Prefix,
    future: &mut Future,
    deduction: &mut Deduction,
    budget: &mut Budget,
) -> Result<Found, Exceeded> {
    let mut open: Vec<(Words, Item)> =
        prefix.readers().iter().map(|&(word, item)| (Words::One(word), item)).collect();
    for (goal, call) in prefix.predictions() {
        let entries = deduction.entries(goal, budget)?;
        open.extend(entries.iter().map(|&(class, answer)| (Words::Class(class), (answer, call))));
        budget.allocate(entries.len() * size_of::<(Words, Item)>())?;
    }
    let mut certain =
        Certain { words: FxHashSet::default(), classes: vec![false; deduction.mothers.classes.len()] };
    let mut search = Search {
        prefix,
        future,
        deduction,
        budget,
        width: 1,
        last_step: usize::MAX,
        given_up: FxHashSet::default(),
    };
    while !open.is_empty() && search.width <= WIDEST && search.deduction.steps < search.last_step {
        for (words, item) in std::mem::take(&mut open) {
            if !certain.has(words, search.deduction) {
                match search.can_finish(item)? {
                    Some(true) => certain.words.extend(words.each(search.deduction)),
                    Some(false) => {}
                    None => open.push((words, item)),
                }
            }
        }
        open.retain(|&(words, _)| !certain.has(words, search.deduction));
        search.given_up.clear();
        search.last_step = search.last_step.min(search.deduction.steps + MOST_STEPS);
        search.width *= 4;
        search.find_hopeless_calls(open.iter().map(|(_, item)| item.1).collect())?;
        open.retain(|&(_, item)| search.verdict(item) != Some(false));
    }
    if !open.is_empty() {
        future.forget_widths();
    }
    let undecided: FxHashSet<Name> = open.iter().flat_map(|(words, _)| words.each(deduction)).collect();
    Ok(Found {
        undecided: undecided.difference(&certain.words).copied().collect(),
        certain: certain.words.into_iter().collect(),
    })
}

impl Words {
    fn each(self, deduction: &Deduction) -> impl Iterator<Item = Name> {
        let (one, class) = match self {
            Words::One(word) => (Some(word), &[][..]),
            Words::Class(class) => (None, &deduction.mothers.classes[class as usize].words[..]),
        };
        class.iter().copied().chain(one)
    }
}

/// The words that are known to be able to come next, and the classes that have been found to hold no others.
struct Certain {
    words: FxHashSet<Name>,
    classes: Vec<bool>,
}

impl Certain {
    fn has(&mut self, words: Words, deduction: &Deduction) -> bool {
        let has_all = || words.each(deduction).all(|word| self.words.contains(&word));
        let Words::Class(class) = words else { return has_all() };
        let has_class = self.classes[class as usize] || has_all();
        self.classes[class as usize] = has_class;
        has_class
    }
}

struct Search<'a> {
    prefix: &'a mut Prefix,
    future: &'a mut Future,
    deduction: &'a mut Deduction,
    budget: &'a mut Budget,
    width: usize,
    last_step: usize,
    /// The items that this round has left undecided.
    given_up: FxHashSet<Item>,
}

impl Search<'_> {
    fn verdict(&self, (state, call): Item) -> Option<bool> {
        let is_end = call == SENTENCE && self.deduction.next(state) == Next::Nothing;
        let Call { verdicts, is_hopeless, .. } = &self.prefix.calls[call];
        if is_end || *is_hopeless { Some(is_end) } else { verdicts.get(&state).copied() }
    }

    fn settle(&mut self, items: impl Iterator<Item = Item>, verdict: bool) -> Option<bool> {
        items.for_each(|(state, call)| _ = self.prefix.calls[call].verdicts.insert(state, verdict));
        Some(verdict)
    }

    /// Marks the calls above these in which not even the most general answer would do. Without this, the search would
    /// build every phrase that such a call allows, only to find that the rule above it cannot be finished.
    fn find_hopeless_calls(&mut self, mut pending: Vec<CallId>) -> Result<(), Exceeded> {
        if pending.is_empty() || !self.deduction.mothers.are_monotonic() {
            return Ok(());
        }
        let (mut doubtful, mut callees) = (FxHashSet::default(), FxHashMap::<_, Vec<_>>::default());
        while let Some(call) = pending.pop() {
            let Call { goal, waiting, is_hopeless, .. } = &self.prefix.calls[call];
            let Some(goal) = goal.filter(|_| !is_hopeless && doubtful.insert(call)) else { continue };
            self.budget.work(waiting.len())?;
            for &(waiter, caller) in waiting {
                callees.entry(caller).or_default().push((waiter, goal, call));
                pending.push(caller);
            }
        }
        let mut hopeful = vec![SENTENCE];
        while let Some(caller) = hopeful.pop() {
            for (waiter, goal, call) in callees.remove(&caller).unwrap_or_default() {
                if doubtful.contains(&call) {
                    let answer = self.deduction.most_general_answer(goal, self.budget)?;
                    let next = self.deduction.advance(waiter, answer, ASKING, self.budget)?;
                    if next.map_or(Ok(Some(false)), |next| self.can_finish((next, caller)))? != Some(false) {
                        doubtful.remove(&call);
                        hopeful.push(call);
                    }
                }
            }
        }
        doubtful.into_iter().for_each(|call| self.prefix.calls[call].is_hopeless = true);
        Ok(())
    }

    /// Whether the sentence can be finished from an item, if this round can tell.
    fn can_finish(&mut self, start: Item) -> Result<Option<bool>, Exceeded> {
        // For each item that has been reached, the one before it.
        let mut before: FxHashMap<Item, Option<Item>> = FxHashMap::default();
        // Each item on the path has the number of the way from it that is tried next.
        let (mut path, mut reached): (Vec<(Item, usize)>, _) = (Vec::new(), Some((start, None)));
        // A call's later answers wait their turn, since left recursion may give it new ones for ever.
        let (mut answered, mut postponed) = (FxHashSet::default(), VecDeque::new());
        let (mut goals, mut is_whole) = (Vec::new(), true);
        let most_visits = VISITS * self.width + 4 * self.prefix.calls.len();
        loop {
            if let Some((item @ (state, call), last)) = reached.take() {
                match self.verdict(item) {
                    Some(true) => return Ok(self.settle(successors(last, |item| before[item]), true)),
                    Some(false) => {}
                    None if self.given_up.contains(&item) => is_whole = false,
                    None if before.contains_key(&item) => {}
                    None => {
                        before.insert(item, last);
                        let is_later = self.deduction.next(state) == Next::Nothing && !answered.insert(call);
                        if is_later { postponed.push_back((item, 0)) } else { path.push((item, 0)) }
                    }
                }
            }
            if path.is_empty() {
                path.extend(postponed.pop_front());
            }
            let Some((item, number)) = path.last_mut() else { break };
            if before.len() > most_visits || self.deduction.steps >= self.last_step {
                is_whole = false;
                break;
            }
            match self.way(*item, *number, &mut goals)? {
                Some((state, answer, call)) => {
                    *number += 1;
                    let next = self.deduction.advance(state, answer, ASKING, self.budget)?;
                    reached = next.map(|next| ((next, call), Some(*item)));
                }
                None => _ = path.pop(),
            }
        }
        self.budget.allocate(before.len() * size_of::<Item>())?;
        if is_whole && self.future.are_complete(goals, self.budget)? {
            return Ok(self.settle(before.into_keys(), false));
        }
        self.given_up.extend(before.into_keys());
        Ok(None)
    }

    /// The way on from an item that has this number: a state, an answer for it, and its call. A goal whose answers
    /// are used up is added to `goals`.
    fn way(
        &mut self,
        (state, call): Item,
        number: usize,
        goals: &mut Vec<Goal>,
    ) -> Result<Option<(State, State, CallId)>, Exceeded> {
        Ok(match self.deduction.next(state) {
            Next::Nothing => {
                self.prefix.calls[call].waiting.get(number).map(|&(waiter, caller)| (waiter, state, caller))
            }
            Next::Word(_) => (number == 0).then_some((state, State::BARE_ANSWER, call)),
            Next::Goal(goal) => {
                if number == self.future.answers(goal).len() {
                    self.future.fill(goal, (self.width, self.last_step), self.deduction, self.budget)?;
                }
                let answer = self.future.answers(goal).get(number).copied();
                goals.extend(answer.is_none().then_some(goal));
                answer.map(|answer| (state, answer, call))
            }
        })
    }
}
