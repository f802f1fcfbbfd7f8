//! The sentences that a grammar generates.

use cil_parsing::{Generation, Limits};

use crate::{AGREEMENT, load, parse, summary};

fn generate(grammar: &str, options: &Generation, limit: usize) -> Vec<String> {
    match load("fcfg", grammar).generate(options) {
        Ok(sentences) => sentences.take(limit).map(|words| words.unwrap().join(" ")).collect(),
        Err(error) => vec![summary(&error)],
    }
}

#[track_caller]
fn check(grammar: &str, constraint: Option<&str>, expected: &[&str]) {
    let options = Generation { constraint: constraint.map(str::to_owned), ..Generation::default() };
    assert_eq!(generate(grammar, &options, 4), expected);
}

#[test]
fn sentences_obey_the_features() {
    check(AGREEMENT, None, &["these dogs bark", "the dog barks", "the dogs bark", "the dog sees these dogs"]);
}

#[test]
fn a_finite_language_ends() {
    check("S -> A A\nA -> 'a' |", None, &["", "a", "a a"]);
    check("S -> A[N=2]\nA[N=2] -> 'a' A[N=1]\nA[N=1] -> 'b'", None, &["a b"]);
}

#[test]
fn a_language_that_only_features_end_needs_no_long_search() {
    let grammar = "S -> V[N=0]\nV[N=?n] -> V[N=[M=?n]] V[N=0]\nV[N=0] -> 'a'\nV[N=1] -> 'b' V[N=0] 'b'";
    let limits = Limits { edges: 20_000, ..Limits::default() };
    assert_eq!(generate(grammar, &Generation { limits, ..Generation::default() }, 9), ["a"]);
}

#[test]
fn a_gap_in_the_lengths_is_no_end() {
    let sentences = generate("S -> 'a' | B B B\nB -> C C C\nC -> 'c' 'c' 'c'", &Generation::default(), 9);
    assert_eq!(sentences, ["a", &["c"; 27].join(" ")]);
}

#[test]
fn a_constraint_is_read_in_any_notation() {
    let grammar = "%start S\nS[NUM=?n] -> N[NUM=?n] 'ran'\nN[NUM=sg] -> 'he'\nN[NUM=pl] -> 'we'";
    for constraint in ["[NUM=pl]", "{NUM/pl}", "[NUM: pl]", "S[NUM=pl]"] {
        check(grammar, Some(constraint), &["we ran"]);
    }
    check(grammar, Some("N[NUM=sg]"), &["he"]);
    check(grammar, Some("[NUMM=sg]"), &["1:1: the grammar has no feature `NUMM`; did you mean `NUM`?"]);
}

#[test]
fn a_constraint_may_ask_for_a_meaning() {
    let grammar = "S[SEM=<run(?n)>] -> N[SEM=?n] 'ran'\nN[SEM=<ann>] -> 'Ann'\nN[SEM=<bo>] -> 'Bo'";
    check(grammar, Some("[SEM=<run(bo)>]"), &["Bo ran"]);
}

#[test]
fn a_constraint_on_a_patr_grammar_may_be_in_its_notation() {
    let grammar = load(
        "grm",
        "Rule S -> N <S h> = <N h>\nWord he: [cat: N h: [n: sg p: 3]]\nWord I: [cat: N h: [n: sg p: 1]]",
    );
    for constraint in ["[h: [n: sg p: 1]]", "<h p> = 1", "{h/{p/1}}"] {
        let options = Generation { constraint: Some(constraint.to_owned()), ..Generation::default() };
        assert_eq!(grammar.generate(&options).unwrap().collect::<Vec<_>>(), [Ok(vec!["I".to_owned()])]);
    }
}

#[test]
fn ambiguity_costs_no_repeats() {
    let sentences = generate("S -> S S | 'a'", &Generation::default(), 25);
    assert_eq!(sentences.last().unwrap().len(), 49);
}

#[test]
fn a_narrow_chart_is_widened_until_nothing_is_missing() {
    let entries: String =
        (0..100).map(|n| format!("A[F={n}] -> 'a{n}'\nB[F={}] -> 'b{n}'\n", 99 - n)).collect();
    let sentences = generate(&format!("S -> A[F=?f] B[F=?f]\n{entries}"), &Generation::default(), 1000);
    assert_eq!(sentences.len(), 100);
}

#[test]
fn a_seed_fixes_the_random_sentences() {
    let draw = |seed| generate(AGREEMENT, &Generation { random: Some(seed), ..Generation::default() }, 5);
    assert_eq!(draw(1), draw(1));
    assert_ne!(draw(1), draw(2));
    assert!(draw(3).iter().all(|sentence| !parse(&load("fcfg", AGREEMENT), sentence).is_empty()));
}
