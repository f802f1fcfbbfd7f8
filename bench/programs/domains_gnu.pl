% The problems of domains.pl for GNU Prolog's solver. The command line gives the number of runs.
:- initialization(main).

main :- argument_value(1, Text), number_atom(Times, Text), ( forall(between(1, Times, _), top) -> halt ; halt(1) ).

queens(N, Rows) :-
    length(Rows, N), fd_domain(Rows, 1, N), safe(Rows), fd_labeling(Rows, [variable_method(first_fail)]).

safe([]).
safe([Row|Rows]) :- apart(Rows, Row, 1), safe(Rows).

apart([], _, _).
apart([Other|Rows], Row, D) :- Row #\= Other, Row #\= Other + D, Row #\= Other - D, E is D + 1, apart(Rows, Row, E).

magic(Cells) :-
    Cells = [A,B,C,D, E,F,G,H, I,J,K,L, M,N,O,P], fd_domain(Cells, 1, 16), fd_all_different(Cells),
    maplist(line, [[A,B,C,D], [E,F,G,H], [I,J,K,L], [M,N,O,P], [A,E,I,M], [B,F,J,N], [C,G,K,O], [D,H,L,P],
                   [A,F,K,P], [D,G,J,M]]),
    fd_labeling(Cells).

line([A, B, C, D]) :- A + B + C + D #= 34.

ruler(Marks) :-
    length(Marks, 7), Marks = [0|_], fd_domain(Marks, 0, 25), ascending(Marks),
    distances(Marks, Distances), fd_all_different(Distances), fd_labeling(Marks).

ascending([_]).
ascending([A, B|Rest]) :- A #< B, ascending([B|Rest]).

distances([], []).
distances([Mark|Marks], All) :- maplist(distance(Mark), Marks, Own), distances(Marks, Rest), append(Own, Rest, All).

distance(From, To, D) :- D #= To - From.

count(Goal, Count) :- findall(x, Goal, Solutions), length(Solutions, Count).

top :- count(queens(8, _), 92), once(magic(_)), count(ruler(_), 10).
