% A term expansion may make a predicate dynamic.
:- module(m,[main/0]).
term_expansion(store(N), (:- dynamic(N/1))).
store(box).
box(a).
main :- assertz(box(_)), forall(box(X), out(X)).
out(_).
