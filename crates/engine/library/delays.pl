% Goals that wait, and how answers show them.
%
% A step is `'$step'(Done, Scope, Goal)`. It runs once, when a variable or record that it watches changes, and
% makes another step if there is more to wait for. All steps of one constraint share a
% `scope(Over, Cancel, Shown)`: binding either variable ends them, and `Shown` is the goal that answers show.

%! `'$touched'(+Steps, ?Other)`: runs the steps of a variable that has been bound, oldest first.
'$touched'([], _).
'$touched'(['$step'(Done, scope(Over, Cancel, _), Goal)|Steps], Other) :-
    '$touched'(Steps, Other),
    (   var(Done), var(Over), var(Cancel) -> Done = true, system:Goal ; true ).

%! `'$retry'(+Goal)`: calls a goal of the library again, after the variable that it needs is bound.
'$retry'(Goal) :- system:Goal.

%! `dif(?A, ?B)`: the two terms must never become one. It is satisfied once they cannot unify.
dif(A, B) :- '$equate'([A = B], [], Over, false, scope(Over, _, dif(A, B))).

%! `when(+Condition, 0:Goal)`: calls the goal as soon as the condition holds: `nonvar(X)`,
%! or `ground(X)`, or `?=(X, Y)`, or these joined by `,` and `;`. Any other term is waited on until it is ground.
when(Term, Goal) :-
    '$must_be'(maybe(goal), Goal, when/2, 2),
    (   when_condition(Term, 1000000) -> Condition = Term ; Condition = ground(Term) ),
    when_step(Condition, Goal, scope(_, _, when(Condition, Goal))).

%! `freeze(?X, ?Y, 0:Goal)`: calls the goal, once, as soon as either variable is bound.
freeze(X, Y, Goal) :-
    '$must_be'(maybe(goal), Goal, freeze/3, 3),
    when_step((nonvar(X) ; nonvar(Y)), Goal, scope(_, _, freeze(X, Y, Goal))).

% The depth is limited, so that a cycle of connectives counts as any other term.
when_condition(Term, Depth) :-
    nonvar(Term),
    (   ( Term = (A, B) ; Term = (A ; B) )
    ->  Depth > 0, Less is Depth - 1, when_condition(A, Less), when_condition(B, Less)
    ;   ( Term = nonvar(_) ; Term = ground(_) ; Term = ?=(_, _) ) -> true
    ).

when_step(Condition, Goal, Scope) :-
    when_left(Condition, Scope, Left, Watched, []),
    (   Left == true -> Scope = scope(true, _, _), call(Goal)
    ;   '$on_touch'(Watched, Scope, when_step(Left, Goal, Scope))
    ).

% What is left of a condition, and what must change before it can hold.
when_left(nonvar(X), _, Left, W0, W) :- ( var(X) -> Left = nonvar(X), W0 = [X|W] ; Left = true, W0 = W ).
when_left(ground(Term), Scope, Left, W0, W) :- when_left(all_ground([Term]), Scope, Left, W0, W).
when_left(all_ground(Terms), _, Left, W0, W) :-
    (   '$first_variable'(Terms, X, Later) -> Left = all_ground([X|Later]), W0 = [X|W]
    ;   Left = true, W0 = W
    ).
when_left(?=(A, B), Scope, Left, W0, W) :-
    '$equate'([A = B], [], Decided, _, Scope), when_left(nonvar(Decided), Scope, Left, W0, W).
when_left((A, B), Scope, Left, W0, W) :-
    when_left(A, Scope, LeftOfA, W0, W1),
    (   LeftOfA == true -> when_left(B, Scope, Left, W1, W) ; Left = (LeftOfA, B), W1 = W ).
when_left((A ; B), Scope, Left, W0, W) :-
    when_left(A, Scope, LeftOfA, W0, W1),
    when_left(B, Scope, LeftOfB, W1, W),
    (   ( LeftOfA == true ; LeftOfB == true ) -> Left = true ; Left = (LeftOfA ; LeftOfB) ).

%! `'$first_variable'(+Terms, -Variable, -Later)`: the first variable of some terms, and a list that has all others.
'$first_variable'([Term|Terms], X, Later) :-
    (   var(Term) -> X = Term, Later = Terms
    ;   term_variables(Term, Variables, Terms), '$first_variable'(Variables, X, Later)
    ).

%! `wif(?Truth, 0:Goal)`: once the first argument is bound, calls the goal if it is `true`, and else fails.
wif(Truth, Goal) :-
    '$must_be'(maybe(goal), Goal, wif/2, 2),
    (   var(Truth) -> '$wait'(Truth, wif(Truth, Goal)) ; Truth == true, call(Goal) ).

%! `wif(?Truth, 0:Then, 0:Else)`: once the first argument is bound, calls one goal if it is `true`, and else
%! the other.
wif(Truth, Then, Else) :-
    '$must_be'(maybe(goal), Then, wif/3, 2),
    '$must_be'(maybe(goal), Else, wif/3, 3),
    (   var(Truth) -> '$wait'(Truth, wif(Truth, Then, Else)) ; Truth == true -> call(Then) ; call(Else) ).
