//! Finds the nearest thing to a parse: the derivation of the whole sentence whose faults cost least.
//!
//! This is a chart parser in which a rule may be forced on daughters that clash with it, or that stand in the wrong
//! order. It fills one cell after another, the narrowest first. Within a cell it takes the cheapest steps first
//! (`steps`), by an estimate of their cost (`estimate`). It keeps all the edges without a fault and a bounded number of
//! the others, so in a large grammar it can miss the very cheapest derivation.

mod estimate;
mod lexical;
mod steps;
mod surplus;

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Range;

use cil_parsing::{Budget, Exceeded};
use cil_terms::typed::{Copying, Node, Subsumption};
use rustc_hash::{FxHashMap, FxHashSet};

use self::estimate::{Demands, Estimator, Vector};
pub use self::lexical::is_admitted;
use self::lexical::lexemes;
use self::steps::{Active, Goal, Step};
use self::surplus::Surplus;
use super::faults::{Cost, NODE, Tariff};
use crate::grammar::{Compiled, RuleKind, Slot};
use crate::parse::{AnalysisId, Found, Parser};
use crate::words::RuleId;

/// How many steps with faults are taken for a sentence, and the fewest for one cell.
const MOST_STEPS: usize = 30_000;
const FEWEST_STEPS: usize = 100;
/// A cell keeps one edge with faults for so many of its steps.
const STEPS_FOR_AN_EDGE: usize = 8;
/// An edge with faults is dropped if so many that are no dearer seem, by their vectors, to serve wherever it does.
const MOST_RIVALS: usize = 8;
/// A derivation with fewer nodes may win although its faults cost this much more.
const SLACK: Cost = 12;

type EdgeId = usize;

/// Edges, each with what it would cost in a slot, the cheapest first.
type Fitting = Vec<(Cost, EdgeId)>;

struct Edge {
    analysis: AnalysisId,
    node: Node,
    vector: Vector,
    price: Price,
    /// If lexical rules can apply to it, the parser's word that it comes from, and the form that it has reached.
    word: Option<(usize, u32)>,
}

/// What the faults of a derivation cost, and how many nodes it has.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Price {
    cost: Cost,
    nodes: u32,
}

impl Price {
    fn plus(self, cost: Cost, nodes: u32) -> Price {
        Price { cost: self.cost + cost, nodes: self.nodes + nodes }
    }

    fn total(self) -> Cost {
        self.cost + NODE * self.nodes
    }

    fn with_cost(self, cost: Cost) -> Price {
        Price { cost, ..self }
    }
}

pub struct Search<'a> {
    parser: &'a mut Parser,
    grammar: &'a Compiled,
    tariff: &'a mut Tariff,
    estimator: Estimator,
    /// What each slot of each rule demands, and after those each root.
    demands: Vec<Demands>,
    surplus: Surplus,
    /// The words that are only a stage on the way to others.
    lexemes: FxHashSet<AnalysisId>,
    /// The last vertex of the sentence.
    last: u32,
    /// The most that a derivation may cost.
    most: Cost,
    edges: Vec<Edge>,
    /// For some words and a slot, the edges over them that could fill it.
    fitting: FxHashMap<(Range<u32>, Slot), Fitting>,
    /// What it costs to force an edge into a slot whose rule has no other daughter yet, if that is not too dear.
    alone: FxHashMap<(Slot, EdgeId), Option<Cost>>,
    actives: Vec<Active>,
    /// The active edge that a rule makes of an earlier one and one more daughter, if that is not too dear.
    made: FxHashMap<(RuleId, Option<usize>, EdgeId), Option<usize>>,
    /// The cell that is being filled, its first edge, and the steps that may add to it.
    cell: Range<u32>,
    first_edge: EdgeId,
    agenda: BinaryHeap<Reverse<Step>>,
    best: Option<(Price, Found)>,
}

impl<'a> Search<'a> {
    /// Prepares a search among the words that a parser has looked up. There must be some.
    pub fn new(
        parser: &'a mut Parser,
        grammar: &'a Compiled,
        tariff: &'a mut Tariff,
        budget: &mut Budget,
    ) -> Result<Search<'a>, Exceeded> {
        let Parser { workspace, analyses, words, .. } = parser;
        let complete = words.iter().filter(|word| word.form == 0 && is_admitted(word));
        let nodes: Vec<Node> = complete.map(|word| analyses[word.analysis].node).collect();
        let estimator = Estimator::new(workspace, &nodes, budget)?;
        let mut demands = Vec::new();
        for (rule, id) in grammar.rules.iter().zip(0..) {
            let instance = workspace.rule(id);
            let daughters = (0..rule.order.len() as u32).map(|at| workspace.daughter(instance, at));
            demands.extend(daughters.map(|daughter| estimator.demands(&workspace.heap, daughter)));
        }
        for &root in &grammar.roots {
            let instance = workspace.instance(grammar.instances[root as usize].structure);
            demands.push(estimator.demands(&workspace.heap, workspace.node(instance)));
        }
        let surplus = Surplus::new(workspace, &estimator, &demands, &nodes, budget)?;
        Ok(Search {
            last: analyses.last_vertex(),
            lexemes: lexemes(parser, &estimator, &demands, budget)?,
            parser,
            grammar,
            tariff,
            estimator,
            demands,
            surplus,
            most: 0,
            edges: Vec::new(),
            fitting: FxHashMap::default(),
            alone: FxHashMap::default(),
            actives: Vec::new(),
            made: FxHashMap::default(),
            cell: 0..0,
            first_edge: 0,
            agenda: BinaryHeap::new(),
            best: None,
        })
    }

    /// The best derivation, if its faults cost no more than `most`.
    pub fn run(&mut self, most: Cost, budget: &mut Budget) -> Result<Option<Found>, Exceeded> {
        (self.edges, self.fitting, self.alone, self.actives, self.made, self.best) = Default::default();
        self.most = most + SLACK;
        let last = self.last;
        let share = FEWEST_STEPS.max(2 * MOST_STEPS / (last * (last + 1)) as usize);
        for cell in (1..last).flat_map(|width| (0..=last - width).map(move |start| start..start + width)) {
            self.fill(cell, share, budget)?;
        }
        self.fill(0..last, MOST_STEPS / 2, budget)?;
        Ok(self.best.filter(|best| best.0.cost <= most).map(|best| best.1))
    }

    /// Fills a cell in at most so many steps with faults.
    fn fill(&mut self, cell: Range<u32>, mut steps: usize, budget: &mut Budget) -> Result<(), Exceeded> {
        (self.cell, self.first_edge) = (cell, self.edges.len());
        self.agenda.clear();
        budget.work(self.parser.words.len() + self.cell.len() * self.demands.len())?;
        self.add_words(budget)?;
        self.begin_rules(budget)?;
        let mut room = steps / STEPS_FOR_AN_EDGE;
        while steps > 0
            && room > 0
            && let Some(Reverse(step)) = self.agenda.pop()
            && self.best.is_none_or(|best| step.price.cost <= best.0.cost + SLACK)
        {
            let (edges, is_faulty) = (self.edges.len(), usize::from(step.price.cost > 0));
            self.take(step, budget)?;
            steps -= is_faulty;
            room -= is_faulty * (self.edges.len() - edges);
        }
        Ok(())
    }

    fn add_words(&mut self, budget: &mut Budget) -> Result<(), Exceeded> {
        let restricted: fn(&Compiled) -> Copying =
            |grammar| Copying { shares: false, deleted: &[], ..grammar.restricted_result() };
        for number in 0..self.parser.words.len() {
            let Parser { workspace, analyses, words, .. } = &mut *self.parser;
            let (analysis, form) = (words[number].analysis, words[number].form);
            if analyses[analysis].vertices == self.cell
                && is_admitted(&words[number])
                && let Some(node) = workspace.keep(restricted, budget, |_| Some(analyses[analysis].node))?
            {
                let price = Price { cost: 0, nodes: analyses.top_down(analysis).count() as u32 };
                self.add(node, price, Some((number, form)), budget, |_| analysis)?;
            }
        }
        Ok(())
    }

    /// Adds an edge to the cell and plans the steps that begin with it, unless one that is no dearer says no more.
    fn add(
        &mut self,
        node: Node,
        price: Price,
        word: Option<(usize, u32)>,
        budget: &mut Budget,
        analysis: impl FnOnce(&mut Self) -> AnalysisId,
    ) -> Result<(), Exceeded> {
        let heap = &mut self.parser.workspace.heap;
        let vector = self.estimator.vector(heap, node);
        let form = |word: Option<(usize, u32)>| word.map(|word| word.1);
        let is_as_general = |other: &&Edge| {
            form(other.word) == form(word)
                && other.vector.iter().zip(&vector).all(|(&theirs, &own)| heap.meet(theirs, own) == Some(own))
        };
        let rivals = self.edges[self.first_edge..].iter().filter(is_as_general).take(MOST_RIVALS);
        let rivals: Vec<Node> = rivals.map(|rival| rival.node).collect();
        budget.work(self.edges.len() - self.first_edge + self.demands.len() + 100 * rivals.len())?;
        let one_way = Subsumption { first_subsumes: true, second_subsumes: false };
        if price.cost > 0 && rivals.len() == MOST_RIVALS
            || rivals.into_iter().any(|rival| heap.subsumption(rival, node, one_way).holds())
        {
            return Ok(());
        }
        budget.edge()?;
        let (edge, analysis) = (self.edges.len(), analysis(self));
        self.edges.push(Edge { analysis, node, vector, price, word });
        if let Some((number, form)) = word {
            let silent = self.grammar.rules.iter().zip(0..).filter(|rule| rule.0.kind == RuleKind::Lexical);
            let mut next: Vec<_> = silent.map(|rule| (rule.1, form)).collect();
            next.extend(&self.parser.words[number].forms.steps[form as usize]);
            for (rule, form) in next {
                self.plan_alone(Goal::Word { rule, number, form }, self.grammar.rule(rule).first_slot, edge);
            }
        }
        let is_finished = form(word).is_none_or(|form| form == 0) && !self.lexemes.contains(&analysis);
        if is_finished { self.offer(edge, budget) } else { Ok(()) }
    }

    /// Offers a phrase or a complete word to the rules of the syntax, and to the roots.
    fn offer(&mut self, edge: EdgeId, budget: &mut Budget) -> Result<(), Exceeded> {
        let grammar = self.grammar;
        for (rule, id) in grammar.rules.iter().zip(0..).filter(|rule| !rule.0.is_lexical()) {
            if rule.order.len() == 1 {
                if self.can_finish(id) {
                    self.plan_alone(
                        Goal::Phrase { rule: id, before: None, is_mirrored: false },
                        rule.first_slot,
                        edge,
                    );
                }
                continue;
            }
            for slot in (rule.first_slot..).take(if self.is_widest() { 0 } else { rule.order.len() }) {
                if let Some(cost) = self.cost_in(slot, edge) {
                    budget.allocate(2 * size_of::<(Cost, EdgeId)>())?;
                    let fitting = self.fitting.entry((self.cell.clone(), slot)).or_default();
                    fitting.insert(fitting.partition_point(|other| other.0 <= cost), (cost, edge));
                }
            }
        }
        if self.is_widest() {
            let slots = grammar.slot_count() as Slot..;
            grammar
                .roots
                .iter()
                .zip(slots)
                .for_each(|(&root, slot)| self.plan_alone(Goal::Root(Some(root)), slot, edge));
            let price = self.edges[edge].price;
            self.agenda.extend(grammar.roots.is_empty().then_some(Reverse(Step {
                price,
                goal: Goal::Root(None),
                edge,
            })));
        }
        Ok(())
    }

    /// About what an edge would cost in a slot, with its own faults, unless that is too much.
    fn cost_in(&mut self, slot: Slot, edge: EdgeId) -> Option<Cost> {
        let Edge { vector, price, .. } = &self.edges[edge];
        let surplus = self.surplus.cost(&mut self.parser.workspace.heap, slot, vector);
        let (tools, wanted) =
            ((&mut self.parser.workspace.heap, &mut *self.tariff), &self.demands[slot as usize]);
        Some(
            price.cost
                + self.estimator.cost(tools, (wanted, vector), Some(surplus), self.most - price.cost)?,
        )
    }

    /// Plans a step that has one daughter.
    fn plan_alone(&mut self, goal: Goal, slot: Slot, edge: EdgeId) {
        let nodes = self.edges[edge].price.nodes + 1;
        let step = self.cost_in(slot, edge).map(|cost| Step { price: Price { cost, nodes }, goal, edge });
        self.agenda.extend(step.map(Reverse));
    }

    fn is_widest(&self) -> bool {
        self.cell.start == 0 && self.cell.end == self.last
    }

    fn can_finish(&self, rule: RuleId) -> bool {
        self.grammar.rule(rule).kind != RuleKind::Spanning || self.is_widest()
    }
}
