//! The completed hierarchy, against sets of subtypes that are worked out by brute force.

use std::collections::{BTreeSet, HashMap};

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use crate::{grammar, unified};

/// For each type, the written types at or below it. Parents come before their children.
fn subtypes(parents: &[Vec<usize>]) -> Vec<BTreeSet<usize>> {
    let mut below: Vec<BTreeSet<usize>> = (0..parents.len()).map(|own| [own].into()).collect();
    for child in (0..parents.len()).rev() {
        let own = below[child].clone();
        parents[child].iter().for_each(|&parent| below[parent].extend(&own));
    }
    below
}

proptest! {
    #![proptest_config(Config { cases: 48, rng_seed: RngSeed::Fixed(15), failure_persistence: None, ..Config::default() })]

    #[test]
    fn a_meet_has_exactly_the_common_subtypes(masks in prop::collection::vec(any::<u16>(), 2..12)) {
        // The first types are unrelated, so that those below them need added bounds.
        let choose = |(own, mask): (usize, &u16)| (0..own).filter(|at| own > 3 && mask >> at & 1 == 1 && (*at < 4 || mask >> 12 & 3 == 0)).collect();
        let parents: Vec<Vec<usize>> = masks.iter().enumerate().map(choose).collect();
        let define = |(own, parents): (usize, &Vec<usize>)| {
            format!("t{own} := *top*{}.\n", String::from_iter(parents.iter().map(|parent| format!(" & t{parent}"))))
        };
        let grammar = grammar(&String::from_iter(parents.iter().enumerate().map(define)));

        let mut closure = BTreeSet::from_iter(subtypes(&parents));
        for _ in 0..parents.len() {
            let meets: Vec<_> = closure.iter().flat_map(|a| closure.iter().map(move |b| a & b)).collect();
            closure.extend(meets.into_iter().filter(|meet| !meet.is_empty()));
        }
        let sorts = grammar.sorts(None).unwrap().unwrap().sorts;
        let names = sorts.iter().map(|sort| &sort.name).filter(|name| !["*top*", "string"].contains(&name.as_str()));
        let below = |name| (0..parents.len()).filter(|at| unified(&grammar, name, &format!("t{at}")) == format!("t{at}")).collect();
        let sets: HashMap<&str, BTreeSet<usize>> = names.map(|name| (name.as_str(), below(name))).collect();
        prop_assert_eq!(sets.len(), closure.len());
        prop_assert_eq!(BTreeSet::from_iter(sets.values().cloned()), closure);
        for (a, b) in sets.iter().flat_map(|a| sets.iter().map(move |b| (a, b))) {
            let meet = sets.get(unified(&grammar, a.0, b.0).as_str()).cloned().unwrap_or_default();
            prop_assert_eq!(meet, a.1 & b.1);
        }
    }
}

#[test]
fn an_added_bound_has_the_constraints_of_all_above_it() {
    let grammar =
        grammar("x := *top*. a := *top* & [ F x ]. b := *top* & [ G #1, H #1 ]. c := a & b. d := a & b.");
    assert_eq!(unified(&grammar, "a", "b"), "glbtype1 & [ G #1 & *top*, H #1 ]");
    assert!(grammar.sort_definition("glbtype1").unwrap().unwrap().written.is_empty());
}
