//! Builds every phrase whose meaning can be a part of the goal, from the entries up.
//!
//! Phrases have no positions, so any two may be neighbours. Those with equal features are one node of the packed
//! forest. A phrase whose meaning is *foreign* to the goal is kept only if some rule may drop that meaning.

use std::collections::VecDeque;
use std::collections::hash_map::Entry;

use cil_parsing::packed::{Derivation, NodeId, Packed, Role};
use cil_parsing::{Budget, Exceeded};
use cil_terms::Label;
use rustc_hash::{FxHashMap, FxHashSet};

use super::goal::Goal;
use super::packing::{forget, judge};
use super::paths::{Path, Paths};
use crate::chart::{Attempt, Bindings, Strictness, StructureId, Workspace};
use crate::compile::{Compiled, State, Symbol, Transition};
use crate::features::Builder;
use crate::form::RuleId;

/// The most phrases with foreign meanings that are kept.
const MOST_FOREIGN: usize = 1000;
/// So many rules may apply above one another for each node of the goal, and for each category.
const HEIGHT_PER_NODE: usize = 8;

type Filled = Result<(), Exceeded>;

#[derive(Clone, Copy)]
pub struct Phrase {
    pub symbol: Symbol,
    structure: StructureId,
    pub node: NodeId,
    /// The height of its first tree.
    height: usize,
    /// How many constants of the goal its meaning has, unless that is foreign.
    pub coverage: Option<usize>,
}

/// Some daughters of a rule.
#[derive(Clone, Copy)]
struct Item {
    state: State,
    bindings: Bindings,
    node: Option<NodeId>,
    height: usize,
}

enum Task {
    Introduce(Phrase),
    Extend(Item),
}

/// What a search has found.
#[derive(Default)]
pub struct Findings {
    pub packed: Packed,
    pub phrases: Vec<Phrase>,
    /// The sentences that have the goal as their meaning.
    pub roots: Vec<NodeId>,
    /// The constants in the meanings of the phrases.
    pub covered: FxHashSet<u64>,
    pub foreign_count: usize,
}

impl Findings {
    /// Whether phrases with foreign meanings were left out, although a rule may drop those meanings.
    pub fn is_truncated(&self) -> bool {
        self.foreign_count > MOST_FOREIGN
    }
}

/// Searches with up to so many features clashing in a phrase.
pub fn search(
    grammar: &Compiled,
    workspace: &mut Workspace,
    goal: &Goal,
    faults: usize,
    budget: &mut Budget,
) -> Result<Findings, Exceeded> {
    workspace.reset(grammar, Strictness::Forgiving(faults));
    let (builder, start) = (&mut workspace.builder, (goal.start.symbol, &goal.path));
    let paths = Paths::new(grammar, builder, start, goal.ignores_arguments, budget)?;
    // A constraint may test any feature.
    let untested = grammar.untested_labels().iter().filter(|_| goal.start.constraint.is_none());
    let untested = untested.map(|&name| builder.atom(&grammar.rules, name).into()).collect();
    let own_paths = (0..grammar.symbols.len() as u32).map(|symbol| paths.of(Symbol(symbol))).collect();
    let (findings, agenda, introduced, waiting, items, nodes, judged) = Default::default();
    let mut filler = Filler {
        grammar,
        workspace,
        goal,
        budget,
        paths,
        own_paths,
        untested,
        findings,
        agenda,
        introduced,
        waiting,
        items,
        nodes,
        judged,
    };
    filler.run()?;
    Ok(filler.findings)
}

struct Filler<'a> {
    grammar: &'a Compiled,
    workspace: &'a mut Workspace,
    goal: &'a Goal,
    budget: &'a mut Budget,
    paths: Paths,
    /// The paths of each category.
    own_paths: Vec<Vec<Path>>,
    untested: FxHashSet<Label>,
    findings: Findings,
    agenda: VecDeque<Task>,
    /// By symbol, the phrases that have left the agenda, and the items that need one.
    introduced: FxHashMap<Symbol, Vec<Phrase>>,
    waiting: FxHashMap<Symbol, Vec<(Item, Transition)>>,
    items: FxHashMap<(State, Bindings), NodeId>,
    /// The node for the features that the chart keeps, and for those that a rule has built.
    nodes: FxHashMap<StructureId, NodeId>,
    judged: FxHashMap<StructureId, Option<NodeId>>,
}

impl Filler<'_> {
    fn run(&mut self) -> Filled {
        let (grammar, start) =
            (self.grammar, Item { state: State::START, bindings: Bindings::NONE, node: None, height: 0 });
        self.agenda.push_back(Task::Extend(start));
        for symbol in grammar.symbols.words() {
            let node = self.findings.packed.add_node(Role::Partial);
            self.findings.packed.add_derivation(node, Derivation { tag: symbol.0, left: None, right: None });
            let word =
                Phrase { symbol, structure: StructureId::bare(symbol), node, height: 0, coverage: None };
            self.agenda.push_back(Task::Introduce(word));
        }
        for entry in grammar.lexicon.entries() {
            let structure = self.workspace.entry(grammar, entry, self.budget)?;
            self.add_phrase(entry, structure, start)?;
        }
        while let Some(task) = self.agenda.pop_front() {
            match task {
                Task::Introduce(phrase) => self.introduce(start, phrase)?,
                Task::Extend(item) => self.extend(item)?,
            }
        }
        Ok(())
    }

    /// Offers a phrase to every rule that begins with it, and to every item that waits for it.
    fn introduce(&mut self, start: Item, phrase: Phrase) -> Filled {
        let Compiled { automaton, symbols, .. } = self.grammar;
        let is_open_too = phrase.symbol != Symbol::ANY && !phrase.symbol.is_word();
        for symbol in [Some(phrase.symbol), is_open_too.then_some(Symbol::ANY)].into_iter().flatten() {
            self.introduced.entry(symbol).or_default().push(phrase);
            for &transition in automaton.openings(symbols, symbol) {
                self.combine(start, transition, phrase)?;
            }
            for index in 0..self.waiting.get(&symbol).map_or(0, Vec::len) {
                let (item, transition) = self.waiting[&symbol][index];
                self.combine(item, transition, phrase)?;
            }
        }
        Ok(())
    }

    /// Finishes the rules that an item completes, and offers it every phrase that could come next.
    fn extend(&mut self, item: Item) -> Filled {
        for finish in self.grammar.automaton.finishes(item.state) {
            let structure = self.workspace.complete(self.grammar, item.bindings, finish, self.budget)?;
            self.add_phrase(finish.rule, structure, item)?;
        }
        for &transition in self.grammar.automaton.transitions(item.state) {
            let symbol = transition.need.symbol;
            self.waiting.entry(symbol).or_default().push((item, transition));
            for index in 0..self.introduced.get(&symbol).map_or(0, Vec::len) {
                self.combine(item, transition, self.introduced[&symbol][index])?;
            }
        }
        Ok(())
    }

    fn combine(&mut self, item: Item, Transition { need, target }: Transition, phrase: Phrase) -> Filled {
        self.budget.work(1)?;
        if !self.workspace.may_fit(need, phrase.structure) {
            return Ok(());
        }
        let attempt = Attempt { bindings: item.bindings, structure: phrase.structure, is_strict: false };
        let Some((bindings, _)) = self.workspace.advance(self.grammar, need, attempt, self.budget)? else {
            return Ok(());
        };
        let node = *self.items.entry((target, bindings)).or_insert_with(|| {
            let (node, height) =
                (self.findings.packed.add_node(Role::Partial), item.height.max(phrase.height));
            self.agenda.push_back(Task::Extend(Item { state: target, bindings, node: Some(node), height }));
            node
        });
        self.findings
            .packed
            .add_derivation(node, Derivation { tag: 0, left: item.node, right: Some(phrase.node) });
        self.budget.edge()
    }

    fn add_phrase(&mut self, rule: RuleId, structure: Option<StructureId>, daughters: Item) -> Filled {
        let Some(structure) = structure else { return Ok(()) };
        let node = match self.judged.get(&structure) {
            Some(&known) => known,
            None => self.admit(rule, structure, daughters.height + 1)?,
        };
        self.judged.insert(structure, node);
        let Some(node) = node else { return Ok(()) };
        self.findings
            .packed
            .add_derivation(node, Derivation { tag: rule.0, left: daughters.node, right: None });
        self.budget.edge()
    }

    /// The node for a phrase with these features, unless it is of no use.
    fn admit(&mut self, rule: RuleId, built: StructureId, height: usize) -> Result<Option<NodeId>, Exceeded> {
        let Self { grammar, goal, findings, untested, .. } = self;
        let (symbol, mut coverage) = (self.workspace.symbol(built), Some(0));
        let (paths, is_droppable) = (&self.own_paths[symbol.index()], self.paths.is_droppable(symbol));
        let judge = |builder: &mut Builder, constituent, budget: &mut Budget| {
            let record = builder.features(&grammar.rules, constituent);
            let constants = judge(grammar, builder, goal, (record, paths), budget)?;
            coverage = constants.as_ref().map(Vec::len);
            findings.covered.extend(constants.into_iter().flatten());
            forget(builder, record, paths, untested);
            Ok(coverage.is_some() || is_droppable)
        };
        // No rule builds on a category without paths, on the way to a sentence.
        let kept = if paths.is_empty() {
            None
        } else {
            self.workspace.rewrite(grammar, rule, built, self.budget, judge)?
        };
        let Some(structure) = kept else { return Ok(None) };
        let place = match self.nodes.entry(structure) {
            Entry::Occupied(known) => return Ok(Some(*known.get())),
            Entry::Vacant(place) => place,
        };
        findings.foreign_count += usize::from(coverage.is_none());
        if coverage.is_none() && findings.is_truncated() {
            return Ok(None);
        } else if coverage.is_some()
            && height > HEIGHT_PER_NODE * (goal.pattern.nodes.len() + grammar.symbols.len())
        {
            return Err(grammar.growth(rule));
        }
        let node = *place.insert(findings.packed.add_node(Role::Constituent));
        let phrase = Phrase { symbol, structure, node, height, coverage };
        findings.phrases.push(phrase);
        self.agenda.push_back(Task::Introduce(phrase));
        if coverage.is_some() && self.is_root(phrase)? {
            self.findings.roots.push(node);
        }
        Ok(Some(node))
    }

    fn is_root(&mut self, phrase: Phrase) -> Result<bool, Exceeded> {
        let Self { grammar, goal, workspace, .. } = self;
        if ![phrase.symbol, Symbol::ANY].contains(&goal.start.symbol)
            || workspace.accept(grammar, &goal.start, phrase.structure).is_none()
        {
            return Ok(false);
        }
        let mark = workspace.builder.store.mark();
        let root = workspace.instantiate(phrase.structure);
        let is_met = root
            .map_or(Ok(false), |root| goal.is_met(&mut workspace.builder, &grammar.rules, root, self.budget));
        workspace.builder.store.undo(mark);
        is_met
    }
}
