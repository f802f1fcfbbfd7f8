//! Numbers goals, and tells whether one is more general than another.
//!
//! Each goal has a *signature*, with a bit for each of its values at its path. A goal can subsume another only if the
//! other has all its bits, so few pairs are compared in full.

use std::hash::BuildHasher;

use cil_terms::{Atom, Cell, Store, Tag};
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::projection::Outputs;
use crate::compile::Symbol;
use crate::features::Pool;

/// How many records deep a signature looks.
const SIGNED_DEPTH: usize = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Goal(pub u32);

#[derive(Clone, Copy, Default)]
pub struct Signature([u64; 4]);

impl Signature {
    /// About how many values the goal has.
    pub fn size(self) -> u32 {
        self.0.iter().map(|bits| bits.count_ones()).sum()
    }

    #[inline]
    pub fn is_within(&self, other: &Self) -> bool {
        self.0.iter().zip(other.0).fold(0, |lacking, (own, other)| lacking | own & !other) == 0
    }
}

/// The bit for each value at each path, which is known by a hash. Only past 256 values do any share one.
type Bits = FxHashMap<(u64, Cell), u8>;

fn sign(signature: &mut Signature, bits: &mut Bits, store: &Store, term: Cell, (path, depth): (u64, usize)) {
    let (node, next) = (store.resolve(term), bits.len() as u8);
    if !node.is_pointer() {
        let bit = *bits.entry((path, node)).or_insert(next);
        signature.0[usize::from(bit / 64)] |= 1 << (bit % 64);
    } else if node.is(Tag::Record) && depth < SIGNED_DEPTH {
        for (label, value) in store.fields(node) {
            sign(signature, bits, store, value, (FxBuildHasher.hash_one((path, label)), depth + 1));
        }
    }
}

#[derive(Default)]
pub struct Goals {
    /// The features and the outputs of each, as a pair.
    pool: Pool,
    facts: Vec<(Symbol, Signature, Outputs)>,
    bits: FxHashMap<Symbol, Bits>,
    compared: FxHashMap<(Goal, Goal), bool>,
}

impl Goals {
    /// The goal with these features and outputs.
    pub fn intern(
        &mut self,
        store: &mut Store,
        (symbol, outputs): (Symbol, Outputs),
        parts @ [features, _]: [Cell; 2],
    ) -> Goal {
        let pair = store.compound(Atom::MINUS, &parts);
        let (number, is_new) = self.pool.intern(store, pair, u64::from(symbol.0) << 1 | outputs as u64);
        if is_new {
            let mut signature = Signature::default();
            sign(&mut signature, self.bits.entry(symbol).or_default(), store, features, (0, 0));
            self.facts.push((symbol, signature, outputs));
        }
        Goal(number)
    }

    pub fn len(&self) -> usize {
        self.facts.len()
    }

    pub fn bytes(&self) -> usize {
        self.pool.bytes() + size_of_val(&self.facts[..]) + 16 * self.compared.len()
    }

    pub fn symbol(&self, Goal(goal): Goal) -> Symbol {
        self.facts[goal as usize].0
    }

    pub fn signature(&self, Goal(goal): Goal) -> Signature {
        self.facts[goal as usize].1
    }

    pub fn outputs(&self, Goal(goal): Goal) -> Outputs {
        self.facts[goal as usize].2
    }

    /// The features and the outputs of a goal, on the heap.
    pub fn build(&self, store: &mut Store, Goal(goal): Goal) -> [Cell; 2] {
        let pair = store.instantiate(self.pool.copy(goal));
        store.matches(pair, Atom::MINUS).expect("a goal is stored as a pair")
    }

    /// Whether the features of one goal allow all that those of another do.
    pub fn subsumes(&mut self, store: &mut Store, general: Goal, specific: Goal) -> bool {
        if let Some(&known) = self.compared.get(&(general, specific)) {
            return known;
        }
        let mark = store.mark();
        let [[above, _], [below, _]] = [general, specific].map(|goal| self.build(store, goal));
        let verdict = store.subsumes(above, below);
        store.undo(mark);
        self.compared.insert((general, specific), verdict);
        verdict
    }
}
