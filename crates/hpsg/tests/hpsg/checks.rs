//! What `check` finds in rules and entries.

use crate::{SIGNS, block, entries, reports};

/// The definitions stand on line 4, beside one entry of the category `a`.
#[track_caller]
fn check(status: &str, definitions: &str, expected: &str) {
    reports(
        &[SIGNS, &entries("a", "go"), &block(status, &format!("\n{definitions}"))]
            .concat()
            .replace(" \n", "\n"),
        expected,
    );
}

#[test]
fn rules_that_can_never_apply() {
    check("rule", "r := [ CAT b, ARGS < [ CAT a ] > ]. q := [ CAT c, ARGS < [ CAT a ], [ CAT b ] > ].", "");
    check(
        "rule",
        "r := [ CAT s, ARGS < [ CAT a ], [ CAT b ] > ].",
        "4:1 warning: the rule `r` can never apply",
    );
    check(
        "rule",
        "r := [ CAT b, ARGS < [ CAT c ] > ].\nq := [ CAT c, ARGS < [ CAT b ] > ].",
        "4:1 warning: the rule `r` can never apply\n5:1 warning: the rule `q` can never apply",
    );
}

#[test]
fn lexical_rules_that_loop() {
    check(
        "lex-rule",
        "r := [ CAT a, ARGS < [ CAT a ] > ].",
        "4:1 warning: the lexical rule `r` feeds itself without end, as on the entry `go`",
    );
    check(
        "lex-rule",
        "r := [ CAT b, ARGS < [ CAT a ] > ].\nq := [ CAT a, ARGS < [ CAT b ] > ].",
        "4:1 warning: the lexical rules `r` and `q` feed each other without end, as on the entry `go`",
    );
    check("lex-rule", "r := %suffix (* s) [ CAT a, ARGS < [ CAT a ] > ].", "");
    check("lex-rule", "r := [ CAT a, ORTH #rest, ARGS < [ CAT a, ORTH.REST #rest ] > ].", "");
}

#[test]
fn a_loop_is_found_from_the_last_type_of_a_large_lexicon() {
    let types = String::from_iter((0..1100).map(|n| format!("c{n} := c. "))) + "rare := sign. ";
    let common =
        String::from_iter((0..1100).map(|n| format!("e{n} := sign & [ CAT c{n}, ORTH < \"e\" > ]. ")));
    let entries = block("lex-entry", &(common + "go := rare & [ CAT a, ORTH < \"go\" > ]."));
    reports(
        &[SIGNS, &types, &entries, &block("lex-rule", "\nr := [ CAT a, ARGS < [ CAT a ] > ].")].concat(),
        "4:1 warning: the lexical rule `r` feeds itself without end, as on the entry `go`",
    );
}

#[test]
fn rules_of_the_syntax_that_loop() {
    let alone = "4:1 warning: the rule `r` feeds itself without end";
    check("rule", "r := [ CAT a, ARGS < [ CAT a ] > ].", alone);
    check("rule", "r := [ CAT #cat, ARGS < [ CAT #cat ] > ].", alone);
    // Only a phrase is ever its daughter.
    check(
        "rule",
        "r := [ CAT s, ARGS < [ CAT s ] > ]. q := [ CAT s, ARGS < [ CAT a ], [ CAT a ] > ].",
        alone,
    );
    check(
        "rule",
        "r := [ CAT b, ARGS < [ CAT a ] > ].\nq := [ CAT a, ARGS < [ CAT b ] > ].",
        "4:1 warning: the rules `r` and `q` feed each other without end",
    );
    // A list that gets shorter comes to an end.
    check("rule", "r := [ CAT a, ORTH #rest, ARGS < [ CAT a, ORTH.REST #rest ] > ].", "");
    check("rule", "r := [ CAT b, ARGS < [ CAT b ] > ].", "4:1 warning: the rule `r` can never apply");
}

#[test]
fn rules_of_the_wrong_shape() {
    check("rule", "r := [ CAT a ].", "4:1 the rule `r` has no daughters in ARGS");
    check(
        "lex-rule",
        "r := [ ARGS < sign, sign > ].",
        "4:1 the rule `r` has several daughters, but is lexical",
    );
    check(
        "rule",
        "r := %suffix (* s) [ CAT b, ARGS < [ CAT a ] > ].",
        "4:1 `r` changes the spelling, but is not a lexical rule",
    );
}

#[test]
fn entries_and_tags() {
    check("lex-entry", "e := [ CAT a ].", "4:1 warning: the entry `e` has no spelling at ORTH");
    check(
        "lex-entry",
        "e := [ ORTH < \"ad hoc\" > ].",
        "4:1 warning: the spelling of `e` has a blank in it, which no token has",
    );
    check(
        "lex-entry",
        "e := [ ORTH < \"e\" >, CAT #cat ].",
        "4:26 warning: this tag is used only once, so it joins nothing",
    );
    check("lex-entry", "e := [ ORTH < \"e\" >, CATS a ].", "4:22 no type has the feature CATS");
}
