% A comparison calls the predicate behind a function too.
:- use_module(library(arithmetic)).
:- arithmetic_function(answer/0).
answer(42).
main :- answer > 1.
