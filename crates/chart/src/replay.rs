//! Works out the features of one tree.
//!
//! In the chart, a constituent has only the features that its own words give it: "the" has no number. To show a
//! parse, the rules of its tree are applied again, all on one heap, so that each node sees what the whole parse found.

use std::ops::Range;
use std::sync::Arc;

use cil_parsing::backend::Features;
use cil_parsing::packed::{Outline, Resolver};
use cil_parsing::{Budget, Exceeded};
use cil_render::{Tree, TreeNode};
use cil_terms::{Cell, Clash, Copying, Label, Step};

use crate::compile::Compiled;
use crate::features::{Builder, Edit, Exporter, Instance, Opened, feature_path};
use crate::form::{Breach, Daughter, Rule, RuleId};

/// About what a node of a tree takes while the tree is made, without features and with them.
const NODE_BYTES: usize = 256;
const FEATURED_NODE_BYTES: usize = 1024;

/// Resolves the trees of one sentence.
pub struct Sentence {
    pub grammar: Arc<Compiled>,
    pub words: Vec<String>,
}

impl Resolver for Sentence {
    fn tree(&self, outline: &Outline, features: Features, budget: &mut Budget) -> Result<Tree, Exceeded> {
        budget.allocate(
            outline.len() * if self.grammar.has_features { FEATURED_NODE_BYTES } else { NODE_BYTES },
        )?;
        let mut tree = self.tree_with(outline, features, budget)?;
        if !self.grammar.rules.conventions.partial_categories.is_empty() {
            dissolve(&mut tree, |node| !node.is_word && self.grammar.rules.is_partial(&node.label));
        }
        Ok(tree)
    }

    fn probability(&self, tag: u32) -> Option<f64> {
        let rules = &self.grammar.rules;
        rules.conventions.probabilistic.then(|| rules[RuleId(tag)].probability)
    }
}

impl Sentence {
    fn tree_with(
        &self,
        outline: &Outline,
        features: Features,
        budget: &mut Budget,
    ) -> Result<Tree, Exceeded> {
        let (grammar, mut tree) = (&self.grammar, self.bare_tree(outline));
        if !grammar.has_features {
            return Ok(tree);
        }
        self.grammar.with_builder(|builder| {
            let (mut replay, mut mothers) = (Replay::new(grammar, builder, outline), Vec::new());
            for node in (0..outline.len()).rev() {
                let before = replay.builder.store.heap().len();
                let mother = replay.apply(node, &mut |_, _, _| ());
                mothers.push(match features {
                    Features::Resolved => mother,
                    Features::Own => replay.builder.store.copy(mother, Copying::PLAIN),
                });
                budget.work(replay.builder.take_work())?;
                budget.allocate(size_of_val(&replay.builder.store.heap()[before..]))?;
            }
            replay.accept(&mut |_, _, _| ());
            let constituents = tree.nodes.iter_mut().filter(|node| !node.is_word);
            let mut exporter = Exporter::new(builder, &grammar.rules);
            for ((node, mother), part) in constituents.zip(mothers.into_iter().rev()).zip(outline) {
                node.features = Some(exporter.constituent(mother));
                if features == Features::Own {
                    exporter.forget_names();
                }
                if grammar.rules[RuleId(part.tag)].mother.category.is_none() {
                    node.label = exporter.category(mother).unwrap_or(node.label.clone());
                }
            }
            tree.graph = exporter.finish();
            Ok(tree)
        })
    }

    /// The tree in pre-order, without features.
    fn bare_tree(&self, outline: &Outline) -> Tree {
        let rules = &self.grammar.rules;
        let (spans, mut tree) = (spans(&self.grammar, outline), Tree::default());
        let mut pending: Vec<(Option<usize>, Option<usize>)> = vec![(Some(0), None)];
        let mut position = 0;
        while let Some((constituent, parent)) = pending.pop() {
            let index = tree.nodes.len();
            parent.into_iter().for_each(|parent| tree.nodes[parent].children.push(index));
            let Some(constituent) = constituent else {
                let (label, span) = (self.words[position].clone(), position..position + 1);
                tree.nodes.push(TreeNode { label, is_word: true, span, ..TreeNode::default() });
                position += 1;
                continue;
            };
            let (rule, span) = (&rules[RuleId(outline[constituent].tag)], spans[constituent].clone());
            let (label, place) = (rules.category_text(rule.mother).to_owned(), rules.place(rule.origin));
            tree.nodes.push(TreeNode { label, span, rule: Some(place), ..TreeNode::default() });
            let first = pending.len();
            pending.extend(daughters(rule, &outline[constituent].children).map(|child| (child, Some(index))));
            pending[first..].reverse();
        }
        tree
    }
}

/// Removes some nodes below the root from a tree in pre-order, and gives their children to their parents.
fn dissolve(tree: &mut Tree, is_removed: impl Fn(&TreeNode) -> bool) {
    let (mut parents, mut kept) = (vec![None; tree.nodes.len()], Vec::<TreeNode>::new());
    for (old, mut node) in std::mem::take(&mut tree.nodes).into_iter().enumerate() {
        let (children, mut parent) = (std::mem::take(&mut node.children), parents[old]);
        if parent.is_none() || !is_removed(&node) {
            let new = kept.len();
            parent.replace(new).into_iter().for_each(|parent: usize| kept[parent].children.push(new));
            kept.push(node);
        }
        children.into_iter().for_each(|child| parents[child] = parent);
    }
    tree.nodes = kept;
}

/// The node of each daughter, or nothing for a word.
fn daughters(rule: &Rule, children: &[usize]) -> impl Iterator<Item = Option<usize>> {
    let mut children = children.iter().copied();
    rule.daughters
        .iter()
        .map(move |daughter| matches!(daughter, Daughter::Phrase(_)).then(|| children.next())?)
}

/// The words that each node covers.
pub fn spans(grammar: &Compiled, outline: &Outline) -> Vec<Range<usize>> {
    let parts = |node: usize| daughters(&grammar.rules[RuleId(outline[node].tag)], &outline[node].children);
    let mut spans = vec![0..0; outline.len()];
    for node in (0..outline.len()).rev() {
        spans[node].end = parts(node).map(|child| child.map_or(1, |child| spans[child].end)).sum();
    }
    for node in 0..outline.len() {
        parts(node).fold(spans[node].start, |start, child| {
            let Some(child) = child else { return start + 1 };
            spans[child] = start..start + spans[child].end;
            spans[child].end
        });
    }
    spans
}

/// A new instance of the rule of each node of a tree.
pub struct Replay<'a> {
    pub grammar: &'a Compiled,
    pub builder: &'a mut Builder,
    pub outline: &'a Outline,
    instances: Vec<Instance>,
    /// For each node, the daughter or the start that it stands for.
    patterns: Vec<Cell>,
    /// The test that the last step failed.
    pub breach: Option<Breach>,
}

impl<'a> Replay<'a> {
    pub fn new(grammar: &'a Compiled, builder: &'a mut Builder, outline: &'a Outline) -> Self {
        let instance =
            |tag| builder.instance(&grammar.rules, &grammar.rules[RuleId(tag)]).expect("the chart used it");
        let instances: Vec<Instance> = outline.iter().map(|node| node.tag).map(instance).collect();
        Self::of_instances(grammar, builder, outline, instances)
    }

    /// The same, with an edit made to every rule. Each value that it opens comes with its node.
    pub fn edited(
        grammar: &'a Compiled,
        builder: &'a mut Builder,
        outline: &'a Outline,
        edit: Edit,
    ) -> (Self, Vec<(usize, Opened)>) {
        let (rules, mut instances, mut all_opened) = (&grammar.rules, Vec::new(), Vec::new());
        for (node, part) in outline.iter().enumerate() {
            let (instance, opened) =
                builder.editing(edit.clone(), |builder| builder.instance(rules, &rules[RuleId(part.tag)]));
            instances.push(instance.expect("an edit makes a rule more general"));
            all_opened.extend(opened.into_iter().map(|opened| (node, opened)));
        }
        (Self::of_instances(grammar, builder, outline, instances), all_opened)
    }

    fn of_instances(
        grammar: &'a Compiled,
        builder: &'a mut Builder,
        outline: &'a Outline,
        instances: Vec<Instance>,
    ) -> Self {
        let start = grammar.start.features.as_ref().map(|template| builder.store.instantiate(template));
        let mut patterns = vec![start.unwrap_or_else(|| builder.store.var()); outline.len()];
        for (node, instance) in outline.iter().zip(&instances) {
            node.children
                .iter()
                .zip(&instance.constituents[1..])
                .for_each(|(&child, &cell)| patterns[child] = cell);
        }
        Self { grammar, builder, outline, instances, patterns, breach: None }
    }

    pub fn mother(&self, node: usize) -> Cell {
        self.instances[node].constituents[0]
    }

    pub fn pattern(&self, node: usize) -> Cell {
        self.patterns[node]
    }

    /// The value that a constituent has at a path, unless it is open.
    pub fn value_at(&self, constituent: Cell, path: &[Label]) -> Option<Cell> {
        let record = self.builder.features(&self.grammar.rules, constituent);
        self.builder.at_path(record, path).filter(|value| !value.is_var())
    }

    /// Whether a node's rule computes the value that a constituent has at a path.
    pub fn computes(&self, node: usize, constituent: Cell, path: &[Label]) -> bool {
        let value = self.builder.at_path(self.builder.features(&self.grammar.rules, constituent), path);
        let jobs = self.builder.split(self.instances[node].jobs).map(|(_, jobs)| jobs).unwrap_or_default();
        jobs.into_iter().step_by(2).any(|place| Some(place) == value)
    }

    /// Unifies a node with what stands for it in the rule above, and gives the clashes that it passed over.
    /// In a true parse, those can only be between the names of bound variables.
    ///
    /// A clash inside a formula, a tuple or a list is given as one between those whole values.
    pub fn link(&mut self, node: usize) -> Vec<Clash> {
        let (sides, mark) = ([self.pattern(node), self.mother(node)], self.builder.store.mark());
        let clashes = self.builder.store.unify_or_clashes(sides[0], sides[1], usize::MAX);
        let is_inside = |clash: &Clash| matches!(clash.path.last(), Some(Step::Argument(..)));
        if !clashes.iter().any(is_inside) {
            self.builder.store.commit(mark);
            return clashes;
        }
        // Unifying has made the two records one, so the whole values can only be read from before it.
        self.builder.store.undo(mark);
        let wholes: Vec<_> =
            clashes.iter().map(|clash| sides.map(|side| self.value_at(side, &feature_path(clash)))).collect();
        let mut clashes = self.builder.store.unify_or_clashes(sides[0], sides[1], usize::MAX);
        for (clash, whole) in clashes.iter_mut().zip(wholes).filter(|(clash, _)| is_inside(clash)) {
            if let [Some(left), Some(right)] = whole {
                (clash.left, clash.right) = (left, right);
            }
        }
        clashes
    }

    /// Applies the rule of a node whose children's rules were applied, as the chart did. Gives its mother.
    pub fn apply(&mut self, node: usize, report: &mut impl FnMut(&mut Self, usize, Vec<Clash>)) -> Cell {
        for &child in &self.outline[node].children {
            let clashes = self.link(child);
            report(self, child, clashes);
        }
        let Instance { action, jobs, .. } = self.instances[node];
        if let Ok(Some((mother, breach))) =
            self.builder.finish(&self.grammar.rules, self.mother(node), action, jobs)
        {
            (self.instances[node].constituents[0], self.breach) = (mother, breach);
        }
        self.mother(node)
    }

    /// Unifies the root with the start, once all rules were applied.
    pub fn accept(&mut self, report: &mut impl FnMut(&mut Self, usize, Vec<Clash>)) {
        let (clashes, root) = (self.link(0), self.mother(0));
        report(self, 0, clashes);
        self.breach =
            self.grammar.rules.hooks.as_ref().and_then(|hooks| hooks.accept(&mut self.builder.store, root));
    }
}
