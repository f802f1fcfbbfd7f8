parent(ann, bob).
parent(ann, eve).
parent(eve, kim).

grandparent(X, Z) :- parent(X, Y), parent(Y, Z).

age(kim, seven).
older(Person, Next) :- age(Person, Years), Next is Years + 1.
greet(Person) :- older(Person, Next), write(Next), nl.
main :- greet(kim).
