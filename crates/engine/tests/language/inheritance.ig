{oak, birch} < tree.
{oak, rose} < flowering.
birch < flowering.
{tree, flowering} < plant.
{adjective, participle} < modifier.

grows(tree, slowly).
grows(rose, quickly).
grows(X:birch(bark => white), north) :- X = tree.

Fact:tall(what => oak) :- Fact = (height => 30).

colour(oak, brown). colour(birch, white). colour(rose, red). colour(tree, green). colour(moss, green).
colour(_, any).

first(X) :- colour(X, _), !.

phrase_of(N) --> phrase_of(N), [and], phrase_of(N).
phrase_of(N) --> modifier, phrase_of(N).
phrase_of(singular) --> [_:plant].
phrase_of(plural) --> [trees], !.
adjective --> [old].
participle --> [fallen].

twice --> [x].
twice --> [x].
committed --> [x], !.
committed --> [x, y].
word(W, [W|Rest], Rest).
pair(A, B) --> word(A), word(B).
count(0) --> [].
count(N) --> [_], count(M), { N is M + 1 }.
peek(W), [W] --> [W].

:- table above.
above(X, Y) :- above(X, Z), on(Z, Y).
above(X, Y) :- on(X, Y).
on(a, b). on(b, a).

test(computed_sorts) :- X = tree, X = flowering, X = flowering&tree, \+ X = rose, { X == 'flowering&tree' }.
test(tags) :- T = (a => X, b => X:tree), T = (a => flowering(age => 3)), \+ T = (b => (age => 4)), \+ T = (b => rose).
test(positions) :- f(a, k => v, b) = f(2 => B), { B == b }, \+ f(a) = f(b, c).
test(heads_meet_goals) :- findall(How, grows(flowering, How), All), { All == [slowly, quickly, north] }.
test(a_tagged_head) :- Goal = tall(what => tree), Goal, \+ Goal = (height => 31), \+ tall(what => rose).
test(an_index_keeps_the_order) :-
    findall(C, colour(birch, C), [white, green, any]), findall(C, colour(tree, C), [brown, white, green, any]),
    findall(X, colour(X, green), [tree, moss]).
test(no_rule) :- \+ undefined(x).
test(cut) :- findall(X, first(X), [oak]).
test(left_recursion) :- phrase_of(singular, [old, oak, and, fallen, old, rose], []), \+ phrase_of(_, [oak, and], []).
test(a_rule_with_a_cut_among_tabled_ones) :- findall(N, phrase_of(N, [trees, and, old, trees], []), [plural]).
test(equal_answers_come_once) :- findall(Rest, twice([x], Rest), [[]]).
test(a_cut_commits) :- \+ (committed([x, y], Rest), Rest = []).
test(clauses_as_nonterminals) :- pair(A, B, [p, q], []), { A-B == p-q }.
test(numbers) :- count(N, [a, b, c], []), { N == 3 }, \+ N = 4.
test(pushback) :- phrase((peek(A), word(B)), [p]), { A == B }.
test(declared_tables) :- findall(Y, above(a, Y), [b, a]).
test(the_order_changes) :-
    \+ grows(fern, _), add_subsort(fern, tree), grows(fern, slowly), colour(fern, green),
    remove_subsort(fern, tree), \+ colour(fern, green).
test(bounds) :- glb(tree, flowering, S), lub(oak, birch, S), subsort(S, plant), sort_of(oak(age => 3), T), { T == oak }.
test(terms_cross_to_prolog) :- X = f(a, [1, 2.5]), { X == f(a, [1, 2.5]), Y = g(Z, Z) }, Y = g(oak, W), \+ W = rose.
test(records_cross_to_prolog) :- X = tree(age => 3), { role(age, X, 3), role(kind, X, old) }, \+ X = (kind => young).
test(waiting_goals_cross) :- { freeze(X, X > 2) }, \+ X = 1, X = 3.
test(prolog_calls_rules) :-
    { findall(H, grows(oak, H), [slowly]), phrase(phrase_of(N), [old, trees]), N == plural }.
test(rules_call_prolog) :- { assertz(height(oak, 30)), assertz(leaf([leaf|S], S)) }, height(oak, H), { H == 30 },
    phrase(leaf, [leaf]).
