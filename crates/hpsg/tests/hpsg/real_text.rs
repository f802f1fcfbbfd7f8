//! What large grammars need beside token mapping: YY input, the tagger, generic entries, filters, idioms and the SEM-I.

use cil_hpsg::ace::Style;

use crate::mapping::TOKENS;
use crate::{SIGNS, answer, block, configured, derives, grammar, reports, written};

macro_rules! example {
    ($($name:literal),*) => {
        [$(($name, include_str!(concat!("../../../../examples/grammars/guesses/", $name)))),*]
    };
}

/// The example grammar, with one piece of its text replaced.
fn guesses(old: &str, new: &str) -> String {
    let [config, others @ ..] =
        example!("config.tdl", "grammar.tdl", "tags.hmm", "idioms.mtr", "meanings.smi");
    let text = config.1.to_owned() + &others.map(|(name, text)| format!("\n--- {name}\n{text}")).concat();
    assert!(text.contains(old));
    text.replace(old, new)
}

#[test]
fn tags_choose_generic_entries_and_filters_remove_them() {
    let text = guesses("", "");
    let input = answer(&text, Style { tsdb_output: true, ..Style::default() }, "Wug sees wug").output;
    let tags: Vec<&str> = input.split(r#"\"null\", \""#).skip(1).map(|rest| &rest[..3]).collect();
    assert_eq!(tags, ["NNP", "VBZ", "NN\\"]);
    let own = grammar(&text);
    derives(&own, "Kim sees Wug", &["clause kim predicate sees some-name"]);
    derives(&own, "Kim sees wug", &[]);
    derives(&own, "Kim sees @wug", &["clause kim predicate sees some-name"]);
    assert!(own.knows("Wug") && own.knows("@wug") && !own.knows("wug"));
    let meaning = written(&own, "Kim sees @wug", "mrs").remove(0);
    assert!(meaning.split_once("named<9:13>").unwrap().1.contains(r#"CARG: "wug""#), "{meaning}");
    let unfiltered = grammar(&guesses("+CONTEXT < [ GUESSED - ] >", "+CONTEXT < [ CAT s ] >"));
    assert_eq!(written(&unfiltered, "Kim sees Wug", "outline").len(), 2);
}

#[test]
fn a_derivation_shows_its_tokens() {
    let derivation = written(&grammar(&guesses("", "")), "Kim sees Kim", "derivation").remove(0);
    let token = r#"("sees" 2 "token [ +FORM \"sees\" +FROM \"4\" +TO \"8\" +ID diff-list [ LIST cons [ FIRST \"1\" REST"#;
    assert!(derivation.contains(token), "{derivation}");
}

#[test]
fn the_parts_of_an_idiom_need_each_other() {
    let count = |text: &str, sentence| written(&grammar(text), sentence, "outline").len();
    let counts = ["Kim keeps cool", "Kim keeps Wug", "Kim sees cool", "cool keeps Kim"]
        .map(|it| count(&guesses("", ""), it));
    assert_eq!(counts, [1, 0, 0, 0]);
    assert_eq!(count(&guesses("non-idiom-root", "unused"), "Kim keeps Wug"), 1);
}

#[test]
fn a_predicate_that_is_left_open_completes_no_idiom() {
    let open = guesses(r#", KEY.PRED "_keep_v_i_rel""#, "").replace("PRED string,", "PRED predsort,");
    let grammar = grammar(&open.replace("\nbool :=", "\npredsort := *top*. string := predsort. bool :="));
    derives(&grammar, "Kim keeps cool", &[]);
    assert!(written(&grammar, "Kim keeps Kim", "mrs")[0].contains("[ semi-predicate<4:9>"));
}

#[test]
fn faulty_models_and_interfaces() {
    let model = "the tagger's model should have `>`, the number of a tag, the tag and a logarithm here";
    reports(&guesses("> 3 NN", "> 4 NN"), &format!("tags.hmm:13:1 {model}"));
    reports(&guesses("  u.", "  u < x."), "meanings.smi:4:3 this would be more specific than itself");
    reports(
        &guesses("variables:", "include: gone"),
        "meanings.smi:1:1 gone.smi is not among the grammar's texts",
    );
    let unended = "this should be followed by `< parent & parent`, by `: …`, or both, and then by `.`";
    reports(&guesses("e < u.", "e < u"), &format!("meanings.smi:3:3 {unended}"));
}

#[test]
fn yy_input_is_a_lattice_with_tags() {
    let text = guesses("", "");
    let yy = r#"(1, 1, 2, 1, "Kim", 0, "null") (2, 2, 3, 1, "sees", 0, "null") (3, 2, 3, 1, "keeps", 0, "null")
        (4, 3, 7, <9:12>, 1, "wug" "Wugs", 0, "null", "NNP" 0.9)"#;
    derives(&grammar(&text), yy, &["clause kim predicate sees some-name"]);
    let answered = |line| answer(&text, Style { reads_yy: true, ..Style::default() }, line);
    assert!(
        answered(yy)
            .output
            .contains(r#"+TAGS cons [ FIRST \"NNP\" REST null ] +PRBS cons [ FIRST \"0.900000\""#)
    );
    assert_eq!(
        answered("(1, 0, 1, 1, Kim)").notes,
        "NOTE: the YY input should have a form in quotes at character 14\n"
    );
    assert!(answered(r#"(1, 1, 1, 1, "Kim", 0, "null")"#).notes.contains("a vertex after 1 at character 8"));
}

#[test]
fn yy_input_with_a_vertex_out_of_range_is_not_taken_for_text() {
    let grammar = grammar(&guesses("", ""));
    for vertex in ["-1", "99999999999"] {
        let (mut parser, line) = (grammar.parser(), format!(r#"(1, {vertex}, 1, 1, "Kim", 0, "null")"#));
        let said = match parser.split(&line) {
            Ok(words) => parser.parse(&words).err().map(|error| error.to_string()),
            Err(error) => Some(error.to_string()),
        };
        assert!(said.unwrap().contains("a number from 0 to 4294967295 at character 5"));
    }
}

#[test]
fn yy_input_may_name_the_spelling_rules() {
    let rules = block("lex-rule", "plural := %suffix (* s) [ CAT b, ARGS < [ CAT a ] > ].");
    let text = [SIGNS, &crate::entries("a", "ox"), &rules].concat();
    let token = |form, rule| format!(r#"(1, 0, 1, 1, "{form}", 0, "{rule}")"#);
    derives(&grammar(&text), &token("ox", "plural"), &["plural ox"]);
    derives(&grammar(&text), &token("oxs", "null"), &["plural ox"]);
    let answered = |reads_yy_rules, line: String| {
        answer(&text, Style { reads_yy: true, reads_yy_rules, ..Style::default() }, &line)
    };
    assert!(answered(true, token("ox", "plural")).output.contains("plural 0.0"));
    assert!(!answered(false, token("ox", "plural")).output.contains("plural 0.0"));
    assert!(answered(true, token("ox", "dual")).notes.contains("names `dual`, which is no lexical rule"));
}

#[test]
fn a_word_whose_chart_dependency_is_not_met_is_dropped() {
    let words = r#"rely := [ ORTH < "rely" >, NEEDS "on", IS "verb" ]. on := [ ORTH < "on" >, IS "on" ].
        at := [ ORTH < "at" >, IS "at" ]."#;
    let tdl =
        [TOKENS, &block("lex-entry", words), &block("rule", "pair := [ ARGS < sign, sign > ].")].concat();
    derives(&grammar(&configured("", &tdl)), "rely at", &["pair rely at"]);
    for setting in ["", "process-chart-dependencies-before-lexical-parsing := yes."] {
        let checked =
            grammar(&configured(&format!(r#"chart-dependencies := "NEEDS" "IS". {setting}"#), &tdl));
        derives(&checked, "rely on", &["pair rely on"]);
        derives(&checked, "rely at", &[]);
    }
}

#[test]
fn a_generic_entry_takes_affixes_and_may_be_given_its_stem() {
    let rules = block("lex-rule", r#"plural := %suffix (* s) [ ORTH < >, ARGS < [ ORTH < "wug" > ] > ]."#);
    let any = block("generic-lex-entry", r#"any := [ ORTH < "unknown" > ]."#);
    let with = |setting| grammar(&configured(setting, &[TOKENS, &rules, &any].concat()));
    derives(&with(""), "wugs", &["any"]);
    derives(&with("generics-overwrite-orth := true."), "wugs", &["any", "plural any"]);
}

#[test]
fn a_root_lets_pass_the_subtypes_that_lack_its_feature() {
    let types = "head := *top*. noun := head. verb-or-prep := head. prep := verb-or-prep. \
        verb := verb-or-prep & [ FORM string ]. sign := *top* & [ ORTH list, HEAD head ].";
    let words =
        [("goes", r#"[ FORM "finite" ]"#), ("go", r#"[ FORM "base" ]"#), ("up", "prep"), ("owl", "noun")];
    let entries = words.map(|(word, head)| format!(r#"{word} := [ ORTH < "{word}" >, HEAD {head} ]."#));
    let root = block("root", r#"root := [ HEAD verb-or-prep & [ FORM "finite" ] ]."#);
    let grammar = grammar(&[types, &block("lex-entry", &entries.concat()), &root].concat());
    assert_eq!(words.map(|word| written(&grammar, word.0, "outline").len()), [1, 0, 1, 0]);
}

#[test]
fn a_predicate_that_two_types_meet_in_has_a_number() {
    let text =
        guesses("LBL handle, PRED string,", "LBL handle, PRED *top*,").replace(r#""_see_v_1_rel""#, "c & d");
    let both = |one, other| {
        format!("{one} := *top*. {other} := *top*. {one}1 := {one} & {other}. {one}2 := {one} & {other}.")
    };
    let text = text.replace("\nbool :=", &format!("\n{} {} bool :=", both("a", "b"), both("c", "d")));
    assert!(written(&grammar(&text), "Kim sees Kim", "mrs")[0].contains("[ g(1)<4:8>"));
}
