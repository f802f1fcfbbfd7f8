//! Grammar rules as a grammar: tabled resolution that also keeps every derivation of each answer.
//!
//! While [`keeping_derivations`] runs, every nonterminal is tabled, so left recursion ends and no phrase is parsed
//! twice. The answers of a table are the numbers of *nodes*, and a node is a category over some words, such as `np(sg)`
//! over "the owl". Each time a rule ends, its node gains a *derivation*: the rule as it was used, and the nodes of its
//! daughters. Together these are a packed forest. All of this is an [`Extension`] of the engine.
//!
//! A place in the sentence is counted as the number of words that remain, so that a rule may push words back.
//!
//! | file | job |
//! |---|---|
//! | `calls` | calls a nonterminal through its table, and notes a derivation when a rule ends |
//! | `categories`, `words` | the terms that stand for categories, and for lists of words |
//! | `mismatches`, `disjunctions` | for `--why`, the clashes that a run has let pass |
//! | `sampling` | for generation, keeps the tables narrow |
//! | `wordless` | for generation from a meaning, runs the rules with no sentence at all |
//! | `unfinished`, `next_word` | for completion, runs the rules on a sentence without an end |
//! | `nonterminals`, `vocabulary`, `untested`, `purity`, `check` | what can be told about the rules without running them |

mod calls;
mod categories;
mod check;
mod disjunctions;
mod mismatches;
mod next_word;
mod nonterminals;
mod purity;
mod sampling;
mod unfinished;
mod untested;
mod vocabulary;
mod wordless;
mod words;

use std::ops::Range;

use cil_engine::{Call, Extension, Result, Rows, SourcePosition, Subject, values_of_row};
use cil_terms::{Cell, Functor, Live, Store};
use rustc_hash::FxHashMap;

use self::calls::{Progress, begin_rule, node_parts, position_cell, root};
use self::categories::goal_for;
pub use self::categories::{features, label};
pub use self::check::check_grammar_rules;
pub use self::mismatches::{Mismatch, Origin, likeliest_mismatch, mismatch_origins, mismatch_path};
pub use self::next_word::{solve_for_next_word, try_next_words};
pub use self::nonterminals::{
    Nonterminal, any_category, general_category, has_psi_nonterminals, has_rules_for_category,
    labels_of_head, rules_have_records, wrap_nonterminals,
};
pub use self::purity::first_impurity;
pub use self::sampling::Overflow;
use self::sampling::Sampler;
use self::unfinished::Filling;
pub use self::unfinished::{FILL_WITH_WORDS, fill_with_words};
pub use self::untested::{Argument, needless_arguments};
pub use self::vocabulary::{Vocabulary, vocabulary};
pub use self::wordless::{Judge, Phrases, Plan, derive_without_words};
use self::words::{spelling_of, split, suffixes};

/// What derivations are kept for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Purpose {
    #[default]
    Parse,
    /// Each derivation may have one daughter whose features clash with those that its rule wants.
    Explain,
    /// The words are unbound, and each table keeps `width` answers of a length: the first, or with a seed
    /// a random sample. No derivations are kept.
    Generate { width: usize, seed: Option<u64> },
    /// The sentence has no end yet, and each table keeps `width` answers of a kind. No derivations are kept.
    Complete { width: usize, overflow: Overflow },
}

impl Purpose {
    /// Whether all the words are known, and so the derivations over them are kept.
    fn has_sentence(self) -> bool {
        matches!(self, Purpose::Parse | Purpose::Explain)
    }
}

/// A category over some words.
pub struct Node {
    /// How many words remain before it and after it.
    pub remaining: [usize; 2],
    /// The first of its derivations.
    pub derivation: usize,
    /// Its place in [`Derivations::mismatches`], if it has a clash inside.
    pub mismatch: Option<usize>,
}

pub struct Derivation {
    pub node: u32,
    /// For [`instance`]. Derivations that differ only in their places share one.
    pub instance: u32,
    daughters: Range<u32>,
}

/// A rule as it was used.
pub struct Instance {
    pub place: SourcePosition,
    pub mother: Cell,
    pub daughters: Vec<Cell>,
    /// How many words stand before each daughter, and after the last.
    pub gaps: Vec<usize>,
}

/// A node that the category which was asked for unifies with.
pub struct Root {
    pub node: usize,
    pub mismatch: Option<usize>,
}

/// All that the rules have derived over one sentence.
#[derive(Default)]
pub struct Derivations {
    purpose: Purpose,
    /// The sentence's last words, by their number. There are none to generate or to complete.
    suffixes: Vec<Cell>,
    /// The cell of the heap that holds the progress of the running rule.
    progress: usize,
    pub nodes: Vec<Node>,
    /// For each node: its category, its two places, its table, and whether it has a mismatch.
    node_rows: Rows,
    instances: Rows,
    pub derivations: Vec<Derivation>,
    daughters: Vec<u32>,
    pub mismatches: Vec<Mismatch>,
    /// For each node with a clash inside, its derivations, each with the number of its mismatch.
    near_derivations: FxHashMap<usize, Vec<(usize, usize)>>,
    /// How many tables each nonterminal has at each place, and how many there are in all.
    tables: FxHashMap<Subject, usize>,
    table_count: usize,
    sampler: Sampler,
    filling: Option<Filling>,
    /// For some categories, the positions of the arguments that their nodes leave out.
    left_out: FxHashMap<Functor, Vec<usize>>,
    /// How many more times a rule may end.
    pub edges_left: usize,
    bytes: usize,
    row: Vec<Cell>,
}

impl Derivations {
    pub fn daughters(&self, derivation: &Derivation) -> &[u32] {
        &self.daughters[derivation.daughters.start as usize..derivation.daughters.end as usize]
    }

    pub fn instance_count(&self) -> usize {
        self.instances.len()
    }

    fn is_unfinished(&self) -> bool {
        matches!(self.purpose, Purpose::Complete { .. })
    }

    /// Whether any answer has been left out for the width.
    pub fn is_sampled(&self) -> bool {
        self.sampler.has_refused
    }
}

impl Extension for Derivations {
    fn keep_symbols(&self, live: &mut Live) {
        live.keep(self.node_rows.cells());
        live.keep(self.instances.cells());
        let fillings = self.filling.iter().flat_map(|filling| filling.words.iter().chain([&filling.tail]));
        fillings.for_each(|term| live.keep(term));
        self.mismatches.iter().for_each(|mismatch| live.keep(&mismatch.values));
    }

    fn clause_begins(&mut self, store: &mut Store, position: SourcePosition) {
        if let Some(progress) = Progress::read(store, store.heap()[self.progress]) {
            Progress { rule: position_cell(position), ..progress }.write(store, self.progress);
        }
    }
}

/// Keeps the derivations over a sentence while `work` runs, which can call [`derive`]. Nothing of them stays.
/// To generate or to complete, the sentence is empty.
pub fn keeping_derivations<T>(
    call: &mut Call,
    words: &[Cell],
    purpose: Purpose,
    edges: usize,
    work: impl FnOnce(&mut Call) -> T,
) -> T {
    call.tentatively(|call| {
        let derivations = Derivations {
            purpose,
            suffixes: if purpose.has_sentence() { suffixes(call, words) } else { Vec::new() },
            progress: call.store_mut().var().index(),
            sampler: Sampler::new(purpose),
            edges_left: edges,
            ..Derivations::default()
        };
        let (result, derivations) = call.with_extension(derivations, work);
        call.refund(derivations.bytes);
        call.tabling().abolish_all();
        result
    })
}

/// Makes the nodes that are derived from now on leave these arguments out, so that more derivations share a node.
pub fn leave_out(call: &mut Call, arguments: &[Argument]) {
    let (derived, store) = so_far_and_store(call);
    for (name, arity, position) in arguments {
        derived.left_out.entry(Functor::new(store.atom(name), *arity)).or_default().push(*position);
    }
}

/// Runs a category between two lists of words, and visits each of its answers.
fn each_root(
    call: &mut Call,
    category: Cell,
    words: Cell,
    rest: Cell,
    mut visit: impl FnMut(&mut Call),
) -> Result<()> {
    call.tentatively(|call| {
        let goal = goal_for(call, category, words, rest)?;
        begin_rule(call, SourcePosition::NOWHERE, words);
        call.each_answer(goal, |call| {
            visit(call);
            call.tick()
        })
    })
}

/// The derivations so far.
///
/// # Panics
/// Outside [`keeping_derivations`].
pub fn so_far(call: &Call) -> &Derivations {
    call.extension().expect("derivations are being kept")
}

/// The nodes of a category that start with this many words remaining, and if `is_whole` take them all.
pub fn derive(call: &mut Call, category: Cell, remaining: usize, is_whole: bool) -> Result<Vec<Root>> {
    let suffixes = &so_far(call).suffixes;
    let (words, end) = (suffixes[remaining], suffixes[0]);
    let (rest, mut roots) = (if is_whole { end } else { call.store_mut().var() }, Vec::new());
    each_root(call, category, words, rest, |call| roots.extend(root(call)))?;
    Ok(roots)
}

/// Sentences of a category with this many words. One that leaves a word unbound is left out.
pub fn generate(call: &mut Call, category: Cell, length: usize) -> Result<Vec<Vec<String>>> {
    let blanks: Vec<Cell> = (0..length).map(|_| call.store_mut().var()).collect();
    let (suffixes, mut sentences) = (suffixes(call, &blanks), Vec::new());
    let blanks: Vec<Cell> = suffixes.iter().rev().filter_map(|&list| Some(split(call, list)?[0])).collect();
    each_root(call, category, suffixes[length], suffixes[0], |call| {
        sentences.extend(blanks.iter().map(|&word| spelling_of(call, word)).collect::<Option<Vec<_>>>());
    })?;
    Ok(sentences)
}

/// Builds the category of a node, as its own words give it.
pub fn category(call: &mut Call, node: usize) -> Cell {
    node_parts(call, node)[0]
}

/// Builds the instance of a rule.
pub fn instance(call: &mut Call, number: usize) -> Instance {
    let (derived, store) = so_far_and_store(call);
    let cells = values_of_row(store, derived.instances.get(number));
    let gaps = cells[2..].iter().step_by(2).map(|gap| gap.index()).collect();
    let daughters = cells[3..].iter().step_by(2).copied().collect();
    Instance { place: calls::position_of(cells[0]), mother: cells[1], daughters, gaps }
}

#[inline]
fn so_far_and_store(call: &mut Call) -> (&mut Derivations, &mut Store) {
    call.extension_and_store().expect("derivations are being kept")
}
