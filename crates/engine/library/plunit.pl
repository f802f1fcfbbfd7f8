% Unit tests that stand in the text of a program.
:- module(plunit, [begin_tests/1, begin_tests/2, end_tests/1, run_tests/0, run_tests/1]).

% case(Unit, Name, Options, Goal, File:Line)
:- dynamic([open_unit/2, unit/2, case/5]).

%! `begin_tests(+Unit)`: from here on, `test(Name) :- Goal` and `test(Name, Options) :- Goal` are tests. The options
%! are `true(Check)`, `fail`, `throws(Ball)`, `error(Formal)`, `all(X == List)`, `set(X == List)`, `forall(Goal)`,
%! or `condition(Goal)`, `setup(Goal)`, `cleanup(Goal)` and `blocked(Why)`.
begin_tests(Unit) :- begin_tests(Unit, []).

%! `begin_tests(+Unit, +Options)`: the same, with `condition`, `setup`, `cleanup` or `blocked` for the whole unit.
begin_tests(Unit, Options) :-
    must_be(atom, Unit), must_be(list, Options), prolog_load_context(module, Module),
    retractall(unit(Unit, _)), retractall(case(Unit, _, _, _, _)),
    assertz(unit(Unit, Module:Options)), asserta(open_unit(Unit, Module)).

%! `end_tests(+Unit)`: ends the tests of a unit.
end_tests(Unit) :- ( retract(open_unit(Unit, _)) -> true ; existence_error(unit, Unit) ).

user:term_expansion(Clause, []) :-
    open_unit(Unit, Module), !,
    ( Clause = (Head :- Goal) -> true ; Head = Clause, Goal = true ),
    ( Head = test(Name) -> Given = [] ; Head = test(Name, Given) ),
    ( is_list(Given) -> Options = Given ; Options = [Given] ),
    source_location(File, Line), assertz(case(Unit, Name, Options, Module:Goal, File:Line)).

%! `run_tests`: runs all tests, tells on standard error of those that go wrong, and fails if any does.
run_tests :- findall(Unit, unit(Unit, _), Units), run_tests(Units).

%! `run_tests(+Units)`: the same, for a unit or a list of them.
run_tests(Which) :-
    ( is_list(Which) -> Units = Which ; Units = [Which] ),
    findall(Verdict, ( member(Unit, Units), unit_verdict(Unit, Verdict) ), Verdicts),
    partition(==(passed), Verdicts, Passed, Failed), length(Passed, Good), length(Failed, Bad),
    print_message(informational, format('~d passed, ~d failed', [Good, Bad])), Bad =:= 0.

unit_verdict(Unit, Verdict) :-
    ( unit(Unit, Module:Options) -> true ; existence_error(unit, Unit) ),
    prepared(Module, Options, findall(Found, case_verdict(Unit, Found), Verdicts)), member(Verdict, Verdicts).

case_verdict(Unit, Verdict) :-
    case(Unit, Name, Options, Module:Goal, File:Line),
    option(forall(Generator), Options, true), Module:Generator,
    catch(prepared(Module, Options, verdict(Module, Options, Goal, Verdict)), Ball, Verdict = threw(Ball)),
    (   Verdict == passed -> true
    ;   print_message(error, format('~w:~d: test ~q: ~p', [File, Line, Name, Verdict]))
    ).

prepared(Module, Options, Goal) :-
    \+ memberchk(blocked(_), Options), \+ memberchk(fixme(_), Options),
    option(condition(Condition), Options, true), once(Module:Condition),
    option(setup(Setup), Options, true), option(cleanup(Cleanup), Options, true),
    setup_call_cleanup(Module:Setup, once(Goal), Module:Cleanup).

verdict(Module, Options, Goal, Verdict) :-
    ( member(Option, Options), expectation(Option, Module:Goal, Run, Expected) -> true ; Run = Module:Goal, Expected = true(true) ),
    catch(( Run -> Outcome = succeeded ; Outcome = failed ), Ball, Outcome = threw(Ball)),
    (   Expected = true(Check), Outcome == succeeded -> ( Module:Check -> Verdict = passed ; Verdict = false(Check) )
    ;   subsumes_term(Expected, Outcome) -> Verdict = passed
    ;   Verdict = Outcome
    ).

% What an option asks to be run, and what must come of it.
expectation(true(Check), Goal, Goal, true(Check)).
expectation(fail, Goal, Goal, failed).
expectation(false, Goal, Goal, failed).
expectation(throws(Ball), Goal, Goal, threw(Ball)).
expectation(error(Formal), Goal, Goal, threw(error(Formal, _))).
expectation(error(Formal, Context), Goal, Goal, threw(error(Formal, Context))).
expectation(all(Claim), Goal, findall(X, Goal, All), true(Check)) :- Claim =.. [Test, X, List], Check =.. [Test, All, List].
expectation(set(Claim), Goal, ( findall(X, Goal, All), sort(All, Set), sort(List, Wanted) ), true(Check)) :-
    Claim =.. [Test, X, List], Check =.. [Test, Set, Wanted].
expectation(Check, Goal, Goal, true(Check)) :- functor(Check, Test, 2), memberchk(Test, [=, ==, =@=, =:=]).
