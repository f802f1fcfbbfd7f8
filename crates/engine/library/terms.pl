% Taking terms apart, finding their subterms and variables, and giving variables names.

%! `compound_name_arguments(?Compound, ?Name, ?Arguments)`: as `=../2`, for a compound.
compound_name_arguments(Compound, Name, Arguments) :- Compound =.. [Name|Arguments], must_be(compound, Compound).

%! `compound_name_arity(?Compound, ?Name, ?Arity)`: as `functor/3`, for a compound.
compound_name_arity(Compound, Name, Arity) :- functor(Compound, Name, Arity), must_be(compound, Compound).

%! `duplicate_term(?Term, ?Copy)`: the same as `copy_term/2`, which shares nothing with the original.
duplicate_term(Term, Copy) :- copy_term(Term, Copy).

%! `term_variables(@Term, ?Variables, ?Tail)`: as `term_variables/2`, in a list that ends in the tail.
term_variables(Term, Variables, Tail) :- term_variables(Term, List), append(List, Tail, Variables).

%! `numbervars(?Term)`: as `numbervars/3`, from 0.
numbervars(Term) :- numbervars(Term, 0, _).

%! `variant(@A, @B)`: the same as `=@=/2`.
variant(A, B) :- A =@= B.

%! `subsumes_chk(@General, @Specific)`: the same as `subsumes_term/2`.
subsumes_chk(General, Specific) :- subsumes_term(General, Specific).

%! `subsumes(?General, @Specific)`: as `subsumes_term/2`, and then unifies the two.
subsumes(General, Specific) :- subsumes_term(General, Specific), General = Specific.

%! `term_hash(@Term, ?Hash)`: a number for a ground term; for any other, the hash stays unbound.
term_hash(Term, Hash) :- ( ground(Term) -> variant_hash(Term, Hash) ; true ).

%! `sub_term(?Part, @Term)`: the term, and each part of each of its arguments.
sub_term(Term, Term).
sub_term(Part, Term) :- compound(Term), Term =.. [_|Arguments], member(Argument, Arguments), sub_term(Part, Argument).

%! `contains_var(@Variable, @Term)`: the variable occurs in the term.
contains_var(Variable, Term) :- term_variables(Term, Variables), member(Other, Variables), Other == Variable, !.

%! `mapargs(2:Goal, +Term, ?Mapped)`: the term with the arguments that a goal gives for its own.
mapargs(Goal, Term, Mapped) :- Term =.. [Name|As], same_length(As, Bs), Mapped =.. [Name|Bs], maplist(Goal, As, Bs).

%! `atom_to_term(+Atom, ?Term, ?Bindings)`: the term that an atom reads as, and its `Name = Variable` pairs.
atom_to_term(Atom, Term, Bindings) :- read_term_from_atom(Atom, Term, [variable_names(Bindings)]).

%! `gensym(+Stem, ?Atom)`: the stem with the next number: `a1`, `a2` and on.
gensym(Stem, Atom) :- atom_concat('$gensym ', Stem, Key), flag(Key, Last, Last + 1), N is Last + 1, atomic_list_concat([Stem, N], Atom).

%! `reset_gensym(+Stem)`: makes `gensym/2` count from 1 again.
reset_gensym(Stem) :- atom_concat('$gensym ', Stem, Key), flag(Key, _, 0).
