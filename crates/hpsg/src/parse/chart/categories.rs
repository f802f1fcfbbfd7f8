//! The chart's structures, each kept once, and what each rule has made of them.
//!
//! A *category* is the restricted structure of an edge. It says nothing of where the edge lies, and little of its
//! words, so the same ones come back all over a chart and in later sentences. Each is given a number, and a rule is
//! unified with the same categories only once.

use std::hash::BuildHasher;

use cil_parsing::{Budget, Exceeded};
use cil_terms::Mark;
use cil_terms::typed::{Node, Stored, Subsumption};
use hashbrown::HashTable;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::grammar::Compiled;
use crate::parse::{QuickCheck, Signature, Workspace};
use crate::types::{Heap, Outlines, Outlining};
use crate::words::RuleId;

pub type Category = u32;

/// The number of a rule with the categories of some of its daughters. That of a rule with none is the rule's own.
pub type PartialId = u32;

struct Known {
    structure: Stored,
    hash: u64,
    /// As a set of bits, the slots that its signature allows. It is empty until it is asked for.
    slots: Box<[u64]>,
    is_root: Option<bool>,
}

#[derive(Clone, Copy)]
pub struct Partial {
    pub rule: RuleId,
    /// How many daughters it has.
    pub found: u32,
    /// The last of them, and the rule with the others.
    category: Category,
    before: PartialId,
    state: State,
}

#[derive(Clone, Copy, PartialEq)]
enum State {
    /// Its daughters have not been unified with the rule since the quick check last learned something.
    Untried,
    Failed,
    /// Where the signature of the next daughter is.
    Wants(u32),
}

#[derive(Default)]
pub struct Categories {
    known: Vec<Known>,
    signatures: Vec<Signature>,
    numbers: HashTable<Category>,
    partials: Vec<Partial>,
    wanted: Vec<Signature>,
    /// What comes of one more daughter: a category if it is the last, and otherwise a partial rule.
    results: FxHashMap<(PartialId, Category), Option<u32>>,
    quick: QuickCheck,
    copy: Stored,
    bytes: usize,
}

/// What is remembered is dropped, between two sentences, once it takes more than this.
const MOST_BYTES: usize = 96 << 20;

impl Categories {
    pub fn begin_sentence(&mut self, grammar: &Compiled, budget: &Budget) {
        if self.partials.is_empty() || self.bytes > MOST_BYTES.min(budget.limits().memory / 8) {
            let unbegun = |rule| Partial { rule, found: 0, category: 0, before: 0, state: State::Untried };
            *self = Categories {
                partials: (0..grammar.rules.len() as RuleId).map(unbegun).collect(),
                quick: std::mem::take(&mut self.quick),
                ..Categories::default()
            };
        }
    }

    fn allocate(&mut self, bytes: usize, budget: &mut Budget) -> Result<(), Exceeded> {
        self.bytes += bytes;
        budget.allocate(bytes)
    }

    pub fn structure(&self, category: Category) -> &Stored {
        &self.known[category as usize].structure
    }

    #[inline]
    pub fn partial(&self, id: PartialId) -> Partial {
        self.partials[id as usize]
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
        self.allocate(8 * size + 2 * size_of::<(Known, Signature)>() + grammar.slot_count() / 8, budget)?;
        Ok(Some(category))
    }

    /// Lets the quick check learn, if it is ready to.
    pub fn learn(&mut self, grammar: &Compiled, budget: &mut Budget) -> Result<(), Exceeded> {
        if !self.quick.learn() {
            return Ok(());
        }
        let types = &*grammar.types;
        for (known, signature) in self.known.iter_mut().zip(&mut self.signatures) {
            (known.slots, *signature) = (Box::default(), self.quick.signature(known.structure.root(), types));
        }
        self.wanted.clear();
        for partial in self.partials.iter_mut().filter(|partial| partial.state != State::Failed) {
            partial.state = State::Untried;
        }
        budget.work(30 * self.known.len())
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

    /// A rule with its key daughter. They are not unified until there is a next daughter to try.
    pub fn begin(
        &mut self,
        rule: RuleId,
        category: Category,
        budget: &mut Budget,
    ) -> Result<PartialId, Exceeded> {
        if let Some(&Some(known)) = self.results.get(&(rule, category)) {
            return Ok(known);
        }
        let partial = self.add_partial(rule, category);
        self.results.insert((rule, category), Some(partial));
        self.allocate(2 * size_of::<Partial>() + 32, budget).map(|()| partial)
    }

    fn add_partial(&mut self, before: PartialId, category: Category) -> PartialId {
        let Partial { rule, found, .. } = self.partial(before);
        self.partials.push(Partial { rule, found: found + 1, category, before, state: State::Untried });
        self.partials.len() as PartialId - 1
    }

    /// Tries some categories as the next daughter of a partial rule, and lists the position of each that fits, with
    /// what comes of it.
    #[inline]
    pub fn extend(
        &mut self,
        id: PartialId,
        candidates: &[Category],
        results: &mut Vec<(usize, u32)>,
        workspace: &mut Workspace,
        budget: &mut Budget,
    ) -> Result<(), Exceeded> {
        let mut open = None;
        let outcome = self.extend_with(id, candidates, results, &mut open, workspace, budget);
        open.into_iter().for_each(|(mark, _)| workspace.heap.undo(mark));
        outcome
    }

    #[inline]
    fn extend_with(
        &mut self,
        id: PartialId,
        candidates: &[Category],
        results: &mut Vec<(usize, u32)>,
        open: &mut Option<(Mark, usize)>,
        workspace: &mut Workspace,
        budget: &mut Budget,
    ) -> Result<(), Exceeded> {
        results.clear();
        budget.work(1 + candidates.len() / 8)?;
        if self.partial(id).state == State::Untried {
            self.open(id, open, workspace, budget)?;
        }
        let State::Wants(wanted) = self.partial(id).state else { return Ok(()) };
        let wanted = self.wanted[wanted as usize];
        for (at, &category) in candidates.iter().enumerate() {
            if !wanted.may_unify(&self.signatures[category as usize]) {
                continue;
            }
            let result = match self.results.get(&(id, category)) {
                Some(&known) => known,
                None => {
                    let instance = self.open(id, open, workspace, budget)?;
                    self.unify_next(id, instance, category, workspace, budget)?
                }
            };
            results.extend(result.map(|result| (at, result)));
        }
        Ok(())
    }

    /// Unifies the daughters of a partial rule with the rule, under a mark, unless that is done already.
    #[inline(never)]
    fn open(
        &mut self,
        id: PartialId,
        open: &mut Option<(Mark, usize)>,
        workspace: &mut Workspace,
        budget: &mut Budget,
    ) -> Result<usize, Exceeded> {
        if let Some((_, instance)) = open {
            return Ok(*instance);
        }
        let (whole, grammar) = (self.partial(id), workspace.grammar.clone());
        let (instance, order) = (workspace.rule(whole.rule), &grammar.rule(whole.rule).order);
        *open = Some((workspace.heap.mark(), instance));
        let mut partial = whole;
        while partial.found > 0 {
            if !self.unify(instance, order[partial.found as usize - 1], partial.category, workspace) {
                self.partials[id as usize].state = State::Failed;
                return workspace.check_overflow(budget).map(|()| instance);
            }
            partial = self.partial(partial.before);
        }
        if whole.state == State::Untried {
            let next = workspace.heap.cursor(workspace.daughter(instance, order[whole.found as usize]));
            self.partials[id as usize].state = State::Wants(self.wanted.len() as u32);
            self.wanted.push(self.quick.signature(next, &grammar.types));
            self.allocate(size_of::<Signature>(), budget)?;
        }
        budget.work(100).map(|()| instance)
    }

    /// Unifies a category with a daughter of a rule. A failure is undone, and the quick check hears of it.
    fn unify(
        &mut self,
        instance: usize,
        position: u32,
        category: Category,
        workspace: &mut Workspace,
    ) -> bool {
        let (mark, structure) = (workspace.heap.mark(), &self.known[category as usize].structure);
        let node = workspace.heap.place(structure);
        if workspace.unify_daughter(instance, position, node) {
            workspace.heap.commit(mark);
            return true;
        }
        workspace.heap.undo(mark);
        if self.quick.wants_failure() {
            let wanted = workspace.heap.cursor(workspace.daughter(instance, position));
            self.quick.examine(&workspace.grammar.types, wanted, structure.root());
        }
        false
    }

    #[inline(never)]
    fn unify_next(
        &mut self,
        id: PartialId,
        instance: usize,
        category: Category,
        workspace: &mut Workspace,
        budget: &mut Budget,
    ) -> Result<Option<u32>, Exceeded> {
        let Partial { rule, found, .. } = self.partial(id);
        let order = &workspace.grammar.rule(rule).order;
        let (position, is_last) = (order[found as usize], found as usize + 1 == order.len());
        let result =
            workspace.trial(|workspace| match self.unify(instance, position, category, workspace) {
                true if is_last => self.of(workspace.node(instance), Outlines::of_phrases, workspace, budget),
                true => Ok(Some(self.add_partial(id, category))),
                false => Ok(None),
            })?;
        workspace.check_overflow(budget)?;
        self.results.insert((id, category), result);
        budget.work(100)?;
        self.allocate(32, budget).map(|()| result)
    }
}
