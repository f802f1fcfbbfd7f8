//! The tokens that colour a grammar.

use cil_parsing::{Backend, Formalism};

/// `expected` has each token after the first three letters of its kind.
#[track_caller]
fn check(formalism: Formalism, is_lexicon: bool, text: &str, expected: &str) {
    let tokens = cil_chart::ChartBackend.tokens(formalism, text, is_lexicon).into_iter();
    let shown: Vec<String> =
        tokens.map(|(range, kind)| format!("{:.3}:{}", format!("{kind:?}"), &text[range])).collect();
    assert_eq!(shown.join(" "), expected);
}

#[test]
fn nltk() {
    check(
        Formalism::Pcfg,
        false,
        "# a\n% start S\nS -> é 'b' [0.5] # c",
        "Com:# a Key:% start Cat:S Cat:S Ope:-> Cat:é Wor:'b' Num:[0.5] Com:# c",
    );
    let expected = "Cat:S Lab:+A Lab:B Ope:= Var:?x Lab:C Ope:= Cat:t Lab:D Ope:= Num:-1 Lab:E Ope:= For:<p -> q> Ope:/ Cat:N Ope:-> Wor:'open";
    check(Formalism::Fcfg, false, "S[+A, B=?x, C=t[D=-1], E=<p -> q>]/N -> 'open", expected);
}

#[test]
fn patr() {
    let expected = "Key:Let Val:t Key:be Lab:f Var:$1 Com:; a Key:Rule Com:{a b} Cat:S Ope:= Cat:A Ope:/ Cat:B Cat:A Lab:f Ope:= Val:end";
    check(Formalism::Patr, false, "Let t be [f: $1] ; a\nRule {a b} S = {A / B} <A f> = end.", expected);
    let expected = r"Com:; a Key:\w Wor:New Wor:York Key:\c Cat:N Key:\f Val:t Lab:f Ope:= Val:x";
    check(Formalism::Patr, true, "; a\n\\w New York\n\\c N\n\\f t <f> = x\n", expected);
}
