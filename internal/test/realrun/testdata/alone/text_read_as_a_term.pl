% These read their text as a term, which may hold variables.
main :- term_to_atom(A, 'f(X, X)'), seen(A), atom_to_term('g(Y)', B, Names), pair(B, Names), sformat_free.
sformat_free :- term_string(C, "h(Z)", [variable_names(Names)]), pair(C, Names), read_term_from_atom('k(_)', D, []), seen(D).
pair(_, _).
seen(_).
