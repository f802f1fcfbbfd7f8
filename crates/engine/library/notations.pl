% Expanding CIL's notations, such as the path `X!agr`, into plain goals. They are those of section 5.1 of CIL's
% manual, ICOT's report TR-540.
%
% Each notation is replaced by a variable, and the goals that give it its meaning
% are moved before the goal that holds it, or to the start of the body if the head does.
%
% The predicates that end in a difference list collect steps: `goal(G)` to run, `wait(X)` to delay on.

%! `'$expand_cil'(+Term, -Clauses)`: the clauses and directives that a term of a CIL text stands for.
'$expand_cil'(Term, Clauses) :- '$source_module'(Module), cil_sentence(Term, Module, Clauses).

cil_sentence(Term, _, [Term]) :- var(Term), !.
cil_sentence((:- Goal0), M, [(:- Goal)]) :- !, cil_goal(Goal0, M, Goal).
cil_sentence((?- Goal0), M, [(?- Goal)]) :- !, cil_goal(Goal0, M, Goal).
cil_sentence(Low < High, _, []) :- !, '$sort_statement'(Low, High).
cil_sentence((Head0 --> Body0), M, [Clause]) :- !,
    cil_head(Head0, M, Head, Conditions),
    cil_body(Body0, M, Body),
    dcg_translate_rule((Head --> Body), Plain),
    cil_clause(Plain, Conditions, M, Clause).
cil_sentence((Head0 :- Body0), M, [Clause]) :- !,
    cil_head(Head0, M, Head, Conditions),
    cil_goal(Body0, M, Body),
    cil_clause((Head :- Body), Conditions, M, Clause).
cil_sentence(Head0, M, [Clause]) :-
    cil_head(Head0, M, Head, Conditions),
    cil_clause(Head, Conditions, M, Clause).

% The conditions of a record head are marked by a module, so that the goal `(H :- B)` can tell them from B.
cil_clause(Clause, [], _, Clause) :- !.
cil_clause(Clause, Conditions, M, (Head :- Goal)) :-
    (   Clause = (Head :- Body) -> true ; Head = Clause, Body = true ),
    (   ( partial(Head) ; Head = _:'$record'(_) )
    ->  '$conjunction'(Conditions, First), Goal = ('$head':M:First, Body)
    ;   Body == true -> '$conjunction'(Conditions, Goal)
    ;   cil_before(Conditions, Body, Goal)
    ).

% Heads.

cil_head(Head0, M, Head, Conditions) :-
    cil_head(Head0, M, Head, Steps, []),
    cil_undelayed(Steps, Conditions).

cil_head(Head, _, Head, Steps, Steps) :- var(Head), !.
cil_head(Module:Head0, _, Module:Head, S0, S) :- atom(Module), !, cil_head(Head0, Module, Head, S0, S).
cil_head((Head0, Words0), M, (Head, Words), S0, S) :- !,
    cil_head(Head0, M, Head, S0, S1), cil_term(Words0, M, Words, S1, S).
cil_head(Head0, M, Head, S0, S) :-
    cil_term(Head0, M, Term, S0, S),
    (   var(Term) -> Head = user:'$record'(Term) ; Head = Term ).

cil_undelayed(Steps, Goals) :-
    cil_split(Steps, Goals, Waits),
    (   Waits == []
    ->  true
    ;   throw(error(permission_error(delay, head, ?),
                    context((?)/1, '`X?` delays a goal, so it cannot stand in a head or a terminal')))
    ).

% Goals.

cil_goal(Goal, _, Goal) :- var(Goal), !.
cil_goal((A0, B0), M, (A, B)) :- !, cil_goal(A0, M, A), cil_goal(B0, M, B).
cil_goal((A0 ; B0), M, (A ; B)) :- !, cil_goal(A0, M, A), cil_goal(B0, M, B).
cil_goal('|'(A0, B0), M, (A ; B)) :- !, cil_goal(A0, M, A), cil_goal(B0, M, B).
cil_goal((A0 -> B0), M, (A -> B)) :- !, cil_goal(A0, M, A), cil_goal(B0, M, B).
cil_goal((A0 *-> B0), M, (A *-> B)) :- !, cil_goal(A0, M, A), cil_goal(B0, M, B).
cil_goal(\+ A0, M, \+ A) :- !, cil_goal(A0, M, A).
cil_goal(not(A0), M, \+ A) :- !, cil_goal(A0, M, A).
cil_goal(Module:A0, M0, Module:A) :- cil_module(Module, M0, M), !, cil_goal(A0, M, A).
cil_goal(Goal, _, Goal) :- '$notations'(cil, Goal, _, []), !.
cil_goal(Goal, _, Goal) :- '$is_declaration'(Goal), !.
cil_goal(Goal0, M, Goal) :-
    cil_call(Goal0, 0, M, Call, Steps, []),
    cil_split(Steps, Conditions, Waits),
    cil_delayed(Waits, M, Call, Delayed),
    cil_before(Conditions, Delayed, Goal).

cil_module(Module, Outer, Inner) :- ( var(Module) -> Inner = Outer ; atom(Module), Inner = Module ).

%! `'$is_declaration'(+Goal)`: in this goal a colon names a module, however deep it stands.
'$is_declaration'(abolish(_)).
'$is_declaration'(coinductive(_)).
'$is_declaration'(current_predicate(_)).
'$is_declaration'(discontiguous(_)).
'$is_declaration'(dynamic(_)).
'$is_declaration'(listing(_)).
'$is_declaration'(meta_predicate(_)).
'$is_declaration'(mode(_)).
'$is_declaration'(multifile(_)).
'$is_declaration'(nospy(_)).
'$is_declaration'(public(_)).
'$is_declaration'(spy(_)).
'$is_declaration'(table(_)).

cil_delayed([], _, Goal, Goal).
cil_delayed([X|Waits], M, Goal, Freeze) :-
    cil_delayed(Waits, M, Goal, Inner), cil_freeze(X, M, Inner, Freeze).

cil_freeze(X, M, Goal, system:freeze(X, M:Goal)).

% The bodies of grammar rules. The conditions of terminals run once the words are read.

cil_body(Body, _, Body) :- var(Body), !.
cil_body((A0, B0), M, (A, B)) :- !, cil_body(A0, M, A), cil_body(B0, M, B).
cil_body((A0 ; B0), M, (A ; B)) :- !, cil_body(A0, M, A), cil_body(B0, M, B).
cil_body('|'(A0, B0), M, (A ; B)) :- !, cil_body(A0, M, A), cil_body(B0, M, B).
cil_body((A0 -> B0), M, (A -> B)) :- !, cil_body(A0, M, A), cil_body(B0, M, B).
cil_body((A0 *-> B0), M, (A *-> B)) :- !, cil_body(A0, M, A), cil_body(B0, M, B).
cil_body(\+ A0, M, \+ A) :- !, cil_body(A0, M, A).
cil_body(not(A0), M, \+ A) :- !, cil_body(A0, M, A).
cil_body(Module:A0, M0, Module:A) :- cil_module(Module, M0, M), !, cil_body(A0, M, A).
cil_body({Goal0}, M, {Goal}) :- !, cil_goal(Goal0, M, Goal).
cil_body([Word|Words0], M, Body) :- !,
    cil_term([Word|Words0], M, Words, Steps, []),
    cil_undelayed(Steps, Conditions),
    (   Conditions == [] -> Body = Words ; '$conjunction'(Conditions, Goal), Body = (Words, {Goal}) ).
cil_body(Item0, M, Body) :-
    cil_call(Item0, 2, M, Call, Steps, []),
    cil_split(Steps, Conditions, Waits),
    (   var(Call) -> Item = user:'$record'(Call) ; Item = Call ),
    (   Waits == [] -> Last = Item ; Last = system:'$delayed_phrase'(Waits, M:Item) ),
    (   Conditions == [] -> Body = Last ; '$conjunction'(Conditions, Goal), Body = ({Goal}, Last) ).

%! `'$delayed_phrase'(+Variables, //:Body, ?Words, ?Rest)`: `phrase/3` once all the variables are bound.
'$delayed_phrase'([], Body, S0, S) :- phrase(Body, S0, S).
'$delayed_phrase'([X|Xs], Body, S0, S) :- freeze(X, '$delayed_phrase'(Xs, Body, S0, S)).

% A call that will get some Extra arguments. Its meta-arguments keep their conditions inside.

cil_call(Call0, Extra, M, Call, S0, S) :-
    (   compound(Call0),
        functor(Call0, Name, Count), Arity is Count + Extra, functor(Head, Name, Arity),
        Call0 \= _:_, \+ cil_plain_solve(Call0),
        predicate_property(M:Head, meta_predicate(Declared))
    ->  Call0 =.. [_|Arguments0], Declared =.. [_|Kinds],
        cil_arguments(Arguments0, Kinds, M, Arguments, S0, S),
        Call =.. [Name|Arguments]
    ;   cil_term(Call0, M, Call, S0, S)
    ).

% Many programs define a solve/1 of their own, further down. The system's does the same either way.
cil_plain_solve(solve(Goal)) :-
    nonvar(Goal), \+ memberchk(Goal, [(_, _), (_ ; _), (_ -> _), (_ *-> _), _:_]),
    \+ predicate_property(system:Goal, meta_predicate(_)).

cil_arguments([], _, _, [], Steps, Steps).
cil_arguments([A0|As0], [Kind|Kinds], M, [A|As], S0, S) :-
    cil_argument(Kind, A0, M, A, S0, S1),
    cil_arguments(As0, Kinds, M, As, S1, S).

cil_argument(_, A, _, A, Steps, Steps) :- var(A), !.
cil_argument(0, A0, M, A, Steps, Steps) :- !, cil_goal(A0, M, A).
cil_argument(//, A0, M, A, Steps, Steps) :- !, cil_body(A0, M, A).
cil_argument(^, Free0^A0, M, Free^A, S0, S) :- !,
    cil_term(Free0, M, Free, S0, S1), cil_argument(^, A0, M, A, S1, S).
cil_argument(^, A0, M, Goal, Steps, Steps) :- !, cil_goal(A0, M, A), '$existential'(A0, A, Goal).
cil_argument(Kind, Module:A0, _, Module:A, S0, S) :- ( integer(Kind) ; Kind == (:) ), atom(Module), !,
    cil_argument(Kind, A0, Module, A, S0, S).
cil_argument(Kind, Parameters0>>A0, M, Parameters>>A, Steps, Steps) :- integer(Kind), !,
    cil_head(Parameters0, M, Parameters, Conditions), cil_goal(A0, M, Body), cil_before(Conditions, Body, A).
cil_argument(Kind, A0, M, A, S0, S) :- integer(Kind), !, cil_call(A0, Kind, M, A, S0, S).
cil_argument(:, (Head0 :- Body0), M, (Head :- Body), S0, S) :- !,
    cil_argument(:, Head0, M, Head, S0, S1), cil_data_body(Body0, M, Body, S1, S).
cil_argument(_, A0, M, A, S0, S) :- cil_term(A0, M, A, S0, S).

% The body of a clause that is an argument. It is data, but a colon in the place of a goal still names a module.
cil_data_body(Body0, M, Body, S0, S) :-
    (   compound(Body0), Body0 =.. [Name, A0, B0], memberchk(Name, [',', ;, ->, *->])
    ->  Body =.. [Name, A, B], cil_data_body(A0, M, A, S0, S1), cil_data_body(B0, M, B, S1, S)
    ;   nonvar(Body0), Body0 = Module:A0, atom(Module) -> Body = Module:A, cil_data_body(A0, M, A, S0, S)
    ;   cil_term(Body0, M, Body, S0, S)
    ).

% Terms.

cil_term(Term, M, Plain, S0, S) :-
    '$notations'(cil, Term, Plain, Found), cil_notations(Found, M, S0, S).

% Gives a term a variable, so that it is built once however often it is used.
cil_named(Term, M, Name, S0, S) :-
    '$notations'(cil, Term, Plain, Found),
    (   ( var(Plain) ; atomic(Plain) ) -> Name = Plain, S0 = S1 ; S0 = [goal(Name = Plain)|S1] ),
    cil_notations(Found, M, S1, S).

cil_notations([], _, Steps, Steps).
cil_notations([Notation-Value|Found], M, S0, S) :-
    cil_notation(Notation, M, Value, S0, S1), cil_notations(Found, M, S1, S).

cil_notation(#(Tag, Term), M, X, S0, S) :-
    cil_named(Tag, M, X, S0, [goal(X = Plain)|S1]), cil_term(Term, M, Plain, S1, S).
cil_notation(!(Holder, Label0), M, Value, S0, S) :-
    cil_term(Holder, M, X, S0, S1),
    cil_label(Label0, M, Label, S1, [goal(Goal)|S]),
    (   ground(Label), '$record_of'(@, [Label-Value], Record, [])
    ->  Access = (X = Record)
    ;   Access = system:role(Label, X, Value)
    ),
    (   nonvar(Holder), Holder = ?(_) -> cil_freeze(X, M, Access, Goal) ; Goal = Access ).
cil_notation(?(Term), M, X, S0, S) :- cil_named(Term, M, X, S0, [wait(X)|S]).
cil_notation(Term:Condition, M, X, S0, S) :-
    cil_named(Term, M, X, S0, [goal(Goal)|S]), cil_condition(Condition, X, M, (:)/2, Goal).
cil_notation(@(Term, Condition), M, X, S0, S) :-
    cil_named(Term, M, X, S0, [goal(Freeze)|S]),
    cil_condition(Condition, X, M, (@)/2, Goal), cil_freeze(X, M, Goal, Freeze).
cil_notation(@(Condition), M, X, S0, S) :- cil_notation(@(X, Condition), M, X, S0, S).
cil_notation('$fields'(Sort, Fields0), M, X, [goal(X = Record)|S0], S) :-
    cil_fields(Fields0, M, Fields, S1, S),
    '$record_of'(Sort, Fields, Record, Others),
    cil_roles(Others, X, S0, S1).

cil_label(Label0, M, Label, S0, S) :-
    (   ground(Label0), Label0 \= !(_, _) -> Label = Label0, S0 = S ; cil_term(Label0, M, Label, S0, S) ).

cil_fields([], _, [], Steps, Steps).
cil_fields([Label0-Value0|Fields0], M, [Label-Value|Fields], S0, S) :-
    cil_label(Label0, M, Label, S0, S1), cil_term(Value0, M, Value, S1, S2),
    cil_fields(Fields0, M, Fields, S2, S).

cil_roles([], _, Steps, Steps).
cil_roles([Label-Value|Fields], X, [goal(system:role(Label, X, Value))|S0], S) :- cil_roles(Fields, X, S0, S).

cil_condition(Condition, X, M, Notation, Goal) :-
    (   var(Condition) -> Goal = call(Condition)
    ;   atom(Condition) -> Goal =.. [Condition, X]
    ;   Condition = Module:Name, atom(Module), atom(Name) -> Call =.. [Name, X], Goal = Module:Call
    ;   ( number(Condition) ; Condition = [_|_] )
    ->  throw(error(type_error(callable, Condition), context(Notation, 'a condition must be a goal')))
    ;   cil_goal(Condition, M, Goal)
    ).

% Steps.

cil_split([], [], []).
cil_split([goal(Goal)|Steps], [Goal|Goals], Waits) :- !, cil_split(Steps, Goals, Waits).
cil_split([wait(X)|Steps], Goals, [X|Waits]) :- cil_split(Steps, Goals, Waits).

cil_before([], Last, Last).
cil_before([Goal|Goals], Last, (Goal, Rest)) :- cil_before(Goals, Last, Rest).
