% The predicate colour/1 has no clause in the text.
:- module(m,[main/0]).
term_expansion(colours(L), Cs) :- maplist(mk, L, Cs).
mk(C, colour(C)).
colours([red,green]).
main :- findall(C, colour(C), L), rev(L,[],R), out(R).
rev([],A,A).
rev([X|T],A,R) :- rev(T,[X|A],R).
out(_).
