//! Fills the chart, one cell after another: words, then rules over two narrower cells, then unary rules.

use std::ops::Range;

use cil_parsing::{Budget, Exceeded};

use super::categories::Category;
use super::pack::{Host, Hosts};
use super::{Active, Cell, Chart, EdgeId};
use crate::grammar::{Compiled, RuleKind, Sign};
use crate::parse::{Analyses, AnalysisId, Forest, Workspace, slots_in};
use crate::types::Outlines;
use crate::words::RuleId;

/// A chain of unary rules that is longer than this does not end.
const LONGEST_CHAIN: u32 = 40;

impl Chart {
    pub fn fill(
        &mut self,
        workspace: &mut Workspace,
        analyses: &Analyses,
        words: impl Iterator<Item = AnalysisId>,
        budget: &mut Budget,
    ) -> Result<(), Exceeded> {
        let (grammar, last) = (workspace.grammar.clone(), analyses.last_vertex());
        self.last_vertex = last;
        self.memo.begin_sentence(&grammar, budget);
        let mut words: Vec<AnalysisId> = words.collect();
        words.sort_by_key(|&word| self.cell_index(analyses[word].vertices.clone()));
        let mut words = words.into_iter().peekable();
        let mut slots = Vec::new();
        for (rule, id) in grammar.rules.iter().zip(0..) {
            slots.extend(
                (0..rule.order.len() as u32).map(|position| (!rule.is_lexical()).then_some((id, position))),
            );
        }
        let (cell, hosts, results, daughters) = Default::default();
        let mut filler = Filler {
            chart: self,
            workspace,
            grammar: &grammar,
            slots,
            budget,
            cell,
            hosts,
            vertices: 0..0,
            results,
            daughters,
        };
        for vertices in (1..=last).flat_map(|width| (0..=last - width).map(move |start| start..start + width))
        {
            filler.budget.allocate(size_of::<Cell>())?;
            filler.chart.memo.learn(&grammar);
            filler.vertices = vertices.clone();
            while let Some(word) = words.next_if(|&word| analyses[word].vertices == vertices) {
                filler.add_word(word, analyses)?;
            }
            filler.join_narrower_cells()?;
            filler.apply_unary_rules()?;
            filler.finish_cell()?;
        }
        Ok(())
    }
}

struct Filler<'a> {
    chart: &'a mut Chart,
    workspace: &'a mut Workspace,
    grammar: &'a Compiled,
    /// The rule and the position of each slot of the syntax.
    slots: Vec<Option<(RuleId, u32)>>,
    budget: &'a mut Budget,
    cell: Cell,
    hosts: Hosts,
    vertices: Range<u32>,
    results: Vec<(usize, u32)>,
    daughters: Vec<EdgeId>,
}

impl Filler<'_> {
    fn is_whole(&self) -> bool {
        self.vertices == (0..self.chart.last_vertex)
    }

    fn can_finish_here(&self, rule: RuleId) -> bool {
        self.grammar.rule(rule).kind != RuleKind::Spanning || self.is_whole()
    }

    /// Adds an edge over `self.daughters`, with so many unary rules at its top.
    fn add(
        &mut self,
        sign: Sign,
        word: Option<AnalysisId>,
        category: Category,
        chain: u32,
    ) -> Result<(), Exceeded> {
        let (is_whole, Chart { forest, memo, tops, .. }) = (self.is_whole(), &mut *self.chart);
        let mut new_edge = || forest.add(sign, self.vertices.clone(), word, &self.daughters);
        if is_whole && memo.categories.is_root(category, self.workspace) {
            tops.push(new_edge());
        }
        let edge = new_edge();
        self.budget.edge()?;
        self.budget.allocate(Forest::EDGE_BYTES)?;
        self.hosts.add(
            (edge, category, chain),
            self.grammar.slots_of(sign),
            self.chart,
            self.workspace,
            self.budget,
        )
    }

    fn add_word(&mut self, word: AnalysisId, analyses: &Analyses) -> Result<(), Exceeded> {
        self.daughters.clear();
        let (categories, budget) = (&mut self.chart.memo.categories, &mut *self.budget);
        let category = self
            .workspace
            .trial(|workspace| categories.of(analyses[word].node, Outlines::of_words, workspace, budget))?;
        category.map_or(Ok(()), |category| self.add(analyses[word].sign, Some(word), category, 0))
    }

    fn join_narrower_cells(&mut self) -> Result<(), Exceeded> {
        let cells = std::mem::take(&mut self.chart.cells);
        let joined = (self.vertices.start + 1..self.vertices.end).try_for_each(|middle| {
            let left = &cells[self.chart.cell_index(self.vertices.start..middle)];
            let right = &cells[self.chart.cell_index(middle..self.vertices.end)];
            self.join(&left.actives[0], right)?;
            self.join(&right.actives[1], left)
        });
        self.chart.cells = cells;
        joined
    }

    /// Tries the hosts of a cell as the next daughters of some active edges.
    fn join(&mut self, actives: &[(u32, u32)], other: &Cell) -> Result<(), Exceeded> {
        self.budget.work(1 + actives.len() / 8)?;
        for &(slot, id) in actives.iter().take_while(|_| !other.fitting.is_empty()) {
            let fitting = other.fitting(slot);
            if fitting.is_empty() {
                continue;
            }
            let Active { rule, partial, category, .. } = self.chart.actives[id as usize];
            let partial = partial.map_or_else(|| self.chart.memo.begin(rule, category, self.budget), Ok)?;
            self.chart.actives[id as usize].partial = Some(partial);
            let found = self.chart.memo.found(partial);
            let is_last = found as usize + 1 == self.grammar.rule(rule).order.len();
            if is_last && !self.can_finish_here(rule) {
                continue;
            }
            let candidates = &other.categories[fitting.clone()];
            self.chart.memo.extend(partial, candidates, &mut self.results, self.workspace, self.budget)?;
            for at in 0..self.results.len() {
                let (edge, result) = (other.fitting[fitting.start + self.results[at].0], self.results[at].1);
                if is_last {
                    self.list_daughters(rule, id, edge);
                    self.add(Sign::Rule(rule), None, result, 0)?;
                } else {
                    self.add_active(
                        Active {
                            rule,
                            partial: Some(result),
                            edge,
                            category: candidates[self.results[at].0],
                            before: id,
                        },
                        found + 1,
                    )?;
                }
            }
        }
        Ok(())
    }

    /// Puts the daughters of an active edge, and one more, in their order from left to right.
    fn list_daughters(&mut self, rule: RuleId, mut active: u32, last: EdgeId) {
        let order = &self.grammar.rule(rule).order;
        self.daughters.clear();
        self.daughters.resize(order.len(), last);
        for &position in order.iter().rev().skip(1) {
            let Active { edge, before, .. } = self.chart.actives[active as usize];
            (self.daughters[position as usize], active) = (edge, before);
        }
    }

    fn add_active(&mut self, active: Active, found: u32) -> Result<(), Exceeded> {
        let rule = self.grammar.rule(active.rule);
        let next = rule.order[found as usize];
        let side = &mut self.cell.actives[usize::from(next < rule.order[0])];
        side.push((rule.first_slot + next, self.chart.actives.len() as u32));
        self.chart.actives.push(active);
        self.budget.allocate(3 * size_of::<Active>())
    }

    /// Applies the unary rules to each host. Their results are hosts in their turn.
    fn apply_unary_rules(&mut self) -> Result<(), Exceeded> {
        let mut slots = Vec::new();
        while let Some(Host { edge, category, chain, .. }) = self.hosts.next_untried(&mut slots) {
            slots
                .iter_mut()
                .zip(self.chart.memo.categories.slots(category, self.grammar))
                .for_each(|(own, all)| *own &= all);
            for slot in slots_in(&slots) {
                let Some(&Some((rule, _))) = self.slots.get(slot as usize) else { continue };
                if self.grammar.rule(rule).order.len() > 1 || !self.can_finish_here(rule) {
                    continue;
                }
                match self.apply_unary(rule, edge, category, chain) {
                    // Several rules that feed each other fill the memory long before any one chain is too long.
                    Err(Exceeded::Memory(_) | Exceeded::Edges(_)) if chain > LONGEST_CHAIN / 4 => {
                        return Err(self.workspace.growth(rule));
                    }
                    outcome => outcome?,
                }
            }
        }
        Ok(())
    }

    fn apply_unary(
        &mut self,
        rule: RuleId,
        edge: EdgeId,
        category: Category,
        chain: u32,
    ) -> Result<(), Exceeded> {
        self.chart.memo.extend(rule, &[category], &mut self.results, self.workspace, self.budget)?;
        let Some(&(_, result)) = self.results.first() else { return Ok(()) };
        if chain > LONGEST_CHAIN {
            return Err(self.workspace.growth(rule));
        }
        self.daughters.clear();
        self.daughters.push(edge);
        self.add(Sign::Rule(rule), None, result, chain + 1)
    }

    /// Finds the slots of longer rules that each host may fill.
    fn finish_cell(&mut self) -> Result<(), Exceeded> {
        let (mut hosts, mut fitting, mut slots) = (std::mem::take(&mut self.hosts), Vec::new(), Vec::new());
        let is_whole = self.is_whole();
        for (Host { edge, category, .. }, allowed) in hosts.iter() {
            self.cell.hosts.push((edge, category));
            slots.clear();
            slots.extend(
                allowed
                    .iter()
                    .zip(self.chart.memo.categories.slots(category, self.grammar))
                    .map(|(own, all)| own & all),
            );
            for slot in slots_in(&slots).take_while(|_| !is_whole) {
                let Some(&Some((rule, position))) = self.slots.get(slot as usize) else { continue };
                match self.grammar.rule(rule).order[..] {
                    [_] => {}
                    [key, ..] if key == position => {
                        self.add_active(Active { rule, partial: None, edge, category, before: 0 }, 1)?;
                    }
                    _ => fitting.push((slot, edge, category)),
                }
            }
        }
        hosts.clear();
        self.hosts = hosts;
        let mut cell = std::mem::take(&mut self.cell);
        if !fitting.is_empty() {
            self.budget.allocate(4 * self.slots.len() + 8 * fitting.len())?;
            cell.starts.resize(self.slots.len() + 1, 0);
            fitting.iter().for_each(|&(slot, ..)| cell.starts[slot as usize] += 1);
            (1..cell.starts.len()).for_each(|slot| cell.starts[slot] += cell.starts[slot - 1]);
            (cell.fitting, cell.categories) = (vec![0; fitting.len()], vec![0; fitting.len()]);
            for &(slot, edge, category) in fitting.iter().rev() {
                let start = &mut cell.starts[slot as usize];
                *start -= 1;
                (cell.fitting[*start as usize], cell.categories[*start as usize]) = (edge, category);
            }
        }
        self.chart.cells.push(cell);
        Ok(())
    }
}
