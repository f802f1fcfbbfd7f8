:- include('checks.inc').

greeting --> [hello], name.
name --> [world].
name --> "you".

digits([D|Ds]) --> digit(D), !, digits(Ds).
digits([]) --> [].
digit(D) --> [D], { integer(D) }.

peek(X), [X] --> [X].
twice(G) --> call(G), call(G).
pair(G, A, B) --> call(G, A), call(G, B).
any(Body) --> Body.
choice(X) --> ( [a] -> { X = a } ; [b] *-> { X = b } ; { X = none } ).
not_a --> \+ [a], [_].
committed --> [a], !.
committed --> [].

test(terminals) :- phrase(greeting, [hello, world]), phrase(greeting, [hello|"you"]), fails(phrase(greeting, [hello])).
test(generates) :- L^phrase(greeting, L) gives [[hello, world], [hello|"you"]].
test(rest) :- (Ds-R)^phrase(digits(Ds), [1, 2, x], R) gives [[1, 2]-[x]].
test(pushback) :- (X-R)^phrase(peek(X), [a, b], R) gives [a-[a, b]].
test(call) :- phrase(twice(name), [world, world]), (A-B)^phrase(pair(digit, A, B), [1, 2]) gives [1-2].
test(variable_body) :- phrase(any(([a], name)), [a, world]).
test(conditionals) :- X^(member(L, [[a], [b], []]), phrase(choice(X), L)) gives [a, b, none].
test(negation) :- phrase(not_a, [b]), fails(phrase(not_a, [a])).
test(steadfast) :- fails(committed([a], [a])).
test(cut_is_local) :- X^(member(X, [1, 2]), phrase((!, [] ; [a]), _)) gives [1, 2].
test(side_effects_come_first) :- fails(phrase({write(x)}, [a], [])) writes x.
test(expand_term) :- expand_term((a --> [x], b), C), C =@= (a([x|S1], S) :- b(S1, S)), expand_term(p, p).
test(errors) :-
    phrase(_, []) raises instantiation_error,
    phrase(1, []) raises type_error(callable, 1),
    phrase(([a], 1), [b]) raises type_error(callable, 1),
    phrase(name, world) raises type_error(list, world),
    phrase([a|b], _) raises type_error(list, [a|b]),
    phrase([a|_], _) raises instantiation_error,
    expand_term((_ --> a), _) raises instantiation_error,
    expand_term(([a] --> a), _) raises permission_error(define, dcg_nonterminal, [a]).
