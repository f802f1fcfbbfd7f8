% Control predicates that run faster as compiled clauses than they would as built-ins.

%! `forall(0:Case, 0:Claim)`: the claim holds for every solution of the case.
forall(Case, Claim) :- \+ ( call(Case), \+ call(Claim) ).
