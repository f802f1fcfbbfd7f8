% Choosing clauses: switches, guards, and the instructions that stand for built-ins.
:- include('checks.inc').

kind(X, variable) :- var(X), !.
kind(X, number) :- integer(X), !.
kind(_, other).

sign(N, negative) :- N < 0, !.
sign(N, zero) :- N =:= 0, !.
sign(_, positive).

larger(X, Y, Z) :- X >= Y, Z = X.
larger(X, Y, Z) :- X < Y, Z = Y.

both(a, b) :- !.
both(_, _).

first([X|_], Y, same) :- X == Y, !.
first(_, _, different).

is_last(Goal) :- call_cleanup(Goal, Done = true), Done == true.

test(a_guard_sees_what_the_head_binds) :-
    K^kind(_, K) gives [variable], K^kind(1, K) gives [number], X^kind(X, X) gives [other], kind(1, other).
test(a_guard_leaves_other_numbers_to_the_clause) :-
    S^sign(-1, S) gives [negative], S^sign(-0.5, S) gives [negative], S^sign(1 - 1, S) gives [zero],
    S^sign(1 << 80, S) gives [positive], sign(_, _) raises instantiation_error, sign(a, positive).
test(outputs_may_be_one_variable) :-
    (X-Y)^both(X, Y) gives [a-b], findall(X, both(X, X), [Z]), var(Z).
test(an_output_wakes_its_goals_before_the_test) :-
    S^sign(1, S) gives [positive],
    ( freeze(S, write(S)), sign(1, S) ) writes negativezeropositive,
    S^( freeze(S, S \== negative), sign(-1, S) ) gives [positive].
test(opposite_tests_leave_no_choice) :- is_last(larger(2, 1, M)), M == 2.
test(a_guard_looks_inside_an_argument) :-
    R^first([a], a, R) gives [same], R^first([f(x)], f(x), R) gives [same], R^first([_], b, R) gives [different].
test(arguments_in_line) :-
    T = f(a, b), arg(2, T, b), \+ arg(3, T, _), \+ arg(0, T, _), arg(2, [a|b], b),
    functor(T, N, A), functor(U, N, A), U =@= f(_, _), functor(L, '.', 2), L = [_|_], functor(1.5, 1.5, 0),
    catch(arg(_, T, _), error(instantiation_error, arg/3), true).
test(floats_in_line) :-
    X = 1.5, 3.0 is X * 2, 0.75 is X / 2, 0.0 is X - X, Big = 1.0e308,
    catch(( _ is Big * 10, fail ), error(evaluation_error(float_overflow), _), true).
test(calls_of_terms) :-
    forall(between(1, 3, _), ( call(larger, 1, 2, 2), call(larger(1), 2, 2), call(user:larger(1, 2), 2) )).
test(counting) :- X^between(1, 3, X) gives [1, 2, 3], X^( freeze(X, X > 1), between(1, 3, X) ) gives [2, 3].
