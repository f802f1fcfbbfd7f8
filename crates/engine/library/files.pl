% Conveniences that are built on the built-ins for the outside: reading a whole file, parts of paths, positions
% in streams, the shell, and timing a goal.

%! `read_file_to_codes(+File, ?Codes, +Options)`: all of a file; the options are those of `open/4`.
read_file_to_codes(File, Codes, Options) :-
    setup_call_cleanup(open(File, read, Stream, Options), read_stream_to_codes(Stream, Codes), close(Stream)).

%! `read_file_to_string(+File, ?Atom, +Options)`: all of a file, as an atom.
read_file_to_string(File, Atom, Options) :- read_file_to_codes(File, Codes, Options), atom_codes(Atom, Codes).

%! `read_file_to_terms(+File, ?Terms, +Options)`: the terms in a file.
read_file_to_terms(File, Terms, Options) :-
    setup_call_cleanup(open(File, read, Stream, Options), terms_of(Stream, Terms), close(Stream)).

terms_of(Stream, Terms) :-
    read(Stream, Term),
    ( Term == end_of_file -> Terms = [] ; Terms = [Term|Rest], terms_of(Stream, Rest) ).

%! `file_name_extension(?Base, ?Extension, ?Name)`: a file's name, and its parts before and after the last dot.
file_name_extension(Base, Extension, Name) :-
    (   nonvar(Name)
    ->  atomic_list_concat(Parts, '.', Name),
        (   append(Front, [Last], Parts), Front \== [], \+ sub_atom(Last, _, _, _, /)
        ->  atomic_list_concat(Front, '.', Base), Extension = Last
        ;   Base = Name, Extension = ''
        )
    ;   ( Extension == '' ; file_name_extension(_, Extension, Base) ) -> Name = Base
    ;   atomic_list_concat([Base, '.', Extension], Name)
    ).

%! `directory_file_path(+Folder, +File, ?Path)`: the path of a file in a folder.
directory_file_path(Folder, File, Path) :-
    (   sub_atom(File, 0, 1, _, /) -> Path = File
    ;   sub_atom(Folder, _, 1, 0, /) -> atom_concat(Folder, File, Path)
    ;   atomic_list_concat([Folder, /, File], Path)
    ).

%! `stream_position_data(?Field, +Position, ?Value)`: a position's `char_count`, `line_count`, `line_position`
%! or `byte_count`.
stream_position_data(Field, Position, Value) :- position_field(Field, N), arg(N, Position, Value).

position_field(char_count, 1).
position_field(line_count, 2).
position_field(line_position, 3).
position_field(byte_count, 4).

%! `line_count(+Stream, ?Line)`: the line that a stream is at, counted from 1.
line_count(Stream, Line) :- stream_datum(Stream, line_count, Line).

%! `line_position(+Stream, ?Column)`: the column that a stream is at, counted from 0.
line_position(Stream, Column) :- stream_datum(Stream, line_position, Column).

%! `character_count(+Stream, ?Count)`: how many characters have passed through a stream.
character_count(Stream, Count) :- stream_datum(Stream, char_count, Count).

stream_datum(Stream, Field, Value) :-
    stream_property(Stream, position(Position)), stream_position_data(Field, Position, Value).

%! `tmp_file_stream(+Type, -Path, -Stream)`: a temporary file, open for `text` or `binary` output.
tmp_file_stream(Type, Path, Stream) :-
    tmp_file(stream, Path), ( Type == binary -> open(Path, write, Stream, [type(binary)]) ; open(Path, write, Stream) ).

%! `shell(+Command)`: runs a command in the system's shell, and succeeds if its status is 0.
shell(Command) :- shell(Command, 0).

%! `time(0:Goal)`: runs a goal, and tells on standard error what each solution, or the failure, took.
time(Goal) :-
    usage(Start),
    (   catch(Goal, Ball, ( report_usage(Start), throw(Ball) ))
    *-> report_usage(Start)
    ;   report_usage(Start), fail
    ).

usage(usage(Inferences, Cpu, Wall)) :- statistics(inferences, Inferences), statistics(cputime, Cpu), get_time(Wall).

report_usage(usage(Inferences0, Cpu0, Wall0)) :-
    usage(usage(Inferences, Cpu, Wall)),
    Count is Inferences - Inferences0,
    format(user_error, '% ~D inferences, ~3f CPU in ~3f seconds~n', [Count, Cpu - Cpu0, Wall - Wall0]).

%! `statistics`: tells on standard error the time and memory used so far.
statistics :-
    usage(usage(Inferences, Cpu, _)), statistics(memory, Bytes),
    format(user_error, '% ~D inferences, ~3f seconds of CPU, ~D bytes in use~n', [Inferences, Cpu, Bytes]).
