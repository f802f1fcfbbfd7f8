//! Errors and warnings, each with its place.

use cil_syntax::{Diagnostic, Source};

/// `expected` has a line `severity line:column: message` for each diagnostic.
#[track_caller]
fn check(grammar: &str, lexicon: &str, expected: &str) {
    let show = |diagnostic: &Diagnostic| {
        let place = diagnostic.location().unwrap();
        let severity = if diagnostic.is_error() { "error" } else { "warning" };
        format!("{severity} {}:{}: {}", place.line, place.column, diagnostic.message)
    };
    let (_, diagnostics) = crate::patr::read(&Source::new("g", grammar), &[Source::new("l", lexicon)]);
    assert_eq!(diagnostics.iter().map(show).collect::<Vec<_>>().join("\n"), expected);
}

const LEXICON: &str = "\\w a\n\\c A\n";

#[test]
fn syntax_errors() {
    for (grammar, expected) in [
        ("", "1:1: this grammar has no `Rule`"),
        ("S -> A", "1:1: expected a statement such as `Rule` or `Let`, found `S`"),
        ("Rule S → A", "1:8: expected `->`, found `→`"),
        ("Rule S -> (A", "1:13: expected `)`, but the file ends"),
        ("Rule {name S -> A", "1:6: the name of this rule has no `}`"),
        ("; note\nRule S -> A | B", "2:13: `|` does not separate alternatives in PATR-II"),
        ("Rule S -> A <A f = x", "1:18: expected a feature or `>`, found `=`"),
        ("Rule S -> A <> = x", "1:13: this path is empty"),
        ("Rule S -> A <A f> x", "1:19: expected `=`, `<=` or `==`, found `x`"),
        ("Rule S -> A <A f> = x y", "1:23: expected an equation or the end of the rule, found `y`"),
        ("Rule S -> A: {<A f> <= x}", "1:21: a priority union cannot stand in a disjunction"),
        ("Rule S -> A: {<A f> == [g: x]}", "1:21: a logical constraint cannot stand in a disjunction"),
        ("Rule S -> A <A> == [f: x] & [g: x] / [h: x]", "1:36: `/` after `&` is ambiguous"),
        ("Define D as <in f> = x", "1:13: this path of a lexical rule must start with `out`"),
        ("Parameter Colour is red", "1:11: unknown parameter `Colour`"),
    ] {
        check(grammar, LEXICON, &format!("error {expected}"));
    }
}

#[test]
fn errors_of_meaning() {
    for (grammar, expected) in [
        ("Let a be <f> = x Let a be <f> = y", "1:22: `a` is defined twice"),
        ("Let a be <f> = x <f> = y", "1:18: this contradicts the features before it"),
        ("Let a be {[b] [c]}", "1:12: no earlier `Let` defines `b`"),
        ("Let a be <f> = <f g>", "1:10: this makes a value a part of itself"),
        ("Rule S -> A <A f> == x", "1:22: no earlier `Constraint` defines `x`"),
        ("Parameter Start symbol is T Rule S -> A", "1:27: no rule expands the start symbol `T`"),
    ] {
        check(grammar, LEXICON, &format!("error {expected}"));
    }
}

#[test]
fn reading_goes_on_after_an_error() {
    let expected = "error 1:8: expected `->`, found `A`\nerror 3:7: expected `be`, found `is`";
    check("Rule S A\n<A f> = end\nLet a is b\nRule S -> A", LEXICON, expected);
}

#[test]
fn what_has_no_effect_is_warned_of() {
    for (grammar, expected) in [
        ("Rule S -> A <B f> = x", "1:13: this has no effect, because the rule has no `B`"),
        ("Rule S -> A <A f: g> = x", "1:13: the colon in this path counts as a feature"),
        ("Rule S -> A A <A f> = x", "1:13: equations speak only of the first `A`"),
        ("Rule S_1 -> A <S f> = x", "1:15: this has no effect, because the rule has no `S`"),
        ("Rule S -> A <A f> = x <A f> = y", "1:23: the rule `S -> A` can never apply"),
        ("Let a be b Rule S -> A", "1:10: `b` is ignored: no earlier `Let` defines it"),
        ("Rule S -> A End B", "1:13: `End` ends the grammar here, and the rest of the file is ignored"),
        ("Rule S -> A | B", "1:13: `|` is taken to start a comment"),
    ] {
        check(grammar, LEXICON, &format!("warning {expected}"));
    }
}

#[test]
fn faults_of_a_lexicon() {
    for (lexicon, expected) in [
        ("a A", "error 1:1: this lexicon has no entry"),
        ("\\w a \\c A", "error 1:4: the marker `\\c` must stand at the beginning of a line"),
        ("\\w a\n\\c A\n\\f <f> =", "warning 3:9: expected a value, but the field ends"),
        ("\\w\n\\c A", "warning 1:1: this entry is left out, because it has no word"),
        ("\\w a", "warning 1:4: this entry is left out, because it has no category in a `\\c` field"),
        (
            "\\w a\n\\c A\n\\c B",
            "warning 2:1: this `\\c` field is ignored, because the entry has a later one",
        ),
        ("\\w a\n\\c A\n\\g one\n\u{feff}\\w b", "warning 4:1: this character is read as text"),
        ("\\w a\n\\c A B", "warning 1:4: `B` is ignored, because an entry has one category"),
        (
            "\\w a\n\\c A\n \\w b",
            "warning 3:2: this `\\w` is no marker, because it is not at the beginning of a line",
        ),
        ("\\w a\n\\c A\n\\f pl", "warning 3:4: `pl` is ignored: no earlier `Let` defines it"),
    ] {
        check("Rule S -> A", lexicon, expected);
    }
}

#[test]
fn limits() {
    let optional: String = (0..40).map(|n| format!(" (A_{n})")).collect();
    check(
        &format!("Rule S -> ({optional})"),
        LEXICON,
        "error 1:6: this rule stands for more than 16384 alternatives",
    );
    let cases = "{<A f> = x / <A g> = x} ".repeat(40);
    check(
        &format!("Rule S -> A: {cases}"),
        LEXICON,
        "error 1:6: this rule stands for more than 16384 alternatives",
    );
    check(
        &format!("Rule S -> {}", "(".repeat(100_000)),
        LEXICON,
        "error 1:111: brackets nest more than 100 deep",
    );
    check(
        &format!("Let a be <{}", "f ".repeat(100_000)),
        LEXICON,
        "error 1:10: a path has more than 1000 features",
    );
}

#[test]
fn templates_that_double_are_refused() {
    let doubling = (1..60).map(|n| format!("Let t{n} be [a: [t{0}] b: [t{0}]]\n", n - 1));
    let grammar: String = ["Let t0 be [a: x]\n".to_owned()].into_iter().chain(doubling).collect();
    let (_, diagnostics) = crate::patr::read(&Source::new("g", grammar), &[]);
    let messages: Vec<_> = diagnostics.iter().map(|diagnostic| &diagnostic.message).collect();
    assert_eq!(messages, ["this description has more than 100000 features"]);
}

const GRAMMAR: &str = "Let A be <n> = !sg [h: $1 {[f: x] [f: y]} g: $1] Define D as <out h> => <in g>.
                       Constraint Ok is ~([f: ^1] -> [g: ^1]) Parameter: Attribute order is é h.
                       Rule {name} S -> (X) {A / B_1}: {<X f> = x / <A h> = <S h>} <S h> <= <A g> <S> == Ok";

proptest::proptest! {
    #![proptest_config(proptest::test_runner::Config {
        rng_seed: proptest::test_runner::RngSeed::Fixed(1),
        failure_persistence: None,
        ..Default::default()
    })]

    #[test]
    fn a_damaged_grammar_gives_only_diagnostics_with_places(start: proptest::sample::Index, length in 0..30_usize) {
        let mut text: Vec<char> = GRAMMAR.chars().collect();
        let start = start.index(text.len());
        text.drain(start..text.len().min(start + length));
        let (grammar, lexicon) = (Source::new("g", String::from_iter(text)), Source::new("l", LEXICON));
        let (_, diagnostics) = crate::patr::read(&grammar, &[lexicon]);
        assert!(diagnostics.iter().all(|diagnostic| diagnostic.location().is_some()));
    }
}
