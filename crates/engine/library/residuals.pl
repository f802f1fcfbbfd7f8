% The goals that still wait on a term, in a form that can be called again.

%! `copy_term(@Term, -Copy, -Goals)`: a copy without attributes, and the goals that would give them back.
copy_term(Term, Copy, Goals) :-
    '$must_be'(maybe(list), Goals, copy_term/3, 3),
    findall(Plain, ( '$residual_goals'(Term, Found), copy_term_nat(Term-Found, Plain) ), [Copy-Goals]).

%! `frozen(@Term, -Goal)`: the goals that wait on the variables of a term, as a conjunction, or `true`.
frozen(Term, Goal) :- '$residual_goals'(Term, Goals), '$conjunction'(Goals, Goal).

%! `'$residual_goals'(@Term, -Goals)`: the goals that wait on a term, with its own variables.
'$residual_goals'(Term, Goals) :-
    term_attvars(Term, Variables),
    residual_variables(Variables, Goals, Constraints, Scopes),
    residual_kinds(Scopes, Steps, Posted), sort(1, @<, Steps, Distinct), residual_shown(Distinct, Shown),
    (   Posted == [] -> Constraints = Shown ; list_to_set(Posted, Set), append(Shown, Set, Constraints) ).

% The constraints of library(clpfd) stand among the scopes as `posted(Goal)`, once for each of their variables.
residual_kinds([], [], []).
residual_kinds([Scope|Scopes], Steps, Posted) :-
    (   Scope = posted(Goal) -> Posted = [Goal|More], residual_kinds(Scopes, Steps, More)
    ;   Steps = [Scope|More], residual_kinds(Scopes, More, Posted)
    ).

residual_variables([], Goals, Goals, []).
residual_variables([Variable|Variables], G0, G, Scopes) :-
    (   get_attrs(Variable, Attributes) -> true ; Attributes = [] ),
    residual_attributes(Attributes, Variable, G0, G1, Scopes, More),
    residual_variables(Variables, G1, G, More).

%! `'$goals_in_attributes'(+Dialect, +Attributes, ?Variable, -Goals)`: the goals that some attributes hold.
'$goals_in_attributes'(Dialect, Attributes, X, Goals) :-
    residual_attributes(Attributes, X, Found, Constraints, Scopes, []),
    residual_shown(Scopes, Constraints),
    (   Dialect == cil85 -> '$sources85'(Found, Goals) ; Goals = Found ).

residual_shown([], []).
residual_shown([Scope|Scopes], [Shown|Goals]) :-
    (   Scope = scope(_, _, Shown) -> true ; Scope = posted(Shown) ), residual_shown(Scopes, Goals).

residual_posted([], Scopes, Scopes).
residual_posted([Goal|Goals], [posted(Goal)|S0], S) :- residual_posted(Goals, S0, S).

residual_attributes([], _, Goals, Goals, Scopes, Scopes).
residual_attributes(att(Name, Value, Rest), X, G0, G, S0, S) :-
    (   Name == freeze -> residual_frozen(Value, X, G0, G1), S0 = S1
    ;   Name == '$touched' -> residual_steps(Value, S0, S1), G0 = G1
    ;   Name == '$domain' -> '$fd_residue'(X, G0, G1, Posted), residual_posted(Posted, S0, S1)
    ;   Name == '$values' -> Value =.. [Kind, Constants], Goal =.. [Kind, X, Constants], G0 = [Goal|G1], S0 = S1
    ;   predicate_property(Name:attribute_goals(_, _, _), defined), Name:attribute_goals(X, G0, G1) -> S0 = S1
    ;   G0 = [put_attr(X, Name, Value)|G1], S0 = S1
    ),
    residual_attributes(Rest, X, G1, G, S1, S).

residual_frozen(Goal, X, G0, G) :-
    (   nonvar(Goal), Goal = '$and'(A, B) -> residual_frozen(A, X, G0, G1), residual_frozen(B, X, G1, G)
    ;   residual_unqualified(Goal, Plain),
        (   nonvar(Plain), Plain = system:Retry, nonvar(Retry), Retry = '$retry'(Waiting)
        ->  residual_public(Waiting, Shown), G0 = [Shown|G]
        ;   G0 = [freeze(X, Plain)|G]
        )
    ).

% A goal without the modules that go without saying.
residual_unqualified(Goal, Plain) :-
    (   nonvar(Goal), Goal = Module:Inner, ( Module == user ; nonvar(Inner), Inner = _:_ )
    ->  residual_unqualified(Inner, Plain)
    ;   nonvar(Goal), Goal = Module:Inner, Module == system, nonvar(Inner), Inner = freeze(X, Later)
    ->  residual_unqualified(Later, Shown), Plain = freeze(X, Shown)
    ;   Plain = Goal
    ).

residual_public('$buffer'(Fields, List), buffer(Record, List)) :- !,
    '$record_of'(@, [], Record, _), residual_fields(Fields, Record).
residual_public(Goal, Goal).

residual_fields([], _).
residual_fields([(Label, Value)|Fields], Record) :- role(Label, Record, Value), residual_fields(Fields, Record).

residual_steps([], Scopes, Scopes).
residual_steps(['$step'(Done, Scope, _)|Steps], S0, S) :-
    (   var(Done), Scope = scope(Over, Cancel, _), var(Over), var(Cancel) -> S0 = [Scope|S1] ; S0 = S1 ),
    residual_steps(Steps, S1, S).

%! `'$settle_labels'(?Term)`: gives the labels that still wait each field of their record that fits
%! (TR-540 7.5). A label that none fits goes on waiting.
'$settle_labels'(Term) :- term_attvars(Term, Variables), residual_labels(Variables).

residual_labels([]).
residual_labels([X|Variables]) :-
    (   get_attr(X, freeze, Frozen) -> residual_frozen(Frozen, X, Goals, []), residual_roles(Goals) ; true ),
    residual_labels(Variables).

residual_roles([]).
residual_roles([Goal|Goals]) :-
    (   Goal = role(Label, Record, Value), partial(Record), getRole(Record, Label, Value) *-> true ; true ),
    residual_roles(Goals).

%! `'$answer'(+Dialect, @Term, -Copy, -Goals)`: `copy_term/3`, in the notation in which a dialect shows answers.
% A variable keeps the values that `one_of/2` or `none_of/2` has listed, since those are shown in its place.
'$answer'(Dialect, Term, Copy, Goals) :-
    (   Dialect == cil85 -> '$answer85'(Term, Copy, Goals)
    ;   findall(Plain, residual_answer(Term, Plain), [Copy-Listed-Goals]), residual_put_values(Listed)
    ).

residual_answer(Term, Plain) :-
    term_attvars(Term, Variables), residual_take_values(Variables, Listed),
    '$residual_goals'(Term, Goals), copy_term_nat(Term-Listed-Goals, Plain).

residual_take_values([], []).
residual_take_values([X|Xs], Listed) :-
    (   get_attr(X, '$values', Values) -> del_attr(X, '$values'), Listed = [X-Values|More] ; Listed = More ),
    residual_take_values(Xs, More).

residual_put_values([]).
residual_put_values([X-Values|Listed]) :- put_attr(X, '$values', Values), residual_put_values(Listed).
