//! Fills the chart in rounds. A round takes up the waiting edges that cover least, applies the unary rules to them, and
//! then lets every active edge meet the edges that are new to it.

use std::ops::Range;

use cil_parsing::{Budget, Exceeded};
use cil_terms::typed::{Copying, Node};

use super::{Active, Chart, Check, Production, State};
use crate::generate::goal::{Goal, Set};
use crate::grammar::{Compiled, RuleKind, Sign};
use crate::parse::{EdgeId, QuickCheck, Signature, Workspace, slots_in};
use crate::words::RuleId;

pub struct Filler<'a> {
    pub(super) chart: &'a mut Chart,
    pub(super) workspace: &'a mut Workspace,
    pub(super) quick: &'a mut QuickCheck,
    pub(super) budget: &'a mut Budget,
    pub(super) grammar: &'a Compiled,
    goal: &'a Goal,
    /// In the order of their rules.
    productions: &'a [Production],
    /// For each slot, the position of its daughter and the productions of its rule.
    slots: Vec<(u32, Range<usize>)>,
    /// For each production that covers something, the number of the signature of its key daughter.
    key_signatures: Vec<Option<u32>>,
    is_restricted: Vec<bool>,
}

impl<'a> Filler<'a> {
    pub fn new(
        chart: &'a mut Chart,
        (grammar, goal, productions): (&'a Compiled, &'a Goal, &'a [Production]),
        (workspace, quick): (&'a mut Workspace, &'a mut QuickCheck),
        budget: &'a mut Budget,
    ) -> Self {
        let first = |rule: RuleId| productions.partition_point(|production| production.rule < rule);
        let mut slots = Vec::new();
        for (rule, id) in grammar.rules.iter().zip(0..) {
            slots.extend((0..rule.order.len() as u32).map(|position| (position, first(id)..first(id + 1))));
        }
        chart.fitting.resize(slots.len(), Vec::new());
        chart.agenda.resize(goal.relations.len() + 1, Default::default());
        let features = 0..grammar.types.features.len() as u32;
        let is_restricted =
            features.map(|feature| grammar.generation.restricted.contains(&feature)).collect();
        let key_signatures = Vec::new();
        Filler {
            chart,
            workspace,
            quick,
            budget,
            grammar,
            goal,
            productions,
            slots,
            key_signatures,
            is_restricted,
        }
    }

    /// Builds all that can be built on the words that have been added, or gives up once a rule is cut off.
    pub fn fill(&mut self, gives_up_if_endless: bool) -> Result<(), Exceeded> {
        self.extract_signatures();
        while let Some(size) = self.chart.agenda.iter().position(|waiting| !waiting.is_empty()) {
            while let Some(edge) = self.chart.agenda[size].pop_front() {
                self.learn();
                if self.chart.items[edge as usize].state == State::Waiting {
                    self.take_up(edge)?;
                }
                if gives_up_if_endless && !self.chart.endless.is_empty() {
                    return Ok(());
                }
            }
            let mut next = 0;
            while let Some(active) = self.chart.actives.get(next) {
                if active.check != Check::Failed
                    && (active.met as usize) < self.chart.fitting[active.wanted as usize].len()
                {
                    self.learn();
                    self.extend(next)?;
                }
                next += 1;
            }
            self.budget.work(next / 8)?;
        }
        Ok(())
    }

    /// One meaning is often all that is asked for, so the quick check learns in the middle of it.
    fn learn(&mut self) {
        if self.quick.learn() {
            self.extract_signatures();
        }
    }

    /// Makes all signatures anew, for the questions that the quick check has now.
    fn extract_signatures(&mut self) {
        self.chart.signatures.clear();
        for edge in 0..self.chart.items.len() {
            if self.chart.items[edge].state != State::Gone {
                self.chart.items[edge].signature = self.extract(self.chart.node(edge as EdgeId));
            }
        }
        let unfailed = self.chart.actives.iter_mut().filter(|active| active.check != Check::Failed);
        unfailed.for_each(|active| active.check = Check::Untried);
        let (grammar, productions) = (self.grammar, self.productions);
        let key =
            |production: &Production| production.daughters[grammar.rule(production.rule).order[0] as usize];
        self.key_signatures =
            productions.iter().map(|it| (it.covers != 0).then(|| self.extract(key(it)))).collect();
    }

    /// Adds the signature of a node, and gives its number. While features are ignored it says nothing.
    pub(super) fn extract(&mut self, node: Node) -> u32 {
        let node = self.workspace.ignored().is_empty().then(|| self.workspace.heap.cursor(node));
        let signature = node.map(|node| self.quick.signature(node, &self.grammar.types));
        self.chart.signatures.push(signature.unwrap_or_default());
        self.chart.signatures.len() as u32 - 1
    }

    #[inline]
    fn passes(&self, wanted: u32, edge: EdgeId) -> bool {
        let found = self.chart.items[edge as usize].signature;
        self.chart.signatures[wanted as usize].may_unify(&self.chart.signatures[found as usize])
    }

    /// The slots that the rule filter lets a host, or any of the edges that are packed into it, fill.
    pub(super) fn allowed_slots(&self, host: EdgeId) -> Vec<u64> {
        let mut slots = vec![0; self.slots.len().div_ceil(64)];
        for edge in self.chart.forest.alternatives(host) {
            match self.chart.forest.edge(edge).sign {
                Sign::Rule(rule) if self.workspace.ignored().is_empty() => {
                    slots
                        .iter_mut()
                        .zip(self.grammar.rule_filter.get(rule))
                        .for_each(|(all, own)| *all |= own);
                }
                _ => slots.fill(u64::MAX),
            }
        }
        slots
    }

    /// Offers a host to each slot that it may fill.
    fn take_up(&mut self, edge: EdgeId) -> Result<(), Exceeded> {
        self.chart.items[edge as usize].state = State::Used;
        let (item, mut slots) = (self.chart.items[edge as usize], self.allowed_slots(edge));
        if item.covers == 0 {
            let copy = self.workspace.heap.stored(self.chart.node(edge));
            self.chart.empty_edges.insert(edge, copy.unwrap_or_default());
        }
        self.quick.narrow(&self.chart.signatures[item.signature as usize], self.grammar, &mut slots);
        for slot in slots_in(&slots) {
            let Some((position, all)) = self.slots.get(slot as usize).filter(|it| !it.1.is_empty()).cloned()
            else {
                continue;
            };
            let rule = self.grammar.rule(self.productions[all.start].rule);
            self.budget.allocate(2 * size_of::<Active>())?;
            if rule.order[0] != position {
                self.chart.fitting[slot as usize].push((item.covers, edge));
                continue;
            }
            for at in all.filter(|_| item.is_word || !rule.is_lexical()) {
                let own = self.productions[at].covers;
                if own & item.covers != 0
                    || self.key_signatures[at].is_some_and(|key| !self.passes(key, edge))
                {
                    continue;
                }
                let (covers, production) = (own | item.covers, at as u32);
                let begun = Active {
                    covers,
                    production,
                    found: 1,
                    edge,
                    before: 0,
                    wanted: 0,
                    met: 0,
                    check: Check::Untried,
                };
                if rule.order.len() == 1 { self.apply_unary(begun)? } else { self.add_active(begun)? }
            }
        }
        Ok(())
    }

    fn add_active(&mut self, active: Active) -> Result<(), Exceeded> {
        let rule = self.grammar.rule(self.productions[active.production as usize].rule);
        let wanted = rule.first_slot + rule.order[active.found as usize];
        self.chart.actives.push(Active { wanted, met: 0, check: Check::Untried, ..active });
        self.budget.allocate(size_of::<Active>() + size_of::<Signature>())
    }

    /// Unifies an edge as a production's daughter with this number, in the order in which they are found.
    fn unify(&mut self, production: &Production, number: u32, edge: EdgeId) -> bool {
        let wanted = production.daughters[self.grammar.rule(production.rule).order[number as usize] as usize];
        // An edge that covers nothing can be two daughters at once, so each use after the first has its own copy.
        let copy = (number > 0 && self.chart.items[edge as usize].covers == 0)
            .then(|| &self.chart.empty_edges[&edge]);
        let node = copy.map_or(self.chart.node(edge), |copy| self.workspace.heap.place(copy));
        self.workspace.statistics.unifications += 1;
        self.workspace.heap.unify(wanted, node)
    }

    fn unify_daughters(&mut self, mut active: Active) -> bool {
        let production = &self.productions[active.production as usize];
        while self.unify(production, active.found - 1, active.edge) {
            if active.found == 1 {
                return true;
            }
            active = self.chart.actives[active.before as usize];
        }
        false
    }

    fn report_failure(&mut self, production: &Production, number: u32, edge: EdgeId) {
        let wanted = production.daughters[self.grammar.rule(production.rule).order[number as usize] as usize];
        self.quick.failed(&self.workspace.heap, wanted, self.chart.node(edge));
    }

    fn apply_unary(&mut self, begun: Active) -> Result<(), Exceeded> {
        let production = &self.productions[begun.production as usize];
        if !self.can_finish(production, begun.covers) {
            return Ok(());
        }
        let mark = self.workspace.heap.mark();
        let is_unified = self.unify_daughters(begun);
        let is_staged = is_unified && self.stage(0, production, begun.covers, begun.edge);
        self.workspace.heap.undo(mark);
        if !is_unified {
            self.report_failure(production, 0, begun.edge);
        }
        self.budget.work(40)?;
        if is_staged { self.add_staged(0, production, production.covers, None) } else { Ok(()) }
    }

    fn can_finish(&self, production: &Production, covers: Set) -> bool {
        self.grammar.rule(production.rule).kind != RuleKind::Spanning || covers == self.goal.all()
    }

    /// The first edge, from a position on, that may be an active edge's next daughter.
    #[inline]
    fn next_candidate(&mut self, active: &Active, from: usize) -> Option<(usize, Set, EdgeId)> {
        let production = &self.productions[active.production as usize];
        let is_last = active.found as usize + 1 == production.daughters.len();
        (from..self.chart.fitting[active.wanted as usize].len()).find_map(|at| {
            let (own, edge) = self.chart.fitting[active.wanted as usize][at];
            let fits = own & active.covers == 0
                && (!is_last || self.can_finish(production, own | active.covers))
                && !matches!(active.check, Check::Signature(wanted) if !self.passes(wanted, edge));
            fits.then_some((at, own | active.covers, edge))
        })
    }

    /// Tries the edges that an active edge has not met yet as its next daughter.
    fn extend(&mut self, id: usize) -> Result<(), Exceeded> {
        let (mut active, mut staged) = (self.chart.actives[id], 0);
        let (production, count) =
            (&self.productions[active.production as usize], self.chart.fitting[active.wanted as usize].len());
        self.chart.actives[id].met = count as u32;
        self.budget.work(1 + (count - active.met as usize) / 4)?;
        let Some((mut from, ..)) = self.next_candidate(&active, active.met as usize) else { return Ok(()) };

        let mark = self.workspace.heap.mark();
        if !self.unify_daughters(active) {
            self.workspace.heap.undo(mark);
            self.chart.actives[id].check = Check::Failed;
            self.report_failure(production, active.found - 1, active.edge);
            return self.budget.work(20);
        } else if active.check == Check::Untried {
            let position = self.grammar.rule(production.rule).order[active.found as usize];
            active.check = Check::Signature(self.extract(production.daughters[position as usize]));
            self.chart.actives[id].check = active.check;
        }
        let mut outcome = Ok(());
        while outcome.is_ok()
            && let Some((at, covers, edge)) = self.next_candidate(&active, from)
        {
            let attempt = self.workspace.heap.mark();
            let is_unified = self.unify(production, active.found, edge);
            if is_unified && active.found as usize + 1 == production.daughters.len() {
                staged += usize::from(self.stage(staged, production, covers, edge));
            } else if is_unified {
                outcome = self.add_active(Active {
                    covers,
                    found: active.found + 1,
                    edge,
                    before: id as u32,
                    ..active
                });
            }
            self.workspace.heap.undo(attempt);
            if !is_unified {
                self.report_failure(production, active.found, edge);
            }
            (from, outcome) = (at + 1, outcome.and_then(|()| self.budget.work(40)));
        }
        self.workspace.heap.undo(mark);
        outcome?;
        (0..staged).try_for_each(|at| self.add_staged(at, production, active.covers, Some(active)))
    }

    /// Copies the result of a production whose last daughter is `edge`, unless it is of no use or has a cycle.
    fn stage(&mut self, at: usize, production: &Production, covers: Set, edge: EdgeId) -> bool {
        let (grammar, heap) = (self.grammar, &mut self.workspace.heap);
        // What an edge without predications holds is never shared, since it can stand twice in one sentence.
        let how = Copying { is_result: covers != 0, ..grammar.generated_result() };
        if grammar.generation.filters_phrases && !grammar.rule(production.rule).is_lexical() {
            let needed = (self.goal, self.goal.open_links(covers));
            if !self.chart.walk.finds(heap, production.root, needed, (how.deleted, &self.is_restricted)) {
                return false;
            }
        }
        if at == self.chart.staged.len() {
            self.chart.staged.push(Default::default());
        }
        self.chart.staged[at].1 = edge;
        self.workspace.statistics.copies += 1;
        heap.copy(production.root, &how, &mut self.chart.staged[at].0)
    }

    /// `covers` is what the result covers without its last daughter.
    fn add_staged(
        &mut self,
        at: usize,
        production: &Production,
        covers: Set,
        mut active: Option<Active>,
    ) -> Result<(), Exceeded> {
        let ((structure, last), order) = (&self.chart.staged[at], &self.grammar.rule(production.rule).order);
        let mut daughters = vec![*last; order.len()];
        while let Some(Active { found, edge, before, .. }) = active {
            daughters[order[found as usize - 1] as usize] = edge;
            active = (found > 1).then(|| self.chart.actives[before as usize]);
        }
        let (covers, node) =
            (covers | self.chart.items[*last as usize].covers, self.workspace.heap.place(structure));
        self.add(Sign::Rule(production.rule), None, &daughters, covers, node)
    }
}
