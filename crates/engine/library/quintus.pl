% Predicates that programs for Quintus, SICStus, GNU and Scryer Prolog call, most of them other names for what
% this system has.

%! `on_exception(?Catcher, 0:Goal, 0:Recovery)`: `catch/3`, with its arguments in another order.
on_exception(Catcher, Goal, Recovery) :- catch(Goal, Catcher, Recovery).

%! `raise_exception(+Ball)`: the same as `throw/1`.
raise_exception(Ball) :- throw(Ball).

%! `prolog_flag(?Flag, ?Value)`: the same as `current_prolog_flag/2`.
prolog_flag(Flag, Value) :- current_prolog_flag(Flag, Value).

%! `prolog_flag(+Flag, ?Old, +New)`: a flag's value, and its next.
prolog_flag(Flag, Old, New) :- current_prolog_flag(Flag, Old), set_prolog_flag(Flag, New).

%! `current_predicate(?Name, :Head)`: each predicate that the program defines, with its most general head.
current_predicate(Name, Qualified) :-
    strip_module(Qualified, Module, Head),
    (   nonvar(Head) -> functor(Head, Name, Arity), current_predicate(Module:Name/Arity)
    ;   '$own_predicate'(Module:Name/Arity), functor(Head, Name, Arity)
    ).

%! `genarg(?N, +Term, ?Argument)`: as `arg/3`, but goes through the arguments if `N` is unbound.
genarg(N, Term, Argument) :-
    ( var(N) -> functor(Term, _, Arity), between(1, Arity, N) ; true ), arg(N, Term, Argument).

%! `nth(?Index, ?List, ?Item)`: the same as `nth1/3`.
nth(Index, List, Item) :- nth1(Index, List, Item).

:- dynamic(blackboard/2).

%! `bb_put(+Key, +Value)`: puts a copy of a term on the blackboard, for good.
bb_put(Key, Value) :- must_be(ground, Key), retractall(blackboard(Key, _)), assertz(blackboard(Key, Value)).

%! `bb_get(+Key, ?Value)`: the term on the blackboard under a key; fails if there is none.
bb_get(Key, Value) :- must_be(ground, Key), blackboard(Key, Value).

%! `bb_delete(+Key, ?Value)`: takes a term off the blackboard.
bb_delete(Key, Value) :- must_be(ground, Key), retract(blackboard(Key, Value)).

%! `bb_update(+Key, ?Old, +New)`: replaces a term on the blackboard.
bb_update(Key, Old, New) :- bb_delete(Key, Old), bb_put(Key, New).

%! `unix(+Request)`: `argv(Arguments)`, `system(Command)`, `shell(Command)` or `cd(Folder)`.
unix(Request) :-
    must_be(nonvar, Request),
    (   Request = argv(Arguments) -> current_prolog_flag(argv, Arguments)
    ;   ( Request = system(Command) ; Request = shell(Command) ) -> shell(Command)
    ;   Request = cd(Folder) -> working_directory(_, Folder)
    ;   domain_error(unix_request, Request)
    ).

%! `file_exists(+Path)`: the path names a file or a folder.
file_exists(Path) :- ( exists_file(Path) -> true ; exists_directory(Path) ).

%! `trimcore`: the same as `garbage_collect/0`.
trimcore :- garbage_collect.

%! `read_from_chars(+Text, ?Term)`: the term that a text reads as.
read_from_chars(Text, Term) :- read_term_from_atom(Text, Term, []).

%! `read_from_codes(+Text, ?Term)`: the same as `read_from_chars/2`.
read_from_codes(Text, Term) :- read_from_chars(Text, Term).

%! `write_to_codes(@Term, ?Codes)`: what `write/1` would write.
write_to_codes(Term, Codes) :- format(codes(Codes), '~w', [Term]).

%! `format_to_codes(:Format, +Arguments, ?Codes)`: what `format/2` would write.
format_to_codes(Format, Arguments, Codes) :- format(codes(Codes), Format, Arguments).

%! `with_output_to_codes(0:Goal, ?Codes)`: what a goal writes.
with_output_to_codes(Goal, Codes) :- with_output_to(codes(Codes), Goal).

%! `write_term_to_chars(@Term, +Options, ?Chars)`: what `write_term/2` would write.
write_term_to_chars(Term, Options, Chars) :- with_output_to(chars(Chars), write_term(Term, Options)).

%! `writef(+Format)`: as `writef/2`, without arguments.
writef(Format) :- writef(Format, []).

%! `writef(+Format, +Arguments)`: writes a text, with the next argument for each `%w`, `%d`, `%p`, `%q` or `%s`.
writef(Format, Arguments) :- string_chars(Format, Chars), write_formatted(Chars, Arguments).

write_formatted([], _).
write_formatted([Char|Chars], Arguments) :-
    (   Char == '%', Chars = [Letter|Rest], writef_directive(Letter, Directive), Arguments = [Argument|More]
    ->  format(Directive, [Argument]), write_formatted(Rest, More)
    ;   Char == (\), Chars = [Letter|Rest], memberchk(Letter, [n, l])
    ->  nl, write_formatted(Rest, Arguments)
    ;   put_char(Char), write_formatted(Chars, Arguments)
    ).

writef_directive(w, '~w').
writef_directive(d, '~w').
writef_directive(p, '~p').
writef_directive(q, '~q').
writef_directive(s, '~s').
