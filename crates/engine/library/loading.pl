% The parts of loading that are written in Prolog: the options of `load_files/2`, the search along
% `file_search_path/2`, and the expansion of goals by `goal_expansion/2`.

%! `load_files(:Files)`: the same as `consult/1`.
load_files(Files) :- consult(Files).

%! `load_files(:Files, +Options)`: as `consult/1`. `if(not_loaded)` makes it `ensure_loaded/1`, `imports(List)`
%! makes it `use_module/2`, and `stream(Stream)` gives the text. Other options are passed over.
load_files(Files, Options) :-
    must_be(list, Options),
    (   memberchk(stream(Stream), Options) -> read_stream_to_codes(Stream, Text), '$load_text'(Files, Text)
    ;   memberchk(imports(Imports), Options) -> use_module(Files, Imports)
    ;   memberchk(if(When), Options), When \== true -> ensure_loaded(Files)
    ;   consult(Files)
    ).

%! `autoload(:File)`: the same as `use_module/1`.
autoload(File) :- use_module(File).

%! `autoload(:File, +Imports)`: the same as `use_module/2`.
autoload(File, Imports) :- use_module(File, Imports).

%! `begin_tests(:Unit)`: imports `library(plunit)`, and goes on there.
begin_tests(Unit) :- begin_tests(Unit, []).

%! `begin_tests(:Unit, +Options)`: the same, with options.
begin_tests(Unit, Options) :-
    strip_module(Unit, Module, Name), use_module(Module:library(plunit)), plunit:begin_tests(Name, Options).

%! `require(+Indicators)`: does nothing, as the library needs no import.
require(_).

%! `'$consult_user'(+Module)`: loads the standard input, up to `end_of_file.`
'$consult_user'(Module) :-
    typed_lines(Lines), atomic_list_concat(Lines, '\n', Text),
    gensym('user input ', Name), '$load_text'(Module:Name, Text).

typed_lines(Lines) :-
    read_line_to_codes(user_input, Codes),
    (   ( Codes == end_of_file ; normalize_space(atom('end_of_file.'), Codes) ) -> Lines = []
    ;   atom_codes(Line, Codes), Lines = [Line|Rest], typed_lines(Rest)
    ).

%! `initialization(0:Goal, +When)`: runs the goal `now`, `after_load`, or as `main`, which halts after it.
%! If there is only `main/1`, the goal `main` calls it with the command line's arguments.
initialization(Goal, When) :-
    must_be(oneof([now, after_load, main]), When),
    (   When == now -> once(Goal)
    ;   When == main -> initialization(run_as_main(Goal))
    ;   initialization(Goal)
    ).

run_as_main(Goal) :-
    strip_module(Goal, Module, Plain),
    (   Plain == main, \+ '$own_predicate'(Module:main/0), '$own_predicate'(Module:main/1)
    ->  current_prolog_flag(argv, Arguments), Main = Module:main(Arguments)
    ;   Main = Goal
    ),
    ( Main -> halt ; print_message(warning, format('the goal failed: ~q', [Plain])), halt(1) ).

%! `prolog_load_context(?Key, ?Value)`: while loading, the `module`, the `file`, its `directory`, and
%! the `source`, which differs from the file in an included one.
prolog_load_context(module, Module) :- source_location(_, _), '$source_module'(Module).
prolog_load_context(file, Path) :- source_location(Path, _).
prolog_load_context(source, Path) :- '$whole_source'(Path).
prolog_load_context(directory, Folder) :- source_location(Path, _), file_directory_name(Path, Folder).

%! `style_check(+Change)`: `-singleton` and `-discontiguous` turn those warnings off to the end of the file,
%! and `+` turns them on.
style_check(Change) :-
    must_be(nonvar, Change),
    (   is_list(Change) -> maplist(style_check, Change)
    ;   Change = -Style -> set_style(Style, off)
    ;   Change = +Style -> set_style(Style, on)
    ;   set_style(Change, on)
    ).

%! `no_style_check(+Style)`: Quintus's way to turn off `single_var`, `discontiguous`, `multiple` or `all` warnings.
no_style_check(Style) :- set_style(Style, off).

set_style(Style, Value) :-
    must_be(atom, Style),
    forall(( style_flag(Known, Flag), ( Style == Known ; Style == all ) ), set_prolog_flag(Flag, Value)).

style_flag(singleton, single_var_warnings).
style_flag(single_var, single_var_warnings).
style_flag(discontiguous, discontiguous_warnings).
style_flag(multiple, redefine_warnings).

%! `'$aliased_paths'(+Name, -Paths)`: the paths that `Alias(File)` can stand for, by
%! the hooks `file_search_path/2` and `library_directory/1`.
'$aliased_paths'(Name, Paths) :- findall(Path, aliased_path(Name, [], Path), Paths).

aliased_path(Name, Passed, Path) :-
    (   compound(Name), Name =.. [Alias, File], \+ is_list(Name)
    ->  \+ memberchk(Name, Passed), alias_folder(Alias, Place), aliased_path(Place, [Name|Passed], Folder),
        '$path_text'(File, Last), directory_file_path(Folder, Last, Path)
    ;   '$path_text'(Name, Path)
    ).

alias_folder(Alias, Place) :- current_predicate(user:file_search_path/2), user:file_search_path(Alias, Place).
alias_folder(library, Place) :- current_predicate(user:library_directory/1), user:library_directory(Place).

%! `absolute_file_name(+Name, ?Path, +Options)`: the first path for a name or `Alias(Name)` that fits the
%! options `extensions(List)`, `file_type(prolog|directory)`, `access(Mode)` and `relative_to(Folder)`. If there is
%! none it raises an error, or fails with `file_errors(fail)`.
absolute_file_name(Name, Path, Options) :-
    (   is_list(Path) -> absolute_file_name(Name, Options, Path)
    ;   must_be(list, Options), fitting_path(Name, Options, Found) -> absolute_file_name(Found, Path)
    ;   \+ memberchk(file_errors(fail), Options), existence_error(source_sink, Name)
    ).

fitting_path(Name, Options, Path) :-
    aliased_path(Name, [], Relative),
    (   memberchk(relative_to(Base), Options)
    ->  ( exists_file(Base) -> file_directory_name(Base, Folder) ; Folder = Base )
    ;   ( prolog_load_context(directory, Folder) ; Folder = '.' )
    ),
    directory_file_path(Folder, Relative, Stem),
    option(file_type(Type), Options, any), option(access(Mode), Options, none),
    ( memberchk(Type, [prolog, source]) -> Usual = [pl, ''] ; Usual = [''] ),
    option(extensions(Extensions), Options, Usual), member(Dotted, Extensions),
    ( atom_concat('.', Extension, Dotted) -> true ; Extension = Dotted ),
    file_name_extension(Stem, Extension, Path),
    (   Type == directory -> exists_directory(Path)
    ;   memberchk(Mode, [read, exist]) -> exists_file(Path)
    ;   true
    ).

%! `expand_goal(:Goal, -Expanded)`: the goal after the program's `goal_expansion/2` has been applied to each
%! goal in it, and again to what that gives.
expand_goal(Goal, Expanded) :- strip_module(Goal, Module, Plain), expanded_goal(Plain, Module, [], Expanded).

%! `'$expand_bodies'(+Clauses, -Expanded)`: `expand_goal/2` for the bodies of some clauses and directives.
'$expand_bodies'(Clauses, Expanded) :- '$source_module'(Module), maplist(expanded_body(Module), Clauses, Expanded).

expanded_body(Module, Clause, Expanded) :-
    (   var(Clause) -> Expanded = Clause
    ;   Clause = (Head :- Body) -> Expanded = (Head :- New), expanded_goal(Body, Module, [], New)
    ;   Clause = (:- Body) -> Expanded = (:- New), expanded_goal(Body, Module, [], New)
    ;   Expanded = Clause
    ).

% A goal that has come out of its own expansion stays as it is.
expanded_goal(Goal, Module, Earlier, Expanded) :-
    (   \+ callable(Goal) -> Expanded = Goal
    ;   Goal = Other:Inner
    ->  ( atom(Other) -> Expanded = Other:New, expanded_goal(Inner, Other, Earlier, New) ; Expanded = Goal )
    ;   \+ ( member(Before, Earlier), Before == Goal ),
        ( Owner = Module ; Owner = user ), '$own_predicate'(Owner:goal_expansion/2), Owner:goal_expansion(Goal, New)
    ->  expanded_goal(New, Module, [Goal|Earlier], Expanded)
    ;   predicate_property(Module:Goal, meta_predicate(Head))
    ->  Goal =.. [Name|Arguments], Head =.. [_|Marks],
        maplist(expanded_argument(Module, Earlier), Marks, Arguments, News), Expanded =.. [Name|News]
    ;   Expanded = Goal
    ).

expanded_argument(Module, Earlier, Mark, Argument, New) :-
    ( ( Mark == 0 ; Mark == (^) ) -> expanded_goal(Argument, Module, Earlier, New) ; New = Argument ).
