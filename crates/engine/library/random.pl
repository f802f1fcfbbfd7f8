% Random numbers and random choices. `set_random/1` makes them repeatable.

%! `random(?X)`: a float between 0 and 1.
random(X) :- X is random_float.

%! `random(+Low, +High, ?X)`: a number from low up to, but not including, high; an integer if both are.
random(Low, High, X) :-
    (   integer(Low), integer(High) -> Low < High, X is Low + random(High - Low)
    ;   X is Low + (High - Low) * random_float
    ).

%! `random_between(+Low, +High, ?N)`: an integer from low to high.
random_between(Low, High, N) :- Low =< High, N is Low + random(High - Low + 1).

%! `maybe`: succeeds half of the time.
maybe :- maybe(0.5).

%! `maybe(+Probability)`: succeeds with this probability.
maybe(Probability) :- random_float < Probability.

%! `random_member(?Item, +List)`: one item of a list.
random_member(Item, List) :- random_place(List, N), nth1(N, List, Item).

%! `random_select(?Item, +List, ?Rest)`: one item of a list, and the others.
random_select(Item, List, Rest) :- random_place(List, N), nth1(N, List, Item, Rest).

random_place(List, N) :- must_be(list, List), length(List, Length), random_between(1, Length, N).

%! `random_permutation(+List, ?Shuffled)`: the items of a list in any order.
random_permutation(List, Shuffled) :-
    must_be(list, List), map_list_to_pairs(random_key, List, Pairs), keysort(Pairs, Sorted), pairs_values(Sorted, Shuffled).

random_key(_, Key) :- Key is random(1 << 59).

%! `randseq(+Count, +High, ?List)`: so many different integers from 1 to high, in any order.
randseq(Count, High, List) :-
    findall(N, between(1, High, N), All), random_permutation(All, Shuffled), length(List, Count), prefix(List, Shuffled).
