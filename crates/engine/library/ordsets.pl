% Sets as sorted lists without duplicates, so that a union or an intersection takes one pass over each.

%! `list_to_ord_set(+List, ?Set)`: the ordered set of a list's items.
list_to_ord_set(List, Set) :- sort(List, Set).

%! `is_ordset(@Term)`: the term is a sorted list without duplicates.
is_ordset(Term) :- is_list(Term), sort(Term, Set), Term == Set.

%! `ord_empty(?Set)`: the empty set.
ord_empty([]).

%! `ord_seteq(+A, +B)`: the sets are equal.
ord_seteq(A, B) :- A == B.

%! `ord_memberchk(+Item, +Set)`: the item is in the set.
ord_memberchk(X, [Y|Ys]) :- ( X @> Y -> ord_memberchk(X, Ys) ; X == Y ).

%! `ord_add_element(+Set, +Item, ?Larger)`: the set with an item.
ord_add_element(Set, X, Larger) :- ord_union(Set, [X], Larger).

%! `ord_insert(+Set, +Item, ?Larger)`: the same as `ord_add_element/3`.
ord_insert(Set, X, Larger) :- ord_union(Set, [X], Larger).

%! `ord_del_element(+Set, +Item, ?Smaller)`: the set without an item.
ord_del_element(Set, X, Smaller) :- ord_subtract(Set, [X], Smaller).

%! `ord_selectchk(+Item, +Set, ?Rest)`: the item is in the set, and these are the others.
ord_selectchk(X, Set, Rest) :- ord_memberchk(X, Set), ord_subtract(Set, [X], Rest).

%! `ord_union(+A, +B, ?Union)`: the items of either set.
ord_union([], Ys, Ys).
ord_union([X|Xs], Ys, Union) :- union_with(Ys, X, Xs, Union).

union_with([], X, Xs, [X|Xs]).
union_with([Y|Ys], X, Xs, Union) :-
    (   X @< Y -> Union = [X|Rest], union_with(Xs, Y, Ys, Rest)
    ;   X == Y -> Union = [X|Rest], ord_union(Xs, Ys, Rest)
    ;   Union = [Y|Rest], union_with(Ys, X, Xs, Rest)
    ).

%! `ord_union(+Sets, ?Union)`: the items of any of the sets.
ord_union(Sets, Union) :- append(Sets, All), sort(All, Union).

%! `ord_union(+A, +B, ?Union, ?New)`: the union, and the items that the second set adds.
ord_union(Xs, Ys, Union, New) :- ord_union(Xs, Ys, Union), ord_subtract(Ys, Xs, New).

%! `ord_intersection(+A, +B, ?Both)`: the items of both sets.
ord_intersection(Xs, Ys, Both) :- split_set(Xs, Ys, Both, _).

%! `ord_intersection(+Sets, ?Common)`: the items of all the sets.
ord_intersection([], []).
ord_intersection([Set|Sets], Common) :- foldl(ord_intersection, Sets, Set, Common).

%! `ord_subtract(+A, +B, ?Rest)`: the items of the first set that the second lacks.
ord_subtract(Xs, Ys, Rest) :- split_set(Xs, Ys, _, Rest).

% Parts the first set into the items that the second has and those that it lacks.
split_set([], _, [], []).
split_set([X|Xs], Ys, In, Out) :- split_at(Ys, X, Xs, In, Out).

split_at([], X, Xs, [], [X|Xs]).
split_at([Y|Ys], X, Xs, In, Out) :-
    (   X @< Y -> Out = [X|Rest], split_set(Xs, [Y|Ys], In, Rest)
    ;   X == Y -> In = [X|Rest], split_set(Xs, Ys, Rest, Out)
    ;   split_at(Ys, X, Xs, In, Out)
    ).

%! `ord_symdiff(+A, +B, ?Difference)`: the items of just one of the sets.
ord_symdiff(Xs, Ys, Difference) :-
    ord_subtract(Xs, Ys, Left), ord_subtract(Ys, Xs, Right), ord_union(Left, Right, Difference).

%! `ord_subset(+Part, +Whole)`: each item of the part is in the whole.
ord_subset(Part, Whole) :- split_set(Part, Whole, _, []).

%! `ord_disjoint(+A, +B)`: the sets have no item in common.
ord_disjoint(Xs, Ys) :- split_set(Xs, Ys, [], _).

%! `ord_intersect(+A, +B)`: the sets have an item in common.
ord_intersect(Xs, Ys) :- \+ ord_disjoint(Xs, Ys).
