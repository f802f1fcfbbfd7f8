% Faults that generated programs have shown.

:- include('checks.inc').

test(a_large_term_in_a_clause_with_more_than_64_slots) :-
    length(Arguments, 90),
    length(Others, 200),
    append(Arguments, Others, Items),
    Head =.. [crowded|Arguments],
    assertz((Head :- length(Items, Count), Count =:= 290, last(Arguments, z))),
    functor(Call, crowded, 90),
    call(Call),
    arg(90, Call, z).
