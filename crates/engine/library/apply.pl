% Applying a goal to each item of one or more lists, as in `maplist(atom_length, [owl, wren], Lengths)`.

%! `maplist(1:Goal, ?As)`: the goal holds of each item.
maplist(Goal, As) :- maplist_(As, Goal).

maplist_([], _).
maplist_([A|As], Goal) :- call(Goal, A), maplist_(As, Goal).

%! `maplist(2:Goal, ?As, ?Bs)`: the goal holds of the items of two lists, place by place.
maplist(Goal, As, Bs) :- maplist_(As, Bs, Goal).

maplist_([], [], _).
maplist_([A|As], [B|Bs], Goal) :- call(Goal, A, B), maplist_(As, Bs, Goal).

%! `maplist(3:Goal, ?As, ?Bs, ?Cs)`: the goal holds of the items of three lists, place by place.
maplist(Goal, As, Bs, Cs) :- maplist_(As, Bs, Cs, Goal).

maplist_([], [], [], _).
maplist_([A|As], [B|Bs], [C|Cs], Goal) :- call(Goal, A, B, C), maplist_(As, Bs, Cs, Goal).

%! `maplist(4:Goal, ?As, ?Bs, ?Cs, ?Ds)`: the goal holds of the items of four lists, place by place.
maplist(Goal, As, Bs, Cs, Ds) :- maplist_(As, Bs, Cs, Ds, Goal).

maplist_([], [], [], [], _).
maplist_([A|As], [B|Bs], [C|Cs], [D|Ds], Goal) :- call(Goal, A, B, C, D), maplist_(As, Bs, Cs, Ds, Goal).

%! `maplist(5:Goal, ?As, ?Bs, ?Cs, ?Ds, ?Es)`: the goal holds of the items of five lists, place by place.
maplist(Goal, As, Bs, Cs, Ds, Es) :- maplist_(As, Bs, Cs, Ds, Es, Goal).

maplist_([], [], [], [], [], _).
maplist_([A|As], [B|Bs], [C|Cs], [D|Ds], [E|Es], Goal) :- call(Goal, A, B, C, D, E), maplist_(As, Bs, Cs, Ds, Es, Goal).

%! `maplist(6:Goal, ?As, ?Bs, ?Cs, ?Ds, ?Es, ?Fs)`: the goal holds of the items of six lists, place by place.
maplist(Goal, As, Bs, Cs, Ds, Es, Fs) :- maplist_(As, Bs, Cs, Ds, Es, Fs, Goal).

maplist_([], [], [], [], [], [], _).
maplist_([A|As], [B|Bs], [C|Cs], [D|Ds], [E|Es], [F|Fs], Goal) :- call(Goal, A, B, C, D, E, F), maplist_(As, Bs, Cs, Ds, Es, Fs, Goal).

%! `foldl(3:Goal, ?As, ?Start, ?End)`: passes a value through `call(Goal, Item, Before, After)` from the left.
foldl(Goal, As, Start, End) :- foldl_(As, Goal, Start, End).

foldl_([], _, End, End).
foldl_([A|As], Goal, V0, End) :- call(Goal, A, V0, V), foldl_(As, Goal, V, End).

%! `foldl(4:Goal, ?As, ?Bs, ?Start, ?End)`: the same, over two lists.
foldl(Goal, As, Bs, Start, End) :- foldl_(As, Bs, Goal, Start, End).

foldl_([], [], _, End, End).
foldl_([A|As], [B|Bs], Goal, V0, End) :- call(Goal, A, B, V0, V), foldl_(As, Bs, Goal, V, End).

%! `foldl(5:Goal, ?As, ?Bs, ?Cs, ?Start, ?End)`: the same, over three lists.
foldl(Goal, As, Bs, Cs, Start, End) :- foldl_(As, Bs, Cs, Goal, Start, End).

foldl_([], [], [], _, End, End).
foldl_([A|As], [B|Bs], [C|Cs], Goal, V0, End) :- call(Goal, A, B, C, V0, V), foldl_(As, Bs, Cs, Goal, V, End).

%! `scanl(3:Goal, +List, ?Start, ?Values)`: as `foldl/4`, with every value on the way.
scanl(Goal, List, Start, [Start|Values]) :- scanl_(List, Goal, Start, Values).

scanl_([], _, _, []).
scanl_([X|Xs], Goal, V0, [V|Vs]) :- call(Goal, X, V0, V), scanl_(Xs, Goal, V, Vs).

%! `include(1:Test, +List, ?Kept)`: the items that pass a test.
include(Test, List, Kept) :- partition_(List, Test, Kept, _).

%! `exclude(1:Test, +List, ?Kept)`: the items that fail a test.
exclude(Test, List, Kept) :- partition_(List, Test, _, Kept).

%! `partition(1:Test, +List, ?Passed, ?Failed)`: the items that pass a test, and the others.
partition(Test, List, Passed, Failed) :- partition_(List, Test, Passed, Failed).

partition_([], _, [], []).
partition_([X|Xs], Test, Passed, Failed) :-
    (   call(Test, X) -> Passed = [X|Ps], Failed = Fs
    ;   Passed = Ps, Failed = [X|Fs]
    ),
    partition_(Xs, Test, Ps, Fs).

%! `partition(2:Order, +List, ?Less, ?Equal, ?Greater)`: the items for which a goal gives `<`, `=` and `>`.
partition(Order, List, Less, Equal, Greater) :- foldl(file_by(Order), List, t(Less, Equal, Greater), t([], [], [])).

file_by(Order, X, Lists, Rests) :- call(Order, X, Place), file_under(Place, X, Lists, Rests).

file_under(<, X, t([X|L], E, G), t(L, E, G)).
file_under(=, X, t(L, [X|E], G), t(L, E, G)).
file_under(>, X, t(L, E, [X|G]), t(L, E, G)).

%! `convlist(2:Goal, +List, ?Results)`: the results for those items for which the goal succeeds.
convlist(Goal, List, Results) :- foldl(convert_item(Goal), List, Results, []).

convert_item(Goal, X, Results, Rest) :- ( call(Goal, X, Y) -> Results = [Y|Rest] ; Results = Rest ).

%! `apply(:Goal, +Arguments)`: calls a goal with more arguments.
apply(Goal, Arguments) :- Call =.. [call, Goal|Arguments], call(Call).
