% Directed graphs, as ordered lists of Vertex-Neighbours with each list of neighbours ordered too.
:- module(ugraphs, [
    vertices_edges_to_ugraph/3, vertices/2, edges/2, add_vertices/3, del_vertices/3, add_edges/3, del_edges/3,
    neighbours/3, neighbors/3, transpose_ugraph/2, ugraph_union/3, reachable/3, transitive_closure/2, top_sort/2
]).

%! `vertices_edges_to_ugraph(+Vertices, +Edges, ?Graph)`: the graph of some vertices, and some edges `From-To`.
vertices_edges_to_ugraph(Vertices, Edges, Graph) :-
    pairs_keys_values(Edges, Froms, Tos), append([Vertices, Froms, Tos], Mentioned), sort(Mentioned, All),
    sort(Edges, Sorted), group_pairs_by_key(Sorted, Groups),
    foldl(with_neighbours, All, Graph, Groups, _).

with_neighbours(Vertex, Vertex-Neighbours, Groups, Rest) :-
    ( Groups = [From-Tos|Later], From == Vertex -> Neighbours = Tos, Rest = Later ; Neighbours = [], Rest = Groups ).

%! `vertices(+Graph, ?Vertices)`: its vertices, in order.
vertices(Graph, Vertices) :- pairs_keys(Graph, Vertices).

%! `edges(+Graph, ?Edges)`: its edges, in order.
edges(Graph, Edges) :- foldl(edges_from, Graph, Edges, []).

edges_from(From-Tos) --> foldl(edge(From), Tos).

edge(From, To) --> [From-To].

%! `add_vertices(+Graph, +Vertices, ?New)`: the graph with more vertices.
add_vertices(Graph, Vertices, New) :- extended(Graph, Vertices, [], New).

%! `add_edges(+Graph, +Edges, ?New)`: the graph with more edges, and their ends.
add_edges(Graph, Edges, New) :- extended(Graph, [], Edges, New).

%! `ugraph_union(+A, +B, ?Union)`: the graph with the vertices and edges of both.
ugraph_union(A, B, Union) :- vertices(B, Vertices), edges(B, Edges), extended(A, Vertices, Edges, Union).

extended(Graph, MoreVertices, MoreEdges, New) :-
    vertices(Graph, Vertices), append(MoreVertices, Vertices, AllVertices),
    edges(Graph, Edges), append(MoreEdges, Edges, AllEdges),
    vertices_edges_to_ugraph(AllVertices, AllEdges, New).

%! `del_vertices(+Graph, +Vertices, ?New)`: the graph without some vertices, and their edges.
del_vertices(Graph, Vertices, New) :- sort(Vertices, Gone), convlist(remaining(Gone), Graph, New).

remaining(Gone, Vertex-Neighbours, Vertex-Left) :- \+ ord_memberchk(Vertex, Gone), ord_subtract(Neighbours, Gone, Left).

%! `del_edges(+Graph, +Edges, ?New)`: the graph without some edges.
del_edges(Graph, Edges, New) :-
    edges(Graph, All), sort(Edges, Gone), ord_subtract(All, Gone, Left),
    vertices(Graph, Vertices), vertices_edges_to_ugraph(Vertices, Left, New).

%! `neighbours(+Vertex, +Graph, ?Neighbours)`: the vertices that one has edges to.
neighbours(Vertex, Graph, Neighbours) :- member(Other-Found, Graph), Other == Vertex, !, Neighbours = Found.

%! `neighbors(+Vertex, +Graph, ?Neighbours)`: the same as `neighbours/3`.
neighbors(Vertex, Graph, Neighbours) :- neighbours(Vertex, Graph, Neighbours).

%! `transpose_ugraph(+Graph, ?Transposed)`: the graph with each edge turned round.
transpose_ugraph(Graph, Transposed) :-
    vertices(Graph, Vertices), edges(Graph, Edges), transpose_pairs(Edges, Turned),
    vertices_edges_to_ugraph(Vertices, Turned, Transposed).

%! `reachable(+Vertex, +Graph, ?Vertices)`: the vertex and all that paths from it lead to.
reachable(Vertex, Graph, Vertices) :- ord_list_to_assoc(Graph, Map), reached_from([Vertex], Map, Vertices).

reached_from(Starts, Map, Vertices) :- empty_assoc(None), foldl(visit(Map), Starts, None, Seen), assoc_to_keys(Seen, Vertices).

visit(Map, Vertex, Before, After) :-
    (   get_assoc(Vertex, Before, _) -> After = Before
    ;   get_assoc(Vertex, Map, Neighbours), put_assoc(Vertex, Before, seen, With), foldl(visit(Map), Neighbours, With, After)
    ).

%! `transitive_closure(+Graph, ?Closure)`: the graph with an edge for each path.
transitive_closure(Graph, Closure) :- ord_list_to_assoc(Graph, Map), maplist(closed(Map), Graph, Closure).

closed(Map, Vertex-Neighbours, Vertex-Reached) :- reached_from(Neighbours, Map, Reached).

%! `top_sort(+Graph, ?Vertices)`: the vertices with each before its neighbours; fails if there is a cycle.
top_sort(Graph, Vertices) :-
    transpose_ugraph(Graph, Transposed), ord_list_to_assoc(Transposed, Sources), map_assoc(length, Sources, Counts),
    convlist(without_sources, Transposed, Ready), ord_list_to_assoc(Graph, Map),
    take_ready(Ready, Map, Counts, Sorted), same_length(Graph, Sorted), Vertices = Sorted.

without_sources(Vertex-[], Vertex).

take_ready([], _, _, []).
take_ready([Vertex|Ready], Map, Counts, [Vertex|Sorted]) :-
    get_assoc(Vertex, Map, Neighbours), foldl(count_down, Neighbours, Counts-Ready, NewCounts-NewReady),
    take_ready(NewReady, Map, NewCounts, Sorted).

count_down(Vertex, Counts-Ready, NewCounts-NewReady) :-
    get_assoc(Vertex, Counts, Count, NewCounts, Less), Less is Count - 1,
    ( Less =:= 0 -> NewReady = [Vertex|Ready] ; NewReady = Ready ).
