//! The MRS of a reading: its variables, their mapping, its constraints and its written forms.

use crate::{configured, grammar, reports, written};

const TDL: &str = r#"
semarg := *top*. handle := semarg. individual := semarg.
num := *top*. sg := num. non-sg := num. pl := non-sg. per := *top*. third := per. png := *top* & [ NUM num, PER per ].
ref-ind := individual & [ PNG png ]. event := individual.
relation := *top* & [ LBL handle, PRED string, ARG0 individual ].
verb := relation & [ ARG1 individual ]. name := relation & [ CARG string ].
qeq := *top* & [ HARG handle, LARG handle ]. icons := *top* & [ IARG1 individual, IARG2 individual ]. focus := icons.
hook := *top* & [ LTOP handle, INDEX individual ].
mrs := *top* & [ HOOK hook, RELS diff-list, HCONS diff-list, ICONS diff-list ].
sign := *top* & [ ORTH list, CONT mrs ].
:begin :instance :status lex-entry.
it := sign & [ ORTH < "it" >, CONT.HOOK.INDEX ref-ind & [ PNG [ NUM pl, PER third ] ] ].
go := sign & [ ORTH < "go" >,
  CONT [ HOOK [ LTOP #h, INDEX #e & event ], ICONS <! focus & [ IARG1 #e, IARG2 #x ] !>,
         RELS <! verb & [ PRED "_go_v_rel", LBL #h, ARG0 #e, ARG1 #x & ref-ind ],
                 name & [ PRED "named_rel", ARG0 #x, CARG "K\"m" ] !> ] ].
:end :instance."#;

const KINDS: &str = "event <> e\nref-ind <> x\nhandle <> h\n";

fn with_vpm(settings: &str, vpm: &str) -> String {
    configured(&format!("{settings} variable-property-mapping := m.vpm.\n--- m.vpm\n{vpm}"), TDL)
}

fn meaning(text: &str, sentence: &str, form: &str) -> String {
    written(&grammar(text), sentence, form)[0].split_whitespace().collect::<Vec<_>>().join(" ")
}

/// Compares the index of "it", which is plural and of the third person.
#[track_caller]
fn maps(sections: &str, expected: &str) {
    let mrs = meaning(&with_vpm("", &format!("{KINDS}{sections}")), "it", "mrs");
    assert_eq!(mrs.split_once("INDEX: x2").unwrap().1.split_once("RELS").unwrap().0.trim(), expected);
}

#[test]
fn properties_are_mapped_by_the_first_line_that_matches() {
    maps("", "");
    maps("PNG.NUM : N\nsg <> one\nnon-sg <> many\npl <> plural", "[ x N: many ]");
    maps("PNG.NUM : N\nnon-sg == many\npl => plural", "[ x N: plural ]");
    maps("PNG.NUM : N\npl << back\n* >> *", "[ x N: pl ]");
    maps("PNG.NUM : N\nsg <> one\nunknown <> two", "");
    maps("PNG.NUM : N\npl >> !\n* >> *", "");
    maps("PNG.PER PNG.NUM : PN ; both\nthird sg <> 3s\nthird pl <> 3p", "[ x PN: 3p ]");
    maps("PNG.PER : P ANIMATE\nthird <> 3 +", "[ x P: 3 ANIMATE: + ]");
    maps("TENSE : T\n* >> some\n[event] >> e\n[ref-ind] >> none", "[ x T: none ]");
    maps("TENSE : T\n! >> absent", "[ x T: absent ]");
}

#[test]
fn faulty_mappings() {
    reports(
        &with_vpm("", "event e"),
        "m.vpm:1:1 expected `PATH : PROPERTY`, or a line such as `sg <> singular`",
    );
    reports(
        &with_vpm("", "A B : C\nsg <> sg"),
        "m.vpm:2:1 this section needs 2 on the left and 1 on the right",
    );
}

#[test]
fn a_lone_file_shows_all_paths_and_its_individual_constraints() {
    assert_eq!(
        meaning(TDL, "go", "mrs"),
        "[ LTOP: h0 INDEX: e2 RELS: < [ \"_go_v_rel\"<-1:-1> LBL: h1 ARG0: e2 ARG1: x3 [ x PNG.NUM: num PNG.PER: per ] ] \
         [ \"named_rel\"<-1:-1> LBL: h4 ARG0: x3 CARG: \"K\\\"m\" ] > HCONS: < h0 qeq h1 > ICONS: < e2 focus x3 > ]"
    );
}

#[test]
fn settings_shape_the_meaning() {
    let has = |settings, part| meaning(&with_vpm(settings, KINDS), "go", "mrs").contains(part);
    assert!(!has("", "ICONS") && has("enable-icons := yes.", "ICONS: < e2 focus x3 >"));
    assert!(has("enable-icons := true. icons-left := IARG2. icons-right := IARG1.", "< x3 focus e2 >"));
    assert!(
        has("", "h0 qeq h1") && !has("invent-ltop := no.", "qeq") && has("invent-ltop := no.", "LBL: h0")
    );
    assert!(has("", "ARG1") && !has("mrs-deleted-roles := ARG1.", "ARG1"));
    assert!(has("top-hcons-type := leq. handle-type := l.", "l0 leq h1"));
    let with_interface = with_vpm("semantic-interface-2016 := s.smi.", KINDS) + "\n--- s.smi\npredicates:";
    assert!(meaning(&with_interface, "go", "mrs").contains("[ _go_v<"));
}

#[test]
fn the_other_forms() {
    let text = with_vpm("enable-icons := yes.", KINDS);
    assert_eq!(
        meaning(&text, "go", "dmrs"),
        r#"dmrs { [top=10000 index=10000] 10000 [_go_v e]; 10001 [named("K\"m") x]; 10000:ARG1/NEQ -> 10001; }"#
    );
    assert!(meaning(&with_vpm("mrs-deleted-roles := ARG0.", KINDS), "go", "dmrs").contains("[_go_v u]"));
    let json: serde_json::Value = meaning(&text, "go", "mrs-json").parse().unwrap();
    assert_eq!(json["relations"][1]["arguments"]["CARG"], "K\"m");
    assert_eq!(json["constraints"][1], serde_json::json!({"relation": "focus", "left": "e2", "right": "x3"}));
    assert_eq!(meaning(&text, "Go", "derivation"), "(1 go 0.000000 0 1 (\"Go\"))");
}
