% `listing/0,1`, which write the program's clauses as they would stand in a file.

%! `listing`: writes the clauses of every predicate of the module `user`.
listing :- listing(user:_), listing({}).

%! `listing(:Which)`: writes the clauses of the predicates named by `Name`, `Name/Arity`, `Name//Arity` or a list,
%! and for `{}` those whose heads are records.
listing(Which) :- listed(Which, user).

listed(Which, Module) :-
    (   var(Which) -> listed(Which/_, Module)
    ;   ( Which == {} ; partial(Which) ) -> forall(clause(user:'$record'(Head), Body), portray_clause((Head :- Body)))
    ;   Which = Other:Inner -> listed(Inner, Other)
    ;   is_list(Which) -> forall(member(One, Which), listed(One, Module))
    ;   Which = Name//Count -> Arity is Count + 2, listed(Name/Arity, Module)
    ;   Which = Left/Arity, nonvar(Left), Left = Other:Name -> listed(Name/Arity, Other)
    ;   Which = Symbol/_
    ->  findall(Which, to_list(Module, Which), Found), sort(Found, Indicators),
        forall(member(Indicator, Indicators), list_predicate(Module, Indicator)),
        ( Module == user -> '$list_rules'(Symbol) ; true )
    ;   must_be(atom, Which), listed(Which/_, Module)
    ).

% What a module inherits is listed only when it is asked for by name.
to_list(Module, Name/Arity) :-
    ( var(Name) -> '$own_predicate'(Module:Name/Arity) ; current_predicate(Module:Name/Arity) ).

list_predicate(Module, Name/Arity) :-
    functor(Head, Name, Arity),
    ( predicate_property(Module:Head, dynamic) -> portray_clause((:- dynamic(Name/Arity))), nl ; true ),
    forall('$clause'(Module:Head, Body), portray_clause((Head :- Body))),
    nl.
