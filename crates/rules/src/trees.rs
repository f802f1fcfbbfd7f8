//! From recorded derivations to a forest, and from one of its outlines to a tree.
//!
//! A derivation's tag is the instance of its rule. Unifying each mother with the daughter that it is in the
//! rule above gives every node the features of the whole parse, and no goal runs again.

use std::mem;
use std::sync::{Arc, Mutex};

use cil_engine::Call;
use cil_parsing::backend::Features;
use cil_parsing::packed::{Derived, NodeId, Outline, Packed, Resolver, Role};
use cil_parsing::{Budget, Exceeded};
use cil_render::{Graph, Id, Import, Notation, Place, Tree, TreeNode, export};
use cil_syntax::Operators;
use cil_terms::{Cell, Copying, Sorts, Store};
use rustc_hash::FxHashMap;

use super::session::{self, exceeded, recording};
use crate::derivations::{self, Argument, Derivations, Purpose, features, label};
use crate::errors::failure;
use crate::lock;
use crate::rules::Rules;

/// Up to this many bytes of edges, nodes hold all their arguments, and the trees come in the order of their terms.
const UNRESTRICTED_FOREST: usize = 256 << 10;
/// About what a node of a tree takes while the tree is made.
const NODE_BYTES: usize = 1024;

struct Instance {
    place: Option<Place>,
    /// The mother, and then the daughters.
    categories: Vec<Id>,
    gaps: Vec<usize>,
}

struct Sentence {
    words: Vec<String>,
    graph: Graph,
    instances: FxHashMap<u32, Instance>,
    /// The category that was asked for.
    start: Id,
    order: Arc<Mutex<Sorts>>,
    operators: Operators,
}

impl Rules {
    pub fn parse(&self, words: &[&str], budget: &mut Budget) -> Result<Derived, Exceeded> {
        self.parse_with_blank(words, None, budget)
    }

    /// The parses of a sentence in which the word at `blank` is unbound, so that it may be any.
    pub fn parse_with_blank(
        &self,
        words: &[&str],
        blank: Option<usize>,
        budget: &mut Budget,
    ) -> Result<Derived, Exceeded> {
        let parse = |left_out: &[Argument], budget: &mut Budget| {
            self.derive(words, blank, left_out, budget, |call, start, roots, budget| {
                let (packed, tags) = packed(derivations::so_far(call), roots);
                let words = words.iter().map(|&word| word.to_owned()).collect();
                Derived::new(&packed, roots, Arc::new(self.sentence(call, words, start, &tags)), budget)
            })
        };
        let untested = &self.vocabulary.untested;
        if !untested.is_empty() {
            match budget.within(UNRESTRICTED_FOREST, |budget| parse(&[], budget)) {
                Ok(Some(parses)) => return Ok(parses),
                // The terms may have filled the tables. Any other error of a goal will come again.
                Ok(None) | Err(Exceeded::Goal(_)) => {}
                Err(stop) => return Err(stop),
            }
            // On a cycle, only all the arguments tell whether a constituent contains itself.
            let parses = parse(untested, budget)?;
            if !parses.had_cycles() {
                return Ok(parses);
            }
        }
        parse(&[], budget)
    }

    pub fn accepts(&self, words: &[&str], budget: &mut Budget) -> Result<bool, Exceeded> {
        self.derive(words, None, &self.vocabulary.untested, budget, |_, _, roots, _| Ok(!roots.is_empty()))
    }

    /// Runs the rules on a sentence, and gives `then` the start category and the roots while their record lasts.
    fn derive<T>(
        &self,
        words: &[&str],
        blank: Option<usize>,
        left_out: &[Argument],
        budget: &mut Budget,
        then: impl FnOnce(&mut Call, Cell, &[NodeId], &mut Budget) -> Result<T, Exceeded>,
    ) -> Result<T, Exceeded> {
        self.with_session(budget, |session, budget| {
            let start = session.start_category(None).map_err(|fault| failure(Some(&fault)))?;
            let left_out = if session.start_has_arguments() { &[] } else { left_out };
            let mut cells = self.terms(session.engine.as_call(), words);
            blank.into_iter().for_each(|at| cells[at] = session.engine.store.var());
            recording(session.engine.as_call(), &cells, Purpose::Parse, budget, |call, budget| {
                derivations::leave_out(call, left_out);
                let roots = derivations::derive(call, start, words.len(), true)
                    .map_err(|error| exceeded(call, error, budget.limits()))?;
                then(
                    call,
                    start,
                    &roots.iter().map(|root| NodeId::new(root.node)).collect::<Vec<_>>(),
                    budget,
                )
            })
        })
    }

    pub(super) fn terms(&self, call: &mut Call, words: &[&str]) -> Vec<Cell> {
        words.iter().map(|word| self.word(call.store_mut(), word)).collect()
    }

    pub(super) fn export(&self, call: &mut Call, terms: &[Cell]) -> (Graph, Vec<Id>) {
        let (mut graph, ids) = export(call.store_mut(), &self.operators, terms);
        graph.set_notation(if derivations::has_psi_nonterminals(call) {
            Notation::Psi
        } else {
            Notation::Cil
        });
        (graph, ids)
    }

    fn sentence(&self, call: &mut Call, words: Vec<String>, start: Cell, tags: &[u32]) -> Sentence {
        let built: Vec<_> = tags.iter().map(|&tag| derivations::instance(call, tag as usize)).collect();
        let start = call.store().matches(start, cil_terms::Atom::COLON).map_or(start, |[_, inner]| inner);
        let terms =
            built.iter().flat_map(|instance| [&instance.mother].into_iter().chain(&instance.daughters));
        let (graph, ids) = self.export(call, &terms.copied().chain([start]).collect::<Vec<_>>());
        let (start, mut ids) = (ids[ids.len() - 1], ids.into_iter());
        let instances = tags.iter().zip(built).map(|(&tag, built)| {
            let categories = ids.by_ref().take(1 + built.daughters.len()).collect();
            (tag, Instance { place: session::place(call, built.place), categories, gaps: built.gaps })
        });
        let (order, operators) = (self.order.clone(), self.operators.clone());
        Sentence { words, graph, instances: instances.collect(), start, order, operators }
    }
}

/// The forest, whose first nodes are those of the record, and the tags that the roots lead to.
fn packed(record: &Derivations, roots: &[NodeId]) -> (Packed, Vec<u32>) {
    let mut packed = Packed::default();
    if roots.is_empty() {
        return (packed, Vec::new());
    }
    record.nodes.iter().for_each(|_| _ = packed.add_node(Role::Constituent));
    // Those of one node are read together later, so they are added together.
    let mut derivations: Vec<_> = record.derivations.iter().collect();
    derivations.sort_by_key(|derivation| derivation.node);
    for derivation in derivations {
        let daughters = record.daughters(derivation).iter().map(|&daughter| NodeId::new(daughter as usize));
        packed.add_rule(NodeId::new(derivation.node as usize), derivation.instance, daughters);
    }
    let (reachable, mut is_used) =
        (packed.reachable(roots), fixedbitset::FixedBitSet::with_capacity(record.instance_count()));
    let useful = record.derivations.iter().filter(|derivation| reachable[derivation.node as usize]);
    is_used.extend(useful.map(|derivation| derivation.instance as usize));
    (packed, is_used.ones().map(|tag| tag as u32).collect())
}

impl Resolver for Sentence {
    fn tree(&self, outline: &Outline, features: Features, budget: &mut Budget) -> Result<Tree, Exceeded> {
        budget.allocate(outline.len() * NODE_BYTES)?;
        Ok(self.tree_with(outline, |store, mother| match features {
            Features::Resolved => mother,
            Features::Own => store.copy(mother, Copying::WITH_ATTRIBUTES),
        }))
    }
}

impl Sentence {
    /// The tree with what `keep` makes of each mother, before the rule above it applies.
    fn tree_with(&self, outline: &Outline, keep: impl Fn(&mut Store, Cell) -> Cell) -> Tree {
        let (mut store, mut order) = (Store::new(), lock(&self.order));
        mem::swap(&mut store.sorts, &mut order);
        let build = |store: &mut Store, ids: &[Id]| {
            let mut import = Import::new(&self.graph);
            ids.iter().map(|&id| import.term(store, id).unwrap_or_else(|_| store.var())).collect::<Vec<_>>()
        };
        // No solver runs here, so this is the unifier that intersects finite domains itself.
        let unify = |store: &mut Store, a, b| drop(store.unify_or_clashes(a, b, 1));
        let (mut mothers, mut shown) = (vec![Cell::NIL; outline.len()], vec![Cell::NIL; outline.len()]);
        for (at, node) in outline.iter().enumerate().rev() {
            let categories = build(&mut store, &self.instances[&node.tag].categories);
            node.children
                .iter()
                .zip(&categories[1..])
                .for_each(|(&child, &daughter)| unify(&mut store, mothers[child], daughter));
            (mothers[at], shown[at]) = (categories[0], keep(&mut store, categories[0]));
        }
        let start = build(&mut store, &[self.start])[0];
        unify(&mut store, mothers[0], start);

        let (mut tree, mut records) = (self.bare_tree(outline), Vec::new());
        for ((at, node), category) in
            tree.nodes.iter_mut().enumerate().filter(|(_, node)| !node.is_word).zip(shown)
        {
            node.label = label(&mut store, category);
            records.extend(features(&mut store, category).map(|record| (at, record)));
        }
        let (graph, ids) =
            export(&mut store, &self.operators, &records.iter().map(|record| record.1).collect::<Vec<_>>());
        records.iter().zip(ids).for_each(|(&(at, _), id)| tree.nodes[at].features = Some(id));
        tree.graph = graph;
        tree.graph.set_notation(self.graph.notation());
        mem::swap(&mut store.sorts, &mut order);
        tree
    }

    /// The tree in pre-order, with its words and without its categories.
    fn bare_tree(&self, outline: &Outline) -> Tree {
        enum Step {
            Enter(usize),
            Words(usize),
            Leave,
        }
        let (mut nodes, mut open, mut position) = (Vec::<TreeNode>::new(), Vec::<usize>::new(), 0);
        let add = |nodes: &mut Vec<TreeNode>, open: &[usize], node| {
            let at = nodes.len();
            open.last().into_iter().for_each(|&parent| nodes[parent].children.push(at));
            nodes.push(node);
        };
        let mut steps = vec![Step::Enter(0)];
        while let Some(step) = steps.pop() {
            match step {
                Step::Enter(at) => {
                    let Instance { place, gaps, .. } = &self.instances[&outline[at].tag];
                    add(
                        &mut nodes,
                        &open,
                        TreeNode { span: position..position, rule: place.clone(), ..TreeNode::default() },
                    );
                    open.push(nodes.len() - 1);
                    let after =
                        outline[at].children.iter().map(|&child| Step::Enter(child)).chain([Step::Leave]);
                    let own: Vec<Step> =
                        gaps.iter().zip(after).flat_map(|(&gap, next)| [Step::Words(gap), next]).collect();
                    steps.extend(own.into_iter().rev());
                }
                // A word that a rule pushes back is taken twice.
                Step::Words(count) => {
                    for word in self.words[position..].iter().take(count) {
                        let span = position..position + 1;
                        add(
                            &mut nodes,
                            &open,
                            TreeNode { label: word.clone(), is_word: true, span, ..TreeNode::default() },
                        );
                        position += 1;
                    }
                }
                Step::Leave => open.pop().into_iter().for_each(|at| nodes[at].span.end = position),
            }
        }
        Tree { nodes, ..Tree::default() }
    }
}
