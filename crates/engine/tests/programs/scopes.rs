//! Which predicates a module and a unit of tests can see.

use cil_syntax::{Dialect, Source};

use crate::{Project, program, summary};

const MODULE: &str = ":- module(m, [inside/1]).
    inside(Goal) :- m:Goal.
    word :- write(hi).
    own(1).
    same(X, X).
    formats(A, B, C) :- format(atom(A), '<~@>', [word]), with_output_to(atom(B), format('~@~w', [word, a:b])),
        format_to_codes('~@', [word], Codes), atom_codes(C, Codes).
    tell_word :- print_message(informational, format('~@', [note])), debug(m), debug(m, '~@', [note]).
    :- dynamic noted/0.
    note :- assertz(noted).
    single(A) :- format(atom(A), '~w', a:b).";

fn with_module() -> Project {
    Project::of(&[
        ("main.pl", ":- use_module(m). colour(red). own(2). word :- write(user)."),
        ("m.pl", MODULE),
    ])
}

#[test]
fn a_built_in_calls_goals_in_the_module_of_its_caller() {
    let mut project = with_module();
    project.engine.streams.set_standard_error(Box::new(std::io::sink()));
    project.check(&[
        ("N = N, m:tell_word, aggregate_all(count, m:noted, N)", "2"),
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

#[test]
fn the_goals_of_a_test_are_expanded_as_those_of_a_clause() {
    let records = ":- dialect(cil). :- begin_tests(u).
        test(body, V == 1) :- X = {a/1}, V = X!a.
        test(options, [setup(X#{a/1} = {b/2}), X!b == 2]).
        test(delay) :- Y is X? + 1, X = 1, Y == 2.
        test(wrong, X!a == 2) :- X = {a/1}.
        :- end_tests(u).";
    assert!(passes(records, "run_tests(u:[body, options, delay]), \\+ run_tests(u:wrong)"));
    let hooked = "goal_expansion(old, true). :- begin_tests(u). test(a) :- old. :- end_tests(u).";
    assert!(passes(hooked, "run_tests"));
}

#[test]
fn a_test_that_goes_wrong_is_reported_in_words() {
    for (test, expected) in [
        ("test(a, X == 1) :- X = 2", "test a: this does not hold: 2==1"),
        ("test(a, all(X == [1])) :- X = 2", "test a: this does not hold: [2]==[1]"),
        ("test(a, forall(member(X, [1, 2]))) :- X < 2", "test a, with member(2,[1,2]): failed"),
        ("test(a, fail)", "test a: succeeded, and should not have"),
        ("test(a, setup(fail))", "test a: the setup failed: fail"),
        ("test(a) :- throw(ball)", "test a: threw ball"),
        ("test(a) :- atom_length(_, _)", "test a: atom_length/2: an argument is not bound enough"),
    ] {
        let hook = "message_hook(format(F, As), Kind, _) :- format(atom(T), F, As), assertz(said(Kind, T)).";
        let mut project = program(&format!("{hook} :- begin_tests(u). {test}. :- end_tests(u)."));
        let said = project.ask("T = T, \\+ run_tests, said(error, All), sub_atom(All, B, _, _, 'test a'), sub_atom(All, B, _, 0, T)");
        assert!(said.contains(expected), "{said}");
    }
}

#[test]
fn a_check_knows_the_units_and_runs_no_test() {
    let units =
        ":- begin_tests(u). v(1). test(a) :- v(1). test(b, fail) :- v(2). test(c) :- halt. :- end_tests(u).
        :- begin_tests(w). test(a, setup(assertz(made))) :- made. v(2).
        test(b) :- v(2), misspelled. :- end_tests(w).";
    let mut project = program("");
    project.errors = project.engine.check(&Source::new("units.pl", units), Dialect::Prolog).unwrap();
    assert_eq!(project.complaints(), [""; 0]);
    let undefined: Vec<String> = project.engine.undefined().iter().map(summary).collect();
    assert_eq!(undefined, ["Warning 3: plunit_w:misspelled/0 is not defined"]);
}
