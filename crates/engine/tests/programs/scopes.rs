//! Which predicates a module and a unit of tests can see.

use crate::{Project, program};

const MODULE: &str = ":- module(m, [inside/1]).
    inside(Goal) :- m:Goal.
    word :- write(hi).
    own(1).
    same(X, X).
    formats(A, B, C) :- format(atom(A), '<~@>', [word]), with_output_to(atom(B), format('~@~w', [word, a:b])),
        format_to_codes('~@', [word], Codes), atom_codes(C, Codes).
    single(A) :- format(atom(A), '~w', a:b).";

fn with_module() -> Project {
    Project::of(&[
        ("main.pl", ":- use_module(m). colour(red). own(2). word :- write(user)."),
        ("m.pl", MODULE),
    ])
}

#[test]
fn a_built_in_calls_goals_in_the_module_of_its_caller() {
    with_module().check(&[
        ("X = A-B-C, m:formats(A, B, C)", "'<hi>'-'hia:b'-hi"),
        ("m:single(A)", "'a:b'"),
        ("format(atom(A), '~@', [word])", "user"),
        ("inside(format(atom(A), '~@', word))", "hi"),
        ("inside(format(atom(A), '~@', [user:word]))", "user"),
        ("L = L, inside(findall(X, own(X), L))", "[1]"),
        ("inside(with_output_to(atom(A), word))", "hi"),
        ("N = N, inside(aggregate_all(max(X), own(X), N))", "1"),
        ("inside(maplist(same, L, [a]))", "[a]"),
        ("X = X, inside((freeze(Y, own(X)), Y = a))", "1"),
        ("X = X, inside((when(nonvar(Y), own(X)), Y = a))", "1"),
        ("inside(call_with_time_limit(60, own(X)))", "1"),
        ("inside(apply(own, [X]))", "1"),
    ]);
}

#[test]
fn a_module_sees_what_it_can_call() {
    with_module().check(&[
        ("inside(current_predicate(colour/1))", "yes"),
        ("inside(current_predicate(colour/N))", "1"),
        ("inside(current_predicate(Name, colour(_)))", "colour"),
        ("L = L, findall(N, inside(current_predicate(own/N)), L)", "[1]"),
        ("L = L, findall(M, current_predicate(M:colour/1), L)", "[user]"),
        ("inside(predicate_property(colour(_), number_of_clauses(N)))", "1"),
        ("with_output_to(atom(A), inside(listing(colour/1)))", "'colour(red).\\n\\n'"),
        ("with_output_to(atom(A), listing(m:_)), sub_atom(A, _, _, _, red)", "no"),
        ("current_predicate(same/2)", "no"),
    ]);
}

/// Whether the tests of some units pass.
fn passes(units: &str, which: &str) -> bool {
    let mut project = program(&format!(":- use_module(library(plunit)).\n{units}"));
    project.engine.streams.set_standard_error(Box::new(std::io::sink()));
    assert_eq!(project.complaints(), [""; 0]);
    match &*project.ask(which) {
        "yes" => true,
        "no" => false,
        other => panic!("{other}"),
    }
}

#[test]
fn each_unit_has_its_own_helpers_and_sees_the_program() {
    let units = ":- dynamic fact/1. count(N) :- aggregate_all(count, fact(_), N). v(0).
        :- begin_tests(u). v(1). test(a, all(X == [1])) :- v(X).
            test(b, [setup(assertz((fact(X) :- v(X)))), cleanup(retractall(fact(_))), N-Y == 1-1]) :- count(N), fact(Y).
            test(c, N == 0) :- count(N). :- end_tests(u).
        :- begin_tests(w, [setup(v(2))]). v(2). test(a, all(X == [2])) :- v(X). :- end_tests(w).
        test(outside).";
    assert!(passes(units, "run_tests, \\+ v(1), test(outside)"));

    let module =
        ":- module(m, []). hidden(1). :- begin_tests(u). test(a) :- hidden(1). :- end_tests(u). after.";
    let mut project = Project::of(&[("m.pl", module)]);
    project.engine.streams.set_standard_error(Box::new(std::io::sink()));
    project.check(&[("m:after, m:run_tests", "yes")]);
}

#[test]
fn the_options_of_a_test_decide_whether_it_passes() {
    for (test, expected) in [
        ("test(a, [true(X > 0), true(X > 5)]) :- X = 3", false),
        ("test(a, [X > 0, X < 5]) :- X = 3", true),
        ("test(a, X = [_]) :- X = [1, 2]", false),
        ("test(a, exception(ball)) :- throw(ball)", true),
        ("test(a, exception(ball))", false),
        ("test(a, error(type_error(_, _))) :- atom_length(f(x), _)", true),
        ("test(a, [nondet]) :- member(_, [1, 2])", true),
        ("test(a, setup(fail))", false),
        ("test(a, setup(throw(ball)))", false),
        ("test(a, condition(fail)) :- fail", true),
        ("test(a, blocked(slow)) :- fail", true),
        ("test(a, forall(member(X, [1, 2]))) :- X < 2", false),
        ("test(a, set(X == [b, a])) :- member(X, [a, b, a])", true),
        ("test(a, timeout(0.01)) :- repeat, fail", false),
    ] {
        assert_eq!(
            passes(&format!(":- begin_tests(u). {test}. :- end_tests(u)."), "run_tests"),
            expected,
            "{test}"
        );
    }
    assert!(!passes(":- begin_tests(u, [setup(fail)]). test(a). :- end_tests(u).", "run_tests"));
    let mixed = ":- begin_tests(u). test(good). test(bad) :- fail. :- end_tests(u).";
    assert!(passes(mixed, "run_tests(u:good)") && !passes(mixed, "run_tests([u:[good, bad]])"));
}
