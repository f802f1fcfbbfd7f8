//! The settings of a configuration that name types, paths and files, and what holds where they are not given.

use std::sync::Arc;

use cil_hpsg::Loaded;
use cil_hpsg::ace::{Answerer, Style};
use cil_parsing::Limits;

use crate::{SIGNS, block, configured, derives, entries, files, grammar, unified, written};

#[test]
fn the_types_of_the_notation_can_be_named_or_have_stars() {
    let tdl = |[string, list, cons, null, both]: [&str; 5]| {
        format!(
            "{string} := *top*. {list} := *top*. {null} := {list}. {cons} := {list} & [ FIRST *top*, REST {list} ].
             {both} := *top* & [ LIST {list}, LAST {list} ]. t := *top* & [ S {string}, D {both}, ORTH {list} ].
             x := t & [ S \"s\", D <! t !>, ORTH < t > ]."
        )
    };
    let starred = tdl(["string", "*list*", "*cons*", "*null*", "*diff-list*"]);
    assert_eq!(unified(&grammar(&starred), "x", "t"), r#"x & [ S "s", D <! t !>, ORTH < t > ]"#);
    let settings =
        "string-type := text. list-type := l. cons-type := c. null-type := n. diff-list-type := d.";
    let named = grammar(&configured(settings, &tdl(["text", "l", "c", "n", "d"])));
    assert_eq!(unified(&named, "\"s\"", "text"), "\"s\"");
    assert_eq!(unified(&named, "<! !>", "t"), ": d / t");
}

#[test]
fn a_spelling_is_found_under_any_of_its_usual_names() {
    for name in ["ORTH", "STEM", "PHON"] {
        derives(&grammar(&(SIGNS.to_owned() + &entries("a", "go")).replace("ORTH", name)), "go", &["go"]);
    }
}

#[test]
fn a_phrase_drops_its_deleted_daughters() {
    // The upper rule applies only if it cannot see what the lower has under the feature.
    let tdl = |feature: &str| {
        let rules = format!(
            "low := [ CAT b, {feature} b, ARGS < [ CAT a ] > ]. high := [ CAT s, ARGS < [ CAT b, {feature} c ] > ]."
        );
        let types = format!(
            "phrase := sign & [ {feature} cat ]. :begin :instance. root := [ CAT s ]. :end :instance."
        );
        [SIGNS, &types, &entries("a", "go"), &block("rule", &rules)].concat()
    };
    for usual in ["HEAD-DTR", "NON-HEAD-DTR", "DTR"] {
        derives(&grammar(&tdl(usual)), "go", &["high low go"]);
    }
    derives(&grammar(&tdl("OWN")), "go", &[]);
    let with = |settings, feature| grammar(&configured(settings, &tdl(feature)));
    derives(&with("deleted-daughters := ARGS OWN.", "OWN"), "go", &["high low go"]);
    derives(&with("deleted-daughters := ARGS.", "DTR"), "go", &[]);
}

const MEANING: &str = r#"
semarg := *top*. handle := semarg. event := semarg.
relation := *top* & [ LBL handle, PRED string, ARG0 event ].
qeq := *top* & [ HARG handle, LARG handle ]. focus := *top* & [ IARG1 event, IARG2 event ].
hook := *top* & [ LTOP handle, INDEX event ].
mrs := *top* & [ HOOK hook, RELS diff-list, HCONS diff-list, ICONS diff-list ].
holder := *top* & [ ORTH list, PLACE *top* ].
:begin :instance :status lex-entry.
go := [ ORTH < "go" >, WHERE [ HOOK [ LTOP #h, INDEX #e ], RELS <! [ PRED "go", LBL #h, ARG0 #e ] !>,
                               HCONS <! [ HARG handle, LARG #h ] !>, ICONS <! [ IARG1 #e, IARG2 #e ] !> ] ].
:end :instance."#;

#[test]
fn the_meaning_and_its_parts_are_found_where_the_settings_say() {
    let at = |path: &str| MEANING.replace("WHERE", path).replace("PLACE", &path.replace('.', " *top*, "));
    let mrs = |settings: &str, tdl: &str| {
        written(&grammar(&configured(&format!("enable-icons := yes. {settings}"), tdl)), "go", "mrs")
            .remove(0)
    };
    let expected = mrs("semantics-path := OWN.", &at("OWN"));
    assert!(
        ["\"go\"", "h0 qeq h1", "h3 qeq h1", "e2 focus e2"].iter().all(|part| expected.contains(part)),
        "{expected}"
    );
    for usual in ["SYNSEM.LOCAL.CONT", "SYNSEM.CONT", "CONT", "SEM"] {
        assert_eq!(mrs("", &at(usual)), expected, "{usual}");
    }
    for (setting, usual, own) in [
        ("mrs-hook-path := TOP.", "HOOK", "TOP"),
        ("mrs-rels-list := LISZT LIST.", "RELS", "LISZT"),
        ("mrs-hcons-list := SCOPES LIST.", "HCONS", "SCOPES"),
        ("mrs-icons-list := LINKS LIST.", "ICONS", "LINKS"),
        ("semarg-type := variable.", "semarg", "variable"),
    ] {
        assert_eq!(mrs(setting, &at("SEM").replace(usual, own)), expected, "{setting}");
    }
}

#[test]
fn the_version_of_the_grammar_is_reported_to_tsdb() {
    let settings =
        "version := Version.lsp.\n--- Version.lsp\n(defparameter *grammar-version* \"Tiny (1.2)\")";
    let (files, limits) = (files(&configured(settings, SIGNS)), Limits::default());
    let grammar = Arc::new(Loaded::from_texts(files[0].clone(), &files[1..], &limits).unwrap().grammar);
    let answerer = Answerer::new(grammar, Style::default(), limits);
    assert!(answerer.run_note().contains("(:grammar . \"Tiny (1.2)\")"));
}
