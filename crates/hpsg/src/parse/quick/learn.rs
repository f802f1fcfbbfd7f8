//! Chooses the questions of the quick check. Some of the unifications that fail are examined for all the questions that
//! would have caught them, and those that catch most are taken.

use std::cmp::Reverse;
use std::collections::VecDeque;

use cil_terms::Sort;
use cil_terms::typed::{Cursor, Feature, TypeSystem};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::types::Types;

/// Learning begins when failures have cost about as much as a round of it will.
const FIRST_FAILURES: usize = 3000;
/// How many failures are examined for one round of learning.
const SAMPLES: usize = 200;
/// A question must catch this many of them.
const LEAST_CAUGHT: usize = 3;
/// How many pairs of nodes are compared in one failure, and how many of its clashes are noted.
const MOST_COMPARED: usize = 400;
const MOST_CLASHES: usize = 8;

/// A path, as the number of the path that it extends and its last feature. Number zero is the empty path.
pub type Branch = (u32, Feature);

/// Paths, each numbered after the one that it extends.
pub struct Paths {
    pub branches: Vec<Branch>,
    numbers: FxHashMap<Branch, u32>,
}

impl Default for Paths {
    fn default() -> Paths {
        Paths { branches: vec![(0, 0)], numbers: FxHashMap::default() }
    }
}

impl Paths {
    fn extend(&mut self, path: u32, feature: Feature) -> u32 {
        *self.numbers.entry((path, feature)).or_insert_with(|| {
            self.branches.push((path, feature));
            self.branches.len() as u32 - 1
        })
    }

    /// The number here of a path of another collection.
    fn adopt(&mut self, others: &Paths, path: u32) -> u32 {
        let steps = std::iter::successors(Some(path), |&path| Some(others.branches[path as usize].0));
        let steps: Vec<u32> = steps.take_while(|&path| path != 0).collect();
        steps.iter().rev().fold(0, |path, &step| self.extend(path, others.branches[step as usize].1))
    }
}

/// The number of a path, and a type.
pub type Question = (u32, Sort);

pub struct Pupil {
    /// Failures to let pass before the next one is examined, and between two that are.
    countdown: usize,
    interval: usize,
    /// For each failure that was examined, the questions that would have caught it. They have their own paths.
    samples: Vec<Vec<Question>>,
    paths: Paths,
}

impl Default for Pupil {
    fn default() -> Self {
        Pupil { countdown: FIRST_FAILURES, interval: 2, samples: Vec::new(), paths: Paths::default() }
    }
}

impl Pupil {
    #[inline]
    pub fn failed(&mut self, types: &Types, wanted: Cursor, found: Cursor) {
        self.countdown = self.countdown.saturating_sub(1);
        if self.countdown == 0 && self.samples.len() < SAMPLES {
            self.examine(types, wanted, found);
        }
    }

    fn examine(&mut self, types: &Types, wanted: Cursor, found: Cursor) {
        self.countdown = self.interval;
        let mut questions = Vec::new();
        for (path, a, b) in clashes(types, wanted, found, &mut self.paths) {
            let sorts = telling_apart(types, a, b).chain(telling_apart(types, b, a));
            questions.extend(sorts.map(|sort| (path, sort)));
        }
        self.samples.push(questions);
    }

    /// At most so many new questions, about paths that are added to `paths`. There are none until the round is full.
    pub fn best_questions(&mut self, most: usize, paths: &mut Paths) -> Vec<Question> {
        let (mut chosen, mut counts) = (Vec::new(), FxHashMap::<Question, usize>::default());
        if self.samples.len() < SAMPLES {
            return chosen;
        }
        self.samples.iter().flatten().for_each(|&question| *counts.entry(question).or_default() += 1);
        while chosen.len() < most {
            counts.retain(|_, count| *count >= LEAST_CAUGHT);
            let best = counts.iter().max_by_key(|&(&question, &count)| (count, Reverse(question)));
            let Some((&best, _)) = best else { break };
            for caught in self.samples.extract_if(.., |questions| questions.contains(&best)).flatten() {
                counts.entry(caught).and_modify(|count| *count -= 1);
            }
            chosen.push((paths.adopt(&self.paths, best.0), best.1));
        }
        *self = Pupil { countdown: 0, interval: self.interval + self.interval / 2, ..Pupil::default() };
        chosen
    }
}

/// The highest types at or above `own` that do not meet `other`.
fn telling_apart(types: &Types, own: Sort, other: Sort) -> impl Iterator<Item = Sort> + use<> {
    let (mut found, mut highest, mut next) = (vec![own], Vec::new(), 0);
    while let Some(&sort) = found.get(next) {
        let string = [types.string_type];
        let parents =
            if types.is_string(sort) { &string } else { types.hierarchy.parents.get(sort.number()) };
        let mut is_highest = true;
        for parent in parents.iter().map(|&parent| Sort::from_number(parent)) {
            let is_known = found.contains(&parent);
            if is_known || types.meet(parent, other).is_none() {
                is_highest = false;
                found.extend((!is_known).then_some(parent));
            }
        }
        highest.extend(is_highest.then_some(sort));
        next += 1;
    }
    highest.into_iter()
}

/// The shortest paths at which the types of two structures do not meet, with those types.
fn clashes(types: &Types, first: Cursor, second: Cursor, paths: &mut Paths) -> Vec<(u32, Sort, Sort)> {
    let (mut queue, mut found, mut seen) =
        (VecDeque::from([(first, second, 0)]), Vec::new(), FxHashSet::default());
    let clash = |a: Cursor, b: Cursor| a.sort() != b.sort() && types.meet(a.sort(), b.sort()).is_none();
    let says_nothing_new =
        |one: Cursor, other: Cursor| one.is_leaf() && types.is_below(other.sort(), one.sort());
    while let Some((a, b, path)) =
        queue.pop_front().filter(|_| seen.len() < MOST_COMPARED && found.len() < MOST_CLASHES)
    {
        if clash(a, b) {
            found.push((path, a.sort(), b.sort()));
        } else if seen.insert((a.index(), a.sort(), b.index(), b.sort())) {
            for (feature, a) in a.fields(types) {
                let b =
                    b.field(feature, types).filter(|&b| !says_nothing_new(a, b) && !says_nothing_new(b, a));
                queue.extend(b.map(|b| (a, b, paths.extend(path, feature))));
            }
        }
    }
    found
}
