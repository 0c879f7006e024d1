% A template may be a list of codes, with one argument that is no list.
main :- format(atom(_), `~@`, seen(_)).
seen(_).
