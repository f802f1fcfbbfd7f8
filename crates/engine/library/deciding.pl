% Disjunctions that wait, and the search that decides whether waiting constraints have a solution.
% The steps and scopes are those of delays.pl.

%! `either(?Term, +Alternatives)`: the term unifies with one of the alternatives. It drops those that clash, and
%! unifies with the last that is left. No choice point is left.
either(X, Alternatives) :- '$must_be'(list, Alternatives, either/2, 2), either_step(X, Alternatives).

% After Kasper (1987). An alternative is tried without waking any goal, so no disjunction sets off another.
either_step(X, Alternatives) :-
    either_fitting(Alternatives, X, Left, Watched),
    (   Left = [Only] -> X = Only
    ;   member(Alternative, Left), '$may_unify'(X, Alternative, [], []) -> true
    ;   Left = [_|_], '$on_touch'(Watched, scope(_, _, either(X, Left)), either_step(X, Left))
    ).

either_fitting([], _, [], []).
either_fitting([Alternative|Alternatives], X, Left, Watched) :-
    (   '$may_unify'(X, Alternative, Watched, Rest) -> Left = [Alternative|More] ; Left = More, Watched = Rest ),
    either_fitting(Alternatives, X, More, Rest).

%! `satisfiable(@Term)`: the constraints that wait on a term have a solution. Nothing is bound. It is an error if
%! that turns on a constraint which no search can decide.
satisfiable(Term) :-
    term_attvars(Term, Variables), deciding_groups(Variables, Groups),
    \+ \+ ( deciding_each(Groups), deciding_together(Groups), deciding_nothing_open(Variables) ).

%! `decide(?Term)`: each solution of the constraints that wait on a term. It chooses truth values, equations,
%! alternatives and the values of finite domains.
decide(Term) :-
    term_attvars(Term, Variables), deciding_groups(Variables, Groups), deciding_each(Groups),
    deciding_search(Term),
    % A choice may have cut some constraints off from the term. They need a solution too.
    \+ \+ deciding_search(Variables).

% Variables that no constraint links are searched apart, so a group without a solution is searched only once.
deciding_groups(Variables, Groups) :-
    copy_term_nat(Variables, Marks), pairs_keys_values(Pairs, Variables, Marks), list_to_assoc(Pairs, Marked),
    deciding_groups(Pairs, Marked, Groups).

deciding_groups([], _, []).
deciding_groups([X-Mark|Pairs], Marked, Groups) :-
    (   nonvar(Mark) -> Groups = More
    ;   term_attvars(X, Group), deciding_mark(Group, Marked), Groups = [Group|More]
    ),
    deciding_groups(Pairs, Marked, More).

deciding_mark([], _).
deciding_mark([X|Xs], Marked) :- get_assoc(X, Marked, true), deciding_mark(Xs, Marked).

deciding_each(Groups) :- ( Groups = [_] -> true ; \+ ( member(Group, Groups), \+ deciding_search(Group) ) ).

deciding_together([]).
deciding_together([Group|Groups]) :- deciding_search(Group), deciding_together(Groups).

% Each alternative is first tried alone, with all that it wakes. That finds most contradictions without a search.
deciding_search(Term) :- deciding_steps(Term, Steps), deciding_probe(Steps), deciding_round(Term).

deciding_probe([]).
deciding_probe([Step|Steps]) :-
    (   deciding_waits(Step, either_step(X, Alternatives))
    ->  exclude(\=(X), Alternatives, Left),
        (   same_length(Left, Alternatives) -> true ; deciding_end(Step), either_step(X, Left) )
    ;   true
    ),
    deciding_probe(Steps).

% A choice can start new constraints, so the steps are looked up again until none offers a choice. Disjunctions go
% first and one by one, since an alternative that is dropped takes its own constraints with it.
deciding_round(Term) :-
    deciding_steps(Term, Steps),
    (   member(Step, Steps), deciding_waits(Step, either_step(X, Alternatives))
    ->  deciding_end(Step), member(X, Alternatives), deciding_round(Term)
    ;   deciding_booleans(Steps, Booleans), deciding_finite(Term, Finite),
        (   Booleans-Finite \== []-[]
        ->  deciding_truths(Booleans), '$fd_search'(Finite, ff, up, step, none), deciding_round(Term)
        ;   member(Step, Steps), deciding_waits(Step, constraint_same(Same, A, B, Truth, _, _))
        ->  ( Truth = true, A = B ; dif(A, B), Same = false ), deciding_round(Term)
        ;   true
        )
    ).

% The steps that wait on a term, oldest first for each variable. A step comes once for each of its variables.
deciding_steps(Term, Steps) :- term_attvars(Term, Variables), deciding_steps_of(Variables, Steps).

deciding_steps_of([], []).
deciding_steps_of([X|Xs], Steps) :-
    deciding_steps_of(Xs, Later),
    (   get_attr(X, '$touched', Own) -> deciding_reversed(Own, Later, Steps) ; Steps = Later ).

deciding_reversed([], Steps, Steps).
deciding_reversed([Step|Own], Later, Steps) :-
    (   deciding_waits(Step, _) -> deciding_reversed(Own, [Step|Later], Steps) ; deciding_reversed(Own, Later, Steps) ).

deciding_waits('$step'(Done, scope(Over, Cancel, _), Goal), Goal) :- var(Done), var(Over), var(Cancel).

deciding_end('$step'(_, scope(true, _, _), _)).

% The program's own variables that stand for truth values. Those of a formula's parts follow from them.
deciding_booleans(Steps, Booleans) :-
    deciding_gates(Steps, Gates, Scopes), sort(1, @<, Scopes, Distinct), deciding_shown(Distinct, Shown),
    deciding_variables_outside(Shown, Gates, Others), deciding_variables_outside(Shown, Others, Booleans).

% The variables of a term that do not occur in another.
deciding_variables_outside(Term, Other, Outside) :-
    term_variables(Other, Known), term_variables(Known-Term, All), append(Known, Outside, All).

deciding_gates([], [], []).
deciding_gates(['$step'(_, Scope, Goal)|Steps], Gates, Scopes) :-
    (   deciding_gate(Goal, Truths) -> Gates = [Truths|MoreGates], Scopes = [Scope|MoreScopes]
    ;   Gates = MoreGates, Scopes = MoreScopes
    ),
    deciding_gates(Steps, MoreGates, MoreScopes).

deciding_gate(constraint_gate(_, _, X, Y, Z, _), [X, Y, Z]).
deciding_gate(constraint_public_gate(_, _, X, Y, Z, _, _), [X, Y, Z]).
deciding_gate(constraint_link(X, Y, _), [X, Y]).
deciding_gate(constraint_not(X, Y, _), [X, Y]).
deciding_gate(constraint_then(X, _, _, _, _, _), [X]).
deciding_gate(not(X, Y), [X, Y]).

deciding_shown([], []).
deciding_shown([scope(_, _, Goal)|Scopes], [Goal|Goals]) :- deciding_shown(Scopes, Goals).

deciding_truths([]).
deciding_truths([X|Xs]) :- ( var(X) -> ( X = false ; X = true ) ; true ), deciding_truths(Xs).

deciding_finite(Term, Finite) :- term_attvars(Term, Variables), deciding_finite_among(Variables, Finite).

deciding_finite_among([], []).
deciding_finite_among([X|Xs], Finite) :-
    (   ( '$fd_shows_ranges'(X) ; get_attr(X, '$values', _) ), \+ '$fd_size'(X, sup) -> Finite = [X|More]
    ;   Finite = More
    ),
    deciding_finite_among(Xs, More).

% What may be left: disequations and infinite domains, which can always be met, and goals that only wait.
deciding_nothing_open(Variables) :-
    '$residual_goals'(Variables, Goals),
    (   member(Goal, Goals), \+ deciding_harmless(Goal)
    ->  copy_term_nat(Goal, Named), numbervars(Named, 0, _),
        format(atom(Reason), 'no search can decide ~W', [Named, [quoted(true), numbervars(true), max_depth(10)]]),
        throw(error(instantiation_error, context(satisfiable/1, Reason)))
    ;   true
    ).

deciding_harmless(clpfd:Goal) :- !, deciding_harmless(Goal).
deciding_harmless(Goal) :- functor(Goal, Name, _), memberchk(Name, [dif, none_of, in, freeze, when]).
