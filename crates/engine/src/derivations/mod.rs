//! Grammar rules as a grammar: tabled resolution that also records every derivation of each answer.
//!
//! While a [`Record`] is being made, every nonterminal is tabled. Its answers are the numbers of nodes, and a
//! node is a category over some words. Each time a rule ends, the record gains a derivation: the rule's
//! instance and the nodes of its daughters. Together these are a packed forest.
//!
//! Places in the sentence are counted as the words that remain, so that a rule may push words back.

mod calls;
mod categories;
mod check;
mod faults;
mod nonterminals;
mod sampling;
mod words;

use std::ops::Range;

use cil_terms::{Cell, Live};
use rustc_hash::FxHashMap;

pub use self::categories::{features, label};
pub use self::faults::{Fault, Origin};
pub(crate) use self::nonterminals::Nonterminals;
pub use self::nonterminals::{Nonterminal, Vocabulary};
use self::sampling::Sampler;
pub use crate::database::SourcePosition;
use crate::tabling::{Rows, Subject};
use crate::{Engine, Result, tabling};

/// What a record is made for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Purpose {
    Parse,
    /// Each derivation may have one daughter whose features clash with those that its rule wants.
    Explain,
    /// The words are unbound, and each table keeps `width` answers of a length: the first, or with a seed
    /// a random sample. No derivations are kept.
    Generate {
        width: usize,
        seed: Option<u64>,
    },
}

/// A category over some words.
pub struct Node {
    /// How many words remain before it and after it.
    pub remaining: [usize; 2],
    /// The first of its derivations.
    pub derivation: usize,
    /// Its place in [`Record::faults`], if it has a clash inside.
    pub fault: Option<usize>,
}

pub struct Derivation {
    pub node: u32,
    /// For [`Engine::instance`]. Derivations that differ only in their places share one.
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
    pub fault: Option<usize>,
}

pub struct Record {
    purpose: Purpose,
    /// The sentence's last words, by their number. There are none to generate.
    suffixes: Vec<Cell>,
    /// The cell of the heap that holds the progress of the running rule.
    progress: usize,
    pub nodes: Vec<Node>,
    /// For each node: its category, its two places, its table, and whether it has a fault.
    node_rows: Rows,
    instances: Rows,
    pub derivations: Vec<Derivation>,
    daughters: Vec<u32>,
    pub faults: Vec<Fault>,
    /// How many tables each nonterminal has at each place, and how many there are in all.
    tables: FxHashMap<Subject, usize>,
    table_count: usize,
    sampler: Sampler,
    /// How many more times a rule may end.
    pub edges_left: usize,
    bytes: usize,
    row: Vec<Cell>,
}

impl Record {
    pub fn daughters(&self, derivation: &Derivation) -> &[u32] {
        &self.daughters[derivation.daughters.start as usize..derivation.daughters.end as usize]
    }

    pub fn instance_count(&self) -> usize {
        self.instances.len()
    }

    /// Whether any answer has been left out for the width.
    pub fn is_sampled(&self) -> bool {
        self.sampler.has_refused
    }

    pub(crate) fn keep_symbols(&self, live: &mut Live) {
        live.keep(self.node_rows.cells());
        live.keep(self.instances.cells());
        self.faults.iter().for_each(|fault| live.keep(&fault.values));
    }
}

impl Engine {
    /// Makes a record for a sentence while `work` runs, which can call [`Engine::derive`]. Nothing of it stays.
    /// To generate, the sentence is empty.
    pub fn recording<T>(
        &mut self,
        words: &[Cell],
        purpose: Purpose,
        edges: usize,
        work: impl FnOnce(&mut Engine) -> T,
    ) -> T {
        self.tentatively(|engine| {
            engine.table_nonterminals();
            let suffixes = match purpose {
                Purpose::Generate { .. } => Vec::new(),
                _ => engine.suffixes(words),
            };
            let (nodes, node_rows, instances, derivations, daughters, faults, tables, row) =
                Default::default();
            engine.record = Some(Box::new(Record {
                purpose,
                suffixes,
                progress: engine.store.var().index(),
                nodes,
                node_rows,
                instances,
                derivations,
                daughters,
                faults,
                tables,
                table_count: 0,
                sampler: Sampler::new(purpose),
                edges_left: edges,
                bytes: 0,
                row,
            }));
            let result = work(engine);
            let bytes = engine.record.take().map_or(0, |record| record.bytes);
            engine.refund(bytes);
            tabling::abolish_tables(engine, |_| true);
            tabling::drop_passing_tables(engine);
            result
        })
    }

    /// The record that is being made.
    ///
    /// # Panics
    /// Outside [`Engine::recording`].
    pub fn record_so_far(&self) -> &Record {
        self.record.as_ref().expect("a record is being made")
    }

    /// The nodes of a category that start with this many words remaining, and if `is_whole` take them all.
    pub fn derive(&mut self, category: Cell, remaining: usize, is_whole: bool) -> Result<Vec<Root>> {
        let suffixes = &self.record_so_far().suffixes;
        let (words, end) = (suffixes[remaining], suffixes[0]);
        let (rest, mut roots) = (if is_whole { end } else { self.store.var() }, Vec::new());
        self.each_root(category, words, rest, |engine| roots.extend(engine.root()))?;
        Ok(roots)
    }

    /// Sentences of a category with this many words. One that leaves a word unbound is left out.
    pub fn generate(&mut self, category: Cell, length: usize) -> Result<Vec<Vec<String>>> {
        let blanks: Vec<Cell> = (0..length).map(|_| self.store.var()).collect();
        let (suffixes, mut sentences) = (self.suffixes(&blanks), Vec::new());
        let blanks: Vec<Cell> =
            suffixes.iter().rev().filter_map(|&list| Some(self.split(list)?[0])).collect();
        self.each_root(category, suffixes[length], suffixes[0], |engine| {
            sentences.extend(blanks.iter().map(|&word| engine.spelling_of(word)).collect::<Option<Vec<_>>>());
        })?;
        Ok(sentences)
    }

    fn each_root(
        &mut self,
        category: Cell,
        words: Cell,
        rest: Cell,
        mut visit: impl FnMut(&mut Engine),
    ) -> Result<()> {
        self.tentatively(|engine| {
            let goal = engine.goal_for(category, words, rest)?;
            engine.begin_rule(SourcePosition::NOWHERE, words);
            let mut query = engine.open(goal);
            let outcome = loop {
                match engine.next(&mut query) {
                    Ok(true) => visit(engine),
                    end => break end,
                }
            };
            engine.close(query).and(outcome).map(drop)
        })
    }

    /// Builds the category of a node, as its own words give it.
    pub fn category(&mut self, node: usize) -> Cell {
        self.node_parts(node)[0]
    }

    /// Builds the instance of a rule.
    pub fn instance(&mut self, number: usize) -> Instance {
        let (record, store) = self.record_and_store();
        let cells = crate::tabling::values_of_row(store, record.instances.get(number));
        let gaps = cells[2..].iter().step_by(2).map(|gap| gap.index()).collect();
        let daughters = cells[3..].iter().step_by(2).copied().collect();
        Instance { place: calls::place_of(cells[0]), mother: cells[1], daughters, gaps }
    }

    #[inline]
    fn record_and_store(&mut self) -> (&mut Record, &mut cil_terms::Store) {
        (self.record.as_mut().expect("a record is being made"), &mut self.store)
    }
}

pub use crate::database::SourcePosition as Place;
