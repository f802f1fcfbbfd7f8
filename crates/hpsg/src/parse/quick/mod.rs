//! The quick check: a few questions about types, which tell in advance that most unifications would fail (Kiefer,
//! Krieger, Carroll and Malouf 1999).
//!
//! A question is a path and a type, such as "is `COMPS` a `null`?". A structure answers yes, no, or not at all, and
//! two structures cannot unify if one says yes where the other says no. All the answers of a structure are its
//! [`Signature`], so the whole check is a few operations on bits.
//!
//! The questions are learned while parsing, so no grammar needs a list of paths, and a short run pays for none. They
//! change how soon a result comes, never the result.

mod learn;

use cil_terms::Sort;
use cil_terms::typed::{Cursor, Feature, Node, Subsumption, TypeSystem};
use rustc_hash::FxHashMap;

use self::learn::{Paths, Pupil, Question};
use crate::grammar::{Compiled, Slot};
use crate::types::{ARGS, Heap, Types};

const WORDS: usize = 4;
const MOST_QUESTIONS: usize = 64 * WORDS;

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
    pupil: Pupil,
}

impl Default for QuickCheck {
    fn default() -> Self {
        QuickCheck {
            paths: Paths::default(),
            questions: Vec::new(),
            steps: vec![Step::default()],
            answers: FxHashMap::default(),
            refusing: Vec::new(),
            pupil: Pupil::default(),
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
        self.failed_at(heap.types(), heap.cursor(wanted), heap.cursor(found));
    }

    /// The same for structures that need not be on a heap.
    #[inline]
    pub fn failed_at(&mut self, types: &Types, wanted: Cursor, found: Cursor) {
        if self.questions.len() < MOST_QUESTIONS {
            self.pupil.failed(types, wanted, found);
        }
    }

    /// Adds questions if enough failures have been examined, and tells whether it did.
    pub fn learn(&mut self) -> bool {
        let before = self.questions.len();
        for question in self.pupil.best_questions(MOST_QUESTIONS - before, &mut self.paths) {
            self.questions.extend((!self.questions.contains(&question)).then_some(question));
        }
        if self.questions.len() == before {
            return false;
        }
        self.answers.clear();
        self.refusing.clear();
        self.steps = vec![Step::default(); self.paths.branches.len()];
        for (&(before, feature), path) in self.paths.branches.iter().zip(0..).skip(1) {
            self.steps[before as usize].onward.push((feature, path));
        }
        self.questions.iter().for_each(|&(path, _)| self.steps[path as usize].is_asked = true);
        true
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
