% What the generated programs call, on both systems.

% Shows the first answers of each query, and how it ends.
answers(Queries) :-
    call(Queries, Query, Answer),
    catch(catch(first_answers(Query, Answer), ball(Ball), show(uncaught(Ball))), error(Error, _), show_error(Error)),
    show(end),
    fail.
answers(_).

first_answers(Query, Answer) :-
    nb_setval(answers, 0),
    call(Query),
    show(Answer),
    nb_getval(answers, Before),
    Count is Before + 1,
    nb_setval(answers, Count),
    Count >= 8,
    !.
first_answers(_, _).

show(Term) :-
    \+ \+ ( copy_term_nat(Term, Copy),
            ( acyclic_term(Copy) -> Shown = Copy ; top(3, Copy, Shown) ),
            numbervars(Shown, 0, _),
            writeq(Shown),
            nl ).

top(Depth, Term, Top) :-
    (   \+ compound(Term) -> Top = Term
    ;   Depth =:= 0 -> Top = more
    ;   Term =.. [Name|Arguments], Deeper is Depth - 1, tops(Arguments, Deeper, Tops), Top =.. [Name|Tops]
    ).

tops([], _, []).
tops([Term|Terms], Depth, [Top|Tops]) :- top(Depth, Term, Top), tops(Terms, Depth, Tops).

% Which of two faults of an expression is found first is up to the system.
show_error(Error) :-
    functor(Error, Name, _),
    ( member(Name, [instantiation_error, type_error, evaluation_error]) -> show(error) ; show(error(Name)) ).

no :- fail.

pass(_, _).

times(Count, Goal) :- between(1, Count, _), call(Goal).

waste(Count) :- ( Count =:= 0 -> true ; Fewer is Count - 1, pass(f(Count, _), [Fewer]), waste(Fewer) ).

% Runs and erases so many clauses that the code of all erased ones is freed.
:- dynamic(passing/1).
renew_code :- between(1, 270, Number), assertz((passing(Number) :- pass(a, b))), passing(_), retractall(passing(_)), fail.
renew_code.

% Gives a record so many more fields. Only programs with records call it.
fields(Count, Record) :- ( Count =:= 0 -> true ; role(Count, Record, _), Fewer is Count - 1, fields(Fewer, Record) ).
