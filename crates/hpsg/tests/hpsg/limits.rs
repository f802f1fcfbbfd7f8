//! Grammars that never come to an end are stopped, and their parsers can be used again.

use cil_parsing::{Exceeded, Limits};

use crate::{SIGNS, block, brief, entries, grammar, load_within};

fn small() -> Limits {
    Limits { memory: 2 << 20, ..Limits::default() }
}

/// The word "a" reaches a limit on size, and "b" then has its one reading.
#[track_caller]
fn stops(more: &str, limits: Limits) {
    let mut parser = grammar(&[SIGNS, &entries("a", "a"), &entries("b", "b"), more].concat()).parser();
    parser.set_limits(limits);
    let outcome = parser.parse(&["a"]);
    assert!(
        matches!(outcome, Err(Exceeded::Memory(_) | Exceeded::Edges(_) | Exceeded::Growth { .. })),
        "{outcome:?}"
    );
    assert_eq!(parser.parse(&["b"]).unwrap().count().to_string(), "1");
}

const GROWING: &str = "r := [ CAT a, ORTH < \"x\" . #orth >, ARGS < [ CAT a, ORTH #orth ] > ].";

#[test]
fn rules_that_feed_themselves() {
    for status in ["lex-rule", "rule"] {
        stops(&block(status, "r := [ CAT a, ARGS < [ CAT a ] > ]."), small());
        stops(&block(status, GROWING), small());
        stops(&block(status, GROWING), Limits { edges: 50, ..Limits::default() });
    }
}

/// A `copy` that meets a `cons` puts one more cell at the end of the list that is being copied.
const RUNAWAY: &str = "list := *top*. null := list. cons := list & [ FIRST *top*, REST list ].
    copy := list & [ NEW list ].
    cons-copy := copy & cons & [ REST copy & [ NEW #new ], NEW cons & [ REST #new ] ].\n";

#[test]
fn constraints_that_set_each_other_off() {
    let endless = "cons & [ REST #1, NEW #1 ]";
    let errors =
        load_within(&format!("{RUNAWAY}t := *top* & [ F {endless} ]."), Limits::default()).unwrap_err();
    assert_eq!(brief(&errors), "4:1 the structure of `t` grows without end");

    let types = "box := sign & [ X list, Y list, Z list ].";
    let entry =
        block("lex-entry", "w := box & [ CAT a, ORTH < \"a\" >, X cons & [ REST #1, NEW #2 ], Y #1, Z #2 ].");
    let rule = block("rule", "r := [ CAT s, ARGS < box & [ CAT a, Y #1, Z #1 ] > ].");
    stops(&[RUNAWAY, types, &entry, &rule].concat(), small());
}

#[test]
fn compiling_keeps_to_the_memory_limit() {
    let double = |n: usize| format!("t{} := pair & [ ONE t{n} & [ X x ], TWO t{n} & [ X x ] ].\n", n + 1);
    let text = "x := *top*. pair := *top* & [ ONE *top*, TWO *top*, X *top* ]. t0 := pair.\n".to_owned()
        + &String::from_iter((0..40).map(double));
    assert_eq!(
        brief(&load_within(&text, small()).unwrap_err()),
        "compiling the grammar needs more than 2 MB"
    );
}
