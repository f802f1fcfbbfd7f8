% Evaluation and comparison.
:- include('checks.inc').

value(Expression, Expected) :- X^(X is Expression) gives [Expected].
refused(Expression, Error) :- (_ is Expression) raises Error.

test(integer_division) :-
    value(-7 // 2, -3), value(-7 div 2, -4), value(-7 rem 2, -1), value(-7 mod 2, 1), value(7 mod -2, -1),
    value(-(1 << 70) div 3, -393530540239137101142), value(-(1 << 70) mod 3, 2), value(6 / 3, 2.0).
test(integers_grow_and_shrink) :-
    value(9223372036854775807 + 1, 9223372036854775808), value(-9223372036854775808 // -1, 9223372036854775808),
    value(abs(-9223372036854775808), 9223372036854775808), value(3 ^ 50 // 3 ^ 49, 3), value(1 << 64 >> 63, 2).
test(bits) :-
    value(-5 >> 1, -3), value(-1 >> 1000, -1), value(\ 5, -6), value(5 xor 3, 6), value(1 << -1, 0),
    value((1 << 80) /\ -1, 1208925819614629174706176), value(msb(1 << 80), 80), value(gcd(0, -4), 4).
test(powers) :-
    value(2 ** 3, 8.0), value(2 ^ 3, 8), value(0 ^ 0, 1), value(-1 ^ -3, -1), value(2.0 ^ -1, 0.5), value(1 ^ (10 ^ 30), 1),
    refused(2 ^ -1, type_error(float, 2)), refused(0 ^ -1, evaluation_error(undefined)).
test(rounding) :-
    value(round(2.5), 3), value(round(-2.5), -2), value(integer(-2.5), -3), value(floor(-0.5), -1),
    value(truncate(1.0e20), 100000000000000000000), value(sign(-2.0), -1.0), value(10 ^ 400 / 10 ^ 399, 10.0).
test(errors) :-
    refused(_ + 1, instantiation_error), refused(a, type_error(evaluable, a/0)), refused(1.0 mod 2, type_error(integer, 1.0)),
    refused(1 / 0, evaluation_error(zero_divisor)), refused(sqrt(-1), evaluation_error(undefined)),
    refused(log(0), evaluation_error(undefined)), refused(1.0e308 * 10, evaluation_error(float_overflow)).
test(huge_results_are_refused) :-
    refused(7 ^ (7 ^ 77), resource_error(_)), refused(1 << (1 << 40), resource_error(_)).
test(an_integer_is_compared_with_a_float_as_a_float) :-
    holds(9007199254740993 =:= 9007199254740992.0), holds(2 ^ 70 + 1 =:= 2.0 ** 70), holds(9007199254740993 > 9007199254740992),
    holds(10 ^ 400 > 1.0e308), holds(-1.0e308 > -(10 ^ 400)), holds(10 ^ 400 < inf), holds(1 =:= 1.0), fails(nan =:= nan).
test(shared_and_cyclic_expressions) :-
    numlist(1, 100, Steps), foldl([_, X, X + X]>>true, Steps, 1, Doubled), Power is 2 ^ 100, value(Doubled, Power),
    Cycle = Cycle + 1, refused(Cycle, type_error(acyclic_term, _)).
test(relations) :-
    X^between(1, 3, X) gives [1, 2, 3], fails(between(2, 1, _)), holds(between(1, inf, 99)),
    X^limit(2, between(9223372036854775807, inf, X)) gives [9223372036854775807, 9223372036854775808],
    X^succ(X, 4) gives [3], fails(succ(_, 0)), succ(_, _) raises instantiation_error, X^plus(2, X, 5) gives [3].
test(random_numbers_repeat_with_their_seed) :-
    findall(X, ( between(1, 2, _), set_random(seed(7)), random_between(1, 1000000, X) ), [Same, Same]),
    numlist(1, 50, List), random_permutation(List, Shuffled), Shuffled \== List, msort(Shuffled, List).
test(compiled_big_arithmetic_agrees_with_evaluation) :-
    findall(N, ( member(Bits, [0, 60, 64, 128, 1100]), member(Off, [-1, 0]), member(Sign, [-1, 1]), N is Sign * (2 ^ Bits + Off) ), Ns),
    forall(( member(A, Ns), member(B, Ns) ),
           ( combined(A, B, Values), maplist(is, Expected, [A + B, A - B, A * B]), expect(A-B, Values, Expected) )).

combined(A, B, [Sum, Difference, Product]) :- Sum is A + B, Difference is A - B, Product is A * B.
