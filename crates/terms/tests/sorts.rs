//! The lattice of sorts, held against a naive computation on sets.

use std::collections::BTreeSet;

use cil_terms::{BadStatement, Sort, Sorts, TooManySorts};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

const FAMILY: &str = "boy<masculine girl<feminine man<masculine woman<feminine \
    boy<child girl<child man<adult woman<adult child<human adult<human";

fn state(sorts: &mut Sorts, low: &str, high: &str) -> Result<bool, BadStatement> {
    let (low, high) = (sorts.named(low), sorts.named(high));
    sorts.add(low, high)
}

fn order(statements: &str) -> Sorts {
    let mut sorts = Sorts::default();
    for (low, high) in statements.split_whitespace().filter_map(|statement| statement.split_once('<')) {
        state(&mut sorts, low, high).unwrap();
    }
    sorts
}

#[track_caller]
fn check(sorts: &mut Sorts, [a, b]: [&str; 2], meet: Option<&str>, join: &str) {
    let (a, b) = (sorts.named(a), sorts.named(b));
    let (low, high) = (sorts.meet(a, b), sorts.join(a, b));
    assert_eq!((low.map(|sort| sorts.name(sort)), sorts.name(high)), (meet, join));
}

#[test]
fn bounds_complete_the_order() {
    let sorts = &mut order(FAMILY);
    check(sorts, ["human", "girl"], Some("girl"), "human");
    check(sorts, ["child", "feminine"], Some("girl"), "@");
    check(sorts, ["human", "feminine"], Some("feminine&human"), "@");
    check(sorts, ["girl", "woman"], None, "feminine&human");
    check(sorts, ["human&feminine", "adult"], Some("woman"), "human");
    check(sorts, ["cats", "meow"], None, "@");
    check(sorts, ["cats", "@"], Some("cats"), "@");
}

#[test]
fn an_ampersand_may_be_part_of_a_symbol() {
    let sorts = &mut order("a<AT&T b<AT&T a<firm b<firm c<firm");
    check(sorts, ["AT&T", "firm"], Some(r"AT\&T&firm"), "@");
    check(sorts, [r"firm&AT\&T", "a"], Some("a"), r"AT\&T&firm");
    check(sorts, ["R&D", "R"], None, "@");
    assert_ne!(sorts.numeral("1"), sorts.named("1"));
}

#[test]
fn a_computed_sort_stands_for_its_parts_in_a_statement() {
    let sorts = &mut order(FAMILY);
    assert_eq!(state(sorts, "queen", "feminine&human"), Ok(true));
    check(sorts, ["queen", "feminine"], Some("queen"), "feminine");
    assert_eq!(state(sorts, "feminine&human", "adult"), Err(BadStatement::Computed));
}

#[test]
fn a_cycle_is_listed() {
    let sorts = &mut order("a<b b<c x<c");
    let cycle = ["c", "a", "b", "c"].map(|name| sorts.named(name));
    assert_eq!(state(sorts, "c", "a"), Err(BadStatement::Cycle(cycle.to_vec())));
}

#[test]
fn an_exponential_completion_is_never_made() {
    let pairs = (0..40).flat_map(|low| (0..40).filter(move |&high| high != low).map(move |high| (low, high)));
    let sorts = &mut order(&pairs.map(|(low, high)| format!("l{low}<u{high} ")).collect::<String>());
    let highs: Vec<Sort> = (1..40).map(|high| sorts.named(&format!("u{high}"))).collect();
    let last = highs.into_iter().try_fold(Sort::TOP, |meet, high| sorts.meet(meet, high)).unwrap();
    assert_eq!(sorts.name(last), "l0");
    assert!(sorts.neighbourhood(last).len() < 100);
    let sorts = &mut order(
        &(0..256)
            .filter(|n| n / 16 != n % 16)
            .map(|n| format!("l{}<u{} ", n / 16, n % 16))
            .collect::<String>(),
    );
    assert_eq!(sorts.diagram(), Err(TooManySorts));
}

#[test]
fn a_long_chain_needs_no_stack() {
    let sorts = &mut order(&(0..50_000).map(|n| format!("s{}<s{n} ", n + 1)).collect::<String>());
    check(sorts, ["s7", "s50000"], Some("s50000"), "s7");
    assert!(matches!(state(sorts, "s0", "s50000"), Err(BadStatement::Cycle(cycle)) if cycle.len() == 50_002));
}

const SYMBOLS: usize = 9;
/// A set of symbols. That of the top has one more member, so that no symbol equals it.
type Set = u32;
const ALL: Set = (2 << SYMBOLS) - 1;

#[derive(Default)]
struct Naive(BTreeSet<(usize, usize)>);

impl Naive {
    fn below(&self, symbol: usize) -> Set {
        let children = self.0.iter().filter(|&&(_, high)| high == symbol);
        children.fold(1 << symbol, |set, &(low, _)| set | self.below(low))
    }

    fn set(&self, name: &str) -> Set {
        name.split('&').fold(ALL, |set, part| set & part.parse().map_or(ALL, |symbol| self.below(symbol)))
    }

    /// Every intersection of the sets of symbols that statements name, but the empty one.
    fn completion(&self) -> BTreeSet<Set> {
        let mut sets = BTreeSet::from([ALL]);
        for symbol in self.0.iter().flat_map(|&(low, high)| [low, high]) {
            sets.extend(sets.clone().iter().map(|set| set & self.below(symbol)).filter(|&set| set != 0));
        }
        sets
    }
}

fn is_within(low: Set, high: Set) -> bool {
    low & !high == 0
}

/// Holds the diagram, and all bounds of its sorts, against the sets.
fn compare(sorts: &mut Sorts, naive: &Naive) {
    let (diagram, completion) = (sorts.diagram().unwrap(), naive.completion());
    let sets: Vec<Set> = diagram.iter().map(|entry| naive.set(sorts.name(entry.sort))).collect();
    assert_eq!((sets.len(), &sets.iter().copied().collect()), (completion.len(), &completion));
    let sort_of = |set| sets.iter().position(|&other| other == set).map(|place| diagram[place].sort);
    for (a, &x) in diagram.iter().zip(&sets) {
        let name = sorts.name(a.sort).to_owned();
        assert_eq!((sorts.named(&name), a.is_added), (a.sort, name.contains('&')));
        let around = sorts.neighbourhood(a.sort);
        assert!(around.iter().any(|entry| entry.sort == a.sort) && around[0].sort == Sort::TOP);
        for (place, (b, &y)) in diagram.iter().zip(&sets).enumerate() {
            let least = sets.iter().filter(|&&set| is_within(x | y, set)).fold(ALL, |all, set| all & set);
            let between = sets.iter().filter(|&&set| is_within(x, set) && is_within(set, y)).count();
            assert_eq!(sorts.meet(a.sort, b.sort), sort_of(x & y));
            assert_eq!(Some(sorts.join(a.sort, b.sort)), sort_of(least));
            assert_eq!(sorts.is_below(a.sort, b.sort), is_within(x, y));
            assert_eq!(a.parents.contains(&place), between == 2);
        }
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 100, rng_seed: RngSeed::Fixed(1987), failure_persistence: None, ..ProptestConfig::default()
    })]

    #[test]
    fn bounds_are_those_of_sets_while_statements_come_and_go(
        steps in prop::collection::vec((0..SYMBOLS, 0..SYMBOLS, any::<bool>(), any::<bool>()), 0..60)
    ) {
        let (mut sorts, mut naive) = (Sorts::default(), Naive::default());
        for (a, b, is_layered, is_checked) in steps {
            // Two layers give the most computed sorts.
            let (a, b) = if is_layered { (a % 5, 5 + b % 4) } else { (a, b) };
            let (low, high) = (sorts.named(&a.to_string()), sorts.named(&b.to_string()));
            if naive.0.remove(&(a, b)) {
                prop_assert!(sorts.remove(low, high));
            } else if let Err(BadStatement::Cycle(cycle)) = sorts.add(low, high) {
                prop_assert!(naive.below(a) & 1 << b != 0);
                prop_assert_eq!([cycle[0], cycle[1], cycle[cycle.len() - 1]], [low, high, low]);
                prop_assert!(cycle[1..].windows(2).all(|pair| sorts.parents(pair[0]).contains(&pair[1])));
            } else {
                prop_assert!(naive.below(a) & 1 << b == 0);
                naive.0.insert((a, b));
            }
            if is_checked {
                compare(&mut sorts, &naive);
            }
        }
    }
}
