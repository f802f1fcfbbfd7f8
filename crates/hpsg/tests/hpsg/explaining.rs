//! What `why` says of a sentence that has no parse.

use cil_parsing::{Explanation, Repair};

use crate::{SIGNS, block, entries, grammar};

const OWLS: &str = include_str!("../../../../examples/grammars/owls.tdl");

/// The explanation, without the pieces, with each line that is pointed to replaced by the name that it defines.
#[track_caller]
fn check(sentence: &str, expected: &[&str]) {
    let words: Vec<&str> = sentence.split(' ').collect();
    let mut said = grammar(OWLS).parser().why(&words).unwrap().to_string();
    let mut defined = "";
    for (number, line) in (1..).zip(OWLS.lines()) {
        defined = line.split_once(" :=").map_or(defined, |(name, _)| name);
        said = said.replace(&format!("(main.tdl:{number})"), &format!("<{defined}>"));
    }
    let lines: Vec<&str> = said.lines().map(str::trim).filter(|line| !line.starts_with("largest")).collect();
    assert_eq!(lines, expected);
}

/// The explanation of a sentence, with some more definitions in the grammar.
fn explained(more: &str, sentence: &str) -> Explanation {
    grammar(&format!("{OWLS}{more}")).parser().why(&Vec::from_iter(sentence.split(' '))).unwrap()
}

/// The rule and the last feature of each miss.
fn faults(why: &Explanation) -> Vec<String> {
    why.misses.iter().map(|miss| format!("{} {}", miss.rule, miss.path.last().unwrap())).collect()
}

#[test]
fn a_clash_has_its_rule_its_path_and_the_line_of_each_type() {
    check(
        "the owls hoots",
        &[
            "specifier-head <specifier-head> fails on \"the owls hoots\":",
            "SYNSEM.SPR.FIRST.CONT.HOOK.INDEX.NUM is pl from noun-pl in \"owls\", by the type plural-noun <plural-noun>",
            "but sg from verb-sg in \"hoots\", by the type singular-verb <singular-verb>",
        ],
    );
}

#[test]
fn a_type_is_traced_through_inheritance() {
    check(
        "them chase them",
        &[
            "specifier-head <specifier-head> fails on \"them chase them\":",
            "SYNSEM.SPR.FIRST.HEAD.CASE is acc from \"them\" <them>",
            "but nom from \"chase\", by the type verb-lexeme <verb-lexeme>",
        ],
    );
}

#[test]
fn a_root_can_be_what_fails() {
    check(
        "the owl",
        &[
            "the root `root` <root> fails on \"the owl\":",
            "SYNSEM.HEAD is verb from the root `root` <root>",
            "but noun from \"owl\", by the type noun-lexeme <noun-lexeme>",
        ],
    );
}

#[test]
fn a_missing_complement_is_a_list_that_is_not_empty() {
    check(
        "the owl chases",
        &[
            "specifier-head <specifier-head> fails on \"the owl chases\":",
            "SYNSEM.COMPS is null from the rule specifier-head, by the type specifier-head-phrase <specifier-head-phrase>",
            "but cons from \"chases\", by the type transitive-lexeme <transitive-lexeme>",
        ],
    );
}

#[test]
fn two_faults_are_both_told() {
    let why = grammar(OWLS).parser().why(&["these", "owl", "chases", "they"]).unwrap();
    assert_eq!(Vec::from_iter(why.misses.iter().map(|miss| miss.path.last().unwrap())), ["NUM", "CASE"]);
}

#[test]
fn an_affix_that_does_not_suit_its_stem_is_blamed_within_the_word() {
    let why = grammar(OWLS).parser().why(&["the", "owled", "hoots"]).unwrap();
    assert_eq!((why.misses[0].rule.as_str(), &why.misses[0].span), ("verb-past", &(1..2)));
    assert_eq!(why.misses[0].path, ["SYNSEM", "HEAD"]);
}

#[test]
fn an_unknown_word_has_the_stem_or_the_affix_that_was_nearly_right() {
    check(
        "the finhces hoot",
        &[
            "unknown word \"finhces\"; did you mean \"finches\"?",
            "\"finches\" is the stem \"finch\" + noun-pl; there is no stem \"finhce\"",
        ],
    );
    check(
        "they hootid",
        &[
            "unknown word \"hootid\"; did you mean \"hooted\" or \"hoot\"?",
            "\"hooted\" is the stem \"hoot\" + verb-past; the stem is right, but no rule spells it \"hootid\"",
            "\"hoot\" is the stem \"hoot\"; there is no stem \"hootid\"",
        ],
    );
}

#[test]
fn daughters_in_the_wrong_order_are_blamed_on_the_line_that_orders_them() {
    check(
        "hoots the owl",
        &[
            "specifier-head <specifier-head> fails on \"hoots the owl\":",
            r#"ARGS is < "the owl", "hoots" > from the rule specifier-head, by the type specifier-head-phrase <specifier-head-phrase>"#,
            r#"but < "hoots", "the owl" > from the order of the words"#,
            "it parses with \"hoots\" after \"the owl\"",
        ],
    );
}

#[test]
fn daughters_that_stand_apart_are_blamed_too() {
    let why = explained("", "the hoots owl");
    assert_eq!(faults(&why), ["specifier-head ARGS"]);
    assert_eq!(
        why.misses[0].values.clone().map(|it| it.value),
        [r#"< "the", "owl" >"#, r#"< "the", "hoots", "owl" >"#]
    );
    let why = explained("", "owl hoots barn the");
    assert_eq!(why.repairs, [Repair::Reorder { order: vec![3, 2, 0, 1] }]);
}

#[test]
fn an_argument_too_many_or_too_few_names_its_list() {
    assert_eq!(faults(&explained("", "the owl hoots them")), ["head-complement COMPS"]);
    assert_eq!(faults(&explained("", "the the owl hoots")), ["specifier-head SPR"]);
    assert_eq!(faults(&explained("", "owl hoots")), ["specifier-head SPR"]);
    assert_eq!(explained("", "the owl hoots them").repairs, [Repair::Remove { position: 3 }]);
}

#[test]
fn a_wrong_order_and_a_wrong_value_are_told_together() {
    assert_eq!(faults(&explained("", "hoots the owls")), ["specifier-head ARGS", "specifier-head NUM"]);
}

#[test]
fn a_feature_that_fixes_the_order_is_named_rather_than_the_order() {
    let text = format!(
        "{SIGNS}side := sign & [ FIRST-WORD bool ].{}{}{}",
        entries("a", "cat"),
        block("lex-entry", r#"big := side & [ CAT b, FIRST-WORD +, ORTH < "big" > ]."#),
        block(
            "rule",
            "before := [ CAT s, ARGS < [ CAT b, FIRST-WORD + ], [ CAT a ] > ].
             after := [ CAT s, ARGS < [ CAT a ], [ CAT b, FIRST-WORD - ] > ]."
        )
    );
    let why = grammar(&text).parser().why(&["cat", "big"]).unwrap();
    assert_eq!(faults(&why), ["after FIRST-WORD"]);
    assert_eq!(why.repairs, [Repair::Swap { position: 0 }]);
}

#[test]
fn a_rule_of_three_daughters_can_be_forced() {
    let rule =
        block("rule", "three := [ CAT s, ARGS < [ CAT #x & a ], [ CAT b, KEY-ARG + ], [ CAT #x ] > ].");
    let text = [SIGNS, &entries("a", "a"), &entries("b", "b"), &entries("c", "c"), &rule].concat();
    assert_eq!(faults(&grammar(&text).parser().why(&["a", "b", "c"]).unwrap()), ["three CAT"]);
}

#[test]
fn a_lexical_rule_that_would_have_helped_is_blamed() {
    let more =
        block("lex-entry", r#"sheep := noun-lexeme & [ ORTH < "sheep" >, SYNSEM.CONT.HOOK.INDEX.NUM pl ]."#);
    assert_eq!(faults(&explained(&more, "the sheep hoots")), ["noun-sg NUM"]);
}

#[test]
fn a_bare_stem_is_not_blamed_even_if_some_rule_takes_it() {
    let words = r#"these := [ CAT a, INFLECTED +, PLURAL +, ORTH < "these" > ].
                   owl := [ CAT b, INFLECTED -, ORTH < "owl" > ]."#;
    let inflection = "singular := [ CAT b, INFLECTED +, PLURAL -, ARGS < [ CAT b, INFLECTED - ] > ].";
    let rules = "phrase := [ CAT s, ARGS < [ CAT a, INFLECTED +, PLURAL #1 ], [ CAT b, INFLECTED +, PLURAL #1 ] > ].
                 compound := [ CAT b, INFLECTED +, ARGS < [ CAT b, INFLECTED - ], [ CAT b, INFLECTED + ] > ].";
    let blocks = [block("lex-entry", words), block("lex-rule", inflection), block("rule", rules)].concat();
    let text = format!("{SIGNS}sign :+ [ INFLECTED bool, PLURAL bool ].\n{blocks}");
    assert_eq!(faults(&grammar(&text).parser().why(&["these", "owl"]).unwrap()), ["phrase PLURAL"]);
}

#[test]
fn a_disagreement_that_shows_at_two_paths_is_one_fault() {
    let types = "number := *top*. sg := number. pl := number. agr := *top* & [ NUM number ].
                 sign :+ [ AGR agr, CONCORD agr ].\n";
    let words = r#"these := [ CAT a, KEY-ARG -, ORTH < "these" >, AGR.NUM pl,
                              CONCORD.NUM pl ].
                   owl := [ CAT b, ORTH < "owl" >, AGR.NUM sg, CONCORD.NUM sg ]."#;
    let rules = "phrase := [ CAT s, ARGS < [ CAT a, AGR #1, CONCORD #2 ], [ CAT b, AGR #1, CONCORD #2 ] > ].
                 rare := [ CAT s, ARGS < [ CAT a, KEY-ARG + ], [ CAT b ] > ].";
    let text = [SIGNS, types, &block("lex-entry", words), &block("rule", rules)].concat();
    assert_eq!(faults(&grammar(&text).parser().why(&["these", "owl"]).unwrap()), ["phrase NUM"]);
}

#[test]
fn a_sentence_that_is_far_from_any_parse_gets_only_its_pieces() {
    for length in [12, 71] {
        let why = explained("", &vec!["the"; length].join(" "));
        assert_eq!((why.misses.len(), why.pieces.len()), (0, length));
    }
}

#[test]
fn an_explanation_fits_in_ten_lines() {
    let (grammar, words) = (grammar(OWLS), ["this", "owls", "them", "chases", "hoot"]);
    let mut parser = grammar.parser();
    for number in (0..125).step_by(4) {
        let why = parser.why(&[1, 5, 25].map(|place| words[number / place % 5])).unwrap();
        assert!(why.to_string().lines().count() < 10, "{why}");
    }
}

#[test]
fn a_feature_that_alone_stops_a_loop_does_not_stop_the_search() {
    let more = ":begin :instance :status lex-rule.
                once := word & [ INFLECTED +, SYNSEM.HEAD det, ARGS < [ INFLECTED -, SYNSEM.HEAD det ] > ].
                :end :instance.";
    let why = grammar(&format!("{OWLS}{more}")).parser().why(&["these", "owl", "hoots"]).unwrap();
    assert_eq!(why.misses[0].path.last().unwrap(), "NUM");
}

#[test]
fn a_clash_keeps_the_order_of_the_two_structures() {
    for (left, right) in [("nom", "acc"), ("acc", "nom")] {
        let (first, second) = (format!("np & [ HEAD.CASE {left} ]"), format!("[ HEAD [ CASE {right} ] ]"));
        let clash = grammar(OWLS).unify(&first, &second).unwrap().unwrap().clashes.remove(0);
        assert_eq!((clash.left.as_str(), clash.right.as_str()), (left, right));
    }
}
