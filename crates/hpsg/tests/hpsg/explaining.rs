//! What `why` says of a sentence that has no parse.

use crate::grammar;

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
fn words_out_of_place_are_moved() {
    let verdict = "the rules do not make these words into root";
    check("hoots the owl", &[verdict, "it parses with \"hoots\" after \"the owl\""]);
    check("owl hoots barn the", &[verdict, "it parses in the order \"the barn owl hoots\""]);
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
