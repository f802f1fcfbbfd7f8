% Sums in words, with their values. The rules are left-recursive, which `cil parse` takes as they are.
%
%   cil parse examples/grammars/sums.pl --path 1 '2 plus 3 times 4'

sum(V) --> sum(A), [plus], product(B), { V is A + B }.
sum(V) --> sum(A), [minus], product(B), { V is A - B }.
sum(V) --> product(V).

product(V) --> product(A), [times], number(B), { V is A * B }.
product(V) --> number(V).

number(N) --> [N], { number(N) }.
number(N) --> [Word], { named(Word, N) }.

named(one, 1).
named(two, 2).
named(dozen, 12).
