% What the cases say of a goal. Each check undoes its bindings, and throws what it found if that is wrong.

:- op(700, xfx, [gives, raises, writes]).

% The solutions, as instances of a template.
Template^Goal gives Expected :- findall(Template, Goal, Found), expect(Goal, Found, Expected).

Goal raises Expected :-
    \+ \+ ( catch(( Goal -> Found = success ; Found = failure ), error(Found, _), true),
            ( subsumes_term(Expected, Found) -> true ; throw(wrong(Goal, Found)) ) ).

Goal writes Expected :- \+ \+ ( with_output_to(atom(Found), Goal), expect(Goal, Found, Expected) ).

holds(Goal) :- ( \+ Goal -> throw(wrong(Goal, failure)) ; true ).

fails(Goal) :- ( \+ Goal -> true ; throw(wrong(Goal, success)) ).

expect(Goal, Found, Expected) :- ( Found =@= Expected -> true ; throw(wrong(Goal, Found)) ).
