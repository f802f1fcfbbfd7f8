//! What a meaning calls the types that complete the hierarchy. One shows when two predicates have met in it.
//!
//! Such a type has no name in the grammar. ACE writes `g(164)`, and so do the profiles that it has made, with which
//! users compare ours. So the numbers here follow the order in which ACE finds the types. It cuts the hierarchy into
//! parts that no type inherits from two of, takes the innermost first, and in each meets all pairs of types in the
//! order of their definitions, then all pairs of what that gave, and so on.

use cil_parsing::{Budget, Exceeded};
use cil_terms::Sort;
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use crate::files::FileId;
use crate::tables::Names;
use crate::types::{Claim, Description, Types};

#[derive(Default, Serialize, Deserialize)]
pub struct BoundNames {
    /// In rising order.
    sorts: Vec<u32>,
    names: Names,
}

impl BoundNames {
    pub fn sort(&self, name: &str) -> Option<Sort> {
        self.names.find(name).map(|at| Sort::from_number(self.sorts[at as usize]))
    }

    pub fn name(&self, sort: Sort) -> Option<&str> {
        self.sorts.binary_search(&sort.number()).ok().map(|at| self.names.get(at as u32))
    }

    /// Numbers them from `first`. The definitions in the files from `included` on, which the configuration itself
    /// includes, count as the earliest.
    pub fn new(
        types: &Types,
        first: usize,
        included: FileId,
        budget: &mut Budget,
    ) -> Result<BoundNames, Exceeded> {
        let (hierarchy, written) = (&types.hierarchy, Written::new(types, included));
        let parts = written.parts(types, budget)?;
        let is_added = |&sort: &u32| sort != 0 && types.descriptions[sort as usize].is_none();
        let mut waiting: Vec<_> = (0..types.descriptions.len() as u32)
            .filter(is_added)
            .map(|sort| (sort, hierarchy.above(sort)))
            .collect();
        // The types of the last round, each with its part and its place in the order.
        let mut last: FxHashMap<u32, (u32, u32)> =
            written.order.iter().zip(0..).map(|(&sort, at)| (sort, (parts[sort as usize], at))).collect();
        let mut found = Vec::new();
        while !last.is_empty() {
            let mut new = Vec::new();
            budget.work(waiting.iter().map(|own| own.1.len()).sum())?;
            waiting.retain(|(sort, above)| {
                let mut above: Vec<_> =
                    above.iter().filter_map(|sort| Some((*last.get(sort)?, *sort))).collect();
                above.sort_unstable();
                let mut pairs =
                    (0..above.len()).flat_map(|later| (0..later).map(move |earlier| (later, earlier)));
                let pair = pairs.find(|&(a, b)| hierarchy.meet(above[a].1, above[b].1) == Some(*sort));
                new.extend(pair.map(|(later, earlier)| (above[later].0, above[earlier].0, *sort)));
                pair.is_none()
            });
            new.sort_unstable();
            last = new.iter().zip(0..).map(|(&((part, _), _, sort), at)| (sort, (part, at))).collect();
            found.extend(new.into_iter().map(|((part, _), _, sort)| (part, sort)));
        }
        found.sort_by_key(|&(part, _)| part);
        let mut numbered: Vec<(u32, usize)> = found.into_iter().map(|own| own.1).zip(first..).collect();
        numbered.sort_unstable();
        let names = numbered.iter().map(|own| format!("g({})", own.1)).collect();
        Ok(BoundNames { sorts: numbered.into_iter().map(|own| own.0).collect(), names })
    }
}

/// The hierarchy as it is written.
struct Written {
    /// The types in the order of their definitions, but each after its parents.
    order: Vec<u32>,
    parents: Vec<Vec<u32>>,
}

/// The nodes that some lead to, each after all those that it leads to.
fn depth_first(starts: impl Iterator<Item = u32>, links: &[Vec<u32>]) -> Vec<u32> {
    let (mut order, mut seen) = (Vec::new(), vec![false; links.len()]);
    let mut is_new = |node: &&u32| !std::mem::replace(&mut seen[**node as usize], true);
    for start in starts {
        let mut chain = Vec::from_iter(is_new(&&start).then(|| (start, links[start as usize].iter())));
        while let Some((node, rest)) = chain.last_mut() {
            if let Some(&next) = rest.find(&mut is_new) {
                chain.push((next, links[next as usize].iter()));
            } else {
                order.push(*node);
                chain.pop();
            }
        }
    }
    order
}

impl Written {
    fn new(types: &Types, included: FileId) -> Written {
        let parent = |(claim, _)| match claim {
            Claim::Sort(sort) if !types.is_string(sort) => Some(sort.number()),
            _ => None,
        };
        let own = |id| {
            let parents: Vec<u32> = types.description(id).top_level().filter_map(parent).collect();
            if parents.is_empty() { vec![0] } else { parents }
        };
        let parents: Vec<_> = types.descriptions.iter().map(|id| id.map(own).unwrap_or_default()).collect();
        let place = |id| (Description::unpack_position(&types.packed[id as usize..]).file < included, id);
        let mut defined: Vec<_> =
            types.descriptions.iter().zip(0..).filter_map(|(&id, sort)| Some((place(id?), sort))).collect();
        defined.sort_unstable();
        Written { order: depth_first(defined.into_iter().map(|own| own.1), &parents), parents }
    }

    /// The number of the part that each type is in.
    fn parts(&self, types: &Types, budget: &mut Budget) -> Result<Vec<u32>, Exceeded> {
        let mut children = vec![Vec::new(); self.parents.len()];
        for &sort in &self.order {
            self.parents[sort as usize].iter().for_each(|&parent| children[parent as usize].push(sort));
        }
        let (hierarchy, mut parts) = (&types.hierarchy, vec![u32::MAX; self.parents.len()]);
        for (top, part) in depth_first([0].into_iter(), &children).into_iter().zip(0..) {
            let members: Vec<u32> =
                hierarchy.below(top).filter(|&sort| parts[sort as usize] == u32::MAX).collect();
            budget.work(members.len())?;
            let is_inside = |&sort: &u32| match &self.parents[sort as usize][..] {
                [_] => true,
                parents => parents.iter().all(|&parent| hierarchy.is_below(parent, top)),
            };
            if members.iter().all(is_inside) {
                members.into_iter().for_each(|sort| parts[sort as usize] = part);
            }
        }
        Ok(parts)
    }
}
