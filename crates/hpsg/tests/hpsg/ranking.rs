//! Ranking models, and readings that come best first.

use std::collections::HashMap;

use cil_parsing::{Grammar, Limits};
use proptest::prelude::*;

use crate::{SIGNS, block, configured, grammar, reports, written};

/// Words of two types, and rules of one, two and three daughters. `same` fails where the chart cannot see it.
fn ambiguous(model: &str) -> String {
    let rules = "same := sign & [ CAT a, KEY-ARG #1, ARGS < [ CAT a, KEY-ARG #1 ], [ KEY-ARG #1 ] > ].
                 flip := sign & [ CAT a, KEY-ARG -, ARGS < [ ], [ CAT a, KEY-ARG + ] > ].
                 lift := sign & [ CAT b, KEY-ARG +, ARGS < [ CAT a ] > ].
                 trio := sign & [ CAT a, KEY-ARG +, ARGS < x, x, y > ].";
    let entries = r#"x1 := x & [ ORTH < "u" > ]. y1 := y & [ ORTH < "u" > ]. y2 := y & [ ORTH < "v" > ]."#;
    let types = "x := sign & [ CAT a, KEY-ARG + ]. y := sign & [ CAT a, KEY-ARG - ].\n";
    let tdl = [SIGNS, types, &block("rule", rules), &block("lex-entry", entries)].concat();
    let setting = if model.is_empty() { "" } else { "maxent-model := m.mem." };
    configured(&format!("parsing-packing-restrictor := KEY-ARG. {setting}"), &tdl) + "\n--- m.mem\n" + model
}

/// The nodes of an outline, each with its depth, its label and its words.
fn nodes(outline: &str) -> Vec<(usize, &str, &str)> {
    let node = |line: &'_ str| (line.len() - line.trim_start().len()) / 2;
    let label = |name| ["x", "y"].into_iter().find(|own| str::starts_with(name, own)).unwrap_or(name);
    let parts = outline.lines().map(|line| (node(line), line.trim_start().split_once(' ').unwrap()));
    parts.map(|(depth, (name, rest))| (depth, label(name), &rest[..rest.rfind('"').unwrap() + 1])).collect()
}

/// The score of an outline, worked out from the features' texts.
fn score(outline: &str, weights: &HashMap<String, i32>) -> i32 {
    let (nodes, mut line, mut sum) = (nodes(outline), vec!["^"], 0);
    for (at, &(depth, label, words)) in nodes.iter().enumerate() {
        line.truncate(depth + 1);
        line.push(label);
        let below =
            nodes[at + 1..].iter().take_while(|node| node.0 > depth).filter(|node| node.0 == depth + 1);
        let daughters: Vec<&str> = below.map(|node| node.1).collect();
        let daughters = if daughters.is_empty() {
            words.to_owned()
        } else {
            daughters[..daughters.len().min(2)].join(" ")
        };
        for from in 0..line.len() {
            let feature = format!("({}) {} {daughters}", line.len() - from - 1, line[from..].join(" "));
            sum += weights.get(&feature).unwrap_or(&0);
        }
    }
    sum
}

fn feature() -> impl Strategy<Value = String> {
    let one_of = |names: &'static [&'static str]| proptest::sample::select(names);
    let daughter = || one_of(&["same", "flip", "lift", "x", "y"]);
    let local = prop_oneof![
        (one_of(&["same", "flip"]), daughter(), daughter()).prop_map(|(a, b, c)| format!("{a} {b} {c}")),
        daughter().prop_map(|only| format!("lift {only}")),
        one_of(&["x \"u\"", "y \"u\"", "y \"v\""]).prop_map(str::to_owned),
    ];
    (proptest::collection::vec(one_of(&["^", "same", "flip", "lift"]), 0..3), local).prop_map(
        |(above, local)| {
            format!(
                "({}) {}{local}",
                above.len(),
                above.iter().map(|name| format!("{name} ")).collect::<String>()
            )
        },
    )
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 12, rng_seed: proptest::test_runner::RngSeed::Fixed(1), ..Default::default() })]

    #[test]
    fn every_reading_comes_once_and_in_the_order_of_its_score(weights in proptest::collection::hash_map(feature(), -9..10, 20..120)) {
        let lines = weights.iter().map(|(feature, weight)| format!("(0) [1 {feature}] {weight}\n"));
        let (ranked, sentence) = (grammar(&ambiguous(&String::from_iter(lines))), "u u v u");
        let mut outlines = written(&ranked, sentence, "outline");
        let scores: Vec<i32> = outlines.iter().map(|outline| score(outline, &weights)).collect();
        prop_assert!(scores.len() > 50 && scores.is_sorted_by(|a, b| a >= b), "{scores:?}");

        let shown = written(&ranked, sentence, "derivation");
        let shown = shown.iter().map(|text| text.split(' ').nth(2).unwrap().parse::<f64>().unwrap() as i32);
        prop_assert_eq!(Vec::from_iter(shown), scores);

        let mut unranked = written(&grammar(&ambiguous("")), sentence, "outline");
        outlines.sort();
        unranked.sort();
        prop_assert_eq!(outlines, unranked);
    }
}

fn sizes(grammar: &Grammar, length: usize, best: Option<usize>) -> (String, Option<String>) {
    let (mut parser, words) = (grammar.parser(), vec!["a"; length]);
    parser.set_limits(Limits { memory: 16 << 20, ..Limits::default() });
    let forest =
        best.map_or_else(|| grammar.parser().parse(&words), |best| parser.parse_best(&words, best)).unwrap();
    (forest.count().to_string(), forest.upper_bound().map(ToString::to_string))
}

#[test]
fn only_the_best_of_very_many_readings_are_built() {
    let rule = block("rule", "two := sign & [ CAT a, ARGS < [ CAT a ], [ CAT a ] > ].");
    let tdl = [SIGNS, &crate::entries("a", "a"), &rule].concat();
    let model = "\n--- m.mem\n(0) [1 (1) two two two two] 0.5\n(1) [1 (0) two sign two] 0.25";
    for grammar in [grammar(&tdl), grammar(&(configured("maxent-model := m.mem.", &tdl) + model))] {
        assert_eq!(sizes(&grammar, 25, Some(3)), ("3".into(), Some("1289904147324".into())));
        assert_eq!(sizes(&grammar, 25, None), ("1000".into(), Some("1289904147324".into())));
        assert_eq!(sizes(&grammar, 7, Some(3)), ("132".into(), None));
        assert_eq!(sizes(&grammar, 8, Some(428)), ("428".into(), Some("429".into())));
        assert_eq!(sizes(&grammar, 8, Some(429)), ("429".into(), None));
    }
}

#[test]
fn a_faulty_model_is_refused_with_its_line() {
    let good = "(0) [1 (0) x \"a \\\" ] b\"] 0.5 {1 2 3 4} [0 1]\n(1) [10 (2) x y] 1\n";
    for (line, message) in [
        ("(2) 1 (0) x y 0.5", "expected a feature in square brackets"),
        ("(2) [1 (0) x \"y] 0.5", "the feature has no closing bracket"),
        ("(2) [1 (0) x y] much", "expected a weight after the feature"),
        ("(2) [1 (0) x y] NaN", "expected a weight after the feature"),
        ("(2) [1 two x y] 1", "expected the number of ancestors, such as `(0)`"),
        ("(2) [1 (2) x y] 1", "expected so many ancestors, then a node and its daughters"),
    ] {
        reports(&ambiguous(&format!("{good}{line}")), &format!("m.mem:3:1 {message}"));
    }
    reports(&ambiguous("no weights"), "m.mem holds no weights of a ranking model");
}

#[test]
fn the_model_of_another_grammar_gets_a_warning() {
    let warns = |model| {
        let warnings = grammar(&ambiguous(model)).check();
        crate::brief(&warnings).contains("warning: m.mem names no rule or type of entry of this grammar")
    };
    assert!(warns("(0) [1 (0) subj-head noun verb] 1"));
    assert!(!warns("(0) [1 (0) subj-head noun verb] 1\n(1) [1 (0) x \"u\"] 1"));
}
