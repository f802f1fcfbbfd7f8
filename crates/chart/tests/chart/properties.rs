//! Holds the chart against naive enumeration, on random grammars with features, empty rules and cycles.

use cil_parsing::{Generation, Limits, Repair};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::{brackets, load, naive};

const LONGEST: usize = 3;

/// Every row of `a` and `b`, shortest first.
fn sentences() -> impl Iterator<Item = Vec<char>> {
    let spell = |length: usize, bits: usize| (0..length).map(|at| ['a', 'b'][bits >> at & 1]).collect();
    (0..=LONGEST).flat_map(move |length| (0..1 << length).map(move |bits| spell(length, bits)))
}

fn strings(sentence: &[char]) -> Vec<String> {
    sentence.iter().map(char::to_string).collect()
}

fn limits() -> Limits {
    Limits { edges: 50_000, ..Limits::default() }
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn the_trees_are_those_of_naive_enumeration(rules in naive::rules()) {
        let mut parser = load("fcfg", &format!("{rules:?}")).parser();
        for sentence in sentences() {
            let Some(expected) = naive::parses(&rules, &sentence) else { break };
            let forest = parser.parse(&strings(&sentence)).unwrap();
            let mut trees: Vec<String> = forest.trees().map(|tree| brackets(&tree, 0)).collect();
            trees.sort();
            prop_assert_eq!(forest.count(), &expected.len().into(), "{:?}", sentence);
            prop_assert_eq!(trees, expected);
        }
    }

    #[test]
    fn exactly_what_parses_is_generated(rules in naive::rules(), random in prop::option::weighted(0.1, 0..9u64)) {
        let grammar = load("fcfg", &format!("{rules:?}"));
        let (mut parser, mut expected) = (grammar.parser(), Vec::new());
        parser.set_limits(limits());
        for sentence in sentences().map(|sentence| strings(&sentence)) {
            let Ok(explanation) = parser.why(&sentence) else { return Ok(()) };
            prop_assert!(explanation.misses.iter().all(|miss| miss.values[0].value != miss.values[1].value));
            expected.extend(explanation.parses.then_some(sentence));
        }
        let options = Generation { max_length: Some(LONGEST), random, limits: limits(), constraint: None };
        let Ok(mut generated) = grammar.generate(&options).unwrap().collect::<Result<Vec<_>, _>>() else { return Ok(()) };
        prop_assert!(random.is_some() || generated.is_sorted_by_key(Vec::len));
        generated.sort();
        expected.sort();
        prop_assert_eq!(generated, expected);
    }

    #[test]
    fn a_proposed_change_gives_a_parse(rules in naive::rules(), mut words in prop::collection::vec("[ab]", 1..=LONGEST)) {
        let mut parser = load("fcfg", &format!("{rules:?}")).parser();
        parser.set_limits(limits());
        match parser.why(&words).ok().and_then(|mut explanation| explanation.repairs.pop()) {
            Some(Repair::Remove { position }) => _ = words.remove(position),
            Some(Repair::Swap { position }) => words.swap(position, position + 1),
            _ => return Ok(()),
        }
        prop_assert!(!parser.parse(&words).is_ok_and(|forest| forest.is_empty()));
    }

    #[test]
    fn no_parse_uses_a_rule_that_is_called_unusable(rules in naive::rules()) {
        let grammar = load("fcfg", &format!("{rules:?}"));
        let unusable = grammar.check().into_iter().filter(|warning| warning.message.contains("never be used"));
        let lines: Vec<usize> = unusable.map(|warning| warning.location().unwrap().line).collect();
        let mut parser = grammar.parser();
        parser.set_limits(limits());
        for forest in sentences().filter_map(|sentence| parser.parse(&strings(&sentence)).ok()) {
            let mut used = forest.trees().take(20).flat_map(|tree| tree.nodes).filter_map(|node| node.rule);
            prop_assert!(used.all(|place| !lines.contains(&place.line)));
        }
    }
}
