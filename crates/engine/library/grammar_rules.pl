% Grammar rules (ISO 13211-3), and `phrase/2,3`, which run them.
%
% Each nonterminal gains two arguments: the words before it and the words after it. So `s --> np, vp.` becomes
% `s(A, C) :- np(A, B), vp(B, C).`

%! `'$expand_prolog'(+Term, -Clauses)`: the clauses that a term of a Prolog text stands for.
'$expand_prolog'(Term, [Clause]) :-
    (   Term = (_ --> _) -> dcg_translate_rule(Term, Clause) ; Clause = Term ).

%! `dcg_translate_rule(+Rule, -Clause)`: the clause that a grammar rule stands for.
dcg_translate_rule((Left --> Body), Clause) :-
    (   nonvar(Left), Left = (Head, Pushback)
    ->  grammar_head(Head, S0, S, Call),
        grammar_terminals(Pushback, Returned, S1),
        grammar_start(Body, S0, S1, Goal),
        Clause = (Call :- Goal, S = Returned)
    ;   grammar_head(Left, S0, S, Call),
        grammar_start(Body, S0, S, Goal),
        (   Goal == true -> Clause = Call ; Clause = (Call :- Goal) )
    ).

grammar_head(Head, _, _, _) :- var(Head), !,
    throw(error(instantiation_error, context((-->)/2, 'the head of a grammar rule is unbound'))).
grammar_head(Module:Head, S0, S, Module:Call) :- !, grammar_head(Head, S0, S, Call).
grammar_head(Head, _, _, _) :- grammar_construct(Head), !,
    throw(error(permission_error(define, dcg_nonterminal, Head), context((-->)/2, _))).
grammar_head(Head, S0, S, Call) :- grammar_call(Head, S0, S, Call).

grammar_construct([]).
grammar_construct([_|_]).
grammar_construct(!).
grammar_construct({}).
grammar_construct({_}).
grammar_construct((_, _)).
grammar_construct((_ ; _)).
grammar_construct('|'(_, _)).
grammar_construct((_ -> _)).
grammar_construct((_ *-> _)).
grammar_construct(\+ _).

% The terminals with which a rule starts go into its head, where indexing sees them.
grammar_start(Body, S0, S, Goal) :-
    (   grammar_is_list(Body)
    ->  grammar_terminals(Body, S0, S), Goal = true
    ;   nonvar(Body), Body = (First, Rest), grammar_is_list(First)
    ->  grammar_terminals(First, S0, S1), grammar_start(Rest, S1, S, Goal)
    ;   grammar_body(Body, S0, S, Goal)
    ).

grammar_is_list(Term) :- nonvar(Term), ( Term == [] -> true ; Term = [_|_] ).

% The caller may have bound S, so the goal looks at it only after its cuts and side effects.
grammar_body(Body, S0, S, phrase(Body, S0, S)) :- var(Body), !.
grammar_body((A, B), S0, S, (First, Second)) :- !,
    grammar_item(A, S0, S1, First), grammar_body(B, S1, S, Second).
grammar_body((A ; B), S0, S, (Either ; Or)) :- !,
    grammar_body(A, S0, S, Either), grammar_body(B, S0, S, Or).
grammar_body('|'(A, B), S0, S, Goal) :- !, grammar_body((A ; B), S0, S, Goal).
grammar_body((A -> B), S0, S, (If -> Then)) :- !,
    grammar_item(A, S0, S1, If), grammar_body(B, S1, S, Then).
grammar_body((A *-> B), S0, S, (If *-> Then)) :- !,
    grammar_item(A, S0, S1, If), grammar_body(B, S1, S, Then).
grammar_body(Module:Body, S0, S, Module:Goal) :- !, grammar_body(Body, S0, S, Goal).
grammar_body(List, S0, S, S0 = Words) :- grammar_is_list(List), !, grammar_terminals(List, Words, S).
grammar_body(Body, S0, S, (Goal, S0 = S)) :- grammar_test(Body, S0, Goal), !.
grammar_body(Body, S0, S, Call) :- grammar_call(Body, S0, S, Call).

% The same for a part that is followed by another, so that S is new.
grammar_item(Item, S0, S, Goal) :-
    (   nonvar(Item), grammar_test(Item, S0, Goal) -> S = S0 ; grammar_body(Item, S0, S, Goal) ).

% The parts that read no word.
grammar_test(!, _, !).
grammar_test({}, _, true).
grammar_test({Goal}, _, Goal).
grammar_test(Braces, _, true) :- partial(Braces), '$record_of'(@, [], Empty, _), Braces == Empty.
grammar_test(\+ Body, S0, \+ Goal) :- grammar_item(Body, S0, _, Goal).

grammar_terminals(List, Words, Rest) :-
    (   is_list(List) -> grammar_words(List, Words, Rest) ; '$must_be'(list, List, (-->)/2, 2) ).

grammar_words([], Rest, Rest).
grammar_words([Word|List], [Word|Words], Rest) :- grammar_words(List, Words, Rest).

grammar_call(Name, S0, S, Call) :-
    (   partial(Name) -> Call = user:'$record'(Name, S0, S)
    ;   callable(Name) -> Name =.. Parts, grammar_words(Parts, All, [S0, S]), Call =.. All
    ;   throw(error(type_error(callable, Name), context((-->)/2, 'this is no nonterminal')))
    ).

%! `phrase(//:Body, ?Words)`: the body of a grammar rule derives the list of words.
phrase(Body, Words) :- grammar_phrase(Body, Words, [], phrase/2).

%! `phrase(//:Body, ?Words, ?Rest)`: the body of a grammar rule derives the words that come before the rest.
phrase(Body, Words, Rest) :- grammar_phrase(Body, Words, Rest, phrase/3).

grammar_phrase(Body, Words, Rest, Caller) :-
    grammar_input(Words, Caller, 2),
    grammar_input(Rest, Caller, 3),
    (   callable(Body), Body \= _:_, \+ grammar_construct(Body) -> call(Body, Words, Rest)
    ;   '$must_be'(goal, Body, Caller, 1), grammar_body(Body, Words, Rest, Goal), call(Goal)
    ).

% Only the first cell is looked at, so that a call costs the same for any length.
grammar_input(Words, Caller, Position) :-
    (   var(Words) -> true ; grammar_is_list(Words) -> true ; '$must_be'(list, Words, Caller, Position) ).
