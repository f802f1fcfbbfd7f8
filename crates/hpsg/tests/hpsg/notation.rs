//! The notation of TDL and of the configuration, and what is said of a text that breaks it.

use crate::{SIGNS, block, configured, derives, entries, grammar, reports, unified};

const BASE: &str = "a := *top*. b := *top*. t := *top* & [ F *top*, G *top* ].\n\
                    uses := *top* & [ D <! a !>, E < a > ].\n";

/// Defines `x`, and compares its constraint. That must also read back as itself.
#[track_caller]
fn check(definitions: &str, expected: &str) {
    let grammar = grammar(&format!("{BASE}{definitions}"));
    assert_eq!(unified(&grammar, "x", "*top*"), expected);
    assert_eq!(unified(&grammar, expected, "*top*"), expected);
}

#[test]
fn features_paths_and_tags() {
    check("x := t & [ ].", "x");
    check("x := t & [ F a, G b ].", "x & [ F a, G b ]");
    check("x := t & [ F.G.F a ].", "x & [ F t & [ G t & [ F a ] ] ]");
    check("x := [ F a ] & t & [ G b ].", "x & [ F a, G b ]");
    check("x := t & [ F #same & a, G #SAME ].", "x & [ F #1 & a, G #1 ]");
    check("X := T & [ f A ].", "x & [ F a ]");
    check("0-1+*é := *top*. x := t & [ F 0-1+*É ].", "x & [ F 0-1+*é ]");
    check("x :< t. x :+ [ F a ].", "x & [ F a ]");
}

#[test]
fn strings() {
    check(r#"x := t & [ F "Kim; #| [" ]."#, r#"x & [ F "Kim; #| [" ]"#);
    check(r#"x := t & [ F "a\"b\\c" ]."#, r#"x & [ F "a\"b\\c" ]"#);
    check("x := t & [ F 'old ].", r#"x & [ F "old" ]"#);
    check("x := t & [ F ^[a$]+$ ].", r#"x & [ F "^[a$]+$" ]"#);
    check(r#"x := t & [ F #1 & "a", G #1 ]."#, r#"x & [ F #1 & "a", G #1 ]"#);
}

#[test]
fn lists() {
    check("x := t & [ F < a, b >, G < > ].", "x & [ F < a, b >, G < > ]");
    check("x := t & [ F < a, ... >, G < ... > ].", "x & [ F < a . list >, G list ]");
    check("x := t & [ F < a . #tail >, G #tail ].", "x & [ F < a . #1 & list >, G #1 ]");
    check("x := t & [ F #1 & < a >, G #1 ].", "x & [ F #1 & < a >, G #1 ]");
    check("x := t & [ F [ FIRST a, REST null ] ].", "x & [ F < a > ]");
    check("x := t & [ F <! !> ].", "x & [ F <! !> ]");
    check("x := t & [ F <! a, b !> ].", "x & [ F <! a, b !> ]");
    check("one := diff-list. x := t & [ F one & <! a !> ].", "x & [ F one & <! a !> ]");
    check(
        "x := t & [ F <! a !> & [ LAST null ] ].",
        "x & [ F diff-list & [ LIST < a . #1 & < > >, LAST #1 ] ]",
    );
    check(
        "x := t & [ F <! !> & [ LAST #end ], G #end ].",
        "x & [ F diff-list & [ LIST #1 & list, LAST #1 ], G #1 ]",
    );
}

#[test]
fn comments_and_documentation() {
    check("x := t ; & [ G b ]\n & [ F a ].", "x & [ F a ]");
    check("#| x := a. #| inner |# x := b. |# x := t & #| |# [ F a ].", "x & [ F a ]");
    check(r#"x := """one""" t & """t"w"o""" [ F a ] """three"""."#, "x & [ F a ]");
    check(r#"x := t & [ F a ]. x :+ """only this"""."#, "x & [ F a ]");
}

#[test]
fn addenda_and_redefinitions() {
    check("x := t & [ F #1, G.F #1 ]. x :+ [ G.G #1 & a ].", "x & [ F #1 & *top*, G t & [ F #1, G a ] ]");
    check("x :+ [ G b ]. x := t & [ F a ].", "x & [ F a, G b ]");
    check("y := t & [ G b ]. x := t. x :+ y.", "x & [ G b ]");
    check("x := t & [ F a ]. x := t & [ G b ].", "x & [ G b ]");
    reports(
        "a := *top*.\na := *top*.",
        "2:1 1:1 warning: `a` is defined again, which replaces its first definition",
    );
    reports("a :+ *top*.", "1:1 `:+` adds to `a`, which is not defined");
}

#[test]
fn an_instance_has_addenda_and_a_name_of_its_own() {
    let grammar =
        grammar(&format!("{BASE}:begin :instance. i := t & [ F a ]. i :+ [ G b ]. a := t. :end :instance."));
    assert_eq!(unified(&grammar, "i", "t"), "t & [ F a, G b ]");
    assert_eq!(unified(&grammar, "a", "a"), "a");
}

#[test]
fn includes_are_relative_and_take_the_status_of_their_block() {
    let text = format!(
        ":include \"in/signs\".\n--- in/signs.tdl\n{SIGNS}{}--- in/words.tdl\nkim := sign & [ ORTH < \"kim\" > ].",
        block("lex-entry", ":include \"../in/words.tdl\".")
    );
    derives(&grammar(&text), "kim", &["kim"]);
}

#[test]
fn faulty_includes() {
    reports("\n:include \"gone\".", "2:1 gone.tdl is not among the grammar's texts");
    reports(":include \"main\".", "1:1 a file includes itself: main.tdl includes main.tdl");
    reports(
        ":include \"a\".\n--- a.tdl\n:include \"b\".\n--- b.tdl\n:include \"a\".",
        "b.tdl:1:1 a file includes itself: a.tdl includes b.tdl includes a.tdl",
    );
    reports(":include gone.", "1:10 expected the name of a file, in double quotes, but found `gone`");
}

#[test]
fn faulty_statements() {
    reports("a := *top*\nb := a.", "2:1 the statement before this one has no final `.`");
    reports("a := *top*", "1:11 expected `&` or the final `.`, but the text ends");
    reports("a = *top*.", "1:3 expected `:=` or `:+`, but found `=`");
    reports("a := *top* &\nb := a.", "2:1 a new definition begins before the last one has ended");
    reports("a := *top* & [ F a G a ].", "1:20 expected `,`, `&` or `]`, but found `G`");
    reports("a := *top* & [ F ].", "1:18 expected a type, a string, a tag, `[` or `<`, but found `]`");
    reports("a := *top* & [ F < a ].", "1:22 expected `,`, `&`, `.` or `>`, but found `]`");
    reports("a := *top* & [ F <! a > ].", "1:23 expected `,`, `&` or `!>`, but found `>`");
    reports("a := *top* & [ F /a ].", "1:18 default values, after `/`, are not supported");
    reports("a := *top* & [ F \"a ].", "1:18 this string is never closed");
    reports("a := *top* & [ F ^a ].", "1:18 this regular expression has no closing `$`");
    reports("a := \"\"\"text *top*.", "1:6 this documentation string is never closed");
    reports("a := *top*. #| #| |#", "1:13 this comment has no closing `|#`");
    reports(&format!("a := {}", "< ".repeat(100_000)), "1:406 brackets are nested more than 200 deep");
}

#[test]
fn faulty_blocks_and_affixes() {
    reports(":end :type.", "1:1 no `:begin` of this kind is open");
    reports(":begin :type. :end :instance.", "1:15 no `:begin` of this kind is open");
    reports(":begin :type.", "1:1 warning: this block has no `:end`");
    reports(":begin :types.", "1:8 expected `:type` or `:instance`, but found `:types`");
    reports(":begin :instance :status lex-entri.", "1:26 this status is not known");
    reports("%(letter-set (v aeiou))", "1:15 expected a name such as `!v`, but found `v`");
    reports("r := %infix (* a) t.", "1:7 expected `prefix` or `suffix`, but found `infix`");
    reports("r := %suffix t.", "1:14 expected a pair such as `(* s)`, but found `t`");
    reports("r := %suffix (s) t.", "1:16 expected letters, or `*` for none, but found `)`");
}

#[test]
fn reading_goes_on_after_an_error() {
    reports(
        "a := *top* & [.\nb := *top*.\nc := & b.\n:include \"gone\".",
        "1:15 expected a feature, but found `.`\n\
         3:6 expected a type, a string, a tag, `[` or `<`, but found `&`\n\
         4:1 gone.tdl is not among the grammar's texts",
    );
}

#[test]
fn a_configuration_names_things_and_includes_others() {
    let tdl = "l := top. e := l. p := l & [ FIRST top, REST l ]. w := top & [ A.B l ]. v := top & [ B l ].\n";
    let entry = block("lex-entry", "kim := w & [ A.B < \"kim\" > ].");
    let settings = "top-type := top. LIST-TYPE := l. ; a comment\ncons-type := p. null-type := e.\n\
                    quickcheck-code := ../qc.tdl.\n:include \"more\".\n--- more.tdl\north-path := A B.";
    derives(&grammar(&configured(settings, &(tdl.to_owned() + &entry))), "kim", &["kim"]);
}

#[test]
fn faulty_configurations() {
    let tdl = SIGNS.to_owned() + &entries("a", "kim");
    let check = |settings, expected| reports(&configured(settings, &tdl), expected);
    check("orth-path := ORTH\nversion := v.", "3:1 the setting `orth-path` before this has no final `.`");
    check(
        "version := v.s\n\n",
        "2:1 warning: the last setting, `version`, has no final `.`, and is left out",
    );
    check(
        ":begin :config. orth-path := FORM. :end :config.",
        "2:30 no feature holds the spelling of entries",
    );
    check("orth-path := FORM.", "2:14 no feature holds the spelling of entries");
    check("parsing-roots := top.", "2:18 there is no instance `top` to be a root");
    check("preprocessor := gone.rpp.", "2:17 gone.rpp is not among the grammar's texts");
    check("ortho-max-rules := many.", "2:20 expected a number of rules");
    check(":include \"main.tdl\".", "2:1 this file is included a second time");
}
