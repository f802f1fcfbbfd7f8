% Translating the dialect CIL 1985 (ICOT's report TR-113) into plain clauses. Its data are complex indeterminates:
% terms with named roles, as in `X with agent := john`.
%
% An indeterminate is a record: its fields are its roles, and one more holds its value. Heads and `=` unify by
% `'$unify85'/2`, which lets a plain term meet the value alone. A term gives two lists of goals: the early ones
% build its indeterminates, and the late ones are its conditions.

%! `'$expand_cil85'(+Term, -Clauses)`: the clauses and directives that a term of a CIL 1985 text stands for.
'$expand_cil85'(Term, [Clause]) :-
    '$source_module'(Module),
    (   var(Term) -> Clause = Term
    ;   cil85_holders([Term], Holders, []), cil85_sentence(Term, Holders, Module, Clause)
    ).

cil85_sentence((:- Goal0), Holders, M, (:- Goal)) :- !, cil85_goal(Goal0, M, Last), cil85_start(Holders, [Last], Goal).
cil85_sentence((?- Goal0), Holders, M, (?- Goal)) :- !, cil85_sentence((:- Goal0), Holders, M, (:- Goal)).
cil85_sentence((Head --> Body), Holders, M, Clause) :- !,
    dcg_translate_rule((Head --> Body), Plain), cil85_sentence(Plain, Holders, M, Clause).
cil85_sentence(<-(Head, Body), Holders, M, Clause) :- !, cil85_sentence((Head :- Body), Holders, M, Clause).
cil85_sentence((Head0 :- Body0), Holders, M, (Head :- Body)) :- !,
    cil85_head(Head0, M, Head, Goals, [Last]),
    cil85_goal(Body0, M, Last),
    cil85_start(Holders, Goals, Body).
cil85_sentence(Head, Holders, M, Clause) :- cil85_sentence((Head :- true), Holders, M, Clause).

% The variables that are used with `with` or `!`, which are indeterminates throughout their clause.
cil85_holders([], Holders, Holders).
cil85_holders([Term|Terms], H0, H) :-
    '$notations'(cil85, Term, _, Found), cil85_holders_in(Found, H0, H1), cil85_holders(Terms, H1, H).

cil85_holders_in([], Holders, Holders).
cil85_holders_in([Notation-_|Found], H0, H) :-
    (   ( Notation = with(Holder, _) ; Notation = !(_, Holder) ), cil85_named(Holder, X) -> H0 = [X|H1] ; H0 = H1 ),
    Notation =.. [_|Parts], cil85_holders(Parts, H1, H2), cil85_holders_in(Found, H2, H).

cil85_named(Term, X) :- ( var(Term) -> X = Term ; ( Term = Inner:_ ; Term = where(Inner, _) ), cil85_named(Inner, X) ).

cil85_start(Holders, Goals, Body) :-
    term_variables(Holders, Variables), cil85_new(Variables, All, Goals), '$conjunction'(All, Body).

cil85_new([], Goals, Goals).
cil85_new([X|Variables], [system:'$indeterminate'(X, _)|G0], G) :- cil85_new(Variables, G0, G).

cil85_head(Head, _, Head, Goals, Goals) :- \+ compound(Head), !.
cil85_head(Module:Head0, _, Module:Head, G0, G) :- atom(Module), !, cil85_head(Head0, Module, Head, G0, G).
cil85_head(Head0, M, Head, G0, G) :-
    Head0 =.. [Name|Patterns0],
    cil85_term(Patterns0, M, Patterns, G0, [system:'$unify85'(Arguments, Patterns)|Late], Late, G),
    same_length(Patterns0, Arguments),
    Head =.. [Name|Arguments].

% Goals.

cil85_goal(Goal, M, system:'$solve85'(M, Goal)) :- ( var(Goal) ; partial(Goal) ), !.
cil85_goal(Goal, _, Goal) :- atomic(Goal), !.
cil85_goal(&(A, B), M, Goal) :- !, cil85_goal((A, B), M, Goal).
cil85_goal((A0, B0), M, (A, B)) :- !, cil85_goal(A0, M, A), cil85_goal(B0, M, B).
cil85_goal((A0 ; B0), M, (A ; B)) :- !, cil85_goal(A0, M, A), cil85_goal(B0, M, B).
cil85_goal((A0 -> B0), M, (A -> B)) :- !, cil85_goal(A0, M, A), cil85_goal(B0, M, B).
cil85_goal((A0 *-> B0), M, (A *-> B)) :- !, cil85_goal(A0, M, A), cil85_goal(B0, M, B).
cil85_goal(not(A0), M, \+ A) :- !, cil85_goal(A0, M, A).
cil85_goal(A \= B, M, \+ Goal) :- !, cil85_goal(A = B, M, Goal).
cil85_goal(Module:A0, _, Module:A) :- atom(Module), !, cil85_goal(A0, Module, A).
cil85_goal(Goal, _, Goal) :- '$is_declaration'(Goal), !.
cil85_goal(A0 = B0, M, Goal) :- !,
    cil85_term(A0-B0, M, A-B, Goals, [system:'$unify85'(A, B)|Late], Late, []),
    '$conjunction'(Goals, Goal).
cil85_goal(freeze(X0, Source), M, Goal) :- !,
    cil85_goal(Source, M, Frozen),
    cil85_term(X0, M, X, Goals, Late, Late, [system:'$freeze85'(X, M:Frozen, Source)]),
    '$conjunction'(Goals, Goal).
cil85_goal(create_type(X, Roles, Condition, Type), M, Goal) :- !,
    (   M == user -> Qualified = Condition ; Qualified = M:Condition ),
    Goal = (system:copy_term(type(where(with(X, Roles), Qualified)), Copy), system:'$unify85'(Type, Copy)).
cil85_goal(Goal0, M, Goal) :-
    Goal0 =.. [Name|Arguments0],
    (   predicate_property(M:Goal0, meta_predicate(Declared)), Declared =.. [_|Kinds], \+ cil85_takes_no_goal(Kinds)
    ->  cil85_arguments(Arguments0, Kinds, M, Arguments, Goals, Late, Late, [Last]),
        Call =.. [Name|Arguments], cil85_solutions(Call, Last)
    ;   cil85_term(Arguments0, M, Arguments, Goals, Late, Late, [Last]),
        Call =.. [Name|Arguments],
        (   cil85_sees_values(Call, M) -> Last = system:'$call85'(M:Call) ; Last = Call )
    ),
    '$conjunction'(Goals, Goal).

cil85_takes_no_goal(Kinds) :- \+ ( member(Kind, Kinds), ( integer(Kind) ; Kind == (^) ; Kind == (//) ) ).

cil85_sees_values(Call, M) :-
    \+ memberchk(Call, [has(_, _), in(_, _), type_of(_, _)]), predicate_property(M:Call, built_in).

cil85_solutions(Call, Goal) :-
    (   Call =.. [Name, Template, Inner, List], memberchk(Name, [findall, bagof, setof])
    ->  Collect =.. [Name, Template, Inner, Found], Goal = (Collect, system:'$unify85'(List, Found))
    ;   Goal = Call
    ).

cil85_arguments([], _, _, [], Early, Early, Late, Late).
cil85_arguments([A0|As0], [Kind|Kinds], M, [A|As], E0, E, L0, L) :-
    (   Kind == 0 -> cil85_goal(A0, M, A), E0 = E1, L0 = L1
    ;   Kind == (^) -> cil85_quantified(A0, M, A), E0 = E1, L0 = L1
    ;   cil85_term(A0, M, A, E0, E1, L0, L1)
    ),
    cil85_arguments(As0, Kinds, M, As, E1, E, L1, L).

cil85_quantified(Goal0, M, Goal) :-
    (   nonvar(Goal0), Goal0 = Free^Inner0 -> Goal = Free^Inner, cil85_quantified(Inner0, M, Inner)
    ;   cil85_goal(Goal0, M, Inner), '$existential'(Goal0, Inner, Goal)
    ).

% Terms.

cil85_term(Term, M, Plain, E0, E, L0, L) :-
    '$notations'(cil85, Term, Plain, Found), cil85_notations(Found, M, E0, E, L0, L).

cil85_notations([], _, Early, Early, Late, Late).
cil85_notations([Notation-X|Found], M, E0, E, L0, L) :-
    cil85_notation(Notation, M, X, E0, E1, L0, L1), cil85_notations(Found, M, E1, E, L1, L).

cil85_notation(where(Term, Condition), M, X, E0, E, L0, L) :-
    cil85_term(Term, M, X, E0, E, L0, [Goal|L]), cil85_goal(Condition, M, Goal).
cil85_notation(with(Term, Roles), M, X, E0, E, L0, L) :-
    cil85_term(Term, M, Plain, E0, [system:'$indeterminate'(Plain, X)|E1], L0, L1),
    cil85_roles(Roles, M, X, E1, E, L1, L).
cil85_notation(!(Label0, Holder), M, Value, E0, E, L0, L) :-
    cil85_term(Label0-Holder, M, Label-X, E0, [system:'$role85'(Label, X, Value)|E], L0, L).
cil85_notation(Term:Name, M, X, E0, E, L0, L) :-
    (   callable(Name) -> true
    ;   throw(error(type_error(callable, Name), context((:)/2, 'the name of a type must follow')))
    ),
    cil85_term(Term, M, X, E0, E, L0, [Goal|L]),
    Name =.. Parts, append(Parts, [X], All), Call =.. All, cil85_goal(Call, M, Goal).
cil85_notation(@(Name), M, X, E0, E, L0, L) :- cil85_notation(_:Name, M, X, E0, E, L0, L).

cil85_roles(Roles, M, X, E0, E, L0, L) :-
    (   Roles == [] -> E0 = E, L0 = L
    ;   nonvar(Roles), Roles = (A, B) -> cil85_roles(A, M, X, E0, E1, L0, L1), cil85_roles(B, M, X, E1, E, L1, L)
    ;   nonvar(Roles), Roles = :=(Label0, Value0)
    ->  cil85_term(Label0-Value0, M, Label-Value, E0, [system:'$role85'(Label, X, Value)|E], L0, L)
    ;   throw(error(type_error(role, Roles), context(with/2, 'a role is written `name := value`')))
    ).

% What runs.

%! `'$solve85'(+Module, +Goal)`: calls a goal that is known only when it runs.
'$solve85'(M, Term) :-
    '$value'(Term, Source), '$must_be'(goal, Source, call/1, 1), cil85_goal(Source, M, Goal), call(M:Goal).

%! `'$freeze85'(?Term, +Goal, +Source)`: calls the goal once the term has a value.
'$freeze85'(Term, Goal, Source) :-
    '$value'(Term, Value),
    (   var(Value) -> '$wait'(Value, '$freeze85'(Term, Goal, Source)) ; call(Goal) ).

%! `has(?Set, ?Member)`: the first member of an open list that unifies, or else one more at its end (TR-113).
has(Set, X) :-
    '$value'(Set, List),
    (   var(List) -> List = [X|_]
    ;   List = [First|Rest] -> ( '$unify85'(First, X) -> true ; has(Rest, X) )
    ;   List \== [], '$blame'(type_error(list, List), has/2, 1)
    ).

%! `in(?Set, ?Member)`: each member that an open list has so far (TR-113).
in(Set, X) :-
    '$value'(Set, List),
    nonvar(List),
    (   List = [First|Rest] -> ( '$unify85'(First, X) ; in(Rest, X) )
    ;   List \== [], '$blame'(type_error(list, List), in/2, 1)
    ).

%! `type_of(?Term, +Type)`: the term is an instance of a type that `create_type/4` made (TR-113).
type_of(X, Term) :-
    '$value'(Term, Type),
    (   var(Type) -> '$blame'(instantiation_error, type_of/2, 2)
    ;   Type = type(Source) -> copy_term(Source, Instance), '$solve85'(user, X = Instance)
    ;   '$blame'(type_error(type, Type), type_of/2, 2)
    ).

%! `'$answer85'(@Term, -Copy, -Goals)`: `copy_term/3` in the notation of TR-113.
'$answer85'(Term, Copy, Goals) :-
    copy_term(Term, Plain, Lowered), '$sources85'(Lowered, Sources), '$with_roles'(Plain-Sources, Copy-Goals).

%! `'$sources85'(+Goals, -Sources)`: waiting goals as the text had them.
'$sources85'([], []).
'$sources85'([Goal|Goals], [Source|Sources]) :-
    (   Goal = '$freeze85'(X, _, Frozen) -> Source = freeze(X, Frozen)
    ;   Goal = '$role85'(Label, X, Value) -> Source = (!(Label, X) = Value)
    ;   Source = Goal
    ),
    '$sources85'(Goals, Sources).
