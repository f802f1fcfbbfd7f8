% Lists of pairs, such as `[a-1, b-2]`, and lists of options, such as `[depth(3)]`.

%! `pairs_keys_values(?Pairs, ?Keys, ?Values)`: a list of pairs, and its two halves.
pairs_keys_values(Pairs, Keys, Values) :-
    (   nonvar(Pairs) -> unzip(Pairs, Keys, Values)
    ;   nonvar(Keys) -> maplist(pair_of, Keys, Values, Pairs)
    ;   same_length(Values, Pairs), unzip(Pairs, Keys, Values)
    ).

pair_of(Key, Value, Key-Value).

unzip([], [], []).
unzip([Key-Value|Pairs], [Key|Keys], [Value|Values]) :- unzip(Pairs, Keys, Values).

%! `pairs_keys(?Pairs, ?Keys)`: the keys of a list of pairs.
pairs_keys(Pairs, Keys) :- pairs_keys_values(Pairs, Keys, _).

%! `pairs_values(?Pairs, ?Values)`: the values of a list of pairs.
pairs_values(Pairs, Values) :- pairs_keys_values(Pairs, _, Values).

%! `transpose_pairs(+Pairs, ?Transposed)`: the pairs turned round, and sorted by their new keys.
transpose_pairs(Pairs, Transposed) :-
    unzip(Pairs, Keys, Values), pairs_keys_values(Turned, Values, Keys), keysort(Turned, Transposed).

%! `map_list_to_pairs(2:KeyOf, +List, ?Pairs)`: each item under the key that a goal gives it.
map_list_to_pairs(KeyOf, List, Pairs) :- maplist(KeyOf, List, Keys), pairs_keys_values(Pairs, Keys, List).

%! `group_pairs_by_key(+Sorted, ?Groups)`: each run of pairs with one key as `Key-Values`.
group_pairs_by_key([], []).
group_pairs_by_key([Key-Value|Pairs], [Key-[Value|Values]|Groups]) :-
    values_under(Pairs, Key, Values, Rest),
    group_pairs_by_key(Rest, Groups).

values_under([Other-Value|Pairs], Key, Values, Rest) :-
    Other == Key, !,
    Values = [Value|More],
    values_under(Pairs, Key, More, Rest).
values_under(Rest, _, [], Rest).

%! `option(?Option, +Options)`: the first option with this name, written `Name(Value)` or `Name = Value`.
option(Option, Options) :- first_option(Option, Options, Found), Option = Found.

%! `option(?Option, +Options, +Default)`: the same, with a value for when there is none.
option(Option, Options, Default) :-
    ( first_option(Option, Options, Found) -> Option = Found ; arg(1, Option, Default) ).

first_option(Option, Options, Found) :-
    functor(Option, Name, Arity), functor(Found, Name, Arity),
    member(Given, Options),
    ( Given = Found ; Given = (Name = Value), Found =.. [Name, Value] ),
    !.

%! `select_option(?Option, +Options, -Rest)`: as `option/2`, and gives the other options.
select_option(Option, Options, Rest) :-
    functor(Option, Name, Arity), functor(General, Name, Arity), selectchk(General, Options, Rest), Option = General.

%! `select_option(?Option, +Options, -Rest, +Default)`: as `option/3`, and gives the other options.
select_option(Option, Options, Rest, Default) :-
    functor(Option, Name, Arity), functor(General, Name, Arity),
    ( selectchk(General, Options, Rest) -> Option = General ; arg(1, Option, Default), Rest = Options ).
