//! The steps of the search for a near parse. Each forces one edge into one daughter of a rule, or into a root.
//!
//! A step waits on the agenda under an estimate of its cost. If it proves dearer, it goes back under the true one.

use std::cmp::Reverse;
use std::ops::Range;

use cil_parsing::{Budget, Exceeded};
use cil_terms::typed::Node;

use super::estimate::Demands;
use super::{EdgeId, Price, Search};
use crate::grammar::{Compiled, RootId, Sign};
use crate::parse::{Found, Workspace};
use crate::why::faults::{Cost, IN_A_WORD, ORDER, Tariff};
use crate::words::RuleId;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Step {
    /// What all that it leads to costs at least.
    pub price: Price,
    pub goal: Goal,
    pub edge: EdgeId,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Goal {
    Root(Option<RootId>),
    /// A rule of the syntax, with the active edge that has its earlier daughters. A mirrored rule has its two
    /// daughters in the wrong order.
    Phrase {
        is_mirrored: bool,
        rule: RuleId,
        before: Option<usize>,
    },
    /// A lexical rule, which brings one of the parser's words to a form.
    Word {
        rule: RuleId,
        number: usize,
        form: u32,
    },
}

/// A rule with some of its daughters.
pub struct Active {
    /// In the order in which the rule looks for them.
    daughters: Vec<EdgeId>,
    price: Price,
    /// What it wants of the next.
    demands: Demands,
}

impl Search<'_> {
    /// Plans the first step of each rule that can join narrower cells into this one.
    pub(super) fn begin_rules(&mut self, budget: &mut Budget) -> Result<(), Exceeded> {
        for (rule, id) in self.grammar.rules.iter().zip(0..).filter(|rule| rule.0.order.len() > 1) {
            let ways = [false, true].into_iter().take(if rule.order.len() == 2 { 2 } else { 1 });
            for is_mirrored in ways.filter(|_| self.can_finish(id)).collect::<Vec<_>>() {
                for span in self.next_spans(id, is_mirrored, 0, &self.cell) {
                    let fitting =
                        |at: usize, span| self.fitting.get(&(span, rule.first_slot + rule.order[at]));
                    let Some(keys) = fitting(0, span.clone()) else { continue };
                    let others =
                        self.next_spans(id, is_mirrored, 1, &span).filter_map(|next| fitting(1, next));
                    let Some(rest) = others.map(|edges| edges[0].0 + order_cost(is_mirrored)).min() else {
                        continue;
                    };
                    let goal = Goal::Phrase { is_mirrored, rule: id, before: None };
                    let step = |&(cost, edge): &(Cost, EdgeId)| Step {
                        price: self.edges[edge].price.plus(0, 1).with_cost(cost + rest),
                        goal,
                        edge,
                    };
                    budget.work(keys.len())?;
                    self.agenda.extend(
                        keys.iter().map(step).take_while(|step| step.price.cost <= self.most).map(Reverse),
                    );
                }
            }
        }
        Ok(())
    }

    /// Where a rule's next daughter can lie, if it has `found` so many over these vertices and is to fill the cell.
    fn next_spans(
        &self,
        rule: RuleId,
        is_mirrored: bool,
        found: usize,
        covered: &Range<u32>,
    ) -> impl Iterator<Item = Range<u32>> + use<> {
        let (order, cell) = (&self.grammar.rule(rule).order, &self.cell);
        let is_left = |&position: &u32| (position < order[0]) != is_mirrored;
        let (only, inside, later) =
            (|vertex: u32| vertex..vertex + 1, cell.start + 1..cell.end, &order[found + 1..]);
        let starts = match later.iter().any(is_left) {
            _ if found > 0 && !is_left(&order[found]) => only(covered.end),
            true => inside.clone(),
            false => only(cell.start),
        };
        let ends = match later.iter().all(is_left) {
            _ if found > 0 && is_left(&order[found]) => only(covered.start),
            true => only(cell.end),
            false => inside,
        };
        starts.flat_map(move |start| ends.clone().filter(move |&end| start < end).map(move |end| start..end))
    }

    /// Takes a step, and gives the derivation if that ends the search.
    pub(super) fn take(&mut self, step: Step, budget: &mut Budget) -> Result<Option<Found>, Exceeded> {
        budget.work(200)?;
        match step.goal {
            Goal::Root(root) => return Ok(self.try_root(step, root)),
            Goal::Word { rule, number, form } => {
                self.finish(step, rule, vec![step.edge], Some((number, form)), budget)?
            }
            Goal::Phrase { rule, before, is_mirrored } => {
                let earlier = before.map_or(&[][..], |active| &self.actives[active].daughters);
                let daughters = [earlier, &[step.edge]].concat();
                if daughters.len() == self.grammar.rule(rule).order.len() {
                    self.finish(step, rule, daughters, None, budget)?;
                } else if let Some(active) = self.active(rule, before, daughters, budget)? {
                    self.go_on(rule, is_mirrored, active, budget)?;
                }
            }
        }
        Ok(None)
    }

    fn try_root(&mut self, step: Step, root: Option<RootId>) -> Option<Found> {
        let (edge, workspace) = (&self.edges[step.edge], &mut self.parser.workspace);
        let found = Found { analysis: edge.analysis, root };
        let Some(root) = root else { return Some(found) };
        let instance = workspace.instance(self.grammar.instances[root as usize].structure);
        let (pair, most) = (vec![(workspace.node(instance), edge.node)], self.most - edge.price.cost);
        let cost =
            edge.price.cost + workspace.heap.trial(|heap| self.tariff.force(heap, pair, Some(0), most))?;
        self.is_as_planned(step, cost).then_some(found)
    }

    /// Whether a step costs no more than was thought. If it does, it is planned again.
    fn is_as_planned(&mut self, step: Step, cost: Cost) -> bool {
        if (step.price.cost + 1..=self.most).contains(&cost) {
            self.agenda.push(Reverse(Step { price: step.price.with_cost(cost), ..step }));
        }
        cost <= step.price.cost
    }

    /// The price of some edges together, and each one's position in a rule with its structure.
    fn arguments(&self, rule: RuleId, daughters: &[EdgeId]) -> (Price, Vec<(u32, Node)>) {
        let edges = || daughters.iter().map(|&edge| &self.edges[edge]);
        let price = edges()
            .fold(Price { cost: 0, nodes: 1 }, |sum, edge| sum.plus(edge.price.cost, edge.price.nodes));
        (price, self.grammar.rule(rule).order.iter().copied().zip(edges().map(|edge| edge.node)).collect())
    }

    fn active(
        &mut self,
        rule: RuleId,
        before: Option<usize>,
        daughters: Vec<EdgeId>,
        budget: &mut Budget,
    ) -> Result<Option<usize>, Exceeded> {
        let key = (rule, before, daughters[daughters.len() - 1]);
        if let Some(&made) = self.made.get(&key) {
            return Ok(made);
        }
        let ((price, nodes), next) =
            (self.arguments(rule, &daughters), self.grammar.rule(rule).order[daughters.len()]);
        let least = self.cost_in(self.grammar.rule(rule).first_slot + nodes[0].0, daughters[0]).unwrap_or(0);
        let instance = self.parser.workspace.rule(rule);
        let active = self.parser.workspace.trial(|workspace| {
            let cost = force(workspace, self.tariff, instance, &nodes, self.most.checked_sub(price.cost)?)?;
            let demands = self.estimator.demands(&workspace.heap, workspace.daughter(instance, next));
            Some(Active { daughters, price: price.with_cost(least.max(price.cost + cost)), demands })
        });
        budget.allocate(100 + active.as_ref().map_or(0, |active| size_of_val(&*active.demands)))?;
        let made = active.is_some().then_some(self.actives.len());
        self.actives.extend(active);
        self.made.insert(key, made);
        Ok(made)
    }

    /// Plans a step for each edge that could be the next daughter of an active edge.
    fn go_on(
        &mut self,
        rule: RuleId,
        is_mirrored: bool,
        active: usize,
        budget: &mut Budget,
    ) -> Result<(), Exceeded> {
        let Active { daughters, price, demands } = &self.actives[active];
        let spans =
            daughters.iter().map(|&edge| self.parser.analyses[self.edges[edge].analysis].vertices.clone());
        let covered = spans.reduce(|a, b| a.start.min(b.start)..a.end.max(b.end)).unwrap_or_default();
        let slot = self.grammar.rule(rule).first_slot + self.grammar.rule(rule).order[daughters.len()];
        let (price, goal) = (
            price.plus(order_cost(is_mirrored), 0),
            Goal::Phrase { is_mirrored, rule, before: Some(active) },
        );
        for span in self.next_spans(rule, is_mirrored, daughters.len(), &covered) {
            let fitting = self.fitting.get(&(span, slot)).into_iter().flatten();
            for &(least, edge) in fitting.take_while(|fitting| price.cost + fitting.0 <= self.most) {
                budget.work(4)?;
                let (own, vector) = (self.edges[edge].price, &self.edges[edge].vector);
                let (tools, most) =
                    ((&mut self.parser.workspace.heap, &mut *self.tariff), self.most - price.cost - own.cost);
                if let Some(cost) = self.estimator.cost(tools, (demands, vector), None, most) {
                    self.agenda.push(Reverse(Step {
                        price: price.plus(least.max(own.cost + cost), own.nodes),
                        goal,
                        edge,
                    }));
                }
            }
        }
        Ok(())
    }

    /// Applies a rule to all its daughters.
    fn finish(
        &mut self,
        step: Step,
        rule: RuleId,
        daughters: Vec<EdgeId>,
        word: Option<(usize, u32)>,
        budget: &mut Budget,
    ) -> Result<(), Exceeded> {
        let (price, nodes) = self.arguments(rule, &daughters);
        let price = price.plus(order_cost(matches!(step.goal, Goal::Phrase { is_mirrored: true, .. })), 0);
        // The parser has already made all the words that have no fault, unless it dropped their entry.
        let is_new = word.is_none_or(|word| self.parser.words[word.0].dropped.is_some());
        let (instance, mut cost) = (self.parser.workspace.rule(rule), None);
        let result = self.parser.workspace.keep(Compiled::restricted_result, budget, |workspace| {
            let own = force(workspace, self.tariff, instance, &nodes, self.most.checked_sub(price.cost)?)?;
            let total =
                *cost.insert(price.cost + own + if word.is_some() && own > 0 { IN_A_WORD } else { 0 });
            (total <= step.price.cost && (is_new || total > 0)).then(|| workspace.node(instance))
        })?;
        let Some(node) = cost.filter(|&cost| self.is_as_planned(step, cost)).and(result) else {
            return Ok(());
        };
        self.add(node, price.with_cost(step.price.cost), word, budget, |this| {
            let mut parts = vec![0; daughters.len()];
            for (&edge, &(position, _)) in daughters.iter().zip(&nodes) {
                parts[position as usize] = this.edges[edge].analysis;
            }
            this.parser.analyses.add(Sign::Rule(rule), this.cell.clone(), node, &parts)
        })
    }
}

fn order_cost(is_mirrored: bool) -> Cost {
    if is_mirrored { ORDER } else { 0 }
}

/// Forces structures into the daughters of a rule, and gives the cost, unless that is more than `most`.
fn force(
    workspace: &mut Workspace,
    tariff: &mut Tariff,
    instance: usize,
    nodes: &[(u32, Node)],
    most: Cost,
) -> Option<Cost> {
    nodes.iter().enumerate().try_fold(0, |cost, (number, &(position, node))| {
        let pair = vec![(workspace.daughter(instance, position), node)];
        Some(cost + tariff.force(&mut workspace.heap, pair, (number == 0).then_some(0), most - cost)?)
    })
}
