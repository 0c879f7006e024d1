% A template may be put together at run time.
main :- atom_concat('~', '@', Template), format(Template, [seen(_)]).
seen(_).
