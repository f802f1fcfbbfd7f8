% Summing up the solutions of a goal, and choosing among them. `aggregate_all(count, member(_, [a, b]), N)`
% gives `N = 2`.

%! `aggregate_all(+Summary, 0:Goal, ?Result)`: sums up all solutions by `count`, `sum(E)`, `max(E)`, `min(E)`,
%! or `max(E, Witness)`, `min(E, Witness)`, `bag(T)`, `set(T)`, or a compound of those.
aggregate_all(Summary, Goal, Result) :-
    (   Summary == count
    ->  Counter = '$counter'(0),
        ( call(Goal), count_up(Counter, _), fail ; arg(1, Counter, Result) )
    ;   findall(Summary, Goal, Solutions), summed_up(Summary, Solutions, Result)
    ).

% Tabling knows '$counter'/1, and refuses to count the answers of a table that is still being filled.
count_up(Counter, Count) :- arg(1, Counter, Last), Count is Last + 1, nb_setarg(1, Counter, Count).

%! `aggregate_all(+Summary, ?Key, 0:Goal, ?Result)`: the same, over the solutions that differ in the key.
aggregate_all(Summary, Key, Goal, Result) :-
    findall(Key-Summary, Goal, All), sort(All, Pairs), summed_values(Summary, Pairs, Result).

%! `aggregate(+Summary, ^:Goal, ?Result)`: as `aggregate_all/3`, for each binding of the free variables.
aggregate(Summary, Goal, Result) :- bagof(Summary, Goal, Solutions), summed_up(Summary, Solutions, Result).

%! `aggregate(+Summary, ?Key, ^:Goal, ?Result)`: the same, over the solutions that differ in the key.
aggregate(Summary, Key, Goal, Result) :- setof(Key-Summary, Goal, Pairs), summed_values(Summary, Pairs, Result).

summed_values(Summary, Pairs, Result) :- pairs_values(Pairs, Solutions), summed_up(Summary, Solutions, Result).

summed_up(Summary, _, _) :- var(Summary), !, instantiation_error(Summary).
summed_up(count, Solutions, Count) :- !, length(Solutions, Count).
summed_up(bag(_), Solutions, Bag) :- !, maplist(arg(1), Solutions, Bag).
summed_up(set(_), Solutions, Set) :- !, maplist(arg(1), Solutions, Bag), sort(Bag, Set).
summed_up(sum(_), Solutions, Sum) :- !, maplist(arg(1), Solutions, Bag), sum_list(Bag, Sum).
summed_up(max(_), Solutions, Max) :- !, extreme(@>, Solutions, Max-_).
summed_up(min(_), Solutions, Min) :- !, extreme(@<, Solutions, Min-_).
summed_up(max(_, _), Solutions, Best) :- !, extreme(@>, Solutions, Max-max(_, Witness)), Best = max(Max, Witness).
summed_up(min(_, _), Solutions, Best) :- !, extreme(@<, Solutions, Min-min(_, Witness)), Best = min(Min, Witness).
summed_up(Summary, Solutions, Result) :-
    ( compound(Summary) -> true ; type_error(aggregate_template, Summary) ),
    Summary =.. [Name|Parts],
    foldl(summed_part(Solutions), Parts, Results, 1, _),
    Result =.. [Name|Results].

summed_part(Solutions, Part, Result, N, Next) :-
    maplist(arg(N), Solutions, Column), summed_up(Part, Column, Result), Next is N + 1.

% Expressions compare by value, and anything else in the standard order.
extreme(Order, Solutions, Best) :-
    maplist(arg(1), Solutions, Terms),
    ( catch(maplist(is, Keys, Terms), error(type_error(evaluable, _), _), fail) -> true ; Keys = Terms ),
    pairs_keys_values(Pairs, Keys, Solutions),
    sort(1, Order, Pairs, [First|_]),
    Best = First.

%! `foreach(0:Generator, 0:Goal)`: the conjunction of the goal's instances, one for each solution.
foreach(Generator, Goal) :-
    term_variables(Generator, Own),
    term_variables(Own-Goal, All), append(Own, Shared, All), !,
    findall(Shared-Goal, Generator, Instances),
    maplist(call_sharing(Shared), Instances).

call_sharing(Shared, Shared-Goal) :- call(Goal).

%! `call_nth(0:Goal, ?N)`: each solution with its number, counted from 1.
call_nth(Goal, N) :-
    (   var(N) -> Counter = '$counter'(0), call(Goal), count_up(Counter, N)
    ;   must_be(nonneg, N), N > 0, call_nth(Goal, Count), Count =:= N, !
    ).

%! `limit(+Count, 0:Goal)`: at most so many solutions.
limit(Count, Goal) :- Count > 0, call_nth(Goal, N), ( N >= Count -> ! ; true ).

%! `offset(+Count, 0:Goal)`: the solutions after the first so many.
offset(Count, Goal) :- call_nth(Goal, N), N > Count.

%! `order_by(+Keys, 0:Goal)`: the solutions, sorted by a list of `asc(Term)` and `desc(Term)`.
order_by(Keys, Goal) :-
    must_be(list, Keys), term_variables(Goal, Variables),
    maplist(arg(1), Keys, Terms), Row =.. [row, Variables|Terms],
    findall(Row, Goal, Rows),
    sorted_by_keys(Keys, 2, Rows, Sorted),
    member(Row, Sorted).

sorted_by_keys([], _, Rows, Rows).
sorted_by_keys([Key|Keys], N, Rows, Sorted) :-
    ( Key = asc(_) -> Order = (@=<) ; Key = desc(_) -> Order = (@>=) ; domain_error(order_specifier, Key) ),
    Next is N + 1, sorted_by_keys(Keys, Next, Rows, ByLater),
    sort(N, Order, ByLater, Sorted).

%! `distinct(0:Goal)`: the solutions, each once.
distinct(Goal) :- term_variables(Goal, Variables), distinct(Variables, Goal).

%! `distinct(?Witness, 0:Goal)`: the first solution for each value of the witness.
distinct(Witness, Goal) :-
    flag('$distinct', Search, Search + 1),
    call_cleanup(( call(Goal), is_fresh(Search, Witness) ), end_search(Search)).

end_search(Search) :- retractall(solution_seen(_, Search, _)).

:- dynamic(solution_seen/3).

is_fresh(Search, Witness) :-
    variant_hash(Witness, Hash),
    \+ ( solution_seen(Hash, Search, Earlier), Earlier =@= Witness ),
    assertz(solution_seen(Hash, Search, Witness)).

:- dynamic(found_solution/2).

%! `findnsols(+Count, ?Template, 0:Goal, ?List)`: as `findall/3`, but gives so many solutions at a time.
findnsols(Count, Template, Goal, List) :-
    must_be(nonneg, Count), copy_term(Template-Goal, Item-Copy), flag('$findnsols', Key, Key + 1), Full = full(no),
    (   Count > 0,
        call_nth(Copy, N), assertz(found_solution(Key, Item)),
        ( N mod Count =:= 0 -> nb_setarg(1, Full, yes) ; nb_setarg(1, Full, no), fail )
    ;   Full = full(no)
    ),
    findall(Found, taken_solution(Key, Found), List).

taken_solution(Key, Found) :- retract(found_solution(Key, Found)).
