//! The steps of the search for a near parse. Each forces one edge into one daughter of a rule, or into a root.
//!
//! A step waits on the agenda under an estimate of its cost. If it proves dearer, it goes back under the true one.

use std::cmp::Reverse;
use std::ops::Range;

use cil_parsing::{Budget, Exceeded};
use cil_terms::typed::Node;

use super::estimate::Demands;
use super::{Edge, EdgeId, Price, Search};
use crate::grammar::{Compiled, RootId, Sign};
use crate::parse::Found;
use crate::types::Heap;
use crate::why::faults::{Cost, IN_A_WORD, ORDER, Tariff};
use crate::words::RuleId;

/// The most cells that one step may take. Constraints can set each other off for ever in a structure that was forced.
const LARGEST_STEP: usize = 1 << 18;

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

/// The edges that a rule is applied to.
struct Arguments {
    /// Their own.
    price: Price,
    /// The cost of their clashes with the rule itself.
    least: Cost,
    /// Each daughter of the rule, with the structure that is to fill it.
    pairs: Vec<(Node, Node)>,
}

impl Arguments {
    /// Forces them into the rule, and gives the cost of that, unless they then cost more than `most` in all.
    fn force(&self, heap: &mut Heap, tariff: &mut Tariff, most: Cost) -> Option<Cost> {
        let most = most.checked_sub(self.price.cost)?;
        let add = |cost, &pair| Some(cost + tariff.force(heap, vec![pair], None, most - cost)?);
        Some(self.least.max(self.pairs.iter().try_fold(0, add)?))
    }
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

    pub(super) fn take(&mut self, step: Step, budget: &mut Budget) -> Result<(), Exceeded> {
        budget.work(200)?;
        let heap = &mut self.parser.workspace.heap;
        heap.set_limit(heap.size() + LARGEST_STEP);
        match step.goal {
            Goal::Root(root) => self.try_root(step, root),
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
        Ok(())
    }

    fn try_root(&mut self, step: Step, root: Option<RootId>) {
        let Edge { analysis, node, price, .. } = self.edges[step.edge];
        let workspace = &mut self.parser.workspace;
        let cost = root.map_or(Some(0), |root| {
            let instance = workspace.instance(self.grammar.instances[root as usize].structure);
            let (pair, most) = (vec![(workspace.node(instance), node)], self.most - price.cost);
            workspace.heap.trial(|heap| self.tariff.force(heap, pair, Some(0), most))
        });
        if cost.is_some_and(|cost| self.is_as_planned(step, price.cost + cost))
            && self.best.is_none_or(|best| step.price.total() < best.0.total())
        {
            self.best = Some((step.price, Found { analysis, root }));
        }
    }

    /// Whether a step costs no more than was thought. If it does, it is planned again.
    fn is_as_planned(&mut self, step: Step, cost: Cost) -> bool {
        if (step.price.cost + 1..=self.most).contains(&cost) {
            self.agenda.push(Reverse(Step { price: step.price.with_cost(cost), ..step }));
        }
        cost <= step.price.cost
    }

    /// What some edges bring to a rule, unless one of them alone is too dear.
    fn arguments(&mut self, rule: RuleId, daughters: &[EdgeId]) -> Option<Arguments> {
        let (instance, rule) = (self.parser.workspace.rule(rule), self.grammar.rule(rule));
        let mut all = Arguments { price: Price { cost: 0, nodes: 1 }, least: 0, pairs: Vec::new() };
        for (&edge, &position) in daughters.iter().zip(&rule.order) {
            let (Edge { node, price, vector, .. }, slot) = (&self.edges[edge], rule.first_slot + position);
            let pair = (self.parser.workspace.daughter(instance, position), *node);
            let alone = self.alone.entry((slot, edge)).or_insert_with(|| {
                let heap = &mut self.parser.workspace.heap;
                let surplus = self.surplus.cost(heap, slot, vector);
                heap.trial(|heap| self.tariff.force(heap, vec![pair], Some(surplus), self.most - price.cost))
            });
            all.least += (*alone)?;
            all.price = all.price.plus(price.cost, price.nodes);
            all.pairs.push(pair);
        }
        (all.price.cost + all.least <= self.most).then_some(all)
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
        let (instance, next) =
            (self.parser.workspace.rule(rule), self.grammar.rule(rule).order[daughters.len()]);
        let active = self.arguments(rule, &daughters).and_then(|arguments| {
            self.parser.workspace.trial(|workspace| {
                let price =
                    arguments.price.plus(arguments.force(&mut workspace.heap, self.tariff, self.most)?, 0);
                let demands = self.estimator.demands(&workspace.heap, workspace.daughter(instance, next));
                Some(Active { daughters, price, demands })
            })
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
        let Some(mut arguments) = self.arguments(rule, &daughters) else { return Ok(()) };
        let is_mirrored = matches!(step.goal, Goal::Phrase { is_mirrored: true, .. });
        arguments.price.cost +=
            order_cost(is_mirrored) + if word.is_some() && arguments.least > 0 { IN_A_WORD } else { 0 };
        let price = arguments.price;
        if !self.is_as_planned(step, price.cost + arguments.least) {
            return Ok(());
        }
        // The parser has already made all the words that have no fault, unless it dropped their entry.
        let is_new = word.is_none_or(|word| self.parser.words[word.0].dropped.is_some());
        let (instance, mut cost) = (self.parser.workspace.rule(rule), None);
        let result = self.parser.workspace.keep(Compiled::restricted_result, budget, |workspace| {
            let total =
                *cost.insert(price.cost + arguments.force(&mut workspace.heap, self.tariff, self.most)?);
            (total <= step.price.cost && (is_new || total > 0)).then(|| workspace.node(instance))
        })?;
        let Some(node) = cost.filter(|&cost| self.is_as_planned(step, cost)).and(result) else {
            return Ok(());
        };
        self.add(node, price.with_cost(step.price.cost), word, budget, |this| {
            let mut parts = vec![0; daughters.len()];
            for (&edge, &position) in daughters.iter().zip(&this.grammar.rule(rule).order) {
                parts[position as usize] = this.edges[edge].analysis;
            }
            this.parser.analyses.add(Sign::Rule(rule), this.cell.clone(), node, &parts)
        })
    }
}

fn order_cost(is_mirrored: bool) -> Cost {
    if is_mirrored { ORDER } else { 0 }
}
