% Types, order, and building terms.
:- include('checks.inc').

test(types) :-
    Terms = [_, a, [], 1, 1.0, 99999999999999999999, f(x), [a]],
    forall(member(Test-Count, [var-1, atom-2, integer-2, float-1, number-3, atomic-5, compound-2, callable-4, is_list-2]),
           ( include(Test, Terms, Passed), length(Passed, Count) )).
test(standard_order) :-
    L^msort([f(a, a), g(b), b, 2, 1.0, a, f(z)], L) gives [[1.0, 2, a, b, f(z), g(b), f(a, a)]],
    compare(a, 1, 2) raises domain_error(order, a).
test(sorting) :-
    L^sort([b, a, b], L) gives [[a, b]], L^keysort([b-1, a-2, b-0], L) gives [[a-2, b-1, b-0]],
    L^sort(2, @>=, [a-1, b-2, c-1], L) gives [[b-2, a-1, c-1]], L^sort(2, @<, [a-1, b-2, c-1], L) gives [[a-1, b-2]],
    L^predsort([O, A, B]>>compare(O, B, A), [1, 3, 2, 3], L) gives [[3, 2, 1]],
    sort([a|_], _) raises instantiation_error, keysort([a], _) raises type_error(pair, a).
test(variants_and_subsumption) :-
    holds(f(X, Y, X) =@= f(Y, X, Y)), fails(f(X, X) =@= f(X, Y)),
    holds(subsumes_term(f(X, Y), f(Z, Z))), fails(subsumes_term(f(Z, Z), f(X, Y))), fails(subsumes_term(X, f(X))).
test(occurs_check) :- fails(unify_with_occurs_check(f(X, Y), f(Y, g(X)))), holds(unify_with_occurs_check(f(X), f(g(Y)))).
test(functor) :-
    T^functor(T, f, 2) gives [f(_, _)], (N/A)^functor([a], N, A) gives ['.'/2],
    functor(_, f(a), 1) raises type_error(atomic, f(a)), functor(_, f, 100000000000) raises representation_error(max_arity).
test(arg) :- X^arg(2, f(a, b), X) gives [b], fails(arg(0, f(a), _)), arg(_, f(a), _) raises instantiation_error.
test(univ) :-
    L^(f(a) =.. L) gives [[f, a]], T^(T =.. ['.', a, []]) gives [[a]], (_ =.. []) raises domain_error(non_empty_list, []).
test(variables) :-
    term_variables(f(X, g(Y, X)), Vs), Vs == [X, Y], term_singletons(f(X, g(Y, X)), Ss), Ss == [Y],
    (numbervars(f(X, Y), 25, 27), print(f(X, Y))) writes 'f(Z,A1)'.
test(assignment) :-
    T = f(1, 1), ( setarg(1, T, g(x)), nb_setarg(2, T, 2), T == f(g(x), 2), fail ; T == f(1, 2) ).
test(length) :-
    L^limit(2, length([a|L], _)) gives [[], [_]], L^length(L, 2) gives [[_, _]], length([a|b], _) raises type_error(list, _),
    length(_, -1) raises domain_error(_, -1), length(_, 1000000000000) raises resource_error(_).
test(bagof) :-
    (K-L)^bagof(V, member(K-V, [b-1, a-2, b-3]), L) gives [a-[2], b-[1, 3]],
    L^setof(V, K^member(K-V, [b-3, a-2, b-3]), L) gives [[2, 3]], fails(bagof(_, fail, _)),
    L^bagof(V, A^B^member(V-K, [1-f(A), 2-g, 3-f(B)]), L) gives [[2], [1, 3]], bagof(_, _^_, _) raises instantiation_error.
test(aggregates) :-
    R^aggregate_all(r(count, sum(X), max(X), min(X, x(X))), member(X, [2, 1, 3]), R) gives [r(3, 6, 3, min(1, x(1)))],
    N^aggregate_all(count, fail, N) gives [0], fails(aggregate_all(max(_), fail, _)),
    (K-N)^aggregate(count, X^member(K-X, [a-1, b-1, a-2]), N) gives [a-2, b-1].
test(sequences) :-
    X^distinct(member(X, [a, b, a])) gives [a, b], X^offset(1, limit(3, between(1, inf, X))) gives [2, 3],
    (X-Y)^order_by([desc(Y), asc(X)], member(X-Y, [b-1, c-2, a-1])) gives [c-2, a-1, b-1],
    L^(length(L, 2), foreach(between(1, 2, X), nth1(X, L, X))) gives [[1, 2]].
test(global_variables) :-
    ( nb_setval(v, f(1)), b_setval(v, 2), b_getval(v, 2), fail ; nb_getval(v, f(1)) ),
    nb_setval(v, 3), nb_getval(v, 3), nb_delete(v), nb_getval(v, _) raises existence_error(variable, v).
test(recorded_database) :-
    recordz(k(1), b, Reference), recorda(k(2), a), recordz(other, c), X^recorded(k(_), X) gives [a, b],
    erase(Reference), X^recorded(k(_), X) gives [a], flag(f, 0, 2 + 3), flag(f, 5, 5), gensym(s, s1), gensym(s, s2).
test(flags) :-
    set_prolog_flag(bounded, true) raises permission_error(modify, flag, bounded),
    set_prolog_flag(unknown, x) raises domain_error(flag_value, unknown+x),
    create_prolog_flag(mine, f(x), []), X^current_prolog_flag(mine, X) gives [f(x)].
test(sorting_agrees_with_comparing) :-
    Big is 2 ^ 70, Bigger is Big + 1, Low is -Big, Lower is Low - 1, functor(Wide, f, 300), functor(Wider, a, 301),
    Long = abcdefghijklmnopqrstu, atom_concat(Long, v, Longer), atom_concat(Long, vw, Longest),
    sort([_, _], [Older, Newer]),
    Parts = [Older, Newer, -1.5, -0.0, 0.0, 2.5, Lower, Low, -257, -256, -255, -1, 0, 1, 255, 256, Big, Bigger,
             '', '\0\', a, Long, Longer, Longest, b, é, z(1), [1], f(a, b), Wide, Wider],
    msort(Parts, Parts), reverse(Parts, Falling), sort(0, @>, Parts, Falling), append(Falling, Parts, Twice),
    forall(member(Before, [0, Long, Big]),
           ( maplist(paired(Before), Twice, Pairs), predsort(compare, Pairs, Expected), sort(Pairs, Sorted), Sorted == Expected,
             sort(0, @>, Pairs, Descending), reverse(Descending, Rising), Rising == Expected )),
    sort(Twice, Set), Set == Parts.

paired(Key, Value, Key-Value).
