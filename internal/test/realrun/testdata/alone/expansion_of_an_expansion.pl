% What a goal expansion gives is expanded again.
:- module(m,[main/0]).
goal_expansion(a(X), b(X)).
goal_expansion(b(X), X = f(_)).
a(1). b(2).
main :- a(X), out(X), forall(a(Y), out2(Y)), maplist(a,[Z]), out3(Z).
out(_).
out2(_).
out3(_).
