% Unit tests that stand in the text of a program, as SWI-Prolog's library of this name has them:
%
%     :- begin_tests(lists).
%     test(reverse, Reversed == [b, a]) :- reverse([a, b], Reversed).
%     :- end_tests(lists).
%
% Each unit is a module of its own, which sees all that the module around it sees. So two units can have helpers of
% the same name.
:- module(plunit, [begin_tests/1, begin_tests/2, end_tests/1, run_tests/0, run_tests/1]).

% unit(Unit, Module, Options), and case(Unit, Name, Options, Goal, File:Line) for each of its tests.
:- dynamic([unit/3, case/5]).

%! `begin_tests(+Unit)`: from here on, `test(Name) :- Goal` and `test(Name, Options) :- Goal` are tests, and other
%! clauses are the unit's own. The options are `true(Check)` or the check alone, `fail`, `throws(Ball)`,
% `error(Formal)`, `all(X == List)`, `set(X == List)`, `forall(Goal)`, `timeout(Seconds)`, `nondet`, or
% `condition(Goal)`, `setup(Goal)`, `cleanup(Goal)`, `blocked(Why)` and `fixme(Why)`.
begin_tests(Unit) :- begin_tests(Unit, []).

%! `begin_tests(+Unit, +Options)`: the same, with `condition`, `setup`, `cleanup` or `blocked` for the whole unit.
begin_tests(Unit, Options) :-
    must_be(atom, Unit), must_be(list, Options), source_location(_, _),
    atom_concat(plunit_, Unit, Module), '$begin_scope'(Module), dynamic(Module:'test step'/3),
    retractall(unit(Unit, _, _)), retractall(case(Unit, _, _, _, _)), assertz(unit(Unit, Module, Options)).

%! `end_tests(+Unit)`: ends the tests of a unit.
end_tests(Unit) :- ( open_unit(Unit) -> '$end_scope' ; existence_error(unit, Unit) ).

open_unit(Unit) :- '$source_module'(Module), unit(Unit, Module, _).

user:term_expansion(Clause, Steps) :-
    open_unit(Unit),
    ( Clause = (Head :- Goal) -> true ; Head = Clause, Goal = true ),
    nonvar(Head), ( Head = test(Name) -> Given = [] ; Head = test(Name, Given) ),
    phrase(options(Given), Written),
    phrase(( step(Goal, Call), option_steps(Written, Options) ), Steps),
    source_location(File, Line), assertz(case(Unit, Name, Options, Call, File:Line)).

% Each goal of a test becomes a clause of its unit, so that it is expanded and checked as any other clause is.
% The call of that clause also holds the goal as it was written, for messages.
step(Goal, 'test step'(Number, Variables, Goal)) -->
    { flag('test step', Number, Number + 1), term_variables(Goal, Variables) },
    [('test step'(Number, Variables, _) :- call(Goal))].

written(Call, Goal) :- ( nonvar(Call), Call = 'test step'(_, _, Written) -> Goal = Written ; Goal = Call ).

option_steps([], []) --> [].
option_steps([Written|Rest], [Option|Options]) -->
    (   { Written =.. [Name, Goal], memberchk(Name, [true, forall, condition, setup, cleanup]) }
    ->  step(Goal, Call), { Option =.. [Name, Call] }
    ;   { Option = Written }
    ),
    option_steps(Rest, Options).

% The options of a test, each in its one usual form.
options(Given) -->
    (   { var(Given) } -> { instantiation_error(Given) }
    ;   { Given == [] } -> []
    ;   { Given = [First|Rest] ; Given = (First, Rest) } -> options(First), options(Rest)
    ;   { usual(Given, Option) } -> [Option]
    ;   { print_message(warning, format('the option ~q of a test is not known, and is passed over', [Given])) }
    ).

usual(true, true(true)).
usual(false, fail).
usual(exception(Ball), throws(Ball)).
usual(error(Formal), throws(error(Formal, _))).
usual(error(Formal, Context), throws(error(Formal, Context))).
usual(Check, true(Check)) :- functor(Check, Test, 2), memberchk(Test, [=, ==, =@=, =:=, \=, \==, \=@=, =\=, <, >, =<, >=]).
usual(Option, Option) :-
    memberchk(Option, [true(_), fail, throws(_), all(_), set(_), forall(_), timeout(_), nondet, sto(_), occurs_check(_),
                       condition(_), setup(_), cleanup(_), blocked(_), fixme(_)]).

%! `run_tests`: runs all tests, tells on standard error of those that go wrong, and fails if any does.
run_tests :- findall(Unit, unit(Unit, _, _), Units), run_tests(Units).

%! `run_tests(+Which)`: the same, for a unit, for `Unit:Test` or `Unit:Tests`, or for a list of these.
run_tests(Which) :-
    findall(Verdict, ( one_of(Which, Part), unit_verdict(Part, Verdict) ), Verdicts),
    partition(==(passed), Verdicts, Passed, Failed), length(Passed, Good), length(Failed, Bad),
    print_message(informational, format('~d passed, ~d failed', [Good, Bad])), Bad =:= 0.

one_of(Which, One) :- ( is_list(Which) -> member(One, Which) ; One = Which ).

unit_verdict(Part, Verdict) :-
    ( nonvar(Part), Part = Unit:Names -> true ; Unit = Part ),
    ( unit(Unit, Module, Options) -> true ; existence_error(unit, Unit) ),
    forall(( nonvar(Names), one_of(Names, Name), \+ case(Unit, Name, _, _, _) ), existence_error(test, Unit:Name)),
    All = findall(Found, ( one_of(Names, Name), case_verdict(Unit, Module, Name, Found) ), Verdicts),
    prepared(Module, Options, All, Trouble),
    (   var(Trouble) -> member(Verdict, Verdicts)
    ;   Verdict = Trouble, wording(Verdict, Text), print_message(error, format('unit ~q: ~w', [Unit, Text]))
    ).

case_verdict(Unit, Module, Name, Verdict) :-
    case(Unit, Name, Options, Goal, File:Line),
    option(forall(Generator), Options, true), catch(Module:Generator, Ball, Verdict = threw(Ball)),
    ( nonvar(Verdict) -> true ; prepared(Module, Options, verdict(Module, Options, Goal, Verdict), Verdict) ),
    (   Verdict == passed -> true
    ;   wording(Verdict, Text), written(Generator, Instance),
        ( Instance == true -> With = '' ; format(atom(With), ', with ~p', [Instance]) ),
        print_message(error, format('~w:~d: test ~q~w: ~w', [File, Line, Name, With, Text]))
    ).

% What has gone wrong, in words.
wording(failed, failed).
wording(succeeded, 'succeeded, and should not have').
wording(false(Call), Text) :- written(Call, Check), format(atom(Text), 'this does not hold: ~p', [Check]).
wording(setup_failed(Call), Text) :- written(Call, Setup), format(atom(Text), 'the setup failed: ~p', [Setup]).
wording(threw(Ball), Text) :-
    ( subsumes_term(error(_, _), Ball) -> '$message_text'(Ball, Text) ; format(atom(Text), 'threw ~p', [Ball]) ).

% Runs a goal between the setup and the clean-up that some options give, and binds Trouble if those go wrong.
% Fails if the options say that the goal is not to be run.
prepared(Module, Options, Goal, Trouble) :-
    \+ memberchk(blocked(_), Options), \+ memberchk(fixme(_), Options),
    option(condition(Condition), Options, true),
    option(setup(Setup), Options, true), option(cleanup(Cleanup), Options, true),
    catch(( once(Module:Condition), between_steps(Module:Setup, Goal, Module:Cleanup, Trouble) ), Ball, Trouble = threw(Ball)).

between_steps(Setup, Goal, Cleanup, Trouble) :-
    ( call(Setup) -> call_cleanup(once(Goal), Cleanup) ; Setup = _:Plain, Trouble = setup_failed(Plain) ).

verdict(Module, Options, Goal, Verdict) :-
    (   member(Option, Options), expectation(Option, Module:Goal, Run, Expected) -> true
    ;   Run = Module:Goal, Expected = true(true)
    ),
    ( memberchk(timeout(Seconds), Options) -> Limited = call_with_time_limit(Seconds, Run) ; Limited = Run ),
    catch(( Limited -> Outcome = succeeded ; Outcome = failed ), Ball, Outcome = threw(Ball)),
    (   Expected = true(_), Outcome == succeeded -> checked([Expected|Options], Module, Verdict)
    ;   subsumes_term(Expected, Outcome) -> Verdict = passed
    ;   Verdict = Outcome
    ).

checked([], _, passed).
checked([Option|Options], Module, Verdict) :-
    (   Option = true(Check) -> ( Module:Check -> checked(Options, Module, Verdict) ; Verdict = false(Check) )
    ;   checked(Options, Module, Verdict)
    ).

% What an option asks to be run in the place of the goal, and what must come of that.
expectation(fail, Goal, Goal, failed).
expectation(throws(Ball), Goal, Goal, threw(Ball)).
expectation(all(Claim), Goal, findall(X, Goal, All), true(Check)) :- Claim =.. [Test, X, List], Check =.. [Test, All, List].
expectation(set(Claim), Goal, ( findall(X, Goal, All), sort(All, Set), sort(List, Wanted) ), true(Check)) :-
    Claim =.. [Test, X, List], Check =.. [Test, Set, Wanted].
