:- include('checks.inc').
:- discontiguous test/1.

sorted(Template, Goal, Sorted) :- findall(Template, Goal, All), msort(All, Sorted).

edge(a, b). edge(b, c). edge(c, a). edge(c, d).

:- table left/2, right/2, double/2.
left(X, Y) :- left(X, Z), edge(Z, Y).
left(X, Y) :- edge(X, Y).
right(X, Y) :- edge(X, Y).
right(X, Y) :- edge(X, Z), right(Z, Y).
double(X, Y) :- double(X, Z), double(Z, Y).
double(X, Y) :- edge(X, Y).

:- table [even/1, odd/1].
even(0).
even(N) :- odd(M), M < 9, N is M + 1.
odd(N) :- even(M), N is M + 1.

:- table fib/2.
fib(0, 1) :- !.
fib(1, 1) :- !.
fib(N, F) :- A is N - 1, B is N - 2, fib(A, X), fib(B, Y), F is X + Y.

:- table sum//1.
sum(S) --> sum(A), [+], !, [B], { S is A + B }.
sum(N) --> [N].

:- table shapes/1, undefined/1, looped/1.
shapes(f(X, X)). shapes(f(_, _)). shapes(f(Y, Y)). shapes(1.5). shapes(1.5).
looped(X) :- X = f(X).
looped(X) :- looped(X).

test(left_recursion) :- L^sorted(Y, left(a, Y), L) gives [[a, b, c, d]].
test(every_recursion_agrees) :-
    sorted(X-Y, left(X, Y), L), length(L, 12), sorted(X-Y, right(X, Y), L), sorted(X-Y, double(X, Y), L).
test(repeated_variable) :- L^sorted(X, double(X, X), L) gives [[a, b, c]].
test(mutual_recursion) :- L^sorted(N, odd(N), L) gives [[1, 3, 5, 7, 9]].
test(memo) :- F^fib(100, F) gives [573147844013817084101].
test(cut_after_a_left_recursive_call) :- S^sum(S, [1, +, 2, +, 3], _) gives [1, 3, 6].
test(variants_come_once) :- S^shapes(S) gives [f(X, X), f(_, _), 1.5].
test(no_clauses) :- fails(undefined(_)).
test(cyclic_answer) :- once(looped(X)), X = f(Y), X == Y.

:- table unreachable/1, degree/2, wins/1, liar/0, gathers/1, soft/1, by_call/1.
unreachable(X) :- member(X, [a, d]), \+ right(X, a).
degree(X, N) :- member(X, [a, d]), ( setof(Y, left(X, Y), Ys) -> length(Ys, N) ; N = 0 ).
wins(N) :- member(Take, [1, 2]), M is N - Take, M >= 0, \+ wins(M).
liar :- \+ liar.
gathers(L) :- findall(X, gathers(X), L).
soft(X) :- ( soft(_) *-> X = 1 ; X = 2 ).
by_call(X) :- G = (\+ by_call(X)), call(G).

test(stratified_negation) :- X^unreachable(X) gives [d].
test(setof_inside) :- (X-N)^degree(X, N) gives [a-4, d-0].
test(negation_of_smaller_calls) :- N^(between(0, 7, N), wins(N)) gives [1, 2, 4, 5, 7].
test(not_stratified) :-
    liar raises permission_error(access, incomplete_table, liar/0),
    liar raises permission_error(access, incomplete_table, liar/0),
    gathers(_) raises permission_error(access, incomplete_table, gathers/1),
    soft(_) raises permission_error(access, incomplete_table, soft/1),
    by_call(_) raises permission_error(access, incomplete_table, by_call/1).

road(a, b, 4). road(a, c, 1). road(c, b, 1). road(b, a, 1). road(b, d, 7).

:- table shortest(_, _, min), greatest(max), route(_, _, lattice(shorter/3)), ends(_, first, last).
shortest(X, Y, N) :- road(X, Y, N).
shortest(X, Y, N) :- shortest(X, Z, A), road(Z, Y, B), N is A + B.
greatest(N) :- road(_, _, N).
route(X, Y, [X, Y]) :- road(X, Y, _).
route(X, Y, [X|Rest]) :- road(X, Z, _), route(Z, Y, Rest).
shorter(A, B, C) :- length(A, M), length(B, N), ( M =< N -> C = A ; C = B ).
ends(X, Y, Y) :- road(X, Y, _).

test(min) :- L^sorted(Y-N, shortest(a, Y, N), L) gives [[a-3, b-2, c-1, d-9]].
test(bound_moded_argument) :- holds(shortest(a, b, 2)), fails(shortest(a, b, 4)).
test(max) :- N^greatest(N) gives [7].
test(lattice) :- R^route(c, d, R) gives [[c, b, d]].
test(first_and_last) :- (F-L)^ends(a, F, L) gives [b-c].
test(bad_declarations) :-
    table(p(_, least)) raises domain_error(table_mode, least),
    table(p(lattice(f/2))) raises domain_error(table_mode, _),
    table(_) raises instantiation_error,
    table(3) raises type_error(predicate_indicator, 3),
    table(atom/1) raises permission_error(modify, static_procedure, atom/1).

:- dynamic fact/1, armed/0.
:- table seen/1, fragile/1, guarded/1, outer/1, inner/1.
seen(X) :- fact(X).
fragile(0).
fragile(N) :- fragile(M), M < 3, ( M = 2, retract(armed) -> throw(broken) ; N is M + 1 ).
guarded(0).
guarded(N) :- catch((guarded(M), ( M = 1 -> throw(at(M)) ; M = 0, N = 1 )), at(_), N = caught).
outer(1).
outer(X) :- catch(inner(X), stop, X = 2).
inner(X) :- outer(X).
inner(_) :- throw(stop).

test(abolish) :-
    assertz(fact(1)), X^seen(X) gives [1], assertz(fact(2)), X^seen(X) gives [1],
    abolish_all_tables, X^seen(X) gives [1, 2],
    X^(seen(X), abolish_all_tables, garbage_collect) gives [1, 2].
test(an_exception_leaves_no_table) :-
    assertz(armed), catch((fragile(_), fail), broken, true), N^fragile(N) gives [0, 1, 2, 3].
test(a_resumed_call_keeps_its_catch) :- N^guarded(N) gives [0, 1, caught].
test(an_exception_inside_a_component) :- X^outer(X) gives [1, 2].

% Each way of needing all the answers of a goal, where that goal's table is still being filled.
:- table asks/2.
asks(_, 1).
asks(_, 2).
asks(Way, found(Result)) :- all_at_once(Way, asks(Way, X), X, Result).

all_at_once(count, Goal, _, N) :- aggregate_all(count, Goal, N).
all_at_once(bag, Goal, X, Bag) :- aggregate_all(bag(X), Goal, Bag).
all_at_once(setof, Goal, X, Set) :- setof(X, Goal, Set).
all_at_once(limit, Goal, _, _) :- limit(1, Goal).
all_at_once(offset, Goal, _, _) :- offset(1, Goal).
all_at_once(nth, Goal, _, N) :- call_nth(Goal, N).
all_at_once(findnsols, Goal, X, List) :- findnsols(5, X, Goal, List).
all_at_once(distinct, Goal, _, _) :- distinct(Goal).
all_at_once(foreach, Goal, X, _) :- foreach(Goal, X == 1).
all_at_once(forall, Goal, X, _) :- forall(Goal, X == 1).
all_at_once(called_forall, Goal, X, _) :- call(forall, Goal, X == 1).
all_at_once(called_negation, Goal, _, _) :- call(\+, Goal).
all_at_once(ignore, Goal, _, _) :- call(ignore, Goal).
all_at_once(condition, Goal, _, R) :- ( Goal -> R = some ; R = none ).
all_at_once(exclude, Goal, _, R) :- exclude(call, [Goal], R).

test(no_conclusion_is_drawn_from_an_unfinished_table) :-
    forall(clause_way(Way), asks(Way, _) raises permission_error(access, incomplete_table, asks/2)).

clause_way(Way) :-
    member(Way, [count, bag, setof, limit, offset, nth, findnsols, distinct, foreach, forall, called_forall,
                 called_negation, ignore, condition, exclude]).

:- table counts/1, marked/1, around/1, within/1.
counts(N) :- aggregate_all(count, shortest(a, _, _), N).
marked(0).
marked(Seen) :- b_setval(mark, inner), marked(M), M == 0, b_getval(mark, Seen).
around(0).
around(X) :- catch(within(X), late, X = caught).
within(X) :- around(X), throw(late).

test(a_finished_table_can_be_counted) :- N^counts(N) gives [4].
test(a_resumed_call_has_the_global_values_of_the_first_call) :- b_setval(mark, outer), X^marked(X) gives [0, outer].
test(a_catch_around_another_table_misses_what_is_thrown_after_waiting) :-
    catch(around(_), late, Missed = yes), Missed == yes.

% Calls with large ground terms are abbreviated, which must change no answer.
:- table rest_of/2, total/2, echo/2.
rest_of(List, List).
rest_of(List, Rest) :- rest_of(List, Longer), Longer = [_|Rest].
rest_of([_|List], Rest) :- findall(List, true, [Rest]).
total([], 0).
total([f(X, _)|Xs], Sum) :- total(Xs, Rest), Sum is X + Rest.
echo(Term, Term).

test(equal_answers_with_large_terms_come_once) :-
    numlist(1, 200, List), findall(N, ( rest_of(List, Rest), length(Rest, N) ), Lengths),
    msort(Lengths, Sorted), numlist(0, 200, Sorted).
test(a_large_term_is_read_again_after_backtracking) :-
    findall(f(1, 0.5), between(1, 150, _), Ones), append(Ones, [f(Last, _)], Open), append(Ones, [f(Last, a)], List),
    Sum^( member(Last, [1, 2, 36893488147419103232]), member(L, [List, Open]), total(L, Sum) )
        gives [151, 151, 152, 152, 36893488147419103382, 36893488147419103382].
test(a_large_term_is_read_again_after_setarg) :-
    findall(f(1, a), between(1, 150, _), List), total(List, 150), last(List, Last),
    holds(( setarg(1, Last, 2), total(List, 151) )), total(List, 150), nb_setarg(1, Last, 3), total(List, 152).
test(a_large_answer_outlasts_its_call) :-
    Large = ( findall(Atom, ( between(1, 300, N), atomic_list_concat([made, N], Atom) ), List) ),
    holds(( Large, echo(List, _) )), garbage_collect, Large, echo(List, Echo), Echo == List.
