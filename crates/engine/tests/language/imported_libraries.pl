% The modules of the library that a program imports.
:- include('checks.inc').
:- use_module([library(dcg/basics), library(heaps), library(ugraphs)]).

setting(Name-Value) --> blanks, string_without("= ", Codes), whites, "=", whites, number(Value), eol, { atom_codes(Name, Codes) }.

test(text) :-
    S^phrase(setting(S), "\n pi = -3.5e2\n") gives [pi- -350.0], N^phrase(integer(N), ['+', '4', '2']) gives [42],
    (N-R)^phrase((number(N), remainder(R)), "1.x") gives [1-".x"], X^phrase(xinteger(X), "fF") gives [255],
    T^phrase((integer(12), atom(a), xinteger(255)), T) gives ["12aff"], fails(phrase(integer(_), "-")),
    (A-B)^phrase((string(A), ",", nonblanks(B)), "a,b,") gives ["a"-"b,", "a,b"-[]], C^phrase(alpha_to_lower(C), "Ä") gives [0'ä].
test(heaps) :-
    list_to_heap([3-c, 1-a, 4-d], Heap), add_to_heap(Heap, 2, b, More), get_from_heap(More, 1, a, Rest), heap_size(Rest, 3),
    L^heap_to_list(Rest, L) gives [[2-b, 3-c, 4-d]], empty_heap(Empty), fails(min_of_heap(Empty, _, _)).
test(graphs) :-
    vertices_edges_to_ugraph([d], [c-b, b-a, c-a], Graph), Graph == [a-[], b-[a], c-[a, b], d-[]],
    L^top_sort(Graph, L) gives [[c, b, a, d]], L^reachable(b, Graph, L) gives [[a, b]],
    add_edges(Graph, [a-c], Cyclic), fails(top_sort(Cyclic, _)), G^del_edges(Cyclic, [a-c], G) gives [Graph],
    del_vertices(Cyclic, [b], Small), G^transitive_closure(Small, G) gives [[a-[a, c], c-[a, c], d-[]]].
