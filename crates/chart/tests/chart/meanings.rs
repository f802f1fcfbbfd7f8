//! Meanings are left out of a large chart, but only where that changes no count.

use cil_parsing::Limits;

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
