//! Arguments that nothing tests are left out of a large forest, but only where that changes no count.

use crate::helpers::{load, parse, value, words};

/// Every bracketing has a term of its own.
const TREES: &str = "s(t(A, B)) --> s(A), s(B).\ns(x) --> [a].";

#[test]
fn terms_that_are_only_built_up_do_not_keep_parses_from_being_packed() {
    for extension in ["pl", "cil"] {
        let grammar = load(extension, &format!("{TREES}\nmain :- phrase(s(_), [a])."));
        let forest = parse(&grammar, &"a ".repeat(20));
        assert_eq!(forest.count().to_string(), "1767263190");
        assert_eq!(value(&forest.best().unwrap(), "s", &["1"]).matches("t(").count(), 19);
    }
}

#[test]
fn they_do_not_keep_a_failure_from_being_explained() {
    let grammar = load("pl", &format!("top --> s(_), b(1).\nb(2) --> [b].\n{TREES}"));
    let why = grammar.parser().why(&words(&format!("{}b", "a ".repeat(20)))).unwrap();
    assert_eq!(why.misses[0].values.clone().map(|side| side.value), ["1", "2"]);
}

#[test]
fn they_count_where_anything_looks_at_them() {
    // Ten words have 4,862 bracketings, too many for a small forest. In 1,430 the first word stands alone.
    for (rules, expected) in [
        ("top --> s(_).", 4862u32),
        ("top --> s(t(x, _)).", 1430),
        ("top --> s(T), { T = t(x, _) }.", 1430),
        ("top --> u(w(t(x, _))). u(w(T)) --> s(T).", 1430),
        ("top --> call(s, t(x, _)).", 1430),
        ("top --> ( s(T), end *-> { T = t(x, _) } ). end([], []).", 1430),
        ("top --> s(_), end, !. end([], []).", 1),
    ] {
        assert_eq!(
            parse(&load("pl", &format!("{rules}\n{TREES}")), &"a ".repeat(10)).count(),
            &expected.into(),
            "{rules}"
        );
    }
}
