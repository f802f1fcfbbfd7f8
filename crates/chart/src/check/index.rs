//! An index of the daughters of rules, which finds those that a mother may fit without trying each.
//!
//! It is a discrimination tree. Each branching sorts daughters by their atomic value at one path, so a mother with
//! `K=k7` meets only the daughters that have `k7` there, or no atomic value at all.

use std::cmp::Reverse;
use std::ops::ControlFlow;

use cil_terms::{Cell, Label, Tag};
use rustc_hash::FxHashMap;

use crate::features::Builder;

/// So few daughters are not sorted any further.
const LARGEST_LEAF: usize = 8;
/// The most branchings above a leaf. The methods here recurse no deeper.
const MOST_LEVELS: usize = 16;
/// The most values of one daughter that are considered, from the outside in.
const MOST_VALUES: usize = 128;

/// The number that the caller knows a daughter by, and its features.
pub type Member = (usize, Cell);

pub enum Index {
    Leaf(Vec<Member>),
    Branch { path: Vec<Label>, by_value: FxHashMap<Cell, Index>, others: Box<Index> },
}

impl Index {
    pub fn new(builder: &Builder, members: Vec<Member>) -> Self {
        Self::at_level(builder, members, 0)
    }

    fn at_level(builder: &Builder, members: Vec<Member>, level: usize) -> Self {
        let is_worth_it = members.len() > LARGEST_LEAF && level < MOST_LEVELS;
        let Some(path) = is_worth_it.then(|| best_path(builder, &members)).flatten() else {
            return Self::Leaf(members);
        };
        let (mut groups, mut others) = (FxHashMap::<Cell, Vec<Member>>::default(), Vec::new());
        for member in members {
            match builder.at_path(member.1, &path).filter(|value| !value.is_pointer()) {
                Some(value) => groups.entry(value).or_default().push(member),
                None => others.push(member),
            }
        }
        let below = |members| Self::at_level(builder, members, level + 1);
        let by_value = groups.into_iter().map(|(value, group)| (value, below(group))).collect();
        Self::Branch { path, by_value, others: Box::new(below(others)) }
    }

    /// Shows `visit` each list of daughters that the mother may fit, until it breaks off. It may remove daughters.
    pub fn candidates<B>(
        &mut self,
        builder: &mut Builder,
        mother: Cell,
        visit: &mut impl FnMut(&mut Builder, &mut Vec<Member>) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        let (path, by_value, others) = match self {
            Self::Leaf(members) => return visit(builder, members),
            Self::Branch { path, by_value, others } => (path, by_value, others),
        };
        others.candidates(builder, mother, visit)?;
        match builder.at_path(mother, path).filter(|value| !value.is_var()) {
            Some(value) => by_value
                .get_mut(&value)
                .map_or(ControlFlow::Continue(()), |group| group.candidates(builder, mother, visit)),
            None => {
                by_value.values_mut().try_for_each(|group| group.candidates(builder, mother, visit))?;
                // Otherwise every later mother without this value would pass through the groups that are now empty.
                by_value.retain(|_, group| !group.is_empty());
                by_value.shrink_to_fit();
                ControlFlow::Continue(())
            }
        }
    }

    fn is_empty(&self) -> bool {
        match self {
            Self::Leaf(members) => members.is_empty(),
            Self::Branch { by_value, others, .. } => by_value.is_empty() && others.is_empty(),
        }
    }
}

/// The path at which the most daughters differ from the commonest value, or else the one that the most of them have.
fn best_path(builder: &Builder, members: &[Member]) -> Option<Vec<Label>> {
    let mut counts: FxHashMap<Vec<Label>, FxHashMap<Cell, usize>> = FxHashMap::default();
    for &(_, features) in members {
        let (mut values, mut next) = (vec![(Vec::new(), builder.store.resolve(features))], 0);
        while let Some((path, value)) =
            values.get_mut(next).map(|(path, value)| (std::mem::take(path), *value))
        {
            next += 1;
            if value.is(Tag::Record) {
                let field = |(label, part)| ([&path[..], &[label]].concat(), builder.store.resolve(part));
                values.extend(builder.store.fields(value).map(field).take(MOST_VALUES - values.len()));
            } else if !value.is_pointer() {
                *counts.entry(path).or_default().entry(value).or_default() += 1;
            }
        }
    }
    let scored = counts.into_iter().filter_map(|(path, counts)| {
        let (all, commonest) = (counts.values().sum::<usize>(), *counts.values().max()?);
        (commonest < members.len()).then_some(((all - commonest, all), Reverse(path)))
    });
    scored.max().map(|(_, Reverse(path))| path)
}
