//! The quick check: a few questions about types, which tell in advance that most unifications would fail (Kiefer,
//! Krieger, Carroll and Malouf 1999).
//!
//! A question is a path and a type, such as "is `COMPS` a `null`?". A structure answers yes, no, or not at all, and
//! two structures cannot unify if one says yes where the other says no. All the answers of a structure are its
//! [`Signature`], so the whole check is a few operations on bits.
//!
//! The questions are learned while parsing. Some of the unifications that fail are examined for all the questions that
//! would have caught them, and those that catch most are added. So no grammar needs a list of paths, and a short run
//! pays for none. The questions change how soon a result comes, never the result.

use std::collections::VecDeque;

use cil_terms::Sort;
use cil_terms::typed::{Cursor, Feature, Node, Subsumption, TypeSystem};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::grammar::{Compiled, Slot};
use crate::types::{ARGS, Heap, Types};

const WORDS: usize = 4;
const MOST_QUESTIONS: usize = 64 * WORDS;
/// How many failures are examined for one round of learning.
const SAMPLES: usize = 200;
/// A question must catch this many of them.
const LEAST_CAUGHT: usize = 3;
/// How many pairs of nodes are compared in one failure, and how many of its clashes are noted.
const MOST_COMPARED: usize = 400;
const MOST_CLASHES: usize = 8;

/// A structure's answers, a bit for each question. One that was taken before some questions were learned lacks their
/// answers, which is safe.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Signature {
    yes: [u64; WORDS],
    no: [u64; WORDS],
}

impl Signature {
    #[inline(always)]
    pub fn may_unify(&self, other: &Signature) -> bool {
        (0..WORDS).fold(0, |bits, at| bits | self.yes[at] & other.no[at] | self.no[at] & other.yes[at]) == 0
    }

    /// Which subsumptions are possible. Both must have been asked the same questions.
    #[inline(always)]
    pub fn compare(&self, other: &Signature) -> Subsumption {
        let is_within = |a: &Signature, b: &Signature| {
            (0..WORDS).fold(0, |bits, at| bits | a.yes[at] & !b.yes[at] | a.no[at] & !b.no[at]) == 0
        };
        Subsumption { first_subsumes: is_within(self, other), second_subsumes: is_within(other, self) }
    }

    #[inline(always)]
    fn add(&mut self, other: &Signature) {
        for at in 0..WORDS {
            self.yes[at] |= other.yes[at];
            self.no[at] |= other.no[at];
        }
    }
}

/// A path, as the number of the path that it extends and its last feature. Number zero is the empty path.
type Branch = (u32, Feature);

/// Paths, each numbered after the one that it extends.
struct Paths {
    branches: Vec<Branch>,
    numbers: FxHashMap<Branch, u32>,
}

impl Paths {
    fn new() -> Paths {
        Paths { branches: vec![(0, 0)], numbers: FxHashMap::default() }
    }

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
type Question = (u32, Sort);

/// What is to be done at one path.
#[derive(Clone, Default)]
struct Step {
    is_asked: bool,
    onward: Vec<(Feature, u32)>,
}

pub struct QuickCheck {
    paths: Paths,
    questions: Vec<Question>,
    steps: Vec<Step>,
    /// What a type answers at a path, and whether it is a leaf, which answers for all the longer paths too.
    answers: FxHashMap<(u32, Sort, bool), Signature>,
    /// For each yes and then for each no, as a set of bits, the slots of the rules that give the other answer.
    refusing: Vec<u64>,
    /// Failures to let pass before the next one is examined, and between two that are.
    countdown: usize,
    interval: usize,
    /// For each failure that was examined, the questions that would have caught it. They have their own paths.
    samples: Vec<Vec<Question>>,
    sampled_paths: Paths,
}

impl Default for QuickCheck {
    fn default() -> Self {
        QuickCheck {
            paths: Paths::new(),
            questions: Vec::new(),
            steps: vec![Step::default()],
            answers: FxHashMap::default(),
            refusing: Vec::new(),
            countdown: 2 * SAMPLES,
            interval: 2,
            samples: Vec::new(),
            sampled_paths: Paths::new(),
        }
    }
}

impl QuickCheck {
    pub fn signature(&mut self, root: Cursor, types: &Types) -> Signature {
        let mut signature = Signature::default();
        self.ask(0, root, types, &mut signature);
        signature
    }

    /// Adds the answers of a node, and of all below it. This recurses only along the paths of the questions.
    fn ask(&mut self, path: u32, node: Cursor, types: &Types, signature: &mut Signature) {
        let key = (path, node.sort(), node.is_leaf());
        if node.is_leaf() || self.steps[path as usize].is_asked {
            if let Some(known) = self.answers.get(&key) {
                signature.add(known);
            } else {
                let mut own = answer(&self.questions, path, node.sort(), types);
                if node.is_leaf() {
                    self.ask_below(path, node, types, &mut own);
                }
                signature.add(self.answers.entry(key).or_insert(own));
            }
        }
        if !node.is_leaf() {
            self.ask_below(path, node, types, signature);
        }
    }

    #[inline(always)]
    fn ask_below(&mut self, path: u32, node: Cursor, types: &Types, signature: &mut Signature) {
        for at in 0..self.steps[path as usize].onward.len() {
            let (feature, longer) = self.steps[path as usize].onward[at];
            if let Some(value) = node.field(feature, types) {
                self.ask(longer, value, types, signature);
            }
        }
    }

    /// Takes out of a set of slots those that a structure with this signature cannot fill.
    pub fn narrow(&mut self, signature: &Signature, grammar: &Compiled, slots: &mut [u64]) {
        if self.refusing.is_empty() && !self.questions.is_empty() {
            self.refusing = self.refusals(grammar);
        }
        for answer in slots_in([signature.yes, signature.no].as_flattened()) {
            let refusing = &self.refusing[answer as usize * slots.len()..][..slots.len()];
            slots.iter_mut().zip(refusing).for_each(|(slots, refusing)| *slots &= !refusing);
        }
    }

    fn refusals(&mut self, grammar: &Compiled) -> Vec<u64> {
        let (types, width) = (&*grammar.types, grammar.slot_count().div_ceil(64));
        let lists = grammar
            .rules
            .iter()
            .filter_map(|rule| types.structure(rule.instance.structure).root().field(ARGS, types));
        let mut refusing = vec![0; 2 * MOST_QUESTIONS * width];
        for (slot, daughter) in lists.flat_map(|list| types.items(list)).enumerate() {
            let Signature { yes, no } = self.signature(daughter, types);
            for answer in slots_in([no, yes].as_flattened()) {
                refusing[answer as usize * width + slot / 64] |= 1 << (slot % 64);
            }
        }
        refusing
    }

    /// Hears of two structures that passed the check and did not unify. Neither may be half unified.
    #[inline]
    pub fn failed(&mut self, heap: &Heap, wanted: Node, found: Node) {
        if self.wants_failure() {
            self.examine(heap.types(), heap.cursor(wanted), heap.cursor(found));
        }
    }

    /// Counts a failure, and tells whether it is one to [examine](Self::examine).
    #[inline]
    pub fn wants_failure(&mut self) -> bool {
        self.countdown = self.countdown.saturating_sub(1);
        self.countdown == 0 && self.samples.len() < SAMPLES && self.questions.len() < MOST_QUESTIONS
    }

    pub fn examine(&mut self, types: &Types, wanted: Cursor, found: Cursor) {
        self.countdown = self.interval;
        let mut questions = Vec::new();
        for (path, a, b) in clashes(types, wanted, found, &mut self.sampled_paths) {
            questions.extend(
                telling_apart(types, a, b).chain(telling_apart(types, b, a)).map(|sort| (path, sort)),
            );
        }
        self.samples.push(questions);
    }

    /// Adds questions if there are enough samples, and tells whether it did.
    pub fn learn(&mut self) -> bool {
        if self.samples.len() < SAMPLES {
            return false;
        }
        let (before, mut samples) = (self.questions.len(), std::mem::take(&mut self.samples));
        let sampled = std::mem::replace(&mut self.sampled_paths, Paths::new());
        let mut counts: FxHashMap<Question, usize> = FxHashMap::default();
        samples.iter().flatten().for_each(|&question| *counts.entry(question).or_default() += 1);
        while self.questions.len() < MOST_QUESTIONS {
            counts.retain(|_, count| *count >= LEAST_CAUGHT);
            let best = counts.iter().max_by_key(|&(&question, &count)| (count, std::cmp::Reverse(question)));
            let Some((&best, _)) = best else { break };
            for caught in samples.extract_if(.., |questions| questions.contains(&best)).flatten() {
                counts.entry(caught).and_modify(|count| *count -= 1);
            }
            let question = (self.paths.adopt(&sampled, best.0), best.1);
            self.questions.extend((!self.questions.contains(&question)).then_some(question));
        }
        self.interval += self.interval / 2;
        self.answers.clear();
        self.refusing.clear();
        self.steps = vec![Step::default(); self.paths.branches.len()];
        for (&(before, feature), path) in self.paths.branches.iter().zip(0..).skip(1) {
            self.steps[before as usize].onward.push((feature, path));
        }
        self.questions.iter().for_each(|&(path, _)| self.steps[path as usize].is_asked = true);
        self.questions.len() > before
    }
}

/// The numbers of the bits that are set.
#[inline]
pub fn slots_in(bits: &[u64]) -> impl Iterator<Item = Slot> {
    bits.iter().zip(0..).flat_map(|(&word, at): (&u64, u32)| {
        let words = std::iter::successors(Some(word), |word| Some(word & word.wrapping_sub(1)));
        words.take_while(|&word| word != 0).map(move |word| 64 * at + word.trailing_zeros())
    })
}

/// What a type answers to the questions about one path.
fn answer(questions: &[Question], path: u32, sort: Sort, types: &Types) -> Signature {
    let mut signature = Signature::default();
    for (at, &(_, asked)) in questions.iter().enumerate().filter(|(_, question)| question.0 == path) {
        signature.yes[at / 64] |= u64::from(types.is_below(sort, asked)) << (at % 64);
        signature.no[at / 64] |= u64::from(sort != asked && types.meet(sort, asked).is_none()) << (at % 64);
    }
    signature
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
