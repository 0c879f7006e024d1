% The system has clauses of its own for prolog_file_type/2.
prolog_file_type(plx, plx).
main :- prolog_file_type(Extension, prolog), seen(Extension).
seen(_).
