% A call of table/1 with a mode makes answers that no clause gives.
path(a, 1).
path(a, 2).
join(_, _, f(_)).
main :- table(path(_, lattice(join/3))), path(a, X), seen(X).
seen(_).
