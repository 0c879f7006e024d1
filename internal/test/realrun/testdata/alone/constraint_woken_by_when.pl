% Propagation is put off in any goal that a constraint wakes.
:- use_module(library(clpfd)).
main :- Y in 1..2, when(ground(Y), woken), all_different([Y, Z]), Z = 1.
woken :- cost(Cost), Cost #= X, seen(X).
cost(2*3 + abs(-1)).
seen(_).
