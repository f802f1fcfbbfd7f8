//! Why a sentence has no parse.

use crate::{AGREEMENT, load, words};

#[track_caller]
fn check(grammar: &str, sentence: &str, expected: &[&str]) {
    let explanation = load("fcfg", grammar).parser().why(&words(sentence)).unwrap();
    assert_eq!(explanation.to_string().lines().collect::<Vec<_>>(), expected);
}

#[test]
fn a_clash_names_both_words() {
    let expected = [
        r#"NP -> Det N (g.fcfg:2) fails on "these dog":"#,
        r#"  NUM is pl from "these" (g.fcfg:4)"#,
        r#"  but sg from "dog" (g.fcfg:6)"#,
        "largest pieces: [Det these] [N dog] [VP barks]",
    ];
    check(AGREEMENT, "these dog barks", &expected);
}

#[test]
fn values_are_traced_through_rules() {
    let expected = [
        r#"VP -> V NP (g.fcfg:3) fails on "bark the dog":"#,
        "  TR is + from the rule VP -> V NP (g.fcfg:3)",
        r#"  but - from "bark" (g.fcfg:9)"#,
        r#"S -> NP VP (g.fcfg:1) fails on "the dog bark the dog":"#,
        r#"  NUM is sg from "dog" (g.fcfg:6)"#,
        r#"  but pl from "bark" (g.fcfg:9)"#,
        "largest pieces: [NP the dog] [VP bark] [NP the dog]",
    ];
    check(AGREEMENT, "the dog bark the dog", &expected);
}

#[test]
fn the_start_and_gaps_can_be_at_fault() {
    let expected = [
        r#"the start category S fails on "go":"#,
        "  SLASH is absent from the start category S",
        r#"  but NP from "go" (g.fcfg:2)"#,
        "largest pieces: [S/NP go]",
    ];
    check("%start S\nS/NP -> 'go'", "go", &expected);
}

#[test]
fn words_that_disagree_are_blamed_before_a_rule_that_does_not_suit() {
    let grammar = "S -> N[CASE=voc] V | N[NUM=?n] V[NUM=?n]\nN[CASE=nom, NUM=sg] -> 'he'\nV[NUM=pl] -> 'go'";
    let expected = [
        r#"S -> N V (g.fcfg:1) fails on "he go":"#,
        r#"  NUM is sg from "he" (g.fcfg:2)"#,
        r#"  but pl from "go" (g.fcfg:3)"#,
        "largest pieces: [N he] [V go]",
    ];
    check(grammar, "he go", &expected);
    check(
        &grammar.replace("N[CASE=voc] V | N[NUM=?n] V[NUM=?n]", "N[NUM=?n] V[NUM=?n] | N[CASE=voc] V"),
        "he go",
        &expected,
    );
}

#[test]
fn without_a_near_parse_a_change_is_proposed() {
    let check_change = |sentence, change: &str, pieces: &str| {
        let lines = [
            "the rules do not make these words into S",
            &format!("  it parses {change}"),
            &format!("largest pieces: {pieces}"),
        ];
        check(AGREEMENT, sentence, &lines);
    };
    check_change("the dog", r#"with VP after "dog", by S -> NP VP (g.fcfg:1)"#, "[NP the dog]");
    check_change("dog barks", "with Det at the beginning, by NP -> Det N (g.fcfg:2)", "[N dog] [VP barks]");
    check_change("dog the barks", r#"with "dog" after "the""#, "[N dog] [Det the] [VP barks]");
    check_change("the dog barks barks", r#"without "barks" (word 4)"#, "[S the dog barks] [VP barks]");
    let change = r#"with VP in the place of "dogs", by S -> NP VP (g.fcfg:1)"#;
    check_change("the dog dogs", change, "[NP the dog] [N dogs]");
}

#[test]
fn a_phrase_can_be_out_of_place() {
    let expected = [
        "the rules do not make these words into S",
        r#"  it parses with "barks" after "the dog""#,
        "largest pieces: [VP barks] [NP the dog]",
    ];
    check(AGREEMENT, "barks the dog", &expected);
}

#[test]
fn without_such_a_change_the_pieces_remain() {
    let expected = [
        r#"VP -> V NP (g.fcfg:3) fails on "barks the dog":"#,
        "  TR is + from the rule VP -> V NP (g.fcfg:3)",
        r#"  but - from "barks" (g.fcfg:8)"#,
        "largest pieces: [VP barks] [NP the dog] [NP the dog]",
    ];
    check(AGREEMENT, "barks the dog the dog", &expected);
    let expected =
        ["the rules do not make these words into S", "largest pieces: [N dog] [N dogs] [Det the] [Det the]"];
    check(AGREEMENT, "dog dogs the the", &expected);
}

#[test]
fn words_that_parse_together_are_not_blamed() {
    let grammar = AGREEMENT.replace("Det -> 'the'", "Det[NUM=sg] -> 'the'\nDet[NUM=pl] -> 'the'");
    let why = load("fcfg", &grammar).parser().why(&words("the dogs barks"));
    assert_eq!(why.unwrap().misses[0].rule, "S -> NP VP");
}

#[test]
fn a_coordinated_subject_is_blamed_and_not_a_good_phrase_in_it() {
    let rules = "S -> NP[NUM=?n] V[NUM=?n]\nNP[NUM=?n] -> Det[NUM=?n] N[NUM=?n]\nNP[NUM=pl] -> NP 'and' NP
        Det[NUM=pl] -> 'the'\nDet[NUM=sg] -> 'the'\nN[NUM=sg] -> 'owl'\nN[NUM=pl] -> 'owls'\nV[NUM=sg] -> 'hoots'";
    for grammar in [rules.to_owned(), format!("{rules}\nV[NUM=pl] -> 'hoot'")] {
        let blamed = |sentence| {
            let miss = load("fcfg", &grammar).parser().why(&words(sentence)).unwrap().misses.remove(0);
            format!("{}: {} against {}", miss.rule, miss.values[0].source, miss.values[1].source)
        };
        let rule = "the rule NP -> NP 'and' NP";
        assert_eq!(blamed("the owl and the owls hoots"), format!(r#"S -> NP V: {rule} against "hoots""#));
        assert_eq!(blamed("the owls hoots"), r#"S -> NP V: "owls" against "hoots""#);
    }
}

#[test]
fn a_priority_union_is_named_as_the_source_of_its_value() {
    let grammar = "Rule S -> NP V <NP n> = <V n>\nRule NP -> N <NP n> = <N n>
        Rule {and} NP -> NP_1 C NP_2 <NP n> = <NP_1 n> <NP n> <= pl
        Word owl: [cat: N n: sg]\nWord owls: [cat: N n: pl]\nWord and: [cat: C]\nWord hoots: [cat: V n: sg]";
    for sentence in ["owl and owl hoots", "owls and owl hoots"] {
        let miss = load("grm", grammar).parser().why(&words(sentence)).unwrap().misses.remove(0);
        assert_eq!(miss.values.map(|value| value.source), ["the rule {and} NP -> NP C NP", "\"hoots\""]);
    }
}

#[test]
fn values_that_clash_never_read_alike() {
    let values = |wanted: &str, found: &str| {
        let grammar =
            load("fcfg", &format!("S -> A[F=?f] B[F=?f]\nA[F={wanted}] -> 'a'\nB[F={found}] -> 'b'"));
        grammar.parser().why(&["a", "b"]).unwrap().misses.remove(0).values.map(|side| side.value)
    };
    assert_eq!(values("3", "'3'"), ["3", "'3'"]);
    assert_eq!(values("'kim'", "<kim>"), ["'kim'", "kim"]);
    assert_eq!(values("True", "'+'"), ["+", "'+'"]);
    let long = |last| format!("<{}{last}{}>", "wrap(".repeat(20), ")".repeat(20));
    let [wanted, found] = values(&long("owl"), &long("bat"));
    assert!(wanted.starts_with("...") && wanted.contains("owl") && found.contains("bat"), "{wanted} {found}");
}

#[test]
fn a_long_record_shows_what_its_constraint_tests() {
    let filler: String = (0..20).map(|number| format!(" a{number}: x")).collect();
    let grammar =
        load("grm", &format!("Rule S -> V <V> == [object: none]\nWord sees: [cat: V{filler} object: np]"));
    let [_, found] = grammar.parser().why(&["sees"]).unwrap().misses.remove(0).values;
    assert_eq!((&*found.value, &*found.source), ("[object=np, ...]", "\"sees\""));
}

#[test]
fn unknown_words_come_with_cures() {
    check(
        AGREEMENT,
        "the dgo \u{1b}",
        &[r#"unknown word "dgo"; did you mean "dog"?"#, r#"unknown word "\u{1b}""#],
    );
    let expected = [
        r#"unknown word "The"; did you mean "the"?"#,
        r#"unknown word "barks."; did you mean "barks"?"#,
        "try --tokenize --ignore-case",
    ];
    check(AGREEMENT, "The dog barks.", &expected);
    check("S -> '5'", "5!", &[r#"unknown word "5!"; did you mean "5"?"#, "try --tokenize"]);
    for word in ["-5", ".5", "$5"] {
        check("S -> '5'", word, &[&format!(r#"unknown word "{word}"; did you mean "5"?"#)]);
    }
}

#[test]
fn the_chart_lists_what_no_parse_uses() {
    let pieces = load("fcfg", AGREEMENT).parser().chart(&["the", "dog", "oops"]).unwrap();
    let found: Vec<_> = pieces.iter().map(|piece| (piece.category.as_str(), piece.span.clone())).collect();
    assert_eq!(found, [("Det", 0..1), ("NP", 0..2), ("N", 1..2)]);
}

#[test]
fn a_logical_constraint_is_named_with_the_value_that_breaks_it() {
    let why = |rules: &str| {
        let grammar = load("grm", &format!("{rules}\nWord a: [cat: A h: [p: 3]]\nWord b: [cat: B n: pl]"));
        grammar.parser().why(&["a", "b"]).unwrap().to_string()
    };
    let expected = [
        r#"S -> A B (g.grm:1) fails on "a b":"#,
        "  h is subject to [p: 3] -> [n: []] from a constraint (g.grm:2)",
        r#"  but [p=3] from "a b""#,
        "largest pieces: [A a] [B b]",
    ];
    assert_eq!(why("Rule S -> A B\n<A h> == [p: 3] ->\n [n: []]"), expected.join("\n"));
    let expected = [
        r#"S -> T B (g.grm:1) fails on "a b":"#,
        "  h is subject to ~[n: pl] from a constraint (g.grm:2)",
        r#"  but [n=pl, p=3] from "a b""#,
        "largest pieces: [S a b]",
    ];
    let rules = "Rule S -> T B <T h n> = <B n> <S h> = <T h>\nRule T -> A <T h> = <A h> <T h> == ~[n: pl]";
    assert_eq!(why(rules), expected.join("\n"));
}
