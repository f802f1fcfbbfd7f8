% Expanding a term that the loader has read into the clauses and directives that it stands for. The program's
% own `term_expansion/2` comes first, and then the notations of the dialect.

%! `'$expand'(+Dialect, +Term, -Clauses)`: applies the program's `term_expansion/2`, and then the dialect's notations.
'$expand'(Dialect, Term, Clauses) :-
    '$source_module'(Module),
    (   ( Owner = Module ; Owner = user ),
        '$own_predicate'(Owner:term_expansion/2),
        Owner:term_expansion(Term, Expanded)
    ->  ( is_list(Expanded) -> Terms = Expanded ; Terms = [Expanded] )
    ;   Terms = [Term]
    ),
    expand_terms(Terms, Dialect, Clauses).

expand_terms([], _, []).
expand_terms([Term], Dialect, Clauses) :- !, expand_in(Dialect, Term, Clauses).
expand_terms([Term|Terms], Dialect, Clauses) :-
    expand_in(Dialect, Term, First),
    append(First, Rest, Clauses),
    expand_terms(Terms, Dialect, Rest).

expand_in(prolog, Term, Clauses) :- '$expand_prolog'(Term, Clauses).
expand_in(cil, Term, Clauses) :- '$expand_cil'(Term, Clauses).
expand_in(cil85, Term, Clauses) :- '$expand_cil85'(Term, Clauses).
expand_in(ig, Term, Clauses) :- '$expand_ig'(Term, Clauses).

%! `expand_term(+Term, -Expanded)`: what `term_expansion/2` and the translation of grammar rules make of a term.
expand_term(Term, Expanded) :-
    (   var(Term) -> Expanded = Term
    ;   '$expand'(prolog, Term, Clauses), ( Clauses = [Clause] -> Expanded = Clause ; Expanded = Clauses )
    ).

%! `'$expand_goal'(+Dialect, +Goal, -Plain)`: a query without the dialect's notations.
'$expand_goal'(Dialect, Goal, Plain) :- expand_in(Dialect, (?- Goal), [Directive]), arg(1, Directive, Plain).

%! `'$conjunction'(+Goals, -Goal)`: the conjunction of a list of goals, without a last `true` that it can spare.
'$conjunction'([], true).
'$conjunction'([Goal|Goals], Conjunction) :-
    '$conjunction'(Goals, Rest), ( Rest == true -> Conjunction = Goal ; Conjunction = (Goal, Rest) ).

%! `'$existential'(+Source, +Expanded, -Goal)`: hides from `bagof/3` the variables that an expansion has added.
'$existential'(Source, Expanded, Goal) :-
    term_variables(Source, Old), term_variables(Old-Expanded, All), append(Old, New, All),
    (   New == [] -> Goal = Expanded ; Goal = New^Expanded ).
