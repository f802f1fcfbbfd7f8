% Maps from keys to values, in which a look-up takes logarithmic time.
%
% A map is an AVL tree: `t` if it is empty, or `t(Key, Value, Balance, Left, Right)`.
% The balance is `<`, `=` or `>`, as the left side is lower than, as high as, or higher than the right.

%! `empty_assoc(?Assoc)`: the association without keys.
empty_assoc(t).

%! `is_assoc(@Term)`: the term is an association.
is_assoc(Term) :- nonvar(Term), ( Term == t -> true ; Term = t(_, _, _, L, R), is_assoc(L), is_assoc(R) ).

%! `get_assoc(+Key, +Assoc, ?Value)`: the value of a key.
get_assoc(Key, Assoc, Value) :- checked_assoc(Assoc), assoc_value(Assoc, Key, Value).

checked_assoc(Assoc) :-
    (   var(Assoc) -> instantiation_error(Assoc)
    ;   Assoc = t(_, _, _, _, _) -> true
    ;   Assoc == t -> true
    ;   type_error(assoc, Assoc)
    ).

assoc_value(t(K, V, _, L, R), Key, Value) :-
    compare(Order, Key, K),
    (   Order == (<) -> assoc_value(L, Key, Value)
    ;   Order == (>) -> assoc_value(R, Key, Value)
    ;   Value = V
    ).

%! `get_assoc(+Key, +Assoc, ?Old, ?Changed, ?New)`: a key's value, and the association with another.
get_assoc(Key, Assoc, Old, Changed, New) :- get_assoc(Key, Assoc, Old), put_assoc(Key, Assoc, New, Changed).

%! `gen_assoc(?Key, +Assoc, ?Value)`: each key and its value, in order.
gen_assoc(Key, t(K, V, _, L, R), Value) :-
    ( gen_assoc(Key, L, Value) ; Key = K, Value = V ; gen_assoc(Key, R, Value) ).

%! `put_assoc(+Key, +Assoc, ?Value, ?Changed)`: the association in which a key has this value.
put_assoc(Key, Assoc, Value, Changed) :- checked_assoc(Assoc), insert(Assoc, Key, Value, Changed0, _), Changed = Changed0.

% The last argument tells whether the tree has grown.
insert(t, Key, Value, t(Key, Value, =, t, t), yes).
insert(t(K, V, B, L, R), Key, Value, Tree, Grown) :-
    compare(Order, Key, K),
    (   Order == (=) -> Tree = t(K, Value, B, L, R), Grown = no
    ;   (   Order == (<) -> insert(L, Key, Value, L1, Higher), R1 = R, Side = (>)
        ;   insert(R, Key, Value, R1, Higher), L1 = L, Side = (<)
        ),
        (   Higher == no -> Tree = t(K, V, B, L1, R1), Grown = no
        ;   tilt(Side, t(K, V, B, L1, R1), Tree),
            ( B == (=) -> Grown = yes ; Grown = no )
        )
    ).

% Mends a node whose balance has moved one step toward a side.
tilt(Side, t(K, V, B, L, R), Tree) :-
    (   B == (=) -> Tree = t(K, V, Side, L, R)
    ;   B \== Side -> Tree = t(K, V, =, L, R)
    ;   B == (>) -> L = t(K1, V1, B1, L1, R1), rotate_right(B1, K1, V1, L1, R1, K, V, R, Tree)
    ;   R = t(K1, V1, B1, L1, R1), rotate_left(B1, K1, V1, L1, R1, K, V, L, Tree)
    ).

rotate_right(>, K1, V1, A, B, K, V, R, t(K1, V1, =, A, t(K, V, =, B, R))).
rotate_right(=, K1, V1, A, B, K, V, R, t(K1, V1, <, A, t(K, V, >, B, R))).
rotate_right(<, K1, V1, A, t(K2, V2, B2, B, C), K, V, R, t(K2, V2, =, t(K1, V1, BL, A, B), t(K, V, BR, C, R))) :-
    inner_balances(B2, BL, BR).

rotate_left(<, K1, V1, A, B, K, V, L, t(K1, V1, =, t(K, V, =, L, A), B)).
rotate_left(=, K1, V1, A, B, K, V, L, t(K1, V1, >, t(K, V, <, L, A), B)).
rotate_left(>, K1, V1, t(K2, V2, B2, A, B), C, K, V, L, t(K2, V2, =, t(K, V, BL, L, A), t(K1, V1, BR, B, C))) :-
    inner_balances(B2, BL, BR).

inner_balances(<, >, =).
inner_balances(=, =, =).
inner_balances(>, =, <).

%! `del_assoc(+Key, +Assoc, ?Value, ?Rest)`: a key's value, and the association without the key.
del_assoc(Key, Assoc, Value, Rest) :- checked_assoc(Assoc), remove(Assoc, Key, Value, Rest0, _), Rest = Rest0.

% The last argument tells whether the tree has shrunk.
remove(t(K, V, B, L, R), Key, Value, Tree, Shrunk) :-
    (   Key @< K -> remove(L, Key, Value, L1, Lower), settle(Lower, <, t(K, V, B, L1, R), Tree, Shrunk)
    ;   Key @> K -> remove(R, Key, Value, R1, Lower), settle(Lower, >, t(K, V, B, L, R1), Tree, Shrunk)
    ;   R == t -> Value = V, Tree = L, Shrunk = yes
    ;   Value = V, min_assoc(R, K1, V1),
        remove(R, K1, _, R1, Lower), settle(Lower, >, t(K1, V1, B, L, R1), Tree, Shrunk)
    ).

settle(no, _, Tree, Tree, no).
settle(yes, Side, Tilted, Tree, Shrunk) :-
    tilt(Side, Tilted, Tree),
    ( arg(3, Tree, =) -> Shrunk = yes ; Shrunk = no ).

%! `min_assoc(+Assoc, ?Key, ?Value)`: the least key and its value.
min_assoc(t(K, V, _, L, _), Key, Value) :- ( L == t -> Key = K, Value = V ; min_assoc(L, Key, Value) ).

%! `max_assoc(+Assoc, ?Key, ?Value)`: the greatest key and its value.
max_assoc(t(K, V, _, _, R), Key, Value) :- ( R == t -> Key = K, Value = V ; max_assoc(R, Key, Value) ).

%! `del_min_assoc(+Assoc, ?Key, ?Value, ?Rest)`: the least key and its value, and the others.
del_min_assoc(Assoc, Key, Value, Rest) :- min_assoc(Assoc, Key, Value), del_assoc(Key, Assoc, _, Rest).

%! `del_max_assoc(+Assoc, ?Key, ?Value, ?Rest)`: the greatest key and its value, and the others.
del_max_assoc(Assoc, Key, Value, Rest) :- max_assoc(Assoc, Key, Value), del_assoc(Key, Assoc, _, Rest).

%! `list_to_assoc(+Pairs, ?Assoc)`: the association of `Key-Value` pairs, whose keys must differ.
list_to_assoc(Pairs, Assoc) :-
    keysort(Pairs, Sorted), sort(1, @<, Sorted, Distinct),
    ( same_length(Sorted, Distinct) -> true ; domain_error(unique_key_pairs, Pairs) ),
    length(Sorted, Size), balanced(Size, Sorted, [], Assoc, _).

%! `ord_list_to_assoc(+Pairs, ?Assoc)`: the same as `list_to_assoc/2`.
ord_list_to_assoc(Pairs, Assoc) :- list_to_assoc(Pairs, Assoc).

balanced(0, Rest, Rest, t, 0) :- !.
balanced(Size, Pairs, Rest, t(K, V, B, L, R), Height) :-
    Left is Size // 2, Right is Size - 1 - Left,
    balanced(Left, Pairs, [K-V|Middle], L, LeftHeight),
    balanced(Right, Middle, Rest, R, RightHeight),
    compare(B, LeftHeight, RightHeight),
    Height is LeftHeight + 1.

%! `assoc_to_list(+Assoc, ?Pairs)`: the `Key-Value` pairs, in order.
assoc_to_list(Assoc, Pairs) :- checked_assoc(Assoc), assoc_pairs(Assoc, Pairs, []).

assoc_pairs(t, Pairs, Pairs).
assoc_pairs(t(K, V, _, L, R), Pairs, Rest) :- assoc_pairs(L, Pairs, [K-V|More]), assoc_pairs(R, More, Rest).

%! `assoc_to_keys(+Assoc, ?Keys)`: the keys, in order.
assoc_to_keys(Assoc, Keys) :- assoc_to_list(Assoc, Pairs), pairs_keys(Pairs, Keys).

%! `assoc_to_values(+Assoc, ?Values)`: the values, in the order of their keys.
assoc_to_values(Assoc, Values) :- assoc_to_list(Assoc, Pairs), pairs_values(Pairs, Values).

%! `map_assoc(1:Goal, +Assoc)`: the goal holds of each value.
map_assoc(Goal, Assoc) :- assoc_to_values(Assoc, Values), maplist(Goal, Values).

%! `map_assoc(2:Goal, +Assoc, ?Mapped)`: the same keys, with the values that a goal gives.
map_assoc(Goal, Assoc, Mapped) :- map_values(Assoc, Goal, Mapped).

map_values(t, _, t).
map_values(t(K, V, B, L, R), Goal, t(K, W, B, L1, R1)) :-
    map_values(L, Goal, L1), call(Goal, V, W), map_values(R, Goal, R1).
