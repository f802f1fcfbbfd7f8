//! The warnings of `Grammar::check`.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

use cil_parsing::{Exceeded, Limits, Poll};

use crate::{AGREEMENT, load, summary};

/// Checks the agreement grammar with more lines, of which the first is line 11.
#[track_caller]
fn check(lines: &str, expected: &str) {
    let warnings = load("fcfg", &format!("{AGREEMENT}\n{lines}")).check();
    assert_eq!(warnings.iter().map(summary).collect::<Vec<_>>().join("\n"), expected);
}

#[test]
fn a_sound_grammar_has_none() {
    check("", "");
}

#[test]
fn undefined_and_unreachable_categories() {
    check("NP -> Dett N", "11:7: no rule or entry builds `Dett`; did you mean `Det`?");
    check("NP -> some N", "11:7: no rule or entry builds `some`; if it is a word, put it in quotes: 'some'");
    check("Adj -> 'old' | 'new'", "11:1: `Adj` cannot be reached from `S`");
}

#[test]
fn rules_that_can_never_be_used() {
    check(
        "NP -> N | N[NUM=dual]",
        "11:11: the rule NP -> N can never be used: no `N` that it would take can be built",
    );
    check(
        "V[TR=maybe] -> 'eats'",
        "11:1: the entry V -> 'eats' can never be used: no rule takes a `V` with these features",
    );
    check(
        "N[NUM=sg, NUM=pl] -> 'fish'",
        "11:1: the entry N -> 'fish' can never be used: its own features clash",
    );
}

#[test]
fn cycles_through_single_and_empty_daughters() {
    let help = "trees in which a constituent contains itself are left out";
    check(
        "N -> NP Det\nNP -> N\nDet ->",
        &format!("2:1: rules form a cycle that takes no words: NP -> Det N, N -> NP Det, NP -> N; {help}"),
    );
    check("N[NUM=pl] -> N[NUM=sg]", "");
}

#[test]
fn names_that_look_misspelled() {
    check("N[NUMM=sg] -> 'cat' | 'cow'", "11:3: the feature `NUMM` is used only here; did you mean `NUM`?");
    check("N[NUM=sgg] -> 'cat'", "11:7: the value `sgg` of `NUM` is used only here; did you mean `sg`?");
    check("N[NUM=dual, CASE=nom] -> 'eyes'", "");
}

#[test]
fn an_undefined_category_does_not_condemn_the_rules_above_it() {
    check("VP -> V PP\nPP -> P NP", "12:7: no rule or entry builds `P`");
}

#[test]
fn a_dash_is_no_minus() {
    check("V[TR='–'] -> 'naps'\nVP -> V", "11:7: the value `–` is a dash, and differs from `-`");
}

#[test]
fn the_constituents_of_a_patr_rule_are_no_features() {
    let rules = "Rule S -> A <S f> <= x Rule S -> A B <S f> <= y Rule S -> A_1 AA <S f> <= y";
    assert_eq!(load("grm", &format!("{rules}\nWord a: <cat> = A\nWord b: <cat> = {{AA B}}")).check(), []);
}

#[test]
fn a_variable_of_a_formula_needs_a_feature() {
    check(
        "VP[SEM=<?v(?obj, @x)>] -> V[SEM=?v] NP[SEM=?np]",
        "11:12: `?obj` never gets a value: no feature of this rule has it",
    );
    check("VP[SEM=<?v(?v)>] -> V[SEM=?v]", "");
}

fn messages(text: &str) -> Vec<String> {
    load("fcfg", text)
        .check()
        .iter()
        .map(|warning| summary(warning).split(';').next().unwrap().to_owned())
        .collect()
}

#[test]
fn a_variable_that_is_used_once() {
    let words = "\nA[N=?any] -> 'a' | 'why?not'";
    assert_eq!(
        messages(&format!("S -> A[N=?n] A[N=?m]{words}")),
        ["1:10: `?n` is used only once in its rule, and so is `?m`"]
    );
    assert_eq!(
        messages(&format!("S[N=?n] -> A[N=?n] | A A{words}")),
        ["1:5: `?n` is used only once in its rule"]
    );
    assert_eq!(messages(&format!("S[N=?n] -> A[N=?n] 'so?x' | A[N=?_any] A[N=?n]{words}")), [""; 0]);
}

#[test]
fn an_entry_without_a_meaning() {
    let rules = "S[SEM=<?v(?n)>] -> N[SEM=?n, -X] V[SEM=?v] | N[+X] V[SEM=?v] N[SEM=?n, -X]
N[SEM=<ada>] -> 'Ada'\nN -> 'Cy'\nN[+X] -> 'there'\nV[SEM=<hum>] -> 'hums'";
    assert_eq!(messages(rules), ["3:1: the entry N -> 'Cy' has no `SEM`"]);
}

#[test]
fn work_grows_with_the_grammar_and_keeps_to_the_limits() {
    let chain = |length: usize| {
        let link = |i| format!("X[K=k{i}] -> W[K=k{i}] X[K=k{}]\nW[K=k{i}] -> 'w{i}'\n", i + 1);
        load("fcfg", &format!("S -> X[K=k0]\n{}X -> 'end'", (0..length).map(link).collect::<String>()))
    };
    // The budget polls once for each fixed amount of work.
    let polls = |length| {
        let (count, limits) = (Arc::new(AtomicUsize::new(0)), Limits::default());
        let counter = count.clone();
        let poll = Poll(Arc::new(move || _ = counter.fetch_add(1, Ordering::Relaxed)));
        assert_eq!(chain(length).check_within(&Limits { poll: Some(poll), ..limits }).unwrap(), []);
        count.load(Ordering::Relaxed)
    };
    let (short, long) = (polls(1100), polls(4400));
    assert!(short > 0 && long < 5 * short, "{short} {long}");
    let cancelled = Limits { cancel: Some(Arc::new(AtomicBool::new(true))), ..Limits::default() };
    assert_eq!(chain(10).check_within(&cancelled), Err(Exceeded::Cancelled));
}
