% Control constructs and exceptions. Each case runs both compiled and through call/1.
:- include('checks.inc').
:- dynamic([compiled/1, noted/1]).

both(X^Goal, Expected) :-
    X^Goal gives Expected,
    retractall(compiled(_)), assertz((compiled(X) :- Goal)), Y^compiled(Y) gives Expected.

digit(1).
digit(2).
digit(3).

note(Event) :- assertz(noted(Event)).
notes(Expected) :- Event^retract(noted(Event)) gives Expected.

test(cut_in_conjunctions_and_branches) :-
    both(X^(digit(X), !), [1]), both((X-Y)^(digit(X), !, digit(Y)), [1-1, 1-2, 1-3]),
    both(X^(digit(X), ( true ; ! )), [1, 1]), both(X^(( !, fail ; X = 1 )), []),
    both(X^(digit(X), ( X > 1 -> ! ; true )), [1, 2]), both(X^(digit(X), user:!), [1]).
test(cut_is_local) :-
    both(X^(digit(X), call(!)), [1, 2, 3]), both(X^(digit(X), \+ (!, fail)), [1, 2, 3]),
    both(X^(digit(X), ( ! -> true ; fail )), [1, 2, 3]), both(X^(( !, fail -> X = a ; X = b )), [b]),
    both(X^(digit(X), catch(!, _, true)), [1, 2, 3]), both(X^(Cut = !, digit(X), Cut), [1, 2, 3]).
test(conditionals) :-
    both((X-Y)^(( digit(X) -> digit(Y), Y < 3 ; Y = no )), [1-1, 1-2]), both(X^(( fail -> X = 1 )), []),
    both(X^(( digit(X) *-> X > 1 ; X = no )), [2, 3]), both(X^(( fail *-> X = 1 ; X = no )), [no]),
    both(X^(( digit(X) *-> true )), [1, 2, 3]), both(X^(( digit(X), X > 1, ! *-> true ; X = no )), [2]).
test(negation_and_its_kin) :-
    both(X^(\+ \+ X = 1), [_]), both(X^once(digit(X)), [1]), both(X^ignore((digit(X), X > 5)), [_]),
    holds(forall(digit(X), X < 4)), fails(forall(digit(X), X < 3)), both(X^(repeat, digit(X), X > 1, !), [2]).
test(calls_with_more_arguments) :-
    both(X^call(digit, X), [1, 2, 3]), both(X^call(call(user:between(1), 2), X), [1, 2]),
    both(X^call(;, X = a, X = b), [a, b]), both(X^call(',', digit(X), !), [1]).
test(bodies_are_checked_before_they_run) :-
    call((note(ran), 1)) raises type_error(callable, (note(ran), 1)), notes([]),
    call((note(ran), _)) raises instantiation_error, notes([ran]),
    call(1, a) raises type_error(callable, 1), call(_:digit(_)) raises instantiation_error.
test(unknown_predicates) :-
    nowhere(1) raises existence_error(procedure, nowhere/1), m:nowhere raises existence_error(procedure, m:nowhere/0),
    setup_call_cleanup(set_prolog_flag(unknown, fail), \+ nowhere(1), set_prolog_flag(unknown, error)).
test(catching) :-
    both(X^catch(digit(X), _, fail), [1, 2, 3]), both(X^catch((digit(Y), Y > 1, throw(Y)), X, true), [2]),
    both(X^catch((X = 1, throw(a)), a, true), [_]), both(X^catch(catch(throw(a), b, X = in), a, X = out), [out]),
    both(X^catch(catch(throw(a), a, throw(b)), X, true), [b]), throw(_) raises instantiation_error.
test(a_catch_that_has_exited_catches_nothing) :-
    both(X^catch((catch(digit(_), _, X = in), throw(a)), _, X = out), [out]),
    both(X^(catch(( X = 1 ; throw(a) ), a, X = again)), [1, again]).
test(errors_name_their_predicate) :- Context^catch(atom_length(_, _), error(_, Context), true) gives [atom_length/2].
test(cleanup_runs_once_however_the_goal_ends) :-
    setup_call_cleanup(note(setup), note(goal), note(done)), note(after), notes([setup, goal, done, after]),
    \+ call_cleanup(fail, note(failed)), catch(call_cleanup(throw(a), note(thrown)), a, note(caught)),
    notes([failed, thrown, caught]),
    forall(call_cleanup(digit(X), note(last)), note(X)), notes([1, 2, last, 3]),
    call_cleanup(digit(_), note(cut)), note(before), !, note(after), notes([before, cut, after]).
test(cleanup_runs_before_a_failure_that_follows_its_cut) :-
    Open = call_cleanup(digit(_), note(cut)),
    forall(member(Goal, [\+ Open, not(Open), ( Open -> fail ), ( Open -> ( 1 = 2 ; fail ) ; true ), ( Open, !, fail )]),
           ( ( Goal -> true ; numlist(1, 50, _), note(failed) ), notes([cut, failed]) )).
test(cleanup_sees_the_setup_but_not_an_undone_goal) :-
    catch(( setup_call_cleanup(S = 1, digit(G), note(S-G-L)), L = later, throw(a) ), a, true), notes([1-_-_]),
    \+ setup_call_cleanup(fail, true, note(never)), notes([]),
    setup_call_cleanup(true, true, _) raises instantiation_error,
    X^catch(call_cleanup(throw(first), throw(second)), X, true) gives [first].
test(last_solutions) :- (X-Last)^call_det(digit(X), Last) gives [1-false, 2-false, 3-true].
test(time_limits) :-
    Ball^catch(call_with_time_limit(0, (repeat, fail)), Ball, true) gives [time_limit_exceeded],
    X^call_with_time_limit(1000, digit(X)) gives [1].
test(lasting_assignment) :-
    State = state([]),
    ( digit(X), digit(Y), X > Y, arg(1, State, Old), Q is X / Y, nb_setarg(1, State, [Q|Old]), fail ; true ),
    numlist(1, 50, _), garbage_collect, State == state([1.5, 3.0, 2.0]).

test(choice_points_in_a_row_ask_for_room_on_the_stack) :-
    numlist(1, 2000, Numbers), foldl(or_equal(X), Numbers, fail, Body),
    assertz((nested_to_the_left(X) :- Body)), findall(Y, nested_to_the_left(Y), Numbers).

or_equal(X, Number, Left, (Left ; X = Number)).
