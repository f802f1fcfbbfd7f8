//! Applies rules to categories, and remembers what comes of it, so that a rule meets the same daughters only once.
//!
//! A *partial* is a rule with the categories of some of its daughters. It has no structure of its own: they are unified
//! again whenever a next daughter is new to it, which costs less than a copy.

use cil_parsing::{Budget, Exceeded};
use cil_terms::Mark;
use rustc_hash::FxHashMap;

use super::categories::{Categories, Category};
use crate::grammar::Compiled;
use crate::parse::{Signature, Workspace};
use crate::types::Outlines;
use crate::words::RuleId;

/// What is remembered is dropped, between two sentences, once it takes more than this.
const MOST_BYTES: usize = 96 << 20;

/// The number of a partial. That of a rule without daughters is the rule's own.
pub type PartialId = u32;

#[derive(Clone, Copy)]
struct Partial {
    rule: RuleId,
    /// How many daughters it has, the last of them, and the partial with the others.
    found: u32,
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
pub struct Memo {
    pub categories: Categories,
    partials: Vec<Partial>,
    wanted: Vec<Signature>,
    /// What comes of one more daughter: a category if it is the last, and otherwise a partial.
    results: FxHashMap<(PartialId, Category), Option<u32>>,
    /// The mark that undoes the partial which is on the heap, and the instance of its rule.
    open: Option<(Mark, usize)>,
}

impl Memo {
    pub fn begin_sentence(&mut self, grammar: &Compiled, budget: &Budget) {
        if self.partials.is_empty() || self.categories.bytes > MOST_BYTES.min(budget.limits().memory / 8) {
            let unbegun = |rule| Partial { rule, found: 0, category: 0, before: 0, state: State::Untried };
            self.partials = (0..grammar.rules.len() as RuleId).map(unbegun).collect();
            self.wanted.clear();
            self.results.clear();
            self.categories.forget();
        }
    }

    fn allocate(&mut self, bytes: usize, budget: &mut Budget) -> Result<(), Exceeded> {
        self.categories.bytes += bytes;
        budget.allocate(bytes)
    }

    /// Lets the quick check learn, if it is ready to.
    pub fn learn(&mut self, grammar: &Compiled) {
        if self.categories.learn(grammar) {
            self.wanted.clear();
            let unfailed = self.partials.iter_mut().filter(|partial| partial.state != State::Failed);
            unfailed.for_each(|partial| partial.state = State::Untried);
        }
    }

    /// How many daughters a partial has.
    #[inline]
    pub fn found(&self, id: PartialId) -> u32 {
        self.partials[id as usize].found
    }

    /// A rule with its key daughter. They are not unified yet.
    pub fn begin(&mut self, rule: RuleId, key: Category, budget: &mut Budget) -> Result<PartialId, Exceeded> {
        if let Some(&Some(known)) = self.results.get(&(rule, key)) {
            return Ok(known);
        }
        let partial = self.add_partial(rule, key);
        self.results.insert((rule, key), Some(partial));
        self.allocate(2 * size_of::<Partial>() + 32, budget).map(|()| partial)
    }

    fn add_partial(&mut self, before: PartialId, category: Category) -> PartialId {
        let Partial { rule, found, .. } = self.partials[before as usize];
        self.partials.push(Partial { rule, found: found + 1, category, before, state: State::Untried });
        self.partials.len() as PartialId - 1
    }

    /// Tries some categories as the next daughter of a partial, and lists the position of each that fits, with what
    /// comes of it.
    #[inline]
    pub fn extend(
        &mut self,
        id: PartialId,
        candidates: &[Category],
        results: &mut Vec<(usize, u32)>,
        workspace: &mut Workspace,
        budget: &mut Budget,
    ) -> Result<(), Exceeded> {
        let mut try_all = || {
            results.clear();
            budget.work(1 + candidates.len() / 8)?;
            if self.partials[id as usize].state == State::Untried {
                self.open(id, workspace, budget)?;
            }
            let State::Wants(wanted) = self.partials[id as usize].state else { return Ok(()) };
            let wanted = self.wanted[wanted as usize];
            for (at, &category) in candidates.iter().enumerate() {
                if wanted.may_unify(self.categories.signature(category)) {
                    let known = self.results.get(&(id, category)).copied();
                    let result =
                        known.map_or_else(|| self.unify_next(id, category, workspace, budget), Ok)?;
                    results.extend(result.map(|result| (at, result)));
                }
            }
            Ok(())
        };
        let outcome = try_all();
        self.open.take().into_iter().for_each(|(mark, _)| workspace.heap.undo(mark));
        outcome
    }

    /// Unifies the daughters of a partial with its rule, unless that is done already, and gives the rule's instance.
    #[inline(never)]
    fn open(
        &mut self,
        id: PartialId,
        workspace: &mut Workspace,
        budget: &mut Budget,
    ) -> Result<usize, Exceeded> {
        if let Some((_, instance)) = self.open {
            return Ok(instance);
        }
        let (whole, grammar) = (self.partials[id as usize], workspace.grammar.clone());
        let (instance, order) = (workspace.rule(whole.rule), &grammar.rule(whole.rule).order);
        self.open = Some((workspace.heap.mark(), instance));
        let mut partial = whole;
        while partial.found > 0 {
            let daughter = workspace.daughter(instance, order[partial.found as usize - 1]);
            if !self.categories.unify(daughter, partial.category, workspace) {
                workspace.check_overflow(budget)?;
                self.partials[id as usize].state = State::Failed;
                return Ok(instance);
            }
            partial = self.partials[partial.before as usize];
        }
        if whole.state == State::Untried {
            let next = workspace.heap.cursor(workspace.daughter(instance, order[whole.found as usize]));
            self.partials[id as usize].state = State::Wants(self.wanted.len() as u32);
            self.wanted.push(self.categories.quick.signature(next, &grammar.types));
            self.allocate(size_of::<Signature>(), budget)?;
        }
        budget.work(100).map(|()| instance)
    }

    #[inline(never)]
    fn unify_next(
        &mut self,
        id: PartialId,
        category: Category,
        workspace: &mut Workspace,
        budget: &mut Budget,
    ) -> Result<Option<u32>, Exceeded> {
        let (instance, Partial { rule, found, .. }) =
            (self.open(id, workspace, budget)?, self.partials[id as usize]);
        let order = &workspace.grammar.rule(rule).order;
        let (daughter, is_last) =
            (workspace.daughter(instance, order[found as usize]), found as usize + 1 == order.len());
        let result =
            workspace.trial(|workspace| match self.categories.unify(daughter, category, workspace) {
                true if is_last => {
                    self.categories.of(workspace.node(instance), Outlines::of_phrases, workspace, budget)
                }
                true => Ok(Some(self.add_partial(id, category))),
                false => Ok(None),
            })?;
        workspace.check_overflow(budget)?;
        self.results.insert((id, category), result);
        budget.work(100)?;
        self.allocate(32, budget).map(|()| result)
    }
}
