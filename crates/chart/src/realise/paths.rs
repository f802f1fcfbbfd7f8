//! Finds out where each category keeps its meaning, by following the variables of the rules down from the start.
//!
//! If a sentence has its meaning at `SEM`, then `S[SEM=[ACT=?v]] -> V[PRED=?v]` shows that a verb has its own at
//! `PRED`. A rule may also *drop* the meaning of a daughter, as `PredN[SEM=?n] -> Det N[SEM=?n]` does.

use std::collections::VecDeque;

use cil_parsing::meaning::is_meaning_label;
use cil_parsing::{Budget, Exceeded};
use cil_terms::{Cell, Label, Sort, Store, View};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::compile::{Compiled, Symbol};
use crate::features::{Builder, label_text};
use crate::form::{Rule, Value};

/// No path is longer than that of the sentence by more than this.
const MOST_DESCENT: usize = 4;

pub type Path = Vec<Label>;

/// Where the phrases of each category have what goes into the meaning of a sentence.
#[derive(Default)]
pub struct Paths {
    /// Those of [`Symbol::ANY`] hold for every category.
    paths: FxHashMap<Symbol, Vec<Path>>,
    /// The categories that can stand in a sentence without adding their meaning to it.
    droppable: FxHashSet<Symbol>,
}

impl Paths {
    /// `drops_anywhere` says that a formula may ignore its argument.
    pub fn new(
        grammar: &Compiled,
        builder: &mut Builder,
        (start, path): (Symbol, &Path),
        drops_anywhere: bool,
        budget: &mut Budget,
    ) -> Result<Self, Exceeded> {
        let mut all = Self::default();
        all.paths.insert(start, vec![path.clone()]);
        all.droppable.extend(drops_anywhere.then_some(Symbol::ANY));
        let size = |all: &Self| all.droppable.len() + all.paths.values().map(Vec::len).sum::<usize>();
        let mut known = 0;
        while std::mem::replace(&mut known, size(&all)) < known {
            for rule in grammar.rules.rules.iter().filter(|rule| !rule.is_entry()) {
                let mark = builder.store.mark();
                all.follow(grammar, builder, rule, path);
                budget.work(16)?;
                builder.store.undo(mark);
            }
        }
        Ok(all)
    }

    /// The paths of a category, the longest first.
    pub fn of(&self, symbol: Symbol) -> Vec<Path> {
        let holds = |other: Symbol| other == symbol || other == Symbol::ANY || symbol == Symbol::ANY;
        let mut paths: Vec<Path> = self
            .paths
            .iter()
            .filter(|(other, _)| holds(**other))
            .flat_map(|(_, paths)| paths.clone())
            .collect();
        paths.sort_by(|a, b| b.len().cmp(&a.len()).then(a.cmp(b)));
        paths.dedup();
        paths
    }

    pub fn is_droppable(&self, symbol: Symbol) -> bool {
        self.droppable.contains(&symbol) || self.droppable.contains(&Symbol::ANY)
    }

    /// Hands a mother's paths down. A daughter that the rule does not link to them may be linked by an entry, as
    /// the complement of a verb is. It is taken to have its meaning where the sentence has.
    fn follow(&mut self, grammar: &Compiled, builder: &mut Builder, rule: &Rule, usual: &Path) -> Option<()> {
        let mother = grammar.symbol(rule.mother);
        let paths = Some(self.of(mother)).filter(|paths| !paths.is_empty())?;
        let instance = builder.instance(&grammar.rules, rule)?;
        let records: Vec<Cell> =
            instance.constituents.iter().map(|&one| builder.features(&grammar.rules, one)).collect();
        let store = &mut builder.store;
        let values = paths.iter().filter_map(|path| made_at(store, records[0], path)).collect();
        let meant = reachable(store, values, instance.jobs);
        for (daughter, &record) in rule.phrases().zip(&records[1..]) {
            let symbol = grammar.symbol(daughter);
            let mut linked = walk(store, record, usual.len() + MOST_DESCENT, |value| meant.contains(&value));
            let is_linked = |path: &Path| linked.iter().any(|other| path.starts_with(other));
            if linked.is_empty() || self.is_droppable(mother) || !self.of(symbol).iter().all(is_linked) {
                self.droppable.insert(symbol);
            }
            linked.extend(linked.is_empty().then(|| usual.clone()));
            let own = self.paths.entry(symbol).or_default();
            linked.retain(|path| !own.contains(path));
            own.extend(linked);
        }
        Some(())
    }
}

/// The value at a path, with the records that lead to it made where they are missing.
fn made_at(store: &mut Store, record: Cell, path: &[Label]) -> Option<Cell> {
    path.iter().try_fold(record, |record, &label| {
        let empty = store.empty_record(Sort::TOP);
        store.unify(record, empty).then(|| store.field_or_add(record, label))
    })
}

/// The variables and records inside some values, and inside those that they are computed from.
fn reachable(store: &Store, mut pending: Vec<Cell>, jobs: Cell) -> FxHashSet<Cell> {
    let (jobs, mut seen) =
        (store.as_compound(jobs).map_or(&[][..], |jobs| store.args(jobs)), FxHashSet::default());
    while let Some(value) = pending.pop().map(|value| store.resolve(value)) {
        if value.is_atomic() || !seen.insert(value) {
            continue;
        }
        pending.extend(jobs.chunks(2).filter(|job| store.resolve(job[0]) == value).map(|job| job[1]));
        match store.view(value) {
            View::Record(record) => pending.extend(store.fields(record).map(|(_, part)| part)),
            View::Compound(compound) => pending.extend(store.args(compound)),
            _ => {}
        }
    }
    seen
}

/// The paths in a record that lead to wanted values, or to lists that hold some. The shortest come first, and none
/// goes on from another.
pub fn walk(store: &Store, record: Cell, longest: usize, is_wanted: impl Fn(Cell) -> bool) -> Vec<Path> {
    let (mut paths, mut pending) = (Vec::new(), VecDeque::from([(Path::new(), record)]));
    let mut seen = FxHashSet::default();
    while let Some((path, value)) = pending.pop_front() {
        match store.view(value) {
            _ if is_wanted(store.resolve(value)) => paths.push(path),
            View::Compound(list) if store.args(list).iter().any(|&item| is_wanted(store.resolve(item))) => {
                paths.push(path)
            }
            View::Record(record) if path.len() < longest && seen.insert(record) => {
                pending
                    .extend(store.fields(record).map(|(label, part)| ([&path[..], &[label]].concat(), part)));
            }
            _ => {}
        }
    }
    paths
}

/// Where a grammar keeps the meaning of a sentence: under the nearest label that is a usual name for one, or else that
/// holds a formula, or else under the only feature that sentences have.
pub fn usual_path(grammar: &Compiled) -> Option<Vec<String>> {
    let rules = &grammar.rules;
    let (labels, mut computed) = (grammar.labels(), FxHashSet::default());
    let named: FxHashSet<_> =
        labels.into_iter().filter(|&label| is_meaning_label(&rules.names[label])).collect();
    for description in rules.rules.iter().flat_map(Rule::descriptions).filter(|_| rules.hooks.is_none()) {
        let is_computed = |value| matches!(value, Value::Composite(_));
        rules.values.walk(None, description, &mut |label, value| {
            computed.extend(label.filter(|_| is_computed(value)))
        });
    }
    let wanted = if named.is_empty() { computed } else { named };
    grammar.with_builder(|builder| {
        let (mut found, mut of_sentences) = (Vec::new(), FxHashSet::default());
        for rule in &rules.rules {
            let (mark, is_sentence) =
                (builder.store.mark(), grammar.symbol(rule.mother) == grammar.start.symbol);
            let mother =
                builder.instance(rules, rule).map(|one| builder.features(rules, one.constituents[0]));
            for path in mother.map_or(Vec::new(), |mother| all_paths(&builder.store, mother)) {
                let name = builder.label_name(rules, path[path.len() - 1]);
                let text = || path.iter().map(|&label| label_text(builder, rules, label)).collect::<Vec<_>>();
                let conventions = &rules.conventions;
                if name.is_some_and(|name| wanted.contains(&name)) {
                    found.push((!is_sentence, path.len(), text()));
                } else if is_sentence
                    && path.len() == 1
                    && ![conventions.category_label, conventions.slash_label, conventions.hidden_label]
                        .contains(&name)
                {
                    of_sentences.insert(text());
                }
            }
            builder.store.undo(mark);
        }
        let only = (of_sentences.len() == 1).then(|| of_sentences.into_iter().next()).flatten();
        found.into_iter().min().map(|(_, _, path)| path).or(only)
    })
}

/// The paths that a record has near its top.
fn all_paths(store: &Store, record: Cell) -> Vec<Path> {
    let (mut paths, mut pending) = (Vec::new(), vec![(Path::new(), record)]);
    while let Some((path, value)) = pending.pop() {
        let View::Record(record) = store.view(value) else { continue };
        for (label, part) in store.fields(record).filter(|_| path.len() < MOST_DESCENT) {
            paths.push([&path[..], &[label]].concat());
            pending.push((paths[paths.len() - 1].clone(), part));
        }
    }
    paths
}
