% Priority queues, as pairing heaps: heap(Tree, Size), where a tree is nil or tree(Priority, Key, Trees).
:- module(heaps, [
    empty_heap/1, singleton_heap/3, add_to_heap/4, get_from_heap/4, min_of_heap/3, merge_heaps/3, heap_size/2,
    list_to_heap/2, heap_to_list/2
]).

%! `empty_heap(?Heap)`: the priority queue with nothing in it.
empty_heap(heap(nil, 0)).

%! `singleton_heap(?Heap, ?Priority, ?Key)`: the queue of one key.
singleton_heap(heap(tree(Priority, Key, []), 1), Priority, Key).

%! `add_to_heap(+Heap, +Priority, ?Key, -New)`: the queue with one more key.
add_to_heap(Heap, Priority, Key, New) :- singleton_heap(One, Priority, Key), merge_heaps(Heap, One, New).

%! `get_from_heap(+Heap, ?Priority, ?Key, -Rest)`: takes the key whose priority is first in the standard order.
get_from_heap(heap(tree(Priority, Key, Trees), Size), Priority, Key, heap(Tree, Less)) :-
    paired(Trees, Tree), Less is Size - 1.

%! `min_of_heap(+Heap, ?Priority, ?Key)`: that key, without taking it.
min_of_heap(heap(tree(Priority, Key, _), _), Priority, Key).

%! `merge_heaps(+A, +B, -Both)`: the queue with the keys of two.
merge_heaps(heap(A, M), heap(B, N), heap(Tree, Size)) :- melded(A, B, Tree), Size is M + N.

%! `heap_size(+Heap, ?Size)`: how many keys it holds.
heap_size(heap(_, Size), Size).

%! `list_to_heap(+Pairs, -Heap)`: the queue of some pairs `Priority-Key`.
list_to_heap(Pairs, Heap) :- empty_heap(Empty), foldl(add_pair, Pairs, Empty, Heap).

add_pair(Priority-Key, Heap, New) :- add_to_heap(Heap, Priority, Key, New).

%! `heap_to_list(+Heap, ?Pairs)`: its pairs, in order.
heap_to_list(Heap, Pairs) :-
    ( get_from_heap(Heap, Priority, Key, Rest) -> Pairs = [Priority-Key|Later], heap_to_list(Rest, Later) ; Pairs = [] ).

melded(nil, Tree, Tree).
melded(tree(P, K, Ts), Other, Tree) :-
    (   Other = tree(Q, L, Us)
    ->  ( P @=< Q -> Tree = tree(P, K, [Other|Ts]) ; Tree = tree(Q, L, [tree(P, K, Ts)|Us]) )
    ;   Tree = tree(P, K, Ts)
    ).

paired([], nil).
paired([First|Trees], Tree) :-
    ( Trees = [Second|Rest] -> melded(First, Second, Pair), paired(Rest, Others), melded(Pair, Others, Tree) ; Tree = First ).
