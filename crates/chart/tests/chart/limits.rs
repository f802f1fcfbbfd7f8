//! Work that has no end is refused, and the parser can go on afterwards.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use cil_parsing::{Limits, Poll};

use crate::{load, words};

#[track_caller]
fn check(rules: &str, sentence: &str, limits: Limits, expected: &str) {
    let mut parser = load("fcfg", &format!("%start S\n{rules}\nS -> 'fine' | A")).parser();
    parser.set_limits(limits);
    assert_eq!(parser.parse(&words(sentence)).unwrap_err().to_string(), expected);
    parser.set_limits(Limits::default());
    assert!(!parser.parse(&["fine"]).unwrap().is_empty());
}

#[test]
fn features_that_grow_for_ever() {
    let growth = "features grow without end in the rule A -> A (g.fcfg:2)";
    check("A[F=[G=?x]] -> A[F=?x]\nA[F=a] -> 'a'", "a", Limits::default(), growth);
    check("A[F=(?x, ?x)] -> A[F=?x]\nA[F=a] -> 'a'", "a", Limits::default(), growth);
    check("A[F=<big(?x)>] -> A[F=?x]\nA[F=<a>] -> 'a'", "a", Limits::default(), growth);
}

#[test]
fn values_that_cannot_be_computed() {
    let expected = "a formula has no normal form, or a value is too large, in the rule A -> B (g.fcfg:2)";
    check("A[F=<?f(?f)>] -> B[F=?f]\nB[F=<\\P.P(P)>] -> 'b'", "b", Limits::default(), expected);
    check("A[F=(?f + ?f)] -> B[F=?f]\nB[F=?f] -> A[F=?f]\nB[F=b] -> 'b'", "b", Limits::default(), expected);
}

#[test]
fn each_limit_stops_a_large_chart() {
    let stop = |limits, expected| check("S -> S S | 'a'", &"a ".repeat(100), limits, expected);
    stop(Limits { edges: 1000, ..Limits::default() }, "the chart needs more than 1000 edges");
    stop(Limits { memory: 1 << 20, ..Limits::default() }, "the chart needs more than 1 MB");
    stop(Limits { time: Some(Duration::ZERO), ..Limits::default() }, "the time limit of 0ns ran out");
    stop(Limits { cancel: Some(Arc::new(AtomicBool::new(true))), ..Limits::default() }, "cancelled");
}

#[test]
fn a_poll_can_cancel() {
    let flag = Arc::new(AtomicBool::new(false));
    let cancel = Some(flag.clone());
    let poll = Some(Poll(Arc::new(move || flag.store(true, Ordering::Relaxed))));
    check("", "fine", Limits { cancel, poll, ..Limits::default() }, "cancelled");
}

#[test]
fn a_tangle_of_cycles_is_bounded() {
    let rules: String = (0..900).map(|n| format!("C{} -> C{}\n", n / 30, n % 30)).collect();
    let limits = Limits { edges: 100_000, ..Limits::default() };
    check(&format!("{rules}C0 -> 'a'\nS -> C1"), "a", limits, "the chart needs more than 100000 edges");
}

#[test]
fn listing_parses_keeps_to_the_limits() {
    for (extension, rules) in [("cfg", "S -> S S | 'a'"), ("pcfg", "S -> S S [0.5] | 'a' [0.5]")] {
        let forest = load(extension, rules).parser().parse(&words(&"a ".repeat(25))).unwrap();
        let cancel = Arc::new(AtomicBool::new(false));
        let mut parses = forest.parses(&Limits { cancel: Some(cancel.clone()), ..Limits::default() });
        assert_eq!(parses.next().unwrap().unwrap().tree, forest.best().unwrap());
        cancel.store(true, Ordering::Relaxed);
        let rest: Vec<_> = parses.take(1000).map(Result::err).collect();
        assert_eq!(rest.last(), Some(&Some(cil_parsing::Exceeded::Cancelled)));
    }
}

#[test]
fn one_tree_may_be_too_large_for_the_memory() {
    let doubling: String = (0..40).map(|level| format!("E{level} -> E{0} E{0}\n", level + 1)).collect();
    let forest = load("cfg", &format!("S -> 'a' E0\n{doubling}E40 ->")).parser().parse(&["a"]).unwrap();
    let limits = Limits { memory: 1 << 20, ..Limits::default() };
    assert_eq!(forest.parse(&0u8.into(), &limits).unwrap_err(), cil_parsing::Exceeded::Memory(1 << 20));
}
