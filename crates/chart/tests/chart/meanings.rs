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
