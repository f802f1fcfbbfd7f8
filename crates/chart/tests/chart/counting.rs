//! The number of parses.

use cil_parsing::Options;

use crate::{AGREEMENT, load, parse, try_load};

#[track_caller]
fn check(grammar: &str, sentence: &str, expected: &str) {
    assert_eq!(parse(&load("fcfg", grammar), sentence).count().to_string(), expected);
}

#[test]
fn features_must_agree() {
    check(AGREEMENT, "the dog sees these dogs", "1");
    check(AGREEMENT, "these dog barks", "0");
    check(AGREEMENT, "the cat barks", "0");
    check(AGREEMENT, "", "0");
}

#[test]
fn counts_are_exact_beyond_machine_integers() {
    check("S -> S S | 'a'", &"a ".repeat(41), "2622127042276492108820");
}

#[test]
fn empty_rules_apply_anywhere() {
    check("S -> A A 'b' A\nA -> | 'a'", "a b", "2");
    check("S -> A A\nA ->", "", "1");
}

#[test]
fn a_constituent_does_not_contain_itself() {
    check("S -> S | 'a'", "a", "1");
    check("S -> A | B\nA -> B | 'a'\nB -> A | 'a'", "a", "4");
    check("S -> S S | 'a' |", "a a", "1");
    check("%start S\nS[F=b] -> S[F=a]\nS[F=a] -> 'a'", "a", "2");
}

#[test]
fn rules_that_become_equal_count_once() {
    check("S -> N[F=?x] | N[F=pl]\nN[F=pl] -> 'a'", "a", "1");
    check("S -> N[F=?x] | N[F=pl]\nN -> 'a'", "a", "2");
    check("S -> N | N[F=pl]\nN[F=pl] -> 'a'", "a", "2");
    check("S -> N | N\nN -> 'a' | 'a'", "a", "1");
}

#[test]
fn a_slash_is_absent_unless_it_is_written() {
    let gaps =
        "S -> NP S/NP | NP VP\nS/?x -> NP VP/?x\nVP/?x -> 'saw' NP/?x\nVP -> 'saw' NP\nNP/NP ->\nNP -> 'kim'";
    check(gaps, "kim kim saw", "1");
    check(gaps, "kim saw", "0");
    check(gaps, "kim kim saw kim", "0");
}

#[test]
fn tags_and_repeated_features_share_a_value() {
    check("S -> A[F=p, G=q]\nA[F=(1)[H=x], G->(1)] -> 'a'", "a", "0");
    check("S -> A[F=[H=p], G=[H=q]]\nA[F=(1)[], G->(1)] -> 'a'", "a", "0");
    check("S -> A[F=[H=p], G=[J=q]]\nA[F=(1)[], G->(1)] -> 'a'", "a", "1");
    let twice = "S -> A[F=?x, F=[N=sg]] A[F=?x]\nA[F=[N=sg]] -> 'a'\nA[F=[N=pl]] -> 'b'\nA -> 'c'";
    check(twice, "c a", "1");
    check(twice, "c b", "0");
}

#[test]
fn two_uses_of_one_entry_share_nothing() {
    check("S -> A[F=p] A[F=q]\nA[F=?x] -> 'a'", "a a", "1");
    check("S -> E[F=[G=p]] E[F=[G=q]]\nE[F=[]] ->", "", "1");
}

#[test]
fn values_of_every_kind_are_compared() {
    let with = |wanted: &str, found: &str| format!("S -> A[F={wanted}]\nA[F={found}] -> 'a'");
    check(&with("'sg'", "sg"), "a", "1");
    check(&with("3", "'3'"), "a", "0");
    check(&with("03", "3"), "a", "1");
    check(&with("{a, b}", "{b, a, b}"), "a", "1");
    check(&with("(a, b)", "(b, a)"), "a", "0");
    check(&with("[a, ?x]", "[a, b]"), "a", "1");
    check(&with("x[G=a]", "y[G=a]"), "a", "0");
    check(&with(r"<\x.run(x)>", r"<\y.run(y)>"), "a", "1");
    check(&with(r"<\x.run(x)>", r"<\y.run(x)>"), "a", "0");
}

#[test]
fn a_variable_stands_for_any_category() {
    let grammar = "S -> A 'x'\n?c -> ?c 'and' ?c\nA -> 'a'\nB -> 'b'";
    check(grammar, "a and a x", "1");
    check(grammar, "a and b x", "0");
}

#[test]
fn accents_match_however_they_are_composed() {
    check("S -> 'cafe\u{301}' 'th\u{e9}'", "caf\u{e9} the\u{301}", "1");
}

#[test]
fn options_choose_the_start_and_the_case() {
    let options = Options { start: Some("NP[NUM=pl]".into()), ignore_case: true, ..Options::default() };
    let grammar = try_load("fcfg", &format!("{AGREEMENT}\nDet -> 'THE'"), &options).unwrap();
    assert_eq!(parse(&grammar, "The DOGS").count(), &1u8.into());
    assert!(parse(&grammar, "The dog").is_empty());
}
