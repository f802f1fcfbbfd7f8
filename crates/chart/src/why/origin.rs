//! Finds the entry or the rule that supplied a value to a clash.
//!
//! The tree is built once more, with a variable of its own in each place where a rule or an entry writes that value.
//! Unification then joins exactly those variables whose places lead to the clash. So in "the abbot and the abbey
//! helps", the plural is traced to the rule for coordination, and not to a word that happens to be plural too.

use std::ops::Range;

use cil_terms::{Cell, Copying, Label};

use super::near_parse::NearParse;
use crate::features::{Builder, Edit, Opened};
use crate::form::Field;
use crate::replay::Replay;

/// The two sides of a clash between a node and the rule above it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Side {
    /// What that rule, with the daughters before the node, asks for.
    Wanted,
    /// What the node has.
    Found,
}

impl Side {
    pub fn of(self, replay: &Replay, node: usize) -> Cell {
        if self == Self::Wanted { replay.pattern(node) } else { replay.mother(node) }
    }
}

impl NearParse<'_> {
    /// The node that gave one side of a clash its value at a path. There is none if the start category did.
    pub(super) fn origin(
        &self,
        builder: &mut Builder,
        node: usize,
        side: Side,
        path: &[Label],
        value: Cell,
    ) -> Option<usize> {
        let (owner, below) = match side {
            Side::Wanted => self.parents[node].map(|parent| (parent, parent + 1..node))?,
            Side::Found => (node, node + 1..self.ends[node]),
        };
        let traced = (!value.is_pointer())
            .then(|| self.trace_atom(builder, node, side, path, value, owner..below.end));
        traced
            .flatten()
            .or_else(|| self.first_to_give(builder, node, side, path, owner, below))
            .or(Some(owner))
    }

    fn trace_atom(
        &self,
        builder: &mut Builder,
        node: usize,
        side: Side,
        path: &[Label],
        atom: Cell,
        scope: Range<usize>,
    ) -> Option<usize> {
        let (mut replay, opened) = Replay::edited(self.grammar, builder, self.outline, Edit::OpenValue(atom));
        (scope.start + 1..scope.end).rev().for_each(|below| _ = replay.apply(below, &mut |_, _, _| ()));
        match side {
            Side::Found => _ = replay.apply(node, &mut |_, _, _| ()),
            Side::Wanted => {
                let elders = self.outline[scope.start].children.iter().take_while(|&&elder| elder < node);
                elders.for_each(|&elder| _ = replay.link(elder));
            }
        }
        let rules = &self.grammar.rules;
        let place = replay.builder.at_path(replay.builder.features(rules, side.of(&replay, node)), path)?;
        if place == atom {
            // No description wrote it, so a priority union did: the lowest one that can.
            return scope.rev().find(|&node| self.action_writes(replay.builder, node, atom));
        }
        let leads_here =
            |(_, opened): &&(usize, Opened)| replay.builder.store.resolve(opened.variable) == place;
        let writers = opened.iter().filter(leads_here);
        writers.min_by_key(|(node, opened)| self.innocence(*node, opened.field)).map(|&(node, _)| node)
    }

    /// Ranks the nodes that all wrote a value. First comes the word that is suspected, then a word that has no
    /// entry without the value, as "abbots" has no singular, then any other word, and last the rules.
    fn innocence(&self, node: usize, field: Field) -> u8 {
        let (rules, span) = (&self.grammar.rules, &self.spans[node]);
        let has_field = |entry| rules.atomic_fields(&rules[entry]).contains(&field);
        let mut rivals = self.matches.iter().filter(|found| {
            (found.start..found.end) == *span
                && rules[found.entry].mother.category == self.rule(node).mother.category
        });
        match self.rule(node).is_entry() {
            true if self.suspect == Some(span.start) => 0,
            true if rivals.all(|found| has_field(found.entry)) => 1,
            true => 2,
            false => 3,
        }
    }

    /// Whether the action of a node's rule puts an atom into its mother, whatever the daughters are.
    fn action_writes(&self, builder: &mut Builder, node: usize, atom: Cell) -> bool {
        let (rules, rule) = (&self.grammar.rules, self.rule(node));
        let (instance, _) = builder.editing(Edit::OpenValue(atom), |builder| builder.instance(rules, rule));
        let Some(instance) = instance.filter(|instance| instance.action.is_some()) else { return false };
        let finished = builder.finish(rules, instance.constituents[0], instance.action, instance.jobs);
        let mut cells = Vec::new();
        if let Ok(Some((mother, _))) = finished {
            builder.store.flatten(mother, Copying::PLAIN, &mut cells);
        }
        cells.contains(&atom)
    }

    /// Links nodes from the top down, and gives the one with which a side gets some value at the path.
    fn first_to_give(
        &self,
        builder: &mut Builder,
        node: usize,
        side: Side,
        path: &[Label],
        owner: usize,
        mut below: Range<usize>,
    ) -> Option<usize> {
        let mut replay = Replay::new(self.grammar, builder, self.outline);
        let has_value = |replay: &Replay, giver: usize| {
            let constituent = side.of(replay, node);
            replay.computes(giver, constituent, path) || replay.value_at(constituent, path).is_some()
        };
        if has_value(&replay, owner) {
            return Some(owner);
        }
        below.find(|&giver| {
            replay.link(giver);
            has_value(&replay, giver)
        })
    }
}
