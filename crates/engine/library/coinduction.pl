% Coinductive predicates, which take a goal to be true when it unifies with one of its own ancestors. So
% `ones([1|T]) :- ones(T).` holds of the cyclic list `L = [1|L]`.
%
% This follows the maximal model of a program (ICOT's report TR-454), as far as a finite run can.

%! `'$coinduce'(+Goal)`: the goal unifies with one of its ancestors; only if none does, it tries its clauses.
'$coinduce'(Goal) :-
    (   nb_current('$ancestors', Ancestors) -> true ; Ancestors = [] ),
    (   member(Goal, Ancestors) *-> true
    ;   b_setval('$ancestors', [Goal|Ancestors]), '$call_clauses'(Goal), b_setval('$ancestors', Ancestors)
    ).
