% The predicates on records that call goals or wait for values, and classes that inherit fields with defaults.
% They follow appendix B and section 7.4 of CIL's manual, ICOT's report TR-540.

%! `unify(?A, ?B)`: the same as `A = B`.
unify(X, X).

%! `same(@A, @B)`: the same as `A == B`.
same(A, B) :- A == B.

%! `bound(@Term)`: the same as `nonvar/1`.
bound(X) :- nonvar(X).

%! `unbound(@Term)`: the same as `var/1`.
unbound(X) :- var(X).

%! `fullCopy(@Term, ?Copy)`: a copy with new variables and records, and with the goals that wait on them.
fullCopy(Term, Copy) :- copy_term(Term, Copy).

%! `instance(?Instance, @Prototype)`: unifies the first argument with a copy of the second.
instance(Instance, Prototype) :- copy_term(Prototype, Instance).

%! `createType(@Parameter, 0:Condition, ?Type)`: the type of all that meets a condition, as a
%! copy `type(Parameter, Condition)`.
createType(Parameter, Condition, Type) :-
    '$must_be'(maybe(goal), Condition, createType/3, 2),
    copy_term(type(Parameter, Condition), Type).

%! `typeOf(?Term, +Type)`: the term meets the condition of a copy of the type.
typeOf(Term, Type) :-
    (   var(Type) -> '$blame'(instantiation_error, typeOf/2, 2)
    ;   Type = type(_, _) -> copy_term(Type, type(Term, Condition)), record_call(Condition, typeOf/2, 2)
    ;   '$blame'(type_error(type, Type), typeOf/2, 2)
    ).

%! `delete(?Label, +From, ?Into)`: `merge/2` for all fields but one, once its label is ground.
%! As `delete(List, Item, Rest)` it is Prolog's: the list without the items that unify with one.
delete(First, Second, Third) :-
    (   nonvar(First), ( First = [] ; First = [_|_] ), \+ record_has(Second, First)
    ->  record_delete_items(First, Second, Third)
    ;   '$delete'(First, Second, Third)
    ).

record_has(Record, Label) :- partial(Record), setOfKeys(Record, Labels), member(Other, Labels), Other == Label.

record_delete_items([], _, []).
record_delete_items([Item|Items], Unwanted, Rest) :-
    (   Item \= Unwanted -> Rest = [Item|More] ; Rest = More ),
    record_delete_items(Items, Unwanted, More).

%! `buffer(+Record, ?List)`: gives each cell of the list, as soon as it exists, the next `(Label, Value)`, and
%! after the last field `end_of_list`.
buffer(Record, List) :- '$must_be'(record, Record, buffer/2, 1), record(Record, Fields), '$buffer'(Fields, List).

%! `'$buffer'(+Fields, ?List)`: `buffer/2` for the fields that are left.
'$buffer'(Fields, List) :-
    (   var(List) -> '$wait'(List, '$buffer'(Fields, List))
    ;   List == [] -> true
    ;   List = [Item|Rest] -> ( Fields = [Field|Later] -> Item = Field, '$buffer'(Later, Rest) ; Item = end_of_list )
    ;   '$blame'(type_error(list, List), buffer/2, 2)
    ).

%! `'$unify_each'(+Equations)`: solves those equations that can be, with the goals that they wake.
'$unify_each'([]).
'$unify_each'([A = B|Equations]) :- ( A = B -> true ; true ), '$unify_each'(Equations).

%! `create(:Class, ?Instance)`: gives a record the fields of `Class(Prototype)` and of the prototypes above
%! it by `is_a/2`. Its own fields win a conflict, then those of the nearest class, then of the first `is_a/2`.
create(Qualified, Instance) :-
    (   nonvar(Qualified), Qualified = M:Class -> true ; M = user, Class = Qualified ),
    '$must_be'(atom, Class, create/2, 1),
    '$must_be'(maybe(record), Instance, create/2, 2),
    (   ( record_prototype(Class, M, _, _) ; record_parent(M, Class, _) ; record_parent(M, _, Class) ) -> true
    ;   '$blame'(existence_error(class, Class), create/2, 1)
    ),
    '$record_of'(@, [], Instance, _),
    '$record_of'(@, [], Seen, _),
    record_inherit([Class|Tail], Tail, M, Seen, Instance).

% The classes come breadth first, from a queue, and each once.
record_inherit(Queue, Tail, _, _, _) :- Queue == Tail, !.
record_inherit([Class|Queue], Tail, M, Seen, Instance) :-
    '$must_be'(atom, Class, create/2, 1),
    (   locate(Seen, Class, _) -> End = Tail
    ;   role(Class, Seen, _),
        (   record_prototype(Class, M, Prototype, Goal) -> M:Goal ; true ),
        (   var(Prototype) -> true ; '$must_be'(record, Prototype, create/2, 1), d_merge(Prototype, Instance) ),
        findall(Parent, record_parent(M, Class, Parent), Parents),
        append(Parents, End, Tail)
    ),
    record_inherit(Queue, End, M, Seen, Instance).

record_prototype(Class, M, Prototype, Goal) :-
    Goal =.. [Class, Prototype], once(current_predicate(M:Class/1)).

record_parent(M, Class, Parent) :- predicate_property(M:is_a(_, _), defined), M:is_a(Class, Parent).

%! `':-'(?Head, ?Body)`: each clause whose head is a record that unifies with this one.
(Head :- Body) :-
    (   var(Head) -> true ; partial(Head) ),
    clause(user:'$record'(Head), Stored),
    record_body(Stored, Body).

record_body(Stored, Body) :-
    (   Stored = (Mark:Conditions, Rest), Mark == '$head' -> call(Conditions), Body = Rest
    ;   Stored = Module:Inner, nonvar(Inner) -> Body = Module:Rest, record_body(Inner, Rest)
    ;   Body = Stored
    ).

%! `solve(0:Goal)`: the same as `call/1`.
solve(Goal) :- record_call(Goal, solve/1, 1).

%! `if(@Truth, 0:Goal)`: calls the goal if the first argument is `true`, and else fails.
if(Truth, Goal) :- Truth == true, record_call(Goal, if/2, 2).

%! `if(0:Condition, 0:Then, 0:Else)`: the same as `(Condition -> Then ; Else)`, with cuts that are local.
if(Condition, Then, Else) :-
    (   record_call(Condition, if/3, 1) -> record_call(Then, if/3, 2) ; record_call(Else, if/3, 3) ).

%! `ifBound(@Term, 0:Goal)`: calls the goal if the term is bound, and else succeeds.
ifBound(Term, Goal) :- ( nonvar(Term) -> record_call(Goal, ifBound/2, 2) ; true ).

%! `ifUnbound(@Term, 0:Goal)`: calls the goal if the term is unbound, and else succeeds.
ifUnbound(Term, Goal) :- ( var(Term) -> record_call(Goal, ifUnbound/2, 2) ; true ).

%! `pv(?Flag, 0:Goal)`: if the flag is unbound, binds it to `true` and calls the goal; so of all the goals
%! with one flag only the first runs.
pv(Flag, Goal) :- ( var(Flag) -> Flag = true, record_call(Goal, pv/2, 2) ; true ).

record_call(Goal, Predicate, Position) :- '$must_be'(goal, Goal, Predicate, Position), call(Goal).
