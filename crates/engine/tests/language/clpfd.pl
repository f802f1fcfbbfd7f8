% library(clpfd): what each constraint leaves of the domains, its errors, and how constraints survive.
:- include('checks.inc').
:- use_module(library(clpfd)).

:- op(700, xfx, leaves).
Xs^Goal leaves Domains :- Found^(Goal, maplist(fd_dom, Xs, Found)) gives [Domains].

shown(Term, Copy-Goals) :- copy_term(Term, Copy, Goals).

queens(N, Rows) :- length(Rows, N), Rows ins 1..N, safe(Rows).
safe([]).
safe([Row|Rows]) :- foldl(apart(Row), Rows, 1, _), safe(Rows).
apart(Row, Other, D, E) :- Row #\= Other, abs(Row - Other) #\= D, E #= D + 1.

factorial(0, 1).
factorial(N, F) :- N #> 0, M #= N - 1, F #= N * G, factorial(M, G).

:- table small/1.
small(X) :- X in 1..2000, X #\= 7.

test(arithmetic) :-
    X^(3 #= X + 2) gives [1], X^(X #= 2^100 // 2^98) gives [4], fails(2*_ + 4*_ #= 1), fails(_ #= 1 // 0),
    [X, Y]^(X #= Y + 2, Y in 1\/5) leaves [3\/7, 1\/5], [X]^(X*X #= 144) leaves [-12\/12],
    [X]^(X mod 5 #= 3, X in 0..1000) leaves [3..998], [X]^(abs(X - 5) #= 2) leaves [3\/7],
    X^(2^X #= 1024) gives [10], [X]^(X in \ 3) leaves [inf..2\/4..sup], X^(X #= 6 rdiv 2) gives [3], fails(_ #= 7 rdiv 2).
test(unbounded) :-
    F^factorial(25, F) gives [15511210043330985984000000], N^factorial(N, 120) gives [5],
    Big is 10^30, Next is Big + 1, X^(X #> Big, X #< Big + 3, X #\= Big + 2) gives [Next],
    X^(X in Big..Next, label([X])) gives [Big, Next], holds((X #> Y, Y #> X, X #> 0)), holds((X #> X*X + Y, Y #> 0)).
test(unifying) :-
    fails((X #< Y, X = Y)), fails((X #\= Y, X = Y)), fails((all_different([X, Y]), X = Y)),
    X^(X + Y #= 6, X = Y) gives [3], [X]^(X in 1..5, Y in 4..9, X = Y) leaves [4..5],
    W^(freeze(X, W = woken), X in 1..2, X #> 1) gives [woken], fails((dif(X, Y), X #= Y)).
test(reifying) :-
    B^(X #= 3 #<==> B, X in 1..2\/4) gives [0], X^(X in 1..2, #\ X #= 1) gives [2],
    B^(X // Y #= 2 #<==> B, Y = 0) gives [0], [X]^(X in 1..9, X in 3..7 #<==> 0) leaves [1..2\/8..9],
    O^(zcompare(O, X, 5), X #< 3) gives [<], [X]^zcompare(>, X, 5) leaves [6..sup].
test(lists) :-
    fails(([X, Y, Z] ins 1..2, all_distinct([X, Y, Z]))), holds(([X, Y, Z] ins 1..2, all_different([X, Y, Z]))),
    [Z]^([X, Y] ins 1\/3, all_distinct([X, Y, Z])) leaves [inf..0\/2\/4..sup],
    [I, X]^(element(I, [10, 20, 30], X), X #> 15) leaves [2..3, 20\/30],
    [Y]^(tuples_in([[X, Y]], [[1, 2], [1, 5], [4, 0]]), X #< 3) leaves [2\/5],
    Z^([X, Y] ins 1..2, global_cardinality([X, Y, Z], [1-1, 2-1, 3-_])) gives [3],
    C^(global_cardinality([X], [1-_, 2-_], [cost(C, [[3, 4]])]), X = 2) gives [4],
    N^aggregate_all(count, (length(L, 5), circuit(L), label(L)), N) gives [24],
    T^transpose([[1, 2], [3, 4]], T) gives [[[1, 3], [2, 4]]].
test(automata) :-
    Arcs = [arc(a, 0, a), arc(a, 1, b, [C + 1]), arc(b, 0, a)],
    (L-N)^(length(L, 3), automaton(_, _, L, [source(a), sink(b)], Arcs, [C], [0], [N]), label(L))
        gives [[0, 0, 1]-1, [1, 0, 1]-2],
    L^(length(L, 2), automaton(L, [source(a), sink(b)], [arc(a, 5, b), arc(b, 7, b)])) gives [[5, 7]].
test(labelling) :-
    N^aggregate_all(count, (queens(6, Rows), labeling([ff], Rows)), N) gives [4],
    X^(X in -1..2, labeling([down, bisect], [X])) gives [2, 1, 0, -1],
    [X, Y]^(X in 1..3, Y in 1..2, once(labeling([ff, down, enum], [X, Y]))) gives [[3, 2]],
    [X, Y]^([X, Y] ins 1..2, labeling([max(X + Y), min(Y)], [X, Y])) gives [[2, 2], [2, 1], [1, 2], [1, 1]].
test(sets) :-
    list_to_fdset([5, 1, 2, 9], A), range_to_fdset(2..6, B), fdset_intersection(A, B, Both), fdset_to_list(Both, [2, 5]),
    fdset_union(A, B, Any), fdset_to_range(Any, 1..6\/9), fdset_size(Any, 7), fdset_subset(A, Any), \+ fdset_subset(Any, A),
    fdset_parts(A, 1, 2, Rest), fdset_min(Rest, 5), fdset_complement(A, Others), fdset_disjoint(A, Others),
    fdset_subtract(A, A, None), empty_fdset(None), is_fdset(A), \+ is_fdset(f), fdset_singleton(Four, 4),
    X^(X in_set Four) gives [4], [X]^(X in_set Both) leaves [2\/5].
test(errors) :-
    (_ #= a) raises domain_error(clpfd_expression, a), (_ in a) raises domain_error(clpfd_domain, a),
    (_ in _) raises instantiation_error, (a in 1..2) raises type_error(integer, a),
    (X in 1..2, X = a) raises type_error(integer, a), label([_]) raises instantiation_error,
    labeling([ff, ffc], []) raises domain_error(consistent_labeling_options, _),
    (foo #\/ _) raises domain_error(clpfd_reifiable_expression, foo), sum([_], foo, 1) raises domain_error(_, foo),
    all_different([_|_]) raises instantiation_error, (X = X + 1, X #= 1) raises type_error(acyclic_term, _),
    (_ #= 9^9^9^9) raises resource_error(_).
test(answers) :-
    S^(X #= Y*Y + 1, Y in 1..3, shown(X-Y, S)) gives [(A-B)-[A in 2..10, B in 1..3, A #= B*B + 1]],
    S^(X #< Y, Y in 1..5, X = 2, shown(Y, S)) gives [B-[B in 3..5]],
    S^(all_different([X, Y]), X = 1, shown(Y, S)) gives [B-[B in inf..0\/2..sup]],
    queens(5, Rows), shown(Rows, Copy-Goals), maplist(call, Goals), N^aggregate_all(count, label(Copy), N) gives [10].
test(copying) :-
    queens(6, Rows), copy_term(Rows, Copy), findall(Rows, true, [Found]), catch(throw(Rows), Caught, true),
    garbage_collect, Copy = [2|_], Found = [3|_], Caught = [4|_],
    Copy^label(Copy) gives [[2, 4, 6, 1, 3, 5]], Found^label(Found) gives [[3, 6, 2, 5, 1, 4]],
    Caught^label(Caught) gives [[4, 1, 5, 2, 6, 3]], N^aggregate_all(count, label(Rows), N) gives [4].
test(storing) :-
    X in 1..3, assertz(kept(X)), holds(kept(9)),
    copy_term(X, Copy, [Goal]), assertz((bounded(Copy) :- Goal)), holds(bounded(2)), fails(bounded(9)),
    small(A), small(B), A #\= 9, fails(B = 7), holds(B = 9).
test(long_propagation) :- fails(([X, Y] ins 1..50000, X #< Y, Y #< X)).
