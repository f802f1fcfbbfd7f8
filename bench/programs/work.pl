% Everyday work with large data. Each goal is timed in a process of its own.

:- dynamic(item/2).

% A table is filled, looked up by either argument, and emptied; then a counter is kept in the database.
assert_and_retract :-
    forall(between(1, 300000, N), ( K is N * 7919 mod 1000003, assertz(item(N, K)) )),
    forall(between(1, 300000, N), ( item(N, K), item(_, K) )),
    forall(between(1, 300000, N), retract(item(N, _))),
    assertz(item(count, 0)),
    forall(between(1, 300000, _), ( retract(item(count, Old)), New is Old + 1, assertz(item(count, New)) )).

findall_and_sort :-
    findall(K-N, ( between(1, 1000000, N), K is N * 7919 mod 100003 ), Pairs),
    msort(Pairs, Sorted), keysort(Pairs, Sorted),
    findall(K, member(K-_, Pairs), Keys),
    sort(Keys, Set), length(Set, 100003).

big_integers :-
    factorial(30000, 1, Factorial),
    fibonacci(200000, 0, 1, Fibonacci),
    Power is 3 ^ 500000,
    Quotient is Power * Fibonacci // Factorial,
    number_codes(Quotient, Digits), length(Digits, Length), Length > 100000.

factorial(0, Product, Product) :- !.
factorial(N, Product0, Product) :- Product1 is Product0 * N, M is N - 1, factorial(M, Product1, Product).

fibonacci(0, A, _, A) :- !.
fibonacci(N, A, B, Fibonacci) :- C is A + B, M is N - 1, fibonacci(M, B, C, Fibonacci).
