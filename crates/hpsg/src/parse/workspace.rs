//! One thread's heap, with the rules and roots that it has needed so far at its bottom.

use std::sync::Arc;

use cil_parsing::{Budget, Exceeded};
use cil_terms::Sort;
use cil_terms::typed::{Copying, Feature, Node, Stored, TypeSystem};

use crate::grammar::{Compiled, RootId, Sign};
use crate::mrs::{Mrs, Semantics};
use crate::types::{Heap, Strings, StructureId, daughters, describe};
use crate::words::{EntryId, RuleId};

/// How much work the last sentence took.
#[derive(Clone, Copy, Debug, Default)]
pub struct Statistics {
    pub unifications: usize,
    pub copies: usize,
}

pub struct Workspace {
    pub grammar: Arc<Compiled>,
    pub heap: Heap,
    /// The strings that the sentence has brought.
    pub strings: Strings,
    pub statistics: Statistics,
    /// The features that unification passes over, in order to find what a sentence would be without them.
    ignored: Vec<Feature>,
    /// The root and then the daughters of each instance that is on the heap.
    placed: Vec<Box<[Node]>>,
    /// The size of the heap between sentences.
    floor: usize,
    /// The instances that lie above the floor.
    newcomers: Vec<StructureId>,
    copy: Stored,
}

impl Workspace {
    pub fn new(grammar: Arc<Compiled>) -> Workspace {
        Workspace {
            heap: Heap::new(grammar.types.clone()),
            strings: Strings::default(),
            statistics: Statistics::default(),
            ignored: Vec::new(),
            placed: vec![Box::default(); grammar.rules.len() + grammar.instances.len()],
            floor: 0,
            newcomers: Vec::new(),
            copy: Stored::default(),
            grammar,
        }
    }

    /// Drops all of the last sentence, and moves below the floor the instances that it was the first to use.
    pub fn begin_sentence(&mut self, budget: &Budget) {
        self.heap.shrink_to(self.floor);
        for id in std::mem::take(&mut self.newcomers) {
            self.place(id);
        }
        self.floor = self.heap.size();
        self.heap.set_limit(self.floor.saturating_add(budget.limits().memory / 8));
        (self.strings, self.statistics) = Default::default();
    }

    /// Does something on the heap, and then undoes it. It must use [new instances](Self::new_instance) only.
    pub fn trial<R>(&mut self, work: impl FnOnce(&mut Self) -> R) -> R {
        let mark = self.heap.mark();
        let result = work(self);
        self.heap.undo(mark);
        result
    }

    /// The meaning of a sign. It is empty if the grammar, which is this workspace's own, has no MRS.
    pub fn meaning<'a>(&'a mut self, grammar: &'a Compiled, sign: Node) -> Mrs<'a> {
        let extract =
            |semantics: &'a Semantics| semantics.extract(&mut self.heap, &grammar.types, &self.strings, sign);
        grammar.semantics.as_ref().map(extract).unwrap_or_default()
    }

    pub fn ignore(&mut self, features: &[Feature]) {
        self.heap.ignore(features);
        self.ignored = features.to_vec();
    }

    pub fn ignored(&self) -> &[Feature] {
        &self.ignored
    }

    /// Fails if a unification has run away, since it then counted as one that failed.
    pub fn check_overflow(&self, budget: &Budget) -> Result<(), Exceeded> {
        if self.heap.has_overflowed() { Err(Exceeded::Memory(budget.limits().memory)) } else { Ok(()) }
    }

    /// A copy of an instance that nothing else uses.
    pub fn new_instance(&mut self, id: StructureId) -> Node {
        self.heap.place(self.grammar.types.structure(id))
    }

    fn place(&mut self, id: StructureId) {
        let root = self.new_instance(id);
        let nodes = std::iter::once(root).chain(daughters(&mut self.heap, root)).collect();
        self.placed[(id - self.grammar.types.type_count()) as usize] = nodes;
    }

    /// Puts an instance on the heap unless it is there, and returns its number for [`Self::node`]. No mark may be open.
    #[inline]
    pub fn instance(&mut self, id: StructureId) -> usize {
        let number = (id - self.grammar.types.type_count()) as usize;
        if self.placed[number].is_empty() {
            self.newcomers.push(id);
            self.place(id);
        }
        number
    }

    #[inline]
    pub fn rule(&mut self, rule: RuleId) -> usize {
        self.instance(self.grammar.rule(rule).instance.structure)
    }

    /// The root of an instance.
    #[inline]
    pub fn node(&self, instance: usize) -> Node {
        self.placed[instance][0]
    }

    #[inline]
    pub fn daughter(&self, instance: usize, position: u32) -> Node {
        self.placed[instance][1 + position as usize]
    }

    #[inline]
    pub fn unify_daughter(&mut self, instance: usize, position: u32, node: Node) -> bool {
        self.statistics.unifications += 1;
        self.heap.unify(self.daughter(instance, position), node)
    }

    /// Builds a structure under a mark, and keeps a copy of it, unless that fails or has a cycle.
    pub fn keep(
        &mut self,
        how: impl Fn(&Compiled) -> Copying,
        budget: &mut Budget,
        build: impl FnOnce(&mut Self) -> Option<Node>,
    ) -> Result<Option<Node>, Exceeded> {
        let (mark, size) = (self.heap.mark(), self.heap.size());
        let is_copied =
            build(self).is_some_and(|root| self.heap.copy(root, &how(&self.grammar), &mut self.copy));
        let work = 30 + (self.heap.size() - size) / 16;
        self.heap.undo(mark);
        budget.work(work)?;
        if !is_copied {
            return Ok(None);
        }
        self.statistics.copies += 1;
        budget.allocate(8 * self.copy.words().len())?;
        Ok(Some(self.heap.place(&self.copy)))
    }

    /// The whole result of a rule over these daughters, which are listed from left to right.
    pub fn apply(
        &mut self,
        rule: RuleId,
        daughters: &[Node],
        budget: &mut Budget,
    ) -> Result<Option<Node>, Exceeded> {
        let instance = self.rule(rule);
        self.keep(Compiled::whole_result, budget, |this| {
            let mut positions = daughters.iter().zip(0..);
            positions.all(|(&node, at)| this.unify_daughter(instance, at, node)).then(|| this.node(instance))
        })
    }

    /// A copy of a structure that has no node in common with any other, and that later copies do not share.
    pub fn unshared(&mut self, node: Node) -> Option<Node> {
        self.heap.copy(node, &Copying::default(), &mut self.copy).then(|| self.heap.place(&self.copy))
    }

    /// A new instance of an entry.
    pub fn build_entry(&mut self, entry: EntryId) -> Option<Node> {
        let description = self.grammar.types.description(self.grammar.description_of(Sign::Entry(entry)));
        let root = self.heap.leaf(Sort::TOP);
        describe(&mut self.heap, root, &description).ok().map(|_| root)
    }

    /// The first root that a structure unifies with. Where the grammar has none, any structure will do.
    pub fn root_of(&mut self, node: Node) -> Option<Option<RootId>> {
        self.root_among(&self.grammar.clone().roots, node)
    }

    pub fn root_among(&mut self, roots: &[RootId], node: Node) -> Option<Option<RootId>> {
        for &root in roots {
            let instance = self.instance(self.grammar.instances[root as usize].structure);
            let wanted = self.node(instance);
            self.statistics.unifications += 1;
            if self.heap.trial(|heap| heap.unify(wanted, node)) {
                return Some(Some(root));
            }
        }
        roots.is_empty().then_some(None)
    }

    /// The error for a rule that applies to its own results without end.
    pub fn growth(&self, rule: RuleId) -> Exceeded {
        let (grammar, sign) = (&self.grammar, Sign::Rule(rule));
        match grammar.place_of(sign) {
            Some(place) => Exceeded::Growth { rule: grammar.name(sign).to_owned(), place },
            None => Exceeded::Goal(format!("the rule {} applies without end", grammar.name(sign))),
        }
    }
}
