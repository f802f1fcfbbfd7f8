//! The order of sorts as a program states it: a graph without cycles, with an edge for each `cat < animal`.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Sort;

#[derive(Clone, Default)]
struct Links {
    parents: Vec<Sort>,
    children: Vec<Sort>,
}

/// A statement `a < @` only declares `a`: the top has no links.
#[derive(Clone, Default)]
pub(super) struct Order {
    links: Vec<Links>,
    declared: FxHashSet<Sort>,
}

impl Order {
    pub fn parents(&self, sort: Sort) -> &[Sort] {
        self.links.get(sort.index()).map_or(&[], |links| &links.parents)
    }

    pub fn children(&self, sort: Sort) -> &[Sort] {
        self.links.get(sort.index()).map_or(&[], |links| &links.children)
    }

    /// Whether a statement names the sort.
    #[inline]
    pub fn has(&self, sort: Sort) -> bool {
        self.links.get(sort.index()).is_some_and(|links| {
            !links.parents.is_empty() || !links.children.is_empty() || self.declared.contains(&sort)
        })
    }

    pub fn sorts(&self) -> impl Iterator<Item = Sort> + '_ {
        (0..self.links.len() as u32).map(Sort).filter(|&sort| self.has(sort))
    }

    fn states(&self, low: Sort, high: Sort) -> bool {
        let (parents, children) = (self.parents(low), self.children(high));
        if parents.len() < children.len() { parents.contains(&high) } else { children.contains(&low) }
    }

    pub fn add(&mut self, low: Sort, high: Sort) -> bool {
        let needed = low.max(high).index() + 1;
        self.links.resize_with(self.links.len().max(needed), Links::default);
        if high == Sort::TOP {
            return self.declared.insert(low);
        }
        let is_new = !self.states(low, high);
        if is_new {
            self.links[low.index()].parents.push(high);
            self.links[high.index()].children.push(low);
        }
        is_new
    }

    pub fn remove(&mut self, low: Sort, high: Sort) -> bool {
        if high == Sort::TOP {
            return self.declared.remove(&low);
        }
        let is_there = self.states(low, high);
        if is_there {
            self.links[low.index()].parents.retain(|&parent| parent != high);
            self.links[high.index()].children.retain(|&child| child != low);
        }
        is_there
    }

    /// A chain of statements from `from` up to `to`, with both ends.
    ///
    /// It is sought from both ends in turn, so that finding none costs only as much as the smaller side.
    pub fn path_up(&self, from: Sort, to: Sort) -> Option<Vec<Sort>> {
        if from == to {
            return Some(vec![from]);
        }
        if self.parents(from).is_empty() || self.children(to).is_empty() {
            return None;
        }
        let (mut up, mut down) = (Search::new(from), Search::new(to));
        loop {
            if up.step(|sort| self.parents(sort))? == to {
                return Some(up.path().rev().collect());
            }
            if down.step(|sort| self.children(sort))? == from {
                return Some(down.path().collect());
            }
        }
    }

    /// Visits once each sort at or above `starts`, nearest first, going on only where `visit` says so.
    pub fn climb(&self, starts: impl IntoIterator<Item = Sort>, mut visit: impl FnMut(Sort) -> bool) {
        let mut seen = FxHashSet::default();
        let mut queue: Vec<Sort> = starts.into_iter().filter(|&sort| seen.insert(sort)).collect();
        let mut position = 0;
        while let Some(&sort) = queue.get(position) {
            if visit(sort) {
                queue.extend(self.parents(sort).iter().filter(|&&parent| seen.insert(parent)));
            }
            position += 1;
        }
    }
}

/// The sorts that `next` leads to from `starts`, each after all that it leads to.
pub(super) fn post_order<'a>(
    starts: impl IntoIterator<Item = Sort>,
    next: impl Fn(Sort) -> &'a [Sort],
) -> Vec<Sort> {
    let (mut seen, mut order, mut path) = (FxHashSet::default(), Vec::new(), Vec::new());
    for start in starts {
        path.extend(seen.insert(start).then(|| (start, next(start).iter())));
        while let Some((sort, rest)) = path.last_mut() {
            match rest.find(|&&other| seen.insert(other)) {
                Some(&other) => path.push((other, next(other).iter())),
                None => {
                    order.push(*sort);
                    path.pop();
                }
            }
        }
    }
    order
}

/// A depth-first search that follows one statement at a time.
struct Search {
    path: Vec<Sort>,
    /// How many of its links have been followed from each sort that was met.
    followed: FxHashMap<Sort, usize>,
}

impl Search {
    fn new(start: Sort) -> Search {
        Search { path: vec![start], followed: FxHashMap::default() }
    }

    /// The next sort met, until there is none.
    fn step<'a>(&mut self, next: impl Fn(Sort) -> &'a [Sort]) -> Option<Sort> {
        loop {
            let sort = *self.path.last()?;
            let followed = self.followed.entry(sort).or_default();
            if let Some(&other) = next(sort).get(*followed) {
                *followed += 1;
                self.path.push(other);
                return Some(other);
            }
            self.path.pop();
        }
    }

    /// From the sort last met back to the start.
    fn path(&self) -> impl DoubleEndedIterator<Item = Sort> + '_ {
        self.path.iter().rev().copied()
    }
}
