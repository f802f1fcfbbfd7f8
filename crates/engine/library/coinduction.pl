% The maximal model (TR-454), as far as a finite run can follow it.

%! `'$coinduce'(+Goal)`: the goal unifies with one of its ancestors; only if none does, it tries its clauses.
'$coinduce'(Goal) :-
    (   nb_current('$ancestors', Ancestors) -> true ; Ancestors = [] ),
    (   member(Goal, Ancestors) *-> true
    ;   b_setval('$ancestors', [Goal|Ancestors]), '$call_clauses'(Goal), b_setval('$ancestors', Ancestors)
    ).
