% Domains as values that a program can compute with. library(clpfd) exports all of this.
%
% A set is `empty`, or its ranges in the form that `fd_dom/2` gives. The solver does the work on them.
:- module(clpfd_sets, [
    op(700, xfx, in_set), (in_set)/2, fd_set/2, is_fdset/1, empty_fdset/1, fdset_parts/4, empty_interval/2,
    fdset_interval/3, fdset_singleton/2, fdset_min/2, fdset_max/2, fdset_size/2, list_to_fdset/2, fdset_to_list/2,
    range_to_fdset/2, fdset_to_range/2, fdset_add_element/3, fdset_del_element/3, fdset_disjoint/2, fdset_intersect/2,
    fdset_intersection/3, fdset_member/2, fdset_eq/2, fdset_subset/2, fdset_subtract/3, fdset_union/2, fdset_union/3,
    fdset_complement/2
]).
:- op(450, xfx, ..).

% The set that an expression of sets, `\/` and `\` stands for.
set_of(Expression, Set) :- ( X in_set Expression -> '$fd_ranges'(X, Found) ; Found = empty ), Set = Found.

%! `in_set(?X, +Set)`: the integer is in the set.
X in_set Set :- '$fd_post'(X in_set Set, X in_set Set).
%! `fd_set(@X, ?Set)`: the domain of X as a set.
fd_set(X, Set) :- '$fd_ranges'(X, Ranges), set_of(Ranges, Set).
%! `is_fdset(@Term)`: the term is a set.
is_fdset(Term) :- ground(Term), catch(set_of(Term, Term), error(domain_error(_, _), _), fail).
%! `empty_fdset(?Set)`: the set without members.
empty_fdset(empty).
%! `empty_interval(+Least, +Greatest)`: no integer lies between these bounds.
empty_interval(Least, Greatest) :- ( ( Least == sup ; Greatest == inf ) -> true ; set_of(Least..Greatest, empty) ).

%! `fdset_parts(?Set, ?Least, ?Greatest, ?Rest)`: the first range of a set, and the set of the others.
fdset_parts(Set, Least, Greatest, Rest) :-
    (   var(Set) -> set_of(Least..Greatest \/ Rest, Set) ; true ),
    first_range(Set, Least, Greatest), fdset_subtract(Set, Least..Greatest, Rest).

first_range(Before \/ _, Least, Greatest) :- !, first_range(Before, Least, Greatest).
first_range(Range, Least, Greatest) :- ( integer(Range) -> Least-Greatest = Range-Range ; Range = Least..Greatest ).

%! `fdset_interval(?Set, ?Least, ?Greatest)`: the set is this one range.
fdset_interval(Set, Least, Greatest) :- fdset_parts(Set, Least, Greatest, empty).
%! `fdset_singleton(?Set, ?X)`: the set has just this member.
fdset_singleton(Set, X) :- fdset_interval(Set, X, X).
%! `fdset_min(+Set, ?Least)`: the least member, or `inf`.
fdset_min(Set, Least) :- X in_set Set, '$fd_bounds'(X, Least, _).
%! `fdset_max(+Set, ?Greatest)`: the greatest member, or `sup`.
fdset_max(Set, Greatest) :- X in_set Set, '$fd_bounds'(X, _, Greatest).
%! `fdset_size(+Set, ?Size)`: the number of members, or `sup`.
fdset_size(Set, Size) :- ( X in_set Set -> '$fd_size'(X, Size) ; Size = 0 ).
%! `list_to_fdset(+Integers, ?Set)`: the set of the items.
list_to_fdset(Integers, Set) :- must_be(list(integer), Integers), fdset_union(Integers, Set).
%! `fdset_to_list(+Set, ?Integers)`: the members of a finite set, in order.
fdset_to_list(Set, Integers) :- findall(X, fdset_member(X, Set), Integers).
%! `range_to_fdset(+Domain, ?Set)`: the set for a domain as `in/2` takes it.
range_to_fdset(Domain, Set) :- set_of(Domain, Set).
%! `fdset_to_range(+Set, ?Domain)`: the domain for a set.
fdset_to_range(Set, Domain) :- ( Set == empty -> Domain = 1..0 ; set_of(Set, Domain) ).
%! `fdset_add_element(+Set, +X, ?More)`: the set with one more integer.
fdset_add_element(Set, X, More) :- fdset_union(Set, X, More).
%! `fdset_del_element(+Set, +X, ?Less)`: the set without an integer.
fdset_del_element(Set, X, Less) :- fdset_subtract(Set, X, Less).
%! `fdset_disjoint(+A, +B)`: the sets have no member in common.
fdset_disjoint(A, B) :- fdset_intersection(A, B, empty).
%! `fdset_intersect(+A, +B)`: the sets have a member in common.
fdset_intersect(A, B) :- \+ fdset_disjoint(A, B).
%! `fdset_intersection(+A, +B, ?Set)`: the members of both.
fdset_intersection(A, B, Set) :- fdset_subtract(A, \ B, Set).

%! `fdset_member(?X, +Set)`: each member of a finite set, or a test on any set.
fdset_member(X, Set) :-
    X in_set Set,
    (   '$fd_size'(X, sup) -> throw(error(instantiation_error, fdset_member/2))
    ;   '$fd_search'([X], leftmost, up, step, none)
    ).

%! `fdset_eq(+A, +B)`: the sets have the same members.
fdset_eq(A, B) :- set_of(A, Set), set_of(B, Set).
%! `fdset_subset(+A, +B)`: each member of A is in B.
fdset_subset(A, B) :- fdset_subtract(A, B, empty).
%! `fdset_subtract(+A, +B, ?Set)`: the members of A that are not in B.
fdset_subtract(A, B, Set) :- set_of(\ (\ A \/ B), Set).
%! `fdset_union(+Sets, ?Set)`: the members of any of the sets.
fdset_union(Sets, Set) :- foldl(joined, Sets, empty, Union), set_of(Union, Set).
%! `fdset_union(+A, +B, ?Set)`: the members of either.
fdset_union(A, B, Set) :- set_of(A \/ B, Set).
%! `fdset_complement(+Set, ?Others)`: the integers that are not in the set.
fdset_complement(Set, Others) :- set_of(\ Set, Others).

joined(Set, Before, Before \/ Set).
