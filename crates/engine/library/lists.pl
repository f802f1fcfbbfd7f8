% The everyday predicates on lists, such as `member/2`, `append/3` and `nth1/3`.

%! `member(?Item, ?List)`: each item of a list.
member(X, [Y|Ys]) :- member_(Ys, X, Y).

% Looking one item ahead leaves no choice point after the last.
member_(_, X, X).
member_([Y|Ys], X, _) :- member_(Ys, X, Y).

%! `memberchk(?Item, +List)`: unifies with the first item that fits.
memberchk(X, [Y|Ys]) :- ( X = Y -> true ; memberchk(X, Ys) ).

%! `append(?Front, ?Back, ?Whole)`: the whole list is the front followed by the back.
append([], Ys, Ys).
append([X|Xs], Ys, [X|Zs]) :- append(Xs, Ys, Zs).

%! `append(+Lists, ?Whole)`: joins a list of lists.
append([], []).
append([Xs|Xss], Whole) :- append(Xs, Rest, Whole), append(Xss, Rest).

%! `prefix(?Front, ?List)`: the list starts with the front.
prefix(Front, List) :- append(Front, _, List).

%! `select(?Item, ?List, ?Rest)`: the list without one occurrence of the item.
select(X, [Y|Ys], Rest) :- select_(Ys, Y, X, Rest).

select_(Ys, X, X, Ys).
select_([Z|Zs], Y, X, [Y|Rest]) :- select_(Zs, Z, X, Rest).

%! `selectchk(?Item, +List, ?Rest)`: the list without the first item that fits.
selectchk(X, List, Rest) :- select(X, List, Rest0), !, Rest = Rest0.

%! `select(?Old, ?List, ?New, ?Changed)`: the list with one item replaced.
select(X, [X|Xs], Y, [Y|Xs]).
select(X, [Z|Xs], Y, [Z|Ys]) :- select(X, Xs, Y, Ys).

%! `nextto(?A, ?B, ?List)`: the second follows the first in a list.
nextto(X, Y, [X,Y|_]).
nextto(X, Y, [_|Zs]) :- nextto(X, Y, Zs).

%! `nth0(?Index, ?List, ?Item)`: the item at a place counted from 0.
nth0(Index, List, Item) :- nth_from(0, Index, List, Item).

%! `nth1(?Index, ?List, ?Item)`: the item at a place counted from 1.
nth1(Index, List, Item) :- nth_from(1, Index, List, Item).

nth_from(Base, Index, List, Item) :-
    (   integer(Index) -> Skip is Index - Base, Skip >= 0, nth_known(Skip, List, Item)
    ;   var(Index) -> List = [X|Xs], nth_each(Xs, X, Item, Base, Index)
    ;   type_error(integer, Index)
    ).

nth_known(Skip, [X|Xs], Item) :-
    (   Skip =:= 0 -> Item = X
    ;   Next is Skip - 1, nth_known(Next, Xs, Item)
    ).

nth_each(_, Item, Item, Index, Index).
nth_each([X|Xs], _, Item, Here, Index) :- Next is Here + 1, nth_each(Xs, X, Item, Next, Index).

%! `nth0(?Index, ?List, ?Item, ?Rest)`: as `nth0/3`, with the other items.
nth0(Index, List, Item, Rest) :- nth_rest(0, Index, List, Item, Rest).

%! `nth1(?Index, ?List, ?Item, ?Rest)`: as `nth1/3`, with the other items.
nth1(Index, List, Item, Rest) :- nth_rest(1, Index, List, Item, Rest).

nth_rest(Base, Index, List, Item, Rest) :-
    (   var(Index)
    ->  nth_split(List, Item, Rest, Base, Index)
    ;   must_be(integer, Index), Skip is Index - Base, Skip >= 0,
        length(Front, Skip), append(Front, [Item|Back], List), append(Front, Back, Rest)
    ).

nth_split([Item|Rest], Item, Rest, Index, Index).
nth_split([X|Xs], Item, [X|Rest], Here, Index) :- Next is Here + 1, nth_split(Xs, Item, Rest, Next, Index).

%! `last(?List, ?Item)`: the last item of a list.
last([X|Xs], Last) :- last_(Xs, X, Last).

last_([], Last, Last).
last_([X|Xs], _, Last) :- last_(Xs, X, Last).

%! `same_length(?A, ?B)`: two lists with as many items.
same_length([], []).
same_length([_|Xs], [_|Ys]) :- same_length(Xs, Ys).

%! `proper_length(@List, ?Length)`: the length of a list that ends in `[]`; fails for anything else.
proper_length(List, Length) :- is_list(List), length(List, Length).

%! `reverse(?List, ?Reversed)`: the same items in the opposite order.
reverse(List, Reversed) :-
    ( var(List) -> same_length(Reversed, List) ; true ),
    reverse_(List, [], Reversed).

reverse_([], Reversed, Reversed).
reverse_([X|Xs], Seen, Reversed) :- reverse_(Xs, [X|Seen], Reversed).

%! `permutation(?List, ?Permuted)`: the same items in each order.
permutation(List, Permuted) :- same_length(List, Permuted), permutation_(List, Permuted).

permutation_([], []).
permutation_([X|Xs], [Y|Ys]) :- select_(Xs, X, Y, Rest), permutation_(Rest, Ys).

%! `flatten(+Nested, ?Flat)`: the items of a list and of all lists within it.
flatten(Nested, Flat) :- flatten_(Nested, Flat0, []), Flat = Flat0.

flatten_(X, Flat, Rest) :-
    (   var(X) -> Flat = [X|Rest]
    ;   X == [] -> Flat = Rest
    ;   X = [Y|Ys] -> flatten_(Y, Flat, Middle), flatten_(Ys, Middle, Rest)
    ;   Flat = [X|Rest]
    ).

%! `clumped(+List, ?Pairs)`: each run of identical items as `Item-Count`.
clumped([], []).
clumped([X|Xs], [X-Count|Pairs]) :- clump(Xs, X, 1, Count, Rest), clumped(Rest, Pairs).

clump([Y|Ys], X, Seen, Count, Rest) :- X == Y, !, More is Seen + 1, clump(Ys, X, More, Count, Rest).
clump(Rest, _, Count, Count, Rest).

%! `numlist(+Low, +High, ?List)`: the integers from low to high.
numlist(Low, High, List) :- must_be(integer, Low), must_be(integer, High), Low =< High, numlist_(Low, High, List).

numlist_(Low, High, [Low|Rest]) :-
    (   Low =:= High -> Rest = []
    ;   Next is Low + 1, numlist_(Next, High, Rest)
    ).

%! `sum_list(+Numbers, ?Sum)`: the sum of a list.
sum_list(Numbers, Sum) :- sum_list_(Numbers, 0, Sum).

sum_list_([], Sum, Sum).
sum_list_([X|Xs], Sum0, Sum) :- Sum1 is Sum0 + X, sum_list_(Xs, Sum1, Sum).

%! `sumlist(+Numbers, ?Sum)`: the same as `sum_list/2`.
sumlist(Numbers, Sum) :- sum_list(Numbers, Sum).

%! `max_list(+Numbers, ?Max)`: the greatest number of a list.
max_list([X|Xs], Max) :- foldl(greater_number, Xs, X, Max).

greater_number(X, Y, Max) :- Max is max(Y, X).

%! `min_list(+Numbers, ?Min)`: the least number of a list.
min_list([X|Xs], Min) :- foldl(lesser_number, Xs, X, Min).

lesser_number(X, Y, Min) :- Min is min(Y, X).

%! `max_member(?Max, +List)`: the last item in the standard order.
max_member(Max, List) :- max_member(@=<, Max, List).

%! `min_member(?Min, +List)`: the first item in the standard order.
min_member(Min, List) :- max_member(@>=, Min, List).

%! `max_member(2:AtMost, ?Max, +List)`: the greatest item, by a test that acts as `=<`.
max_member(AtMost, Max, [X|Xs]) :- foldl(greater_by(AtMost), Xs, X, Max).

greater_by(AtMost, X, Best0, Best) :- ( call(AtMost, X, Best0) -> Best = Best0 ; Best = X ).

%! `min_member(2:AtMost, ?Min, +List)`: the least item, by a test that acts as `=<`.
min_member(AtMost, Min, [X|Xs]) :- foldl(lesser_by(AtMost), Xs, X, Min).

lesser_by(AtMost, X, Best0, Best) :- ( call(AtMost, Best0, X) -> Best = Best0 ; Best = X ).

%! `is_set(@List)`: a list without identical items.
is_set(List) :- is_list(List), sort(List, Set), same_length(List, Set).

%! `list_to_set(+List, ?Set)`: the first of each group of identical items, in their order.
list_to_set(List, Set) :-
    must_be(list, List),
    foldl(numbered_item, List, Numbered, 0, _),
    sort(1, @<, Numbered, Firsts),
    sort(2, @<, Firsts, InOrder),
    pairs_keys(InOrder, Set).

numbered_item(X, X-N, N, Next) :- Next is N + 1.

%! `subset(+Part, +Whole)`: each item of the part is in the whole.
subset([], _).
subset([X|Xs], Whole) :- memberchk(X, Whole), subset(Xs, Whole).

%! `subtract(+List, +Unwanted, ?Rest)`: the items that are not among the unwanted.
subtract([], _, []).
subtract([X|Xs], Ys, Rest) :- ( memberchk(X, Ys) -> Rest = Zs ; Rest = [X|Zs] ), subtract(Xs, Ys, Zs).

%! `intersection(+A, +B, ?Both)`: the items of the first list that are in the second.
intersection([], _, []).
intersection([X|Xs], Ys, Both) :- ( memberchk(X, Ys) -> Both = [X|Zs] ; Both = Zs ), intersection(Xs, Ys, Zs).

%! `union(+A, +B, ?Either)`: the items that only the first list has, followed by the second.
union(Xs, Ys, Either) :- subtract(Xs, Ys, Only), append(Only, Ys, Either).

%! `predsort(3:Compare, +List, ?Sorted)`: sorts by a relation like `compare/3`, and drops items that are `=`.
predsort(Compare, List, Sorted) :- length(List, Length), merge_sort(Length, Compare, List, _, Sorted0), !, Sorted = Sorted0.

merge_sort(0, _, Rest, Rest, []) :- !.
merge_sort(1, _, [X|Rest], Rest, [X]) :- !.
merge_sort(Length, Compare, List, Rest, Sorted) :-
    Half is Length // 2, Other is Length - Half,
    merge_sort(Half, Compare, List, Middle, Xs),
    merge_sort(Other, Compare, Middle, Rest, Ys),
    merge_by(Xs, Ys, Compare, Sorted).

merge_by([], Ys, _, Ys) :- !.
merge_by(Xs, [], _, Xs) :- !.
merge_by([X|Xs], [Y|Ys], Compare, Merged) :-
    call(Compare, Order, X, Y), !,
    (   Order == (<) -> Merged = [X|Rest], merge_by(Xs, [Y|Ys], Compare, Rest)
    ;   Order == (>) -> Merged = [Y|Rest], merge_by([X|Xs], Ys, Compare, Rest)
    ;   Order == (=), merge_by([X|Xs], Ys, Compare, Merged)
    ).
