% Runs a batch on SWI-Prolog. A line `?` says that the rest of a program's output proves nothing.

:- set_prolog_flag(optimise_unify, false).
:- style_check([-singleton, -discontiguous, -no_effect]).

% No order is laid down for goals that wake together, or that wait on two variables which become one.
:- wrap_predicate('$attvar':'$wakeup'(Woken), order, Wake, (user:note_order(Woken), Wake)).

note_order(Woken) :-
    ( Woken = wakeup(_, Value, Others), ( Others \== [] ; attvar(Value) ) -> writeln(?) ; true ).

% SWI-Prolog matches a catcher before it undoes the goal's bindings. The standard does so afterwards.
:- redefine_system_predicate(catch(_, _, _)).
catch(Goal, Catcher, Recovery) :-
    system:catch(user:Goal, Ball, user:( unifiable(Ball, Catcher, _) -> Ball = Catcher, Recovery ; throw(Ball) )).

% Its copy of a term shares the ground parts, so that `setarg/3` changes both.
:- redefine_system_predicate(copy_term_nat(_, _)).
copy_term_nat(Term, Copy) :- system:copy_term_nat(Term, Sharing), duplicate_term(Sharing, Copy).

% Where a result is given with the wrong type it fails, and the standard raises an error.
:- redefine_system_predicate(findall(_, _, _)).
:- redefine_system_predicate(sort(_, _)).
:- redefine_system_predicate(_ =.. _).
:- redefine_system_predicate(atom_concat(_, _, _)).
findall(Template, Goal, List) :-
    must_be(list_or_partial_list, List),
    system:findall(Template, user:Goal, Found),
    List = Found. % Only now: a goal that this woke inside `findall/3` would spoil an outer one's answers.
sort(List, Sorted) :- must_be(list_or_partial_list, Sorted), system:sort(List, Sorted).
Term =.. List :- must_be(list_or_partial_list, List), system:(Term =.. List).
atom_concat(Start, End, Whole) :- ( var(Whole) -> true ; must_be(atom, Whole) ), system:atom_concat(Start, End, Whole).

% A list of one item, such as `[a]`, is a character to it. The standard gives such a list no value.
:- redefine_system_predicate(_ is _).
:- redefine_system_predicate(_ < _).
Value is Expression :- note_letters(Expression), system:(Value is Expression).
Left < Right :- note_letters(Left + Right), system:(Left < Right).

note_letters(Term) :-
    ( acyclic_term(Term), copy_term_nat(Term, Copy), sub_term(Part, Copy), subsumes_term([_], Part) -> writeln(?) ; true ).

% With the flag `iso`, floats come before integers, as in the standard.
run(Queries) :-
    set_prolog_flag(iso, true),
    call_with_inference_limit(answers(Queries), 100000, Result),
    set_prolog_flag(iso, false),
    ( Result == inference_limit_exceeded -> writeln('\n?') ; true ),
    writeln('===').

% In version 9.0.4 a last call can take two arguments that are one unbound variable for two variables.
term_expansion(( Head :- Body ), ( Head :- Body, true )) :- Body \== true.
