% The writer, and format/2.
:- include('checks.inc').

% The text is what writeq/1 makes of the term that it reads as.
stays(Text) :- term_to_atom(Term, Text), writeq(Term) writes Text.

test(atoms) :- maplist(stays, ['[a,[],{},;,!,+,é,猫]', '[\'A\',\'\',\',\',\'|\',\'.\',\'/*\',\'a\\nb\',\'it\\\'s\',\'\\1\\\']']).
test(operators) :- maplist(stays, ['a:-b,c;d', '1-(2-3)-4', '(a^b)^c', 'f((a,b),(c:-d))', 'a is b mod (c,d)', '[a|b]', '{a,b}']).
test(signs) :- maplist(stays, ['-1', '- (1)', '- -1', '- - (1)', '1- -1', '-a', '- -a', '- (1^2)', '-1^2', '- (a,b)', '\\+ (a;b)']).
test(operators_as_atoms) :- maplist(stays, ['-', 'f(-,:-)', '(-)-(-)', '- (-)', '[-|-]']).
test(floats) :- maplist(stays, ['1.0', '-0.0', '0.1', '1.0e15', '1.5e-7', '1.0Inf']).
test(options) :-
    write_canonical([a, 1 + 2, '$VAR'(1)]) writes '\'.\'(a,\'.\'(+(1,2),\'.\'(\'$VAR\'(1),[])))',
    write_term(f(X, 'a b'), [variable_names(['Y' = X]), spacing(next_argument)]) writes 'f(Y, a b)',
    write_term([1, 2, 3, 4, 5], [max_depth(4)]) writes '[1,2,3|...]',
    write_term(+, [fullstop(true), nl(true)]) writes '+ .\n',
    write_term(a, [quoted(maybe)]) raises domain_error(write_option, quoted(maybe)).
test(cycles) :- X = f(X), print(X) writes '_A#f(_A)', L = [a|L], print([b|L]) writes '[b|_A#[a|_A]]'.
test(portray) :- print(f(secret(1), 'A')) writes 'f(***,\'A\')'.
test(clauses) :-
    portray_clause((p(X, _) :- ( X = 1 -> q ; \+ r(X), s ), t))
        writes 'p(A, _) :-\n    (   A=1\n    ->  q\n    ;   \\+ r(A),\n        s\n    ),\n    t.\n',
    listing(portray/1) writes ':- dynamic portray/1.\n\nportray(secret(_)) :-\n    write(***).\n\n'.
test(format_terms) :-
    format('~w ~q ~a ~s~i ~~~2c~n', ['A', 'A', a, "b", c, 0'x]) writes 'A \'A\' a b ~xx\n',
    format('<~@>', [write(x)]) writes '<x>', format('~w', hello) writes hello, Cs^format(codes(Cs, [z]), a, []) gives [[0'a, z]].
test(format_numbers) :-
    format('~d ~2d ~D ~8r ~16R', [1, -5, 1234567, 8, 255]) writes '1 -0.05 1,234,567 10 FF',
    format('~2f ~0f ~1f ~3e ~g', [3.14159, 2.5, 10 ^ 20, 1234.6, 0.5]) writes '3.14 3 100000000000000000000.0 1.235e+03 0.5'.
test(format_columns) :-
    format('~w~t~5|~t~w~5+~t~w~t~5+', [a, b, c]) writes 'a        b  c  ',
    format('~`-t~*|~n~w~4|.', [3, 猫]) writes '---\n猫  .', (write(ab), format('~t~w~4|', [c])) writes 'ab c'.
test(format_errors) :-
    format('~w', []) raises format(_), format('', [a]) raises format(_), format('~z', []) raises format(_),
    format('~d', [a]) raises type_error(integer, a), format('~99999999999c', [0'a]) raises resource_error(_).
test(control_characters) :- writeq('\e\0\') writes '\'\\33\\\\0\\\''.
test(a_prefix_operator_does_not_take_itself) :- term_to_atom(_, ':- :- a') raises syntax_error(_).

portray(secret(_)) :- write(***).
