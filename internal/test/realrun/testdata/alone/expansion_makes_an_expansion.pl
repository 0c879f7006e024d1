% A term expansion may make a goal expansion.
:- module(m,[main/0]).
term_expansion(macro(G,B), goal_expansion(G,B)).
macro(one(X), X = f(_)).
one(1).
main :- one(X), out(X).
out(_).
