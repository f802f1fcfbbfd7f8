% Labelling variables with finite domains, and showing their constraints in answers. The solver is in Rust.

%! `'$fd_search'(+Variables, +Selection, +Order, +Branching, +Bound)`: gives each variable each of its values. With
% `below(Cost, best(Limit))` for the bound, the cost is kept under the limit, which may fall meanwhile.
'$fd_search'(Variables, Selection, Order, Branching, Bound) :-
    domain_bound(Bound),
    (   '$fd_select'(Selection, Order, Variables, X, Value, Rest)
    ->  domain_branch(Branching, X, Value, Order),
        '$fd_search'(Rest, Selection, Order, Branching, Bound)
    ;   true
    ).

domain_bound(none).
domain_bound(below(Cost, best(Limit))) :- ( Limit == sup -> true ; '$fd_post'('#<'(Cost, Limit), true) ).

domain_branch(step, X, Value, _) :- ( '$fd_fix'(X, Value) ; '$fd_remove'(X, Value) ).
domain_branch(enum, X, Value, Order) :-
    (   '$fd_fix'(X, Value)
    ;   '$fd_remove'(X, Value),
        (   '$fd_select'(leftmost, Order, [X], _, Next, _) -> domain_branch(enum, X, Next, Order) ; true )
    ).
domain_branch(bisect, X, Value, Order) :-
    (   get_attr(X, '$values', _) -> domain_branch(step, X, Value, Order)
    ;   '$fd_bounds'(X, Least, Greatest), Half is (Least + Greatest) // 2, Middle is min(Half, Greatest - 1),
        (   Order == up -> Halves = ['#=<', '#>'] ; Halves = ['#>', '#=<'] ),
        member(Relation, Halves), Goal =.. [Relation, X, Middle], '$fd_post'(Goal, Goal)
    ).

%! `'$fd_residue'(@Variable, -Domain, ?Rest, -Constraints)`: the goal for a variable's domain, if it shows, and the
%! constraints on it. They name their module unless the program has imported it.
'$fd_residue'(X, Domain, Rest, Constraints) :-
    (   '$fd_shows_ranges'(X) -> '$fd_ranges'(X, Ranges), Own = [in(X, Ranges)] ; Own = [] ),
    '$fd_goals'(X, Goals, _),
    (   predicate_property(user:in(_, _), imported_from(clpfd)) -> append(Own, Rest, Domain), Constraints = Goals
    ;   domain_qualified(Own, Domain, Rest), domain_qualified(Goals, Constraints, [])
    ).

domain_qualified([], Rest, Rest).
domain_qualified([Goal|Goals], [clpfd:Goal|Qualified], Rest) :- domain_qualified(Goals, Qualified, Rest).
