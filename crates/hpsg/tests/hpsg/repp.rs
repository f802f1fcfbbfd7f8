//! The preprocessor, and the characters that each token came from.

use cil_hpsg::ace::Style;
use cil_parsing::Limits;

use crate::{SIGNS, answer, configured, entries, grammar, reports};

fn text(rules: &str) -> String {
    let modules = "--- on.rpp\n!a\tA\n--- off.rpp\n!b\tB";
    configured(
        &format!("preprocessor := p.rpp. preprocessor-modules := on.rpp.\n{modules}\n--- p.rpp\n{rules}"),
        SIGNS,
    )
}

#[track_caller]
fn check(rules: &str, sentence: &str, expected: &str) {
    let tokens = grammar(&text(rules)).parser().split(sentence);
    assert_eq!(tokens.map_or_else(|limit| limit.to_string(), |tokens| tokens.join("|")), expected);
}

#[track_caller]
fn spans(rules: &str, sentence: &str, expected: &str) {
    let answer = answer(&text(rules), Style { tsdb_output: true, ..Style::default() }, sentence);
    let input = answer.output.split(":ntokens").next().unwrap();
    let spans: Vec<&str> = input.split(['<', '>']).skip(1).step_by(2).collect();
    assert_eq!(spans.join(" "), expected);
}

#[test]
fn rules_and_separators() {
    check("", " a\tb  c ", "a|b|c");
    check(":[ ,]", "a,b c,", "a|b|c");
    check("; a comment\n@version\n!a\t\t\tb\n!b\tc", "ab", "cc");
    check("!aa\ta", "aaaa", "aa");
    check("!x\t", "axb", "ab");
    check("!,\t , ", "a,b", "a|,|b");
    check("!(\\w)(n't)\t\\1 \\2", "don't", "do|n't");
    check("!(?<=\\d)(?=[a-z])\t ", "10km", "10|km");
    check("!(a)|(b)\t<\\2>", "ab", "<><b>");
}

#[test]
fn a_group_is_repeated_until_nothing_changes() {
    check("#1\n!aa\ta\n#\n>1", "aaaaa", "a");
    check("#1\n!aa\ta\n#", "aaaaa", "aaaaa");
    check(">1\n#1\n!(\\S)([.)])( |$)\t\\1 \\2\\3\n#", "(a).", "(a|)|.");
    check(
        "#1\n!a\tb\n!b\ta\n#\n>1",
        "a",
        "the REPP rule at p.rpp:5 does not come to an end on this sentence",
    );
}

#[test]
fn modules_run_if_they_are_enabled_and_files_are_included() {
    check(">on\n>off", "ab", "Ab");
    check("<off.rpp", "ab", "aB");
}

#[test]
fn a_mask_protects_what_it_matches() {
    check("=\\d\\.\\d\n!\\.\t . ", "1.5 a.b", "1.5|a|.|b");
    check("=ab\n!(a)(b)\t\\1 \\2\n!(ab)\t \\1 ", "xabx", "x|ab|x");
}

#[test]
fn tokens_know_their_characters() {
    spans("", "ab  çé d", "0:2 4:6 7:8");
    spans("!(\\w)(n't)\t\\1 \\2", "I don't", "0:1 2:4 4:7");
    spans("!^(.+)$\t \\1 \n!&\tand", "a & b", "0:1 2:3 4:5");
    spans("! ([a-z]+)s \t \\1 s ", "1 owls 2", "0:1 2:5 5:6 7:8");
    spans("!cannot\tcan not", "cannot", "0:3 3:6");
    spans("!<i>\t", "<i>ab c", "3:5 6:7");
}

#[test]
fn faulty_rules() {
    let check = |rules, expected: &str| reports(&text(rules), &format!("p.rpp:{expected}"));
    check("!a b", "1:1 a tab must stand between the pattern and its replacement");
    check("\n>2", "2:1 there is no group 2");
    check("#", "1:1 no group is open");
    check("a\tb", "1:1 a line of REPP begins with one of `! = : # > < @ ;`");
    check("!a\t\\1", "1:1 warning: the pattern has no group 1");
    check("<p.rpp", "1:1 REPP files include each other too deeply");
    check("<gone.rpp", "1:1 gone.rpp is not among the grammar's texts");
    let errors = crate::load_within(&text("!(a\tb"), Limits::default()).unwrap_err();
    assert!(crate::brief(&errors).starts_with("p.rpp:1:1 this is not a regular expression"));
}

#[test]
fn punctuation_is_cut_off_on_request_unless_a_preprocessor_decides() {
    let tdl = SIGNS.to_owned() + &entries("a", "go");
    let own = configured("preprocessor := p.rpp.\n--- p.rpp\n:[ ]+", &tdl);
    for (text, words, is_advised) in [(&tdl, ["go"], true), (&own, ["go."], false)] {
        let mut parser = grammar(text).parser();
        assert_eq!(parser.split("go.").unwrap(), ["go."]);
        assert_eq!(parser.tokenize("go.").unwrap(), words);
        assert_eq!(parser.why(&["go."]).unwrap().to_string().contains("--tokenize"), is_advised);
    }
}
