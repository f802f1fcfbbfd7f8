//! Rules, roots, labels and the packed chart.

use cil_parsing::{Grammar, Limits};

use crate::{SIGNS, block, configured, derives, entries, grammar};

/// The entries `a`, `b` and `c`, each of its own category, and some rules.
fn with_rules(rules: &str) -> String {
    [SIGNS, &entries("a", "a"), &entries("b", "b"), &entries("c", "c"), &block("rule", rules)].concat()
}

fn count(grammar: &Grammar, length: usize) -> String {
    grammar.parser().parse(&vec!["a"; length]).unwrap().count().to_string()
}

#[test]
fn binary_trees_are_counted_by_the_catalan_numbers() {
    let grammar = grammar(&with_rules("two := sign & [ CAT a, ARGS < [ CAT a ], [ CAT a ] > ]."));
    assert_eq!(
        [1, 2, 3, 4, 5, 6, 9].map(|length| count(&grammar, length)),
        ["1", "1", "2", "5", "14", "42", "1430"]
    );
}

#[test]
fn packing_keeps_the_chart_small() {
    let mut parser = grammar(&with_rules("two := sign & [ CAT a, ARGS < [ CAT a ], [ CAT a ] > ].")).parser();
    // Each stretch has one phrase, though the sentence has 742,900 trees.
    assert_eq!(parser.chart(&["a"; 14]).unwrap().len(), 14 * 15 / 2);
}

#[test]
fn a_phrase_that_is_packed_into_a_more_general_one_can_still_fail() {
    let rules = "any := sign & [ ARGS < [ CAT a, ORTH cons ], [ CAT a ] >, ORTH null ].
                 just-b := sign & [ CAT b, ARGS < [ CAT a, ORTH cons ], [ CAT a ] >, ORTH null ].
                 top := sign & [ CAT s, ORTH null, ARGS < [ CAT c, ORTH null ], [ CAT b ] > ].";
    derives(&grammar(&with_rules(rules)), "a a b", &["top any a a b"]);
}

#[test]
fn what_the_restrictor_hides_is_checked_in_the_end() {
    let tdl = with_rules("pair := sign & [ CAT s, ARGS < [ CAT #1 ], [ CAT #1 ] > ].");
    let grammar = grammar(&configured("parsing-packing-restrictor := CAT.", &tdl));
    derives(&grammar, "a a", &["pair a a"]);
    derives(&grammar, "a b", &[]);
    derives(&grammar, "a a b b", &["pair pair a a pair b b"]);
}

#[test]
fn a_rule_of_three_daughters_applies_from_each_key() {
    for key in ["a", "b", "c"] {
        let daughters =
            "[ CAT a ], [ CAT b ], [ CAT c ]".replace(&format!("T {key}"), &format!("T {key}, KEY-ARG +"));
        let mixed = grammar(&with_rules(&format!("three := sign & [ CAT b, ARGS < {daughters} > ].")));
        derives(&mixed, "a a b c c", &["three a three a b c c"]);
        ["a c b", "b a c", "a b", "b c"].iter().for_each(|sentence| derives(&mixed, sentence, &[]));
        let alike = daughters.replace("T b", "T a").replace("T c", "T a");
        let alike = grammar(&with_rules(&format!("three := sign & [ CAT a, ARGS < {alike} > ].")));
        assert_eq!([3, 4, 5, 7, 9].map(|length| count(&alike, length)), ["1", "0", "3", "12", "55"]);
    }
}

#[test]
fn a_cycle_fails_a_rule_even_under_a_deleted_daughter() {
    let text = |rule: &str| {
        let entry = block("lex-entry", "w := word & [ ORTH < \"w\" >, CAT a, F #1, G #1 ].");
        let rule = block("rule", &format!("r := sign & [ CAT s, ARGS < [ CAT a, {rule} ] > ]."));
        [SIGNS, "word := sign & [ F *top*, G *top* ].", &entry, &rule].concat()
    };
    derives(&grammar(&text("F #1, G.FIRST #2, ORTH #2")), "w", &["r w", "w"]);
    derives(&grammar(&text("F #1, G.FIRST #1")), "w", &["w"]);
}

#[test]
fn roots_choose_the_readings_and_two_that_fit_give_one() {
    let roots =
        ":begin :instance. root-a := [ CAT a ]. root-too := [ CAT a ]. other := [ CAT b ]. :end :instance.";
    let tdl = with_rules("") + roots;
    derives(&grammar(&tdl), "a", &["a"]);
    derives(&grammar(&tdl), "b", &[]);
    derives(&grammar(&configured("parsing-roots := OTHER.", &tdl)), "a", &[]);
    derives(&grammar(&configured("parsing-roots := OTHER.", &tdl)), "b", &["b"]);
}

#[test]
fn a_spanning_rule_applies_only_to_the_whole_sentence() {
    let tdl = with_rules("two := sign & [ CAT a, ARGS < [ CAT a ], [ CAT a ] > ].");
    let grammar = grammar(&configured("spanning-only-rules := two.", &tdl));
    assert_eq!([2, 3].map(|length| count(&grammar, length)), ["1", "0"]);
}

#[test]
fn a_lexical_rule_does_not_apply_to_a_phrase() {
    let lexical = block("lex-rule", "shift := sign & [ CAT s, ARGS < [ CAT b ] > ].");
    let grammar =
        grammar(&(with_rules("two := sign & [ CAT b, ARGS < [ CAT a ], [ CAT a ] > ].") + &lexical));
    derives(&grammar, "b", &["b", "shift b"]);
    derives(&grammar, "a a", &["two a a"]);
}

#[test]
fn a_node_takes_the_first_label_that_fits_and_folded_values_can_be_asked_for() {
    let labels = "label := sign & [ LABEL-NAME string ]. :begin :instance.
        one := label & [ LABEL-NAME \"A\", CAT a ]. two := label & [ LABEL-NAME \"A2\", CAT a ]. :end :instance.";
    let grammar = grammar(&(with_rules("r := sign & [ CAT s, ARGS < [ CAT a ], [ CAT b ] > ].") + labels));
    let limits = Limits::default();
    let parse = grammar.parser().parse(&["A", "b"]).unwrap().parses(&limits).next().unwrap().unwrap();
    assert_eq!(parse.tree.brackets(), "(r (A A) (b b))");
    assert_eq!(parse.tree.graph.field(parse.tree.nodes[0].features.unwrap(), "KEY-ARG"), None);
    let (graph, value) = parse.value(&["key-arg"], &limits).unwrap().unwrap();
    assert_eq!(grammar.write_features(&graph, value), "bool");
}

#[test]
fn a_parse_is_shown_without_the_workings_of_appended_lists() {
    let shown = |more: &str| {
        let entry = block("lex-entry", "w := word & [ ORTH < \"w\" >, APPEND a ].");
        let grammar = grammar(&[SIGNS, "word := sign & [ APPEND *top* ].", more, &entry].concat());
        let tree = grammar.parser().parse(&["w"]).unwrap().best().unwrap();
        grammar.write_features(&tree.graph, tree.nodes[0].features.unwrap())
    };
    assert_eq!(shown(""), "word & [ ORTH < \"w\" >, APPEND a ]");
    assert_eq!(shown("lists := *top* & [ APPEND-RESULT list ]."), "word & [ ORTH < \"w\" > ]");
}

#[test]
fn a_parse_is_shown_without_the_workings_of_truth_values_and_handles() {
    let workings = ["NEW-LIST", "END-LIST", "AND", "OR", "NOT", "RESULT-BOOL", "OTHER-BOOL", "INSTLOC"];
    let with = |value| workings.map(|name| format!("{name} {value}")).join(", ");
    let types = format!(
        "word := sign & [ {} ]. beside := *top* & [ APPEND-RESULT a, AND-RESULT a, OR-RESULT a, HARG a ].",
        with("*top*")
    );
    let entry = block("lex-entry", &format!("w := word & [ ORTH < \"w\" >, {} ].", with("a")));
    let grammar = grammar(&[SIGNS, &types, &entry].concat());
    let tree = grammar.parser().parse(&["w"]).unwrap().best().unwrap();
    assert_eq!(
        grammar.write_features(&tree.graph, tree.nodes[0].features.unwrap()),
        "word & [ ORTH < \"w\" > ]"
    );
}

#[test]
fn a_configuration_can_name_a_file_of_labels() {
    let settings =
        "parse-node-labels := labels. label-path := NAME.\n--- labels.tdl\nl := [ NAME \"A\", CAT a ].";
    let grammar = grammar(&configured(settings, &(with_rules("") + "label := sign & [ NAME string ].")));
    assert_eq!(grammar.parser().parse(&["a"]).unwrap().best().unwrap().brackets(), "(A a)");
}

/// How many phrases the chart has over a whole sentence.
fn whole_phrases(grammar: &Grammar, words: &[&str]) -> usize {
    grammar.parser().chart(words).unwrap().iter().filter(|piece| piece.span.len() == words.len()).count()
}

#[test]
fn strings_that_no_rule_mentions_are_alike_in_the_chart_and_differ_in_the_end() {
    let rules = r#"echo := sign & [ CAT s, ARGS < [ ORTH #1 ], [ ORTH #1 ] > ].
                   named := sign & [ CAT s, ARGS < [ ORTH < "c" > ], [ CAT a ] > ]."#;
    let grammar = grammar(&(with_rules(rules) + &entries("a", "d")));
    derives(&grammar, "a a", &["echo a a"]);
    derives(&grammar, "a d", &[]);
    derives(&grammar, "c d", &["named c d"]);
    assert_eq!([["a", "d"], ["a", "c"]].map(|words| whole_phrases(&grammar, &words)), [1, 0]);
}

#[test]
fn phrases_that_differ_only_in_how_a_value_was_computed_are_packed() {
    let types = "box := *top* & [ VALUE cat ]. work := *top* & [ RESULT cat, WAY bool ].
                 computed := box & [ VALUE #1, WORK.RESULT #1 ]. phrase := sign & [ BOX box ].\n";
    let rule = |name, way| {
        format!("{name} := [ CAT s, BOX.WORK [ RESULT b, WAY {way} ], ARGS < [ CAT a ], [ CAT a ] > ].")
    };
    let above = "above := sign & [ CAT s, ARGS < [ BOX [ VALUE b, WORK.WAY + ] ], [ CAT c ] > ].";
    let grammar = grammar(&(with_rules(&[&rule("one", '+'), &rule("other", '-'), above].join(" ")) + types));
    assert_eq!(whole_phrases(&grammar, &["a", "a"]), 1);
    derives(&grammar, "a a", &["one a a", "other a a"]);
    derives(&grammar, "a a c", &["above one a a c"]);
}

#[test]
fn phrases_of_different_types_are_packed_on_request_and_keep_their_readings() {
    let rules = "one := p & [ CAT b, ARGS < [ CAT a ], [ CAT a ] > ]. other := q & [ CAT b, ARGS < [ CAT a ], [ CAT a ] > ].
                 over-p := p & [ CAT s, ARGS < p & [ CAT b ], [ CAT c ] > ]. over-q := p & [ CAT c, ARGS < q & [ CAT b ] > ].";
    for (setting, phrases) in [("", 3), ("generalize-edge-top-types := yes.", 2)] {
        let grammar = grammar(&configured(setting, &(with_rules(rules) + "p := sign. q := sign.")));
        assert_eq!(whole_phrases(&grammar, &["a", "a"]), phrases);
        derives(&grammar, "a a", &["one a a", "other a a", "over-q other a a"]);
        derives(&grammar, "a a c", &["over-p one a a c"]);
    }
}

#[test]
fn what_a_parser_has_seen_does_not_change_its_readings_or_their_order() {
    // Each phrase keeps its daughters, so that no two are alike and the quick check has many failures to learn from.
    let rule = |name, mother, left, right| {
        format!(
            "{name} := sign & [ CAT {mother}, ORTH < #l, #r >, ARGS < #l & [ CAT {left} ], #r & [ CAT {right} ] > ]."
        )
    };
    let rules =
        [rule("same", "#1", "#1", "#1"), rule("left", "a", "b", "cat"), rule("right", "b", "cat", "c")];
    let (grammar, limits) = (grammar(&with_rules(&rules.join(" "))), Limits::default());
    let outlines = |parser: &mut cil_parsing::Parser, words: &[&str]| {
        let parses = parser.parse(words).unwrap().without_trees().parses(&limits);
        Vec::from_iter(parses.map(|parse| parse.unwrap().written("outline", &limits).unwrap()))
    };
    let (mut used, mut readings) = (grammar.parser(), 0);
    for number in 0..729_usize {
        let words = [243, 81, 27, 9, 3, 1].map(|place| ["a", "b", "c"][number / place % 3]);
        readings += used.parse(&words).unwrap().count().to_string().parse::<usize>().unwrap();
        if number % 13 == 0 {
            assert_eq!(outlines(&mut used, &words), outlines(&mut grammar.parser(), &words));
        }
    }
    assert!(readings > 3000, "{readings}");
}
