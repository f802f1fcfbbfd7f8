//! Fills the chart, one cell after another: words, then rules over two narrower cells, then unary rules.

use std::ops::Range;

use cil_parsing::{Budget, Exceeded};
use cil_terms::typed::{Copying, Node};

use super::pack::FIRST_CREDIT;
use super::{Active, Cell, Chart, Check, EdgeId};
use crate::grammar::{Compiled, RuleKind, Sign, Slot};
use crate::parse::quick::{QuickCheck, slots_in};
use crate::parse::{Analyses, AnalysisId, Workspace};
use crate::words::RuleId;

/// A chain of unary rules that is longer than this does not end.
const LONGEST_CHAIN: u32 = 40;

impl Chart {
    pub fn fill(
        &mut self,
        workspace: &mut Workspace,
        quick: &mut QuickCheck,
        analyses: &Analyses,
        words: impl Iterator<Item = AnalysisId>,
        budget: &mut Budget,
    ) -> Result<(), Exceeded> {
        let (grammar, last) = (workspace.grammar.clone(), analyses.last_vertex());
        self.last_vertex = last;
        let mut words: Vec<AnalysisId> = words.collect();
        words.sort_by_key(|&word| self.cell_index(analyses[word].vertices.clone()));
        let mut words = words.into_iter().peekable();
        let mut slots = Vec::new();
        for (rule, id) in grammar.rules.iter().zip(0..) {
            slots.extend(
                (0..rule.order.len() as u32).map(|position| (!rule.is_lexical()).then_some((id, position))),
            );
        }
        let (cell, vertices) = (Cell::default(), 0..0);
        let mut filler = Filler {
            chart: self,
            workspace,
            quick,
            grammar: &grammar,
            slots,
            budget,
            cell,
            vertices,
            used: 0,
            credit: FIRST_CREDIT,
        };
        for vertices in (1..=last).flat_map(|width| (0..=last - width).map(move |start| start..start + width))
        {
            filler.budget.allocate(size_of::<Cell>())?;
            (filler.vertices, filler.used) = (vertices.clone(), 0);
            while let Some(word) = words.next_if(|&word| analyses[word].vertices == vertices) {
                filler.add_word(word, analyses)?;
            }
            filler.join_narrower_cells()?;
            filler.finish_cell()?;
        }
        Ok(())
    }
}

pub(super) struct Filler<'a> {
    pub chart: &'a mut Chart,
    pub workspace: &'a mut Workspace,
    pub quick: &'a mut QuickCheck,
    grammar: &'a Compiled,
    /// The rule and the position of each slot of the syntax.
    slots: Vec<Option<(RuleId, u32)>>,
    pub budget: &'a mut Budget,
    pub cell: Cell,
    pub vertices: Range<u32>,
    /// How many of the cell's hosts the unary rules have been tried on.
    pub used: usize,
    /// How many more structures may be compared in vain, in search of a host.
    pub credit: usize,
}

impl Filler<'_> {
    pub fn vector(&self, start: u32) -> Range<usize> {
        start as usize..start as usize + self.quick.width()
    }

    fn can_finish_here(&self, rule: RuleId) -> bool {
        self.grammar.rule(rule).kind != RuleKind::Spanning || self.vertices == (0..self.chart.last_vertex)
    }

    fn add_word(&mut self, word: AnalysisId, analyses: &Analyses) -> Result<(), Exceeded> {
        let (sign, whole) = (analyses[word].sign, analyses[word].node);
        let restricted: fn(&Compiled) -> Copying =
            |grammar| Copying { shares: false, deleted: &[], ..grammar.restricted_result() };
        match self.workspace.keep(restricted, self.budget, |_| Some(whole))? {
            Some(node) => self.add(sign, Some(word), &[], node),
            None => Ok(()),
        }
    }

    fn join_narrower_cells(&mut self) -> Result<(), Exceeded> {
        for middle in self.vertices.start + 1..self.vertices.end {
            let left = self.chart.cell_index(self.vertices.start..middle);
            let right = self.chart.cell_index(middle..self.vertices.end);
            for (side, own, other) in [(0, left, right), (1, right, left)] {
                let count = if self.chart.cells[other].fitting.is_empty() {
                    0
                } else {
                    self.chart.cells[own].actives[side].len()
                };
                self.budget.work(1 + count / 8)?;
                let other_cell = std::mem::take(&mut self.chart.cells[other]);
                let joined = (0..count).try_for_each(|at| {
                    let id = self.chart.cells[own].actives[side][at];
                    let candidates = other_cell.fitting(self.chart.actives[id as usize].wanted);
                    if candidates.is_empty() { Ok(()) } else { self.extend(id, candidates) }
                });
                self.chart.cells[other] = other_cell;
                joined?;
            }
        }
        Ok(())
    }

    /// Unifies the daughters of an active edge with its rule, and tells whether that succeeds.
    fn unify_daughters(&mut self, instance: usize, mut active: Active) -> bool {
        let order = &self.grammar.rule(active.rule).order;
        loop {
            let node = self.chart.edge(active.edge).node;
            if !self.workspace.unify_daughter(instance, order[active.found as usize - 1], node) {
                return false;
            } else if active.found == 1 {
                return true;
            }
            active = self.chart.actives[active.before as usize];
        }
    }

    /// The first of some edges, from a position on, that passes the quick check as an active edge's next daughter.
    #[inline]
    fn next_candidate(&mut self, wanted: u32, candidates: &[(Slot, EdgeId)], from: usize) -> Option<usize> {
        let (chart, width) = (&*self.chart, self.quick.width());
        let vector = |start: u32| &chart.vectors[start as usize..][..width];
        let passes = |candidate: &(Slot, EdgeId)| {
            QuickCheck::are_compatible(
                &mut self.workspace.heap,
                vector(wanted),
                vector(chart.facts[candidate.1 as usize].vector),
            )
        };
        candidates[from..].iter().position(passes).map(|at| from + at)
    }

    /// Tries each candidate as the next daughter of an active edge.
    fn extend(&mut self, id: u32, candidates: &[(Slot, EdgeId)]) -> Result<(), Exceeded> {
        let active = self.chart.actives[id as usize];
        let order = &self.grammar.rule(active.rule).order;
        let (position, is_last) = (order[active.found as usize], active.found as usize + 1 == order.len());
        if active.check == Check::Failed || is_last && !self.can_finish_here(active.rule) {
            return Ok(());
        }
        self.budget.work(candidates.len())?;
        let mut first = 0;
        if let Check::Vector(wanted) = active.check {
            let Some(passing) = self.next_candidate(wanted, candidates, 0) else { return Ok(()) };
            first = passing;
        }

        let instance = self.workspace.rule(active.rule);
        let (mark, daughter) = (self.workspace.heap.mark(), self.workspace.daughter(instance, position));
        let wanted = match active.check {
            _ if !self.unify_daughters(instance, active) => {
                self.workspace.heap.undo(mark);
                self.chart.actives[id as usize].check = Check::Failed;
                let key = self.workspace.daughter(instance, order[0]);
                self.quick.failed(self.workspace, key, self.chart.edge(active.edge).node);
                return self.budget.work(20);
            }
            Check::Vector(wanted) => wanted,
            _ => self.extract(daughter),
        };
        self.chart.actives[id as usize].check = Check::Vector(wanted);
        let (mut results, mut outcome) = (0, self.budget.allocate(4 * self.quick.width()));
        while let Some(at) = self.next_candidate(wanted, candidates, first).filter(|_| outcome.is_ok()) {
            let (edge, attempt) = (candidates[at].1, self.workspace.heap.mark());
            let node = self.chart.edge(edge).node;
            let is_unified = self.workspace.unify_daughter(instance, position, node);
            if is_unified && is_last {
                results += usize::from(self.stage(results, instance, edge));
            } else if is_unified {
                self.add_active(active.rule, active.found + 1, edge, id);
            }
            self.workspace.heap.undo(attempt);
            if !is_unified {
                self.quick.failed(self.workspace, daughter, node);
            }
            (first, outcome) = (at + 1, self.budget.work(40));
        }
        self.workspace.heap.undo(mark);
        outcome?;
        (0..results).try_for_each(|at| self.add_staged(at, active.rule, Some(active)))
    }

    /// Appends the vector of a node, and tells where it begins.
    pub fn extract(&mut self, node: Node) -> u32 {
        let start = self.chart.vectors.len() as u32;
        self.quick.extract(self.workspace.heap.cursor(node), &self.grammar.types, &mut self.chart.vectors);
        start
    }

    /// Copies the result of a rule whose last daughter is `edge`, unless it has a cycle.
    fn stage(&mut self, at: usize, instance: usize, edge: EdgeId) -> bool {
        if at == self.chart.staged.len() {
            self.chart.staged.push(Default::default());
        }
        let (root, staged) = (self.workspace.node(instance), &mut self.chart.staged[at]);
        staged.1 = edge;
        self.workspace.statistics.copies += 1;
        self.workspace.heap.copy(root, &self.grammar.restricted_result(), &mut staged.0)
    }

    fn add_staged(&mut self, at: usize, rule: RuleId, mut active: Option<Active>) -> Result<(), Exceeded> {
        let (chart, order) = (&mut *self.chart, &self.grammar.rule(rule).order);
        let (structure, last) = &chart.staged[at];
        let mut daughters = vec![*last; order.len()];
        while let Some(Active { found, edge, before, .. }) = active {
            daughters[order[found as usize - 1] as usize] = edge;
            active = (found > 1).then(|| chart.actives[before as usize]);
        }
        let node = self.workspace.heap.place(structure);
        self.add(Sign::Rule(rule), None, &daughters, node)
    }

    fn add_active(&mut self, rule: RuleId, found: u32, edge: EdgeId, before: u32) {
        let (order, first_slot) = (&self.grammar.rule(rule).order, self.grammar.rule(rule).first_slot);
        let next = order[found as usize];
        self.cell.actives[usize::from(next < order[0])].push(self.chart.actives.len() as u32);
        self.chart.actives.push(Active {
            rule,
            found,
            edge,
            before,
            wanted: first_slot + next,
            check: Check::Untried,
        });
    }

    /// Finds the slots that each host may fill. That applies the unary rules, whose results are hosts in their turn.
    fn finish_cell(&mut self) -> Result<(), Exceeded> {
        let (mut slots, is_strict) = (Vec::new(), self.workspace.ignored().is_empty());
        while let Some(&edge) = self.cell.hosts.get(self.used) {
            self.used += 1;
            slots.clear();
            match self.chart.edge(edge).sign {
                Sign::Rule(rule) if is_strict => slots.extend(self.grammar.rule_filter.get(rule)),
                _ => slots.resize(self.slots.len().div_ceil(64), u64::MAX),
            }
            let vector = self.vector(self.chart.facts[edge as usize].vector);
            self.quick.narrow(&mut self.workspace.heap, &self.chart.vectors[vector], &mut slots);
            for slot in slots_in(&slots) {
                let Some(&Some((rule, position))) = self.slots.get(slot as usize) else { continue };
                self.budget.allocate(2 * size_of::<Active>())?;
                match self.grammar.rule(rule).order[..] {
                    [_] => self.apply_unary(rule, edge)?,
                    [key, ..] if key == position => self.add_active(rule, 1, edge, 0),
                    _ => self.cell.fitting.push((slot, edge)),
                }
            }
        }
        let mut cell = std::mem::take(&mut self.cell);
        if !cell.fitting.is_empty() {
            self.budget.allocate(4 * self.slots.len())?;
            cell.fitting.sort_unstable();
            cell.starts.resize(self.slots.len() + 1, 0);
            cell.fitting.iter().for_each(|&(slot, _)| cell.starts[slot as usize + 1] += 1);
            (1..cell.starts.len()).for_each(|slot| cell.starts[slot] += cell.starts[slot - 1]);
        }
        self.chart.cells.push(cell);
        Ok(())
    }

    fn apply_unary(&mut self, rule: RuleId, edge: EdgeId) -> Result<(), Exceeded> {
        if !self.can_finish_here(rule) {
            return Ok(());
        }
        let (instance, node) = (self.workspace.rule(rule), self.chart.edge(edge).node);
        let mark = self.workspace.heap.mark();
        let is_unified = self.workspace.unify_daughter(instance, 0, node);
        let is_copied = is_unified && self.stage(0, instance, edge);
        self.workspace.heap.undo(mark);
        if !is_unified {
            self.quick.failed(self.workspace, self.workspace.daughter(instance, 0), node);
        }
        let chain = self.chart.facts[edge as usize].chain;
        match self
            .budget
            .work(40)
            .and_then(|()| if is_copied { self.add_staged(0, rule, None) } else { Ok(()) })
        {
            // Several rules that feed each other fill the memory long before any one chain is too long.
            Err(Exceeded::Memory(_) | Exceeded::Edges(_)) if chain > LONGEST_CHAIN / 4 => {
                Err(self.workspace.growth(rule))
            }
            Ok(()) if is_copied && chain > LONGEST_CHAIN => Err(self.workspace.growth(rule)),
            outcome => outcome,
        }
    }
}
