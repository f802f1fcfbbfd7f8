% Checking the arguments of a predicate, as in `must_be(integer, N)`, raising the ISO errors, and printing
% messages.

%! `must_be(+Type, @Term)`: raises the ISO error unless the term is of a type that `is_of_type/2` knows.
must_be(Type, Term) :- ( is_of_type(Type, Term) -> true ; mistyped(Type, Term) ).

mistyped(var, Term) :- !, throw(error(uninstantiation_error(Term), _)).
mistyped(Type, Term) :- ( var(Term) ; Type == ground ), !, instantiation_error(Term).
mistyped(list(Type), Term) :- !, must_be(list, Term), maplist(must_be(Type), Term).
mistyped(list, Term) :- is_of_type(list_or_partial_list, Term), !, instantiation_error(Term).
mistyped(Type, Term) :- ( Type = oneof(_) ; Type = between(_, _), number(Term) ), !, domain_error(Type, Term).
mistyped(Type, Term) :- ( Type == nonneg ; Type == positive_integer ), \+ integer(Term), !, type_error(integer, Term).
mistyped(Type, Term) :- type_error(Type, Term).

%! `is_of_type(+Type, @Term)`: the type is a test such as `integer` or `callable`, or `any`, `boolean`, `nonneg`,
%! or `positive_integer`, `char`, `code`, `chars`, `codes`, `pair`, `list`, `list(Type)`, `list_or_partial_list`,
%! or `oneof(List)` or `between(Low, High)`.
is_of_type(Type, _) :- var(Type), !, instantiation_error(Type).
is_of_type(any, _) :- !.
is_of_type(integer, X) :- !, integer(X).
is_of_type(list, X) :- !, is_list(X).
is_of_type(boolean, X) :- !, ( X == true -> true ; X == false ).
is_of_type(nonneg, X) :- !, integer(X), X >= 0.
is_of_type(positive_integer, X) :- !, integer(X), X > 0.
is_of_type(char, X) :- !, atom(X), atom_length(X, 1).
is_of_type(code, X) :- !, integer(X), between(0, 0x10ffff, X).
is_of_type(chars, X) :- !, is_of_type(list(char), X).
is_of_type(codes, X) :- !, is_of_type(list(code), X).
is_of_type(pair, X) :- !, nonvar(X), X = _-_.
is_of_type(list(Type), X) :- !, is_list(X), maplist(is_of_type(Type), X).
is_of_type(list_or_partial_list, X) :- !, catch(\+ \+ length(X, _), error(type_error(_, _), _), fail).
is_of_type(oneof(Values), X) :- !, nonvar(X), \+ \+ memberchk(X, Values).
is_of_type(between(Low, High), X) :- !, ( integer(Low), integer(High) -> integer(X) ; number(X) ), X >= Low, X =< High.
is_of_type(Type, X) :-
    (   memberchk(Type, [var, nonvar, atom, atomic, number, float, compound, callable, ground]) -> call(Type, X)
    ;   existence_error(type, Type)
    ).

%! `instantiation_error(@Term)`: raises an instantiation error.
instantiation_error(_) :- throw(error(instantiation_error, _)).

%! `type_error(+Type, @Term)`: raises a type error.
type_error(Type, Term) :- throw(error(type_error(Type, Term), _)).

%! `domain_error(+Domain, @Term)`: raises a domain error.
domain_error(Domain, Term) :- throw(error(domain_error(Domain, Term), _)).

%! `existence_error(+Kind, @Term)`: raises an existence error.
existence_error(Kind, Term) :- throw(error(existence_error(Kind, Term), _)).

%! `permission_error(+Action, +Kind, @Term)`: raises a permission error.
permission_error(Action, Kind, Term) :- throw(error(permission_error(Action, Kind, Term), _)).

%! `assertion(0:Goal)`: raises an error unless the goal would succeed.
assertion(Goal) :- ( \+ Goal -> throw(error(assertion_failed(Goal), _)) ; true ).

%! `print_message(:Kind, +Message)`: writes an error term, or `format(Format, Arguments)`, to standard error,
%! unless the kind is `silent` or the program's `message_hook(Message, Kind, Lines)` succeeds.
print_message(Qualified, Message) :- strip_module(Qualified, Module, Kind), message_in(Module, Kind, Message).

% The module is the caller's, in which the goals of `~@` run.
message_in(_, Kind, Message) :-
    current_predicate(user:message_hook/3), \+ \+ user:message_hook(Message, Kind, ['~q'-[Message]]), !.
message_in(_, silent, _) :- !.
message_in(Module, Kind, Message) :-
    (   nonvar(Message), Message = format(Format, Arguments) -> format(atom(Text), Module:Format, Arguments)
    ;   subsumes_term(error(_, _), Message) -> '$message_text'(Message, Text)
    ;   format(atom(Text), '~p', [Message])
    ),
    (   memberchk(Kind, [error, warning]) -> format(user_error, '~N~w: ~w~n', [Kind, Text])
    ;   format(user_error, '~N% ~w~n', [Text])
    ).

:- dynamic(debug_topic/1).

%! `debug(+Topic)`: turns on the messages of `debug/3` about a topic.
debug(Topic) :- assertz(debug_topic(Topic)).

%! `nodebug(+Topic)`: turns them off.
nodebug(Topic) :- retractall(debug_topic(Topic)).

%! `debug(+Topic, :Format, +Arguments)`: writes a message to standard error if its topic is on.
debug(Topic, Format, Arguments) :-
    ( \+ debug_topic(Topic) -> true ; print_message(debug, format(Format, Arguments)) ).

%! `debugging(?Topic)`: each topic whose messages are on.
debugging(Topic) :- debug_topic(Topic).
