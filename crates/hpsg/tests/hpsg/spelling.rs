//! Words: affixes, letter sets, irregular forms and entries of several words.

use cil_parsing::Grammar;

use crate::{SIGNS, block, configured, derives, entries, grammar, reports};

/// `affixed` makes a word of a stem, and `again` can apply to its own result.
const RULES: &str =
    "affixed := sign & [ CAT b, ARGS < [ CAT a ] > ]. again := sign & [ CAT a, ARGS < [ CAT a ] > ].\n";

fn tdl(stems: &str, rules: &str) -> String {
    [SIGNS, RULES, &entries("a", stems), &block("lex-rule", rules)].concat()
}

fn words(stems: &str, rules: &str) -> Grammar {
    grammar(&tdl(stems, rules))
}

#[test]
fn every_pair_of_a_rule_is_tried() {
    let grammar = words("fly dog", "pl := %suffix (* s) (y ies) affixed. neg := %prefix (* un-) affixed.");
    derives(&grammar, "flies", &["pl fly"]);
    derives(&grammar, "flys", &["pl fly"]);
    derives(&grammar, "un-dog", &["neg dog"]);
    ["dogies", "un-dogs", "s", "dogss"].iter().for_each(|word| derives(&grammar, word, &[]));
}

#[test]
fn case_is_ignored() {
    derives(&words("öl", "pl := %suffix (* É) affixed."), "ÖLé", &["pl öl"]);
}

#[test]
fn a_letter_set_binds_one_letter_and_a_wild_card_does_not() {
    let sets = "%(letter-set (!c gpt)) %(wild-card (?v ae))";
    let grammar = words(
        "stop hum",
        &format!("{sets} past := %suffix (!c !c!ced) affixed. x := %suffix (* ?v?v) affixed."),
    );
    derives(&grammar, "stopped", &["past stop"]);
    derives(&grammar, "humae", &["x hum"]);
    ["stopted", "hummed", "humao"].iter().for_each(|word| derives(&grammar, word, &[]));
}

#[test]
fn a_backslash_makes_a_mark_a_letter() {
    let grammar = words("go", r"loud := %suffix (* \!\)) affixed. star := %prefix (* \*) affixed.");
    derives(&grammar, "go!)", &["loud go"]);
    derives(&grammar, "*go", &["star go"]);
}

#[test]
fn a_rule_without_spelling_can_come_between_two_with_it() {
    let rules = "one := %suffix (* -x) affixed. shift := sign & [ CAT c, ARGS < [ CAT b ] > ].
                 two := %prefix (* y-) sign & [ CAT s, ARGS < [ CAT c ] > ].";
    derives(&words("go", rules), "y-go-x", &["two shift one go"]);
    derives(&words("go", rules), "y-go", &[]);
}

#[test]
fn chains_of_affixes_have_a_greatest_length() {
    let tdl = tdl("go", "r := %suffix (* x) again.");
    derives(&grammar(&tdl), "goxxxxxxx", &["r r r r r r r go"]);
    derives(&grammar(&tdl), "goxxxxxxxx", &[]);
    derives(&grammar(&configured("ortho-max-rules := 2.", &tdl)), "goxx", &["r r go"]);
    derives(&grammar(&configured("ortho-max-rules := 2.", &tdl)), "goxxx", &[]);
}

fn with_irregular(lines: &str) -> String {
    let tdl = tdl("mouse dog field+mouse", "pl := %suffix (* s) affixed. small := %suffix (* y) affixed.");
    configured(&format!("irregular-forms := forms.tab.\n--- forms.tab\n{lines}"), &tdl)
}

#[test]
fn an_irregular_form_blocks_the_regular_one_of_its_rule() {
    let grammar = grammar(&with_irregular("\"\nMice PL mouse ; a comment\nmeece pl mouse\n\""));
    derives(&grammar, "mice", &["pl mouse"]);
    derives(&grammar, "meece", &["pl mouse"]);
    derives(&grammar, "mouses", &[]);
    derives(&grammar, "mousey", &["small mouse"]);
    derives(&grammar, "dogs", &["pl dog"]);
    derives(&grammar, "field mice", &["pl field+mouse"]);
}

#[test]
fn an_entry_of_several_words_takes_affixes_at_its_ends() {
    let grammar = words("ad+hoc", "pl := %suffix (* s) affixed. neg := %prefix (* un) affixed.");
    derives(&grammar, "Ad hoc", &["ad+hoc"]);
    derives(&grammar, "ad hocs", &["pl ad+hoc"]);
    derives(&grammar, "unad hoc", &["neg ad+hoc"]);
    ["ads hoc", "ad unhoc", "ad", "hoc ad"].iter().for_each(|words| derives(&grammar, words, &[]));
}

#[test]
fn accents_match_however_they_are_stored() {
    for (stem, affix) in [("café", "ñ"), ("cafe\u{301}", "n\u{303}")] {
        let grammar = words(stem, &format!("r := %suffix (* {affix}) affixed."));
        ["caféñ", "cafe\u{301}n\u{303}"]
            .iter()
            .for_each(|word| derives(&grammar, word, &[&format!("r {stem}")]));
    }
}

#[test]
fn an_affix_can_be_a_tone_mark() {
    let grammar = words("ba", "high := %suffix (* \u{301}) affixed.");
    derives(&grammar, "bá", &["high ba"]);
    derives(&grammar, "ba\u{301}", &["high ba"]);
    derives(&grammar, "bà", &[]);
}

#[test]
fn faults_of_spelling() {
    reports(&tdl("go", "r := %suffix (* !v) affixed."), "4:36 there is no letter set `!v`");
    reports(&tdl("go", "r := %suffix (* ?v) affixed."), "4:36 there is no wild card `?v`");
    reports(
        &with_irregular("mice plural mouse\nmice pl"),
        "forms.tab:1:1 warning: there is no spelling rule `plural`\n\
         forms.tab:2:1 warning: this line is left out: it should hold a form, a rule and a stem",
    );
}

#[test]
fn a_respelling_names_the_rule_that_suits_the_stem() {
    let rules = "other := %suffix (* s) [ CAT b, ARGS < [ CAT c ] > ]. pl := %suffix (* s) affixed.";
    let said = words("walk", rules).parser().why(&["walkz"]).unwrap().to_string();
    assert!(said.contains(r#""walks" is the stem "walk" + pl;"#), "{said}");
}

#[test]
fn a_stray_part_of_an_entry_is_explained() {
    let mut parser = words("ice+cream", "pl := %suffix (* s) affixed.").parser();
    for (word, part) in [("ice", "ice"), ("creams", "cream")] {
        let said = parser.why(&[word]).unwrap().to_string();
        let expected = format!(r#""ice cream" is the entry `ice+cream`, of which "{part}" is only a part"#);
        assert!(said.contains(&expected), "{said}");
    }
    assert!(parser.why(&["ice", "cream", "ice", "cream"]).unwrap().unknown.is_empty());
}
