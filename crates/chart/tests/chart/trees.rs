//! Trees, their features, their meanings and their probabilities.

use crate::{AGREEMENT, brackets, load, parse, value};

#[track_caller]
fn check(grammar: &str, sentence: &str, expected: &str) {
    let tree = parse(&load("fcfg", grammar), sentence).best().unwrap();
    assert_eq!(value(&tree, "S", &["SEM"]), expected);
}

#[test]
fn every_node_has_what_the_whole_parse_found() {
    let grammar = load("fcfg", &format!("{AGREEMENT}\nN[NUM=?n] -> 'sheep'"));
    let tree = parse(&grammar, "the sheep bark").best().unwrap();
    assert_eq!(brackets(&tree, 0), "(S (NP (Det the) (N sheep)) (VP (V bark)))");
    assert_eq!(value(&tree, "Det", &[]), "Det[NUM=pl]");
    let unresolved = parse(&grammar, "the sheep bark").unresolved().best().unwrap();
    assert_eq!(value(&unresolved, "Det", &[]), "Det[]");
    let verb = tree.nodes.iter().find(|node| node.label == "V").unwrap();
    assert_eq!((verb.span.clone(), verb.rule.as_ref().unwrap().line), (2..3, 9));
}

#[test]
fn any_tree_can_be_had_directly() {
    let forest = parse(&load("cfg", "S -> S S | 'a'"), &"a ".repeat(50));
    let last = forest.count() - 1u8;
    assert_eq!(forest.tree(&last).unwrap().nodes.len(), 149);
    assert_ne!(forest.tree(&last), forest.best());
    assert_eq!(forest.tree(forest.count()), None);
    assert_eq!(forest.trees().nth(1 << 40), forest.tree(&(1u64 << 40).into()));
}

#[test]
fn the_most_probable_trees_come_first() {
    let rules = "S -> S S [0.3] | S A [0.2] | 'a' [0.5]\nA -> 'a' [0.9] | S S [0.1]";
    let forest = parse(&load("pcfg", rules), "a a a a");
    let probabilities: Vec<f64> = forest.trees().map(|tree| tree.probability.unwrap()).collect();
    assert_eq!(forest.count(), &probabilities.len().into());
    assert!(probabilities.is_sorted_by(|a, b| a + 1e-12 >= *b));
    assert!((probabilities[0] - 0.5 * 0.18f64.powi(3)).abs() < 1e-12);
    assert!((forest.probability().unwrap() - probabilities.iter().sum::<f64>()).abs() < 1e-12);
}

#[test]
fn meanings_are_composed_and_reduced() {
    let grammar = r"
        S[SEM=<?np(?vp)>] -> NP[SEM=?np] VP[SEM=?vp]
        VP[SEM=<app(?v, ?np)>] -> V[SEM=?v] NP[SEM=?np]
        V[SEM=<\X y.X(\x.see(y,x))>] -> 'sees'
        NP[SEM=<\P.all y.(cat(y) -> P(y))>] -> 'all'
        NP[SEM=<\P.exists x.P(x)>] -> 'one'";
    check(grammar, "all sees one", "all y.(cat(y) -> exists x.see(y,x))");
    check(grammar, "one sees one", "exists x z1.see(x,z1)");
}

#[test]
fn a_formula_waits_for_values_from_above() {
    check(
        r"S[SEM=?s] -> A[ARG=<kim>, SEM=?s]
        A[ARG=?a, SEM=<\x.run(x)(?a)>] -> 'a'",
        "a",
        "run(kim)",
    );
    check("S[SEM=<see(?a,?b)>] -> A[SEM=?a] A[SEM=?b]\nA[SEM=<@x>] -> 'a'", "a a", "see(@x,@x2)");
}

#[test]
fn a_formula_that_comes_to_hold_itself_is_shown_as_written() {
    check("S[SEM=?s] -> A[ARG=?s, SEM=?s]\nA[ARG=?a, SEM=<big(?a)>] -> 'a'", "a", "big(?a)");
}

#[test]
fn tuples_and_sets_are_joined() {
    let with = |sem: &str, part: &str| format!("S[SEM={sem}] -> A[F=?a] A[F=?b]\nA[F={part}] -> 'a'");
    check(&with("(?a + x + ?b)", "(p, q)"), "a a", "(p, q, x, p, q)");
    check(&with("(?a, ?b)", "(/)"), "a a", "((), ())");
    check(&with("{?a + b + ?b}", "{z, a}"), "a a", "{a, b, z}");
}

#[test]
fn a_deep_tree_needs_no_deep_stack() {
    let grammar = load("fcfg", "T -> 'b' S 'c'\nS[F=?f] -> 'a' S[F=?f] 'd' | 'e'");
    let sentence = format!("b {} e {} c", "a ".repeat(30_000), "d ".repeat(30_000));
    assert_eq!(parse(&grammar, &sentence).best().unwrap().nodes.len(), 90_005);
}
