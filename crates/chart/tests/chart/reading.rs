//! What the readers accept, and what they say about the rest.

use cil_parsing::Options;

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
fn a_backslash_joins_only_what_belongs_to_its_rule() {
    for text in [
        "S -> N \\\n\nN -> 'owls'",
        "S -> N \\\n  \n# Nouns.\nN -> 'owls' \\",
        "N -> 'owls' \\\n\n% start S\nS -> N",
        "S -> N # a comment \\\nN -> 'owls'",
        "S -> '#' | \\\n\n N\nN -> '->' | \\\n\n '->' | 'owls'",
    ] {
        for extension in ["cfg", "fcfg"] {
            assert_eq!(parse(&load(extension, text), "owls").count(), &1u8.into(), "{text}");
        }
    }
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
        "\x1b[32mS -> NP\x1b[0m",
        "1:1: expected a category; this line has the colour codes of a terminal: take them out",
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
    check("pcfg", "S -> A\nA -> 'a'", "1:1: no rule has a probability; a grammar without them ends in .cfg");
    check(
        "cfg",
        "%start Sent\nSend -> 'a'",
        "no rule builds the category `Sent`, which is the start; did you mean `Send`?",
    );
}

#[test]
fn a_pasted_character_is_found_anywhere_in_its_line() {
    let dash = "a word processor may have made this dash: write a hyphen, as in `->` and `-AUX`";
    check("fcfg", "S[–AUX] -> 'a'", &format!("1:7: expected `=` and the value of `–AUX`; {dash}"));
    check(
        "fcfg",
        "S[A=<λx.x>] -> '’'",
        "1:8: expected an operator or the end of the formula; write lambda as a backslash",
    );
    check(
        "cfg",
        "S -> A\u{200b}",
        "1:7: expected a category; this line has an invisible character: type it again",
    );
    check("cfg", "S -> '–' ! # –", "1:10: expected a category");
}

#[test]
fn a_file_in_another_formalism_has_one_error() {
    let patr = "Rule S -> A B\n <A f> = <B f>\n".repeat(20);
    check("cfg", &patr, "1:6: expected `->`; this looks like PATR-II: such a file ends in .grm");
    let (expected, cure) =
        ("expected a statement such as `Rule` or `Let`", "a PATR-II rule starts with `Rule`");
    let nltk = format!("1:1: {expected}, found `#`; {cure}; an NLTK grammar belongs in a .cfg or .fcfg file");
    check("grm", "# A rule.\nS -> A\nWord -> 'a'", &nltk);
    let lexicon = "this is a lexicon: name its .grm, which finds the .lex file beside it";
    check("lex", "\\w a", &format!("cannot tell from its name what kind of grammar g.lex is; {lexicon}"));
    check("grm", "s --> [a].", &format!("1:1: {expected}, found `s`; {cure}; Prolog belongs in a .pl file"));
}

#[test]
fn patr_has_its_cures_too() {
    let expected = "expected an equation or the end of the rule";
    check("grm", "Rule S→A B", "1:10: expected `->`, found `B`; write the arrow as `->`");
    check("grm", "Rule S --> A", "1:8: expected `->`, found `-`; write the arrow as `->`");
    check(
        "grm",
        "Rule S -> A\n⟨A f⟩ = x",
        &format!("2:7: {expected}, found `=`; write angle brackets as `<` and `>`"),
    );
    check(
        "grm",
        "Rule S -> A\nA -> B",
        &format!("2:3: {expected}, found `->`; each rule starts with `Rule`"),
    );
}

#[test]
fn words_that_no_sentence_has_are_warned_of() {
    let empty = "an empty word is not the absence of a word; for a category without words, write nothing after the arrow";
    check("cfg", "S -> 'a' | ''", &format!("1:12: {empty}"));
    let spaced = "is one word, but sentences are cut at spaces";
    check("cfg", "S -> 'New York'", &format!("1:1: 'New York' {spaced}; give each part its own quotes"));
    let quotes = "a word processor may have curled these quotes: use straight ones, ' or \"";
    check("cfg", "S -> 'a’ | ‘b'", &format!("1:1: 'a’ | ‘b' {spaced}; {quotes}"));
}
