% Adding, reading and removing clauses.
:- include('checks.inc').

fixed(1).
late(1).
:- dynamic(late/1).
:- public(shown/1).
shown(X) :- fixed(X).

test(order) :- assertz(a(2)), asserta(a(1)), assertz(a(3)), X^a(X) gives [1, 2, 3].
test(a_call_sees_the_clauses_of_its_start) :-
    assertz(b(1)), assertz(b(2)),
    X^(b(X), Y is X + 10, assertz(b(Y)), asserta(b(0))) gives [1, 2],
    X^(b(X), retractall(b(_))) gives [0, 0, 1, 2, 11, 12], fails(b(_)).
test(retracting) :-
    forall(member(C, [c(1), (c(2) :- fixed(_)), c(3)]), assertz(C)),
    X^retract(c(X)) gives [1, 3], B^retract((c(_) :- B)) gives [fixed(_)], fails(c(_)), fails(retract(none(_))).
test(a_clause_outlives_its_retraction) :-
    assertz((d(X) :- retract((d(_) :- _)), garbage_collect, member(X, [f(one), f(two)]))), Y^d(Y) gives [f(one), f(two)].
test(reading) :-
    assertz((e(X, G) :- G, \+ e(X, _))), (Y-H-B)^clause(e(Y, H), B) gives [P-Q-(call(Q), \+ e(P, _))],
    B^clause(shown(_), B) gives [fixed(_)], clause(fixed(_), _) raises permission_error(access, private_procedure, fixed/1),
    clause(none(_), 5) raises type_error(callable, 5), clause(atom(_), _) raises permission_error(_, _, atom/1).
test(reading_static_code) :-
    set_prolog_flag(protect_static_code, false), X^clause(fixed(X), true) gives [1], set_prolog_flag(protect_static_code, true).
test(refusals) :-
    assertz(fixed(2)) raises permission_error(modify, static_procedure, fixed/1),
    retract(fixed(_)) raises permission_error(_, _, _), abolish(fixed/1) raises permission_error(_, _, _),
    dynamic(fixed/1) raises permission_error(_, _, _), asserta((atom(_) :- true)) raises permission_error(_, _, atom/1),
    assertz((f :- 1)) raises type_error(callable, 1), assertz((_ :- true)) raises instantiation_error,
    assertz((a, b)) raises permission_error(_, _, (',')/2), holds(retract(late(1))).
test(abolishing) :-
    assertz(g(1)), abolish(g/1), g(_) raises existence_error(procedure, g/1), retractall(g(_)), fails(g(_)).
test(a_program_may_define_library_predicates) :-
    assertz(append(x, y, z)), X^append(X, _, _) gives [x], L^append([[a], [b]], L) gives [[a, b]], abolish(append/3).
test(references) :-
    assertz(h(1), First), asserta((h(X) :- fixed(X)), Second), R^clause(h(_), _, R) gives [Second, First],
    (H-B)^clause(H, B, Second) gives [h(Y)-fixed(Y)], erase(First), R^clause(h(_), _, R) gives [Second],
    erase(First) raises existence_error(db_reference, _), erase(x) raises type_error(db_reference, x).
test(properties) :-
    N^current_predicate(fixed/N) gives [1], fails(current_predicate(atom/1)), H^current_predicate(fixed, H) gives [fixed(_)],
    holds(predicate_property(atom(_), built_in)), N^predicate_property(fixed(_), number_of_clauses(N)) gives [1],
    M^predicate_property(findall(_, _, _), meta_predicate(M)) gives [findall(?, 0, ?)],
    current_predicate(fixed) raises type_error(predicate_indicator, fixed).
test(any_argument_is_indexed) :-
    forall(between(1, 40, N), ( M is N mod 20, assertz(i(x, N, f(g(M)))) )),
    call_det(i(_, 7, _), true), N^i(_, N, f(g(3))) gives [3, 23], assertz(i(y, _, _)), K^i(K, 7, _) gives [x, y].
test(a_shrunken_integer_is_the_small_one) :-
    Big is 2 ^ 100, Small is Big // 2 ^ 100, Edge is Big >> 39, Small == 1, Edge == 2305843009213693952, fixed(Small),
    forall(between(1, 20, N), ( Key is Edge - 10 + N, assertz(j(N, N)), assertz(j(Key, key(N))) )),
    V^j(Small, V) gives [1], V^j(Edge, V) gives [key(10)], Sum is Big + 5 - Big, V^j(Sum, V) gives [5].
test(listing) :-
    assertz((k(X, _) :- X = 'A', ( fixed(X) -> true ; fail ))),
    listing(k/2) writes ':- dynamic k/2.\n\nk(A, _) :-\n    A=\'A\',\n    (   fixed(A)\n    ->  true\n    ;   fail\n    ).\n\n'.
test(the_blackboard) :- ( bb_put(key, f(_)), fail ; bb_update(key, f(1), 2), bb_delete(key, 2), \+ bb_get(key, _) ).
