//! The chart's structures, each kept once.
//!
//! A *category* is the [outline](crate::types::Outlines) of an edge's structure. It says nothing of where the edge lies,
//! and little of its words, so the same ones come back all over a chart and in later sentences. Each is given a number.

use std::hash::BuildHasher;

use cil_parsing::{Budget, Exceeded};
use cil_terms::typed::{Node, Stored, Subsumption};
use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use crate::grammar::Compiled;
use crate::parse::{QuickCheck, Signature, Workspace};
use crate::types::{Heap, Outlines, Outlining};

pub type Category = u32;

struct Known {
    structure: Stored,
    hash: u64,
    /// As a set of bits, the slots that its signature allows. It is empty until it is asked for.
    slots: Box<[u64]>,
    is_root: Option<bool>,
}

#[derive(Default)]
pub struct Categories {
    known: Vec<Known>,
    signatures: Vec<Signature>,
    numbers: HashTable<Category>,
    pub quick: QuickCheck,
    copy: Stored,
    pub bytes: usize,
}

impl Categories {
    /// The same without any category, but with what the quick check has learned.
    pub fn forget(&mut self) {
        *self = Categories { quick: std::mem::take(&mut self.quick), ..Categories::default() };
    }

    #[inline]
    pub fn signature(&self, category: Category) -> &Signature {
        &self.signatures[category as usize]
    }

    pub fn structure(&self, category: Category) -> &Stored {
        &self.known[category as usize].structure
    }

    /// The category of a structure, unless it has a cycle. The structure is ruined until the newest mark is undone.
    pub fn of(
        &mut self,
        node: Node,
        how: fn(&Outlines) -> Outlining,
        workspace: &mut Workspace,
        budget: &mut Budget,
    ) -> Result<Option<Category>, Exceeded> {
        let Workspace { heap, grammar, statistics, .. } = workspace;
        statistics.copies += 1;
        heap.outline(node, &how(&grammar.outlines), &mut self.copy);
        let (hash, size) = (FxBuildHasher.hash_one(&self.copy), self.copy.words().len());
        budget.work(size / 4)?;
        if let Some(&known) =
            self.numbers.find(hash, |&known| self.known[known as usize].structure == self.copy)
        {
            return Ok(Some(known));
        } else if !heap.is_acyclic(&self.copy) {
            return Ok(None);
        }
        let category = self.known.len() as Category;
        self.signatures.push(self.quick.signature(self.copy.root(), &grammar.types));
        self.known.push(Known { structure: self.copy.clone(), hash, slots: Box::default(), is_root: None });
        self.numbers.insert_unique(hash, category, |&known| self.known[known as usize].hash);
        let bytes = 8 * size + 2 * size_of::<(Known, Signature)>() + grammar.slot_count() / 8;
        self.bytes += bytes;
        budget.allocate(bytes).map(|()| Some(category))
    }

    /// Lets the quick check learn, if it is ready to, and tells whether it did.
    pub fn learn(&mut self, grammar: &Compiled) -> bool {
        if !self.quick.learn() {
            return false;
        }
        let types = &*grammar.types;
        for (known, signature) in self.known.iter_mut().zip(&mut self.signatures) {
            (known.slots, *signature) = (Box::default(), self.quick.signature(known.structure.root(), types));
        }
        true
    }

    /// As a set of bits, the slots that the quick check lets a category fill.
    pub fn slots(&mut self, category: Category, grammar: &Compiled) -> &[u64] {
        let (slots, own) = (&mut self.known[category as usize].slots, &self.signatures[category as usize]);
        if slots.is_empty() {
            *slots = vec![u64::MAX; grammar.slot_count().div_ceil(64)].into();
            self.quick.narrow(own, grammar, slots);
        }
        slots
    }

    /// Whether a root accepts a category.
    pub fn is_root(&mut self, category: Category, workspace: &mut Workspace) -> bool {
        let known = &mut self.known[category as usize];
        *known.is_root.get_or_insert_with(|| {
            let node = workspace.heap.place(&known.structure);
            workspace.root_of(node).is_some()
        })
    }

    /// Which of two categories subsume the other.
    #[inline]
    pub fn subsumption(
        &mut self,
        first: Category,
        second: Category,
        heap: &mut Heap,
        budget: &mut Budget,
    ) -> Result<Subsumption, Exceeded> {
        let possible = self.signatures[first as usize].compare(&self.signatures[second as usize]);
        if !possible.holds() {
            return Ok(possible);
        }
        let holding = heap.compare_outlines(self.structure(first), self.structure(second), possible);
        budget.work(20).map(|()| holding)
    }

    /// Unifies a new instance of a category with a node. A failure is undone, and the quick check hears of it.
    pub fn unify(&mut self, wanted: Node, category: Category, workspace: &mut Workspace) -> bool {
        let (Workspace { heap, statistics, .. }, structure) =
            (workspace, &self.known[category as usize].structure);
        let (mark, node) = (heap.mark(), heap.place(structure));
        statistics.unifications += 1;
        if heap.unify(wanted, node) {
            heap.commit(mark);
            return true;
        }
        heap.undo(mark);
        self.quick.failed_at(heap.types(), heap.cursor(wanted), structure.root());
        false
    }
}
