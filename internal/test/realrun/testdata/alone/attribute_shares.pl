% What is put in an attribute comes back as the same term.
main :- put_attr(X, m, f(Y)), get_attrs(X, All), pair(Y, All), frozen_pair.
frozen_pair :- freeze(X, seen(Y)), frozen(X, Goal), term_attvars(X, Found), pair(Y-X, Goal-Found).
pair(_, _).
seen(_).
