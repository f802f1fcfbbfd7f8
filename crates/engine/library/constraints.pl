% Lazy constraints (TR-540 6, TR-215 appendix 3).
%
% Each part of a formula has two truth values: P, which it must have, and Q, which it is known to have.
% Gates pass values between a connective and its parts; the steps and scopes are those of delays.pl.

%! `constr(:Constraint)`: the constraint must hold. It acts as soon as it can, and leaves no choice point.
constr(C) :- constraint_start(C, true, _, _, constr(C)).

%! `constr(:Constraint, ?Truth)`: the constraint must have this truth value. `true` acts, `false` forbids, and
%! a variable is bound as soon as one value is left.
constr(C, P) :- constraint_start(C, P, _, _, constr(C, P)).

%! `constr(:Constraint, ?Truth, ?Known)`: as `constr/2`; binds the last argument once the value is known.
constr(C, P, Q) :- constraint_start(C, P, Q, _, constr(C, P, Q)).

%! `constr(:Constraint, ?Truth, ?Known, ?Cancel)`: as `constr/3`, until the last argument is bound.
constr(C, P, Q, R) :- constraint_start(C, P, Q, R, constr(C, P, Q, R)).

%! `equal(?A, ?B, ?Truth, ?Known, ?Cancel)`: the same as `constr(A = B, Truth, Known, Cancel)`.
equal(A, B, P, Q, R) :-
    '$must_be'(maybe(boolean), P, equal/5, 3),
    '$must_be'(maybe(boolean), Q, equal/5, 4),
    (   var(R) -> constraint_equal(A, B, P, Q, scope(_, R, equal(A, B, P, Q, R))) ; true ).

%! `add(?X, ?Y, ?Sum)`: `X + Y =:= Sum`, solved as soon as two of the three are known.
add(X, Y, Z) :-
    constraint_number(X, 1), constraint_number(Y, 2), constraint_number(Z, 3),
    constraint_arithmetic(X + Y =:= Z, true, _, scope(_, _, add(X, Y, Z))).

constraint_number(X, Position) :-
    (   ground(X) -> catch(_ is X, error(Formal, _), '$blame'(Formal, add/3, Position)) ; true ).

constraint_start(Qualified, P, Q, R, Shown) :-
    functor(Shown, Name, Arity),
    (   ( var(P) ; P == true ) -> true ; '$must_be'(boolean, P, Name/Arity, 2) ),
    (   var(Q) -> true ; '$must_be'(boolean, Q, Name/Arity, 3) ),
    (   nonvar(Qualified), Qualified = Module:C -> true ; Module = user, C = Qualified ),
    Scope = scope(_, R, Shown),
    (   nonvar(R) -> true
    ;   var(C), Arity < 4 -> P = C, Q = C
    ;   constraint_link(P, Required, Scope),
        constraint(C, Module, Required, Known, Scope),
        constraint_end(Known, P, Q, Scope)
    ).

constraint_end(Known, P, Q, Scope) :-
    (   var(Known) -> '$on_touch'([Known], Scope, constraint_end(Known, P, Q, Scope))
    ;   constraint_truth(Known, Scope), Scope = scope(true, _, _), P = Known, Q = Known
    ).

% P and Q belong to this constraint alone, so they can be made one with a variable of the formula.
constraint(C, M, P, Q, Scope) :- ( var(C) -> P = C, Q = C ; constraint_part(C, M, P, Q, Scope) ).

constraint_part(true, _, P, Q, _) :- !, P = true, Q = true.
constraint_part(false, _, P, Q, _) :- !, P = false, Q = false.
constraint_part(not(A), M, P, Q, Scope) :- !,
    constraint_not(PA, P, Scope), constraint(A, M, PA, QA, Scope), constraint_not(QA, Q, Scope).
constraint_part(\+ A, M, P, Q, Scope) :- !, constraint_part(not(A), M, P, Q, Scope).
constraint_part((A, B), M, P, Q, Scope) :- !, constraint_both(false, true, A, B, M, P, Q, Scope).
constraint_part((A ; B), M, P, Q, Scope) :- !, constraint_both(true, false, A, B, M, P, Q, Scope).
constraint_part((A -> B), M, P, Q, Scope) :- !, constraint_both(true, false, not(A), B, M, P, Q, Scope).
constraint_part(and(A, B), M, P, Q, Scope) :- !, constraint_part(seqand(A, B), M, P, Q, Scope).
constraint_part(seqand(A, B), M, P, Q, Scope) :- !,
    constraint_gate(false, true, PA, PB, P, Scope),
    constraint(A, M, PA, QA, Scope),
    constraint_then(QA, B, M, PB, Q, Scope).
constraint_part(A = B, _, P, Q, Scope) :- !, constraint_equal(A, B, P, Q, Scope).
constraint_part(A \== B, M, P, Q, Scope) :- !, constraint_part(not(A = B), M, P, Q, Scope).
constraint_part(A \= B, M, P, Q, Scope) :- !, constraint_part(not(A = B), M, P, Q, Scope).
constraint_part(assign(A, B), _, P, Q, Scope) :- !, constraint_assign(A, B, P, Q, Scope).
constraint_part(A =\= B, M, P, Q, Scope) :- !, constraint_part(not(A =:= B), M, P, Q, Scope).
constraint_part(C, _, P, Q, Scope) :- constraint_comparison(C), !, constraint_arithmetic(C, P, Q, Scope).
constraint_part(C, M, P, Q, Scope) :- constraint_definition(C, M, Body, Scope), constraint(Body, M, P, Q, Scope).

constraint_comparison(_ =:= _).
constraint_comparison(_ < _).
constraint_comparison(_ > _).
constraint_comparison(_ =< _).
constraint_comparison(_ >= _).

% The first definition that fits. A constraint that has definitions, of which none fits, is false.
constraint_definition(C, M, Body, Scope) :-
    (   \+ callable(C) -> constraint_blame(type_error(callable, C), Scope)
    ;   \+ predicate_property(M:defcon(_, _), defined) -> constraint_blame(domain_error(constraint, C), Scope)
    ;   M:defcon(C, Body) -> true
    ;   functor(C, Name, Arity), functor(Other, Name, Arity), \+ \+ M:defcon(Other, _) -> Body = false
    ;   constraint_blame(domain_error(constraint, C), Scope)
    ).

constraint_blame(Formal, scope(_, _, Shown)) :- functor(Shown, Name, Arity), '$blame'(Formal, Name/Arity, 1).

% A conjunction or a disjunction: one part with the value Zero decides it, and One leaves it to the other.
constraint_both(Zero, One, A, B, M, P, Q, Scope) :-
    constraint_gate(Zero, One, PA, PB, P, Scope),
    constraint(A, M, PA, QA, Scope),
    constraint(B, M, PB, QB, Scope),
    constraint_gate(Zero, One, QA, QB, Q, Scope).

constraint_then(First, B, M, P, Q, Scope) :-
    (   var(First) -> '$on_touch'([First], Scope, constraint_then(First, B, M, P, Q, Scope))
    ;   First == true -> constraint(B, M, P, Known, Scope), constraint_link(Known, Q, Scope)
    ;   constraint_truth(First, Scope), Q = false
    ).

% Gates. They never make two variables one, for that could not be cancelled.

constraint_truth(X, Scope) :-
    (   var(X) -> true ; X == true -> true ; X == false -> true
    ;   constraint_blame(type_error(boolean, X), Scope)
    ).

constraint_link(X, Y, Scope) :-
    (   var(X), var(Y) -> '$on_touch'([X, Y], Scope, constraint_link(X, Y, Scope))
    ;   constraint_truth(X, Scope), constraint_truth(Y, Scope), X = Y
    ).

constraint_not(X, Y, Scope) :-
    (   var(X), var(Y) -> X \== Y, '$on_touch'([X, Y], Scope, constraint_not(X, Y, Scope))
    ;   constraint_truth(X, Scope), constraint_truth(Y, Scope), constraint_opposite(X, Y)
    ).

constraint_opposite(X, Y) :- ( ( X == true ; Y == false ) -> X = true, Y = false ; X = false, Y = true ).

constraint_gate(Zero, One, X, Y, Z, Scope) :-
    constraint_truth(X, Scope), constraint_truth(Y, Scope), constraint_truth(Z, Scope),
    constraint_junction(Zero, One, X, Y, Z, Left),
    (   Left == open -> '$on_touch'([X, Y, Z], Scope, constraint_gate(Zero, One, X, Y, Z, Scope))
    ;   Left = same(Part) -> constraint_link(Part, Z, Scope)
    ;   true
    ).

% What is left of a gate: nothing (`done`), that one part is the `same` as the whole, or all of it (`open`).
constraint_junction(Zero, One, X, Y, Z, Left) :-
    (   X == Zero -> Left = done, Z = Zero
    ;   Y == Zero -> Left = done, Z = Zero
    ;   Z == One -> Left = done, X = One, Y = One
    ;   X == One -> Left = same(Y)
    ;   Y == One -> Left = same(X)
    ;   X == Y -> Left = same(X)
    ;   Left = open
    ).

%! `and(?X, ?Y, ?Z)`: Z is the conjunction of two truth values. Each is bound as soon as one value is left.
and(X, Y, Z) :- constraint_public_gate(false, true, X, Y, Z, and/3, scope(_, _, and(X, Y, Z))).

%! `or(?X, ?Y, ?Z)`: Z is the disjunction of two truth values. Each is bound as soon as one value is left.
or(X, Y, Z) :- constraint_public_gate(true, false, X, Y, Z, or/3, scope(_, _, or(X, Y, Z))).

constraint_public_gate(Zero, One, X, Y, Z, Predicate, Scope) :-
    '$must_be'(maybe(boolean), X, Predicate, 1),
    '$must_be'(maybe(boolean), Y, Predicate, 2),
    '$must_be'(maybe(boolean), Z, Predicate, 3),
    constraint_junction(Zero, One, X, Y, Z, Left),
    (   Left == open -> '$on_touch'([X, Y, Z], Scope, constraint_public_gate(Zero, One, X, Y, Z, Predicate, Scope))
    ;   Left = same(Part) -> Part = Z
    ;   true
    ).

%! `not(?X, ?Y)`: the two truth values differ. Each is bound as soon as the other is.
not(X, Y) :-
    '$must_be'(maybe(boolean), X, not/2, 1),
    '$must_be'(maybe(boolean), Y, not/2, 2),
    (   var(X), var(Y) -> X \== Y, '$on_touch'([X, Y], scope(_, _, not(X, Y)), not(X, Y))
    ;   constraint_opposite(X, Y)
    ).

% Terms.

constraint_equal(A, B, P, Q, Scope) :-
    (   P == true -> A = B, Q = true
    ;   '$equate'([A = B], [], Same, Same, Scope), constraint_same(Same, A, B, P, Q, Scope)
    ).

constraint_same(Same, A, B, P, Q, Scope) :-
    (   P == true -> A = B, Q = true
    ;   nonvar(Same) -> P = Same, Q = Same
    ;   constraint_truth(P, Scope), '$on_touch'([P, Same], Scope, constraint_same(Same, A, B, P, Q, Scope))
    ).

%! `assign(@Value, ?Pattern)`: matches one way, binding only the pattern's variables. Where the value is not
%! known yet, it waits.
assign(Value, Pattern) :- constraint_assign(Value, Pattern, true, _, scope(_, _, assign(Value, Pattern))).

%! `assign(@Value, ?Pattern, ?Truth)`: as `assign/2`; the last argument tells whether the two match.
assign(Value, Pattern, Truth) :-
    '$must_be'(maybe(boolean), Truth, assign/3, 3),
    constraint_assign(Value, Pattern, Truth, _, scope(_, _, assign(Value, Pattern, Truth))).

constraint_assign(Value, Pattern, P, Q, Scope) :-
    (   '$match'(Value, Pattern, Variables = Parts, Values = Patterns), \+ Variables \= Parts
    ->  Variables = Parts,
        (   Values == [] -> P = true, Q = true
        ;   Variables == [], constraint_many(Values)
        ->  constraint_assign_each(Values, Patterns, All, All, Scope), constraint_known(All, P, Q, Scope)
        ;   Variables == [] -> '$on_touch'(Values, Scope, constraint_assign(Values, Patterns, P, Q, Scope))
        ;   constraint_assign(Values, Patterns, P, Q, Scope)
        )
    ;   P = false, Q = false
    ).

% So many things to wait for that it would be too slow to look at them all whenever one changes.
constraint_many(List) :- length(List, Length), Length > 16.

% Each value waits alone, until it is matched or `All` is known.
constraint_assign_each([], [], _, true, _).
constraint_assign_each([Value|Values], [Pattern|Patterns], All, Known, Scope) :-
    constraint_gate(false, true, First, Rest, Known, Scope),
    '$on_touch'([Value], Scope, ( nonvar(All) -> true ; constraint_assign(Value, Pattern, _, First, Scope) )),
    constraint_assign_each(Values, Patterns, All, Rest, Scope).

constraint_known(Known, P, Q, Scope) :-
    (   var(Known) -> '$on_touch'([Known], Scope, constraint_known(Known, P, Q, Scope)) ; P = Known, Q = Known ).

% Arithmetic.

constraint_arithmetic(C, P, Q, Scope) :-
    term_variables(C, Unknowns),
    (   Unknowns == []
    ->  (   constraint_evaluate(C, Scope) -> P = true, Q = true ; P = false, Q = false )
    ;   P == true, Unknowns = [X], C = (A =:= B),
        constraint_evaluate(constraint_solve(A - B, Value), Scope)
    ->  X = Value, Q = true
    ;   constraint_many(Unknowns)
    ->  constraint_show(Unknowns, Scope), constraint_unknowns(Unknowns, C, P, Q, Scope)
    ;   '$on_touch'([P|Unknowns], Scope, constraint_arithmetic(C, P, Q, Scope))
    ).

% Nothing can be done while two unknowns are left, so it is enough to watch two.
constraint_unknowns(Terms, C, P, Q, Scope) :-
    (   '$first_variable'(Terms, X, Later), '$first_variable'(Later, Y, Rest)
    ->  (   X == Y -> constraint_unknowns([X|Rest], C, P, Q, Scope)
        ;   '$on_touch'([X, Y], Scope, constraint_unknowns([X, Y|Rest], C, P, Q, Scope))
        )
    ;   constraint_arithmetic(C, P, Q, Scope)
    ).

% Steps that do nothing, so that an answer with any of the variables shows the constraint.
constraint_show([], _).
constraint_show([X|Xs], Scope) :- '$on_touch'([X], Scope, true), constraint_show(Xs, Scope).

constraint_evaluate(Goal, Scope) :- catch(system:Goal, error(Formal, _), constraint_blame(Formal, Scope)).

% The value of the one unknown that makes an expression zero. Fractions keep it exact until the end.
constraint_solve(Expression, Value) :-
    acyclic_term(Expression),
    constraint_isolate(Expression, 0/1, N/D),
    (   integer(N), integer(D), N mod D =:= 0 -> Value is N // D ; Value is N / D ).

constraint_isolate(X, Target, Value) :- var(X), !, Value = Target.
constraint_isolate(+(A), Target, Value) :- constraint_isolate(A, Target, Value).
constraint_isolate(-(A), Target, Value) :- constraint_isolate(0 - A, Target, Value).
constraint_isolate(A + B, Target, Value) :-
    constraint_sides(A, B, Open, Known), constraint_undo(Open, Target - Known, Value).
constraint_isolate(A * B, Target, Value) :-
    constraint_sides(A, B, Open, Known), Known =\= 0, constraint_undo(Open, Target / Known, Value).
constraint_isolate(A - B, Target, Value) :-
    (   ground(B) -> constraint_undo(A, Target + B, Value) ; ground(A), constraint_undo(B, A - Target, Value) ).
constraint_isolate(A / B, Target, Value) :-
    (   ground(B) -> B =\= 0, constraint_undo(A, Target * B, Value)
    ;   ground(A), A =\= 0, Target =\= 0, constraint_undo(B, A / Target, Value)
    ).

constraint_sides(A, B, Open, Known) :- ( ground(B) -> Open = A, Known = B ; ground(A), Open = B, Known = A ).

constraint_undo(Open, Expression, Value) :-
    constraint_fraction(Expression, N, D), constraint_isolate(Open, N/D, Value).

constraint_fraction(Expression, N, D) :-
    (   Expression = -(A) -> constraint_fraction(0 - A, N, D)
    ;   compound(Expression), Expression =.. [Operator, A, B], memberchk(Operator, [+, -, *, /])
    ->  constraint_fraction(A, NA, DA), constraint_fraction(B, NB, DB),
        constraint_combine(Operator, NA, DA, NB, DB, N, D)
    ;   N is Expression, D = 1
    ).

constraint_combine(+, NA, DA, NB, DB, N, D) :- N is NA*DB + NB*DA, D is DA*DB.
constraint_combine(-, NA, DA, NB, DB, N, D) :- N is NA*DB - NB*DA, D is DA*DB.
constraint_combine(*, NA, DA, NB, DB, N, D) :- N is NA*NB, D is DA*DB.
constraint_combine(/, NA, DA, NB, DB, N, D) :- ( NB =:= 0 -> N is NA/NB ; N is NA*DB, D is DA*NB ).
