//! Constraints, well-formed unification, and the faults of a type system.

use crate::{grammar, reports, unified};

const ANIMALS: &str = "bool := *top*. + := bool. - := bool.
    animal := *top* & [ FLIES bool, SWIMS bool, NAME string ].
    bird := animal. swimmer := animal & [ SWIMS + ]. fish := swimmer.
    penguin := bird & swimmer & [ FLIES - ].
    pair := *top* & [ ONE *top*, TWO *top* ].";

#[track_caller]
fn check(left: &str, right: &str, expected: &str) {
    assert_eq!(unified(&grammar(ANIMALS), left, right), expected);
}

#[test]
fn a_meet_brings_its_own_constraint() {
    check("bird", "swimmer", "penguin & [ FLIES -, SWIMS + ]");
    check("bird & [ FLIES + ]", "swimmer", "FLIES: + / -");
    check(
        "[ ONE bird, TWO swimmer ]",
        "[ ONE #1, TWO #1, ONE.FLIES #2, TWO.FLIES #2 ]",
        "pair & [ ONE #1 & penguin & [ FLIES -, SWIMS + ], TWO #1 ]",
    );
    check("[ FLIES + ]", "penguin", "FLIES: + / -");
    check("penguin", "[ FLIES + ]", "FLIES: - / +");
    check("bird", "fish", ": bird / fish");
}

#[test]
fn a_feature_implies_the_type_that_introduces_it() {
    check("[ FLIES + ]", "*top*", "animal & [ FLIES + ]");
    check("[ FLIES + ]", "[ ONE + ]", ": animal / pair");
    check("[ WALKS + ]", "*top*", "left:1:3 no type has the feature WALKS");
    check("bird", "brid", "right:1:1 there is no type `brid`");
}

#[test]
fn strings_are_types_below_string() {
    check("[ NAME \"Pip\" ]", "[ NAME string ]", "animal & [ NAME \"Pip\" ]");
    check("[ NAME \"Pip\" ]", "[ NAME \"pip\" ]", "NAME: \"Pip\" / \"pip\"");
}

#[test]
fn a_cycle_is_no_structure() {
    check("[ ONE #1, TWO #1 ]", "[ ONE #1, TWO.ONE #1 ]", ": a structure / one of its own parts");
    check("#1 & [ ONE #1 ]", "*top*", "left:1:1 the description has a cycle");
    reports(
        "t := *top* & [ F #1 & [ G #1 ] ].\nu := *top* & [ G *top* ].",
        "1:1 the structure of `t` has a cycle",
    );
}

#[test]
fn constraints_that_set_each_other_off_append_lists() {
    let grammar = grammar(
        "a := *top*. b := *top*. list := *top*. null := list. cons := list & [ FIRST *top*, REST list ].
         copy := list & [ NEW list, TAIL list ].
         null-copy := copy & null & [ NEW #tail, TAIL #tail ].
         cons-copy := copy & cons & [ FIRST #x, REST copy & [ NEW #new, TAIL #tail ], NEW < #x . #new >, TAIL #tail ].
         pair := *top* & [ IN list, OUT list ].",
    );
    let append = "[ IN copy & [ TAIL < b >, NEW #1 ], OUT #1 ]";
    assert!(unified(&grammar, append, "[ IN < a, a >, OUT < a, a, b > ]").starts_with("pair"));
    assert_eq!(unified(&grammar, append, "[ IN < a, a >, OUT < a, a, a > ]"), "IN.TAIL.FIRST: b / a");
}

#[test]
fn cyclic_hierarchies() {
    reports("a := a.", "1:1 a type is its own supertype: a := a");
    reports(
        "a := *top*.\nb := a & d.\nc := b.\nd := c.",
        "2:1 a type is its own supertype: b := d := c := b",
    );
    reports("*top* := a.\na := *top*.", "1:1 the top type is built in, and cannot be defined");
}

#[test]
fn types_that_expand_for_ever() {
    reports("a := *top* & [ F a ].", "1:1 `a` expands for ever: a needs a");
    reports("a := *top* & [ F b ].\nb := *top* & [ G a ].", "1:1 `a` expands for ever: a needs b needs a");
    reports("a := *top* & [ F *top* ].\nb := a & [ F b ].", "2:1 `b` expands for ever: b needs b");
    reports("a := *top*.\nb := a & [ F a ].", "");
}

#[test]
fn a_clash_names_its_path_and_both_sources() {
    let types =
        "x := *top*. y := *top*. t := *top* & [ F *top* ].\na := t & [ F.F x ].\nb := t & [ F.F y ].\n";
    reports(
        &format!("{types}c := a & b.\nd := c."),
        "4:1 2:16 3:16 `c` is inconsistent at F.F: x does not unify with y",
    );
    reports(
        &format!("{types}:begin :instance.\ni := a & [ F.F y ].\n:end :instance."),
        "5:1 2:16 5:16 `i` is inconsistent at F.F: x does not unify with y",
    );
}

#[test]
fn all_faults_are_reported_at_once() {
    reports(
        "a := *top* & [ F nothing ].\nb := a & [ F.G a ].\nc := *top* & [ F a ].\nd := *top* & [ H d ].",
        "1:16 3:16 warning: F is introduced by `a` and also by `c`\n\
         1:18 there is no type `nothing`\n\
         2:14 no type has the feature G\n\
         4:1 `d` expands for ever: d needs d",
    );
}
