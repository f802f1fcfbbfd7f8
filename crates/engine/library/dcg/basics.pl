% Grammar rules for text, as a list of codes or of characters. What they give back is codes or characters alike.
:- module(dcg_basics, [
    white//0, whites//0, blank//0, blanks//0, nonblank//1, nonblanks//1, blanks_to_nl//0, eos//0, eol//0, remainder//1,
    string//1, string_without//2, digit//1, digits//1, integer//1, float//1, number//1, xdigit//1, xdigits//1,
    xinteger//1, alpha_to_lower//1, csym//1, csyms//1, atom//1
]).

typed(Type, Char) --> [Char], { nonvar(Char), code_type(Char, Type) }.

% The longest run of a type.
run(Type, [Char|Chars]) --> typed(Type, Char), !, run(Type, Chars).
run(_, []) --> [].

one_of(Text, Char) --> [Char], { nonvar(Char), string_codes([Char], [Code]), memberchk(Code, Text) }.

%! `white(?Text, ?Rest)`: a space or a tab.
white --> typed(white, _).

%! `whites(?Text, ?Rest)`: all the spaces and tabs that follow.
whites --> run(white, _).

%! `blank(?Text, ?Rest)`: a character of layout.
blank --> typed(space, _).

%! `blanks(?Text, ?Rest)`: all the layout that follows.
blanks --> run(space, _).

%! `nonblank(?Char, ?Text, ?Rest)`: a visible character.
nonblank(Char) --> typed(graph, Char).

%! `nonblanks(?Chars, ?Text, ?Rest)`: all the visible characters that follow.
nonblanks(Chars) --> run(graph, Chars).

%! `blanks_to_nl(?Text, ?Rest)`: layout up to the end of the line or of the text.
blanks_to_nl --> ( eol -> [] ; blank, blanks_to_nl ).

%! `eos(?Text, ?Rest)`: the end of the text.
eos([], []).

%! `eol(?Text, ?Rest)`: the end of a line or of the text.
eol --> ( one_of(`\n`, _) -> [] ; one_of(`\r`, _), one_of(`\n`, _) -> [] ; eos ).

%! `remainder(?Chars, ?Text, ?Rest)`: all that is left.
remainder(Chars, Chars, []).

%! `string(?Chars, ?Text, ?Rest)`: any characters, the fewest first.
string([]) --> [].
string([Char|Chars]) --> [Char], string(Chars).

%! `string_without(+Ends, ?Chars, ?Text, ?Rest)`: all characters up to one of the ends, or to the end of the text.
string_without(Ends, Chars) --> { string_codes(Ends, Codes) }, up_to(Codes, Chars).

up_to(Ends, [Char|Chars]) --> \+ one_of(Ends, _), [Char], { nonvar(Char) }, !, up_to(Ends, Chars).
up_to(_, []) --> [].

%! `digit(?Char, ?Text, ?Rest)`: a decimal digit.
digit(Char) --> typed(digit(_), Char).

%! `digits(?Chars, ?Text, ?Rest)`: all the digits that follow.
digits([Char|Chars]) --> digit(Char), !, digits(Chars).
digits([]) --> [].

%! `integer(?Integer, ?Text, ?Rest)`: an integer, perhaps with a sign. Given one, it also writes it.
integer(Integer) --> spelled(Integer), !.
integer(Integer) --> signed_digits(Chars), { number_string(Integer, Chars) }.

%! `float(?Float, ?Text, ?Rest)`: any number, as a float.
float(Float) --> spelled(Float), !.
float(Float) --> number(Number), { Float is float(Number) }.

%! `number(?Number, ?Text, ?Rest)`: an integer, or a float with a fraction or an exponent.
number(Number) --> spelled(Number), !.
number(Number) -->
    signed_digits(Whole),
    ( one_of(`.`, Point), digits([Digit|Digits]) -> { Fraction = [Point, Digit|Digits] } ; { Fraction = [] } ),
    ( one_of(`eE`, E), signed_digits(Power) -> { Exponent = [E|Power] } ; { Exponent = [] } ),
    { append([Whole, Fraction, Exponent], Chars), number_string(Number, Chars) }.

spelled(Number, Text, Rest) :- number(Number), var(Text), format(codes(Text, Rest), '~w', [Number]).

signed_digits(Chars) -->
    ( one_of(`-`, Sign) -> { Chars = [Sign, Digit|Digits] } ; ( one_of(`+`, _) -> [] ; [] ), { Chars = [Digit|Digits] } ),
    digits([Digit|Digits]).

%! `xdigit(?Weight, ?Text, ?Rest)`: a hexadecimal digit, by its value.
xdigit(Weight) --> typed(xdigit(Weight), _).

%! `xdigits(?Weights, ?Text, ?Rest)`: all the hexadecimal digits that follow.
xdigits([Weight|Weights]) --> xdigit(Weight), !, xdigits(Weights).
xdigits([]) --> [].

%! `xinteger(?Integer, ?Text, ?Rest)`: an integer in hexadecimal.
xinteger(Integer, Text, Rest) :- integer(Integer), var(Text), !, format(codes(Text, Rest), '~16r', [Integer]).
xinteger(Integer) --> xdigits([First|Weights]), { foldl(shift_in, Weights, First, Integer) }.

shift_in(Weight, Before, After) :- After is Before * 16 + Weight.

%! `alpha_to_lower(?Small, ?Text, ?Rest)`: a letter, given back as a small one.
alpha_to_lower(Small) -->
    typed(alpha, Char), { downcase_atom([Char], Atom), ( atom(Char) -> Small = Atom ; atom_codes(Atom, [Small|_]) ) }.

%! `csym(?Char, ?Text, ?Rest)`: a letter, a digit or an underscore.
csym(Char) --> typed(csym, Char).

%! `csyms(?Chars, ?Text, ?Rest)`: all such characters that follow.
csyms(Chars) --> run(csym, Chars).

%! `atom(+Atom, ?Text, ?Rest)`: the codes of an atom or a number.
atom(Atom, Text, Rest) :- format(codes(Text, Rest), '~w', [Atom]).
