% The predicates of DEC-10 Prolog and Quintus Prolog that older programs and textbooks use, such as `see/1`,
% `tell/1` and `get0/1`, written with those of the standard.

% The stream that see/1 or tell/1 has opened for a file.
:- dynamic(edinburgh_stream/3).

%! `see(+File)`: makes input come from a file, which is opened unless `see/1` has it open; `user` is the terminal.
see(File) :- edinburgh_open(File, read, user_input, Stream), set_input(Stream).

%! `tell(+File)`: makes output go to a file, in the same way.
tell(File) :- edinburgh_open(File, write, user_output, Stream), set_output(Stream).

%! `append(+File)`: as `tell/1`, but adds to the file.
append(File) :- edinburgh_open(File, append, user_output, Stream), set_output(Stream).

edinburgh_open(File, Mode, Standard, Stream) :-
    (   File == user -> Stream = Standard
    ;   is_stream(File) -> Stream = File
    ;   nonvar(File), edinburgh_stream(File, Standard, Stream), is_stream(Stream) -> true
    ;   open(File, Mode, Stream, [eof_action(eof_code)]), assertz(edinburgh_stream(File, Standard, Stream))
    ).

%! `seeing(?File)`: where input comes from.
seeing(File) :- current_input(Stream), edinburgh_name(Stream, user_input, File).

%! `telling(?File)`: where output goes.
telling(File) :- current_output(Stream), edinburgh_name(Stream, user_output, File).

edinburgh_name(Stream, Standard, File) :-
    (   stream_property(Stream, alias(Standard)) -> File = user
    ;   edinburgh_stream(Name, _, Stream) -> File = Name
    ;   File = Stream
    ).

%! `seen`: closes the current input.
seen :- current_input(Stream), edinburgh_close(Stream).

%! `told`: closes the current output.
told :- current_output(Stream), edinburgh_close(Stream).

edinburgh_close(Stream) :- retractall(edinburgh_stream(_, _, Stream)), close(Stream).

%! `get0(?Code)`: the same as `get_code/1`.
get0(Code) :- get_code(Code).

%! `get0(+Stream, ?Code)`: the same as `get_code/2`.
get0(Stream, Code) :- get_code(Stream, Code).

%! `get(?Code)`: the next character that is not layout.
get(Code) :- current_input(Stream), get(Stream, Code).

%! `get(+Stream, ?Code)`: the same, from a stream.
get(Stream, Code) :- get_code(Stream, Next), ( between(0, 32, Next) -> get(Stream, Code) ; Code = Next ).

%! `skip(+Char)`: reads up to and including a character.
skip(Char) :- current_input(Stream), skip(Stream, Char).

%! `skip(+Stream, +Char)`: the same, from a stream.
skip(Stream, Char) :- edinburgh_code(Char, Code), repeat, get_code(Stream, Next), ( Next == Code ; Next == -1 ), !.

%! `put(+Char)`: writes a character, given as itself or as an expression for its code.
put(Char) :- current_output(Stream), put(Stream, Char).

%! `put(+Stream, +Char)`: the same, to a stream.
put(Stream, Char) :- edinburgh_code(Char, Code), put_code(Stream, Code).

edinburgh_code(Char, Code) :- ( atom(Char) -> char_code(Char, Code) ; Code is Char ).

%! `tab(+Count)`: writes so many spaces.
tab(Count) :- current_output(Stream), tab(Stream, Count).

%! `tab(+Stream, +Count)`: the same, to a stream.
tab(Stream, Count) :- Spaces is max(0, Count), format(Stream, '~*c', [Spaces, 32]).

%! `display(@Term)`: writes a term without operators or quotes.
display(Term) :- current_output(Stream), display(Stream, Term).

%! `display(+Stream, @Term)`: the same, to a stream.
display(Stream, Term) :- write_term(Stream, Term, [ignore_ops(true)]).

%! `ttyget0(?Code)`: `get0/1` on the terminal.
ttyget0(Code) :- get_code(user_input, Code).

%! `ttyget(?Code)`: `get/1` on the terminal.
ttyget(Code) :- get(user_input, Code).

%! `ttyskip(+Char)`: `skip/1` on the terminal.
ttyskip(Char) :- skip(user_input, Char).

%! `ttyput(+Char)`: `put/1` on the terminal.
ttyput(Char) :- put(user_output, Char).

%! `ttytab(+Count)`: `tab/1` on the terminal.
ttytab(Count) :- tab(user_output, Count).

%! `ttynl`: `nl/0` on the terminal.
ttynl :- nl(user_output).

%! `ttyflush`: `flush_output/0` on the terminal.
ttyflush :- flush_output(user_output).

%! `'C'(?List, ?Head, ?Tail)`: a list and its two parts, as old grammar rules call for them.
'C'([Head|Tail], Head, Tail).

%! `simple(@Term)`: the term is a variable, an atom or a number.
simple(Term) :- ( var(Term) -> true ; atomic(Term) ).

%! `abolish(:Name, +Arity)`: as `abolish/1`.
abolish(Name, Arity) :- ( Name = Module:Plain -> abolish(Module:(Plain/Arity)) ; abolish(user:(Name/Arity)) ).

%! `unknown(?Old, +New)`: the flag `unknown`, and its next value; `trace` stands for `error`.
unknown(Old, New) :-
    current_prolog_flag(unknown, Old),
    ( New == trace -> Value = error ; Value = New ),
    set_prolog_flag(unknown, Value).

%! `abort`: throws `'$aborted'`.
abort :- throw('$aborted').
