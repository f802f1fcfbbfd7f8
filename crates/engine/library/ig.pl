% Translating Inheritance Grammar into plain clauses over records. Its data are psi-terms: a sort with labelled
% parts, as in `np(number => singular)`.
%
% A psi-term becomes a record. A tag, a `&` or a repeated label says that two records are one, and becomes an
% equation that runs with the clause, so that it sees the order of sorts as it is then.

%! `'$expand_ig'(+Term, -Clauses)`: the clauses and directives that a term of an .ig text stands for.
'$expand_ig'(Term, _) :- var(Term), !, throw(error(instantiation_error, _)).
'$expand_ig'((?- Goal), [(?- Lowered)]) :- !, ig_directive(Goal, Lowered).
'$expand_ig'((:- Goal), [(:- Lowered)]) :- !, ig_directive(Goal, Lowered).
'$expand_ig'(Low < High, []) :- !, '$sort_statement'(Low, High).
'$expand_ig'((Left --> Items), [Clause]) :- !,
    (   nonvar(Left), Left = (Head, Pushback), is_list(Pushback)
    ->  ig_items(Items, Start, Middle, First),
        ig_items(Pushback, End, Middle, Last),
        Words = Start, Body = (First, Last)
    ;   Head = Left,
        ig_leading_words(Items, Words, Middle, Rest),
        ( Rest == [] -> Middle = End, Body = true ; ig_items(Rest, Middle, End, Body) )
    ),
    ( ig_cuts(Body) -> IsTabled = false ; IsTabled = true ),
    ig_spanning(Head, Words, End, Whole),
    ig_rule(Whole, IsTabled, Body, Clause).
'$expand_ig'((Head :- Goal), [Clause]) :- !, '$ig_goal'(Goal, Body), ig_rule(Head, false, Body, Clause).
'$expand_ig'(Head, [Clause]) :- ig_rule(Head, false, true, Clause).

ig_rule(Source, IsTabled, Body, (user:'$ig_rule'(Head, IsTabled) :- Whole)) :-
    ig_head(Source),
    '$prepare_for_rules',
    '$psi'(Source, Head, Equations),
    ig_before(Equations, Body, Whole).

ig_head(Head) :- nonvar(Head), Head = Left:_, !, ig_head(Left).
ig_head(Head) :-
    nonvar(Head),
    ( ig_test(Head) ; Head = (\+ _) ; ig_control(Head, _, _, _, _, _) ), !,
    functor(Head, Name, Arity),
    throw(error(permission_error(modify, static_procedure, Name/Arity), _)).
ig_head(_).

ig_cuts(Goal) :- var(Goal), !, fail.
ig_cuts(!).
ig_cuts((A, B)) :- ( ig_cuts(A) ; ig_cuts(B) ).
ig_cuts((A ; B)) :- ( ig_cuts(A) ; ig_cuts(B) ).
ig_cuts((_ -> B)) :- ig_cuts(B).
ig_cuts((_ *-> B)) :- ig_cuts(B).

ig_directive(Goal, Lowered) :- var(Goal), !, '$ig_goal'(Goal, Lowered).
ig_directive(depth_first, '$ig_depth_first') :- !.
ig_directive(table(Symbols), '$ig_table'(Symbols)) :- !.
ig_directive(initialization(Goal), initialization(Lowered)) :- !, '$ig_goal'(Goal, Lowered).
ig_directive(initialization(Goal, When), initialization(Lowered, When)) :- !, '$ig_goal'(Goal, Lowered).
ig_directive(discontiguous(_), true) :- !.
ig_directive(Goal, Goal) :- ig_loads(Goal), !.
ig_directive(Goal, Lowered) :- '$ig_goal'(Goal, Lowered).

ig_loads([_|_]).
ig_loads(dialect(_)).
ig_loads(encoding(_)).
ig_loads(include(_)).
ig_loads(module(_, _)).
ig_loads(consult(_)).
ig_loads(ensure_loaded(_)).
ig_loads(use_module(_)).
ig_loads(use_module(_, _)).
ig_loads(op(_, _, _)).
ig_loads(set_prolog_flag(_, _)).

%! `'$ig_table'(+Symbols)`: tables the rules of some symbols; an arity after one is ignored.
'$ig_table'(Symbols) :- var(Symbols), !, throw(error(instantiation_error, context((table)/1, _))).
'$ig_table'((A, B)) :- !, '$ig_table'(A), '$ig_table'(B).
'$ig_table'(Symbol/_) :- !, '$ig_table_sort'(Symbol).
'$ig_table'(Symbol//_) :- !, '$ig_table_sort'(Symbol).
'$ig_table'(Symbol) :- '$ig_table_sort'(Symbol).

% Goals.

%! `'$ig_goal'(+Source, -Goal)`: a goal of the dialect as one of the engine.
'$ig_goal'(Goal, '$ig'(Goal)) :- var(Goal), !.
'$ig_goal'(Goal, Lowered) :- ig_control(Goal, A, B, Lowered, X, Y), !, '$ig_goal'(A, X), '$ig_goal'(B, Y).
'$ig_goal'(Goal, Lowered) :- ig_wrapper(Goal, A, Lowered, X), !, '$ig_goal'(A, X).
'$ig_goal'(Goal, Goal) :- ( Goal == ! ; Goal == true ; Goal == fail ), !.
'$ig_goal'({}, true) :- !.
'$ig_goal'({Goal}, Lowered) :- !, ig_prolog(Goal, Lowered).
'$ig_goal'(A = B, Lowered) :- !, ig_terms([A, B], [X, Y], X = Y, Lowered).
'$ig_goal'(A \= B, \+ Lowered) :- !, '$ig_goal'(A = B, Lowered).
'$ig_goal'(findall(Pattern, Goal, All), (findall(One, Each, List), '$psi_list'(List, Psi), Last)) :- !,
    '$ig_goal'((One = Pattern, Goal), Each),
    '$ig_goal'(All = Psi, Last).
'$ig_goal'(phrase(Items, Words), Lowered) :- !, '$ig_goal'(phrase(Items, Words, []), Lowered).
'$ig_goal'(phrase(Items, Words, Rest), Lowered) :- !,
    ig_items(Items, Start, End, Goal),
    ig_terms([Words, Rest], [X, Y], (Start = X, End = Y, Goal), Lowered).
'$ig_goal'(Goal, Lowered) :- ig_terms([Goal], [Record], '$ig'(Record), Lowered).

% A comma between features makes a term, and between anything else a conjunction.
ig_control((A, B), A, B, (X, Y), X, Y) :- \+ ( nonvar(A), A = =>(_, _) ).
ig_control((A ; B), A, B, (X ; Y), X, Y).
ig_control('|'(A, B), A, B, (X ; Y), X, Y).
ig_control((A -> B), A, B, (X -> Y), X, Y).
ig_control((A *-> B), A, B, (X *-> Y), X, Y).
ig_control(forall(A, B), A, B, \+ (X, \+ Y), X, Y).

ig_wrapper(\+ A, A, \+ X, X).
ig_wrapper(not(A), A, \+ X, X).
ig_wrapper(once(A), A, (X -> true), X).
ig_wrapper(call(A), A, call(X), X).

ig_prolog(Goal, Lowered) :-
    term_variables(Goal, Variables),
    copy_term(Variables-Goal, Copies-Copy),
    (   Variables == []
    ->  Lowered = Goal
    ;   Lowered = ('$to_prolog'(Variables, Copies, Links), Copy, '$from_prolog'(Links))
    ).

ig_terms([], [], Goal, Goal).
ig_terms([Source|Sources], [Term|Terms], Goal, Lowered) :-
    '$psi'(Source, Term, Equations),
    ig_before(Equations, Rest, Lowered),
    ig_terms(Sources, Terms, Goal, Rest).

ig_before([], Goal, Goal).
ig_before([Equation|Equations], Goal, (Equation, Rest)) :- ig_before(Equations, Goal, Rest).

% The bodies of grammar rules.

% Words at the start of a rule go into its head, where the index sees them.
ig_leading_words(Items, Start, End, Rest) :-
    (   is_list(Items) -> ig_join(Items, End, Start), Rest = []
    ;   nonvar(Items), Items = (Words, Rest), is_list(Words) -> ig_join(Words, End, Start)
    ;   Start = End, Rest = Items
    ).

ig_join([], End, End).
ig_join([Word|Words], End, [Word|Rest]) :- ig_join(Words, End, Rest).

ig_items(Item, Start, End, Goal) :- var(Item), !, ig_nonterminal(Item, Start, End, Goal).
ig_items((A, B), Start, End, (X, Y)) :- ig_control((A, B), _, _, _, _, _), !,
    ig_items(A, Start, Middle, X), ig_items(B, Middle, End, Y).
ig_items('|'(A, B), Start, End, Goal) :- !, ig_items((A ; B), Start, End, Goal).
ig_items((A ; B), Start, End, (X ; Y)) :- !, ig_items(A, Start, End, X), ig_items(B, Start, End, Y).
ig_items((A -> B), Start, End, (X -> Y)) :- !, ig_items(A, Start, Middle, X), ig_items(B, Middle, End, Y).
ig_items((A *-> B), Start, End, (X *-> Y)) :- !, ig_items(A, Start, Middle, X), ig_items(B, Middle, End, Y).
ig_items(\+ A, Start, End, (\+ X, Start = End)) :- !, ig_items(A, Start, _, X).
ig_items(Item, Start, End, (Goal, Start = End)) :- ig_test(Item), !, '$ig_goal'(Item, Goal).
ig_items(Words, Start, End, Goal) :- is_list(Words), !,
    ig_join(Words, End, List), '$ig_goal'(Start = List, Goal).
ig_items([Word|Rest], _, _, _) :- !, throw(error(type_error(list, [Word|Rest]), _)).
ig_items(Item, Start, End, Goal) :- ig_nonterminal(Item, Start, End, Goal).

% The items of a grammar rule that are goals, and take no words.
ig_test(!).
ig_test({}).
ig_test({_}).
ig_test(_ = _).
ig_test(_ \= _).

ig_nonterminal(Item, Start, End, Goal) :- ig_spanning(Item, Start, End, Whole), '$ig_goal'(Whole, Goal).

ig_spanning(Item, Start, End, Item:(=>(start, Start), =>(end, End))).

% Terms.

%! `'$psi'(+Source, -Term, -Equations)`: the record or variable that a psi-term stands for, once the
%! equations hold.
'$psi'(Source, Term, Equations) :- psi(Source, Term, Equations, []).

%! `'$psi_term'(+Source, -Term)`: the same with the equations solved; fails if they clash.
'$psi_term'(Source, Term) :- psi(Source, Term, Equations, []), ig_before(Equations, true, Goal), call(Goal).

psi(Source, Term, Equations, Rest) :-
    psi_parts(Source, parts(Tags, Symbols, Features), parts([], [], [])),
    keysort(Features, Sorted),
    psi_fields(Sorted, Fields, Equations, More),
    psi_records(Symbols, Fields, Records),
    ig_join(Tags, Records, All),
    ( All = [Term|Others] -> psi_equations(Others, Term, More, Rest) ; More = Rest ).

% What is said of one node: its tags, its symbols and its features, each as a difference list.
psi_parts(Tag, parts([Tag|T], S, F), parts(T, S, F)) :- var(Tag), !.
psi_parts(@, Parts, Parts) :- !.
psi_parts(A:B, Parts, Rest) :- !, psi_parts(A, Parts, More), psi_parts(B, More, Rest).
psi_parts(&(A, B), Parts, Rest) :- !, psi_parts(A:B, Parts, Rest).
psi_parts([], Parts, Rest) :- !, psi_parts(nil, Parts, Rest).
psi_parts([Head|Tail], parts(T, [list|S], [head-Head, tail-Tail|F]), parts(T, S, F)) :- !.
psi_parts(Source, parts(T, S, Features), parts(T, S, F)) :- ( Source = (_, _) ; Source = =>(_, _) ), !,
    psi_commas(Source, Arguments),
    psi_features(Arguments, 1, Features, F).
psi_parts(Source, parts(T, Symbols, Features), parts(T, S, F)) :-
    Source =.. [Symbol|Arguments],
    ( Symbol == @ -> Symbols = S ; Symbols = [Symbol|S] ),
    psi_features(Arguments, 1, Features, F).

psi_commas(Source, [A|More]) :- nonvar(Source), Source = (A, B), !, psi_commas(B, More).
psi_commas(Source, [Source]).

psi_features([], _, Features, Features).
psi_features([Argument|Arguments], Position, [Feature|Features], Rest) :-
    (   nonvar(Argument), Argument = =>(Label, Value)
    ->  psi_label(Label), Feature = Label-Value, Next = Position
    ;   Feature = Position-Argument, Next is Position + 1
    ),
    psi_features(Arguments, Next, Features, Rest).

psi_label(Label) :- ( atom(Label) ; integer(Label) ), !.
psi_label(Label) :- throw(error(type_error(label, Label), context(_, 'a label is a symbol or an integer'))).

psi_fields([], [], Equations, Equations).
psi_fields([Label-A, Label-B|Features], Fields, Equations, Rest) :- !,
    psi_fields([Label-(A:B)|Features], Fields, Equations, Rest).
psi_fields([Label-Source|Features], [Label-Value|Fields], Equations, Rest) :-
    psi(Source, Value, Equations, More),
    psi_fields(Features, Fields, More, Rest).

psi_records([], [], []) :- !.
psi_records([], Fields, Records) :- psi_records([@], Fields, Records).
psi_records([Symbol|Symbols], Fields, [Record|Records]) :-
    '$psi_record'(Symbol, Fields, Record),
    psi_records(Symbols, [], Records).

psi_equations([], _, Equations, Equations).
psi_equations([Other|Others], Term, [Term = Other|Equations], Rest) :- psi_equations(Others, Term, Equations, Rest).

%! `'$psi_list'(+List, -Psi)`: a list of psi-terms as one.
'$psi_list'([], Nil) :- '$psi_record'(nil, [], Nil).
'$psi_list'([Head|Items], List) :- '$psi_record'(list, [head-Head, tail-Tail], List), '$psi_list'(Items, Tail).
