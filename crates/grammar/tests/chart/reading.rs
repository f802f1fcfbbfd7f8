//! What the readers accept, and what they say about the rest.

use cil_grammar::Options;

use crate::{load, parse, summary, try_load};

#[track_caller]
fn check(extension: &str, text: &str, expected: &str) {
    let said = try_load(extension, text, &Options::default())
        .map_or_else(|errors| errors, |g| g.warnings().to_vec());
    assert_eq!(said.iter().map(summary).collect::<Vec<_>>().join("\n"), expected);
}

#[test]
fn layout_is_free() {
    let text = "# A comment \\\n\n  % start S\nX->'x'\nS\u{a0}->\tNP-SBJ \\ \n  X/Y^Z # more\nNP-SBJ -> \"it's\"\nX/Y^Z -> '#'|'\"'";
    assert_eq!(parse(&load("CFG", text), "it's #").count(), &1u8.into());
    let text = "文 -> 名詞[ 格 = 主 , ]/ X \\\n 'a'\n名詞[格=主, S='a\\'b']/X -> '犬'";
    assert_eq!(parse(&load("fcfg", text), "犬 a").count(), &1u8.into());
}

#[test]
fn every_bad_line_is_reported() {
    check("cfg", "S NP\nS -> 'a'\nS -> 'b", "1:3: expected `->`\n3:6: this word has no closing quote");
    check("cfg", "%begin S", "1:1: the only directive is `%start`; a comment starts with `#`");
    check("cfg", &format!("S ->{}", " S".repeat(1001)), "1:2006: a rule may have at most 1000 daughters");
    check("cfg", "# nothing", "g.cfg has no rules");
    check("pcfg", "S -> 'a' [1.5]", "1:10: expected a probability from 0 to 1, such as [0.25]");
}

#[test]
fn bad_features_are_located() {
    check("fcfg", "S[NUM] -> 'a'", "1:6: expected `=` and the value of `NUM`");
    check("fcfg", "S[A=b C=d] -> 'a'", "1:7: expected `,` or `]`");
    check("fcfg", "S[A=] -> 'a'", "1:5: expected a value");
    check("fcfg", "S[A->(1)] -> 'a'", "1:6: the tag (1) is not defined before this in its category");
    check("fcfg", "S[A=<run(x>] -> 'a'", "1:11: expected `)`");
    check("fcfg", "S -> NP [NUM=sg]", "1:9: a space may not come between a category and its features");
    check("fcfg", &format!("S{} -> 'a'", "[A=".repeat(300)), "1:602: features nest more than 200 deep");
}

#[test]
fn a_likely_cause_comes_with_its_cure() {
    check("cfg", "S → NP", "1:3: expected `->`; write the arrow as `->`");
    check(
        "cfg",
        "S -> ‘a’",
        "1:6: expected a category; a word processor may have curled these quotes: use straight ones, ' or \"",
    );
    check(
        "cfg",
        "S -> NP[NUM=sg]",
        "1:8: expected a category; these look like features: a grammar with them ends in .fcfg",
    );
    check(
        "cfg",
        "S -> NP [1.0]",
        "1:9: expected a category; this looks like a probability: a grammar with them ends in .pcfg, and has no features",
    );
    check(
        "cfg",
        "s --> np, vp.",
        "1:3: expected `->`; this looks like a Prolog grammar rule: such a file ends in .pl",
    );
    check("fcfg", "Rule S -> NP", "1:6: expected `->`; this looks like PATR-II: such a file ends in .grm");
}

#[test]
fn doubtful_grammars_load_with_a_warning() {
    check("pcfg", "S -> 'a' [0.5] | 'b' [0.25]", "1:1: the probabilities of `S` sum to 0.750, not 1");
    check(
        "cfg",
        "%start Sent\nSend -> 'a'",
        "no rule builds the category `Sent`, which is the start; did you mean `Send`?",
    );
}
