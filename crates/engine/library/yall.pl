% Lambda expressions, for goals that have no name: `maplist([X, Y]>>(Y is 2 * X), [1, 2], L)`. Each call works
% on a copy of the expression, which shares only the variables that stand before a slash, as in
% `Free/[X]>>Goal`.

%! `'>>'(?Parameters, :Body)`: calls a lambda such as `[X, Y]>>Goal`, or `Free/[X]>>Goal` to share variables.
'>>'(Parameters, Body) :- lambda(Parameters, Body, []).

%! `'>>'(?Parameters, :Body, ?A)`: the same, with 1 argument.
'>>'(Parameters, Body, A) :- lambda(Parameters, Body, [A]).

%! `'>>'(?Parameters, :Body, ?A, ?B)`: the same, with 2 arguments.
'>>'(Parameters, Body, A, B) :- lambda(Parameters, Body, [A, B]).

%! `'>>'(?Parameters, :Body, ?A, ?B, ?C)`: the same, with 3 arguments.
'>>'(Parameters, Body, A, B, C) :- lambda(Parameters, Body, [A, B, C]).

%! `'>>'(?Parameters, :Body, ?A, ?B, ?C, ?D)`: the same, with 4 arguments.
'>>'(Parameters, Body, A, B, C, D) :- lambda(Parameters, Body, [A, B, C, D]).

%! `'>>'(?Parameters, :Body, ?A, ?B, ?C, ?D, ?E)`: the same, with 5 arguments.
'>>'(Parameters, Body, A, B, C, D, E) :- lambda(Parameters, Body, [A, B, C, D, E]).

%! `'>>'(?Parameters, :Body, ?A, ?B, ?C, ?D, ?E, ?F)`: the same, with 6 arguments.
'>>'(Parameters, Body, A, B, C, D, E, F) :- lambda(Parameters, Body, [A, B, C, D, E, F]).

lambda(Head, Body, Arguments) :-
    copy_term_nat(Head-Body, Copy-Goal),
    (   nonvar(Head), Head = Free/_ -> Copy = Free/Parameters ; Parameters = Copy ),
    must_be(list, Parameters),
    bind_parameters(Parameters, Arguments, Extra),
    apply(Goal, Extra).

bind_parameters([Parameter|Parameters], [Argument|Arguments], Extra) :- !,
    Parameter = Argument,
    bind_parameters(Parameters, Arguments, Extra).
bind_parameters(_, Extra, Extra).
