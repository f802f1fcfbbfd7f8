% Lists, pairs, sets, associations and lambdas.
:- include('checks.inc').

test(taking_lists_apart) :-
    (A+B)^append(A, B, [1]) gives [[]+[1], [1]+[]], (X-R)^select(X, [a, b], R) gives [a-[b], b-[a]],
    (I-X)^nth1(I, [a, b], X) gives [1-a, 2-b], L^nth0(1, L, x, [a, b]) gives [[a, x, b]], X^last([a, b], X) gives [b].
test(rearranging_lists) :-
    L^reverse(L, [1, 2]) gives [[2, 1]], L^permutation([1, 2], L) gives [[1, 2], [2, 1]],
    L^flatten([a, [[], [b]], _], L) gives [[a, b, _]], L^list_to_set([b, a, b], L) gives [[b, a]],
    L^clumped([a, a, b], L) gives [[a-2, b-1]], L^union([a, b], [b, c], L) gives [[a, b, c]].
test(measuring_lists) :- sum_list([1, 2.5], 3.5), max_list([1, 3, 2], 3), min_member(1, [a, 1, f(x)]), fails(max_list([], _)).
test(applying) :-
    L^maplist(plus, [1, 2], [3, 4], L) gives [[4, 6]], S^foldl(plus, [1, 2], 0, S) gives [3],
    (A-B)^partition(atom, [a, 1, b], A, B) gives [[a, b]-[1]], L^convlist(atom_number, [a, '1'], L) gives [[1]].
test(lambdas) :-
    maplist([X, Y]>>(Y is X * 2), [1, 2], [2, 4]), var(X), fails(maplist(Z/[Z]>>true, [a, b])), call([A]>>succ(A), 1, 2).
test(pairs) :-
    G^group_pairs_by_key([a-1, a-2, b-3], G) gives [[a-[1, 2], b-[3]]], T^transpose_pairs([a-2, b-1], T) gives [[1-b, 2-a]],
    option(a(1), [a = 1, a(2)]), option(b(3), [], 3).
test(ordered_sets) :-
    ord_union([a, c], [b, c, d], [a, b, c, d]), ord_intersection([a, c], [b, c, d], [c]), ord_subtract([a, c, e], [b, c], [a, e]),
    ord_symdiff([a, b], [b, c], [a, c]), ord_subset([b], [a, b]), fails(ord_memberchk(b, [a, c])), ord_disjoint([a], [b]).
test(associations_stay_ordered_and_balanced) :-
    set_random(seed(1)), randseq(200, 200, Keys), empty_assoc(Empty),
    foldl([K, A0, A]>>( put_assoc(K, A0, v(K), A), height(A, _) ), Keys, Empty, Full),
    numlist(1, 200, All), assoc_to_keys(Full, All), get_assoc(77, Full, v(77)),
    assoc_to_list(Full, Pairs), list_to_assoc(Pairs, Rebuilt), height(Rebuilt, _),
    foldl([K, A0, A]>>( del_assoc(K, A0, v(K), A), height(A, _) ), Keys, Full, Empty).
test(checking_types) :-
    must_be(list(atom), [a, 1]) raises type_error(atom, 1), must_be(list, [a|_]) raises instantiation_error,
    must_be(oneof([a]), b) raises domain_error(_, b), holds(must_be(nonneg, 0)).
test(file_names) :-
    (B-E)^file_name_extension(B, E, 'a.b/c.pl') gives ['a.b/c'-pl], file_base_name('a/b.c', 'b.c'), file_directory_name(a, '.').
test(solutions_in_batches) :-
    L^findnsols(2, X, between(1, 5, X), L) gives [[1, 2], [3, 4], [5]], L^findnsols(2, X, between(1, 2, X), L) gives [[1, 2]],
    L^findnsols(2, _, fail, L) gives [[]].
test(other_prologs_names) :-
    X^on_exception(ball(X), raise_exception(ball(1)), true) gives [1], (N-A)^genarg(N, f(a, b), A) gives [1-a, 2-b],
    writef('%w\\n%q %', [a, 'B']) writes 'a\n\'B\' %', T^read_from_chars("f(X, X).", T) gives [f(Y, Y)],
    (Q-R)^divmod(-7, 2, Q, R) gives [-4-1], M^(M is lcm(-4, 6)) gives [12],
    (V-Rest)^select_option(a(V), [b(1), a(2)], Rest, 0) gives [2-[b(1)]],
    T^read_term_from_atom('"a"', T, [double_quotes(atom)]) gives [a].

height(t, 0).
height(t(_, _, Balance, Left, Right), Height) :-
    height(Left, L), height(Right, R), abs(L - R) =< 1, compare(Balance, L, R), Height is max(L, R) + 1.
