% A hook may store terms, and make a clause of them when the file ends.
:- module(m,[main/0]).
:- dynamic item/1.
term_expansion(register(X), []) :- assertz(item(X)).
term_expansion(end_of_file, [all(L), end_of_file]) :- findall(X,item(X),L).
register(a). register(f(_)).
main :- all(L), out(L), twice(a,Y), out2(Y).
twice(X,X-X).
out(_).
out2(_).
