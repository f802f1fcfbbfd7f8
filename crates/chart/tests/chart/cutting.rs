//! Text without spaces is cut so that it parses, if it can be.

use cil_parsing::{Exceeded, Limits};

use crate::load;

/// Each くるまで has two cuts, and only the word after it tells which is right.
const ERRANDS: &str = "
S -> Errand | Errand S
Errand -> Wait 'まつ' | N 'で' 'いく'
Wait -> 'くる' 'まで'
N -> 'くるま'";

#[test]
fn the_right_one_of_a_trillion_cuts_is_found() {
    let words = load("cfg", ERRANDS).parser().tokenize(&"くるまでいくくるまでまつ".repeat(20)).unwrap();
    assert_eq!(words.join(" "), ["くるま で いく くる まで まつ"; 20].join(" "));
}

#[test]
fn a_known_word_is_cut_if_only_its_parts_parse() {
    let grammar = load("cfg", "S -> '子' '犬' 'だ' | 'x' '子犬'");
    assert_eq!(grammar.words_of("「子犬」 だ。"), ["子", "犬", "だ"]);
    assert_eq!(grammar.words_of("子犬 だ"), ["子", "犬", "だ"]);
}

#[test]
fn without_a_parse_the_cut_has_the_fewest_words() {
    assert_eq!(load("cfg", "S -> '子' '犬' 'だ' | 'x' '子犬'").words_of("だ子犬"), ["だ", "子犬"]);
}

#[test]
fn the_search_keeps_to_the_limits() {
    let mut parser = load("cfg", ERRANDS).parser();
    parser.set_limits(Limits { edges: 10, ..Limits::default() });
    assert_eq!(parser.tokenize(&"くるまでいく".repeat(20)), Err(Exceeded::Edges(10)));
}
