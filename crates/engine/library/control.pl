% Control that is quicker compiled than as a built-in.

%! `forall(0:Case, 0:Claim)`: the claim holds for every solution of the case.
forall(Case, Claim) :- \+ ( call(Case), \+ call(Claim) ).
