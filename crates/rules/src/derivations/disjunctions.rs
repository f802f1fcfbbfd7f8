//! For `--why`, a goal `either/2` as one side of a mismatch: each of its alternatives clashes with the other side.

use std::collections::VecDeque;

use cil_engine::{Call, Disjunction};
use cil_render::{Printer, export};
use cil_terms::{Cell, Step, Store, Tag, View};
use rustc_hash::FxHashSet;

use super::calls::node_parts;
use super::so_far;

/// The most alternatives that are shown.
const MOST_SHOWN: usize = 6;
/// Records deeper than this are shown whole, and not only where they clash.
const DEEPEST: usize = 4;

/// The disjunctions that wait on two categories before they are unified.
pub(super) struct Waiting {
    disjunctions: Vec<Disjunction>,
    /// For each, its category, 0 or 1, and the path to its term.
    places: Vec<(usize, Vec<Step>)>,
}

/// A disjunction that has no alternative left.
pub(super) struct Exhausted {
    pub side: usize,
    pub path: Vec<Step>,
    /// The list of its alternatives.
    pub alternatives: Cell,
    /// The parts of its term that clash with them.
    pub against: Cell,
}

impl Waiting {
    pub fn on(store: &mut Store, categories: [Cell; 2]) -> Waiting {
        let (mut disjunctions, mut places) = (Vec::new(), Vec::new());
        for (side, category) in categories.into_iter().enumerate() {
            for disjunction in Disjunction::all_on(store, category) {
                places.push((side, path_to(store, category, disjunction.term)));
                disjunctions.push(disjunction);
            }
        }
        Waiting { disjunctions, places }
    }

    /// After the unification, keeps them from failing, and gives the first that would have.
    pub fn forgive(mut self, store: &mut Store) -> Option<Exhausted> {
        let at = Disjunction::forgive(store, &self.disjunctions)?;
        let ((side, path), Disjunction { term, alternatives, .. }) =
            (self.places.swap_remove(at), self.disjunctions.swap_remove(at));
        let against = clashing_part(store, term, &alternatives, DEEPEST);
        Some(Exhausted { side, path, against, alternatives: store.list(alternatives) })
    }
}

/// The shortest path to a part of a term. It is empty if there is none.
fn path_to(store: &mut Store, term: Cell, part: Cell) -> Vec<Step> {
    let (mut pending, mut seen) = (VecDeque::from([(term, Vec::new())]), FxHashSet::default());
    while let Some((term, path)) = pending.pop_front() {
        let term = store.resolve(term);
        if term == store.resolve(part) {
            return path;
        }
        let below: Vec<(Step, Cell)> = match store.view(term) {
            _ if !seen.insert(term) => continue,
            View::Record(_) => store
                .sorted_fields(term)
                .into_iter()
                .map(|(label, value)| (Step::Field(label), value))
                .collect(),
            View::Compound(compound) => (0..compound.arity())
                .map(|at| (Step::Argument(compound.functor, at), store.arg(compound, at)))
                .collect(),
            _ => continue,
        };
        pending.extend(below.into_iter().map(|(step, value)| (value, [&path[..], &[step]].concat())));
    }
    Vec::new()
}

/// A record without the fields that fit all alternatives. Any other term is given whole.
fn clashing_part(store: &mut Store, term: Cell, alternatives: &[Cell], depth: usize) -> Cell {
    let term = store.resolve(term);
    let records: Vec<Cell> = alternatives.iter().map(|&one| store.resolve(one)).collect();
    if depth == 0 || !term.is(Tag::Record) || !records.iter().all(|one| one.is(Tag::Record)) {
        return term;
    }
    let mut fields = Vec::new();
    for (label, value) in store.sorted_fields(term) {
        let mut others: Vec<Cell> = records.iter().filter_map(|&one| store.field(one, label)).collect();
        others.retain(|&other| Disjunction::clashes(store, value, other));
        if !others.is_empty() {
            fields.push((label, clashing_part(store, value, &others, depth - 1)));
        }
    }
    if fields.is_empty() { term } else { store.record_of_distinct(store.sort_of(term), fields) }
}

/// The first value in a record that is no record, by which to tell where that record came from.
pub(super) fn first_leaf(store: &mut Store, term: Cell) -> Cell {
    (0..DEEPEST).fold(store.resolve(term), |term, _| {
        let first = term.is(Tag::Record).then(|| store.sorted_fields(term).first().copied()).flatten();
        first.map_or(term, |(_, value)| store.resolve(value))
    })
}

/// A term on one line, with its finite domains.
pub(super) fn line(call: &mut Call, term: Cell) -> String {
    let (store, syntax) = call.store_and_syntax();
    let (graph, ids) = export(store, &syntax.operators, &[term]);
    Printer::new(&graph, [ids[0]]).line(ids[0])
}

fn lines(call: &mut Call, terms: &[Cell]) -> Vec<String> {
    terms.iter().map(|&term| line(call, term)).collect()
}

/// A list of alternatives as `either A or B`, and the smallest node, in or below some, that has them all.
pub(super) fn describe(call: &mut Call, alternatives: Cell, nodes: &[usize]) -> (String, Option<usize>) {
    let alternatives = call.store().items(alternatives).0;
    let mut texts = lines(call, &alternatives);
    let (mut source, mut nodes) = (None, nodes.iter().rev().copied().collect::<Vec<_>>());
    while let Some(node) = nodes.iter().copied().find(|&node| has_alternatives(call, node, &texts)) {
        let derived = so_far(call);
        let daughters = derived.daughters(&derived.derivations[derived.nodes[node].derivation]);
        (source, nodes) = (Some(node), daughters.iter().map(|&daughter| daughter as usize).collect());
    }
    if texts.len() > MOST_SHOWN {
        texts.truncate(MOST_SHOWN);
        texts.push(format!("{} more", alternatives.len() - MOST_SHOWN));
    }
    (format!("either {}", texts.join(" or ")), source)
}

fn has_alternatives(call: &mut Call, node: usize, texts: &[String]) -> bool {
    let [category, ..] = node_parts(call, node);
    Disjunction::all_on(call.store_mut(), category).iter().any(|disjunction| {
        let own = lines(call, &disjunction.alternatives);
        texts.iter().all(|text| own.contains(text))
    })
}
