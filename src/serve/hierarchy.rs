//! What the Sorts view asks about an order of sorts. A program has one, and so has a typed grammar.

use std::collections::HashSet;

use super::routes::Reply;
use crate::{Grammar, Lattice, Program};

pub trait Hierarchy {
    /// The sort that is above all others.
    fn top(&self) -> &str;

    /// The names that can be searched for.
    fn names(&self) -> Vec<&str>;

    fn has(&mut self, name: &str) -> bool;

    /// The whole lattice, or the part around one sort.
    fn part(&mut self, around: Option<&str>) -> Reply<Lattice>;

    /// The greatest lower bound of two sorts, if they have one, and the least upper bound.
    fn bounds_of(&mut self, a: &str, b: &str) -> (Option<String>, String);
}

impl Hierarchy for Program {
    fn top(&self) -> &str {
        "@"
    }

    fn names(&self) -> Vec<&str> {
        self.sort_names().collect()
    }

    fn has(&mut self, name: &str) -> bool {
        self.has_sort(name)
    }

    fn part(&mut self, around: Option<&str>) -> Reply<Lattice> {
        Ok(self.lattice(around)?)
    }

    fn bounds_of(&mut self, a: &str, b: &str) -> (Option<String>, String) {
        self.bounds(a, b)
    }
}

/// The types of a grammar. The grammar has completed their order, so any two have at most one bound on each side.
pub struct Types<'a> {
    grammar: &'a Grammar,
    whole: Lattice,
}

impl<'a> Types<'a> {
    pub fn of(grammar: &'a Grammar) -> Reply<Self> {
        Ok(Self { grammar, whole: grammar.sorts(None)? })
    }

    /// The nearest type that is reached from both of two. `next` lists the types that are one step from each.
    fn nearest_common(&self, names: [&str; 2], next: &[Vec<usize>]) -> Option<String> {
        let [first, second] = names.map(|name| {
            let mut pending = Vec::from_iter(self.whole.sorts.iter().position(|sort| sort.name == name));
            let mut reached: HashSet<usize> = pending.iter().copied().collect();
            while let Some(sort) = pending.pop() {
                pending.extend(next[sort].iter().filter(|&&other| reached.insert(other)));
            }
            reached
        });
        let farther: HashSet<&usize> = first.intersection(&second).flat_map(|&sort| &next[sort]).collect();
        let nearest = first.intersection(&second).filter(|sort| !farther.contains(sort)).min()?;
        Some(self.whole.sorts[*nearest].name.clone())
    }
}

impl Hierarchy for Types<'_> {
    fn top(&self) -> &str {
        self.whole.sorts.iter().find(|sort| sort.parents.is_empty()).map_or("", |sort| &sort.name)
    }

    fn names(&self) -> Vec<&str> {
        self.whole.sorts.iter().map(|sort| &*sort.name).collect()
    }

    fn has(&mut self, name: &str) -> bool {
        self.whole.sorts.iter().any(|sort| sort.name == name)
    }

    fn part(&mut self, around: Option<&str>) -> Reply<Lattice> {
        Ok(self.grammar.sorts(around)?)
    }

    fn bounds_of(&mut self, a: &str, b: &str) -> (Option<String>, String) {
        let parents: Vec<Vec<usize>> = self.whole.sorts.iter().map(|sort| sort.parents.clone()).collect();
        let mut children = vec![Vec::new(); parents.len()];
        for (child, parents) in parents.iter().enumerate() {
            parents.iter().for_each(|&parent| children[parent].push(child));
        }
        let upper = self.nearest_common([a, b], &parents).unwrap_or_else(|| self.top().to_owned());
        (self.nearest_common([a, b], &children), upper)
    }
}
