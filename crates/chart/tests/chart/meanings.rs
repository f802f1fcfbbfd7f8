//! Meanings, and other features that nothing tests, are left out of a large chart, but only where that changes no count.

use cil_parsing::Limits;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::{load, parse, value, words};

/// Every bracketing has a meaning of its own.
const BRACKETS: &str = "S[SEM=<pair(?a,?b)>] -> S[SEM=?a] S[SEM=?b]\nS[SEM=<a>] -> 'a'";

/// Parses ten `a` and more words, which have 4,862 bracketings, too many for a small chart.
#[track_caller]
fn check(rules: &str, more: &str, expected: u32) {
    let grammar = load("fcfg", &format!("%start T\n{BRACKETS}\n{rules}"));
    assert_eq!(parse(&grammar, &format!("{}{more}", "a ".repeat(10))).count(), &expected.into());
}

#[test]
fn they_do_not_keep_parses_from_being_packed() {
    let mut parser = load("fcfg", BRACKETS).parser();
    parser.set_limits(Limits { memory: 4 << 20, ..Limits::default() });
    let forest = parser.parse(&words(&"a ".repeat(41))).unwrap();
    assert_eq!(forest.count().to_string(), "2622127042276492108820");
    assert_eq!(value(&forest.best().unwrap(), "S", &["SEM"]).matches("pair(").count(), 40);
}

#[test]
fn they_do_not_keep_a_failure_from_being_explained() {
    let mut parser = load("fcfg", &format!("T -> S B[N=1]\nB[N=2] -> 'b'\n{BRACKETS}")).parser();
    parser.set_limits(Limits { memory: 4 << 20, ..Limits::default() });
    assert_eq!(parser.why(&words(&format!("{}b", "a ".repeat(20)))).unwrap().misses[0].path, ["N"]);
}

#[test]
fn they_count_where_a_rule_looks_at_them() {
    check("T -> S", "", 4862);
    check("T -> S[SEM=<a>]", "", 0);
    check("T -> S[SEM=[]]", "", 0);
    check("T -> S[SEM=?s] B[SEM=?s]\nB[SEM=<b>] -> 'b'", "b", 0);
    check("T -> U[M=b]\nU[M=?s] -> S[SEM=?s]", "", 0);
    check("T -> U[M=?m] B[M=?m]\nU[M=[N=?s]] -> S[SEM=?s]\nB[M=[N=b]] -> 'b'", "b", 0);
    check("T[M=?s, M=b] -> S[SEM=?s]", "", 0);
}

#[test]
fn they_count_where_they_make_rules_or_constituents_equal() {
    check("T[SEM=<?s>] -> S[SEM=?s]\nT[SEM=?s] -> S[SEM=?s]", "", 4862);
    check("T -> U\nU[SEM=<?s>] -> S[SEM=?s]\nU[SEM=<b>] -> U", "", 2 * 4862);
}

#[test]
fn a_free_variable_is_new_at_each_use_of_its_rule() {
    let meaning = |sentence: &str, word: &str| {
        let rules = format!("%start S\nS[SEM=<{sentence}>] -> N[SEM=?a] N[SEM=?b]\nN[SEM=<{word}>] -> 'one'");
        value(&parse(&load("fcfg", &rules), "one one").trees().next().unwrap(), "S", &["SEM"])
    };
    assert_eq!(meaning("greet(?a,?b)", "x"), "greet(x,x2)");
    assert_eq!(meaning("greet(?a,?b)", "kim"), "greet(kim,kim)");
    assert_eq!(meaning("(?a & ?b & late(e1))", "P(e1,e1)"), "(P(e1,e1) & P2(e2,e2) & late(e3))");
    assert_eq!(meaning("exists x2.give(?a,?b,x2)", "x"), "exists z1.give(x,x2,z1)");
}

#[test]
fn formulas_with_different_free_variables_do_not_unify() {
    let grammar = load("fcfg", "S -> N[SEM=<x>]\nN[SEM=<x>] -> 'x'\nN[SEM=<y>] -> 'y'");
    assert_eq!(["x", "y"].map(|word| parse(&grammar, word).count().to_string()), ["1", "0"]);
}

#[test]
fn the_formulas_of_the_chart_read_back() {
    let grammar = load("fcfg", r"Det[SEM=<\P Q.exists x.(P(x) & Q(x))>] -> 'a'");
    let piece = grammar.parser().chart(&["a"]).unwrap().remove(0);
    let text = grammar.write_features(&piece.graph, piece.features.unwrap());
    assert_eq!(text, r"Det[SEM=<\P Q.exists x.(P(x) & Q(x))>]");
}

#[test]
fn records_that_are_only_built_up_are_packed_too() {
    let nltk = "%start S\nS[N=?n, R=[L=?a, M=?b]] -> S[N=?n, R=?a] S[N=?n, R=?b]\nS[N=1, R=x] -> 'a'";
    let nested =
        "%start S\nS[H=[N=?n, R=(?a, ?b)]] -> S[H=[N=?n, R=?a]] S[H=[N=?n, R=?b]]\nS[H=[N=1, R=x]] -> 'a'";
    let patr = "Rule S -> S_1 S_2 <S r l> = <S_1 r> <S r m> = <S_2 r> <S n> = <S_1 n> <S n> = <S_2 n>\nWord a: [cat: S r: x]";
    let whole = "Rule S -> S_1 S_2 <S r l> = <S_1> <S r m> = <S_2>\nWord a: [cat: S]";
    for (extension, rules) in [("fcfg", nltk), ("fcfg", nested), ("grm", patr), ("grm", whole)] {
        let mut parser = load(extension, rules).parser();
        parser.set_limits(Limits { memory: 4 << 20, ..Limits::default() });
        assert_eq!(
            parser.parse(&words(&"a ".repeat(20))).unwrap().count().to_string(),
            "1767263190",
            "{rules}"
        );
    }
    let forest = parse(&load("fcfg", nltk), &"a ".repeat(20));
    assert_eq!(value(&forest.best().unwrap(), "S", &["R"]).matches("L=").count(), 19);
}

/// Fields with few labels and few variables, so that they often meet.
fn fields() -> impl Strategy<Value = String> {
    let leaf = || prop::sample::select(["?a", "?b", "?c", "?d", "?e", "?f", "x", "y"].as_slice());
    let label = || prop::sample::select(["F", "G", "H", "K", "L"].as_slice());
    let inner = prop::collection::btree_map(label(), leaf(), 1..3);
    let record = |fields: Vec<(&str, String)>| {
        format!(
            "[{}]",
            fields.iter().map(|(label, value)| format!("{label}={value}")).collect::<Vec<_>>().join(", ")
        )
    };
    let nested = inner.prop_map(move |fields| {
        record(fields.into_iter().map(|(label, leaf)| (label, leaf.to_owned())).collect())
    });
    let value = prop_oneof![3 => leaf().prop_map(str::to_owned), 1 => nested];
    prop::collection::btree_map(label(), value, 0..3)
        .prop_map(move |fields| record(fields.into_iter().collect()))
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 400, rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

    /// A small chart that parses keeps every feature, and the one that `why` starts with leaves out the untested.
    #[test]
    fn leaving_out_untested_features_admits_the_same_sentences(f in prop::collection::vec(fields(), 9)) {
        let text = format!(
            "T -> B{} B{}\nB{} -> A{} A{}\nA{} -> W{}\nW{} -> 'a'\nW{} -> 'b'",
            f[0], f[1], f[2], f[3], f[4], f[5], f[6], f[7], f[8]
        );
        let mut parser = load("fcfg", &text).parser();
        for sentence in ["a a a a", "a b b a", "a a b b"].map(words) {
            let is_empty = parser.parse(&sentence).unwrap().is_empty();
            prop_assert_eq!(parser.why(&sentence).unwrap().parses, !is_empty, "{}", text);
        }
    }
}
