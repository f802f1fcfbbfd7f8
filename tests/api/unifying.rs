//! Unifying written terms, which must agree with a query, and comparing terms.

use std::collections::HashSet;

use cil_lang::{Dialect, Graph, Node, Program, Source, Term};

/// Holds the outcome against what is expected, and against the query `left = right`.
#[track_caller]
fn check(dialect: Dialect, left: &str, right: &str, expected: &str) {
    let mut program = Program::new();
    program.load_source(Source::new("odd", "odd(N) :- N mod 2 =:= 1."), Dialect::Prolog).unwrap();
    program.set_dialect(dialect);
    let found = program.unify_texts(left, right).unwrap();
    assert_eq!(found.result.is_ok(), program.run(&format!("({left}) = ({right})")).unwrap());
    let shown = found.result.map_or_else(|clash| clash.to_string(), |term| term.to_string());
    let waiting = found.waiting.iter().map(Term::to_string);
    assert_eq!([shown].into_iter().chain(waiting).collect::<Vec<_>>().join(", "), expected);
}

#[test]
fn paths_are_followed() {
    let cil = |left, right, expected| check(Dialect::Cil, left, right, expected);
    cil("{agr/A#{num/sg}, n/A!num}", "{n/sg}", "{agr/{num/sg}, n/sg}");
    cil("{agr/A#{num/sg}, n/A!num}", "{n/pl}", "clash at n: sg against pl");
    cil("X#{n/X!a!b}", "{n/1}", "{a/{b/1}, n/1}");
    cil("{K/1, label/K}", "{label/size}", "{label/size, size/1}");
    cil("{Who/tea}", "{ann/tea}", "{ann/tea}");
    cil("X#a", "X#b", "clash: the condition a=b does not hold");
}

#[test]
fn conditions_are_solved() {
    let cil = |left, right, expected| check(Dialect::Cil, left, right, expected);
    cil("{age/X@(X > 2)}", "{age/7}", "{age/7}");
    cil("{age/X@(X > 2)}", "{age/1}", "clash: the condition 1>2 does not hold");
    cil("{age/X@(X > 2)}", "{name/mia}", "{age/X, name/mia}, freeze(X, X>2)");
    cil("[@odd, @odd]", "[3, 4]", "clash: the condition odd(4) does not hold");
    cil("X:member(X, [a, b])", "b", "b");
    cil("X:member(X, [a, b])", "c", "clash: a against c");
    cil("X:member(X, [])", "c", "clash: the condition member(X, []) does not hold");
    cil("f(X:dif(X, Y), Y)", "f(a, a)", "clash: the condition dif(a, a) does not hold");
    cil("f(X?)", "f(1)", "f(X), freeze(X, f(X)=f(1))");
}

#[test]
fn each_dialect_has_its_own_notations() {
    check(Dialect::Prolog, "a:b", "a:X", "a:b");
    check(Dialect::Prolog, "{a/1}", "{b/2}", "clash at 1!1: a against b");
    check(Dialect::Ig, "X:np(self => X)", "(number => sg)", "_A:np(number => sg, self => _A)");
    check(Dialect::Ig, "np(number => sg)", "np(number => pl)", "clash at number: sg against pl");
    let old = |left, right, expected| check(Dialect::Cil85, left, right, expected);
    old("(X with age := 3)", "(ann with town := ely)", "ann with age:=3, town:=ely");
    old("ann", "(_ with age := 3)", "ann with age:=3");
    old("f(ann, (_ with age := 3))", "f((_ with a := 1), (_ with age := 4))", "clash at 2!age: 3 against 4");
    old("(ann with age := 3)", "(bo with age := 3)", "clash: ann against bo");
    old("(X where X > 2)", "1", "clash: the condition 1>2 does not hold");
}

#[test]
fn terms_apart_share_no_variable() {
    let mut program = Program::new();
    assert!(program.unify_texts("f(X, a)", "f(b, X)").unwrap().result.is_err());
    assert_eq!(
        program.unify_texts_apart("f(X, a)", "f(b, X)").unwrap().result.unwrap().to_string(),
        "f(b, a)"
    );
}

#[test]
fn equal_terms_differ_only_in_the_names_of_variables() {
    let mut program = Program::new();
    let classes: [&[&str]; 9] = [
        &["f(X, X)", "f(Y, Y)"],
        &["f(X, Y)", "f(_, _)"],
        &["{a/R#{}, b/R}", "{b/S#{}, a/S}"],
        &["{a/{}, b/{}}"],
        &["[a, b|T]", "[a|[b|_]]"],
        &["[a, b]", "[a|[b|[]]]"],
        &["R#{self/R}", "S#{self/S}"],
        &["{1/a}"],
        &["{'1'/a}"],
    ];
    let terms = classes.map(|texts| texts.iter().map(|text| program.read(text).unwrap()).collect::<Vec<_>>());
    for (one, class) in terms.iter().enumerate() {
        for (other, others) in terms.iter().enumerate() {
            assert_eq!(class[0] == others[others.len() - 1], one == other, "{class:?} and {others:?}");
        }
    }
    assert_eq!(terms.iter().flatten().collect::<HashSet<_>>().len(), classes.len());
}

#[test]
fn equality_does_not_depend_on_how_a_term_was_built() {
    let variable = Term::variable();
    assert!(variable == variable.clone() && variable != Term::variable());
    assert_ne!(Term::from(1), Term::from(1.0));
    let mut graph = Graph::new();
    let (a, end) = (graph.atom("a"), graph.atom("[]"));
    let rest = graph.add(Node::List { items: vec![a], tail: Some(end) });
    let list = graph.add(Node::List { items: vec![a], tail: Some(rest) });
    assert_eq!(Term::new(graph, list), Term::list(["a".into(), "a".into()]));
}
