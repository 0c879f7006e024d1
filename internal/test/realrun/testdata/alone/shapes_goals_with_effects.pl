% A goal that comes through a variable keeps its side effects.
id(X,X).
:- dynamic d/1.
main :-
    id(assertz(d(f(_))),G), G, d(X), s1(X),
    T = f(a), id(setarg(1,T),H), call(H,1), s2(T),
    id(nb_setval(k),I), nb_setval(k,1), call(I,g(_)), nb_getval(k,V), s3(V),
    id(freeze(A),J), call(J,B=1), A = a, s4(B),
    id(throw(x(_)),K), catch(K,E,s5(E)),
    id(b_setval(j,C),L), L, b_getval(j,1), s6(C).
:- include('probes.inc').
