//! What PC-PATR refuses, skips, or reads only after a command.

use super::{check, check_value, load};

const ABC: &str = "a: A <n> = sg, as: A <n> = pl, b: B, c: C";

#[test]
fn either_comment_character() {
    check("| a note\nRule S -> A B | C", "\\w a\n\\c A\n\\w ;\n\\c B | a note", "1: a ;");
    check("Rule S -> A | a note", ABC, "1: a");
    check("; a note\nRule S -> A", "| a note\n\\w a | b\n\\c A", "1: a");
}

#[test]
fn marks_need_no_spaces() {
    check("Rule S->A B:<A n>=sg.;note", ABC, "1: a b, 0: as b");
}

#[test]
fn word_entries_serve_without_a_lexicon() {
    let grammar = "Rule S -> N V <N n> = <V n>
                   Word New York: <cat> = N
                   Word sleeps: Verb <n> = sg.
                   Word sleep: Verb <n> = pl
                   Let Verb be <cat> = V
                   Let N be <n> = !sg
                   Word fish: <n> = pl.";
    check(grammar, "", "1: New York sleeps, 0: New York sleep, 1: fish fish");
}

#[test]
fn word_is_a_category_unless_it_starts_an_entry() {
    check("Rule S -> A\nWord a: <cat> = A", "", "1: a");
    check("Rule S -> A E\nRule E ->\nWord a: <cat> = A", "", "1: a");
    check("Rule S ->\n  Word A: <A n> = sg\nRule Word -> B", ABC, "1: b a, 0: b as");
}

#[test]
fn disjunctive_values_in_rules_and_entries() {
    check("Rule S -> A (B) <A n> = {sg du} <B n> = {x y}", ABC, "1: a, 0: as, 2: a b");
    check("Rule S -> A <A n> = pl", "a: A <n> = {sg pl}, i: A [n: sg], o: A <n> = !sg", "1: a, 0: i, 0: o");
}

#[test]
fn tags_share_values() {
    check_value("Let t be [f: $1 [g: x] h: $1] Rule S -> A <S h> = <A h>", "a: A t", "a", "h", &["[g=x]"]);
}

#[test]
fn connectives_repeat() {
    check("Rule S -> A <A> == [n: du] / [n: tr] / [n: pl].", ABC, "0: a, 1: as");
}

#[test]
fn a_constituent_that_contains_itself_is_not_counted() {
    check("Rule S -> A Rule S -> S_1 (B)", ABC, "1: a, 1: a b");
}

#[test]
fn deferred_constraints_leave_the_forest_packed() {
    let grammar = "Rule S -> S_1 S_2 <S h> = <S_1 h> <S h> == ~[n: pl] Rule S -> A <S h n> = <A n>";
    let forest = load(grammar, ABC).unwrap().parser().parse(&["a"; 30]).unwrap();
    assert_eq!(forest.count().to_string(), "1002242216651368");
}

#[test]
fn values_nest_deeper_than_the_rule_form_writes() {
    let path = "f ".repeat(900);
    check(
        &format!("Rule S -> A <A {path}> = x"),
        &format!("a: A <{path}> = x, b: A <{path}> = y"),
        "1: a, 0: b",
    );
}
