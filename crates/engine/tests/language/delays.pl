:- include('checks.inc').

waits(Term, Expected) :- copy_term(Term, Copy, Goals), expect(Term, Copy-Goals, Expected).

first(X, cut) :- X = 1, !.
first(_, other).

domain(X, Values) :- put_attr(Y, domain, Values), X = Y.

domain:attr_unify_hook(Values, Other) :-
    (   get_attr(Other, domain, More)
    ->  intersection(Values, More, Both), ( Both = [Only] -> Other = Only ; Both \== [], put_attr(Other, domain, Both) )
    ;   var(Other) -> put_attr(Other, domain, Values)
    ;   memberchk(Other, Values)
    ).

domain:attribute_goals(X) --> { get_attr(X, domain, Values) }, [domain(X, Values)].

test(freeze) :- (freeze(X, write(b)), write(a), X = 1, write(c)) writes abc, freeze(1, write(a)) writes a.
test(in_order) :- (freeze(X, write(a)), freeze(Y, write(c)), freeze(X, write(b)), X = Y, Y = 1) writes abc.
test(before_a_cut) :- R^(freeze(X, fail), first(X, R)) gives [other].
test(before_a_test) :- freeze(X, Y = 1), ( X = a, nonvar(Y) -> true ).
test(cut_is_local) :- Y^(freeze(X, !), freeze(X, true), member(X-Y, [a-1, b-2])) gives [1, 2].
test(woken_goals_backtrack) :- Y^(freeze(X, member(Y, [1, 2])), X = a) gives [1, 2].
test(undone) :- ( freeze(X, fail), fail ; X = 1 ).
test(either) :- (freeze(X, Y, write(a)), Y = 1, X = 2) writes a.
test(copies_keep_goals) :- findall(X, freeze(X, X > 1), [Y]), copy_term(Y, Z), fails(Y = 1), fails(Z = 1), Z = 2.
test(assert_drops_goals) :- freeze(X, fail), assertz(kept(X)), retract(kept(1)).
test(frozen) :- frozen(_, true), freeze(X, a), freeze(X, b), frozen(X, G), G == (freeze(X, a), freeze(X, b)).

test(dif) :- dif(a, b), fails(dif(a, a)), fails(dif(X, X)), dif(X, Y), fails(X = Y), X = 1, fails(Y = 1), Y = 2.
test(dif_of_compounds) :- dif(f(X, Y), f(Y, a)), fails((Y = a, X = a)), fails((X = Y, Y = a)), holds((X = a, Y = b)).
test(dif_through_aliases) :- dif(X, Y), X = A, Y = B, dif(A, c), dif(B, c), fails(A = B).
test(dif_on_cycles) :- dif(X, Y), X = f(X), fails(Y = f(f(Y))), Y = f(g(Y)).
test(dif_with_any_integer) :- X is -(1 << 60), dif(Y, X), fails(Y = X).
test(dif_satisfied) :- dif(f(X, Y), f(a, b)), waits(X-Y, A-B-[dif(f(A, B), f(a, b))]), Y = c, waits(X, _-[]).

test(when_nonvar) :- when(nonvar(X), Y = 1), var(Y), X = f(_), Y == 1.
test(when_ground) :- when(ground(f(X, Y)), Z = 1), X = g(W), Y = 1, var(Z), W = 2, Z == 1.
test(when_decided) :- when(?=(X, Y), Z = 1), X = f(A, _), Y = f(B, _), A = 1, var(Z), B = 2, Z == 1, when(?=(P, Q), R = 1), P = Q, R == 1.
test(when_joined) :- (when((nonvar(X), (nonvar(Y) ; ground(Z))), write(b)), Y = 1, write(a), X = 1, Z = 1) writes ab.
test(when_any_term) :- when(X, Y = 1), X = f(Z), var(Y), Z = 1, Y == 1.
test(shown_once) :- when((nonvar(X) ; nonvar(Y)), p), waits(X-Y, A-B-[when((nonvar(A) ; nonvar(B)), p)]), X = Y, waits(X, A-[when((nonvar(A) ; nonvar(A)), p)]).

test(own_solver) :- domain(X, [a, b, c]), fails(X = d), domain(X, [b, c, d]), waits(X, A-[domain(A, [b, c])]), domain(X, [a, c]), X == c.
test(attributes) :- put_attr(X, m, 1), put_attr(X, m, 2), get_attr(X, m, 2), waits(X, A-[put_attr(A, m, 2)]), del_attr(X, m), \+ attvar(X), X = 1.
test(attributes_backtrack) :- put_attr(X, m, 1), ( put_attr(X, m, 2), fail ; get_attr(X, m, 1) ).
test(term_attvars) :- put_attr(X, m, Y), put_attr(Y, m, X), term_attvars(f(X, _), L), L == [X, Y].
test(record_library_is_imported) :-
    solve(true) raises existence_error(procedure, solve/1), use_module(library(cil)), role(a, R, 1), locate(R, a, 1).
test(list_delete) :- L^delete([a, f(b), c, f(_)], f(_), L) gives [[a, c]].

test(a_catcher_wakes_before_the_recovery_branches) :-
    fails(( freeze(X, fail), catch(throw(a), X, ( true -> true ; true )) )),
    fails(( freeze(Y, fail), catch(throw(a), Y, ( fail ; true )) )),
    Z^( freeze(W, member(Z, [1, 2])), catch(throw(a), W, ( true, ! )) ) gives [1, 2].
test(a_catcher_wakes_after_the_clean_ups) :-
    ( freeze(X, write(2)), catch(call_cleanup(throw(3), write(1)), X, write(X)) ) writes '123',
    fails(( freeze(Y, fail), catch(call_cleanup(throw(a), write(clean)), Y, true) )) writes clean.

test(a_goal_that_is_over_leaves_no_attribute) :-
    dif(f(A, B), f(1, 2)), attvar(A), B = 3, \+ attvar(A), \+ get_attrs(A, _), term_attvars(A, []),
    when((nonvar(C) ; nonvar(D)), true), D = 1, \+ attvar(C),
    length(Xs, 40), numlist(1, 40, Ns), dif(Xs, Ns), last(Xs, 0), term_attvars(Xs, []).

% Equations that are too many to share a step are held against the test ?=/2, while variables are bound at random.
test(large_terms_are_decided_at_the_right_moment) :- forall(between(1, 150, Seed), decided_in_time(Seed)).
test(a_copy_of_a_large_dif_counts_for_itself) :-
    length(Xs, 20), numlist(1, 20, Ns), dif(Xs, Ns), copy_term(Xs, Ys),
    fails(maplist(=, Ys, Ns)), append(Front, [_], Ys), append(Front, [0], Ms), append(Front, _, Ns), Ys = Ms,
    fails(maplist(=, Xs, Ns)).

decided_in_time(Seed) :-
    length(As, 24), length(Bs, 24), append(As, Bs, Pool), when(?=(As, Bs), Woken = yes),
    bind_at_random(60, Seed, Pool, As-Bs, Woken).

bind_at_random(Count, Seed, Pool, As-Bs, Woken) :-
    (   ?=(As, Bs) -> Woken == yes
    ;   var(Woken),
        (   Count =:= 0 -> maplist(=, As, Bs), Woken == yes
        ;   Next is (Seed * 1103515245 + 12345) mod 2147483648,
            I is Next >> 8 mod 48, J is Next >> 14 mod 48, K is Next >> 20 mod 8,
            nth0(I, Pool, X), nth0(J, Pool, Y), nth0(K, [Y, Y, Y, Y, f(Y), f(Y), a, b], Value), ignore(X = Value),
            Less is Count - 1, bind_at_random(Less, Next, Pool, As-Bs, Woken)
        )
    ).
