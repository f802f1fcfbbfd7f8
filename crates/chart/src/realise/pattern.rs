//! Gives the value of a feature its [pattern](cil_parsing::patterns), in which it can be compared with the goal.

use cil_parsing::patterns::{Head, NO_SORT, Pattern};
use cil_terms::{Atom, Cell, Label, View};
use rustc_hash::FxHashMap;

use crate::features::Builder;
use crate::form::RuleSet;

/// The label of the record that stands for any meaning which is no part of the goal.
pub const FOREIGN: &str = "$foreign";

/// The heads that no token of a formula has.
const LIST: Head = Head::Operator(u64::MAX);
const SET: Head = Head::Bag(u64::MAX);

pub fn constant(atom: Atom) -> Head {
    Head::Constant(Cell::from(atom).bits())
}

/// The text of a constant or a label of a pattern.
pub fn name(builder: &Builder, symbol: u64) -> &str {
    Cell::from_bits(symbol).as_atom().map_or("", |atom| builder.store.name(atom))
}

/// How a value is looked at.
#[derive(Clone, Copy)]
pub struct Stance {
    /// Whether it is the meaning of a phrase, which may still be applied, filled in and added to.
    pub is_part: bool,
    /// Whether `+` merges discourse structures.
    pub merges: bool,
    pub most_nodes: usize,
}

/// The pattern of a value, unless it is too large or has a foreign part.
pub fn pattern_of(builder: &mut Builder, rules: &RuleSet, value: Cell, stance: Stance) -> Option<Pattern> {
    let foreign = builder.store.atom(FOREIGN).into();
    let (pattern, numbers, pending) = Default::default();
    let mut maker = Maker { builder, rules, stance, foreign, pattern, numbers, pending };
    maker.fragment(value);
    while let Some((value, node, is_top)) = maker.pending.pop() {
        maker.value(value, node, is_top)?;
        if maker.pattern.nodes.len() > stance.most_nodes {
            return None;
        }
    }
    Some(maker.pattern.finished())
}

pub struct Maker<'a> {
    pub builder: &'a mut Builder,
    pub rules: &'a RuleSet,
    pub stance: Stance,
    foreign: Label,
    pub pattern: Pattern,
    /// The number of each variable of the heap, and the node of each record.
    numbers: FxHashMap<Cell, usize>,
    /// Values with the nodes that they are to fill, and whether those begin fragments.
    pub pending: Vec<(Cell, usize, bool)>,
}

impl Maker<'_> {
    fn fragment(&mut self, value: Cell) {
        let root = self.pattern.add_fragment();
        self.pending.push((value, root, true));
    }

    fn part(&mut self, node: usize, value: Cell) {
        match self.numbers.get(&self.builder.store.resolve(value)) {
            Some(&record) if !self.builder.store.deref(value).is_var() => {
                self.pattern.nodes[node].parts.push(record)
            }
            _ => {
                let part = self.pattern.add_part(node);
                if let View::Record(record) = self.builder.store.view(value) {
                    self.numbers.insert(record, part);
                }
                self.pending.push((value, part, false));
            }
        }
    }

    fn value(&mut self, value: Cell, node: usize, is_top: bool) -> Option<()> {
        let marks = self.builder.marks;
        let is_formula =
            |builder: &Builder, part| builder.store.functor(part).is_some_and(|f| f.name() == marks.formula);
        let value = match self.builder.split(value) {
            Some((name, parts))
                if name == marks.formula && !parts.iter().any(|&part| is_formula(self.builder, part)) =>
            {
                value
            }
            Some((name, _)) if name != marks.list && name != marks.tuple => {
                self.builder.compute(value).ok()?
            }
            _ => value,
        };
        if let Some((term, fillers)) = self.builder.decode(value) {
            self.formula(&term, &fillers, node, is_top);
            return Some(());
        }
        self.pattern.nodes[node].head = match (self.builder.split(value), self.builder.store.view(value)) {
            (Some((name, parts)), _)
                if self.stance.is_part && [marks.union, marks.concatenation].contains(&name) =>
            {
                parts.into_iter().for_each(|part| self.fragment(part));
                Head::Unknown
            }
            (Some((name, parts)), _) => {
                parts.into_iter().for_each(|part| self.part(node, part));
                match name {
                    _ if name == marks.list => LIST,
                    _ if name == marks.set || name == marks.union => SET,
                    _ => Head::Tuple,
                }
            }
            (_, View::Record(record)) => self.record(record, node)?,
            (_, View::Var(variable)) => {
                let number = *self.numbers.entry(variable).or_insert_with(|| self.pattern.new_variable());
                if self.stance.is_part { Head::Slot(number) } else { Head::Variable(number) }
            }
            (_, View::Atom(atom)) => constant(atom),
            (_, View::Int(number)) => constant(self.builder.store.atom(&number.to_string())),
            _ => Head::Unknown,
        };
        // A formula of a phrase may have a constant where the goal has an atom.
        if !self.stance.is_part {
            *self.pattern.counts.entry(self.pattern.nodes[node].head).or_default() += 1;
        }
        Some(())
    }

    /// The features that a reader has added, and that are never shown, are no part of a meaning.
    fn record(&mut self, record: Cell, node: usize) -> Option<Head> {
        self.numbers.insert(record, node);
        let conventions = &self.rules.conventions;
        let [hidden, slash] = [conventions.hidden_label, conventions.slash_label]
            .map(|name| name.map(|name| Label::from(self.builder.atom(self.rules, name))));
        for (label, value) in self.builder.store.fields(record).collect::<Vec<_>>() {
            let is_false = self.builder.store.deref(value).as_atom() == Some(self.builder.marks.no);
            if label == self.foreign {
                return None;
            } else if Some(label) != hidden && !(Some(label) == slash && is_false) {
                self.pattern.nodes[node].labels.push(label.word().bits());
                self.part(node, value);
            }
        }
        Some(Head::Record(NO_SORT))
    }
}
