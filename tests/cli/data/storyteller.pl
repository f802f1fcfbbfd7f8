% Makes random stories from a world that it keeps, with the right answers, to test the reader in examples/stories.
% It writes story.txt and key.txt. Most of its names and nouns are not in the reader's lexicon.

:- dynamic at/2, was/2, holds/2, subject/1.

person('Ngozi', 'She').
person('Jean-Luc', 'He').
person('Åsa', 'She').
person('Wolf', 'He').
person('Mary', 'She').

place(Place) :- random_member(Place, [attic, cellar, kitchen, 'living room', barn]).

item(Item) :- member(Item, [lamp, key, 'red ball', 'jar of honey']).

main :-
    set_random(seed(1)),
    open('story.txt', write, Story, [alias(story)]), open('key.txt', write, Key, [alias(key)]),
    forall(between(1, 12, _), story),
    close(Story), close(Key).

story :-
    retractall(at(_, _)), retractall(was(_, _)), retractall(holds(_, _)), retractall(subject(_)), nl(story),
    forall(person(Who, _), act(go, Who)),
    forall(between(1, 40, _), turn).

turn :-
    repeat, any(Who, person(Who, _)), random_member(Act, [go, take, take, drop, give, where, before, is_in, count]),
    act(Act, Who),
    !.

any(X, Goal) :- findall(X, Goal, Xs), random_member(X, Xs).

act(go, Who) :- place(P), say(Who, "went to the ~w", [P]), forall(( X = Who ; holds(Who, X) ), move(X, P)).
act(take, Who) :-
    at(Who, P), any(T, ( item(T), \+ holds(_, T), \+ ( at(T, Q), Q \== P ) )),
    say(Who, "picked the ~w up", [T]), assertz(holds(Who, T)), move(T, P).
act(drop, Who) :- any(T, holds(Who, T)), say(Who, "left the ~w there", [T]), retract(holds(Who, T)).
act(give, Who) :-
    any(T, holds(Who, T)), at(Who, P), any(To, ( person(To, _), To \== Who, at(To, P) )),
    say(Who, "handed ~w the ~w", [To, T]), retract(holds(Who, T)), assertz(holds(To, T)).
act(where, _) :- any(T, item(T)), ( at(T, P) -> true ; P = unknown ), ask("Where is the ~w?", [T], P).
act(before, _) :- any(T, ( item(T), was(T, _) )), at(T, P), was(T, Q), ask("Where was the ~w before the ~w?", [T, P], Q).
act(is_in, Who) :- place(P), ( at(Who, P) -> Answer = yes ; Answer = no ), ask("Is ~w in the ~w?", [Who, P], Answer).
act(count, Who) :-
    aggregate_all(count, holds(Who, _), N), nth0(N, [none, one, two, three, four], Answer),
    ask("How many objects is ~w carrying?", [Who], Answer).

move(X, P) :- at(X, P), !.
move(X, P) :- forall(retract(at(X, Q)), ( retractall(was(X, _)), assertz(was(X, Q)) )), assertz(at(X, P)).

% The subject of the sentence before is called "she" or "he".
say(Who, Format, Arguments) :-
    ( subject(Who) -> person(Who, Word) ; Word = Who ), retractall(subject(_)), assertz(subject(Who)),
    format(story, "~w ~@.~n", [Word, format(Format, Arguments)]).

ask(Format, Arguments, Answer) :-
    retractall(subject(_)), format(story, Format, Arguments), nl(story), format(key, "~w~n", [Answer]).
