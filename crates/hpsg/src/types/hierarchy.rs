//! The order of the types, completed so that any two with a common subtype have a greatest one.
//!
//! A type is coded as the set of types below it, so that a meet is an intersection (Aït-Kaci, Boyer, Lincoln and Nasr
//! 1989). An intersection that is no type's code becomes a new type. The finished order is numbered from the top,
//! depth first, so that the types below one are a few ranges of numbers, and the first that two share is their meet.

use std::ops::Range;

use cil_parsing::{Budget, Exceeded};
use fixedbitset::FixedBitSet;
use rustc_hash::FxHashSet;
use serde::{Deserialize, Serialize};

use crate::tables::Lists;

#[derive(Default, Serialize, Deserialize)]
pub struct Hierarchy {
    /// The types directly above each.
    pub parents: Lists<u32>,
    /// The types at or below each, as rising ranges.
    below: Lists<Range<u32>>,
}

impl Hierarchy {
    /// Completes an order without cycles, in which type 0 is the top and all others have parents. Also gives the new
    /// number of each of these types.
    pub fn complete(parents: &[Vec<u32>], budget: &mut Budget) -> Result<(Hierarchy, Vec<u32>), Exceeded> {
        let parents = with_bounds(parents, budget)?;
        let children = children_of(&parents);
        let order = from_the_top(&children);
        let mut numbers = vec![0; order.len()];
        order.iter().zip(0..).for_each(|(&old, new)| numbers[old as usize] = new);

        let mut below: Vec<Vec<Range<u32>>> = vec![Vec::new(); order.len()];
        for (new, &old) in order.iter().enumerate().rev() {
            let lower =
                children[old as usize].iter().flat_map(|&child| &below[numbers[child as usize] as usize]);
            let mut ranges: Vec<_> =
                std::iter::once(new as u32..new as u32 + 1).chain(lower.cloned()).collect();
            budget.work(ranges.len())?;
            ranges.sort_unstable_by_key(|range| range.start);
            ranges.dedup_by(|next, last| {
                let touches = next.start <= last.end;
                last.end = if touches { last.end.max(next.end) } else { last.end };
                touches
            });
            budget.allocate(size_of_val(&ranges[..]))?;
            below[new] = ranges;
        }
        let renumbered = |&old: &u32| parents[old as usize].iter().map(|&parent| numbers[parent as usize]);
        let parents = order.iter().map(renumbered).collect();
        Ok((Hierarchy { parents, below: below.into_iter().collect() }, numbers))
    }

    pub fn meet(&self, a: u32, b: u32) -> Option<u32> {
        let (mut left, mut right) = (self.below.get(a), self.below.get(b));
        loop {
            let (first, second) = (left.first()?, right.first()?);
            if first.end <= second.start {
                left = &left[left.partition_point(|range| range.end <= second.start)..];
            } else if second.end <= first.start {
                right = &right[right.partition_point(|range| range.end <= first.start)..];
            } else {
                return Some(first.start.max(second.start));
            }
        }
    }

    pub fn is_below(&self, low: u32, high: u32) -> bool {
        let ranges = self.below.get(high);
        ranges.get(ranges.partition_point(|range| range.end <= low)).is_some_and(|range| range.start <= low)
    }

    /// The types at or below one, from the top.
    pub fn below(&self, high: u32) -> impl Iterator<Item = u32> {
        self.below.get(high).iter().cloned().flatten()
    }

    /// The types at or above one, nearest first.
    pub fn above(&self, low: u32) -> Vec<u32> {
        let (mut found, mut seen) = (vec![low], FixedBitSet::with_capacity(low as usize));
        let mut next = 0;
        while let Some(&current) = found.get(next) {
            found.extend(self.parents.get(current).iter().filter(|&&parent| !seen.put(parent as usize)));
            next += 1;
        }
        found
    }
}

fn children_of(parents: &[Vec<u32>]) -> Vec<Vec<u32>> {
    let mut children = vec![Vec::new(); parents.len()];
    for (own, child) in parents.iter().zip(0..) {
        own.iter().for_each(|&parent| children[parent as usize].push(child));
    }
    children
}

/// The types in an order in which each comes after its parents, and a tree of them stays together.
fn from_the_top(children: &[Vec<u32>]) -> Vec<u32> {
    let mut seen = FixedBitSet::with_capacity(children.len());
    let (mut order, mut stack) = (Vec::new(), vec![(0, children[0].iter().rev())]);
    while let Some((current, rest)) = stack.last_mut() {
        match rest.find(|&&child| !seen.put(child as usize)) {
            Some(&child) => stack.push((child, children[child as usize].iter().rev())),
            None => {
                order.push(*current);
                stack.pop();
            }
        }
    }
    order.reverse();
    order
}

/// The parents of each type once the missing bounds are added, which follow the given types.
fn with_bounds(parents: &[Vec<u32>], budget: &mut Budget) -> Result<Vec<Vec<u32>>, Exceeded> {
    // Only the types with several parents, and those above them, can take part in a missing bound.
    let order = from_the_top(&children_of(parents));
    let mut takes_part: Vec<bool> = parents.iter().map(|own| own.len() > 1).collect();
    for &current in order.iter().rev() {
        if takes_part[current as usize] {
            parents[current as usize].iter().for_each(|&parent| takes_part[parent as usize] = true);
        }
    }
    let mut members: Vec<u32> = order.into_iter().filter(|&current| takes_part[current as usize]).collect();
    let mut place = vec![0; parents.len()];
    members.iter().zip(0..).for_each(|(&member, at)| place[member as usize] = at);
    let placed =
        |&member: &u32| parents[member as usize].iter().map(|&parent| place[parent as usize]).collect();
    let stated: Vec<Vec<u32>> = members.iter().map(placed).collect();

    let codes = closed_codes(&stated, budget)?;
    members.extend((parents.len() as u32..).take(codes.len() - stated.len()));
    let mut all = parents.to_vec();
    all.resize(parents.len() + codes.len() - stated.len(), Vec::new());
    for (own, &member) in nearest_above(&codes, stated.len(), budget)?.into_iter().zip(&members) {
        all[member as usize] = own.into_iter().map(|at| members[at]).collect();
    }
    Ok(all)
}

/// The code of each type, whose parents come before it, and then each intersection of codes that is not among them.
fn closed_codes(parents: &[Vec<u32>], budget: &mut Budget) -> Result<Vec<FixedBitSet>, Exceeded> {
    let count = parents.len();
    budget.allocate(3 * count * count / 8)?;
    let alone = |member| {
        let mut set = FixedBitSet::with_capacity(count);
        set.insert(member);
        set
    };
    let mut above: Vec<FixedBitSet> = Vec::new();
    for (member, own) in parents.iter().enumerate() {
        let mut set = alone(member);
        own.iter().for_each(|&parent| set |= &above[parent as usize]);
        above.push(set);
    }
    // Two types overlap if they have a subtype in common.
    let children = children_of(parents);
    let (mut codes, mut overlaps): (Vec<_>, _) = ((0..count).map(alone).collect(), above.clone());
    for member in (0..count).rev() {
        for sets in [&mut codes, &mut overlaps] {
            let (upper, lower) = sets.split_at_mut(member + 1);
            children[member].iter().for_each(|&child| upper[member] |= &lower[child as usize - member - 1]);
        }
    }
    // A type with one child meets others as that child does.
    let forks: FixedBitSet = (0..count).filter(|&member| children[member].len() > 1).collect();
    let mut added = FxHashSet::default();
    let (mut common, mut next) = (FixedBitSet::with_capacity(count), 0);
    while next < codes.len() {
        let code = codes[next].clone();
        if next >= count || forks.contains(next) {
            let greatest = greatest_members(&code, &codes);
            let mut partners = FixedBitSet::with_capacity(count);
            greatest.iter().for_each(|&member| partners |= &overlaps[member]);
            partners &= &forks;
            partners.difference_with(&above_all(&greatest, &above));
            partners.difference_with(&code);
            for partner in partners.ones().filter(|&partner| next >= count || partner > next) {
                budget.work(1 + count / 512)?;
                common.clone_from(&code);
                common &= &codes[partner];
                let is_a_type = common.minimum().is_some_and(|first| codes[first] == common);
                if !is_a_type && !added.contains(&common) {
                    budget.allocate(count / 4 + 128)?;
                    added.insert(common.clone());
                    codes.push(common.clone());
                }
            }
        }
        next += 1;
    }
    Ok(codes)
}

/// The members of a code that lie below no other member.
fn greatest_members(code: &FixedBitSet, codes: &[FixedBitSet]) -> Vec<usize> {
    let mut rest = code.clone();
    std::iter::from_fn(|| rest.minimum().inspect(|&member| rest.difference_with(&codes[member]))).collect()
}

/// What lies above each of some members, of which there is at least one.
fn above_all(members: &[usize], above: &[FixedBitSet]) -> FixedBitSet {
    let mut common = above[members[0]].clone();
    members[1..].iter().for_each(|&member| common &= &above[member]);
    common
}

/// For each code, the smallest other codes that hold it. The first `stated` are those of their own members.
fn nearest_above(
    codes: &[FixedBitSet],
    stated: usize,
    budget: &mut Budget,
) -> Result<Vec<Vec<usize>>, Exceeded> {
    budget.allocate(codes.len() * codes.len() / 8)?;
    let mut above = vec![FixedBitSet::with_capacity(codes.len()); codes.len()];
    for (holder, code) in codes.iter().enumerate() {
        budget.work(stated / 64)?;
        code.ones().for_each(|member| above[member].insert(holder));
    }
    for added in stated..codes.len() {
        above[added] = above_all(&greatest_members(&codes[added], codes), &above);
    }
    let sizes: Vec<usize> = codes.iter().map(|code| code.count_ones(..)).collect();
    let mut nearest = Vec::new();
    for (current, all) in above.iter().enumerate() {
        let mut holders: Vec<usize> = all.ones().filter(|&holder| holder != current).collect();
        budget.work(holders.len())?;
        holders.sort_by_key(|&holder| sizes[holder]);
        let mut covered = FixedBitSet::with_capacity(codes.len());
        holders.retain(|&holder| {
            let is_nearest = !covered.contains(holder);
            if is_nearest {
                covered |= &above[holder];
            }
            is_nearest
        });
        nearest.push(holders);
    }
    Ok(nearest)
}
