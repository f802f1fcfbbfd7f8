% Atoms and numbers as text.
:- include('checks.inc').

test(atom_length) :- holds(atom_length('猫é', 2)), atom_length(1, _) raises type_error(atom, 1).
test(atom_concat) :- (A+B)^atom_concat(A, B, éa) gives [''+éa, é+a, éa+''], A^atom_concat(A, b, ab) gives [a].
test(sub_atom) :-
    (B-A)^sub_atom(éaéaé, B, _, A, éaé) gives [0-2, 2-0], S^sub_atom(éa, _, _, _, S) gives ['', é, éa, '', a, ''],
    S^sub_atom(abc, _, _, 1, S) gives [ab, b, ''], S^sub_atom(abc, _, 2, 0, S) gives [bc], fails(sub_atom(abc, 2, 2, _, _)),
    fails(sub_atom(abc, 1, 1, 0, _)), fails(sub_atom(abc, 99999999999999999999, _, _, _)).
test(spellings) :-
    A^atom_chars(A, ['1', '2']) gives ['12'], Cs^atom_codes([], Cs) gives ["[]"], C^char_code(C, 0x732b) gives [猫],
    atom_chars(_, [a|_]) raises instantiation_error, atom_codes(_, [-1]) raises representation_error(character_code).
test(numbers) :-
    N^number_codes(N, " 0x1F") gives [31], N^number_codes(N, "-1.5e2") gives [-150.0], number_codes(_, "1 ") raises syntax_error(_),
    N^atom_number('+1e3', N) gives [1000.0], fails(atom_number(a, _)), X^(name(X, "12") ; name(X, "1a")) gives [12, '1a'].
test(joining_and_splitting) :-
    A^atomic_list_concat([a, 1, 2.5], A) gives ['a12.5'], L^atomic_list_concat(L, ', ', 'a, , b') gives [[a, '', b]],
    L^split_string(" a,b , c", ",", " ", L) gives [[a, b, c]], A^normalize_space(atom(A), ' a  b ') gives ['a b'],
    C^(unicode_nfc([0'e, 0x308, 0'\r], N), atom_codes(N, C)) gives [[0xEB, 0'\r]].
test(character_classes) :-
    W^char_type(f, xdigit(W)) gives [15], L^char_type('É', upper(L)) gives [é], fails(code_type(0'a, digit(_))),
    C^limit(2, char_type(C, lower)) gives [a, b], A^upcase_atom(straße, A) gives ['STRASSE'].
test(terms_as_text) :-
    A^term_to_atom(f(X, 'a b', X, _), A) gives ['f(A,\'a b\',A,B)'], T^term_to_atom(T, 'p(X, Y, X)') gives [p(X, _, X)],
    Names^atom_to_term('p(X, _Y)', _, Names) gives [['X' = _, '_Y' = _]], term_to_atom(_, 'a b') raises syntax_error(_).
test(strings_are_atoms) :-
    S^string_concat("a", 1, S) gives [a1], holds(sub_string("abc", 1, 1, _, "b")), N^number_string(N, " 42 ") gives [42].
