% The recorded database, which stores terms under keys with `recorda/3` and `recordz/3`, and counters. Of a key
% that is a compound, only the name and the arity count.

:- dynamic(record_entry/3).
:- dynamic(flag_value/2).

%! `recorda(+Key, ?Term, -Reference)`: records a term before the others under a key.
recorda(Key, Term, Reference) :- new_entry(Key, Reference, General, N), asserta(record_entry(General, Term, N)).

%! `recordz(+Key, ?Term, -Reference)`: records a term after the others under a key.
recordz(Key, Term, Reference) :- new_entry(Key, Reference, General, N), assertz(record_entry(General, Term, N)).

%! `recorda(+Key, ?Term)`: as `recorda/3`.
recorda(Key, Term) :- recorda(Key, Term, _).

%! `recordz(+Key, ?Term)`: as `recordz/3`.
recordz(Key, Term) :- recordz(Key, Term, _).

new_entry(Key, Reference, General, N) :-
    must_be(var, Reference), general_key(Key, General),
    flag('$recorded', N, N + 1), Reference = '$recorded'(N).

general_key(Key, General) :- functor(Key, Name, Arity), functor(General, Name, Arity).

%! `recorded(?Key, ?Term, ?Reference)`: each term recorded under a key.
recorded(Key, Term, '$recorded'(N)) :- record_entry(Key, Term, N).

%! `recorded(?Key, ?Term)`: as `recorded/3`.
recorded(Key, Term) :- record_entry(Key, Term, _).

%! `erase(+Reference)`: removes a recorded term, or a clause.
erase(Reference) :-
    must_be(ground, Reference),
    (   Reference = '$recorded'(N), retract(record_entry(_, _, N)) -> true
    ;   Reference \= '$recorded'(_), '$erase_clause'(Reference) -> true
    ;   existence_error(db_reference, Reference)
    ).

%! `current_key(?Key)`: each key under which a term is recorded.
current_key(Key) :- distinct(Key, record_entry(Key, _, _)).

%! `flag(+Key, ?Old, +New)`: a counter's value, at first 0, and its next: an atom, or an expression's value.
flag(Key, Old, New) :-
    general_key(Key, General),
    ( flag_value(General, Current) -> Old = Current ; Old = 0 ),
    ( atom(New) -> Value = New ; Value is New ),
    retractall(flag_value(General, _)),
    assertz(flag_value(General, Value)).
