% Streams, reading, operators, and the input and output of DEC-10 Prolog.
:- include('checks.inc').

% Calls a goal with the name of a file that holds these bytes.
with_file(Bytes, File, Goal) :-
    tmp_file(case, File),
    setup_call_cleanup(open(File, write, Out, [type(binary)]), maplist(put_byte(Out), Bytes), close(Out)),
    call_cleanup(once(Goal), delete_file(File)).

reading(Bytes, Options, In, Goal) :-
    with_file(Bytes, File, setup_call_cleanup(open(File, read, In, Options), once(Goal), close(In))).

test(characters_and_the_end) :-
    reading([0'a, 0xc3, 0xa9], [], In,
            ( peek_char(In, a), get_char(In, a), get_code(In, 0xe9), stream_property(In, end_of_stream(at)),
              get_char(In, end_of_file), get_char(In, _) raises permission_error(input, past_end_of_stream, In) )).
test(bytes) :-
    reading([0, 255], [type(binary), eof_action(eof_code)], In,
            ( maplist(get_byte(In), [0, 255, -1, -1]), get_char(In, _) raises permission_error(input, binary_stream, In) )).
test(encodings) :-
    forall(member(Bytes, [[0xef, 0xbb, 0xbf, 0xc3, 0xa9], [0xff, 0xfe, 0xe9, 0], [0xe9]]),
           with_file(Bytes, File, read_file_to_string(File, é, []))).
test(positions) :-
    reading("a.\nb.\n", [], In,
            ( read(In, a), stream_property(In, position(P)), read(In, b), line_count(In, 2),
              set_stream_position(In, P), read(In, b), read(In, end_of_file) )).
test(aliases) :-
    reading("x", [alias(source)], _, get_char(source, x)), get_char(source, _) raises existence_error(stream, source).
test(closing_by_force) :-
    open_string("", In), close(In), close(In, [force(true)]), close(gone, [force(true)]),
    close(In, [force(false)]) raises existence_error(stream, In),
    close(1, [force(true)]) raises domain_error(stream_or_alias, 1).
test(errors) :-
    open('no such file', read, _) raises existence_error(source_sink, _), open('.', read, _) raises permission_error(open, _, _),
    put_char(user_input, a) raises permission_error(output, stream, user_input), close(1) raises domain_error(stream_or_alias, 1).
test(reading_goes_on_after_an_error) :-
    open_string("a b. f(X, _Y, X, _).", In), read(In, _) raises syntax_error(_),
    read_term(In, f(X, Y, _, Z), [variables(Vs), variable_names(Names), singletons(Once)]),
    Vs == [X, Y, Z], Names == ['X' = X, '_Y' = Y], Once == ['_Y' = Y].
test(terms_longer_than_the_buffer) :-
    numlist(1, 9000, List), format(codes(Text), '~w.~n~w.', [List, List]),
    with_file(Text, File, read_file_to_terms(File, [List, List], [])).
test(lines) :- open_string("a\r\n\nb", In), maplist(read_line_to_string(In), [a, '', b, end_of_file]).
test(operators) :-
    op(200, xfy, [of]), T^term_to_atom(T, 'a of b of c') gives [of(a, of(b, c))], (P-S)^current_op(P, S, of) gives [200-xfy],
    op(200, xf, of) raises permission_error(create, operator, of), op(0, xfy, of), fails(current_op(_, _, of)).
test(quotes_and_conversions) :-
    setup_call_cleanup(maplist(set_prolog_flag, [double_quotes, char_conversion], [chars, on]),
                       ( char_conversion(&, ','), open_string('f("a" & \'&\').', In), read(In, f([a], &)) ),
                       maplist(set_prolog_flag, [double_quotes, char_conversion], [codes, off])).
test(edinburgh) :-
    with_file([], File,
              ( tell(File), put("a"), tab(1 + 1), tell(user), tell(File), display(1 + 2), told,
                see(File), seeing(File), get0(0'a), get(0'+), skip(0',), get0(0'2), seen, seeing(user) )).
test(capturing_ends_with_its_goal) :-
    (catch(with_output_to(atom(_), ( write(lost), throw(up) )), up, true), write(kept)) writes kept.
