% Constraints over the integers, with the interface of SWI-Prolog's library of this name:
%
%     ?- X #= Y + 3, [X, Y] ins 1..5, label([X]).
%
% The solver is in Rust. `'$fd_post'(Constraint, Shown)` gives it a constraint, and the goal that answers and errors
% name for it. The constraints that the solver has no propagator for are put together here from those that it has.
:- module(clpfd, [
    op(760, yfx, #<==>), op(750, xfy, #==>), op(750, yfx, #<==), op(740, yfx, #\/), op(730, yfx, #\),
    op(720, yfx, #/\), op(710, fy, #\), op(700, xfx, [#>, #<, #>=, #=<, #=, #\=, in, ins]),
    op(450, xfx, ..), op(400, yfx, rdiv),
    (#=)/2, (#\=)/2, (#<)/2, (#>)/2, (#=<)/2, (#>=)/2, (in)/2, (ins)/2,
    (#\)/1, (#/\)/2, (#\/)/2, (#\)/2, (#==>)/2, (#<==)/2, (#<==>)/2, zcompare/3,
    all_different/1, all_distinct/1, sum/3, scalar_product/4, element/3, tuples_in/2, global_cardinality/2,
    global_cardinality/3, circuit/1, chain/2, lex_chain/1, serialized/2, cumulative/1, cumulative/2, disjoint2/1,
    automaton/3, automaton/8, label/1, labeling/2, indomain/1, transpose/2,
    fd_var/1, fd_inf/2, fd_sup/2, fd_size/2, fd_dom/2, fd_degree/2
]).
:- reexport(library(clpfd/sets)).

post(Goal) :- '$fd_post'(Goal, Goal).

post_all([], _).
post_all([Goal|Goals], Shown) :- '$fd_post'(Goal, Shown), post_all(Goals, Shown).

blame(Formal, Goal) :- functor(Goal, Name, Arity), throw(error(Formal, Name/Arity)).

unbound(Reason, Goal) :- functor(Goal, Name, Arity), throw(error(instantiation_error, context(Name/Arity, Reason))).

need_list(List, Goal) :-
    (   is_list(List) -> true ; catch(must_be(list, List), error(Formal, _), blame(Formal, Goal)) ).

need_integers(List, Goal) :- '$fd_post'(List ins inf..sup, Goal).

need_among(X, Allowed, Kind, Goal) :-
    (   var(X) -> blame(instantiation_error, Goal)
    ;   memberchk(X, Allowed) -> true
    ;   blame(domain_error(Kind, X), Goal)
    ).

% Arithmetic and logic.

%! `'#='(?X, ?Y)`: the two expressions are equal.
X #= Y :- post(X #= Y).
%! `'#\='(?X, ?Y)`: the two expressions differ.
X #\= Y :- post(X #\= Y).
%! `'#<'(?X, ?Y)`: the first expression is less than the second.
X #< Y :- post(X #< Y).
%! `'#>'(?X, ?Y)`: the first expression is greater than the second.
X #> Y :- post(X #> Y).
%! `'#=<'(?X, ?Y)`: the first expression is at most the second.
X #=< Y :- post(X #=< Y).
%! `'#>='(?X, ?Y)`: the first expression is at least the second.
X #>= Y :- post(X #>= Y).
%! `in(?X, +Domain)`: the integer is in a domain such as `1..5`, `0..sup` or `1\/3..4`.
X in Domain :- post(X in Domain).
%! `ins(+Xs, +Domain)`: each integer of a list is in the domain.
Xs ins Domain :- post(Xs ins Domain).
%! `'#\'(?P)`: the constraint does not hold.
#\ P :- post(#\ P).
%! `'#/\'(?P, ?Q)`: both constraints hold.
P #/\ Q :- post(P #/\ Q).
%! `'#\/'(?P, ?Q)`: at least one of the constraints holds.
P #\/ Q :- post(P #\/ Q).
%! `'#\'(?P, ?Q)`: exactly one of the constraints holds.
P #\ Q :- post(P #\ Q).
%! `'#==>'(?P, ?Q)`: if the first constraint holds, so does the second.
P #==> Q :- post(P #==> Q).
%! `'#<=='(?P, ?Q)`: if the second constraint holds, so does the first.
P #<== Q :- post(P #<== Q).
%! `'#<==>'(?P, ?Q)`: both constraints hold, or neither. A variable stands for a truth value, 0 or 1.
P #<==> Q :- post(P #<==> Q).

%! `zcompare(?Order, ?A, ?B)`: as `compare/3`, for integers that need not be known yet.
zcompare(Order, A, B) :-
    Goal = zcompare(Order, A, B),
    (   var(Order) -> true ; need_among(Order, [<, =, >], order, Goal) ),
    (   integer(A), integer(B) -> compare(Order, A, B)
    ;   need_integers([A, B], Goal), '$fd_hide'([Less, Same, More]),
        post_all([A #< B #<==> Less, A #= B #<==> Same, A #> B #<==> More,
                  tuples_in([[Order, Less, Same, More]], [[<, 1, 0, 0], [=, 0, 1, 0], [>, 0, 0, 1]])], Goal)
    ).

% Constraints on lists.

%! `all_different(+Xs)`: no two are equal. The value of each that is known is taken from the others.
all_different(Xs) :- post(all_different(Xs)).
%! `all_distinct(+Xs)`: no two are equal. Every value that is part of no solution of that is taken away.
all_distinct(Xs) :- post(all_distinct(Xs)).
%! `element(?Index, +Xs, ?X)`: the item at this position, counted from 1.
element(Index, Xs, X) :- post(element(Index, Xs, X)).
%! `tuples_in(+Tuples, +Rows)`: each tuple, a list of variables, is one of the rows.
tuples_in(Tuples, Rows) :- post(tuples_in(Tuples, Rows)).
%! `circuit(+Successors)`: going from each position to the one that it names visits all of them in one round.
circuit(Successors) :- post(circuit(Successors)).
%! `global_cardinality(+Xs, +Pairs)`: each item is a key of the pairs `Key-Count`, and each key occurs so often.
global_cardinality(Xs, Pairs) :- post(global_cardinality(Xs, Pairs)).

%! `global_cardinality(+Xs, +Pairs, +Options)`: the same. With `cost(Cost, Matrix)`, which has a row for each item
%! and a column for each key, the cost is the sum of the entries that are chosen.
global_cardinality(Xs, Pairs, Options) :-
    Goal = global_cardinality(Xs, Pairs, Options), need_list(Options, Goal),
    '$fd_post'(global_cardinality(Xs, Pairs), Goal),
    (   memberchk(cost(Cost, Matrix), Options)
    ->  pairs_keys(Pairs, Keys), foldl(add_cost(Keys, Goal), Xs, Matrix, 0, Sum), '$fd_post'(Cost #= Sum, Goal)
    ;   true
    ).

add_cost(Keys, Goal, X, Row, Sum, Sum + Cost) :-
    '$fd_hide'([Column, Cost]), post_all([element(Column, Keys, X), element(Column, Row, Cost)], Goal).

%! `sum(+Xs, +Relation, ?Expression)`: the sum of a list compares so with the expression, as in `sum(Xs, #=<, 9)`.
sum(Xs, Relation, Value) :-
    Goal = sum(Xs, Relation, Value), need_integers(Xs, Goal),
    foldl(add_product(1), Xs, 0, Sum), post_comparison(Sum, Relation, Value, Goal).

%! `scalar_product(+Factors, +Xs, +Relation, ?Expression)`: as `sum/3`, with each item times an integer.
scalar_product(Factors, Xs, Relation, Value) :-
    Goal = scalar_product(Factors, Xs, Relation, Value), need_integers(Factors, Goal), need_integers(Xs, Goal),
    (   ground(Factors) -> true ; blame(instantiation_error, Goal) ),
    foldl(add_product, Factors, Xs, 0, Sum), post_comparison(Sum, Relation, Value, Goal).

add_product(Factor, X, Sum, More) :- ( Factor == 1 -> More = Sum + X ; More = Sum + Factor * X ).

post_comparison(Left, Relation, Right, Goal) :-
    need_among(Relation, [#=, #\=, #<, #>, #=<, #>=], scalar_product_relation, Goal),
    Comparison =.. [Relation, Left, Right], '$fd_post'(Comparison, Goal).

%! `chain(+Xs, +Relation)`: each item compares so with the next.
chain(Xs, Relation) :-
    Goal = chain(Xs, Relation), need_integers(Xs, Goal),
    need_among(Relation, [#=, #<, #>, #=<, #>=], chain_relation, Goal), neighbours(Xs, Relation).

neighbours(Items, Relation) :-
    (   Items = [A, B|Rest] -> call(Relation, A, B), neighbours([B|Rest], Relation) ; true ).

%! `lex_chain(+Lists)`: each list of integers is at most the next, in the order of a dictionary.
lex_chain(Lists) :- need_list(Lists, lex_chain(Lists)), neighbours(Lists, lex_at_most).

lex_at_most(Xs, Ys) :-
    Goal = lex_chain([Xs, Ys]), need_integers(Xs, Goal), need_integers(Ys, Goal), lex_at_most(Xs, Ys, 1, Goal).

% The first items may be equal just if the rest are in order.
lex_at_most([], [], 1, _).
lex_at_most([X|Xs], [Y|Ys], Holds, Goal) :-
    '$fd_hide'([Rest]), lex_at_most(Xs, Ys, Rest, Goal), '$fd_post'(X #< Y + Rest #<==> Holds, Goal).

each_pair([], _).
each_pair([Item|Items], Relation) :- maplist(call(Relation, Item), Items), each_pair(Items, Relation).

%! `serialized(+Starts, +Durations)`: no two of these tasks overlap.
serialized(Starts, Durations) :-
    Goal = serialized(Starts, Durations), need_integers(Starts, Goal), need_integers(Durations, Goal),
    pairs_keys_values(Tasks, Starts, Durations), each_pair(Tasks, one_after_other(Goal)).

one_after_other(Goal, S-D, T-E) :- '$fd_post'(S + D #=< T #\/ T + E #=< S, Goal).

%! `disjoint2(+Rectangles)`: no two of the terms `F(X, Width, Y, Height)` overlap.
disjoint2(Rectangles) :-
    Goal = disjoint2(Rectangles), need_list(Rectangles, Goal),
    maplist(sides(Goal), Rectangles, Sides), each_pair(Sides, side_by_side(Goal)).

sides(Goal, Rectangle, Sides) :-
    (   compound(Rectangle), Rectangle =.. [_|Sides], Sides = [_, _, _, _] -> need_integers(Sides, Goal)
    ;   blame(domain_error(rectangle, Rectangle), Goal)
    ).

side_by_side(Goal, [X, W, Y, H], [U, V, S, T]) :-
    '$fd_post'(X + W #=< U #\/ U + V #=< X #\/ Y + H #=< S #\/ S + T #=< Y, Goal).

%! `cumulative(+Tasks)`: as `cumulative/2`, with the limit 1.
cumulative(Tasks) :- cumulative(Tasks, []).

%! `cumulative(+Tasks, +Options)`: the tasks `task(Start, Duration, End, Use, Name)` never use more at once than
%! the option `limit(Limit)` says.
cumulative(Tasks, Options) :-
    Goal = cumulative(Tasks, Options), need_list(Tasks, Goal), need_list(Options, Goal),
    (   Options == [] -> Limit = 1 ; Options = [limit(Limit)], integer(Limit) -> true
    ;   blame(domain_error(cumulative_options_empty_or_limit, Options), Goal)
    ),
    maplist(task(Goal), Tasks), maplist(fits_at_start(Tasks, Limit, Goal), Tasks).

task(Goal, Task) :-
    (   Task = task(Start, Duration, End, Use, _) -> post_all([Duration #> 0, Use #>= 0, End #= Start + Duration], Goal)
    ;   blame(domain_error(task, Task), Goal)
    ).

% The use is greatest at some moment when a task starts.
fits_at_start(Tasks, Limit, Goal, task(Moment, _, _, _, _)) :-
    foldl(add_use(Moment, Goal), Tasks, 0, Sum), '$fd_post'(Sum #=< Limit, Goal).

add_use(Moment, Goal, task(Start, _, End, Use, _), Sum, Sum + Use * Runs) :-
    '$fd_hide'([Runs]), '$fd_post'(Start #=< Moment #/\ Moment #< End #<==> Runs, Goal).

%! `automaton(+Xs, +Nodes, +Arcs)`: the list is the labels of a path over the arcs `arc(From, Label, To)`, from a
% `source(Node)` to a `sink(Node)`.
automaton(Xs, Nodes, Arcs) :- run_automaton(_, _, Xs, Nodes, Arcs, [], [], _, automaton(Xs, Nodes, Arcs)).

%! `automaton(?Items, ?Template, +Xs, +Nodes, +Arcs, +Counters, +Initials, ?Finals)`: the same with counters. An
% `arc(From, Label, To, Expressions)` gives their next values, from the counters and the template of an item.
automaton(Items, Template, Xs, Nodes, Arcs, Counters, Initials, Finals) :-
    run_automaton(Items, Template, Xs, Nodes, Arcs, Counters, Initials, Finals,
                  automaton(Items, Template, Xs, Nodes, Arcs, Counters, Initials, Finals)).

run_automaton(Items, Template, Xs, Nodes, Arcs, Counters, Initials, Finals, Goal) :-
    need_list(Xs, Goal), need_list(Nodes, Goal), need_list(Arcs, Goal),
    maplist(arc_parts(Counters, Goal), Arcs, Moves, Updates),
    findall(Node, ( member(From-_-To, Moves), member(Node, [From, To]) ; member(End, Nodes), arg(1, End, Node) ), All),
    sort(All, States),
    findall([N, I, Label, J], ( nth1(N, Moves, From-Label-To), nth1(I, States, From), nth1(J, States, To) ), Rows),
    maplist(state_of_kind(Nodes, States, Goal), [source, sink], [First, Last]),
    foldl(transition(Rows, Template-Counters-Updates, Goal), Xs, Items, First-Initials, Last-Finals).

arc_parts(Counters, Goal, Arc, From-Label-To, Update) :-
    (   Arc = arc(From, Label, To) -> Update = Counters
    ;   Arc = arc(From, Label, To, Update) -> true
    ;   blame(domain_error(arc, Arc), Goal)
    ).

state_of_kind(Nodes, States, Goal, Kind, State) :-
    findall([I], ( member(End, Nodes), End =.. [Kind, Node], nth1(I, States, Node) ), Rows),
    '$fd_hide'([State]), '$fd_post'(tuples_in([[State]], Rows), Goal).

transition(Rows, Schema, Goal, X, Item, From-Before, To-After) :-
    copy_term_nat(Schema, Item-Before-Updates), same_length(Before, Next), '$fd_hide'([Arc, State|Next]),
    '$fd_post'(tuples_in([[Arc, From, X, State]], Rows), Goal),
    foldl(update(Arc, Next, Goal), Updates, 1, _), To-After = State-Next.

update(Arc, Counters, Goal, Expressions, N, M) :- maplist(update(Arc, N, Goal), Counters, Expressions), M is N + 1.

update(Arc, N, Goal, Counter, Expression) :- '$fd_post'(Arc #= N #==> Counter #= Expression, Goal).

% Search.

%! `indomain(?X)`: gives a variable each of its values, from the least.
indomain(X) :- labeling([], [X], indomain(X)).

%! `label(+Xs)`: `labeling/2` without options.
label(Xs) :- labeling([], Xs, label(Xs)).

%! `labeling(+Options, +Xs)`: gives the variables values in every way that the constraints allow. The next variable
%! is the `leftmost`, or by `ff`, `ffc`, `min` or `max`. Values go `up` or `down`, by `step`, `enum` or `bisect`.
%! With `min(Expression)` or `max(Expression)` the best solutions come first.
labeling(Options, Xs) :- labeling(Options, Xs, labeling(Options, Xs)).

labeling(Options, Xs, Goal) :-
    need_list(Options, Goal), need_list(Xs, Goal), maplist(need_finite(Goal), Xs),
    Strategy = strategy(Selection, Order, Branching),
    foldl(labeling_option(Strategy, Options, Goal), Options, Costs, []),
    ignore(Selection = leftmost), ignore(Order = up), ignore(Branching = step),
    cheapest_first(Costs, Xs, Strategy, Goal).

need_finite(Goal, X) :-
    (   var(X) -> ( '$fd_size'(X, sup) -> unbound('a variable has no finite domain', Goal) ; true )
    ;   ( integer(X) ; atom(X) ) -> true
    ;   blame(type_error(integer, X), Goal)
    ).

labeling_option(Strategy, Options, Goal, Option, Costs, Rest) :-
    (   var(Option) -> blame(instantiation_error, Goal)
    ;   Option = min(Cost) -> Costs = [Cost|Rest]
    ;   Option = max(Gain) -> Costs = [-Gain|Rest]
    ;   nth1(Place, [[leftmost, ff, ffc, min, max], [up, down], [step, enum, bisect]], Kind), memberchk(Option, Kind)
    ->  arg(Place, Strategy, Chosen), Costs = Rest,
        (   var(Chosen) -> Chosen = Option
        ;   Chosen == Option -> blame(domain_error(nonrepeating_labeling_options, Options), Goal)
        ;   blame(domain_error(consistent_labeling_options, Options), Goal)
        )
    ;   blame(domain_error(labeling_option, Option), Goal)
    ).

% Branch and bound finds the least cost. The solutions with that cost come first, and then all the dearer ones.
cheapest_first([], Xs, strategy(Selection, Order, Branching), _) :- '$fd_search'(Xs, Selection, Order, Branching, none).
cheapest_first([Expression|Costs], Xs, Strategy, Goal) :-
    '$fd_hide'([Cost]), '$fd_post'(Cost #= Expression, Goal), by_cost(Cost, Costs, Xs, Strategy, Goal).

by_cost(Cost, Costs, Xs, Strategy, Goal) :-
    Strategy = strategy(Selection, Order, Branching), Best = best(_), nb_setarg(1, Best, sup),
    forall('$fd_search'(Xs, Selection, Order, Branching, below(Cost, Best)), note_cost(Cost, Best, Goal)),
    Best = best(Least), Least \== sup,
    (   Cost = Least, cheapest_first(Costs, Xs, Strategy, Goal)
    ;   Cost #> Least, by_cost(Cost, Costs, Xs, Strategy, Goal)
    ).

note_cost(Cost, Best, Goal) :-
    (   var(Cost) -> unbound('the labelled variables do not fix what is to be optimised', Goal)
    ;   nb_setarg(1, Best, Cost)
    ).

% What is known of a variable.

%! `fd_var(@Term)`: the term is a variable with a domain.
fd_var(X) :- ( get_attr(X, '$domain', _) -> true ; get_attr(X, '$values', _) ).
%! `fd_inf(@X, ?Least)`: the least integer that X can be, or `inf`.
fd_inf(X, Least) :- need_integer(X, fd_inf(X, Least)), '$fd_bounds'(X, Least, _).
%! `fd_sup(@X, ?Greatest)`: the greatest integer that X can be, or `sup`.
fd_sup(X, Greatest) :- need_integer(X, fd_sup(X, Greatest)), '$fd_bounds'(X, _, Greatest).
%! `fd_size(@X, ?Size)`: how many values X can take, or `sup`.
fd_size(X, Size) :- need_integer(X, fd_size(X, Size)), '$fd_size'(X, Size).
%! `fd_dom(@X, ?Domain)`: the integers that X can be, in the form that `in/2` takes.
fd_dom(X, Domain) :- need_integer(X, fd_dom(X, Domain)), '$fd_ranges'(X, Domain).
%! `fd_degree(@X, ?Degree)`: how many propagators wait on X.
fd_degree(X, Degree) :- need_integer(X, fd_degree(X, Degree)), '$fd_goals'(X, _, Degree).

need_integer(X, Goal) :- ( ( var(X) ; integer(X) ) -> true ; blame(type_error(integer, X), Goal) ).

%! `transpose(+Rows, ?Columns)`: the columns of a list of lists, which all have one length.
transpose(Rows, Columns) :-
    need_list(Rows, transpose(Rows, Columns)),
    (   Rows = [First|_] -> foldl(column, First, Columns, Rows, Ends), maplist(=([]), Ends) ; Columns = [] ).

column(_, Column, Rows, Rests) :- maplist(first_and_rest, Rows, Column, Rests).

first_and_rest([First|Rest], First, Rest).
