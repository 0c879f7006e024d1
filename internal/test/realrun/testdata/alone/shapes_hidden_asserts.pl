% A clause may be added by a goal that does not show it.
:- dynamic d/1.
add(X) :- assertz(X).
main :-
    add(d(1)), maplist(assertz,[d(a)]), term_to_atom(T,'d(g(1.5))'), assertz(T), user:assertz(d([])), forall(d(Y), s1(Y)),
    clause(d(Z),true), s2(Z).
:- include('probes.inc').
