% Questions about a small harbour town. "Bass" is a fish and an instrument, and "with" can belong to the verb
% or to the noun: the sorts of the knowledge base leave one reading of each question.
%
%   cil run examples/bass.ig
%   cil parse examples/bass.ig 'who caught the bass with the net' --format avm
%   cil sorts examples/bass.ig

% What there is.
{ada, ben, cleo} < musician.
{ben, cleo, dag} < angler.
{musician, angler} < person.

{seaBass, mackerel} < fish.
{doubleBass, banjo} < instrument.

{net, rod} < tackle.
{bow, plectrum} < musicalTool.
{tackle, musicalTool} < tool.
{stripes, spots} < marking.
{frets, pickups} < fitting.

can_have(fish, marking).
can_have(instrument, fitting).

% What happened.
happened(playing(agent => ada,  object => doubleBass(part => pickups), means => bow)).
happened(playing(agent => ben,  object => doubleBass(part => frets),   means => plectrum)).
happened(playing(agent => cleo, object => banjo(part => frets),        means => plectrum)).
happened(catching(agent => cleo, object => seaBass(part => stripes),  means => net)).
happened(catching(agent => dag,  object => seaBass(part => spots),    means => rod)).
happened(catching(agent => ben,  object => mackerel(part => stripes), means => net)).

% The grammar. Both rules for "with" are left-recursive.
question(Event:(agent => Who), Who) --> asker(Who), vp(Event).

asker(person) --> [who].
asker(Kind) --> [which, Kind:person].

vp(Event:(object => Thing)) --> verb(Event), np(Thing).
vp(Event:(means => Tool)) --> vp(Event), [with], np(Tool).

np(Thing) --> [the], noun(Thing).
np(Thing:(part => Part)) --> np(Thing), [with], np(Part), { can_have(Thing, Part) }.

verb(playing(agent => musician, object => instrument, means => musicalTool)) --> [played].
verb(catching(agent => angler, object => fish, means => tackle)) --> [caught].

noun(seaBass) --> [bass].
noun(doubleBass) --> [bass].
noun(Word) --> [Word:fish] ; [Word:instrument] ; [Word:tool] ; [Word:marking] ; [Word:fitting].

answer(Words, Who) :- question(Event, Who, Words, []), happened(Event).

ask(Words) :-
    findall(Who, answer(Words, Who), Names),
    { atomic_list_concat(Words, ' ', Question), format('~w? ~w~n', [Question, Names]) }.

main :-
    ask([who, played, the, bass]),
    ask([who, caught, the, bass]),
    ask([who, played, the, bass, with, the, bow]),
    ask([who, played, the, bass, with, the, frets]),
    ask([who, caught, the, fish, with, the, stripes, with, the, net]),
    ask([which, musician, caught, the, bass]).
