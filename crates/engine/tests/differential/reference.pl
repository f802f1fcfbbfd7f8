% Runs a batch on SWI-Prolog. A line `?` says that the rest of a program's output proves nothing.

:- set_prolog_flag(optimise_unify, false).
:- style_check([-singleton, -discontiguous, -no_effect]).

% No order is laid down for goals that wake together, or that wait on two variables which become one.
:- wrap_predicate('$attvar':'$wakeup'(Woken), order, Wake, (user:note_order(Woken), Wake)).

note_order(Woken) :-
    ( Woken = wakeup(_, Value, Others), ( Others \== [] ; attvar(Value) ) -> writeln(?) ; true ).

run(Queries) :-
    call_with_inference_limit(answers(Queries), 100000, Result),
    ( Result == inference_limit_exceeded -> writeln('\n?') ; true ),
    writeln('===').
