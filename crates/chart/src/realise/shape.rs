//! Meanings as trees that can be compared, whether they are formulas, discourse structures, records or tuples.
//!
//! The shape of a phrase's meaning says what is certain to be left of it in the meaning of any sentence that it is a
//! part of. Of `\P.all x.(dog(x) -> P(x))` that is `all x.(dog(x) -> _)`: the lambda may be applied, and nothing is
//! known of `P`. The arguments of an unknown function may turn up anywhere, so each is a *fragment* of its own.

use std::hash::{BuildHasher, Hash};

use cil_terms::{Atom, Cell, Label, View};
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::features::Builder;
use crate::form::RuleSet;
use crate::logic::{Binder, Connective};

/// The label of the record that stands for any meaning which is no part of the goal.
pub const FOREIGN: &str = "$foreign";

/// What a node is, apart from its parts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Head {
    Constant(Atom),
    /// A variable that stays one, by its number.
    Variable(usize),
    /// A variable that may still get a value, by its number.
    Slot(usize),
    /// Anything at all.
    Unknown,
    Apply,
    Not,
    /// Its parts are its variable and its body.
    Binder(Binder),
    Binary(Connective),
    /// Parts in any order: those of a chain of `&` or of `|`, or all that some merged discourse structures hold.
    Bag(Connective),
    /// A referent of a discourse structure, whose part is its variable.
    Referent,
    Record,
    List,
    Tuple,
    Set,
}

pub struct Node {
    pub head: Head,
    pub parts: Vec<usize>,
    /// For a record, the label of each part.
    pub labels: Vec<Label>,
    /// No node that this one matches is smaller.
    pub size: usize,
    /// It is equal for two parts of a bag that differ only in the variables that they bind.
    pub fingerprint: u64,
}

/// How a value is turned into a shape.
#[derive(Clone, Copy)]
pub struct Stance {
    /// Whether it is the meaning of a phrase, which may still be applied, filled in and added to.
    pub is_part: bool,
    /// Whether `+` merges discourse structures.
    pub merges: bool,
    pub most_nodes: usize,
}

#[derive(Default)]
pub struct Shape {
    /// Each node comes before its parts, unless they are records that are shared.
    pub nodes: Vec<Node>,
    /// The root of each fragment. A whole meaning has one.
    pub fragments: Vec<usize>,
    pub variable_count: usize,
    /// How often the formulas have each constant, connective and quantifier.
    pub counts: FxHashMap<Head, usize>,
}

impl Shape {
    /// The shape of a value, unless it is too large or has a foreign part.
    pub fn of(builder: &mut Builder, rules: &RuleSet, value: Cell, stance: Stance) -> Option<Self> {
        let foreign = builder.store.atom(FOREIGN).into();
        let (shape, numbers, pending) = Default::default();
        let mut maker = Maker { builder, rules, stance, foreign, shape, numbers, pending };
        maker.fragment(value);
        while let Some((value, node, is_top)) = maker.pending.pop() {
            maker.value(value, node, is_top)?;
            if maker.shape.nodes.len() > stance.most_nodes {
                return None;
            }
        }
        maker.shape.measure();
        Some(maker.shape)
    }

    pub(super) fn add(&mut self) -> usize {
        self.nodes.push(Node {
            head: Head::Unknown,
            parts: Vec::new(),
            labels: Vec::new(),
            size: 0,
            fingerprint: 0,
        });
        self.nodes.len() - 1
    }

    pub(super) fn add_part(&mut self, node: usize) -> usize {
        let part = self.add();
        self.nodes[node].parts.push(part);
        part
    }

    pub(super) fn add_fragment(&mut self) -> usize {
        let root = self.add();
        self.fragments.push(root);
        root
    }

    pub(super) fn new_variable(&mut self) -> usize {
        self.variable_count += 1;
        self.variable_count - 1
    }

    fn measure(&mut self) {
        for at in (0..self.nodes.len()).rev() {
            let Node { head, parts, fingerprint, .. } = &self.nodes[at];
            let parts = || parts.iter().map(|&part| &self.nodes[part]);
            let size = match head {
                Head::Record => 1,
                Head::Referent | Head::Unknown | Head::Slot(_) => 0,
                Head::Bag(_) => parts().map(|part| part.size).sum(),
                _ => 1 + parts().map(|part| part.size).sum::<usize>(),
            };
            let fingerprint = match head {
                Head::Record => mixed(at),
                Head::Variable(_) if *fingerprint != 0 => *fingerprint,
                _ => parts().fold(mixed(head), |all, part| mixed((all, part.fingerprint))),
            };
            (self.nodes[at].size, self.nodes[at].fingerprint) = (size, fingerprint);
        }
    }
}

pub(super) fn mixed(value: impl Hash) -> u64 {
    let hash = FxBuildHasher.hash_one(value);
    (hash ^ hash >> 29).wrapping_mul(0xBF58_476D_1CE4_E5B9) | 1
}

pub(super) struct Maker<'a> {
    pub builder: &'a mut Builder,
    pub rules: &'a RuleSet,
    pub stance: Stance,
    foreign: Label,
    pub shape: Shape,
    /// The number of each variable of the heap, and the node of each record.
    numbers: FxHashMap<Cell, usize>,
    /// Values with the nodes that they are to fill, and whether those begin fragments.
    pub pending: Vec<(Cell, usize, bool)>,
}

impl Maker<'_> {
    fn fragment(&mut self, value: Cell) {
        let root = self.shape.add_fragment();
        self.pending.push((value, root, true));
    }

    fn part(&mut self, node: usize, value: Cell) {
        match self.numbers.get(&self.builder.store.resolve(value)) {
            Some(&record) if !self.builder.store.deref(value).is_var() => {
                self.shape.nodes[node].parts.push(record)
            }
            _ => {
                let part = self.shape.add_part(node);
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
        self.shape.nodes[node].head = match (self.builder.split(value), self.builder.store.view(value)) {
            (Some((name, parts)), _)
                if self.stance.is_part && [marks.union, marks.concatenation].contains(&name) =>
            {
                parts.into_iter().for_each(|part| self.fragment(part));
                Head::Unknown
            }
            (Some((name, parts)), _) => {
                parts.into_iter().for_each(|part| self.part(node, part));
                match name {
                    _ if name == marks.list => Head::List,
                    _ if name == marks.set || name == marks.union => Head::Set,
                    _ => Head::Tuple,
                }
            }
            (_, View::Record(record)) => self.record(record, node)?,
            (_, View::Var(variable)) => {
                let number = *self.numbers.entry(variable).or_insert_with(|| self.shape.new_variable());
                if self.stance.is_part { Head::Slot(number) } else { Head::Variable(number) }
            }
            (_, View::Atom(atom)) => Head::Constant(atom),
            (_, View::Int(number)) => Head::Constant(self.builder.store.atom(&number.to_string())),
            _ => Head::Unknown,
        };
        // A formula of a phrase may have a constant where the goal has an atom.
        if !self.stance.is_part {
            *self.shape.counts.entry(self.shape.nodes[node].head).or_default() += 1;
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
                self.shape.nodes[node].labels.push(label);
                self.part(node, value);
            }
        }
        Some(Head::Record)
    }
}
