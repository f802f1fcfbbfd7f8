//! A rule that is split into a chain has the parses that it would have had if it were expanded.

use cil_render::Printer;

use super::{check, load};

const LEXICON: &str = "a: A <n> = sg, as: A <n> = pl, b: B <n> = sg, bs: B <n> = pl, c: C, c: C <n> = pl";

/// Optional constituents that no word has. They make a rule long, and change no parse.
fn padding() -> String {
    (0..11).map(|number| format!(" (Z_{number})")).collect()
}

/// Each parse of each sentence of up to three words, with the features of all of its nodes.
fn parses(grammar: &str) -> Vec<String> {
    let (mut parser, mut parses) = (load(grammar, LEXICON).unwrap().parser(), Vec::new());
    let words = ["", "a", "as", "b", "bs", "c"];
    for sentence in (0..216).map(|n| [n / 36, n / 6 % 6, n % 6].map(|digit| words[digit]).join(" ")) {
        for tree in parser.parse(&sentence.split_whitespace().collect::<Vec<_>>()).unwrap().trees() {
            let features = tree.nodes.iter().filter_map(|node| node.features);
            let lines: Vec<String> = features.map(|id| Printer::new(&tree.graph, [id]).line(id)).collect();
            parses.push(format!("{} {}", tree.brackets(), lines.join(" ")));
        }
    }
    parses.sort();
    parses
}

#[test]
fn the_parses_are_the_same() {
    for grammar in [
        "Rule S -> (A) @ (B) (C) <A n> = <B n> <B n> = <C n> <S n> = <C n>",
        "Rule S -> (A) (B) @ C <A n> = <C n> <C n> = <B n> <S h> = <C>",
        "Rule S -> A @ (C) B / {A / B C} <A n> = <C n> <C n> = <B n> <S k> = [of: x]",
        "Rule S -> (A) @ (B): {<A n> = sg <B n> = pl / <A n> = pl} <B k> = {x y}",
        "Rule S -> A (B) @ (C) <S n> = <A n> <S n> <= <B n> <C> == [n: pl] <S> == ~[n: sg]",
        "Rule T -> S (C) <S n> = <C n> Rule S -> (A) @ B <S n> = !du <S n> = <A n> <S> == ~[n: pl]",
        "Rule T -> X C Rule S -> A (B) @ (X_1) <X_1 n> = <A n> <X_1 cat> = C",
        "Rule X -> A @ (C) B <X cat> = <A cat> <X n> = <B n> <B n> = pl <X lex> = both",
    ] {
        let expected = parses(&grammar.replace('@', ""));
        assert!(!expected.is_empty(), "{grammar}");
        assert_eq!(parses(&grammar.replace('@', &padding())), expected, "{grammar}");
    }
}

#[test]
fn the_size_of_the_grammar_grows_with_the_length_of_the_rule() {
    let optional: String = (0..60).map(|number| format!(" (A_{number})")).collect();
    let agreement: String = (0..60).map(|number| format!(" <A_{number} n> = <B n>")).collect();
    let grammar = format!("Rule S ->{optional} B {agreement}");
    check(&grammar, LEXICON, "1: b, 60: as bs, 0: a bs, 1770: a a b");
    let loaded = load(&grammar, LEXICON).unwrap();
    assert!(loaded.summary().rule_count <= 2 * 61);
    let pieces = loaded.parser().chart(&["b"]).unwrap();
    assert_eq!(pieces.iter().map(|piece| &*piece.category).collect::<Vec<_>>(), ["B", "S"]);
}
