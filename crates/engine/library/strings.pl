% The string predicates of other systems. There is no string type: they take any text, and give atoms.

%! `string(@Term)`: fails, as no term is a string.
string(_) :- fail.

%! `atom_string(?Atom, ?Text)`: an atom and a text with the same characters.
atom_string(Atom, Text) :- ( nonvar(Atom) -> same_text(Atom, Text) ; text_to_string(Text, Atom) ).

same_text(Known, Text) :- text_to_string(Known, Atom), ( var(Text) -> Text = Atom ; text_to_string(Text, Atom) ).

% The atom for a text that may be unbound.
text_atom(Text, Atom) :- ( var(Text) -> Atom = Text ; text_to_string(Text, Atom) ).

%! `string_to_atom(?Text, ?Atom)`: as `atom_string/2`, the other way round.
string_to_atom(Text, Atom) :- atom_string(Atom, Text).

%! `string_chars(?Text, ?Chars)`: a text and its characters.
string_chars(Text, Chars) :- text_atom(Text, Atom), atom_chars(Atom, Chars).

%! `string_codes(?Text, ?Codes)`: a text and its codes.
string_codes(Text, Codes) :- text_atom(Text, Atom), atom_codes(Atom, Codes).

%! `string_code(+Index, +Text, ?Code)`: the code at a place counted from 1.
string_code(Index, Text, Code) :- succ(Before, Index), sub_string(Text, Before, 1, _, Char), char_code(Char, Code).

%! `string_length(+Text, ?Length)`: the number of characters in a text.
string_length(Text, Length) :- text_to_string(Text, Atom), atom_length(Atom, Length).

%! `string_concat(?Start, ?End, ?Whole)`: as `atom_concat/3`, for any texts.
string_concat(Start, End, Whole) :- maplist(text_atom, [Start, End, Whole], [A, B, C]), atom_concat(A, B, C).

%! `text_concat(?Start, ?End, ?Whole)`: the same as `string_concat/3`.
text_concat(Start, End, Whole) :- string_concat(Start, End, Whole).

%! `sub_string(+Text, ?Before, ?Length, ?After, ?Part)`: as `sub_atom/5`, for any texts.
sub_string(Text, Before, Length, After, Part) :-
    text_to_string(Text, Atom), text_atom(Part, Piece), sub_atom(Atom, Before, Length, After, Piece).

%! `string_upper(+Text, ?Upper)`: the text in capitals.
string_upper(Text, Upper) :- upcase_atom(Text, Atom), same_text(Atom, Upper).

%! `string_lower(+Text, ?Lower)`: the text in small letters.
string_lower(Text, Lower) :- downcase_atom(Text, Atom), same_text(Atom, Lower).

%! `number_string(?Number, ?Text)`: a number and a text that spells it, perhaps between spaces.
number_string(Number, Text) :-
    ( var(Text) -> Atom = Text ; normalize_space(atom(Atom), Text) ), atom_number(Atom, Number).

%! `term_string(?Term, ?Text)`: the same as `term_to_atom/2`.
term_string(Term, Text) :- term_to_atom(Term, Text).

%! `concat_atom(+Parts, ?Atom)`: the same as `atomic_list_concat/2`.
concat_atom(Parts, Atom) :- atomic_list_concat(Parts, Atom).

%! `concat_atom(?Parts, +Separator, ?Atom)`: the same as `atomic_list_concat/3`.
concat_atom(Parts, Separator, Atom) :- atomic_list_concat(Parts, Separator, Atom).
