% The head of a goal expansion may bind a variable of the clause too.
:- module(m,[main/0]).
goal_expansion(k(f(_)), true).
main :- out(X), k(X), out2(X).
k(a).
out(_).
out2(_).
