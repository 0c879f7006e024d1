% What a goal expansion binds is bound in the whole clause.
:- module(m,[main/0]).
goal_expansion(k(X), true) :- X = 1.
main :- out(X), k(X), out2(X).
out(_).
out2(_).
